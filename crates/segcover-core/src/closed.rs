//! Twins of the choices that may grow. The sibling crates match on these without a `_` arm, so that the
//! compiler lists what a new variant needs. They may change.
#![allow(missing_docs, reason = "each is as its twin")]

use crate::Decimal;

macro_rules! closed {
    ($name:ident { $($variant:ident $(($field:ident: $type:ty))?),* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant $(($type))?),*
        }

        impl crate::$name {
            #[doc(hidden)]
            pub fn closed(self) -> $name {
                match self {
                    $(Self::$variant $(($field))? => $name::$variant $(($field))?),*
                }
            }
        }
    };
}

closed!(Goal { All, Budget(budget: Decimal), Target(share: Decimal) });
closed!(Rule { Ends, Whole, Unsplit });
closed!(Shape { Square, Rectangle, Disc, Table, Along });
