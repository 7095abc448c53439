//! Places the fewest axis-parallel squares, or discs, so that every segment has an end in one, and
//! proves how close to the fewest it came.
//!
//! [`solve`] picks and combines the algorithms of the other `segcover-*` crates. An independent
//! checker judges each answer before it is returned, and [`verify`] offers that checker for anyone's.
//! [`least_size`] finds how far a budget must reach, and [`curve()`] what each budget buys.
//!
//! ```
//! use segcover::{Footprint, Instance, Options, Segment, solve};
//!
//! let footprint = Footprint::square(500.into())?;
//! let point = |x: i64, y: i64| footprint.point(x.into(), y.into());
//! let links = vec![
//!     Segment::new(point(0, 0)?, point(900, 0)?),
//!     Segment::new(point(1300, 200)?, point(3000, 200)?),
//!     Segment::new(point(5000, 0)?, point(5000, 800)?),
//! ];
//!
//! let answer = solve(&Instance::new(footprint, links)?, &Options::new())?;
//! assert_eq!(answer.cover().len(), 2);
//! assert!(answer.summary().optimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Instance::whole`] asks for all of some lines and areas to be covered:
//!
//! ```
//! use segcover::{Figures, Footprint, Instance, Options, Stroke, solve};
//!
//! let page = Footprint::rectangle(4200.into(), 2970.into())?;
//! let point = |x: i64, y: i64| page.point(x.into(), y.into());
//! let mut route = Figures::new();
//! route.push([(Stroke::Line, [point(0, 0)?, point(20_000, 500)?])])?;
//!
//! let answer = solve(&Instance::whole(page, route)?, &Options::new())?;
//! assert_eq!((answer.cover().len(), answer.summary().optimal), (5, true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod auto;
mod capacity;
mod curve;
mod error;
mod export;
mod least;
mod options;
mod proof_log;
mod solve;

pub use answer::{Answer, Verdict, verify};
pub use capacity::{
    Shortage,
    assign::{Assigned, assign},
};
pub use curve::{Curve, CurvePoint, curve};
pub use error::Error;
pub use export::export;
pub use least::{LeastSize, least_size, rules_out};
pub use options::{Options, STACK_BYTES};
pub use proof_log::{ProofLog, verify_model};
pub use segcover_check::{Coverage, Fault, ModelFault};
pub use segcover_core::{
    Algorithm, Along, Certificate, Cover, Decimal, DeviceCount, DeviceType, End,
    Error as InstanceError, Figure, Figures, Footprint, Goal, Graph, Instance, Link, Mark, Point,
    Progress, Reaches, Rect, Rule, Run, Scalable, Segment, SegmentId, Shape, SiteId, Size,
    Solution, Spot, Stopped, Stretch, Stroke, Summary, Unsupported, Zones,
};
pub use segcover_lp::Error as ModelError;
pub use segcover_lp::{Export, ExportFormat};
pub use segcover_ptas::Error as PtasError;
pub use segcover_range::{Assignment, Holder, Unreachable};
pub use segcover_whole::{Error as WholeError, Oversize, PAGE_LIMIT};
pub use solve::solve;
