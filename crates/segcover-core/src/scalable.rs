use crate::{Along, Decimal, Instance};

/// A problem that can be posed at any size, in fixed proportions.
///
/// A *size* is the radius of a disc, or the width of a rectangle, margin included. The items keep
/// their ids at every size. Existing shapes keep their centres, and the margin keeps its length.
pub trait Scalable: Sync {
    /// A size at which it can be posed. One near the answer saves a little time.
    fn size(&self) -> Decimal;

    /// The problem at `size`, or `None` if the coordinates or the margin do not allow that size.
    fn at(&self, size: Decimal) -> Option<Instance>;

    /// The significant digits, from 1 to 8, in which sizes are worth telling apart.
    fn digits(&self) -> u32 {
        crate::footprint::SIZE_DIGITS
    }
}

/// Digits that the instance's own grid has rounded away do not come back at a smaller size.
impl Scalable for Instance {
    fn size(&self) -> Decimal {
        let Some(reaches) = self.reaches() else {
            return self.along().map_or(self.footprint().nominal_size(), Along::distance);
        };
        let farthest = || reaches.distances().iter().copied().fold(0.0, f64::max).try_into().ok();
        reaches.limit().or_else(farthest).unwrap_or_default()
    }

    fn at(&self, size: Decimal) -> Option<Instance> {
        match self.reaches() {
            Some(reaches) => self.clone().with_reaches(reaches.clone().within(size)).ok(),
            None if let Some(along) = self.along() => {
                self.clone().with_along(along.clone().reaching(size)).ok()
            }
            None => self.with_footprint(self.footprint().resized(size).ok()?).ok(),
        }
    }
}
