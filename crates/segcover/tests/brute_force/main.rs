//! `auto` and `exact` against brute force, on small inputs full of ties, with every mix of options.

mod cases;
mod trades;

use cases::{instance, outcomes};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{Algorithm, Decimal, Error, Instance, Options, Rect, solve, verify};

fn optimum(instance: &Instance) -> Option<Decimal> {
    let outcomes = outcomes(instance, instance.footprint().nominal_size().to_f64()).into_iter();
    match (instance.budget(), instance.target()) {
        (Some(budget), _) => outcomes
            .filter(|outcome| outcome.0 <= budget)
            .map(|outcome| instance.weight_value(outcome.1))
            .max(),
        (_, Some(target)) => outcomes
            .filter(|outcome| outcome.1 >= target)
            .map(|outcome| instance.cost_value(outcome.0))
            .min(),
        _ => {
            outcomes.filter(|outcome| outcome.2).map(|outcome| instance.cost_value(outcome.0)).min()
        }
    }
}

#[test]
fn exact_equals_brute_force_and_the_bounds_of_auto_hold() {
    for seed in 0..128 * 3 * 6 {
        let instance = instance(seed);
        let Some(optimum) = optimum(&instance) else {
            assert!(
                matches!(solve(&instance, &Options::new()), Err(Error::Unreachable(_))),
                "seed {seed}"
            );
            continue;
        };
        for algorithm in [Algorithm::Auto, Algorithm::Exact] {
            let answer = solve(&instance, &Options::new().with_algorithm(algorithm))
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            let summary = answer.summary();
            let cost = summary.cost.unwrap_or((summary.squares as i64).into());
            let (low, high) = summary
                .covered_weight
                .zip(summary.upper_bound)
                .unwrap_or((summary.lower_bound, cost));
            assert!(
                low <= optimum && optimum <= high && summary.certified_bound <= summary.lower_bound,
                "seed {seed}: {optimum} {summary:?}"
            );
            assert_eq!(summary.optimal, low == high, "seed {seed}");
            assert!(summary.optimal || algorithm == Algorithm::Auto, "seed {seed}");
        }
    }
}

#[test]
fn no_weights_make_a_partial_bound_untrue() {
    for seed in (0..128 * 3 * 4).filter(|seed| (seed >> 7) % 3 != 0) {
        let (instance, mut rng) = (instance(seed), Pcg64Mcg::seed_from_u64(!seed));
        let Some(optimum) = optimum(&instance) else { continue };
        let certificate = instance.iter().map(|(id, _)| (id, rng.random_range(0..4))).collect();
        let summary =
            verify(&instance, &Default::default(), &certificate).unwrap().summary(&instance);
        assert!(
            summary.upper_bound.map_or(summary.lower_bound <= optimum, |most| most >= optimum),
            "seed {seed}"
        );
    }
}

#[test]
fn no_square_of_a_plan_is_needless() {
    for seed in 0..128 * 3 {
        let instance = instance(seed);
        let Ok(answer) = solve(&instance, &Options::new()) else { continue };
        let missed = |squares: Vec<Rect>| {
            verify(&instance, &squares.into_iter().collect(), &Default::default())
                .unwrap()
                .coverage()
                .uncovered()
                .len()
        };
        let squares = answer.cover().squares();
        for index in 0..squares.len() {
            assert!(
                missed([&squares[..index], &squares[index + 1..]].concat())
                    > missed(squares.to_vec()),
                "seed {seed}"
            );
        }
    }
}
