/// Why a table is not valid, or has no cover. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A column names a row that the table does not have.
    #[error("column {column} has row {row}, which is beyond the table's rows")]
    #[non_exhaustive]
    NoSuchRow {
        /// The column.
        column: u32,
        /// What it names.
        row: u32,
    },
    /// There are more rows, columns or entries than [`Table::ENTRY_LIMIT`](crate::Table::ENTRY_LIMIT).
    #[error("a table may have {} million rows, columns and entries at most", crate::Table::ENTRY_LIMIT / 1_000_000)]
    TooLarge,
    /// The costs, needs or weights are not one for each column or row.
    #[error("{given} values were given for {expected} rows or columns")]
    #[non_exhaustive]
    Count {
        /// How many values were given.
        given: usize,
        /// How many were needed.
        expected: usize,
    },
    /// The costs or the weights add up to more than 2⁵⁰.
    #[error("costs, and weights, may add up to 2^50 at most")]
    TooHeavy,
    /// This row has a need of 0.
    #[error("row {0} needs nothing, but a need must be 1 or more")]
    NoNeed(u32),
    /// This row has fewer columns than it needs.
    #[error("row {0} has fewer columns than it needs")]
    Uncoverable(u32),
    /// All columns together cover only this weight, which is less than the target.
    #[error("all columns together cover a weight of {0}, which is below the target")]
    OutOfReach(u64),
    /// The threads could not be started.
    #[error("cannot start the threads: {0}")]
    Threads(String),
}

impl Error {
    #[doc(hidden)]
    pub fn count(given: usize, expected: usize) -> Self {
        Self::Count { given, expected }
    }
}
