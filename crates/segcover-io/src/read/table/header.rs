//! Finding a table's header.

use csv::StringRecord;

use segcover_core::{Message, Setting, message};

use super::{
    bare,
    columns::{Candidate, Meaning, Source, spell},
    plain, tiers,
};
use crate::{
    error::{Error, Place, Result, listed},
    read::{
        attributes::{COLUMN_LIMIT, too_many_columns},
        coordinates::Names,
        geometry::{fault_of, is_geometry},
        numbers::is_number,
        reading::{Reading, Role},
    },
};

/// The most rows of titles and notes above a header.
const TITLE_ROWS: usize = 30;

pub(in crate::read) struct Header {
    pub(super) names: Vec<String>,
    pub(super) meaning: Meaning,
    /// Whether the table names its columns.
    pub(in crate::read) is_named: bool,
    /// The position in the sample of the first row of data.
    pub(in crate::read) first_row: usize,
    /// What a row between the names and the data holds.
    subheading: Option<&'static str>,
    /// The cells of its row, the empty ones too.
    width: usize,
}

impl Header {
    /// Beside a table of pairs, a file needs only ids.
    pub(in crate::read) fn find(
        sample: &[(Place, StringRecord)],
        reading: Reading<'_>,
    ) -> Result<Self> {
        let found = Self::with_shapes(sample, reading);
        let has_places =
            found.as_ref().is_ok_and(|own| !matches!(own.meaning.source, Source::Nodes(_)));
        let needs_places = reading.needs_places() || !reading.columns().is_empty();
        match plain::names(sample).filter(|_| !has_places && !needs_places) {
            Some((names, first_row)) => {
                let (meaning, width) = (Source::Nothing.into(), names.len());
                Ok(Self { names, meaning, is_named: true, first_row, subheading: None, width })
            }
            None => found,
        }
    }

    /// The first row whose names make sense is the header. Without one, the data must be bare
    /// numbers, geometries or node ids.
    pub(in crate::read) fn with_shapes(
        sample: &[(Place, StringRecord)],
        reading: Reading<'_>,
    ) -> Result<Self> {
        if let Some((place, _)) = sample.iter().find(|(_, row)| filled_width(row) > COLUMN_LIMIT) {
            return Err(too_many_columns().at(*place));
        }
        let first_data =
            sample.iter().position(|(_, row)| is_data(row, reading)).unwrap_or(sample.len());
        let above = &sample[..first_data.min(TITLE_ROWS)];
        // Extra columns may be named by numbers, such as years, which makes a header look like data.
        for (index, (place, row)) in sample.iter().enumerate().take(above.len() + 1) {
            let upper = index.checked_sub(1).map(|before| &sample[before].1);
            let names = tiers::joined(upper.filter(|_| index < first_data), row);
            let below = &sample[index + 1..];
            let meaning = Candidate::new(&names, below, reading).meaning();
            if let Some(meaning) = meaning.map_err(|error| error.at(*place))? {
                let is_of_nodes = matches!(meaning.source, Source::Nodes(_));
                let columns = if is_of_nodes { &[] } else { meaning.source.columns() };
                let subheading =
                    below.first().and_then(|next| tiers::subheading(&next.1, &names, columns));
                let first_row = index + 1 + usize::from(subheading.is_some());
                return Ok(Self {
                    names,
                    meaning,
                    is_named: true,
                    first_row,
                    subheading,
                    width: row.len(),
                });
            }
        }

        let mut cells = above.iter().flat_map(|(place, row)| row.iter().map(|cell| (*place, cell)));
        let below = sample
            .get(first_data)
            .into_iter()
            .flat_map(|(place, row)| row.iter().map(|cell| (*place, cell)));
        if !above.is_empty()
            && let Some(error) =
                (&mut cells).chain(below).find_map(|(place, cell)| Some(fault_of(cell)?.at(place)))
        {
            return Err(error);
        }
        let widest = above.iter().max_by_key(|(_, row)| filled_width(row));
        // Above data of one column, a title cannot be told from a row that is wrong.
        let is_title = |row: &StringRecord| {
            row.iter().filter(|cell| !cell.is_empty()).count() == 1
                && !row.iter().any(is_number)
                && sample.get(first_data).is_some_and(|(_, data)| filled_width(data) > 1)
        };
        match (widest.filter(|(_, row)| !is_title(row)), sample.get(first_data)) {
            (Some((place, row)), _) => Err(no_known_columns(row, reading).at(*place)),
            (None, Some((place, _))) => {
                Self::without_names(sample, first_data, reading).map_err(|error| error.at(*place))
            }
            (None, None) => {
                Err(Error::new("it is empty").at(Place::line(1)).with_remedy(expected(reading)))
            }
        }
    }

