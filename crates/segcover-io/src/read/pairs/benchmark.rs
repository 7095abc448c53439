//! OR-Library's set cover files, by rows (`scp`) or by columns (`rail`), and PACE's hitting sets.

use segcover_core::{Decimal, Reaches};

use super::{Ids, Listing, too_large};
use crate::{
    error::{Error, Place, Result, counted, quoted},
    read::source::filled_lines,
};

/// A header may count so many demands or sites that no line names, besides one for each byte.
const UNNAMED: usize = 1 << 20;

/// Whether the text starts like one of them.
pub(super) fn starts(text: &str) -> bool {
    let are_counts = |line: &str| line.split_whitespace().all(|word| word.parse::<u64>().is_ok());
    data_lines(text).next().is_some_and(|(_, line)| {
        line.starts_with("p hs") || are_counts(line) && line.split_whitespace().count() == 2
    })
}

fn data_lines(text: &str) -> impl Iterator<Item = (Place, &str)> {
    filled_lines(text).filter(|(_, line)| line.split_whitespace().next() != Some("c"))
}

pub(super) fn read(text: &str) -> Result<Listing> {
    let mut lines = data_lines(text);
    match lines.next() {
        Some((place, header)) if header.starts_with('p') => hitting_set(text, place, header, lines),
        // Each line of a rail file is a cost, a count, and so many rows.
        _ => {
            let is_column = |(_, line): (Place, &str)| {
                let words: Vec<_> = line.split_whitespace().collect();
                words.get(1).is_some_and(|count| count.parse() == Ok(words.len() - 2))
            };
            let mut body = lines.take(20).peekable();
            let [likely, other] = if body.peek().is_some() && body.all(is_column) {
                [by_columns, by_rows]
            } else {
                [by_rows, by_columns]
            };
            likely(text).or_else(|error| other(text).map_err(|_| error))
        }
    }
}

/// The words of a text, whatever its lines.
struct Words<I> {
    words: I,
    place: Place,
}

fn words(text: &str) -> Words<impl Iterator<Item = (Place, &str)>> {
    let words = filled_lines(text)
        .flat_map(|(place, line)| line.split_ascii_whitespace().map(move |word| (place, word)));
    Words { words, place: Place::line(1) }
}

impl<'a, I: Iterator<Item = (Place, &'a str)>> Words<I> {
    fn next(&mut self, what: impl Fn() -> String) -> Result<&'a str> {
        let short = || {
            Error::new(format!(
                "it ends before {}, so it holds less than its header promises",
                what()
            ))
            .at(self.place)
            .with_remedy("fetch it again, or correct the header")
        };
        let (place, word) = self.words.next().ok_or_else(short)?;
        self.place = place;
        Ok(word)
    }

    fn count(&mut self, what: impl Fn() -> String) -> Result<usize> {
        let word = self.next(what)?;
        number(word, 0, usize::MAX).map_err(|error| error.at(self.place))
    }

    /// The position, from 0, of one of so many.
    fn one_of(&mut self, count: usize, what: impl Fn() -> String) -> Result<u32> {
        let word = self.next(what)?;
        Ok(number(word, 1, count).map_err(|error| error.at(self.place))? as u32 - 1)
    }

    fn cost(&mut self, site: usize, sites: usize) -> Result<Decimal> {
        let word = self.next(|| format!("the cost of site {} of {sites}", site + 1))?;
        let wrong = || {
            Error::new(format!("the cost {} is not a number, 0 or more", quoted(word)))
                .at(self.place)
        };
        word.parse().ok().filter(|&cost| cost >= Decimal::ZERO).ok_or_else(wrong)
    }

    fn header(&mut self, format: &'static str, text: &str) -> Result<(Listing, [usize; 2])> {
        let counts =
            [self.count(|| "its header".to_owned())?, self.count(|| "its header".to_owned())?];
        Ok((numbered(format, counts, text).map_err(|error| error.at(self.place))?, counts))
    }

    fn end(mut self, listing: Listing, costs: Vec<Decimal>) -> Result<Listing> {
        match self.words.next() {
            Some((place, _)) => Err(too_long(place)),
            None => Ok(Listing { costs: Some(costs), ..listing }),
        }
    }
}

