use crate::Instance;

/// A device that holds an end, by its position from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    /// One of the instance's existing devices.
    Existing(u32),
    /// One of the cover's.
    New(u32),
}

#[doc(hidden)]
impl Holder {
    /// The device at this position, where the existing ones come first.
    pub fn counted(position: usize, instance: &Instance) -> Self {
        position
            .checked_sub(instance.existing().len())
            .map_or(Self::Existing(position as u32), |own| Self::New(own as u32))
    }

    /// The way back. An existing device that the instance lacks has no position.
    pub fn position(self, instance: &Instance) -> Option<usize> {
        let existing = instance.existing().len();
        match self {
            Self::Existing(own) => Some(own as usize).filter(|&own| own < existing),
            Self::New(own) => Some(existing + own as usize),
        }
    }
}
