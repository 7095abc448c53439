//! Zones, and shares of whole figures, against brute force over a grid of centres.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Algorithm, Certificate, Cover, DeviceType, Error, Fault, Figures, Footprint, Goal, Instance,
    Options, Point, Rect, Run, Segment, Stroke, Zones, curve, least_size, solve, verify,
};

/// Half the side, or the radius.
const REACH: i64 = 3;
const TICKS: f64 = 1e9;

type Place = [f64; 2];
type Triangle = [[i64; 2]; 3];

struct Case {
    is_round: bool,
    avoided: Vec<Triangle>,
    inside: Vec<Triangle>,
}

/// Above 0 inside, and 0 on the border.
fn depth(triangle: &Triangle, [x, y]: Place) -> f64 {
    let side = |at: usize, [x, y]: Place| {
        let [a, b] = [at, at + 1].map(|own| triangle[own % 3].map(|own| own as f64));
        (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])
    };
    let turn = side(0, triangle[2].map(|own| own as f64)).signum();
    (0..3).map(|at| turn * side(at, [x, y])).fold(f64::MAX, f64::min)
}

fn triangle(rng: &mut Pcg64Mcg, from: i64, to: i64) -> Triangle {
    loop {
        let own: Triangle = [0; 3].map(|_| [0; 2].map(|_| rng.random_range(from..to)));
        if depth(&own, [0, 1].map(|axis| own.iter().map(|own| own[axis] as f64 / 3.0).sum())) > 10.0
        {
            return own;
        }
    }
}

fn point([x, y]: [i64; 2]) -> Point {
    Point::new(x * TICKS as i64, y * TICKS as i64)
}

fn figures<'a>(stroke: Stroke, parts: impl IntoIterator<Item = &'a [[i64; 2]]>) -> Figures {
    let mut all = Figures::new();
    for own in parts {
        all.push([(stroke, own.iter().copied().map(point))]).unwrap();
    }
    all
}

fn centres(cover: &Cover) -> Vec<Place> {
    cover
        .squares()
        .iter()
        .map(|own| [own.centre().x, own.centre().y].map(|own| own as f64 / TICKS))
        .collect()
}

impl Case {
    fn new(seed: u64) -> (Self, Pcg64Mcg) {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let avoided = (0..seed % 4).map(|_| triangle(&mut rng, -4, 20)).collect();
        let inside = (0..if seed.is_multiple_of(4) || seed.is_multiple_of(3) { 2 } else { 0 })
            .map(|_| triangle(&mut rng, -8, 24))
            .collect();
        (Self { is_round: seed / 4 % 2 == 1, avoided, inside }, rng)
    }

    fn footprint(&self) -> Footprint {
        if self.is_round {
            Footprint::disc(REACH.into())
        } else {
            Footprint::square((2 * REACH).into())
        }
        .unwrap()
    }

    fn zoned(&self, instance: Instance) -> Instance {
        let [avoided, inside] = [&self.avoided, &self.inside]
            .map(|all| figures(Stroke::Ring, all.iter().map(|own| &own[..])));
        let zones = Zones::new().avoiding(avoided);
        instance
            .with_zones(if self.inside.is_empty() { zones } else { zones.keeping_inside(inside) })
            .unwrap()
    }

    fn allows(&self, centre: Place) -> bool {
        self.avoided.iter().all(|own| depth(own, centre) <= 1e-12)
            && (self.inside.is_empty()
                || self.inside.iter().any(|own| depth(own, centre) >= -1e-12))
    }

    fn holds(&self, centre: Place, [x, y]: Place, reach: i64) -> bool {
        let [x, y] = [x - centre[0], y - centre[1]].map(f64::abs);
        if self.is_round {
            x * x + y * y <= (reach * reach) as f64
        } else {
            x.max(y) <= reach as f64
        }
    }

    /// The allowed centres, at so many to a unit.
    fn grid(&self, steps: i64) -> impl Iterator<Item = Place> {
        let line = move || {
            (-REACH * steps..=(16 + REACH) * steps).map(move |own| own as f64 / steps as f64)
        };
        line().flat_map(move |x| line().map(move |y| [x, y])).filter(|&own| self.allows(own))
    }
}

