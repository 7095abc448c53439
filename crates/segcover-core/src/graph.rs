//! Links with lengths, joined at nodes.

use std::ops::Range;

use crate::{Decimal, Error, Point};

/// All links together are less than ten to this power of ticks long.
const TOTAL_DIGITS: i32 = 15;

/// A place on a link, or one that a straight leg joins to it. Lengths are in the graph's ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    /// The link's position, from 0.
    pub link: u32,
    /// From the link's first end.
    pub offset: u64,
    /// From there to the place.
    pub leg: u64,
}

/// Part of a link, with both its ends. It may be a single point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stretch {
    /// The link's position, from 0.
    pub link: u32,
    /// The lesser offset.
    pub from: u64,
    /// The greater one.
    pub to: u64,
}

/// A link, as a [`Graph`] is made of them.
#[derive(Clone, Debug)]
pub struct Link {
    ends: [u32; 2],
    length: Decimal,
    junctions: Vec<(f64, u32)>,
    course: Vec<Point>,
    twin: Option<(u32, bool)>,
}

impl Link {
    /// A link between two nodes, which are numbered from 0.
    pub fn new(ends: [u32; 2], length: Decimal) -> Self {
        Self { ends, length, junctions: Vec::new(), course: Vec::new(), twin: None }
    }

    /// The earlier link at this position once more, as a file lists a road for each direction. It has
    /// that link's offsets, and adds no length.
    pub fn repeating(link: u32, is_reversed: bool) -> Self {
        Self { twin: Some((link, is_reversed)), ..Self::new([0; 2], Decimal::ZERO) }
    }

    /// Adds nodes between its ends, each at a share of its length.
    #[must_use]
    pub fn with_junctions(self, junctions: Vec<(f64, u32)>) -> Self {
        Self { junctions, ..self }
    }

    /// Gives it a line to be drawn along.
    #[must_use]
    pub fn with_course(self, course: Vec<Point>) -> Self {
        Self { course, ..self }
    }
}

/// The part of a link between two nodes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub ends: [u32; 2],
    pub link: u32,
    /// The offset of its first end.
    pub start: u64,
    pub length: u64,
}

/// A network that can be travelled in both directions. Methods panic on a link that it lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    edges: Vec<Edge>,
    /// For each link, its edges and its points of `courses`.
    links: Vec<[Range<u32>; 2]>,
    is_reversed: Vec<bool>,
    courses: Vec<Point>,
    /// For each node, where its ways start. Each way is an edge, the node at its other end, and its length.
    starts: Vec<u32>,
    ways: Vec<(u32, u32, u64)>,
    exponent: i32,
}

impl Graph {
    /// Lengths are rounded to a multiple of so many ticks: to twelve digits of their total.
    pub const GRAIN: u64 = 1000;

    /// The network of these links.
    ///
    /// # Errors
    /// If a length is negative, a node's number is far above the count of all ends, or a link repeats none before it.
    pub fn new(links: Vec<Link>) -> Result<Self, Error> {
        let total: f64 = links.iter().map(|link| link.length.to_f64()).sum();
        let exponent = Decimal::try_from(total)?.magnitude().unwrap_or(0) + 1 - TOTAL_DIGITS;
        let mut graph = Self {
            edges: Vec::new(),
            links: Vec::new(),
            is_reversed: Vec::new(),
            courses: Vec::new(),
            starts: Vec::new(),
            ways: Vec::new(),
            exponent,
        };
        links.into_iter().try_for_each(|link| graph.add(link))?;
        let last =
            graph.edges.iter().flat_map(|edge| edge.ends).max().map_or(0, |node| node as usize + 1);
        if last > 2 * graph.edges.len() + (1 << 20) {
            return Err(Error::NotOnGraph);
        }
        graph.starts = vec![0; last + 2];
        graph
            .edges
            .iter()
            .flat_map(|edge| edge.ends)
            .for_each(|node| graph.starts[node as usize + 2] += 1);
        (2..last + 2).for_each(|at| graph.starts[at] += graph.starts[at - 1]);
        graph.ways = vec![(0, 0, 0); 2 * graph.edges.len()];
        for (&Edge { ends: [first, second], length, .. }, number) in graph.edges.iter().zip(0..) {
            for (from, to) in [(first, second), (second, first)] {
                let next = &mut graph.starts[from as usize + 1];
                graph.ways[*next as usize] = (number, to, length);
                *next += 1;
            }
        }
        graph.starts.pop();
        Ok(graph)
    }

    fn add(&mut self, mut link: Link) -> Result<(), Error> {
        self.is_reversed.push(
            link.twin
                .is_some_and(|own| own.1 != (self.is_reversed.get(own.0 as usize) == Some(&true))),
        );
        if let Some((twin, _)) = link.twin {
            self.links.push(self.links.get(twin as usize).ok_or(Error::NotOnGraph)?.clone());
            return Ok(());
        } else if link.length < Decimal::ZERO {
            return Err(Error::Negative(link.length));
        }
        let (grains, first) =
            (self.ticks(link.length) / Self::GRAIN, [self.edges.len(), self.courses.len()]);
        link.junctions.sort_by(|a, b| a.0.total_cmp(&b.0));
        let inner = link
            .junctions
            .iter()
            .map(|&(share, node)| (((share * grains as f64).round() as u64).min(grains), node));
        let mut last = (0, link.ends[0]);
        for (at, node) in inner.chain([(grains, link.ends[1])]) {
            let [start, length] = [last.0, at - last.0].map(|own| own * Self::GRAIN);
            self.edges.push(Edge {
                ends: [last.1, node],
                link: self.links.len() as u32,
                start,
                length,
            });
            last = (at, node);
        }
        self.courses.extend(link.course);
        self.links.push([
            first[0] as u32..self.edges.len() as u32,
            first[1] as u32..self.courses.len() as u32,
        ]);
        Ok(())
    }

