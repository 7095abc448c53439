//! Each candidate has its least scale at its centre, or for Mercator at the latitude nearest the
//! equator that a shape can reach, and that least scale is set just above 1.

use crate::{Crs, Error, LongitudeSpan, area::wrapped, datum::Ellipsoid, projector::Projector};

/// Outweighs the snapping of ends and centres, which moves them by 10⁻⁵ of a side together.
const LEAST_SCALE: f64 = 1.000_03;
/// Mercator keeps squares facing north, so it wins unless another's scale varies by this much less.
const MERCATOR_BONUS: f64 = 0.002;
/// The scale may exceed what was measured by this much.
const UNNOTICED: f64 = 0.01;
/// The points at which the scale is measured, besides the outermost.
const SAMPLE: usize = 500;

const POLAR: &str = "polar stereographic";

/// A conformal plane in metres, fitted to some data, on which no ground distance is understated.
#[derive(Debug)]
pub struct Plane {
    name: &'static str,
    crs: Crs,
    projector: Projector,
    /// The central meridian. The cut is opposite.
    meridian: f64,
    variation: f64,
    /// As PROJ takes them, but for the meridian and the ellipsoid.
    parameters: String,
    /// Whether the data's longitudes span more than half a turn.
    is_wide: bool,
    /// A position among the data, in degrees.
    middle: [f64; 2],
}

impl Plane {
    /// Fits to positions in `crs`, which shapes at most `side` metres across are to cover.
    ///
    /// The `strays` must have a place on the plane too, but have no say in where it is true.
    ///
    /// # Errors
    /// If a position is not on the globe, or the data reaches both poles.
    pub fn fit(
        crs: &Crs,
        positions: Vec<[f64; 2]>,
        strays: &[[f64; 2]],
        side: f64,
    ) -> Result<Self, Error> {
        Self::choose(crs, positions, strays, side, false)
    }

    /// Fits the one kind of plane that has no cut, to data that goes round a pole.
    ///
    /// # Errors
    /// If a position is not on the globe, or the data lies on both sides of the equator.
    #[doc(hidden)]
    pub fn fit_polar(crs: &Crs, positions: Vec<[f64; 2]>) -> Result<Self, Error> {
        Self::choose(crs, positions, &[], 0.0, true)
    }

