//! Annealing for partial covers by equally dear shapes. It needs no matrix.
//!
//! A step weighs some places near one shape at once, on the rows along its rim, and draws one by its
//! Boltzmann factor. Now and then the shape that does least jumps to where most is uncovered.

use rand::{RngExt, seq::IteratorRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect};
use segcover_range::{Demand, Fan, LANES, Placed, Row, Sites};
use segcover_table::raw::{Attempt, Outcome, boltzmann};

use crate::tuning::drift::*;

/// Finds a partial cover of `demand` with `more` shapes than `start`. As a whole it may be worse.
pub(crate) fn anneal(
    demand: &Demand,
    sites: Option<&Sites>,
    start: &[Placed],
    more: i32,
    mut attempt: Attempt<'_>,
) -> Outcome<Placed> {
    let mut state = State {
        demand,
        sites,
        counts: vec![0; demand.len()],
        placed: Vec::new(),
        rim: Vec::new(),
        work: 200 * demand.len() as u64,
    };
    start.iter().for_each(|&place| state.add(place));
    let Some((_, least)) = state.weakest() else { return Outcome { chosen: Vec::new(), work: 1 } };
    for _ in more..0 {
        state.weakest().into_iter().for_each(|(slot, _)| _ = state.remove(slot));
    }
    for _ in 0..more {
        state.best_opening(start[0].cost, attempt.rng).into_iter().for_each(|new| state.add(new.0));
    }

    let heat = (least as f32).max(1.0) * HEAT * attempt.rng.random_range(HEAT_SHARE);
    let sweeps = attempt.steps / start.len() as u64 + 2;
    for sweep in 0..sweeps {
        let left = 1.0 - (sweep + 2) as f32 / sweeps as f32;
        if sweep % JUMP_EVERY == 1 && 2 * sweep < sweeps {
            state.jump(attempt.rng);
        }
        for slot in 0..state.placed.len() {
            state.step(slot, (heat * left).max(1e-3), attempt.rng);
        }
        if attempt.is_over(0, state.work) {
            break;
        }
    }
    debug_assert!(state.is_consistent());
    Outcome { chosen: state.placed, work: state.work }
}

struct State<'a> {
    demand: &'a Demand,
    sites: Option<&'a Sites>,
    /// How many shapes cover each row.
    counts: Vec<u32>,
    placed: Vec<Placed>,
    /// The rows that the step at hand may win or lose, with whether its shape has them now.
    rim: Vec<(Row, bool)>,
    work: u64,
}

