//! The Lagrangian bound. With a price on each row, a column is worth the dearest rows that fit into it.
//! No plan costs less than the prices of the rows that it serves, less what columns are worth beyond their cost.
//!
//! The prices come from a primal-dual iteration: a site opens a little more while it is worth more than it costs, and
//! a row gets dearer while it is served less than once. The bound is taken at their running mean.

use std::ops::Range;

use crate::{
    knapsack::{Item, ceiling, exact, split},
    problem::Problem,
    tuning::{
        AVERAGED_PARTS, AVERAGED_STEPS, CHECK_STEPS, DECAY, LEAST_STRIDE, MEMORY, PRICE_FLOOR,
        STRIDE,
    },
};

/// The dearest column costs about so much on the scale of the prices, and they add up to so much at most.
const DEAREST: u64 = 1 << 30;
const TOTAL: u64 = 1 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Free,
    Open,
    Closed,
}

#[derive(Clone)]
pub(crate) struct Dual<'a> {
    problem: &'a Problem,
    /// Units of price in one of cost.
    scale: u64,
    pub(crate) statuses: Vec<Status>,
    weight: Option<u64>,
    /// The best prices, the bound that they give on their scale, and the part of it that columns take off.
    pub(crate) prices: Vec<u64>,
    value: i128,
    surplus: i128,
    /// The latest prices, and their running mean.
    latest: Vec<f64>,
    mean: Vec<f64>,
    /// How much each row has lately lacked of being served once.
    lacks: Vec<f32>,
    /// How open each site is, by its first column.
    shares: Vec<f32>,
    steps: u32,
    stride: f64,

    /// The last row that did not fit into each column, which bounds its worth in one pass.
    margins: Vec<Item>,
    pub(crate) work: u64,
}

/// The type that is worth most at a site beyond its cost, and the rows that it takes, with their shares.
#[derive(Default)]
struct Pick {
    surplus: i128,
    taken: Vec<(u32, f32)>,
    trial: Vec<(u32, f32)>,
    items: Vec<Item>,
}

impl<'a> Dual<'a> {
    /// For plans that serve so much `weight`, or every row. Unless prices are `known`, each row starts at its share of its cheapest column.
    pub(crate) fn new(problem: &'a Problem, weight: Option<u64>, known: Vec<u64>) -> Self {
        let table = &problem.table;
        let scale = (DEAREST / table.costs().iter().copied().max().unwrap_or(0).max(1)).max(1);
        let rate = |&column: &u32| {
            (table.cost(column) * scale) as f64 / problem.capacity(column).max(1) as f64
        };
        let most = (TOTAL / problem.rows().len().max(1) as u64) as f64;
        let price = |row| {
            let least = table
                .row(row)
                .iter()
                .filter(|&&own| own >= problem.existing)
                .map(rate)
                .reduce(f64::min);
            (least.unwrap_or(0.0) * problem.load(row) as f64).min(most) as u64
        };
        let status = |column| if column < problem.existing { Status::Open } else { Status::Free };
        let mut dual = Self {
            problem,
            scale,
            statuses: problem.columns().map(status).collect(),
            weight,
            prices: if known.is_empty() { problem.rows().map(price).collect() } else { known },
            value: 0,
            surplus: 0,
            latest: Vec::new(),
            mean: Vec::new(),
            lacks: vec![0.0; table.row_count()],
            steps: 0,
            shares: vec![0.0; table.column_count()],
            stride: STRIDE,

            margins: vec![Item::NOTHING; table.column_count()],
            work: 3 * table.entries() as u64,
        };
        dual.latest = dual.prices.iter().map(|&own| own as f64).collect();
        dual.mean = dual.latest.clone();
        dual.restart(weight);
        dual
    }

    /// Goes on from the same prices, after the statuses or the weight have changed.
    pub(crate) fn restart(&mut self, weight: Option<u64>) {
        self.weight = weight;
        self.value = i128::MIN;
        self.take(self.prices.clone());
        (self.stride, self.steps) = (STRIDE, 0);
    }

