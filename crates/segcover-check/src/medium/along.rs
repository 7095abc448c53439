//! Devices reach along a network. All lengths are whole ticks.

mod labels;
mod model;
mod regions;

use segcover_core::{Along, Edge, End, Graph, Instance, SegmentId, Spot, Stretch};

use super::{Columns, Device, Item, Medium, Offer, Part, Parts, device, offer};
use crate::sets::Sets;
use labels::Labels;

/// The most pairs of an item and a node near it. Beyond them, the heaviest device is bounded by regions.
const MOST_LABELS: usize = 12_000_000;

pub(super) struct Network<'a> {
    pub(super) instance: &'a Instance,
    pub(super) along: &'a Along,
}

impl<'a> Network<'a> {
    fn reach(&self, device: &Device) -> u64 {
        self.along.reach(device.size)
    }

    fn labels(&self, devices: &[Device]) -> Labels<'a> {
        let mut labels = Labels::new(self.along.graph());
        let enough = if self.instance.has_capacities() {
            usize::MAX
        } else {
            self.instance.most_need() as usize
        };
        devices
            .iter()
            .enumerate()
            .for_each(|(id, own)| labels.add(id, &[own.spot], self.reach(own), enough));
        labels
    }

    /// The part with the devices that reach one of these places.
    fn around(&self, labels: &Labels<'_>, devices: &[Device], places: &[Spot]) -> Part {
        let at = |(&spot, end): (&Spot, End)| {
            labels
                .at(spot)
                .into_iter()
                .map(move |(id, left)| (id, end, (self.reach(&devices[id]) - left) as f64))
        };
        let holders = places.iter().zip([End::First, End::Second]).flat_map(at);
        Part { stretch: None, holders: each_by_its_shortest_way(holders.collect()) }
    }

    /// A link, cut wherever a reach ends. The ends of a part may have more devices, and never fewer.
    fn link_parts(&self, labels: &Labels<'_>, devices: &[Device], link: u32) -> Vec<Part> {
        let (graph, mut parts) = (self.along.graph(), Vec::new());
        if graph.length(link) == 0 {
            return vec![Part {
                stretch: Some(Stretch { link, from: 0, to: 0 }),
                ..self.around(labels, devices, &graph.ends(link)[..1])
            }];
        }
        for number in graph.edges_of(link) {
            let (edge, reaches) = (graph.edges()[number as usize], labels.on(number));
            let mut cuts: Vec<_> =
                reaches.iter().flat_map(|own| [own.from, own.to]).chain([0, edge.length]).collect();
            cuts.sort_unstable();
            cuts.dedup();
            for pair in cuts.windows(2) {
                let covering =
                    reaches.iter().filter(|own| own.from <= pair[0] && pair[1] <= own.to);
                let far = |own: &labels::Reach| {
                    self.reach(&devices[own.id]) - own.left_at(pair[0].midpoint(pair[1]))
                };
                let holders = covering.map(|own| (own.id, End::First, far(own) as f64));
                parts.push(Part {
                    stretch: Some(Stretch {
                        link,
                        from: edge.start + pair[0],
                        to: edge.start + pair[1],
                    }),
                    holders: each_by_its_shortest_way(holders.collect()),
                });
            }
        }
        parts
    }

    fn parts_by<'b>(&'b self, labels: Labels<'b>, devices: &'b [Device]) -> Parts<'b> {
        let graph = self.along.graph();
        Box::new(move |segment: SegmentId, stretch| match stretch {
            None if self.instance.counts_parts() => {
                self.link_parts(&labels, devices, segment.index() as u32)
            }
            None => vec![self.around(&labels, devices, &self.along.ends(segment))],
            Some(Stretch { link, from, to }) if from == to => {
                vec![self.around(&labels, devices, &[Spot { link, offset: from, leg: 0 }])]
            }
            Some(Stretch { link, from, to }) => {
                let meets =
                    |part: &Part| part.stretch.is_some_and(|own| own.from < to && from < own.to);
                self.link_parts(&labels, devices, graph.original(link))
                    .into_iter()
                    .filter(meets)
                    .collect()
            }
        })
    }

    pub(super) fn all_parts(&self, devices: &[Device]) -> Vec<Part> {
        let (graph, labels) = (self.along.graph(), self.labels(devices));
        let links = (0..graph.link_count() as u32).filter(|&link| graph.original(link) == link);
        links.flat_map(|link| self.link_parts(&labels, devices, link)).collect()
    }

    /// Where a device has to reach an item, unless that is a stretch with some length.
    fn places(&self, item: &Item) -> Option<[Spot; 2]> {
        match item.stretch {
            Some(Stretch { link, from, to }) => {
                (from == to).then_some([Spot { link, offset: from, leg: 0 }; 2])
            }
            None => Some(self.along.ends(item.segment)),
        }
    }

    /// Where a free device may stand: an edge, its number, and two offsets along it.
    fn open_stretches(&self) -> impl Iterator<Item = (Edge, u32, [u64; 2])> {
        let edges = self.along.graph().edges().iter().zip(0..);
        edges.flat_map(|(&edge, number)| {
            self.instance.open_stretches(number).map(move |own| (edge, number, own))
        })
    }

    /// Each type of device, to stand anywhere.
    fn types(&self) -> impl Iterator<Item = Device> {
        self.instance.type_numbers().map(|kind| device(self.instance, None, kind))
    }

    /// The load changes only where the reach of an item begins or ends, and is greatest where one begins.
    fn anywhere(
        &self,
        labels: &Labels<'_>,
        short_by: u64,
        device: Device,
        items: &[Item],
        sets: &mut Sets,
    ) -> Vec<Offer> {
        let (mut offers, mut held) = (Vec::new(), vec![0; items.len()]);
        for open @ (edge, ..) in self.open_stretches() {
            let events = events(labels, short_by, open);
            let (mut load, mut first, mut best) = (0, 0, None::<Offer>);
            for (offset, is_end, item) in events {
                held[item] += if is_end { -1 } else { 1 };
                if is_end {
                    load -= if held[item] == 0 { items[item].weight } else { 0 };
                    continue;
                } else if load == 0 {
                    first = item;
                    offers.extend(best.take());
                }
                sets.join(first, item);
                load += if held[item] == 1 { items[item].weight } else { 0 };
                if best.as_ref().is_none_or(|best| best.weight < load) {
                    let spot = Spot { link: edge.link, offset: edge.start + offset, leg: 0 };
                    best = Some(Offer { item, weight: load, device: Device { spot, ..device } });
                }
            }
            offers.extend(best);
        }
        offers
    }
}

