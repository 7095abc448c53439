use crate::lists::{Lists, Renumbering, pick};

/// A set-cover problem: choose columns of least total cost so that each row has one.
///
/// Rows and columns are numbered from 0. Methods panic on a number that the matrix does not have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix {
    // Lists are sorted. Only in the LP may they repeat an item, for a coefficient above 1.
    pub(crate) by_row: Lists,
    pub(crate) by_column: Lists,
    pub(crate) costs: Vec<u64>,
}

/// A matrix made of some rows and columns of a parent, in their order there.
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) matrix: Matrix,
    pub(crate) rows: Vec<u32>,
    pub(crate) columns: Vec<u32>,
}

impl Part {
    /// The smaller matrix.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The smaller matrix, without the numbers.
    pub fn into_matrix(self) -> Matrix {
        self.matrix
    }

    /// The parent's number for each row.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The parent's number for each column.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }
}

/// A matrix's lists, and the ways to make one of lists.
#[expect(missing_docs)]
pub trait Raw {
    fn from_rows(by_row: Lists, costs: Vec<u64>) -> Self;
    fn by_row(&self) -> &Lists;
    fn by_column(&self) -> &Lists;
}

impl Raw for Matrix {
    fn from_rows(by_row: Lists, costs: Vec<u64>) -> Self {
        Self { by_column: by_row.transposed(costs.len()), by_row, costs }
    }

    #[inline]
    fn by_row(&self) -> &Lists {
        &self.by_row
    }

    #[inline]
    fn by_column(&self) -> &Lists {
        &self.by_column
    }
}

impl Matrix {
    /// The cost of each column.
    #[inline]
    pub fn costs(&self) -> &[u64] {
        &self.costs
    }

    /// The number of rows.
    #[inline]
    pub fn row_count(&self) -> usize {
        self.by_row.len()
    }

    /// The number of columns.
    #[inline]
    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    /// The number of pairs of a row and a column that covers it.
    pub fn entries(&self) -> usize {
        self.by_row.entries()
    }

    /// The columns that cover a row, in order.
    #[inline]
    pub fn row(&self, row: u32) -> &[u32] {
        self.by_row.get(row as usize)
    }

    /// The rows that a column covers, in order.
    #[inline]
    pub fn column(&self, column: u32) -> &[u32] {
        self.by_column.get(column as usize)
    }

    /// The cost of a column.
    #[inline]
    pub fn cost(&self, column: u32) -> u64 {
        self.costs[column as usize]
    }

    /// The total cost of some columns.
    pub fn cost_of(&self, columns: &[u32]) -> u64 {
        columns.iter().map(|&column| self.cost(column)).sum()
    }

    /// The given rows, with those of their columns that `keep` accepts.
    ///
    /// Its time depends on those rows, and not on the size of this matrix.
    pub fn around(&self, mut rows: Vec<u32>, keep: impl Fn(u32) -> bool) -> Part {
        rows.sort_unstable();
        rows.dedup();
        let lists = || rows.iter().map(|&row| self.row(row));
        let first = lists().filter_map(<[u32]>::first).min().copied().unwrap_or(0);
        let span = lists().filter_map(<[u32]>::last).max().map_or(0, |last| last - first + 1);
        let mut seen = vec![false; span as usize];
        lists().flatten().for_each(|column| seen[(column - first) as usize] = true);
        let columns = (first..)
            .zip(seen)
            .filter(|&(column, seen)| seen && keep(column))
            .map(|(column, _)| column);
        let columns = columns.collect();
        self.restricted(rows, columns)
    }

    /// The given rows and columns, which must be sorted.
    pub fn restricted(&self, rows: Vec<u32>, columns: Vec<u32>) -> Part {
        let numbers = Renumbering::new(&columns);
        let by_row = rows.iter().map(|&row| numbers.apply(self.row(row))).collect();
        Part { matrix: Self::from_rows(by_row, pick(&self.costs, &columns)), rows, columns }
    }

    /// The cheapest of the columns that cover the first of the sorted `rows` and the most others.
    pub fn best_match(&self, rows: &[u32]) -> Option<u32> {
        let mut candidates = self.row(*rows.first()?).to_vec();
        for row in rows.iter().rev() {
            let covers = |column: &u32| self.column(*column).binary_search(row).is_ok();
            if candidates.len() > 1 && candidates.iter().any(covers) {
                candidates.retain(covers);
            }
        }
        candidates.into_iter().min_by_key(|&column| self.cost(column))
    }

    /// The greatest common divisor of the costs, of which every cover's cost is a multiple.
    pub fn cost_step(&self) -> u64 {
        self.costs.iter().copied().fold(0, num_integer::gcd).max(1)
    }

    /// The mean cost of a column, and at least 1.
    pub fn mean_cost(&self) -> f64 {
        (self.costs.iter().sum::<u64>() as f64 / self.costs.len().max(1) as f64).max(1.0)
    }
}
