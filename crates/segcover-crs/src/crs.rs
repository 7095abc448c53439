use std::{fmt, str::FromStr, sync::Arc};

use segcover_core::ParseError;

use crate::{
    Error,
    area::Area,
    code, proj_string,
    registry::Entry,
    system::{Kind, System},
    wkt,
};

/// The units that stand for a local system, in metres.
const PLAIN_UNITS: [(&str, f64); 2] = [("m", 1.0), ("ft", 0.3048)];

/// A coordinate reference system. As in a GIS, longitude or easting comes first, whatever order
/// the system's authority gives; axes that point south and west keep their order.
///
/// It parses from an EPSG or Esri code (`EPSG:4326`, `4326`, `ESRI:102003`, or a URN), a PROJ string,
/// or WKT. Of a system with heights, the horizontal part counts. `none` is the absence of a system:
/// coordinates are plain numbers, whatever their file says. `m` and `ft` say the same, and give them that unit.
#[derive(Clone)]
pub struct Crs(Arc<Definition>);

#[derive(Default)]
struct Definition {
    /// Text from which it parses again.
    text: String,
    name: String,
    entry: Option<Entry>,
    /// `None` for `none`, and for a system that a file declares and segcover does not know.
    system: Option<System>,
    is_local: bool,
}

impl Definition {
    fn registered(entry: Entry) -> Self {
        let text = entry.key.to_owned();
        Self {
            name: text.clone(),
            text,
            entry: Some(entry),
            system: entry.system(),
            is_local: false,
        }
    }

    fn parse(text: &str) -> Self {
        let unknown = || Self { text: text.to_owned(), name: text.to_owned(), ..Self::default() };
        let is_like = |system: &System, entry: &Entry| {
            entry.system().is_some_and(|own| system.agrees_with(&own, entry.area()))
        };
        if let Some((_, metres)) = PLAIN_UNITS.iter().find(|own| own.0.eq_ignore_ascii_case(text)) {
            return Self {
                system: Self::parse(&format!(r#"LOCAL_CS["plain",UNIT["unit",{metres}]]"#)).system,
                is_local: true,
                ..unknown()
            };
        }
        if let Some(described) = wkt::parse(text) {
            // A name or a code counts only if the parameters bear it out, since people edit those.
            let claims = described.cited.into_iter().chain(Entry::named(&described.name));
            let found =
                claims.filter(|_| !described.is_local).find(|entry| match &described.system {
                    Some(System { kind: Kind::Flat, unit, .. }) => {
                        entry.system().is_some_and(|own| (own.unit / unit - 1.0).abs() < 1e-9)
                    }
                    Some(system) => is_like(system, entry),
                    None => described.cited.is_some(),
                });
            let wkt::Described { name, system, is_local, .. } = described;
            return found.map_or(Self { name, system, is_local, ..unknown() }, Self::registered);
        }
        if let Some(system) = text.contains("+proj=").then(|| proj_string::parse(text)).flatten() {
            let mut alike =
                proj_string::candidates(text, &system).filter(|entry| is_like(&system, entry));
            // Countries far apart share a zone and a null shift, and then it is none of theirs.
            let found = alike.next().filter(|first| {
                let is_elsewhere =
                    |other: Entry| first.area().distance_to(other.area().middle()) > 0.0;
                system.datum.key.is_some()
                    || system.datum.has_real_shift()
                    || !alike.any(is_elsewhere)
            });
            return found.map_or(Self { system: Some(system), ..unknown() }, Self::registered);
        }
        code::parse(text).map_or_else(unknown, Self::registered)
    }
}

impl Crs {
    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Self {
        static WGS84: std::sync::LazyLock<Crs> =
            std::sync::LazyLock::new(|| Crs::declared("EPSG:4326"));
        WGS84.clone()
    }

    /// What a file declares. Unlike parsing, this accepts a system that is unknown: that one has a
    /// name, and nothing else.
    pub fn declared(text: &str) -> Self {
        Self(Arc::new(Definition::parse(text.trim())))
    }

    /// The EPSG code, if it has one.
    pub fn code(&self) -> Option<u32> {
        self.0.entry?.key.strip_prefix("EPSG:")?.parse().ok()
    }

    /// Its name, such as `OSGB36 / British National Grid`.
    pub fn name(&self) -> &str {
        self.0.entry.map_or(&self.0.name, |entry| entry.name)
    }

    /// Text from which it parses again: its code, if it has one.
    pub fn definition(&self) -> &str {
        &self.0.text
    }

    /// Whether it is `none`, or a local system, which has no place on the globe.
    pub fn is_placeless(&self) -> bool {
        self.0.is_local || self.0.text.eq_ignore_ascii_case("none")
    }

    /// Whether its coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.degrees_per_unit().is_some()
    }

    /// Whether positions can be taken to and from other systems.
    pub fn is_convertible(&self) -> bool {
        self.system().is_ok()
    }

    /// The degrees in a unit of a geographic system: 0.9 if it is in grads.
    pub fn degrees_per_unit(&self) -> Option<f64> {
        let system = self.0.system.as_ref()?;
        matches!(system.kind, Kind::Geographic).then_some(system.unit)
    }

    /// The metres in a unit of its grid, if it is not geographic and the unit is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        self.0.system.as_ref().filter(|_| !self.is_geographic()).map(|system| system.unit)
    }

