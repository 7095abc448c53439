//! OpenStreetMap. Each encoding fills an [`Extract`], from which the user's conditions pick.

mod extract;
pub(super) mod overpass;
#[cfg(feature = "pbf")]
pub(super) mod pbf;
mod ways;
pub(super) mod xml;

use rustc_hash::FxHashMap;
use segcover_core::message;
use segcover_crs::Crs;

use super::{
    attributes::Kind,
    features::{Features, Shape},
    reading::{Reading, Role},
    selection::{census, check_values, commonest, none_meets},
};
use crate::{
    condition::{Condition, spelt},
    error::{Error, Place, Result, counted},
};
use extract::{Extract, Node, Tags, Way};

/// The commonest so many tags become columns, and those that an option names. A city has thousands.
const TAG_COLUMNS: usize = 250;

/// What is read of an extract.
#[derive(Default)]
struct Picked<'a> {
    lines: Vec<&'a Way>,
    areas: Vec<&'a Way>,
    nodes: Vec<&'a Node>,
}

impl Extract {
    fn into_features(mut self, format: &'static str, reading: Reading<'_>) -> Result<Features> {
        reading.refuse_layer("this format")?;
        self.settle();
        let mut features = Features::new(format);
        (features.crs, features.is_selected) = (Some(Crs::wgs84()), true);
        features.warnings.clone_from(&self.warnings);
        let conditions = self.conditions(reading, &mut features)?;
        let picked = self.pick(&conditions, reading, &mut features)?;

        let own: &[_] =
            if picked.lines.is_empty() { &["id"] } else { &["id", "from_node", "to_node"] };
        for name in own {
            let column = features.attributes.column(name)?;
            features.attributes.declare(column, Kind::Integer);
        }
        features.attributes.own_columns = own.len();
        let mut records = Records::new(features, &picked, &conditions, reading)?;
        ways::add(&mut records, &self, &picked)?;
        for node in picked.nodes {
            records.begin(node.id, &node.tags)?;
            records.features.push_part(Shape::Line, &[node.position()]);
        }
        Ok(records.features)
    }

    /// Those of the user's that are meant for this file, or else the default.
    fn conditions(&self, reading: Reading<'_>, features: &mut Features) -> Result<Vec<Condition>> {
        let mut conditions = reading.conditions().to_vec();
        if reading.may_pass_on() {
            let lines = || self.ways.iter().filter(|way| !way.is_area(false));
            let is_own = |condition: &Condition| match lines().next() {
                Some(_) => lines().any(|way| way.tags.meet(condition)),
                None => self.tags().any(|tags| tags.meet(condition)),
            };
            (conditions, features.passed_on) = conditions.into_iter().partition(is_own);
        }
        if reading.role == Role::Sites && conditions.is_empty() {
            // One condition may pick the lines and the nodes on them, as `power` does.
            let is_met =
                |condition: &&Condition| self.points().any(|node| node.tags.meet(condition));
            conditions.extend(reading.problem.conditions.iter().filter(is_met).cloned());
        }
        for condition in &conditions {
            let values = || self.tags().filter_map(|tags| tags.get(condition.key()));
            if values().next().is_none() {
                return Err(self.lacks(
                    &format!(
                        "nothing in it has the tag {}",
                        spelt(&[Condition::has(condition.key())])
                    ),
                    reading,
                ));
            }
            features.warnings.extend(check_values(condition, values)?);
        }
        if reading.role.is_zones() && conditions.is_empty() {
            return Err(self.lacks("it does not say which of its areas are the zones", reading));
        }
        if reading.role == Role::Links && conditions.is_empty() {
            conditions.push(Condition::has("highway"));
            if !self.ways.iter().any(|way| way.tags.meet(&conditions[0])) {
                return Err(self.lacks("it has no way with the tag highway", reading));
            }
        }
        Ok(conditions)
    }

    fn lacks(&self, cause: &str, reading: Reading<'_>) -> Error {
        let keys = commonest(self.tags().flat_map(Tags::iter).map(|tag| tag.0));
        let [ways, nodes] = [(self.ways.len(), "way"), (self.nodes.len(), "node")]
            .map(|(count, noun)| counted(count, noun));
        let remedy = match &*keys {
            "" => {
                "export it with its tags: from Overpass, with \"out body\" or \"out geom\"".into()
            }
            _ => message!(
                "pick by a tag with {}: {keys}",
                reading.role.where_setting().set("KEY[=VALUE]")
            ),
        };
        Error::new(format!("{cause}; it holds {ways} and {nodes}")).with_remedy(remedy)
    }

