use std::path::Path;

use segcover_core::{Decimal, Instance, Point, SegmentId};

use crate::{
    Crs, ErrorKind, Layout, Lines, Problem, Side, SiteSource,
    attributes::named,
    error::{Error, Result, listed},
    features::{Features, Position, Shape},
    formats::{
        self, Reading, Role,
        stored::{Stored, instance::InstanceFile},
    },
    frame::Frame,
    links::Links,
};

/// The links that a message names before it only counts them.
const NAMED_LINKS: usize = 10;

/// An instance, with the ids, attributes and coordinate system of the file that it came from.
#[derive(Debug)]
pub struct Network {
    instance: Instance,
    frame: Frame,
    links: Links,
    problem: Problem,
    side: Side,
    warnings: Vec<String>,
}

impl Network {
    /// Reads `input`, and the other files that `problem` names. `-` is standard input.
    ///
    /// The extension picks the format, and gzipped files are unpacked.
    ///
    /// # Errors
    /// If a file cannot be read, is not valid, or does not fit `problem`.
    pub fn load(input: &Path, problem: &Problem) -> Result<Self> {
        Self::assemble(input, problem).map_err(|error| error.in_file(input))
    }

    fn assemble(input: &Path, problem: &Problem) -> Result<Self> {
        let (mut features, stored) = formats::read(input, Reading { role: Role::Links, problem })?;
        let stored = match stored {
            Some(Stored::Solution { .. }) => {
                return Err(Error::new("it is a solution, not a network")
                    .with_remedy("the network comes first, then the cover"));
            }
            Some(Stored::Instance(stored)) => Some(*stored),
            None => None,
        };
        let missing = || {
            Error::new("the size of the squares is not given")
                .of_kind(ErrorKind::MissingSide)
                .with_remedy("give it with --side, such as --side 500")
        };
        let side =
            problem.side.or(stored.as_ref().map(|stored| stored.side)).ok_or_else(missing)?;
        let margin = problem.margin.or_else(|| Some(stored.as_ref()?.margin?.into()));
        let frame = Frame::new(&mut features, problem.crs.as_ref(), side, margin)?;

        let (mut links, segments) =
            Links::new(&features, &frame, problem.lines.unwrap_or(Lines::Ends))?;
        let mut instance = Instance::new(frame.footprint, segments)?;
        if let Some(column) = &problem.weight {
            let weights =
                features.amounts(named(features.attributes.names(), column)?, "weight")?;
            let weight = |(id, _)| {
                links
                    .record(links.position(id))
                    .map_or(Decimal::ZERO, |record| weights[record as usize])
            };
            let weights: Vec<_> = instance.iter().map(weight).collect();
            instance = instance.with_weights(&weights)?;
        }
        let has_polygons = features.parts().any(|(_, shape, _)| shape != Shape::Line);
        let Features { attributes, mut warnings, .. } = features;
        links.adopt(attributes);
        if let count @ 1.. = links.skipped_positions().len() {
            let why = if has_polygons {
                "being polygons or having no coordinates"
            } else {
                "having no coordinates"
            };
            let names = listed(
                links.skipped_positions().map(|position| links.label(position)),
                NAMED_LINKS,
            );
            warnings.push(format!(
                "skipped {count} {} for {why}: {names}",
                if count == 1 { "link" } else { "links" }
            ));
        }

        if let Some(stored) = stored {
            instance = with_stored(instance, &stored, &frame, problem)?;
        }
        instance = match &problem.sites {
            Some(SiteSource::File(path)) => {
                with_sites(instance, path, &frame, problem).map_err(|error| error.in_file(path))?
            }
            Some(SiteSource::Nodes) => instance.with_sites_at_ends(),
            None => instance,
        };
        if problem.conflict_free {
            instance = instance.with_conflicts_forbidden().map_err(|error| {
                Error::from(error).with_remedy("add --sites FILE or --at-nodes")
            })?;
        }
        if let Some(path) = &problem.existing {
            instance = instance.with_existing(Layout::read(path, problem)?.existing(&frame)?)?;
        }
        if let Some(goal) = problem.goal {
            instance = instance.with_goal(goal)?;
        }
        Ok(Self { instance, frame, links, problem: problem.clone(), side, warnings })
    }

    /// The problem to solve.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The size of the squares, as it was given.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The number of links that have no coordinates, and so are not in the instance.
    pub fn skipped(&self) -> usize {
        self.links.skipped_positions().len()
    }

    /// What the user should know about how the input was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The input's coordinate system, if it is known.
    pub fn crs(&self) -> Option<&Crs> {
        self.frame.crs.as_ref()
    }

