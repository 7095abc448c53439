//! The heaviest device on a network, where weights lie along stretches or are too many to list by node.
//!
//! No device in a region carries more than all of them reach together. The heaviest regions are halved
//! until that is near what one device does carry, or the work is spent. The bound holds either way.

use std::collections::{BinaryHeap, VecDeque};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use segcover_core::{Graph, Spot, Stretch};

use super::{Device, Item, Network, Offer};

/// The nodes that all shortest ways together may visit: about two seconds.
const MOST_WORK: usize = 50_000_000;
/// A region is left whole once it is within this share of a single device.
const TOLERANCE: f64 = 5e-4;
/// So many regions are halved at once, and so many are tried to learn what one takes.
const BATCH: usize = 128;

/// Devices that may stand anywhere from their spots up to these offsets.
type Region = Vec<(Device, u64)>;

struct Scales<'a> {
    network: &'a Network<'a>,
    items: &'a [Item],
    /// For each link, the places at which items count, and their positions.
    points: Vec<Vec<(Spot, usize)>>,
    /// For each link and for those that repeat it, the stretches in order, each with the weight before it and its own.
    stretches: Vec<Vec<Vec<(Stretch, u64, u64)>>>,
}

struct Weighed {
    region: Region,
    offer: Offer,
    work: usize,
}

impl Weighed {
    fn rate(&self) -> f64 {
        self.offer.weight as f64 / (self.offer.device.cost as f64).max(1e-9)
    }
}

pub(super) fn offers(
    network: &Network<'_>,
    items: &[Item],
    devices: &[Device],
    are_sites: bool,
) -> Vec<Offer> {
    let (graph, scales) = (network.along.graph(), Scales::new(network, items));
    let on_edges = |&device: &Device| {
        network.open_stretches().map(move |(edge, _, [from, to])| {
            (
                Device {
                    spot: Spot { link: edge.link, offset: edge.start + from, leg: 0 },
                    ..device
                },
                edge.start + to,
            )
        })
    };
    let places: Region = if are_sites {
        devices.iter().map(|&own| (own, own.spot.offset)).collect()
    } else {
        devices.iter().flat_map(on_edges).collect()
    };
    let tried =
        places.iter().step_by(places.len() / BATCH + 1).map(|&own| scales.weigh(vec![own]).work);
    let size =
        (2 * tried.sum::<usize>() * (places.len() / BATCH + 1) / MOST_WORK + 1).next_power_of_two();
    // Only a whole list of sites shows how much can be had with each of them once.
    let size = if network.instance.has_needs() { 1 } else { size };
    let mut regions: Vec<_> =
        clusters(graph, places, size).into_par_iter().map(|own| scales.weigh(own)).collect();

    let (mut work, mut best) = (regions.iter().map(|own| own.work).sum::<usize>(), 0.0_f64);
    let mut open: BinaryHeap<_> =
        regions.iter().enumerate().map(|(at, own)| (own.rate().to_bits(), at)).collect();
    while work < MOST_WORK
        && open.peek().is_some_and(|top| f64::from_bits(top.0) > best * (1.0 + TOLERANCE))
    {
        let heavy = std::iter::from_fn(|| open.pop()).take(BATCH).map(|own| own.1);
        let halves = |at: usize| {
            (
                at,
                halved(&regions[at].region)
                    .into_iter()
                    .map(|own| scales.weigh(own))
                    .collect::<Vec<_>>(),
            )
        };
        for (at, mut parts) in
            heavy.collect::<Vec<_>>().into_par_iter().map(halves).collect::<Vec<_>>()
        {
            work += parts.iter().map(|own| own.work).sum::<usize>();
            let Some(single) = parts.pop() else {
                best = best.max(regions[at].rate());
                continue;
            };
            best = best.max(single.rate());
            regions[at].region = Vec::new();
            for part in parts {
                open.push((part.rate().to_bits(), regions.len()));
                regions.push(part);
            }
        }
    }
    regions.into_iter().filter(|own| !own.region.is_empty()).map(|own| own.offer).collect()
}

/// Its two halves, and then one device of it; or nothing if it is as small as can be.
fn halved(region: &Region) -> Vec<Region> {
    let (first, second) = region.split_at(region.len() / 2);
    let (device, end) = second[0];
    let middle =
        Device { spot: Spot { offset: device.spot.offset.midpoint(end), ..device.spot }, ..device };
    match end - device.spot.offset {
        _ if !first.is_empty() => {
            vec![first.to_vec(), second.to_vec(), vec![(device, device.spot.offset)]]
        }
        ..=Graph::GRAIN => Vec::new(),
        _ => vec![
            vec![(device, middle.spot.offset)],
            vec![(middle, end)],
            vec![(middle, middle.spot.offset)],
        ],
    }
}

