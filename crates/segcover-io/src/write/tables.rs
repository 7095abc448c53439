//! The cover, the certificate and the assignment as CSV.

use std::{
    borrow::Cow,
    fmt::Write as _,
    io::{self, Write},
};

use rayon::prelude::*;
use segcover_crs::Crs;
use segcover_range::Holder;

use super::{
    cells::{Cell, Column, avoiding},
    plan::{Plan, end_number, holder_id},
};
use crate::{position::floats, resolve::frame::rounded};

/// Degrees for a crew have this many decimals, which is a centimetre.
const DEGREE_PLACES: i32 = 7;
/// Rows are formatted in parallel in chunks of this many, and written after each `CHUNKS_AT_ONCE`.
const CHUNK_ROWS: usize = 4096;
const CHUNKS_AT_ONCE: usize = 32;

pub(super) fn write_squares(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (frame, loads) = (plan.network().frame(), plan.assignment().loads());
    let (columns, wgs84) = (plan.further_columns(), Crs::wgs84());
    // Sites may bring degrees of their own.
    let has_degrees = plan.network().crs().is_some_and(Crs::is_convertible)
        && !columns
            .iter()
            .any(|(name, _)| ["longitude", "latitude"].contains(&&*name.to_lowercase()));
    let degrees = |centre| match frame
        .convert(floats(centre), Some(&wgs84))
        .map(|at| rounded(at, DEGREE_PLACES))
    {
        Ok([lon, lat]) => format!(",{lon},{lat}"),
        Err(_) => ",,".to_owned(),
    };
    let last = if has_degrees { ",longitude,latitude" } else { "" };
    let header = format!(
        "id,{}segments{}{last}",
        each_with_comma(plan.place_names())
            + &plan.spot_columns().iter().map(|own| own.0.clone() + ",").collect::<String>(),
        further_names(&columns)
    );
    write_rows(out, &header, plan.cover().len(), |text, index| {
        let mut further = further_cells(&plan.further_cells(index));
        further.extend(has_degrees.then(|| degrees(plan.centre(index))));
        writeln!(
            text,
            "{},{}{}{further}",
            index + 1,
            each_with_comma(&plan.place(index))
                + &plan
                    .spot_cells(index)
                    .iter()
                    .map(|own| inert_cell(&own.to_string()).into_owned() + ",")
                    .collect::<String>(),
            loads[index]
        )
    })
}

fn each_with_comma(items: &[impl std::fmt::Display]) -> String {
    items.iter().map(|item| format!("{item},")).collect()
}

