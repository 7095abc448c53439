//! What the rows and columns of a table mean, judged by its first rows.

use csv::StringRecord;
use rustc_hash::FxHashSet;
use segcover_core::{Message, Setting, message};

use super::{names, needs_within, rows, share_known, wants_distances};
use crate::{
    error::{Error, Place, Remarks, Result, listed, quoted},
    problem::Problem,
    read::{
        attributes::{alike, named},
        features::Features,
        numbers::{Numbers, ambiguous_point, is_missing, is_number},
        table::{filled_width, first_full_row},
    },
};

/// A column holds a file's ids if that file has more than this share of its values.
const MOST: f64 = 0.5;
/// A table of numbers with more columns than this is a matrix, even if it repeats a row's id.
const LONG_COLUMNS: usize = 4;

pub(crate) enum Form {
    /// The columns of the demand's id, the site's id, and the value.
    Long([usize; 2], Option<usize>),
    /// The column of each site.
    Wide(Vec<usize>),
}

pub(crate) struct Layout {
    pub(super) form: Form,
    pub(crate) names: Vec<String>,
    /// Of the header.
    pub(super) place: Place,
    /// The position in the sample of the first row of data.
    pub(super) first_row: usize,
    pub(crate) numbers: Numbers,
    /// Whether the values are distances, and not 0 and 1.
    pub(super) has_distances: bool,
    /// Whether the user or the names say which side is the demand. A matrix only suggests it.
    pub(crate) is_sure: bool,
    pub(crate) warnings: Remarks,
}

/// A header, with the rows below it.
struct Sample<'a> {
    names: Vec<String>,
    rows: &'a [(Place, StringRecord)],
    problem: &'a Problem,
    files: [Option<&'a Features>; 2],
}

impl Layout {
    pub(super) fn find(
        sample: &[(Place, StringRecord)],
        problem: &Problem,
        files: [Option<&Features>; 2],
        numbers: Numbers,
    ) -> Result<Self> {
        let header = first_full_row(sample);
        let empty = || {
            Error::new("it is empty")
                .at(Place::line(1))
                .with_remedy("list its pairs below the header demand,site")
        };
        let (place, row) = sample.get(header).ok_or_else(empty)?;
        let (mut names, mut first_row): (Vec<_>, _) =
            (row.iter().take(filled_width(row)).map(str::to_owned).collect(), header + 1);
        if is_data(row, &sample[first_row..], problem) {
            (names, first_row) =
                ((1..=row.len()).map(|number| number.to_string()).collect(), header);
        } else if has_row_names(&names, &sample[first_row..]) {
            names.insert(0, String::new());
        }
        let own = Sample { names, rows: &sample[first_row..], problem, files };
        let (form, is_sure) = own.form(first_row == header).map_err(|error| error.at(*place))?;
        let (numbers, warnings) = (own.numbers(&form, numbers)?, own.warnings(&form));
        let has_distances = wants_distances(problem) && !matches!(form, Form::Long(_, None));
        Ok(Self {
            form,
            names: own.names,
            place: *place,
            first_row,
            numbers,
            has_distances,
            is_sure,
            warnings,
        })
    }

    /// The columns of a matrix, and their ids.
    pub(super) fn sites(&self) -> impl Iterator<Item = (usize, &str)> {
        let columns = if let Form::Wide(columns) = &self.form { &columns[..] } else { &[] };
        columns.iter().map(|&column| (column, self.names[column].as_str()))
    }

    /// What a long table calls its two columns of ids.
    pub(crate) fn id_names(&self) -> Option<[&str; 2]> {
        if let Form::Long(ids, _) = &self.form {
            Some(ids.map(|own| self.names[own].as_str()))
        } else {
            None
        }
    }

