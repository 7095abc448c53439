//! Capacities with each kind of reach, against every assignment there is.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Along, Certificate, Cover, Decimal, DeviceType, Error, Fault, Footprint, Goal, Graph, Holder,
    Instance, Link, Options, Point, Reaches, Run, Segment, SegmentId, Shortage, SiteId, assign,
    curve, least_size, solve, verify,
};

const TICKS: i64 = 1_000_000_000;
const LENGTH: i64 = 10;

/// Everything stands on whole numbers of one line, so all kinds of reach agree.
#[derive(Clone)]
struct Case {
    kind: u64,
    /// The place and the load of each.
    demands: Vec<[i64; 2]>,
    /// The place, the cost and the capacity of each. The last may have an existing device.
    sites: Vec<[i64; 3]>,
    existing: Option<i64>,
    /// The reach, the cost and the capacity of each.
    types: Vec<[i64; 3]>,
    reach: i64,
}

/// The cost and the weight of an assignment, and whether it serves all.
type Outcome = (i64, i64, bool);

impl Case {
    fn new(seed: u64) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let demands =
            (0..6).map(|_| [rng.random_range(0..LENGTH), rng.random_range(0..5)]).collect();
        let sites = (0..4)
            .map(|at| {
                [2 * at + rng.random_range(1..3), rng.random_range(1..4), rng.random_range(2..10)]
            })
            .collect();
        let types = if seed / 4 % 3 == 1 { vec![[2, 1, 9], [3, 2, 5]] } else { Vec::new() };
        Self {
            kind: seed % 4,
            demands,
            sites,
            existing: ((seed / 4).is_multiple_of(2)).then(|| rng.random_range(0..6)),
            types,
            reach: 3,
        }
    }

    fn instance(&self) -> Instance {
        let size = |reach: i64| Decimal::from(if self.kind == 0 { 2 * reach } else { reach });
        let footprint = if self.kind == 0 {
            Footprint::square(size(self.reach))
        } else {
            Footprint::disc(self.reach.into())
        }
        .unwrap();
        let (point, last) = (|at: i64| Point::new(at * TICKS, 0), self.sites.len() - 1);
        let plain = Instance::new(
            footprint,
            self.demands.iter().map(|own| Segment::point(point(own[0]))).collect(),
        )
        .unwrap();
        let plain = plain.with_sites(self.sites.iter().map(|own| point(own[0])).collect()).unwrap();
        let existing = || self.existing.iter().map(|_| self.sites[last][0]);
        let instance = match self.kind {
            0 | 1 => plain
                .with_existing(existing().map(|at| footprint.square_around(point(at))).collect()),
            2 => {
                let pair = |at: usize| {
                    (
                        SegmentId::new(at / 4),
                        SiteId::new(at % 4),
                        (self.demands[at / 4][0] - self.sites[at % 4][0]).abs() as f64,
                    )
                };
                let table = Reaches::new(6, 4, (0..24).map(pair).collect())
                    .unwrap()
                    .within(self.reach.into());
                plain.with_reaches(
                    table.with_existing(existing().map(|_| SiteId::new(last)).collect()).unwrap(),
                )
            }
            _ => {
                let graph = Graph::new(
                    (0..LENGTH as u32).map(|at| Link::new([at, at + 1], 1.into())).collect(),
                )
                .unwrap();
                let spots = |all: &mut dyn Iterator<Item = i64>| {
                    all.map(|at| graph.spot_of(at as u32).unwrap()).collect()
                };
                let [points, sites, existing] = [
                    spots(&mut self.demands.iter().map(|own| own[0])),
                    spots(&mut self.sites.iter().map(|own| own[0])),
                    spots(&mut existing()),
                ];
                let along = Along::new(graph, self.reach.into()).with_points(points).unwrap();
                plain.with_along(along.with_sites(sites).unwrap().with_existing(existing).unwrap())
            }
        };
        let column =
            |at: usize| Vec::from_iter(self.sites.iter().map(|own| Decimal::from(own[at])));
        let types = self.types.iter().map(|own| {
            DeviceType::new(own[0].to_string(), size(own[0]), own[1].into())
                .with_capacity(own[2].into())
        });
        let weights: Vec<_> = self.demands.iter().map(|own| own[1].into()).collect();
        let instance =
            instance.unwrap().with_costs(&column(1)).unwrap().with_types(types.collect()).unwrap();
        let instance = instance.with_weights(&weights).unwrap().with_capacities(column(2)).unwrap();
        instance
            .with_existing_capacities(self.existing.into_iter().map(Decimal::from).collect())
            .unwrap()
    }

    /// Each demand goes to one of the four sites or to none, and each site takes the cheapest device that will do.
    fn outcomes(&self) -> Vec<Outcome> {
        let outcome = |code: u32| {
            let site_of = |demand: u32| (code / 5_u32.pow(demand) % 5) as usize;
            let mut total = (0, 0, (0..6).all(|demand| site_of(demand) < 4));
            for (at, &[place, cost, capacity]) in self.sites.iter().enumerate() {
                let own = || {
                    self.demands.iter().zip(0..).filter(|own| site_of(own.1) == at).map(|own| own.0)
                };
                let Some(far) = own().map(|own| (own[0] - place).abs()).max() else { continue };
                let devices = match self.existing.filter(|_| at == 3) {
                    Some(room) => vec![[self.reach, 0, room]],
                    None if self.types.is_empty() => vec![[self.reach, cost, capacity]],
                    None => self
                        .types
                        .iter()
                        .map(|own| [own[0], own[1] + cost, own[2].min(capacity)])
                        .collect(),
                };
                let load: i64 = own().map(|own| own[1]).sum();
                total.0 += devices
                    .iter()
                    .filter(|own| far <= own[0] && load <= own[2])
                    .map(|own| own[1])
                    .min()?;
                total.1 += load;
            }
            Some(total)
        };
        (0..5_u32.pow(6)).filter_map(outcome).collect()
    }
}

