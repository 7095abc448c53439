use segcover_core::Unsupported;
use segcover_range::Unreachable;

use crate::Matrix;

/// Why a model could not be built, solved or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The algorithm cannot honour the instance.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// No site reaches some segments, so no cover exists.
    #[error("no site reaches {} of the segments", .0.segments().len())]
    Unreachable(Unreachable),
    /// The matrix would have about this many entries, which is above [`Model::ENTRY_LIMIT`](crate::Model::ENTRY_LIMIT).
    #[error("the model would have about {} million entries, and the limit is {} million", .0 / 1_000_000, Matrix::ENTRY_LIMIT / 1_000_000)]
    TooLarge(u64),
    /// No column or rectangle covers this row or point, counted from 0.
    #[error("nothing covers item {0}")]
    Uncoverable(usize),
    /// A hitting-set file has no way to state costs, needs, capacities, a budget or a target.
    #[error("a hitting-set file cannot state costs, needs, capacities, a budget or a target")]
    NotAHittingSet,
    /// The run ended before there was a cover.
    #[error("the run was stopped before it had a cover")]
    Stopped,
    /// Whole lines and areas have no finite model.
    #[error("whole coverage has no finite model, since it asks for every point")]
    NotFinite,
}
