use segcover_core::{Goal, Instance};
use segcover_lp::{Export, ExportFormat};
use segcover_table::Table;

use crate::{Error, ModelError, auto::field_of, solve::require_reachable};

/// The integer program of any instance that has one, for another solver.
///
/// # Errors
/// If it has no end or is too large, a full cover does not exist, or the format cannot state the problem.
pub fn export(instance: &Instance, format: ExportFormat) -> Result<Export<'_>, Error> {
    let Some(field) = field_of(instance) else { return Ok(Export::new(instance, format)?) };
    let is_partial = instance.goal() != Goal::All;
    let entries = field.entries(is_partial).ok_or(ModelError::NotFinite)?;
    if entries > Table::ENTRY_LIMIT {
        return Err(ModelError::TooLarge(entries).into());
    }
    require_reachable(instance)?;
    let sheet = field.complete(is_partial);
    let segments: Vec<_> = sheet.rows.iter().map(|row| row.segment).collect();
    Ok(Export::of_table(instance, format, sheet.table, &segments, field.cover(&sheet.choices))?)
}
