//! Reading covers, from segcover or from anyone else.

use std::path::Path;

use segcover_core::{Certificate, Cover, Decimal, Footprint, Point, Rect};

use crate::{
    Crs, ErrorKind, Network, Problem, Side, certificate,
    error::{Error, Result},
    features::{Features, Position, Shape},
    formats::{self, Reading, Role, stored::Stored},
    frame::{Frame, LATTICE},
    outline::envelope,
};

/// A shape that went through floating point or a projection may be off by one in this many sides.
const TOLERANCE_DIVISOR: i64 = 10_000;

/// A file of squares: as centres, as bounds or as polygons.
#[derive(Debug)]
pub struct Layout {
    features: Features,
    /// What a stored solution says of its problem, and its certificate.
    solution: Option<(Problem, Vec<(u64, u64)>)>,
}

impl Layout {
    /// Reads the file. `problem` gives the decimal mark, if that is ambiguous.
    ///
    /// # Errors
    /// If it cannot be read or is not valid.
    pub fn read(path: &Path, problem: &Problem) -> Result<Self> {
        let (features, stored) = formats::read(path, Reading { role: Role::Squares, problem })?;
        match stored {
            Some(Stored::Instance(_)) => {
                Err(Error::new("it is an instance, not a cover").in_file(path))
            }
            Some(Stored::Solution { problem, certificate }) => {
                Ok(Self { features, solution: Some((*problem, certificate)) })
            }
            None => Ok(Self { features, solution: None }),
        }
    }

    /// The options of a stored solution, except those that name other files.
    pub fn problem(&self) -> Option<&Problem> {
        self.solution.as_ref().map(|solution| &solution.0)
    }

    /// What the user should know before relying on [`Self::problem`].
    pub fn warnings(&self) -> &[String] {
        &self.features.warnings
    }

    /// The size of the first square, if the file gives its bounds.
    pub fn first_side(&self) -> Option<Side> {
        let (_, Shape::Bounds, &[low, high]) = self.features.parts().next()? else { return None };
        let rough = (high[0].to_f64() - low[0].to_f64()).min(high[1].to_f64() - low[1].to_f64());
        let place = Decimal::try_from(rough).ok()?.magnitude()? - 10;
        let extent = |axis: usize| {
            Some(Decimal::new(
                high[axis].in_units(place)?.checked_sub(low[axis].in_units(place)?)?,
                place,
            ))
        };
        format!("{}x{}", extent(0)?, extent(1)?).parse().ok()
    }

    /// The squares, in the plane of `network`. One of the wrong size is left for the checker to find.
    ///
    /// # Errors
    /// If a record is not a square, or its centre and its bounds disagree.
    pub fn cover(&self, network: &Network) -> Result<Cover> {
        // A centre that was meant for a site has to snap as that site did.
        let lattice = if network.instance().sites().is_some() { LATTICE } else { LATTICE / 2 };
        Ok(self.squares(network.frame(), lattice)?.into_iter().map(|(_, square)| square).collect())
    }

    /// The squares, for an instance whose coordinates are plain numbers.
    ///
    /// # Errors
    /// As [`Self::cover`].
    pub fn plain_cover(&self, footprint: Footprint) -> Result<Cover> {
        Ok(self
            .squares(&Frame::plain(footprint), LATTICE)?
            .into_iter()
            .map(|(_, square)| square)
            .collect())
    }

    /// The certificate of a stored solution.
    ///
    /// # Errors
    /// If it names a segment that `network` lacks, or names one twice.
    pub fn certificate(&self, network: &Network) -> Result<Option<Certificate>> {
        let Some((_, weights)) = &self.solution else { return Ok(None) };
        certificate::from_numbers(weights, network)
            .map(Some)
            .map_err(|error| error.in_file(&self.features.path))
    }

    pub(crate) fn existing(&self, frame: &Frame) -> Result<Vec<Rect>> {
        let checked = |(record, square)| {
            let wrong = || {
                Error::new("this square does not have the size that --side gives")
                    .with_remedy("give existing squares by their centres, as x,y")
            };
            frame
                .footprint
                .fits(square)
                .then_some(square)
                .ok_or_else(|| self.features.blame(record, wrong()))
        };
        self.squares(frame, LATTICE / 2)
            .map_err(|error| error.of_kind(ErrorKind::Invalid))?
            .into_iter()
            .map(checked)
            .collect()
    }