    /// A description of the plane to which geographic input was projected.
    pub fn projection(&self) -> Option<String> {
        let projection = self.frame.projection.as_ref()?;
        let (name, meridian, variation) =
            (projection.name(), projection.meridian(), 100.0 * projection.variation());
        Some(format!(
            "{name} projection around longitude {meridian:.2}; its scale varies by {variation:.2}%"
        ))
    }

    /// The length in metres of one unit of the instance's plane, if it is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        self.frame.metres
    }

    /// A width and height in the instance's plane, as the text of a side for this input.
    pub fn side_text(&self, (width, height): (Decimal, Decimal)) -> String {
        let unit = match self.crs().is_some_and(Crs::is_geographic) {
            true if self.frame.projection.is_some() => "m",
            true => "deg",
            false => "",
        };
        if width == height { format!("{width}{unit}") } else { format!("{width}x{height}{unit}") }
    }

    /// A point of the instance's plane, in the input's coordinates.
    pub fn position(&self, point: Point) -> [Decimal; 2] {
        self.frame.position(point)
    }

    /// A segment's position in the input, from 1. Skipped links count.
    pub fn number(&self, segment: SegmentId) -> u64 {
        self.links.position(segment) as u64 + 1
    }

    /// A segment's id in the input or, if it has none, its [`Self::number`].
    pub fn label(&self, segment: SegmentId) -> String {
        self.links.label(self.links.position(segment))
    }

    /// The labels of the first few segments, and how many more there are.
    pub fn labels(&self, segments: &[SegmentId]) -> String {
        let named = listed(
            segments.iter().take(NAMED_LINKS).map(|&segment| self.label(segment)),
            NAMED_LINKS,
        );
        match segments.len().saturating_sub(NAMED_LINKS) {
            0 => named,
            more => format!("{named} and {more} more"),
        }
    }

    /// The names of the input's other columns.
    pub fn attribute_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.links.attributes.names()
    }

    /// A segment's value in each of those columns. A missing one is empty.
    pub fn attributes(&self, segment: SegmentId) -> impl Iterator<Item = &str> {
        let (attributes, record) =
            (&self.links.attributes, self.links.record(self.links.position(segment)));
        (0..attributes.names().len())
            .map(move |column| record.map_or("", |record| attributes.get(column, record)))
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.frame
    }

    pub(crate) fn links(&self) -> &Links {
        &self.links
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }
}

fn with_stored(
    mut instance: Instance,
    stored: &InstanceFile,
    frame: &Frame,
    problem: &Problem,
) -> Result<Instance> {
    let points = |positions: &[Position]| {
        positions.iter().map(|&position| frame.point(position, None)).collect::<Result<Vec<_>>>()
    };
    if let Some(sites) = &stored.sites {
        instance = instance.with_sites(points(sites)?)?;
    }
    if let Some(costs) = &stored.costs {
        instance = instance.with_costs(costs)?;
    }
    if stored.conflict_free {
        instance = instance.with_conflicts_forbidden()?;
    }
    if let Some(weights) = stored.weights.as_ref().filter(|_| problem.weight.is_none()) {
        instance = instance.with_weights(weights)?;
    }
    let existing =
        points(&stored.existing)?.into_iter().map(|centre| frame.footprint.square_around(centre));
    Ok(instance.with_existing(existing.collect())?.with_goal(stored.goal()?.unwrap_or_default())?)
}

fn with_sites(
    instance: Instance,
    path: &Path,
    frame: &Frame,
    problem: &Problem,
) -> Result<Instance> {
    let (features, _) = formats::read(path, Reading { role: Role::Sites, problem })?;
    if features.record_count() == 0 {
        return Err(Error::new("there are no sites in it")
            .at(crate::error::Place::line(1))
            .with_remedy("list at least one, as a row x,y"));
    }
    let from = frame.foreign(features.crs.as_ref());
    let centre = |(record, _, vertices): (u32, Shape, &[Position])| {
        let centre = match vertices {
            [] => Err(Error::new("the site has no coordinates")),
            [position] => frame.point(*position, from),
            _ => Err(Error::new("a site must be a point")),
        };
        centre.map_err(|error| features.blame(record, error))
    };
    let instance = instance.with_sites(features.parts().map(centre).collect::<Result<_>>()?)?;
    let Some(column) = features.attributes.find(&["cost", "costs"]) else { return Ok(instance) };
    let costs = features.amounts(column, "cost")?;
    Ok(instance.with_costs(
        &features.parts().map(|(record, ..)| costs[record as usize]).collect::<Vec<_>>(),
    )?)
}
