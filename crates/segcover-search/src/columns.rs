use rand_pcg::Pcg64Mcg;
use segcover_core::Point;
use segcover_model::Matrix;
use segcover_range::Demand;
use segcover_table::{
    Space,
    raw::{self, Covering, Menu, Moves, Regions, Window},
};

use crate::regions::regions;

/// The space in which squares are the columns of a matrix, and are named by their numbers.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    demand: &'a Demand,
    columns: raw::Columns<'a>,
    corners: &'a [Point],
}

impl<'a> Columns<'a> {
    /// The columns of `matrix`, which has the rows of `demand` and their weights, with the corner of each.
    ///
    /// # Panics
    /// If the numbers of rows or of columns do not agree.
    pub fn new(demand: &'a Demand, matrix: &'a Matrix, corners: &'a [Point]) -> Self {
        assert_eq!((demand.len(), corners.len()), (matrix.row_count(), matrix.column_count()));
        Self { demand, columns: raw::Columns { table: matrix, reduced_costs: None }, corners }
    }

    /// Makes most windows leave out the columns whose reduced cost, as a share of the cost, is high.
    ///
    /// # Panics
    /// If there is not one for each column.
    #[must_use]
    pub fn guided_by(self, reduced_costs: &'a [f32]) -> Self {
        assert_eq!(reduced_costs.len(), self.corners.len());
        Self {
            columns: raw::Columns { reduced_costs: Some(reduced_costs), ..self.columns },
            ..self
        }
    }
}

impl Space for Columns<'_> {
    type Square = u32;
}

impl Covering<u32> for Columns<'_> {
    fn row_count(&self) -> usize {
        self.demand.len()
    }

    fn weight(&self, row: u32) -> u64 {
        self.columns.weight(row)
    }

    fn need(&self, row: u32) -> u32 {
        self.columns.need(row)
    }

    fn cost(&self, column: u32) -> u64 {
        self.columns.cost(column)
    }

    fn rows(&self, column: u32) -> impl Iterator<Item = u32> {
        self.columns.rows(column)
    }
}

impl Moves<u32> for Columns<'_> {
    fn regions(&self, chosen: &[u32], size: usize, rng: &mut Pcg64Mcg) -> Regions<'_, u32> {
        regions(self.demand, chosen, |column| self.corners[column as usize], size, rng)
    }

    fn menu(&self, window: &Window<u32>, rng: &mut Pcg64Mcg) -> Menu<u32> {
        self.columns.menu(window, rng)
    }
}
