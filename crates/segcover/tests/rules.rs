//! Sizes of their own, types and needs, alone and together, against brute force.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Algorithm, Along, Certificate, Cover, Decimal, DeviceType, Error, Figures, Footprint, Goal,
    Graph, Instance, Link, Options, Point, Reaches, Run, Segment, SegmentId, SiteId, Spot, Stroke,
    curve, least_size, solve, verify,
};

const SITES: usize = 6;
const DEMANDS: usize = 7;
/// The size and the cost of each type. The last size is the instance's own.
const TYPES: [(i64, i64); 2] = [(4, 2), (7, 3)];
const SIZE: i64 = TYPES[1].0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reach {
    Square,
    Disc,
    /// One road along the x axis.
    Along,
    Table,
}

#[derive(Debug)]
struct Case {
    reach: Reach,
    demands: Vec<[[i64; 2]; 2]>,
    sites: Vec<[i64; 2]>,
    costs: Vec<i64>,
    weights: Vec<i64>,
    sizes: Option<Vec<i64>>,
    has_types: bool,
    needs: Vec<u32>,
    /// The site at which one exists, and its size.
    existing: Option<(usize, i64)>,
}

fn decimals(values: &[i64]) -> Vec<Decimal> {
    values.iter().map(|&own| own.into()).collect()
}

impl Case {
    /// The bits of `rules` ask for sizes, types and needs.
    fn new(seed: u64, reach: Reach, rules: u8) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let (width, height) = if reach == Reach::Square { (6, 4) } else { (13, 5) };
        let mut place = || {
            [
                rng.random_range(0..width),
                if reach == Reach::Along { 0 } else { rng.random_range(0..height) },
            ]
        };
        let is_links = matches!(reach, Reach::Square | Reach::Disc);
        let demands = (0..DEMANDS)
            .map(|_| [place(), place()])
            .map(|[a, b]| [a, if is_links { b } else { a }])
            .collect();
        let mut sites = Vec::new();
        while sites.len() < SITES {
            sites.extend(Some(place()).filter(|own| !sites.contains(own)));
        }
        let mut numbers = |count, least, most| {
            (0..count).map(|_| rng.random_range(least..=most)).collect::<Vec<i64>>()
        };
        Self {
            reach,
            demands,
            sites,
            costs: numbers(SITES, 1, 3),
            weights: numbers(DEMANDS, 1, 5),
            sizes: (rules & 1 > 0).then(|| numbers(SITES, 2, 9)),
            has_types: rules & 2 > 0,
            needs: numbers(DEMANDS, 1, if rules & 4 > 0 { 3 } else { 1 })
                .into_iter()
                .map(|own| own as u32)
                .collect(),
            existing: seed.is_multiple_of(2).then(|| (0, numbers(1, 2, 5)[0])),
        }
    }

    fn holds(&self, site: usize, size: i64, demand: usize) -> bool {
        self.demands[demand].iter().any(|end| {
            let [x, y] = [0, 1].map(|axis| (end[axis] - self.sites[site][axis]).abs());
            match self.reach {
                Reach::Square => 2 * x.max(y) <= size,
                Reach::Disc => x * x + y * y <= size * size,
                Reach::Along | Reach::Table => x + y <= size,
            }
        })
    }

    /// The cost and the weight of every plan.
    fn plans(&self) -> Vec<(i64, i64)> {
        let types = if self.has_types { &TYPES[..] } else { &[(i64::MAX, 0)] };
        let takes_one = self.has_types || self.needs.iter().any(|&need| need > 1);
        let plan = |number: usize| {
            let (mut devices, mut cost) = (Vec::from_iter(self.existing), 0);
            for site in 0..SITES {
                let Some(&(size, price)) =
                    types.get(number / (types.len() + 1).pow(site as u32) % (types.len() + 1))
                else {
                    continue;
                };
                if takes_one && self.existing.is_some_and(|own| own.0 == site) {
                    return None;
                }
                devices.push((site, size.min(self.sizes.as_ref().map_or(SIZE, |own| own[site]))));
                cost += price + self.costs[site];
            }
            let is_met = |&demand: &usize| {
                devices.iter().filter(|own| self.holds(own.0, own.1, demand)).count()
                    >= self.needs[demand] as usize
            };
            Some((cost, (0..DEMANDS).filter(is_met).map(|own| self.weights[own]).sum()))
        };
        (0..(types.len() + 1).pow(SITES as u32)).filter_map(plan).collect()
    }

    fn plain(&self) -> Instance {
        let existing = self.existing.iter().map(|own| own.0);
        match self.reach {
            Reach::Square | Reach::Disc => {
                let footprint =
                    if self.reach == Reach::Disc { Footprint::disc } else { Footprint::square }(
                        SIZE.into(),
                    )
                    .unwrap();
                let point = |[x, y]: [i64; 2]| footprint.point(x.into(), y.into()).unwrap();
                let segments = self
                    .demands
                    .iter()
                    .map(|own| Segment::new(point(own[0]), point(own[1])))
                    .collect();
                let sited = Instance::new(footprint, segments)
                    .unwrap()
                    .with_sites(self.sites.iter().copied().map(point).collect());
                sited
                    .unwrap()
                    .with_existing(
                        existing
                            .map(|site| footprint.square_around(point(self.sites[site])))
                            .collect(),
                    )
                    .unwrap()
            }
            Reach::Along => {
                let graph = Graph::new(vec![Link::new([0, 1], 20.into())]).unwrap();
                let spot =
                    |[x, _]: [i64; 2]| Spot { link: 0, offset: graph.ticks(x.into()), leg: 0 };
                let along = Along::new(graph.clone(), SIZE.into())
                    .with_points(self.demands.iter().map(|own| spot(own[0])).collect());
                let along = along
                    .unwrap()
                    .with_sites(self.sites.iter().copied().map(spot).collect())
                    .unwrap();
                Instance::of_graph(
                    along
                        .with_existing(existing.map(|site| spot(self.sites[site])).collect())
                        .unwrap(),
                )
            }
            Reach::Table => {
                let pair = |at: usize| {
                    let (demand, site) = (self.demands[at / SITES][0], self.sites[at % SITES]);
                    (
                        SegmentId::new(at / SITES),
                        SiteId::new(at % SITES),
                        ((demand[0] - site[0]).abs() + (demand[1] - site[1]).abs()) as f64,
                    )
                };
                let reaches = Reaches::new(
                    DEMANDS,
                    SITES,
                    (0..DEMANDS * SITES).map(pair).collect::<Vec<_>>(),
                )
                .unwrap();
                Instance::of_table(
                    reaches
                        .within(SIZE.into())
                        .with_existing(existing.map(SiteId::new).collect())
                        .unwrap(),
                )
            }
        }
    }

    fn instance(&self) -> Instance {
        let mut own = self
            .plain()
            .with_costs(&decimals(&self.costs))
            .unwrap()
            .with_weights(&decimals(&self.weights))
            .unwrap();
        own = own.with_types(if self.has_types { types(&TYPES) } else { Vec::new() }).unwrap();
        own =
            self.sizes.iter().fold(own, |own, sizes| own.with_site_sizes(decimals(sizes)).unwrap());
        own = own
            .with_existing_sizes(self.existing.iter().map(|own| own.1.into()).collect())
            .unwrap();
        own.with_needs(self.needs.clone()).unwrap()
    }
}

