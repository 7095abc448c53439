//! The searchers: in the plane, and on the columns of a matrix.

use std::borrow::Cow;

use rayon::prelude::*;
use segcover_core::Point;
use segcover_model::{Effort, Matrix, Part, Quota, Tally};
use segcover_range::{Demand, Placed};
use segcover_search::{Columns, Plane, Search};

use super::{
    blend::Blend,
    epochs::{Hint, Incumbent, Searcher},
    pace::Pace,
    task::{Best, Task, cost_of, weights_of},
};

/// Where rows have this few columns on average, a swap weighs them all for less than a slide costs.
const SHORT_ROW: usize = 4;
/// A rounded cover settles twice, each time with this work for each row.
const TRIAL_WORK: u64 = 2000;
/// Places with less value than this are not rounded up.
const LEAST_VALUE: f32 = 0.02;

pub(super) struct InPlane<'a> {
    task: &'a Task<'a>,
    placed: Vec<Placed>,
    tally: Tally,
    search: Search,
    effort: Effort,
}

impl<'a> InPlane<'a> {
    pub(super) fn new(task: &'a Task<'a>, best: &Best, pace: &Pace) -> Self {
        Self {
            task,
            placed: best.placed.clone(),
            tally: best.tally,
            search: Search::new(task.seed),
            effort: pace.account(),
        }
    }

    /// Rounds a fractional cover, lets it settle, and takes it if it then beats the cover at hand.
    fn try_rounding(&mut self, mut fractional: Vec<(Placed, f32)>, quota: Quota) {
        let (plane, run) = (self.task.plane(), self.effort.run().clone());
        let spent = fractional.iter().map(|&(place, x)| place.cost as f64 * f64::from(x));
        let budget =
            if let Quota::Budget(budget) = quota { budget } else { spent.sum::<f64>() as u64 };
        fractional.retain(|own| own.1 > LEAST_VALUE);
        let places: Vec<_> =
            fractional.iter().map(|own| own.0).chain(self.placed.iter().copied()).collect();
        let (mut search, trial) =
            (Search::new(self.task.seed), TRIAL_WORK * self.task.demand.len() as u64);
        let mut settled = |mut cover, quota| {
            search.improve_partial(&plane, quota, &mut cover, &mut Effort::new(trial, &run));
            cover
        };
        let rival = settled(plane.rounded(&fractional, budget, &run), Quota::Budget(budget));
        let rival = settled(plane.extended(rival, &places, quota, &run), quota);
        self.effort.spend(3 * trial);
        let (rival, tally) = Search::trim(&plane, &rival, quota);
        if quota.rank(tally) > quota.rank(self.tally) {
            (self.placed, self.tally, self.search) = (rival, tally, search);
        }
    }
}

impl Searcher for InPlane<'_> {
    fn incumbent(&self) -> Incumbent {
        Incumbent::new(self.tally, self.placed.len())
    }

    fn improve(&mut self, work: u64, hint: Option<Hint>) {
        let plane = self.task.plane();
        self.effort.grant(work);
        let Some(quota) = self.task.quota else {
            self.search.improve(&plane, &mut self.placed, &mut self.effort);
            return self.tally = cost_of(&self.placed);
        };
        if let Some(Hint::Fractional(fractional)) = hint {
            self.try_rounding(fractional, quota);
        }
        self.search.improve_partial(&plane, quota, &mut self.placed, &mut self.effort);
        if self.task.can_trim(self.effort.run()) {
            (self.placed, self.tally) = Search::trim(&plane, &self.placed, quota);
        }
    }

    fn finish(self: Box<Self>) -> (Vec<Placed>, Tally) {
        if self.task.quota.is_some() || self.effort.run().is_over() {
            return (self.placed, self.tally);
        }
        let placed = Search::prune(&self.task.plane(), self.placed);
        let tally = cost_of(&placed);
        (placed, tally)
    }
}

/// What is kept of a model besides its matrix.
pub(super) struct Places {
    pub(super) corners: Vec<Point>,
    pub(super) is_loose: bool,
}

pub(super) struct OnMatrix<'a> {
    matrix: &'a Matrix,
    /// The rows of the matrix.
    demand: Cow<'a, Demand>,
    corners: Vec<Point>,
    is_loose: bool,
    /// With the weights of the rows.
    quota: Option<(Quota, Vec<u64>)>,
    cover: Vec<u32>,
    /// Absent unless shapes may also slide freely, off the matrix's columns.
    blend: Option<Blend>,
    swaps: (Search, Effort),
    slides: (Search, Effort),
}

