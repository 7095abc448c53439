//! Rounds of each search, against the checker's recount. In a debug build each move also checks itself.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_check::Checker;
use segcover_core::{Cover, Decimal, Footprint, Instance, Point, Run, Segment};
use segcover_model::{Effort, Model, Quota, Tally};
use segcover_range::{Demand, Placed, Sites};
use segcover_search::{Columns, Plane, Search, Space};

/// Squares or discs; free, at equal sites, or at sites with costs.
fn instance(seed: u64) -> Instance {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let footprint = [Footprint::square(8.into()), Footprint::disc(5.into())];
    let footprint = footprint[seed as usize % 2].clone().unwrap();
    let mut link = || {
        let (x, y) = (rng.random_range(0..120_i64), rng.random_range(0..120_i64));
        let ends = [(x, y), (x + rng.random_range(-3..4), y + rng.random_range(-3..4))];
        let [a, b] = ends.map(|(x, y)| footprint.point(x.into(), y.into()).unwrap());
        Segment::new(a, b)
    };
    let links: Vec<_> = (0..600).map(|_| link()).collect();
    let sites: Vec<Point> = links.iter().flat_map(|link| link.ends()).collect();
    let mut amounts = |count: usize| -> Vec<Decimal> {
        (0..count).map(|_| rng.random_range(1..6_i64).into()).collect()
    };
    let instance = Instance::new(footprint, links).unwrap().with_weights(&amounts(600)).unwrap();
    match seed / 2 % 3 {
        0 => instance,
        1 => instance.with_sites(sites).unwrap(),
        _ => instance.with_sites(sites).unwrap().with_costs(&amounts(1200)).unwrap(),
    }
}

fn recount(instance: &Instance, placed: impl Iterator<Item = Placed>) -> Tally {
    let cover = Cover::from_corners(instance.footprint(), placed.map(|place| place.corner));
    let coverage = Checker::new(instance).cover(&cover).unwrap();
    Tally { cost: coverage.cost(), weight: coverage.weight() }
}

/// Each round must keep the quota, and do no worse than the one before; all together must gain.
fn check_rounds<S: Space>(
    instance: &Instance,
    space: &S,
    full: &[S::Square],
    place: impl Fn(S::Square) -> Placed,
) {
    let (all, run) = (instance.total_weight(), Run::new());
    let tally = |chosen: &[S::Square]| recount(instance, chosen.iter().map(|&own| place(own)));
    for quota in [None, Some(Quota::Budget(tally(full).cost / 2)), Some(Quota::Target(all * 3 / 4))]
    {
        let rule = quota.unwrap_or(Quota::Target(all));
        let ((mut chosen, first), mut search) = (Search::trim(space, full, rule), Search::new(1));
        assert_eq!(first, tally(&chosen));
        let mut last = first;
        for _ in 0..4 {
            let effort = &mut Effort::new(3_000_000, &run);
            match quota {
                None => search.improve(space, &mut chosen, effort),
                Some(quota) => search.improve_partial(space, quota, &mut chosen, effort),
            }
            let now = tally(&chosen);
            assert!(rule.admits(now) && rule.rank(now) >= rule.rank(last), "{quota:?}");
            last = now;
        }
        assert!(rule.rank(last) > rule.rank(first), "{quota:?}");
    }
}

#[test]
fn rounds_in_the_plane_keep_the_goal_and_gain() {
    for instance in (0..6).map(instance) {
        let (demand, sites) = (Demand::new(&instance), Sites::new(&instance));
        let plane = Plane::new(&demand, sites.as_ref()).placed();
        check_rounds(&instance, &plane, &plane.start(&Run::new()), |place| place);
    }
}

#[test]
fn rounds_on_a_matrix_keep_the_goal_and_gain() {
    for instance in [0, 2, 3, 4, 5].map(instance) {
        let demand = Demand::new(&instance);
        let model = Model::new(&demand, Sites::new(&instance).as_ref(), &Run::new()).unwrap();
        let (matrix, places): (_, Vec<_>) = (model.matrix(), model.places().collect());
        let columns = Columns::new(&demand, matrix, model.corners());
        check_rounds(&instance, &columns, &matrix.complete(Vec::new()), |own| places[own as usize]);
    }
}
