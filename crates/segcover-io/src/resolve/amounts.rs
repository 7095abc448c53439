//! Costs and weights, from a column of attributes.

use segcover_core::Decimal;

use crate::{
    error::{Error, Result},
    length::{Length, Unit},
    problem::DecimalMark,
    read::{
        features::Features,
        numbers::{Numbers, ambiguous_point, is_missing, is_number},
    },
};

/// The decimal mark is learnt from this many cells.
const SAMPLE: usize = 1000;

/// The number in a column for each record that has one. None may be negative.
pub(crate) fn read(features: &Features, column: usize, what: &str) -> Result<Vec<Option<Decimal>>> {
    let amounts = read_signed(features, column)?;
    match amounts
        .iter()
        .zip(0..)
        .find_map(|(own, record)| own.filter(|&own| own < Decimal::ZERO).zip(Some(record)))
    {
        Some((amount, record)) => Err(features.blame(
            record,
            Error::new(format!(
                "the {what} {amount} in column {} is negative",
                features.attributes.name(column)
            )),
        )),
        None => Ok(amounts),
    }
}

pub(super) fn read_signed(features: &Features, column: usize) -> Result<Vec<Option<Decimal>>> {
    let (name, cell) =
        (features.attributes.name(column), |record| features.attributes.get(column, record));
    let is_numeric = features.attributes.is_numeric(column);
    let mut numbers =
        if is_numeric { Numbers::new(Some(DecimalMark::Point), false) } else { features.numbers };
    let sample = features.records().take(SAMPLE);
    sample.clone().for_each(|record| numbers.observe(cell(record)));
    if let Some((doubtful, _)) = numbers.doubtful_point(sample.clone().map(cell)) {
        let record = sample.clone().find(|&record| cell(record) == doubtful).unwrap_or(0);
        return Err(features.blame(record, ambiguous_point(doubtful)));
    }
    let mut amount = |record| match cell(record) {
        text if is_missing(text) => Ok(None),
        text => numbers.parse(text, name).map(Some),
    };
    let mut amounts = vec![None; features.record_count() as usize];
    for record in features.records() {
        amounts[record as usize] = amount(record).map_err(|error| features.blame(record, error))?;
    }
    Ok(amounts)
}

/// The size in a column for each record that has one, in `unit` unless the cell has its own. Each must be above 0.
pub(crate) fn lengths(
    features: &Features,
    column: usize,
    unit: Unit,
) -> Result<Vec<Option<Length>>> {
    let (name, cell) =
        (features.attributes.name(column), |record| features.attributes.get(column, record));
    let with_unit = |record| {
        let text = cell(record);
        let number = text.trim_end_matches(char::is_alphabetic);
        let own = format!("1{}", &text[number.len()..]).parse::<Length>().ok()?.unit;
        (own != Unit::Bare).then_some((number.trim(), own))
    };
    let (mut numbers, mut lengths) =
        (features.numbers, vec![None; features.record_count() as usize]);
    let plain = features
        .records()
        .all(|record| with_unit(record).is_none())
        .then(|| read_signed(features, column))
        .transpose()?;
    for record in features.records().filter(|&own| !is_missing(cell(own))) {
        let (text, unit) = with_unit(record).unwrap_or((cell(record), unit));
        let value = plain
            .as_ref()
            .and_then(|all| all[record as usize])
            .map_or_else(|| numbers.parse(text, name), Ok);
        let value = value.map_err(|error| features.blame(record, error))?;
        if value <= Decimal::ZERO {
            let cause = format!("the reach {value} in column {name} is not above 0");
            return Err(features.blame(
                record,
                Error::new(cause).with_remedy("give a size above 0, or remove the row"),
            ));
        }
        lengths[record as usize] = Some(Length { value, unit });
    }
    Ok(lengths)
}

/// Whether most values of a column are numbers, perhaps of some currency.
pub(super) fn has_numbers(features: &Features, column: usize) -> bool {
    let cells =
        features.records().take(SAMPLE).map(|record| features.attributes.get(column, record));
    let is_amount = |cell: &&str| is_number(cell.trim_matches(|c: char| "$£€¥₹ ".contains(c)));
    let (amounts, others): (Vec<_>, Vec<_>) =
        cells.filter(|cell| !is_missing(cell)).partition(is_amount);
    !amounts.is_empty() && amounts.len() >= others.len()
}
