//! Placing sites, devices and points on the network: by a link and an offset, a node's id, or the nearest place.

use std::path::Path;

use rustc_hash::FxHashMap;
use segcover_core::{Decimal, Spot};

use super::Roads;
use crate::{
    error::{Error, Place, Result, listed, quoted},
    position::Position,
    read::{
        attributes::simplified,
        features::{Features, Shape},
        nodes::NODE_ID_NAMES,
        sources::Sources,
    },
    resolve::{amounts, naming::unquoted, network::Network, sites::shrink_polygons},
};

/// A leg of less than this share of the drawing's size is rounding.
const NO_LEG: f64 = 1e-5;

impl Roads {
    fn node(&self, id: &str) -> Option<Spot> {
        let (link, end) = self.node_ends[self.nodes.record(id)? as usize]?;
        Some(self.graph().ends(link)[end])
    }

    /// Ids of nodes with commas between them, in place of a file.
    pub(super) fn listed_nodes(&self, sources: &Sources, path: &Path) -> Option<Result<Features>> {
        let (text, mut features) = (path.to_string_lossy(), Features::new("a list of nodes"));
        features.path = path.to_owned();
        let is_list = !sources.has(path)
            && !path.exists()
            && text.split(',').all(|id| self.node(id.trim()).is_some());
        let mut add = |(id, number): (&str, u64)| {
            features
                .begin(Place("node", number))
                .and_then(|_| features.set("node", id.trim()))
                .map(|()| features.end_record())
        };
        is_list
            .then(|| text.split(',').zip(1..).try_for_each(&mut add))
            .map(|added| added.map(|()| features))
    }

    /// The spot of each record. Each is left as one point, which is the node's or the spot's if it had none.
    pub(super) fn place(&self, network: &Network, features: &mut Features) -> Result<Vec<Spot>> {
        shrink_polygons(features);
        let spots = match (
            features.attributes.find(&["link"]).zip(features.attributes.find(&["offset"])),
            self.node_column(features),
        ) {
            (Some(columns), _) => self.by_offsets(network, features, columns)?,
            (None, Some(column)) => {
                let id = |record| features.attributes.get(column, record);
                let unknown = |record| {
                    features.blame(
                        record,
                        Error::new(format!("{} is not a node of the network", quoted(id(record))))
                            .with_remedy("check the id, or give coordinates as x,y"),
                    )
                };
                features
                    .records()
                    .map(|record| self.node(id(record)).ok_or_else(|| unknown(record)))
                    .collect::<Result<_>>()?
            }
            (None, None) => features
                .parts()
                .map(|(record, _, own)| {
                    self.nearest(network, features, own)
                        .map_err(|error| features.blame(record, error))
                })
                .collect::<Result<_>>()?,
        };
        if features.parts().any(|part| part.2.len() != 1) || !self.has_places {
            let mut places = spots.iter().map(|&spot| self.position(network, spot));
            features.rewrite_shapes(|_, parts| {
                *parts = vec![(Shape::Line, places.next().into_iter().collect())]
            });
            features.crs.clone_from(&network.frame.crs);
        }
        Ok(spots)
    }

    fn position(&self, network: &Network, spot: Spot) -> Position {
        network.rough_position(self.graph().point(spot))
    }

    /// Beside coordinates, only a column that says so names nodes.
    fn node_column(&self, features: &Features) -> Option<usize> {
        let attributes = &features.attributes;
        let known = |column| {
            features
                .records()
                .filter(|&record| self.node(attributes.get(column, record)).is_some())
                .count()
        };
        if self.has_places && !features.vertices().is_empty() {
            return attributes
                .find(&["node", "nodeid"])
                .filter(|&column| known(column) == features.records().count());
        }
        let rank = |&column: &usize| {
            NODE_ID_NAMES
                .iter()
                .position(|&name| name == simplified(attributes.name(column)))
                .unwrap_or(usize::MAX)
        };
        (0..attributes.names().len()).min_by_key(|column| (known(*column) == 0, rank(column)))
    }

