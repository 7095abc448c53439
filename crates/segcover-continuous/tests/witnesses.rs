//! What each theorem promises: a cover, independent witnesses, and few squares for each witness.

use rand::{RngExt, SeedableRng};
use segcover_continuous::{arb_sweep, h1_strips, hv1_sweep, solver};
use segcover_core::{Algorithm, Footprint, Goal, Instance, Point, Segment};
use segcover_geometry::{Kind, generate, independent};

const UNIT: i64 = 1_000_000_000;

const THEOREMS: [(Algorithm, Kind, usize); 7] = [
    (Algorithm::StripGreedy, Kind::H1Strip, 1),
    (Algorithm::H1Strips, Kind::H1, 2),
    (Algorithm::Hv1Split, Kind::Hv1, 4),
    (Algorithm::Hv1Sweep, Kind::Hv1, 3),
    (Algorithm::ArbIndependent, Kind::Uniform, 8),
    (Algorithm::ArbSweep, Kind::Uniform, 6),
    (Algorithm::StripSweep, Kind::Strip, 3),
];

/// The same class on a lattice of half units around the origin, and with oblong squares.
fn with_ties(instance: &Instance, stretch: i64) -> Instance {
    let snap = |ticks: i64| ticks.div_euclid(UNIT / 2) * (UNIT / 2) - 2 * UNIT;
    let segments = instance
        .segments()
        .iter()
        .map(|segment| segment.ends().map(|end| Point::new(snap(end.x), stretch * snap(end.y))));
    Instance::new(
        Footprint::rectangle(1.into(), stretch.into()).unwrap(),
        segments.map(|[a, b]| Segment::new(b, a)).collect(),
    )
    .unwrap()
}

#[test]
fn witnesses_are_independent_and_pay_for_the_squares() {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(0);
    for ((algorithm, kind, ratio), seed) in
        THEOREMS.into_iter().flat_map(|theorem| (0..60).map(move |seed| (theorem, seed)))
    {
        let plain = generate(kind, rng.random_range(0..120), seed).unwrap();
        for instance in [with_ties(&plain, 1), with_ties(&plain, 3), plain] {
            let solution = solver(algorithm).unwrap()(&instance).unwrap();
            let witnesses: Vec<_> = solution
                .certificate()
                .weights()
                .iter()
                .map(|(id, _)| instance.segments()[id.index()])
                .collect();
            let is_covered = |&segment: &Segment| {
                solution.cover().squares().iter().any(|square| square.covers(segment))
            };
            assert!(instance.segments().iter().all(is_covered), "{algorithm}, seed {seed}");
            for (index, &witness) in witnesses.iter().enumerate() {
                assert!(
                    witnesses[..index].iter().all(|&other| independent(
                        witness,
                        other,
                        instance.footprint().reach()
                    )),
                    "{algorithm}, seed {seed}"
                );
            }
            assert!(solution.cover().len() <= ratio * witnesses.len(), "{algorithm}, seed {seed}");
            assert_eq!(solution.guarantee(), Some(ratio as f64));
        }
    }
}

fn one_segment(dx: i64, dy: i64) -> Instance {
    Instance::new(
        Footprint::UNIT,
        vec![Segment::new(Point::new(0, 0), Point::new(dx * UNIT, dy * UNIT))],
    )
    .unwrap()
}

#[test]
fn tilings_are_those_of_the_paper_with_no_clean_up() {
    let corners = |solution: segcover_core::Solution| -> Vec<_> {
        solution
            .cover()
            .squares()
            .iter()
            .map(|square| (square.low().x / UNIT, square.low().y / UNIT))
            .collect()
    };
    assert_eq!(corners(hv1_sweep(&one_segment(1, 0)).unwrap()), [(-1, -1), (0, -1), (1, -1)]);
    assert_eq!(corners(hv1_sweep(&one_segment(0, 1)).unwrap()), [(-1, -1), (0, -1)]);
    assert_eq!(
        corners(arb_sweep(&one_segment(5, 5)).unwrap()),
        [(0, -1), (0, 0), (4, 4), (4, 5), (5, 4), (5, 5)]
    );
}

#[test]
fn refusal_names_the_segment_and_an_algorithm_that_takes_it() {
    let refusal = h1_strips(&one_segment(1, 2)).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "h1-strips needs horizontal segments of length 1, but segment 1 runs from (0, 0) to (1, 2)"
    );
    assert_eq!(refusal.alternative(), Algorithm::ArbSweep);
    assert_eq!(h1_strips(&one_segment(0, 1)).unwrap_err().alternative(), Algorithm::Hv1Sweep);
}

#[test]
fn sites_and_budgets_are_refused_and_existing_squares_are_honoured() {
    for (algorithm, ..) in THEOREMS {
        let (solve, instance) = (solver(algorithm).unwrap(), one_segment(1, 0));
        assert!(solve(&instance.clone().with_sites_at_ends()).is_err());
        assert!(solve(&instance.clone().with_goal(Goal::Budget(1.into())).unwrap()).is_err());
        assert!(
            solve(
                &instance.with_existing(vec![Footprint::UNIT.square_at(Point::new(0, 0))]).unwrap()
            )
            .unwrap()
            .cover()
            .is_empty()
        );
    }
}