    /// Its well-known text. A system known only by its PROJ string gets the extension that GDAL reads.
    pub fn wkt(&self) -> Option<String> {
        let text = &self.0.text;
        if let Some(entry) = self.0.entry {
            return entry.wkt().map(str::to_owned);
        }
        if text.contains('[') {
            return Some(text.clone());
        }
        let (unit, text) = (self.0.system.as_ref()?.unit, text.replace('"', ""));
        let base = Self::wgs84().wkt()?;
        Some(if self.is_geographic() {
            let (start, _) = base.rsplit_once(",AUTHORITY")?;
            format!(r#"{},EXTENSION["PROJ4","{text}"]]"#, start.replacen("WGS 84", "unnamed", 1))
        } else {
            format!(
                r#"PROJCS["unnamed",{base},PROJECTION["custom_proj4"],UNIT["unit",{unit}],EXTENSION["PROJ4","{text}"]]"#
            )
        })
    }

    /// Roughly how far a position lies outside the system's area of use, in degrees of latitude.
    /// It is infinite for a position that is not on the globe, and `None` if the system is not convertible.
    pub fn distance_from_area(&self, position: [f64; 2]) -> Option<f64> {
        let system = self.system().ok()?;
        let area = self.0.entry.map_or(Area::WORLD, Entry::area);
        let metre = if self.is_geographic() { f64::INFINITY } else { 1.0 / system.unit };
        // Far out, an inverse projection may wrap around and land anywhere.
        let leads_back = |degrees: &[f64; 2]| {
            let back = system.position(*degrees);
            back.is_some_and(|[x, y]| (x - position[0]).hypot(y - position[1]) <= 1000.0 * metre)
        };
        let degrees = system.degrees(position).filter(leads_back);
        Some(degrees.map_or(f64::INFINITY, |[lon, lat]| {
            area.distance_to([lon + system.datum.meridian, lat])
        }))
    }

    /// The least and the greatest length in the grid of a unit's length on the ground, over all
    /// directions at a position. `None` unless the system is projected and holds that position.
    pub fn scale_at(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        const STEP: f64 = 1e-4;
        let system = self.system().ok().filter(|_| !self.is_geographic())?;
        let [lon, lat] = system.degrees(position)?;
        let lat = lat.clamp(-89.99, 89.99);
        let (here, radii) = (system.position([lon, lat])?, system.datum.ellipsoid.radii(lat));
        let slope = |there: [f64; 2], radius: f64| {
            let ground = radius * STEP.to_radians() / system.unit;
            system.position(there).map(|[x, y]| [(x - here[0]) / ground, (y - here[1]) / ground])
        };
        // One of the two ways along the parallel may cross the edge of the map.
        let ways = [STEP, -STEP].into_iter().filter_map(|step| slope([lon + step, lat], radii[0]));
        let [a, c] = ways.min_by(|p, q| p[0].hypot(p[1]).total_cmp(&q[0].hypot(q[1])))?;
        let [b, d] = slope([lon, lat + STEP], radii[1])?;
        let (sum, difference) = ((a + d).hypot(c - b), (a - d).hypot(c + b));
        Some([(sum - difference).abs() / 2.0, (sum + difference) / 2.0])
    }

    pub(crate) fn system(&self) -> Result<&System, Error> {
        let system = self.0.system.as_ref().filter(|system| !matches!(system.kind, Kind::Flat));
        system.ok_or_else(|| Error::NotConvertible(self.to_string()))
    }

    pub(crate) fn off_the_map(&self, position: [f64; 2]) -> Error {
        Error::OffTheMap(position, self.to_string())
    }
}

impl FromStr for Crs {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let crs = Self::declared(text);
        if crs.is_placeless()
            || crs.is_convertible()
            || crs.0.entry.is_some()
            || text.contains('[') && crs.0.system.is_some()
        {
            return Ok(crs);
        }
        let shown: String = text.chars().take(60).collect();
        Err(ParseError::new(format!(
            "the coordinate system {shown:?} is unknown; give EPSG:CODE, a PROJ string or WKT; or m, ft or none for plain numbers"
        )))
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.0.text == other.0.text
    }
}

/// Prints the code, or the name in its WKT.
impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.0.name.chars().take(200).map(|c| if c.is_control() { ' ' } else { c });
        f.write_str(&shown.collect::<String>())
    }
}

impl fmt::Debug for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Crs").field(&self.0.text).finish()
    }
}
