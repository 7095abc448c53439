//! The files that a command will write: checked before it starts, and put in place together.

use std::{
    io::{self, Write},
    path::Path,
};

use anyhow::{Result, bail};
use segcover_io::{CoverFormat, ErrorKind, Output, Plan};
use segcover_plot::Scene;

use crate::{args::OutputArgs, console, report};

/// Outputs, each with what goes into it.
pub(crate) struct Destinations<T> {
    outputs: Vec<(Output, T)>,
}

impl<T: Copy> Destinations<T> {
    pub(crate) fn new() -> Self {
        Self { outputs: Vec::new() }
    }

    /// Adds a file, and returns the one of `formats` that its extension picks. `*` is any extension,
    /// and standard output gets the first.
    pub(crate) fn add(
        &mut self,
        path: &Path,
        inputs: &[&Path],
        formats: &[(&str, T)],
    ) -> Result<T> {
        let output = Output::new(path, inputs)?;
        let extension = output.extension();
        let Some(&(_, content)) = formats
            .iter()
            .find(|format| output.is_standard_output() || ["*", &extension].contains(&format.0))
        else {
            let known: Vec<_> = formats.iter().map(|format| format!(".{}", format.0)).collect();
            bail!(
                "{}: its extension names no format that can be written here\n  use one of: {}",
                path.display(),
                known.join(" ")
            );
        };
        if self.outputs.iter().any(|(other, _)| other.clashes_with(&output)) {
            bail!("{}: two outputs would go there\n  give each its own name", path.display());
        }
        self.outputs.push((output, content));
        Ok(content)
    }

    pub(crate) fn use_standard_output(&self) -> bool {
        self.outputs.iter().any(|(output, _)| output.is_standard_output())
    }

    pub(crate) fn leave_room_for_json(&self, json: bool) -> Result<()> {
        if json && self.use_standard_output() {
            bail!(
                "--json and the output - both need standard output\n  write one of them to a file"
            );
        }
        Ok(())
    }

    /// Writes all, and replaces no file unless all could be written. Returns the files' names.
    pub(crate) fn write(
        &self,
        mut write: impl FnMut(T, &mut dyn Write) -> io::Result<()>,
    ) -> Result<Vec<String>> {
        let mut staged = Vec::new();
        for (output, content) in &self.outputs {
            match output.stage(|out| write(*content, out)) {
                // The reader has seen enough.
                Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => {}
                file => staged.push(file?),
            }
        }
        staged.into_iter().try_for_each(|file| file.commit())?;
        Ok(self
            .outputs
            .iter()
            .filter(|(output, _)| !output.is_standard_output())
            .map(|(output, _)| output.path().display().to_string())
            .collect())
    }
}

/// What can be written of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Cover(CoverFormat),
    Svg,
    Png,
    Page,
    Certificate,
    Assignment,
}

const COVER_FORMATS: &[(&str, Content)] = &[
    ("csv", Content::Cover(CoverFormat::Csv)),
    ("geojson", Content::Cover(CoverFormat::GeoJson)),
    ("gpkg", Content::Cover(CoverFormat::GeoPackage)),
    ("json", Content::Cover(CoverFormat::Json)),
    ("ron", Content::Cover(CoverFormat::Ron)),
    ("svg", Content::Svg),
    ("png", Content::Png),
    ("html", Content::Page),
];

impl Destinations<Content> {
    pub(crate) fn for_plan(
        args: &OutputArgs,
        certificate: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Self> {
        let mut destinations = Self::new();
        args.output
            .iter()
            .try_for_each(|path| destinations.add(path, inputs, COVER_FORMATS).map(drop))?;
        for (path, content) in
            [(certificate, Content::Certificate), (args.assignment.as_deref(), Content::Assignment)]
        {
            path.map(|path| destinations.add(path, inputs, &[("*", content)])).transpose()?;
        }
        destinations.leave_room_for_json(args.json)?;
        Ok(destinations)
    }

    /// Roughly how long writing takes, as a multiple of the time that reading the input took.
    pub(crate) fn effort(&self) -> f64 {
        let effort = |&(_, content): &(Output, Content)| match content {
            Content::Certificate => 0.1,
            Content::Cover(CoverFormat::Csv) | Content::Assignment => 0.6,
            Content::Cover(_) | Content::Svg | Content::Page => 3.0,
            Content::Png => 15.0,
        };
        self.outputs.iter().map(effort).sum()
    }

    pub(crate) fn warn_of_surprises(&self, network: &segcover_io::Network) {
        if network.crs().is_none()
            && self
                .outputs
                .iter()
                .any(|(_, content)| *content == Content::Cover(CoverFormat::GeoJson))
        {
            console::warn(
                "the coordinate system is unknown, so the GeoJSON is in the input's own coordinates; --crs names the system",
            );
        }
    }

    pub(crate) fn write_plan(&self, plan: &Plan<'_>) -> Result<Vec<String>> {
        let network = plan.network();
        let scene = std::cell::LazyCell::new(|| {
            let scene = Scene::new(network.instance(), plan.cover())
                .with_caption(report::describe(network, plan.summary()))
                .with_certificate(plan.certificate())
                .with_labels(|segment| network.label(segment));
            match network.metres_per_unit() {
                Some(metres) => scene.with_metres_per_unit(metres),
                None => scene,
            }
        });
        self.write(|content, out| match content {
            Content::Cover(format) => plan.write_cover(format, out),
            Content::Svg => out.write_all(scene.svg().as_bytes()),
            Content::Png => out.write_all(&scene.png()?),
            Content::Page => out.write_all(scene.html().as_bytes()),
            Content::Certificate => plan.write_certificate(out),
            Content::Assignment => plan.write_assignment(out),
        })
    }
}
