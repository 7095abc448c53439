//! Reach that is no shape: by a table, or along a network.

use super::{Goal, Instance};
use crate::{
    Along, Error, Footprint, Point, Reaches, Rule, Segment, SegmentId, Shape, Stretch,
    amounts::{Amounts, TOTAL_DIGITS},
};

impl Instance {
    /// So many segments and sites, all at the origin.
    fn unplaced(segments: usize, sites: Option<usize>) -> Self {
        Self {
            sites: sites.map(|count| vec![Point::default(); count]),
            ..Self::plain(Footprint::UNIT, vec![Segment::point(Point::default()); segments])
        }
    }

    /// The problem of a table whose demands and sites have no places.
    pub fn of_table(reaches: Reaches) -> Self {
        Self::unplaced(reaches.demand_count(), Some(reaches.site_count())).listing(reaches)
    }

    /// The problem of a network that is not to be drawn.
    pub fn of_graph(along: Along) -> Self {
        Self::unplaced(along.segment_count(), along.sites().map(<[_]>::len)).travelling(along)
    }

    /// Lets a table say which of the sites reaches which segment, and which sites exist. Coordinates
    /// and the footprint then serve only to show the answer.
    ///
    /// # Errors
    /// If the numbers of segments or of sites are not the table's, or the rule is not the plain one.
    pub fn with_reaches(self, reaches: Reaches) -> Result<Self, Error> {
        self.require_counts(reaches.demand_count(), reaches.site_count())?;
        Ok(Self { along: None, rule: Rule::Ends, ..self }.listing(reaches))
    }

    /// Lets devices reach along a network, which says what the segments and the sites are, and what exists.
    /// Coordinates and the footprint then serve only to show the answer.
    ///
    /// # Errors
    /// As [`Self::with_reaches`].
    pub fn with_along(self, along: Along) -> Result<Self, Error> {
        self.require_counts(along.segment_count(), along.sites().map_or(0, <[_]>::len))?;
        Self { reaches: None, ..self }.travelling(along).with_capacities_checked()
    }

    fn require_counts(&self, segments: usize, sites: usize) -> Result<(), Error> {
        if self.turns() {
            return Err(Error::NotTurnable);
        } else if self.figures.is_some() || self.conflict_free {
            return Err(Error::NeedsShapes("whole figures or conflict-free sites"));
        }
        let counts = [(segments, self.segments.len()), (sites, self.site_count())];
        counts
            .into_iter()
            .find(|own| own.0 != own.1)
            .map_or(Ok(()), |(given, expected)| Err(Error::Count { given, expected }))
    }

    fn listing(mut self, reaches: Reaches) -> Self {
        let sites = self.sites.take().unwrap_or_default();
        let existing =
            reaches.existing().iter().map(|site| self.footprint.square_around(sites[site.index()]));
        Self { existing: existing.collect(), sites: Some(sites), reaches: Some(reaches), ..self }
    }

    fn travelling(mut self, along: Along) -> Self {
        let graph = along.graph();
        if along.is_whole {
            let length = |link| if graph.original(link) == link { graph.length(link) } else { 0 };
            let lengths = || Amounts {
                exponent: graph.exponent(),
                units: (0..graph.link_count() as u32).map(length).collect(),
            };
            self.weights =
                Some(self.weights.take().map_or_else(lengths, |own| own.refined(TOTAL_DIGITS)));
        }
        // Those that stand off the network may have been given their own places.
        if self.existing.len() != along.existing().len() {
            self.existing = along
                .existing()
                .iter()
                .map(|&spot| self.footprint.square_around(graph.point(spot)))
                .collect();
        }
        let sites = along.sites().map(|_| self.sites.take().unwrap_or_default());
        Self {
            rule: if along.is_whole { Rule::Whole } else { Rule::Ends },
            sites,
            along: Some(along),
            ..self
        }
        .with_open_stretches()
    }

    /// The goal of covering all that the sites can, at the least cost. [`Self::goal`] is then [`Goal::All`].
    #[must_use]
    pub fn with_unreachable_excused(self) -> Self {
        Self { goal: Goal::All, excuses_unreachable: true, ..self }
    }

    /// Whether a cover may miss what no allowed site reaches.
    pub fn excuses_unreachable(&self) -> bool {
        self.excuses_unreachable
    }

    /// The table, if one says what the sites reach.
    pub fn reaches(&self) -> Option<&Reaches> {
        self.reaches.as_ref()
    }

    /// The network, if devices reach along one.
    pub fn along(&self) -> Option<&Along> {
        self.along.as_ref()
    }

    /// What kind of reach the devices have.
    pub fn shape(&self) -> Shape {
        match (&self.reaches, &self.along) {
            (Some(_), _) => Shape::Table,
            (_, Some(_)) => Shape::Along,
            (None, None) => self.footprint.shape(),
        }
    }

    /// Whether a device reaches a square, a rectangle or a disc.
    pub fn has_shapes(&self) -> bool {
        self.reaches.is_none() && self.along.is_none()
    }

    /// Whether part of a link counts for its share of the link's weight.
    pub fn counts_parts(&self) -> bool {
        self.along.is_some() && self.rule == Rule::Whole
    }

    /// That share, in units. The shares of a link add up to its weight.
    ///
    /// # Panics
    /// If the network has no such link.
    pub fn weight_of(&self, Stretch { link, from, to }: Stretch) -> u64 {
        let (weight, length) = (
            self.weight(SegmentId::new(link as usize)),
            self.along().map_or(0, |own| own.graph().length(link)),
        );
        let before =
            |offset: u64| (u128::from(weight) * u128::from(offset)).checked_div(length.into());
        before(to).zip(before(from)).map_or(weight, |(to, from)| to.saturating_sub(from) as u64)
    }

    pub(super) fn require_shapes(&self, option: &'static str) -> Result<(), Error> {
        self.has_shapes().then_some(()).ok_or(Error::NeedsShapes(option))
    }
}
