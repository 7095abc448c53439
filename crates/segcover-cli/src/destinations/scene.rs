//! A plan as something to draw.

use std::{collections::HashMap, sync::Arc};

use segcover::SiteId;
use segcover_io::{Plan, Site};
use segcover_plot::Scene;
use segcover_range::sites_under;

use crate::report;

/// Only the page has a use for the names of unused sites, which may be many.
pub(crate) fn of<'a>(plan: &'a Plan<'_>, caption: &str, names_all_sites: bool) -> Scene<'a> {
    let (network, instance) = (plan.network(), plan.network().instance());
    let ids = sites_under(instance, plan.cover()).into_iter().enumerate();
    let chosen: HashMap<_, _> = ids.filter_map(|(square, id)| id.zip(plan.site(square))).collect();
    let chosen = Arc::new(chosen);
    let all =
        (0..instance.sites().filter(|_| names_all_sites).map_or(0, <[_]>::len)).map(SiteId::new);
    let all = network.sites(&all.collect::<Vec<_>>());
    let names: Vec<_> = all
        .iter()
        .map(|site| Some(site.name()).filter(|_| site.is_named()).unwrap_or_default().to_owned())
        .collect();
    let name = {
        let chosen = Arc::clone(&chosen);
        move |id: SiteId| {
            chosen
                .get(&id)
                .map(|site| site.name())
                .or(names.get(id.index()).map(String::as_str))
                .unwrap_or_default()
                .to_owned()
        }
    };
    let scene = Scene::new(instance, plan.cover())
        .with_caption(caption)
        .with_labels(|segment| network.label(segment))
        .with_bends(|segment| network.bends(segment))
        .with_site_names(name)
        .with_site_details(move |id| chosen.get(&id).copied().map(details).unwrap_or_default())
        .with_existing_names(|index| network.existing_name(index).unwrap_or_default().to_owned());
    // The marks of a certificate for a smaller size lie on another grid.
    let own = Some(plan.certificate()).filter(|own| own.size().is_none());
    let scene = own.into_iter().fold(scene, Scene::with_certificate);
    let scene = network.north().into_iter().fold(scene, Scene::with_north);
    network.metres_per_unit().into_iter().fold(scene, Scene::with_metres_per_unit)
}

fn details(site: &Site<'_>) -> Vec<(String, String)> {
    let [x, y] = site.position();
    let own = [("Cost", report::grouped(site.cost())), ("At", format!("{x}, {y}"))];
    let others = site
        .attributes()
        .filter(|(_, value)| !value.is_empty())
        .map(|(name, value)| (name, value.to_owned()));
    own.into_iter().chain(others).map(|(name, value)| (name.to_owned(), value)).collect()
}
