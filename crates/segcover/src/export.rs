use segcover_core::{Goal, Instance, Run};
use segcover_lp::{Export, ExportFormat};
use segcover_table::Table;

use crate::{
    Error, ModelError,
    auto::{Pace, any_field_of, require_room},
    capacity::tabled::LoadTable,
    solve::require_reachable,
};

/// The integer program of any instance that has one, for another solver.
///
/// # Errors
/// If it has no end or is too large, a full cover does not exist, or the format cannot state the problem.
pub fn export(instance: &Instance, format: ExportFormat) -> Result<Export<'_>, Error> {
    let Some(field) = any_field_of(instance)? else {
        return Ok(Export::new(instance, format)?);
    };
    let is_partial = instance.goal() != Goal::All;
    require_room(field.entries(is_partial).ok_or(ModelError::NotFinite)?)?;
    require_reachable(instance)?;
    if instance.has_capacities() {
        let LoadTable { problem, rows, devices, .. } =
            LoadTable::of_sites(instance, &Pace::new(0, true, &Run::new()))?;
        // In a model, the columns to choose from come first.
        let (table, existing) = (problem.table(), instance.existing().len() as u32);
        let columns = || (existing..table.column_count() as u32).chain(0..existing);
        let lists = columns().map(|own| table.column(own).iter().copied()).collect();
        let table = Table::from_columns(
            lists,
            columns().map(|own| table.cost(own)).collect(),
            table.weights().to_vec(),
        );
        return Ok(Export::of_table(instance, format, table, &rows, devices)?);
    }
    let sheet = field.complete(is_partial);
    let segments: Vec<_> = sheet.rows.iter().map(|row| row.segment).collect();
    Ok(Export::of_table(instance, format, sheet.table, &segments, field.cover(&sheet.choices))?)
}