fn too_long(place: Place) -> Error {
    Error::new("it holds more than its header says").at(place).with_remedy("correct the header")
}

fn number(word: &str, least: usize, most: usize) -> Result<usize> {
    match word.parse() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        Ok(number) => Err(Error::new(format!(
            "{number} is not among the {most} that the header promises, counted from 1"
        ))),
        Err(_) => Err(Error::new(format!("{} is not a whole number", quoted(word)))),
    }
}

/// For so many demands and sites.
fn numbered(format: &'static str, counts: [usize; 2], text: &str) -> Result<Listing> {
    match counts[0].max(counts[1]) {
        most if most > text.len() + UNNAMED => {
            let cause = format!(
                "its header promises {} and {}, which is more than it holds",
                counted(counts[0], "demand"),
                counted(counts[1], "site")
            );
            Err(Error::new(cause).with_remedy("fetch it again, or correct the header"))
        }
        most if most > Reaches::LIMIT => Err(too_large()),
        _ => Ok(Listing::new(format, counts.map(|count| Ids::numbered(1..=count)))),
    }
}

fn by_rows(text: &str) -> Result<Listing> {
    let mut words = words(text);
    let (mut listing, [demands, sites]) = words.header("OR-Library set cover, by rows", text)?;
    let costs = (0..sites).map(|site| words.cost(site, sites)).collect::<Result<_>>()?;
    for demand in 0..demands {
        let what = || format!("the end of row {} of {demands}", demand + 1);
        for _ in 0..words.count(what)? {
            listing.push(demand as u32, words.one_of(sites, what)?, 0.0, 0.0)?;
        }
    }
    words.end(listing, costs)
}

fn by_columns(text: &str) -> Result<Listing> {
    let (mut words, mut costs) = (words(text), Vec::new());
    let (mut listing, [demands, sites]) = words.header("OR-Library set cover, by columns", text)?;
    for site in 0..sites {
        let what = || format!("the end of column {} of {sites}", site + 1);
        costs.push(words.cost(site, sites)?);
        for _ in 0..words.count(what)? {
            listing.push(words.one_of(demands, what)?, site as u32, 0.0, 0.0)?;
        }
    }
    words.end(listing, costs)
}

fn hitting_set<'a>(
    text: &str,
    mut last: Place,
    header: &str,
    mut lines: impl Iterator<Item = (Place, &'a str)>,
) -> Result<Listing> {
    let counts = match header.split_whitespace().collect::<Vec<_>>()[..] {
        ["p", "hs", sites, demands] => number(demands, 0, usize::MAX)
            .and_then(|demands| Ok([demands, number(sites, 0, usize::MAX)?])),
        _ => Err(Error::new("its header is not that of a hitting set")
            .with_remedy("start it with: p hs SITES DEMANDS")),
    };
    let [demands, sites] = counts.map_err(|error| error.at(last))?;
    let mut listing =
        numbered("a PACE hitting set", [demands, sites], text).map_err(|error| error.at(last))?;
    for demand in 0..demands {
        let short = || {
            Error::new(format!(
                "it ends after {}, but its header promises {demands}",
                counted(demand, "set")
            ))
            .at(last)
            .with_remedy("fetch it again, or correct the header")
        };
        let (place, line) = lines.next().ok_or_else(short)?;
        for word in line.split_ascii_whitespace() {
            listing.push(
                demand as u32,
                number(word, 1, sites).map_err(|error| error.at(place))? as u32 - 1,
                0.0,
                0.0,
            )?;
        }
        last = place;
    }
    lines.next().map_or(Ok(listing), |(place, _)| Err(too_long(place)))
}
