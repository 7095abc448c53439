//! Polygons that devices keep out of or keep to, from their files to the plane.

pub(super) mod window;

use rustc_hash::FxHashMap;
use segcover_core::{
    Figures, Message, Point, Rect, Setting, SiteId, Stretch, Stroke, Zones, message,
};
use segcover_crs::Crs;

use super::{
    frame::{Frame, LATTICE},
    network::Network,
};
use crate::{
    error::{Error, Result, counted},
    position::{Position, floats, position_of},
    problem::ZoneFiles,
    read::{
        features::{Features, Shape},
        reading::Role,
        sources::Sources,
    },
};
use window::Window;

/// An edge is halved at most so often to follow it on the plane, and not at all if it is shorter than this part of a shape.
const MOST_HALVINGS: u32 = 20;
const SHORT_DIVISOR: i64 = 20;

impl Network {
    pub(super) fn with_zones(mut self, sources: &Sources) -> Result<Self> {
        let (problem, mut zones, mut is_bent) =
            (self.problem.clone(), None::<Zones>, self.frame.plane().is_some());
        for (role, own) in [(Role::Avoid, &problem.avoid), (Role::Inside, &problem.inside)] {
            if let Some(figures) = self.read_zones(sources, role, own, &mut is_bent)? {
                let before = zones.unwrap_or_default();
                zones = Some(if role == Role::Avoid {
                    before.avoiding(figures)
                } else {
                    before.keeping_inside(figures)
                });
            }
        }
        let Some(zones) = zones else { return Ok(self) };
        self.warn(zones.avoided().and_then(shared_borders));
        let grain = if self.frame.plane().is_some() { LATTICE / 2 } else { 1 };
        self.instance =
            self.instance.with_zones(zones.blurred(if is_bent { LATTICE } else { 0 }, grain))?;
        let note = self.instance.sites().map(|all| {
            let allowed =
                (0..all.len()).filter(|&site| self.instance.allows_site(SiteId::new(site))).count();
            format!(
                "the zones allow {allowed} of {}",
                counted(all.len(), if self.is_at_nodes() { "node" } else { "site" })
            )
        });
        self.note(note);
        Ok(self)
    }

    /// `is_bent` is set if some had to be converted.
    fn read_zones(
        &mut self,
        sources: &Sources,
        role: Role,
        own: &ZoneFiles,
        is_bent: &mut bool,
    ) -> Result<Option<Figures>> {
        let setting = if role == Role::Avoid { Setting::Avoid } else { Setting::Inside };
        if own.files.is_empty() {
            return Ok(None);
        } else if !self.has_placed_sites() {
            let file =
                if self.instance.along().is_some() { Setting::Nodes } else { Setting::Sites };
            return Err(Error::about(message!(
                "{} is about where devices stand, and they have no coordinates",
                setting
            ))
            .with_remedy(message!(
                "give those in {}, or leave out {}",
                file.set("FILE"),
                setting
            )));
        }
        let (mut figures, around) = (Figures::new(), self.surroundings());
        for path in &own.files {
            let mut features = self.read_beside(sources, path, role)?;
            self.doubt_of(&features)?;
            *is_bent |= self.frame.foreign(features.crs.as_ref()).is_some();
            let first = figures.len();
            lay(&mut features, &self.frame, around, &mut figures)
                .map_err(|error| error.in_file(path))?;
            let near = figures
                .iter()
                .skip(first)
                .filter_map(|own| Rect::bounding(own.1.vertices().iter().copied()));
            if !near.into_iter().any(|own| own.overlap(around).is_some()) {
                let system = features
                    .crs
                    .as_ref()
                    .map_or("the input's coordinates".to_owned(), Crs::to_string);
                features.warnings.push(format!("its zones lie nowhere near the input; they were read in {system}, which is likely wrong"));
            }
            self.remark_on(&features)?;
        }
        Ok(Some(figures))
    }

    /// The box around all places at which a device could be of use.
    pub(super) fn surroundings(&self) -> Rect {
        let (instance, size) = (&self.instance, self.instance.footprint().size());
        let ends = instance.segments().iter().flat_map(|segment| segment.ends());
        let vertices = instance
            .figures()
            .map(Figures::vertices)
            .into_iter()
            .chain(instance.sites())
            .flatten()
            .copied();
        let roads = instance.along().map(|along| along.graph()).into_iter().flat_map(|graph| {
            (0..graph.link_count() as u32)
                .flat_map(|link| graph.path(Stretch { link, from: 0, to: graph.length(link) }))
        });
        let all = Rect::bounding(ends.chain(vertices).chain(roads));
        all.unwrap_or(Rect::at(Point::default(), size)).grown(size.width().max(size.height()))
    }
}

