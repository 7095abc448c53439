//! From a file's shapes to segments, and back to the records that they came from.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use segcover_core::{
    Figures, Instance, Message, Rule, Segment, SegmentId, Setting, closed, message,
};

use super::{figures, frame::Frame};
use crate::{
    error::{Error, Result, counted},
    position::Position,
    problem::{Lines, Problem},
    read::{
        attributes::named,
        features::{Features, Shape},
    },
};

/// The usual names of an id column, the likeliest first, simplified.
const ID_NAMES: &[&str] = &[
    "id",
    "linkid",
    "lid",
    "edgeid",
    "segmentid",
    "pipeid",
    "lineid",
    "roadid",
    "fid",
    "objectid",
    "gid",
    "link",
    "osmid",
    "stopid",
    "name",
    "label",
];

/// All links of the input, in order, the skipped ones too.
#[derive(Debug)]
pub(crate) struct Links {
    /// Its shapes are kept only if the segments do not say all that they do.
    pub(crate) features: Features,
    /// `None` if each record is one figure.
    lines: Option<Lines>,
    /// The record of each link.
    records: Vec<u32>,
    /// For each skipped link, the number of segments before it.
    skipped: Vec<u32>,
    pub(crate) id_column: Option<usize>,
    /// Whether every segment stands for a point.
    pub(crate) are_points: bool,
    /// Whether some segment has only one vertex.
    #[cfg_attr(not(feature = "geopackage"), expect(dead_code, reason = "it types a layer"))]
    pub(crate) has_points: bool,
    /// Whether some link has bends or digits that ticks do not hold, or points and lines are mixed.
    has_detail: bool,
    /// The labels that are not simply an id or a number, by position.
    renamed: OnceLock<FxHashMap<u32, String>>,
    /// Each link's part, and the first of its vertices in that.
    origins: OnceLock<Vec<[u32; 2]>>,
}

impl Links {
    pub(crate) fn new(
        features: Features,
        frame: &Frame,
        problem: &Problem,
    ) -> Result<(Self, Instance)> {
        if problem.is_whole() && problem.lines.is_some_and(|lines| lines != Lines::Ends) {
            return Err(Error::about(message!(
                "{} covers all of each line, so {} has no meaning",
                Setting::Whole,
                Setting::Lines
            ))
            .with_remedy(message!("leave out {}", Setting::Lines)));
        }
        let lines = (!problem.is_whole()).then(|| problem.lines.unwrap_or(Lines::Ends));
        let mut whole = Figures::new();
        let (mut records, mut skipped) = (Vec::with_capacity(features.part_count()), Vec::new());
        let mut segments = Vec::with_capacity(features.part_count());
        let (mut are_points, mut has_points, mut has_detail) = (true, false, false);
        for_each_link(&features, lines, |record, [part, _], vertices| {
            records.push(record);
            let Some((&first, &last)) = vertices.first().zip(vertices.last()) else {
                skipped.push(segments.len() as u32);
                return Ok(());
            };
            if lines.is_none() {
                let added = figures::add(&mut whole, features.parts_of_record(part), frame);
                added.map_err(|error| features.blame(record, error))?;
                are_points &= features.parts_of_record(part).count() == 1;
            }
            are_points &= vertices.len() == 1;
            has_points |= vertices.len() == 1;
            has_detail =
                has_detail || vertices.len() > 2 || !frame.keeps(first) || !frame.keeps(last);
            let point =
                |position| frame.point(position).map_err(|error| features.blame(record, error));
            segments.push(Segment::new(point(first)?, point(last)?));
            Ok(())
        })?;
        if segments.is_empty() && !records.is_empty() {
            return Err(no_links(&features));
        }
        let id_column = match &problem.id {
            Some(name) => Some(named(features.attributes.names(), name)?),
            None => features.attributes.id_column(ID_NAMES),
        };
        are_points &= !segments.is_empty()
            && (lines == Some(Lines::Vertices) || !features.is_links && features.nodes.is_none());
        has_detail |= has_points && !are_points || lines.is_none();
        let instance = match problem.rule.map(Rule::closed) {
            None | Some(closed::Rule::Ends) => Instance::new(frame.footprint, segments),
            Some(closed::Rule::Unsplit) => Instance::unsplit(frame.footprint, whole),
            Some(closed::Rule::Whole) => Instance::whole(frame.footprint, whole),
        };
        let (renamed, origins) = Default::default();
        Ok((
            Self {
                features,
                lines,
                records,
                skipped,
                id_column,
                are_points,
                has_points,
                has_detail,
                renamed,
                origins,
            },
            instance?,
        ))
    }

    /// Frees the shapes, if the segments are all that there is to them.
    pub(crate) fn slim_down(&mut self) {
        if !self.has_detail {
            self.features.forget_shapes();
            self.origins.take();
        }
    }

    fn origin(&self, position: usize) -> Option<[usize; 2]> {
        let origins = self.origins.get_or_init(|| {
            let mut origins = Vec::new();
            _ = for_each_link(&self.features, self.lines, |_, origin, _| {
                origins.push(origin.map(|index| index as u32));
                Ok(())
            });
            origins
        });
        Some(origins.get(position)?.map(|index| index as usize))
    }