impl State<'_> {
    fn add(&mut self, place: Placed) {
        self.demand.covered_at(place.corner).for_each(|row| self.counts[row as usize] += 1);
        self.placed.push(place);
    }

    fn remove(&mut self, slot: usize) -> Placed {
        let place = self.placed.swap_remove(slot);
        self.demand.covered_at(place.corner).for_each(|row| self.counts[row as usize] -= 1);
        place
    }

    fn alone_at(&self, corner: Point) -> u64 {
        let rows = self.demand.covered_at(corner).filter(|&row| self.counts[row as usize] == 1);
        rows.map(|row| self.demand.weight(row)).sum()
    }

    fn is_consistent(&self) -> bool {
        let mut counts = vec![0; self.counts.len()];
        let rows = self.placed.iter().flat_map(|place| self.demand.covered_at(place.corner));
        rows.for_each(|row| counts[row as usize] += 1);
        counts == self.counts
    }

    /// The weight at `corner` of the rows that so many shapes cover.
    fn weight_at(&mut self, corner: Point, count: u32) -> u64 {
        let rows = self.demand.covered_at(corner).inspect(|_| self.work += 15);
        rows.filter(|&row| self.counts[row as usize] == count)
            .map(|row| self.demand.weight(row))
            .sum()
    }

    /// The slot of the shape that covers least alone, and that weight.
    fn weakest(&mut self) -> Option<(usize, u64)> {
        let count = self.placed.len();
        let loss = |slot: usize| (slot, self.weight_at(self.placed[slot].corner, 1));
        (0..count).map(loss).min_by_key(|entry| entry.1)
    }

    /// The best of some places around uncovered rows, with its gain.
    fn best_opening(&mut self, cost: u64, rng: &mut Pcg64Mcg) -> Option<(Placed, u64)> {
        let open: Vec<_> =
            self.demand.rows().filter(|&row| self.counts[row as usize] == 0).collect();
        self.work += self.counts.len() as u64;
        let (reach, tries) = (self.demand.reach(), self.placed.len() + 8);
        let tried = (0..if open.is_empty() { 0 } else { tries }).filter_map(|_| {
            let end =
                self.demand.segment(open[rng.random_range(0..open.len() as u32) as usize]).ends()
                    [0];
            let corner = end.offset(-reach.width() / 2, -reach.height() / 2);
            let corner = self.places_in(self.around(corner, 0.25), cost, rng).pop()?;
            Some((Placed { corner, cost }, self.weight_at(corner, 0)))
        });
        tried.max_by_key(|entry| entry.1)
    }

    fn jump(&mut self, rng: &mut Pcg64Mcg) {
        let Some((slot, loss)) = self.weakest() else { return };
        let opening = self.best_opening(self.placed[slot].cost, rng);

        if let Some((place, _)) = opening.filter(|&(_, gain)| gain as f64 > HOPE * loss as f64) {
            self.remove(slot);
            self.add(place);
        }
    }

    /// The corners within this share of a side of `corner`.
    fn around(&self, corner: Point, share: f64) -> Rect {
        let reach = self.demand.reach();
        let [dx, dy] = [reach.width(), reach.height()].map(|side| (side as f64 * share) as i64);
        Rect::spanning(corner.offset(-dx, -dy), corner.offset(dx, dy))
    }

    /// Some corners in `area`, fewer than `LANES`.
    fn places_in(&self, area: Rect, cost: u64, rng: &mut Pcg64Mcg) -> Vec<Point> {
        if let Some(sites) = self.sites {
            return sites
                .inside(area)
                .filter(|site| site.1 == cost)
                .map(|site| site.0)
                .sample(rng, LANES - 1);
        }
        let (low, high, middle) = (area.low(), area.high(), area.centre());
        // Most keep one coordinate, since a shape often lies edge to edge with another.
        let place = |lane: usize| {
            let (x, y) = (rng.random_range(low.x..=high.x), rng.random_range(low.y..=high.y));
            [Point::new(x, y), Point::new(x, middle.y), Point::new(middle.x, y)][lane % 3]
        };
        let mut corners: Vec<_> = (1..LANES).map(place).collect();
        if let Some(fence) = self.demand.fence().filter(|fence| fence.verdict(area) != Some(true)) {
            corners.retain(|&corner| fence.admits(corner));
            corners.extend(
                fence
                    .stations()
                    .inside(area)
                    .map(|own| own.0)
                    .sample(rng, LANES - 1 - corners.len()),
            );
        }
        corners
    }

    fn step(&mut self, slot: usize, temperature: f32, rng: &mut Pcg64Mcg) {
        let (demand, Placed { corner, cost }) = (self.demand, self.placed[slot]);
        let halvings = rng.random_range(0..if self.sites.is_some() { 2 } else { 4 });
        let area = self.around(corner, WIDEST / f64::from(1 << halvings));
        let mut corners = self.places_in(area, cost, rng);
        corners.push(corner);
        let fan = Fan::new(demand.shape(), corner, &corners);
        let mut gains = [0.0; LANES];
        self.rim.clear();
        let (inner, outer) = (fan.inner(), fan.outer());
        let mut seen = 0;
        for (end, row) in
            demand.ends_inside(outer).inspect(|_| seen += 1).filter(|&(end, _)| !inner(end))
        {
            let ends @ [a, b] = demand.segment(row).ends();
            if inner(a) || inner(b) || (end != a && outer.holds(a)) {
                continue;
            }
            let is_own = ends.iter().any(|&end| demand.shape().holds(corner, end));
            self.rim.push((row, is_own));
            if self.counts[row as usize] == u32::from(is_own) {
                fan.add(ends, demand.weight(row) as f32, &mut gains);
            }
        }
        self.work += 800 + 5 * seen + 35 * self.rim.len() as u64;

        let gains = &mut gains[..corners.len()];
        let (top, mut total) = (gains.iter().copied().fold(0.0, f32::max), 0.0);
        for gain in gains.iter_mut() {
            total += boltzmann((*gain - top) / temperature);
            *gain = total;
        }
        let drawn = total * rng.random::<f32>();
        let lane = gains.iter().position(|&sum| sum > drawn);
        let Some(to) = lane.map(|lane| corners[lane]).filter(|&to| to != corner) else { return };
        // The gains are rounded, so it is the rim that predicts the change exactly.
        let mut predicted = cfg!(debug_assertions).then(|| self.alone_at(corner));
        for &(row, was_own) in &self.rim {
            let is_own =
                demand.segment(row).ends().iter().any(|&end| demand.shape().holds(to, end));
            let count = &mut self.counts[row as usize];
            if let Some(alone) = predicted.as_mut().filter(|_| *count == u32::from(was_own)) {
                *alone = *alone + u64::from(is_own) * demand.weight(row)
                    - u64::from(was_own) * demand.weight(row);
            }
            *count = *count + u32::from(is_own) - u32::from(was_own);
        }
        debug_assert_eq!(predicted, Some(self.alone_at(to)));
        self.placed[slot].corner = to;
    }
}
