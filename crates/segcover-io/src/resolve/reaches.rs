//! Columns that state how far each device reaches, beside a size that is the same for all.

use segcover_core::{Message, Setting, message};

use super::{amounts, network::Network};
use crate::{
    error::{Error, ErrorKind, Result, listed},
    read::{attributes::words, features::Features},
};

/// The columns in which a cover states its radius, simplified.
pub(crate) const RADIUS_NAMES: &[&str] = &["radius", "radiusm", "radiuskm"];
const REACH_WORDS: [&str; 4] = ["radius", "reach", "range", "coverage"];
/// A stated size may have been rounded by this share.
const TOLERANCE: f64 = 1e-4;

impl Network {
    /// Whether a number is the radius or the width: on the plane, as it was typed, or in metres.
    fn has_size(&self, stated: f64) -> bool {
        let sizes = [self.size(), self.side.width.value, self.side.width.in_units_of(1.0)];
        sizes.iter().any(|size| (stated / size.to_f64() - 1.0).abs() <= TOLERANCE)
    }
}

fn stated(features: &Features, column: usize) -> impl Iterator<Item = (u32, f64)> {
    let mut numbers = features.numbers;
    features.records().filter_map(move |record| {
        Some((record, numbers.parse(features.attributes.get(column, record), "").ok()?.to_f64()))
    })
}

/// A warning, if a column of a file of devices looks like a reach other than the one in force.
pub(super) fn unused(features: &Features, network: &Network, device: &str) -> Option<Message> {
    let is_reach = |&(column, name): &(usize, &str)| {
        words(name).iter().any(|word| REACH_WORDS.contains(&word.as_str()))
            && amounts::has_numbers(features, column)
            && stated(features, column).any(|(_, value)| !network.has_size(value))
    };
    let is_used = network.problem.reach.is_some()
        || device != "site" && network.size_column(features).is_some();
    let (_, name) = features.attributes.names().enumerate().find(is_reach).filter(|_| !is_used)?;
    Some(message!(
        "its column {} is not used: every {device} reaches as far as {} says. {} gives each its own",
        listed([name], 1),
        (network.problem.catalogue.as_ref().map(|_| Setting::Devices))
            .or(network.listed.as_ref().map(|_| Setting::Within))
            .or(network.problem.is_along().then_some(Setting::Along))
            .unwrap_or(network.side.setting()),
        Setting::Reach.set(name)
    ))
}

/// A cover whose rows state different radii is not one of equal shapes. If all state one other
/// radius, the user may be trying out a size, and gets a warning.
pub(super) fn check_cover(features: &Features, network: &Network) -> Result<Option<Message>> {
    let Some(column) =
        features.attributes.find(RADIUS_NAMES).filter(|_| !network.instance.has_sizes())
    else {
        return Ok(None);
    };
    let (name, mut rows) =
        (listed([features.attributes.name(column)], 1), stated(features, column));
    let Some((first, radius)) = rows.next() else { return Ok(None) };
    if let Some((second, other)) =
        rows.find(|row| (row.1 - radius).abs() > TOLERANCE * radius.abs())
    {
        let mut both = [(second, other), (first, radius)];
        both.sort_by_key(|row| network.has_size(row.1));
        let [(odd, own), (usual, common)] = both;
        let cause =
            format!("its {name} is {own}, but that of {} is {common}", features.place(usual));
        let remedy = message!(
            "give {} or {} if the devices differ; to check their centres at one size, remove the column",
            Setting::Reach,
            Setting::Devices
        );
        return Err(
            features.blame(odd, Error::new(cause).with_remedy(remedy).of_kind(ErrorKind::Rejected))
        );
    }
    let side = network.side;
    Ok((side.radius().is_none() || !network.has_size(radius)).then(|| {
        let given = side.radius().map_or(side.to_string(), |radius| radius.to_string());
        message!(
            "{}: its rows state a {name} of {radius}, but they are checked at {}",
            features.path.display().to_string(),
            side.setting().set(given)
        )
    }))
}
