use std::collections::BTreeMap;

use segcover_core::{Decimal, Figures, Instance, Message, Point, SegmentId};
use segcover_crs::Crs;

use super::{
    along::Roads,
    doubts,
    frame::{Frame, rounded},
    links::Links,
    sites::SiteFile,
    table::{Listed, Places},
};
use crate::{
    error::{Remarks, Result, listed},
    length::Side,
    position::{Member, floats},
    problem::{Problem, SiteSource},
    read::features::{Features, Shape},
};

/// The links that a message names before it only counts them.
pub(super) const NAMED_LINKS: usize = 10;

/// The usual names of a column of names, the likeliest first, simplified.
const NAME_COLUMNS: &[&str] =
    &["name", "fullname", "streetname", "street", "roadname", "title", "label"];

/// An instance, with the ids, attributes and coordinate system of the file that it came from.
#[derive(Debug)]
pub struct Network {
    pub(super) instance: Instance,
    pub(super) frame: Frame,
    pub(super) links: Links,
    pub(super) site_file: Option<SiteFile>,
    /// What their file calls the existing squares.
    pub(super) existing_names: Vec<String>,
    pub(super) problem: Problem,
    pub(super) side: Side,
    /// Whether all its coordinates are in the range of longitudes and latitudes.
    pub(super) could_be_degrees: bool,
    /// If a table says what the sites reach.
    pub(super) listed: Option<Listed>,
    /// If devices reach along the links.
    pub(super) roads: Option<Box<Roads>>,
    pub(super) places: Places,
    pub(super) existing_file: Option<Features>,
    pub(super) background: Figures,
    /// For each size of the instance's devices, what the user gave.
    pub(super) shown_sizes: BTreeMap<Decimal, Decimal>,
    /// The notes and the warnings, and the same as plain text.
    pub(super) remarks: [Remarks; 2],
    pub(super) texts: [Vec<String>; 2],
}

impl Network {
    pub(super) fn new(
        instance: Instance,
        frame: Frame,
        links: Links,
        problem: Problem,
        side: Side,
    ) -> Self {
        Self {
            instance,
            frame,
            links,
            site_file: None,
            existing_names: Vec::new(),
            problem,
            side,
            could_be_degrees: false,
            listed: None,
            roads: None,
            places: Places::All,
            existing_file: None,
            background: Figures::new(),
            shown_sizes: BTreeMap::new(),
            remarks: Default::default(),
            texts: Default::default(),
        }
    }

    /// The problem to solve.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The size of the squares, as it was given. With a table or along a network, it only sets the scale of pictures.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The radius or the width: in metres on a fitted plane, and otherwise in the input's unit. With a
    /// table or along a network, it is the distance within which a site reaches. With paper, it is the denominator of the scale.
    pub fn size(&self) -> Decimal {
        match self.frame.plane() {
            _ if let Some(scale) = self.problem.paper.and(self.problem.scale) => scale,
            _ if let Some(along) = self.instance.along() => along.distance(),
            _ if self.listed.is_some() => self.problem.within.unwrap_or_default(),
            Some(_) => self.side.width.in_units_of(1.0),
            None => self.frame.footprint.nominal_size(),
        }
    }

