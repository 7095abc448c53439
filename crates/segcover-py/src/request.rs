//! From keywords to a request.

use std::{fmt::Display, path::PathBuf, str::FromStr};

use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyString},
};
use segcover_cli::embed::{
    BookOptions, Curve, OutputOptions, ProblemOptions, Request, Solve, SolverOptions, Verify,
    values,
};
use segcover_io::Setting::{self, *};

/// The keywords of one call. Data is given by the names that it has among the inputs.
pub(crate) struct Keywords<'a, 'py>(pub(crate) &'a Bound<'py, PyDict>);

impl<'py> Keywords<'_, 'py> {
    pub(crate) fn request(&self, question: &str) -> PyResult<Request> {
        Ok(match question {
            "solve" => Request::Solve(self.solve()?),
            "verify" => Request::Verify(Verify {
                first: self.data("data")?.unwrap_or_default(),
                second: Some(self.data("cover")?.unwrap_or_default()),
                cover_layer: self.value(CoverLayer)?,
                certificate: self.path(Certificate)?,
                proof: self.path(Proof)?,
                problem: self.problem()?,
                output: self.output()?,
            }),
            "curve" => Request::Curve(Curve {
                input: self.data("data")?,
                problem: self.problem()?,
                solver: self.solver()?,
                output: self.output()?.output,
                json: false,
            }),
            _ => return Err(PyValueError::new_err("the questions are solve, verify and curve")),
        })
    }

    pub(crate) fn solve(&self) -> PyResult<Solve> {
        Ok(Solve {
            input: self.data("data")?,
            problem: self.problem()?,
            solver: self.solver()?,
            output: self.output()?,
            certificate: self.path(Certificate)?,
            proof: self.path(Proof)?,
            order: self.parsed(Order, values::order)?.unwrap_or_default(),
        })
    }

    fn problem(&self) -> PyResult<ProblemOptions> {
        Ok(ProblemOptions {
            side: self.parsed(Side, values::side)?,
            radius: self.parsed(Radius, values::radius)?,
            aspect: self.parsed(Aspect, values::aspect)?,
            margin: self.value(Margin)?,
            sites: self.path(Sites)?,
            cost: self.value(Cost)?,
            at_nodes: self.switch(AtNodes)?,
            conflict_free: self.switch(ConflictFree)?,
            existing: self.path(Existing)?,
            reach: self.value(Reach)?,
            devices: self.path(Devices)?,
            times: self.value(Times)?,
            capacity: self.value(Capacity)?,
            avoid: self.paths(Avoid)?,
            avoid_layer: self.value(AvoidLayer)?,
            avoid_where: self.values(AvoidWhere)?,
            inside: self.paths(Inside)?,
            inside_layer: self.value(InsideLayer)?,
            inside_where: self.values(InsideWhere)?,
            along: self.parsed(Along, values::along)?,
            length: self.value(Length)?,
            snap: self.value(Snap)?,
            network: self.path(Network)?,
            network_layer: self.value(NetworkLayer)?,
            network_where: self.values(NetworkWhere)?,
            table: self.path(Table)?,
            within: self.parsed(Within, values::within)?,
            pairs: self.values(Pairs)?,
            table_layer: self.value(TableLayer)?,
            site_id: self.value(SiteId)?,
            book: BookOptions {
                paper: self.value(Paper)?,
                scale: self.parsed(Scale, values::scale)?,
                border: self.value(Border)?,
                overlap: self.value(Overlap)?,
                turn: self.switch(Turn)?,
            },
            background: self.paths(Background)?,
            background_layer: self.value(BackgroundLayer)?,
            background_where: self.values(BackgroundWhere)?,
            whole: self.switch(Whole)?,
            unsplit: self.switch(Unsplit)?,
            budget: self.parsed(Budget, values::budget)?,
            target: self.parsed(Target, values::target)?,
            weight: self.value(Weight)?,
            nodes: self.path(Nodes)?,
            layer: self.value(Layer)?,
            sites_layer: self.value(SitesLayer)?,
            existing_layer: self.value(ExistingLayer)?,
            conditions: self.values(Where)?,
            sites_where: self.values(SitesWhere)?,
            existing_where: self.values(ExistingWhere)?,
            id: self.value(Id)?,
            columns: self.values(Columns)?,
            crs: self.value(Crs)?,
            lines: self.value(Lines)?,
            decimal: self.value(Decimal)?,
        })
    }

    fn solver(&self) -> PyResult<SolverOptions> {
        Ok(SolverOptions {
            algorithm: self.value(Algorithm)?.unwrap_or_default(),
            epsilon: self.value(Epsilon)?,
            time_limit: self.parsed(TimeLimit, values::seconds)?,
            seed: self.value(Seed)?.unwrap_or_default(),
            threads: self.parsed(Threads, values::threads)?,
            trace: self.path(Trace)?,
        })
    }

    fn output(&self) -> PyResult<OutputOptions> {
        Ok(OutputOptions {
            output: self.paths(Output)?,
            assignment: self.path(Assignment)?,
            json: false,
        })
    }

    fn data(&self, name: &str) -> PyResult<Option<PathBuf>> {
        self.0.get_item(name)?.map(|value| value.extract()).transpose()
    }

    fn get(&self, setting: Setting) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(setting.name())?.filter(|value| !value.is_none()))
    }

    /// The items of a sequence, or a lone value as one.
    fn items(&self, setting: Setting) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let Some(value) = self.get(setting)? else { return Ok(Vec::new()) };
        match value.try_iter() {
            Ok(items) if !value.is_instance_of::<PyString>() => items.collect(),
            _ => Ok(vec![value]),
        }
    }

    fn switch(&self, setting: Setting) -> PyResult<bool> {
        match self.get(setting)? {
            None => Ok(false),
            Some(value) if value.eq(true)? || value.eq(false)? => value.is_truthy(),
            Some(value) => Err(invalid(setting, &value, "it must be True or False")),
        }
    }

    fn path(&self, setting: Setting) -> PyResult<Option<PathBuf>> {
        self.get(setting)?.map(|value| path(setting, &value)).transpose()
    }

    fn paths(&self, setting: Setting) -> PyResult<Vec<PathBuf>> {
        self.items(setting)?.iter().map(|item| path(setting, item)).collect()
    }

    /// A number is read from its digits, so that `0.1` is a tenth. A pair is a width and a height.
    fn parsed<T, E: Display>(
        &self,
        setting: Setting,
        parse: fn(&str) -> Result<T, E>,
    ) -> PyResult<Option<T>> {
        let Some(value) = self.get(setting)? else { return Ok(None) };
        let parts: Vec<_> = self.items(setting)?.iter().map(ToString::to_string).collect();
        parse(&parts.join("x")).map(Some).map_err(|cause| invalid(setting, &value, cause))
    }

    fn value<T: FromStr<Err: Display>>(&self, setting: Setting) -> PyResult<Option<T>> {
        self.parsed(setting, str::parse)
    }

    fn values<T: FromStr<Err: Display>>(&self, setting: Setting) -> PyResult<Vec<T>> {
        let parse = |item: &Bound<'_, PyAny>| {
            item.to_string().parse().map_err(|cause| invalid(setting, item, cause))
        };
        self.items(setting)?.iter().map(parse).collect()
    }
}

fn path(setting: Setting, value: &Bound<'_, PyAny>) -> PyResult<PathBuf> {
    value.extract().map_err(|_| invalid(setting, value, "it must be a path"))
}

fn invalid(setting: Setting, value: &Bound<'_, PyAny>, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{}={value:?} is not valid: {cause}", setting.name()))
}
