//! Reach along a network, against brute force. With whole lengths, places at halves are enough.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Along, Cover, Decimal, DeviceType, Error, Goal, Graph, Instance, Link, Options, Spot, curve,
    least_size, solve, verify,
};

/// Lengths are counted in quarters, so that the middle of each half is a point too.
struct Case {
    links: Vec<([usize; 2], i64)>,
    /// Between nodes.
    distances: Vec<Vec<i64>>,
    reach: i64,
    /// A link, an offset and a leg.
    sites: Vec<[i64; 3]>,
    existing: Vec<[i64; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Placement {
    Anywhere,
    Nodes,
    Sites,
}

fn quarters(count: i64) -> Decimal {
    Decimal::new((25 * count).into(), -2)
}

impl Case {
    /// It may have loops, parallel links, links of no length, and islands.
    fn new(seed: u64) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let nodes = rng.random_range(3..7);
        let mut links: Vec<_> = (0..nodes + 2)
            .map(|at| {
                (
                    [at % nodes, rng.random_range(0..nodes as u32) as usize],
                    4 * rng.random_range(0..5),
                )
            })
            .collect();
        links.truncate(nodes + seed as usize % 3);
        let mut distances = vec![vec![1000; nodes]; nodes];
        for &([a, b], length) in &links {
            distances[a][b] = distances[a][b].min(length);
            distances[b][a] = distances[a][b];
        }
        for (via, a, b) in
            (0..nodes.pow(3)).map(|at| (at / nodes / nodes, at / nodes % nodes, at % nodes))
        {
            distances[a][b] =
                if a == b { 0 } else { distances[a][b].min(distances[a][via] + distances[via][b]) };
        }
        let mut place = |_| {
            let link = rng.random_range(0..links.len() as i64);
            [
                link,
                4 * rng.random_range(0..=links[link as usize].1 / 4),
                4 * rng.random_range(0..4) / 12 * 4,
            ]
        };
        let (sites, existing) =
            ((0..8).map(&mut place).collect(), (0..u8::from(seed % 4 == 3)).map(place).collect());
        Self { links, distances, reach: 4 * rng.random_range(2..5), sites, existing }
    }

    fn distance(&self, [link, offset, leg]: [i64; 3], [other, at, _]: [i64; 3]) -> i64 {
        let ends = |link: i64, offset: i64| {
            self.links[link as usize]
                .0
                .into_iter()
                .zip([offset, self.links[link as usize].1 - offset])
        };
        let through = ends(link, offset)
            .flat_map(|a| ends(other, at).map(move |b| a.1 + self.distances[a.0][b.0] + b.1));
        leg + through.chain((link == other).then_some((offset - at).abs())).min().unwrap()
    }

    fn places(&self, placement: Placement) -> Vec<[i64; 3]> {
        let all = (0..)
            .zip(&self.links)
            .flat_map(|(link, own)| (0..=own.1).step_by(2).map(move |offset| [link, offset, 0]));
        let at_node = |node| {
            (0..).zip(&self.links).find_map(|(link, own)| {
                Some([link, own.1 * own.0.iter().position(|&end| end == node)? as i64, 0])
            })
        };
        match placement {
            Placement::Anywhere => all.collect(),
            Placement::Nodes => (0..self.distances.len()).filter_map(at_node).collect(),
            Placement::Sites => self.sites.clone(),
        }
    }

    /// Each demand as the places of which a device has to reach one, with its weight.
    fn demands(&self, is_whole: bool) -> Vec<([[i64; 3]; 2], i64)> {
        let of_link = |(link, own): (i64, &([usize; 2], i64))| match is_whole && own.1 > 0 {
            true => (1..own.1).step_by(2).map(|middle| ([[link, middle, 0]; 2], 2)).collect(),
            false => vec![([[link, 0, 0], [link, own.1, 0]], if is_whole { 0 } else { 4 })],
        };
        (0..).zip(&self.links).flat_map(of_link).collect()
    }

    fn bits(&self, place: [i64; 3], is_whole: bool, reach: i64) -> u128 {
        let demands = self.demands(is_whole).into_iter().enumerate();
        demands
            .filter(|(_, own)| own.0.iter().any(|&end| self.distance(place, end) <= reach))
            .map(|own| 1 << own.0)
            .sum()
    }

    /// For 0, 1, 2 and more devices: the most weight, and whether all can be covered.
    fn best(&self, placement: Placement, is_whole: bool, reach: i64) -> Vec<(i64, bool)> {
        let (demands, bits) = (self.demands(is_whole), |place| self.bits(place, is_whole, reach));
        let columns: Vec<_> = self.places(placement).into_iter().map(bits).collect();
        let weight = |&set: &u128| {
            demands.iter().enumerate().filter(|own| set >> own.0 & 1 == 1).map(|own| own.1.1).sum()
        };
        let (mut sets, mut best) =
            (vec![self.existing.iter().map(|&place| bits(place)).sum::<u128>()], Vec::new());
        for _ in 0..12 {
            best.push((
                sets.iter().map(weight).max().unwrap(),
                sets.contains(&((1 << demands.len()) - 1)),
            ));
            let mut all: Vec<_> = sets
                .iter()
                .flat_map(|set| columns.iter().map(move |column| set | column))
                .collect();
            all.sort_unstable_by_key(|set| std::cmp::Reverse(set.count_ones()));
            sets.clear();
            for set in all {
                sets.extend(sets.iter().all(|other| other | set != *other).then_some(set));
            }
        }
        best
    }

    fn instance(&self, placement: Placement, is_whole: bool) -> Instance {
        let graph = Graph::new(
            self.links
                .iter()
                .map(|own| Link::new(own.0.map(|node| node as u32), quarters(own.1)))
                .collect(),
        )
        .unwrap();
        let spots = |places: &[[i64; 3]]| -> Vec<_> {
            places
                .iter()
                .map(|own| Spot {
                    link: own[0] as u32,
                    offset: graph.ticks(quarters(own[1])),
                    leg: graph.ticks(quarters(own[2])),
                })
                .collect()
        };
        let along = Along::new(graph.clone(), quarters(self.reach))
            .with_existing(spots(&self.existing))
            .unwrap();
        let along = match placement {
            Placement::Anywhere => along,
            Placement::Nodes => along.with_sites_at_nodes(),
            Placement::Sites => along.with_sites(spots(&self.sites)).unwrap(),
        };
        Instance::of_graph(if is_whole { along.whole() } else { along })
    }
}

fn kinds(seeds: u64) -> impl Iterator<Item = (u64, Placement, bool)> {
    let of_seed = |seed| {
        [Placement::Anywhere, Placement::Nodes, Placement::Sites]
            .map(|own| [(seed, own, false), (seed, own, true)])
    };
    (0..seeds).flat_map(of_seed).flatten()
}

#[test]
fn full_covers_agree_with_brute_force() {
    for kind @ (seed, placement, is_whole) in kinds(60) {
        let case = Case::new(seed);
        let fewest = case.best(placement, is_whole, case.reach).iter().position(|own| own.1);
        match (solve(&case.instance(placement, is_whole), &Options::new()), fewest) {
            (Ok(answer), Some(fewest)) => {
                let (summary, least) = (answer.summary(), Decimal::from(fewest as i64));
                assert_eq!(summary.squares, fewest, "{kind:?}");
                assert!(
                    summary.lower_bound == least
                        || summary.lower_bound < least
                            && is_whole
                            && placement == Placement::Anywhere,
                    "{kind:?}"
                );
            }
            (Err(Error::Unreachable(_) | Error::Gaps(_)), None) => {}
            other => panic!("{kind:?}: {other:?}"),
        }
    }
}

#[test]
fn budgets_and_targets_agree_with_brute_force() {
    for kind @ (seed, placement, is_whole) in kinds(12) {
        let case = Case::new(seed);
        let (instance, best) =
            (case.instance(placement, is_whole), case.best(placement, is_whole, case.reach));
        let answer =
            solve(&instance.clone().with_goal(Goal::Budget(1.into())).unwrap(), &Options::new())
                .unwrap();
        // The best place for a share of the length is approached by halving.
        let slack = if is_whole && placement == Placement::Anywhere { 1e-4 } else { 0.0 };
        let (most, found) =
            (quarters(best[1].0).to_f64(), answer.summary().covered_weight.unwrap());
        assert!(((1.0 - slack) * most..=most).contains(&found.to_f64()), "{kind:?}: {found}");
        assert!(answer.summary().upper_bound >= Some(quarters(best[1].0)), "{kind:?}");
        assert!(
            answer.summary().upper_bound.unwrap().to_f64() <= 1.01 * quarters(best[1].0).to_f64(),
            "{kind:?}"
        );

        let total: i64 = case.demands(is_whole).iter().map(|own| own.1).sum();
        let fewest = best.iter().position(|own| 10 * own.0 >= 7 * total);
        let answer =
            solve(&instance.clone().with_goal(Goal::Target(70.into())).unwrap(), &Options::new());
        assert_eq!(answer.ok().map(|own| own.summary().squares), fewest, "{kind:?}");
        for point in if seed < 3 {
            curve(&instance, &Options::new()).unwrap().points().to_vec()
        } else {
            Vec::new()
        } {
            let most = quarters(best[point.budget().to_f64() as usize].0);
            assert!(point.covered_weight() <= most && most <= point.upper_bound(), "{kind:?}");
        }
    }
}

#[test]
fn least_distance_at_nodes_agrees_with_brute_force() {
    for (seed, is_whole) in (0..12).map(|seed| (seed, seed % 2 == 0)) {
        let case = Case::new(seed);
        let least =
            (0..60).step_by(2).find(|&reach| case.best(Placement::Nodes, is_whole, reach)[1].1);
        match (
            least_size(&case.instance(Placement::Nodes, is_whole), 1.into(), &Options::new()),
            least,
        ) {
            (Ok(found), Some(least)) => assert_eq!(
                (found.size(), found.answer().summary().optimal),
                (quarters(least), true),
                "{seed}"
            ),
            (Err(Error::NoSize), None) | (Err(Error::AnySize), Some(0)) => {}
            other => panic!("{seed}: {other:?}"),
        }
    }
}

fn line(length: i64, reach: i64) -> Instance {
    Instance::of_graph(
        Along::new(Graph::new(vec![Link::new([0, 1], length.into())]).unwrap(), reach.into())
            .whole(),
    )
}

#[test]
fn checker_names_the_smallest_gap() {
    let instance = line(40, 10);
    let ticks = |length: i64| instance.along().unwrap().graph().ticks(length.into());
    let gaps = |second| {
        let cover = Cover::at_spots(
            &instance,
            [ticks(10), second].map(|offset| Spot { link: 0, offset, leg: 0 }).into(),
        )
        .unwrap();
        let verdict = verify(&instance, &cover, &Default::default()).unwrap();
        verdict.coverage().stretches().iter().map(|own| [own.from, own.to]).collect::<Vec<_>>()
    };
    assert!(gaps(ticks(30)).is_empty());
    assert_eq!(gaps(ticks(30) + 1), [[ticks(20), ticks(20) + 1]]);
}

#[test]
fn long_link_takes_devices_end_to_end() {
    for (length, fewest) in [(1000, 50), (1001, 51)] {
        let summary = solve(&line(length, 10), &Options::new()).unwrap().summary().clone();
        assert_eq!((summary.squares, summary.certified_bound), (fewest as usize, fewest.into()));
    }
}

#[test]
fn types_of_device_stand_anywhere() {
    let types = [("short", 10, 3), ("long", 40, 10)]
        .map(|(name, size, cost)| DeviceType::new(name, size.into(), cost.into()));
    let answer = solve(&line(100, 40).with_types(types.into()).unwrap(), &Options::new()).unwrap();
    assert_eq!(answer.summary().cost, Some(13.into()));
}
