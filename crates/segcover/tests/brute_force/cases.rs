//! The inputs, and all that can be done with each, found in plain floating point.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{Decimal, Footprint, Goal, Instance, Point, Segment, SiteId};

/// Coordinates are whole numbers up to this, and sides are 4 or 6.
const EXTENT: i64 = 14;
const TICKS: i64 = 1_000_000_000;
/// More than floating point errs by here, and less than a tick.
const SLACK: f64 = 1e-11;

/// Each bit of `seed` turns on one option.
pub(crate) fn instance(seed: u64) -> Instance {
    let height = if seed >> 5 & 1 == 1 { 6 } else { 4 };
    instance_for(Footprint::rectangle(4.into(), height.into()).unwrap(), seed)
}

/// The same, but with discs in place of oblong rectangles if `seed` is above a thousand.
pub(crate) fn instance_of_any_shape(seed: u64) -> Instance {
    if seed > 1000 && seed >> 5 & 1 == 1 {
        instance_for(Footprint::disc(Decimal::new(23, -1)).unwrap(), seed)
    } else {
        instance(seed)
    }
}

fn instance_for(footprint: Footprint, seed: u64) -> Instance {
    let [sites, costs, conflict_free, existing, weights, _, margin] =
        std::array::from_fn(|bit| seed >> bit & 1 == 1);
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let point = |rng: &mut Pcg64Mcg| {
        Point::new(rng.random_range(0..=EXTENT) * TICKS, rng.random_range(0..=EXTENT) * TICKS)
    };
    let amounts = |rng: &mut Pcg64Mcg, count| -> Vec<_> {
        (0..count).map(|_| Decimal::new(rng.random_range(0..12) * 5, -1)).collect()
    };
    let footprint = footprint.with_margin(i64::from(margin).into()).unwrap();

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

/// The cost and the weight of every set of segments that some choice of shapes of this `size` covers,
/// and whether it is all of them.
pub(crate) fn outcomes(instance: &Instance, size: f64) -> Vec<(u64, u64, bool)> {
    let footprint = instance.footprint();
    let plain = |point: Point| [point.x, point.y].map(|ticks| footprint.decimal(ticks).to_f64());
    let (margin, is_disc) =
        (footprint.decimal(footprint.margin()).to_f64(), footprint.radius().is_some());
    let aspect = footprint.size().height() as f64 / footprint.size().width() as f64;
    let reach = if is_disc { [size; 2] } else { [size / 2.0, size * aspect / 2.0] }
        .map(|half| half - margin);
    let holds = |[x, y]: [f64; 2], end: Point| {
        let [dx, dy] = [plain(end)[0] - x, plain(end)[1] - y].map(f64::abs);
        if is_disc {
            dx.hypot(dy) <= reach[0] + SLACK
        } else {
            dx <= reach[0] + SLACK && dy <= reach[1] + SLACK
        }
    };
    let set_of = |centre| -> usize {
        let held =
            instance.iter().filter(|(_, own)| own.ends().iter().any(|&end| holds(centre, end)));
        held.map(|(id, _)| 1 << id.index()).sum()
    };
    // A shape can slide until it touches two ends, or is centred on one.
    let touching = |a: [f64; 2], b: [f64; 2]| {
        let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
        let aside = (reach[0].powi(2) / (dx * dx + dy * dy) - 0.25).max(0.0).sqrt();
        match is_disc {
            true if a == b => a,
            true => [a[0] + dx / 2.0 - aside * dy, a[1] + dy / 2.0 + aside * dx],
            false => [a[0] + reach[0], b[1] + reach[1]],
        }
    };
    let ends: Vec<_> = instance.segments().iter().flat_map(|own| own.ends().map(plain)).collect();
    let centres: Vec<_> = match instance.sites() {
        Some(sites) => sites.iter().copied().map(plain).collect(),
        None => ends.iter().flat_map(|&a| ends.iter().map(move |&b| touching(a, b))).collect(),
    };
    let is_in_conflict = |centre| {
        instance.segments().iter().any(|own| own.ends().iter().all(|&end| holds(centre, end)))
    };
    let mut choices: Vec<_> = (centres.into_iter().enumerate())
        .filter(|&(_, centre)| !(instance.is_conflict_free() && is_in_conflict(centre)))
        .map(|(site, centre)| (set_of(centre), instance.cost(SiteId::new(site))))
        .collect();
    choices.sort_unstable();
    choices.dedup();

    let mut least = vec![None; 1 << instance.segments().len()];
    least
        [instance.existing().iter().fold(0, |set, &square| set | set_of(plain(square.centre())))] =
        Some(0);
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
