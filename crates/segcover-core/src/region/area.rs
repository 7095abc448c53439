//! The area of figures, or of what enough shapes hold of them.
//!
//! The plane is halved until few edges and rims pass through a box. That is cut into slabs wherever two
//! of them cross or one ends, so that each part of a slab lies between two curves, and has a closed formula.

use super::Region;
use crate::{Point, Rect, Stroke};

/// A box with no more curves than this is not halved.
const FEW_CURVES: usize = 12;
/// Where many curves meet in one point, halving ends after it has failed to part them so often.
const MOST_IDLE_HALVINGS: u32 = 8;

/// In square ticks, to about a tick along each border.
#[derive(Clone, Debug, Default)]
pub struct Areas {
    pub of_each: Vec<f64>,
    /// What several figures share counts once here.
    pub of_all: f64,
}

impl Region {
    pub fn areas(&self) -> Areas {
        self.areas_within(&[], false, &vec![0; self.figures.len()])
    }

    /// What lies of each figure in as many of the `shapes` as it `needs`. They are boxes, or the discs in those.
    pub fn areas_within(&self, shapes: &[Rect], is_round: bool, needs: &[u32]) -> Areas {
        let mut survey = Survey {
            region: self,
            is_round,
            needs,
            range: [needs.iter().min(), needs.iter().max()].map(|own| own.copied().unwrap_or(0)),
            sums: vec![Sum::default(); needs.len() + 1],
        };
        self.areas
            .bounds()
            .into_iter()
            .for_each(|all| survey.visit(all, shapes, 0, (usize::MAX, 0)));
        let mut of_each: Vec<_> = survey.sums.iter().map(|sum| sum.rounded + sum.rest).collect();
        Areas { of_all: of_each.pop().unwrap_or(0.0), of_each }
    }
}

/// A sum that keeps what rounding takes from it.
#[derive(Clone, Copy, Default)]
struct Sum {
    rounded: f64,
    rest: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        let (before, term) = (self.rounded, term + self.rest);
        self.rounded += term;
        self.rest = term - (self.rounded - before);
    }
}

struct Survey<'a> {
    region: &'a Region,
    is_round: bool,
    needs: &'a [u32],
    /// The least need and the greatest.
    range: [u32; 2],
    /// For each figure, and then for all.
    sums: Vec<Sum>,
}

impl Survey<'_> {
    /// `depth` shapes hold all of `area`. `idle` has the curves of the box around it, and how long it has had those.
    fn visit(&mut self, area: Rect, shapes: &[Rect], mut depth: u32, idle: (usize, u32)) {
        let holds =
            |shape: &Rect| area.corners().iter().all(|&at| shape.shape_holds(self.is_round, at));
        let mut rims: Vec<_> =
            shapes.iter().copied().filter(|shape| shape.overlap(area).is_some()).collect();
        depth += rims.extract_if(.., |shape| holds(shape)).count() as u32;
        rims.truncate(if depth >= self.range[1] { 0 } else { usize::MAX });
        let edges =
            || self.region.meeting(area).filter(|own| own.1 != Stroke::Line).map(|own| own.2);
        let edge_count = edges().take(16 * FEW_CURVES).count();
        if depth as usize + rims.len() < self.range[0] as usize
            || edge_count == 0 && self.region.around(area.centre()).is_empty()
        {
            return;
        }
        let count = edge_count + rims.len();
        let idle =
            (count, if count == idle.0 && edge_count < 16 * FEW_CURVES { idle.1 + 1 } else { 0 });
        if count > FEW_CURVES
            && idle.1 < MOST_IDLE_HALVINGS
            && let Some(halves) = area.halves()
        {
            return halves.into_iter().for_each(|half| self.visit(half, &rims, depth, idle));
        }
        let local = |at: Point| [(at.x - area.low().x) as f64, (at.y - area.low().y) as f64];
        let line = |from, to, change| Curve::line(local(from), local(to), change);
        let mut curves: Vec<_> =
            edges().map(|edge| line(edge.ends()[0], edge.ends()[1], 0)).collect();
        for shape in rims {
            let [low, right, high, left] = shape.corners();
            curves.extend(if self.is_round {
                [1, -1].map(|change| {
                    Curve::rim(local(shape.centre()), (shape.width() / 2) as f64, change)
                })
            } else {
                [line(low, left, 1), line(right, high, -1)]
            });
        }
        self.add_slabs(area, &curves, depth);
    }

    fn add_slabs(&mut self, area: Rect, curves: &[Curve], depth: u32) {
        let (width, height) = (area.width() as f64, area.height() as f64);
        let sides = [0.0, width].map(|x| Curve::line([x, 0.0], [x, height], 0));
        let mut cuts = vec![0.0, height];
        for (at, curve) in curves.iter().enumerate() {
            cuts.extend(curve.heights);
            curves[..at].iter().chain(&sides).for_each(|other| cuts.extend(curve.crossings(other)));
        }
        cuts.retain(|cut| (0.0..=height).contains(cut));
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        let mut order = Vec::new();
        for slab in cuts.windows(2) {
            // Curves often touch halfway up a slab, so they are ordered by their means, and probed elsewhere.
            let (thickness, y) = (slab[1] - slab[0], slab[0] + (slab[1] - slab[0]) * 0.381_966);
            let present =
                curves.iter().filter(|curve| curve.heights[0] < y && y < curve.heights[1]);
            order.clear();
            order.extend(present.map(|curve| {
                (
                    curve.mean(slab[0], slab[1]).clamp(0.0, width),
                    curve.at(y).clamp(0.0, width),
                    curve.change,
                )
            }));
            order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let (mut last, mut depth, mut figures) = ((0.0, 0.0), i64::from(depth), None);
            for &(mean, x, change) in order.iter().chain([&(width, width, 0)]) {
                if mean > last.0 && depth >= self.range[0].into() {
                    let inside =
                        area.low().offset(x.midpoint(last.1).round() as i64, y.round() as i64);
                    let figures = figures.get_or_insert_with(|| self.region.around(inside));
                    self.add(figures, depth, (mean - last.0) * thickness);
                }
                figures.take_if(|_| change == 0);
                (last, depth) = ((mean, x), depth + change);
            }
        }
    }

    fn add(&mut self, figures: &[(u32, bool)], depth: i64, area: f64) {
        let served = || {
            figures.iter().map(|own| own.0 as usize).filter(|&own| depth >= self.needs[own].into())
        };
        served()
            .chain(served().next().map(|_| self.needs.len()))
            .for_each(|own| self.sums[own].add(area));
    }
}

