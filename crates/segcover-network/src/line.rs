//! A link before it is joined to others.

use segcover_core::{Decimal, Point};

/// The two directions of a road may differ in length by this share.
const TWIN_TOLERANCE: f64 = 1e-6;

/// A link as a file gives it.
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) course: Vec<Point>,
    /// Of its length, at each vertex.
    pub(crate) shares: Vec<f64>,
    /// Lines join at vertices with the same key.
    pub(crate) keys: Vec<Option<Key>>,
    pub(crate) length: Decimal,
    is_named: bool,
    is_distinct: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Place(Point),
    Number(u32),
}

impl Line {
    /// It joins others at each vertex that it has in common with them, and not where they merely cross.
    pub fn new(mut course: Vec<Point>, length: Decimal) -> Self {
        course.resize(course.len().max(2), course.first().copied().unwrap_or_default());
        let steps: Vec<_> = course.windows(2).map(|pair| pair[0].distance_to(pair[1])).collect();
        let keys = course.iter().map(|&point| Some(Key::Place(point))).collect();
        Self { shares: Vec::new(), course, keys, length, is_named: false, is_distinct: false }
            .with_steps(&steps)
    }

    /// Shares its length among its straight pieces in these proportions, and not by the plane.
    #[must_use]
    pub fn with_steps(mut self, steps: &[f64]) -> Self {
        let (total, mut passed) = (steps.iter().sum::<f64>(), 0.0);
        let share = |at: usize| {
            let before = passed;
            passed += steps.get(at).unwrap_or(&0.0);
            if total > 0.0 { before / total } else { 0.0 }
        };
        self.shares = (0..self.course.len() - 1).map(share).chain([1.0]).collect();
        self
    }

    /// Tells its vertices by these numbers, where the plane is too coarse to tell them apart.
    #[must_use]
    pub fn with_numbers(self, number: impl FnMut(usize) -> u32) -> Self {
        Self {
            keys: (0..self.course.len()).map(number).map(|own| Some(Key::Number(own))).collect(),
            ..self
        }
    }

    /// It joins other lines at these two nodes, and nowhere else. Two such lines in one direction are two links.
    #[must_use]
    pub fn between(mut self, nodes: [u32; 2]) -> Self {
        self.keys.fill(None);
        self.ends()
            .into_iter()
            .zip(nodes)
            .for_each(|(end, node)| self.keys[end] = Some(Key::Number(node)));
        Self { is_named: true, ..self }
    }

    /// It is a link of its own even beside another on the same course, as a second pipe is.
    #[must_use]
    pub fn distinct(self) -> Self {
        Self { is_distinct: true, ..self }
    }

    pub(crate) fn ends(&self) -> [usize; 2] {
        [0, self.course.len() - 1]
    }

    pub(crate) fn repeats(&self, other: &Self, is_reversed: bool) -> bool {
        let (own, theirs) = (self.length.to_f64(), other.length.to_f64());
        // Some files keep one course for both directions.
        let is_alike = self.course == other.course
            || is_reversed && self.course.iter().eq(other.course.iter().rev());
        is_alike
            && (is_reversed || !self.is_named)
            && !self.is_distinct
            && (own - theirs).abs() <= TWIN_TOLERANCE * own
    }
}