    /// For the user. `is_swapped` if the sites are on the side where the demand was expected.
    pub(crate) fn describe(&self, is_swapped: bool) -> String {
        let name = |column: usize| listed([&self.names[column]], 1);
        let [first, second] = if is_swapped { ["site", "demand"] } else { ["demand", "site"] };
        match self.form {
            Form::Wide(_) => format!("a row for each {first} and a column for each {second}"),
            Form::Long([one, other], value) => {
                let kind = if self.has_distances { "distance" } else { "reach" };
                let value = value.map(|column| format!(", {kind} from column {}", name(column)));
                format!(
                    "{first} from column {}, {second} from column {}{}",
                    name(one),
                    name(other),
                    value.unwrap_or_default()
                )
            }
        }
    }

    /// Asks the user which column is which.
    pub(crate) fn choice(&self) -> Message {
        let (Form::Long(ids, value), name) =
            (&self.form, |column: &usize| self.names[*column].as_str())
        else {
            return Message::default();
        };
        let flag = |ids: [usize; 2]| {
            Setting::Pairs.set(ids.iter().chain(value).map(name).collect::<Vec<_>>().join(","))
        };
        message!(
            "give {} if the demand is in {}, or else {}",
            flag(*ids),
            listed([name(&ids[0])], 1),
            flag([ids[1], ids[0]])
        )
    }
}

/// R writes no cell above the names of its rows. But a decimal comma adds a cell too, at the end.
fn has_row_names(names: &[String], rows: &[(Place, StringRecord)]) -> bool {
    let mut firsts = FxHashSet::default();
    let are_counted = rows.iter().zip(1..).all(|(row, number)| row.1[0].parse() == Ok(number));
    let is_matrix = names::ids(names).is_none()
        && !names.iter().any(|name| names::is_distance(name) || names::is_other(name));
    (are_counted && rows.len() > 2 || is_matrix && !rows.is_empty())
        && rows.iter().all(|row| row.1.len() == names.len() + 1 && firsts.insert(&row.1[0]))
}

/// Whether the first row is a pair already.
fn is_data(row: &StringRecord, below: &[(Place, StringRecord)], problem: &Problem) -> bool {
    let recurs = |column: usize| below.iter().any(|other| other.1.get(column) == row.get(column));
    match problem
        .pairs
        .iter()
        .map(|own| own.parse().ok().filter(|&number| number > 0))
        .collect::<Option<Vec<usize>>>()
        .as_deref()
    {
        Some(&[_, _, value]) => row.get(value - 1).is_some_and(rows::is_value),
        Some(&[demand, site]) => {
            let names: Vec<_> = row.iter().map(str::to_owned).collect();
            let looks_like_data = |column| {
                row.get(column).is_some_and(|cell| cell.contains(|c: char| c.is_ascii_digit()))
                    || recurs(column)
            };
            names::ids(&names).is_none()
                && (looks_like_data(demand - 1) || looks_like_data(site - 1))
        }
        Some(_) => row.get(0).is_some_and(is_number),
        None => false,
    }
}