/// Groups of so many neighbours of one type.
fn clusters(graph: &Graph, mut places: Region, size: usize) -> Vec<Region> {
    let (mut ranks, mut count) = (vec![usize::MAX; graph.node_count()], 0);
    for seed in (0..graph.node_count() as u32).filter(|_| size > 1) {
        let (mut queue, end) = (VecDeque::from([seed]), count + size);
        while let Some(node) = queue.pop_front().filter(|_| count < end) {
            if ranks[node as usize] == usize::MAX {
                (ranks[node as usize], count) = (count, count + 1);
                queue.extend(graph.ways(node).iter().map(|way| way.1));
            }
        }
    }
    places.sort_by_cached_key(|(own, _)| {
        (own.kind, ranks[graph.edges()[graph.locate(own.spot).0 as usize].ends[0] as usize])
    });
    places.chunks(size).map(<[_]>::to_vec).collect()
}

impl<'a> Scales<'a> {
    fn new(network: &'a Network<'a>, items: &'a [Item]) -> Self {
        let graph = network.along.graph();
        let (mut points, mut stretches) = (
            vec![Vec::new(); graph.link_count()],
            vec![Vec::<Vec<(Stretch, u64, u64)>>::new(); graph.link_count()],
        );
        for (index, item) in items.iter().enumerate() {
            if let Some(places) = network.places(item) {
                places.into_iter().for_each(|spot| {
                    points[graph.original(spot.link) as usize].push((spot, index))
                });
            } else if let Some(stretch) = item.stretch {
                let lists = &mut stretches[graph.original(stretch.link) as usize];
                match lists.last_mut().filter(|list| list[0].0.link == stretch.link) {
                    Some(list) => list.push((
                        stretch,
                        list.last().map_or(0, |last| last.1 + last.2),
                        item.weight,
                    )),
                    None => lists.push(vec![(stretch, 0, item.weight)]),
                }
            }
        }
        Self { network, items, points, stretches }
    }

    fn weigh(&self, region: Region) -> Weighed {
        let (graph, mut open, mut reached) =
            (self.network.along.graph(), BinaryHeap::new(), FxHashSet::default());
        // A link, the offsets between which ways enter it, and how far they go on.
        let mut entries = Vec::new();
        for &(device, end) in &region {
            let Some(left) = self.network.reach(&device).checked_sub(device.spot.leg) else {
                continue;
            };
            let edge = graph.edges()[graph.locate(Spot { offset: end, ..device.spot }).0 as usize];
            let [from, to] = [device.spot.offset.max(edge.start), end];
            entries.push((edge.link, [from, to], left));
            let ends =
                [from - edge.start, edge.start + edge.length - to].into_iter().zip(edge.ends);
            open.extend(ends.filter_map(|(length, node)| Some((left.checked_sub(length)?, node))));
        }
        while let Some((left, node)) = open.pop() {
            if reached.insert(node) {
                for &(edge, next, length) in graph.ways(node) {
                    let edge = graph.edges()[edge as usize];
                    let ends = [edge.start, edge.start + length]
                        .into_iter()
                        .zip(edge.ends)
                        .filter(|own| own.1 == node);
                    entries.extend(ends.map(|own| (edge.link, [own.0; 2], left)));
                    open.extend(
                        left.checked_sub(length)
                            .filter(|_| !reached.contains(&next))
                            .map(|left| (left, next)),
                    );
                }
            }
        }
        entries.sort_unstable_by_key(|&(link, [from, _], left)| (link, from.saturating_sub(left)));
        let (mut weight, mut counted) = (0, Vec::new());
        for own in entries.chunk_by(|a, b| a.0 == b.0) {
            let reaches = |spot: &Spot| {
                own.iter().any(|&(_, [from, to], left)| {
                    spot.offset.abs_diff(spot.offset.clamp(from, to)) + spot.leg <= left
                })
            };
            counted.extend(
                self.points[own[0].0 as usize]
                    .iter()
                    .filter(|point| reaches(&point.0))
                    .map(|point| point.1),
            );
            let mut passed = 0;
            for &(link, [from, to], left) in own {
                let [from, to] = [from.saturating_sub(left).max(passed), (to + left).max(passed)];
                let within = |list: &Vec<_>| before(list, to, true) - before(list, from, false);
                weight += self.stretches[link as usize]
                    .iter()
                    .filter(|_| from < to)
                    .map(within)
                    .sum::<u64>();
                passed = to;
            }
        }
        counted.sort_unstable();
        counted.dedup();
        weight += counted.into_iter().map(|item| self.items[item].weight).sum::<u64>();
        let (device, end) = region[region.len() / 2];
        let cost = region.iter().map(|own| own.0.cost).min().unwrap_or(0);
        let device = Device {
            cost,
            spot: Spot { offset: device.spot.offset.midpoint(end), ..device.spot },
            ..device
        };
        Weighed { offer: Offer { item: 0, weight, device }, work: entries.len() + 10, region }
    }
}

/// The weight up to an offset, rounded up or down.
fn before(list: &[(Stretch, u64, u64)], offset: u64, is_up: bool) -> u64 {
    let Some(&(own, earlier, weight)) =
        list[..list.partition_point(|own| own.0.from < offset)].last()
    else {
        return 0;
    };
    let (share, length) = (
        u128::from(weight) * u128::from(offset.min(own.to) - own.from),
        u128::from(own.to - own.from),
    );
    earlier + if is_up { share.div_ceil(length) } else { share / length } as u64
}
