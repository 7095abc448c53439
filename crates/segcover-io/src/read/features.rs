//! What every reader produces: records with shapes and attributes, in the file's own coordinates.

use std::path::PathBuf;

use segcover_core::{Message, message};
use segcover_crs::Crs;

use super::{
    attributes::{Attributes, Kind},
    nodes::Nodes,
    numbers::Numbers,
};
use crate::{
    condition::Condition,
    error::{Error, Place, Remarks, Result},
    position::Position,
    stored::Stored,
};

/// The most vertices in a file: 100 million straight links.
const VERTEX_LIMIT: usize = 200_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A point or a polyline. With no vertex, it is a link whose ends have no coordinates.
    Line,
    /// The outer ring of a polygon.
    Ring,
    /// An inner ring.
    Hole,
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

/// What was read of a file, for the user to be told.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) format: &'static str,
    pub(crate) layer: Option<String>,
    /// Such as the columns that hold the coordinates.
    pub(crate) details: Remarks,
    /// Whether its links took their ends from a table of nodes.
    pub(crate) joins_nodes: bool,
    /// The records that the file marks as deleted.
    pub(crate) deleted: usize,
    /// The records that are not read, for a reason among the details.
    pub(crate) left_out: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) crs: Option<Crs>,
    /// Whether `crs` is only the default of the format, which writers with no system ignore.
    pub(crate) is_crs_implied: bool,
    /// The text in which the latest geometry stated its system, so that it is parsed only once.
    pub(super) stated_system: Option<String>,
    /// Metres to a unit, for a file that states its unit and no coordinate system.
    pub(crate) unit: Option<f64>,
    /// Metres to a unit of the `length` that a model states for its links.
    pub(crate) length_unit: Option<f64>,
    /// Whether, without a coordinate system, values in the range of degrees are likely to be such.
    pub(crate) is_geodata: bool,
    pub(crate) attributes: Attributes,
    /// How the file writes numbers, for those among its attributes.
    pub(crate) numbers: Numbers,
    /// Whether a record with one vertex is a link that lacks an end, and no point.
    pub(crate) is_links: bool,
    /// The nodes that its links name.
    pub(crate) nodes: Option<Nodes>,
    /// What a file of segcover's own stores besides its shapes.
    pub(crate) stored: Option<Stored>,
    pub(crate) warnings: Remarks,
    /// Whether its reader has applied the user's conditions.
    pub(super) is_selected: bool,
    /// The conditions that are left for the sites.
    pub(crate) passed_on: Vec<Condition>,
    /// Whether its format has outer rings run clockwise.
    pub(crate) runs_clockwise: bool,
    vertices: Vec<Position>,
    parts: Vec<Part>,
    noun: &'static str,
    places: Vec<u32>,
}

impl Features {
    pub(crate) fn new(format: &'static str) -> Self {
        Self { origin: Origin { format, ..Origin::default() }, ..Self::default() }
    }

    /// Takes the system that the file declares. A local one gives at most a unit.
    pub(crate) fn declare(&mut self, crs: Crs) {
        if crs.is_placeless() {
            (self.crs, self.unit, self.is_geodata) = (None, crs.metres_per_unit(), false);
        } else if !crs.definition().is_empty() {
            self.crs = Some(crs);
        }
    }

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

