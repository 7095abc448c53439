//! Reading certificates.

use std::path::Path;

use segcover_core::{Certificate, Decimal, Mark, Rect, SegmentId, Setting, Stretch, message};

use super::network::Network;
use crate::{
    error::{Error, ErrorKind, Result, quoted},
    problem::Problem,
    read::{
        self,
        features::Features,
        reading::{Reading, Role},
        sources::Sources,
    },
    stored::{Stored, StoredCell, StoredCertificate, StoredMark},
};

/// Reads the file, and lays it on `network`; see [`CertificateFile`].
///
/// # Errors
/// If it cannot be read, a value is not a whole number, or a segment is unknown or repeated.
pub fn read_certificate(path: &Path, network: &Network) -> Result<Certificate> {
    CertificateFile::read_from(&Sources::new(), path)?.certificate(network)
}

/// A stored solution, or a table of `segment,weight`, where `segment` is a position in the input, from 1.
/// A row that also has `x,y` weighs that point of a figure, and one with `from,to` that stretch of a link.
/// One with `x,y,width,height` prices that cell, and needs no segment.
#[derive(Debug)]
pub struct CertificateFile {
    pub(super) features: Features,
}

impl CertificateFile {
    /// Reads it. `path` may name one of `sources`.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn read_from(sources: &Sources, path: &Path) -> Result<Self> {
        let problem = Problem::default();
        Ok(Self { features: read::file(sources, path, Reading::new(Role::Certificate, &problem))? })
    }

    fn stored(&self) -> Option<&StoredCertificate> {
        if let Some(Stored::Plan(plan)) = &self.features.stored {
            plan.certificate.as_ref()
        } else {
            None
        }
    }

    /// The size for which it was made, if it comes from a search for the least.
    ///
    /// # Errors
    /// If that is not a number.
    pub fn size(&self) -> Result<Option<Decimal>> {
        let attributes = &self.features.attributes;
        match (
            self.stored(),
            attributes.find(&["size"]).filter(|_| self.features.record_count() > 0),
        ) {
            (None, Some(column)) => match attributes.get(column, 0).replace(',', ".").parse() {
                Ok(size) => Ok(Some(size)),
                Err(error) => Err(self.features.blame(0, Error::from(error))),
            },
            (stored, _) => Ok(stored.and_then(|stored| stored.size)),
        }
    }

    /// The certificate for `network`. If it was made for another size, its points are left out.
    ///
    /// # Errors
    /// If a value is not a whole number, or a segment is unknown or repeated.
    pub fn certificate(&self, network: &Network) -> Result<Certificate> {
        let weights = Weights::new(network, self.size()?);
        match self.stored() {
            Some(stored) => {
                from_numbers(stored, weights).map_err(|error| error.in_file(&self.features.path))
            }
            None => from_table(&self.features, weights),
        }
    }
}

fn from_table(features: &Features, mut certificate: Weights<'_>) -> Result<Certificate> {
    let columns = ["segment", "weight"].map(|name| (name, features.attributes.find(&[name])));
    let has_marks = certificate.network.instance().figures().is_some();
    for record in 0..features.record_count() {
        let [number, weight] = columns.map(|(name, column)| {
            let text = column.map_or("", |column| features.attributes.get(column, record));
            let value = text.parse::<Decimal>().ok();
            let whole = value
                .and_then(|value| value.in_units(0))
                .filter(|&whole| Some(Decimal::new(whole, 0)) == value);
            whole.and_then(|whole| u64::try_from(whole).ok()).ok_or_else(|| {
                Error::new(format!(
                    "the {name} {} is not a whole number from 0 to 2^64",
                    quoted(text)
                ))
            })
        });
        let cell = |name| Some(features.attributes.get(features.attributes.find(&[name])?, record));
        let add = |certificate: &mut Weights<'_>| match cell("x").zip(cell("y")) {
            Some((x, y))
                if let Some((width, height)) =
                    cell("width").zip(cell("height")).filter(|own| !own.0.is_empty()) =>
            {
                let [x, y, width, height] =
                    [x, y, width, height].map(|text| text.replace(',', ".").parse::<Decimal>());
                certificate.cell((weight?, x?, y?, width?, height?))
            }
            Some((x, y)) if has_marks && !x.is_empty() => {
                let [x, y] = [x, y].map(|text| text.replace(',', ".").parse::<Decimal>());
                certificate.mark((number?, weight?, x?, y?))
            }
            _ if let Some((from, to)) =
                cell("from").zip(cell("to")).filter(|own| !own.0.is_empty()) =>
            {
                let [from, to] = [from, to].map(|text| text.replace(',', ".").parse::<Decimal>());
                certificate.stretch((number?, weight?, from?, to?))
            }
            _ => certificate.add(number?, weight?),
        };
        add(&mut certificate).map_err(|error| features.blame(record, error))?;
    }
    Ok(certificate.finish())
}

