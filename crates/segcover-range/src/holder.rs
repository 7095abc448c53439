/// A square that holds an end, by its position from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    /// One of the instance's existing squares.
    Existing(u32),
    /// One of the cover's squares.
    New(u32),
}

impl Holder {
    /// The device at this position, where the existing ones come first.
    pub(crate) fn counted(position: usize, instance: &segcover_core::Instance) -> Self {
        position
            .checked_sub(instance.existing().len())
            .map_or(Self::Existing(position as u32), |own| Self::New(own as u32))
    }
}
