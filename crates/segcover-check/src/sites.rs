//! The groups when only given sites count as shapes.
//!
//! Sites that lie close together hold nearly the same ends. So they are halved again and again, and
//! a segment is set aside as soon as all of a half cover it, or none can.

use segcover_core::{Footprint, Point, Rect};

use crate::{
    Weighted,
    cells::Cells,
    groups::{Group, Rate},
    holds,
    sets::Sets,
};

/// Each of the `sites` is a reach with a cost. They come in order of x.
pub(crate) fn groups(
    weighted: &[Weighted],
    footprint: Footprint,
    sites: impl Iterator<Item = (Rect, u64)>,
) -> Vec<Group> {
    let reach = footprint.reach();
    let ends = Cells::new(reach, weighted.iter().flat_map(|item| item.segment.ends()));
    let mut walk = Walk {
        weighted,
        footprint,
        sets: Sets::new(weighted.len()),
        rates: vec![Rate::NOTHING; weighted.len()],
        open: Vec::new(),
    };
    let column_of = |site: &(Rect, u64)| site.0.low().x.div_euclid(reach.width());
    let line_of = |site: &(Rect, u64)| site.0.low().y.div_euclid(reach.height());
    let mut sites = sites.peekable();
    while let Some(first) = sites.next() {
        let others =
            std::iter::from_fn(|| sites.next_if(|site| column_of(site) == column_of(&first)));
        let mut column: Vec<_> = others.chain([first]).collect();
        column.sort_unstable_by_key(|site| site.0.low().y);
        for cell in column.chunk_by_mut(|a, b| line_of(a) == line_of(b)) {
            let area = cell
                .iter()
                .fold(cell[0].0, |all, site| all.including(site.0.low()).including(site.0.high()));
            // A segment with both ends here is listed for its first.
            let is_first = |end: usize| {
                end.is_multiple_of(2) || !area.holds(weighted[end / 2].segment.ends()[0])
            };
            walk.open.clear();
            walk.open.extend(ends.inside(area).filter(|own| is_first(own.1)).map(|own| own.1 / 2));
            walk.visit(cell, 0, 0, None);
        }
    }

    let mut groups: Vec<_> = weighted.iter().map(|_| Group::new(0, Rate::NOTHING)).collect();
    for (index, item) in weighted.iter().enumerate() {
        let group = &mut groups[walk.sets.find(index)];
        *group = Group::new(group.weight + item.weight, group.rate.max(walk.rates[index]));
    }
    groups.retain(|group| group.weight > 0);
    groups
}

struct Walk<'a> {
    weighted: &'a [Weighted],
    footprint: Footprint,
    sets: Sets,
    rates: Vec<Rate>,
    /// A stack of lists of the segments that are still in doubt.
    open: Vec<usize>,
}

impl Walk<'_> {
    /// All `sites` cover this `weight`, the segment `first` among it. Those from `start` are in doubt.
    fn visit(
        &mut self,
        sites: &mut [(Rect, u64)],
        start: usize,
        mut weight: u64,
        mut first: Option<usize>,
    ) {
        let Some(corners) = Rect::bounding(sites.iter().map(|site| site.0.low())) else { return };
        let (low, high, past) = (corners.low(), corners.high(), self.open.len());
        let (width, height) = (sites[0].0.width(), sites[0].0.height());
        let holds_from = |x: i64, y: i64, end: Point| {
            holds(
                self.footprint,
                Rect::spanning(Point::new(x, y), Point::new(x + width, y + height)),
                end,
            )
        };
        // A shape is convex, so what it holds from the four extreme corners it holds from all between.
        let is_sure = |&end: &Point| {
            [low.x, high.x]
                .into_iter()
                .all(|x| holds_from(x, low.y, end) && holds_from(x, high.y, end))
        };
        let is_possible = |&end: &Point| {
            holds_from(
                (end.x - width / 2).clamp(low.x, high.x),
                (end.y - height / 2).clamp(low.y, high.y),
                end,
            )
        };
        for position in start..past {
            let index = self.open[position];
            let ends = self.weighted[index].segment.ends();
            if ends.iter().any(is_sure) {
                weight += self.weighted[index].weight;
                self.sets.join(*first.get_or_insert(index), index);
            } else if ends.iter().any(is_possible) {
                self.open.push(index);
            }
        }
        if self.open.len() > past {
            let is_wide = i128::from(corners.width()) * i128::from(height)
                >= i128::from(corners.height()) * i128::from(width);
            let middle = sites.len() / 2;
            sites.select_nth_unstable_by_key(middle, |site| {
                if is_wide { site.0.low().x } else { site.0.low().y }
            });
            let (near, far) = sites.split_at_mut(middle);
            [near, far].into_iter().for_each(|half| self.visit(half, past, weight, first));
            self.open.truncate(past);
        } else if let Some(first) = first {
            let cost = sites.iter().map(|site| site.1).min().unwrap_or(0);
            self.rates[first] = self.rates[first].max(Rate { weight, cost });
        }
    }
}
