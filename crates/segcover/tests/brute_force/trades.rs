//! The least size, and the curve.

use segcover::{
    Algorithm, Decimal, Error, Goal, Instance, Options, Scalable, Shape, curve, least_size,
    rules_out, verify,
};

use crate::cases::{instance_of_any_shape, outcomes};

/// Sizes have eight digits, and a disc may need one step more to stand on a tick.
const NEARLY: f64 = 1.0 - 3e-7;

fn seeds() -> impl Iterator<Item = u64> {
    (0..128 * 3).chain(128 * 9..128 * 12)
}

fn can_do(instance: &Instance, budget: Decimal, size: f64) -> bool {
    outcomes(instance, size).into_iter().any(|(cost, weight, is_all)| {
        instance.cost_value(cost) <= budget
            && instance.target().map_or(is_all, |target| weight >= target)
    })
}

#[test]
fn least_size_equals_brute_force() {
    let mut answers = [0; 3];
    for seed in seeds() {
        let mut instance = instance_of_any_shape(seed);
        let mut budget = Decimal::from((seed % 7 % 4) as i64);
        if let Goal::Budget(own) = instance.goal() {
            (instance, budget) = (instance.with_goal(Goal::All).unwrap(), own);
        }
        let footprint = instance.footprint();
        let margin = footprint.decimal(footprint.margin()).to_f64();
        let tiny = 1e-3 + if footprint.radius().is_some() { margin } else { 2.0 * margin };
        for algorithm in [Algorithm::Exact, Algorithm::Auto] {
            let least =
                match least_size(&instance, budget, &Options::new().with_algorithm(algorithm)) {
                    Ok(least) => least,
                    Err(Error::NotWith(..)) if instance.is_conflict_free() => continue,
                    Err(Error::AnySize) if can_do(&instance, budget, tiny) => {
                        answers[0] += 1;
                        continue;
                    }
                    Err(Error::NoSize) if !can_do(&instance, budget, 1000.0) => {
                        answers[1] += 1;
                        continue;
                    }
                    Err(error) => panic!("seed {seed}: {error}"),
                };
            answers[2] += 1;
            let (summary, certificate) = (least.answer().summary(), least.answer().certificate());
            let (size, bound) = (least.size().to_f64(), summary.size_bound.unwrap().to_f64());
            // The height of an oblong is rounded up too.
            let is_oblong = footprint.shape() == Shape::Rectangle;
            assert!(
                can_do(&instance, budget, if is_oblong { size / NEARLY } else { size }),
                "seed {seed}"
            );
            assert!(!can_do(&instance, budget, bound * (1.0 - 1e-9)), "seed {seed}: {summary:?}");
            if algorithm == Algorithm::Exact || summary.optimal {
                assert!(bound >= NEARLY * size, "seed {seed}: {summary:?}");
            }
            let verdict =
                verify(least.instance(), least.answer().cover(), &Default::default()).unwrap();
            assert!(
                verdict.coverage().meets_goal()
                    && instance.cost_value(verdict.coverage().cost()) <= budget
            );
            if let Some(refuted) = certificate.size() {
                assert!(!can_do(&instance, budget, refuted.to_f64()), "seed {seed}");
                assert_eq!(
                    rules_out(&instance.at(refuted).unwrap(), certificate, budget),
                    Ok(true)
                );
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}

#[test]
fn each_point_of_a_curve_equals_brute_force() {
    for seed in seeds() {
        let instance = instance_of_any_shape(seed);
        if instance.target().is_some() {
            assert!(matches!(curve(&instance, &Options::new()), Err(Error::NotWith(..))));
            continue;
        }
        let outcomes = outcomes(&instance, instance.size().to_f64());
        let most = |budget: Decimal| {
            let within = outcomes.iter().filter(|outcome| instance.cost_value(outcome.0) <= budget);
            within.map(|outcome| instance.weight_value(outcome.1)).max().unwrap()
        };
        for algorithm in [Algorithm::Exact, Algorithm::Auto] {
            let curve = curve(&instance, &Options::new().with_algorithm(algorithm)).unwrap();
            for point in curve.points() {
                let (low, best, high) =
                    (point.covered_weight(), most(point.budget()), point.upper_bound());
                assert!(low <= best && best <= high, "seed {seed}: {best} {point:?}");
                assert!(low == high || algorithm == Algorithm::Auto, "seed {seed}: {point:?}");
                let verdict = verify(&instance, &point.cover(), &Default::default()).unwrap();
                assert_eq!(instance.weight_value(verdict.coverage().weight()), low, "seed {seed}");
                assert!(
                    instance.cost_value(verdict.coverage().cost()) <= point.budget(),
                    "seed {seed}"
                );
            }
            assert!(curve.points().is_sorted_by_key(|point| point.covered_weight()), "seed {seed}");
            assert!(curve.points().is_sorted_by_key(|point| point.upper_bound()), "seed {seed}");
            let end = if let Goal::Budget(budget) = instance.goal() { budget } else { 1000.into() };
            let last = curve.points().last().unwrap();
            assert!(
                last.covered_weight() == most(end) || algorithm == Algorithm::Auto,
                "seed {seed}"
            );
        }
    }
}
