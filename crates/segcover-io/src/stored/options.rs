//! A problem's options, as they are stored.

use std::path::Path;

use segcover_core::{
    Algorithm, Decimal, Goal, Instance, Message, ParseError, Rule, Setting, closed, message,
};
use segcover_crs::Crs;
use serde::{Deserialize, Serialize};

use crate::{
    catalogue::Catalogue,
    condition::Condition,
    error::{Error, Result, quoted},
    length::Side,
    paper::Paper,
    problem::{Least, Lines, Problem, SiteSource, ZoneFiles},
};

/// How a solver was run, for the record in a stored solution.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunSettings {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// The seed of the search.
    pub seed: u64,
    /// The time limit in seconds.
    pub time_limit: Option<f64>,
    /// The ε of the approximation scheme.
    pub epsilon: Option<f64>,
}

/// A rule other than that of ends, which version 1 implies.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredRule {
    Whole,
    Unsplit,
}

impl StoredRule {
    pub(crate) fn of(instance: &Instance) -> Option<Self> {
        let is_unsplit = instance.rule() == Rule::Unsplit;
        (instance.rule() != Rule::Ends).then_some(if is_unsplit {
            Self::Unsplit
        } else {
            Self::Whole
        })
    }

    pub(crate) fn rule(self) -> Rule {
        match self {
            Self::Whole => Rule::Whole,
            Self::Unsplit => Rule::Unsplit,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredZones {
    files: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(default, rename = "where", skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<Condition>,
}

/// Other files are recorded by name, and are never opened on a solution's word.
#[derive(Serialize, Deserialize)]
pub(crate) struct Options {
    #[serde(default, with = "super::bare", skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
    margin: Option<String>,
    crs: Option<String>,
    layer: Option<String>,
    columns: Vec<String>,
    decimal: Option<String>,
    lines: String,
    nodes: Option<String>,
    at_nodes: bool,
    sites: Option<String>,
    conflict_free: bool,
    existing: Option<String>,
    weight: Option<String>,
    budget: Option<Decimal>,
    target: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cost: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sites_layer: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    existing_layer: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rule: Option<StoredRule>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    least: Option<Least>,
    #[serde(default, rename = "where", skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<Condition>,
    #[serde(default, rename = "sites_where", skip_serializing_if = "Vec::is_empty")]
    sites_conditions: Vec<Condition>,
    #[serde(default, rename = "existing_where", skip_serializing_if = "Vec::is_empty")]
    existing_conditions: Vec<Condition>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) table: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    table_layer: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    within: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pairs: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    site_id: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    reachable: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    along: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    length: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    snap: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) network: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    network_layer: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    network_where: Vec<Condition>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reach: Option<String>,
    /// The types themselves, since a cover means nothing without them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    devices: Option<Catalogue>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    capacity: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    avoid: Option<StoredZones>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    inside: Option<StoredZones>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    paper: Option<Paper>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    scale: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    border: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    overlap: Option<Decimal>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    turn: bool,
    run: RunSettings,
}

impl Options {
    /// `side` and `instance` say what is in force, which may have come from a stored instance.
    pub(crate) fn new(
        problem: &Problem,
        side: Side,
        instance: &Instance,
        run: RunSettings,
    ) -> Self {
        let name =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let (budget, target) = budget_and_target(instance.goal());
        let zones = |own: &ZoneFiles| {
            let files: Vec<_> = own.files.iter().map(|path| name(path)).collect();
            (!files.is_empty()).then(|| StoredZones {
                files,
                layer: own.layer.clone(),
                conditions: own.conditions.clone(),
            })
        };
        Self {
            side: instance.has_shapes().then_some(side),
            along: problem.along.map(|own| own.to_string()),
            length: problem.length.clone(),
            snap: problem.snap.map(|own| own.to_string()),
            network: problem.network.as_deref().map(name),
            network_layer: problem.network_layer.clone(),
            network_where: problem.network_conditions.clone(),
            table: problem.table.as_deref().map(name),
            table_layer: problem.table_layer.clone(),
            within: problem.within,
            pairs: problem.pairs.clone(),
            site_id: problem.site_id.clone(),
            reachable: instance.excuses_unreachable(),
            margin: problem.margin.map(|margin| margin.to_string()),
            crs: problem.crs.as_ref().map(|crs| crs.definition().to_owned()),
            layer: problem.layer.clone(),
            columns: problem.columns.clone(),
            decimal: problem.decimal_mark.map(|mark| mark.to_string()),
            nodes: problem.nodes.as_deref().map(name),
            lines: problem.lines.unwrap_or(Lines::Ends).to_string(),
            at_nodes: problem.sites == Some(SiteSource::Nodes),
            sites: problem.sites_file().map(name),
            conflict_free: problem.conflict_free,
            existing: problem.existing.as_deref().map(name),
            weight: problem.weight.clone(),
            budget,
            target,
            id: problem.id.clone(),
            cost: problem.cost.clone(),
            sites_layer: problem.sites_layer.clone(),
            existing_layer: problem.existing_layer.clone(),
            rule: StoredRule::of(instance),
            least: problem.least,
            conditions: problem.conditions.clone(),
            sites_conditions: problem.sites_conditions.clone(),
            existing_conditions: problem.existing_conditions.clone(),
            reach: problem.reach.clone(),
            devices: problem.catalogue.clone(),
            times: problem.times.clone(),
            capacity: problem.capacity.clone(),
            avoid: zones(&problem.avoid),
            inside: zones(&problem.inside),
            paper: problem.paper,
            scale: problem.scale,
            border: problem.border,
            overlap: problem.overlap,
            turn: problem.turn,
            run,
        }
    }

    /// The lowest format version that can state them.
    pub(crate) fn version(&self) -> u64 {
        let conditions = [&self.conditions, &self.sites_conditions, &self.existing_conditions];
        let has_conditions = conditions.iter().any(|conditions| !conditions.is_empty());
        let has_rules = self.reach.is_some()
            || self.devices.is_some()
            || self.times.is_some()
            || self.capacity.is_some();
        let has_shares = self.rule.is_some() && self.budget.or(self.target).is_some();
        if has_conditions
            || self.paper.is_some()
            || self.turn
            || self.crs.as_ref().is_some_and(|own| own.len() <= 2)
            || has_shares
            || self.avoid.is_some()
            || self.inside.is_some()
            || has_rules
            || self.side.is_none()
            || self.site_id.is_some()
            || self.reachable
        {
            3
        } else if self.side.and_then(Side::radius).is_some()
            || self.least.is_some()
            || self.rule.is_some()
        {
            2
        } else {
            1
        }
    }

    pub(super) fn into_problem(self, version: u64) -> Result<Problem> {
        fn parsed<T: std::str::FromStr<Err = ParseError>>(
            text: Option<String>,
        ) -> Result<Option<T>> {
            text.map(|text| text.parse()).transpose().map_err(Error::new)
        }
        let zones = |own: Option<StoredZones>| {
            own.map_or_else(ZoneFiles::default, |own| ZoneFiles {
                files: Vec::new(),
                layer: own.layer,
                conditions: own.conditions,
            })
        };
        Ok(Problem {
            side: self.side,
            avoid: zones(self.avoid),
            inside: zones(self.inside),
            along: parsed(self.along)?,
            length: self.length,
            snap: parsed(self.snap)?,
            network_layer: self.network_layer,
            network_conditions: self.network_where,
            table_layer: self.table_layer,
            within: self.within,
            pairs: self.pairs,
            site_id: self.site_id,
            reachable: self.reachable,
            margin: parsed(self.margin)?,
            crs: self.crs.as_deref().map(Crs::declared),
            layer: self.layer,
            columns: self.columns,
            decimal_mark: parsed(self.decimal)?,
            lines: parsed(Some(self.lines).filter(|_| self.table.is_none()))?,
            sites: self.at_nodes.then_some(SiteSource::Nodes),
            conflict_free: self.conflict_free && self.at_nodes,
            weight: self.weight,
            goal: goal(self.budget, self.target)?,
            id: self.id,
            cost: self.cost,
            sites_layer: self.sites_layer,
            existing_layer: self.existing_layer,
            rule: self.rule.map(StoredRule::rule),
            least: self.least,
            conditions: self.conditions,
            sites_conditions: self.sites_conditions,
            existing_conditions: self.existing_conditions,
            reach: self.reach,
            catalogue: self.devices,
            times: self.times,
            capacity: self.capacity,
            paper: self.paper,
            scale: self.scale,
            border: self.border,
            overlap: self.overlap,
            turn: self.turn,
            plane_version: Some(version),
            ..Problem::default()
        })
    }

    /// Each option for zones that was given, with the names of its files.
    pub(super) fn zones(&self) -> Vec<(Setting, Vec<String>)> {
        let given = [(Setting::Avoid, &self.avoid), (Setting::Inside, &self.inside)].into_iter();
        given.filter_map(|(setting, own)| Some((setting, own.as_ref()?.files.clone()))).collect()
    }

    pub(super) fn warnings(&self) -> Vec<Message> {
        let warning = |(setting, name): (Setting, &Option<String>)| {
            Some(message!(
                "the solution was made with {} {}, which is not taken from it",
                setting,
                quoted(name.as_ref()?)
            ))
        };
        [(Setting::Sites, &self.sites), (Setting::Existing, &self.existing)]
            .into_iter()
            .filter_map(warning)
            .collect()
    }
}

pub(crate) fn goal(budget: Option<Decimal>, target: Option<Decimal>) -> Result<Option<Goal>> {
    match (budget, target) {
        (Some(_), Some(_)) => Err(Error::new("it stores both a budget and a target")),
        _ => Ok(budget.map(Goal::Budget).or(target.map(Goal::Target))),
    }
}

pub(crate) fn budget_and_target(goal: Goal) -> (Option<Decimal>, Option<Decimal>) {
    match goal.closed() {
        closed::Goal::Budget(budget) => (Some(budget), None),
        closed::Goal::Target(share) => (None, Some(share)),
        closed::Goal::All => (None, None),
    }
}
