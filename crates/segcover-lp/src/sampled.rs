//! Bounds for demands whose matrix is too large, by generating rows.
//!
//! The LP is solved on a sample of the rows, over all of the sample's maximal squares or sites, so
//! its dual is a certificate as it stands. Then slack rows leave the sample, and the rows that the
//! fractional cover misses most join it.

mod tile;

use rayon::prelude::*;
use segcover_core::{Point, Rect, Run};
use segcover_model::RowWeight;
use segcover_range::{Demand, Sites};

use crate::{Effort, LatticeProver, Model, Tally};
use tile::Tile;

/// Cuts lose rows, so a demand that needs at most this many squares stays whole.
const UNCUT_SQUARES: usize = 20_000;
/// Beyond that, a tile needs about this many. That bounds the memory in use, and how long a step takes.
const TILE_SQUARES: usize = 5_000;
/// Rows with so few columns on average all start in the sample, in tiles of at most so many entries.
const SHORT_ROW: usize = 60;
const TILE_ENTRIES: usize = 5_000_000;
/// With so few squares, each holds many rows, and it pays to choose among those with care.
const FEW_SQUARES: usize = 3000;
/// Sites make each generation slow, and so do more rows than this to a free square.
const CROWDED: usize = 500;
/// Then a lattice of these steps picks the first rows, so many a square.
const SEED_STEPS: i64 = 24;
const FREE_SEED_STEPS: i64 = 16;
const SEEDS_PER_SQUARE: usize = 12;

/// Raises a lower bound without ever holding the whole matrix.
#[derive(Debug)]
pub struct SampledProver<'a> {
    demand: &'a Demand,
    sites: Option<&'a Sites>,
    /// The same rows, if rectangles may also stand the other way.
    turned: Option<Demand>,
    squares: usize,
    lattice: Option<LatticeProver<'a>>,
    tiles: Vec<Tile>,
    next: usize,
}

impl<'a> SampledProver<'a> {
    /// A prover that knows nothing yet, for a demand that takes about so many `squares`. With
    /// `sites`, they must reach every row.
    pub fn new(demand: &'a Demand, sites: Option<&'a Sites>, squares: usize, run: &Run) -> Self {
        let row_length = Model::estimate_entries(demand, sites) as usize / demand.len().max(1) + 1;
        let is_short = row_length <= SHORT_ROW;
        let most_rows = match is_short {
            true => TILE_ENTRIES / row_length,
            false if squares <= UNCUT_SQUARES => demand.len(),
            false => (demand.len() / squares.max(1) + 1) * TILE_SQUARES,
        };
        let tile = |rows: Vec<_>| {
            let takes_all = is_short && rows.len() <= 2 * most_rows;
            Tile::new(rows, squares <= FEW_SQUARES, takes_all)
        };
        let tiles: Vec<_> = cut_into_tiles(demand, demand.rows().collect(), most_rows, run)
            .into_iter()
            .map(tile)
            .collect();
        let steps = sites
            .map(|_| SEED_STEPS)
            .or((demand.len() > CROWDED * squares).then_some(FREE_SEED_STEPS));
        let lattice = (steps.filter(|_| squares <= FEW_SQUARES && !is_short && tiles.len() == 1))
            .map(|steps| LatticeProver::new(demand, sites, None, Tally::default()).up_to(steps));
        Self { demand, sites, turned: None, squares, lattice, tiles, next: 0 }
    }

    /// The same for free rectangles that may stand either way.
    #[doc(hidden)]
    pub fn turning(demand: &'a Demand, squares: usize) -> Self {
        let tiles = vec![Tile::new(demand.rows().collect(), squares <= FEW_SQUARES, false)];
        Self {
            demand,
            sites: None,
            turned: Some(demand.turned()),
            squares,
            lattice: None,
            tiles,
            next: 0,
        }
    }

    /// Whether it is still in its first pass, in which work gains far more than later.
    pub fn is_starting(&self) -> bool {
        self.next < self.tiles.len() && (self.lattice.is_some() || self.tiles.len() > 1)
    }

    fn sampled_bound(&self) -> u64 {
        self.tiles.iter().map(|tile| tile.bound).sum()
    }

    /// The lattice, for as long as it proves more than the sample.
    fn leader(&self) -> Option<&LatticeProver<'a>> {
        self.lattice.as_ref().filter(|lattice| lattice.bound().value() > self.sampled_bound())
    }

    /// No cover costs less.
    pub fn bound(&self) -> u64 {
        self.leader().map_or_else(|| self.sampled_bound(), |lattice| lattice.bound().value())
    }

    /// The rows of the best certificate so far, with their weights.
    pub fn weights(&self) -> impl Iterator<Item = RowWeight> + '_ {
        let tiles = self.tiles.iter().filter(|_| self.leader().is_none());
        let leading = self.leader().into_iter().flat_map(LatticeProver::weights);
        tiles.flat_map(|tile| &tile.weights).chain(leading).copied()
    }

    /// Works until the bound meets `cost`, or `effort` is spent.
    pub fn advance(&mut self, cost: u64, effort: &mut Effort) {
        if let Some(lattice) = self.lattice.as_mut().filter(|_| self.next == 0) {
            lattice.advance(Tally { cost, weight: 0 }, effort);
            if let Some(start) = lattice.take_last() {
                self.tiles[0].seed(start, SEEDS_PER_SQUARE * self.squares);
            }
        }
        while self.bound() < cost && !effort.is_spent() {
            let count = self.tiles.len();
            effort.overdraw(|effort| {
                self.tiles[self.next % count].regenerate(
                    &Vec::from_iter([self.demand].into_iter().chain(&self.turned)),
                    self.sites,
                    effort,
                )
            });
            self.next += 1;
        }
    }
}

/// Halves the rows again and again, and leaves out a band one side wide at each cut.
fn cut_into_tiles(demand: &Demand, rows: Vec<u32>, most_rows: usize, run: &Run) -> Vec<Vec<u32>> {
    let reach = demand.reach();
    let sample =
        || rows.iter().step_by(rows.len() / 1000 + 1).map(|&row| demand.segment(row).ends()[0]);
    if let Some(extent) =
        Rect::bounding(sample()).filter(|_| rows.len() > most_rows && !run.is_over())
    {
        let is_wide = extent.width() / reach.width() >= extent.height() / reach.height();
        let along = |point: Point| if is_wide { point.x } else { point.y };
        let mut places: Vec<_> = sample().map(along).collect();
        places.sort_unstable();
        let cut = places[places.len() / 2];
        let gap = cut..=cut + along(Point::new(reach.width(), reach.height()));
        let side = |keep: &(dyn Fn(i64) -> bool + Sync)| -> Vec<u32> {
            rows.par_iter()
                .copied()
                .filter(|&row| demand.segment(row).ends().into_iter().map(along).all(keep))
                .collect()
        };
        let halves = [side(&|place| place <= *gap.start()), side(&|place| place > *gap.end())];
        // A cut that loses many rows, or separates none, is worse than a large tile.
        if halves.iter().all(|half| 10 * half.len() > 4 * rows.len()) {
            drop(rows);
            return halves
                .into_iter()
                .flat_map(|half| cut_into_tiles(demand, half, most_rows, run))
                .collect();
        }
    }
    vec![rows]
}
