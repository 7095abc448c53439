use segcover_core::{Cover, Footprint, Instance, Point, Segment, SegmentId};

use crate::{Error, require_cover};

/// Vertices lie two sides apart, so that no square holds two.
const SPACING: i64 = 2_000_000_000;
const VERTEX_LIMIT: u32 = 50_000_000;

/// A graph whose vertices are numbered from 1. It may have loops and parallel edges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    vertices: u32,
    edges: Vec<(u32, u32)>,
}

impl Graph {
    /// A graph with no edges yet.
    pub fn new(vertices: u32) -> Self {
        Self { vertices, edges: Vec::new() }
    }

    /// Adds an edge.
    ///
    /// # Errors
    /// If a vertex is out of range.
    pub fn add_edge(&mut self, from: u32, to: u32) -> Result<(), Error> {
        self.require(&[from, to])?;
        self.edges.push((from, to));
        Ok(())
    }

    /// The number of vertices.
    pub fn vertices(&self) -> u32 {
        self.vertices
    }

    /// The edges, as they were added.
    pub fn edges(&self) -> &[(u32, u32)] {
        &self.edges
    }

    fn require(&self, vertices: &[u32]) -> Result<(), Error> {
        let stray = vertices.iter().find(|vertex| !(1..=self.vertices).contains(vertex));
        stray.map_or(Ok(()), |&vertex| Err(Error::VertexOutOfRange(vertex, self.vertices)))
    }
}

/// A graph as segments on a line, whose covers are its vertex covers (Appendix A.1).
///
/// Vertex v is the point (2v, 0), and each edge is the segment between its vertices.
#[derive(Clone, Debug)]
pub struct VertexCoverReduction {
    graph: Graph,
    free: Instance,
    at_sites: Instance,
}

impl VertexCoverReduction {
    /// Lays out `graph`, in linear time.
    ///
    /// # Errors
    /// If it is too large.
    pub fn new(graph: &Graph) -> Result<Self, Error> {
        let too_large = || Error::TooLarge("50 million vertices and a billion edges");
        if graph.vertices > VERTEX_LIMIT {
            return Err(too_large());
        }
        let segments = graph
            .edges
            .iter()
            .map(|&(from, to)| Segment::new(point_of(from), point_of(to)))
            .collect();
        let free = Instance::new(Footprint::UNIT, segments).map_err(|_| too_large())?;
        let at_sites = free
            .clone()
            .with_sites((1..=graph.vertices).map(point_of).collect())
            .map_err(|_| too_large())?;
        Ok(Self { graph: graph.clone(), free, at_sites })
    }

    /// The segments, for squares that may lie anywhere.
    pub fn instance(&self) -> &Instance {
        &self.free
    }

    /// The segments, with a site centred on each vertex.
    pub fn instance_with_sites(&self) -> &Instance {
        &self.at_sites
    }

    /// A cover of both instances, with a square for each vertex of a vertex cover.
    ///
    /// # Errors
    /// If a vertex is out of range, or an edge has neither of its vertices among them.
    pub fn cover_from(&self, vertices: &[u32]) -> Result<Cover, Error> {
        self.graph.require(vertices)?;
        let cover = vertices
            .iter()
            .map(|&vertex| Footprint::UNIT.square_around(point_of(vertex)))
            .collect();
        require_cover(&self.free, &cover)?;
        Ok(cover)
    }

    /// A vertex cover, in order, that is no larger than `cover`.
    ///
    /// # Errors
    /// If `cover` is no cover.
    pub fn vertex_cover_from(&self, cover: &Cover) -> Result<Vec<u32>, Error> {
        let holders = require_cover(&self.free, cover)?;
        let held = |(id, segment): (SegmentId, Segment)| {
            holders.holder(id).map(|(_, end)| (segment.end(end).x / SPACING) as u32)
        };
        let mut vertices: Vec<_> = self.free.iter().filter_map(held).collect();
        vertices.sort_unstable();
        vertices.dedup();
        Ok(vertices)
    }
}

fn point_of(vertex: u32) -> Point {
    Point::new(i64::from(vertex) * SPACING, 0)
}