    /// Gives the current record a value, whose type is for the text to show.
    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.set_as(name, value, None)
    }

    pub(crate) fn set_as(&mut self, name: &str, value: &str, kind: Option<Kind>) -> Result<()> {
        let column = self.attributes.column(name)?;
        self.attributes.set(column, self.record_count() - 1, value);
        kind.into_iter().for_each(|kind| self.attributes.declare(column, kind));
        Ok(())
    }

    pub(crate) fn push_vertex(&mut self, vertex: Position) {
        self.vertices.push(vertex);
    }

    /// Makes a part of the vertices pushed since the last one.
    pub(crate) fn end_part(&mut self, shape: Shape) {
        let (past, record) = (self.vertices.len() as u32, self.record_count() - 1);
        self.parts.push(Part { past, record, shape });
    }

    pub(crate) fn push_part(&mut self, shape: Shape, vertices: &[Position]) {
        self.vertices.extend_from_slice(vertices);
        self.end_part(shape);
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

    /// Takes back what was pushed for the current record.
    pub(crate) fn clear_shape(&mut self) {
        let record = self.record_count() - 1;
        self.parts.truncate(self.parts.partition_point(|part| part.record < record));
        self.vertices.truncate(self.parts.last().map_or(0, |part| part.past as usize));
    }

    /// Removes the vertices that meet a test, and returns their records. The test is also told
    /// whether the vertex is a bend, and no end.
    pub(crate) fn remove_vertices(
        &mut self,
        is_removed: impl Fn(Position, bool) -> bool,
    ) -> Vec<u32> {
        let (mut start, mut kept, mut records) = (0, 0, Vec::new());
        for part in &mut self.parts {
            let past = part.past as usize;
            for at in start..past {
                if is_removed(self.vertices[at], start < at && at + 1 < past) {
                    records.push(part.record);
                } else {
                    self.vertices[kept] = self.vertices[at];
                    kept += 1;
                }
            }
            (start, part.past) = (past, kept as u32);
        }
        self.vertices.truncate(kept);
        records.dedup();
        records
    }

    /// Gives each record the parts that `rewrite` makes of its own.
    pub(crate) fn rewrite_shapes(
        &mut self,
        mut rewrite: impl FnMut(u32, &mut Vec<(Shape, Vec<Position>)>),
    ) {
        let (parts, vertices) =
            (std::mem::take(&mut self.parts), std::mem::take(&mut self.vertices));
        let (mut start, mut own) = (0, Vec::new());
        for parts in parts.chunk_by(|a, b| a.record == b.record) {
            for part in parts {
                let past = part.past as usize;
                own.push((
                    part.shape,
                    vertices[std::mem::replace(&mut start, past)..past].to_vec(),
                ));
            }
            rewrite(parts[0].record, &mut own);
            for (shape, path) in own.drain(..) {
                self.vertices.extend(path);
                self.parts.push(Part {
                    past: self.vertices.len() as u32,
                    record: parts[0].record,
                    shape,
                });
            }
        }
    }

    /// The records that have a part, if only an empty one. The others do not count.
    pub(crate) fn records(&self) -> impl Iterator<Item = u32> + Clone {
        self.parts.chunk_by(|a, b| a.record == b.record).map(|parts| parts[0].record)
    }

    /// Adds the records of a file of the same format.
    pub(crate) fn append(&mut self, other: Self) -> Result<()> {
        let (first, offset) = (self.record_count(), self.vertices.len() as u32);
        for (own, name) in other.attributes.names().enumerate() {
            let column = self.attributes.column(name)?;
            (0..other.record_count()).for_each(|record| {
                self.attributes.set(column, first + record, other.attributes.get(own, record));
            });
        }
        let moved =
            |part: &Part| Part { past: part.past + offset, record: part.record + first, ..*part };
        self.parts.extend(other.parts.iter().map(moved));
        self.vertices.extend(other.vertices);
        self.places.extend(other.places);
        self.warnings.extend(other.warnings);
        self.origin.left_out += other.origin.left_out;
        self.check_size()
    }

    /// Whether it has more than points.
    pub(crate) fn has_paths(&self) -> bool {
        self.parts().any(|(_, _, vertices)| vertices.len() > 1)
    }

    /// Frees the shapes, once nothing is left to be learnt from them.
    pub(crate) fn forget_shapes(&mut self) {
        (self.vertices, self.parts, self.places) = Default::default();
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

    pub(crate) fn parts(&self) -> impl Iterator<Item = (u32, Shape, &[Position])> + Clone {
        (0..self.parts.len()).map(|index| self.part(index))
    }

    /// This part and the later ones of its record, if they have vertices.
    pub(crate) fn parts_of_record(
        &self,
        first: usize,
    ) -> impl Iterator<Item = (Shape, &[Position])> {
        let parts = (first..self.parts.len()).map(|index| self.part(index));
        let own = parts.take_while(move |part| part.0 == self.parts[first].record);
        own.map(|(_, shape, vertices)| (shape, vertices)).filter(|part| !part.1.is_empty())
    }

    pub(crate) fn place(&self, record: u32) -> Place {
        Place(self.noun, self.places[record as usize].into())
    }

    /// Names this file in a warning.
    pub(crate) fn remark(&self, warning: &Message) -> Message {
        message!("{}: {}", self.path.display().to_string(), warning)
    }

    /// Names this file and the place of `record` in an error.
    pub(crate) fn blame(&self, record: u32, error: Error) -> Error {
        error.at(self.place(record)).in_file(&self.path)
    }
}
