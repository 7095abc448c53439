//! Cutting a cover into windows that can be searched independently.
#![allow(missing_docs, reason = "only `raw` shows these")]

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_core::Run;

use super::space::Space;

/// Some of a cover, and the rows that it has to look after.
#[derive(Debug)]
pub struct Window<S> {
    pub chosen: Vec<S>,
    /// In order.
    pub rows: Vec<u32>,
    /// Its share of each one's need.
    pub(super) needs: Vec<u32>,
    /// Where needs are above 1, the whole cover in order, since no choice may count in two windows.
    pub(super) taken: Arc<[S]>,
}

pub(super) struct Partition<S> {
    pub(super) windows: Vec<Window<S>>,
    /// How often several windows reach a row that only one of them has to, as a share of the rows.
    pub(super) shared: f64,
}

/// Cuts `chosen` into windows of about `size`. A row's need is shared among the windows that reach
/// it, in a random order, and what is then left goes to the one in whose region it lies.
///
/// Returns `None` if `run` ends first.
pub(super) fn partition<S: Space>(
    space: &S,
    chosen: &[S::Square],
    size: usize,
    rng: &mut Pcg64Mcg,
    run: &Run,
) -> Option<Partition<S::Square>> {
    let (groups, home) = space.regions(chosen, size.max(2), rng);
    let mut lacking: Vec<_> = (0..space.row_count() as u32).map(|row| space.need(row)).collect();
    let mut taken = if lacking.iter().any(|&need| need > 1) { chosen.to_vec() } else { Vec::new() };
    taken.sort_unstable();
    let taken = Arc::from(taken);

    // Each row that a group reaches, and how often.
    let reach = |group: &Vec<S::Square>| {
        let mut rows = Vec::new();
        group.iter().for_each(|&choice| space.rows(choice).for_each(|row| rows.push(row)));
        rows.sort_unstable();
        let counted = rows.chunk_by(u32::eq).map(|copies| (copies[0], copies.len() as u32));
        (!run.is_over()).then(|| counted.collect::<Vec<_>>())
    };
    let mut shares: Vec<_> = groups.par_iter().map(reach).collect::<Option<_>>()?;
    let count = |shares: &[Vec<_>]| shares.iter().map(Vec::len).sum::<usize>();
    let (claims, mut order): (_, Vec<_>) = (count(&shares), (0..groups.len()).collect());
    order.shuffle(rng);
    for window in order {
        shares[window].retain_mut(|(row, share)| {
            *share = lacking[*row as usize].min(*share);
            lacking[*row as usize] -= *share;
            *share > 0
        });
    }
    let owned = count(&shares);
    for (row, lack) in (0..).zip(lacking).filter(|&(_, lack)| lack > 0) {
        shares[home(row)].push((row, lack));
    }

    let window = |(chosen, mut shares): (Vec<_>, Vec<(u32, u32)>)| {
        shares.sort();
        let merged = shares.chunk_by(|a, b| a.0 == b.0);
        let (rows, needs) =
            merged.map(|own| (own[0].0, own.iter().map(|share| share.1).sum::<u32>())).unzip();
        Window { chosen, rows, needs, taken: Arc::clone(&taken) }
    };
    let windows = groups.into_par_iter().zip(shares).map(window).collect();
    Some(Partition { windows, shared: (claims - owned) as f64 / owned.max(1) as f64 })
}

/// The choices of all windows. Where needs are above 1 and two windows took the same, the later one
/// keeps what it had.
pub(super) fn joined<S: Copy + Ord>(windows: &[Window<S>], results: Vec<Vec<S>>) -> Vec<S> {
    if windows.iter().all(|window| window.taken.is_empty()) {
        return results.concat();
    }
    let mut all = std::collections::BTreeSet::new();
    for (window, new) in windows.iter().zip(&results) {
        all.extend(if new.iter().any(|own| all.contains(own)) { &window.chosen } else { new });
    }
    all.into_iter().collect()
}
