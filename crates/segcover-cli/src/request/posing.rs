//! From the options to a problem, if they go together.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use segcover::{Goal, Rule};
use segcover_core::{Setting, message};
use segcover_io::{Condition, Least, Problem, Side, SiteSource};

use super::{
    ProblemOptions,
    values::{Distance, Size, Target, Within, side},
};

impl ProblemOptions {
    pub(crate) fn problem(&self, input: &Path) -> Result<Problem> {
        ensure!(
            self.side.is_none() || self.radius.is_none(),
            message!(
                "{} asks for squares, and {} for discs\n  leave out one of them",
                Setting::Side,
                Setting::Radius
            )
        );
        ensure!(
            !self.at_nodes
                || self.sites.is_none()
                    && self.sites_layer.is_none()
                    && self.sites_where.is_empty(),
            message!(
                "{} and {} both say where centres may stand\n  leave out one of them",
                Setting::AtNodes,
                Setting::Sites
            )
        );
        ensure!(
            self.whole || self.book.paper.is_some() || !self.unsplit,
            message!("{} is about whole features\n  add {}", Setting::Unsplit, Setting::Whole)
        );
        let mut problem = Problem::default();
        let least_distance =
            self.fill_table(input, &mut problem)?.or(self.fill_along(input, &mut problem)?);
        let rivals = [
            (Setting::Side, self.side.is_some()),
            (Setting::Radius, self.radius.is_some()),
            (Setting::Aspect, self.aspect.is_some()),
            (Setting::Along, self.along.is_some() || problem.network.is_some()),
            (Setting::Table, problem.table.is_some()),
            (Setting::Devices, self.devices.is_some()),
            (Setting::Reach, self.reach.is_some()),
        ];
        let least_scale = self.book.fill(
            rivals.into_iter().find(|own| own.1).map(|own| own.0),
            self.margin.is_some(),
            &mut problem,
        )?;
        let target = if let Some(Target::Share(share)) = self.target {
            Some(Goal::Target(share))
        } else {
            None
        };
        problem.reachable = self.target == Some(Target::Reachable);
        match self.side.or(self.radius).or(least_distance).or(least_scale) {
            Some(Size::Least(shape)) => {
                (problem.least, problem.goal) = (Some(self.least(shape)?), target)
            }
            given => {
                ensure!(
                    self.aspect.is_none(),
                    message!(
                        "{} goes with {}\n  give a rectangle's size as {}",
                        Setting::Aspect,
                        Setting::Side.set("least"),
                        Setting::Side.set("WxH")
                    )
                );
                ensure!(
                    self.budget.is_none() || self.target.is_none(),
                    message!(
                        "{} and {} go together only when the size is least\n  leave out one of them, or see both in a curve",
                        Setting::Budget,
                        Setting::Target
                    )
                );
                problem.side = if let Some(Size::Given(side)) = given { Some(side) } else { None };
                problem.goal = self.budget.map(Goal::Budget).or(target);
            }
        }
        problem.margin = self.margin;
        // A layer or a condition alone is about the input.
        let own = |layer: &Option<String>, conditions: &[Condition]| {
            (layer.is_some() || !conditions.is_empty()).then(|| input.to_owned())
        };
        problem.sites = self
            .sites
            .clone()
            .or(own(&self.sites_layer, &self.sites_where))
            .map(SiteSource::File)
            .or(self.at_nodes.then_some(SiteSource::Nodes));
        problem.conflict_free = self.conflict_free;
        for (zones, files, layer, conditions) in [
            (&mut problem.avoid, &self.avoid, &self.avoid_layer, &self.avoid_where),
            (&mut problem.inside, &self.inside, &self.inside_layer, &self.inside_where),
            (
                &mut problem.background,
                &self.background,
                &self.background_layer,
                &self.background_where,
            ),
        ] {
            zones.files = if files.is_empty() {
                Vec::from_iter(own(layer, conditions))
            } else {
                files.clone()
            };
            (zones.layer, zones.conditions) = (layer.clone(), conditions.clone());
        }
        problem.existing =
            self.existing.clone().or(own(&self.existing_layer, &self.existing_where));
        problem.rule = (self.whole || self.book.paper.is_some()).then_some(if self.unsplit {
            Rule::Unsplit
        } else {
            Rule::Whole
        });

        (problem.reach, problem.devices, problem.times) =
            (self.reach.clone(), self.devices.clone(), self.times.clone());
        problem.capacity.clone_from(&self.capacity);
        problem.weight.clone_from(&self.weight);
        problem.nodes.clone_from(&self.nodes);
        problem.layer.clone_from(&self.layer);
        problem.columns = self.columns.iter().map(|column| column.trim().to_owned()).collect();
        problem.crs.clone_from(&self.crs);
        problem.id.clone_from(&self.id);
        problem.cost.clone_from(&self.cost);
        problem.sites_layer.clone_from(&self.sites_layer);
        problem.existing_layer.clone_from(&self.existing_layer);
        problem.conditions.clone_from(&self.conditions);
        problem.sites_conditions.clone_from(&self.sites_where);
        problem.existing_conditions.clone_from(&self.existing_where);
        problem.site_id.clone_from(&self.site_id);
        problem.lines = self.lines;
        problem.decimal_mark = self.decimal;
        Ok(problem)
    }

