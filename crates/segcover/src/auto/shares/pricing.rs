//! Prices on cells, from the LP in which a shape holds parts of cells.
//!
//! With a price p from 0 to 1 on each unit of weight, a budget K covers at most Σ (1 − p) w, and K times the most that a
//! shape carries for its cost. That maximum is softened, and the sum is lowered by accelerated gradient steps. Soft
//! prices also suit the places between those that are tried.

use std::collections::BTreeMap;

use rayon::prelude::*;
use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Instance, Point, Rect, Size};
use segcover_model::Effort;
use segcover_range::{Fence, PointIndex, Reach};
use segcover_table::{Quota, raw::boltzmann};

use super::sample::Sampler;

/// The LP has about so many entries at most, and cells of so many steps to a side.
const MOST_ENTRIES: f64 = 4e6;
const STEPS: std::ops::RangeInclusive<i64> = 3..=24;
/// A cell is weighed at so many points to a side, and free shapes are tried at so many.
const POINTS: i64 = 4;
const PLACES: i64 = 2;
/// The softness of the maximum, as a share of it, in each stage; and the steps of a stage.
const SOFTNESS: [f32; 4] = [0.04, 0.015, 0.006, 0.0025];
const ITERATIONS: u64 = 100;
/// A column with less than this share of the fullest one's value is taken to have none.
const NEGLIGIBLE: f32 = 1e-5;
/// The highest price in a certificate.
const HIGHEST_PRICE: f32 = 1e4;

pub(super) struct Pricing {
    cells: Vec<Rect>,
    /// The weight that is still open in each cell, as a share of the total; and that times its needs.
    weights: Vec<f32>,
    wanted: Vec<f32>,
    /// For each place, the weight that it holds of some cells, for a unit of cost.
    columns: Vec<Vec<(u32, f32)>>,
    prices: Vec<f32>,
    /// The most that a column carries at a price of 1.
    fullest: f32,
    /// The weight of all figures.
    total: f64,
}

impl Pricing {
    /// `None` if the figures are too large for it. Then their area gives a close bound.
    pub(super) fn new(
        instance: &Instance,
        sampler: &Sampler<'_>,
        effort: &mut Effort,
    ) -> Option<Self> {
        let kinds = instance.type_numbers().len() as f64;
        let places = |steps| {
            instance.sites().map_or(sampler.cell_count(steps) * (PLACES * PLACES) as f64, |all| {
                all.len() as f64
            })
        };
        let is_small = |&steps: &i64| {
            kinds * places(steps) * ((steps + 1) * (steps + 1)) as f64 <= MOST_ENTRIES
                && sampler.affords(POINTS * steps)
        };
        let steps = STEPS.rev().find(is_small)?;
        let (points, fine) =
            (sampler.on_grid(POINTS * steps, None).points, sampler.cells(POINTS * steps));
        let total = points.total_weight().max(1) as f64;
        let open = Checker::new(&points).coverage(&Cover::default()).ok()?.uncovered().to_vec();
        let spot = |at: usize| points.segments()[open[at].index()].left();
        let (mut numbers, mut pricing) = (
            BTreeMap::new(),
            Self {
                cells: Vec::new(),
                weights: Vec::new(),
                wanted: Vec::new(),
                columns: Vec::new(),
                prices: Vec::new(),
                fullest: 0.0,
                total: instance.total_weight() as f64,
            },
        );
        let home = |at: usize| {
            let cell = fine.pixel_of(spot(at)).map(|own| own.div_euclid(POINTS));
            let number = *numbers.entry(cell).or_insert(pricing.cells.len());
            if number == pricing.cells.len() {
                let [low, high] =
                    [0, 1].map(|past| fine.area_of(cell.map(|own| (own + past) * POINTS)).low());
                pricing.cells.push(Rect::spanning(low, high));
                [&mut pricing.weights, &mut pricing.wanted]
                    .into_iter()
                    .for_each(|all| all.push(0.0));
            }
            let weight = (points.weight(open[at]) as f64 / total) as f32;
            pricing.weights[number] += weight;
            pricing.wanted[number] += weight * points.need(open[at]) as f32;
            (number as u32, weight)
        };
        let homes: Vec<_> = (0..open.len()).map(home).collect();

        pricing.prices = vec![0.5; pricing.cells.len()];

        let index = PointIndex::numbered(instance.footprint().reach(), (0..open.len()).map(spot));
        let column = |sums: &mut Vec<f32>, (corner, shape, cost): (Point, Reach, u64)| {
            let mut entries = Vec::new();
            for (_, at) in index
                .inside(Rect::at(corner, shape.size()))
                .filter(|own| shape.holds(corner, own.0))
            {
                let (cell, weight) = homes[at as usize];
                entries.extend((sums[cell as usize] == 0.0 && weight > 0.0).then_some((cell, 0.0)));
                sums[cell as usize] += weight;
            }
            entries.iter_mut().for_each(|own| {
                own.1 = std::mem::take(&mut sums[own.0 as usize]) / cost.max(1) as f32
            });
            entries
        };
        let columns = pricing
            .places(instance)
            .into_par_iter()
            .map_init(|| vec![0.0; pricing.cells.len()], column);
        pricing.columns = columns.filter(|own| !own.is_empty()).collect();
        pricing.fullest =
            pricing.columns.iter().map(|own| own.iter().map(|own| own.1).sum()).fold(0.0, f32::max);
        effort.spend(100 * pricing.entries());
        Some(pricing).filter(|own| !own.columns.is_empty())
    }

