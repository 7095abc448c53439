use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{
    Certificate, Error, Goal, Instance, Point, Rect, Run, Segment, SegmentId, Size,
};
use segcover_geometry::strip_of;

use crate::{Fence, Maximal, Piece, PointIndex, Reach, Sites, square_index::SquareIndex};

/// The number of a row of a [`Demand`], and of its matrix. Released signatures fix it as `u32`.
pub type Row = u32;

/// The distinct segments that no existing square covers, indexed by their ends.
///
/// They are numbered as *rows*, from 0, in an order that keeps neighbours close. Equal segments
/// share a row, which has their total weight. The first end of a row is never above its second.
///
/// Rows may be [`Piece`]s instead, which are indexed by their anchors. What is maximal, heaviest or
/// near is then so for the anchors alone.
///
/// Methods that take a row panic if there is no such row.
#[derive(Clone, Debug)]
pub struct Demand {
    shape: Reach,
    rows: Vec<Entry>,
    /// Labels are twice the row, plus one for a second end that differs from the first.
    ends: PointIndex,
    /// By the id of a row. Empty if rows are segments.
    pieces: Arc<[Piece]>,
    /// Where its shapes may stand, if they are free but for zones.
    fence: Option<Arc<Fence>>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    segment: Segment,
    weight: u64,
    id: SegmentId,
    /// The strip of the first end, cached for sorting in what would be padding.
    strip: i32,
}

impl Demand {
    /// What is left to cover in `instance`. Takes O(n log n) time.
    ///
    /// # Errors
    /// If it is about whole figures, whose segments only stand for them, or its devices are not equal shapes.
    pub fn try_new(instance: &Instance) -> Result<Self, Error> {
        match instance.figures() {
            Some(_) => Err(Error::NotWithWhole("a demand of ends")),
            None if !instance.has_equal_shapes() => Err(Error::NeedsShapes("a demand of ends")),
            None => Ok(Self::new(instance)),
        }
    }

    /// As [`Self::try_new`], for an instance that is known to be about ends.
    ///
    /// # Panics
    /// If it is about whole figures, or its devices are not equal shapes.
    pub fn new(instance: &Instance) -> Self {
        assert!(
            instance.figures().is_none() && instance.has_equal_shapes(),
            "it has no demand of ends"
        );

        let reach = instance.footprint().reach();
        let existing = SquareIndex::new(instance, instance.existing());
        let mut rows = Vec::with_capacity(instance.segments().len());
        rows.extend(instance.iter().filter(|&(_, segment)| !existing.covers(segment)).map(
            |(id, segment)| {
                let segment = upward(segment);
                Entry {
                    segment,
                    weight: instance.weight(id),
                    id,
                    strip: strip_of(segment.ends()[0], reach) as i32,
                }
            },
        ));

        rows.par_sort_unstable_by_key(|row| (row.strip, row.segment, row.id));
        rows.dedup_by(|row, kept| {
            let equal = row.segment == kept.segment;
            kept.weight += if equal { row.weight } else { 0 };
            equal
        });
        let all = Self::from_rows(Reach::of(instance.footprint()), rows)
            .fenced(Fence::new(instance, instance.footprint()));
        if instance.excuses_unreachable() {
            all.within_reach(Sites::new(instance).as_ref())
        } else {
            all
        }
    }

    /// The same rows, for shapes that keep to a fence.
    #[doc(hidden)]
    #[must_use]
    pub fn fenced(self, fence: Option<Arc<Fence>>) -> Self {
        Self { fence, ..self }
    }

    #[doc(hidden)]
    #[inline]
    pub fn fence(&self) -> Option<&Fence> {
        self.fence.as_deref()
    }

    /// Whether the zones let a free shape stand at `corner`.
    #[inline]
    #[doc(hidden)]
    pub fn allows(&self, corner: Point) -> bool {
        self.fence().is_none_or(|fence| fence.allows(corner))
    }

