use segcover_core::Unsupported;
use segcover_range::Unreachable;

/// Why [`crate::solve`] has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chosen algorithm cannot honour the instance.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// No site reaches some segments, and the goal cannot be met without them.
    #[error("no site reaches {} of the segments", .0.segments().len())]
    Unreachable(Unreachable),
    /// The approximation scheme refused its epsilon.
    #[error(transparent)]
    Epsilon(segcover_ptas::Error),
    /// The algorithm needs a model that it cannot build.
    #[error(transparent)]
    Model(segcover_lp::Error),
    /// The threads could not be started.
    #[error("cannot start the threads: {0}")]
    Threads(String),
    /// The checker rejected the algorithm's answer. This is a fault in segcover.
    #[error("the checker rejected the answer, which is a fault in segcover: {0}")]
    Rejected(String),
    /// The figures need too many pages, or some that may not be split are too large.
    #[error(transparent)]
    Whole(#[from] segcover_whole::Error),
    /// All allowed places together leave gaps in some figures. This is what they cover.
    #[error("the sites leave gaps in {} of the figures", .0.uncovered().len())]
    Gaps(segcover_check::Coverage),
    /// The budget meets the goal however small the shapes are, so no size is the least.
    #[error("the budget meets the goal at any size")]
    AnySize,
    /// The budget does not meet the goal however large the shapes are.
    #[error("the budget meets the goal at no size")]
    NoSize,
    /// The question, named first, cannot be asked of an instance with what is named second.
    #[error("{0} does not go with {1}")]
    NotWith(&'static str, &'static str),
    /// The instance cannot be put to the question that was asked.
    #[error(transparent)]
    Instance(segcover_core::Error),
    /// Devices with capacities cannot meet the goal, or no way was found.
    #[error(transparent)]
    Capacity(#[from] crate::Shortage),
    /// A proof was asked for. This says for what there is none, and what the bound rests on instead.
    #[error("no proof can be logged {0}")]
    NotLogged(&'static str),
}

impl Error {
    pub(crate) fn rejected(cause: impl ToString) -> Self {
        Self::Rejected(cause.to_string())
    }
}

impl From<segcover_lp::Error> for Error {
    fn from(error: segcover_lp::Error) -> Self {
        match error {
            segcover_lp::Error::Unsupported(refusal) => Self::Unsupported(refusal),
            segcover_lp::Error::Unreachable(segments) => Self::Unreachable(segments),
            other => Self::Model(other),
        }
    }
}

impl From<segcover_ptas::Error> for Error {
    fn from(error: segcover_ptas::Error) -> Self {
        match error {
            segcover_ptas::Error::Unsupported(refusal) => Self::Unsupported(refusal),
            other => Self::Epsilon(other),
        }
    }
}
