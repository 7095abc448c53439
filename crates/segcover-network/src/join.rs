//! From lines to a graph.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use segcover_core::{Decimal, Error, Graph, Link, Point, Spot};

use crate::{
    line::{Key, Line},
    nearby::Nearby,
    ways::Walker,
};

/// An end is not snapped to a line that the network reaches within so many times the tolerance.
const DETOUR: f64 = 3.0;

/// A network, with what is needed to join points to it.
#[derive(Debug)]
pub struct Joined {
    graph: Arc<Graph>,
    lines: Vec<Line>,
    nearby: OnceLock<Nearby>,
    /// For each node, the least node of its part.
    parts: Vec<u32>,
    snapped: usize,
}

/// For each line that repeats no other, its nodes by their shares: its ends, and then the junctions.
type Stops = Vec<Vec<(f64, u32)>>;

impl Joined {
    /// A line that repeats an earlier one, as the other direction of a road does, is the same link. An
    /// end is also joined to each line within `snap` ticks of the plane.
    ///
    /// # Errors
    /// If a length is negative.
    pub fn new(lines: Vec<Line>, snap: f64) -> Result<Self, Error> {
        let twins = twins(&lines);
        let mut stops = stops(&lines, &twins);
        let mut joined = Self {
            graph: Arc::new(graph(&lines, &twins, &stops, |own| own.length)?),
            lines,
            nearby: OnceLock::new(),
            parts: Vec::new(),
            snapped: 0,
        };
        if snap > 0.0 {
            joined.snapped = joined.snap(&twins, &mut stops, snap)?;
            joined.graph = Arc::new(graph(&joined.lines, &twins, &stops, |own| own.length)?);
        }
        joined.parts =
            roots(joined.graph.node_count(), joined.graph.edges().iter().map(|edge| edge.ends));
        Ok(joined)
    }

    /// Returns the number of joins.
    fn snap(
        &self,
        twins: &[Option<(u32, bool)>],
        stops: &mut Stops,
        tolerance: f64,
    ) -> Result<usize, Error> {
        let drawn =
            |line: &Line| line.course.windows(2).map(|own| own[0].distance_to(own[1])).sum::<f64>();
        let plane = graph(&self.lines, twins, stops, |own| (drawn(own) as i64).into())?;
        let (mut walker, mut visited, mut count) =
            (Walker::new(&plane), Vec::new(), plane.node_count() as u32);
        let (mut pairs, mut seen, detour) =
            (Vec::new(), FxHashSet::default(), plane.ticks(((DETOUR * tolerance) as i64).into()));
        for (link, line) in (0..).zip(&self.lines).filter(|own| twins[own.0 as usize].is_none()) {
            for (end, vertex) in line.ends().into_iter().enumerate() {
                let (node, mut done) = (stops[link as usize][end].1, vec![link]);
                let is_first = seen.insert(node);
                walker.walk(&[plane.ends(link)[end]], detour, |node, _| visited.push(node));
                for foot in self
                    .nearby()
                    .feet(line.course[vertex])
                    .take_while(|foot| is_first && foot.distance <= tolerance)
                {
                    let (own, length) = (&mut stops[foot.line as usize], plane.length(foot.line));
                    let spot = Spot {
                        link: foot.line,
                        offset: ((foot.share * length as f64) as u64).min(length),
                        leg: 0,
                    };
                    if !done.contains(&foot.line) && !walker.has_reached(spot) {
                        let slack = tolerance / drawn(&self.lines[foot.line as usize]);
                        let near = own
                            .iter()
                            .filter(|stop| (stop.0 - foot.share).abs() <= slack)
                            .min_by(|a, b| {
                                (a.0 - foot.share).abs().total_cmp(&(b.0 - foot.share).abs())
                            });
                        pairs.push([
                            node,
                            near.map(|stop| stop.1)
                                .unwrap_or_else(|| own.push_mut((foot.share, next(&mut count))).1),
                        ]);
                        walker.walk(&[spot], detour, |node, _| visited.push(node));
                    }
                    done.push(foot.line);
                }
                walker.forget(visited.drain(..));
            }
        }
        let roots = roots(count as usize, pairs.into_iter());
        stops.iter_mut().flatten().for_each(|stop| stop.1 = roots[stop.1 as usize]);
        Ok(roots.iter().zip(0..).filter(|own| *own.0 != own.1).count())
    }

    fn nearby(&self) -> &Nearby {
        self.nearby.get_or_init(|| {
            Nearby::new((0..).zip(&self.lines).filter(|own| self.graph.original(own.0) == own.0))
        })
    }

    /// The network. Its links are the lines, in order.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The number of parts between which there is no way.
    pub fn part_count(&self) -> usize {
        self.parts.iter().zip(0..).filter(|own| *own.0 == own.1).count()
    }

    /// The number of ends that were snapped.
    pub fn snapped(&self) -> usize {
        self.snapped
    }

