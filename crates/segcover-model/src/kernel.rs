use segcover_core::Run;

use crate::{Error, Matrix, Part};

/// What is left of a matrix after its reductions: forced columns, and independent parts.
///
/// The forced columns and an optimal cover of each part make an optimal cover. Where needs are 1, no
/// column of the whole matrix covers rows of two parts at a better rate than a column of one, so
/// certificates of the parts add up too.
#[derive(Clone, Debug)]
pub struct Kernel(segcover_table::raw::Kernel);

impl Kernel {
    /// Reduces `matrix` to a fixed point, or as far as `run` allows, and splits it.
    ///
    /// # Errors
    /// If some row has too few columns.
    pub fn new(matrix: &Matrix, run: &Run) -> Result<Self, Error> {
        let kernel = segcover_table::raw::Kernel::new(matrix, run);
        kernel.map(Self).map_err(|row| Error::Uncoverable(row as usize))
    }

    /// Each forced column, with the row that pays for it in a certificate.
    pub fn forced(&self) -> &[(u32, u32)] {
        self.0.forced()
    }

    /// The connected parts.
    pub fn parts(&self) -> &[Part] {
        self.0.parts()
    }

    /// The connected parts, by value.
    pub fn into_parts(self) -> Vec<Part> {
        self.0.into_parts()
    }

    /// For each column of the whole matrix, the part and the column there that can stand in for
    /// it; both are `u32::MAX` if none is needed.
    pub fn stand_ins(&self) -> &[(u32, u32)] {
        self.0.stand_ins()
    }

    /// Turns a cover of the whole matrix into one for each part, at no greater total cost.
    pub fn split(&self, cover: &[u32]) -> Vec<Vec<u32>> {
        self.0.split(cover)
    }
}
