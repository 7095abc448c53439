use std::{io::Write, path::Path};

use anyhow::{Context, Result};
use segcover::{Cover, Instance};
use segcover_hardness::{SatReduction, VertexCoverReduction};
use segcover_io::{InstanceFormat, Layout, Problem, dimacs, write_instance};
use serde_json::{Value, json};

use super::INSTANCE_FORMATS;
use crate::{
    args::{Reduce, ReduceArgs},
    console,
    destinations::Destinations,
    failure::Refuted,
    report::{counted, grouped},
};

#[derive(Clone, Copy)]
enum Content {
    Instance(InstanceFormat),
    Sites,
}

pub(super) fn run(args: &Reduce) -> Result<()> {
    match args {
        Reduce::VertexCover { common, sites } => vertex_cover(common, sites.as_deref()),
        Reduce::Planar3Sat(args) => planar_3sat(args),
    }
}

fn vertex_cover(args: &ReduceArgs, sites: Option<&Path>) -> Result<()> {
    let destinations = destinations(args, sites)?;
    let reduction = VertexCoverReduction::new(&dimacs::read_graph(&args.input)?)
        .with_context(|| args.input.display().to_string())?;
    let instance = reduction.instance_with_sites();
    let mut report = Report::new(instance);
    if let Some(vertices) =
        map_back(args, reduction.instance(), |cover| reduction.vertex_cover_from(cover))?
    {
        report.add(
            "vertex_cover",
            json!(vertices),
            format!("a vertex cover of size {}: {}", grouped(vertices.len()), spaced(&vertices)),
        );
    }
    report.finish(args, &destinations, instance)
}

fn planar_3sat(args: &ReduceArgs) -> Result<()> {
    let destinations = destinations(args, None)?;
    let reduction = SatReduction::new(&dimacs::read_formula(&args.input)?)
        .with_context(|| args.input.display().to_string())?;
    let (instance, target) = (reduction.instance(), reduction.target());
    let mut report = Report::new(instance);
    report.add(
        "target",
        json!(target),
        format!(
            "the formula is satisfiable exactly if {} can cover them",
            counted(target, "square")
        ),
    );
    if let Some(values) = map_back(args, instance, |cover| reduction.assignment_from(cover))? {
        let literals: Vec<i64> = values
            .into_iter()
            .zip(1..)
            .map(|(value, variable): (_, i64)| if value { variable } else { -variable })
            .collect();
        report.add(
            "assignment",
            json!(literals),
            format!("a satisfying assignment: {}", spaced(&literals)),
        );
    }
    report.finish(args, &destinations, instance)
}

fn destinations(args: &ReduceArgs, sites: Option<&Path>) -> Result<Destinations<Content>> {
    let inputs: Vec<_> = args.cover.iter().chain([&args.input]).cloned().collect();
    let formats: Vec<_> = INSTANCE_FORMATS
        .iter()
        .map(|&(extension, format)| (extension, Content::Instance(format)))
        .collect();
    let mut destinations = Destinations::new();
    for (path, formats) in
        [(args.output.as_deref(), &formats[..]), (sites, &[("csv", Content::Sites)])]
    {
        path.map(|path| destinations.add(path, &inputs, formats)).transpose()?;
    }
    destinations.leave_room_for_json(args.json)?;
    Ok(destinations)
}

/// The answer that `--cover` stands for, if that was given.
fn map_back<T>(
    args: &ReduceArgs,
    instance: &Instance,
    map: impl Fn(&Cover) -> Result<T, segcover_hardness::Error>,
) -> Result<Option<T>> {
    let Some(path) = &args.cover else { return Ok(None) };
    let cover = Layout::read(path, &Problem::default())?.plain_cover(instance.footprint())?;
    Ok(Some(map(&cover).map_err(|error| Refuted::new(format!("{}: {error}", path.display())))?))
}

fn spaced(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// The summary, as JSON and in words.
struct Report {
    object: Value,
    lines: Vec<String>,
}

impl Report {
    fn new(instance: &Instance) -> Self {
        let segments = instance.segments().len();
        Self {
            object: json!({ "segments": segments, "side": 1 }),
            lines: vec![format!("{}, side 1", counted(segments, "segment"))],
        }
    }

    fn add(&mut self, name: &str, value: Value, line: String) {
        self.object[name] = value;
        self.lines.push(line);
    }

    fn finish(
        mut self,
        args: &ReduceArgs,
        destinations: &Destinations<Content>,
        instance: &Instance,
    ) -> Result<()> {
        let written = destinations.write(|content, out| match content {
            Content::Instance(format) => write_instance(instance, format, out),
            Content::Sites => write_sites(instance, out),
        })?;
        if args.json {
            return console::result(self.object);
        }
        self.lines.extend((!written.is_empty()).then(|| format!("wrote {}", written.join(", "))));
        console::summary(self.lines.join("\n"), destinations.use_standard_output())
    }
}

fn write_sites(instance: &Instance, out: &mut dyn Write) -> std::io::Result<()> {
    let footprint = instance.footprint();
    writeln!(out, "x,y")?;
    instance.sites().unwrap_or_default().iter().try_for_each(|site| {
        writeln!(out, "{},{}", footprint.decimal(site.x), footprint.decimal(site.y))
    })
}
