//! Another partial cover of one window, by whichever annealing suits it.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_core::Run;
use segcover_model::Quota;

use crate::{
    anneal,
    attempt::{Attempt, LONE_WINDOW_ATTEMPTS, Outcome},
    bath, exchange,
    space::Menu,
};

/// Proposing single moves takes this many of its cheap steps for each step of the other searches.
const PROPOSALS: u64 = 40;

/// By how many squares of one `price` a window's next cover should differ from one of this `cost`.
pub(crate) fn more_squares(quota: Option<Quota>, cost: u64, price: u64, rng: &mut Pcg64Mcg) -> i32 {
    match quota {
        Some(Quota::Budget(budget)) => i32::from(cost + price <= budget),
        Some(_) => rng.random_range(-1..=0),
        None => rng.random_range(-1..=1),
    }
}

/// A window that has all the squares knows the `quota`. It keeps the best parts of several covers.
pub(crate) fn vary<S: Sync>(
    menu: &Menu<S>,
    weights: &[u64],
    quota: Option<Quota>,
    steps: u64,
    rng: &mut Pcg64Mcg,
    run: &Run,
) -> Outcome<u32> {
    let (matrix, start) = (&menu.matrix, &menu.current);
    let attempt = |rng: &mut Pcg64Mcg| {
        if !bath::suits(matrix, start.len()) {
            return anneal::anneal(
                matrix,
                weights,
                start,
                Attempt::new(PROPOSALS * steps, rng, run),
            );
        }
        let more = more_squares(quota, matrix.cost_of(start), matrix.cost(0), rng);
        bath::anneal(matrix, weights, start, more as isize, Attempt::new(steps, rng, run))
    };
    let Some(quota) = quota else { return attempt(rng) };
    let seeds: Vec<u64> = (0..LONE_WINDOW_ATTEMPTS).map(|_| rng.random()).collect();
    let outcomes: Vec<_> =
        seeds.into_par_iter().map(|seed| attempt(&mut Pcg64Mcg::seed_from_u64(seed))).collect();
    let columns: Vec<_> = (0..matrix.column_count() as u32).collect();
    outcomes.into_iter().fold(Outcome { squares: start.clone(), work: 0 }, |best, other| {
        let changes = exchange::changes(matrix, weights, &columns, &best.squares, &other.squares);
        let squares = exchange::best_combination(
            changes.into_iter(),
            quota,
            matrix.tally(&best.squares, weights),
        );
        Outcome { squares, work: best.work + other.work }
    })
}
