//! `auto` and `exact` against brute force, on small inputs full of ties, with every mix of options.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Algorithm, Decimal, Error, Footprint, Goal, Instance, Options, Point, Rect, Segment, SiteId,
    solve, verify,
};

/// Coordinates are whole numbers up to this, and sides are 4 or 6.
const EXTENT: i64 = 14;
const TICKS: i64 = 1_000_000_000;

/// Each bit of `seed` turns on one option.
fn instance(seed: u64) -> Instance {
    let [sites, costs, conflict_free, existing, weights, oblong, margin] =
        std::array::from_fn(|bit| seed >> bit & 1 == 1);
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let point = |rng: &mut Pcg64Mcg| {
        Point::new(rng.random_range(0..=EXTENT) * TICKS, rng.random_range(0..=EXTENT) * TICKS)
    };
    let amounts = |rng: &mut Pcg64Mcg, count| -> Vec<_> {
        (0..count).map(|_| Decimal::new(rng.random_range(0..12) * 5, -1)).collect()
    };
    let footprint = Footprint::rectangle(4.into(), if oblong { 6 } else { 4 }.into())
        .unwrap()
        .with_margin(i64::from(margin).into())
        .unwrap();

    let count = rng.random_range(0..=11);
    let ends: Vec<_> = (0..12).map(|_| point(rng)).collect();
    let segments = (0..count)
        .map(|_| Segment::new(ends[rng.random_range(0..12)], ends[rng.random_range(0..12)]))
        .collect();
    let mut instance = Instance::new(footprint, segments).unwrap();
    if sites || costs || conflict_free {
        let others = [point(rng), point(rng), ends[1]];
        let centres = ends
            .iter()
            .skip(1)
            .map(|end| end.offset(rng.random_range(-1..=1) * TICKS, 0))
            .chain(others)
            .collect();
        instance = instance.with_sites(centres).unwrap();
    }
    if costs {
        instance = instance.with_costs(&amounts(rng, 14)).unwrap();
    }
    if conflict_free {
        instance = instance.with_conflicts_forbidden().unwrap();
    }
    if existing {
        instance = instance
            .with_existing(vec![
                footprint.square_around(point(rng)),
                footprint.square_around(point(rng)),
            ])
            .unwrap();
    }
    if weights {
        instance = instance.with_weights(&amounts(rng, count)).unwrap();
    }
    let goal = match (seed >> 7) % 3 {
        0 => Goal::All,
        1 => Goal::Budget(Decimal::new(rng.random_range(0..if costs { 80 } else { 45 }), -1)),
        _ => Goal::Target(rng.random_range(0..100).into()),
    };
    instance.with_goal(goal).unwrap()
}

/// The cost and the weight of every set of segments that some choice of squares covers.
fn outcomes(instance: &Instance) -> Vec<(u64, u64, bool)> {
    let footprint = instance.footprint();
    let set_of = |square: Rect| -> usize {
        instance
            .iter()
            .map(|(id, segment)| {
                usize::from(footprint.reach_of(square).covers(segment)) << id.index()
            })
            .sum()
    };
    let lattice = || {
        (-3..=EXTENT + 3)
            .flat_map(|x| (-3..=EXTENT + 3).map(move |y| Point::new(x * TICKS, y * TICKS)))
            .collect()
    };
    let centres: Vec<Point> = instance.sites().map_or_else(lattice, <[Point]>::to_vec);
    let is_in_conflict = |square| {
        instance
            .segments()
            .iter()
            .any(|segment| segment.ends().iter().all(|&end| footprint.reach_of(square).holds(end)))
    };
    let squares = centres
        .iter()
        .enumerate()
        .map(|(site, &centre)| (footprint.square_around(centre), instance.cost(SiteId::new(site))));
    let mut choices: Vec<_> = squares
        .filter(|&(square, _)| !(instance.is_conflict_free() && is_in_conflict(square)))
        .map(|(square, cost)| (set_of(square), cost))
        .collect();
    choices.sort_unstable();
    choices.dedup();

    let mut least = vec![None; 1 << instance.segments().len()];
    least[instance.existing().iter().fold(0, |set, &square| set | set_of(square))] = Some(0);
    for set in 0..least.len() {
        for &(more, cost) in choices.iter().filter(|choice| choice.0 & !set != 0) {
            least[set | more] = least[set | more]
                .into_iter()
                .chain(least[set].map(|so_far: u64| so_far + cost))
                .min();
        }
    }
    let weight = |set: usize| {
        instance
            .iter()
            .filter(|(id, _)| set >> id.index() & 1 == 1)
            .map(|(id, _)| instance.weight(id))
            .sum()
    };
    least
        .iter()
        .enumerate()
        .filter_map(|(set, cost)| Some(((*cost)?, weight(set), set == least.len() - 1)))
        .collect()
}

fn optimum(instance: &Instance) -> Option<Decimal> {
    let outcomes = outcomes(instance).into_iter();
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