    fn without_names(
        sample: &[(Place, StringRecord)],
        first_row: usize,
        reading: Reading<'_>,
    ) -> Result<Self> {
        let row = &sample[first_row].1;
        let mut names: Vec<_> = (1..=filled_width(row)).map(|number| number.to_string()).collect();
        let (source, known): (_, &[&str]) = match (
            reading.role,
            names.len(),
            row.iter().position(is_geometry),
        ) {
            _ if !reading.columns().is_empty() => {
                (Candidate::new(&names, &[], reading).chosen()?.source, &[])
            }
            (Role::Links, 2, _) if reading.joins_nodes() => {
                (Source::Nodes(vec![0, 1]), &["from", "to"])
            }
            (_, _, Some(column)) => (Source::Geometry(column), &[]),
            (Role::Sites | Role::Existing, 1, _) => (Source::Nodes(vec![0]), &["node"]),
            (Role::Certificate, 2, _) => (Source::Nothing, &["segment", "weight"]),
            (Role::Nodes, 3, _) => (Source::Points(vec![1, 2]), &["id", "x", "y"]),
            (Role::Links | Role::Existing | Role::Cover, 2, _) | (Role::Sites, 2 | 3, _) => {
                (Source::Points(vec![0, 1]), &["x", "y", "cost"])
            }
            (Role::Links, 4, _) if bare::are_no_ends(&sample[first_row..]) => {
                return Err(Error::new("it has no header, and its last two columns are unlike its first two, so they may be no second end")
                        .with_remedy(message!("give {} if its rows are points, or {} if they are links", Setting::Columns.set("1,2"), Setting::Columns.set("1,2,3,4"))));
            }
            (Role::Links, 4, _) if !reading.joins_nodes() => {
                (Source::Points(vec![0, 1, 2, 3]), &["x1", "y1", "x2", "y2"])
            }
            (_, width, _) => {
                let cause =
                    format!("it has no header, and what its {width} columns mean is ambiguous");
                return Err(Error::new(cause).with_remedy(expected(reading)));
            }
        };
        names.iter_mut().zip(known).for_each(|(name, known)| *name = (*known).to_owned());
        // A data frame with no names for its columns writes their numbers.
        let counts_up = row.iter().enumerate().all(|(column, cell)| cell.parse() == Ok(column));
        let is_unlike = |cell: &str| cell.parse::<u8>().is_err();
        let stands_apart =
            sample.get(first_row + 1).is_some_and(|(_, next)| next.iter().all(is_unlike));
        if counts_up && stands_apart && !reading.joins_nodes() {
            return Err(Error::new("its first row could be the numbers of the columns, or data")
                .with_remedy(expected(reading)));
        }
        let (meaning, width) = (source.into(), row.len());
        Ok(Self { names, meaning, is_named: false, first_row, subheading: None, width })
    }

    /// Which columns give the shapes, for the user.
    pub(super) fn describe(&self) -> Option<String> {
        let columns = Some(self.meaning.source.columns()).filter(|columns| !columns.is_empty())?;
        let start = match (self.is_named, columns.len()) {
            (false, _) => "no header, taken as",
            (true, 1) => "column",
            (true, _) => "columns",
        };
        let order = match self.meaning.source {
            Source::Pairs(_, true) => " as longitude and latitude",
            Source::Pairs(_, false) => " as latitude and longitude",
            _ => "",
        };
        let skipped = self.subheading.map(|what| format!(", without its row of {what}"));
        Some(format!(
            "{start} {}{order}{}",
            spell(&self.names, columns),
            skipped.unwrap_or_default()
        ))
    }

    /// Whether a row has a remark beside the table. In a text, it must be clear that no value with a
    /// separator in it has pushed the others there.
    pub(super) fn has_remark(&self, row: &StringRecord, is_grid: bool) -> bool {
        let width = self.names.len();
        let is_apart = || row[width].trim().is_empty();
        filled_width(row) > width
            && self.is_named
            && (is_grid && !is_number(row[width].trim()) || row.len() <= self.width && is_apart())
    }

