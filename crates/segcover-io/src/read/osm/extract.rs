//! The elements of an extract, whatever its encoding.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::Decimal;

use crate::{
    condition::Condition,
    error::{Error, Remarks, Result},
    position::Position,
};

/// A closed way with one of these keys is a loop, and any other is the edge of an area.
const LINE_KEYS: [&str; 8] =
    ["highway", "railway", "waterway", "barrier", "aerialway", "route", "cables", "pipeline"];
/// The same for these values of any key.
const LINE_VALUES: [&str; 6] = ["line", "minor_line", "cable", "pipeline", "coastline", "tree_row"];

/// Keys and values in turn, each ended by a zero byte. One allocation for each element keeps a
/// region's extract small.
#[derive(Debug, Default)]
pub(super) struct Tags(Box<str>);

impl<K: AsRef<str>, V: AsRef<str>> FromIterator<(K, V)> for Tags {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(tags: I) -> Self {
        let mut text = String::new();
        for (key, value) in tags {
            for part in [key.as_ref(), value.as_ref()] {
                text.extend(part.split('\0').chain(["\0"]));
            }
        }
        Self(text.into())
    }
}

impl Tags {
    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut parts = self.0.split_terminator('\0');
        std::iter::from_fn(move || parts.next().zip(parts.next()))
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn meet(&self, condition: &Condition) -> bool {
        self.get(condition.key()).is_some_and(|value| condition.is_met_by(value))
    }
}

pub(super) struct Node {
    pub(super) id: i64,
    /// Longitude and latitude, in 10⁻⁹ degrees.
    place: [i64; 2],
    pub(super) tags: Tags,
}

impl Node {
    pub(super) fn new(id: i64, place: [i64; 2], tags: Tags) -> Self {
        Self { id, place, tags }
    }

    fn at(id: i64, [lon, lat]: [f64; 2], tags: Tags) -> Result<Self> {
        if !(lon.abs() <= 360.0 && lat.abs() <= 90.0) {
            return Err(Error::damaged(format!(
                "longitude {lon} and latitude {lat} are not on the globe"
            )));
        }
        Ok(Self::new(id, [lon, lat].map(|degrees| (degrees * 1e9).round() as i64), tags))
    }

    pub(super) fn position(&self) -> Position {
        self.place.map(|nanodegrees| Decimal::new(nanodegrees.into(), -9))
    }
}

pub(super) struct Way {
    pub(super) id: i64,
    pub(super) nodes: Vec<i64>,
    pub(super) tags: Tags,
}

impl Way {
    /// A square that is mapped as a street is walked round, unless all of it is to be covered.
    pub(super) fn is_area(&self, is_whole: bool) -> bool {
        let is_line = || {
            self.tags
                .iter()
                .any(|(key, value)| LINE_KEYS.contains(&key) || LINE_VALUES.contains(&value))
        };
        self.nodes.len() >= 4
            && self.nodes.first() == self.nodes.last()
            && match self.tags.get("area") {
                Some("no") => false,
                Some("yes") if is_whole => true,
                _ => !is_line(),
            }
    }
}

#[derive(Default)]
pub(super) struct Extract {
    pub(super) nodes: Vec<Node>,
    pub(super) ways: Vec<Way>,
    /// They are only counted.
    pub(super) relations: Vec<Tags>,
    pub(super) warnings: Remarks,
    /// The ids that are made up for vertices that come without one.
    made_up: FxHashMap<[i64; 2], i64>,
    /// Ways and relations that Overpass gives by their centres.
    centres: Vec<Node>,
}

/// Made-up ids count up from here, far from those that an editor gives to new nodes.
const FIRST_MADE_UP: i64 = -1_000_000_000_000;

impl Extract {
    /// Adds a node, a way or a relation of one of the text encodings.
    pub(super) fn add(
        &mut self,
        kind: &str,
        id: i64,
        place: Option<[f64; 2]>,
        nodes: Vec<i64>,
        tags: Tags,
    ) -> Result<()> {
        match (kind, place) {
            ("node", Some(place)) => self.nodes.push(Node::at(id, place, tags)?),
            ("way" | "relation", Some(centre)) => self.centres.push(Node::at(id, centre, tags)?),
            ("way", None) => self.ways.push(Way { id, nodes, tags }),
            ("relation", None) => self.relations.push(tags),
            _ if !nodes.is_empty() => {
                return Err(Error::new("it has nodes, but its type is not \"way\"")
                    .with_remedy("export the ways themselves"));
            }
            // Counts, areas and the like have no place on the map.
            _ => {}
        }
        Ok(())
    }

    /// The id of a way's vertex, which may come with a place, and then perhaps without an id.
    pub(super) fn add_vertex(&mut self, id: Option<i64>, place: Option<[f64; 2]>) -> Result<i64> {
        let Some(place) = place else { return Ok(id.unwrap_or(i64::MIN)) };
        let (mut node, next) =
            (Node::at(0, place, Tags::default())?, FIRST_MADE_UP + self.made_up.len() as i64);
        node.id = id.unwrap_or_else(|| *self.made_up.entry(node.place).or_insert(next));
        Ok(self.nodes.push_mut(node).id)
    }

    /// The nodes, and the centres that stand for other elements.
    pub(super) fn points(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().chain(&self.centres)
    }

    /// Sorts the nodes, and keeps the fullest of each element that a query gave twice.
    pub(super) fn settle(&mut self) {
        self.nodes.par_sort_by_key(|node| (node.id, node.tags.is_empty()));
        self.nodes.dedup_by_key(|node| node.id);
        self.ways.sort_by_key(|way| (way.id, way.tags.is_empty()));
        self.ways.dedup_by(|later, kept| {
            if later.id == kept.id && kept.nodes.is_empty() {
                kept.nodes = std::mem::take(&mut later.nodes);
            }
            later.id == kept.id
        });
    }

    /// The position of a node among the nodes, once they are settled.
    pub(super) fn find(&self, id: i64) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }

    pub(super) fn tags(&self) -> impl Iterator<Item = &Tags> {
        let ways = self.ways.iter().map(|way| &way.tags);
        ways.chain(self.points().map(|node| &node.tags)).chain(&self.relations)
    }

    /// Overpass ends an answer with a remark when it runs out of time or memory.
    pub(super) fn remark(&mut self, text: &str) {
        if text.contains("error") {
            let text = crate::error::quoted(text.trim());
            self.warnings.push(format!("the server that gave this file said {text}, so the plan may be for a part of the data"));
        }
    }
}