    /// The nearest length that the graph can have. None is negative, or far above that of all links.
    pub fn ticks(&self, length: Decimal) -> u64 {
        let most = 10_i128.pow(TOTAL_DIGITS as u32 - 1);
        length.in_units(self.exponent + Self::GRAIN.ilog10() as i32).unwrap_or(most).clamp(0, most)
            as u64
            * Self::GRAIN
    }

    /// A length on the scale on which the links were given.
    pub fn decimal(&self, ticks: u64) -> Decimal {
        Decimal::new(ticks.into(), self.exponent)
    }

    pub(crate) fn exponent(&self) -> i32 {
        self.exponent
    }

    /// The number of links.
    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The length of a link.
    pub fn length(&self, link: u32) -> u64 {
        let last = self.edges[self.edges_of(link).end as usize - 1];
        last.start + last.length
    }

    /// The length of all links.
    pub fn total_length(&self) -> u64 {
        self.edges.iter().map(|edge| edge.length).sum()
    }

    /// The link itself, or the one that it repeats.
    pub fn original(&self, link: u32) -> u32 {
        self.edges[self.edges_of(link).start as usize].link
    }

    /// The first and the second end of a link.
    pub fn ends(&self, link: u32) -> [Spot; 2] {
        let mut ends = [0, self.length(link)].map(|offset| Spot { link, offset, leg: 0 });
        ends.rotate_left(self.is_reversed[link as usize].into());
        ends
    }

    /// The place of a node, unless no link has it.
    pub fn spot_of(&self, node: u32) -> Option<Spot> {
        let ways = if (node as usize) < self.node_count() { self.ways(node) } else { &[] };
        let edge = self.edges[ways.first()?.0 as usize];
        Some(Spot {
            link: edge.link,
            offset: edge.start + if edge.ends[0] == node { 0 } else { edge.length },
            leg: 0,
        })
    }

    /// The same place, named alike from whichever link it is seen.
    pub fn normal(&self, spot: Spot) -> Spot {
        let (edge, offset) = self.locate(spot);
        let edge = self.edges[edge as usize];
        let node = [0, edge.length]
            .iter()
            .position(|&end| end == offset)
            .and_then(|end| self.spot_of(edge.ends[end]));
        Spot { leg: spot.leg, ..node.unwrap_or(Spot { link: edge.link, ..spot }) }
    }

    /// Whether that is a place on one of its links.
    pub fn has(&self, spot: Spot) -> bool {
        (spot.link as usize) < self.links.len()
            && spot.offset <= self.length(spot.link)
            && spot.leg < 1 << 60
    }

    /// The line along a stretch. Without a course, it is at the origin.
    pub fn path(&self, Stretch { link, from, to }: Stretch) -> Vec<Point> {
        let range = &self.links[link as usize][1];
        let course = &self.courses[range.start as usize..range.end as usize];
        let step = |pair: &[Point]| pair[0].distance_to(pair[1]);
        let (length, drawn) = (self.length(link), course.windows(2).map(step).sum::<f64>());
        // A link of no length, such as a pump, is all one place.
        let [from, to] = if length == 0 {
            [0.0, drawn]
        } else {
            [from, to].map(|own| drawn * (own as f64 / length as f64))
        };
        let (mut path, mut passed) = (Vec::new(), 0.0);
        for pair in course.windows(2).filter(|pair| pair[0] != pair[1]) {
            let at = |distance: f64| {
                let share = ((distance - passed) / step(pair)).clamp(0.0, 1.0);
                let [dx, dy] = [pair[1].x - pair[0].x, pair[1].y - pair[0].y]
                    .map(|own| (own as f64 * share).round() as i64);
                pair[0].offset(dx, dy)
            };
            if passed + step(pair) >= from && passed <= to {
                path.extend(path.is_empty().then(|| at(from)).into_iter().chain([at(to)]));
            }
            passed += step(pair);
        }
        if path.is_empty() { vec![course.last().copied().unwrap_or_default(); 2] } else { path }
    }

    /// Where a spot meets its link.
    pub fn point(&self, Spot { link, offset, .. }: Spot) -> Point {
        self.path(Stretch { link, from: offset, to: offset })[0]
    }
}

#[doc(hidden)]
impl Graph {
    /// The nearest multiple of [`Self::GRAIN`].
    pub fn on_grain(ticks: u64) -> u64 {
        (ticks + Self::GRAIN / 2) / Self::GRAIN * Self::GRAIN
    }

    #[inline]
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    #[inline]
    pub fn edges_of(&self, link: u32) -> Range<u32> {
        self.links[link as usize][0].clone()
    }

    /// Each edge at a node, with its other end and its length.
    #[inline]
    pub fn ways(&self, node: u32) -> &[(u32, u32, u64)] {
        &self.ways[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// The first edge that has a spot, and the offset along that.
    #[inline]
    pub fn locate(&self, spot: Spot) -> (u32, u64) {
        let range = self.edges_of(spot.link);
        let own = &self.edges[range.start as usize..range.end as usize];
        let at = own.partition_point(|edge| edge.start + edge.length < spot.offset);
        (range.start + at as u32, spot.offset - own[at].start)
    }
}