#[test]
fn points_agree_with_brute_force() {
    let (exact, mut full) = (Options::new().with_algorithm(Algorithm::Exact), 0);
    for seed in 0..120 {
        let (case, mut rng) = Case::new(seed);
        let points: Vec<[i64; 2]> =
            (0..8).map(|_| [0; 2].map(|_| rng.random_range(0..=16))).collect();
        let types: &[(i64, i64)] =
            if seed % 5 == 0 { &[(2, 1), (REACH, 2)] } else { &[(REACH, 1)] };
        let mut columns = Vec::new();
        for (centre, &(reach, cost)) in
            case.grid(4).flat_map(|own| types.iter().map(move |kind| (own, kind)))
        {
            let held = points
                .iter()
                .map(|own| usize::from(case.holds(centre, own.map(|own| own as f64), reach)));
            columns.push((held.fold(0, |set, own| 2 * set + own), cost));
        }
        columns.sort_unstable();
        columns.dedup();
        let mut least = [99; 256];
        least[0] = 0;
        for (before, (set, cost)) in
            (0..256).flat_map(|before| columns.iter().map(move |&own| (before, own)))
        {
            least[before | set] = least[before | set].min(least[before] + cost);
        }

        let device = |&(reach, cost): &(i64, i64)| {
            DeviceType::new(
                cost.to_string(),
                (reach * if case.is_round { 1 } else { 2 }).into(),
                cost.into(),
            )
        };
        let instance = Instance::new(
            case.footprint(),
            points.iter().map(|&own| Segment::point(point(own))).collect(),
        )
        .unwrap();
        let instance = case.zoned(
            instance
                .with_types(types.iter().filter(|_| types.len() > 1).map(device).collect())
                .unwrap(),
        );
        match solve(&instance, &exact) {
            Ok(answer) => {
                let summary = answer.summary();
                assert!(centres(answer.cover()).into_iter().all(|own| case.allows(own)), "{seed}");
                assert!(
                    summary.cost.unwrap_or((summary.squares as i64).into()) <= least[255].into(),
                    "{seed}"
                );
                assert!(summary.lower_bound <= least[255].into(), "{seed}");
                full += usize::from(summary.optimal);
            }
            Err(error) => assert!(
                matches!(error, Error::Unreachable(_)) && least[255] == 99,
                "{seed}: {error}"
            ),
        }
        let most = (0..256)
            .filter(|&set| least[set] <= 2)
            .map(|set| i64::from(set.count_ones()))
            .max()
            .unwrap();
        let answer = solve(&instance.with_goal(Goal::Budget(2.into())).unwrap(), &exact).unwrap();
        assert!(answer.summary().covered_weight >= Some(most.into()), "{seed}");
        assert!(centres(answer.cover()).into_iter().all(|own| case.allows(own)), "{seed}");
    }
    assert!(full > 60, "{full}");
}

#[test]
fn the_checker_tells_a_border_from_a_tick_inside() {
    let case = Case { is_round: true, avoided: vec![[[0, 0], [9, 3], [0, 9]]], inside: Vec::new() };
    let instance =
        case.zoned(Instance::new(case.footprint(), vec![Segment::point(point([3, 2]))]).unwrap());
    let judged = |up| {
        verify(
            &instance,
            &Cover::new(vec![case.footprint().square_around(point([3, 1]).offset(0, up))]),
            &Certificate::default(),
        )
    };
    assert!(judged(0).unwrap().coverage().meets_goal());
    assert_eq!(judged(1).err(), Some(Fault::Forbidden(0)));
}

#[test]
fn a_zone_raises_the_certified_bound() {
    let plain = Instance::new(
        Footprint::square(6.into()).unwrap(),
        [[0, 0], [0, 6]].map(|own| Segment::point(point(own))).to_vec(),
    )
    .unwrap();
    let certified = |own: &Instance| solve(own, &Options::new()).unwrap().summary().certified_bound;
    assert_eq!(certified(&plain), 1.into());
    let block = figures(Stroke::Ring, [&[[-9, 2], [9, 2], [9, 4], [-9, 4]][..]]);
    assert_eq!(certified(&plain.with_zones(Zones::new().avoiding(block)).unwrap()), 2.into());
}

fn briefly() -> Options {
    Options::new().with_run(Run::new().with_time_limit(std::time::Duration::from_millis(150)))
}

/// A triangle or its outline, as many points of equal weight.
fn samples(own: &Triangle, is_area: bool) -> (Vec<Place>, f64) {
    let [a, b, c] = own.map(|own| own.map(|own| own as f64));
    let along = |[a, b]: [Place; 2]| {
        let count = ((b[0] - a[0]).hypot(b[1] - a[1]) * 200.0).round() as u32;
        (0..count).map(move |at| {
            [0, 1].map(|axis| {
                a[axis] + (b[axis] - a[axis]) * (f64::from(at) + 0.5) / f64::from(count)
            })
        })
    };
    // A golden-ratio lattice has no rows that a square's edge could follow.
    let spread = (0..12_000).map(|at| {
        [(f64::from(at) + 0.5) / 12_000.0, (f64::from(at) * 0.618_033_988_75).fract()]
            .map(|own| 16.0 * own)
    });
    match is_area {
        true => (spread.filter(|&at| depth(own, at) > 0.0).collect(), 256.0 / 12_000.0),
        false => ([[a, b], [b, c]].into_iter().flat_map(along).collect(), 1.0 / 200.0),
    }
}

