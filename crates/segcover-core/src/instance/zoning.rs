//! Zones, and what they leave of the sites and of a network.

use std::sync::Arc;

use super::{Instance, validate};
use crate::{Edge, Error, Graph, Segment, SiteId, Spot, Stretch, Zones};

/// Rounding may put the end of a stretch just inside a zone. It is then drawn back, by at most 2 to this power of grains.
const MOST_DOUBLINGS: u32 = 24;

impl Instance {
    /// Lets new devices stand only where `zones` allow. Existing ones stay where they are.
    ///
    /// # Errors
    /// As [`Self::new`], for any vertex.
    pub fn with_zones(self, zones: Zones) -> Result<Self, Error> {
        validate(self.footprint, zones.vertices().count(), zones.vertices())?;
        Ok(Self { zones: Some(zones), ..self }.with_open_stretches())
    }

    /// Where new devices may stand, unless that is everywhere.
    pub fn zones(&self) -> Option<&Zones> {
        self.zones.as_ref()
    }

    /// Whether the zones allow a device at this site.
    pub fn allows_site(&self, site: SiteId) -> bool {
        let centre = self.sites().and_then(|sites| sites.get(site.index()));
        centre.is_some_and(|&centre| self.zones().is_none_or(|zones| zones.allows(centre)))
    }

    /// The same for a place on the network. That lies between the ticks, so it may be a tick beyond a border.
    pub fn allows_spot(&self, spot: Spot) -> bool {
        self.zones()
            .zip(self.along())
            .is_none_or(|(zones, along)| zones.allows_near(along.graph().point(spot)))
    }

    /// The offsets along an edge of the network between which a free device may stand.
    #[doc(hidden)]
    pub fn open_stretches(&self, edge: u32) -> impl Iterator<Item = [u64; 2]> {
        let whole = self
            .along()
            .filter(|_| self.open.is_none())
            .map(|own| [0, own.graph().edges()[edge as usize].length]);
        self.open.iter().flat_map(move |all| all[edge as usize].iter().copied()).chain(whole)
    }

    pub(super) fn with_open_stretches(self) -> Self {
        let free = self.zones().zip(self.along().filter(|along| along.sites().is_none()));
        let open = free.map(|(zones, along)| {
            along
                .graph()
                .edges()
                .iter()
                .map(|&edge| open_stretches(zones, along.graph(), edge))
                .collect::<Arc<_>>()
        });
        Self { open, ..self }
    }
}

fn open_stretches(zones: &Zones, graph: &Graph, edge: Edge) -> Vec<[u64; 2]> {
    let (link, start) = (edge.link, edge.start);
    let is_open =
        |offset| zones.allows_near(graph.point(Spot { link, offset: start + offset, leg: 0 }));
    let path = graph.path(Stretch { link, from: start, to: start + edge.length });
    let (mut cuts, mut passed) = (vec![0.0], 0.0);
    for pair in path.windows(2) {
        let step = pair[0].distance_to(pair[1]);
        cuts.extend(
            zones.cuts(Segment::new(pair[0], pair[1]))[1..]
                .iter()
                .map(|share| passed + share * step),
        );
        passed += step;
    }
    let offset = |drawn: f64| {
        Graph::on_grain((drawn / passed.max(1.0) * edge.length as f64) as u64).min(edge.length)
    };
    let mut cuts: Vec<_> = cuts.into_iter().map(offset).chain([edge.length]).collect();
    cuts.dedup();
    let steps = || [0].into_iter().chain((0..MOST_DOUBLINGS).map(|power| Graph::GRAIN << power));
    let mut open = Vec::<[u64; 2]>::new();
    for (&from, &to) in cuts.iter().zip(cuts[1..].iter().chain([&edge.length])) {
        let middle = Graph::on_grain(from.midpoint(to));
        let [from, to] = match is_open(middle) {
            true => [
                steps()
                    .map(|step| middle.min(from + step))
                    .find(|&own| is_open(own))
                    .unwrap_or(middle),
                steps()
                    .map(|step| middle.max(to.saturating_sub(step)))
                    .find(|&own| is_open(own))
                    .unwrap_or(middle),
            ],
            false if is_open(from) => [from; 2],
            false => continue,
        };
        match open.last_mut() {
            Some(last) if last[1] == from => last[1] = to,
            _ => open.push([from, to]),
        }
    }
    open
}