fn types(list: &[(i64, i64)]) -> Vec<DeviceType> {
    list.iter()
        .map(|&(size, cost)| DeviceType::new(size.to_string(), size.into(), cost.into()))
        .collect()
}

fn cases(seeds: u64) -> impl Iterator<Item = Case> {
    let reaches = [Reach::Square, Reach::Disc, Reach::Along, Reach::Table];
    (1..8).flat_map(move |rules| {
        reaches.into_iter().flat_map(move |reach| {
            (0..seeds).map(move |seed| Case::new(100 * u64::from(rules) + seed, reach, rules))
        })
    })
}

fn exact() -> Options {
    Options::new().with_algorithm(Algorithm::Exact)
}

#[test]
fn full_covers_agree_with_brute_force() {
    for case in cases(12) {
        let (plans, instance) = (case.plans(), case.instance());
        let most = plans.iter().map(|own| own.1).max().unwrap();
        let least = plans.iter().filter(|own| own.1 == most).map(|own| own.0).min().unwrap();
        if most < case.weights.iter().sum() {
            assert!(matches!(solve(&instance, &exact()), Err(Error::Unreachable(_))), "{case:?}");
        }
        let answer = solve(&instance.with_unreachable_excused(), &exact()).unwrap();
        assert_eq!(
            (answer.summary().cost, answer.summary().lower_bound),
            (Some(least.into()), least.into()),
            "{case:?}"
        );
        assert!(answer.summary().certified_bound <= least.into(), "{case:?}");
    }
}

