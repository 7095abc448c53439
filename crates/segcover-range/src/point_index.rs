use std::ops::Range;

use rayon::prelude::*;
use segcover_core::{Point, Rect, Size};
use segcover_geometry::{corners_holding, strip_of};

/// Labelled points, sorted for queries by boxes of about one size.
///
/// The points lie in strips as high as that size, and each strip is sorted by x. A query reads two
/// runs of memory, which are about twice as long as its answer.
#[derive(Clone, Debug)]
pub struct PointIndex {
    size: Size,
    entries: Vec<Entry>,
    /// The numbers of the strips that have points, in order.
    strips: Vec<i64>,
    /// Where each of those strips starts in `entries`, and where the last one ends.
    starts: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) point: Point,
    pub(crate) label: u32,
    /// The low bits of the strip's number, cached for sorting in what would be padding.
    strip: i32,
}

impl PointIndex {
    /// Sorts the points. Takes O(n log n) time.
    pub fn new(size: Size, points: impl IntoIterator<Item = (Point, u32)>) -> Self {
        let mut strips_fit = true;
        let mut entry = |(point, label)| {
            let strip = i32::try_from(strip_of(point, size));
            strips_fit &= strip.is_ok();
            Entry { point, label, strip: strip.unwrap_or(0) }
        };
        let mut entries: Vec<_> = points.into_iter().map(&mut entry).collect();
        if strips_fit {
            entries.par_sort_unstable_by_key(|entry| (entry.strip, entry.point, entry.label));
        } else {
            entries.par_sort_unstable_by_key(|entry| {
                (strip_of(entry.point, size), entry.point, entry.label)
            });
        }

        Self::of_sorted(size, entries)
    }

    /// The same points in strips that are so many `times` thinner. It takes one thread, so it may run under a lock.
    pub(crate) fn in_thinner_strips(&self, times: i64) -> Self {
        let size = Size::new(self.size.width(), self.size.height() / times).unwrap_or(self.size);
        let mut entries = self.entries.clone();
        entries.sort_by_cached_key(|entry| (strip_of(entry.point, size), entry.point.x));
        Self::of_sorted(size, entries)
    }

    fn of_sorted(size: Size, entries: Vec<Entry>) -> Self {
        let (mut strips, mut starts, mut start) = (Vec::new(), vec![0], 0);
        while let Some(first) = entries.get(start) {
            let strip = strip_of(first.point, size);
            start += entries[start..].partition_point(|entry| strip_of(entry.point, size) == strip);
            strips.push(strip);
            starts.push(start);
        }
        Self { size, entries, strips, starts }
    }

    /// An index whose labels are the positions of the points.
    pub fn numbered(size: Size, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(size, points.into_iter().zip(0..))
    }

    /// The points that `area` holds, with their labels.
    ///
    /// Takes O(log n) time for each strip that it meets, plus the points of those strips that lie
    /// between its left and right edge.
    #[inline]
    pub fn inside(&self, area: Rect) -> impl Iterator<Item = (Point, u32)> + '_ {
        self.strips_between(strip_of(area.low(), self.size), strip_of(area.high(), self.size))
            .flat_map(move |strip| {
                let strip = self.strip(strip);
                strip[strip.partition_point(|entry| entry.point.x < area.low().x)..]
                    .iter()
                    .take_while(move |entry| entry.point.x <= area.high().x)
                    .filter(move |entry| (area.low().y..=area.high().y).contains(&entry.point.y))
                    .map(|entry| (entry.point, entry.label))
            })
    }

    /// Reads the points as corners of squares of the index's size, and finds those that hold `point`.
    #[inline]
    pub fn holding(&self, point: Point) -> impl Iterator<Item = (Point, u32)> + '_ {
        self.inside(corners_holding(point, self.size))
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn strip_numbers(&self) -> &[i64] {
        &self.strips
    }

    /// The positions, among the strips that have points, of those numbered `first` to `last`.
    #[inline]
    pub(crate) fn strips_between(&self, first: i64, last: i64) -> Range<usize> {
        let start = self.strips.partition_point(|&strip| strip < first);
        start..start + self.strips[start..].iter().take_while(|&&strip| strip <= last).count()
    }

    #[inline]
    pub(crate) fn strip(&self, position: usize) -> &[Entry] {
        &self.entries[self.starts[position]..self.starts[position + 1]]
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn strips_of_any_height_find_the_points_in_a_box() {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let mut point = || Point::new(rng.random_range(-60..60), rng.random_range(-60..60));
        let points: Vec<_> = (0..400).map(|_| point()).collect();
        let index = PointIndex::numbered(Size::new(24, 24).unwrap(), points.clone());
        for index in [1, 5, 24, 100].map(|times| index.in_thinner_strips(times)) {
            for area in (0..50).map(|_| Rect::spanning(point(), point())) {
                let mut found: Vec<_> = index.inside(area).collect();
                found.sort_by_key(|found| found.1);
                let expected = points.iter().copied().zip(0..).filter(|at| area.holds(at.0));
                assert_eq!(found, expected.collect::<Vec<_>>());
            }
        }
    }
}