    /// The unit to write after a size such as [`Self::size`], so that it can be given as a side.
    pub fn size_unit(&self) -> &'static str {
        match self.crs().is_some_and(Crs::is_geographic) {
            _ if let Some(roads) = &self.roads => roads.unit(),
            _ if self.listed.is_some() || self.problem.paper.is_some() => "",
            _ if self.frame.plane().is_some() => "m",
            true => "deg",
            false => "",
        }
    }

    /// The number of links that have no coordinates, and so are not in the instance.
    pub fn skipped(&self) -> usize {
        self.links.skipped_positions().len()
    }

    /// What the user should know about how the input was read.
    pub fn warnings(&self) -> &[String] {
        &self.texts[1]
    }

    /// What was read of each file, in a line.
    pub fn notes(&self) -> &[String] {
        &self.texts[0]
    }

    /// [`Self::notes`] and [`Self::warnings`], with the options that they mention as data.
    pub fn messages(&self) -> [&[Message]; 2] {
        self.remarks.each_ref().map(|own| &own.0[..])
    }

    /// Whether all that is to be covered is points.
    pub fn is_points(&self) -> bool {
        self.links.are_points
    }

    /// What the user should know before a plan is written in longitude and latitude.
    pub fn wgs84_warning(&self) -> Option<String> {
        let position = self.frame.locate(self.instance.segments().first()?.left());
        doubts::unknown_shift(self.crs()?, &Crs::wgs84(), position)
    }

    /// The input's coordinate system, if it is known.
    pub fn crs(&self) -> Option<&Crs> {
        self.frame.crs.as_ref()
    }

    /// A description of the plane that was fitted to the input, if its own coordinates are not used.
    pub fn projection(&self) -> Option<String> {
        let projection = self.frame.plane().filter(|_| self.instance.has_shapes())?;
        let (name, meridian, variation) =
            (projection.name(), projection.meridian(), 100.0 * projection.variation());
        let meridian = if meridian.abs() < 0.005 { 0.0 } else { meridian };
        Some(format!(
            "{name} projection around longitude {meridian:.2}; its scale varies by {variation:.2}%"
        ))
    }

    /// That plane as a PROJ string, in which a GIS shows the shapes as they were placed.
    pub fn proj_string(&self) -> Option<String> {
        self.frame.plane().filter(|_| self.instance.has_shapes()).map(|plane| plane.proj_string())
    }

    /// The length in metres of one unit of the instance's plane, if it is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        self.frame.metres
    }

    /// A width and height in the instance's plane, as the text of a side for this input. For discs it
    /// is the text of the radius, which is half the width.
    pub fn side_text(&self, (width, height): (Decimal, Decimal)) -> String {
        if let Some([across, _]) = self.problem.map_size() {
            return format!(
                "1:{}",
                (1000.0 * width.to_f64() * self.frame.metres.unwrap_or(1.0) / across).ceil()
            );
        }
        let unit = self.size_unit();
        if self.side.radius().is_some() {
            // Six digits, rounded up; on a fitted plane a disc is a little smaller than was asked.
            let radius =
                width.to_f64() / 2.0 * if self.frame.plane().is_some() { 1.0001 } else { 1.0 };
            let place = radius.log10().floor() as i32 - 5;
            return format!(
                "{}{unit}",
                Decimal::new((radius / 10_f64.powi(place) - 1e-9).ceil() as i128, place)
            );
        }
        if width == height { format!("{width}{unit}") } else { format!("{width}x{height}{unit}") }
    }

    /// A point of the instance's plane, in the input's coordinates.
    pub fn position(&self, point: Point) -> [Decimal; 2] {
        self.frame.position(point)
    }

    /// As [`Self::position`], where a point of a fitted plane is given to a tenth of a millimetre.
    pub fn rough_position(&self, point: Point) -> [Decimal; 2] {
        match self.frame.plane() {
            Some(_) => rounded(self.frame.locate(point), self.frame.decimal_places().start + 4),
            None => self.frame.position(point),
        }
    }

    /// Whether squares may stand only on the ends of the links.
    pub fn is_at_nodes(&self) -> bool {
        self.problem.sites == Some(SiteSource::Nodes)
    }

    /// The vertices of a segment's line between its ends, on the instance's plane.
    pub fn bends(&self, segment: SegmentId) -> Vec<Point> {
        match self.links.vertices(self.links.position(segment)) {
            Some([_, bends @ .., _]) => {
                bends.iter().filter_map(|&bend| self.frame.point(bend).ok()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A segment's line from its first end to its last, on the instance's plane.
    pub(super) fn course(&self, segment: SegmentId) -> Vec<Point> {
        let [first, last] = self.instance.segments()[segment.index()].ends();
        [&[first][..], &self.bends(segment), &[last]].concat()
    }

    /// The points, lines and polygons of a segment or a figure, as the input gives them.
    pub(crate) fn given(&self, segment: SegmentId) -> Vec<Member> {
        let Some(parts) = self.links.parts(self.links.position(segment)) else {
            return vec![Member::Line(self.given_vertices(segment))];
        };
        let mut members = Vec::new();
        for (shape, vertices) in parts {
            let mut vertices: Vec<_> = vertices.iter().copied().map(floats).collect();
            if shape != Shape::Line && vertices.first() != vertices.last() {
                vertices.push(vertices[0]);
            }
            match (shape, members.last_mut()) {
                (Shape::Line, _) => members.push(Member::Line(vertices)),
                (Shape::Hole, Some(Member::Polygon(rings))) => rings.push(vertices),
                _ => members.push(Member::Polygon(vec![vertices])),
            }
        }
        members
    }

    fn given_vertices(&self, segment: SegmentId) -> Vec<[f64; 2]> {
        let ends = self.instance.segments()[segment.index()].ends();
        match self.links.vertices(self.links.position(segment)) {
            Some(vertices) => vertices.iter().copied().map(floats).collect(),
            None => ends[..if self.links.are_points { 1 } else { 2 }]
                .iter()
                .map(|&end| self.frame.locate(end))
                .collect(),
        }
    }

    /// A segment's position in the input, from 1. Skipped links count.
    pub fn number(&self, segment: SegmentId) -> u64 {
        self.links.position(segment) as u64 + 1
    }

    /// A segment's id in the input or, if it has none, its [`Self::number`]. An id that several links
    /// share gets `#1`, `#2` and so on.
    pub fn label(&self, segment: SegmentId) -> String {
        self.links.label(self.links.position(segment))
    }

    /// What a map calls each segment: its name, or its id if names are lacking or a column of ids was chosen. Some are empty.
    pub fn names(&self) -> Vec<&str> {
        let attributes = &self.links.features.attributes;
        let column = attributes
            .find(NAME_COLUMNS)
            .filter(|_| self.problem.id.is_none())
            .or(self.links.id_column);
        let name =
            |(id, _)| Some(attributes.get(column?, self.links.record(self.links.position(id))?));
        self.instance.iter().map(|own| name(own).unwrap_or_default()).collect()
    }

    /// The labels of the first few segments, and how many more there are.
    pub fn labels(&self, segments: &[SegmentId]) -> String {
        let named = listed(
            segments.iter().take(NAMED_LINKS).map(|&segment| self.label(segment)),
            NAMED_LINKS,
        );
        match segments.len().saturating_sub(NAMED_LINKS) {
            0 => named,
            more => format!("{named} and {more} more"),
        }
    }

    /// The names of the input's other columns.
    pub fn attribute_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.links.features.attributes.names()
    }

    /// A segment's value in each of those columns. A missing one is empty.
    pub fn attributes(&self, segment: SegmentId) -> impl Iterator<Item = &str> {
        let (attributes, record) =
            (&self.links.features.attributes, self.links.record(self.links.position(segment)));
        (0..attributes.names().len())
            .map(move |column| record.map_or("", |record| attributes.get(column, record)))
    }

    /// Checks that another file can be laid over the input, and returns what the user should know.
    pub(super) fn doubt_of(&self, other: &Features) -> Result<Option<Message>> {
        let is_plain = self.problem.crs.as_ref().is_some_and(Crs::is_placeless);
        let input =
            doubts::Input { crs: self.crs(), is_plain, could_be_degrees: self.could_be_degrees };
        let doubt =
            doubts::of_second_file(input, other).map_err(|error| error.in_file(&other.path))?;
        Ok(doubt.map(|doubt| other.remark(&doubt)))
    }

    pub(super) fn note(&mut self, notes: impl IntoIterator<Item = impl Into<Message>>) {
        self.remark(0, notes);
    }

    pub(super) fn warn(&mut self, warnings: impl IntoIterator<Item = impl Into<Message>>) {
        self.remark(1, warnings);
    }

    fn remark(&mut self, kind: usize, remarks: impl IntoIterator<Item = impl Into<Message>>) {
        for remark in remarks.into_iter().map(Into::into) {
            self.texts[kind].push(remark.to_string());
            self.remarks[kind].push(remark);
        }
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.frame
    }

    pub(crate) fn links(&self) -> &Links {
        &self.links
    }

    /// The options with which it was loaded.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }
}
