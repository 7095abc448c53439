use rand::{RngExt, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect, Run};
use segcover_geometry::corners_holding;
use segcover_lp::Model;
use segcover_range::{Demand, Sites};

use crate::{
    slide,
    space::{Attempt, Menu, Moves, Outcome, Space},
    start,
    windows::Window,
};

/// A window's menu has about this many squares for each of its own.
const CHOICES_PER_SQUARE: usize = 40;

/// The space in which squares lie anywhere, or at any site, and no matrix is held.
///
/// A square is named by its corner and its cost.
#[derive(Clone, Copy, Debug)]
pub struct Plane<'a> {
    demand: &'a Demand,
    sites: Option<&'a Sites>,
}

impl<'a> Plane<'a> {
    /// The space for covering `demand`, with `sites` if there are any.
    pub fn new(demand: &'a Demand, sites: Option<&'a Sites>) -> Self {
        Self { demand, sites }
    }

    /// A first cover of every row that can be covered, with no needless square.
    ///
    /// Takes O(n log n) time. It always completes, and is only less careful once `run` is over.
    pub fn start(&self, run: &Run) -> Vec<(Point, u64)> {
        let squares = start::sweep(self.demand, self.sites, run);
        if run.is_over() { squares } else { crate::trim::without_needless(self, squares) }
    }

    /// A maximal set of rows of which no square covers two. Takes O(n log n) time.
    pub fn witnesses(&self) -> Vec<u32> {
        start::witnesses(self.demand)
    }

    /// A random square that is either near one of the window's, or holds an end of one of its rows.
    fn sample(&self, window: &Window<(Point, u64)>, rng: &mut Pcg64Mcg) -> Option<(Point, u64)> {
        let reach = self.demand.reach();
        let area = if rng.random_bool(0.75) {
            let closeness = rng.random_range(2..6);
            let (corner, dx, dy) = (
                window.squares.choose(rng)?.0,
                reach.width() >> closeness,
                reach.height() >> closeness,
            );
            Rect::spanning(corner.offset(-dx, -dy), corner.offset(dx, dy))
        } else {
            corners_holding(
                *self.demand.segment(*window.rows.choose(rng)?).ends().choose(rng)?,
                reach,
            )
        };
        let spot = Point::new(
            rng.random_range(area.low().x..=area.high().x),
            rng.random_range(area.low().y..=area.high().y),
        );
        let Some(sites) = self.sites else { return Some((spot, 1)) };
        // The first site to the right of the spot, in a thin band if that has one.
        let band = Rect::spanning(spot, Point::new(area.high().x, spot.y + area.height() / 8));
        sites
            .inside(band)
            .next()
            .or_else(|| rand::seq::IteratorRandom::choose(sites.inside(area), rng))
    }
}

impl Space for Plane<'_> {
    type Square = (Point, u64);
}

impl Moves<(Point, u64)> for Plane<'_> {
    fn demand(&self) -> &Demand {
        self.demand
    }

    fn corner(&self, square: (Point, u64)) -> Point {
        square.0
    }

    fn cost(&self, square: (Point, u64)) -> u64 {
        square.1
    }

    fn rows(&self, square: (Point, u64)) -> impl Iterator<Item = u32> {
        self.demand.covered_at(square.0)
    }

    fn menu(&self, window: &Window<(Point, u64)>, rng: &mut Pcg64Mcg) -> Menu<(Point, u64)> {
        let mut squares = window.squares.clone();
        squares.extend(
            (0..CHOICES_PER_SQUARE * (squares.len() + 4)).filter_map(|_| self.sample(window, rng)),
        );
        squares.sort_unstable();
        squares.dedup();
        let model = Model::over(&self.demand.subset(&window.rows), &squares);
        let current = window
            .squares
            .iter()
            .filter_map(|square| model.corners().binary_search(&square.0).ok());
        Menu {
            current: current.map(|column| column as u32).collect(),
            handicaps: vec![0.0; model.corners().len()],
            work: 25 * model.matrix().entries() as u64
                + 300 * (squares.len() + window.rows.len()) as u64,
            squares: model
                .corners()
                .iter()
                .zip(0..)
                .map(|(&corner, column)| (corner, model.matrix().cost(column)))
                .collect(),
            matrix: model.into_matrix(),
        }
    }

    fn improve(
        &self,
        window: &Window<(Point, u64)>,
        attempt: Attempt<'_>,
    ) -> Outcome<(Point, u64)> {
        if self.sites.is_some() {
            return self.menu(window, attempt.rng).improve(attempt);
        }
        let segments: Vec<_> = window.rows.iter().map(|&row| self.demand.segment(row)).collect();
        let corners: Vec<_> = window.squares.iter().map(|square| square.0).collect();
        slide::improve(&segments, &corners, self.demand.reach(), attempt).map(|corner| (corner, 1))
    }
}
