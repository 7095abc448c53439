//! What a file is read for, and what that means for its layers and columns.

use segcover_core::{Message, Setting, message};

use super::{
    attributes::{alike, simplified},
    nodes::Nodes,
    numbers::Numbers,
    table::Rows,
};
use crate::{
    condition::Condition,
    error::{Error, Result, listed, quoted},
    problem::Problem,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Links,
    Nodes,
    Sites,
    Existing,
    Cover,
    /// A table of segments and their weights, which has no coordinates.
    Certificate,
    /// Which site reaches which demand.
    Pairs,
    /// Types of device, which have no coordinates.
    Devices,
    /// Which device serves which demand, with no use for coordinates.
    Assignment,
    /// Polygons to keep out of, and to keep to.
    Avoid,
    Inside,
    /// Lines and areas to draw.
    Background,
}

impl Role {
    /// The usual names of a layer for this role, simplified.
    fn layer_names(self) -> &'static [&'static str] {
        match self {
            Self::Links => &["links", "demand"],
            Self::Nodes => &["nodes", "node", "buses", "bus"],
            Self::Sites => &["sites", "candidates", "candidatesites"],
            Self::Existing => &["existing", "existingsquares", "squares", "segcoversquares"],
            Self::Cover => &["squares", "centres"],
            Self::Pairs => &["table", "distances", "pairs", "matrix"],
            Self::Certificate => &["certificate"],
            Self::Devices => &["devices", "types", "catalogue", "catalog"],
            Self::Assignment => &["assignment"],
            Self::Avoid => &["avoid"],
            Self::Inside => &["inside"],
            Self::Background => &["background"],
        }
    }

    fn layer_setting(self) -> Option<Setting> {
        match self {
            Self::Links => Some(Setting::Layer),
            Self::Sites => Some(Setting::SitesLayer),
            Self::Existing => Some(Setting::ExistingLayer),
            Self::Cover => Some(Setting::CoverLayer),
            Self::Pairs => Some(Setting::TableLayer),
            Self::Avoid => Some(Setting::AvoidLayer),
            Self::Inside => Some(Setting::InsideLayer),
            Self::Background => Some(Setting::BackgroundLayer),
            Self::Nodes | Self::Certificate | Self::Devices | Self::Assignment => None,
        }
    }

    pub(super) fn where_setting(self) -> Setting {
        match self {
            Self::Sites => Setting::SitesWhere,
            Self::Existing => Setting::ExistingWhere,
            Self::Avoid => Setting::AvoidWhere,
            Self::Inside => Setting::InsideWhere,
            Self::Background => Setting::BackgroundWhere,
            Self::Links
            | Self::Nodes
            | Self::Cover
            | Self::Certificate
            | Self::Pairs
            | Self::Devices
            | Self::Assignment => Setting::Where,
        }
    }

    pub(crate) fn is_zones(self) -> bool {
        matches!(self, Self::Avoid | Self::Inside)
    }

    /// Whether its records are shapes in place, which may come as centres, bounds or polygons.
    pub(crate) fn is_placed(self) -> bool {
        matches!(self, Self::Existing | Self::Cover)
    }
}

/// Whether a layer's name says that it holds sites, nodes, zones or placed shapes.
pub(super) fn is_named_for_another_role(layer: &str) -> bool {
    let name = simplified(layer);
    [Role::Nodes, Role::Sites, Role::Existing, Role::Avoid, Role::Inside, Role::Background]
        .iter()
        .any(|role| role.layer_names().contains(&&*name))
}

pub(crate) type Sink<'a> = dyn Fn(&mut dyn Rows, Numbers) -> Result<()> + 'a;

