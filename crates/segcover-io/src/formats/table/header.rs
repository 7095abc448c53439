//! Finding a table's header, and what its columns mean.

use csv::StringRecord;

use crate::{
    attributes::{COLUMN_LIMIT, named, too_many_columns},
    error::{Error, Place, Result, listed},
    formats::{
        Reading, Role,
        coordinates::{Coordinates, Names, preferred},
        geometry::is_wkt,
    },
    numbers::is_number,
};

/// The most rows of titles and notes above a header.
const TITLE_ROWS: usize = 30;

/// The columns from which a row's shape comes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// x and y of one point, or of two.
    Points(Vec<usize>),
    Bounds(Vec<usize>),
    /// The ids of two nodes.
    Nodes(Vec<usize>),
    Wkt(usize),
    Nothing,
}

pub(in crate::formats) struct Header {
    pub(super) names: Vec<String>,
    pub(super) source: Source,
    pub(super) is_geographic: bool,
    /// Whether the table names its columns.
    pub(in crate::formats) is_named: bool,
    /// The position in the sample of the first row of data.
    pub(in crate::formats) first_row: usize,
}

impl Header {
    /// The first row whose names make sense is the header. Without one, the data must be bare numbers.
    pub(in crate::formats) fn find(
        sample: &[(Place, StringRecord)],
        reading: Reading<'_>,
    ) -> Result<Self> {
        if let Some((place, _)) = sample.iter().find(|(_, row)| filled_width(row) > COLUMN_LIMIT) {
            return Err(too_many_columns().at(*place));
        }
        let is_data = |row: &StringRecord| {
            row.iter().any(is_wkt) || row.iter().filter(|cell| is_number(cell)).count() >= 2
        };
        let first_data = sample.iter().position(|(_, row)| is_data(row)).unwrap_or(sample.len());
        let above = &sample[..first_data.min(TITLE_ROWS)];
        // An extra column may be named by a number, such as a year.
        for (index, (place, row)) in sample.iter().enumerate().take(above.len() + 1) {
            let names: Vec<_> = row.iter().take(filled_width(row)).map(str::to_owned).collect();
            if let Some((source, is_geographic)) =
                by_names(&names, &sample[index + 1..], reading).map_err(|error| error.at(*place))?
            {
                return Ok(Self {
                    names,
                    source,
                    is_geographic,
                    is_named: true,
                    first_row: index + 1,
                });
            }
        }

        let widest = above.iter().max_by_key(|(_, row)| filled_width(row));
        let unknown = widest.filter(|(_, row)| {
            row.iter().filter(|cell| !cell.is_empty()).count() > 1 || row.iter().any(is_number)
        });
        match (unknown, sample.get(first_data)) {
            (None, Some((place, row))) => {
                Self::without_names(row, first_data, reading).map_err(|error| error.at(*place))
            }
            (Some((place, row)), _) => Err(no_known_columns(row, reading).at(*place)),
            (None, None) => match widest {
                Some((place, row)) => Err(no_known_columns(row, reading).at(*place)),
                None => {
                    Err(Error::new("it is empty").at(Place::line(1)).with_remedy(expected(reading)))
                }
            },
        }
    }

    fn without_names(row: &StringRecord, first_row: usize, reading: Reading<'_>) -> Result<Self> {
        let width = filled_width(row);
        let mut names: Vec<_> = (1..=width).map(|number| number.to_string()).collect();
        let mut name = |known: &[&str]| {
            names.iter_mut().zip(known).for_each(|(name, known)| *name = (*known).to_owned())
        };
        let source = match (reading.role, width, row.iter().position(is_wkt)) {
            _ if !reading.columns().is_empty() => chosen(&names, reading)?,
            (Role::Links, 2, _) if reading.node_file().is_some() => Source::Nodes(vec![0, 1]),
            (_, _, Some(column)) => Source::Wkt(column),
            (Role::Certificate, 2, _) => {
                name(&["segment", "weight"]);
                Source::Nothing
            }
            (Role::Nodes, 3, _) => {
                name(&["id", "x", "y"]);
                Source::Points(vec![1, 2])
            }
            (Role::Links | Role::Squares, 2, _) | (Role::Sites, 2 | 3, _) => {
                name(&["x", "y", "cost"]);
                Source::Points(vec![0, 1])
            }
            (Role::Links, 4, _) if reading.node_file().is_none() => {
                name(&["x1", "y1", "x2", "y2"]);
                Source::Points(vec![0, 1, 2, 3])
            }
            _ => {
                return Err(Error::new(format!(
                    "it has no header, and what its {width} columns mean is ambiguous"
                ))
                .with_remedy(expected(reading)));
            }
        };
        Ok(Self { names, source, is_geographic: false, is_named: false, first_row })
    }

