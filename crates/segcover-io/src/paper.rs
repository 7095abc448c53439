//! A sheet of paper and a scale, which together give the size of a page.

use std::{fmt, str::FromStr};

use segcover_core::{Decimal, ParseError, Rule, Setting, message};
use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Result, quoted},
    length::{Length, Side, Unit},
    problem::Problem,
};

/// Upright, in tenths of a millimetre.
const SIZES: [(&str, [i128; 2]); 9] = [
    ("A0", [8410, 11890]),
    ("A1", [5940, 8410]),
    ("A2", [4200, 5940]),
    ("A3", [2970, 4200]),
    ("A4", [2100, 2970]),
    ("A5", [1480, 2100]),
    ("letter", [2159, 2794]),
    ("legal", [2159, 3556]),
    ("tabloid", [2794, 4318]),
];
/// In millimetres. A PDF can have no longer side.
const SIDES: std::ops::RangeInclusive<f64> = 50.0..=5080.0;
const BORDER: f64 = 10.0;

/// A0 to A5, `letter`, `legal`, `tabloid`, or millimetres as in `200x300`. An `L` at the end turns it on its side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Paper([Decimal; 2]);

impl Paper {
    /// Its width and its height in millimetres.
    pub fn millimetres(self) -> [f64; 2] {
        self.0.map(Decimal::to_f64)
    }

    fn named() -> impl Iterator<Item = (String, Self)> {
        SIZES.into_iter().flat_map(|(name, tenths)| {
            let [width, height] = tenths.map(|own| Decimal::new(own, -1));
            [(name.to_owned(), Self([width, height])), (format!("{name}L"), Self([height, width]))]
        })
    }
}

impl FromStr for Paper {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let sized = || {
            let bare = text.trim_end_matches(['L', 'l']);
            let (width, height) = bare.trim_end_matches("mm").split_once(['x', 'X', '×'])?;
            let mut sides: [Decimal; 2] = [width.trim().parse().ok()?, height.trim().parse().ok()?];
            if bare != text {
                sides.sort_by(|a, b| b.cmp(a));
            }
            sides.iter().all(|own| SIDES.contains(&own.to_f64())).then_some(Self(sides))
        };
        let found = Self::named()
            .find(|own| own.0.eq_ignore_ascii_case(text))
            .map(|own| own.1)
            .or_else(sized);
        found.ok_or_else(|| {
            ParseError::new(format!("the paper {} is unknown; give A0 to A5, letter, legal, tabloid, or WxH from 50 to 5080 mm, with an L after it for landscape", quoted(text)))
        })
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            &Self::named()
                .find(|own| own.1 == *self)
                .map_or(format!("{}x{}", self.0[0], self.0[1]), |own| own.0),
        )
    }
}

impl From<Paper> for String {
    fn from(paper: Paper) -> Self {
        paper.to_string()
    }
}

impl TryFrom<String> for Paper {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}

impl Problem {
    /// The millimetres of paper that are left around the map.
    pub fn border_width(&self) -> f64 {
        self.border.map_or(BORDER, Decimal::to_f64)
    }

    /// The millimetres of the paper that the map takes.
    pub(crate) fn map_size(&self) -> Option<[f64; 2]> {
        Some(self.paper?.millimetres().map(|side| side - 2.0 * self.border_width()))
    }

    /// The same with the rule, the size and the margin that its paper and its scale imply.
    pub(crate) fn on_paper(&self) -> Result<Self> {
        let Some([width, height]) = self.map_size() else { return Ok(self.clone()) };
        let overlap = self.overlap.map(Decimal::to_f64);
        let room = width.min(height);
        if room <= overlap.unwrap_or(0.0).max(0.0)
            || self.border_width() < 0.0
            || overlap < Some(0.0) && overlap.is_some()
        {
            let cause = message!(
                "{} and {} must be 0 or more, and leave some of the paper",
                Setting::Border,
                Setting::Overlap
            );
            return Err(Error::about(cause).with_remedy("give them in millimetres"));
        }
        let mut problem = Self {
            rule: self.rule.filter(|&own| own != Rule::Ends).or(Some(Rule::Whole)),
            ..self.clone()
        };
        if let Some(scale) = self.scale {
            let ground = |millimetres: f64| {
                let value = format!("{:.13e}", millimetres * scale.to_f64() / 1000.0).parse()?;
                Ok::<_, Error>(Length { value, unit: Unit::METRE })
            };
            problem.side = Some(
                format!("{}x{}", ground(width)?, ground(height)?)
                    .parse::<Side>()
                    .map_err(Error::new)?,
            );
            problem.margin = overlap.map(|own| ground(own / 2.0)).transpose()?.or(self.margin);
        }
        Ok(problem)
    }
}