fn least_cost(all: &[Outcome], is_enough: impl Fn(&Outcome) -> bool) -> Option<Decimal> {
    all.iter().filter(|own| is_enough(own)).map(|own| own.0.into()).min()
}

fn most_weight(all: &[Outcome], budget: Decimal) -> Option<Decimal> {
    all.iter().filter(|own| Decimal::from(own.0) <= budget).map(|own| own.1.into()).max()
}

#[test]
fn each_goal_agrees_with_brute_force() {
    let mut counts = [0; 2];
    for seed in 0..120 {
        let case = Case::new(seed);
        let (instance, all) = (case.instance(), case.outcomes());
        let total: i64 = case.demands.iter().map(|own| own[1]).sum();
        for (goal, least) in [
            (Goal::All, least_cost(&all, |own| own.2)),
            (Goal::Target(70.into()), least_cost(&all, |own| 10 * own.1 >= 7 * total)),
        ] {
            match solve(&instance.clone().with_goal(goal).unwrap(), &Options::new()) {
                Ok(answer) => assert_eq!(
                    [answer.summary().cost, Some(answer.summary().lower_bound)],
                    [least; 2],
                    "{seed} {goal:?}"
                ),
                Err(Error::Capacity(Shortage::NotFound)) => panic!("{seed} {goal:?}"),
                Err(error) => assert!(
                    matches!(error, Error::Capacity(_) | Error::Unreachable(_)) && least.is_none(),
                    "{seed} {error}"
                ),
            }
            counts[usize::from(least.is_some())] += 1;
        }
        let answer =
            solve(&instance.with_goal(Goal::Budget(4.into())).unwrap(), &Options::new()).unwrap();
        assert_eq!(
            [answer.summary().covered_weight, answer.summary().upper_bound],
            [most_weight(&all, 4.into()); 2],
            "{seed}"
        );
    }
    assert!(counts[0] > 20 && counts[1] > 120, "{counts:?}");
}

#[test]
fn no_prices_prove_too_much() {
    let mut tight = 0;
    for seed in 0..120 {
        let (case, rng) = (Case::new(seed), &mut Pcg64Mcg::seed_from_u64(seed));
        let (instance, all) =
            (case.instance().with_goal(Goal::Budget(3.into())).unwrap(), case.outcomes());
        let none = Cover::at_sites(&instance, Vec::new()).unwrap().with_assignment(vec![None; 6]);
        for _ in 0..20 {
            let prices: Certificate =
                (0..6).map(|at| (SegmentId::new(at), rng.random_range(0..9))).collect();
            let summary = |own: &Instance| verify(own, &none, &prices).unwrap().summary(own);
            let (least, certified) =
                (least_cost(&all, |own| own.2), summary(&case.instance()).certified_bound);
            assert!(least.is_none_or(|least| certified <= least), "{seed}");
            assert!(summary(&instance).upper_bound >= most_weight(&all, 3.into()), "{seed}");
            tight += usize::from(least == Some(certified));
        }
    }
    assert!(tight > 100, "{tight}");
}

