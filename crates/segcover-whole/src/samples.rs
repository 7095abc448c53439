use segcover_core::{Certificate, Figures, Instance, Mark, Point, Segment, SegmentId, Size};
use segcover_range::Mixed;

use crate::{Error, ground::Ground};

/// Samples to a side of a shape along edges, and inside areas.
const EDGE_STEPS: f64 = 100.0;
const AREA_STEPS: f64 = 20.0;
/// They are thinned to about so many of each kind. For more of an area, its size gives the better bound.
const MOST_SAMPLES: f64 = 1e6;
const MOST_AREA_SAMPLES: f64 = 3e5;

/// Points of some figures. Whatever covers the figures covers these.
#[derive(Clone, Debug)]
pub struct Samples {
    instance: Instance,
    figures: Vec<SegmentId>,
}

impl Samples {
    /// The vertices of the figures of `instance`, and points along their edges and inside their areas.
    ///
    /// # Errors
    /// If it has no figures, or they need too many pages.
    pub fn new(instance: &Instance) -> Result<Self, Error> {
        let figures = instance.figures().ok_or(Error::NoFigures)?;
        let ground = Ground::new(instance, figures);
        let size = ground.reach.size();
        let pages = ground.pages()?;
        let mut samples = along_edges(figures, size);
        if ground.has_areas() {
            // A shape just fails to hold one more row of them, so the bound is at least that of the area.
            let wider = |side: i64| side + 8 * ground.grain;
            let period = Size::new(wider(size.width()), wider(size.height())).unwrap_or(size);
            let steps = (MOST_AREA_SAMPLES / pages as f64).sqrt().min(AREA_STEPS);
            samples.extend(ground.map_cells(
                &ground.lattice(period, steps as i64),
                &[],
                |cell, _, made| {
                    let point = cell.area.low();
                    made.extend(ground.figure_around(cell, point).map(|figure| (figure, point)));
                },
            ));
        }
        // The problem of the points has shapes that stand one way, so what the others hold is left out here.
        let (existing, turned): (Vec<_>, Vec<_>) =
            instance.existing().iter().partition(|&&own| instance.turn_of(own) == 0);
        let turned = Mixed::of_reaches(instance.footprint(), &turned);
        samples.retain(|own| turned.holding(own.1).next().is_none());
        let (figures, points): (_, Vec<_>) =
            samples.into_iter().map(|(id, at)| (id, Segment::point(at))).unzip();
        let points = Instance::new(instance.footprint(), points);
        let points = points.and_then(|points| points.with_existing(existing));
        let instance =
            instance.zones().cloned().into_iter().fold(points, |all, zones| all?.with_zones(zones));
        // The points lie among vertices that are valid.
        Ok(Self { instance: instance.map_err(|_| Error::NoFigures)?, figures })
    }

    /// The problem of covering them, with the existing shapes and the zones, but without the sites.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// A certificate of [`Self::instance`] as one of the figures.
    pub fn marked(&self, certificate: &Certificate) -> Certificate {
        let mark = |&(id, weight): &(SegmentId, u64)| {
            let figure = *self.figures.get(id.index())?;
            Some(Mark::new(figure, self.instance.segments()[id.index()].left(), weight))
        };
        Certificate::default().with_marks(certificate.weights().iter().filter_map(mark))
    }
}

fn along_edges(figures: &Figures, size: Size) -> Vec<(SegmentId, Point)> {
    let edges = || {
        figures.iter().flat_map(|(id, figure)| figure.edges().map(move |edge| (id, edge.ends())))
    };
    let sides = |[from, to]: [Point; 2]| {
        let [x, y] = [to.x - from.x, to.y - from.y].map(|length| length.abs() as f64);
        (x / size.width() as f64).max(y / size.height() as f64)
    };
    let length: f64 = edges().map(|(_, ends)| sides(ends)).sum();
    let (rate, mut samples) = (EDGE_STEPS.min(MOST_SAMPLES / length), Vec::new());
    for (id, ends @ [from, to]) in edges() {
        let steps = (sides(ends) * rate) as i128 + 1;
        let part = |length: i64, step: i128| (i128::from(length) * step).div_euclid(steps) as i64;
        let first = i128::from(samples.last() == Some(&(id, from)));
        let point = |step| (id, from.offset(part(to.x - from.x, step), part(to.y - from.y, step)));
        samples.extend((first..=steps).map(point));
    }
    samples
}
