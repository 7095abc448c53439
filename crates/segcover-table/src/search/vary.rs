//! Another partial cover of one window, by whichever annealing suits it.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_core::Run;

use super::{
    anneal,
    attempt::{Attempt, Outcome},
    exchange, relocate,
    space::Menu,
    tuning::{anneal::PROPOSALS, windows::LONE_WINDOW_ATTEMPTS},
};
use crate::Quota;

/// By how many choices of one `price` a window's next cover should differ from one of this `cost`.
pub(crate) fn more_choices(quota: Option<Quota>, cost: u64, price: u64, rng: &mut Pcg64Mcg) -> i32 {
    match quota {
        Some(Quota::Budget(budget)) => i32::from(cost + price <= budget),
        Some(Quota::Target(_)) => rng.random_range(-1..=0),
        None => rng.random_range(-1..=1),
    }
}

/// A window that has all of the cover knows the `quota`. It keeps the best parts of several covers.
pub(crate) fn vary<S: Sync>(
    menu: &Menu<S>,
    quota: Option<Quota>,
    steps: u64,
    rng: &mut Pcg64Mcg,
    run: &Run,
) -> Outcome<u32> {
    let (table, start) = (&menu.table, &menu.current);
    let attempt = |rng: &mut Pcg64Mcg| {
        if !relocate::suits(table, start.len()) {
            return anneal::anneal(table, start, Attempt::new(PROPOSALS * steps, rng, run));
        }
        let more = more_choices(quota, table.cost_of(start), table.cost(0), rng);
        relocate::anneal(table, start, more as isize, Attempt::new(steps, rng, run))
    };
    let Some(quota) = quota else { return attempt(rng) };
    let seeds: Vec<u64> = (0..LONE_WINDOW_ATTEMPTS).map(|_| rng.random()).collect();
    let outcomes: Vec<_> =
        seeds.into_par_iter().map(|seed| attempt(&mut Pcg64Mcg::seed_from_u64(seed))).collect();
    let columns: Vec<_> = (0..table.column_count() as u32).collect();
    outcomes.into_iter().fold(Outcome { chosen: start.clone(), work: 0 }, |best, other| {
        let changes = exchange::changes(table, &columns, &best.chosen, &other.chosen);
        let chosen = exchange::best_combination(
            changes.into_iter(),
            quota,
            table.tally(&best.chosen, table.weights()),
        );
        Outcome { chosen, work: best.work + other.work }
    })
}