impl Plan<'_> {
    /// Writes the certificate as CSV `segment,weight`. For whole figures, `x,y` follow: the point
    /// that has the weight, on the instance's plane; on a network, `from,to`. A cell has no segment, and
    /// has `width,height` after its lower left corner. A certificate that has a size ends with `size`.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_certificate(&self, out: &mut dyn Write) -> io::Result<()> {
        let (weights, marks) =
            (self.certificate().weights(), [self.marks(), self.stretches()].concat());
        let (place, blank) = if self.is_whole() {
            (if self.has_shapes() { ",x,y" } else { ",from,to" }, ",,")
        } else {
            ("", "")
        };
        let (name, size) =
            self.certificate().size().map(|size| (",size", format!(",{size}"))).unwrap_or_default();
        let cells = self.priced_cells();
        let (extent, no_extent) = if cells.is_empty() { ("", "") } else { (",width,height", ",,") };
        let row = |text: &mut String, index: usize| match marks.get(index) {
            Some((number, weight, x, y)) => {
                writeln!(text, "{number},{weight},{x},{y}{no_extent}{size}")
            }
            None if let Some((price, x, y, width, height)) = cells.get(index - marks.len()) => {
                writeln!(text, ",{price},{x},{y},{width},{height}{size}")
            }
            None => {
                let (id, weight) = weights[index - marks.len() - cells.len()];
                writeln!(text, "{},{weight}{blank}{no_extent}{size}", self.network().number(id))
            }
        };
        write_rows(
            out,
            &format!("segment,weight{place}{extent}{name}"),
            marks.len() + cells.len() + weights.len(),
            row,
        )
    }

    /// Writes CSV `segment,id,square,end,status,site`, with a row for each link of the input.
    ///
    /// `status` is `covered`, `existing`, `uncovered` or `skipped`. `square` is an id of the cover,
    /// or `existing-3` for the third existing square. `end` is 1 or 2. With sites, the site's `x`,
    /// `y`, cost and attributes follow.
    ///
    /// A whole figure has a row for each shape that it is on, and no `end`. A table's distances come
    /// in a last column, `distance`.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_assignment(&self, out: &mut dyn Write) -> io::Result<()> {
        let (links, assignment) = (self.network().links(), self.assignment());
        let (has_distances, axes) =
            (self.network().has_distances(), self.place_names().len().min(2));
        let (distance, no_distance) = if has_distances { (",distance", ",") } else { ("", "") };
        // A site's `status` must not be taken for the link's.
        let details = self.site_columns().split_first().map(|(_, rest)| {
            avoiding(rest, if has_distances { &["status", "distance"] } else { &["status"] })
        });
        let names = details
            .as_ref()
            .map(|details| format!("{}{}", &",x,y"[..2 * axes], further_names(details)))
            .unwrap_or_default();
        let blank =
            details.as_ref().map(|details| ",".repeat(axes + details.len())).unwrap_or_default();
        let describe = |index| {
            let centre = self.centre(index).map(Cell::Real);
            further_cells(&centre[..axes]) + &further_cells(&self.site_cells(index)[1..])
        };
        // Threads that waited for the checker would keep it from its own.
        _ = self.network().instance().iter().next().map(|(first, _)| self.is_covered(first));
        let described: Vec<_> =
            (0..details.map_or(0, |_| self.cover().len())).map(describe).collect();
        write_rows(
            out,
            &format!("segment,id,square,end,status,site{names}{distance}"),
            links.len(),
            |text, position| {
                let start = format!("{},{}", position + 1, inert_cell(&links.label(position)));
                let Some(segment) = links.segment(position) else {
                    return writeln!(text, "{start},,,skipped,{blank}{no_distance}");
                };
                if assignment.holder(segment).is_none() {
                    return writeln!(text, "{start},,,uncovered,{blank}{no_distance}");
                }
                assignment.holders(segment).iter().enumerate().try_for_each(|(at, &holder)| {
                    let end = assignment.end(segment, at).filter(|_| !self.is_whole());
                    let end = end.map(|own| end_number(own).to_string()).unwrap_or_default();
                    let site = inert_cell(self.site_name(holder).unwrap_or_default());
                    let status = self.status(Some(segment), Some(holder));
                    let details = match holder {
                        Holder::New(square) => described.get(square as usize),
                        Holder::Existing(_) => None,
                    };
                    let details = details.unwrap_or(&blank);
                    writeln!(
                        text,
                        "{start},{},{end},{status},{site}{details}{no_distance}{}",
                        holder_id(holder),
                        self.distance(segment, holder)
                    )
                })
            },
        )
    }
}

fn further_names(columns: &[Column]) -> String {
    columns.iter().map(|(name, _)| format!(",{}", inert_cell(name))).collect()
}

fn further_cells(cells: &[Cell<'_>]) -> String {
    cells.iter().map(|cell| format!(",{}", inert_cell(&cell.to_string()))).collect()
}

fn write_rows(
    out: &mut dyn Write,
    header: &str,
    count: usize,
    row: impl Fn(&mut String, usize) -> std::fmt::Result + Sync,
) -> io::Result<()> {
    writeln!(out, "{header}")?;
    let chunk = |&start: &usize| {
        let mut text = String::new();
        (start..count.min(start + CHUNK_ROWS))
            .try_for_each(|index| row(&mut text, index))
            .map(|()| text)
    };
    for starts in (0..count).step_by(CHUNK_ROWS).collect::<Vec<_>>().chunks(CHUNKS_AT_ONCE) {
        let texts: Vec<_> =
            starts.par_iter().map(chunk).collect::<Result<_, _>>().map_err(io::Error::other)?;
        texts.iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
    }
    Ok(())
}

/// A user's text as a CSV cell that no spreadsheet takes for a formula. Numbers stay as they are.
fn inert_cell(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
            && text.parse::<segcover_core::Decimal>().is_err();
    let guard = if is_formula { "'" } else { "" };
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\"")).into()
    } else if is_formula {
        format!("{guard}{text}").into()
    } else {
        text.into()
    }
}