#[test]
fn budgets_targets_and_curves_agree_with_brute_force() {
    for case in cases(3) {
        let (plans, total) = (case.plans(), case.weights.iter().sum::<i64>());
        let most = |budget: Decimal| {
            Decimal::from(
                plans.iter().filter(|own| budget >= own.0.into()).map(|own| own.1).max().unwrap(),
            )
        };
        let with_goal = |goal| solve(&case.instance().with_goal(goal).unwrap(), &exact());
        let summary = with_goal(Goal::Budget(7.into())).unwrap().summary().clone();
        assert_eq!(
            [summary.covered_weight, summary.upper_bound],
            [Some(most(7.into())); 2],
            "{case:?}"
        );
        let least =
            plans.iter().filter(|own| 10 * own.1 >= 6 * total).map(|own| own.0.into()).min();
        assert_eq!(
            with_goal(Goal::Target(60.into())).ok().and_then(|own| own.summary().cost),
            least,
            "{case:?}"
        );
        for point in curve(&case.instance(), &exact()).unwrap().points() {
            assert_eq!(
                [point.covered_weight(), point.upper_bound()],
                [most(point.budget()); 2],
                "{case:?}"
            );
        }
    }
}

#[test]
fn no_certificate_proves_too_much() {
    for case in cases(6) {
        let (instance, total) = (case.instance(), case.weights.iter().sum::<i64>());
        let Some(least) =
            case.plans().into_iter().filter(|own| own.1 == total).map(|own| own.0).min()
        else {
            continue;
        };
        let rng = &mut Pcg64Mcg::seed_from_u64(least as u64);
        for _ in 0..20 {
            let weights: Certificate =
                instance.iter().map(|own| (own.0, rng.random_range(0..4))).collect();
            assert!(
                verify(&instance, &Cover::default(), &weights)
                    .unwrap()
                    .summary(&instance)
                    .lower_bound
                    <= least.into(),
                "{case:?}"
            );
        }
    }
}

#[test]
fn the_least_size_goes_with_needs() {
    for seed in [1, 3, 5, 7] {
        let case = Case { costs: vec![1; SITES], ..Case::new(seed, Reach::Along, 4) };
        let is_enough = |&size: &i64| {
            let plans = Case {
                sizes: Some(vec![size; SITES]),
                costs: vec![1; SITES],
                ..Case::new(seed, Reach::Along, 4)
            }
            .plans();
            plans.contains(&(4, case.weights.iter().sum()))
        };
        let least = Some(Decimal::from((1..).find(is_enough).unwrap()));
        for reach in [Reach::Along, Reach::Disc, Reach::Table] {
            let instance = Case { reach, ..Case::new(seed, Reach::Along, 4) }
                .plain()
                .with_needs(case.needs.clone())
                .unwrap();
            assert_eq!(
                least_size(&instance, 4.into(), &Options::new()).unwrap().answer().summary().size,
                least,
                "{reach:?} {seed}"
            );
        }
    }
}

/// Points on a grid lose nothing if squares have their corners on it too.
#[test]
fn types_placed_freely_agree_with_brute_force() {
    for seed in 0..30 {
        let (rng, footprint) =
            (&mut Pcg64Mcg::seed_from_u64(seed), Footprint::square(SIZE.into()).unwrap());
        let points: Vec<[i64; 2]> =
            (0..9).map(|_| [0, 1].map(|_| rng.random_range(0..20))).collect();
        let mut least = vec![99; 1 << points.len()];
        least[0] = 0;
        for ((size, cost), corner) in
            TYPES.into_iter().flat_map(|own| (0..400).map(move |at| (own, [at / 20, at % 20])))
        {
            let held = |own: &[i64; 2]| {
                (0..2).all(|axis| (0..=size).contains(&(own[axis] - corner[axis])))
            };
            let set = points.iter().rev().fold(0, |set, own| 2 * set + usize::from(held(own)));
            (0..least.len()).for_each(|before| {
                least[before | set] = least[before | set].min(least[before] + cost)
            });
        }
        let segments = points
            .iter()
            .map(|own| Segment::point(footprint.point(own[0].into(), own[1].into()).unwrap()));
        let instance = Instance::new(footprint, segments.collect())
            .unwrap()
            .with_types(types(&TYPES))
            .unwrap();
        let summary = solve(&instance, &exact()).unwrap().summary().clone();
        assert_eq!(
            (summary.cost, summary.optimal),
            (Some(least[least.len() - 1].into()), true),
            "{seed}"
        );
        assert_eq!(
            summary.devices.iter().map(|own| own.cost.to_f64()).sum::<f64>(),
            least[least.len() - 1] as f64
        );
    }
}

