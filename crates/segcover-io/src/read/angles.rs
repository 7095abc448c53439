//! Longitudes and latitudes as people write them: in degrees, minutes and seconds, or both in one cell.

use segcover_core::Decimal;

use super::numbers::is_number;
use crate::{
    error::{Error, Result, quoted},
    position::Position,
};

const DEGREE_SIGNS: [char; 3] = ['°', 'º', '˚'];
const SEPARATORS: &str = "'\"′″’”‘“´`:-_ \u{a0}";
/// Minutes and seconds are kept to this many decimals of a degree: 0.01 mm.
const PLACES: i32 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    pub(super) degrees: Decimal,
    /// 0 for a longitude and 1 for a latitude, if a letter says which it is.
    axis: Option<usize>,
}

impl Angle {
    /// Such as `51°31'00"N`, `N 52 40 45`, `-0:01:43`, `52d40.75m`, `8.4W` or `524045N`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (letter, rest) = split_hemisphere(text.trim());
        let unsigned = rest.strip_prefix(['-', '\u{2212}']);
        let body = unsigned.or(rest.strip_prefix('+')).unwrap_or(rest).replace(',', ".");
        // `1.5-` is a negative amount, and `30'` or `12m` are no degrees.
        let after_first = body.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let is_lone = !after_first.contains(|c: char| c.is_ascii_digit());
        let unit = after_first.trim().trim_start_matches(DEGREE_SIGNS);
        if body.ends_with('-') || is_lone && !["", "d", "deg"].contains(&unit) {
            return None;
        }
        let body = ["deg", "min", "sec"]
            .iter()
            .fold(body.to_lowercase(), |body, unit| body.replace(unit, " "));
        let is_mark =
            |c: char| DEGREE_SIGNS.contains(&c) || SEPARATORS.contains(c) || "dms".contains(c);
        let mut parts: Vec<_> = body.split(is_mark).filter(|part| !part.is_empty()).collect();
        if let (&[packed], Some(_)) = (&parts[..], letter) {
            parts = unpacked(packed)?;
        }
        let is_plain = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let (last, whole) =
            parts.split_last().filter(|_| parts.len() <= 3 && parts.iter().all(is_plain))?;
        let values = parts.iter().map(|part| part.parse().ok()).collect::<Option<Vec<f64>>>()?;
        let is_negative = matches!(letter, Some('S' | 'W'));
        // Rounding leaves 60 seconds, but never more.
        if !body.starts_with(|c: char| c.is_ascii_digit())
            || whole.iter().any(|part| part.contains('.'))
            || values[1..].iter().any(|&value| value > 60.0)
            || values[0] > 360.0
            || unsigned.is_some() && letter.is_some() && !is_negative
        {
            return None;
        }
        let sign = if is_negative || unsigned.is_some() { "-" } else { "" };
        let sum = values.iter().rev().fold(0.0, |finer, value| value + finer / 60.0);
        let size = if whole.is_empty() {
            (*last).to_owned()
        } else {
            format!("{sum:.*}", PLACES as usize)
        };
        let axis = letter.map(|letter| usize::from(matches!(letter, 'N' | 'S')));
        Some(Self { degrees: format!("{sign}{size}").parse().ok()?, axis })
    }
}

/// An `s` that follows minutes marks seconds.
fn split_hemisphere(text: &str) -> (Option<char>, &str) {
    let letter = |c: char| Some(c.to_ascii_uppercase()).filter(|c| "NSEW".contains(*c));
    let is_seconds = text.ends_with('s') && text.contains('m') && !text.ends_with("ss");
    match (text.chars().next().and_then(letter), text.chars().next_back().and_then(letter)) {
        (Some(first), _) => (Some(first), text[1..].trim_start()),
        (_, Some(last)) if !is_seconds => (Some(last), text[..text.len() - 1].trim_end()),
        _ => (None, text),
    }
}

/// Aviation and NMEA run degrees, minutes and perhaps seconds together, with two digits for each of the last.
fn unpacked(text: &str) -> Option<Vec<&str>> {
    let digits = Some(text.find('.').unwrap_or(text.len())).filter(|_| text.is_ascii())?;
    match digits {
        0..=3 => Some(vec![text]),
        4 | 5 => Some(vec![&text[..digits - 2], &text[digits - 2..]]),
        6 | 7 => {
            Some(vec![&text[..digits - 4], &text[digits - 4..digits - 2], &text[digits - 2..]])
        }
        _ => None,
    }
}

