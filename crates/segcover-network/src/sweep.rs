//! Covering every point of a network from its far ends inward, with devices anywhere.
//!
//! The farthest point that is still missed gets a device one reach nearer to the root. On a tree that
//! takes the fewest devices, and those points prove it. On other networks it lays devices end to end.

use std::collections::BinaryHeap;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashMap;
use segcover_core::{Graph, SegmentId, Spot};
use segcover_table::raw::{Choice, Want};

use crate::{Tables, ways::Walker};

/// Each node's distance from its root, and the edge that leads there.
struct Forest(Vec<(u64, Option<u32>)>);

impl Forest {
    /// From so many random roots, and one more in each part that has none.
    fn new(graph: &Graph, roots: usize, rng: &mut Pcg64Mcg) -> Self {
        let (count, mut nodes) =
            (graph.node_count() as u32, vec![(u64::MAX, None); graph.node_count()]);
        let mut open: BinaryHeap<_> = (0..roots.min(count as usize))
            .map(|_| (!0, rng.random_range(0..count), None))
            .collect();
        let mut others = 0..count;
        while let Some((key, node, edge)) = open.pop().or_else(|| {
            others.find(|&own| nodes[own as usize].0 == u64::MAX).map(|own| (!0, own, None))
        }) {
            let depth: u64 = !key;
            if nodes[node as usize].0 == u64::MAX {
                nodes[node as usize] = (depth, edge);
                let ways =
                    graph.ways(node).iter().filter(|way| nodes[way.1 as usize].0 == u64::MAX);
                open.extend(
                    ways.map(|&(edge, next, length)| (!(depth + length), next, Some(edge))),
                );
            }
        }
        Self(nodes)
    }

    /// The place so far toward the root from one that is `height` from this end of an edge.
    fn inward(
        &self,
        graph: &Graph,
        (mut number, mut end): (u32, usize),
        mut height: u64,
        mut distance: u64,
    ) -> Spot {
        loop {
            let edge = graph.edges()[number as usize];
            match self.0[edge.ends[end] as usize].1.filter(|_| distance > height) {
                Some(next) => {
                    let next_edge = graph.edges()[next as usize];
                    (number, end, distance, height) = (
                        next,
                        usize::from(next_edge.ends[0] == edge.ends[end]),
                        distance - height,
                        next_edge.length,
                    );
                }
                None => {
                    let height = height.saturating_sub(distance);
                    return Spot {
                        link: edge.link,
                        offset: edge.start + if end == 0 { height } else { edge.length - height },
                        leg: 0,
                    };
                }
            }
        }
    }
}

/// What the devices so far reach.
struct Reached<'a> {
    graph: &'a Graph,
    walker: Walker<'a>,
    /// The offsets that the devices on each edge reach of it.
    on_edges: FxHashMap<u32, Vec<[u64; 2]>>,
}

impl Reached<'_> {
    fn add(&mut self, spot: Spot, reach: u64) {
        let (edge, offset) = self.graph.locate(spot);
        self.walker.walk(&[spot], reach, |_, _| {});
        self.on_edges.entry(edge).or_default().extend(
            reach.checked_sub(spot.leg).map(|left| [offset.saturating_sub(left), offset + left]),
        );
    }

    /// The greatest height from an end, up to this one, at which something is missed. With a `step` of 1 that is a
    /// point which is itself missed; with 0 it is where a gap begins.
    fn highest_gap(&self, number: u32, end: usize, mut height: u64, step: u64) -> Option<u64> {
        let edge = self.graph.edges()[number as usize];
        let [near, far] = [end, 1 - end].map(|own| self.walker.left_at(edge.ends[own]));
        let turned = |&[from, to]: &[u64; 2]| {
            if end == 0 { [from, to] } else { [edge.length.saturating_sub(to), edge.length - from] }
        };
        let own = self.on_edges.get(&number).into_iter().flatten().rev().map(turned);
        let spans = near
            .map(|left| [0, left])
            .into_iter()
            .chain(far.map(|left| [edge.length.saturating_sub(left), edge.length]))
            .chain(own);
        while let Some([from, _]) =
            spans.clone().find(|own| (own[0] < height + step || own[0] == 0) && height <= own[1])
        {
            height = Some(from).filter(|&from| from > 0)? - step;
        }
        Some(height)
    }
}

impl Tables<'_> {
    /// The devices of this kind that complete `kept`, and the points for which they were placed.
    pub(crate) fn sweep(
        &self,
        kept: &[Choice],
        kind: u32,
        (roots, step): (usize, u64),
        rng: &mut Pcg64Mcg,
    ) -> (Vec<Choice>, Vec<Want>) {
        let (graph, choice) = (self.along.graph(), Choice { kind, ..Choice::default() });
        let (forest, reach) = (Forest::new(graph, roots, rng), self.reach(choice));
        let mut reached =
            Reached { graph, walker: Walker::new(graph), on_edges: FxHashMap::default() };
        kept.iter().for_each(|&own| reached.add(own.spot, self.reach(own)));
        self.along.existing().iter().enumerate().for_each(|(at, &spot)| {
            reached.add(spot, self.along.reach(self.instance.existing_size(at)))
        });
        // An edge that closes a loop hangs from both its ends, as far as the place where their ways meet.
        let mut open = BinaryHeap::new();
        for (edge, number) in graph.edges().iter().zip(0..) {
            let depths = edge.ends.map(|node| forest.0[node as usize].0);
            let first = ((edge.length + depths[1] - depths[0]) / 2 / Graph::GRAIN * Graph::GRAIN)
                .min(edge.length);
            let halves = [(0, first), (1, edge.length - first)]
                .into_iter()
                .filter(|own| own.1 > 0 || own.0 == 0 && edge.length == 0);
            open.extend(halves.filter_map(|(end, height)| {
                reached
                    .highest_gap(number, end, height, step)
                    .map(|height| (depths[end] + height, number, end, height))
            }));
        }
        let (mut choices, mut rows) = (Vec::new(), Vec::new());
        while let Some((depth, number, end, height)) = open.pop() {
            let Some(gap) = reached.highest_gap(number, end, height, step) else { continue };
            if gap == height {
                let [point, spot] = [0, reach]
                    .map(|distance| forest.inward(graph, (number, end), height, distance));
                reached.add(spot, reach);
                choices.push(Choice { spot, ..choice });
                rows.push(Want {
                    segment: SegmentId::new(point.link as usize),
                    place: [point.offset as i64; 2],
                    need: 1,
                });
            }
            open.push((depth - (height - gap), number, end, gap));
        }
        (choices, rows)
    }
}