    fn entries(&self) -> u64 {
        self.columns.iter().map(|own| own.len() as u64).sum()
    }

    /// The corner, the shape and the cost of each device that is tried.
    fn places(&self, instance: &Instance) -> Vec<(Point, Reach, u64)> {
        let placed = |site, kind, centre| {
            let footprint = instance.footprint_of(site, kind);
            (
                footprint.reach_of(footprint.square_around(centre)).low(),
                Reach::of(footprint),
                instance.device_cost(site, kind),
            )
        };
        if let Some(sites) = instance.sites() {
            let each_type = |site: segcover_core::SiteId| {
                instance
                    .type_numbers()
                    .map(move |kind| placed(Some(site), kind, sites[site.index()]))
            };
            return instance.free_sites().into_iter().flat_map(each_type).collect();
        }
        let mut places = Vec::new();
        for kind in instance.type_numbers().filter(|_| !self.cells.is_empty()) {
            let footprint = instance.footprint_of(None, kind);
            let (shape, cost, first) =
                (Reach::of(footprint), instance.device_cost(None, kind), self.cells[0]);
            let step =
                Size::new(first.width() / PLACES, first.height() / PLACES).unwrap_or(shape.size());
            let (across, up) = (
                shape.size().width() / step.width() + 1,
                shape.size().height() / step.height() + 1,
            );
            // The corners from which a shape meets a cell, first line by line and then along each line.
            let mut starts: Vec<_> = self
                .cells
                .iter()
                .flat_map(|cell| {
                    (-up..PLACES).map(|line| (cell.low().y + line * step.height(), cell.low().x))
                })
                .collect();
            starts.par_sort_unstable();
            let (mut corners, fence) = (Vec::<Point>::new(), Fence::new(instance, footprint));
            for (y, x) in starts {
                let passed =
                    corners.last().filter(|last| last.y == y).map_or(i64::MIN, |last| last.x);
                corners.extend(
                    (-across..PLACES)
                        .map(|at| Point::new(x + at * step.width(), y))
                        .filter(|own| own.x > passed),
                );
            }
            if let Some(fence) = fence {
                corners = corners.into_par_iter().filter(|&own| fence.allows(own)).collect();
                corners.extend(fence.stations().iter().map(|own| own.0));
            }
            places.extend(corners.into_iter().map(|corner| (corner, shape, cost)));
        }
        places
    }