    /// Whether one of `sites` covers `segment` or, without them, a shape that the zones allow.
    #[doc(hidden)]
    pub fn can_cover(&self, sites: Option<&Sites>, segment: Segment) -> bool {
        sites.is_none_or(|sites| sites.can_cover(segment))
            && self.fence().is_none_or(|fence| fence.place_for(segment).is_some())
    }

    /// Only the rows of which that is so.
    #[must_use]
    #[doc(hidden)]
    pub fn within_reach(self, sites: Option<&Sites>) -> Self {
        if sites.is_none() && self.fence.is_none() {
            return self;
        }
        let rows: Vec<_> = self
            .rows()
            .into_par_iter()
            .filter(|&row| self.can_cover(sites, self.segment(row)))
            .collect();
        if rows.len() == self.len() { self } else { self.subset(&rows) }
    }

    /// A row for each piece. One shape must be able to hold each.
    pub fn of_pieces(shape: Reach, mut pieces: Vec<Piece>) -> Self {
        pieces.par_sort_by_key(|piece| (strip_of(piece.anchor(), shape.size()), piece.anchor()));
        let row = |(index, piece): (usize, &Piece)| Entry {
            segment: Segment::point(piece.anchor()),
            weight: 1,
            id: SegmentId::new(index),
            strip: 0,
        };
        let rows = pieces.iter().enumerate().map(row).collect();
        Self { pieces: pieces.into(), ..Self::from_rows(shape, rows) }
    }

    /// A row for each of these segments, with no instance behind them.
    #[doc(hidden)]
    pub fn of_segments(shape: Reach, segments: impl Iterator<Item = Segment>) -> Self {
        let row = |(index, own)| Entry {
            segment: upward(own),
            weight: 1,
            id: SegmentId::new(index),
            strip: 0,
        };
        Self::from_rows(shape, segments.enumerate().map(row).collect())
    }

    fn from_rows(shape: Reach, rows: Vec<Entry>) -> Self {
        let ends = rows.iter().zip(0..).flat_map(|(row, number)| {
            let [first, second] = row.segment.ends();
            [Some((first, 2 * number)), (second != first).then_some((second, 2 * number + 1))]
                .into_iter()
                .flatten()
        });
        Self {
            shape,
            ends: PointIndex::new(shape.size(), ends),
            rows,
            pieces: Arc::default(),
            fence: None,
        }
    }

    /// The given rows alone, renumbered in the given order.
    #[must_use]
    pub fn subset(&self, rows: &[Row]) -> Self {
        let rows = rows.iter().map(|&row| self.rows[row as usize]).collect();
        Self {
            pieces: Arc::clone(&self.pieces),
            fence: self.fence.clone(),
            ..Self::from_rows(self.shape, rows)
        }
    }

    /// The same rows, for the rectangle with its width and its height exchanged.
    #[doc(hidden)]
    #[must_use]
    pub fn turned(&self) -> Self {
        Self {
            pieces: Arc::clone(&self.pieces),
            ..Self::from_rows(Reach::Rectangle(self.reach().transposed()), self.rows.clone())
        }
    }

