//! A plan as something to draw.

use std::{collections::HashMap, sync::Arc};

use segcover::SiteId;
use segcover_io::{Plan, Site};
use segcover_plot::{Guide, Scene};
use segcover_range::sites_under;

use super::places;
use crate::report;

/// Only the page has a use for the names of unused sites, which may be many, and for a guide.
pub(crate) fn of<'a>(plan: &'a Plan<'_>, caption: &str, is_for_page: bool) -> Scene<'a> {
    let (network, instance) = (plan.network(), plan.network().instance());
    let ids = sites_under(instance, plan.cover()).into_iter().enumerate();
    let chosen: HashMap<_, _> = ids.filter_map(|(square, id)| id.zip(plan.site(square))).collect();
    let chosen = Arc::new(chosen);
    let all = if is_for_page { network.all_sites() } else { Vec::new() };
    let names: Vec<_> = all
        .iter()
        .map(|site| {
            Some(site.name())
                .filter(|_| site.is_named() || !network.is_at_nodes())
                .unwrap_or_default()
                .to_owned()
        })
        .collect();
    let guide = if is_for_page { guide(plan, &all) } else { Guide::default() };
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
        .with_guide(guide)
        .with_background(network.background())
        .with_labels(|segment| network.label(segment))
        .with_bends(|segment| network.bends(segment))
        .with_site_names(name)
        .with_site_details(move |id| {
            chosen.get(&id).map(|own| details(own, instance.has_costs())).unwrap_or_default()
        })
        .with_existing_names(|index| network.existing_name(index).unwrap_or_default().to_owned());
    // The marks of a certificate for a smaller size lie on another grid.
    let own = Some(plan.certificate()).filter(|own| own.size().is_none());
    let scene = own.into_iter().fold(scene, Scene::with_certificate);
    let scene = network.north().into_iter().fold(scene, Scene::with_north);
    network.metres_per_unit().into_iter().fold(scene, Scene::with_metres_per_unit)
}

fn guide(plan: &Plan<'_>, sites: &[Site<'_>]) -> Guide {
    let (network, instance) = (plan.network(), plan.network().instance());
    let link_alias = |(name, (id, _)): (&str, _)| {
        if name.is_empty() || network.label(id).split('#').next() == Some(name) {
            String::new()
        } else {
            name.to_owned()
        }
    };
    let site_alias = |site: &Site<'_>| {
        site.attributes()
            .find(|own| own.0.eq_ignore_ascii_case("name"))
            .unwrap_or_default()
            .1
            .to_owned()
    };
    Guide {
        places: places::of(plan),
        neighbours: if report::shape(instance) == "page" {
            network.neighbours(plan.cover())
        } else {
            Vec::new()
        },
        link_aliases: network.names().into_iter().zip(instance.iter()).map(link_alias).collect(),
        site_aliases: sites.iter().map(site_alias).collect(),
    }
}

fn details(site: &Site<'_>, has_costs: bool) -> Vec<(String, String)> {
    let own = has_costs.then(|| ("Cost", report::grouped(site.cost())));
    let others = site
        .attributes()
        .filter(|(_, value)| !value.is_empty())
        .map(|(name, value)| (name, value.to_owned()));
    own.into_iter().chain(others).map(|(name, value)| (name.to_owned(), value)).collect()
}