impl<'a> OnMatrix<'a> {
    /// The searcher with this `number` for `part`, whose parent's columns are in these `places`.
    /// Without a `cover`, it has all rows, and starts from `best`.
    pub(super) fn new(
        task: &Task<'a>,
        part: &'a Part,
        places: &Places,
        cover: Option<Vec<u32>>,
        number: u64,
        best: &Best,
        pace: &Pace,
    ) -> Self {
        let (matrix, search) = (part.matrix(), |kind: u64| {
            (Search::new(task.seed ^ (2 * number + kind) << 32), pace.account())
        });
        let slides = task.quota.is_none()
            && task.sites.is_none()
            && matrix.entries() > SHORT_ROW * matrix.row_count();
        Self {
            matrix,
            demand: if cover.is_some() {
                Cow::Owned(task.demand.subset(part.rows()))
            } else {
                Cow::Borrowed(task.demand)
            },
            corners: part.columns().iter().map(|&column| places.corners[column as usize]).collect(),
            is_loose: places.is_loose,
            quota: task.quota.map(|quota| (quota, weights_of(task.demand))),
            cover: cover.unwrap_or_else(|| columns_for(task.demand, matrix, &best.placed)),
            blend: slides.then(Blend::new),
            swaps: search(0),
            slides: search(1),
        }
    }

    fn tally(&self, cover: &[u32]) -> Tally {
        let full = || Tally { cost: self.matrix.cost_of(cover), weight: 0 };
        self.quota.as_ref().map_or_else(full, |(_, weights)| self.matrix.tally(cover, weights))
    }

    fn placed(&self) -> Vec<Placed> {
        let place = |&column: &u32| Placed {
            corner: self.corners[column as usize],
            cost: self.matrix.cost(column),
        };
        self.cover.iter().map(place).collect()
    }
}

impl Searcher for OnMatrix<'_> {
    fn incumbent(&self) -> Incumbent {
        let columns = self.cover.clone();
        Incumbent { columns, ..Incumbent::new(self.tally(&self.cover), self.cover.len()) }
    }

    fn improve(&mut self, work: u64, hint: Option<Hint>) {
        let prices = if let Some(Hint::Prices(prices)) = &hint { Some(prices) } else { None };
        let (matrix, before) = (self.matrix, self.matrix.cost_of(&self.cover));
        let slide_work = (work as f64 * self.blend.as_ref().map_or(0.0, Blend::slide_share)) as u64;
        self.slides.1.grant(slide_work);
        self.swaps.1.grant(work - slide_work);
        if !self.slides.1.is_spent() {
            let mut placed = self.placed();
            let plane = Plane::new(&self.demand, None).placed();
            self.slides.0.improve(&plane, &mut placed, &mut self.slides.1);
            // A loose column slides as the disc that it really is, and may lose rows.
            self.cover = columns_for(&self.demand, matrix, &placed);
            if self.is_loose {
                self.cover = matrix.complete(std::mem::take(&mut self.cover));
            }
        }
        let (slid, columns) =
            (matrix.cost_of(&self.cover), Columns::new(&self.demand, matrix, &self.corners));
        let columns = prices.map_or(columns, |shares| columns.guided_by(shares));
        let (search, effort) = &mut self.swaps;
        match self.quota {
            Some((quota, _)) => {
                return search.improve_partial(&columns, quota, &mut self.cover, effort);
            }
            None => search.improve(&columns, &mut self.cover, effort),
        }
        self.cover = matrix.complete(std::mem::take(&mut self.cover));
        // Swaps show their worth only once the LP guides them.
        if let Some(blend) = self.blend.as_mut().filter(|_| prices.is_some()) {
            blend.learn(
                before.saturating_sub(slid),
                slid.saturating_sub(matrix.cost_of(&self.cover)),
            );
        }
    }

    fn offer(&mut self, columns: Vec<u32>) {
        let quota = self.quota.as_ref().map_or(Quota::Target(0), |quota| quota.0);
        if quota.rank(self.tally(&columns)) > quota.rank(self.tally(&self.cover)) {
            self.cover = columns;
        }
    }

    fn finish(self: Box<Self>) -> (Vec<Placed>, Tally) {
        match self.quota {
            Some((quota, _)) => {
                Search::trim(&Plane::new(&self.demand, None).placed(), &self.placed(), quota)
            }
            None => (self.placed(), self.tally(&self.cover)),
        }
    }
}

/// For each shape, a column of `matrix` that covers as much of `demand`, at no greater cost.
pub(super) fn columns_for(demand: &Demand, matrix: &Matrix, placed: &[Placed]) -> Vec<u32> {
    let mut columns: Vec<_> = placed
        .par_iter()
        .filter_map(|place| matrix.best_match(&demand.rows_at(place.corner)))
        .collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}
