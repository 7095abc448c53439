//! The sites of a table that a cover or a list of existing devices names.

use std::path::Path;

use rustc_hash::FxHashMap;
use segcover_core::{Setting, SiteId};

use super::join::{by_id, unknown};
use crate::{
    error::{Error, ErrorKind, Result},
    read::{
        self,
        features::Features,
        pairs::share_known,
        reading::{Reading, Role},
        sources::Sources,
    },
    resolve::{describe, naming::unquoted, network::Network},
};

impl Network {
    /// `path` is a file, or ids with commas between them. Also returns the record of each site.
    pub(super) fn existing_sites(
        &mut self,
        sources: &Sources,
        path: &Path,
    ) -> Result<(Vec<SiteId>, Vec<u32>)> {
        let text = path.to_string_lossy();
        let is_file = sources.has(path) || path == "-" || path.exists();
        let listed: Option<Vec<_>> =
            self.sites_called(text.split(',').map(str::trim))?.into_iter().collect();
        let sites =
            listed.filter(|_| !is_file).map_or_else(|| self.existing_in_file(sources, path), Ok)?;
        let mut seen = rustc_hash::FxHashSet::default();
        let records =
            self.existing_file.iter().flat_map(Features::records).chain(std::iter::repeat(0));
        Ok(sites.into_iter().zip(records).filter(|own| seen.insert(own.0)).unzip())
    }

    fn existing_in_file(&mut self, sources: &Sources, path: &Path) -> Result<Vec<SiteId>> {
        let advise = |error: Error| match error.kind() {
            ErrorKind::Io(_) => {
                error.with_remedy("name a file, or list ids of sites with commas between them")
            }
            _ => error,
        };
        let features = read::file(sources, path, Reading::new(Role::Existing, &self.problem))
            .map_err(advise)?;
        self.note([describe(&features, None)]);
        let sites = self.sites_in(&features).map_err(|error| error.of_kind(ErrorKind::Invalid));
        self.existing_file = Some(features);
        sites
    }

    fn site_ids(&self) -> Result<(&Features, usize)> {
        let file =
            self.site_file.as_ref().and_then(|file| Some((&file.features, file.name_column?)));
        file.ok_or_else(|| Error::new("the sites have no ids"))
    }

    fn sites_called<'a>(&self, ids: impl Iterator<Item = &'a str>) -> Result<Vec<Option<SiteId>>> {
        let (sites, column) = self.site_ids()?;
        let (records, positions): (_, FxHashMap<_, _>) =
            (by_id(sites, column)?, sites.records().zip(0..).collect());
        Ok(ids
            .map(|id| positions.get(&unquoted(&records, id)?).copied().map(SiteId::new))
            .collect())
    }

    /// The site of each record: by its id, or else by its place.
    pub(in crate::resolve) fn sites_in(&self, features: &Features) -> Result<Vec<SiteId>> {
        let ((sites, own), attributes) = (self.site_ids()?, &features.attributes);
        let rejected =
            |record, error: Error| features.blame(record, error.of_kind(ErrorKind::Rejected));
        let cells = |column| features.records().map(move |record| attributes.get(column, record));
        let has_places = self.has_placed_sites() && !features.vertices().is_empty();
        let holds_ids = |&column: &usize| share_known(sites, cells(column))[own] > 0.5;
        // The `id` beside coordinates may only count the rows.
        let is_named = |&column: &usize| {
            !has_places
                || attributes.name(column) == sites.attributes.name(own)
                    && holds_ids(&column)
                    && attributes.find(&["segments"]).is_none()
        };
        let column = attributes.find(&["site", "siteid"]).or_else(|| {
            let all = || (0..attributes.names().len()).filter(is_named);
            all()
                .find(|&column| attributes.name(column) == sites.attributes.name(own))
                .or(all().rfind(holds_ids))
                .or(all().next())
        });
        if let Some(column) = column {
            let found = self.sites_called(cells(column))?.into_iter().zip(features.records());
            return found
                .map(|(site, record)| {
                    site.ok_or_else(|| {
                        rejected(
                            record,
                            unknown(attributes.get(column, record), sites, own, Setting::SiteId),
                        )
                    })
                })
                .collect();
        }
        let centres = self.instance.sites().unwrap_or_default().iter().enumerate();
        let mut at = FxHashMap::<_, Option<_>>::default();
        centres.for_each(|(site, &centre)| {
            _ = at.entry(centre).and_modify(|own| *own = None).or_insert(Some(SiteId::new(site)))
        });
        let site = |(record, _, vertices): (u32, _, &[_])| {
            let lost = || {
                Error::new("it names no site, and stands on none that is alone there")
                    .with_remedy("give the ids of the sites in a column called site")
            };
            let &[position] = vertices else { return Err(rejected(record, lost())) };
            let centre = self
                .frame
                .point(self.frame.adopt(position, self.frame.foreign(features.crs.as_ref()))?)?;
            at.get(&centre).copied().flatten().ok_or_else(|| rejected(record, lost()))
        };
        features.parts().map(site).collect()
    }
}
