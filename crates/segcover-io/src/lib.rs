//! Reads networks from the files that planners have, and writes plans back in their coordinates.
//!
//! [`Network::load`] turns a file and a [`Problem`] into an instance, and remembers the ids and the
//! coordinate system. A [`Plan`] joins it with an answer, and writes each output format. [`Output`]
//! makes files appear whole or not at all.
//!
//! The features `xlsx`, `shapefile`, `geopackage`, `graphml` and `dimacs` turn on those formats.
//!
//! ```
//! use segcover_io::{Network, Problem};
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("links.csv");
//! std::fs::write(&path, "Name;Start X;Start Y;End X;End Y\nMain St;0;0;12,5;0\n")?;
//!
//! let mut problem = Problem::default();
//! problem.side = Some("5".parse()?);
//! let network = Network::load(&path, &problem)?;
//! let (id, segment) = network.instance().iter().next().unwrap();
//! assert_eq!(network.label(id), "Main St");
//! assert_eq!(network.position(segment.right())[0].to_string(), "12.5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attributes;
mod certificate;
mod crs;
#[cfg(feature = "dimacs")]
pub mod dimacs;
mod error;
mod features;
mod formats;
mod frame;
mod layout;
mod length;
mod links;
mod network;
mod numbers;
mod outline;
mod output;
mod plan;
mod problem;
mod projection;
mod source;

pub use certificate::read_certificate;
pub use crs::Crs;
pub use error::{Error, ErrorKind, ParseError};
pub use formats::stored::{
    instance::{InstanceFormat, write_instance},
    solution::RunSettings,
};
pub use layout::Layout;
pub use length::{Length, Side};
pub use network::Network;
pub use numbers::DecimalMark;
pub use output::{Output, Staged};
pub use plan::{CoverFormat, Plan};
pub use problem::{Lines, Problem, SiteSource};
