//! Figures that may not be split: a shape carries the weight of one only if it holds all of its vertices.
//!
//! Zones are not heeded where shapes stand freely, which can only overstate the heaviest.

use rayon::prelude::*;
use segcover_core::{Point, Rect};

use super::{
    Columns, Device, Held, Item, Medium, Offer, Parts, device, offer, shapes::Shapes, sweep::Way,
};
use crate::{cells::Cells, heaviest::deepest, holds, mixed::Mixed, sets::Sets};

/// With more pairs of near figures than this, all are one group.
const MOST_PAIRS: usize = 20_000_000;

pub(super) struct Uncut<'a>(pub(super) Shapes<'a>);

/// A weighted figure, and the box around it.
struct Load<'a> {
    vertices: &'a [Point],
    bounds: Rect,
    weight: u64,
}

impl Uncut<'_> {
    fn load<'a>(&'a self, item: &'a Item) -> Load<'a> {
        let figure = self
            .0
            .instance
            .figures()
            .and_then(|all| all.get(item.segment))
            .filter(|_| item.mark.is_none());
        let vertices = figure.map_or(item.mark.as_slice(), |own| own.vertices());
        let origin = Rect::spanning(Point::default(), Point::default());
        Load {
            vertices,
            bounds: Rect::bounding(vertices.iter().copied()).unwrap_or(origin),
            weight: item.weight,
        }
    }

    fn holding<'a>(&'a self, reaches: &'a Mixed, load: Load<'a>) -> impl Iterator<Item = usize> {
        let footprint = self.0.instance.footprint();
        let near = reaches.meeting(load.bounds);
        near.filter(move |own| load.vertices.iter().all(|&vertex| holds(footprint, own.0, vertex)))
            .map(|own| own.1)
    }

    fn reaches_of(&self, devices: &[Device]) -> Mixed {
        Mixed::new(devices.iter().map(|own| self.0.loose_reach(own)).collect())
    }

    fn anywhere(&self, items: &[Item], sets: &mut Sets) -> Vec<Offer> {
        let (instance, loads) =
            (self.0.instance, Vec::from_iter(items.iter().map(|own| self.load(own))));
        let devices: Vec<_> =
            instance.type_numbers().map(|kind| device(instance, None, kind)).collect();
        let reaches: Vec<_> = devices.iter().map(|own| self.0.loose_reach(own)).collect();
        let span = reaches.iter().map(|own| own.width().max(own.height())).max().unwrap_or(0);
        let corners = Cells::new(instance.envelope(), loads.iter().map(|own| own.bounds.low()));
        let near = |at: usize| {
            corners
                .inside(Rect::spanning(loads[at].bounds.low(), loads[at].bounds.low()).grown(span))
        };
        let mut pairs =
            (0..loads.len()).flat_map(|first| near(first).map(move |own| (first, own.1)));
        for (first, second) in pairs.by_ref().take(MOST_PAIRS) {
            let both = loads[first]
                .bounds
                .including(loads[second].bounds.low())
                .including(loads[second].bounds.high());
            if reaches.iter().any(|&own| centres(both, own).is_some()) {
                sets.join(first, second);
            }
        }
        if pairs.next().is_some() {
            (0..loads.len()).for_each(|item| sets.join(0, item));
        }

        let mut members: Vec<_> =
            loads.iter().enumerate().map(|(at, own)| (sets.find(at), own)).collect();
        members.sort_by_key(|own| own.0);
        let of_group = |group: &[(usize, &Load<'_>)]| {
            let of_type = |(&device, &reach): (&Device, &Rect)| {
                let boxes =
                    || group.iter().filter_map(|own| Some((centres(own.1.bounds, reach)?, own.1)));
                let weight = match Rect::bounding(boxes().flat_map(|own| own.0.corners())) {
                    None => 0,
                    Some(all) if instance.footprint().radius().is_some() => heaviest_disc(
                        all,
                        reach.width() / 2,
                        &Vec::from_iter(boxes().map(|own| own.1)),
                        0,
                        0,
                    ),
                    Some(_) => deepest(boxes().map(|own| (own.0, own.1.weight as i64))),
                };
                Offer { item: group[0].0, weight, device }
            };
            devices.iter().zip(&reaches).map(of_type).collect::<Vec<_>>()
        };
        members.par_chunk_by(|a, b| a.0 == b.0).flat_map_iter(of_group).collect()
    }
}

