//! A table of which site reaches which demand, from any of its forms to pairs of numbered ids.

mod benchmark;
mod ids;
mod layout;
mod names;
mod rows;
mod stream;

use std::path::Path;

use segcover_core::{Decimal, Reaches, SegmentId, Setting, SiteId, message};

use super::{features::Features, sources::Sources};
use crate::{
    error::{Error, Place, Result},
    problem::Problem,
};
pub(crate) use ids::{Ids, bare, share_known};
use layout::Form;
pub(crate) use layout::Layout;
pub(crate) use rows::Row;

/// So many pairs are kept whatever their distance, so that a small table is checked in full.
const ALWAYS_KEPT: usize = 1 << 16;

/// A matrix in memory, with a row for each demand and a column for each site.
#[derive(Clone, Debug)]
pub struct Matrix {
    /// The numbers of rows and of columns.
    pub shape: [usize; 2],
    /// The row, the column and the value of each cell that has one.
    pub cells: Vec<(u32, u32, f64)>,
}

/// What a first pass over a table finds.
pub(crate) struct Listing {
    /// Those of the demand, and those of the sites. Unless the layout is sure, it may be the other way round.
    pub(crate) ids: [Ids; 2],
    /// By the positions of their ids.
    pub(crate) pairs: Vec<(SegmentId, SiteId, f64)>,
    /// All pairs, with those that were too far apart to be kept.
    pub(crate) count: usize,
    /// Whether some row of a long table says that its pair is out of reach.
    pub(crate) has_gaps: bool,
    /// Only a table in rows and columns has one.
    pub(crate) layout: Option<Layout>,
    pub(crate) has_distances: bool,
    /// Of the sites, if its format has them.
    pub(crate) costs: Option<Vec<Decimal>>,
    /// What the user is told of it. It has no records.
    pub(crate) about: Features,
}

impl Listing {
    fn new(format: &'static str, ids: [Ids; 2]) -> Self {
        let about = Features::new(format);
        Self {
            ids,
            pairs: Vec::new(),
            count: 0,
            has_gaps: false,
            layout: None,
            has_distances: false,
            costs: None,
            about,
        }
    }

    /// `files` are the demand and the sites, whose ids may show what its columns mean.
    pub(crate) fn read(
        sources: &Sources,
        path: &Path,
        problem: &Problem,
        files: [Option<&Features>; 2],
    ) -> Result<Self> {
        let read = || match sources.matrix(path) {
            Some(matrix) => Self::of_matrix(matrix, problem),
            None => match stream::benchmark(sources, path, problem)? {
                Some(text) => benchmark::read(&text),
                None => Self::of_rows(sources, path, problem, files),
            },
        };
        let mut listing =
            read().and_then(|own| own.checked(problem)).map_err(|error| error.in_file(path))?;
        listing.about.path = path.to_owned();
        Ok(listing)
    }

    fn of_rows(
        sources: &Sources,
        path: &Path,
        problem: &Problem,
        files: [Option<&Features>; 2],
    ) -> Result<Self> {
        let (mut listing, limit) = (Self::new("", Default::default()), problem.farthest_pair());
        let about = stream::rows(sources, path, problem, |next, numbers| {
            let sample = super::table::sample(&mut &mut *next)?;
            let layout = Layout::find(&sample, problem, files, numbers)?;
            let is_wide = matches!(layout.form, Form::Wide(_));
            for (_, site) in layout.sites() {
                listing.ids[1].add_new(site, layout.place)?;
            }
            layout.each_row(&sample, next, |row| {
                let own = if is_wide {
                    listing.ids[0].add_new(row.demand(), row.place)?
                } else {
                    listing.ids[0].add(row.demand(), row.place)
                };
                row.each_pair(|site, distance| {
                    let site = site.unwrap_or_else(|id| listing.ids[1].add(id, row.place));
                    listing.has_gaps |= distance.is_none() && !is_wide;
                    distance.map_or(Ok(()), |distance| listing.push(own, site, distance, limit))
                })
            })?;
            (listing.has_distances, listing.layout) = (layout.has_distances, Some(layout));
            Ok(())
        })?;
        listing.about = about;
        Ok(listing)
    }

