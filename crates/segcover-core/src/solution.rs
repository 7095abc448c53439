use crate::{Algorithm, Certificate, Footprint, Instance, Point, Rect, SiteId, Stopped};

/// The squares that an answer adds. Whether they do their job is for a checker to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cover {
    squares: Vec<Rect>,
    sites: Option<Vec<SiteId>>,
}

impl Cover {
    /// The cover with these squares, margins included.
    pub fn new(squares: Vec<Rect>) -> Self {
        Self { squares, sites: None }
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
        Some(Self { squares: sites.iter().map(square).collect::<Option<_>>()?, sites: Some(sites) })
    }

    /// The site of each square, if it was made by [`Self::at_sites`].
    pub fn sites(&self) -> Option<&[SiteId]> {
        self.sites.as_deref()
    }

    /// The squares at these positions, in this order.
    ///
    /// # Panics
    /// If it has no square at one of them.
    #[must_use]
    pub fn picked(&self, positions: impl Iterator<Item = usize> + Clone) -> Self {
        let sites = self.sites().map(|sites| positions.clone().map(|at| sites[at]).collect());
        Self { squares: positions.map(|at| self.squares[at]).collect(), sites }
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
