//! The first cover: the best of some patterns, a sweep and a walk, or for a large area one pattern as it is.

use segcover_check::Checker;
use segcover_core::{Figures, Instance, Point, Rect, Region, Run};
use segcover_model::Quota;
use segcover_range::{Demand, Placed, PointIndex};
use segcover_search::Plane;

use super::{Atlas, Round};
use crate::{Error, ground::Ground, start, tuning::*, walk};

/// The corners of the honeycomb or the strips that cover the figures, if zones and sites are set aside.
///
/// # Errors
/// If there are no figures, or they need too many pages.
#[doc(hidden)]
pub fn pattern_of(instance: &Instance) -> Result<Vec<Point>, Error> {
    let figures = instance.figures().ok_or(Error::NoFigures)?;
    let ground = Ground::new(instance, figures);
    Ok(pattern(&ground, figures, &[], steps_for(&ground)?))
}

/// Refuses figures that need too many pages.
///
/// # Errors
/// If they do.
#[doc(hidden)]
pub fn require_few_pages(instance: &Instance) -> Result<(), Error> {
    instance.figures().map_or(Ok(()), |figures| Ground::new(instance, figures).pages().map(drop))
}

/// The steps of the first lattice to a side. They are fewer for a large area.
pub(super) fn steps_for(ground: &Ground) -> Result<i64, Error> {
    let (pages, fine) = (ground.pages()?, ground.lattice(ground.reach.size(), FIRST_STEPS as i64));
    let is_large = ground.has_areas() && ground.count(&fine, CAREFUL_CELLS) > CAREFUL_CELLS;
    Ok(if is_large {
        ((CAREFUL_CELLS / pages).isqrt() as i64).clamp(1, FIRST_STEPS as i64 - 1)
    } else {
        FIRST_STEPS as i64
    })
}

fn pattern(ground: &Ground, figures: &Figures, existing: &[Point], steps: i64) -> Vec<Point> {
    match ground.is_round() && ground.has_areas() {
        true => start::honeycomb(ground, &Region::new(figures.clone())),
        false => start::strips(ground, existing, steps),
    }
}

impl Atlas {
    /// Also says whether it surely covers the figures.
    pub(super) fn first_cover(
        &self,
        instance: &Instance,
        figures: &Figures,
        steps: i64,
        run: &Run,
    ) -> (Vec<Placed>, bool) {
        let (ground, sites, is_free) =
            (&self.ground, self.sites.as_ref(), self.sites.is_none() && self.fence.is_none());
        let lattice = ground.lattice(ground.reach.size(), steps.max(FEWEST_STEPS as i64));
        let sweep = |demand: &Demand| Plane::new(demand, sites).placed().start(run);
        let round = |shapes: Vec<Placed>| {
            self.round(self.cuts(&lattice, ground.bounds, &self.existing, &shapes), shapes)
        };
        if let Some(demand) = &self.uncut {
            return (self.finished(demand, sweep(demand), Vec::new()), is_free);
        }
        if let Some(sites) = sites {
            let all: Vec<_> = sites.iter().map(Placed::from).collect();
            let cuts = self.cuts(&lattice, ground.bounds, &self.existing, &all);
            let is_proven = cuts.iter().all(|cut| cut.1);
            let Round { demand, pinned, .. } = self.round(cuts, all);
            return ([sweep(&demand), pinned].concat(), is_proven);
        }
        let first = pattern(ground, figures, &self.existing, steps);
        let (first, patches) = self.fenced(instance, first);
        if steps < FIRST_STEPS as i64 {
            return ([first, patches].concat(), is_free);
        } else if !is_free {
            let Round { demand, pinned, .. } = round([&first[..], &patches].concat());
            let (plane, all) =
                (Plane::new(&demand, None).placed(), Quota::Target(demand.len() as u64));
            let completed = |kept| {
                let free = plane.extended(
                    plane.complete(kept, run),
                    &[&first[..], &patches].concat(),
                    all,
                    &Run::new(),
                );
                self.finished(&demand, free, pinned.clone())
            };
            return (
                std::cmp::min_by_key(completed(first.clone()), completed(Vec::new()), Vec::len),
                false,
            );
        }
        let pruned = |placed: Vec<Placed>| {
            let Round { demand, free, pinned } = round(placed);
            self.finished(&demand, free, pinned)
        };
        let mut covers = vec![pruned(first)];
        if ground.is_round() && ground.has_areas() && !run.is_over() {
            covers.push(pruned(
                start::strips(ground, &self.existing, steps)
                    .into_iter()
                    .map(Placed::free)
                    .collect(),
            ));
        }
        if !run.is_over() {
            let pieces = self
                .cuts(&lattice, ground.bounds, &self.existing, &[])
                .into_iter()
                .map(|cut| cut.0)
                .collect();
            let demand = Demand::of_pieces(ground.reach, pieces);
            covers.push(self.finished(&demand, sweep(&demand), Vec::new()));
        }
        let fewest = covers.iter().map(Vec::len).min().unwrap_or(0);
        covers.extend(
            walk::both_ways(ground, figures, fewest)
                .into_iter()
                .map(|own| pruned(own.into_iter().map(Placed::free).collect())),
        );
        (covers.into_iter().min_by_key(Vec::len).unwrap_or_default(), true)
    }

    /// The shapes of a pattern that the zones admit, and allowed ones that hold what the others did, if any can.
    fn fenced(&self, instance: &Instance, pattern: Vec<Point>) -> (Vec<Placed>, Vec<Placed>) {
        let (kept, lost): (Vec<_>, Vec<_>) =
            pattern.into_iter().partition(|&own| self.fence.iter().all(|fence| fence.admits(own)));
        let (footprint, size) = (instance.footprint(), self.ground.reach.size());
        let everywhere = (!lost.is_empty()).then(|| Checker::new(instance).everywhere()).flatten();
        let lost = PointIndex::numbered(size, lost);
        let corners = everywhere
            .iter()
            .flatten()
            .map(|own| footprint.reach_of(footprint.square_around(own.centre)).low());
        let is_needed = |&corner: &Point| {
            lost.inside(
                Rect::at(corner, size).including(corner.offset(-size.width(), -size.height())),
            )
            .next()
            .is_some()
        };
        (
            kept.into_iter().map(Placed::free).collect(),
            corners.filter(is_needed).map(Placed::free).collect(),
        )
    }
}
