//! Where the centre of a device may lie.

use std::sync::Arc;

use crate::{Figures, Point, Rect, Region, Segment, Stroke};

/// Areas that new devices have to keep out of, and areas that they have to keep to.
///
/// Each figure is one zone, and its rings are its border. A centre may always lie on a border, even on one
/// that two zones share. Lines and points among the figures count for nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Zones {
    avoided: Option<Arc<Region>>,
    inside: Option<Arc<Region>>,
    blur: i64,
    grain: i64,
}

impl Zones {
    /// No zones, so that a centre may lie anywhere.
    pub fn new() -> Self {
        Self::default()
    }

    /// No centre may lie inside one of these.
    #[must_use]
    pub fn avoiding(self, zones: Figures) -> Self {
        Self { avoided: Some(Region::new(zones).into()), ..self }
    }

    /// Each centre must lie in one of these.
    #[must_use]
    pub fn keeping_inside(self, zones: Figures) -> Self {
        Self { inside: Some(Region::new(zones).into()), ..self }
    }

    /// The zones to keep out of, if there are such.
    pub fn avoided(&self) -> Option<&Figures> {
        self.avoided.as_deref().map(Region::figures)
    }

    /// The zones to keep to, if there are such.
    pub fn inside(&self) -> Option<&Figures> {
        self.inside.as_deref().map(Region::figures)
    }

    /// Whether a centre may lie there. It is exact.
    pub fn allows(&self, centre: Point) -> bool {
        self.avoided
            .iter()
            .all(|all| all.around(centre).iter().all(|&(_, is_on_border)| is_on_border))
            && self.inside.iter().all(|all| !all.around(centre).is_empty())
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = Point> + Clone {
        self.avoided().into_iter().chain(self.inside()).flat_map(Figures::vertices).copied()
    }

    pub(crate) fn mapped<E>(
        &self,
        moved: impl Fn(&Figures) -> Result<Figures, E>,
    ) -> Result<Self, E> {
        let [avoided, inside] = [self.avoided(), self.inside()]
            .map(|own| own.map(|own| Ok(Region::new(moved(own)?).into())).transpose());
        Ok(Self { avoided: avoided?, inside: inside?, ..*self })
    }
}

#[doc(hidden)]
impl Zones {
    /// Says that the borders came from another plane, and lie only within so many ticks of the true ones; and what
    /// the [`Self::grain`] is.
    #[must_use]
    pub fn blurred(self, blur: i64, grain: i64) -> Self {
        Self { blur, grain, ..self }
    }

    /// How far a centre should keep from a border where it can, so that another program agrees on its side.
    pub fn clearance(&self) -> i64 {
        3 * self.blur + 1
    }

    /// A rectangle comes back exactly from a fitted plane only if its centre is on a multiple of this.
    pub fn grain(&self) -> i64 {
        self.grain.max(1)
    }

    pub fn is_clear(&self, centre: Point) -> bool {
        self.verdict(Rect::spanning(centre, centre).grown(self.clearance())) == Some(true)
    }

    /// The borders that have a point in `area`, each with the position of its zone. The avoided ones come first.
    pub fn borders(&self, area: Rect) -> impl Iterator<Item = (usize, Segment)> {
        let regions = [(0, &self.avoided), (self.avoided().map_or(0, Figures::len), &self.inside)];
        regions.into_iter().flat_map(move |(first, all)| {
            let edges = all.iter().flat_map(move |all| all.meeting(area));
            edges
                .filter(|own| own.1 != Stroke::Line)
                .map(move |own| (first + own.0 as usize, own.2))
        })
    }

    /// Whether all of `area` is allowed, or none of it. Where borders pass through it, that may be left open.
    pub fn verdict(&self, area: Rect) -> Option<bool> {
        // Whether one zone has all of it, and no zone has any.
        let relation = |all: &Region| {
            let mut edges = all.meeting(area).filter(|own| own.1 != Stroke::Line).peekable();
            let (is_crossed, mut around) = (edges.peek().is_some(), all.around(area.low()));
            while !around.is_empty()
                && let Some((zone, ..)) = edges.next()
            {
                around.retain(|own| own.0 != zone);
            }
            Some(!around.is_empty()).filter(|&is_in_one| is_in_one || !is_crossed)
        };
        match (
            self.avoided.as_deref().map_or(Some(false), relation),
            self.inside.as_deref().map_or(Some(true), relation),
        ) {
            (Some(true), _) | (_, Some(false)) => Some(false),
            (Some(false), Some(true)) => Some(true),
            _ => None,
        }
    }

    /// Whether a place between the ticks around `point` may be allowed.
    pub fn allows_near(&self, point: Point) -> bool {
        self.verdict(Rect::spanning(point, point).grown(1)) != Some(false)
    }

    /// Each share of the way along `edge` at which a border crosses or touches it, in order, with 0 and 1.
    pub fn cuts(&self, edge: Segment) -> Vec<f64> {
        let ([from, to], mut cuts) = (edge.ends(), vec![0.0, 1.0]);
        for (_, border) in self.borders(Rect::spanning(from, to)) {
            let ([first, second], [a, b]) =
                (border.ends(), edge.ends().map(|end| border.side_of(end)));
            // Where they run along each other, the next border begins at the place that matters.
            if a.signum() * b.signum() < 0
                && edge.side_of(first).signum() * edge.side_of(second).signum() <= 0
            {
                cuts.push(a as f64 / (a - b) as f64);
            }
        }
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        cuts
    }
}