/// Adds the polygons of `features`, as far as they lie near `around`.
fn lay(features: &mut Features, frame: &Frame, around: Rect, figures: &mut Figures) -> Result<()> {
    let from = frame.foreign(features.crs.as_ref());
    let (window, plane) = (Window::new(frame, around, from), Laying { frame, from });
    let parts: Vec<_> = features.parts().collect();
    let (mut polygons, mut others) = (0, 0);
    for record in parts.chunk_by(|a, b| a.0 == b.0) {
        let rings: Vec<_> = record
            .iter()
            .filter(|part| matches!(part.1, Shape::Ring | Shape::Hole) && !part.2.is_empty())
            .collect();
        (polygons, others) =
            (polygons + rings.len(), others + usize::from(rings.len() < record.len()));
        // Polygons of one record may overlap, so each is a zone, unless holes tie them together.
        let together = if rings.iter().any(|ring| ring.1 == Shape::Hole) { rings.len() } else { 1 };
        for zone in rings.chunks(together) {
            let laid = zone.iter().flat_map(|&&(_, shape, ring)| {
                let stroke = if shape == Shape::Hole { Stroke::Hole } else { Stroke::Ring };
                window.clip(ring).into_iter().map(move |ring| Ok((stroke, plane.ring(&ring)?)))
            });
            let laid: Vec<_> =
                laid.collect::<Result<_>>().map_err(|error| features.blame(record[0].0, error))?;
            if !laid.is_empty() {
                figures.push(laid)?;
            }
        }
    }
    if polygons == 0 {
        return Err(Error::new("it has no polygon, so it gives no zone")
            .with_remedy("choose a layer of polygons; in a GIS, make them from closed lines, or buffer lines and points"));
    }
    let warning = (others > 0).then(|| {
        format!("lines and points are no zones, and are left out: {}", counted(others, "record"))
    });
    features.warnings.extend(warning);
    Ok(())
}

/// The way from a file's coordinates to the plane.
#[derive(Clone, Copy)]
pub(super) struct Laying<'a> {
    pub(super) frame: &'a Frame,
    pub(super) from: Option<&'a Crs>,
}

impl Laying<'_> {
    fn vertex(self, position: Position) -> Result<([f64; 2], Point)> {
        Ok((floats(position), self.frame.point(self.frame.adopt(position, self.from)?)?))
    }

    /// An edge is straight in the file's coordinates, and so may bend on the plane.
    pub(super) fn ring(self, ring: &[Position]) -> Result<Vec<Point>> {
        self.line(ring.iter().chain(ring.first().filter(|&first| Some(first) != ring.last())))
    }

    pub(super) fn line<'p>(self, line: impl Iterator<Item = &'p Position>) -> Result<Vec<Point>> {
        let (mut points, mut last) = (Vec::new(), None);
        let halvings =
            if self.from.is_some() || self.frame.plane().is_some() { MOST_HALVINGS } else { 0 };
        for &position in line {
            let next = self.vertex(position)?;
            last.replace(next)
                .map_or(Ok(()), |last| self.follow([last, next], halvings, &mut points))?;
            points.push(next.1);
        }
        Ok(points)
    }

    fn follow(
        self,
        [from, to]: [([f64; 2], Point); 2],
        halvings: u32,
        points: &mut Vec<Point>,
    ) -> Result<()> {
        if halvings == 0
            || from.1.distance_to(to.1)
                <= (self.frame.footprint.size().width() / SHORT_DIVISOR) as f64
        {
            return Ok(());
        }
        let at = |share: f64| {
            self.vertex(position_of(
                [0, 1].map(|axis| from.0[axis] + share * (to.0[axis] - from.0[axis])),
            )?)
        };
        let (middle, quarter) = (at(0.5)?, at(0.25)?);
        if [middle, quarter]
            .iter()
            .any(|own| super::figures::distance_from(from.1, own.1, to.1) > 1.5 * LATTICE as f64)
        {
            self.follow([from, middle], halvings - 1, points)?;
            points.push(middle.1);
            self.follow([middle, to], halvings - 1, points)?;
        }
        Ok(())
    }
}

/// A lake that comes in tiles would get devices on their seams.
fn shared_borders(zones: &Figures) -> Option<Message> {
    let (mut owners, mut shared) = (FxHashMap::default(), 0);
    for (id, zone) in zones.iter().filter(|_| zones.len() > 1) {
        let edges = zone.edges().filter(|edge| edge.left() != edge.right());
        shared += edges
            .filter(|edge| *owners.entry((edge.left(), edge.right())).or_insert(id) != id)
            .count()
            .min(1);
    }
    (shared > 0).then(|| {
        message!("a device may stand on a border, even one that zones of {} share, as {} with an earlier one; dissolve them in a GIS to forbid that", Setting::Avoid, if shared == 1 { "one does".to_owned() } else { format!("{shared} do") })
    })
}