#[test]
fn the_curve_and_the_least_size_agree_with_brute_force() {
    for case in (0..24).map(Case::new) {
        let (instance, all) = (case.instance(), case.outcomes());
        for point in curve(&instance, &Options::new()).unwrap().points() {
            assert_eq!(
                [point.covered_weight(), point.upper_bound()].map(Some),
                [most_weight(&all, point.budget()); 2]
            );
        }
        let does =
            |reach| Case { reach, ..case.clone() }.outcomes().iter().any(|own| own.2 && own.0 <= 6);
        if case.types.is_empty()
            && let Some(reach) = (0..LENGTH).find(|&own| does(own)).filter(|&own| own > 0)
        {
            let least = least_size(&instance, 6.into(), &Options::new()).unwrap();
            assert_eq!(least.size(), (if case.kind == 0 { 2 * reach } else { reach }).into());
        }
    }
}

/// Two sites with room for 5, which reach all of these loads.
fn pair(loads: [i64; 6]) -> (Instance, Cover) {
    let demands = loads.iter().zip(0..).map(|(&load, at)| [at / 3 * 2 + 1, load]).collect();
    let sites = vec![[1, 1, 5], [3, 1, 5], [8, 1, 5], [9, 1, 5]];
    let instance =
        Case { kind: 1, demands, sites, existing: None, types: Vec::new(), reach: 3 }.instance();
    let cover = Cover::at_sites(&instance, vec![SiteId::new(0), SiteId::new(1)]).unwrap();
    (instance, cover)
}

#[test]
fn an_assignment_is_checked_found_or_refuted() {
    let (instance, cover) = pair([1, 1, 1, 2, 2, 2]);
    let judged = |devices: [u32; 6]| {
        let holders = devices.map(|own| Some(Holder::New(own))).to_vec();
        verify(&instance, &cover.clone().with_assignment(holders), &Certificate::default()).err()
    };
    assert_eq!(judged([0, 0, 0, 0, 1, 1]), None);
    assert_eq!(judged([0, 0, 0, 1, 1, 1]), Some(Fault::Overloaded(Holder::New(1), 6)));
    assert_eq!(judged([0, 0, 0, 2, 1, 1]), Some(Fault::OutOfReach(SegmentId::new(3))));
    assert_eq!(verify(&instance, &cover, &Certificate::default()).err(), Some(Fault::Unassigned));

    let shortage = |loads| {
        let (instance, cover) = pair(loads);
        let assigned = assign(&instance, &cover, &Run::new()).unwrap();
        let verdict = verify(&instance, assigned.cover(), &Certificate::default()).unwrap();
        assert_eq!(verdict.coverage().meets_goal(), assigned.shortage().is_none());
        assigned.shortage().cloned()
    };
    assert_eq!(shortage([1, 1, 1, 2, 2, 3]), None);
    assert_eq!(shortage([3, 3, 4, 0, 0, 0]), Some(Shortage::Unpackable));
    assert!(
        matches!(shortage([1, 2, 2, 2, 2, 2]), Some(Shortage::Crowded { load, room, sites: 2, .. }) if [load, room] == [11.into(), 10.into()])
    );
}

#[test]
fn each_goes_to_the_nearer_device_while_that_has_room() {
    let answer = solve(&pair([2, 2, 2, 1, 1, 1]).0, &Options::new()).unwrap();
    let on_first =
        answer.cover().assignment().unwrap().iter().map(|&own| own == Some(Holder::New(0)));
    let on_first: Vec<_> = on_first.map(usize::from).collect();
    assert_eq!([on_first[..3].iter().sum::<usize>(), on_first[3..].iter().sum()], [2, 0]);
}

#[test]
fn a_capacity_that_never_binds_changes_nothing() {
    let rng = &mut Pcg64Mcg::seed_from_u64(0);
    let points = (0..300).map(|_| {
        Segment::point(Point::new(rng.random_range(0..9 * TICKS), rng.random_range(0..9 * TICKS)))
    });
    let plain = Instance::new(Footprint::disc(1.into()).unwrap(), points.collect())
        .unwrap()
        .with_sites_at_ends();
    let roomy = plain.clone().with_capacities(vec![40.into(); 300]).unwrap();
    let [plain, roomy] = [plain, roomy].map(|own| solve(&own, &Options::new()).unwrap());
    assert_eq!(plain.cover().squares(), roomy.cover().squares());
}
