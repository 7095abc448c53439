//! Straight edges against closed boxes, exactly.

use segcover_core::{Point, Rect, Segment};

/// `area` with so many more ticks on each side.
#[inline]
pub fn grown(area: Rect, ticks: i64) -> Rect {
    area.grown(ticks)
}

/// What two boxes have in common, if they meet.
#[inline]
pub fn overlap(a: Rect, b: Rect) -> Option<Rect> {
    a.overlap(b)
}

/// Whether any point of `edge` lies in `area`.
#[inline]
pub fn crosses(edge: Segment, area: Rect) -> bool {
    edge.meets(area)
}

/// An end of the part of an edge that lies in a box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clipped {
    /// The least box on the grid that holds it.
    pub around: Rect,
    /// How far it is from the lower left corner of that box, in ticks.
    pub rest: [f64; 2],
}

/// The ends of the part of `edge` that lies in `area`. They must meet.
#[inline]
pub fn clipped(edge: Segment, area: Rect) -> [Clipped; 2] {
    let [first, second] = edge.ends();
    [entry(first, second, area), entry(second, first, area)]
}

#[inline]
fn entry(from: Point, to: Point, area: Rect) -> Clipped {
    if area.holds(from) {
        return Clipped { around: Rect::spanning(from, from), rest: [0.0; 2] };
    }
    let (low, high) = (area.low(), area.high());
    let way = [to.x - from.x, to.y - from.y].map(i128::from);
    let [x, y] = [from.x.clamp(low.x, high.x) - from.x, from.y.clamp(low.y, high.y) - from.y]
        .map(|distance| i128::from(distance).abs());
    // It enters when it has made up the later of the two distances.
    let (done, whole) =
        if y == 0 || x * way[1].abs() > y * way[0].abs() { (x, way[0]) } else { (y, way[1]) };
    let whole = whole.abs().max(1);
    let [(dx, right), (dy, up)] = way.map(|length| {
        let ticks = (length * done).div_euclid(whole);
        (ticks as i64, length * done - ticks * whole)
    });
    let low = from.offset(dx, dy);
    Clipped {
        around: Rect::spanning(low, low.offset((right > 0).into(), (up > 0).into())),
        rest: [right, up].map(|rest| rest as f64 / whole as f64),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_is_cut_where_it_enters_and_leaves() {
        let at = Point::new;
        let (edge, area) = (Segment::new(at(-3, 0), at(9, 4)), Rect::spanning(at(1, 0), at(8, 3)));
        let [first, second] = clipped(edge, area);
        assert_eq!(
            (first.around, first.rest),
            (Rect::spanning(at(1, 1), at(1, 2)), [0.0, 1.0 / 3.0])
        );
        assert_eq!(second.around, Rect::spanning(at(6, 3), at(6, 3)));
        assert!(crosses(edge, Rect::spanning(at(6, 3), at(2, 9))), "a corner counts");
        assert!(!crosses(edge, Rect::spanning(at(5, 3), at(2, 9))));
    }
}
