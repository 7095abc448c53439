//! What a box holds of some figures.

use segcover_core::{Figure, Point, Rect, Segment, Stroke};
use segcover_geometry::{clipped, crosses};

/// The part of a figure in a box.
#[derive(Default)]
pub(crate) struct Shown {
    /// Its lines and the rims of its areas. A point is a line of one vertex.
    pub(crate) lines: Vec<Vec<Point>>,
    /// Its areas, each as rings that are filled by the even-odd rule.
    pub(crate) areas: Vec<Vec<Vec<Point>>>,
}

impl Shown {
    pub(crate) fn new(figure: Figure<'_>, area: Rect) -> Self {
        let (mut shown, mut polygons) = (Self::default(), Vec::<Vec<_>>::new());
        for (stroke, vertices) in figure.parts() {
            shown.add_line(vertices, area);
            match polygons.last_mut() {
                _ if stroke == Stroke::Line => {}
                Some(rings) if stroke == Stroke::Hole => rings.push(pressed(vertices, area)),
                _ => polygons.push(vec![pressed(vertices, area)]),
            }
        }
        let has_room = |ring: &Vec<Point>| {
            Rect::bounding(ring.iter().copied())
                .is_some_and(|own| own.width().min(own.height()) > 0)
        };
        polygons.retain(|rings| has_room(&rings[0]));
        polygons.iter_mut().for_each(|rings| rings.retain(has_room));
        Self { areas: polygons, ..shown }
    }

    fn add_line(&mut self, vertices: &[Point], area: Rect) {
        self.lines
            .extend((vertices.len() == 1 && area.holds(vertices[0])).then(|| vertices.to_vec()));
        let mut last = None;
        for edge in vertices
            .windows(2)
            .map(|pair| Segment::new(pair[0], pair[1]))
            .filter(|&own| crosses(own, area))
        {
            let [from, to] = clipped(edge, area).map(|end| end.around.low());
            match self.lines.last_mut().filter(|_| last == Some(from)) {
                Some(line) => line.push(to),
                None => self.lines.push(vec![from, to]),
            }
            last = Some(to);
        }
    }
}

/// A ring with all that lies outside the box pressed onto its rim. It goes around the same points inside.
fn pressed(ring: &[Point], area: Rect) -> Vec<Point> {
    let mut kept = Vec::<Point>::new();
    let is_along =
        |a: Point, b: Point, c: Point| a.x == b.x && b.x == c.x || a.y == b.y && b.y == c.y;
    for pair in ring.windows(2) {
        let (from, [dx, dy]) =
            (pair[0], [pair[1].x - pair[0].x, pair[1].y - pair[0].y].map(|own| own as f64));
        // An edge bends wherever it crosses the line of a side.
        let shares = [area.low(), area.high()]
            .map(|corner| [(corner.x - from.x) as f64 / dx, (corner.y - from.y) as f64 / dy]);
        let mut shares: Vec<_> =
            shares.into_iter().flatten().filter(|own| 0.0 < *own && *own < 1.0).collect();
        shares.sort_unstable_by(f64::total_cmp);
        let bends = shares
            .into_iter()
            .map(|share| from.offset((dx * share).round() as i64, (dy * share).round() as i64));
        for next in [from].into_iter().chain(bends).map(|own| area.nearest(own)) {
            if matches!(kept[..], [.., a, b] if is_along(a, b, next)) {
                kept.pop();
            }
            kept.push(next);
        }
    }
    kept.extend(kept.first().copied());
    kept
}