/// A file's role, and the options that apply to it.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) role: Role,
    pub(crate) problem: &'a Problem,
    /// The nodes that its rows may name.
    pub(crate) nodes: Option<&'a Nodes>,
    /// Whether this one file gives the links, and sites or existing shapes too.
    pub(crate) is_shared: bool,
    /// Whether the choice of a layer was spent on the archive around this file.
    pub(crate) is_layer: bool,
    /// The layer that gave the links, if this is the same file.
    pub(crate) taken: Option<&'a str>,
    /// What takes the rows of a table as they are, in place of features.
    pub(crate) sink: Option<&'a Sink<'a>>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(role: Role, problem: &'a Problem) -> Self {
        Self {
            role,
            problem,
            nodes: None,
            is_shared: false,
            is_layer: false,
            taken: None,
            sink: None,
        }
    }

    /// The layer that the user chose.
    pub(super) fn layer(self) -> Option<&'a str> {
        match self.role {
            _ if self.is_layer => None,
            Role::Links => self.problem.layer.as_deref(),
            Role::Sites => self.problem.sites_layer.as_deref(),
            Role::Existing => self.problem.existing_layer.as_deref(),
            Role::Cover => self.problem.cover_layer.as_deref(),
            Role::Pairs => self.problem.table_layer.as_deref(),
            Role::Avoid => self.problem.avoid.layer.as_deref(),
            Role::Inside => self.problem.inside.layer.as_deref(),
            Role::Background => self.problem.background.layer.as_deref(),
            Role::Nodes | Role::Certificate | Role::Devices | Role::Assignment => None,
        }
    }

    /// What the user asks of its records.
    pub(super) fn conditions(self) -> &'a [Condition] {
        match self.role {
            Role::Links => &self.problem.conditions,
            Role::Sites => &self.problem.sites_conditions,
            Role::Existing => &self.problem.existing_conditions,
            Role::Avoid => &self.problem.avoid.conditions,
            Role::Inside => &self.problem.inside.conditions,
            Role::Background => &self.problem.background.conditions,
            Role::Nodes
            | Role::Cover
            | Role::Certificate
            | Role::Pairs
            | Role::Devices
            | Role::Assignment => &[],
        }
    }

    /// Whether a condition that this file knows nothing of may be meant for the sites.
    pub(super) fn may_pass_on(self) -> bool {
        self.role == Role::Links
            && self.problem.sites_file().is_some()
            && self.problem.sites_conditions.is_empty()
    }

    pub(super) fn refuse_layer(self, format: &str) -> Result<()> {
        match self.layer().and(self.role.layer_setting()) {
            Some(setting) => {
                Err(Error::about(message!("{} was given, but {format} has no layers", setting))
                    .with_remedy(message!("leave out {}", setting)))
            }
            None => Ok(()),
        }
    }

    /// Whether ids alone will not do for its records.
    pub(super) fn needs_places(self) -> bool {
        let problem = self.problem;
        let may_be_bare = problem.is_along()
            && (self.role != Role::Links || problem.length.is_some() || problem.network.is_some());
        problem.table.is_none()
            && !may_be_bare
            && ![Role::Devices, Role::Assignment].contains(&self.role)
            || self.role == Role::Nodes
            || self.role.is_zones()
            || self.role == Role::Background
            || self.joins_nodes()
    }

    /// Whether its rows are links between the nodes of another file.
    pub(super) fn joins_nodes(self) -> bool {
        self.role == Role::Links && self.nodes.is_some()
    }

    /// The chosen columns. With a node table the first two are the links', and the rest the nodes'.
    pub(super) fn columns(self) -> &'a [String] {
        let columns = &self.problem.columns[..];
        let own = if self.problem.nodes.is_some() { columns.len().min(2) } else { columns.len() };
        match self.role {
            Role::Links => &columns[..own],
            Role::Nodes => &columns[own..],
            _ => &[],
        }
    }

    /// Picks the layer that the user named, the only one that could be meant, or the one that is
    /// named for this role.
    pub(super) fn choose_layer(self, names: &[&str]) -> Result<usize> {
        let remedy = |cause: String| {
            let how = match self.role.layer_setting() {
                Some(setting) => message!("choose one with {}", setting),
                None => format!("name one of them {:?}", self.role.layer_names()[0]).into(),
            };
            Error::new(cause).with_remedy(message!("{}: {}", how, listed(names, 40)))
        };
        if names.is_empty() {
            return Err(Error::new("it has no layer with data"));
        }
        let like = |wanted: &str| alike(names.iter().copied(), wanted);
        if let Some(wanted) = self.layer() {
            return match like(wanted)[..] {
                [layer] => Ok(layer),
                [] => Err(remedy(format!("it has no layer {}", quoted(wanted)))),
                _ => Err(remedy(format!("it has more than one layer like {}", quoted(wanted)))),
            };
        }
        let is_free = |&layer: &usize| match self.role {
            _ if names.len() == 1 => true,
            Role::Links => !is_named_for_another_role(names[layer]),
            _ => {
                self.taken.is_some_and(|taken| taken != names[layer])
                    && !is_named_for_another_role(names[layer])
            }
        };
        let placed = (self.role == Role::Existing && !self.needs_places()).then_some(&"centres");
        let usual = self.role.layer_names().iter().chain(placed).map(|usual| like(usual));
        let usual = usual.into_iter().find(|layers| !layers.is_empty());
        match usual.unwrap_or_else(|| (0..names.len()).filter(is_free).collect())[..] {
            [layer] => Ok(layer),
            _ => Err(remedy(format!("it has {} layers", names.len()))),
        }
    }

    /// A layer called "existing" may hold devices, or the part of the network that is built.
    pub(super) fn doubt_of_layers(self, names: &[&str]) -> Option<Message> {
        let is_guessed = self.role == Role::Links && self.layer().is_none() && !self.is_shared;
        let existing = names.iter().find(|name| simplified(name) == "existing");
        existing.filter(|_| is_guessed && names.len() > 1).map(|name| {
            message!(
                "its layer {} is not read; {} or {} would pick it",
                quoted(name),
                Setting::Layer,
                Setting::ExistingLayer
            )
        })
    }
}
