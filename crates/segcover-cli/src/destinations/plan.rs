//! The outputs of `solve` and `verify`.

use std::{path::PathBuf, time::Duration};

use anyhow::{Result, bail};
use segcover_core::{Message, Setting, message};
use segcover_io::{CoverFormat, Network, Output};

use super::{Destinations, print, scene};
use crate::{
    commands::{plan::CheckedPlan, proof, trace},
    session::Host,
};

/// The files to write of a plan.
#[derive(Clone, Debug, Default)]
pub struct PlanFiles {
    /// Covers and pictures, whose extensions pick their formats.
    pub output: Vec<PathBuf>,
    /// The table of which shape covers which link.
    pub assignment: Option<PathBuf>,
    /// The weights that prove the bound.
    pub certificate: Option<PathBuf>,
    /// How the run went.
    pub trace: Option<PathBuf>,
    /// The reasoning behind the bound. Its model goes beside it.
    pub proof: Option<PathBuf>,
}

impl PlanFiles {
    pub(crate) fn use_standard_output(&self) -> bool {
        let tables = [&self.assignment, &self.certificate, &self.trace].into_iter().flatten();
        self.output.iter().chain(tables).any(|path| path == "-")
    }
}

/// What can be written of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Cover(CoverFormat),
    Svg,
    Png,
    Pdf,
    Page,
    Certificate,
    Assignment,
    Trace,
    Model,
    Proof,
}

const COVER_FORMATS: &[(&str, Content)] = &[
    ("csv", Content::Cover(CoverFormat::Csv)),
    ("geojson", Content::Cover(CoverFormat::GeoJson)),
    ("gpkg", Content::Cover(CoverFormat::GeoPackage)),
    ("kml", Content::Cover(CoverFormat::Kml)),
    ("gpx", Content::Cover(CoverFormat::Gpx)),
    ("json", Content::Cover(CoverFormat::Json)),
    ("ron", Content::Cover(CoverFormat::Ron)),
    ("svg", Content::Svg),
    ("png", Content::Png),
    ("pdf", Content::Pdf),
    ("html", Content::Page),
];

/// The time that it takes to fill and pack the pixels of the largest picture.
const BLANK_PICTURE: Duration = Duration::from_millis(100);

/// The extensions under which a table is read back as CSV. Devices and pipes have none.
pub(crate) const TABLE_EXTENSIONS: [&str; 3] = ["csv", "txt", ""];

impl Destinations<Content> {
    pub(crate) fn for_plan(files: &PlanFiles, inputs: &[PathBuf]) -> Result<Self> {
        let mut destinations = Self::new();
        files
            .output
            .iter()
            .try_for_each(|path| destinations.add(path, inputs, COVER_FORMATS).map(drop))?;
        for (path, content) in [
            (&files.certificate, Content::Certificate),
            (&files.assignment, Content::Assignment),
            (&files.trace, Content::Trace),
        ] {
            let formats = TABLE_EXTENSIONS.map(|extension| (extension, content));
            path.as_ref().map(|path| destinations.add(path, inputs, &formats)).transpose()?;
        }

        if let Some(path) = &files.proof {
            destinations.add(&proof::model_beside(path)?, inputs, &[("opb", Content::Model)])?;
            destinations.add(path, inputs, &[("pbp", Content::Proof)])?;
        }
        Ok(destinations)
    }

    /// Roughly how long writing takes, given the time that reading the input took.
    pub(crate) fn time_to_write(&self, reading: Duration) -> Duration {
        let time = |&(_, content): &(Output, Content)| match content {
            Content::Trace => Duration::ZERO,
            Content::Certificate => reading / 10,
            Content::Model | Content::Proof => reading,
            Content::Cover(CoverFormat::Csv) | Content::Assignment => reading.mul_f64(0.4),
            Content::Png => BLANK_PICTURE + reading,
            Content::Pdf => 2 * BLANK_PICTURE + 4 * reading,
            Content::Svg | Content::Page => reading.mul_f64(1.5),
            Content::Cover(_) => 3 * reading,
        };
        self.outputs.iter().map(time).sum()
    }

