//! Finding the coordinate columns by their usual names.

use super::attributes::{simplified, words};

/// The names of the two axes, and whether they mean longitude and latitude.
const AXES: &[(&str, &str, bool)] = &[
    ("x", "y", false),
    ("xcoord", "ycoord", false),
    ("xcoordinate", "ycoordinate", false),
    ("coordx", "coordy", false),
    ("pointx", "pointy", false),
    ("centrex", "centrey", false),
    ("centerx", "centery", false),
    ("easting", "northing", false),
    ("east", "north", false),
    ("lon", "lat", true),
    ("lng", "lat", true),
    ("long", "lat", true),
    ("longitude", "latitude", true),
];

/// The words that tell a link's first end from its second.
const ENDS: &[(&str, &str)] = &[
    ("1", "2"),
    ("0", "1"),
    ("", "2"),
    ("", "to"),
    ("", "end"),
    ("a", "b"),
    ("from", "to"),
    ("start", "end"),
    ("begin", "end"),
    ("start", "stop"),
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("orig", "dest"),
    ("o", "d"),
    ("f", "t"),
    ("u", "v"),
    ("i", "j"),
    ("tail", "head"),
    ("init", "term"),
    ("us", "ds"),
    ("inlet", "outlet"),
];

/// The words for a node, in a column that names one.
const NODES: &[&str] =
    &["nodeid", "node", "nodename", "vid", "bus", "vertex", "junction", "id", ""];

/// Columns that hold x and y of one or two points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Coordinates {
    pub(super) columns: Vec<usize>,
    pub(super) is_geographic: bool,
}

/// A header, with its names simplified.
pub(crate) struct Names {
    simple: Vec<String>,
    words: Vec<Vec<String>>,
}

