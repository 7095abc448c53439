//! How many devices each demand needs.

use segcover_core::{Decimal, Setting, message};

use super::{amounts, network::Network, sizes::advised};
use crate::{
    error::{Error, Result, listed},
    read::attributes::{alike, named},
};

/// Names of a column that suggest a need, simplified.
const NEED_NAMES: &[&str] = &["times", "need", "needs", "backup", "backups", "redundancy"];

impl Network {
    pub(super) fn with_needs(mut self) -> Result<Self> {
        let (links, features) = (&self.links, &self.links.features);
        let Some(times) = self.problem.times.as_deref() else {
            let unused = features
                .attributes
                .find(NEED_NAMES)
                .filter(|&own| amounts::has_numbers(features, own));
            let name = unused
                .map(|own| features.attributes.name(own))
                .filter(|&own| self.problem.weight.as_deref() != Some(own));
            let note = name.map(|name| {
                features.remark(&message!(
                    "its column {} is not used, and one device is enough for each; {} would use it",
                    listed([name], 1),
                    Setting::Times.set(name)
                ))
            });
            self.note(note);
            return Ok(self);
        };
        let needs = match times.parse::<Decimal>() {
            Ok(need)
                if count(need).is_some()
                    || alike(features.attributes.names(), times).is_empty() =>
            {
                let wrong = || {
                    Error::about(message!("{} is no number of devices", Setting::Times.set(times)))
                        .with_remedy("give a whole number from 1, or a column")
                };
                vec![count(need).ok_or_else(wrong)?; self.instance.segments().len()]
            }
            _ => {
                let needs =
                    amounts::read_signed(features, named(features.attributes.names(), times)?)?;
                let need = |id| {
                    let record = links.record(links.position(id)).unwrap_or(0);
                    let own = needs[record as usize];
                    own.and_then(count).ok_or_else(|| {
                        let found = own.map_or("missing".to_owned(), |own| own.to_string());
                        let cause = format!(
                            "the need of {} in column {} is {found}",
                            listed([self.label(id)], 1),
                            listed([times], 1)
                        );
                        features.blame(
                            record,
                            Error::new(cause).with_remedy(message!(
                                "give each row a whole number from 1; {} leaves rows out",
                                Setting::Where
                            )),
                        )
                    })
                };
                self.instance.iter().map(|own| need(own.0)).collect::<Result<_>>()?
            }
        };
        self.instance = self.instance.with_needs(needs).map_err(advised)?;
        Ok(self)
    }
}

fn count(need: Decimal) -> Option<u32> {
    let whole = u32::try_from(need.in_units(0)?).ok()?;
    (whole > 0 && Decimal::from(i64::from(whole)) == need).then_some(whole)
}
