//! The input files of EPANET, for water, and of SWMM, for sewers. They share one syntax.

use rustc_hash::FxHashMap;
use segcover_crs::Crs;

use super::{features::Features, nodes::Nodes, numbers::plain, source::filled_lines};
use crate::{
    error::{Error, Place, Result, listed},
    position::Position,
};

/// A section of links or of nodes.
struct Section {
    /// The programs know a section by the start of its name.
    start: &'static str,
    kind: &'static str,
    is_links: bool,
    /// The names of the fields after the id, and for links after the two nodes.
    fields: &'static [&'static str],
}

const fn links(
    start: &'static str,
    kind: &'static str,
    fields: &'static [&'static str],
) -> Section {
    Section { start, kind, is_links: true, fields }
}

const fn nodes(start: &'static str, kind: &'static str) -> Section {
    Section { start, kind, is_links: false, fields: &["elevation"] }
}

const SECTIONS: &[Section] = &[
    links("PIPE", "pipe", &["length", "diameter", "roughness", "minor_loss", "status"]),
    links("PUMP", "pump", &[]),
    links("VALVE", "valve", &["diameter", "valve_type", "setting", "minor_loss"]),
    links("CONDUIT", "conduit", &["length", "roughness", "in_offset", "out_offset"]),
    links("ORIFICE", "orifice", &["type", "offset", "coefficient"]),
    links("WEIR", "weir", &["type", "offset", "coefficient"]),
    links("OUTLET", "outlet", &["offset", "type"]),
    nodes("JUNC", "junction"),
    nodes("RESERVOIR", "reservoir"),
    nodes("TANK", "tank"),
    nodes("OUTFALL", "outfall"),
    nodes("DIVIDER", "divider"),
    nodes("STORAGE", "storage"),
];
/// The sections that only SWMM has.
const SWMM_SECTIONS: &[&str] =
    &["CONDUIT", "ORIFICE", "WEIR", "OUTLET", "OUTFALL", "DIVIDER", "STORAGE", "SUBCATCH", "MAP"];

struct Model<'a> {
    is_swmm: bool,
    nodes: Nodes,
    places: Vec<(Place, &'a str, Position)>,
    bends: FxHashMap<String, Vec<Position>>,
    links: Vec<(Place, &'static Section, Vec<&'a str>)>,
    features: Features,
}

/// The units of flow that go with lengths in feet. Both programs assume one of them.
const US_FLOWS: [&str; 5] = ["CFS", "GPM", "MGD", "IMGD", "AFD"];

pub(super) fn read(text: &str, needs_places: bool) -> Result<Features> {
    let is_swmm =
        rows(text).any(|(_, section, _)| SWMM_SECTIONS.iter().any(|own| is(section, own)));
    let mut model = Model {
        is_swmm,
        nodes: if is_swmm { Nodes::ignoring_case() } else { Nodes::default() },
        places: Vec::new(),
        bends: FxHashMap::default(),
        links: Vec::new(),
        features: Features::new(if is_swmm { "SWMM" } else { "EPANET" }),
    };
    model.features.length_unit = Some(0.3048);
    for (place, section, line) in rows(text) {
        model.add(section, place, words(line)).map_err(|error| error.at(place))?;
    }
    if needs_places && model.places.is_empty() && !model.links.is_empty() {
        return Err(Error::new("it has no [COORDINATES], so its links have no place"));
    }
    model.finish()
}

/// Each line up to `[END]` without its comment, with its place and its section.
fn rows(text: &str) -> impl Iterator<Item = (Place, &str, &str)> {
    filled_lines(text).scan("", |section, (place, line)| {
        let line = line.split(';').next().unwrap_or_default();
        let Some(name) = line.strip_prefix('[') else { return Some((place, *section, line)) };
        *section = name.split(']').next().unwrap_or_default().trim();
        (!section.eq_ignore_ascii_case("END")).then_some((place, *section, ""))
    })
}

fn is(section: &str, start: &str) -> bool {
    section.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}

/// Splits at spaces, except inside double quotes.
fn words(line: &str) -> Vec<&str> {
    let words_of = |(index, piece): (usize, _)| {
        if index % 2 == 1 { vec![piece] } else { str::split_whitespace(piece).collect() }
    };
    line.split('"').enumerate().flat_map(words_of).collect()
}

impl<'a> Model<'a> {
    fn add(&mut self, name: &str, place: Place, values: Vec<&'a str>) -> Result<()> {
        let section = SECTIONS.iter().find(|section| is(name, section.start));
        let has_places = is(name, "COORDINATE") || is(name, "VERTICES");
        match (section, &values[..]) {
            (_, []) => {}
            (Some(section), [id, rest @ ..]) if !section.is_links => {
                let fields = section.fields.iter().copied().zip(rest.iter().copied());
                self.nodes.insert(id, None, [("kind", section.kind)].into_iter().chain(fields))?;
            }
            (Some(section), [_, _, _, ..]) => self.links.push((place, section, values)),
            (None, &[id, x, y, ..]) if has_places => {
                let position = [plain(x, "x coordinate")?, plain(y, "y coordinate")?];
                if is(name, "VERTICES") {
                    self.bends.entry(self.key(id)).or_default().push(position);
                } else {
                    self.places.push((place, id, position));
                }
            }
            _ if section.is_some() || has_places => {
                let (name, count) = (listed([name], 1), values.len());
                return Err(Error::new(format!(
                    "a row of [{name}] needs at least 3 values, but this has {count}"
                )));
            }
            (_, [key, unit]) if (is(name, "BACKDROP") || is(name, "MAP")) && is(key, "UNITS") => {
                match unit.to_ascii_uppercase().as_str() {
                    "FEET" => self.features.unit = Some(0.3048),
                    "METERS" => self.features.unit = Some(1.0),
                    "DEGREES" => self.features.crs = Some(Crs::wgs84()),
                    _ => {}
                }
            }
            (_, [key, unit, ..])
                if is(name, "OPTION") && (is(key, "UNIT") || is(key, "FLOW_UNIT")) =>
            {
                let is_in_feet = US_FLOWS.iter().any(|own| own.eq_ignore_ascii_case(unit));
                self.features.length_unit = Some(if is_in_feet { 0.3048 } else { 1.0 });
            }
            _ => {}
        }
        Ok(())
    }

    fn key(&self, id: &str) -> String {
        if self.is_swmm { id.to_ascii_uppercase() } else { id.to_owned() }
    }

    fn finish(mut self) -> Result<Features> {
        if self.links.is_empty() {
            let sections = SECTIONS.iter().filter(|section| section.is_links);
            let names = listed(sections.map(|section| format!("[{}S]", section.start)), 10);
            return Err(Error::new(format!("it has no link in any of the sections {names}")));
        }
        for &(place, id, position) in &self.places {
            self.nodes.insert(id, Some(position), []).map_err(|error| error.at(place))?;
        }
        for (place, section, values) in &self.links {
            let bends = self.bends.get(&self.key(values[0])).map_or(&[][..], Vec::as_slice);
            let features = &mut self.features;
            features.begin(*place)?;
            let names = ["id", "node1", "node2"].iter().chain(section.fields);
            names.zip(values).try_for_each(|(name, value)| features.set(name, value))?;
            features.set("kind", section.kind)?;
            let [from, to] =
                [1, 2].map(|end| self.nodes.get(values[end]).map_err(|error| error.at(*place)));
            features.push_link(from?, bends, to?);
        }
        self.features.nodes = Some(self.nodes);
        Ok(self.features)
    }
}
