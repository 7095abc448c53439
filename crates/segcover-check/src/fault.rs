//! Why a cover or a certificate is refused.

use segcover_core::{Holder, Mark, SegmentId, Stretch};

/// Why a cover or a certificate cannot be judged. Squares are counted from 0, and print from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A square does not have the instance's size.
    #[error("square {} has the wrong size", .0 + 1)]
    WrongSize(usize),
    /// A square is not centred on a site, or that site is in conflict.
    #[error("square {} is not centred on an allowed site", .0 + 1)]
    NotASite(usize),
    /// The certificate weighs a segment that the instance lacks.
    #[error("the certificate weighs segment {0}, which does not exist")]
    UnknownSegment(SegmentId),
    /// The certificate's weights add up to more than 2⁶².
    #[error("the certificate's weights add up to more than 2^62; scale them down")]
    TooHeavy,
    /// The certificate has a mark that is not on the figure that it names.
    #[error("the certificate weighs a point that does not lie on feature {}", .0.figure())]
    StrayMark(Mark),
    /// The certificate has marks, and the instance is about ends.
    #[error("the certificate is for whole coverage, and proves nothing about ends")]
    NeedsFigures,
    /// The certificate has a stretch that is not on its link, or overlaps another.
    #[error("the certificate weighs a stretch of link {} that is not on it, or overlaps another", .0.link + 1)]
    StrayStretch(Stretch),
    /// A device stands at a site that has one already.
    #[error("square {} stands at a site that has one already", .0 + 1)]
    SiteTaken(usize),
    /// A device stands where the zones allow none.
    #[error("square {} stands where the zones allow none", .0 + 1)]
    Forbidden(usize),
    /// Devices have capacities, and the cover does not say for each segment which one serves it.
    #[error("the cover does not say which device serves each segment")]
    Unassigned,
    /// A segment is assigned to a device that does not reach it, or does not exist.
    #[error("segment {0} is assigned to a device that does not reach it")]
    OutOfReach(SegmentId),
    /// A device is assigned this weight, in the instance's units, which is more than its capacity.
    #[error("a device serves more than its capacity")]
    Overloaded(Holder, u64),
}
