//! segcover's own versioned files: an instance in RON, and a solution in RON or JSON.
//!
//! Numbers that must stay exact are strings. A released version's shape never changes; a new
//! version gets types of its own, and a conversion from these.

use std::io::{self, Write};

use segcover_core::{Algorithm, Decimal, Goal, Instance, Point, SiteId, Summary};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Lines, Plan, Problem, Side, SiteSource,
    error::{Error, Place, Result, quoted},
    features::{Features, Position, Shape},
};

const INSTANCE: &str = "segcover-instance";
const SOLUTION: &str = "segcover-solution";
const VERSION: u64 = 1;

/// What a file stores besides its shapes.
#[derive(Debug)]
pub(crate) enum Stored {
    Instance(Box<InstanceFile>),
    Solution { problem: Box<Problem>, certificate: Vec<(u64, u64)> },
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InstanceFile {
    format: String,
    version: u64,
    pub(crate) side: Side,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) margin: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    budget: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    target: Option<Decimal>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) conflict_free: bool,
    segments: Vec<[Decimal; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) weights: Option<Vec<Decimal>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<Vec<Position>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) costs: Option<Vec<Decimal>>,
    /// Centres.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) existing: Vec<Position>,
}

impl InstanceFile {
    pub(crate) fn goal(&self) -> Result<Option<Goal>> {
        goal(self.budget, self.target)
    }
}

fn goal(budget: Option<Decimal>, target: Option<Decimal>) -> Result<Option<Goal>> {
    match (budget, target) {
        (Some(_), Some(_)) => Err(Error::new("it stores both a budget and a target")),
        _ => Ok(budget.map(Goal::Budget).or(target.map(Goal::Target))),
    }
}

fn budget_and_target(goal: Goal) -> (Option<Decimal>, Option<Decimal>) {
    match goal {
        Goal::Budget(budget) => (Some(budget), None),
        Goal::Target(share) => (None, Some(share)),
        _ => (None, None),
    }
}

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

#[derive(Serialize, Deserialize)]
struct SolutionFile {
    format: String,
    version: u64,
    options: Options,
    summary: Summary,
    cover: Vec<Square>,
    /// Each weighted segment's position in the input, from 1, and its weight.
    certificate: Vec<(u64, u64)>,
}

/// Other files are recorded by name, and are never opened on a solution's word.
#[derive(Serialize, Deserialize)]
struct Options {
    side: Side,
    margin: Option<String>,
    crs: Option<String>,
    layer: Option<String>,
    columns: Vec<String>,
    lines: String,
    at_nodes: bool,
    sites: Option<String>,
    conflict_free: bool,
    existing: Option<String>,
    weight: Option<String>,
    budget: Option<Decimal>,
    target: Option<Decimal>,
    run: RunSettings,
}

#[derive(Serialize, Deserialize)]
struct Square {
    id: usize,
    x: Decimal,
    y: Decimal,
    xmin: Decimal,
    ymin: Decimal,
    xmax: Decimal,
    ymax: Decimal,
    segments: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Syntax {
    Ron,
    Json,
}

impl Syntax {
    fn ron() -> ron::Options {
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
    }

    fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T> {
        match self {
            Self::Ron => Self::ron()
                .from_str(text)
                .map_err(|error| Error::new(error.code).at(Place::line(error.span.start.line))),
            Self::Json => serde_json::from_str(text).map_err(Error::new),
        }
    }

    fn write(self, value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Ron => {
                let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
                out.write_all(
                    Self::ron()
                        .to_string_pretty(value, style)
                        .map_err(io::Error::other)?
                        .as_bytes(),
                )?;
            }
            Self::Json => serde_json::to_writer_pretty(&mut *out, value)?,
        }
        writeln!(out)
    }
}

pub(super) fn is_stored_json(text: &str) -> bool {
    text.contains("\"segcover-") && serde_json::from_str::<Heading>(text).is_ok()
}

pub(super) fn read(text: &str, syntax: Syntax) -> Result<(Features, Option<Stored>)> {
    let Heading { format, version } = syntax.parse(text)?;
    let mut features = Features::default();
    let stored = match format.as_str() {
        INSTANCE | SOLUTION if version > VERSION => {
            let cause = format!(
                "it has format version {version}, and this segcover reads up to version {VERSION}"
            );
            return Err(Error::new(cause).with_remedy("install a newer segcover"));
        }
        INSTANCE if version == VERSION => read_instance(syntax.parse(text)?, &mut features)?,
        SOLUTION if version == VERSION => read_solution(syntax.parse(text)?, &mut features)?,
        _ => {
            return Err(Error::new(format!(
                "segcover has no format {} of version {version}",
                quoted(&format)
            )));
        }
    };
    Ok((features, Some(stored)))
}

fn read_instance(mut file: InstanceFile, features: &mut Features) -> Result<Stored> {
    for ([x1, y1, x2, y2], number) in std::mem::take(&mut file.segments).into_iter().zip(1..) {
        features.begin(Place("segment", number))?;
        features.push_link(Some([x1, y1]), &[], Some([x2, y2]));
    }
    Ok(Stored::Instance(Box::new(file)))
}

