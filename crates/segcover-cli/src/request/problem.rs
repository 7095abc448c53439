//! The options that define a problem, which several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use segcover::{Decimal, Goal, Rule};
use segcover_core::{Setting, message};
use segcover_io::{Condition, Crs, DecimalMark, Least, Length, Lines, Problem, Side, SiteSource};

use super::BookOptions;
use super::help::{BOOKS, GOAL, HOW_WELL, REACH, READING, WATCHED, WHERE};
use super::values::{
    Distance, Size, Target, Within, along, aspect, budget, one_of, radius, side, target, within,
};

const CONDITION: &str = "KEY[=VALUE,...]";

#[derive(Clone, Debug, Args)]
pub struct ProblemOptions {
    /// The size: S or WxH, in the input's unit or with m, km, cm, ft, yd, mi, nmi or deg; or least, with --budget
    #[arg(long, value_name = "S", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = side)]
    pub side: Option<Size>,
    /// Place discs with this radius, in the same units; or least, with --budget
    #[arg(long, value_name = "R", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = radius)]
    pub radius: Option<Size>,
    /// With --side least: the proportions of a rectangle or a page
    #[arg(long, value_name = "WxH", value_parser = aspect, help_heading = REACH)]
    pub aspect: Option<Side>,
    /// Count an end only if it lies at least this far inside the edge
    #[arg(long, value_name = "M", allow_hyphen_values = true, help_heading = REACH)]
    pub margin: Option<Length>,
    /// In place of a size, how far a device reaches along the links; or least, with --budget
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = along)]
    pub along: Option<Distance>,
    /// The column of the links' lengths, such as minutes [default: a model's, or as they are drawn]
    #[arg(long, value_name = "COLUMN", help_heading = REACH)]
    pub length: Option<String>,
    /// Also join an end to a line within this distance
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    pub snap: Option<Length>,
    /// The links to travel on; the input then holds the points to serve
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub network: Option<PathBuf>,
    /// In place of a size, which site reaches which demand: pairs, a matrix, or a file of OR-Library or PACE
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub table: Option<PathBuf>,
    /// The greatest distance in the table at which a site reaches a demand; or least, with --budget
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = within)]
    pub within: Option<Within>,
    /// The columns of a table of pairs, by name or number
    #[arg(
        long,
        value_name = "DEMAND,SITE[,DISTANCE]",
        value_delimiter = ',',
        help_heading = REACH
    )]
    pub pairs: Vec<String>,
    /// The column of the sites, and of the existing devices, with each one's own size, in the unit of the size
    #[arg(long, value_name = "COLUMN", help_heading = REACH)]
    pub reach: Option<String>,
    /// In place of a size, types of device: a table name,cost with radius, side, along or within, and perhaps capacity
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub devices: Option<PathBuf>,

    /// Cover all of each line and polygon, and not just an end of each link
    #[arg(long, help_heading = WATCHED)]
    pub whole: bool,
    /// With --whole: keep each feature on one page
    #[arg(long, help_heading = WATCHED)]
    pub unsplit: bool,
    /// Weigh links by this column, for a budget, a target or a capacity [default: 1 each; with --whole, length or area]
    #[arg(long, value_name = "COLUMN", help_heading = WATCHED)]
    pub weight: Option<String>,
    /// What a polyline stands for [default: ends]
    #[arg(long, value_name = "KIND", help_heading = WATCHED)]
    #[arg(value_parser = one_of::<Lines>(["ends", "pieces", "vertices"]))]
    pub lines: Option<Lines>,

    /// Each demand needs so many devices, at different sites; or as many as this column says
    #[arg(
        long,
        value_name = "K|COLUMN",
        allow_hyphen_values = true,
        help_heading = HOW_WELL
    )]
    pub times: Option<String>,
    /// Each demand goes to one device, which serves at most so much --weight; or as much as this column of the sites says
    #[arg(
        long,
        value_name = "N|COLUMN",
        allow_hyphen_values = true,
        help_heading = HOW_WELL
    )]
    pub capacity: Option<String>,

    /// Centre shapes only on the ends of links
    #[arg(long, help_heading = WHERE)]
    pub at_nodes: bool,
    /// Choose only among these centres: points or node ids, perhaps with a cost
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub sites: Option<PathBuf>,
    /// The column of the sites that holds their cost, or none [default: the one with "cost" in its name]
    #[arg(long, value_name = "COLUMN", help_heading = WHERE)]
    pub cost: Option<String>,
    /// Shapes that are already in place, as centres, node ids or a cover
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub existing: Option<PathBuf>,
    /// Drop the sites that hold both ends of a link
    #[arg(long, help_heading = WHERE)]
    pub conflict_free: bool,
    /// Polygons inside which no centre may lie; a border is allowed. Repeatable
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub avoid: Vec<PathBuf>,
    /// Polygons in one of which each centre must lie. Repeatable
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub inside: Vec<PathBuf>,

    /// Cover the most with at most N shapes, or at most that cost; with least, cover all with so many
    #[arg(long, value_name = "N", help_heading = GOAL)]
    #[arg(allow_hyphen_values = true, value_parser = budget)]
    pub budget: Option<Decimal>,
    /// Cover this share with the fewest shapes; or reachable, for all that the sites can cover
    #[arg(long, value_name = "P%", help_heading = GOAL)]
    #[arg(allow_hyphen_values = true, value_parser = target)]
    pub target: Option<Target>,

    #[command(flatten)]
    pub book: BookOptions,
    /// Lines and areas to draw in grey beneath the plan; they need not be covered. Repeatable
    #[arg(long, value_name = "FILE", help_heading = BOOKS)]
    pub background: Vec<PathBuf>,

    /// The node table, for a table of links that name their nodes
    #[arg(long, value_name = "FILE", help_heading = READING)]
    pub nodes: Option<PathBuf>,
    /// The coordinate system: EPSG:CODE, ESRI:CODE, a PROJ string, WKT, or m, ft or none for plain numbers
    #[arg(long, value_name = "CODE", help_heading = READING)]
    pub crs: Option<Crs>,
    /// The coordinate columns, by name or number: X1,Y1,X2,Y2 or X,Y or WKT; with --nodes, FROM,TO or FROM,TO,X,Y
    #[arg(long, value_name = "A,B,C,D", value_delimiter = ',', help_heading = READING)]
    pub columns: Vec<String>,
    /// The decimal mark of tables, where it is ambiguous
    #[arg(long, value_name = "MARK", help_heading = READING)]
    #[arg(value_parser = one_of::<DecimalMark>(["point", "comma"]))]
    pub decimal: Option<DecimalMark>,
    /// The column that names the links
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub id: Option<String>,
    /// The column that names the sites
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub site_id: Option<String>,
    /// The layer, the sheet, the KML folder, or the file in a zip archive
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub layer: Option<String>,
    /// Read only the records that have this attribute, or one of these values of it. Repeatable; all must hold
    #[arg(long = "where", value_name = CONDITION, help_heading = READING)]
    pub conditions: Vec<Condition>,
    /// The layer of the sites, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub sites_layer: Option<String>,
    /// The same for the sites, in their file or else in the input
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub sites_where: Vec<Condition>,
    /// The layer of the existing shapes, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub existing_layer: Option<String>,
    /// The same for the existing shapes, in their file or else in the input
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub existing_where: Vec<Condition>,
    /// The layer of the links to travel on, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub network_layer: Option<String>,
    /// Travel only on the links that have this attribute, in their file or else in the input. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub network_where: Vec<Condition>,
    /// The sheet or the layer of the table, in its file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub table_layer: Option<String>,
    /// The layer of the polygons to avoid, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub avoid_layer: Option<String>,
    /// Avoid only the polygons that have this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub avoid_where: Vec<Condition>,
    /// The layer of the polygons to keep inside, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub inside_layer: Option<String>,
    /// Keep inside only the polygons that have this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub inside_where: Vec<Condition>,
    /// The layer of the background, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub background_layer: Option<String>,
    /// Draw only the background that has this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub background_where: Vec<Condition>,
}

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
