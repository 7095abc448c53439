//! Shortest ways from many sources, each as far as it reaches.

use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Graph, Spot};

/// Each thread has an array for all nodes, so work is handed out in only so many batches.
const BATCHES: usize = 16;

/// Dijkstra's search, with room that is kept from one search to the next.
pub(crate) struct Walker<'a> {
    graph: &'a Graph,
    /// For each node, one more than the most that a way has left there.
    best: Vec<u64>,
    open: BinaryHeap<(u64, u32)>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Self { graph, best: vec![0; graph.node_count()], open: BinaryHeap::new() }
    }

    /// Visits the nodes at which a way from `spots` has more left than any since [`Self::forget`].
    #[inline]
    pub(crate) fn walk(&mut self, spots: &[Spot], reach: u64, mut visit: impl FnMut(u32, u64)) {
        for &spot in spots {
            self.ends_of(spot)
                .into_iter()
                .for_each(|(node, length)| self.offer(node, reach.checked_sub(length)));
        }
        while let Some((left, node)) = self.open.pop() {
            if self.best[node as usize] == left + 1 {
                visit(node, left);
                self.graph
                    .ways(node)
                    .iter()
                    .for_each(|&(_, next, length)| self.offer(next, left.checked_sub(length)));
            }
        }
    }

    #[inline]
    fn offer(&mut self, node: u32, left: Option<u64>) {
        if let Some(left) = left.filter(|&left| left >= self.best[node as usize]) {
            self.best[node as usize] = left + 1;
            self.open.push((left, node));
        }
    }

    pub(crate) fn forget(&mut self, nodes: impl Iterator<Item = u32>) {
        nodes.for_each(|node| self.best[node as usize] = 0);
    }

    /// The most that a way has left at a node.
    pub(crate) fn left_at(&self, node: u32) -> Option<u64> {
        self.best[node as usize].checked_sub(1)
    }

    /// Whether a way through a node reaches `spot`.
    pub(crate) fn has_reached(&self, spot: Spot) -> bool {
        self.ends_of(spot).into_iter().any(|(node, length)| self.best[node as usize] > length)
    }

    /// The two nodes of a spot's edge, and how far each is.
    fn ends_of(&self, spot: Spot) -> [(u32, u64); 2] {
        let (edge, offset) = self.graph.locate(spot);
        let edge = self.graph.edges()[edge as usize];
        [(edge.ends[0], offset + spot.leg), (edge.ends[1], edge.length - offset + spot.leg)]
    }
}

/// What a source reaches of an edge. Both ends count.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) source: u32,
    pub(crate) from: u64,
    pub(crate) to: u64,
}

/// For each node, the sources that reach it, in order, with how much each has left.
pub(crate) struct Spread<'a> {
    graph: &'a Graph,
    starts: Vec<usize>,
    sources: Vec<u32>,
    lefts: Vec<u64>,
    /// The sources inside each edge, with their offsets and what they have left there.
    inside: FxHashMap<u32, Vec<(u32, u64, u64)>>,
}