/// A line or half a circle, with one x at each of its heights.
struct Curve {
    heights: [f64; 2],
    /// A point of the line, or the centre.
    origin: [f64; 2],
    form: Form,
    /// How many more shapes hold what lies to its right. It is 0 for an edge of a figure.
    change: i64,
}

#[derive(Clone, Copy)]
enum Form {
    Line { slope: f64 },
    Rim { radius: f64 },
}

impl Curve {
    fn line(from: [f64; 2], to: [f64; 2], change: i64) -> Self {
        let form = Form::Line { slope: (to[0] - from[0]) / (to[1] - from[1]) };
        Self { heights: [from[1].min(to[1]), from[1].max(to[1])], origin: from, form, change }
    }

    fn rim(centre: [f64; 2], radius: f64, change: i64) -> Self {
        Self {
            heights: [centre[1] - radius, centre[1] + radius],
            origin: centre,
            form: Form::Rim { radius },
            change,
        }
    }

    fn at(&self, y: f64) -> f64 {
        let rise = y - self.origin[1];
        match self.form {
            Form::Line { slope } => self.origin[0] + slope * rise,
            Form::Rim { radius } => self.origin[0] - self.change as f64 * half_chord(radius, rise),
        }
    }

    /// The mean x between two heights: that of the chord, and of the bulge beyond it.
    fn mean(&self, low: f64, high: f64) -> f64 {
        let (from, to) = (self.at(low), self.at(high));
        let Form::Rim { radius } = self.form else { return from.midpoint(to) };
        let apothem =
            (from.midpoint(to) - self.origin[0]).hypot(low.midpoint(high) - self.origin[1]);
        let half = (to - from).hypot(high - low) / 2.0;
        let bulge = radius * radius * half.atan2(apothem) - half * apothem;
        from.midpoint(to) - self.change as f64 * bulge / (high - low)
    }

    /// The heights at which the whole lines or circles cross. Where they do not, these are not numbers.
    fn crossings(&self, other: &Self) -> [f64; 2] {
        let [dx, dy] = [0, 1].map(|axis| other.origin[axis] - self.origin[axis]);
        let (middle, half) = match (self.form, other.form) {
            (Form::Line { slope }, Form::Line { slope: second }) => {
                ((dx - second * dy) / (slope - second), 0.0)
            }
            (Form::Line { .. }, Form::Rim { .. }) => return other.crossings(self),
            (Form::Rim { radius }, Form::Line { slope }) => {
                let (aside, stretch) = (dx - slope * dy, slope.hypot(1.0));
                let distance = aside / stretch;
                (
                    -distance * slope / stretch,
                    ((radius - distance) * (radius + distance)).sqrt() / stretch,
                )
            }
            (Form::Rim { radius }, Form::Rim { radius: second }) => {
                let apart = dx.hypot(dy);
                let along = (apart * apart + (radius - second) * (radius + second)) / (2.0 * apart);
                (along * dy / apart, ((radius - along) * (radius + along)).sqrt() * dx / apart)
            }
        };
        [middle - half, middle + half].map(|rise| self.origin[1] + rise)
    }
}

fn half_chord(radius: f64, rise: f64) -> f64 {
    ((radius - rise) * (radius + rise)).max(0.0).sqrt()
}
