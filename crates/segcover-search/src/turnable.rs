//! The space of rectangles that stand anywhere and either way, among pieces.

use rand_pcg::Pcg64Mcg;
use segcover_core::Point;
use segcover_range::{Demand, Row, Terrain, Turning};
use segcover_table::{
    Space, Table,
    raw::{Attempt, Covering, Menu, Moves, Outcome, Regions, Window, positions_in},
};

use crate::{regions::regions, slide};

/// A corner, and whether the rectangle is turned.
type Page = (Point, bool);

/// Each piece must fit both ways.
#[derive(Debug)]
pub struct Turnable([Demand; 2]);

impl Turnable {
    /// The space for covering `demand`.
    pub fn new(demand: Demand) -> Self {
        let turned = demand.turned();
        Self([demand, turned])
    }

    /// The rows, for rectangles that stand one way.
    pub fn demand(&self, is_turned: bool) -> &Demand {
        &self.0[usize::from(is_turned)]
    }
}

impl Space for Turnable {
    type Square = Page;
}

impl Covering<Page> for Turnable {
    fn row_count(&self) -> usize {
        self.0[0].len()
    }

    fn weight(&self, _: Row) -> u64 {
        1
    }

    fn cost(&self, _: Page) -> u64 {
        1
    }

    fn rows(&self, (corner, is_turned): Page) -> impl Iterator<Item = Row> {
        self.demand(is_turned).covered_at(corner)
    }
}

impl Moves<Page> for Turnable {
    fn regions(&self, chosen: &[Page], size: usize, rng: &mut Pcg64Mcg) -> Regions<'_, Page> {
        regions(&self.0[0], chosen, |own| own.0, size, rng)
    }

    /// It has only the window's own rectangles, since slides do all of the work.
    fn menu(&self, window: &Window<Page>, _: &mut Pcg64Mcg) -> Menu<Page> {
        let (count, rows) = (window.chosen.len(), |&own: &Page| {
            positions_in(&window.rows, &self.demand(own.1).rows_at(own.0))
        });
        Menu {
            table: Table::from_columns(
                window.chosen.iter().map(rows).collect(),
                vec![1; count],
                vec![1; window.rows.len()],
            ),
            choices: window.chosen.clone(),
            current: (0..count as u32).collect(),
            handicaps: vec![0.0; count],
            work: 300 * window.rows.len() as u64,
        }
    }

    fn improve(&self, window: &Window<Page>, attempt: Attempt<'_>) -> Outcome<Page> {
        let pieces: Vec<_> = window.rows.iter().filter_map(|&row| self.0[0].piece(row)).collect();
        if pieces.is_empty() {
            return Outcome { chosen: Vec::new(), work: 0 };
        }
        let terrain = Turning::new(&pieces, self.0[0].reach());
        let places: Vec<_> = window.chosen.iter().map(|own| terrain.place(own.0, own.1)).collect();
        slide::search(&terrain, pieces.len(), &places, attempt)
            .map(|own| (terrain.corner(own), own.is_turned()))
    }
}