    fn of_matrix(Matrix { shape, cells }: &Matrix, problem: &Problem) -> Result<Self> {
        if shape.iter().any(|&count| count > Reaches::LIMIT) {
            return Err(too_large());
        }
        let mut listing = Self::new("a matrix", shape.map(Ids::positions));
        listing.has_distances = wants_distances(problem);
        let limit = problem.farthest_pair();
        for &(row, column, value) in cells {
            let at = |error: Error| error.in_member(&format!("row {row}, column {column}"));
            let distance = match value {
                _ if row as usize >= shape[0] || column as usize >= shape[1] => {
                    Err(Error::new("it lies outside the matrix"))
                }
                _ if value.is_nan() || value == f64::INFINITY => Ok(None),
                _ if listing.has_distances => rows::distance(value),
                0.0 | 1.0 => Ok((value == 1.0).then_some(0.0)),
                _ => Err(needs_within(&format!("the value {value}"))),
            };
            distance
                .map_err(at)?
                .map_or(Ok(()), |distance| listing.push(row, column, distance, limit))?;
        }
        Ok(listing)
    }

    #[inline]
    fn push(&mut self, demand: u32, site: u32, distance: f64, limit: f64) -> Result<()> {
        self.count += 1;
        if distance <= limit || self.pairs.len() < ALWAYS_KEPT {
            self.pairs.push((
                SegmentId::new(demand as usize),
                SiteId::new(site as usize),
                distance,
            ));
        }
        if self.pairs.len() > Reaches::LIMIT { Err(too_large()) } else { Ok(()) }
    }

    fn checked(mut self, problem: &Problem) -> Result<Self> {
        if self.ids.iter().any(|ids| ids.len() == 0) {
            return Err(Error::new("it has no pair")
                .at(Place::line(1))
                .with_remedy("list them below the header demand,site"));
        } else if wants_distances(problem) && !self.has_distances {
            let remedy = message!(
                "leave out {}, or name the column with {}",
                Setting::Within,
                Setting::Pairs.set("DEMAND,SITE,DISTANCE")
            );
            return Err(Error::new("it has no distances").with_remedy(remedy));
        } else if self.layout.is_none() && !problem.pairs.is_empty() {
            return Err(Error::new("it has no columns to choose from")
                .with_remedy(message!("leave out {}", Setting::Pairs)));
        }
        let is_flag = |pair: &(_, _, f64)| pair.2 == 0.0 || pair.2 == 1.0;
        if self.has_distances
            && self.count == self.pairs.len()
            && self.count > 1
            && self.pairs.iter().all(is_flag)
        {
            self.about.warnings.push(message!("its values are all 0 or 1, and are taken as distances; if 1 means that a site reaches a demand, leave out {}", Setting::Within));
        }
        Ok(self)
    }

    /// Goes through its rows again, unless it has none.
    pub(crate) fn revisit(
        &self,
        sources: &Sources,
        problem: &Problem,
        mut visit: impl FnMut(&Row<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(layout) = &self.layout else { return Ok(()) };
        stream::rows(sources, &self.about.path, problem, |next, _| {
            layout.each_row(&super::table::sample(&mut &mut *next)?, next, &mut visit)
        })
        .map(drop)
    }
}

fn wants_distances(problem: &Problem) -> bool {
    problem.within.is_some() || problem.least.is_some()
}

fn needs_within(what: &str) -> Error {
    Error::new(format!("{what} may be a distance, but how far a site reaches is not given"))
        .with_remedy(message!(
            "give that with {}, in the table's unit; or {} with a {}",
            Setting::Within.set("D"),
            Setting::Within.set("least"),
            Setting::Budget
        ))
}

fn too_large() -> Error {
    Error::new(segcover_core::Error::TooManyPairs)
        .with_remedy(message!("give a smaller {}, or split it into regions", Setting::Within))
}
