//! Tables of reach, against brute force.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Algorithm, Cover, Decimal, Error, Goal, Instance, Options, Reaches, Scalable, SegmentId,
    SiteId, curve, least_size, rules_out, solve, verify,
};

const WITHIN: i64 = 12;

struct Case {
    /// By demand, and then by site.
    distances: Vec<Vec<Option<i64>>>,
    costs: Vec<i64>,
    weights: Vec<i64>,
    existing: Vec<usize>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let (demands, sites) = (rng.random_range(1..14), rng.random_range(2..9));
        let row = |_| {
            (0..sites).map(|_| rng.random_ratio(5, 6).then(|| rng.random_range(0..30))).collect()
        };
        Self {
            distances: (0..demands).map(row).collect(),
            costs: (0..sites)
                .map(|_| if seed.is_multiple_of(2) { 1 } else { rng.random_range(0..6) })
                .collect(),
            weights: (0..demands).map(|_| rng.random_range(0..9)).collect(),
            existing: (0..usize::from(seed.is_multiple_of(3))).collect(),
        }
    }

    fn instance(&self) -> Instance {
        let pairs = self.distances.iter().enumerate().flat_map(|(demand, row)| {
            row.iter().enumerate().filter_map(move |(site, far)| {
                Some((SegmentId::new(demand), SiteId::new(site), (*far)? as f64))
            })
        });
        let reaches = Reaches::new(self.weights.len(), self.costs.len(), pairs.collect()).unwrap();
        let reaches = reaches
            .with_existing(self.existing.iter().map(|&site| SiteId::new(site)).collect())
            .unwrap();
        let [costs, weights] = [&self.costs, &self.weights]
            .map(|own| own.iter().map(|&own| own.into()).collect::<Vec<_>>());
        Instance::of_table(reaches).with_costs(&costs).unwrap().with_weights(&weights).unwrap()
    }

    /// The cost of each choice of sites, the demands that it covers, and their weight.
    fn choices(&self, within: i64) -> impl Iterator<Item = (i64, usize, i64)> {
        (0..1_u32 << self.costs.len()).map(move |chosen| {
            let has = |site: usize| chosen >> site & 1 == 1;
            let reaches = |(site, far): (usize, &Option<i64>)| {
                far.is_some_and(|far| far <= within) && (has(site) || self.existing.contains(&site))
            };
            let covered = self
                .distances
                .iter()
                .zip(&self.weights)
                .filter(|own| own.0.iter().enumerate().any(reaches));
            let cost =
                (0..self.costs.len()).filter(|&site| has(site)).map(|site| self.costs[site]).sum();
            (cost, covered.clone().count(), covered.map(|own| own.1).sum())
        })
    }

    fn most(&self, budget: i64) -> Decimal {
        self.choices(WITHIN).filter(|own| own.0 <= budget).map(|own| own.2).max().unwrap().into()
    }
}

fn options(seed: u64) -> Options {
    Options::new().with_algorithm([Algorithm::Auto, Algorithm::Exact][seed as usize / 6 % 2])
}

#[test]
fn each_goal_agrees_with_brute_force() {
    for seed in 0..150 {
        let case = Case::new(seed);
        let (instance, total) =
            (case.instance().at(WITHIN.into()).unwrap(), case.weights.iter().sum::<i64>());
        let reachable = case.choices(WITHIN).map(|own| own.1).max().unwrap();
        let least = |meets: &dyn Fn(usize, i64) -> bool| {
            case.choices(WITHIN).filter(|own| meets(own.1, own.2)).map(|own| own.0).min()
        };
        for (instance, best) in [
            (instance.clone(), least(&|count, _| count == case.weights.len())),
            (instance.clone().with_unreachable_excused(), least(&|count, _| count == reachable)),
            (
                instance.clone().with_goal(Goal::Target(70.into())).unwrap(),
                least(&|_, weight| 100 * weight >= 70 * total),
            ),
        ] {
            match (solve(&instance, &options(seed)), best.map(Decimal::from)) {
                (Ok(answer), Some(best)) => {
                    let summary = answer.summary();
                    assert_eq!((summary.cost, summary.lower_bound), (Some(best), best), "{seed}");
                    assert_eq!(summary.unreachable.unwrap_or(0), case.weights.len() - reachable);
                }
                (Err(Error::Unreachable(_)), None) => {}
                other => panic!("{seed}: {other:?}"),
            }
        }
        let answer =
            solve(&instance.clone().with_goal(Goal::Budget(2.into())).unwrap(), &options(seed))
                .unwrap();
        assert_eq!(
            [answer.summary().covered_weight, answer.summary().upper_bound],
            [Some(case.most(2)); 2],
            "{seed}"
        );
        for point in curve(&instance, &options(seed)).unwrap().points() {
            let most = case.most(point.budget().to_f64() as i64);
            assert!(point.covered_weight() <= most && most <= point.upper_bound(), "{seed}");
        }
    }
}

#[test]
fn least_distance_agrees_with_brute_force() {
    for seed in 0..150 {
        let case = Case::new(seed);
        let does = |&within: &i64| {
            case.choices(within).any(|own| own.0 <= 2 && own.1 == case.weights.len())
        };
        match (least_size(&case.instance(), 2.into(), &options(seed)), (0..30).find(does)) {
            (Ok(least), Some(best)) => {
                assert_eq!(
                    (least.size(), least.answer().summary().optimal),
                    (best.into(), true),
                    "{seed}"
                );
                let certificate = least.answer().certificate();
                let ruled_out = certificate.size().map(|size| {
                    rules_out(&case.instance().at(size).unwrap(), certificate, 2.into())
                });
                assert_ne!(ruled_out, Some(Ok(false)));
            }
            (Err(Error::NoSize), None) => {}
            other => panic!("{seed}: {other:?}"),
        }
    }
}

#[test]
fn checker_refuses_a_cover_that_misses_what_a_site_reaches() {
    let pairs =
        [(0, 0), (1, 1)].map(|(demand, site)| (SegmentId::new(demand), SiteId::new(site), 0.0));
    let instance =
        Instance::of_table(Reaches::new(3, 2, pairs.into()).unwrap()).with_unreachable_excused();
    let is_valid = |sites: &[usize]| {
        let cover =
            Cover::at_sites(&instance, sites.iter().map(|&site| SiteId::new(site)).collect())
                .unwrap();
        verify(&instance, &cover, &Default::default()).unwrap().coverage().meets_goal()
    };
    assert_eq!([is_valid(&[0]), is_valid(&[0, 1])], [false, true]);
}
