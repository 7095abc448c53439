//! The paper's two proofs of NP-hardness as real instances, with maps in both directions.
//!
//! [`SatReduction`] lays out a planar 3-SAT formula as horizontal unit segments (Theorem 2).
//! [`VertexCoverReduction`] puts a graph on a line (Appendix A.1). Their squares have side 1.
//!
//! ```
//! use segcover_hardness::{Formula, SatReduction};
//!
//! let mut formula = Formula::new(2);
//! formula.add_clause(&[1, 2])?;
//! formula.add_clause(&[-1])?;
//! let reduction = SatReduction::new(&formula)?;
//!
//! let cover = reduction.cover_from(&[false, true])?;
//! assert_eq!(cover.len(), reduction.target());
//! assert_eq!(reduction.assignment_from(&cover)?, [false, true]);
//! # Ok::<(), segcover_hardness::Error>(())
//! ```

mod drawing;
mod error;
mod formula;
mod gadgets;
mod sat;
mod structure;
mod vertex_cover;

pub use error::Error;
pub use formula::Formula;
pub use sat::SatReduction;
pub use vertex_cover::{Graph, VertexCoverReduction};

/// Checks that `cover` is made of unit squares and covers all of `instance`.
fn require_cover(
    instance: &segcover_core::Instance,
    cover: &segcover_core::Cover,
) -> Result<segcover_range::Assignment, Error> {
    if !cover.squares().iter().all(|&square| instance.footprint().fits(square)) {
        return Err(Error::NotUnitSquares);
    }
    let assignment = segcover_range::Assignment::new(instance, cover);
    match instance.iter().find(|&(id, _)| assignment.holder(id).is_none()) {
        Some((id, _)) => Err(Error::Uncovered(id)),
        None => Ok(assignment),
    }
}
