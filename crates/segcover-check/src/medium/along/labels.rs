//! The checker's own shortest ways.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use segcover_core::{Graph, Spot};

/// What one source reaches of an edge, by one way. Offsets are along the edge, and both ends count.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) id: usize,
    pub(super) from: u64,
    pub(super) to: u64,
    /// Where the way enters the edge, and how much farther it may go from there.
    entry: u64,
    left: u64,
}

impl Reach {
    fn new(id: usize, entry: u64, left: u64, length: u64) -> Self {
        Self { id, from: entry.saturating_sub(left), to: (entry + left).min(length), entry, left }
    }

    pub(super) fn left_at(&self, offset: u64) -> u64 {
        self.left - offset.abs_diff(self.entry)
    }

    pub(super) fn shortened(self, by: u64, length: u64) -> Option<Self> {
        Some(Self::new(self.id, self.entry, self.left.checked_sub(by)?, length))
    }
}

/// For each node, the sources that reach it, and how much farther each may go.
pub(super) struct Labels<'a> {
    graph: &'a Graph,
    at_nodes: Vec<Vec<(usize, u64)>>,
    /// The sources that stand inside each edge.
    on_edges: FxHashMap<u32, Vec<Reach>>,
    count: usize,
}

impl<'a> Labels<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            at_nodes: vec![Vec::new(); graph.node_count()],
            on_edges: FxHashMap::default(),
            count: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// At each node, only the `enough` sources that have most left there. One search finds them all.
    pub(super) fn nearest(graph: &'a Graph, sources: &[(Spot, u64)], enough: usize) -> Self {
        let (mut labels, mut open) = (Self::new(graph), BinaryHeap::new());
        for (id, &(spot, reach)) in sources.iter().enumerate() {
            open.extend(labels.start(id, spot, reach).map(|(left, node)| (left, node, id)));
        }
        let admits =
            |own: &[(usize, u64)], id| own.len() < enough && own.iter().all(|own| own.0 != id);
        while let Some((left, node, id)) = open.pop() {
            if admits(&labels.at_nodes[node as usize], id) {
                labels.at_nodes[node as usize].push((id, left));
                let ways = graph
                    .ways(node)
                    .iter()
                    .filter(|way| admits(&labels.at_nodes[way.1 as usize], id));
                open.extend(
                    ways.filter_map(|&(_, next, length)| {
                        Some((left.checked_sub(length)?, next, id))
                    }),
                );
            }
        }
        labels
    }

    /// Notes a source that stands inside an edge, and returns what it has left at the nodes that it reaches first.
    fn start(
        &mut self,
        id: usize,
        spot: Spot,
        reach: u64,
    ) -> impl Iterator<Item = (u64, u32)> + use<> {
        let (number, offset) = self.graph.locate(spot);
        let (edge, left) = (self.graph.edges()[number as usize], reach.checked_sub(spot.leg));
        let at_node = [0, edge.length].into_iter().position(|end| end == offset);
        if let Some(left) = left.filter(|_| at_node.is_none()) {
            self.on_edges.entry(number).or_default().push(Reach::new(
                id,
                offset,
                left,
                edge.length,
            ));
        }
        let ends = [offset, edge.length - offset].into_iter().zip(edge.ends).enumerate();
        let ends = ends.filter(move |(end, _)| at_node.is_none_or(|own| own == *end));
        ends.filter_map(move |(_, (length, node))| Some((left?.checked_sub(length)?, node)))
    }

    /// Adds a source that starts at all of `spots`. It goes no farther where `enough` earlier ones have as much left.
    pub(super) fn add(&mut self, id: usize, spots: &[Spot], reach: u64, enough: usize) {
        let mut open: BinaryHeap<_> =
            spots.iter().flat_map(|&spot| self.start(id, spot, reach)).collect();
        while let Some((left, node)) = open.pop() {
            let own = &mut self.at_nodes[node as usize];
            let is_outdone = || {
                own.len() >= enough && own.iter().filter(|other| other.1 >= left).count() >= enough
            };
            if own.last().is_some_and(|last| last.0 == id) || is_outdone() {
                continue;
            }
            own.push((id, left));
            self.count += 1;
            let is_new =
                |node: u32| self.at_nodes[node as usize].last().is_none_or(|last| last.0 != id);
            let ways = self.graph.ways(node).iter().filter(|way| is_new(way.1));
            open.extend(
                ways.filter_map(|&(_, next, length)| Some((left.checked_sub(length)?, next))),
            );
        }
    }

    pub(super) fn on(&self, number: u32) -> Vec<Reach> {
        let edge = self.graph.edges()[number as usize];
        let from_end = |(entry, node): (u64, u32)| {
            self.at_nodes[node as usize]
                .iter()
                .map(move |&(id, left)| Reach::new(id, entry, left, edge.length))
        };
        let own = self.on_edges.get(&number).into_iter().flatten().copied();
        [0, edge.length].into_iter().zip(edge.ends).flat_map(from_end).chain(own).collect()
    }

    /// Each source that reaches a spot, once, with how much it has left.
    pub(super) fn at(&self, spot: Spot) -> Vec<(usize, u64)> {
        let (edge, offset) = self.graph.locate(spot);
        let reaches = self.on(edge).into_iter().filter(|own| (own.from..=own.to).contains(&offset));
        let mut found: Vec<_> = reaches
            .filter_map(|own| Some((own.id, own.left_at(offset).checked_sub(spot.leg)?)))
            .collect();
        found.sort_by_key(|own| (own.0, std::cmp::Reverse(own.1)));
        found.dedup_by_key(|own| own.0);
        found
    }
}
