//! Reach along a network.

use std::sync::Arc;

use crate::{Decimal, Error, Graph, SegmentId, Spot};

/// Devices that reach so far by the shortest way along the links of a graph.
///
/// Unless it has points, each link is a segment, which counts when an end is within reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Along {
    graph: Arc<Graph>,
    distance: Decimal,
    pub(crate) is_whole: bool,
    points: Option<Arc<[Spot]>>,
    sites: Option<Arc<[Spot]>>,
    existing: Vec<Spot>,
}

impl Along {
    /// Devices may stand anywhere on a link, and reach this `distance`.
    pub fn new(graph: impl Into<Arc<Graph>>, distance: Decimal) -> Self {
        Self {
            graph: graph.into(),
            distance,
            is_whole: false,
            points: None,
            sites: None,
            existing: Vec::new(),
        }
    }

    /// The same, with another distance.
    #[must_use]
    pub fn reaching(self, distance: Decimal) -> Self {
        Self { distance, ..self }
    }

    /// Every point of each link has to be within reach. A budget or a target then counts parts of links.
    #[must_use]
    pub fn whole(self) -> Self {
        Self { is_whole: true, points: None, ..self }
    }

    /// These are the segments, and the links are only travelled.
    ///
    /// # Errors
    /// If one is not on the graph.
    pub fn with_points(self, points: Vec<Spot>) -> Result<Self, Error> {
        Ok(Self { points: Some(self.checked(points)?.into()), is_whole: false, ..self })
    }

    /// Allows devices only there.
    ///
    /// # Errors
    /// If one is not on the graph.
    pub fn with_sites(self, sites: Vec<Spot>) -> Result<Self, Error> {
        Ok(Self { sites: Some(self.checked(sites)?.into()), ..self })
    }

    /// Allows devices only at the nodes, in the order of their numbers.
    #[must_use]
    pub fn with_sites_at_nodes(self) -> Self {
        let nodes = (0..self.graph.node_count() as u32).filter_map(|node| self.graph.spot_of(node));
        Self { sites: Some(nodes.collect()), ..self }
    }

    /// Adds devices that are in place.
    ///
    /// # Errors
    /// If one is not on the graph.
    pub fn with_existing(self, existing: Vec<Spot>) -> Result<Self, Error> {
        Ok(Self { existing: self.checked(existing)?, ..self })
    }

    /// Each is moved to the grain of the lengths, so that no gap between two reaches is too short to have a point in it.
    fn checked(&self, spots: Vec<Spot>) -> Result<Vec<Spot>, Error> {
        let on_grain = |spot: Spot| {
            let [offset, leg] = [spot.offset, spot.leg].map(Graph::on_grain);
            self.graph.normal(Spot { offset, leg, ..spot })
        };
        spots
            .into_iter()
            .map(|spot| self.graph.has(spot).then(|| on_grain(spot)).ok_or(Error::NotOnGraph))
            .collect()
    }

    /// The network.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// How far a device reaches, unless it has a size of its own.
    pub fn distance(&self) -> Decimal {
        self.distance
    }

    /// That or a device's own `size`, in ticks. It is rounded down.
    pub fn reach(&self, size: Option<Decimal>) -> u64 {
        let distance = size.unwrap_or(self.distance);
        let ticks = self.graph.ticks(distance);
        ticks.saturating_sub(if self.graph.decimal(ticks) > distance { Graph::GRAIN } else { 0 })
    }

    /// The points to serve, if those are the segments.
    pub fn points(&self) -> Option<&[Spot]> {
        self.points.as_deref()
    }

    /// The only places for a device, if there are such.
    pub fn sites(&self) -> Option<&[Spot]> {
        self.sites.as_deref()
    }

    /// The devices that are in place.
    pub fn existing(&self) -> &[Spot] {
        &self.existing
    }

    pub(crate) fn segment_count(&self) -> usize {
        self.points().map_or(self.graph.link_count(), <[Spot]>::len)
    }

    /// The two ends of a segment, which for a point are the same.
    ///
    /// # Panics
    /// If there is no such segment.
    pub fn ends(&self, segment: SegmentId) -> [Spot; 2] {
        self.points().map_or_else(
            || self.graph.ends(segment.index() as u32),
            |points| [points[segment.index()]; 2],
        )
    }
}