/// The offsets in an open stretch at which the reach of a source begins or ends, in order, each with whether it ends.
fn events(
    labels: &Labels<'_>,
    short_by: u64,
    (edge, number, [start, end]): (Edge, u32, [u64; 2]),
) -> Vec<(u64, bool, usize)> {
    let reaches =
        labels.on(number).into_iter().filter_map(|own| own.shortened(short_by, edge.length));
    let mut events: Vec<_> = reaches
        .filter(|own| own.from <= end && start <= own.to)
        .flat_map(|own| [(own.from.max(start), false, own.id), (own.to.min(end), true, own.id)])
        .collect();
    events.sort_unstable();
    events
}

fn each_by_its_shortest_way(mut holders: Vec<(usize, End, f64)>) -> Vec<(usize, End, f64)> {
    holders.sort_by(|a, b| a.0.cmp(&b.0).then(a.2.total_cmp(&b.2)));
    holders.dedup_by_key(|own| own.0);
    holders
}

impl Medium for Network<'_> {
    fn parts<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        self.parts_by(self.labels(devices), devices)
    }

    fn parts_to_count<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        let sources: Vec<_> = devices.iter().map(|own| (own.spot, self.reach(own))).collect();
        let enough = self.instance.most_need() as usize;
        self.parts_by(Labels::nearest(self.along.graph(), &sources, enough), devices)
    }

    fn offers(&self, items: &[Item], sites: Option<&[Device]>, sets: &mut Sets) -> Vec<Offer> {
        let devices = sites.map_or_else(|| self.types().collect(), <[_]>::to_vec);
        let (farthest, mut labels) = (
            devices.iter().map(|own| self.reach(own)).max().unwrap_or(0),
            Labels::new(self.along.graph()),
        );
        for (id, item) in items.iter().enumerate() {
            let Some(places) = self.places(item).filter(|_| labels.len() < MOST_LABELS) else {
                (0..items.len()).for_each(|item| sets.join(0, item));
                return regions::offers(self, items, &devices, sites.is_some());
            };
            labels.add(id, &places, farthest, usize::MAX);
        }
        let of_device = |&device: &Device| {
            let short_by = farthest - self.reach(&device);
            if sites.is_none() {
                return self.anywhere(&labels, short_by, device, items, sets);
            }
            let reached = labels.at(device.spot).into_iter().filter(|own| own.1 >= short_by);
            Vec::from_iter(offer(device, reached.map(|own| own.0), items, sets))
        };
        devices.iter().flat_map(of_device).collect()
    }

    fn holders(&self, items: &[Item], devices: &[Device]) -> Vec<Vec<usize>> {
        self.all_holders(items, devices)
    }

    fn unlisted(&self, items: &[Item], device: &Device, columns: &Columns<'_>) -> Option<Vec<u32>> {
        self.unlisted_anywhere(items, device, columns)
    }

    fn everywhere(&self) -> Option<Vec<Device>> {
        let largest = self.types().max_by_key(|own| self.reach(own))?;
        let points =
            self.along.points().into_iter().flatten().map(|&point| Spot { leg: 0, ..point });
        let points = points.filter(|&spot| self.instance.allows_spot(spot));
        // Where every point counts, they stand one reach apart. No plan has more than a million.
        let least = (self.along.graph().total_length() >> 20)
            .next_multiple_of(Graph::GRAIN)
            .max(Graph::GRAIN);
        let step =
            if self.instance.counts_parts() { self.reach(&largest).max(least) } else { u64::MAX };
        let open = self.open_stretches().filter(|_| self.instance.zones().is_some()).flat_map(
            |(edge, _, [from, to])| {
                let offsets = (from..to).step_by(step as usize).chain([to]);
                offsets.map(move |offset| Spot {
                    link: edge.link,
                    offset: edge.start + offset,
                    leg: 0,
                })
            },
        );
        let devices = points.chain(open).map(|spot| Device { spot, ..largest });
        (self.along.points().is_some() || self.instance.zones().is_some())
            .then(|| devices.collect())
    }
}
