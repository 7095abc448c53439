//! The same rounds, for free rectangles that may stand either way.

use rand::RngExt;
use segcover_core::{Point, Rect};
use segcover_model::Effort;
use segcover_range::{Demand, Placed, Reach};
use segcover_search::{Search, Turnable};

use super::Atlas;
use crate::{centring::centre, cut, ground::Stencil, lattice::Lattice};

#[doc(hidden)]
impl Atlas {
    /// Goes on from these pages, which must cover the figures. From now on pages may turn.
    pub fn turn_from(&mut self, pages: &[Rect]) {
        self.placed =
            pages.iter().map(|&own| Placed::free(self.footprint.reach_of(own).low())).collect();
        self.turned = Some(pages.iter().map(|&own| !self.footprint.fits(own)).collect());
    }

    /// The shapes, with their margins.
    pub fn pages(&self) -> Vec<Rect> {
        let ways = [self.footprint, self.footprint.turned()];
        self.corners()
            .map(|(corner, is_turned)| ways[usize::from(is_turned)].square_at(corner))
            .collect()
    }
}

impl Atlas {
    fn corners(&self) -> impl Iterator<Item = (Point, bool)> {
        let turned = self.turned.iter().flatten().copied().chain(std::iter::repeat(false));
        self.placed.iter().map(|own| own.corner).zip(turned)
    }

    pub(super) fn turning_round(&mut self, effort: &mut Effort) {
        let (lattice, window, before) = (self.next_lattice(), self.next_window(), self.cost());
        let (size, ways) =
            (lattice.period, [self.footprint, self.footprint.turned()].map(Reach::of));
        // Half of the lattices suit each way, and each cell fits both.
        let fewest = 2 * size.width().max(size.height()) / size.width().min(size.height());
        let period = if self.rng.random() { size } else { size.transposed() };
        let lattice = Lattice { period, steps: lattice.steps.max(fewest), ..lattice };
        let shape = |&(corner, is_turned): &(Point, bool)| (corner, ways[usize::from(is_turned)]);
        let (inside, mut kept): (Vec<_>, Vec<_>) = self.corners().partition(|own| {
            window.is_none_or(|window| {
                Rect::at(own.0, shape(own).1.size()).corners().iter().all(|&at| window.holds(at))
            })
        });

        let existing = [(&self.existing, false), (&self.existing_turned, true)]
            .map(|(all, is_turned)| all.iter().map(move |&own| (own, is_turned)));
        let fixed =
            existing.into_iter().flatten().chain(kept.iter().copied()).map(|own| (own, true));
        let stencil = |(own, is_fixed): ((Point, bool), bool)| Stencil {
            corner: own.0,
            reach: shape(&own).1,
            is_fixed,
        };
        let stencils: Vec<_> =
            fixed.chain(inside.iter().map(|&own| (own, false))).map(stencil).collect();
        let cuts =
            cut::pieces_by(&self.ground, &lattice, window.unwrap_or(self.ground.bounds), &stencils);
        let (pieces, is_pinned) = self.pin(cuts, &Vec::from_iter(inside.iter().map(shape)));
        let (count, mut searching, mut free) =
            (pieces.len(), self.allowance(pieces.len(), kept.len(), effort), Vec::new());
        inside
            .iter()
            .zip(is_pinned)
            .for_each(|(&own, is_pinned)| if is_pinned { kept.push(own) } else { free.push(own) });

        let space = Turnable::new(Demand::of_pieces(ways[0], pieces));
        self.search.improve(&space, &mut free, &mut searching);
        let (free, moved) = (Search::prune(&space, free), kept.len());
        let (mut placed, turned): (Vec<_>, Vec<_>) =
            kept.into_iter().chain(free).map(|own| (Placed::free(own.0), own.1)).unzip();
        centre(|at| space.demand(turned[moved + at]), &mut placed[moved..], self.ground.grain);
        (self.placed, self.turned) = (placed, Some(turned));
        self.learn(count, inside.len(), self.cost() < before);
    }
}
