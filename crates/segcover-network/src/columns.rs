//! All devices that matter, for some rows.

use rayon::prelude::*;
use segcover_core::{Graph, Spot};
use segcover_table::raw::{Choice, Field, Sheet, Sieve, Want, is_subset};

use crate::{
    Tables,
    rows::BATCH,
    ways::{Span, Spread, holding},
};

impl Tables<'_> {
    pub(crate) fn columns_for(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet {
        let sources: Vec<_> = rows.iter().map(|&row| (self.places(row), self.farthest)).collect();
        let spread = Spread::new(self.along.graph(), &sources);
        let cost = |own: &Choice| own.cost(self.instance);
        let outdoes = |one: (&Choice, &[u32]), other: (&Choice, &[u32])| {
            !self.instance.has_needs() && cost(one.0) <= cost(other.0) && is_subset(other.1, one.1)
        };
        let given = |batch: &[Choice], is_kept: bool| {
            let (mut sieve, mut found) = (Sieve::default(), Vec::new());
            for &choice in batch {
                spread.at(&[self.spot(choice)], self.farthest - self.reach(choice), &mut found);
                if is_kept || !found.is_empty() {
                    sieve.push(choice, &found, |one, other| !is_kept && outdoes(one, other));
                }
            }
            sieve
        };
        let mut sieves: Vec<_> = kept.par_chunks(BATCH).map(|batch| given(batch, true)).collect();
        let mut sites = self.other_sites(kept);
        sites.sort_by_key(|own| own.kind);
        sieves.par_extend(sites.par_chunks(BATCH).map(|batch| given(batch, false)));

        let edges = if self.along.sites().is_none() { self.along.graph().edges() } else { &[] };
        for kind in self.instance.type_numbers() {
            let (choice, at_ends) =
                (Choice { kind, ..Choice::default() }, !self.instance.counts_parts());
            let anywhere = |(batch, edges): (usize, &[segcover_core::Edge])| {
                let (mut sieve, mut spans, mut found) = (Sieve::default(), Vec::new(), Vec::new());
                for (edge, number) in edges.iter().zip((batch * BATCH) as u32..) {
                    spread.on(number, self.farthest - self.reach(choice), &mut spans);
                    for [from, to] in
                        self.instance.open_stretches(number).flat_map(|open| peaks(&spans, open))
                    {
                        holding(&spans, from, to, &mut found);
                        // A crew would rather go to a junction, if that does as well.
                        let node = [0, edge.length]
                            .into_iter()
                            .find(|end| at_ends && (from..=to).contains(end));
                        let offset = node
                            .unwrap_or((from.midpoint(to) / Graph::GRAIN * Graph::GRAIN).max(from));
                        sieve.push(
                            Choice {
                                spot: Spot { link: edge.link, offset: edge.start + offset, leg: 0 },
                                ..choice
                            },
                            &found,
                            outdoes,
                        );
                    }
                }
                sieve
            };
            sieves.par_extend(edges.par_chunks(BATCH).enumerate().map(anywhere));
        }
        drop(spread);
        let (choices, lists) = Sieve::join(sieves);
        Sheet::new(self.instance, rows, choices, lists, true)
    }
}

/// The stretches of an open part of an edge from which a device reaches more than from beside them: after a span
/// begins, and before the next ends. Some best cover uses no other (Church and Meadows, 1979).
fn peaks(spans: &[Span], [start, end]: [u64; 2]) -> Vec<[u64; 2]> {
    let near = || spans.iter().filter(|own| own.from <= end && start <= own.to);
    let partial = near().filter(|own| own.from > start || own.to < end);
    let mut cuts: Vec<_> =
        partial.flat_map(|own| [(own.from.max(start), false), (own.to.min(end), true)]).collect();
    cuts.extend([(start, false), (end, true)].into_iter().filter(|_| near().next().is_some()));
    cuts.sort_unstable();
    cuts.windows(2)
        .filter(|pair| !pair[0].1 && pair[1].1)
        .map(|pair| [pair[0].0, pair[1].0])
        .collect()
}
