//! A conformal plane in metres, fitted to geographic data, on which no ground distance is understated.
//!
//! Each candidate has its least scale at its centre, or for Mercator at the latitude nearest the
//! equator that a square can reach, and that least scale is set just above 1.

use proj4rs::{Proj, adaptors::transform_xy};

use crate::{
    Crs,
    error::{Error, Result},
};

/// Outweighs the snapping of ends and centres, which moves them by 10⁻⁵ of a side together.
const LEAST_SCALE: f64 = 1.000_03;
/// Mercator keeps squares facing north, so it wins unless another's scale varies by this much less.
const MERCATOR_BONUS: f64 = 0.002;
/// The points at which the scale is measured, besides the outermost.
const SAMPLE: usize = 500;

#[derive(Debug)]
pub(crate) struct Projection {
    name: &'static str,
    globe: Proj,
    plane: Proj,
    /// The central meridian. The cut is opposite.
    meridian: f64,
    /// The greatest scale over the least, minus 1.
    variation: f64,
}

impl Projection {
    /// Fits to positions in degrees, which squares of at most `side` metres are to cover.
    pub(crate) fn fit(positions: &[[f64; 2]], crs: &Crs, side: f64) -> Result<Self> {
        let (meridian, span) = meridian_and_span(positions);
        let relative = |&[lon, lat]: &[f64; 2]| [wrapped(lon - meridian), lat];
        let outermost = |key: fn([f64; 2]) -> f64| {
            positions.iter().max_by(|a, b| key(relative(a)).total_cmp(&key(relative(b)))).copied()
        };
        let [north, south, east, west] =
            [outermost(|p| p[1]), outermost(|p| -p[1]), outermost(|p| p[0]), outermost(|p| -p[0])];
        let sample: Vec<_> = positions
            .iter()
            .copied()
            .step_by(positions.len() / SAMPLE + 1)
            .chain([north, south, east, west].into_iter().flatten())
            .collect();
        let [north, south] =
            [north, south].map(|position| position.map_or(0.0, |position| position[1]));
        let middle = ((north + south) * 500.0).round() / 1000.0;
        let reach = side / 110_000.0;
        let true_latitude = 0_f64.clamp(south - reach, north + reach).abs();

        let (major, minor) = crs.proj()?.ellipse_parameters();
        let squashed = 1.0 - (minor / major).powi(2);
        let (sine, cosine) = true_latitude.to_radians().sin_cos();
        let mercator_scale = LEAST_SCALE * cosine / (1.0 - squashed * sine * sine).sqrt();
        let candidates = [
            ("Mercator", true, "merc".to_owned(), mercator_scale),
            ("transverse Mercator", span < 60.0, format!("etmerc +lat_0={middle}"), LEAST_SCALE),
            (
                "Lambert conformal conic",
                (1.0..88.0).contains(&middle.abs()),
                format!("lcc +lat_1={middle} +lat_0={middle}"),
                LEAST_SCALE,
            ),
            (
                "oblique stereographic",
                span < 90.0 && middle.abs() < 88.0,
                format!("sterea +lat_0={middle}"),
                LEAST_SCALE,
            ),
            (
                "polar stereographic",
                north * south > 0.0,
                format!("stere +lat_0={}", 90_f64.copysign(north)),
                LEAST_SCALE,
            ),
        ];
        let ellipsoid = format!("+a={major} +b={minor}");
        let build = |(name, _, parameters, scale): (_, bool, String, f64)| {
            let globe = Proj::from_proj_string(&format!("+proj=longlat {ellipsoid}")).ok()?;
            let plane =
                Proj::from_proj_string(&format!("+proj={parameters} +k_0={scale} {ellipsoid}"))
                    .ok()?;
            let projection = Self { name, globe, plane, meridian, variation: 0.0 };
            let scales = sample
                .iter()
                .map(|&position| projection.scale_at(position, major, squashed))
                .collect::<Option<Vec<_>>>()?;
            Some(Self {
                variation: scales.into_iter().fold(LEAST_SCALE, f64::max) / LEAST_SCALE - 1.0,
                ..projection
            })
        };
        let cost = |projection: &Self| {
            projection.variation - if projection.name == "Mercator" { MERCATOR_BONUS } else { 0.0 }
        };
        let best = candidates
            .into_iter()
            .filter(|candidate| candidate.1)
            .filter_map(build)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)));
        best.ok_or_else(|| {
            Error::new("no conformal plane holds data that reaches both poles")
                .with_remedy("split it, or give --side in deg")
        })
    }

    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn meridian(&self) -> f64 {
        self.meridian
    }

    pub(crate) fn variation(&self) -> f64 {
        self.variation
    }

    pub(crate) fn forward(&self, [lon, lat]: [f64; 2]) -> Option<[f64; 2]> {
        let (x, y) = transform_xy(
            &self.globe,
            &self.plane,
            wrapped(lon - self.meridian).to_radians(),
            lat.to_radians(),
        )
        .ok()?;
        (x.is_finite() && y.is_finite()).then_some([x, y])
    }

    /// The position in degrees, with its longitude within 180 of the central meridian.
    pub(crate) fn inverse(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let rough = |x, y| {
            transform_xy(&self.plane, &self.globe, x, y)
                .ok()
                .map(|(lon, lat)| [self.meridian + lon.to_degrees(), lat.to_degrees()])
        };
        // The library's inverse is off by up to a millimetre. Aiming off by as much cancels that.
        let first = rough(x, y)?;
        let back = self.forward(first).filter(|back| (back[0] - x).hypot(back[1] - y) < 1.0);
        back.map_or(Some(first), |back| rough(2.0 * x - back[0], 2.0 * y - back[1]))
    }

    /// The scale, from a short step along the meridian toward the equator.
    fn scale_at(&self, [lon, lat]: [f64; 2], major: f64, squashed: f64) -> Option<f64> {
        const STEP: f64 = 1e-4;
        let (here, there) =
            (self.forward([lon, lat])?, self.forward([lon, lat - STEP.copysign(lat)])?);
        let radius =
            major * (1.0 - squashed) / (1.0 - squashed * lat.to_radians().sin().powi(2)).powf(1.5);
        Some((here[0] - there[0]).hypot(here[1] - there[1]) / (radius * STEP.to_radians()))
            .filter(|scale| *scale < 1000.0)
    }
}

/// The same longitude, from −180 up to 180.
pub(crate) fn wrapped(longitude: f64) -> f64 {
    longitude - 360.0 * ((longitude + 180.0) / 360.0).floor()
}

/// The middle and the width of the longitudes, leaving out the widest gap between them.
fn meridian_and_span(positions: &[[f64; 2]]) -> (f64, f64) {
    let mut longitudes: Vec<_> = positions.iter().map(|position| wrapped(position[0])).collect();
    longitudes.sort_unstable_by(f64::total_cmp);
    longitudes.extend(longitudes.first().map(|first| first + 360.0));
    let widest = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or((0.0, 0.0), |gap| {
        (wrapped((gap[0] + gap[1]) / 2.0 + 180.0), 360.0 - (gap[1] - gap[0]))
    })
}