    /// The best prices that `effort` finds for `quota`. They start from the last ones.
    pub(super) fn certificate(&mut self, quota: Quota, effort: &mut Effort) -> Certificate {
        let (mut best, work) = ((f32::MIN, self.prices.clone()), 3 * self.entries());
        let stage = (effort
            .left()
            .min(effort.run().time_left().map_or(u64::MAX, |left| 2 * left.as_nanos() as u64))
            / work
            / SOFTNESS.len() as u64)
            .clamp(1, ITERATIONS);
        let run = effort.run().clone();
        for softness in SOFTNESS {
            let mut ahead = self.prices.clone();
            for iteration in (0..stage).take_while(|_| !run.is_over()) {
                let loads: Vec<_> = self
                    .columns
                    .par_iter()
                    .map(|own| {
                        own.iter().map(|&(cell, weight)| weight * ahead[cell as usize]).sum::<f32>()
                    })
                    .collect();
                let most = loads.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
                let lost = |((price, weight), wanted): ((&f32, &f32), &f32)| {
                    f64::from((price * wanted).min(*weight))
                };
                let free = 1.0
                    - ahead.iter().zip(&self.weights).zip(&self.wanted).map(lost).sum::<f64>()
                        as f32;
                let (budget, merit) = match quota {
                    Quota::Budget(budget) => (budget as f32, -free - budget as f32 * most),
                    Quota::Target(target) => {
                        let least = ((target as f64 / self.total) as f32 - free) / most;
                        (
                            best.0
                                .max(least)
                                .max(0.9 * (target as f64 / self.total) as f32 / self.fullest),
                            least,
                        )
                    }
                };
                if merit > best.0 {
                    best = (merit, ahead.clone());
                }
                let covered = self.covered(&loads, most, softness, budget);
                let (momentum, level) =
                    (iteration as f32 / (iteration as f32 + 3.0), most / self.fullest);
                for (cell, ahead) in ahead.iter_mut().enumerate() {
                    let (wanted, before) =
                        (self.wanted[cell].max(f32::MIN_POSITIVE), self.prices[cell]);
                    let highest = self.weights[cell] / wanted;
                    let step = softness * level * (1.0 - covered[cell] / wanted).max(-2.0);
                    self.prices[cell] = (*ahead + step).clamp(0.0, highest);
                    *ahead = (self.prices[cell] + momentum * (self.prices[cell] - before))
                        .clamp(0.0, highest);
                }
                effort.spend(work);
            }
        }

        Certificate::default().with_cells(
            self.cells
                .iter()
                .zip(best.1)
                .map(|(&cell, price)| (cell, (price * HIGHEST_PRICE).round() as u64)),
        )
    }

    /// How much weight of each cell a fractional cover holds, which spends the budget on the fullest columns.
    fn covered(&self, loads: &[f32], most: f32, softness: f32, budget: f32) -> Vec<f32> {
        let values: Vec<_> =
            loads.iter().map(|load| boltzmann((load / most - 1.0) / softness)).collect();
        let scale = budget / values.iter().map(|&own| f64::from(own)).sum::<f64>() as f32;
        // Two fixed halves, so that the sums do not depend on the threads.
        let sum = |range: std::ops::Range<usize>| {
            let mut covered = vec![0.0; self.cells.len()];
            for at in range.filter(|&at| values[at] > NEGLIGIBLE) {
                self.columns[at].iter().for_each(|&(cell, weight)| {
                    covered[cell as usize] += scale * values[at] * weight
                });
            }
            covered
        };
        let (first, second) =
            rayon::join(|| sum(0..loads.len() / 2), || sum(loads.len() / 2..loads.len()));
        first.into_iter().zip(second).map(|own| own.0 + own.1).collect()
    }
}