    fn squares(&self, frame: &Frame, lattice: i64) -> Result<Vec<(u32, Rect)>> {
        let features = &self.features;
        let reader = SquareReader {
            frame,
            lattice,
            crs: features.crs.as_ref(),
            from: frame.foreign(features.crs.as_ref()),
        };
        let columns = [&["centre"], &["x"], &["y"]].map(|names| features.attributes.find(names));
        let mut numbers = features.numbers;
        let mut stated_centre = |record| {
            let [centre, x, y] =
                columns.map(|column| column.map(|column| features.attributes.get(column, record)));
            let (x, y) = centre.and_then(|text| text.split_once(' ')).or(x.zip(y))?;
            Some([numbers.parse(x, "x").ok()?, numbers.parse(y, "y").ok()?])
        };

        let parts: Vec<_> = features.parts().collect();
        let mut squares = Vec::new();
        for parts in parts.chunk_by(|a, b| a.0 == b.0 && (a.1, b.1) == (Shape::Ring, Shape::Ring)) {
            let (record, shape, _) = parts[0];
            let vertices: Vec<_> = parts.iter().flat_map(|part| part.2).copied().collect();
            let square = reader.square(shape, &vertices, stated_centre(record));
            squares.push((record, square.map_err(|error| features.blame(record, error))?));
        }
        Ok(squares)
    }
}

struct SquareReader<'a> {
    frame: &'a Frame,
    lattice: i64,
    /// The file's system, and the same if it differs from the input's.
    crs: Option<&'a Crs>,
    from: Option<&'a Crs>,
}

impl SquareReader<'_> {
    /// A centre that is stated beside the shape, in the input's coordinates, has lost no digits. It is
    /// used only if the shape agrees with it, so that a square that was moved in a GIS stays moved.
    fn square(
        &self,
        shape: Shape,
        vertices: &[Position],
        stated: Option<Position>,
    ) -> Result<Rect> {
        let footprint = self.frame.footprint;
        let stated = stated.and_then(|centre| self.frame.point_on(self.lattice, centre, None).ok());
        let is_exact = shape == Shape::Bounds && self.frame.projection.is_none();
        if let Some(square) = stated
            .map(|centre| footprint.square_around(centre))
            .filter(|&square| !is_exact && self.looks_like(square, shape, vertices))
        {
            return Ok(square);
        }
        let points = vertices
            .iter()
            .map(|&vertex| self.frame.point_on(self.lattice, vertex, self.from))
            .collect::<Result<Vec<_>>>()?;
        let bounds = Rect::bounding(points.iter().copied())
            .ok_or_else(|| Error::new("the square has no coordinates"))?;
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
                Err(Error::new("a square must be a centre or a polygon, but this is a line"))
            }
            Shape::Ring
                if !corners
                    .iter()
                    .all(|&corner| points.iter().any(|&point| is_near(point, corner))) =>
            {
                rejected("the polygon is not an axis-parallel rectangle")
            }
            _ if is_exact && !footprint.fits(bounds) => Ok(bounds),
            Shape::Bounds
                if stated.is_some_and(|centre| !is_exact || !is_near(centre, bounds.centre())) =>
            {
                rejected("its centre and its bounds do not describe the same square")
            }
            _ if is_near(square.low(), low) && is_near(square.high(), high) => Ok(square),
            _ => Ok(bounds),
        }
    }

    /// Whether segcover would write `square` as these vertices, give or take rounding.
    fn looks_like(&self, square: Rect, shape: Shape, vertices: &[Position]) -> bool {
        let outline = match shape {
            Shape::Bounds => self.frame.ring(square),
            _ => self.frame.outline(square, self.crs).unwrap_or_default().concat(),
        };
        let [low, high] = envelope(outline);
        let expected = if shape == Shape::Line && self.from.is_none() {
            [self.frame.locate(square.centre()); 2]
        } else {
            [low, high]
        };
        let found = envelope(vertices.iter().map(|vertex| vertex.map(Decimal::to_f64)));
        let tolerance = (high[1] - low[1]) / TOLERANCE_DIVISOR as f64;
        expected
            .as_flattened()
            .iter()
            .zip(found.as_flattened())
            .all(|(a, b)| (a - b).abs() <= tolerance)
    }
}
