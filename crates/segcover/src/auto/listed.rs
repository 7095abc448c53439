//! The user's own table, with the devices and the needs of an instance.

use rayon::prelude::*;
use segcover_core::{Decimal, Instance, Reaches, SegmentId};
use segcover_table::raw::{Choice, Field, Sheet, Want};

pub(super) struct Listed<'a> {
    pub(super) instance: &'a Instance,
    pub(super) reaches: &'a Reaches,
    /// The segments that a full cover leaves out, in order.
    pub(super) excused: Vec<SegmentId>,
}

impl Listed<'_> {
    fn sheet(&self, segments: Vec<SegmentId>, choices: Vec<Choice>) -> Sheet {
        let limit = |size: Option<Decimal>| {
            size.or(self.reaches.limit()).map_or(f64::INFINITY, Decimal::to_f64)
        };
        // For each site, how far each of its devices reaches, and its column unless it exists.
        let mut devices = vec![Vec::new(); self.reaches.site_count()];
        for (choice, column) in choices.iter().zip(0..) {
            choice.site.iter().for_each(|site| {
                devices[site.index()].push((
                    limit(self.instance.device_size(choice.site, choice.kind)),
                    Some(column),
                ))
            });
        }
        for (at, site) in self.reaches.existing().iter().enumerate() {
            devices[site.index()].push((limit(self.instance.existing_size(at)), None));
        }
        let row = |segment| {
            let (mut columns, mut need) = (Vec::new(), self.instance.need(segment));
            for (site, distance) in self.reaches.pairs_of(segment) {
                for (_, column) in devices[site.index()].iter().filter(|own| distance <= own.0) {
                    need = need.saturating_sub(column.is_none().into());
                    columns.extend(*column);
                }
            }
            columns.sort_unstable();
            (need > 0).then_some((Want { segment, place: [0; 2], need }, columns))
        };
        let (rows, lists): (_, Vec<_>) = segments.into_par_iter().filter_map(row).unzip();
        Sheet::new(self.instance, rows, choices, lists.into_iter().collect(), false)
    }
}

impl Field for Listed<'_> {
    fn instance(&self) -> &Instance {
        self.instance
    }

    /// The pairs are in memory already, so their table always fits.
    fn entries(&self, _: bool) -> Option<u64> {
        Some(0)
    }

    fn complete(&self, is_partial: bool) -> Sheet {
        self.for_choices(self.at_sites(), is_partial)
    }

    fn for_rows(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet {
        self.sheet(
            rows.iter().map(|row| row.segment).collect(),
            [kept, &self.other_sites(kept)].concat(),
        )
    }

    fn for_choices(&self, choices: Vec<Choice>, is_partial: bool) -> Sheet {
        let segments = self
            .instance
            .iter()
            .map(|own| own.0)
            .filter(|id| is_partial || self.excused.binary_search(id).is_err());
        self.sheet(segments.collect(), choices)
    }

    fn samples(&self, missed: &[Want], _: u32) -> Vec<Want> {
        missed.to_vec()
    }
}