impl Sample<'_> {
    fn values(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().filter_map(move |row| row.1.get(column)).filter(|cell| !is_missing(cell))
    }

    fn is_numeric(&self, column: usize) -> bool {
        2 * self.values(column).filter(|cell| rows::is_value(cell)).count()
            >= self.values(column).count()
    }

    /// Whether the user gave it as the weight, the cost, the reach or the need.
    fn is_amount(&self, column: usize) -> bool {
        let wanted = [
            &self.problem.weight,
            &self.problem.cost,
            &self.problem.reach,
            &self.problem.times,
            &self.problem.capacity,
        ]
        .into_iter()
        .flatten();
        wanted
            .into_iter()
            .any(|name| alike(self.names.iter().map(String::as_str), name) == [column])
    }

    /// With whether it is sure which side is the demand.
    fn form(&self, is_bare: bool) -> Result<(Form, bool)> {
        if !self.problem.pairs.is_empty() {
            return Ok((self.chosen()?, true));
        } else if is_bare {
            return Err(Error::new("it has no header").with_remedy(message!("if its rows are pairs, number their columns, as in {}; a matrix needs the sites' ids above it and the demand's in its first column", Setting::Pairs.set("1,2,3"))));
        } else if let Some((ids, is_sure)) = names::ids(&self.names) {
            return Ok((Form::Long(ids, self.value(ids)?), is_sure));
        } else if self.is_matrix() {
            return Ok((
                Form::Wide(
                    (1..self.names.len()).filter(|&column| !self.is_amount(column)).collect(),
                ),
                false,
            ));
        }
        let unknown = || {
            Error::new(format!(
                "which of its columns name the demand and the site is not known: {}",
                listed(&self.names, 40)
            ))
            .with_remedy(message!(
                "name them with {}",
                Setting::Pairs.set("DEMAND,SITE[,DISTANCE]")
            ))
        };
        let ids = self.ids_by_files().ok_or_else(unknown)?;
        Ok((Form::Long(ids, self.value(ids)?), false))
    }

    fn chosen(&self) -> Result<Form> {
        let column = |wanted: &String| match wanted.parse::<usize>() {
            Ok(number) if (1..=self.names.len()).contains(&number) => Ok(number - 1),
            _ => named(self.names.iter().map(String::as_str), wanted),
        };
        match self.problem.pairs.iter().map(column).collect::<Result<Vec<_>>>()?[..] {
            [demand, site] if demand != site => Ok(Form::Long([demand, site], None)),
            [demand, site, value] if demand != site && value != demand && value != site => {
                self.require_within(value).map(|()| Form::Long([demand, site], Some(value)))
            }
            _ => Err(Error::about(message!(
                "{} takes two or three different columns: the demand, the site, and perhaps the distance",
                Setting::Pairs
            ))),
        }
    }

    fn has_ids_of<'b>(file: Option<&Features>, ids: impl Iterator<Item = &'b str>) -> bool {
        file.is_some_and(|file| share_known(file, ids).into_iter().any(|share| share > MOST))
    }

    fn is_matrix(&self) -> bool {
        let (columns, mut firsts) = (1..self.names.len(), FxHashSet::default());
        let heads = || self.names[1..].iter().map(String::as_str);
        let has_own_rows =
            self.rows.iter().all(|row| firsts.insert(&row.1[0])) || self.names.len() > LONG_COLUMNS;
        let is_of_ids = self.files.iter().any(|&file| Self::has_ids_of(file, heads()));
        let is_long = |name: &str| names::is_distance(name) || name.to_lowercase().ends_with("id");
        let is_of_numbers =
            !columns.is_empty() && columns.clone().all(|column| self.is_numeric(column));
        is_of_ids
            || is_of_numbers && has_own_rows && (self.names[0].is_empty() || !heads().any(is_long))
    }

    /// The only two columns that can hold ids, of which one at least has those of a file.
    fn ids_by_files(&self) -> Option<[usize; 2]> {
        let columns = || {
            (0..self.names.len()).filter(|&own| {
                !self.names[own].is_empty()
                    && !names::is_distance(&self.names[own])
                    && !self.is_amount(own)
            })
        };
        let is_known = |&column: &usize| {
            self.files.iter().any(|&file| Self::has_ids_of(file, self.values(column)))
        };
        let (known, others): (Vec<_>, Vec<_>) = columns().partition(is_known);
        // A number of people may be found in the other file too.
        let known: Vec<_> = known
            .iter()
            .copied()
            .filter(|&own| {
                !(self.is_numeric(own)
                    && names::is_weight(&self.names[own])
                    && columns().count() > 2)
            })
            .collect();
        let texts: Vec<_> = others
            .iter()
            .copied()
            .filter(|&own| others.len() == 1 || !self.is_numeric(own))
            .collect();
        match (&known[..], &texts[..]) {
            (&[one, other], _) | (&[one], &[other]) => Some([one, other]),
            _ => None,
        }
    }

    /// The column of distances, or of 0 and 1.
    fn value(&self, ids: [usize; 2]) -> Result<Option<usize>> {
        let free = (0..self.names.len()).filter(|own| !ids.contains(own) && !self.is_amount(*own));
        let (named, others): (Vec<_>, Vec<_>) =
            free.partition(|&own| names::is_distance(&self.names[own]));
        let may_be = |&own: &usize| {
            self.is_numeric(own)
                && self.values(own).next().is_some()
                && !names::is_other(&self.names[own])
                && !names::is_weight(&self.names[own])
        };
        let found =
            if named.is_empty() { others.into_iter().filter(may_be).collect() } else { named };
        let flag = |more: &[usize]| {
            Setting::Pairs.set(
                ids.iter()
                    .chain(more)
                    .map(|&own| self.names[own].as_str())
                    .collect::<Vec<_>>()
                    .join(","),
            )
        };
        match found[..] {
            [] => Ok(None),
            [only] => self.require_within(only).map(|()| Some(only)).map_err(|error| {
                let or = if names::is_cost(&self.names[only]) { message!("; if it is the site's cost, {}", Setting::Cost.set(&self.names[only])) } else { Message::default() };
                error.with_remedy(message!("give that with {}, in the table's unit; if every pair that is listed counts, give {}{}", Setting::Within.set("D"), flag(&[]), or))
            }),
            [first, ..] => Err(Error::new(format!("the distance could be in {}", listed(found.iter().map(|&own| &self.names[own]), 10)))
                .with_remedy(message!("choose with {}, where the demand comes first", flag(&[first])))),
        }
    }

    fn require_within(&self, column: usize) -> Result<()> {
        let is_flag = !names::is_distance(&self.names[column])
            && self.values(column).all(|cell| rows::flag(cell).is_some());
        if is_flag || wants_distances(self.problem) {
            Ok(())
        } else {
            Err(needs_within(&format!("column {}", quoted(&self.names[column]))))
        }
    }

    fn numbers(&self, form: &Form, mut numbers: Numbers) -> Result<Numbers> {
        let columns = match form {
            Form::Long(_, value) => value.as_slice(),
            Form::Wide(columns) => columns,
        };
        let cells = columns.iter().flat_map(|&column| self.values(column));
        cells.clone().for_each(|cell| numbers.observe(cell));
        match numbers.doubtful_point(cells) {
            Some((cell, true)) => Err(self
                .rows
                .iter()
                .filter(|row| row.1.iter().any(|own| own == cell))
                .take(1)
                .fold(ambiguous_point(cell), |error, row| error.at(row.0))),
            _ => Ok(numbers),
        }
    }

    fn warnings(&self, form: &Form) -> Remarks {
        let (mut warnings, problem) = (Remarks::default(), self.problem);
        for (column, name) in self
            .names
            .iter()
            .enumerate()
            .filter(|own| self.is_numeric(own.0) && !self.is_amount(own.0))
        {
            let shown = listed([name], 1);
            warnings.extend(match form {
                Form::Wide(_) if column > 0 && (names::is_weight(name) || names::is_cost(name) || name.eq_ignore_ascii_case("total")) && !name.contains(|c: char| c.is_ascii_digit()) => {
                    Some(message!("its column {shown} is taken for a site; if it is none, remove it, or give {}", Setting::Weight.set(name)))
                }
                Form::Long(ids, value) if ids.contains(&column) || *value == Some(column) => None,
                Form::Long(..) if names::is_cost(name) && problem.cost.is_none() => {
                    Some(message!("its column {shown} is not used; {} makes it the sites' cost", Setting::Cost.set(name)))
                }
                Form::Long(..) if names::is_weight(name) && problem.weight.is_none() && problem.goal.is_some() => {
                    Some(message!("its column {shown} is not used, so each demand counts as 1; {} weighs them by it", Setting::Weight.set(name)))
                }
                Form::Long(..) | Form::Wide(_) => None,
            });
        }
        warnings
    }
}
