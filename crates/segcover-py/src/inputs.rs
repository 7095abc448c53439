//! Frames and arrays, as named sources.

use pyo3::{exceptions::PyValueError, prelude::*, pybacked::PyBackedBytes};
use segcover_io::{Geometry, Matrix, Records, Sources, Value};

use crate::detached;

/// A value of an attribute. The order matters, since `True` is also a number.
#[derive(FromPyObject)]
enum Cell {
    Boolean(bool),
    Integer(i64),
    Real(f64),
    Text(String),
}

type Columns = Vec<(String, Vec<Option<Cell>>)>;

/// Data in memory, under the names by which the arguments call it.
#[pyclass(module = "segcover._native")]
pub(crate) struct Inputs {
    pub(crate) sources: Sources,
}

#[pymethods]
impl Inputs {
    #[new]
    fn new() -> Self {
        Self { sources: Sources::new() }
    }

    /// Adds the text of a table.
    fn add_table(&mut self, name: &str, text: &[u8]) {
        self.sources = self.sources.clone().with_bytes(name, text);
    }

    /// Adds the cells of a matrix that have a value: native 32-bit rows and columns, and floats.
    fn add_matrix(
        &mut self,
        name: &str,
        shape: [usize; 2],
        rows: &[u8],
        columns: &[u8],
        values: &[u8],
    ) {
        let [rows, columns] =
            [rows, columns].map(|own| own.as_chunks().0.iter().copied().map(u32::from_ne_bytes));
        let values = values.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
        let cells =
            rows.zip(columns).zip(values).map(|((row, column), value)| (row, column, value));
        self.sources =
            self.sources.clone().with_matrix(name, Matrix { shape, cells: cells.collect() });
    }

    /// Adds rows of two or four native floats.
    fn add_array(
        &mut self,
        py: Python<'_>,
        name: &str,
        floats: &[u8],
        are_links: bool,
        columns: Columns,
    ) -> PyResult<()> {
        let pairs = floats.as_chunks::<8>().0.as_chunks::<2>().0;
        let point = |index: usize| pairs[index].map(f64::from_ne_bytes);
        let geometry = |row: usize| match are_links {
            true => Geometry::Link([point(2 * row), point(2 * row + 1)]),
            false if point(row).iter().all(|at| at.is_nan()) => Geometry::Missing,
            false => Geometry::Point(point(row)),
        };
        let rows = (0..pairs.len() >> u8::from(are_links)).map(geometry);
        self.add(name, detached(py, || filled(name, Records::new(), rows, &columns))?);
        Ok(())
    }

    /// Adds geometries in well-known binary.
    fn add_shapes(
        &mut self,
        py: Python<'_>,
        name: &str,
        shapes: Vec<Option<PyBackedBytes>>,
        crs: Option<&str>,
        columns: Columns,
    ) -> PyResult<()> {
        let rows =
            shapes.iter().map(|bytes| bytes.as_deref().map_or(Geometry::Missing, Geometry::Wkb));
        let declared = crs.map(segcover_io::Crs::declared);
        let records = declared.into_iter().fold(Records::new(), Records::with_crs);
        self.add(name, detached(py, || filled(name, records, rows, &columns))?);
        Ok(())
    }
}

impl Inputs {
    fn add(&mut self, name: &str, records: Records) {
        self.sources = self.sources.clone().with_records(name, records);
    }
}

fn filled<'a>(
    name: &str,
    mut records: Records,
    rows: impl Iterator<Item = Geometry<'a>>,
    columns: &Columns,
) -> PyResult<Records> {
    let mut attributes = Vec::new();
    for (row, geometry) in rows.enumerate() {
        attributes.clear();
        attributes
            .extend(columns.iter().map(|(name, cells)| (name.as_str(), value(cells.get(row)))));
        let pushed = records.push(geometry, &attributes);
        pushed.map_err(|error| PyValueError::new_err(format!("{name}, {error}")))?;
    }
    Ok(records)
}

fn value(cell: Option<&Option<Cell>>) -> Value<'_> {
    match cell.and_then(Option::as_ref) {
        None => Value::Missing,
        Some(&Cell::Boolean(truth)) => Value::Boolean(truth),
        Some(&Cell::Integer(number)) => Value::Integer(number),
        Some(&Cell::Real(number)) => Value::Real(number),
        Some(Cell::Text(text)) => Value::Text(text),
    }
}
