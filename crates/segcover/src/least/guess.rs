//! The size at which a honeycomb or a grid covers an area within the budget.

use segcover_check::Spread;
use segcover_core::{Decimal, Instance, Run, Scalable};
use segcover_whole::pattern_of;

use super::sizes::Sizes;

/// Patterns are counted at so many sizes at most, and no more once two lie within this ratio.
const MOST_TRIES: usize = 12;
const CLOSE: f64 = 1.002;

/// `first` is the problem at its own size. `None` unless it has areas on which shapes are placed freely.
pub(super) fn for_areas(
    problem: &dyn Scalable,
    first: &Instance,
    sizes: Sizes,
    budget: u64,
    run: &Run,
) -> Option<Decimal> {
    let spread =
        Spread::new(first).filter(|own| own.area > 0.0 && first.sites().is_none() && budget > 0)?;
    let footprint = first.footprint();
    let share =
        first.target().map_or(1.0, |target| target as f64 / first.total_weight().max(1) as f64);
    // The shapes of a full cover, and the size at which so many have the area.
    let count = budget as f64 / share.max(1e-3);
    let own = footprint.size().width() as f64
        * footprint.size().height() as f64
        * footprint.radius().map_or(1.0, |_| 0.65);
    // A size need not be a length: it may be the scale of a map.
    let margin = problem.size().to_f64() * footprint.decimal(footprint.margin()).to_f64()
        / footprint.nominal_size().to_f64();
    let mut low = problem.size().to_f64() * (spread.area / count / own).sqrt() + margin;
    let (mut size, mut found) = (sizes.at_least(low * CLOSE + margin), None::<Decimal>);
    for _ in 0..MOST_TRIES {
        let needed = pattern_of(&problem.at(size)?).ok()?.len() as f64;
        if needed <= count {
            found = Some(size)
        } else {
            low = size.to_f64()
        }
        let next =
            found.map_or(low * (needed / count).sqrt() * CLOSE, |high| high.to_f64().midpoint(low));
        if found.is_some_and(|high| high.to_f64() <= low * CLOSE || run.is_over()) {
            break;
        }
        size = sizes.at_least(next);
    }
    found
}
