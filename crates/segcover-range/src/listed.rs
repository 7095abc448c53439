//! What a table's sites cover.

use rayon::prelude::*;
use segcover_core::{Cover, End, Reaches, SegmentId};

use crate::Holder;

/// For each segment the nearest existing site that reaches it, or else the nearest of the cover.
pub(crate) fn holders(reaches: &Reaches, cover: &Cover) -> Vec<Option<(Holder, End)>> {
    let mut devices = vec![None; reaches.site_count()];
    let new =
        cover.sites().unwrap_or_default().iter().zip(0..).map(|(site, at)| (site, Holder::New(at)));
    let existing =
        reaches.existing().iter().zip(0..).map(|(site, at)| (site, Holder::Existing(at)));
    for (site, holder) in existing.chain(new) {
        devices.get_mut(site.index()).into_iter().for_each(|own| _ = own.get_or_insert(holder));
    }
    let nearest = |segment| {
        let held = reaches
            .of(SegmentId::new(segment))
            .filter_map(|(site, far)| Some((devices[site.index()]?, far)));
        let rank =
            |&(holder, far): &(Holder, f64)| (matches!(holder, Holder::New(_)), far.to_bits());
        held.min_by_key(rank).map(|(holder, _)| (holder, End::First))
    };
    (0..reaches.demand_count()).into_par_iter().map(nearest).collect()
}
