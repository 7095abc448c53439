//! The cover, and the rounds that improve it.

mod first;
mod turning;

use std::sync::Arc;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Footprint, Instance, Point, Rect, Rule, Run};
use segcover_geometry::grown;
use segcover_model::Effort;
use segcover_range::{Demand, Fence, Mixed, Piece, Placed, Reach, Sites};
use segcover_search::{Plane, Search};

use crate::{
    Error,
    centring::centre,
    cut::{self, Cut},
    ground::{Ground, NEAR},
    lattice::Lattice,
    tuning::*,
    unsplit,
};

pub use first::{pattern_of, require_few_pages};

/// A cover of whole figures, which can be improved for as long as there is time.
///
/// Each round cuts the figures anew, by a random lattice and by the edges of the present cover. So the
/// cover always holds each piece, and any of its shapes can come to meet any other edge to edge.
pub struct Atlas {
    ground: Ground,
    sites: Option<Sites>,
    fence: Option<Arc<Fence>>,
    existing: Vec<Point>,
    /// The pieces, if figures may not be split.
    uncut: Option<Demand>,
    placed: Vec<Placed>,
    /// Once shapes may turn: whether each is turned.
    turned: Option<Vec<bool>>,
    /// The existing ones that are.
    existing_turned: Vec<Point>,
    footprint: Footprint,
    is_proven: bool,
    search: Search,
    rng: Pcg64Mcg,
    /// Steps of the lattice to a side, and the pieces to a shape for which they aim.
    steps: f64,
    wanted_pieces: f64,
}

/// One way to cut the figures, with the shapes that are free to move, and the others.
struct Round {
    demand: Demand,
    free: Vec<Placed>,
    pinned: Vec<Placed>,
}

impl Atlas {
    /// A first cover of the figures of `instance`. It always completes, and is only less careful once
    /// `run` is over.
    ///
    /// # Errors
    /// If there are no figures, they need too many pages, or one that may not be split is too large.
    pub fn new(instance: &Instance, seed: u64, run: &Run) -> Result<Self, Error> {
        let (figures, footprint) =
            (instance.figures().ok_or(Error::NoFigures)?, instance.footprint());
        let ground = Ground::new(instance, figures);
        let [existing, existing_turned]: [Vec<_>; 2] = [0, 1].map(|kind| {
            let own = instance.existing().iter().filter(|&&own| instance.turn_of(own) == kind);
            own.map(|&at| footprint.reach_of(at).low()).collect()
        });
        let uncut = (instance.rule() == Rule::Unsplit).then(|| unsplit::require_fitting(instance));
        let fence = Fence::new(instance, footprint);
        let uncut = uncut.transpose()?.map(|pieces| {
            Demand::of_pieces(ground.reach, pieces.into_iter().map(|own| own.1).collect())
                .fenced(fence.clone())
        });
        let steps = first::steps_for(&ground)?;
        let mut atlas = Self {
            ground,
            sites: Sites::new(instance),
            fence,
            existing,
            uncut,
            placed: Vec::new(),
            turned: None,
            existing_turned,
            footprint,
            is_proven: true,
            search: Search::new(seed),
            rng: Pcg64Mcg::seed_from_u64(seed),
            steps: FIRST_STEPS,
            wanted_pieces: FIRST_PIECES,
        };
        (atlas.placed, atlas.is_proven) = atlas.first_cover(instance, figures, steps, run);
        Ok(atlas)
    }

    /// The shapes.
    pub fn placed(&self) -> &[Placed] {
        &self.placed
    }

