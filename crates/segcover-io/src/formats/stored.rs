//! segcover's own versioned files: an instance in RON, and a solution in RON or JSON.
//!
//! Numbers that must stay exact are strings. A released version's shape never changes; a new
//! version gets types of its own, and a conversion from these.

pub(crate) mod instance;
pub(crate) mod solution;

use std::io::{self, Write};

use segcover_core::{Decimal, Goal};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Problem,
    error::{Error, Place, Result, quoted},
    features::Features,
};
use instance::InstanceFile;

const INSTANCE: &str = "segcover-instance";
const SOLUTION: &str = "segcover-solution";
const VERSION: u64 = 1;

/// What a file stores besides its shapes.
#[derive(Debug)]
pub(crate) enum Stored {
    Instance(Box<InstanceFile>),
    Solution { problem: Box<Problem>, certificate: Vec<(u64, u64)> },
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

fn goal(budget: Option<Decimal>, target: Option<Decimal>) -> Result<Option<Goal>> {
    match (budget, target) {
        (Some(_), Some(_)) => Err(Error::new("it stores both a budget and a target")),
        _ => Ok(budget.map(Goal::Budget).or(target.map(Goal::Target))),
    }
}

fn budget_and_target(goal: Goal) -> (Option<Decimal>, Option<Decimal>) {
    match goal {
        Goal::Budget(budget) => (Some(budget), None),
        Goal::Target(share) => (None, Some(share)),
        _ => (None, None),
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Syntax {
    Ron,
    Json,
}

impl Syntax {
    fn ron() -> ron::Options {
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
    }

    fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T> {
        match self {
            Self::Ron => Self::ron().from_str(text).map_err(|error| {
                let cause = match error.code {
                    ron::Error::ExceededRecursionLimit => Error::new("it is nested too deeply")
                        .with_remedy("look for a bracket that is never closed"),
                    code => Error::new(code),
                };
                cause.at(Place::line(error.span.start.line))
            }),
            Self::Json => serde_json::from_str(text).map_err(Error::new),
        }
    }

    fn write(self, value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Ron => {
                let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
                out.write_all(
                    Self::ron()
                        .to_string_pretty(value, style)
                        .map_err(io::Error::other)?
                        .as_bytes(),
                )?;
            }
            Self::Json => serde_json::to_writer_pretty(&mut *out, value)?,
        }
        writeln!(out)
    }
}

pub(super) fn is_stored_json(text: &str) -> bool {
    text.contains("\"segcover-") && serde_json::from_str::<Heading>(text).is_ok()
}

pub(super) fn read(text: &str, syntax: Syntax) -> Result<(Features, Option<Stored>)> {
    let Heading { format, version } = syntax.parse(text)?;
    let mut features = Features::default();
    let stored = match format.as_str() {
        INSTANCE | SOLUTION if version > VERSION => {
            let cause = format!(
                "it has format version {version}, and this segcover reads up to version {VERSION}"
            );
            return Err(Error::new(cause).with_remedy("install a newer segcover"));
        }
        INSTANCE if version == VERSION => instance::read(syntax.parse(text)?, &mut features)?,
        SOLUTION if version == VERSION => solution::read(syntax.parse(text)?, &mut features)?,
        _ => {
            return Err(Error::new(format!(
                "segcover has no format {} of version {version}",
                quoted(&format)
            )));
        }
    };
    Ok((features, Some(stored)))
}