    /// To be covered are the lines that match, or else the nodes; and the areas. Sites are the nodes
    /// that match, or else the areas.
    fn pick(
        &self,
        conditions: &[Condition],
        reading: Reading<'_>,
        features: &mut Features,
    ) -> Result<Picked<'_>> {
        let is_bare = self.points().all(|node| node.tags.is_empty()) && self.ways.is_empty();
        let meet = |tags: &Tags| {
            (is_bare || !tags.is_empty()) && conditions.iter().all(|condition| tags.meet(condition))
        };
        let is_whole = reading.problem.is_whole();
        let (areas, lines) = self
            .ways
            .iter()
            .filter(|way| meet(&way.tags))
            .partition(|way| way.is_area(is_whole && !reading.role.is_zones()));
        let nodes = self.points().filter(|node| meet(&node.tags)).collect();
        let mut picked = Picked { lines, areas, nodes };
        let mut unused =
            vec![(self.relations.iter().filter(|tags| meet(tags)).count(), "relation")];
        if reading.role.is_zones() {
            unused.extend([
                (std::mem::take(&mut picked.lines).len(), "open way"),
                (std::mem::take(&mut picked.nodes).len(), "node"),
            ]);
        } else if reading.role == Role::Background {
            picked.nodes.retain(|_| !conditions.is_empty());
        } else if reading.role != Role::Links {
            picked.lines.clear();
            if !picked.nodes.is_empty() {
                unused.push((std::mem::take(&mut picked.areas).len(), "area"));
            }
        } else if !picked.lines.is_empty() {
            picked.nodes.clear();
        }

        let counts = [
            (picked.lines.len(), "way"),
            (picked.areas.len(), "area"),
            (picked.nodes.len(), "node"),
        ];
        let spell = |counts: &[(usize, &str)]| {
            let each = counts
                .iter()
                .filter(|count| count.0 > 0)
                .map(|&(count, noun)| counted(count, noun));
            Some(each.collect::<Vec<_>>().join(" and ")).filter(|text| !text.is_empty())
        };
        let asked = if conditions.is_empty() { "tags".to_owned() } else { spelt(conditions) };
        let Some(read) = spell(&counts) else {
            return Err(match spell(&unused[..1]) {
                Some(relations) => Error::new(format!(
                    "only relations have {asked}, and those are not read ({relations})"
                ))
                .with_remedy(
                    "convert them with: ogr2ogr out.gpkg FILE multilinestrings multipolygons",
                ),
                None if reading.role == Role::Links => none_meets(conditions),
                None if reading.role.is_zones() => none_meets(conditions),
                None => self.lacks(&format!("it has no node with {asked}"), reading),
            });
        };
        features.origin.details.push(format!("{read} with {asked}"));
        let unused = spell(&unused).filter(|_| !conditions.is_empty());
        features
            .warnings
            .extend(unused.map(|unused| format!("left out {unused} that also have {asked}")));
        Ok(picked)
    }
}

/// Features that take elements with their tags.
struct Records<'a> {
    features: Features,
    columns: FxHashMap<&'a str, usize>,
}

impl<'a> Records<'a> {
    fn new(
        mut features: Features,
        picked: &Picked<'a>,
        conditions: &[Condition],
        reading: Reading<'_>,
    ) -> Result<Self> {
        let ways = picked.lines.iter().chain(&picked.areas).map(|way| &way.tags);
        let tags = ways.chain(picked.nodes.iter().map(|node| &node.tags));
        let keys = census(tags.flat_map(Tags::iter).map(|tag| tag.0));
        let own = reading.problem;
        let options = [
            &own.id,
            &own.site_id,
            &own.weight,
            &own.cost,
            &own.length,
            &own.reach,
            &own.times,
            &own.capacity,
        ];
        let named = || {
            options
                .into_iter()
                .flatten()
                .map(String::as_str)
                .chain(conditions.iter().map(Condition::key))
        };
        let kept = keys
            .iter()
            .enumerate()
            .filter(|(rank, key)| *rank < TAG_COLUMNS || named().any(|name| name == key.0));
        let columns: FxHashMap<_, _> = kept
            .map(|(_, &(key, _))| Ok((key, features.attributes.new_column(key)?)))
            .collect::<Result<_>>()?;
        if columns.len() < keys.len() {
            features
                .origin
                .details
                .push(format!("without its {} rarest tags", keys.len() - columns.len()));
        }
        Ok(Self { features, columns })
    }

    fn begin(&mut self, id: i64, tags: &Tags) -> Result<u32> {
        let record =
            self.features.begin(Place("record", u64::from(self.features.record_count()) + 1))?;
        self.features.attributes.set(0, record, &id.to_string());
        for (key, value) in tags.iter() {
            self.columns
                .get(key)
                .into_iter()
                .for_each(|&column| self.features.attributes.set(column, record, value));
        }
        Ok(record)
    }
}
