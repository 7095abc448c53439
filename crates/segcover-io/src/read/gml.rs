//! The Graph Modelling Language: nested lists of keys and values.

use super::{
    features::Features,
    graph::{Element, Graph},
    reading::Reading,
    source::{NESTING_LIMIT, too_deep},
    xml::unescaped,
};
use crate::error::{Error, Place, Result, quoted};

pub(super) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let mut tokens = Tokens { rest: text, line: 1 };
    let graph = parse(&mut tokens).map_err(|error| error.at(Place::line(tokens.line)))?;
    graph.into_features("GML", reading)
}

/// Fields of nested lists, such as `graphics [ x 1 y 2 ]`, count as the node's or edge's own.
fn parse(tokens: &mut Tokens<'_>) -> Result<Graph> {
    let (mut graph, mut has_graph) = (Graph::default(), false);
    let mut open: Vec<&str> = Vec::new();
    let mut element = None;
    while let Some(key) = tokens.next()? {
        if key == "]" {
            let closed = open.pop().ok_or_else(|| Error::new("this ] closes nothing"))?;
            if open.len() == 1 {
                (if closed == "node" { &mut graph.nodes } else { &mut graph.edges })
                    .extend(element.take());
            }
            continue;
        }
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(Error::new(format!("a key was expected, but there is {}", quoted(key))));
        }
        match (tokens.next()?.filter(|&value| value != "]"), &mut element) {
            (None, _) => return Err(Error::new(format!("the key {} has no value", quoted(key)))),
            (Some("["), _) if open.len() == NESTING_LIMIT => return Err(too_deep()),
            (Some("["), _) => {
                open.push(key);
                has_graph |= open == ["graph"];
                if let ["graph", "node" | "edge"] = open[..] {
                    element = Some(Element { place: Place::line(tokens.line), fields: Vec::new() });
                }
            }
            (Some(value), Some(element)) => element.fields.push((key.to_owned(), unquoted(value))),
            (Some(value), None) if key.eq_ignore_ascii_case("crs") => {
                graph.crs = Some(unquoted(value))
            }
            (Some(_), None) => {}
        }
    }
    match open.last() {
        Some(list) => Err(Error::new(format!("it ends inside the list {}", quoted(list)))),
        None if has_graph => Ok(graph),
        None => Err(Error::new("it has no list named graph, so it is not GML")),
    }
}

/// A value without its quotes, and with its character entities decoded.
fn unquoted(value: &str) -> String {
    unescaped(value.trim_matches('"')).into_owned()
}

struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        // The newline that ends the file starts no further line.
        self.line +=
            taken.matches('\n').count() - usize::from(rest.is_empty() && taken.ends_with('\n'));
        taken
    }

    fn next(&mut self) -> Result<Option<&'a str>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.bytes().next() {
                None => return Ok(None),
                Some(b'#') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some(b'[' | b']') => 1,
                Some(b'"') => {
                    self.rest[1..]
                        .find('"')
                        .ok_or_else(|| Error::new("a quote is opened and never closed"))?
                        + 2
                }
                Some(_) => self
                    .rest
                    .find(|c: char| c.is_whitespace() || c == '[' || c == ']')
                    .unwrap_or(self.rest.len()),
            };
            return Ok(Some(self.take(length)));
        }
    }
}