    /// The place on the network that is nearest to a point of the plane, with no leg.
    pub fn nearest(&self, point: Point) -> Option<Spot> {
        let foot = self.nearby().feet(point).next()?;
        let grains =
            (foot.share * (self.graph.length(foot.line) / Graph::GRAIN) as f64).round() as u64;
        Some(Spot {
            link: foot.line,
            offset: (grains * Graph::GRAIN).min(self.graph.length(foot.line)),
            leg: 0,
        })
    }

    /// Each link with a loose end within so many ticks of another part, with that part's link and their distance.
    pub fn near_misses(&self, tolerance: f64) -> Vec<(u32, u32, f64)> {
        let (graph, is_split) = (&*self.graph, self.part_count() > 1);
        let part = |link: u32| {
            self.parts[graph.edges()[graph.edges_of(link).start as usize].ends[0] as usize]
        };
        let miss = |node: u32| {
            let spot = graph.spot_of(node).filter(|_| is_split && graph.ways(node).len() == 1)?;
            let mut feet =
                self.nearby().feet(graph.point(spot)).take_while(|foot| foot.distance <= tolerance);
            feet.find(|foot| part(foot.line) != part(spot.link))
                .map(|foot| (spot.link, foot.line, foot.distance))
        };
        (0..graph.node_count() as u32).filter_map(miss).collect()
    }
}

/// For each line, the earlier one that it repeats, and whether it runs the other way.
fn twins(lines: &[Line]) -> Vec<Option<(u32, bool)>> {
    let mut by_ends = FxHashMap::<_, Vec<u32>>::default();
    let twin = |(number, line): (u32, &Line)| {
        let [from, to] = line.ends().map(|end| line.keys[end]);
        let among = |ends, is_reversed| {
            let mut earlier = by_ends.get(&ends).into_iter().flatten().rev().take(8);
            earlier
                .find(|&&other| line.repeats(&lines[other as usize], is_reversed))
                .map(|&other| (other, is_reversed))
        };
        let twin = among([to, from], true).or_else(|| among([from, to], false));
        by_ends.entry([from, to]).or_default().extend(twin.is_none().then_some(number));
        twin
    };
    (0..).zip(lines).map(twin).collect()
}

fn stops(lines: &[Line], twins: &[Option<(u32, bool)>]) -> Stops {
    let (mut uses, mut count) = (FxHashMap::<Key, (u32, Option<u32>)>::default(), 0);
    for (line, _) in lines.iter().zip(twins).filter(|own| own.1.is_none()) {
        line.keys
            .chunk_by(|a, b| a == b)
            .filter_map(|same| same[0])
            .for_each(|key| uses.entry(key).or_default().0 += 1);
    }
    let mut of_line = |line: &Line| {
        let [first, last] = line.ends();
        let stop = |at: usize| {
            let own = line.keys[at].and_then(|key| uses.get_mut(&key));
            let is_end = at == first || at == last;
            let node = match own {
                Some((times, node)) if is_end || *times > 1 => {
                    *node.get_or_insert_with(|| next(&mut count))
                }
                None if is_end => next(&mut count),
                _ => return None,
            };
            Some((line.shares[at], node))
        };
        [first, last].into_iter().chain(first + 1..last).filter_map(stop).collect()
    };
    lines
        .iter()
        .zip(twins)
        .map(|(line, twin)| if twin.is_none() { of_line(line) } else { Vec::new() })
        .collect()
}

/// Its nodes are numbered anew, as the lines come to them.
fn graph(
    lines: &[Line],
    twins: &[Option<(u32, bool)>],
    stops: &Stops,
    length: impl Fn(&Line) -> Decimal,
) -> Result<Graph, Error> {
    let (mut numbers, mut count) =
        (vec![None; stops.iter().flatten().map(|stop| stop.1 as usize + 1).max().unwrap_or(0)], 0);
    let link = |((line, twin), stops): ((&Line, &Option<_>), &Vec<(f64, u32)>)| {
        if let &Some((other, is_reversed)) = twin {
            return Link::repeating(other, is_reversed);
        }
        let mut stops = stops.iter().map(|&(share, node)| {
            (share, *numbers[node as usize].get_or_insert_with(|| next(&mut count)))
        });
        let ends = [(); 2].map(|()| stops.next().map_or(0, |stop| stop.1));
        Link::new(ends, length(line))
            .with_junctions(stops.collect())
            .with_course(line.course.clone())
    };
    Graph::new(lines.iter().zip(twins).zip(stops).map(link).collect())
}

fn next(count: &mut u32) -> u32 {
    *count += 1;
    *count - 1
}

/// For each of so many items, the least that `pairs` connect it to.
fn roots(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
    let mut parents: Vec<_> = (0..count as u32).collect();
    for pair in pairs {
        let [one, other] = pair.map(|mut item| {
            while parents[item as usize] != item {
                parents[item as usize] = parents[parents[item as usize] as usize];
                item = parents[item as usize];
            }
            item
        });
        parents[one.max(other) as usize] = one.min(other);
    }
    (0..count).for_each(|item| parents[item] = parents[parents[item] as usize]);
    parents
}