    /// A link's vertices as the file gives them, unless its segment says the same. For a figure,
    /// they are those of its first part.
    pub(crate) fn vertices(&self, position: usize) -> Option<&[Position]> {
        let [part, first] = self.origin(position)?;
        let vertices = &self.features.part(part).2[first..];
        Some(&vertices[..link_length(self.lines.unwrap_or(Lines::Ends), vertices.len())])
    }

    /// The parts of a figure as the file gives them, or `None` if the rule is about ends.
    pub(crate) fn parts(
        &self,
        position: usize,
    ) -> Option<impl Iterator<Item = (Shape, &[Position])>> {
        self.lines
            .is_none()
            .then(|| Some(self.features.parts_of_record(self.origin(position)?[0])))?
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

    /// The number of records that gave a segment.
    pub(crate) fn used_records(&self) -> usize {
        let mut skipped = self.skipped_positions().peekable();
        let used = (0..self.len()).filter(|position| skipped.next_if_eq(position).is_none());
        let mut last = None;
        used.filter(|&position| {
            last.replace(self.records[position]) != Some(self.records[position])
        })
        .count()
    }

    /// Whether a link is all that its record has.
    pub(crate) fn is_whole_record(&self, position: usize) -> bool {
        let neighbours = [position.wrapping_sub(1), position + 1].map(|other| self.record(other));
        !neighbours.contains(&self.record(position))
    }

    /// The record's id, or else the position from 1. No two links have the same label.
    pub(crate) fn label(&self, position: usize) -> String {
        if self.id_column.is_none() {
            return (position + 1).to_string();
        }
        self.renamed()
            .get(&(position as u32))
            .cloned()
            .unwrap_or_else(|| self.id(position).to_owned())
    }

    /// Whether each label is the link's id as it stands.
    #[cfg(feature = "geopackage")]
    pub(crate) fn are_labelled_by_id(&self) -> bool {
        self.renamed().is_empty()
    }

    fn id(&self, position: usize) -> &str {
        let cell = self.id_column.zip(self.record(position));
        cell.map_or("", |(column, record)| self.features.attributes.get(column, record))
    }

    fn renamed(&self) -> &FxHashMap<u32, String> {
        self.renamed.get_or_init(|| distinct_labels(self.len(), |position| self.id(position)))
    }
}

/// Labels for the items whose id is empty or shared: the position from 1, or the id and `#2` for
/// its second item.
pub(super) fn distinct_labels<'a>(
    count: usize,
    id: impl Fn(usize) -> &'a str,
) -> FxHashMap<u32, String> {
    // For each id, the items that have it, and those labelled so far.
    let mut uses = FxHashMap::<&str, [u32; 2]>::default();
    (0..count).for_each(|position| uses.entry(id(position)).or_default()[0] += 1);
    let (mut labels, mut made) = (FxHashMap::default(), FxHashSet::default());
    for position in 0..count {
        let [total, seen] = uses.entry(id(position)).or_default();
        *seen += 1;
        let mut label = match (id(position), *total) {
            ("", _) => (position + 1).to_string(),
            (_, 1) => continue,
            (id, _) => format!("{id}#{seen}"),
        };
        while uses.contains_key(label.as_str()) || !made.insert(label.clone()) {
            label += &format!("#{}", position + 1);
        }
        labels.insert(position as u32, label);
    }
    labels
}

/// The vertices of a link that starts a line of so many.
fn link_length(lines: Lines, count: usize) -> usize {
    match lines {
        Lines::Ends => count,
        Lines::Pieces => count.min(2),
        Lines::Vertices => count.min(1),
    }
}

/// Visits each link with its record, its part and first vertex, and its vertices. A skipped one has none.
fn for_each_link(
    features: &Features,
    lines: Option<Lines>,
    mut visit: impl FnMut(u32, [usize; 2], &[Position]) -> Result<()>,
) -> Result<()> {
    let Some(lines) = lines else {
        // A link that lacks an end has no known course.
        let least = if features.is_links || features.nodes.is_some() { 2 } else { 1 };
        let mut parts = features.parts().enumerate().peekable();
        while let Some((mut first, (record, _, mut vertices))) = parts.next() {
            while let Some((later, part)) = parts.next_if(|(_, part)| part.0 == record) {
                (first, vertices) =
                    if vertices.is_empty() { (later, part.2) } else { (first, vertices) };
            }
            visit(record, [first, 0], if vertices.len() < least { &[] } else { vertices })?;
        }
        return Ok(());
    };
    for (part, (record, shape, vertices)) in features.parts().enumerate() {
        let vertices = match shape {
            Shape::Line => vertices,
            Shape::Hole => continue,
            _ => &[],
        };
        let length = link_length(lines, vertices.len());
        (0..=vertices.len() - length)
            .try_for_each(|first| visit(record, [part, first], &vertices[first..first + length]))?;
    }
    Ok(())
}

fn no_links(features: &Features) -> Error {
    if features.vertices().is_empty() {
        let records = counted(features.record_count() as usize, "record");
        let place = features.origin.details.0.first().map_or("the geometry", Message::as_str);
        return Error::new(format!(
            "it has {records}, but none with coordinates; they were looked for in {place}"
        ))
        .with_remedy(message!(
            "check that it was exported with its geometry, or choose other {}",
            Setting::Columns
        ));
    }
    Error::new("it has only polygons, and no lines or points to cover").with_remedy(message!(
        "add {} to cover all of each polygon, or choose a layer of lines or points",
        Setting::Whole
    ))
}
