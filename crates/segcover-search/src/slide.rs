//! The weighting search for shapes that are placed freely, or at equally dear sites. It needs no matrix.
//!
//! Whenever all is covered, the square of least loss is dropped. Each step then takes an uncovered
//! row and makes the best move that covers it: a *slide* of a near square by the least distance, or
//! a *jump* of the cheapest square to a place grown over the uncovered ends around it.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect};
use segcover_range::{Area, Demand, Fence, Row, Sites, Terrain, Visitor, survey, visit_where};
use segcover_table::raw::{Attempt, Coverage, Outcome, widely};

use crate::{snapped::Snapped, tuning::slide::*};

/// Finds corners that cover these rows of `demand`, and are no more than `corners`.
pub(crate) fn improve(
    demand: &Demand,
    sites: Option<&Sites>,
    rows: &[Row],
    corners: &[Point],
    attempt: Attempt<'_>,
) -> Outcome<Point> {
    if rows.is_empty() {
        return Outcome { chosen: Vec::new(), work: 0 };
    }
    survey(demand, rows, Start { demand, sites, rows, corners, attempt })
}

struct Start<'a, 'b> {
    demand: &'a Demand,
    sites: Option<&'a Sites>,
    rows: &'a [Row],
    corners: &'a [Point],
    attempt: Attempt<'b>,
}

impl Visitor for Start<'_, '_> {
    type Output = Outcome<Point>;

    fn visit(self, free: &impl Terrain) -> Outcome<Point> {
        let (demand, size) = (self.demand, self.demand.reach());
        let is_open = |fence: &Fence| {
            let ends = self.rows.iter().flat_map(|&row| demand.segment(row).ends());
            Rect::bounding(ends).is_none_or(|all| {
                fence.verdict(all.grown(size.width().max(size.height()))) == Some(true)
            })
        };
        let stations = demand.fence().filter(|fence| !is_open(fence)).map(Fence::stations);
        let Some(sites) = self.sites.or(stations) else { return self.search(free) };
        let snapped = Snapped { free, demand: self.demand, rows: self.rows, sites, work: 0.into() };
        let outcome = self.search(&snapped);
        Outcome { work: outcome.work + snapped.work.get(), ..outcome }
    }
}

impl Start<'_, '_> {
    fn search(self, terrain: &impl Terrain) -> Outcome<Point> {
        let places: Vec<_> = self.corners.iter().map(|&own| terrain.place_from(own)).collect();
        search(terrain, self.rows.len(), &places, self.attempt).map(|own| terrain.corner(own))
    }
}

/// Finds places that cover so many rows of `terrain`, and are no more than `places`.
pub(crate) fn search<T: Terrain>(
    terrain: &T,
    rows: usize,
    places: &[T::Area],
    mut attempt: Attempt<'_>,
) -> Outcome<T::Area> {
    let mut search = Slides {
        terrain,
        coverage: Coverage::weighting((0..rows).map(|_| 1), places.len()),
        squares: vec![Default::default(); places.len()],
        rests_until: vec![0; places.len()],
        slots: (0..places.len()).collect(),
        nearby: Vec::new(),
        near: Vec::with_capacity(places.len()),
        step: 0,
        work: 150 * rows as u64,
    };
    attempt.recall(&mut search.coverage);
    places.iter().enumerate().for_each(|(slot, &place)| search.relocate(slot, place));
    let mut best = search.squares.clone();
    loop {
        while search.coverage.short.is_empty() {
            search.record(&mut best, None);
            search.drop_cheapest();
        }
        if search.slots.is_empty() || attempt.is_over(search.step, search.work) {
            attempt.remember(&search.coverage);
            return Outcome { chosen: best, work: search.work };
        }
        search.take_step(&mut best, attempt.rng);
    }
}

struct Slides<'a, T: Terrain> {
    terrain: &'a T,
    coverage: Coverage,
    /// The square in each slot. A slot that is not in `slots` has an empty one.
    squares: Vec<T::Area>,
    rests_until: Vec<u64>,
    slots: Vec<usize>,
    /// The slots nearest to the end that is being served, each after how far it would slide.
    near: Vec<(u64, usize)>,
    /// The ends and the weight of each uncovered row near the end that is being served.
    nearby: Vec<([T::Spot; 2], i64)>,
    step: u64,
    work: u64,
}

#[derive(Clone, Copy)]
struct Move<A> {
    slot: usize,
    to: A,
    score: i64,
}

