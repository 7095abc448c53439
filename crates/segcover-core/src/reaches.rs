//! Which site reaches which demand, as a table says it.

use std::sync::Arc;

use crate::{Decimal, Error, SegmentId, SiteId};

/// Pairs of a demand and a site, each at a distance. A site reaches a demand if they are a pair within the limit.
///
/// Clones share the pairs, which take twelve bytes each. Methods panic on a demand that it lacks.
#[derive(Clone, Debug)]
pub struct Reaches {
    pairs: Arc<Pairs>,
    limit: Option<Decimal>,
    /// The same, as distances are held.
    within: f64,
    existing: Vec<SiteId>,
}

/// By demand, and then by site.
#[derive(Debug, PartialEq)]
struct Pairs {
    starts: Vec<usize>,
    sites: Vec<SiteId>,
    distances: Vec<f64>,
    site_count: usize,
}

impl Reaches {
    /// The most pairs, demands and sites that a table may have.
    pub const LIMIT: usize = 200_000_000;

    /// The `pairs` among so many demands and sites, with no limit. Of a repeated pair the nearest counts.
    ///
    /// # Errors
    /// If a pair has an id beyond those counts, or a distance that is negative or not finite; or if there are too many.
    pub fn new(
        demands: usize,
        sites: usize,
        pairs: Vec<(SegmentId, SiteId, f64)>,
    ) -> Result<Self, Error> {
        let is_valid = |&(demand, site, distance): &(SegmentId, SiteId, f64)| {
            demand.index() < demands
                && site.index() < sites
                && (0.0..f64::INFINITY).contains(&distance)
        };
        if demands.max(sites).max(pairs.len()) > Self::LIMIT {
            return Err(Error::TooManyPairs);
        }
        if let Some(index) = pairs.iter().position(|pair| !is_valid(pair)) {
            return Err(Error::Pair(index));
        }
        let mut starts = vec![0; demands + 2];
        pairs.iter().for_each(|pair| starts[pair.0.index() + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let (mut ids, mut distances) = (vec![SiteId::new(0); pairs.len()], vec![0.0; pairs.len()]);
        for (demand, site, distance) in pairs {
            let next = &mut starts[demand.index() + 1];
            // Adding 0 turns a negative zero into the plain one.
            (ids[*next], distances[*next]) = (site, distance + 0.0);
            *next += 1;
        }
        starts.pop();
        let mut pairs = Pairs { starts, sites: ids, distances, site_count: sites };
        pairs.put_in_order();
        Ok(Self {
            pairs: Arc::new(pairs),
            limit: None,
            within: f64::INFINITY,
            existing: Vec::new(),
        })
    }

    /// The same pairs, of which those at this distance or less count.
    #[must_use]
    pub fn within(self, limit: Decimal) -> Self {
        Self { limit: Some(limit), within: limit.to_f64(), ..self }
    }

    /// Says which sites have a device already.
    ///
    /// # Errors
    /// If one is beyond the number of sites.
    pub fn with_existing(self, existing: Vec<SiteId>) -> Result<Self, Error> {
        match existing.iter().find(|site| site.index() >= self.site_count()) {
            Some(&site) => Err(Error::UnknownSite(site)),
            None => Ok(Self { existing, ..self }),
        }
    }

    /// The number of demands.
    pub fn demand_count(&self) -> usize {
        self.pairs.starts.len() - 1
    }

    /// The number of sites.
    pub fn site_count(&self) -> usize {
        self.pairs.site_count
    }

    /// The greatest distance that counts, if there is one.
    pub fn limit(&self) -> Option<Decimal> {
        self.limit
    }

    /// The sites that have a device already.
    pub fn existing(&self) -> &[SiteId] {
        &self.existing
    }

    /// The sites that reach a demand, in order, with their distances.
    #[inline]
    pub fn of(&self, demand: SegmentId) -> impl Iterator<Item = (SiteId, f64)> + Clone {
        self.pairs_of(demand).filter(|pair| pair.1 <= self.within)
    }

    /// The same, whatever the limit.
    #[inline]
    pub fn pairs_of(&self, demand: SegmentId) -> impl Iterator<Item = (SiteId, f64)> + Clone {
        let (sites, distances) = self.pairs.of(demand.index());
        sites.iter().copied().zip(distances.iter().copied())
    }

    /// The distance of a pair, whatever the limit.
    pub fn distance(&self, demand: SegmentId, site: SiteId) -> Option<f64> {
        let (sites, distances) = self.pairs.of(demand.index());
        sites.binary_search(&site).ok().map(|at| distances[at])
    }

    /// The distance of each pair, whatever the limit.
    pub fn distances(&self) -> &[f64] {
        &self.pairs.distances
    }
}

impl Pairs {
    #[inline]
    fn of(&self, demand: usize) -> (&[SiteId], &[f64]) {
        let own = self.starts[demand]..self.starts[demand + 1];
        (&self.sites[own.clone()], &self.distances[own])
    }

    fn put_in_order(&mut self) {
        let (mut own, mut kept) = (Vec::new(), 0);
        for demand in 0..self.starts.len() - 1 {
            let (sites, distances) = self.of(demand);
            own.extend(sites.iter().copied().zip(distances.iter().map(|own| own.to_bits())));
            own.sort_unstable();
            own.dedup_by_key(|pair| pair.0);
            self.starts[demand] = kept;
            for (site, bits) in own.drain(..) {
                (self.sites[kept], self.distances[kept]) = (site, f64::from_bits(bits));
                kept += 1;
            }
        }
        self.starts.last_mut().into_iter().for_each(|end| *end = kept);
        self.sites.truncate(kept);
        self.distances.truncate(kept);
    }
}

impl PartialEq for Reaches {
    fn eq(&self, other: &Self) -> bool {
        (self.limit, &self.existing, &self.pairs) == (other.limit, &other.existing, &other.pairs)
    }
}

// No distance is NaN.
impl Eq for Reaches {}
