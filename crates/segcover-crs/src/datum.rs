//! Ellipsoids, and the shifts that take positions on them to WGS 84.

use crate::area::{Area, wrapped};

/// A shift whose stated error is greater, in metres, is little better than a guess.
const USEFUL_ACCURACY: f64 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ellipsoid {
    pub(crate) major: f64,
    pub(crate) minor: f64,
}

impl Ellipsoid {
    pub(crate) const WGS84: Self = Self { major: 6_378_137.0, minor: 6_356_752.314_245_179 };

    /// The square of the eccentricity.
    pub(crate) fn squashed(self) -> f64 {
        1.0 - (self.minor / self.major).powi(2)
    }

    /// The metres in a radian of longitude and in one of latitude.
    pub(crate) fn radii(self, latitude: f64) -> [f64; 2] {
        let (sine, cosine) = latitude.to_radians().sin_cos();
        let bulge = 1.0 - self.squashed() * sine * sine;
        [self.major * cosine / bulge.sqrt(), self.major * (1.0 - self.squashed()) / bulge.powf(1.5)]
    }

    pub(crate) fn is_like(self, other: Self) -> bool {
        (self.major - other.major).abs().max((self.minor - other.minor).abs()) < 1.0
    }

    fn geocentric(self, [lon, lat]: [f64; 2]) -> [f64; 3] {
        let (lon, (sine, cosine)) = (lon.to_radians(), lat.to_radians().sin_cos());
        let normal = self.major / (1.0 - self.squashed() * sine * sine).sqrt();
        let around = normal * cosine;
        [around * lon.cos(), around * lon.sin(), normal * (1.0 - self.squashed()) * sine]
    }

    /// Bowring's formula, which is exact to a micrometre near the surface.
    fn geographic(self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        let (around, Self { major, minor }) = (x.hypot(y), self);
        let (sine, cosine) = (z * major).atan2(around * minor).sin_cos();
        let focus = major * major - minor * minor;
        let lat = (z + focus / minor * sine.powi(3)).atan2(around - focus / major * cosine.powi(3));
        [y.atan2(x).to_degrees(), lat.to_degrees()]
    }
}

/// A translation in metres, and then a small rotation in microradians, of the geocentric position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shift {
    pub(crate) area: Area,
    /// In metres; negative if it is not stated.
    pub(crate) accuracy: f64,
    pub(crate) is_offshore: bool,
    pub(crate) values: [f64; 6],
}

impl Shift {
    /// PROJ's rule, for two shifts whose areas both hold a position. The box of an area at sea
    /// takes in much land.
    fn beats(&self, earlier: &Self) -> bool {
        let rank = |shift: &Self| (shift.accuracy, shift.area.size());
        !self.is_offshore && self.accuracy >= 0.0 && rank(self) < rank(earlier)
    }

    /// From the values of `+towgs84`, whose rotations are in seconds of arc. The change of scale
    /// among them moves a position up or down, and a few decimetres sideways at most.
    pub(crate) fn to_wgs84(given: &[f64]) -> Self {
        let value = |index: usize| {
            let unit = if index < 3 { 1.0 } else { 1e6 * (1.0_f64 / 3600.0).to_radians() };
            given.get(index).map_or(0.0, |value| value * unit)
        };
        Self {
            area: Area::WORLD,
            accuracy: 0.0,
            is_offshore: false,
            values: std::array::from_fn(value),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Datum {
    /// Its code, if the registry has it.
    pub(crate) key: Option<&'static str>,
    pub(crate) ellipsoid: Ellipsoid,
    /// The prime meridian, in degrees east of Greenwich.
    pub(crate) meridian: f64,
    /// In the order in which PROJ lists them.
    pub(crate) shifts: Vec<Shift>,
}

impl Datum {
    /// The best shift for a position on this datum, and whether it can be relied on.
    pub(crate) fn link_at(&self, [lon, lat]: [f64; 2]) -> (Link, bool) {
        let distance = |shift: &Shift| shift.area.distance_to([lon + self.meridian, lat]);
        let apt = self.shifts.iter().filter(|shift| distance(shift) == 0.0);
        let best = (apt.reduce(|best, shift| if shift.beats(best) { shift } else { best }))
            .or_else(|| self.shifts.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))));
        let link = |values| Link { ellipsoid: self.ellipsoid, meridian: self.meridian, values };
        // The datums on this ellipsoid are all centred on the Earth, to within a metre or two.
        let is_modern = self.ellipsoid.is_like(Ellipsoid::WGS84);
        match best {
            Some(shift) => {
                let is_null = is_modern && shift.values.iter().all(|value| value.abs() < 2.0);
                let is_apt = distance(shift) == 0.0 && shift.accuracy <= USEFUL_ACCURACY;
                let moves = !is_modern || shift.values != [0.0; 6];
                (link(moves.then_some(shift.values)), is_null || is_apt)
            }
            None => (link(None), is_modern),
        }
    }

    /// Its ellipsoid and its shift at a position, as in a PROJ string.
    pub(crate) fn proj_parameters(&self, position: [f64; 2]) -> String {
        let Ellipsoid { major, minor } = self.ellipsoid;
        let to_seconds = |microradians: f64| (microradians / 1e6).to_degrees() * 3600.0;
        match self.link_at(position).0.values {
            None if self.key == Some("EPSG:6326") => "+datum=WGS84".to_owned(),
            None => format!("+a={major} +b={minor}"),
            Some([x, y, z, turns @ ..]) => {
                let [rx, ry, rz] = turns.map(to_seconds);
                format!("+a={major} +b={minor} +towgs84={x},{y},{z},{rx:.6},{ry:.6},{rz:.6},0")
            }
        }
    }

    pub(crate) fn has_real_shift(&self) -> bool {
        self.shifts.iter().any(|shift| shift.values != [0.0; 6])
    }

    pub(crate) fn unshifted(&self) -> Link {
        Link { ellipsoid: self.ellipsoid, meridian: self.meridian, values: None }
    }

    /// Whether positions pass between the two with no more than a change of prime meridian.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.ellipsoid.is_like(other.ellipsoid)
            && (self.key.is_some() && self.key == other.key || self.shifts == other.shifts)
    }
}

/// The way between a datum and WGS 84 in one region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    ellipsoid: Ellipsoid,
    meridian: f64,
    values: Option<[f64; 6]>,
}

impl Link {
    pub(crate) fn moves(self) -> bool {
        self.values.is_some()
    }

    pub(crate) fn forward(self, [lon, lat]: [f64; 2]) -> [f64; 2] {
        let position = [lon + self.meridian, lat];
        let Some([dx, dy, dz, rx, ry, rz]) = self.values else { return position };
        let [x, y, z] = self.ellipsoid.geocentric(position);
        Ellipsoid::WGS84.geographic([
            x + dx + 1e-6 * (ry * z - rz * y),
            y + dy + 1e-6 * (rz * x - rx * z),
            z + dz + 1e-6 * (rx * y - ry * x),
        ])
    }

    /// Undoes [`Self::forward`] exactly, which the opposite shift would not: heights are dropped.
    pub(crate) fn back(self, [lon, lat]: [f64; 2]) -> [f64; 2] {
        let rounds = if self.moves() { 3 } else { 0 };
        (0..rounds).fold([lon - self.meridian, lat], |guess, _| {
            let reached = self.forward(guess);
            [guess[0] + wrapped(lon - reached[0]), guess[1] + lat - reached[1]]
        })
    }
}
