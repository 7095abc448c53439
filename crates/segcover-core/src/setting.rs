//! The options that a message can be about.

use std::fmt;

macro_rules! settings {
    ($($variant:ident $name:literal,)*) => {
        /// An option of a question. The command has a flag for it, and Python a keyword.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Setting {
            /// Its name, in words that `_` joins.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

settings! {
    Side "side",
    Radius "radius",
    Aspect "aspect",
    Margin "margin",
    Sites "sites",
    Cost "cost",
    AtNodes "at_nodes",
    ConflictFree "conflict_free",
    Existing "existing",
    Reach "reach",
    Along "along",
    Length "length",
    Snap "snap",
    Network "network",
    NetworkLayer "network_layer",
    NetworkWhere "network_where",
    Devices "devices",
    Times "times",
    Capacity "capacity",
    Avoid "avoid",
    AvoidLayer "avoid_layer",
    AvoidWhere "avoid_where",
    Inside "inside",
    InsideLayer "inside_layer",
    InsideWhere "inside_where",
    Table "table",
    TableLayer "table_layer",
    Within "within",
    Pairs "pairs",
    SiteId "site_id",
    Paper "paper",
    Proof "proof",
    Scale "scale",
    Border "border",
    Overlap "overlap",
    Turn "turn",
    Background "background",
    BackgroundLayer "background_layer",
    BackgroundWhere "background_where",
    Whole "whole",
    Unsplit "unsplit",
    Budget "budget",
    Target "target",
    Weight "weight",
    Nodes "nodes",
    Layer "layer",
    SitesLayer "sites_layer",
    ExistingLayer "existing_layer",
    CoverLayer "cover_layer",
    Where "where",
    SitesWhere "sites_where",
    ExistingWhere "existing_where",
    Id "id",
    Columns "columns",
    Crs "crs",
    Lines "lines",
    Decimal "decimal",
    Algorithm "algorithm",
    Epsilon "epsilon",
    TimeLimit "time_limit",
    Seed "seed",
    Threads "threads",
    Output "output",
    Assignment "assignment",
    Certificate "certificate",
    Trace "trace",
    Order "order",
    Json "json",
}

impl Setting {
    /// It with a value, or with a word in capitals that stands for one.
    pub fn set(self, value: impl fmt::Display) -> Mention {
        Mention { setting: self, value: Some(value.to_string()) }
    }
}

/// An option in a [`Message`](crate::Message), perhaps with a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    setting: Setting,
    value: Option<String>,
}

impl Mention {
    /// The option.
    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// What it is set to, or should be.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }
}

impl From<Setting> for Mention {
    fn from(setting: Setting) -> Self {
        Self { setting, value: None }
    }
}

/// As the command takes it.
impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.setting.name().replace('_', "-"))?;
        self.value.iter().try_for_each(|value| write!(f, " {value}"))
    }
}