    fn choose(
        crs: &Crs,
        mut positions: Vec<[f64; 2]>,
        strays: &[[f64; 2]],
        side: f64,
        is_polar: bool,
    ) -> Result<Self, Error> {
        let system = crs.system()?;
        let degrees = |position| system.degrees(position).ok_or_else(|| crs.off_the_map(position));
        for position in &mut positions {
            *position = degrees(*position)?;
        }
        let strays = strays.iter().copied().map(degrees).collect::<Result<Vec<_>, _>>()?;
        let span = LongitudeSpan::of(positions.iter().map(|position| position[0]));
        let meridian = span.middle();
        let relative = |&[lon, lat]: &[f64; 2]| [wrapped(lon - meridian), lat];
        let outermost = |key: fn([f64; 2]) -> f64| {
            positions.iter().max_by(|a, b| key(relative(a)).total_cmp(&key(relative(b)))).copied()
        };
        let [north, south, east, west] =
            [outermost(|p| p[1]), outermost(|p| -p[1]), outermost(|p| p[0]), outermost(|p| -p[0])];
        let sample: Vec<_> = (positions.iter().copied().step_by(positions.len() / SAMPLE + 1))
            .chain([north, south, east, west].into_iter().flatten())
            .collect();
        let latitudes = [south, north].map(|position| position.map_or(0.0, |position| position[1]));

        let ellipsoid = system.datum.ellipsoid;
        let build = |(name, parameters): (_, String)| {
            let projector = Projector::new(&parameters, ellipsoid)?;
            let (is_wide, middle) =
                (span.width() > 180.0, [meridian, latitudes[0].midpoint(latitudes[1])]);
            let plane = Self {
                name,
                crs: crs.clone(),
                projector,
                meridian,
                variation: 0.0,
                parameters,
                is_wide,
                middle,
            };
            let scale_at = |&position: &[f64; 2]| plane.scale_at(position, ellipsoid);
            let greatest =
                sample.iter().try_fold(LEAST_SCALE, |most, at| Some(most.max(scale_at(at)?)))?;
            let holds = |stray| {
                scale_at(stray).is_some_and(|scale| scale > 1.0) && plane.leads_back(*stray)
            };
            strays
                .iter()
                .all(holds)
                .then_some(Self { variation: greatest / LEAST_SCALE - 1.0, ..plane })
        };
        let cost = |plane: &Self| {
            plane.variation - if plane.name == "Mercator" { MERCATOR_BONUS } else { 0.0 }
        };
        let best = candidates(span, latitudes, side, ellipsoid)
            .filter(|candidate| !is_polar || candidate.0 == POLAR)
            .filter_map(build)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)));
        best.ok_or(Error::NoPlane)
    }

    /// The name of its projection.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its central meridian, in degrees.
    pub fn meridian(&self) -> f64 {
        self.meridian
    }

    /// Its greatest scale over the data, divided by its least, minus 1.
    pub fn variation(&self) -> f64 {
        self.variation
    }

    /// The plane as a PROJ string, with the shift that its datum has at the data.
    pub fn proj_string(&self) -> String {
        let Ok(system) = self.crs.system() else { return self.parameters.clone() };
        let (datum, lon) = (&system.datum, wrapped(self.meridian + system.datum.meridian));
        // Ten decimals are a hundredth of a millimetre.
        let lon = (lon * 1e10).round() / 1e10 + 0.0;
        format!("{} +lon_0={lon} {} +units=m", self.parameters, datum.proj_parameters(self.middle))
    }

    /// Whether any straight line between the positions that it was fitted to could cross its cut.
    #[doc(hidden)]
    pub fn may_cut(&self) -> bool {
        self.is_wide && self.name != POLAR
    }

    /// Whether its cut runs between two of these positions that follow each other.
    #[doc(hidden)]
    pub fn cuts(&self, path: impl Iterator<Item = [f64; 2]>) -> bool {
        let Some(system) = self.crs.system().ok().filter(|_| self.name != POLAR) else {
            return false;
        };
        let longitudes: Vec<_> =
            path.filter_map(|at| Some(wrapped(system.degrees(at)?[0] - self.meridian))).collect();
        longitudes.windows(2).any(|pair| (pair[1] - pair[0]).abs() > 180.0)
    }

    /// Whether it understates no distance at a position, and is about as true there as it claims.
    #[doc(hidden)]
    pub fn is_sound_at(&self, position: [f64; 2]) -> bool {
        self.stretch_at(position).is_some_and(|scale| {
            scale > 1.0 && scale / LEAST_SCALE - 1.0 <= self.variation + UNNOTICED
        })
    }

    /// The metres on it that a metre on the ground takes, at a position in the data's system.
    pub fn stretch_at(&self, position: [f64; 2]) -> Option<f64> {
        let system = self.crs.system().ok()?;
        self.scale_at(system.degrees(position)?, system.datum.ellipsoid)
    }

    /// From the data's system to metres on the plane.
    pub fn forward(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        self.project(self.crs.system().ok()?.degrees(position)?)
    }

    /// From the plane to the data's system. A longitude lies within 180° of the central meridian.
    pub fn inverse(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let system = self.crs.system().ok()?;
        let rough = |point| system.position(self.unproject(point)?);
        // The library's inverse is off by up to a millimetre. Aiming off by as much cancels that.
        let first = rough([x, y])?;
        let back = self.forward(first).filter(|back| (back[0] - x).hypot(back[1] - y) < 1.0);
        back.map_or(Some(first), |back| rough([2.0 * x - back[0], 2.0 * y - back[1]]))
    }

    fn project(&self, [lon, lat]: [f64; 2]) -> Option<[f64; 2]> {
        self.projector.forward([lon - self.meridian, lat])
    }

    fn unproject(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.projector.inverse(point).map(|[lon, lat]| [self.meridian + lon, lat])
    }

    /// Far from its centre, a projection's series may no longer undo each other.
    fn leads_back(&self, [lon, lat]: [f64; 2]) -> bool {
        let back = self.project([lon, lat]).and_then(|point| self.unproject(point));
        back.is_some_and(|back| wrapped(back[0] - lon).hypot(back[1] - lat) < 1e-7)
    }

    /// The scale, from a short step along the meridian toward the equator.
    fn scale_at(&self, [lon, lat]: [f64; 2], ellipsoid: Ellipsoid) -> Option<f64> {
        const STEP: f64 = 1e-4;
        let (here, there) =
            (self.project([lon, lat])?, self.project([lon, lat - STEP.copysign(lat)])?);
        let ground = ellipsoid.radii(lat)[1] * STEP.to_radians();
        Some((here[0] - there[0]).hypot(here[1] - there[1]) / ground)
            .filter(|scale| *scale < 1000.0)
    }
}

/// The name and the PROJ parameters of each projection that could suit data in this box.
fn candidates(
    span: LongitudeSpan,
    [south, north]: [f64; 2],
    side: f64,
    ellipsoid: Ellipsoid,
) -> impl Iterator<Item = (&'static str, String)> {
    let middle = ((north + south) * 500.0).round() / 1000.0;
    let reach = side / 110_000.0;
    let true_latitude = 0_f64.clamp(south - reach, north + reach).abs();
    let (sine, cosine) = true_latitude.to_radians().sin_cos();
    let mercator_scale = LEAST_SCALE * cosine / (1.0 - ellipsoid.squashed() * sine * sine).sqrt();
    let pole = 90_f64.copysign(north + south);
    let is_on_one_side = span.width() > 355.0 && north * south == 0.0;
    let candidates = [
        ("Mercator", true, "merc".to_owned(), mercator_scale),
        (
            "transverse Mercator",
            span.width() < 60.0,
            format!("etmerc +lat_0={middle}"),
            LEAST_SCALE,
        ),
        (
            "Lambert conformal conic",
            (1.0..88.0).contains(&middle.abs()),
            format!("lcc +lat_1={middle} +lat_0={middle}"),
            LEAST_SCALE,
        ),
        (
            "oblique stereographic",
            span.width() < 90.0 && middle.abs() < 88.0,
            format!("sterea +lat_0={middle}"),
            LEAST_SCALE,
        ),
        (POLAR, north * south > 0.0 || is_on_one_side, format!("stere +lat_0={pole}"), LEAST_SCALE),
    ];
    (candidates.into_iter().filter(|candidate| candidate.1))
        .map(|(name, _, parameters, scale)| (name, format!("+proj={parameters} +k_0={scale}")))
}