/// Whether a cell shows by itself that it is an angle, and no easting such as `412300E`.
pub(super) fn is_angle(cell: &str) -> bool {
    let has_parts = || {
        cell.split(|c: char| !c.is_ascii_digit() && c != '.')
            .filter(|part| !part.is_empty())
            .count()
            > 1
    };
    Angle::parse(cell)
        .is_some_and(|angle| cell.contains(DEGREE_SIGNS) || angle.axis.is_some() && has_parts())
}

impl From<Decimal> for Angle {
    fn from(degrees: Decimal) -> Self {
        Self { degrees, axis: None }
    }
}

/// The position of a longitude and a latitude, which are turned if their letters say so.
pub(super) fn position([first, second]: [Angle; 2]) -> Result<Position> {
    match (first.axis, second.axis) {
        (None | Some(0), None | Some(1)) => Ok([first.degrees, second.degrees]),
        (Some(1), Some(0)) => Ok([second.degrees, first.degrees]),
        _ => Err(Error::new("its letters do not give one latitude and one longitude")
            .with_remedy("write N or S with the latitude, and E or W with the longitude")),
    }
}

/// The two angles in a cell such as `(51.49, -0.13)`, in their order there. Some portals put an
/// address on the lines above.
pub(super) fn pair(cell: &str) -> Option<[Angle; 2]> {
    let text = cell
        .lines()
        .next_back()?
        .trim()
        .trim_start_matches(['(', '['])
        .trim_end_matches([')', ']']);
    let is_fine = |half: &str| half.trim_end_matches(',').contains(['.', ',']) || is_angle(half);
    let halves = |separator: char| {
        let mut readings = text.match_indices(separator).filter_map(|(at, _)| {
            let (first, second) = (text[..at].trim(), text[at + 1..].trim());
            let both = [Angle::parse(first)?, Angle::parse(second)?];
            let are_alike = both[0].axis.is_some() == both[1].axis.is_some();
            (are_alike && (is_fine(first) || is_fine(second))).then_some(both)
        });
        readings.next().filter(|_| readings.next().is_none())
    };
    [';', '/', '|', ',', ' '].into_iter().find_map(halves).filter(|_| !is_number(text))
}

/// The position in a cell that [`pair`] can read. Unless letters say which is which, `east_first` does.
pub(super) fn pair_position(cell: &str, east_first: bool) -> Result<Position> {
    let [first, second] = pair(cell).ok_or_else(|| {
        Error::new(format!("{} is not a latitude and a longitude", quoted(cell)))
            .with_remedy("write them as in 51.5, -0.13, or leave the cell empty")
    })?;
    position(if east_first { [first, second] } else { [second, first] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_gives_its_degrees() {
        let south = [
            "33°52'12\"S",
            "S 33 52 12",
            "-33:52:12",
            "33d52m12sS",
            "33° 52,2′ s",
            "335212S",
            "3352.2S",
            "33.87S",
            "33-52-12 S",
            "−33º52’12’’",
            "33 deg 52' 12.00\" S",
        ];
        for text in south {
            assert_eq!(Angle::parse(text).unwrap().degrees.to_string(), "-33.87", "{text}");
        }
        for (text, degrees) in
            [("-0°01'30\"", "-0.025"), ("33d52m12s", "33.87"), ("0081530W", "-8.2583333333")]
        {
            assert_eq!(Angle::parse(text).unwrap().degrees.to_string(), degrees, "{text}");
        }
        for text in [
            "33 61 00N",
            "33.5 10 N",
            "-33 10 N",
            "8°10'O",
            "1 2 3 4",
            "N",
            "2024-05-01",
            "--3",
            "1.5-",
            "30'N",
            "12m",
        ] {
            assert_eq!(Angle::parse(text), None, "{text}");
        }
    }

    #[test]
    fn one_cell_gives_a_position_only_if_it_splits_one_way() {
        for cell in [
            "51.5, -0.25",
            "(51.5,-0.25)",
            "51,5; -0,25",
            "51,5, -0,25",
            "51.5 -0.25",
            "1 High St\n(51.5, -0.25)",
            "51°30'N 0°15'W",
            "W 0 15 00, N 51 30 00",
        ] {
            let position = pair_position(cell, false).unwrap().map(|value| value.to_string());
            assert_eq!(position, ["-0.25", "51.5"], "{cell}");
        }
        for cell in ["12,5", "1,234.5", "3, 4", "51.5", "51.5, -0.25, 12.0"] {
            assert_eq!(pair(cell), None, "{cell}");
        }
    }
}
