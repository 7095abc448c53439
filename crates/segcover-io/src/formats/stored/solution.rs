use std::io::{self, Write};

use segcover_core::{Algorithm, Decimal, Summary};
use serde::{Deserialize, Serialize};

use super::{SOLUTION, Stored, Syntax, VERSION, budget_and_target, goal};
use crate::{
    Lines, Plan, Problem, Side, SiteSource,
    error::{Error, Place, Result, quoted},
    features::{Features, Shape},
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

#[derive(Serialize, Deserialize)]
pub(super) struct SolutionFile {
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

pub(super) fn read(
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
        decimal_mark: options.decimal.map(|text| text.parse()).transpose().map_err(Error::new)?,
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

pub(crate) fn write(plan: &Plan<'_>, syntax: Syntax, out: &mut dyn Write) -> io::Result<()> {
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
        decimal: problem.decimal_mark.map(|mark| mark.to_string()),
        nodes: problem.nodes.as_deref().map(name),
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
