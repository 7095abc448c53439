//! Squares that are in place, from their centres, bounds or polygons.

use rustc_hash::FxHashMap;
use segcover_core::{Footprint, Point, Rect, Setting, SiteId, message};
use segcover_crs::{Conversion, Crs};

use super::{
    frame::{Frame, LATTICE},
    network::Network,
    sizes::needs_type,
    turning::needs_way,
};
use crate::{
    error::{Error, ErrorKind, Result},
    length::Side,
    position::{Position, envelope, floats},
    read::features::{Features, Shape},
    stored::Stored,
};

/// A shape that went through floating point or a projection may be off by one in this many sides.
const TOLERANCE_DIVISOR: i64 = 10_000;
/// A projection may move the middle of a shape from its centre by one in this many of its widths.
const CENTRE_SLACK_DIVISOR: i64 = 100;
/// Two shifts for one datum differ by less than this many degrees.
const DATUM_SLACK: f64 = 0.01;
/// That difference changes by less than this share of the distance.
const DATUM_DRIFT: f64 = 2e-4;

/// A polygon stands for a disc if it has this many vertices, all at the radius or within this share of it.
const LEAST_DISC_VERTICES: usize = 8;
const DISC_TOLERANCE: f64 = 0.005;

/// A record's shape.
struct Drawn {
    record: u32,
    shape: Shape,
    vertices: Vec<Position>,
    /// A centre that is stated beside the shape, in the input's coordinates.
    centre: Option<Position>,
}

fn shapes(features: &Features) -> Vec<Drawn> {
    let columns = [&["centre"], &["x"], &["y"]].map(|names| features.attributes.find(names));
    let mut numbers = features.numbers;
    let mut stated_centre = |record| {
        let [centre, x, y] =
            columns.map(|column| column.map(|column| features.attributes.get(column, record)));
        let (x, y) = centre.and_then(|text| text.split_once(' ')).or(x.zip(y))?;
        Some([numbers.parse(x, "x").ok()?, numbers.parse(y, "y").ok()?])
    };
    let parts: Vec<_> = features.parts().filter(|part| part.1 != Shape::Hole).collect();
    let drawn = |parts: &[(u32, Shape, &[Position])]| {
        let (record, shape, _) = parts[0];
        Drawn {
            record,
            shape,
            vertices: parts.iter().flat_map(|part| part.2).copied().collect(),
            centre: stated_centre(record),
        }
    };
    parts
        .chunk_by(|a, b| a.0 == b.0 && (a.1, b.1) == (Shape::Ring, Shape::Ring))
        .map(drawn)
        .collect()
}

/// The bounds of a disc must not pass for a square, which reaches farther; nor the other way round.
fn require_same_kind(features: &Features, frame: &Frame) -> Result<()> {
    let has_discs = match &features.stored {
        Some(Stored::Plan(plan)) => Some(plan.problem.side.and_then(Side::radius).is_some()),
        _ => features.attributes.find(&["radius"]).map(|_| true),
    };
    let is_drawn = features.parts().any(|part| part.1 != Shape::Line);
    let (cause, remedy) = match (has_discs.filter(|_| is_drawn), frame.footprint.radius()) {
        (Some(true), None) => (
            "it holds discs, but squares are asked for",
            message!("give {} in place of {}", Setting::Radius, Setting::Side),
        ),
        (Some(false), Some(_)) => (
            "it holds squares, but discs are asked for",
            message!("give {} in place of {}", Setting::Side, Setting::Radius),
        ),
        _ => return Ok(()),
    };
    let error =
        Error::new(cause).with_remedy(message!("{}, or a file with their centres alone", remedy));
    Err(error.of_kind(ErrorKind::Rejected).in_file(&features.path))
}

/// The squares of a cover. One of the wrong size is left for the checker to find.
pub(super) fn cover(features: &Features, frame: &Frame, is_on_sites: bool) -> Result<Vec<Rect>> {
    require_same_kind(features, frame)?;
    let shapes = shapes(features);
    let reader = SquareReader::new(features, frame, is_on_sites, shapes.first());
    shapes
        .iter()
        .map(|drawn| reader.square(drawn).map_err(|error| features.blame(drawn.record, error)))
        .collect()
}

