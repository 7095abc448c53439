//! Four bare numbers in a row, which need not be the two ends of a link.

use csv::StringRecord;

use crate::error::Place;

/// Columns of one axis are unlike if the gap between their ranges is this many times the wider,
const GAP_FACTOR: f64 = 20.0;
/// or if one range is this many times the other.
const RANGE_FACTOR: f64 = 100.0;
/// Steps of a distance so far keep their ratio to the steps on the map within this share.
const STEP_SLACK: f64 = 0.1;

/// Whether the last two columns are plainly something else, such as a height and a distance.
pub(super) fn are_no_ends(rows: &[(Place, StringRecord)]) -> bool {
    let numbers = |(_, row): &(Place, StringRecord)| {
        let number = |column| row.get(column)?.replace(',', ".").parse::<f64>().ok();
        Some([number(0)?, number(1)?, number(2)?, number(3)?])
    };
    let rows: Vec<_> = rows.iter().filter_map(numbers).collect();
    let range = |column: usize| {
        let values = || rows.iter().map(|row| row[column]);
        [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)]
    };
    let is_unlike = |axis: usize| {
        let ([a, b], [c, d]) = (range(axis), range(axis + 2));
        let (narrow, wide) = ((b - a).min(d - c), (b - a).max(d - c));
        narrow > 0.0 && ((c - b).max(a - d) > GAP_FACTOR * wide || wide > RANGE_FACTOR * narrow)
    };
    rows.len() >= 3 && (0..2).all(is_unlike) || rows.len() >= 4 && ends_in_distance(&rows)
}

fn ends_in_distance(rows: &[[f64; 4]]) -> bool {
    let ratio = |pair: &[[f64; 4]]| {
        (pair[1][3] - pair[0][3]) / (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1])
    };
    let (first, shift) = (ratio(rows), rows[0][3] - rows[0][1]);
    rows[0][3] == 0.0
        && rows.iter().any(|row| row[3] - row[1] != shift)
        && first > 0.0
        && rows.windows(2).all(|pair| (ratio(pair) / first - 1.0).abs() < STEP_SLACK)
}
