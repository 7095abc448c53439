//! A report, and the plan or the curve that goes with it.

use std::path::PathBuf;

use pyo3::{exceptions::PyValueError, prelude::*, types::PyDict};
use segcover_cli::embed::{self, PlanFiles, Product, Report, Session, Watch};
use segcover_io::{CoverFormat, Plan, Table, Values};

use crate::{
    detached,
    inputs::Inputs,
    job::Remarks,
    request::Keywords,
    wording::{raised, worded},
};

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
    fn report(&self) -> (&str, &str, Option<String>) {
        (&self.0.text, &self.0.json, self.0.refusal.as_ref().map(worded))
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
            let shapes = shapes.map_err(|error| PyValueError::new_err(worded(&error.message())))?;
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

    /// The solution, from which [`restore`] makes the plan again.
    fn stored(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut text = Vec::new();
        detached(py, || Ok(self.plan()?.write_cover(CoverFormat::Json, &mut text)?))?;
        Ok(text)
    }

    fn png(&self, py: Python<'_>) -> PyResult<Option<Vec<u8>>> {
        detached(py, || match self.product()? {
            Product::Plan(plan) => Ok(plan.png()?),
            Product::Curve(curve) => Ok(Some(curve.png()?)),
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
            Product::Plan(plan) => plan
                .write(
                    &PlanFiles { output, assignment, certificate, ..PlanFiles::default() },
                    &remarks,
                )
                .map_err(raised),
            Product::Curve(curve) => curve.write(&output).map_err(raised),
        })?;
        Ok(remarks.take())
    }
}

impl Outcome {
    fn product(&self) -> PyResult<&Product> {
        let refused =
            || PyValueError::new_err(self.0.refusal.as_ref().map(worded).unwrap_or_default());
        self.0.product.as_ref().ok_or_else(refused)
    }

    fn plan(&self) -> PyResult<Plan<'_>> {
        match self.product()? {
            Product::Plan(plan) => Ok(plan.plan()),
            Product::Curve(_) => Err(PyValueError::new_err("a curve is no plan")),
        }
    }
}

/// The plan that `solve` gave for these keywords. It has no report.
#[pyfunction]
pub(crate) fn restore(
    py: Python<'_>,
    keywords: &Bound<'_, PyDict>,
    inputs: &Inputs,
    stored: &[u8],
) -> PyResult<Outcome> {
    let (request, remarks) = (Keywords(keywords).solve()?, Remarks::default());
    let session = Session::new(inputs.sources.clone(), Watch::new(), &remarks);
    let product = detached(py, || embed::restore(&request, stored, &session).map_err(raised))?;
    Ok(Outcome(Report {
        text: String::new(),
        json: String::new(),
        product: Some(product),
        refusal: None,
    }))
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
