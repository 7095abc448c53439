//! Numbering pages along the lines.
//!
//! A walk follows the lines, takes each short branch before the long one, and jumps to the nearest end
//! that is left when it can go no farther. It finishes at an extremity, so a second walk starts there.

use std::{cmp::Reverse, collections::BinaryHeap};

use rstar::{RTree, primitives::GeomWithData};
use rustc_hash::FxHashMap;
use segcover_core::{Cover, Point, Segment};
use segcover_range::Mixed;

use super::network::Network;

/// A walk looks at its pages this often to a side.
const LOOKS_PER_SIDE: f64 = 32.0;

impl Network {
    /// The shapes as they come along the lines from one end. Those on no line follow, in reading order.
    pub fn in_route_order(&self, cover: &Cover) -> Cover {
        let (cover, footprint) = (self.in_reading_order(cover), self.instance.footprint());
        let (pages, reach) = (Mixed::of_reaches(footprint, cover.squares()), footprint.reach());
        // A page counts from where it alone has the line, since it may also clip an earlier bend.
        let (mut firsts, mut time) = (vec![[u64::MAX; 2]; cover.len()], 0);
        for [from, to] in self.lines().tour().into_iter().map(Segment::ends) {
            let [dx, dy] = [to.x - from.x, to.y - from.y].map(|length| length as f64);
            let sides = (dx / reach.width() as f64).hypot(dy / reach.height() as f64);
            let looks = (sides * LOOKS_PER_SIDE).min(1e6) as i64 + 1;
            for share in (0..=looks).map(|look| look as f64 / looks as f64) {
                let here = if share < 1.0 {
                    from.offset((dx * share) as i64, (dy * share) as i64)
                } else {
                    to
                };
                let holders = || pages.holding(here);
                let is_alone = holders().nth(1).is_none();
                time += 1;
                for (_, page) in holders() {
                    let [alone, any] = &mut firsts[page as usize];
                    (*alone, *any) =
                        (if is_alone { time.min(*alone) } else { *alone }, time.min(*any));
                }
            }
        }
        let mut order: Vec<_> = firsts.into_iter().zip(0..).collect();
        order.sort_by_key(|&([alone, any], _)| if alone < u64::MAX { alone } else { any });
        cover.picked(order.iter().map(|own| own.1))
    }

    fn lines(&self) -> Lines {
        if let Some(figures) = self.instance.figures() {
            return Lines::new(figures.iter().flat_map(|(_, figure)| figure.edges()));
        }
        Lines::new(self.instance.iter().flat_map(|(id, _)| {
            let points = self.course(id);
            (1..points.len()).map(move |to| Segment::new(points[to - 1], points[to]))
        }))
    }
}

/// Edges that are joined where they share a vertex.
struct Lines {
    points: Vec<Point>,
    next: Vec<Vec<usize>>,
}

impl Lines {
    fn new(edges: impl Iterator<Item = Segment>) -> Self {
        let (mut lines, mut numbers) =
            (Self { points: Vec::new(), next: Vec::new() }, FxHashMap::default());
        for edge in edges {
            let [from, to] = edge.ends().map(|end| {
                *numbers.entry(end).or_insert_with(|| {
                    lines.points.push(end);
                    lines.next.push(Vec::new());
                    lines.points.len() - 1
                })
            });
            if from != to && !lines.next[from].ends_with(&[to]) {
                lines.next[from].push(to);
                lines.next[to].push(from);
            }
        }
        lines
    }

    fn place(&self, vertex: usize) -> [f64; 2] {
        [self.points[vertex].x as f64, self.points[vertex].y as f64]
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        let [a, b] = [a, b].map(|vertex| self.place(vertex));
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    /// All edges in order, from the extremity that is nearer to the input's first vertex.
    fn tour(&self) -> Vec<Segment> {
        if self.points.is_empty() {
            return Vec::new();
        }
        let (_, one_end) = self.walk(0);
        let (tour, other_end) = self.walk(one_end);
        match self.distance(0, one_end) <= self.distance(0, other_end) {
            true => tour,
            false => self.walk(other_end).0,
        }
    }

    /// The edges as they are walked from `start`, and the vertex that is reached last.
    fn walk(&self, start: usize) -> (Vec<Segment>, usize) {
        let (mut tour, mut last) = (Vec::new(), start);
        let (mut is_seen, mut depths) =
            (vec![false; self.points.len()], vec![None; self.points.len()]);
        // Rings have no end, and are entered where they start.
        let is_entry = |&vertex: &usize| {
            self.next[vertex].len() != 2 || self.next[vertex].iter().all(|&other| other > vertex)
        };
        let entries = (0..self.points.len())
            .filter(is_entry)
            .map(|vertex| GeomWithData::new(self.place(vertex), vertex));
        let mut entries = RTree::bulk_load(entries.collect());
        let mut entry = Some(start);
        while let Some(first) = entry {
            self.measure(first, &mut depths);
            let mut open = vec![(first, first)];
            while let Some((from, vertex)) = open.pop() {
                tour.push(Segment::new(self.points[from], self.points[vertex]));
                if !std::mem::replace(&mut is_seen[vertex], true) {
                    let before = open.len();
                    open.extend(
                        self.next[vertex]
                            .iter()
                            .filter(|&&next| !is_seen[next])
                            .map(|&next| (vertex, next)),
                    );
                    open[before..].sort_by_key(|&(_, next)| Reverse(depths[next]));
                    last = vertex;
                }
            }
            let nearest = std::iter::from_fn(|| entries.pop_nearest_neighbor(self.place(last)));
            entry = nearest.map(|found| found.data).find(|&vertex| !is_seen[vertex]);
        }
        (tour, last)
    }

    /// For each vertex that is joined to `root`: how far from it the branch beyond that vertex reaches.
    fn measure(&self, root: usize, depths: &mut [Option<u64>]) {
        let (mut open, mut settled) =
            (BinaryHeap::from([Reverse((0_u64, root, root))]), Vec::new());
        while let Some(Reverse((distance, vertex, parent))) = open.pop() {
            if depths[vertex].is_none() {
                depths[vertex] = Some(distance);
                settled.push((vertex, parent));
                let step = |&next: &usize| {
                    Reverse((
                        distance.saturating_add(self.distance(vertex, next) as u64),
                        next,
                        vertex,
                    ))
                };
                open.extend(
                    self.next[vertex].iter().filter(|&&next| depths[next].is_none()).map(step),
                );
            }
        }
        settled
            .into_iter()
            .rev()
            .for_each(|(vertex, parent)| depths[parent] = depths[parent].max(depths[vertex]));
    }
}
