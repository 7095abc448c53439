use std::fmt;

use segcover_check::Checker;
use segcover_core::{
    Certificate, Cover, End, Figures, Instance, Point, Rect, SegmentId, Shape, SiteId,
};
use segcover_range::{Assignment, Holder, sites_under};

use crate::Guide;

type Lookup<'a, K, V> = Box<dyn Fn(K) -> V + Send + Sync + 'a>;

/// What is to be drawn. Any text in it is safe.
pub struct Scene<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) cover: &'a Cover,
    pub(crate) assignment: Assignment,
    /// Each figure that is not covered, in order, with a place in a gap.
    pub(crate) gaps: Vec<(SegmentId, Point)>,
    /// Where several devices are needed, each segment that has too few, in order.
    short: Vec<SegmentId>,
    /// The site under each square.
    pub(crate) chosen: Vec<Option<SiteId>>,
    pub(crate) certificate: Option<&'a Certificate>,
    pub(crate) background: Option<&'a Figures>,
    pub(crate) caption: String,
    pub(crate) guide: Guide,
    pub(crate) metres_per_unit: Option<f64>,
    pub(crate) north: Option<[f64; 2]>,
    pub(crate) label: Lookup<'a, SegmentId, String>,
    pub(crate) site_name: Lookup<'a, SiteId, String>,
    pub(crate) site_details: Lookup<'a, SiteId, Vec<(String, String)>>,
    pub(crate) existing_name: Lookup<'a, usize, String>,
    /// The bends of all segments, and where those of each one end. Both are empty if there are none.
    bends: (Vec<Point>, Vec<usize>),
}

impl<'a> Scene<'a> {
    /// The segments, sites and existing squares of `instance`, with `cover`, which need not be valid.
    pub fn new(instance: &'a Instance, cover: &'a Cover) -> Self {
        let checked = (instance.figures().is_some() || instance.has_needs())
            .then(|| Checker::new(instance).cover(cover).ok())
            .flatten();
        let gaps = checked.iter().flat_map(|found| found.uncovered().iter().zip(found.gaps()));
        Self {
            gaps: gaps.map(|(&figure, &place)| (figure, place)).collect(),
            short: checked.iter().flat_map(|found| found.uncovered()).copied().collect(),
            instance,
            cover,
            assignment: Assignment::new(instance, cover),
            chosen: sites_under(instance, cover),
            certificate: None,
            background: None,
            caption: String::new(),
            guide: Guide::default(),
            metres_per_unit: None,
            north: None,
            label: Box::new(|segment| segment.to_string()),
            site_name: Box::new(|_| String::new()),
            site_details: Box::new(|_| Vec::new()),
            existing_name: Box::new(|_| String::new()),
            bends: Default::default(),
        }
    }

    /// Sets the lines of text above the map.
    #[must_use]
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Gives the page a layer that shows these weights.
    #[must_use]
    pub fn with_certificate(self, certificate: &'a Certificate) -> Self {
        Self { certificate: Some(certificate), ..self }
    }

    /// Draws these in grey beneath all else.
    #[must_use]
    pub fn with_background(self, figures: &'a Figures) -> Self {
        Self { background: Some(figures), ..self }
    }

    /// Makes the scale bar show metres, where one unit of the coordinates is so many.
    #[must_use]
    pub fn with_metres_per_unit(self, metres: f64) -> Self {
        Self {
            metres_per_unit: Some(metres).filter(|metres| metres.is_normal() && *metres > 0.0),
            ..self
        }
    }

    /// Names the segments. By default they are numbered from 1.
    #[must_use]
    pub fn with_labels(self, label: impl Fn(SegmentId) -> String + Send + Sync + 'a) -> Self {
        Self { label: Box::new(label), ..self }
    }

    /// Names the sites. An empty name is none.
    #[must_use]
    pub fn with_site_names(self, name: impl Fn(SiteId) -> String + Send + Sync + 'a) -> Self {
        Self { site_name: Box::new(name), ..self }
    }

    /// Gives the page more to show of a chosen site, as names and values.
    #[must_use]
    pub fn with_site_details(
        self,
        details: impl Fn(SiteId) -> Vec<(String, String)> + Send + Sync + 'a,
    ) -> Self {
        Self { site_details: Box::new(details), ..self }
    }

    /// Names the existing squares, by their position from 0. An empty name is none.
    #[must_use]
    pub fn with_existing_names(self, name: impl Fn(usize) -> String + Send + Sync + 'a) -> Self {
        Self { existing_name: Box::new(name), ..self }
    }

