//! From a file's shapes to segments, and back to the records that they came from.

use segcover_core::{Segment, SegmentId};

use crate::{
    Lines,
    attributes::Attributes,
    error::{Error, Result},
    features::{Features, Shape},
    frame::Frame,
};

/// All links of the input, in order, the skipped ones too.
#[derive(Debug, Default)]
pub(crate) struct Links {
    /// The record of each link.
    records: Vec<u32>,
    /// For each skipped link, the number of segments before it.
    skipped: Vec<u32>,
    pub(crate) attributes: Attributes,
    id_column: Option<usize>,
}

impl Links {
    /// The links and their segments. The attributes stay with `features` until [`Self::adopt`].
    pub(crate) fn new(
        features: &Features,
        frame: &Frame,
        lines: Lines,
    ) -> Result<(Self, Vec<Segment>)> {
        let mut shapes = features
            .parts()
            .filter(|(_, _, vertices)| !vertices.is_empty())
            .map(|(_, shape, _)| shape)
            .peekable();
        if shapes.peek().is_some() && shapes.all(|shape| shape != Shape::Line) {
            return Err(Error::new("it has only polygons, and no lines or points to cover")
                .with_remedy("choose a layer of lines or points"));
        }
        let mut links =
            Self { records: Vec::with_capacity(features.part_count()), ..Self::default() };
        let mut segments = Vec::with_capacity(features.part_count());
        for (record, shape, vertices) in features.parts() {
            let point = |index: usize| {
                frame.point(vertices[index], None).map_err(|error| features.blame(record, error))
            };
            let before = segments.len();
            match (lines, vertices.len()) {
                (_, count) if count == 0 || shape != Shape::Line => {
                    links.skipped.push(before as u32)
                }
                (Lines::Ends, count) | (_, count @ 1) => {
                    segments.push(Segment::new(point(0)?, point(count - 1)?))
                }
                (Lines::Pieces, count) => {
                    for to in 1..count {
                        segments.push(Segment::new(point(to - 1)?, point(to)?));
                    }
                }
                (Lines::Vertices, count) => (0..count).try_for_each(|at| {
                    point(at).map(|point| segments.push(Segment::point(point)))
                })?,
            }
            links.records.extend(std::iter::repeat_n(record, (segments.len() - before).max(1)));
        }
        Ok((links, segments))
    }

    pub(crate) fn adopt(&mut self, attributes: Attributes) {
        self.id_column = attributes.id_column();
        self.attributes = attributes;
    }

    /// The position of a segment among all links, from 0.
    pub(crate) fn position(&self, segment: SegmentId) -> usize {
        segment.index() + self.skipped.partition_point(|&before| before as usize <= segment.index())
    }

    /// The segment of the link at a position, or `None` if it was skipped. The link must exist.
    pub(crate) fn segment(&self, position: usize) -> Option<SegmentId> {
        let (mut low, mut high) = (0, self.skipped.len());
        while low < high {
            let middle = low.midpoint(high);
            match (self.skipped[middle] as usize + middle).cmp(&position) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return None,
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        Some(SegmentId::new(position - low))
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(crate) fn skipped_positions(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.skipped.iter().enumerate().map(|(earlier, &before)| before as usize + earlier)
    }

    pub(crate) fn record(&self, position: usize) -> Option<u32> {
        self.records.get(position).copied()
    }

    /// The record's id, with `#2` for its second link if it has several; or else the position from 1.
    pub(crate) fn label(&self, position: usize) -> String {
        let named = self
            .id_column
            .zip(self.record(position))
            .map(|(column, record)| (self.attributes.get(column, record), record));
        let Some((id, record)) = named.filter(|(id, _)| !id.is_empty()) else {
            return (position + 1).to_string();
        };
        let is_sibling =
            |other: Option<usize>| other.and_then(|other| self.record(other)) == Some(record);
        if is_sibling(position.checked_sub(1)) || is_sibling(Some(position + 1)) {
            format!("{id}#{}", position + 1 - self.records.partition_point(|&other| other < record))
        } else {
            id.to_owned()
        }
    }
}
