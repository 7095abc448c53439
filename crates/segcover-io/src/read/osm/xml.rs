//! The XML of the API, of JOSM and of Overpass.

use super::extract::Extract;
use crate::{
    error::{Error, Place, Result, quoted},
    read::{
        features::Features,
        reading::Reading,
        xml::{self, Tag, Visitor},
    },
};

#[derive(Default)]
struct Parser {
    extract: Extract,
    /// The open element, unless it is marked as deleted.
    element: Option<Element>,
}

#[derive(Default)]
struct Element {
    id: i64,
    /// Of a node, or the centre that stands for a way or a relation.
    place: Option<[f64; 2]>,
    nodes: Vec<i64>,
    tags: Vec<(String, String)>,
}

pub(in crate::read) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let mut parser = Parser::default();
    xml::walk(text, &mut parser)?;
    parser.extract.into_features("OpenStreetMap XML", reading)
}

fn number<T: std::str::FromStr>(tag: &Tag<'_>, name: &str) -> Result<T> {
    let text = tag.get(name)?;
    text.trim()
        .parse()
        .map_err(|_| Error::damaged(format!("the {name} {} is not a number", quoted(&text))))
}

fn place_of(tag: &Tag<'_>) -> Result<Option<[f64; 2]>> {
    let is_placed = !tag.get("lat")?.is_empty();
    is_placed.then(|| Ok([number(tag, "lon")?, number(tag, "lat")?])).transpose()
}

impl Visitor for Parser {
    fn open(&mut self, path: &[&str], tag: &Tag<'_>, _: Place) -> Result<()> {
        match (path, &mut self.element) {
            ([_, "node" | "way" | "relation"], _) => {
                let is_deleted = tag.get("action")? == "delete" || tag.get("visible")? == "false";
                let element =
                    Element { id: number(tag, "id")?, place: place_of(tag)?, ..Element::default() };
                self.element = (!is_deleted).then_some(element);
            }
            ([_, _, "tag"], Some(element)) => element.tags.push((tag.get("k")?, tag.get("v")?)),
            ([_, _, "center"], Some(element)) => element.place = place_of(tag)?,
            ([_, "way", "nd"], Some(element)) => {
                let id = (!tag.get("ref")?.is_empty()).then(|| number(tag, "ref")).transpose()?;
                element.nodes.push(self.extract.add_vertex(id, place_of(tag)?)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Result<()> {
        match path {
            [_, "remark"] => self.extract.remark(text),
            [_, kind] if let Some(Element { id, place, nodes, tags }) = self.element.take() => {
                self.extract.add(kind, id, place, nodes, tags.into_iter().collect())?;
            }
            _ => {}
        }
        Ok(())
    }
}
