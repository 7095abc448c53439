//! A report, and the plan or the curve that goes with it.

use std::path::PathBuf;

use pyo3::{exceptions::PyValueError, prelude::*};
use segcover_cli::embed::{PlanFiles, Product, Report};
use segcover_io::{Plan, Table, Values};

use crate::{detached, job::Remarks, raised};

#[derive(IntoPyObject)]
enum Cells {
    Booleans(Vec<Option<bool>>),
    Integers(Vec<Option<i64>>),
    Reals(Vec<Option<f64>>),
    Texts(Vec<Option<String>>),
}

/// The name, the Python type and the values of each column.
type Columns = Vec<(String, &'static str, Cells)>;
/// All corners as pairs of native floats, the corners of each ring, and the rings of each shape.
type Outlines = (Vec<u8>, Vec<usize>, Vec<usize>);

/// What came of a job.
#[pyclass(frozen, module = "segcover._native")]
pub(crate) struct Outcome(pub(crate) Report);

#[pymethods]
impl Outcome {
    /// The summary for people, and as JSON, and why verification failed if it did.
    fn report(&self) -> (&str, &str, Option<&str>) {
        (&self.0.text, &self.0.json, self.0.refusal.as_deref())
    }

    /// The definition of the input's coordinate system, if that is known.
    fn crs(&self) -> PyResult<Option<String>> {
        Ok(self.plan()?.network().crs().map(|crs| crs.definition().to_owned()))
    }

    fn cover(&self, py: Python<'_>) -> PyResult<Columns> {
        detached(py, || Ok(columns(self.plan()?.cover_table())))
    }

    fn outlines(&self, py: Python<'_>) -> PyResult<Outlines> {
        detached(py, || {
            let shapes = self.plan()?.outlines();
            let shapes = shapes.map_err(|error| PyValueError::new_err(error.to_string()))?;
            let rings = || shapes.iter().flatten();
            Ok((
                rings().flatten().flatten().flat_map(|at| at.to_ne_bytes()).collect(),
                rings().map(Vec::len).collect(),
                shapes.iter().map(Vec::len).collect(),
            ))
        })
    }

    fn assignment(&self, py: Python<'_>) -> PyResult<Columns> {
        detached(py, || Ok(columns(self.plan()?.assignment_table())))
    }

    /// As CSV.
    fn certificate(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut text = Vec::new();
        detached(py, || Ok(self.plan()?.write_certificate(&mut text)?))?;
        Ok(text)
    }

    fn png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || match self.product()? {
            Product::Plan(plan) => Ok(plan.png()?),
            Product::Curve(curve) => Ok(curve.png()?),
        })
    }

    /// Writes all of the files or none, and returns what there is to say.
    fn write(
        &self,
        py: Python<'_>,
        output: Vec<PathBuf>,
        assignment: Option<PathBuf>,
        certificate: Option<PathBuf>,
    ) -> PyResult<Vec<(bool, String)>> {
        let remarks = Remarks::default();
        detached(py, || match self.product()? {
            Product::Plan(plan) => {
                plan.write(&PlanFiles { output, assignment, certificate }, &remarks).map_err(raised)
            }
            Product::Curve(curve) => curve.write(&output).map_err(raised),
        })?;
        Ok(remarks.take())
    }
}

impl Outcome {
    fn product(&self) -> PyResult<&Product> {
        let refused = || PyValueError::new_err(self.0.refusal.clone().unwrap_or_default());
        self.0.product.as_ref().ok_or_else(refused)
    }

    fn plan(&self) -> PyResult<Plan<'_>> {
        match self.product()? {
            Product::Plan(plan) => Ok(plan.plan()),
            Product::Curve(_) => Err(PyValueError::new_err("a curve is no plan")),
        }
    }
}

fn columns(table: Table) -> Columns {
    let column = |(name, values)| match values {
        Values::Booleans(all) => Some((name, "bool", Cells::Booleans(all))),
        Values::Integers(all) => Some((name, "int", Cells::Integers(all))),
        Values::Reals(all) => Some((name, "float", Cells::Reals(all))),
        Values::Texts(all) => Some((name, "str", Cells::Texts(all))),
        _ => None,
    };
    table.into_columns().into_iter().filter_map(column).collect()
}