impl<'a> Spread<'a> {
    /// Each source starts from two spots, which may be the same, and has its reach.
    pub(crate) fn new(graph: &'a Graph, sources: &[([Spot; 2], u64)]) -> Self {
        let walk = |batch: &[([Spot; 2], u64)]| {
            let (mut walker, mut nodes, mut lefts, mut ends) =
                (Walker::new(graph), Vec::new(), Vec::new(), Vec::new());
            for (spots, reach) in batch {
                let first = nodes.len();
                walker.walk(spots, *reach, |node, left| {
                    nodes.push(node);
                    lefts.push(left);
                });
                walker.forget(nodes[first..].iter().copied());
                ends.push(nodes.len());
            }
            (nodes, lefts, ends)
        };
        let batches: Vec<_> = sources.par_chunks(sources.len() / BATCHES + 1).map(walk).collect();
        let mut starts = vec![0; graph.node_count() + 2];
        batches.iter().flat_map(|batch| &batch.0).for_each(|&node| starts[node as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let count = starts[starts.len() - 1];
        let (mut spread, mut source) = (
            Self {
                graph,
                starts,
                sources: vec![0; count],
                lefts: vec![0; count],
                inside: FxHashMap::default(),
            },
            0,
        );
        for (nodes, lefts, ends) in batches {
            let mut first = 0;
            for end in ends {
                for at in std::mem::replace(&mut first, end)..end {
                    let next = &mut spread.starts[nodes[at] as usize + 1];
                    (spread.sources[*next], spread.lefts[*next]) = (source, lefts[at]);
                    *next += 1;
                }
                source += 1;
            }
        }
        for (([first, second], reach), source) in sources.iter().zip(0..) {
            for &spot in [first, second]
                .into_iter()
                .skip((first == second).into())
                .filter(|spot| spot.leg <= *reach)
            {
                let (edge, offset) = graph.locate(spot);
                if 0 < offset && offset < graph.edges()[edge as usize].length {
                    spread.inside.entry(edge).or_default().push((source, offset, reach - spot.leg));
                }
            }
        }
        spread
    }

    /// Each source at a node that has at least so much left, with the rest.
    #[inline]
    fn at_node(&self, node: u32, least: u64) -> impl Iterator<Item = (u32, u64)> {
        let own = self.starts[node as usize]..self.starts[node as usize + 1];
        self.sources[own.clone()]
            .iter()
            .zip(&self.lefts[own])
            .filter_map(move |(&source, left)| Some((source, left.checked_sub(least)?)))
    }

    /// What the sources reach of an edge if each falls `short` by so much, in their order. The spans of one are apart.
    pub(crate) fn on(&self, number: u32, short: u64, spans: &mut Vec<Span>) {
        let edge = self.graph.edges()[number as usize];
        let span = |source, offset: u64, left| Span {
            source,
            from: offset.saturating_sub(left),
            to: (offset + left).min(edge.length),
        };
        spans.clear();
        spans.extend(self.at_node(edge.ends[0], short).map(|(source, left)| span(source, 0, left)));
        spans.extend(
            self.at_node(edge.ends[1], short).map(|(source, left)| span(source, edge.length, left)),
        );
        let inside = self.inside.get(&number).into_iter().flatten();
        spans.extend(inside.filter_map(|&(source, offset, left)| {
            Some(span(source, offset, left.checked_sub(short)?))
        }));
        spans.sort_by_key(|own| (own.source, own.from));
        spans.dedup_by(|later, kept| {
            let meets = later.source == kept.source && later.from <= kept.to;
            kept.to = if meets { kept.to.max(later.to) } else { kept.to };
            meets
        });
    }

    /// The sources that reach one of `spots` likewise, in order.
    pub(crate) fn at(&self, spots: &[Spot], short: u64, found: &mut Vec<u32>) {
        found.clear();
        for &spot in spots {
            let ((number, offset), short) = (self.graph.locate(spot), short + spot.leg);
            let edge = self.graph.edges()[number as usize];
            let ends = [(edge.ends[0], offset), (edge.ends[1], edge.length - offset)];
            match ends.into_iter().find(|end| end.1 == 0) {
                Some((node, _)) => found.extend(self.at_node(node, short).map(|own| own.0)),
                None => {
                    found.extend(
                        ends.into_iter()
                            .flat_map(|(node, length)| self.at_node(node, short + length))
                            .map(|own| own.0),
                    );
                    let inside = self.inside.get(&number).into_iter().flatten();
                    found.extend(
                        inside
                            .filter(|own| own.1.abs_diff(offset) + short <= own.2)
                            .map(|own| own.0),
                    );
                }
            }
        }
        found.sort();
        found.dedup();
    }
}

/// The sources of the spans that hold all from one offset to another.
pub(crate) fn holding(spans: &[Span], from: u64, to: u64, found: &mut Vec<u32>) {
    found.clear();
    found.extend(spans.iter().filter(|own| own.from <= from && to <= own.to).map(|own| own.source));
}