    /// Says before any work what the input's coordinate system means for the outputs.
    pub(crate) fn check(&self, network: &Network, host: &dyn Host) -> Result<()> {
        for (output, content) in &self.outputs {
            let lacking = match content {
                Content::Cover(CoverFormat::Csv | CoverFormat::Json | CoverFormat::Ron)
                | Content::Certificate
                | Content::Assignment
                | Content::Trace
                | Content::Model
                | Content::Proof => continue,
                _ if !network.has_placed_sites() && network.instance().along().is_some() => {
                    message!("the network has none\n  give them in {}", Setting::Nodes.set("FILE"))
                }
                _ if !network.has_placed_sites() => {
                    message!("the sites have none\n  give them in {}", Setting::Sites.set("FILE"))
                }
                Content::Svg | Content::Png | Content::Pdf | Content::Page
                    if !network.has_coordinates() =>
                {
                    "the demand has none\n  give them in an input".into()
                }
                _ => continue,
            };
            bail!(message!(
                "{}: this format needs coordinates, and {}, or write .csv or .json",
                output.path().display().to_string(),
                lacking
            ));
        }
        let in_degrees = self.outputs.iter().filter_map(|(output, content)| match content {
            Content::Cover(
                format @ (CoverFormat::GeoJson | CoverFormat::Kml | CoverFormat::Gpx),
            ) => Some((output, *format)),
            _ => None,
        });
        let mut warning = None;
        for (output, format) in in_degrees {
            let start =
                format!("{}: this format is in longitude and latitude", output.path().display());
            warning = match network.crs() {
                None if format == CoverFormat::GeoJson => Some(message!(
                    "the coordinate system is unknown, so the GeoJSON is in the input's own coordinates; {} names the system",
                    Setting::Crs
                )),
                None => bail!(message!(
                    "{start}, but the input's coordinate system is unknown\n  name it with {}",
                    Setting::Crs.set("EPSG:CODE")
                )),
                Some(crs) if !crs.is_convertible() => {
                    bail!("{start}, to which {crs} cannot be converted\n  write .gpkg or .csv")
                }
                Some(_) => network.wgs84_warning().map(Message::from),
            };
        }
        if self.outputs.iter().any(|output| output.1 == Content::Cover(CoverFormat::Csv)) {
            warning = warning.or_else(|| network.wgs84_warning().map(Message::from));
        }
        warning.iter().for_each(|warning| host.warn(warning));
        Ok(())
    }

    pub(crate) fn write_plan(&self, checked: &CheckedPlan, host: &dyn Host) -> Result<Vec<String>> {
        if self.use_standard_output() {
            host.begins_printing();
        }
        let (plan, caption, log) = (&checked.plan(), &checked.caption, checked.proof_log.as_ref());
        let has_page = self.outputs.iter().any(|(_, content)| *content == Content::Page);
        let scene = std::cell::LazyCell::new(|| scene::of(plan, caption, has_page));
        self.stage(|content, output| match content {
            Content::Cover(format) => plan.stage_cover(format, output),
            Content::Svg => output.stage(|out| out.write_all(scene.svg().as_bytes())),
            Content::Png => output.stage(|out| out.write_all(&scene.png()?)),
            Content::Pdf => {
                output.stage(|out| out.write_all(&print::pdf(&scene, plan, output, host)?))
            }
            Content::Page => output.stage(|out| out.write_all(scene.html().as_bytes())),
            Content::Certificate => output.stage(|out| plan.write_certificate(out)),
            Content::Assignment => output.stage(|out| plan.write_assignment(out)),
            Content::Model => output.stage(|out| log.map_or(Ok(()), |own| own.write_model(out))),
            Content::Proof => output.stage(|out| log.map_or(Ok(()), |own| own.write_steps(out))),
            Content::Trace => {
                output.stage(|out| trace::write(&checked.run, plan.network().instance(), out))
            }
        })
    }
}
