//! Oblongs that may stand either way.

use segcover_core::{Rect, Setting, message};

use super::{network::Network, placed};
use crate::{
    error::{Error, ErrorKind, Result, quoted},
    read::{features::Features, numbers::is_missing},
};

impl Network {
    pub(super) fn with_turning(mut self) -> Result<Self> {
        if self.problem.turn {
            let remedy = message!(
                "give {} or {}, or leave out {}",
                Setting::Side.set("WxH"),
                Setting::Paper,
                Setting::Turn
            );
            self.instance = self
                .instance
                .with_turning()
                .map_err(|error| Error::from(error).with_remedy(remedy))?;
        }
        Ok(self)
    }

    /// 1 if a record says that its page stands the other way than the size has it, and 0 if it says that it does not.
    pub(super) fn stated_way(&self, features: &Features, record: u32) -> Result<Option<u32>> {
        let (size, attributes) = (self.instance.footprint().size(), &features.attributes);
        let text = attributes
            .find(&["orientation"])
            .map(|column| attributes.get(column, record))
            .filter(|own| !is_missing(own));
        let way = |text: &str| match &*text.to_lowercase() {
            own @ ("portrait" | "landscape") => {
                Ok(u32::from((own == "landscape") != (size.width() > size.height())))
            }
            _ => Err(features.blame(
                record,
                Error::new(format!("{} is no orientation", quoted(text)))
                    .with_remedy("give portrait or landscape"),
            )),
        };
        text.map(way).transpose()
    }

    /// The existing pages, with their records.
    pub(super) fn turned_existing(&self, features: &Features) -> Result<Vec<(u32, Rect)>> {
        let footprint = self.instance.footprint();
        let pages = placed::sized_cover(features, self)
            .map_err(|error| error.of_kind(ErrorKind::Invalid))?;
        let page = |(record, (page, _)): (u32, (Rect, _))| {
            let own = if (page.width() > page.height())
                == (footprint.size().width() > footprint.size().height())
            {
                footprint
            } else {
                footprint.turned()
            };
            // Where the size is searched for, they take each that is tried.
            if own.fits(page) || self.problem.least.is_some() {
                return Ok((record, own.square_around(page.centre())));
            }
            let error = Error::new("this page does not have the size of the new ones")
                .with_remedy("give existing pages as x,y,orientation");
            Err(features.blame(record, error))
        };
        features.records().zip(pages).map(page).collect()
    }
}

pub(super) fn needs_way() -> Error {
    Error::new("it does not say which way its page stands")
        .with_remedy("give portrait or landscape in a column called orientation")
}
