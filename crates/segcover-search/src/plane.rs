use std::marker::PhantomData;

use rand::{RngExt, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect, Run};
use segcover_geometry::corners_holding;
use segcover_model::Model;
use segcover_range::{Demand, Fence, Placed, Row, Sites};
use segcover_table::{
    Search, Space,
    raw::{Attempt, Covering, Menu, Moves, Outcome, Regions, Window},
};

use crate::{drift, regions::regions, slide, start, tuning::plane::*};

/// The space in which shapes lie anywhere, or at any site, and no matrix is held.
///
/// A shape is named by its corner and its cost: as a pair, or as [`Placed`].
#[derive(Clone, Copy, Debug)]
pub struct Plane<'a, S = (Point, u64)> {
    pub(crate) demand: &'a Demand,
    sites: Option<&'a Sites>,
    name: PhantomData<S>,
}

/// The two ways to name a shape.
pub trait Name: Copy + Ord + Send + Sync + From<Placed> + Into<Placed> {}
impl<S: Copy + Ord + Send + Sync + From<Placed> + Into<Placed>> Name for S {}

impl<'a> Plane<'a> {
    /// The space for covering `demand`, with `sites` if there are any.
    pub fn new(demand: &'a Demand, sites: Option<&'a Sites>) -> Self {
        Self { demand, sites, name: PhantomData }
    }

    /// The same space, whose shapes are [`Placed`].
    pub fn placed(self) -> Plane<'a, Placed> {
        Plane { demand: self.demand, sites: self.sites, name: PhantomData }
    }
}

impl<S: Name> Plane<'_, S> {
    /// A first cover of every row that can be covered, with no needless square.
    ///
    /// Takes O(n log n) time. It always completes, and is only less careful once `run` is over.
    pub fn start(&self, run: &Run) -> Vec<S> {
        self.complete(Vec::new(), run)
    }

    /// As [`Self::start`], from those of these shapes that the zones allow.
    pub fn complete(&self, squares: Vec<S>, run: &Run) -> Vec<S> {
        let given = squares.into_iter().map(S::into).collect();
        let squares =
            start::sweep(self.demand, self.sites, given, run).into_iter().map(S::from).collect();
        if run.is_over() { squares } else { Search::prune(self, squares) }
    }

    /// A maximal set of rows of which no square covers two. Takes O(n log n) time.
    pub fn witnesses(&self) -> Vec<Row> {
        start::witnesses(self.demand)
    }

    /// The menu of these `places`, on the window's `rows`.
    fn menu_of(&self, window: &Window<S>, rows: &Demand, mut places: Vec<Placed>) -> Menu<S> {
        places.sort_unstable();
        places.dedup();
        let model = Model::of_places(rows, &places);
        let corners = model.corners();
        let current =
            window.chosen.iter().filter_map(|&own| corners.binary_search(&corner(own)).ok());
        Menu {
            current: current.map(|column| column as u32).collect(),
            handicaps: vec![0.0; corners.len()],
            work: 25 * model.matrix().entries() as u64
                + 300 * (places.len() + window.rows.len()) as u64,
            choices: model.places().map(S::from).collect(),
            table: model.into_matrix(),
        }
    }

    /// A random square that is either near one of the window's, or holds an end of one of its rows.
    fn sample(&self, window: &Window<S>, rng: &mut Pcg64Mcg) -> Option<Placed> {
        let reach = self.demand.reach();
        let area = if rng.random_bool(NEAR_SHARE) {
            let closeness = rng.random_range(CLOSENESS);
            let (near, dx, dy) = (
                corner(*window.chosen.choose(rng)?),
                reach.width() >> closeness,
                reach.height() >> closeness,
            );
            Rect::spanning(near.offset(-dx, -dy), near.offset(dx, dy))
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
        let stations = self.demand.fence().filter(|fence| !fence.admits(spot)).map(Fence::stations);
        let Some(sites) = self.sites.or(stations) else { return Some(Placed::free(spot)) };
        // The first site to the right of the spot, in a thin band if that has one.
        let band = Rect::spanning(spot, Point::new(area.high().x, spot.y + area.height() / 8));
        sites
            .inside(band)
            .next()
            .or_else(|| rand::seq::IteratorRandom::choose(sites.inside(area), rng))
            .map(Placed::from)
    }
}

impl<S: Name> Space for Plane<'_, S> {
    type Square = S;
}

fn corner(shape: impl Name) -> Point {
    shape.into().corner
}

impl<S: Name> Covering<S> for Plane<'_, S> {
    fn row_count(&self) -> usize {
        self.demand.len()
    }

    fn weight(&self, row: Row) -> u64 {
        self.demand.weight(row)
    }

    fn cost(&self, square: S) -> u64 {
        square.into().cost
    }

    fn rows(&self, square: S) -> impl Iterator<Item = Row> {
        self.demand.covered_at(corner(square))
    }
}

impl<S: Name> Moves<S> for Plane<'_, S> {
    fn regions(&self, chosen: &[S], size: usize, rng: &mut Pcg64Mcg) -> Regions<'_, S> {
        regions(self.demand, chosen, corner, size, rng)
    }

    fn menu(&self, window: &Window<S>, rng: &mut Pcg64Mcg) -> Menu<S> {
        let mut places: Vec<Placed> = window.chosen.iter().map(|&square| square.into()).collect();
        places.extend(
            (0..CHOICES_PER_SQUARE * (places.len() + 4)).filter_map(|_| self.sample(window, rng)),
        );
        self.menu_of(window, &self.demand.subset(&window.rows), places)
    }

    fn drift(
        &self,
        window: &Window<S>,
        more: i32,
        attempt: Attempt<'_>,
    ) -> Option<(Menu<S>, Vec<u32>)> {
        let own: Vec<Placed> = window.chosen.iter().map(|&square| square.into()).collect();
        let is_even = !own.is_empty() && own.iter().all(|place| place.cost == own[0].cost);
        if !is_even || attempt.rng.random_bool(MENU_SHARE) {
            return None;
        }
        let rows = self.demand.subset(&window.rows);
        let new = drift::anneal(&rows, self.sites, &own, more, attempt);
        let mut menu = self.menu_of(window, &rows, [own, new.chosen.clone()].concat());
        menu.work += new.work;
        let column =
            |place: &Placed| menu.choices.binary_search_by_key(place, |&own| own.into()).ok();
        let mut columns: Vec<_> =
            new.chosen.iter().filter_map(column).map(|column| column as u32).collect();
        columns.sort_unstable();
        columns.dedup();
        Some((menu, columns))
    }

    fn improve(&self, window: &Window<S>, attempt: Attempt<'_>) -> Outcome<S> {
        let is_of_pieces = window.rows.first().is_some_and(|&row| self.demand.piece(row).is_some());
        if self.sites.is_some_and(|sites| {
            !sites.is_even() || is_of_pieces || attempt.rng.random_bool(MENU_SHARE)
        }) {
            return self.menu(window, attempt.rng).improve(attempt);
        }
        let corners: Vec<_> = window.chosen.iter().map(|&square| corner(square)).collect();
        let cost = window.chosen.first().map_or(1, |&square| self.cost(square));
        slide::improve(self.demand, self.sites, &window.rows, &corners, attempt)
            .map(|corner| Placed { corner, cost }.into())
    }
}