    /// Draws each segment through these points between its ends.
    #[must_use]
    pub fn with_bends(self, bends: impl Fn(SegmentId) -> Vec<Point>) -> Self {
        let mut points = Vec::new();
        let mut ends: Vec<_> = (self.instance.iter().map(|(id, _)| {
            points.extend(bends(id));
            points.len()
        }))
        .collect();
        ends.truncate(if points.is_empty() { 0 } else { ends.len() });
        Self { bends: (points, ends), ..self }
    }

    /// Adds an arrow that points north, in this direction on the plane.
    #[must_use]
    pub fn with_north(self, [x, y]: [f64; 2]) -> Self {
        Self {
            north: Some([x / x.hypot(y), y / x.hypot(y)]).filter(|unit| unit[0].is_finite()),
            ..self
        }
    }

    pub(crate) fn bends(&self, segment: SegmentId) -> &[Point] {
        let ((points, ends), index) = (&self.bends, segment.index());
        ends.get(index)
            .map_or(&[], |&end| &points[index.checked_sub(1).map_or(0, |before| ends[before])..end])
    }

    /// The first device of a segment that has all that it needs, and the end that this holds.
    pub(crate) fn holder(&self, segment: SegmentId) -> Option<(Holder, End)> {
        self.assignment.holder(segment).filter(|_| self.short.binary_search(&segment).is_err())
    }

    pub(crate) fn has_discs(&self) -> bool {
        self.instance.footprint().radius().is_some()
    }

    /// Whether devices have no shape, and are shown as marks.
    pub(crate) fn is_marks(&self) -> bool {
        !self.instance.has_shapes()
    }

    /// With a table or capacities, a line from each demand to the device that serves it: to an existing one, or to a new one.
    pub(crate) fn service(&self, is_existing: bool) -> impl Iterator<Item = [Point; 2]> {
        self.instance
            .iter()
            .filter(|_| self.instance.reaches().is_some() || self.instance.has_capacities())
            .flat_map(move |(id, segment)| {
                self.assignment.holders(id).iter().enumerate().filter_map(move |(at, &holder)| {
                    let square = match (holder, is_existing) {
                        (Holder::New(index), false) => self.cover.squares()[index as usize],
                        (Holder::Existing(index), true) => self.instance.existing()[index as usize],
                        _ => return None,
                    };
                    Some([segment.end(self.assignment.end(id, at)?), square.centre()])
                })
            })
    }

    /// What a shape is called.
    pub(crate) fn noun(&self) -> &'static str {
        match self.instance.figures() {
            _ if self.is_marks() => "device",
            _ if self.has_discs() => "disc",
            Some(_) => "page",
            None if self.instance.footprint().shape() == Shape::Rectangle => "rectangle",
            None => "square",
        }
    }

    /// Whether all that is to be covered is points.
    pub(crate) fn is_points(&self) -> bool {
        self.bends.0.is_empty()
            && self.instance.figures().is_none()
            && self.instance.segments().iter().all(|segment| segment.left() == segment.right())
    }

    /// The box around all segments and squares. Far-off sites that are not used do not widen it.
    pub(crate) fn extent(&self) -> Rect {
        let ends = self.instance.segments().iter().flat_map(|segment| segment.ends());
        let squares = self.cover.squares().iter().chain(self.instance.existing());
        let corners = squares.flat_map(|square| [square.low(), square.high()]);
        let footprint = self.instance.footprint();
        let vertices =
            self.instance.figures().map_or(&self.bends.0[..], |figures| figures.vertices());
        let roads = self
            .instance
            .along()
            .filter(|along| along.points().is_some())
            .map(|along| along.graph());
        let roads = roads.into_iter().flat_map(|graph| {
            (0..graph.link_count() as u32).flat_map(|link| {
                graph.path(segcover_core::Stretch { link, from: 0, to: graph.length(link) })
            })
        });
        let around =
            Rect::bounding(ends.chain(roads).chain(corners).chain(vertices.iter().copied()));
        let around = around.unwrap_or(footprint.square_at(Point::default()));
        let least = footprint.square_around(around.centre());
        around.including(least.low()).including(least.high())
    }

    /// The length of a tick in metres if that is known, and else in the coordinates' unit.
    pub(crate) fn tick_length(&self) -> f64 {
        self.instance.footprint().decimal(1).to_f64() * self.metres_per_unit.unwrap_or(1.0)
    }
}

impl fmt::Debug for Scene<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene").field("caption", &self.caption).finish_non_exhaustive()
    }
}
