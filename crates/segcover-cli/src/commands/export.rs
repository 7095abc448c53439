use std::collections::HashMap;

use anyhow::{Result, anyhow, ensure};
use segcover::Point;
use segcover_core::{Setting, message};
use segcover_io::{Network, Site};
use segcover_lp::{Error, ExportFormat};

use super::advice::advise;
use crate::{
    args,
    destinations::Destinations,
    report::{counted, counted_with_verb, grouped, placed},
    request::or_none,
    session::Session,
};

/// The merged sites that a warning names.
const NAMED_SITES: usize = 10;

const FORMATS: &[(&str, ExportFormat)] =
    &[("lp", ExportFormat::Lp), ("mps", ExportFormat::Mps), ("hgr", ExportFormat::HittingSet)];

/// Returns what there is to say of the file.
pub(super) fn run(args: &args::Export, session: &Session<'_>) -> Result<Vec<String>> {
    let input = or_none(args.input.as_deref());
    let problem = args.problem.problem(input)?;
    ensure!(
        problem.least.is_none(),
        "a model has one size, so export cannot ask for the least\n  give a size, or use segcover solve"
    );
    let mut destinations = Destinations::new();
    let format = destinations.add(&args.output, &args.problem.files(input), FORMATS)?;
    let network = Network::load(input, &problem)?;
    session.announce(&network);
    let export = segcover::export(network.instance(), format).map_err(|error| match error {
        segcover::Error::Model(error) => explain(error, &network),
        other => advise(other, &network, Default::default()),
    })?;
    let centres = network.instance().sites().unwrap_or_default();
    let sites = network.all_sites();
    let is_listed =
        !network.instance().has_equal_shapes() || network.instance().figures().is_some();
    let all_columns = || export.cover(1..=export.model().corners().len());
    let devices = is_listed.then(all_columns).flatten().unwrap_or_default();
    let (given, merged) = cheapest_at_each_spot(if is_listed { &[] } else { centres }, &sites);
    if !merged.is_empty() {
        let pairs = merged
            .iter()
            .take(NAMED_SITES)
            .map(|[lost, kept]| format!("{:?} into {:?}", lost.name(), kept.name()));
        session.host.warn(&message!(
            "sites at one spot share the variable of the cheapest, so {} merged: {}{}",
            counted_with_verb(merged.len(), "site"),
            pairs.collect::<Vec<_>>().join(", "),
            if merged.len() > NAMED_SITES { " and more" } else { "" }
        ));
    }
    let describe = |column: usize, centre| {
        let site = if is_listed {
            devices.device(column).0.map(|site| &sites[site.index()])
        } else {
            given.get(&centre).copied()
        };
        // A site's coordinates are given back as they came.
        let [x, y] = site.map_or_else(|| network.position(centre), Site::position);
        let is_placed =
            network.has_placed_sites() && (site.is_some() || format != ExportFormat::HittingSet);
        let name = site.map(|site| format!("{} {}", placed(&network), site.name()));
        let spot = network.instance().along().zip(devices.spots()).map(|(along, spots)| {
            format!(
                "on link {} at {}",
                network.link_label(spots[column].link),
                along.graph().decimal(spots[column].offset)
            )
        });
        let kind = network
            .instance()
            .types()
            .get(devices.device(column).1 as usize)
            .map(|own| format!("of type {}", own.name()));
        is_placed
            .then(|| format!("centred at {x} {y}"))
            .into_iter()
            .chain(name)
            .chain(spot)
            .chain(kind)
            .chain(
                (network.instance().turns() && devices.device(column).1 == 1)
                    .then(|| "turned".to_owned()),
            )
    };
    session.host.begins_printing();
    let written = destinations.write(|_, out| export.write_described(out, describe))?;
    let matrix = export.model().matrix();
    let size = format!(
        "{}, {} and {} entries",
        counted(matrix.row_count(), "row"),
        counted(matrix.column_count(), crate::report::shape(network.instance())),
        grouped(matrix.entries())
    );
    Ok(written.iter().map(|name| format!("wrote {name}: {size}")).collect())
}

/// The site that stands for each centre, and each other site with the one that stands for it.
fn cheapest_at_each_spot<'a, 'b>(
    centres: &[Point],
    sites: &'a [Site<'b>],
) -> (HashMap<Point, &'a Site<'b>>, Vec<[&'a Site<'b>; 2]>) {
    let mut by_cost: Vec<_> = centres.iter().zip(sites).collect();
    by_cost.sort_by_key(|(_, site)| site.cost());
    let (mut kept, mut merged) = (HashMap::new(), Vec::new());
    for (&centre, site) in by_cost {
        let first = *kept.entry(centre).or_insert(site);
        merged.extend((!std::ptr::eq(first, site)).then_some([site, first]));
    }
    (kept, merged)
}

fn explain(error: Error, network: &Network) -> anyhow::Error {
    match error {
        Error::TooLarge(entries) => {
            // An entry takes about seven bytes in the leanest format.
            let gigabytes = entries as f64 * 7e-9;
            let remedy = "use a smaller side, fewer sites, or segcover solve, which needs no model";
            anyhow!("{error}; the file would be over {gigabytes:.1} GB\n  {remedy}")
        }
        Error::NotFinite if network.instance().along().is_some() => {
            anyhow!(message!(
                "with devices anywhere, covering every point has no finite model\n  add {}, or use segcover solve",
                Setting::AtNodes
            ))
        }
        Error::NotFinite => {
            anyhow!(message!("{error}\n  use segcover solve, or leave out {}", Setting::Whole))
        }
        Error::NotAHittingSet => anyhow!("{error}\n  export to .lp or .mps"),
        other => other.into(),
    }
}