impl Names {
    pub(crate) fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        // A number names nothing, or the row `1,2` would be a header for two ends.
        let is_name = |name: &&str| name.contains(char::is_alphabetic);
        let names = names.into_iter().map(|name| Some(name).filter(is_name).unwrap_or_default());
        let (simple, words) = names.map(|name| (simplified(name), words(name))).unzip();
        Self { simple, words }
    }

    /// The positions of all the names, if each is there.
    pub(super) fn all<S: AsRef<str>>(&self, wanted: &[S]) -> Option<Vec<usize>> {
        wanted
            .iter()
            .map(|wanted| {
                self.simple.iter().position(|name| !name.is_empty() && name == wanted.as_ref())
            })
            .collect()
    }

    /// Whether a column has the same name as another.
    pub(super) fn is_repeated(&self, column: usize) -> bool {
        self.simple.iter().filter(|&name| *name == self.simple[column]).count() > 1
    }

    /// Each set of columns that could be the two ends of a link.
    pub(super) fn links(&self) -> Vec<Coordinates> {
        let axes = AXES.iter().filter(|(x, ..)| self.simple.iter().any(|name| name.contains(x)));
        let sets = axes.flat_map(|&(x, y, is_geographic)| {
            let spellings = ENDS.iter().flat_map(move |&(first, second)| {
                joined(&[(x, first), (y, first), (x, second), (y, second)])
            });
            spellings.filter_map(move |names| {
                Some(Coordinates { columns: self.all(&names)?, is_geographic })
            })
        });
        let mut sets: Vec<_> = sets.collect();
        sets.dedup();
        sets
    }

    /// Each pair of columns that could be a point: those named for the axes alone, or else any.
    pub(super) fn points(&self) -> Vec<Coordinates> {
        let bare = |&(x, y, is_geographic)| {
            Some(Coordinates { columns: self.all(&[x, y])?, is_geographic })
        };
        let mut bare: Vec<_> = AXES.iter().filter_map(bare).collect();
        // In a cover of our own, `x,y` have every digit, and the degrees are for a crew.
        if self.all(&["x", "y", "xmin", "segments"]).is_some() {
            bare.truncate(1);
        }
        if bare.is_empty() { self.qualified_points() } else { bare }
    }

    /// The pairs of columns whose names differ only in the word for the axis, and have other words
    /// too, as `stop_lon` and `stop_lat` do.
    pub(super) fn qualified_points(&self) -> Vec<Coordinates> {
        let partner = |own: &[String], at: usize| {
            let &(_, y, is_geographic) = AXES.iter().find(|axis| axis.0 == own[at])?;
            let wanted = [&own[..at].concat(), y, &own[at + 1..].concat()].concat();
            Some((self.words.iter().position(|other| other.concat() == wanted)?, is_geographic))
        };
        let is_bare = |column: usize| AXES.iter().any(|axis| axis.0 == self.simple[column]);
        let pair = |(column, own): (usize, &Vec<String>)| {
            let (other, is_geographic) = (0..own.len()).find_map(|at| partner(own, at))?;
            (!is_bare(column)).then(|| Coordinates { columns: vec![column, other], is_geographic })
        };
        self.words.iter().enumerate().filter_map(pair).collect()
    }

    /// The chosen columns, with each pair turned whose names say that its north comes first. Not
    /// so `y,x`: surveyors in some countries call the easting y.
    pub(super) fn east_first(&self, mut columns: Vec<usize>) -> Vec<usize> {
        let has = |column: usize, wanted: &[&str]| {
            self.words[column].iter().any(|word| wanted.contains(&word.as_str()))
        };
        for pair in columns.chunks_exact_mut(2) {
            if has(pair[0], &["lat", "latitude", "northing", "north"])
                && has(pair[1], &["lon", "lng", "long", "longitude", "easting", "east"])
            {
                pair.swap(0, 1);
            }
        }
        columns
    }

    /// Whether the name of a column of whole positions puts the longitude first, if it says.
    pub(super) fn is_east_first(&self, column: usize) -> Option<bool> {
        let name = self.words[column].concat();
        let first = |axes: &[&str]| axes.iter().filter_map(|axis| name.rfind(axis)).min();
        let by_words =
            first(&["lon", "lng"]).zip(first(&["lat"])).map(|(east, north)| east < north);
        by_words.or(name.ends_with("xy").then_some(true))
    }

    /// The two columns in order, if their names differ as those of a first and a second end do.
    pub(super) fn ends(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        let without = |column: usize, word: &str| {
            let name = &self.simple[column];
            name.strip_prefix(word).or(name.strip_suffix(word)).filter(|_| !word.is_empty())
        };
        let are_ends = |&[from, to]: &[usize; 2]| {
            ENDS.iter().any(|&(first, second)| {
                without(from, first).is_some_and(|rest| without(to, second) == Some(rest))
            })
        };
        [[a, b], [b, a]].into_iter().find(are_ends)
    }

    /// The two columns that name a link's nodes.
    pub(crate) fn node_ids(&self) -> Option<Vec<usize>> {
        let pairs = NODES.iter().flat_map(|&node| {
            ENDS.iter().map(move |&(first, second)| [(node, first), (node, second)])
        });
        pairs.flat_map(|pair| joined(&pair)).find_map(|names| self.all(&names))
    }

    /// Whether a chosen column's name says that it holds a longitude or a latitude.
    pub(super) fn is_geographic(&self, column: usize) -> bool {
        let (name, words) = (&self.simple[column], &self.words[column]);
        AXES.iter().filter(|axis| axis.2).flat_map(|&(x, y, _)| [x, y]).any(|axis| {
            name.starts_with(axis) || name.ends_with(axis) || words.iter().any(|word| word == axis)
        })
    }
}

/// The names with the end's word after the other word, and with it before.
fn joined(words: &[(&str, &str)]) -> [Vec<String>; 2] {
    [
        words.iter().map(|(word, end)| format!("{word}{end}")).collect(),
        words.iter().map(|(word, end)| format!("{end}{word}")).collect(),
    ]
}

/// Of several ways to read a point, longitude and latitude win unless the system is known to be projected.
pub(super) fn preferred(sets: Vec<Coordinates>, is_projected: bool) -> Option<Coordinates> {
    sets.into_iter().min_by_key(|set| set.is_geographic == is_projected)
}