/// Existing squares with their records. They must have the size of the new ones, unless they
/// `take_any_size`.
pub(super) fn existing(
    features: &mut Features,
    frame: &Frame,
    is_by_node: bool,
    take_any_size: bool,
) -> Result<Vec<(u32, Rect)>> {
    require_same_kind(features, frame).map_err(|error| error.of_kind(ErrorKind::Invalid))?;
    let shapes = shapes(features);
    let reader = SquareReader::new(features, frame, is_by_node, shapes.first());
    if take_any_size && shapes.iter().any(|drawn| drawn.shape != Shape::Line) {
        let square = |drawn: &Drawn| match reader.recentred(drawn) {
            Ok(square) => Ok((drawn.record, square)),
            Err(error) => Err(features.blame(drawn.record, error)),
        };
        return shapes.iter().map(square).collect();
    }
    let mut was_redrawn = false;
    let square = |drawn: &Drawn| {
        let square = reader
            .square(drawn)
            .map_err(|error| error.of_kind(ErrorKind::Invalid))
            .and_then(|square| {
                let wrong = || {
                    let (noun, setting) = frame
                        .footprint
                        .radius()
                        .map_or(("square", Setting::Side), |_| ("disc", Setting::Radius));
                    Error::about(message!(
                        "this {noun} does not have the size that {} gives",
                        setting
                    ))
                    .with_remedy(format!("give existing {noun}s by their centres, as x,y"))
                };
                frame.footprint.fits(square).then_some(square).ok_or_else(wrong)
            });
        let square = square
            .or_else(|error| reader.redrawn(drawn).inspect(|_| was_redrawn = true).ok_or(error));
        Ok((drawn.record, square.map_err(|error| features.blame(drawn.record, error))?))
    };
    let squares = shapes.iter().map(square).collect::<Result<_>>()?;
    let warning = "its shapes were drawn on another plane, so only their centres are used";
    features.warnings.extend(was_redrawn.then(|| warning.to_owned()));
    Ok(squares)
}

/// The shapes of a cover whose devices differ, each with the position of its type if that is known.
pub(super) fn sized_cover(
    features: &Features,
    network: &Network,
) -> Result<Vec<(Rect, Option<u32>)>> {
    let (instance, frame) = (network.instance(), network.frame());
    require_same_kind(features, frame)?;
    let shapes = shapes(features);
    let reader = SquareReader::new(features, frame, instance.sites().is_some(), shapes.first());
    let mut sites = FxHashMap::<_, Vec<_>>::default();
    for (site, &centre) in instance.sites().unwrap_or_default().iter().enumerate() {
        sites.entry(centre).or_default().push(Some(SiteId::new(site)));
    }
    let read = |drawn: &Drawn| {
        let (kind, centre) =
            (network.stated_type(features, drawn.record)?, reader.recentred(drawn)?.centre());
        if kind.is_none() && drawn.shape == Shape::Line {
            return Err(if instance.turns() { needs_way() } else { needs_type() }
                .of_kind(ErrorKind::Rejected));
        }
        let (kinds, here) = (
            kind.map_or(instance.type_numbers(), |own| own..own + 1),
            sites.get(&centre).map_or(&[None][..], Vec::as_slice),
        );
        let mut sizes: Vec<_> = here
            .iter()
            .flat_map(|&site| kinds.clone().map(move |kind| instance.footprint_of(site, kind)))
            .collect();
        // Of several sites at a centre that comes with no shape, the widest is meant.
        sizes.sort_by_key(|own| std::cmp::Reverse(own.size().width()));
        let tried = sizes.into_iter().map(|footprint| {
            let found = SquareReader { footprint, ..reader }.square(drawn);
            (!found.as_ref().is_ok_and(|&own| footprint.fits(own)), found)
        });
        tried
            .min_by_key(|own| own.0)
            .map_or_else(|| Err(needs_type()), |own| own.1.map(|square| (square, kind)))
    };
    shapes
        .iter()
        .map(|drawn| read(drawn).map_err(|error| features.blame(drawn.record, error)))
        .collect()
}

#[derive(Clone, Copy)]
struct SquareReader<'a> {
    frame: &'a Frame,
    /// The size that the shapes should have.
    footprint: Footprint,
    lattice: i64,
    /// Whether the file keeps its exact centres apart, because its numbers are floating point.
    is_rounded: bool,
    /// The file's system, and the same if it differs from the input's.
    crs: Option<&'a Crs>,
    from: Option<&'a Crs>,
    /// Where the first shape should be and how far off it is, in a file whose writer may have
    /// shifted the datum in another way.
    datum_offset: Option<([f64; 2], [f64; 2])>,
}