fn read_solution(
    SolutionFile { options, cover, certificate, .. }: SolutionFile,
    features: &mut Features,
) -> Result<Stored> {
    for (square, number) in cover.into_iter().zip(1..) {
        features.begin(Place("square", number))?;
        features.set("centre", &format!("{} {}", square.x, square.y))?;
        features.push_vertex([square.xmin, square.ymin]);
        features.push_vertex([square.xmax, square.ymax]);
        features.end_part(Shape::Bounds);
    }
    let problem = Problem {
        side: Some(options.side),
        margin: options.margin.map(|text| text.parse()).transpose().map_err(Error::new)?,
        crs: options.crs.map(|text| text.parse()).transpose().map_err(Error::new)?,
        layer: options.layer,
        columns: options.columns,
        lines: Some(options.lines.parse().map_err(Error::new)?),
        sites: options.at_nodes.then_some(SiteSource::Nodes),
        conflict_free: options.conflict_free && options.at_nodes,
        weight: options.weight,
        goal: goal(options.budget, options.target)?,
        ..Problem::default()
    };
    for (flag, name) in [("sites", options.sites), ("existing", options.existing)] {
        features.warnings.extend(name.map(|name| {
            format!(
                "the solution was made with --{flag} {}, which is not taken from it",
                quoted(&name)
            )
        }));
    }
    Ok(Stored::Solution { problem: Box::new(problem), certificate })
}

pub(crate) fn write_solution(
    plan: &Plan<'_>,
    syntax: Syntax,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (network, problem) = (plan.network(), plan.network().problem());
    let name = |path: &std::path::Path| {
        path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    let (budget, target) = budget_and_target(network.instance().goal());
    let options = Options {
        side: network.side(),
        margin: problem.margin.map(|margin| margin.to_string()),
        crs: problem.crs.as_ref().map(|crs| crs.definition().to_owned()),
        layer: problem.layer.clone(),
        columns: problem.columns.clone(),
        lines: problem.lines.unwrap_or(Lines::Ends).to_string(),
        at_nodes: problem.sites == Some(SiteSource::Nodes),
        sites: if let Some(SiteSource::File(path)) = &problem.sites {
            Some(name(path))
        } else {
            None
        },
        conflict_free: problem.conflict_free,
        existing: problem.existing.as_deref().map(name),
        weight: problem.weight.clone(),
        budget,
        target,
        run: plan.settings().clone(),
    };
    let square = |(index, &square)| {
        let ([x, y], [[xmin, ymin], [xmax, ymax]]) =
            (network.frame().centre(square), network.frame().bounds(square));
        Square {
            id: index + 1,
            x,
            y,
            xmin,
            ymin,
            xmax,
            ymax,
            segments: plan.assignment().loads()[index],
        }
    };
    let mut summary = plan.summary().clone();
    summary.seconds = None;
    let cover = plan.cover().squares().iter().enumerate().map(square).collect();
    let certificate = plan
        .certificate()
        .weights()
        .iter()
        .map(|&(id, weight)| (network.number(id), weight))
        .collect();
    syntax.write(
        &SolutionFile {
            format: SOLUTION.to_owned(),
            version: VERSION,
            options,
            summary,
            cover,
            certificate,
        },
        out,
    )
}

/// The formats in which an instance can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstanceFormat {
    /// The segments alone, as `x1,y1,x2,y2`.
    Csv,
    /// The whole instance, with its side.
    Ron,
}

/// Writes an instance.
///
/// # Errors
/// Those of `out`.
pub fn write_instance(
    instance: &Instance,
    format: InstanceFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    let footprint = instance.footprint();
    let position = |point: Point| [footprint.decimal(point.x), footprint.decimal(point.y)];
    let segments = instance.segments().iter().map(|segment| {
        let [[x1, y1], [x2, y2]] = segment.ends().map(position);
        [x1, y1, x2, y2]
    });
    if format == InstanceFormat::Csv {
        writeln!(out, "x1,y1,x2,y2")?;
        return segments
            .into_iter()
            .try_for_each(|[x1, y1, x2, y2]| writeln!(out, "{x1},{y1},{x2},{y2}"));
    }
    let (budget, target) = budget_and_target(instance.goal());
    let sites = instance.sites();
    let costs = (0..sites.map_or(0, <[Point]>::len))
        .map(|site| instance.cost_value(instance.cost(SiteId::new(site))));
    let file = InstanceFile {
        format: INSTANCE.to_owned(),
        version: VERSION,
        side: Side::of(footprint),
        margin: (footprint.margin() > 0).then(|| footprint.decimal(footprint.margin())),
        budget,
        target,
        conflict_free: instance.is_conflict_free(),
        segments: segments.collect(),
        weights: instance.has_weights().then(|| {
            instance.iter().map(|(id, _)| instance.weight_value(instance.weight(id))).collect()
        }),
        sites: sites.map(|sites| sites.iter().copied().map(position).collect()),
        costs: instance.has_costs().then(|| costs.collect()),
        existing: instance.existing().iter().map(|square| position(square.centre())).collect(),
    };
    Syntax::Ron.write(&file, out)
}
