use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Algorithm, Certificate, Footprint, Holder, Instance, Point, Rect, SiteId, Spot, Stopped,
};

/// The squares that an answer adds. Whether they do their job is for a checker to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cover {
    squares: Vec<Rect>,
    sites: Option<Vec<SiteId>>,
    spots: Option<Vec<Spot>>,
    types: Option<Vec<u32>>,
    assignment: Option<Vec<Option<Holder>>>,
}

impl Cover {
    /// The cover with these squares, margins included.
    pub fn new(squares: Vec<Rect>) -> Self {
        Self { squares, ..Self::default() }
    }

    /// The cover whose reaches have these lower left corners.
    pub fn from_corners(footprint: Footprint, corners: impl IntoIterator<Item = Point>) -> Self {
        corners.into_iter().map(|corner| footprint.square_at(corner)).collect()
    }

    /// The cover with a device at each of these sites, as a table needs it; `None` if one does not exist.
    pub fn at_sites(instance: &Instance, sites: Vec<SiteId>) -> Option<Self> {
        let square = |site: &SiteId| {
            Some(instance.footprint().square_around(*instance.sites()?.get(site.index())?))
        };
        let squares = sites.iter().map(square).collect::<Option<_>>()?;
        let spots = instance
            .along()
            .and_then(|own| own.sites())
            .map(|all| sites.iter().map(|site| all[site.index()]).collect());
        Some(Self { squares, sites: Some(sites), spots, ..Self::default() })
    }

    /// The cover with a device at each of these places of a network; `None` if one is not on it.
    pub fn at_spots(instance: &Instance, spots: Vec<Spot>) -> Option<Self> {
        let graph = instance.along()?.graph();
        let square = |&spot: &Spot| {
            graph.has(spot).then(|| instance.footprint().square_around(graph.point(spot)))
        };
        Some(Self {
            squares: spots.iter().map(square).collect::<Option<_>>()?,
            spots: Some(spots),
            ..Self::default()
        })
    }

    /// Gives each device the position of its type, and each shape its own size around its centre; `None` if
    /// there is not one type for each, or one does not exist.
    pub fn with_types(mut self, instance: &Instance, types: Vec<u32>) -> Option<Self> {
        if types.len() != self.len()
            || !types.iter().all(|kind| instance.type_numbers().contains(kind))
        {
            return None;
        }
        for (at, square) in self.squares.iter_mut().enumerate().filter(|_| instance.has_shapes()) {
            let site = self.sites.as_ref().map(|sites| sites[at]);
            *square = instance.footprint_of(site, types[at]).square_around(square.centre());
        }
        Some(Self { types: Some(types), ..self })
    }

    /// The same shapes, each with a site at its centre and a type that give it its size: the cheapest, and a site
    /// that is still free if there is one. What it has already, or what is `stated` of a type, holds.
    ///
    /// # Errors
    /// The position of a shape that stands on no site.
    #[doc(hidden)]
    pub fn identified(
        &self,
        instance: &Instance,
        stated: impl Fn(usize) -> Option<u32>,
    ) -> Result<Self, usize> {
        let mut under: BTreeMap<_, Vec<_>> =
            self.squares.iter().map(|own| (own.centre(), Vec::new())).collect();
        for (site, centre) in instance.sites().unwrap_or_default().iter().enumerate() {
            under.get_mut(centre).into_iter().for_each(|own| own.push(Some(SiteId::new(site))));
        }
        let (mut sites, mut types, mut taken) = (Vec::new(), Vec::new(), BTreeSet::new());
        for (at, &square) in self.squares.iter().enumerate() {
            let (named, kind) =
                (self.device(at).0, self.types.as_ref().map(|all| all[at]).or(stated(at)));
            let here = instance.sites().map_or(&[None][..], |_| &under[&square.centre()]);
            let places =
                here.iter().filter(|&&site| named.is_none() || site == named || site.is_none());
            let kinds = kind.map_or(instance.type_numbers(), |own| own..own + 1);
            let (site, kind) = places
                .flat_map(|&site| kinds.clone().map(move |kind| (site, kind)))
                .min_by_key(|&(site, kind)| {
                    let fits = instance.footprint_of(site, kind).fits(square);
                    (!fits, taken.contains(&site), instance.device_cost(site, kind))
                })
                .ok_or(at)?;
            taken.insert(site);
            sites.extend(site);
            types.push(kind);
        }
        Ok(Self { sites: instance.sites().map(|_| sites), types: Some(types), ..self.clone() })
    }

    /// Says for each segment which device serves it, if any does. Only an instance with capacities heeds that.
    #[must_use]
    pub fn with_assignment(self, holders: Vec<Option<Holder>>) -> Self {
        Self { assignment: Some(holders), ..self }
    }

    /// The device that serves each segment, if it says that.
    pub fn assignment(&self) -> Option<&[Option<Holder>]> {
        self.assignment.as_deref()
    }

    /// The same devices, with each shape moved to one of these centres.
    #[doc(hidden)]
    #[must_use]
    pub fn moved_to(mut self, centres: impl IntoIterator<Item = Point>) -> Self {
        for (square, to) in self.squares.iter_mut().zip(centres) {
            let [low, high] = [square.low(), square.high()]
                .map(|own| own.offset(to.x - square.centre().x, to.y - square.centre().y));
            *square = Rect::spanning(low, high);
        }
        self
    }

