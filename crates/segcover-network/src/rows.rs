//! All rows, for some devices.

use rayon::prelude::*;
use segcover_core::SegmentId;
use segcover_table::raw::{Choice, Sheet, Sieve, Want};

use crate::{
    Tables,
    ways::{Span, Spread, holding},
};

/// Segments and edges are handed to threads so many at a time.
pub(crate) const BATCH: usize = 2048;

impl Tables<'_> {
    pub(crate) fn rows_for(&self, choices: Vec<Choice>, is_partial: bool) -> Sheet {
        let existing = self
            .along
            .existing()
            .iter()
            .enumerate()
            .map(|(at, &spot)| ([spot; 2], self.along.reach(self.instance.existing_size(at))));
        let sources: Vec<_> = choices
            .iter()
            .map(|&own| ([self.spot(own); 2], self.reach(own)))
            .chain(existing)
            .collect();
        let (spread, count) =
            (Spread::new(self.along.graph(), &sources), self.instance.segments().len());
        let batch = |first: usize| {
            let (mut sieve, mut spans, mut found) = (Sieve::default(), Vec::new(), Vec::new());
            for segment in (first..count.min(first + BATCH)).map(SegmentId::new) {
                let mut add = |place: [u64; 2], found: &[u32]| {
                    let lack = Want::lack(self.instance.need(segment), found, choices.len());
                    if let Some((need, new)) = lack {
                        let row = Want { segment, place: place.map(|own| own as i64), need };
                        sieve.push(row, new, |one, other| !is_partial && Want::outdoes(one, other));
                    }
                };
                let is_weightless =
                    self.instance.counts_parts() && self.instance.weight(segment) == 0;
                if is_partial && is_weightless
                    || !is_partial && self.excused.binary_search(&segment).is_ok()
                {
                    continue;
                }
                let (graph, link) = (self.along.graph(), segment.index() as u32);
                if !self.instance.counts_parts() || graph.length(link) == 0 {
                    spread.at(&self.along.ends(segment), 0, &mut found);
                    add([0; 2], &found);
                    continue;
                }
                for number in graph.edges_of(link) {
                    let edge = graph.edges()[number as usize];
                    spread.on(number, 0, &mut spans);
                    for [from, to] in stretches(&spans, edge.length, is_partial) {
                        holding(&spans, from, to, &mut found);
                        add([edge.start + from, edge.start + to], &found);
                    }
                }
            }
            sieve
        };
        let sieves: Vec<_> = (0..count).into_par_iter().step_by(BATCH).map(batch).collect();
        drop(spread);
        let (rows, lists) = Sieve::join(sieves);
        Sheet::new(self.instance, rows, choices, lists, false)
    }
}

/// The stretches of an edge between the ends of spans. A full cover need only heed those with fewer
/// devices than their neighbours: after a span ends, and before the next begins.
fn stretches(spans: &[Span], length: u64, is_partial: bool) -> Vec<[u64; 2]> {
    let own = spans.iter().filter(|own| own.from < own.to);
    let inner = own
        .flat_map(|own| [(own.from, false), (own.to, true)])
        .filter(|cut| 0 < cut.0 && cut.0 < length);
    let mut cuts: Vec<_> = inner.chain([(0, true), (length, false)]).collect();
    cuts.sort_unstable();
    let is_heeded =
        |pair: &&[(u64, bool)]| pair[0].0 < pair[1].0 && (is_partial || pair[0].1 && !pair[1].1);
    cuts.windows(2).filter(is_heeded).map(|pair| [pair[0].0, pair[1].0]).collect()
}
