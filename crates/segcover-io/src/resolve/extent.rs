//! Where whole figures lie between their vertices. A long edge or a wide area may reach where its
//! vertices say nothing of: nearer to a pole, or all the way round one.

use segcover_crs::{Crs, Plane};

use super::strays::metres;
use crate::{
    error::{Error, Result},
    position::{encloses, envelope, floats},
    read::features::{Features, Shape},
};

/// Figures are looked at this many metres apart,
const SPACING: f64 = 250_000.0;
/// but at most so often along an edge or across an area.
const MOST_STEPS: f64 = 128.0;

#[derive(Default)]
pub(super) struct Extent {
    /// Positions on long edges and inside wide areas.
    pub(super) between: Vec<[f64; 2]>,
    /// [`SPACING`] in the input's unit, if there are figures.
    spacing: Option<f64>,
    turn: Option<f64>,
}

impl Extent {
    pub(super) fn of(features: &Features, crs: &Crs, has_figures: bool) -> Self {
        let spacing = metres(crs).filter(|_| has_figures).map(|metres| SPACING / metres);
        let mut extent = Self {
            between: Vec::new(),
            spacing,
            turn: crs.degrees_per_unit().map(|unit| 360.0 / unit),
        };
        let mut between: Vec<_> =
            extent.edges(features).flat_map(|edge| extent.along(edge).skip(1)).collect();
        // On the globe itself, an area reaches no latitude or longitude that its edge does not.
        let rings = features
            .parts()
            .filter(|part| part.1 == Shape::Ring && !crs.is_geographic() && has_figures);
        rings.for_each(|ring| {
            between.extend(extent.inside(ring.2.iter().copied().map(floats).collect()))
        });
        extent.between = between;
        extent
    }

    /// Each goes the short way round the globe.
    fn edges(&self, features: &Features) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let pairs = features
            .parts()
            .take_while(|_| self.spacing.is_some())
            .flat_map(|part| part.2.windows(2));
        pairs.map(|pair| {
            let [from, mut to] = [pair[0], pair[1]].map(floats);
            to[0] -= self
                .turn
                .filter(|turn| (to[0] - from[0]).abs() > turn / 2.0)
                .map_or(0.0, |turn| turn.copysign(to[0] - from[0]));
            [from, to]
        })
    }

    fn steps(&self, length: f64) -> u32 {
        self.spacing.map_or(1.0, |spacing| (length / spacing).ceil().clamp(1.0, MOST_STEPS)) as u32
    }

    /// From the start of an edge, without its end.
    fn along(&self, [from, to]: [[f64; 2]; 2]) -> impl Iterator<Item = [f64; 2]> + Clone + use<> {
        let steps = self.steps((to[0] - from[0]).hypot(to[1] - from[1]));
        (0..steps).map(move |step| {
            [0, 1].map(|axis| {
                from[axis] + (to[axis] - from[axis]) * f64::from(step) / f64::from(steps)
            })
        })
    }

    fn inside(&self, ring: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
        let [low, high] = envelope(ring.iter().copied());
        let (bottom, left) =
            (self.along([low, [high[0], low[1]]]), self.along([low, [low[0], high[1]]]));
        let grid = bottom.skip(1).flat_map(|[x, _]| left.clone().skip(1).map(move |[_, y]| [x, y]));
        grid.filter(|&at| encloses(&ring, at)).collect()
    }

    /// Another plane, if `plane`, which suits the vertices, does not suit all of the figures.
    pub(super) fn refit(
        &self,
        plane: &Plane,
        features: &Features,
        crs: &Crs,
        [positions, strays]: [&[[f64; 2]]; 2],
        side: f64,
    ) -> Result<Option<Plane>> {
        let is_cut = |plane: &Plane| {
            let edges =
                self.edges(features).take_while(|_| !self.between.is_empty() || plane.may_cut());
            edges.into_iter().any(|edge| plane.cuts(self.along(edge).chain([edge[1]])))
        };
        if !is_cut(plane) && self.between.iter().all(|&at| plane.is_sound_at(at)) {
            return Ok(None);
        }
        let all = [positions, strays, &self.between].concat();
        if let Some(plane) =
            Plane::fit(crs, all.clone(), &[], side).ok().filter(|plane| !is_cut(plane))
        {
            return Ok(Some(plane));
        }
        Plane::fit_polar(crs, all).map(Some).map_err(|_| {
            Error::new("it goes all round the globe on both sides of the equator, which is too large for one plane")
                .with_remedy("solve it region by region, or give the size in deg")
        })
    }
}
