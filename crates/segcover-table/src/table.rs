use crate::{
    Error,
    lists::{Lists, Renumbering, pick},
};

/// Costs, and weights, add up to this at most, so that no sum of them or of their duals overflows.
const TOTAL_LIMIT: u64 = 1 << 50;

/// Which column reaches which row. A column has a cost, and a row has a need and a weight.
///
/// A row is *covered* when as many chosen columns reach it as it needs. Rows and columns are
/// numbered from 0, and methods panic on a number that the table does not have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    // Lists are sorted. Only in the LP may they repeat an item, for a coefficient above 1.
    by_row: Lists,
    by_column: Lists,
    costs: Vec<u64>,
    needs: Vec<u32>,
    weights: Vec<u64>,
}

/// A table made of some rows and columns of a parent, in their order there.
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) table: Table,
    pub(crate) rows: Vec<u32>,
    pub(crate) columns: Vec<u32>,
}

impl Part {
    /// The smaller table.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// [`Self::table`], where a table is called a matrix.
    pub fn matrix(&self) -> &Table {
        &self.table
    }

    /// The same, without the numbers.
    pub fn into_matrix(self) -> Table {
        self.table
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

/// Without the checks, for lists that are sorted and in range.
#[doc(hidden)]
impl Table {
    pub fn from_rows(by_row: Lists, costs: Vec<u64>) -> Self {
        let (needs, weights) = (vec![1; by_row.len()], vec![1; by_row.len()]);
        Self { by_column: by_row.transposed(costs.len()), by_row, costs, needs, weights }
    }

    pub fn from_columns(by_column: Lists, costs: Vec<u64>, weights: Vec<u64>) -> Self {
        let needs = vec![1; weights.len()];
        Self { by_row: by_column.transposed(weights.len()), by_column, costs, needs, weights }
    }

    #[must_use]
    pub fn weighing(self, weights: Vec<u64>) -> Self {
        Self { weights, ..self }
    }

    #[inline]
    pub fn by_row(&self) -> &Lists {
        &self.by_row
    }

    #[inline]
    pub fn by_column(&self) -> &Lists {
        &self.by_column
    }
}

impl Table {
    /// The most entries that a table may have. It takes eight bytes for each.
    pub const ENTRY_LIMIT: u64 = 200_000_000;

    /// The [`Effort`](crate::Effort) of building and reducing a table, for each entry.
    pub const WORK_PER_ENTRY: u64 = 100;

    /// A table with so many `rows`, and for each column the rows that it reaches, in any order.
    /// Each cost, need and weight is 1.
    ///
    /// # Errors
    /// If a column has a row that the table does not, or the table is too large.
    pub fn new(
        rows: usize,
        columns: impl IntoIterator<Item = impl IntoIterator<Item = u32>>,
    ) -> Result<Self, Error> {
        let within_limit =
            |count: usize| (count as u64 <= Self::ENTRY_LIMIT).then_some(()).ok_or(Error::TooLarge);
        within_limit(rows)?;
        let (mut by_column, mut list) = (Lists::default(), Vec::new());
        for (own, column) in columns.into_iter().zip(0..) {
            list.extend(own);
            list.sort_unstable();
            list.dedup();
            if let Some(&row) = list.last().filter(|&&row| row as usize >= rows) {
                return Err(Error::NoSuchRow { column, row });
            }
            by_column.push(list.drain(..));
            within_limit(by_column.entries().max(by_column.len()))?;
        }
        let costs = vec![1; by_column.len()];
        Ok(Self::from_columns(by_column, costs, vec![1; rows]))
    }

    /// Gives each column its cost.
    ///
    /// # Errors
    /// If there is not one for each, or they add up to more than 2⁵⁰.
    pub fn with_costs(self, costs: Vec<u64>) -> Result<Self, Error> {
        Ok(Self { costs: amounts(costs, self.column_count())?, ..self })
    }

    /// Gives each row the weight that it has under a [`Quota`](crate::Quota).
    ///
    /// # Errors
    /// If there is not one for each, or they add up to more than 2⁵⁰.
    pub fn with_weights(self, weights: Vec<u64>) -> Result<Self, Error> {
        Ok(Self { weights: amounts(weights, self.row_count())?, ..self })
    }

    /// Says how many columns each row needs.
    ///
    /// # Errors
    /// If there is not one need for each row, or one is 0.
    pub fn with_needs(self, needs: Vec<u32>) -> Result<Self, Error> {
        match needs.iter().position(|&need| need == 0) {
            Some(row) => Err(Error::NoNeed(row as u32)),
            None => Ok(Self { needs: counted(needs, self.row_count())?, ..self }),
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn needing(self, needs: Vec<u32>) -> Self {
        Self { needs, ..self }
    }

    /// The need of each row.
    #[inline]
    pub fn needs(&self) -> &[u32] {
        &self.needs
    }

    /// The weight of each row.
    #[inline]
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// Whether some row needs more than one column. Takes a pass over the rows.
    pub(crate) fn is_multicover(&self) -> bool {
        self.needs.iter().any(|&need| need > 1)
    }

    /// The rows that have as many columns as they need.
    pub fn coverable_rows(&self) -> impl Iterator<Item = u32> {
        let rows = self.by_row.iter().zip(&self.needs).zip(0..);
        rows.filter(|&((columns, &need), _)| columns.len() >= need as usize).map(|(_, row)| row)
    }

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
    /// Its time depends on those rows, and not on the size of this table.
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
        self.part(by_row, rows, columns)
    }

    /// The part whose own lists are `by_row`.
    pub(crate) fn part(&self, by_row: Lists, rows: Vec<u32>, columns: Vec<u32>) -> Part {
        let table = Self {
            by_column: by_row.transposed(columns.len()),
            by_row,
            costs: pick(&self.costs, &columns),
            needs: pick(&self.needs, &rows),
            weights: pick(&self.weights, &rows),
        };
        Part { table, rows, columns }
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

    /// Whether some columns cost more than others. Takes a pass over them.
    pub(crate) fn has_unequal_costs(&self) -> bool {
        self.costs.windows(2).any(|pair| pair[0] != pair[1])
    }

    /// The mean cost of a column, and at least 1.
    pub fn mean_cost(&self) -> f64 {
        (self.costs.iter().sum::<u64>() as f64 / self.costs.len().max(1) as f64).max(1.0)
    }
}

fn counted<T>(values: Vec<T>, expected: usize) -> Result<Vec<T>, Error> {
    let given = values.len();
    if given == expected { Ok(values) } else { Err(Error::Count { given, expected }) }
}

fn amounts(values: Vec<u64>, expected: usize) -> Result<Vec<u64>, Error> {
    let total = values.iter().copied().fold(0, u64::saturating_add);
    if total <= TOTAL_LIMIT { counted(values, expected) } else { Err(Error::TooHeavy) }
}
