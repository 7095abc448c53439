use segcover_core::{Cover, Footprint, Instance, Point, Rect, Segment};

use crate::{
    Error, Formula,
    drawing::draw,
    gadgets::{Gadgets, REACH, lay_out},
    require_cover, structure,
};

const VARIABLE_LIMIT: u32 = 100_000;
const UNIT: i64 = 1_000_000_000;

/// A formula as horizontal unit segments that [`Self::target`] squares cover exactly when the formula
/// is satisfiable (Theorem 2).
///
/// Two segments are adjacent when their left ends differ by at most 2 in x and 1 in y. The long stretch of a leg takes
/// one segment more or less, to set the parity at its tip. With n variables and m clauses there are O((n + m) · m) segments.
///
/// A repeated literal counts once, a clause with both signs of a variable is left out, an empty clause stands alone, and an
/// unused variable is a bare ring. Each instance is checked on its segments before it is returned: cycles are even, each
/// clause touches the right pairs, and no other two segments are adjacent.
///
/// Each variable is an even cycle of segments in which only neighbours fit into one square. Its two
/// ways to pair neighbours mean true and false. Each clause is one more segment, which fits into the
/// square of one pair in each of its variables: a pair that makes the literal true.
///
/// The segments are those of the cycles, in order, and then those of the clauses. A clause that has
/// a variable with both signs is always true, and has none.
#[derive(Clone, Debug)]
pub struct SatReduction {
    formula: Formula,
    gadgets: Gadgets,
    instance: Instance,
}

impl SatReduction {
    /// The most clauses that a formula may have. Drawing takes quadratic time: a second for these.
    pub const CLAUSE_LIMIT: usize = 20_000;

    /// Draws `formula` with its variables in their numbered order, and checks the result's structure.
    ///
    /// For n variables and m clauses there are O((n + m) · m) segments.
    ///
    /// # Errors
    /// If that order has no drawing, or the formula is too large.
    pub fn new(formula: &Formula) -> Result<Self, Error> {
        if formula.clauses().len() > Self::CLAUSE_LIMIT || formula.variables() > VARIABLE_LIMIT {
            return Err(Error::TooLarge("100,000 variables and 20,000 clauses"));
        }
        let combs = draw(formula.clauses())?;
        let gadgets = lay_out(formula.variables() as usize, &combs)?;
        let instance = instance_of(&gadgets)?;
        structure::check(&instance, &gadgets, &combs)?;
        Ok(Self { formula: formula.clone(), gadgets, instance })
    }

    /// The segments.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Half the segments of all cycles. No cover has fewer squares.
    pub fn target(&self) -> usize {
        self.gadgets.cycles.iter().map(Vec::len).sum::<usize>() / 2
    }

    /// A cover of [`Self::target`] squares, from the values of the variables in order.
    ///
    /// # Errors
    /// If the assignment does not satisfy the formula.
    pub fn cover_from(&self, assignment: &[bool]) -> Result<Cover, Error> {
        self.formula.check(assignment)?;
        // Each pair, and any clause that touches it, fits into the square at the least of their points.
        let mut lows: Vec<Vec<_>> = (self.gadgets.cycles.iter())
            .map(|cycle| {
                (0..cycle.len())
                    .map(|first| {
                        Rect::spanning(cycle[first], cycle[(first + 1) % cycle.len()]).low()
                    })
                    .collect()
            })
            .collect();
        for clause in &self.gadgets.clauses {
            for contact in clause
                .contacts
                .iter()
                .filter(|contact| contact.value == assignment[contact.variable])
            {
                let low = &mut lows[contact.variable][contact.first];
                *low = Rect::spanning(*low, clause.point).low();
            }
        }
        let chosen = lows
            .into_iter()
            .zip(assignment)
            .flat_map(|(lows, &value)| lows.into_iter().skip(usize::from(!value)).step_by(2));
        Ok(Cover::from_corners(Footprint::UNIT, chosen.map(|low| segment_at(low).right())))
    }

    /// A satisfying assignment, from any cover of [`Self::target`] squares.
    ///
    /// # Errors
    /// If `cover` is no cover, or has more squares.
    pub fn assignment_from(&self, cover: &Cover) -> Result<Vec<bool>, Error> {
        let holders = require_cover(&self.instance, cover)?;
        if cover.len() > self.target() {
            return Err(Error::AboveTarget(cover.len(), self.target()));
        }
        // So few squares pair up each cycle, and each of its segments is in exactly one of them.
        let square_of =
            |index| holders.holder(segcover_core::SegmentId::new(index)).map(|(square, _)| square);
        let starts = self
            .gadgets
            .cycles
            .iter()
            .scan(0, |next, cycle| Some(std::mem::replace(next, *next + cycle.len())));
        let assignment: Vec<_> =
            starts.map(|start| square_of(start) == square_of(start + 1)).collect();
        self.formula.check(&assignment)?;
        Ok(assignment)
    }
}

pub(crate) fn instance_of(gadgets: &Gadgets) -> Result<Instance, Error> {
    let points = gadgets
        .cycles
        .iter()
        .flatten()
        .copied()
        .chain(gadgets.clauses.iter().map(|clause| clause.point));
    Instance::new(Footprint::UNIT, points.map(segment_at).collect())
        .map_err(|error| Error::Malformed(error.to_string()))
}

fn segment_at(point: Point) -> Segment {
    let left = Point::new(2 * point.x * (UNIT / REACH), point.y * (UNIT / REACH));
    Segment::new(left, left.offset(UNIT, 0))
}
