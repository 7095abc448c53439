//! A plan as something to print.

use std::io;

use segcover::{Holder, Rect};
use segcover_io::{Output, Plan};
use segcover_plot::{Book, Place, Print, Scene};

use super::places;
use crate::{report, session::Host};

pub(super) fn pdf(
    scene: &Scene<'_>,
    plan: &Plan<'_>,
    output: &Output,
    host: &dyn Host,
) -> io::Result<Vec<u8>> {
    let (bytes, is_legible) = scene.pdf(&of(plan))?;
    if !is_legible {
        let path = output.path().display();
        host.warn(
            &format!(
                "{path}: some names have characters that its font lacks, which print as boxes"
            )
            .into(),
        );
    }
    Ok(bytes)
}

/// Pages of whole figures make a book, unless they are devices at sites. All else gets a map and a list.
fn of<'a>(plan: &Plan<'a>) -> Print<'a> {
    let (network, problem) = (plan.network(), plan.network().problem());
    let has_pages =
        report::shape(network.instance()) == "page" && network.instance().sites().is_none();
    if problem.paper.is_none() && !has_pages {
        return Print::List(crew_list(plan));
    }
    let ground = |page: &Rect| (network.stretch_at(page.centre()), network.north_at(page.centre()));
    Print::Book(Book {
        paper: problem.paper.map(|own| own.millimetres()),
        border: problem.border_width(),
        scale: problem.paper.and(problem.scale).map(|own| own.to_f64()),
        grounds: plan.cover().squares().iter().map(ground).collect(),
        names: network.names(),
    })
}

/// The headings, and a row for each new and each existing device. Columns that are empty throughout are left out.
fn crew_list(plan: &Plan<'_>) -> Vec<Vec<String>> {
    let (network, instance, cover) = (plan.network(), plan.network().instance(), plan.cover());
    let new = (0..cover.len() as u32).map(Holder::New);
    let existing = (0..instance.existing().len() as u32).map(Holder::Existing);
    let row = |(holder, Place { position, degrees, spot })| {
        let (number, name, new) = match holder {
            Holder::New(at) => (
                (at + 1).to_string(),
                plan.site(at as usize).map(|own| own.name()),
                Some(at as usize),
            ),
            Holder::Existing(at) => {
                (format!("existing {}", at + 1), network.existing_name(at as usize), None)
            }
        };
        let load = |capacity| {
            format!("{} of {capacity}", instance.weight_value(plan.assignment().weight_on(holder)))
        };
        [
            Some(number),
            name.map(str::to_owned),
            new.and_then(|at| instance.types().get(cover.device(at).1 as usize))
                .map(|own| own.name().to_owned()),
            position.map(|own| own[0].to_string()),
            position.map(|own| own[1].to_string()),
            degrees.map(|own| format!("{:.6}", own[1])),
            degrees.map(|own| format!("{:.6}", own[0])),
            spot,
            new.map(|at| plan.assignment().loads()[at].to_string()),
            instance.capacity_of(cover, holder).map(load),
        ]
    };
    let rows: Vec<_> = new.chain(existing).zip(places::of(plan)).map(row).collect();
    let served = format!("{}s served", report::noun(network));
    let headings =
        ["number", "site", "type", "x", "y", "latitude", "longitude", "on link", &served, "load"]
            .map(|own| Some(own.to_owned()));
    let used: Vec<_> = (0..headings.len())
        .filter(|&column| rows.iter().any(|row| row[column].is_some()))
        .collect();
    [headings]
        .iter()
        .chain(&rows)
        .map(|row| used.iter().map(|&column| row[column].clone().unwrap_or_default()).collect())
        .collect()
}
