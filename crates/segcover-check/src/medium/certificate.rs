//! What a certificate proves, in any medium.

use rayon::prelude::*;
use segcover_core::{Certificate, Point, Segment, SegmentId, Spot, Stretch};

use super::{Device, Item, Judge, Offer, capacity};
use crate::{
    Fault, Proof, WEIGHT_LIMIT, Weighted,
    groups::{Group, Rate},
    sets::Sets,
};

impl Judge<'_> {
    fn items(&self, certificate: &Certificate) -> Result<Vec<Item>, Fault> {
        let (instance, stretches) = (self.instance, certificate.stretches());
        let graph = instance.along().map(|along| along.graph());
        if !stretches.is_empty() && !instance.counts_parts() {
            return Err(Fault::NeedsFigures);
        }
        let marks = crate::certificate::marks_for(instance, certificate)?;
        let marks = marks.iter().map(|own| Item {
            segment: own.figure(),
            stretch: None,
            mark: Some(own.point()),
            weight: own.weight(),
            load: 0,
        });
        let is_on = |own: &Stretch| {
            own.from <= own.to
                && graph
                    .is_some_and(|graph| graph.has(Spot { link: own.link, offset: own.to, leg: 0 }))
        };
        let overlap = stretches.windows(2).find(|pair| {
            pair[0].0.link == pair[1].0.link
                && (pair[1].0.from < pair[0].0.to || pair[0].0 == pair[1].0)
        });
        if let Some(wrong) =
            stretches.iter().find(|own| !is_on(&own.0)).or(overlap.map(|pair| &pair[1]))
        {
            return Err(Fault::StrayStretch(wrong.0));
        } else if let Some(unknown) =
            certificate.weights().last().filter(|own| own.0.index() >= instance.segments().len())
        {
            return Err(Fault::UnknownSegment(unknown.0));
        }
        // A weight on a link says nothing of its parts.
        let whole = certificate.weights().iter().filter(|_| !instance.counts_parts());
        let parts = stretches.iter().map(|&(own, weight)| Item {
            segment: SegmentId::new(own.link as usize),
            stretch: Some(own),
            mark: None,
            weight,
            load: 0,
        });
        Ok(whole
            .map(|&(segment, weight)| Item {
                segment,
                stretch: None,
                mark: None,
                weight,
                load: instance.weight(segment),
            })
            .chain(parts)
            .chain(marks)
            .collect())
    }

    /// Also returns the devices that carry most for their cost, the best first.
    pub(crate) fn certificate(
        &self,
        certificate: &Certificate,
    ) -> Result<(Proof, Vec<Device>), Fault> {
        // Existing devices that fill up are offers that cost nothing.
        let (instance, fills_up) = (self.instance, self.instance.has_capacities());
        let (unlimited, limited) =
            self.existing.split_at(if fills_up { 0 } else { self.existing.len() });
        let existing = self.medium.held(unlimited);
        let items = self.items(certificate)?;
        let excused = (instance.excuses_unreachable() && !items.is_empty()).then(|| self.utmost());
        let lack = |item: &Item| {
            let held = existing(item);
            let is_excused = excused
                .as_ref()
                .is_some_and(|own| own.uncovered().binary_search(&item.segment).is_ok());
            u64::from(!is_excused)
                * u64::from(instance.need(item.segment)).saturating_sub(held as u64)
        };
        let (items, lacks): (Vec<_>, Vec<_>) =
            items.into_iter().map(|item| (item, lack(&item))).filter(|own| own.1 > 0).unzip();
        let lacking = || items.iter().zip(lacks.iter().copied());
        if lacking().map(|(item, lack)| u128::from(item.weight) * u128::from(lack)).sum::<u128>()
            > WEIGHT_LIMIT
        {
            return Err(Fault::TooHeavy);
        }
        let weighted = |(item, lack): (&Item, u64)| Weighted {
            segment: Segment::point(Point::default()),
            weight: item.weight * lack,
            worth: item.mark.map_or(self.worth(item.segment, item.stretch), |_| 0),
        };
        let (weighted, mut sets): (Vec<_>, _) =
            (lacking().map(weighted).collect(), Sets::new(items.len()));
        let sites = instance.sites().map(|_| [&self.offered(), limited].concat());
        let mut offers = if items.is_empty() {
            Vec::new()
        } else {
            self.medium.offers(&items, sites.as_deref(), &mut sets)
        };
        let rate = |offer: &Offer| Rate { weight: offer.weight, cost: offer.device.cost };
        offers.retain(|offer| offer.weight > 0);
        if fills_up {
            offers = capacity::in_steps(offers);
        }
        offers.par_sort_by(|a, b| rate(b).compare(rate(a)));

        let mut groups: Vec<_> = items.iter().map(|_| Group::new(0, Rate::NOTHING)).collect();
        weighted
            .iter()
            .enumerate()
            .for_each(|(index, own)| groups[sets.find(index)].weight += own.weight);
        for offer in &offers {
            let group = &mut groups[sets.find(offer.item)];
            group.rate = group.rate.max(rate(offer));
            group.once.extend((instance.has_needs() || fills_up).then(|| rate(offer)));
        }
        groups.retain(|group| group.weight > 0);
        Ok((
            Proof::new(instance, &weighted, &groups),
            offers.into_iter().map(|offer| offer.device).collect(),
        ))
    }
}
