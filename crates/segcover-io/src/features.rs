//! What every reader produces: records with shapes and attributes, in the file's own coordinates.

use std::path::PathBuf;

use segcover_core::Decimal;

use crate::{
    Crs,
    attributes::Attributes,
    error::{Error, Place, Result},
    numbers::Numbers,
};

/// The most vertices in a file: 100 million straight links.
const VERTEX_LIMIT: usize = 200_000_000;

pub(crate) type Position = [Decimal; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A point or a polyline. With no vertex, it is a link whose ends have no coordinates.
    Line,
    /// The outer ring of a polygon.
    Ring,
    /// A box, as its lower left and upper right corner.
    Bounds,
}

#[derive(Clone, Copy, Debug)]
struct Part {
    /// The end of its vertices.
    past: u32,
    record: u32,
    shape: Shape,
}

#[derive(Debug, Default)]
pub(crate) struct Features {
    pub(crate) path: PathBuf,
    pub(crate) crs: Option<Crs>,
    /// Metres to a unit, for a file that states its unit and no coordinate system.
    pub(crate) unit: Option<f64>,
    /// Whether, without a coordinate system, values in the range of degrees are likely to be such.
    pub(crate) is_geodata: bool,
    pub(crate) attributes: Attributes,
    /// How the file writes numbers, for those among its attributes.
    pub(crate) numbers: Numbers,
    pub(crate) warnings: Vec<String>,
    vertices: Vec<Position>,
    parts: Vec<Part>,
    noun: &'static str,
    places: Vec<u32>,
}

impl Features {
    /// Starts a record. Its parts and attributes follow.
    pub(crate) fn begin(&mut self, Place(noun, number): Place) -> Result<u32> {
        self.check_size()?;
        self.noun = noun;
        self.places.push(u32::try_from(number).unwrap_or(u32::MAX));
        Ok(self.record_count() - 1)
    }

    pub(crate) fn check_size(&self) -> Result<()> {
        if self.vertices.len().max(self.parts.len()) > VERTEX_LIMIT {
            return Err(Error::new("it has more than 200 million vertices, which is the limit")
                .with_remedy("split it into regions"));
        }
        Ok(())
    }

    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let column = self.attributes.column(name)?;
        self.attributes.set(column, self.record_count() - 1, value);
        Ok(())
    }

    pub(crate) fn push_vertex(&mut self, vertex: Position) {
        self.vertices.push(vertex);
    }

    /// Makes a part of the vertices pushed since the last one.
    pub(crate) fn end_part(&mut self, shape: Shape) {
        self.parts.push(Part {
            past: self.vertices.len() as u32,
            record: self.record_count() - 1,
            shape,
        });
    }

    /// Adds a link. If an end has no coordinates, only the other end is left of it.
    pub(crate) fn push_link(
        &mut self,
        from: Option<Position>,
        bends: &[Position],
        to: Option<Position>,
    ) {
        let bends = if from.is_some() && to.is_some() { bends } else { &[] };
        self.vertices.extend(from.into_iter().chain(bends.iter().copied()).chain(to));
        self.end_part(Shape::Line);
    }

    /// Gives the current record an empty part if it has none, so that it is counted as skipped.
    pub(crate) fn end_record(&mut self) {
        if self.parts.last().is_none_or(|part| part.record + 1 < self.record_count()) {
            self.end_part(Shape::Line);
        }
    }

    pub(crate) fn record_count(&self) -> u32 {
        self.places.len() as u32
    }

    pub(crate) fn vertices(&self) -> &[Position] {
        &self.vertices
    }

    pub(crate) fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The record, the shape and the vertices of a part.
    pub(crate) fn part(&self, index: usize) -> (u32, Shape, &[Position]) {
        let (part, start) =
            (self.parts[index], index.checked_sub(1).map_or(0, |before| self.parts[before].past));
        (part.record, part.shape, &self.vertices[start as usize..part.past as usize])
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = (u32, Shape, &[Position])> {
        (0..self.parts.len()).map(|index| self.part(index))
    }

    /// Names this file and the place of `record` in an error.
    pub(crate) fn blame(&self, record: u32, error: Error) -> Error {
        error.at(Place(self.noun, self.places[record as usize].into())).in_file(&self.path)
    }

    /// The numbers in an attribute column, one for each record. None may be missing or negative.
    pub(crate) fn amounts(&self, column: usize, what: &str) -> Result<Vec<Decimal>> {
        let name = self.attributes.names().nth(column).unwrap_or_default();
        let cell = |record| self.attributes.get(column, record);
        let mut numbers = self.numbers;
        (0..self.record_count().min(1000)).for_each(|record| numbers.observe(cell(record)));
        let mut amount = |record| match cell(record) {
            "" => Err(Error::new(format!("the {what} in column {name} is missing"))
                .with_remedy("give each row a number, 0 or more")),
            text => match numbers.parse(text, name)? {
                amount if amount < Decimal::ZERO => {
                    Err(Error::new(format!("the {what} {amount} in column {name} is negative")))
                }
                amount => Ok(amount),
            },
        };
        (0..self.record_count())
            .map(|record| amount(record).map_err(|error| self.blame(record, error)))
            .collect()
    }
}

pub(crate) fn position_of(x: f64, y: f64) -> Result<Position> {
    Ok([x.try_into()?, y.try_into()?])
}
