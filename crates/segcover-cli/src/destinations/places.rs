//! Where a crew finds each device.

use segcover::Rect;
use segcover_io::Plan;
use segcover_plot::Place;

use crate::report;

/// Those of the new devices, and then of the existing ones.
pub(super) fn of(plan: &Plan<'_>) -> Vec<Place> {
    let (network, instance, cover) = (plan.network(), plan.network().instance(), plan.cover());
    let place = |(at, shape): (usize, &Rect)| {
        let degrees = network.degrees_at(shape.centre());
        let is_in_degrees =
            degrees.is_some() && network.crs().is_some_and(|own| own.is_geographic());
        let site = (at < cover.len()).then(|| plan.site(at)).flatten();
        let position =
            || site.map_or_else(|| network.rough_position(shape.centre()), |own| own.position());
        let spot = cover.spots().and_then(|all| all.get(at)).filter(|_| instance.sites().is_none());
        let spot = spot.zip(instance.along()).map(|(own, along)| {
            format!(
                "{} at {}",
                network.link_label(own.link),
                report::amount(instance, along.graph().decimal(own.offset), false)
            )
        });
        Place { position: (!is_in_degrees).then(position), degrees, spot }
    };
    cover.squares().iter().chain(instance.existing()).enumerate().map(place).collect()
}