    /// Whether they surely cover the figures. If not, it is for a checker to say: they miss only what
    /// no allowed shape reaches, and must not be improved if they miss anything.
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }

    /// Makes the cover cheaper, or at least no dearer, until `effort` is spent.
    pub fn improve(&mut self, effort: &mut Effort) {
        while !effort.is_spent() && !self.placed.is_empty() {
            if let Some(demand) = &self.uncut {
                let mut free = std::mem::take(&mut self.placed);
                self.search.improve(
                    &Plane::new(demand, self.sites.as_ref()).placed(),
                    &mut free,
                    effort,
                );
                return self.placed = self.finished(demand, free, Vec::new());
            } else if self.turned.is_some() {
                self.turning_round(effort);
                continue;
            }
            let (lattice, window, before) = (self.next_lattice(), self.next_window(), self.cost());
            let is_inside = |own: &Placed| {
                let shape = Rect::at(own.corner, self.ground.reach.size());
                window.is_none_or(|window| window.holds(shape.low()) && window.holds(shape.high()))
            };
            let (inside, outside): (Vec<_>, Vec<_>) =
                self.placed.iter().copied().partition(is_inside);
            let fixed: Vec<_> =
                self.existing.iter().copied().chain(outside.iter().map(|own| own.corner)).collect();
            let (cuts, shapes) = (
                self.cuts(&lattice, window.unwrap_or(self.ground.bounds), &fixed, &inside),
                inside.len(),
            );
            let Round { demand, mut free, pinned } = self.round(cuts, inside);
            let mut searching = self.allowance(demand.len(), outside.len(), effort);
            let plane = Plane::new(&demand, self.sites.as_ref()).placed();
            self.search.improve(&plane, &mut free, &mut searching);
            self.placed = [self.finished(&demand, free, pinned), outside].concat();
            self.learn(demand.len(), shapes, self.cost() < before);
        }
    }

    /// A large area has most to gain along its edges, and one round on all of it would outlast any time limit.
    fn next_window(&mut self) -> Option<Rect> {
        if !self.ground.has_areas() || self.placed.len() <= WINDOWED_FROM {
            return None;
        }
        let (middle, size) = (
            self.ground.point_on_edges([self.rng.random(), self.rng.random()]),
            self.ground.reach.size(),
        );
        let sides = |own: &Placed| {
            (own.corner.x.abs_diff(middle.x) / size.width() as u64)
                .max(own.corner.y.abs_diff(middle.y) / size.height() as u64)
        };
        let mut distances: Vec<_> = self.placed.iter().map(sides).collect();
        let reach = *distances.select_nth_unstable(WINDOW_SHAPES).1 as i64 + 1;
        let [dx, dy] = [size.width(), size.height()].map(|side| side * reach);
        Some(Rect::spanning(middle.offset(-dx, -dy), middle.offset(dx, dy)))
    }

    fn cost(&self) -> u64 {
        self.placed.iter().map(|place| place.cost).sum()
    }

    /// Half of the lattices run along the edges of some shape, so that others can line up with it.
    fn next_lattice(&mut self) -> Lattice {
        let (ground, rng) = (&self.ground, &mut self.rng);
        let steps = (self.steps * rng.random_range(STEPS_SPREAD)) as i64;
        let lattice = ground.lattice(ground.reach.size(), steps.max(FEWEST_STEPS as i64));
        let corner = self.placed.choose(rng).map_or(lattice.origin, |place| place.corner);
        let mut shift =
            |side: i64| if rng.random_bool(0.5) { 0 } else { rng.random_range(0..side) };
        let origin = corner.offset(shift(lattice.period.width()), shift(lattice.period.height()));
        let origin =
            origin.offset(-origin.x.rem_euclid(ground.grain), -origin.y.rem_euclid(ground.grain));
        Lattice { origin, ..lattice }
    }

    fn learn(&mut self, pieces: usize, shapes: usize, has_gained: bool) {
        let shapes = shapes.max(1) as f64;
        let growth = if has_gained { GROWTH } else { STALLED_GROWTH };
        self.wanted_pieces = (self.wanted_pieces * growth).min(MOST_PIECES);
        let wanted = (self.wanted_pieces * shapes).min(PIECE_LIMIT);
        self.steps = (self.steps * (wanted / pieces.max(1) as f64).sqrt().clamp(0.5, 1.5))
            .clamp(FEWEST_STEPS, MOST_STEPS);
    }

    fn cuts(
        &self,
        lattice: &Lattice,
        window: Rect,
        fixed: &[Point],
        shapes: &[Placed],
    ) -> Vec<Cut> {
        let corners: Vec<_> = shapes.iter().map(|place| place.corner).collect();
        cut::pieces(&self.ground, lattice, window, fixed, &corners)
    }

    fn round(&self, cuts: Vec<Cut>, shapes: Vec<Placed>) -> Round {
        let reach = self.ground.reach;
        let (pieces, is_pinned) =
            self.pin(cuts, &Vec::from_iter(shapes.iter().map(|own| (own.corner, reach))));
        let with = |wanted: bool| {
            shapes.iter().zip(&is_pinned).filter(|own| *own.1 == wanted).map(|own| *own.0).collect()
        };
        Round {
            demand: Demand::of_pieces(reach, pieces).fenced(self.fence.clone()),
            free: with(false),
            pinned: with(true),
        }
    }

    /// Rounding can leave a piece that several shapes hold only together. Those are pinned where they are. Returns the
    /// pieces that the others have to hold.
    fn pin(&self, cuts: Vec<Cut>, shapes: &[(Point, Reach)]) -> (Vec<Piece>, Vec<bool>) {
        let index = Mixed::new(
            self.footprint,
            shapes.iter().map(|own| Rect::at(own.0, own.1.size())).collect(),
        );
        let mut is_pinned = vec![false; shapes.len()];
        for (piece, _) in cuts.iter().filter(|cut| !cut.1) {
            index
                .meeting(grown(piece.bounds(), NEAR))
                .for_each(|(_, shape)| is_pinned[shape as usize] = true);
        }
        let is_any_pinned = is_pinned.contains(&true);
        let is_open = |piece: &Piece| {
            let holds = |at: usize| is_pinned[at] && shapes[at].1.holds_piece(shapes[at].0, piece);
            !is_any_pinned || !index.holding(piece.anchor()).any(|own| holds(own.1 as usize))
        };
        let pieces = cuts
            .into_iter()
            .filter(|(piece, is_held)| *is_held && is_open(piece))
            .map(|cut| cut.0)
            .collect();
        (pieces, is_pinned)
    }

    /// What a round may spend on its search. That and the cutting are charged to `effort`.
    fn allowance(&self, pieces: usize, idle_shapes: usize, effort: &mut Effort) -> Effort {
        let cutting =
            CUT_WORK * (pieces + self.ground.edge_count() + idle_shapes / 8) as u64 + 10_000;
        effort.spend((1 + SEARCH_PER_CUT) * cutting);
        Effort::new(SEARCH_PER_CUT * cutting, effort.run())
    }

    fn finished(&self, demand: &Demand, free: Vec<Placed>, pinned: Vec<Placed>) -> Vec<Placed> {
        let mut free = Search::prune(&Plane::new(demand, self.sites.as_ref()).placed(), free);
        if self.sites.is_none() {
            centre(|_| demand, &mut free, self.ground.grain);
        }
        [free, pinned].concat()
    }
}

impl std::fmt::Debug for Atlas {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Atlas").field("placed", &self.placed).finish_non_exhaustive()
    }
}
