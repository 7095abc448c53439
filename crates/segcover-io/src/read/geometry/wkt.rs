//! Well-known text, as the standard has it and as PostGIS extends it.

use super::parts::{extend, state_system};
use crate::{
    error::{Error, Result, quoted},
    position::{Position, position_of},
    read::{
        features::{Features, Shape},
        source::{NESTING_LIMIT, too_deep},
    },
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Point,
    Line,
    Circular,
    Compound,
    Polygon,
    Points,
    Lines,
    Polygons,
    Collection,
}

const KEYWORDS: &[(&str, Kind)] = &[
    ("POINT", Kind::Point),
    ("LINESTRING", Kind::Line),
    ("LINEARRING", Kind::Line),
    ("CIRCULARSTRING", Kind::Circular),
    ("COMPOUNDCURVE", Kind::Compound),
    ("POLYGON", Kind::Polygon),
    ("CURVEPOLYGON", Kind::Polygon),
    ("TRIANGLE", Kind::Polygon),
    ("MULTIPOINT", Kind::Points),
    ("MULTILINESTRING", Kind::Lines),
    ("MULTICURVE", Kind::Lines),
    ("MULTIPOLYGON", Kind::Polygons),
    ("MULTISURFACE", Kind::Polygons),
    ("GEOMETRYCOLLECTION", Kind::Collection),
];

fn without_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|parts| parts.1)
}

/// The code after `SRID=`, if there is one, and the rest.
fn split_srid(text: &str) -> (Option<&str>, &str) {
    let parts = without_prefix(text, "SRID=").and_then(|rest| rest.split_once(';'));
    parts.map_or((None, text), |(code, rest)| (Some(code.trim()), rest))
}

/// Whether a cell looks like a geometry in well-known text.
pub(in crate::read) fn is_wkt(cell: &str) -> bool {
    let mut parser = Parser { rest: split_srid(cell).1 };
    parser.keyword().is_some()
        && (parser.take("EMPTY")
            || parser.take("(")
                && cell.ends_with(')')
                && parser.rest.contains(|c: char| c.is_ascii_digit()))
}

pub(super) fn starts_as_wkt(cell: &str) -> bool {
    let mut parser = Parser { rest: split_srid(cell).1 };
    parser.keyword().is_some() && parser.take("(")
}

/// Adds a geometry, which may start with `SRID=code;`, to the current record.
pub(in crate::read) fn add_wkt(features: &mut Features, text: &str) -> Result<()> {
    let (code, rest) = split_srid(text);
    code.map_or(Ok(()), |code| state_system(features, code))?;
    let mut parser = Parser { rest };
    parser.geometry(features, None, 0)?;
    if parser.rest.trim().is_empty() { Ok(()) } else { Err(parser.expected("its end")) }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn take(&mut self, word: &str) -> bool {
        let after = without_prefix(self.rest.trim_start(), word);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expected(&self, what: &str) -> Error {
        Error::new(format!("the WKT is not valid: {what} was expected at {}", quoted(self.rest)))
    }

    /// The count of a vertex's numbers says as much as `Z` and `M` do, and is there when they are not.
    fn keyword(&mut self) -> Option<Kind> {
        let kind = KEYWORDS.iter().find(|keyword| self.take(keyword.0))?.1;
        (_, _) = (self.take("Z"), self.take("M"));
        Some(kind)
    }

    /// `EMPTY`, or items between brackets.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.take("EMPTY") {
            return Ok(());
        }
        let mut has_more = self.take("(");
        if !has_more {
            return Err(self.expected("a bracket"));
        }
        while has_more {
            item(self)?;
            has_more = self.take(",");
        }
        if self.take(")") { Ok(()) } else { Err(self.expected("a comma or a bracket")) }
    }

    fn vertex(&mut self) -> Result<Position> {
        let (numbers, rest) =
            self.rest.split_at(self.rest.find([',', ')']).unwrap_or(self.rest.len()));
        let mut values = numbers.split_ascii_whitespace().map(|number| number.parse().ok());
        let vertex = values.next().flatten().zip(values.next().flatten());
        let vertex = vertex.filter(|_| {
            values
                .try_fold(0, |count, value| value.map(|_| count + 1))
                .is_some_and(|more| more <= 2)
        });
        let vertex = position_of(vertex.ok_or_else(|| self.expected("a vertex"))?.into());
        self.rest = rest;
        vertex
    }

    /// Continues `line`.
    fn curve(&mut self, kind: Kind, line: &mut Vec<Position>) -> Result<()> {
        match kind {
            Kind::Compound => self.list(|parser| match parser.keyword().unwrap_or(Kind::Line) {
                Kind::Compound => Err(parser.expected("a line or an arc")),
                piece => parser.curve(piece, line),
            }),
            Kind::Line | Kind::Circular => {
                let mut piece = Vec::new();
                self.list(|parser| parser.vertex().map(|vertex| piece.push(vertex)))?;
                extend(line, &piece, kind == Kind::Circular)
            }
            _ => Err(self.expected("a curve")),
        }
    }

    /// `implied` is the kind of a member that does not name its own.
    fn geometry(
        &mut self,
        features: &mut Features,
        implied: Option<Kind>,
        depth: usize,
    ) -> Result<()> {
        if depth == NESTING_LIMIT {
            return Err(too_deep());
        }
        let kind =
            self.keyword().or(implied).ok_or_else(|| self.expected("a word such as LINESTRING"))?;
        let mut point = |parser: &mut Self| {
            parser.vertex().map(|vertex| features.push_part(Shape::Line, &[vertex]))
        };
        let members = match kind {
            // The points of a multipoint may come without brackets of their own.
            Kind::Point
                if self.rest.trim_start().starts_with(|c: char| "+-.0123456789".contains(c))
                    && depth > 0 =>
            {
                return point(self);
            }
            Kind::Point => return self.list(point),
            Kind::Line | Kind::Circular | Kind::Compound => {
                return self.part(features, kind, Shape::Line);
            }
            Kind::Polygon => {
                let mut shape = Shape::Ring;
                return self.list(|parser| {
                    let kind = parser.keyword().unwrap_or(Kind::Line);
                    parser.part(features, kind, std::mem::replace(&mut shape, Shape::Hole))
                });
            }
            Kind::Points => Some(Kind::Point),
            Kind::Lines => Some(Kind::Line),
            Kind::Polygons => Some(Kind::Polygon),
            Kind::Collection => None,
        };
        self.list(|parser| parser.geometry(features, members, depth + 1))
    }

    fn part(&mut self, features: &mut Features, kind: Kind, shape: Shape) -> Result<()> {
        let mut line = Vec::new();
        self.curve(kind, &mut line)?;
        features.push_part(shape, &line);
        features.check_size()
    }
}