    /// A copy with each end moved to a lattice of `steps` to a side, and the row there of each row here.
    ///
    /// It is smaller and roughly alike. A cover of one is no cover of the other.
    pub fn coarsened(&self, steps: u32) -> (Self, Vec<Row>) {
        let cell = |side: i64| (side / i64::from(steps.max(1))).max(1);
        let (width, height) = (cell(self.reach().width()), cell(self.reach().height()));
        let snap = |row: &Entry| {
            let mut ends =
                row.segment.ends().map(|end| (end.y.div_euclid(height), end.x.div_euclid(width)));
            ends.sort_unstable();
            ends
        };
        let mut order: Vec<_> = self.rows.iter().map(snap).zip(0_usize..).collect();
        order.par_sort_unstable();
        let (mut rows, mut homes) = (Vec::new(), vec![0; self.len()]);
        for equal in order.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|&(_, row)| homes[row] = rows.len() as u32);
            let [first, second] = equal[0].0.map(|(y, x)| Point::new(x * width, y * height));
            let weight = equal.iter().map(|&(_, row)| self.rows[row].weight).sum();
            rows.push(Entry {
                segment: Segment::new(first, second),
                weight,
                ..self.rows[equal[0].1]
            });
        }
        let shape = Size::new(width, height).map_or(self.shape, |cell| self.shape.on_lattice(cell));
        (Self::from_rows(shape, rows), homes)
    }

    /// The size of the box around a shape's reach.
    pub fn reach(&self) -> Size {
        self.shape.size()
    }

    /// The reach of a shape.
    pub fn shape(&self) -> Reach {
        self.shape
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether nothing is left to cover.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// All rows.
    pub fn rows(&self) -> std::ops::Range<Row> {
        0..self.rows.len() as u32
    }

    /// The segment of a row.
    #[inline]
    pub fn segment(&self, row: Row) -> Segment {
        self.rows[row as usize].segment
    }

    /// The piece of a row, if rows are pieces.
    #[inline]
    pub fn piece(&self, row: Row) -> Option<&Piece> {
        (!self.pieces.is_empty()).then(|| &self.pieces[self.id(row).index()])
    }

    /// Whether the shape at `corner`, which holds an end of `row`, covers it.
    #[inline]
    pub fn holds_the_rest(&self, corner: Point, row: Row) -> bool {
        self.piece(row).is_none_or(|piece| self.shape.holds_piece(corner, piece))
    }

    /// The first segment of the instance that a row stands for.
    #[inline]
    pub fn id(&self, row: Row) -> SegmentId {
        self.rows[row as usize].id
    }

    /// The total weight of the segments that a row stands for.
    #[inline]
    pub fn weight(&self, row: Row) -> u64 {
        self.rows[row as usize].weight
    }

    /// The certificate with these weights on rows.
    pub fn certificate(&self, weights: impl IntoIterator<Item = (u32, u64)>) -> Certificate {
        weights.into_iter().map(|(row, weight)| (self.id(row), weight)).collect()
    }

    /// The same for the goal of `instance`, whose demand this is. A budget or a target counts each
    /// of several equal segments, so those share their row's weight as they do its worth.
    pub fn certificate_for(
        &self,
        instance: &Instance,
        weights: impl IntoIterator<Item = (Row, u64)>,
    ) -> Certificate {
        if instance.goal() == Goal::All || instance.segments().len() == self.len() {
            return self.certificate(weights);
        }
        let entry = |(row, weight)| (self.segment(row), (weight, self.weight(row)));
        let mut left: FxHashMap<_, _> = weights.into_iter().map(entry).collect();
        let share = |(id, segment)| {
            let (weight, worth) = left.get_mut(&upward(segment))?;
            Some((id, share_of(weight, worth, instance.weight(id))))
        };
        instance.iter().filter_map(share).collect()
    }

    /// The ends that `area` holds, each with its row.
    #[inline]
    pub fn ends_inside(&self, area: Rect) -> impl Iterator<Item = (Point, Row)> + '_ {
        self.ends.inside(area).map(|(end, label)| (end, label / 2))
    }

    /// The rows that the square at `corner` covers, each once.
    #[inline]
    pub fn covered_at(&self, corner: Point) -> impl Iterator<Item = Row> + '_ {
        let is_first = move |label: u32| {
            label.is_multiple_of(2) || !self.shape.holds(corner, self.segment(label / 2).ends()[0])
        };
        self.labels_at(corner)
            .filter(move |&(_, label)| is_first(label) && self.holds_the_rest(corner, label / 2))
            .map(|(_, label)| label / 2)
    }

    #[inline]
    fn labels_at(&self, corner: Point) -> impl Iterator<Item = (Point, u32)> + '_ {
        let boxed = self.ends.inside(Rect::at(corner, self.reach()));
        boxed.filter(move |&(end, _)| self.shape.holds_boxed(corner, end))
    }

    /// The rows that one shape can cover together with `end`, once for each end that it can hold.
    #[inline]
    pub fn rows_near(&self, end: Point) -> impl Iterator<Item = Row> + '_ {
        let (width, height) = (self.reach().width(), self.reach().height());
        let boxed = self
            .ends_inside(Rect::spanning(end.offset(-width, -height), end.offset(width, height)));
        boxed.filter(move |&(other, _)| self.shape.joins_boxed(end, other)).map(|(_, row)| row)
    }

    /// A corner at which a shape covers `row` and many open rows, for a sweep that goes upward.
    pub fn next_upward(&self, row: Row, is_open: impl Fn(Row) -> bool) -> Point {
        let end = self.segment(row).ends()[1];
        if let Some(piece) = self.piece(row) {
            let open = self.rows_near(end).filter(|&row| is_open(row));
            return self.shape.gather(piece, open.filter_map(|row| self.piece(row)).collect());
        }
        self.shape.next_upward(end, |area| {
            self.ends_inside(area).filter(|&(_, row)| is_open(row)).map(|(end, _)| end)
        })
    }

    /// The rows that the square at `corner` covers, in order.
    pub fn rows_at(&self, corner: Point) -> Vec<Row> {
        let mut rows: Vec<_> = self.covered_at(corner).collect();
        rows.sort_unstable();
        rows
    }

    /// The corner of the square around the same ends as that at `corner`, with equal room on each side.
    pub fn centred(&self, corner: Point) -> Point {
        let centred = self.shape.around(self.labels_at(corner).map(|(end, _)| end));
        centred.filter(|&own| self.fence().is_none_or(|fence| fence.admits(own))).unwrap_or(corner)
    }

    /// One corner for each maximal set of ends that an allowed square can hold; `None` if `run` ends first.
    ///
    /// Some optimal cover uses these alone (Observation 3). Takes O(n d) time, in parallel, where
    /// d is the number of ends near an end.
    pub fn maximal_corners(&self, run: &Run) -> Option<Vec<Point>> {
        self.maximal(run).map(|found| [found.firm, found.loose].concat())
    }

    /// The same corners, with the loose ones apart.
    pub fn maximal(&self, run: &Run) -> Option<Maximal> {
        let free = self.shape.maximal(&self.ends, run)?;
        match self.fence() {
            Some(fence) => fence.restrict(&self.ends, free, run),
            None => Some(free),
        }
    }

    /// The rows, in order, that the shape at `corner` would cover if it were a tick larger.
    pub fn loosely_covered_at(&self, corner: Point) -> Vec<Row> {
        let (shape, corner) = (self.shape.grown(), corner.offset(-1, -1));
        let boxed = self.ends_inside(Rect::at(corner, shape.size()));
        let mut rows: Vec<_> =
            boxed.filter(|&(end, _)| shape.holds_boxed(corner, end)).map(|(_, row)| row).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// Estimates, from a fixed sample, the sum over maximal squares of the rows that each covers.
    pub fn estimate_entries(&self) -> u64 {
        self.shape.estimate(&self.ends, |corner| self.covered_at(corner).count())
    }

    /// The corner and the weight of a square that covers the most weight, if there are rows.
    ///
    /// Tries every maximal square.
    pub fn heaviest_square(&self) -> Option<(Point, u64)> {
        let weigh = |corner| (corner, self.covered_at(corner).map(|row| self.weight(row)).sum());
        self.maximal_corners(&Run::new())?
            .into_par_iter()
            .map(weigh)
            .max_by_key(|&(corner, weight)| (weight, corner))
    }
}

fn upward(segment: Segment) -> Segment {
    let [a, b] = segment.ends();
    if (a.y, a.x) <= (b.y, b.x) { segment } else { Segment::new(b, a) }
}

/// Takes from `amount` the share that `own` is of `whole`, and `own` from `whole`. The last share gets
/// all that is left, so the shares add up.
#[doc(hidden)]
pub fn share_of(amount: &mut u64, whole: &mut u64, own: u64) -> u64 {
    let share = (u128::from(*amount) * u128::from(own)).checked_div((*whole).into());
    let share = share.map_or(*amount, |share| share as u64);
    (*amount, *whole) = (*amount - share, *whole - own);
    share
}
