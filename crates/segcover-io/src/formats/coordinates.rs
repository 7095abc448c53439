//! Finding the coordinate columns by their usual names.

use crate::attributes::simplified;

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
];

/// The words for a node, in a column that names one.
const NODES: &[&str] = &["nodeid", "node", "nodename", "vid", "bus", "vertex", "id", ""];

/// Columns that hold x and y of one or two points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Coordinates {
    pub(super) columns: Vec<usize>,
    pub(super) is_geographic: bool,
}

/// A header, with its names simplified.
pub(super) struct Names(Vec<String>);

impl Names {
    pub(super) fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self(names.into_iter().map(simplified).collect())
    }

    /// The positions of all the names, if each is there.
    pub(super) fn all<S: AsRef<str>>(&self, wanted: &[S]) -> Option<Vec<usize>> {
        wanted
            .iter()
            .map(|wanted| {
                self.0.iter().position(|name| !name.is_empty() && name == wanted.as_ref())
            })
            .collect()
    }

    /// Whether a column has the same name as another.
    pub(super) fn is_repeated(&self, column: usize) -> bool {
        self.0.iter().filter(|&name| *name == self.0[column]).count() > 1
    }

    /// Each set of columns that could be the two ends of a link.
    pub(super) fn links(&self) -> Vec<Coordinates> {
        let axes = AXES.iter().filter(|(x, ..)| self.0.iter().any(|name| name.contains(x)));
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

    /// Each pair of columns that could be a point.
    pub(super) fn points(&self) -> Vec<Coordinates> {
        AXES.iter()
            .filter_map(|&(x, y, is_geographic)| {
                Some(Coordinates { columns: self.all(&[x, y])?, is_geographic })
            })
            .collect()
    }

    /// The two columns that name a link's nodes.
    pub(super) fn node_ids(&self) -> Option<Vec<usize>> {
        let pairs = NODES.iter().flat_map(|&node| {
            ENDS.iter().map(move |&(first, second)| [(node, first), (node, second)])
        });
        pairs.flat_map(|pair| joined(&pair)).find_map(|names| self.all(&names))
    }

    /// Whether a chosen column's name says that it holds a longitude or a latitude.
    pub(super) fn is_geographic(&self, column: usize) -> bool {
        let words = AXES.iter().filter(|axis| axis.2).flat_map(|&(x, y, _)| [x, y]);
        words.into_iter().any(|word| {
            self.0.get(column).is_some_and(|name| name.starts_with(word) || name.ends_with(word))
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