    pub(crate) fn weight(&self) -> Option<u64> {
        self.weight
    }

    /// Whether the prices are good enough to guide a search.
    pub(crate) fn is_fair(&self) -> bool {
        self.stride < STRIDE / 2.0
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.stride < LEAST_STRIDE
    }

    /// No plan with these statuses that serves the weight costs less.
    pub(crate) fn least_cost(&self, step: u64) -> u64 {
        let steps = (self.value.max(0) as u128).div_ceil(u128::from(self.scale) * u128::from(step));
        (steps * u128::from(step)).try_into().unwrap_or(u64::MAX)
    }

    /// No plan of at most this cost serves more weight.
    pub(crate) fn most_weight(&self, cost: u64) -> u64 {
        let room = (i128::from(cost) * i128::from(self.scale) + self.surplus).clamp(0, TOTAL.into())
            as u64;
        let pairs =
            || self.problem.rows().map(|row| (self.problem.load(row), self.prices[row as usize]));
        let mut items: Vec<_> = pairs()
            .zip(0..)
            .filter(|own| own.0.1 > 0)
            .map(|(own, row)| Item::new(row, own.0, own.1))
            .collect();
        ceiling(pairs(), room, split(&mut items, room).1)
    }

    /// For each column, how much more it costs than it is worth.
    pub(crate) fn reduced_costs(&mut self) -> Vec<f32> {
        let (problem, prices, mut pick) = (self.problem, self.prices.clone(), Pick::default());
        let reduced = |column| {
            problem.table.cost(column) as f32
                - self.worth(column, &prices, 0, &mut pick.items, &mut pick.trial) as f32
                    / self.scale as f32
        };
        problem.columns().map(reduced).collect()
    }

    /// How open the site of a column is.
    pub(crate) fn share(&self, column: u32) -> f32 {
        self.shares[self.problem.site(column)]
    }

    pub(crate) fn step(&mut self) {
        let (problem, prices) = (self.problem, whole(&self.latest));
        let (mut lacks, mut pick) = (self.demand(&prices).1, Pick::default());
        let unit = (problem.table.mean_cost() * self.scale as f64) as f32;
        for columns in problem.sites() {
            let (site, is_open) = (
                columns.start as usize,
                columns.clone().any(|own| self.statuses[own as usize] == Status::Open),
            );
            // A site that is worth less than this closes altogether.
            let (before, least) = (self.shares[site], -(self.shares[site] * unit) as i128);
            self.pick(columns, &prices, least, &mut pick);
            let now = if is_open {
                1.0
            } else if pick.surplus <= least {
                0.0
            } else {
                (before + pick.surplus as f32 / unit).clamp(0.0, 1.0)
            };
            self.shares[site] = now;
            // Looking a step ahead keeps the two sides from circling.
            let ahead = 2.0 * now - before;
            pick.taken.iter().for_each(|&(row, share)| lacks[row as usize] -= ahead * share);
        }
        let rows = prices.len().max(1);
        let (floor, most) = (
            PRICE_FLOOR * self.latest.iter().sum::<f64>().max(unit.into()) / rows as f64,
            (TOTAL / rows as u64) as f64,
        );
        self.steps += 1;
        let weight = (AVERAGED_PARTS / f64::from(self.steps)).clamp(1.0 / AVERAGED_STEPS, 1.0);
        for (row, lack) in lacks.into_iter().enumerate() {
            let (price, own) = (&mut self.latest[row], &mut self.lacks[row]);
            *own += MEMORY * (lack.max(-4.0) - *own);
            *price = (*price + self.stride * (*price + floor) * f64::from(*own)).clamp(0.0, most);
            self.mean[row] += weight * (*price - self.mean[row]);
        }
        self.work += 15 * rows as u64 + 500;
        self.stride *= DECAY;
        if self.steps.is_multiple_of(CHECK_STEPS) {
            self.take(whole(&self.mean));
        }
    }

