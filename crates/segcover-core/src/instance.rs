mod capacities;
mod devices;
mod reach;
mod shares;
mod turning;
mod zoning;

use std::sync::Arc;

use crate::{
    Along, Decimal, Error, Figures, Footprint, Point, Reaches, Rect, Rule, Segment, SegmentId,
    SiteId, Stroke, Zones,
    amounts::{Amounts, TOTAL_DIGITS},
    fleet::Fleet,
};

/// Ends are numbered in 32 bits, two to a segment.
const ITEM_LIMIT: usize = 1_000_000_000;
/// A target share is exact to this power of ten of a per cent.
const SHARE_EXPONENT: i32 = -17;

/// What a cover has to achieve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// Cover every segment at the least cost. Without costs, each square costs 1.
    #[default]
    All,
    /// Cover the most weight at no more than this cost.
    Budget(Decimal),
    /// Cover at least this percentage of the weight at the least cost.
    Target(Decimal),
}

/// A covering problem whose numbers have been validated.
///
/// Costs and weights are held as whole *units* of the finest decimal place in use, rounded only
/// if their total would pass 15 digits. Bounds are in the same units; [`Self::cost_value`] and
/// [`Self::weight_value`] convert them back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    footprint: Footprint,
    segments: Vec<Segment>,
    sites: Option<Vec<Point>>,
    costs: Option<Amounts>,
    conflict_free: bool,
    existing: Vec<Rect>,
    weights: Option<Amounts>,
    goal: Goal,
    rule: Rule,
    figures: Option<Figures>,
    reaches: Option<Reaches>,
    along: Option<Along>,
    fleet: Fleet,
    excuses_unreachable: bool,
    zones: Option<Zones>,
    /// For each edge of a network on which devices are placed freely, what the zones leave of it.
    open: Option<Arc<[Vec<[u64; 2]>]>>,
}

impl Instance {
    /// The plain problem: cover all segments with the fewest squares, placed anywhere.
    ///
    /// # Errors
    /// If an end lies more than 10⁸ sides from the origin, or there are over 10⁹ segments.
    pub fn new(footprint: Footprint, segments: Vec<Segment>) -> Result<Self, Error> {
        validate(footprint, segments.len(), segments.iter().flat_map(|segment| segment.ends()))?;
        Ok(Self::plain(footprint, segments))
    }

    fn plain(footprint: Footprint, segments: Vec<Segment>) -> Self {
        Self {
            footprint,
            segments,
            sites: None,
            costs: None,
            conflict_free: false,
            existing: Vec::new(),
            weights: None,
            goal: Goal::All,
            rule: Rule::Ends,
            figures: None,
            reaches: None,
            along: None,
            fleet: Fleet::default(),
            excuses_unreachable: false,
            zones: None,
            open: None,
        }
    }

    /// Cover every point of these figures with the fewest squares, placed anywhere.
    ///
    /// Each figure is named by a segment, which joins the ends of its first part.
    ///
    /// # Errors
    /// As [`Self::new`], for any vertex.
    pub fn whole(footprint: Footprint, figures: Figures) -> Result<Self, Error> {
        validate(footprint, figures.vertices().len(), figures.vertices().iter().copied())?;
        let firsts = figures.iter().filter_map(|(_, figure)| figure.parts().next());
        let segments = firsts.map(|(_, part)| Segment::new(part[0], part[part.len() - 1]));
        let plain = Self::new(footprint, segments.collect())?;
        Ok(Self { rule: Rule::Whole, figures: Some(figures), ..plain })
    }

    /// As [`Self::whole`], where each figure has to lie in one square.
    ///
    /// # Errors
    /// As [`Self::whole`].
    pub fn unsplit(footprint: Footprint, figures: Figures) -> Result<Self, Error> {
        Ok(Self { rule: Rule::Unsplit, ..Self::whole(footprint, figures)? })
    }

