use segcover_core::{Algorithm, Goal, Instance, Rect, Segment, SegmentId, Unsupported};

/// The paper's classes of input. A *unit* is the width or the height of a square's reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// CCSUS-H1-US: horizontal unit segments in one strip of unit height.
    H1Strip,
    /// CCSUS-H1: horizontal unit segments.
    H1,
    /// CCSUS-HV1: horizontal and vertical unit segments.
    Hv1,
    /// Horizontal segments of any length in one strip of unit height.
    Strip,
    /// CCSUS-ARB: any segments.
    Arbitrary,
}

impl Class {
    /// The class of `instance` for which the paper has the least constant ratio.
    pub fn of(instance: &Instance) -> Self {
        let narrow = [Self::H1Strip, Self::H1, Self::Hv1, Self::Strip];
        narrow.into_iter().find(|class| class.includes(instance)).unwrap_or(Self::Arbitrary)
    }

    /// Whether all segments of `instance` belong to this class. Takes O(n) time.
    pub fn includes(self, instance: &Instance) -> bool {
        self.first_misfit(instance).is_none()
    }

    /// The paper's algorithm with the least constant ratio on this class.
    pub fn best_algorithm(self) -> Algorithm {
        match self {
            Self::H1Strip => Algorithm::StripGreedy,
            Self::H1 => Algorithm::H1Strips,
            Self::Hv1 => Algorithm::Hv1Sweep,
            Self::Strip => Algorithm::StripSweep,
            Self::Arbitrary => Algorithm::ArbSweep,
        }
    }

    /// Checks that `instance` asks for a full cover of segments of this class by free squares.
    ///
    /// # Errors
    /// The refusal in the name of `algorithm`, which names the first segment that does not fit.
    pub fn require(self, instance: &Instance, algorithm: Algorithm) -> Result<(), Unsupported> {
        require_free_full_cover(instance, algorithm)?;
        let Some((id, segment)) = self.first_misfit(instance) else { return Ok(()) };
        let footprint = instance.footprint();
        let [width, height] = [footprint.reach().width(), footprint.reach().height()]
            .map(|side| footprint.decimal(side));
        let needs = match self {
            Self::H1Strip => {
                format!("horizontal segments of length {width} in one strip of height {height}")
            }
            Self::H1 => format!("horizontal segments of length {width}"),
            Self::Hv1 if width == height => {
                format!("horizontal or vertical segments of length {width}")
            }
            Self::Hv1 => {
                format!("horizontal segments of length {width} or vertical ones of length {height}")
            }
            Self::Strip | Self::Arbitrary => {
                format!("horizontal segments in one strip of height {height}")
            }
        };
        let [from, to] = segment
            .ends()
            .map(|end| format!("({}, {})", footprint.decimal(end.x), footprint.decimal(end.y)));
        let reason = format!("needs {needs}, but segment {id} runs from {from} to {to}");
        Err(Unsupported::new(algorithm, reason, Self::of(instance).best_algorithm()))
    }

    fn first_misfit(self, instance: &Instance) -> Option<(SegmentId, Segment)> {
        let reach = instance.footprint().reach();
        let (mut lowest, mut highest) = (i64::MAX, i64::MIN);
        instance.iter().find(|&(_, segment)| {
            let span = Rect::spanning(segment.left(), segment.right());
            (lowest, highest) = (lowest.min(span.low().y), highest.max(span.high().y));
            let in_strip = span.height() == 0 && highest - lowest <= reach.height();
            let horizontal_unit = (span.width(), span.height()) == (reach.width(), 0);
            let vertical_unit = (span.width(), span.height()) == (0, reach.height());
            !match self {
                Self::H1Strip => horizontal_unit && in_strip,
                Self::H1 => horizontal_unit,
                Self::Hv1 => horizontal_unit || vertical_unit,
                Self::Strip => in_strip,
                Self::Arbitrary => true,
            }
        })
    }
}

/// Checks that `instance` has no discs, no sites, no budget and no target.
///
/// # Errors
/// The refusal in the name of `algorithm`.
pub fn require_free_full_cover(
    instance: &Instance,
    algorithm: Algorithm,
) -> Result<(), Unsupported> {
    let reason = match (instance.sites(), instance.goal()) {
        _ if instance.figures().is_some() => "covers ends, and not whole lines or areas",
        _ if !instance.has_equal_shapes() => {
            "is about equal squares that never fill up, of which one is enough"
        }
        _ if instance.footprint().radius().is_some() => "is about squares, and cannot place discs",
        _ if instance.zones().is_some() => "cannot keep to zones",
        (None, Goal::All) => return Ok(()),
        (Some(_), _) => "places squares freely, and cannot keep to given sites",
        (None, _) => "covers every segment, and cannot honour a budget or a target",
    };
    Err(Unsupported::new(algorithm, reason, Algorithm::Auto))
}