    /// Keeps these prices if they give a better bound.
    fn take(&mut self, prices: Vec<u64>) {
        let (mut surplus, mut pick) = (0, Pick::default());
        for columns in self.problem.sites() {
            self.pick(columns, &prices, 0, &mut pick);
            surplus += pick.surplus;
        }
        let value = i128::from(self.demand(&prices).0) - surplus;
        if value > self.value {
            (self.prices, self.value, self.surplus) = (prices, value, surplus);
        }
    }

    /// The least price of the rows that a plan serves, and the share that each has in it.
    fn demand(&mut self, prices: &[u64]) -> (u64, Vec<f32>) {
        let (problem, all, mut shares) =
            (self.problem, prices.iter().sum::<u64>(), vec![1.0; prices.len()]);
        let Some(weight) = self.weight else { return (all, shares) };
        let room = problem.total_load().saturating_sub(weight);
        let pairs = || problem.rows().map(|row| (prices[row as usize], problem.load(row)));
        let item = |((price, load), row): ((u64, u64), u32)| {
            Item::new(row, price.max(u64::from(load == 0)), load)
        };
        let mut items: Vec<_> = pairs().zip(0..).map(item).collect();
        let (count, margin, share) = split(&mut items, room);
        items[..count].iter().for_each(|own| shares[own.row as usize] = 0.0);
        items.get(count).into_iter().for_each(|own| shares[own.row as usize] -= share);
        self.work += 30 * items.len() as u64;
        (all.saturating_sub(ceiling(pairs(), room, margin)), shares)
    }

    /// Unless a column has to be open, a surplus of no more than `least` counts as that, and takes no row.
    fn pick(&mut self, columns: Range<u32>, prices: &[u64], least: i128, pick: &mut Pick) {
        pick.surplus = least;
        pick.taken.clear();
        for column in columns {
            let (cost, status) = (
                i128::from(self.problem.table.cost(column) * self.scale),
                self.statuses[column as usize],
            );
            let floor =
                if status == Status::Open { 0 } else { (cost + pick.surplus).max(0) as u64 };
            if status != Status::Closed {
                let surplus =
                    i128::from(self.worth(column, prices, floor, &mut pick.items, &mut pick.trial))
                        - cost;
                if status == Status::Open || surplus > pick.surplus {
                    pick.surplus = surplus;
                    std::mem::swap(&mut pick.taken, &mut pick.trial);
                }
            }
        }
    }

    /// What a column is worth at most. If that is above `floor`, `taken` has its rows with their shares.
    fn worth(
        &mut self,
        column: u32,
        prices: &[u64],
        floor: u64,
        items: &mut Vec<Item>,
        taken: &mut Vec<(u32, f32)>,
    ) -> u64 {
        let (problem, room) = (self.problem, self.problem.capacity(column));
        let rows = problem.table.column(column);
        let pairs = || rows.iter().map(|&row| (prices[row as usize], problem.load(row)));
        taken.clear();
        self.work += 20 + 2 * rows.len() as u64;
        if ceiling(pairs(), room, self.margins[column as usize]) <= floor {
            return floor;
        }
        items.clear();
        items.extend(
            pairs()
                .zip(rows)
                .filter(|own| own.0.0 > 0)
                .map(|(own, &row)| Item::new(row, own.0, own.1)),
        );
        let (count, margin, share) = split(items, room);
        self.margins[column as usize] = margin;
        self.work += 20 * rows.len() as u64;
        let most = ceiling(pairs(), room, margin);
        taken.extend(items[..count].iter().map(|own| (own.row, 1.0)).chain([(margin.row, share)]));
        if most > floor
            && share > 0.0
            && let Some((worth, rows)) = exact(items, count, room, floor, &mut self.work)
        {
            taken.clear();
            taken.extend(rows.into_iter().map(|row| (row, 1.0)));
            return worth;
        }
        most
    }
}

fn whole(prices: &[f64]) -> Vec<u64> {
    prices.iter().map(|&own| own as u64).collect()
}