    /// Allows squares only around these centres. Drops any earlier sites and their costs.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_sites(self, centres: Vec<Point>) -> Result<Self, Error> {
        self.require_shapes("other sites")?;
        validate(self.footprint, centres.len(), centres.iter().copied())?;
        Ok(self.at_new_sites(centres))
    }

    /// Allows squares only around the ends of the segments. The ends of a figure are those of its
    /// lines, and the corners of its rings.
    #[must_use]
    pub fn with_sites_at_ends(self) -> Self {
        if !self.has_shapes() {
            return self;
        }
        let mut ends: Vec<_> = self.segments.iter().flat_map(|segment| segment.ends()).collect();
        let figures = self.figures.iter().flat_map(Figures::iter);
        for (stroke, part) in figures.flat_map(|(_, figure)| figure.parts()) {
            let step = if stroke == Stroke::Line { part.len() - 1 } else { 1 };
            ends.extend(part.iter().step_by(step.max(1)));
        }
        ends.sort_unstable();
        ends.dedup();
        self.at_new_sites(ends)
    }

    /// Gives each site a cost.
    ///
    /// # Errors
    /// If a cost is negative, or there is not one for each site.
    pub fn with_costs(self, costs: &[Decimal]) -> Result<Self, Error> {
        if self.sites.is_none() && costs.is_empty() { Ok(self) } else { self.priced(costs) }
    }

    /// Forbids the sites that hold both ends of some segment.
    ///
    /// # Errors
    /// If the instance has no sites, or is about whole figures.
    pub fn with_conflicts_forbidden(self) -> Result<Self, Error> {
        if self.rule != Rule::Ends {
            return Err(Error::NotWithWhole("conflict-free sites"));
        }
        self.require_shapes("conflict-free sites")?;
        self.sites.as_ref().ok_or(Error::NeedsSites)?;
        self.has_equal_shapes().then_some(()).ok_or(Error::NeedsOneSize("conflict-free sites"))?;
        Ok(Self { conflict_free: true, ..self })
    }

    /// Sets the squares that are already in place. They cover segments and cost nothing.
    ///
    /// # Errors
    /// If one has the wrong size or lies out of range.
    pub fn with_existing(self, existing: Vec<Rect>) -> Result<Self, Error> {
        self.require_shapes("existing shapes; it takes existing sites")?;
        if let Some(index) =
            existing.iter().position(|&own| !self.footprint.fits(own) && self.turn_of(own) == 0)
        {
            return Err(Error::ExistingSize(index));
        }
        validate(self.footprint, existing.len(), existing.iter().map(|square| square.centre()))?;
        Ok(Self {
            existing,
            fleet: Fleet {
                existing_sizes: Vec::new(),
                existing_capacities: Vec::new(),
                ..self.fleet
            },
            ..self
        })
    }

    /// Gives each segment a weight, which counts towards a budget's or a target's coverage, and fills a capacity.
    ///
    /// # Errors
    /// If a weight is negative, or there is not one for each segment.
    pub fn with_weights(self, weights: &[Decimal]) -> Result<Self, Error> {
        let weights = Amounts::new(weights, self.segments.len())?;
        let weights = if self.counts_parts() { weights.refined(TOTAL_DIGITS) } else { weights };
        let weighed = Self { weights: Some(weights), ..self };
        if weighed.counts_shares() { weighed.with_shares() } else { Ok(weighed) }
    }

    /// Sets the goal. A target of 100% is [`Goal::All`].
    ///
    /// # Errors
    /// If a budget is negative, or a target lies outside 0 to 100; or if either is set for figures that may not be
    /// split, or that mix points, lines and areas and have no weights yet.
    pub fn with_goal(mut self, goal: Goal) -> Result<Self, Error> {
        let all = Decimal::from(100);
        self.excuses_unreachable = false;
        match goal {
            Goal::Budget(budget) if budget < Decimal::ZERO => Err(Error::Negative(budget)),
            Goal::Target(share) if share < Decimal::ZERO || share > all => {
                Err(Error::Target(share))
            }
            Goal::Target(share) if share == all => Ok(Self { goal: Goal::All, ..self }),
            Goal::All => Ok(Self { goal, ..self }),
            Goal::Budget(_) | Goal::Target(_) => Self { goal, ..self }.with_shares(),
        }
    }

    /// The same problem on the grid of another footprint. Existing shapes keep their centres.
    pub(crate) fn with_footprint(&self, footprint: Footprint) -> Result<Self, Error> {
        let moved = |point: Point| {
            footprint.point(self.footprint.decimal(point.x), self.footprint.decimal(point.y))
        };
        let segment = |segment: &Segment| {
            let [first, second] = segment.ends().map(moved);
            Ok(Segment::new(first?, second?))
        };
        let square = |&own: &Rect| {
            Ok([footprint, footprint.turned()][self.turn_of(own) as usize]
                .square_around(moved(own.centre())?))
        };
        let sites = self.sites().map(|sites| sites.iter().copied().map(moved).collect());
        Ok(Self {
            footprint,
            segments: self.segments.iter().map(segment).collect::<Result<_, _>>()?,
            sites: sites.transpose()?,
            costs: self.costs.clone(),
            existing: self.existing.iter().map(square).collect::<Result<_, _>>()?,
            weights: self.weights.clone(),
            figures: self.figures().map(|figures| figures.mapped(moved)).transpose()?,
            reaches: self.reaches.clone(),
            along: self.along.clone(),
            fleet: self.fleet.clone(),
            zones: self.zones().map(|zones| zones.mapped(|own| own.mapped(moved))).transpose()?,
            open: self.open.clone(),
            ..*self
        })
    }

    /// The size of the squares, and the grid.
    pub fn footprint(&self) -> Footprint {
        self.footprint
    }

    /// The segments, in the order of their ids.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Each segment with its id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (SegmentId, Segment)> + Clone + '_ {
        self.segments.iter().enumerate().map(|(index, &segment)| (SegmentId::new(index), segment))
    }

    /// What it takes to cover an item.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The figure that each segment names, if shapes have to cover whole figures.
    pub fn figures(&self) -> Option<&Figures> {
        self.figures.as_ref()
    }

    /// The centres that squares must use, or `None` if they may lie anywhere.
    pub fn sites(&self) -> Option<&[Point]> {
        self.sites.as_deref()
    }

    /// Whether sites that hold both ends of a segment are forbidden.
    pub fn is_conflict_free(&self) -> bool {
        self.conflict_free
    }

    /// The squares that are already in place.
    pub fn existing(&self) -> &[Rect] {
        &self.existing
    }

    /// What a cover has to achieve.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Whether the sites were given costs.
    pub fn has_costs(&self) -> bool {
        self.costs.is_some()
    }

    /// Whether the segments were given weights.
    pub fn has_weights(&self) -> bool {
        self.weights.is_some()
    }

    /// The cost of a site in units, which is 1 unless it was given one.
    pub fn cost(&self, site: SiteId) -> u64 {
        units(self.costs.as_ref(), site.index())
    }

    /// The weight of a segment in units, which is 1 unless it was given one.
    pub fn weight(&self, segment: SegmentId) -> u64 {
        units(self.weights.as_ref(), segment.index())
    }

    /// The weight of all segments, in units.
    pub fn total_weight(&self) -> u64 {
        self.weights
            .as_ref()
            .map_or(self.segments.len() as u64, |weights| weights.units.iter().sum())
    }

    /// Converts units of cost to the scale on which costs were given.
    pub fn cost_value(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), exponent(self.costs.as_ref()))
    }

    /// Converts units of weight to the scale on which weights were given.
    pub fn weight_value(&self, units: u64) -> Decimal {
        Decimal::new(units.into(), exponent(self.weights.as_ref()))
    }

    /// Under [`Goal::Budget`], the most units of cost that a cover may use.
    pub fn budget(&self) -> Option<u64> {
        let Goal::Budget(budget) = self.goal else { return None };
        Some(self.cost_units(budget))
    }

    /// The most units of cost that `budget` pays for. A negative one pays for none.
    pub fn cost_units(&self, budget: Decimal) -> u64 {
        // No cover costs this much, so a larger budget acts the same.
        let (ample, budget) = (10_i128.pow(16), budget.max(Decimal::ZERO));
        let nearest =
            budget.in_units(exponent(self.costs.as_ref())).unwrap_or(ample).min(ample) as u64;
        nearest - u64::from(self.cost_value(nearest) > budget)
    }

    /// Under [`Goal::Target`], the least units of weight that a cover must reach.
    pub fn target(&self) -> Option<u64> {
        let Goal::Target(share) = self.goal else { return None };
        let parts = (share.in_units(SHARE_EXPONENT)? as u128).max((share > Decimal::ZERO).into());
        let whole = 100 * 10_u128.pow(SHARE_EXPONENT.unsigned_abs());
        Some((u128::from(self.total_weight()) * parts).div_ceil(whole) as u64)
    }
}

