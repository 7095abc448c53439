//! Reads networks from the files that planners have, and writes plans back in their coordinates.
//!
//! [`Network::load`] turns a file and a [`Problem`] into an instance, and remembers the ids and the
//! coordinate system. A [`Plan`] joins it with an answer, and writes each output format. [`Output`]
//! makes files appear whole or not at all.
//!
//! [`Sources`] holds input that is in memory: the bytes of a file, or [`Records`].
//!
//! The features `xlsx`, `geopackage`, `pbf` and `dimacs` turn on those formats.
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

mod catalogue;
mod condition;
mod error;
mod length;
mod paper;
mod position;
mod problem;
mod read;
mod resolve;
#[cfg(feature = "geopackage")]
mod sqlite;
mod stored;
mod write;

pub use condition::Condition;
pub use error::{Error, ErrorKind};
pub use length::{Length, Side};
pub use paper::Paper;
pub use problem::{DecimalMark, Least, Lines, Problem, SiteSource, ZoneFiles};
#[cfg(feature = "dimacs")]
pub use read::dimacs;
#[doc(hidden)]
pub use read::pairs::Matrix;
pub use read::{
    records::{Geometry, Records, Value},
    sources::Sources,
};
pub use resolve::{
    certificate::{CertificateFile, read_certificate},
    layout::Layout,
    naming::Site,
    network::Network,
    scalable::ScalableNetwork,
};
pub use segcover_core::{Mention, Message, ParseError, Setting};
pub use segcover_crs::Crs;
pub use stored::RunSettings;
pub use write::{
    formats::CoverFormat,
    instance::{InstanceFormat, write_instance},
    output::{Output, Staged},
    plan::Plan,
    temporary::abandon_outputs,
    typed::{Table, Values},
};
