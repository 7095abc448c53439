use crate::{Decimal, SegmentId, SiteId};

/// Why a number, an instance or a certificate is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a finite decimal number.
    #[error("{0:?} is not a finite number")]
    NotANumber(String),
    /// A width or height is zero or negative.
    #[error("the side must be above 0, but is {0}")]
    SideNotPositive(Decimal),
    /// Width and height differ too much to share one grid.
    #[error("width and height may differ by a factor of 1,000,000 at most")]
    TooOblong,
    /// The margin is negative, or at least half of a side.
    #[error(
        "a margin of {0} leaves no reach: it must be at least 0, and less than half the side or than the radius"
    )]
    Margin(Decimal),
    /// A coordinate lies more than 10⁸ sides from the origin.
    #[error("the coordinate {:e} lies more than 100,000,000 sides or diameters from the origin", .0.to_f64())]
    OutOfRange(Decimal),
    /// There are more segments or sites than ids.
    #[error("{0} items are more than the 1,000,000,000 that an instance can hold")]
    TooMany(usize),
    /// A cost, a weight or the budget is negative.
    #[error("{0} is negative: costs, weights and budgets must be 0 or more")]
    Negative(Decimal),
    /// The list of costs or weights does not match the list of sites or segments.
    #[error("{given} costs or weights were given for {expected} sites or segments")]
    #[non_exhaustive]
    Count {
        /// How many values were given.
        given: usize,
        /// How many were needed.
        expected: usize,
    },
    /// Conflict-free covering was asked for without sites.
    #[error("conflict-free covering needs sites to choose from")]
    NeedsSites,
    /// The target is not a percentage.
    #[error("the target must lie between 0% and 100%, but is {0}%")]
    Target(Decimal),
    /// An existing square, counted from 0, does not have the footprint's size.
    #[error("existing shape {} does not have the size of the new ones", .0 + 1)]
    ExistingSize(usize),
    /// A certificate weighs one segment twice.
    #[error("segment {0} has two weights")]
    RepeatedSegment(SegmentId),
    /// No algorithm has this name.
    #[error("there is no algorithm {0:?}")]
    UnknownAlgorithm(String),
    /// A radius is zero or negative.
    #[error("the radius must be above 0, but is {0}")]
    RadiusNotPositive(Decimal),
    /// The margin is negative, or at least the radius.
    #[error("a margin of {0} leaves no disc: it must be at least 0 and less than the radius")]
    DiscMargin(Decimal),
    /// A figure has no vertex.
    #[error("a figure needs at least one vertex")]
    EmptyFigure,
    /// An option that is about ends was asked of whole figures.
    #[error("whole coverage does not go with {0}")]
    NotWithWhole(&'static str),
    /// This pair of a table, counted from 0, has an unknown id or no valid distance.
    #[error("pair {} has an id that is out of range, or a distance that is negative or not finite", .0 + 1)]
    Pair(usize),
    /// A table is larger than [`Reaches::LIMIT`](crate::Reaches::LIMIT).
    #[error("a table may have 200 million pairs, demands and sites at most")]
    TooManyPairs,
    /// There is no such site.
    #[error("there is no site {0}")]
    UnknownSite(SiteId),
    /// What is about equal shapes was asked of other devices.
    #[error("only equal shapes go with {0}")]
    NeedsShapes(&'static str),
    /// A rule that is about equal shapes was asked of devices that differ, or of which several are needed.
    #[error("{0} go only with shapes of one size, of which one is enough")]
    NeedsOneSize(&'static str),
    /// A type of shape is larger than the instance's footprint, or less than a thousandth of it.
    #[error("a size of {0} is not between the largest and a thousandth of that")]
    TypeSize(Decimal),
    /// Several devices are needed, and they could all stand in one place.
    #[error("devices that back each other up need sites to choose from")]
    BackupNeedsSites,
    /// A place, a node or a link is not on the graph.
    #[error("a place, a node or a link is not on the network")]
    NotOnGraph,
    /// A segment is to need no device.
    #[error("segment {0} needs no device, but each must need one at least")]
    NoNeed(SegmentId),
    /// An option that counts parts of figures was asked of some that may not be split.
    #[error("features that may not be split do not go with {0}")]
    NotWithUnsplit(&'static str),
    /// A budget or a target was set for figures that have no weights, and no measure in common.
    #[error("it mixes points, lines or polygons, and a length cannot be weighed against an area")]
    MixedFigures,
    /// Devices have capacities, and there are no sites.
    #[error("devices that have a capacity need sites to choose from")]
    CapacityNeedsSites,
    /// Devices have capacities, and a demand would not go to just one of them.
    #[error("with a capacity each demand goes to one device, which does not go with {0}")]
    NotWithCapacity(&'static str),
    /// Shapes are to be turned, and are not oblongs of one size of which one is enough.
    #[error(
        "only oblongs of one size can be turned, at most ten times as long as wide, and not with backup, capacities or conflict-free sites"
    )]
    NotTurnable,
}

/// Why the text of an option is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

impl ParseError {
    /// The error that prints `cause`.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}