fn units(amounts: Option<&Amounts>, index: usize) -> u64 {
    amounts.and_then(|amounts| amounts.units.get(index).copied()).unwrap_or(1)
}

fn exponent(amounts: Option<&Amounts>) -> i32 {
    amounts.map_or(0, |amounts| amounts.exponent)
}

fn validate(
    footprint: Footprint,
    count: usize,
    mut points: impl Iterator<Item = Point>,
) -> Result<(), Error> {
    if count > ITEM_LIMIT {
        return Err(Error::TooMany(count));
    }
    points.try_for_each(|point| footprint.validate(point))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn three_points(goal: Goal) -> Result<Instance, Error> {
        Instance::new(Footprint::UNIT, vec![Segment::point(Point::default()); 3])?.with_goal(goal)
    }

    #[test]
    fn budget_rounds_down_and_target_rounds_up() {
        assert_eq!(three_points(Goal::Budget(Decimal::new(29, -1))).unwrap().budget(), Some(2));
        assert_eq!(three_points(Goal::Target(34.into())).unwrap().target(), Some(2));
        assert_eq!(three_points(Goal::Target(33.into())).unwrap().target(), Some(1));
    }

    #[test]
    fn full_target_is_the_plain_goal() {
        assert_eq!(three_points(Goal::Target(100.into())).unwrap().goal(), Goal::All);
        assert!(three_points(Goal::Target(101.into())).is_err());
    }

    #[test]
    fn ends_out_of_range_are_refused() {
        assert!(
            Instance::new(Footprint::UNIT, vec![Segment::point(Point::new(0, i64::MIN))]).is_err()
        );
    }
}
