use segcover_core::SegmentId;

/// Why a reduction cannot be built, or an answer cannot be mapped. Clauses count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A literal names no variable of the formula.
    #[error("the literal {0} is out of range: the variables are 1 to {1}")]
    LiteralOutOfRange(i32, u32),
    /// A clause has this many variables.
    #[error("the clause has {0} variables, and 3 is the most")]
    ClauseTooLong(usize),
    /// An edge or a vertex cover names no vertex of the graph.
    #[error("vertex {0} is out of range: the vertices are 1 to {1}")]
    VertexOutOfRange(u32, u32),
    /// Each of these clauses crosses the next, and the last crosses the first.
    #[error(
        "the formula has no rectilinear drawing with its variables in this order: clauses {} form an odd cycle \
         in which each crosses the next, so two sides of the line are not enough",
        .0.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
    )]
    NoDrawing(Vec<usize>),
    /// The formula or its instance passes a limit.
    #[error("the reduction takes at most {0}")]
    TooLarge(&'static str),
    /// The instance lacks a property that the proof needs. This is a fault in segcover.
    #[error("the instance fails its structural check, which is a fault in segcover: {0}")]
    Malformed(String),
    /// An assignment does not have one value for each variable.
    #[error("the assignment needs exactly {0} values")]
    AssignmentLength(u32),
    /// An assignment leaves this clause false.
    #[error("the assignment does not satisfy clause {0}")]
    Unsatisfied(usize),
    /// A cover has squares of another size.
    #[error("the cover's squares must have side 1")]
    NotUnitSquares,
    /// A cover misses this segment, or a vertex cover this edge.
    #[error("segment {0} is not covered")]
    Uncovered(SegmentId),
    /// A cover has the first number of squares, and the target is the second.
    #[error("the cover has {0} squares, but only one of {1} yields a satisfying assignment")]
    AboveTarget(usize, usize),
}