    fn by_offsets(
        &self,
        network: &Network,
        features: &Features,
        (links, offsets): (usize, usize),
    ) -> Result<Vec<Spot>> {
        let (graph, offsets) = (self.graph(), amounts::read(features, offsets, "offset")?);
        let numbers: FxHashMap<_, _> = self.labels.iter().map(String::as_str).zip(0..).collect();
        let spot = |(record, _, vertices): (u32, Shape, &[Position])| {
            let label = features.attributes.get(links, record);
            let link = unquoted(&numbers, label).ok_or_else(|| {
                Error::new(format!("the network has no link {}", quoted(label)))
                    .with_remedy("check that the options are those with which it was made")
            })?;
            let beyond = || {
                Error::new(format!(
                    "its offset is not on link {}, which is {} long",
                    listed([label], 1),
                    graph.decimal(graph.length(link))
                ))
            };
            let along = offsets[record as usize]
                .map(|own| graph.ticks(own))
                .filter(|&own| own <= graph.length(link))
                .ok_or_else(beyond)?;
            let spot = Spot { link, offset: graph.ends(link)[0].offset.abs_diff(along), leg: 0 };
            match vertices {
                &[at] if self.has_places => self.with_leg(
                    network,
                    spot,
                    network.frame.adopt(at, network.frame.foreign(features.crs.as_ref()))?,
                    true,
                ),
                _ => Ok(spot),
            }
        };
        features
            .parts()
            .map(|part| spot(part).map_err(|error| features.blame(part.0, error)))
            .collect()
    }

    fn nearest(
        &self,
        network: &Network,
        features: &Features,
        vertices: &[Position],
    ) -> Result<Spot> {
        let &[at] = vertices else {
            return Err(Error::new(if vertices.is_empty() {
                "it has no coordinates, and names no node"
            } else {
                "it must be a point or a polygon, but this is a line"
            })
            .with_remedy("give each a point x,y, or list the ids of nodes below the header node"));
        };
        let at = network.frame.adopt(at, network.frame.foreign(features.crs.as_ref()))?;
        let spot = self
            .joined
            .nearest(network.frame.point(at)?)
            .ok_or_else(|| Error::new("the network has no line to join it to"))?;
        self.with_leg(network, spot, at, false)
    }

    /// A leg is travelled at the pace of its link. A device that states its offset and was not moved has none.
    fn with_leg(
        &self,
        network: &Network,
        spot: Spot,
        at: Position,
        is_stated: bool,
    ) -> Result<Spot> {
        let (graph, frame) = (self.graph(), &network.frame);
        let (foot, point, side) =
            (graph.point(spot), frame.point(at)?, frame.footprint.size().width() as f64);
        let is_on = point.distance_to(foot) <= NO_LEG * side * if is_stated { 100.0 } else { 1.0 };
        let straight = if is_on {
            0.0
        } else {
            self.ruler.steps(frame, &[at, self.position(network, spot)])?[0]
        };
        Ok(Spot {
            leg: graph.ticks(Decimal::try_from(straight * self.paces[spot.link as usize])?),
            ..spot
        })
    }

    /// The nodes as a file of sites, with their ids and attributes.
    pub(super) fn nodes(&self, network: &Network) -> Result<Features> {
        let (graph, own, mut features) =
            (self.graph(), &self.nodes.attributes, Features::new("the nodes"));
        let spots = self.node_ends.iter().zip(0..).filter_map(|(end, record)| {
            end.map(|(link, end)| (graph.normal(graph.ends(link)[end]), record))
        });
        let records: FxHashMap<_, u32> = spots.collect();
        features.attributes.has_decimal_comma = own.has_decimal_comma;
        for (spot, number) in
            (0..graph.node_count() as u32).filter_map(|node| graph.spot_of(node)).zip(1..)
        {
            features.begin(Place("node", number))?;
            let (record, label) = (records.get(&spot).copied(), &self.labels[spot.link as usize]);
            match (record, graph.ends(spot.link).iter().position(|&end| end == spot)) {
                (Some(record), _) => own
                    .names()
                    .enumerate()
                    .try_for_each(|(column, name)| features.set(name, own.get(column, record)))?,
                (None, Some(end)) => features.set("id", &format!("end {} of {label}", end + 1))?,
                (None, None) => features.set("id", &format!("junction on {label}"))?,
            }
            let given = record.and_then(|record| self.nodes.positions()[record as usize]);
            features
                .push_part(Shape::Line, &[given.unwrap_or_else(|| self.position(network, spot))]);
        }
        Ok(features)
    }
}