impl<'a> SquareReader<'a> {
    fn new(
        features: &'a Features,
        frame: &'a Frame,
        is_on_sites: bool,
        first: Option<&Drawn>,
    ) -> Self {
        // A centre that was meant for a site has to snap as that site did.
        let is_on_sites = is_on_sites || features.attributes.find(&["site"]).is_some();
        let (crs, lattice) =
            (features.crs.as_ref(), if is_on_sites { LATTICE } else { frame.centre_lattice() });
        let is_rounded =
            features.stored.is_none() && features.attributes.find(&["centre"]).is_some();
        let reader = Self {
            frame,
            footprint: frame.footprint,
            lattice,
            is_rounded,
            crs,
            from: frame.foreign(crs),
            datum_offset: None,
        };
        // An earlier release set aside the shift that a system's text states.
        let has_own_shift = frame.crs.as_ref().is_some_and(|own| own.code().is_none());
        let is_unstamped = features.is_crs_implied
            && (has_own_shift || !matches!(features.stored, Some(Stored::Plan(_))));
        Self {
            datum_offset: first.filter(|_| is_unstamped).and_then(|first| reader.offset_of(first)),
            ..reader
        }
    }

    fn offset_of(&self, drawn: &Drawn) -> Option<([f64; 2], [f64; 2])> {
        let conversion =
            Conversion::near(self.frame.crs.as_ref()?, self.from?, floats(drawn.centre?)).ok()?;
        let [expected, _] = self.expected(self.stated(drawn)?, drawn);
        let [found, _] = envelope(drawn.vertices.iter().copied().map(floats));
        let offset = [found[0] - expected[0], found[1] - expected[1]];
        (conversion.shifts_datum() && offset[0].hypot(offset[1]) < DATUM_SLACK)
            .then_some((expected, offset))
    }

    fn stated(&self, drawn: &Drawn) -> Option<Rect> {
        Some(self.footprint.square_around(self.frame.point_on(self.lattice, drawn.centre?).ok()?))
    }

    /// A stated centre has lost no digits. It is used only if the shape agrees with it, so that a
    /// square that was moved in a GIS stays moved.
    fn square(&self, drawn: &Drawn) -> Result<Rect> {
        let (footprint, shape, stated) = (self.footprint, drawn.shape, self.stated(drawn));
        let is_exact = shape == Shape::Bounds && self.frame.plane().is_none() && !self.is_rounded;
        if let Some(square) = stated.filter(|&square| !is_exact && self.looks_like(square, drawn)) {
            return Ok(square);
        }
        let (points, bounds) = self.points(drawn)?;
        let tolerance = if is_exact {
            1
        } else {
            footprint.size().width().min(footprint.size().height()) / TOLERANCE_DIVISOR
        };
        let is_near =
            |a: Point, b: Point| a.x.abs_diff(b.x).max(a.y.abs_diff(b.y)) <= tolerance as u64;
        let (low, high) = (bounds.low(), bounds.high());
        let corners = [low, high, Point::new(low.x, high.y), Point::new(high.x, low.y)];
        let rejected = |cause| Err(Error::new(cause).of_kind(ErrorKind::Rejected));
        let square = footprint.square_around(bounds.centre());
        match shape {
            Shape::Line if points.len() == 1 => Ok(square),
            Shape::Line => {
                Err(Error::new("a shape must be a centre or a polygon, but this is a line"))
            }
            Shape::Ring if footprint.radius().is_some() => disc_through(points, footprint)
                .map_or_else(|| rejected("the polygon is not a circle with the given radius"), Ok),
            Shape::Ring
                if !corners
                    .iter()
                    .all(|&corner| points.iter().any(|&point| is_near(point, corner))) =>
            {
                rejected("the polygon is not an axis-parallel rectangle")
            }
            _ if is_exact && !footprint.fits(bounds) => Ok(bounds),
            Shape::Bounds if stated.is_some() && !is_exact => {
                rejected("its bounds are not those of a shape of the given size at its centre")
            }
            Shape::Bounds
                if stated.is_some_and(|stated| !is_near(stated.centre(), bounds.centre())) =>
            {
                rejected("its centre and its bounds do not describe the same shape")
            }
            _ if is_near(square.low(), low) && is_near(square.high(), high) => Ok(square),
            _ => Ok(bounds),
        }
    }