    /// The site, if it names one, and the position of the type of the device at this position.
    pub fn device(&self, index: usize) -> (Option<SiteId>, u32) {
        let kind = self.types.as_ref().and_then(|types| types.get(index));
        (self.sites().and_then(|sites| sites.get(index)).copied(), kind.copied().unwrap_or(0))
    }

    /// The place of each device on a network.
    pub fn spots(&self) -> Option<&[Spot]> {
        self.spots.as_deref()
    }

    /// The site of each square, if it was made by [`Self::at_sites`].
    pub fn sites(&self) -> Option<&[SiteId]> {
        self.sites.as_deref()
    }

    /// The squares at these positions, in this order. What the others served is no longer assigned.
    ///
    /// # Panics
    /// If it has no square at one of them.
    #[must_use]
    pub fn picked(&self, positions: impl Iterator<Item = usize> + Clone) -> Self {
        fn pick<T: Copy>(all: &[T], positions: impl Iterator<Item = usize>) -> Vec<T> {
            positions.map(|at| all[at]).collect()
        }
        let renumbered = |holders: &[Option<Holder>]| {
            let numbers: BTreeMap<_, _> = positions.clone().zip(0..).collect();
            let new = |holder| match holder {
                Holder::New(old) => numbers.get(&(old as usize)).copied().map(Holder::New),
                existing => Some(existing),
            };
            holders.iter().map(|own| own.and_then(new)).collect()
        };
        Self {
            assignment: self.assignment().map(renumbered),
            sites: self.sites().map(|all| pick(all, positions.clone())),
            spots: self.spots().map(|all| pick(all, positions.clone())),
            types: self.types.as_ref().map(|all| pick(all, positions.clone())),
            squares: pick(&self.squares, positions),
        }
    }

    /// The squares.
    pub fn squares(&self) -> &[Rect] {
        &self.squares
    }

    /// The same squares in rows from the upper left. A row takes the highest square that is left, and
    /// all that are less than half a height lower.
    #[must_use]
    pub fn in_reading_order(&self) -> Self {
        self.in_reading_order_by(|centre| centre)
    }

    /// As [`Self::in_reading_order`], on a plane that `upright` turns or mirrors.
    #[must_use]
    pub fn in_reading_order_by(&self, upright: impl Fn(Point) -> Point) -> Self {
        let mut squares: Vec<_> = self
            .squares
            .iter()
            .zip(0..)
            .map(|(&square, at)| (upright(square.centre()), square, at))
            .collect();
        squares.sort_unstable_by_key(|&(centre, square, at)| {
            (std::cmp::Reverse(centre.y), square, at)
        });
        let mut rest = &mut squares[..];
        while let Some(&(top, square, _)) = rest.first() {
            let height = Rect::spanning(upright(square.low()), upright(square.high()))
                .height()
                .unsigned_abs();
            let length = rest.partition_point(|(centre, ..)| {
                top.y.abs_diff(centre.y) < height.div_ceil(2).max(1)
            });
            let (row, below) = rest.split_at_mut(length);
            row.sort_by_key(|&(centre, ..)| centre.x);
            rest = below;
        }
        self.picked(squares.iter().map(|own| own.2))
    }

    /// The number of squares.
    pub fn len(&self) -> usize {
        self.squares.len()
    }

    /// Whether there are no squares.
    pub fn is_empty(&self) -> bool {
        self.squares.is_empty()
    }
}

impl FromIterator<Rect> for Cover {
    fn from_iter<I: IntoIterator<Item = Rect>>(squares: I) -> Self {
        Self::new(squares.into_iter().collect())
    }
}

/// What every algorithm returns.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    algorithm: Algorithm,
    cover: Cover,
    certificate: Certificate,
    bound: Option<u64>,
    guarantee: Option<f64>,
    stopped: Stopped,
}

impl Solution {
    /// The result of a finished run that claims nothing beyond its certificate.
    pub fn new(algorithm: Algorithm, cover: Cover, certificate: Certificate) -> Self {
        Self {
            algorithm,
            cover,
            certificate,
            bound: None,
            guarantee: None,
            stopped: Stopped::Finished,
        }
    }

    /// Replaces the cover.
    #[must_use]
    pub fn with_cover(self, cover: Cover) -> Self {
        Self { cover, ..self }
    }

    /// Sets [`Self::bound`].
    #[must_use]
    pub fn with_bound(self, bound: u64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    /// Sets [`Self::guarantee`].
    #[must_use]
    pub fn with_guarantee(self, guarantee: Option<f64>) -> Self {
        Self { guarantee, ..self }
    }

    /// Sets [`Self::stopped`].
    #[must_use]
    pub fn with_stopped(self, stopped: Stopped) -> Self {
        Self { stopped, ..self }
    }

    /// The algorithm that made it.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The squares.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The weights from which anyone can recompute a bound.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// A bound that the algorithm proved, perhaps by cuts or branching that no certificate shows.
    ///
    /// It is a lower bound in units of cost or, under a budget, an upper bound in units of weight.
    pub fn bound(&self) -> Option<u64> {
        self.bound
    }

    /// The proven worst ratio of this cover's cost to the least.
    pub fn guarantee(&self) -> Option<f64> {
        self.guarantee
    }

    /// Why the run ended.
    pub fn stopped(&self) -> Stopped {
        self.stopped
    }
}
