//! The options of a map book.

use anyhow::{Result, bail, ensure};
use clap::Args;
use segcover::Decimal;
use segcover_core::{Setting, message};
use segcover_io::{Paper, Problem};

use super::{
    help::BOOKS,
    values::{Scale, Size, scale},
};

#[derive(Clone, Debug, Args)]
pub struct BookOptions {
    /// In place of a size, with --scale: A0 to A5, letter, legal, tabloid or WxH in mm; A4L is landscape. Implies --whole
    #[arg(long, value_name = "SIZE", help_heading = BOOKS)]
    pub paper: Option<Paper>,
    /// The scale, as in 1:25000; or least, with --budget
    #[arg(long, value_name = "1:N", value_parser = scale, help_heading = BOOKS)]
    pub scale: Option<Scale>,
    /// The paper on each side of the map [default: 10]
    #[arg(long, value_name = "MM", allow_hyphen_values = true, help_heading = BOOKS)]
    pub border: Option<Decimal>,
    /// What neighbouring sheets share, on paper
    #[arg(long, value_name = "MM", allow_hyphen_values = true, help_heading = BOOKS)]
    pub overlap: Option<Decimal>,
    /// Each page is portrait or landscape; also with --side WxH
    #[arg(long, help_heading = BOOKS)]
    pub turn: bool,
}

impl BookOptions {
    /// `rival` is another option that gives a size. Returns a size that stands for the least scale, if that is asked for.
    pub(super) fn fill(
        &self,
        rival: Option<Setting>,
        has_margin: bool,
        problem: &mut Problem,
    ) -> Result<Option<Size>> {
        (problem.paper, problem.border, problem.overlap, problem.turn) =
            (self.paper, self.border, self.overlap, self.turn);
        let own = [
            self.scale.map(|_| Setting::Scale),
            self.border.map(|_| Setting::Border),
            self.overlap.map(|_| Setting::Overlap),
        ];
        match (self.paper, own.into_iter().flatten().next(), rival) {
            (None, None, _) => return Ok(None),
            (None, Some(own), _) => bail!(message!(
                "{} is about sheets of paper\n  add {}",
                own,
                Setting::Paper.set("A4")
            )),
            (Some(_), _, Some(rival)) => bail!(message!(
                "{} and {} both say how large a page is\n  leave out one of them",
                Setting::Paper,
                rival
            )),
            (Some(_), _, None) => {}
        }
        ensure!(
            !has_margin || self.overlap.is_none(),
            message!(
                "{} and {} both say how much neighbours share\n  leave out one of them",
                Setting::Overlap,
                Setting::Margin
            )
        );
        Ok(match self.scale {
            Some(Scale::Given(scale)) => {
                problem.scale = Some(scale);
                None
            }
            Some(Scale::Least) => Some(super::values::side("least")?),
            None => bail!(message!(
                "the size of a page depends on the scale\n  add {}, or {}",
                Setting::Scale.set("1:25000"),
                Setting::Scale.set("least")
            )),
        })
    }
}