    /// The vertices on the plane, and the box around them.
    fn points(&self, drawn: &Drawn) -> Result<(Vec<Point>, Rect)> {
        let point =
            |&vertex| self.frame.point_on(self.lattice, self.frame.adopt(vertex, self.from)?);
        let points = self.frame.gathered(drawn.vertices.iter().map(point).collect::<Result<_>>()?);
        let bounds = Rect::bounding(points.iter().copied());
        Ok((points, bounds.ok_or_else(|| Error::new("the shape has no coordinates"))?))
    }

    /// The square around the centre of a shape of any size.
    fn recentred(&self, drawn: &Drawn) -> Result<Rect> {
        let bounds = self.points(drawn)?.1;
        if drawn.shape == Shape::Line {
            return self.square(drawn);
        }
        let (centre, slack) = (bounds.centre(), (bounds.width() / CENTRE_SLACK_DIVISOR) as u64);
        let agrees = |at: Point| at.x.abs_diff(centre.x).max(at.y.abs_diff(centre.y)) <= slack;
        let stated = self.stated(drawn).filter(|square| agrees(square.centre()));
        Ok(stated.unwrap_or(self.frame.footprint.square_around(centre)))
    }

    /// The square around the stated centre, for a shape that may be from a plane which only format
    /// version 1 would choose.
    fn redrawn(&self, drawn: &Drawn) -> Option<Rect> {
        let square = self
            .stated(drawn)
            .filter(|_| self.frame.version > 1 && self.frame.footprint.radius().is_none())?;
        let ([low, high], [from, to]) =
            (self.expected(square, drawn), envelope(drawn.vertices.iter().copied().map(floats)));
        let is_concentric = |axis: usize| {
            (low[axis] + high[axis] - from[axis] - to[axis]).abs() < (high[axis] - low[axis]) / 20.0
        };
        (0..2).all(is_concentric).then_some(square)
    }

    /// The envelope that `square` would have in this file, if it were drawn as `drawn` is.
    fn expected(&self, square: Rect, drawn: &Drawn) -> [[f64; 2]; 2] {
        let is_eastward = |turn: f64| drawn.vertices.iter().any(|at| at[0].to_f64() > turn / 2.0);
        let to =
            self.crs.filter(|_| self.from.is_some() || !self.frame.turn().is_some_and(is_eastward));
        envelope(match drawn.shape {
            Shape::Bounds => self.frame.ring(square),
            _ => self.frame.outline(square, to).unwrap_or_default().concat(),
        })
    }

    /// Whether segcover would write `square` as this shape, give or take rounding.
    fn looks_like(&self, square: Rect, drawn: &Drawn) -> bool {
        let mut expected @ [low, high] = self.expected(square, drawn);
        if drawn.shape == Shape::Line {
            expected =
                [self.frame.locate_in(square.centre(), self.crs).unwrap_or([f64::NAN; 2]); 2];
        }
        let mut tolerance = (high[1] - low[1]) / TOLERANCE_DIVISOR as f64;
        if let Some((first, offset)) = self.datum_offset {
            tolerance += DATUM_DRIFT * (high[0] - first[0]).hypot(high[1] - first[1]);
            expected = expected.map(|[x, y]| [x + offset[0], y + offset[1]]);
        }
        let found = envelope(drawn.vertices.iter().copied().map(floats));
        expected
            .as_flattened()
            .iter()
            .zip(found.as_flattened())
            .all(|(a, b)| (a - b).abs() <= tolerance)
    }
}

/// The disc that a GIS would draw as a polygon with these vertices.
fn disc_through(mut vertices: Vec<Point>, footprint: Footprint) -> Option<Rect> {
    vertices.sort_unstable();
    vertices.dedup();
    let (count, radius) = (vertices.len() as i128, footprint.radius()? as f64);
    let mean = |along: fn(&Point) -> i64| {
        (vertices.iter().map(along).map(i128::from).sum::<i128>() / count) as i64
    };
    let centre = Point::new(mean(|vertex| vertex.x), mean(|vertex| vertex.y));
    let is_on_rim = |vertex: &Point| {
        let distance = centre.distance_to(*vertex);
        (distance / radius - 1.0).abs() <= DISC_TOLERANCE
    };
    (vertices.len() >= LEAST_DISC_VERTICES && vertices.iter().all(is_on_rim))
        .then(|| footprint.square_around(centre))
}
