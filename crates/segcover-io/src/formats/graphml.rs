//! GraphML.

use quick_xml::{
    Reader, XmlVersion,
    escape::unescape,
    events::{BytesStart, Event},
};
use rustc_hash::FxHashMap;

use super::{
    Reading,
    graph::{Element, Graph},
};
use crate::{
    error::{Error, Place, Result},
    features::Features,
    source::{NESTING_LIMIT, too_deep},
};

pub(super) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    let (mut offset, mut line) = (0, 1);
    loop {
        let now = (reader.buffer_position() as usize).clamp(offset, text.len());
        line += text.as_bytes()[offset..now].iter().filter(|&&byte| byte == b'\n').count();
        offset = now;
        let place = Place::line(line);
        match reader.read_event().map_err(|error| malformed(error).at(place))? {
            Event::Eof if !parser.open.is_empty() => {
                return Err(malformed("it ends inside an element").at(place));
            }
            Event::Eof if !parser.has_graph => {
                return Err(Error::new("it has no <graph> element, so it is not GraphML"));
            }
            Event::Eof => return parser.graph.into_features(reading),
            event => parser.take(event, place).map_err(|error| error.at(place))?,
        }
    }
}

fn malformed(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the XML is malformed: {cause}"))
}

enum Open {
    Key(String),
    Default,
    Node(Element),
    Edge(Element),
    Data(String),
    Other,
}

#[derive(Default)]
struct Key {
    name: String,
    domain: String,
    default: Option<String>,
}

#[derive(Default)]
struct Parser {
    graph: Graph,
    has_graph: bool,
    keys: FxHashMap<String, Key>,
    /// The keys that have a default, in order.
    defaulted: Vec<String>,
    open: Vec<Open>,
    text: String,
}

impl Parser {
    fn take(&mut self, event: Event<'_>, place: Place) -> Result<()> {
        match event {
            Event::Start(_) if self.open.len() == NESTING_LIMIT => return Err(too_deep()),
            Event::Start(tag) => {
                let open = self.start(&tag, place)?;
                self.open.push(open);
                self.text.clear();
            }
            Event::End(_) => self.end(),
            Event::Text(text) => self.text.push_str(&text),
            Event::CData(text) => self.text.push_str(&text),
            Event::GeneralRef(name) => {
                self.text.push_str(&unescape(&format!("&{};", &*name)).map_err(malformed)?)
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart<'_>, place: Place) -> Result<Open> {
        let get = |name: &str| -> Result<String> {
            let value = tag
                .try_get_attribute(name)
                .map_err(malformed)?
                .map(|value| value.normalized_value(XmlVersion::Implicit1_0));
            Ok(value.transpose().map_err(malformed)?.unwrap_or_default().into_owned())
        };
        let element = |names: &[&str]| -> Result<Element> {
            let fields = names
                .iter()
                .map(|&name| Ok((name.to_owned(), get(name)?)))
                .collect::<Result<Vec<_>>>()?;
            Ok(Element {
                place,
                fields: fields.into_iter().filter(|field| !field.1.is_empty()).collect(),
            })
        };
        Ok(match tag.local_name().as_ref() {
            "key" => {
                let id = get("id")?;
                let name = Some(get("attr.name")?)
                    .filter(|name| !name.is_empty())
                    .unwrap_or_else(|| id.clone());
                self.keys.insert(id.clone(), Key { name, domain: get("for")?, default: None });
                Open::Key(id)
            }
            "default" => Open::Default,
            "node" => Open::Node(element(&["id"])?),
            "edge" => Open::Edge(element(&["id", "source", "target"])?),
            "data" => Open::Data(get("key")?),
            "hyperedge" => return Err(Error::new("a hyperedge is not a link between two nodes")),
            name => {
                self.has_graph |= name == "graph";
                Open::Other
            }
        })
    }

    fn end(&mut self) {
        let text = std::mem::take(&mut self.text);
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Open::Default), Some(Open::Key(id))) => {
                self.keys.entry(id.clone()).or_default().default = Some(text);
                self.defaulted.push(id.clone());
            }
            (Some(Open::Data(key)), parent) => {
                let name = self.keys.get(&key).map_or(key.clone(), |key| key.name.clone());
                match parent {
                    Some(Open::Node(element) | Open::Edge(element)) => {
                        element.fields.push((name, text))
                    }
                    _ if name.eq_ignore_ascii_case("crs") => {
                        self.graph.crs = Some(text.trim().to_owned())
                    }
                    _ => {}
                }
            }
            (Some(Open::Node(node)), _) => self.graph.nodes.push(self.with_defaults(node, "node")),
            (Some(Open::Edge(edge)), _) => self.graph.edges.push(self.with_defaults(edge, "edge")),
            _ => {}
        }
    }

    /// Of two fields with one name the first counts, so defaults go last.
    fn with_defaults(&self, mut element: Element, domain: &str) -> Element {
        let keys = self
            .defaulted
            .iter()
            .filter_map(|id| self.keys.get(id))
            .filter(|key| [domain, "all", ""].contains(&key.domain.as_str()));
        element
            .fields
            .extend(keys.filter_map(|key| Some((key.name.clone(), key.default.clone()?))));
        element
    }
}