impl<T: Terrain> Slides<'_, T> {
    fn record(&self, best: &mut Vec<T::Area>, extra: Option<T::Area>) {
        best.clear();
        best.extend(self.slots.iter().map(|&slot| self.squares[slot]).chain(extra));
    }

    fn relocate(&mut self, slot: usize, to: T::Area) {
        let from = std::mem::replace(&mut self.squares[slot], to);
        let coverage = &mut self.coverage;
        self.work += 4 * self.terrain.for_rows_only_in(to, from, |row| {
            coverage.cover(row, slot);
            true
        });
        self.work += 4 * self.terrain.for_rows_only_in(from, to, |row| {
            coverage.uncover(row, slot);
            true
        });
    }

    /// Offers the jump to `to` of each square whose loss is low enough to compete.
    fn try_jumps(&self, to: T::Area, gain: i64, chosen: &mut Option<Move<T::Area>>) {
        let mut most_loss = chosen.map_or(i64::MAX, |chosen| gain - chosen.score);
        for (slot, &loss) in self.coverage.losses.iter().enumerate() {
            if loss <= most_loss && self.rests_until[slot] <= self.step {
                self.prefer(chosen, Move { slot, to, score: gain - loss });
                most_loss = loss;
            }
        }
    }

    fn drop_cheapest(&mut self) {
        let slot = self
            .slots
            .iter()
            .copied()
            .min_by_key(|&slot| self.coverage.losses[slot])
            .unwrap_or_default();
        self.relocate(slot, T::Area::default());
        self.slots.retain(|&other| other != slot);
        (self.rests_until[slot], self.coverage.losses[slot]) = (u64::MAX, i64::MAX);
    }

    fn take_step(&mut self, best: &mut Vec<T::Area>, rng: &mut Pcg64Mcg) {
        self.step += 1;
        self.work += 150 + 3 * self.slots.len() as u64;
        let [a, b] = self.terrain.ends(self.coverage.pick_short(rng));
        let (mut chosen, mut jump) = (None, (0, T::Area::default()));
        for end in [a, b].into_iter().take(if a == b { 1 } else { 2 }) {
            let around = self.terrain.around(end);
            self.gather_uncovered(around);
            let to = self.grow(end, rng);
            if self.nearby.len() == self.coverage.short.len()
                && self.nearby.iter().all(|&(ends, _)| to.covers(ends))
            {
                // One more square would make this a cover as good as the best. Keeping that lets later rounds drift.
                self.record(best, Some(to));
            }
            jump = std::cmp::max_by_key(jump, (self.gain(to), to), |jump| jump.0);
            self.gather_nearest(end, around);
            for at in 0..self.near.len() {
                let slot = self.near[at].1;
                if self.rests_until[slot] <= self.step {
                    self.try_slide(slot, end, &mut chosen);
                }
            }
        }
        self.try_jumps(jump.1, jump.0, &mut chosen);
        if let Some(Move { slot, to, score }) = chosen {
            // A jump does better than its score if it keeps some of its rows.
            let predicted = self.coverage.watch().map(|before| before - score);
            self.relocate(slot, to);
            debug_assert!(self.coverage.watch() <= predicted);
            self.rests_until[slot] = self.step + rng.random_range(REST_STEPS);
        }
        if chosen.is_none_or(|chosen| chosen.score <= 0) {
            self.coverage.raise_short();
        }
    }

    fn gather_nearest(&mut self, end: T::Spot, around: T::Area) {
        self.near.clear();
        let keep = |slot| {
            self.near.push((self.terrain.distance(self.squares[slot], end), slot));
            true
        };
        widely(
            #[inline(always)]
            || visit_where(&self.squares, |own| own.meets(around), keep),
        );
        // Short slides lose least, so the longer ones after them are soon given up.
        self.near.sort_unstable();
        self.near.truncate(SLIDES_TRIED);
    }

    fn gather_uncovered(&mut self, around: T::Area) {
        let rows = self.coverage.short.iter().map(|&row| {
            (self.terrain.ends(row), i64::from(self.coverage.rows[row as usize].weight))
        });
        self.nearby.clear();
        self.nearby.extend(rows.filter(|&(ends, _)| around.covers(ends)));
        self.work += 3 * self.coverage.short.len() as u64 + 15 * self.nearby.len() as u64;
    }

    fn gain(&self, square: T::Area) -> i64 {
        self.nearby.iter().map(|&(ends, weight)| if square.covers(ends) { weight } else { 0 }).sum()
    }

    fn grow(&self, end: T::Spot, rng: &mut Pcg64Mcg) -> T::Area {
        let (before, after) =
            self.nearby.split_at(rng.random_range(0..self.nearby.len() as u32) as usize);
        self.terrain.grow(end, after.iter().chain(before).map(|row| row.0), rng)
    }

    fn try_slide(&mut self, slot: usize, end: T::Spot, chosen: &mut Option<Move<T::Area>>) {
        let from = self.squares[slot];
        let mut next = Some(self.terrain.slide(from, end));
        for _ in 0..=PIVOTS {
            let Some(to) = next else { return };
            let to_beat = chosen.map_or(i64::MIN, |chosen| chosen.score);
            let (mut score, mut heaviest) = (self.gain(to), (0, 0));
            if score < to_beat {
                return;
            }
            let rows = &self.coverage.rows;
            self.work += 30
                + 3 * self.terrain.for_rows_only_in(from, to, |number| {
                    let row = rows[number as usize];
                    let loss = if row.surplus == 0 { row.weight } else { 0 };
                    heaviest = heaviest.max((loss, number));
                    score -= i64::from(loss);
                    score >= to_beat
                });
            self.prefer(chosen, Move { slot, to, score });
            let kept = Some(self.terrain.ends(heaviest.1)).filter(|_| heaviest.0 > 0);
            next = kept.and_then(|kept| self.terrain.pivot(from, end, kept));
        }
    }

    /// Ties go to the square that has rested longest.
    fn prefer(&self, chosen: &mut Option<Move<T::Area>>, candidate: Move<T::Area>) {
        let rank = |choice: Move<T::Area>| {
            (choice.score, std::cmp::Reverse(self.rests_until[choice.slot]))
        };
        if chosen.is_none_or(|chosen| rank(candidate) > rank(chosen)) {
            *chosen = Some(candidate);
        }
    }
}