fn from_numbers(stored: &StoredCertificate, mut certificate: Weights<'_>) -> Result<Certificate> {
    stored.weights.iter().try_for_each(|&(number, weight)| certificate.add(number, weight))?;
    stored.cells.iter().try_for_each(|&cell| certificate.cell(cell))?;
    stored.marks.iter().try_for_each(|&mark| certificate.mark(mark))?;
    stored.stretches.iter().try_for_each(|&own| certificate.stretch(own))?;
    Ok(certificate.finish())
}

fn for_whole() -> Error {
    Error::new("it weighs points of whole lines or areas")
        .with_remedy(message!("add {}", Setting::Whole))
        .of_kind(ErrorKind::Rejected)
}

struct Weights<'a> {
    network: &'a Network,
    size: Option<Decimal>,
    seen: Vec<bool>,
    weights: Vec<(SegmentId, u64)>,
    marks: Vec<Mark>,
    stretches: Vec<(Stretch, u64)>,
    cells: Vec<(Rect, u64)>,
}

impl<'a> Weights<'a> {
    fn new(network: &'a Network, size: Option<Decimal>) -> Self {
        Self {
            network,
            size,
            seen: vec![false; network.links().len()],
            weights: Vec::new(),
            marks: Vec::new(),
            stretches: Vec::new(),
            cells: Vec::new(),
        }
    }

    fn add(&mut self, number: u64, weight: u64) -> Result<()> {
        let (links, position) = (self.network.links(), (number as usize).wrapping_sub(1));
        let cause = match self.seen.get_mut(position).map(|seen| std::mem::replace(seen, true)) {
            None => format!("there is no segment {number}: the input has {}", links.len()),
            Some(true) => format!("segment {number} has two weights"),
            Some(false) => {
                // A skipped link need not be covered, so its weight proves nothing.
                self.weights.extend(links.segment(position).map(|segment| (segment, weight)));
                return Ok(());
            }
        };
        Err(Error::new(cause).of_kind(ErrorKind::Rejected))
    }

    fn mark(&mut self, (number, weight, x, y): StoredMark) -> Result<()> {
        let (links, position) = (self.network.links(), (number as usize).wrapping_sub(1));
        self.network.instance().figures().ok_or_else(for_whole)?;
        if self.size.is_some_and(|size| size != self.network.size()) {
            return Ok(());
        }
        let figure = (position < links.len()).then(|| links.segment(position)).flatten();
        let figure = figure.ok_or_else(|| {
            Error::new(format!("the input has no feature {number} with coordinates"))
                .of_kind(ErrorKind::Rejected)
        })?;
        self.marks.push(Mark::new(
            figure,
            self.network.instance().footprint().point(x, y)?,
            weight,
        ));
        Ok(())
    }

    fn cell(&mut self, (price, x, y, width, height): StoredCell) -> Result<()> {
        let footprint = self.network.instance().footprint();
        self.network.instance().figures().ok_or_else(for_whole)?;
        if self.size.is_none_or(|size| size == self.network.size()) {
            let (low, [width, height]) =
                (footprint.point(x, y)?, [width, height].map(|own| footprint.ticks(own)));
            self.cells.push((Rect::spanning(low, low.offset(width?, height?)), price));
        }
        Ok(())
    }

    fn stretch(&mut self, (number, weight, from, to): StoredMark) -> Result<()> {
        let (links, position, instance) =
            (self.network.links(), (number as usize).wrapping_sub(1), self.network.instance());
        let graph =
            instance.along().filter(|_| instance.counts_parts()).ok_or_else(for_whole)?.graph();
        let link = (position < links.len()).then(|| links.segment(position)).flatten();
        let link = link.ok_or_else(|| {
            Error::new(format!("the network has no link {number}")).of_kind(ErrorKind::Rejected)
        })?;
        // Its offsets are finer than any length.
        let [from, to] = [from, to].map(|own| {
            own.in_units(graph.decimal(1).last_place())
                .and_then(|own| own.try_into().ok())
                .unwrap_or(u64::MAX)
        });
        self.stretches.push((Stretch { link: link.index() as u32, from, to }, weight));
        Ok(())
    }

    fn finish(self) -> Certificate {
        let certificate = self
            .weights
            .into_iter()
            .collect::<Certificate>()
            .with_marks(self.marks)
            .with_stretches(self.stretches)
            .with_cells(self.cells);
        match self.size.filter(|&size| size == self.network.size()) {
            Some(size) => certificate.with_size(size, self.network.instance().footprint()),
            None => certificate,
        }
    }
}