fn figure(footprint: Footprint, stroke: Stroke, parts: &[&[[i64; 2]]]) -> Instance {
    let mut figures = Figures::new();
    for part in parts {
        figures
            .push([(
                stroke,
                part.iter().map(|own| footprint.point(own[0].into(), own[1].into()).unwrap()),
            )])
            .unwrap();
    }
    Instance::whole(footprint, figures).unwrap()
}

#[test]
fn whole_figures_mix_their_types() {
    let (square, disc) =
        (Footprint::square(20.into()).unwrap(), Footprint::disc(20.into()).unwrap());
    let catalogue = types(&[(10, 2), (20, 3)]);
    let step: &[[i64; 2]] = &[[0, 0], [30, 0], [30, 10], [20, 10], [20, 20], [0, 20]];
    for (instance, cost) in [
        (figure(square, Stroke::Ring, &[step]), 5),
        (figure(square, Stroke::Line, &[&[[0, 0], [39, 0]], &[[100, 0], [109, 5]]]), 8),
        (figure(disc, Stroke::Line, &[&[[0, 0], [95, 0]]]), 8),
        (
            figure(
                disc,
                Stroke::Ring,
                &[&[[0, 0], [28, 0], [28, 28], [0, 28]], &[[90, 0], [99, 0], [99, 9]]],
            ),
            5,
        ),
    ] {
        let summary = solve(&instance.with_types(catalogue.clone()).unwrap(), &Options::new())
            .unwrap()
            .summary()
            .clone();
        assert_eq!(summary.cost, Some(cost.into()));
        assert!(
            (0.75 * cost as f64..=cost as f64).contains(&summary.certified_bound.to_f64()),
            "{summary:?}"
        );
    }
}

/// The checker's verdict on an area is compared with a fine grid, on shapes that are a little smaller and a little larger.
#[test]
fn areas_are_judged_by_their_depth() {
    let (mut verdicts, ring): (_, &[[i64; 2]]) = ([0; 2], &[[0, 0], [12, 0], [12, 12], [0, 12]]);
    for seed in 0..300 {
        let (rng, is_round) = (&mut Pcg64Mcg::seed_from_u64(seed), seed % 2 == 0);
        let footprint =
            if is_round { Footprint::disc } else { Footprint::square }(SIZE.into()).unwrap();
        let need = rng.random_range(1..=3);
        // Most stand around the rim, so that gaps are inside.
        let shapes: Vec<[i64; 3]> = (0..11 * need)
            .map(|at| {
                let [along, size] = [rng.random_range(0..=12), rng.random_range(4..=6)];
                [
                    [along, 0, size],
                    [12, along, size],
                    [along, 12, size],
                    [0, along, size],
                    [along, rng.random_range(0..=12), size],
                ][at % 5]
            })
            .collect();
        let depth_is_met = |slack: f64| {
            (0..=96 * 97 + 96).map(|at| [at / 97, at % 97].map(|own| f64::from(own) / 8.0)).all(|[x, y]| {
                let distance = |own: &[i64; 3]| if is_round { f64::hypot } else { f64::max }((x - own[0] as f64).abs(), (y - own[1] as f64).abs());
                shapes.iter().filter(|own| distance(own) <= own[2] as f64 + slack).count() >= need
            })
        };
        let centres: Vec<Point> = shapes
            .iter()
            .map(|own| footprint.point(own[0].into(), own[1].into()).unwrap())
            .collect();
        let sizes =
            shapes.iter().map(|own| (own[2] * if is_round { 1 } else { 2 }).into()).collect();
        let instance = figure(footprint, Stroke::Ring, &[ring])
            .with_sites(centres)
            .unwrap()
            .with_site_sizes(sizes)
            .unwrap();
        let instance = instance.with_needs(vec![need as u32]).unwrap();
        let all = Cover::at_sites(&instance, (0..shapes.len()).map(SiteId::new).collect()).unwrap();
        let all = all.with_types(&instance, vec![0; shapes.len()]).unwrap();
        let is_valid =
            verify(&instance, &all, &Certificate::default()).unwrap().coverage().meets_goal();
        assert!(
            if is_valid {
                depth_is_met(1e-9)
            } else {
                !depth_is_met(if is_round { -0.1 } else { 0.0 })
            },
            "{seed}"
        );
        verdicts[usize::from(is_valid)] += 1;
        if seed < 60 {
            let brief = Options::new()
                .with_run(Run::new().with_time_limit(std::time::Duration::from_millis(20)));
            assert_eq!(solve(&instance, &brief).is_ok(), is_valid, "{seed}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