    pub(in crate::formats) fn check_width(&self, row: &StringRecord) -> Result<()> {
        let width = self.names.len();
        if row.len() == width || (row.len() > width && filled_width(row) <= width) {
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
fn filled_width(row: &StringRecord) -> usize {
    (0..row.len()).rfind(|&column| !row[column].trim().is_empty()).map_or(0, |last| last + 1)
}

/// What the columns mean if `names` is the header, and whether they are geographic.
fn by_names(
    names: &[String],
    below: &[(Place, StringRecord)],
    reading: Reading<'_>,
) -> Result<Option<(Source, bool)>> {
    let simple = Names::new(names.iter().map(String::as_str));
    let is_header = || {
        !names.iter().any(|name| is_wkt(name) || is_number(name))
            && below.first().is_none_or(|(_, row)| filled_width(row) <= names.len())
    };
    if !reading.columns().is_empty() {
        let is_named = reading.columns().iter().all(|column| !is_number(column));
        let is_above_data = || {
            below
                .first()
                .is_none_or(|(_, row)| row.iter().any(|cell| is_number(cell) || is_wkt(cell)))
        };
        let source =
            chosen(names, reading).ok().filter(|_| is_named || (is_header() && is_above_data()));
        let is_geographic = matches!(&source, Some(Source::Points(columns))
            if columns.iter().all(|&column| simple.is_geographic(column)));
        return Ok(source.map(|source| (source, is_geographic)));
    }
    let first_value = |column: usize| {
        below.iter().filter_map(|(_, row)| row.get(column)).find(|cell| !cell.is_empty())
    };
    let is_named_wkt = |column: usize| {
        below.is_empty()
            && ["wkt", "geometry"].iter().any(|name| simple.all(&[name]) == Some(vec![column]))
    };
    let wkt = (0..names.len())
        .find(|&column| first_value(column).is_some_and(is_wkt) || is_named_wkt(column));
    let wkt = wkt.filter(|_| is_header()).map(|column| (Source::Wkt(column), false));
    let points =
        |set: Coordinates| match set.columns.iter().find(|&&column| simple.is_repeated(column)) {
            Some(&column) => Err(Error::new(format!("two columns are named {}", names[column]))
                .with_remedy("rename one, or give --columns by number")),
            None => Ok((Source::Points(set.columns), set.is_geographic)),
        };
    let is_projected = reading.problem.crs.as_ref().is_some_and(|crs| !crs.is_geographic());

    match reading.role {
        Role::Certificate => {
            Ok(simple.all(&["segment", "weight"]).map(|_| (Source::Nothing, false)))
        }
        Role::Squares if let Some(columns) = simple.all(&["xmin", "ymin", "xmax", "ymax"]) => {
            Ok(Some((Source::Bounds(columns), false)))
        }
        Role::Squares if wkt.is_some() => Ok(wkt),
        Role::Nodes | Role::Sites | Role::Squares => {
            Ok(preferred(simple.points(), is_projected).map(points).transpose()?.or(wkt))
        }
        Role::Links if reading.node_file().is_some() => {
            Ok(simple.node_ids().map(|columns| (Source::Nodes(columns), false)))
        }
        Role::Links if wkt.is_some() => Ok(wkt),
        Role::Links => {
            let sets = Some(simple.links())
                .filter(|sets| !sets.is_empty())
                .unwrap_or_else(|| simple.points());
            let is_settled = reading.problem.crs.is_some()
                && sets.len() == 2
                && sets[0].is_geographic != sets[1].is_geographic;
            if sets.len() > 1 && !is_settled {
                let spell = |set: &Coordinates| {
                    set.columns
                        .iter()
                        .map(|&column| names[column].as_str())
                        .collect::<Vec<_>>()
                        .join(",")
                };
                let remedy = format!(
                    "choose with --columns {} or --columns {}",
                    spell(&sets[0]),
                    spell(&sets[1])
                );
                return Err(Error::new("it has more than one set of coordinate columns")
                    .with_remedy(remedy));
            }
            preferred(sets, is_projected).map(points).transpose()
        }
    }
}

/// The columns that the user chose, by name or by number from 1.
fn chosen(names: &[String], reading: Reading<'_>) -> Result<Source> {
    let column = |wanted: &String| match wanted.parse::<usize>() {
        Ok(number) if (1..=names.len()).contains(&number) => Ok(number - 1),
        _ => named(names.iter().map(String::as_str), wanted),
    };
    let columns = reading.columns().iter().map(column).collect::<Result<Vec<_>>>()?;
    match (columns.len(), reading.node_file()) {
        (2, Some(_)) => Ok(Source::Nodes(columns)),
        (1, None) => Ok(Source::Wkt(columns[0])),
        (2 | 4, None) => Ok(Source::Points(columns)),
        _ => Err(Error::new(
            "--columns takes one WKT column, two for points or for node ids, or four for links",
        )),
    }
}

fn no_known_columns(row: &StringRecord, reading: Reading<'_>) -> Error {
    let names: Vec<_> = row.iter().map(str::to_owned).collect();
    if !reading.columns().is_empty()
        && let Err(error) = chosen(&names, reading)
    {
        return error;
    }
    let has_node_ids = reading.role == Role::Links && Names::new(row).node_ids().is_some();
    let remedy = if has_node_ids {
        "its links name nodes: give the node table with --nodes FILE"
    } else {
        expected(reading)
    };
    Error::new(format!("the columns that are needed are not among: {}", listed(row, 40)))
        .with_remedy(remedy)
}

fn expected(reading: Reading<'_>) -> &'static str {
    match reading.role {
        Role::Links if reading.node_file().is_some() => {
            "name the two columns of node ids with --columns FROM,TO"
        }
        Role::Links => {
            "start it with the header x1,y1,x2,y2 or x,y, or give names or numbers with --columns"
        }
        Role::Nodes => "start it with the header id,x,y, or give --columns FROM,TO,X,Y",
        Role::Sites => "sites need the header x,y or x,y,cost, and at least one row",
        Role::Squares => "squares need the header x,y or xmin,ymin,xmax,ymax",
        Role::Certificate => "a certificate needs the header segment,weight",
    }
}