    pub(in crate::read) fn check_width(&self, row: &StringRecord) -> Result<()> {
        let width = self.names.len();
        if row.len() >= width && filled_width(row) <= width || self.has_remark(row, false) {
            return Ok(());
        }
        let (found, remedy) = if row.len() < width {
            (row.len(), "give every column a value, or an empty one")
        } else {
            (
                filled_width(row),
                "put quotes around values that hold the separator, such as decimal commas",
            )
        };
        let cause = format!(
            "the row has {found} {}, but the table has {width} columns",
            if found == 1 { "value" } else { "values" }
        );
        Err(Error::new(cause).with_remedy(remedy))
    }
}

/// The number of cells, not counting empty ones at the end.
pub(in crate::read) fn filled_width(row: &StringRecord) -> usize {
    (0..row.len()).rfind(|&column| !row[column].trim().is_empty()).map_or(0, |last| last + 1)
}

fn is_data(row: &StringRecord, reading: Reading<'_>) -> bool {
    let is_node = |cell: &&str| reading.nodes.is_some_and(|nodes| nodes.record(cell).is_some());
    let needed_nodes = if reading.joins_nodes() { 2 } else { filled_width(row).max(1) };
    row.iter().any(is_geometry)
        || row.iter().filter(|cell| is_number(cell)).count() >= 2
        || row.iter().filter(is_node).count() >= needed_nodes
}

/// Whether a row names the two nodes of a link, which need a table of their own.
pub(in crate::read) fn names_nodes(row: &StringRecord) -> bool {
    Names::new(row).node_ids().is_some()
}

fn no_known_columns(row: &StringRecord, reading: Reading<'_>) -> Error {
    let names: Vec<_> = row.iter().map(str::to_owned).collect();
    if !reading.columns().is_empty()
        && let Err(error) = Candidate::new(&names, &[], reading).chosen()
    {
        return error;
    }
    let needs_nodes = reading.role == Role::Links && !reading.joins_nodes() && names_nodes(row);
    let remedy = if needs_nodes && reading.problem.is_along() {
        message!(
            "its links name nodes: give their lengths with {}, or the node table with {}",
            Setting::Length.set("COLUMN"),
            Setting::Nodes.set("FILE")
        )
    } else if needs_nodes {
        message!("its links name nodes: give the node table with {}", Setting::Nodes.set("FILE"))
    } else {
        expected(reading)
    };
    Error::new(format!("the columns that are needed are not among: {}", listed(row, 40)))
        .with_remedy(remedy)
}

fn expected(reading: Reading<'_>) -> Message {
    match reading.role {
        Role::Links if reading.joins_nodes() => {
            message!("name the two columns of node ids with {}", Setting::Columns.set("FROM,TO"))
        }
        Role::Links if reading.problem.is_along() && reading.problem.length.is_none() => message!(
            "start it with the header x1,y1,x2,y2; for a list of edges with no coordinates, name their lengths with {}",
            Setting::Length.set("COLUMN")
        ),
        Role::Links => {
            message!("start it with the header x1,y1,x2,y2 or x,y, or give names or numbers with {}", Setting::Columns)
        }
        Role::Nodes => message!("start it with the header id,x,y, or give {}", Setting::Columns.set("FROM,TO,X,Y")),
        Role::Sites => {
            "sites need the header x,y or x,y,cost, or the header node above ids of the input's nodes".into()
        }
        Role::Existing => {
            "existing shapes need the header x,y or xmin,ymin,xmax,ymax, or node above ids of the input's nodes".into()
        }
        Role::Avoid | Role::Inside => "zones need a column of polygons in well-known text, such as wkt".into(),
Role::Background => "a background needs a column of well-known text, or the header x1,y1,x2,y2".into(),
Role::Cover => "a cover needs the header x,y or xmin,ymin,xmax,ymax".into(),
        Role::Pairs => "a table needs the header demand,site or demand,site,distance".into(),
        Role::Assignment => crate::resolve::assigned::EXPECTED.into(),
Role::Devices => crate::catalogue::EXPECTED.into(),
        Role::Certificate => "a certificate needs the header segment,weight".into(),
    }
}
