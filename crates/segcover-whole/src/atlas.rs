//! The cover, and the rounds that improve it.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Instance, Point, Rect, Rule, Run};
use segcover_geometry::{corners_holding, grown};
use segcover_model::Effort;
use segcover_range::{Demand, Piece, Placed, PointIndex, Sites};
use segcover_search::{Plane, Search};

use crate::{
    Error, PAGE_LIMIT,
    centring::centre,
    cut::{self, Cut},
    ground::{Ground, NEAR},
    lattice::Lattice,
    start,
    tuning::*,
    unsplit,
};

/// A cover of whole figures, which can be improved for as long as there is time.
///
/// Each round cuts the figures anew, by a random lattice and by the edges of the present cover. So the
/// cover always holds each piece, and any of its shapes can come to meet any other edge to edge.
pub struct Atlas {
    ground: Ground,
    sites: Option<Sites>,
    existing: Vec<Point>,
    /// The pieces, if figures may not be split.
    uncut: Option<Demand>,
    placed: Vec<Placed>,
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
        let existing: Vec<_> =
            instance.existing().iter().map(|&at| footprint.reach_of(at).low()).collect();
        let uncut = (instance.rule() == Rule::Unsplit)
            .then(|| unsplit::pieces(figures, footprint, &existing));
        let uncut = uncut.transpose()?.map(|pieces| Demand::of_pieces(ground.reach, pieces));
        if ground.count(&ground.lattice(footprint.reach(), 1), PAGE_LIMIT) > PAGE_LIMIT {
            return Err(Error::TooManyPages);
        }
        let mut atlas = Self {
            ground,
            sites: Sites::new(instance),
            existing,
            uncut,
            placed: Vec::new(),
            is_proven: true,
            search: Search::new(seed),
            rng: Pcg64Mcg::seed_from_u64(seed),
            steps: FIRST_STEPS,
            wanted_pieces: FIRST_PIECES,
        };
        (atlas.placed, atlas.is_proven) = atlas.first_cover(run);
        Ok(atlas)
    }

    /// The shapes.
    pub fn placed(&self) -> &[Placed] {
        &self.placed
    }

    /// Whether they surely cover the figures. If not, it is for a checker to say: they miss only what
    /// no site reaches, and must not be improved if they miss anything.
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }

    fn first_cover(&self, run: &Run) -> (Vec<Placed>, bool) {
        let (ground, sites) = (&self.ground, self.sites.as_ref());
        let lattice = ground.lattice(ground.reach.size(), FIRST_STEPS as i64);
        let sweep = |demand: &Demand| Plane::new(demand, sites).placed().start(run);
        if let Some(demand) = &self.uncut {
            return (self.finished(demand, sweep(demand), Vec::new()), sites.is_none());
        }
        if let Some(sites) = sites {
            let all: Vec<_> = sites.iter().map(Placed::from).collect();
            let cuts = self.cuts(&lattice, &all);
            let is_proven = cuts.iter().all(|cut| cut.1);
            let Round { demand, pinned, .. } = self.round(cuts, all);
            return ([sweep(&demand), pinned].concat(), is_proven);
        }
        let pruned = |corners: Vec<Point>| {
            let placed: Vec<_> = corners.into_iter().map(Placed::free).collect();
            let Round { demand, free, pinned } = self.round(self.cuts(&lattice, &placed), placed);
            self.finished(&demand, free, pinned)
        };
        let mut covers = vec![pruned(start::strips(ground, &self.existing))];
        if ground.is_round() && ground.has_areas() {
            covers.push(pruned(start::honeycomb(ground)));
        }
        if !run.is_over() {
            let pieces = self.cuts(&lattice, &[]).into_iter().map(|cut| cut.0).collect();
            let demand = Demand::of_pieces(ground.reach, pieces);
            covers.push(self.finished(&demand, sweep(&demand), Vec::new()));
        }
        (covers.into_iter().min_by_key(Vec::len).unwrap_or_default(), true)
    }

    /// Makes the cover cheaper, or at least no dearer, until `effort` is spent.
    pub fn improve(&mut self, effort: &mut Effort) {
        while !effort.is_spent() && !self.placed.is_empty() {
            let Round { demand, mut free, pinned } = match self.uncut.take() {
                Some(demand) => {
                    let mut free = std::mem::take(&mut self.placed);
                    self.search.improve(
                        &Plane::new(&demand, self.sites.as_ref()).placed(),
                        &mut free,
                        effort,
                    );
                    self.placed = self.finished(&demand, free, Vec::new());
                    return self.uncut = Some(demand);
                }
                None => {
                    let lattice = self.next_lattice();
                    self.round(self.cuts(&lattice, &self.placed), self.placed.clone())
                }
            };
            let cutting = CUT_WORK * (demand.len() + self.ground.edge_count()) as u64 + 10_000;
            let mut searching = Effort::new(SEARCH_PER_CUT * cutting, effort.run());
            effort.spend((1 + SEARCH_PER_CUT) * cutting);
            let before = self.cost();
            let plane = Plane::new(&demand, self.sites.as_ref()).placed();
            self.search.improve(&plane, &mut free, &mut searching);
            self.placed = self.finished(&demand, free, pinned);
            self.learn(demand.len(), self.cost() < before);
        }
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

    fn learn(&mut self, pieces: usize, has_gained: bool) {
        let shapes = self.placed.len().max(1) as f64;
        let growth = if has_gained { GROWTH } else { STALLED_GROWTH };
        self.wanted_pieces = (self.wanted_pieces * growth).min(MOST_PIECES);
        let wanted = (self.wanted_pieces * shapes).min(PIECE_LIMIT);
        self.steps = (self.steps * (wanted / pieces.max(1) as f64).sqrt().clamp(0.5, 1.5))
            .clamp(FEWEST_STEPS, MOST_STEPS);
    }

    fn cuts(&self, lattice: &Lattice, shapes: &[Placed]) -> Vec<Cut> {
        let corners: Vec<_> = shapes.iter().map(|place| place.corner).collect();
        cut::pieces(&self.ground, lattice, &self.existing, &corners)
    }

    /// Rounding can leave a piece that several discs hold only together. Those stay where they are.
    fn round(&self, cuts: Vec<Cut>, shapes: Vec<Placed>) -> Round {
        let (reach, size) = (self.ground.reach, self.ground.reach.size());
        let index = PointIndex::numbered(size, shapes.iter().map(|place| place.corner));
        let mut is_pinned = vec![false; shapes.len()];
        for (piece, _) in cuts.iter().filter(|cut| !cut.1) {
            let near: Rect = grown(piece.bounds(), NEAR);
            let corners = corners_holding(near.low(), size).including(near.high());
            index.inside(corners).for_each(|(_, shape)| is_pinned[shape as usize] = true);
        }
        let (pinned, free): (Vec<_>, Vec<_>) =
            shapes.into_iter().zip(is_pinned).partition(|shape| shape.1);
        let [pinned, free] = [pinned, free]
            .map(|shapes| shapes.into_iter().map(|shape| shape.0).collect::<Vec<_>>());
        let fixed = PointIndex::numbered(size, pinned.iter().map(|place| place.corner));
        let is_open = |piece: &Piece| {
            !fixed.holding(piece.anchor()).any(|(at, _)| reach.holds_piece(at, piece))
        };
        let pieces = cuts.into_iter().filter(|(piece, is_held)| *is_held && is_open(piece));
        Round { demand: Demand::of_pieces(reach, pieces.map(|cut| cut.0).collect()), free, pinned }
    }

    fn finished(&self, demand: &Demand, free: Vec<Placed>, pinned: Vec<Placed>) -> Vec<Placed> {
        let mut free = Search::prune(&Plane::new(demand, self.sites.as_ref()).placed(), free);
        if self.sites.is_none() {
            centre(demand, &mut free, self.ground.grain);
        }
        [free, pinned].concat()
    }
}

impl std::fmt::Debug for Atlas {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Atlas").field("placed", &self.placed).finish_non_exhaustive()
    }
}