    /// Returns a size that stands for the least distance, if that is asked for.
    fn fill_table(&self, input: &Path, problem: &mut Problem) -> Result<Option<Size>> {
        problem.table = self.table.clone().or(self.table_layer.as_ref().map(|_| input.to_owned()));
        let size = self.side.map(|_| Setting::Side).or(self.radius.map(|_| Setting::Radius));
        let own =
            self.within.map(|_| Setting::Within).or(self.pairs.first().map(|_| Setting::Pairs));
        let of_input = [
            (Setting::Id, self.id.is_some()),
            (Setting::Layer, self.layer.is_some()),
            (Setting::Nodes, self.nodes.is_some()),
            (Setting::Columns, !self.columns.is_empty()),
            (Setting::Where, !self.conditions.is_empty()),
            (Setting::SitesWhere, self.sites.is_none() && !self.sites_where.is_empty()),
            (Setting::SitesLayer, self.sites.is_none() && self.sites_layer.is_some()),
        ];
        match (problem.table.is_some(), size.or(self.aspect.map(|_| Setting::Aspect)), own) {
            (true, Some(size), _) => bail!(message!(
                "{} says what each site reaches, so {} has no meaning\n  give the distance with {}",
                Setting::Table,
                size,
                Setting::Within
            )),
            (false, _, Some(own)) => bail!(message!(
                "{} is about a table of which site reaches which demand\n  add {}",
                own,
                Setting::Table.set("FILE")
            )),
            (true, ..)
                if let Some((setting, _)) =
                    of_input.into_iter().find(|own| own.1 && input == "") =>
            {
                bail!(message!(
                    "{} is about an input, and there is only the table\n  give a file of the demand too; the table's own columns are named with {}",
                    setting,
                    Setting::Pairs
                ))
            }
            (true, ..)
                if self.site_id.is_some()
                    && self.sites.is_none()
                    && self.sites_layer.is_none()
                    && self.sites_where.is_empty() =>
            {
                bail!(message!(
                    "{} names a column of the sites, but no file of sites is given\n  add {}; the table's own columns are named with {}",
                    Setting::SiteId,
                    Setting::Sites.set("FILE"),
                    Setting::Pairs
                ))
            }
            (false, ..) if input == "" => bail!(message!(
                "there is nothing to cover\n  give an input, or {}",
                Setting::Table.set("FILE")
            )),
            (true | false, ..) => {}
        }
        problem.table_layer.clone_from(&self.table_layer);
        problem.pairs = self.pairs.iter().map(|column| column.trim().to_owned()).collect();
        Ok(match self.within {
            Some(Within::Least) => Some(side("least")?),
            Some(Within::Given(distance)) => {
                problem.within = Some(distance);
                None
            }
            None => None,
        })
    }

    /// As [`Self::fill_table`].
    fn fill_along(&self, input: &Path, problem: &mut Problem) -> Result<Option<Size>> {
        let others = [
            (Setting::Side, self.side.is_some()),
            (Setting::Radius, self.radius.is_some()),
            (Setting::Aspect, self.aspect.is_some()),
            (Setting::Table, problem.table.is_some()),
        ];
        if let Some((other, _)) = others.into_iter().find(|own| own.1 && self.along.is_some()) {
            bail!(message!(
                "{} and {} both say how far a device reaches\n  leave out one of them",
                Setting::Along,
                other
            ));
        }
        let has_own = self.network_layer.is_some() || !self.network_where.is_empty();
        problem.network = self.network.clone().or(has_own.then(|| input.to_owned()));
        (problem.length, problem.snap) = (self.length.clone(), self.snap);
        (problem.network_layer, problem.network_conditions) =
            (self.network_layer.clone(), self.network_where.clone());
        let own = [
            (Setting::Length, self.length.is_some()),
            (Setting::Snap, self.snap.is_some()),
            (Setting::Network, problem.network.is_some()),
        ];
        // A stored plan may supply the distance.
        let has_shape = self.side.is_some() || self.radius.is_some() || problem.table.is_some();
        if let Some((setting, _)) = own.into_iter().find(|own| own.1 && has_shape) {
            bail!(message!(
                "{} is about reach along the network\n  give the distance with {}",
                setting,
                Setting::Along
            ));
        }
        problem.along =
            if let Some(Distance::Given(distance)) = self.along { Some(distance) } else { None };
        Ok(matches!(self.along, Some(Distance::Least)).then(|| side("least")).transpose()?)
    }

    fn least(&self, shape: Side) -> Result<Least> {
        let Some(budget) = self.budget else {
            bail!(message!(
                "the least size depends on how many shapes there may be\n  give that with {}",
                Setting::Budget.set("N")
            ));
        };
        ensure!(
            self.aspect.is_none() || self.radius.is_none(),
            message!(
                "{} is for rectangles, and a disc has none\n  leave it out, or give {}",
                Setting::Aspect,
                Setting::Side.set("least")
            )
        );
        ensure!(
            !self.conflict_free,
            message!(
                "with {} a larger size may do worse, so the least is not searched for\n  leave it out, or give a size",
                Setting::ConflictFree
            )
        );
        ensure!(
            self.target != Some(Target::Reachable),
            message!(
                "what is reachable depends on the size, so {} has no least size\n  leave it out, or give a share",
                Setting::Target.set("reachable")
            )
        );
        if self.along.is_some() {
            return Ok(Least::along(budget));
        }
        Ok(Least::new(budget, self.aspect.unwrap_or(shape)))
    }

    /// The files that are read: `input`, and those that options name.
    pub(crate) fn files(&self, input: &Path) -> Vec<PathBuf> {
        let named =
            [&self.sites, &self.existing, &self.nodes, &self.table, &self.network, &self.devices]
                .into_iter()
                .flatten()
                .chain(&self.avoid)
                .chain(&self.inside)
                .chain(&self.background)
                .cloned();
        named.chain([input.to_owned()]).collect()
    }
}