#[test]
fn shares_agree_with_counted_points() {
    for seed in [0, 1, 2, 4, 6, 7] {
        let ((case, mut rng), is_area) = (Case::new(seed), seed % 3 > 0);
        let shape = triangle(&mut rng, 0, 17);
        let (samples, unit) = samples(&shape, is_area);
        let counted = |centres: &[Place]| {
            unit * samples
                .iter()
                .filter(|&&at| centres.iter().any(|&own| case.holds(own, at, REACH)))
                .count() as f64
        };
        let whole = Instance::whole(
            case.footprint(),
            figures(if is_area { Stroke::Ring } else { Stroke::Line }, [&shape[..]]),
        )
        .unwrap();
        let (instance, slack) = (case.zoned(whole), if is_area { 0.35 } else { 0.03 });

        let mut greedy = Vec::new();
        for budget in 1..=2 {
            let best = case
                .grid(1)
                .map(|own| (counted(&[&greedy[..], &[own]].concat()), own))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap();
            greedy.push(best.1);
            let answer = solve(
                &instance.clone().with_goal(Goal::Budget(budget.into())).unwrap(),
                &briefly(),
            )
            .unwrap();
            let [weight, most] = [answer.summary().covered_weight, answer.certified_upper_bound()]
                .map(|own| own.unwrap().to_f64());
            assert!(centres(answer.cover()).into_iter().all(|own| case.allows(own)), "{seed}");
            assert!((weight - counted(&centres(answer.cover()))).abs() < slack, "{seed}: {weight}");
            assert!(most > best.0 - slack, "{seed}: {most} {best:?}");
        }
    }
}

#[test]
fn no_prices_prove_too_much() {
    for seed in 0..8 {
        let (case, mut rng) = Case::new(seed);
        let stroke = if seed % 3 > 0 { Stroke::Ring } else { Stroke::Line };
        let whole =
            Instance::whole(case.footprint(), figures(stroke, [&triangle(&mut rng, 0, 17)[..]]))
                .unwrap();
        let instance = case.zoned(whole).with_goal(Goal::Budget(1.into())).unwrap();
        let cell = |at: i64| {
            Rect::spanning(point([at / 8 * 2, at % 8 * 2]), point([at / 8 * 2 + 2, at % 8 * 2 + 2]))
        };
        let prices = Certificate::default()
            .with_cells((0..64).map(|at| (cell(at), rng.random_range(50..60))));
        let most =
            verify(&instance, &Cover::default(), &prices).unwrap().summary(&instance).upper_bound;
        for centre in case.grid(1).step_by(7) {
            let cover = Cover::new(vec![
                case.footprint().square_around(point(centre.map(|own| own as i64))),
            ]);
            let summary =
                verify(&instance, &cover, &Certificate::default()).unwrap().summary(&instance);
            assert!(summary.covered_weight <= most, "{seed} {centre:?}");
        }
    }
}

#[test]
fn half_of_a_rectangle_takes_half_of_its_pages() {
    let field = figures(Stroke::Ring, [&[[0, 0], [24, 0], [24, 12], [0, 12]][..]]);
    let instance = Instance::whole(Footprint::square(6.into()).unwrap(), field).unwrap();
    let half = instance.clone().with_goal(Goal::Target(50.into())).unwrap();
    let summary = solve(&half, &Options::new()).unwrap().summary().clone();
    assert_eq!(
        (summary.squares, summary.covered_weight, summary.certified_bound),
        (4, Some(144.into()), 4.into())
    );

    let points = curve(&instance, &briefly()).unwrap().points().to_vec();
    assert_eq!(
        Vec::from_iter(points.iter().map(|own| own.covered_weight())),
        Vec::from_iter((0..=8).map(|own| (36 * own).into()))
    );
    let least = least_size(&half, 1.into(), &briefly()).unwrap();
    assert!(least.size() >= 12.into() && least.answer().summary().size_bound <= Some(12.into()));
}

#[test]
fn discs_on_an_area_are_bounded_by_their_own() {
    let field = figures(Stroke::Ring, [&[[0, 0], [600, 0], [600, 600], [0, 600]][..]]);
    let answer =
        solve(&Instance::whole(Footprint::disc(3.into()).unwrap(), field).unwrap(), &briefly())
            .unwrap();
    let by_area = 360_000.0 / (9.0 * std::f64::consts::PI);
    assert!(answer.summary().certified_bound.to_f64() > 1.1 * by_area, "{:?}", answer.summary());
}