/// The centres from which the box of a shape holds `bounds`, if its reach around the origin is `reach`.
fn centres(bounds: Rect, reach: Rect) -> Option<Rect> {
    let (low, high) = (
        bounds.high().offset(-reach.high().x, -reach.high().y),
        bounds.low().offset(-reach.low().x, -reach.low().y),
    );
    (low.x <= high.x && low.y <= high.y).then(|| Rect::spanning(low, high))
}

/// The most that a disc with its centre in `area` carries, or `best` if that is more. From there it surely carries `sure`.
fn heaviest_disc(area: Rect, radius: i64, unsure: &[&Load<'_>], sure: u64, mut best: u64) -> u64 {
    let most = sure + unsure.iter().map(|own| own.weight).sum::<u64>();
    let Some(halves) = area.halves().filter(|_| most > best && !unsure.is_empty()) else {
        return best.max(most);
    };
    let is_within = |centre, vertex| crate::discs::is_within(centre, vertex, radius);
    let mut halves = halves.map(|half| {
        let mut near = unsure.to_vec();
        near.retain(|own| {
            own.vertices.iter().all(|&vertex| is_within(half.nearest(vertex), vertex))
        });
        let is_sure = |own: &mut &Load<'_>| {
            own.vertices
                .iter()
                .all(|&vertex| half.corners().iter().all(|&corner| is_within(corner, vertex)))
        };
        let sure = sure + near.extract_if(.., is_sure).map(|own| own.weight).sum::<u64>();
        (sure + near.iter().map(|own| own.weight).sum::<u64>(), half, near, sure)
    });
    halves.sort_unstable_by_key(|own| std::cmp::Reverse(own.0));
    for (_, half, near, sure) in halves {
        best = heaviest_disc(half, radius, &near, sure, best);
    }
    best
}

impl Medium for Uncut<'_> {
    fn parts<'a>(&'a self, devices: &'a [Device]) -> Parts<'a> {
        self.0.parts(devices)
    }

    fn held<'a>(&'a self, devices: &'a [Device]) -> Held<'a> {
        let reaches = self.reaches_of(devices);
        Box::new(move |item| self.holding(&reaches, self.load(item)).count())
    }

    fn holders(&self, items: &[Item], devices: &[Device]) -> Vec<Vec<usize>> {
        let reaches = Mixed::new(devices.iter().map(|own| self.0.reach(own)).collect());
        items.par_iter().map(|own| self.holding(&reaches, self.load(own)).collect()).collect()
    }

    fn unlisted(&self, items: &[Item], device: &Device, columns: &Columns<'_>) -> Option<Vec<u32>> {
        let ways =
            items.iter().zip(0..).map(|(own, row)| Way { row, points: self.load(own).vertices });
        self.0.sweep(&Vec::from_iter(ways), device, columns)
    }

    fn reaches(&self, devices: &[Device]) -> Option<Vec<Rect>> {
        self.0.reaches(devices)
    }

    fn everywhere(&self) -> Option<Vec<Device>> {
        self.0.everywhere()
    }

    fn offers(&self, items: &[Item], sites: Option<&[Device]>, sets: &mut Sets) -> Vec<Offer> {
        let Some(sites) = sites else { return self.anywhere(items, sets) };
        let (reaches, mut held) = (self.reaches_of(sites), vec![Vec::new(); sites.len()]);
        for (at, item) in items.iter().enumerate() {
            self.holding(&reaches, self.load(item)).for_each(|site| held[site].push(at));
        }
        sites
            .iter()
            .zip(held)
            .filter_map(|(&site, own)| offer(site, own.into_iter(), items, sets))
            .collect()
    }
}
