//! The map page: a template, a style sheet and a script around the plan's data.

pub(crate) mod guide;
mod script;

use segcover_core::{End, Figure, Point, Rect, Rule, SiteId, Stroke};
use segcover_range::{Holder, Reached};
use serde::Serialize;

use crate::{
    Scene,
    clip::Shown,
    style::{PALETTE, Palette, escaped},
};

/// Coordinates are rounded to this fraction of a side, which is under a pixel at the closest zoom.
const STEPS_PER_SIDE: i64 = 2000;

/// The counterpart of `Data` in `web/src/data.js`.
///
/// Each list of points is x, y, x, y, … as differences from the point before, which keeps numbers short.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data {
    palette: Palette,
    /// What a device is called.
    shape: &'static str,
    /// The length of a step, in metres if `is_metric`.
    step: f64,
    is_metric: bool,
    extent: [i64; 2],
    /// The shorter side of a square.
    side: i64,
    /// Two points for each.
    links: Vec<i64>,
    squares: Vec<i64>,
    existing: Vec<i64>,
    sites: Vec<i64>,
    /// For each link: 0 if it is uncovered, and else twice its square's number, plus 1 for its
    /// second end. Squares count from 1, the existing ones after the others.
    holders: Vec<u64>,
    /// The certificate's weight for each link, or nothing.
    weights: Vec<u64>,
    /// Each link's id, or nothing if all are their numbers from 1.
    labels: Vec<String>,
    /// The bends of all links, and how many each link has; or nothing.
    bends: Vec<i64>,
    bend_counts: Vec<usize>,
    /// Whether all links are points.
    is_points: bool,
    /// Whether each square stands for the disc inside it.
    has_discs: bool,
    /// Whether each stands only for the device at its centre.
    is_marks: bool,
    /// Each site's name, or nothing if none has one.
    site_names: Vec<String>,
    existing_names: Vec<String>,
    /// Further names, or nothing.
    link_aliases: Vec<String>,
    site_aliases: Vec<String>,
    /// For each device, the existing ones after the others.
    places: Vec<guide::Shown>,
    /// For each new square, its site and what is known of that; or nothing.
    chosen: Vec<Option<Chosen>>,
    /// The name of each new square's type; or nothing.
    types: Vec<String>,
    /// With capacities, how full each device is and that in words, the existing ones after the others.
    loads: Vec<Option<(f64, String)>>,
    /// If links need several devices: those of each, as in `pages`.
    backups: Option<Vec<Vec<u64>>>,
    north: Option<[f64; 2]>,
    whole: Option<Whole>,
    along: Option<Along>,
    /// The zones to avoid, and those to keep inside. Each is a list of rings.
    zones: [Vec<Vec<Vec<i64>>>; 2],
    /// The areas of the background likewise, and its lines.
    background: (Vec<Vec<Vec<i64>>>, Vec<Vec<i64>>),
}

/// What devices reach of a network.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Along {
    vertices: Vec<i64>,
    /// For each stretch: its vertices, its colour, and its device as in `pages`, or -1.
    stretches: Vec<(usize, &'static str, i64)>,
    /// The devices of each link, and the links that are missed in part, if all of each counts.
    devices: Option<Vec<Vec<u64>>>,
    missed: Vec<usize>,
}

/// What whole figures have in place of bends, holders and weights.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Whole {
    vertices: Vec<i64>,
    /// For each figure and each of its parts: three times its vertices, plus 1 for a ring or 2 for a hole.
    parts: Vec<Vec<usize>>,
    /// The squares that each figure is on, from 0, the existing ones after the others.
    pages: Vec<Vec<u64>>,
    /// The figures that are not covered, and a place in a gap of each.
    missed: Vec<usize>,
    gaps: Vec<i64>,
    /// The points that the certificate weighs.
    marks: Vec<i64>,
    margin: i64,
    is_unsplit: bool,
}

#[derive(Serialize)]
struct Chosen {
    site: usize,
    details: Vec<(String, String)>,
}

impl Scene<'_> {
    /// One HTML file that works offline, with panning, zooming, selection, search and layers.
    pub fn html(&self) -> String {
        // With no `<` in it, no text can end the script element or open a comment.
        let data = serde_json::to_string(&self.data()).unwrap_or_default().replace('<', "\\u003c");
        let fill = |piece| match piece {
            "style" => include_str!("../web/map.css").to_owned(),
            "script" => script::joined(),
            "shape" => self.noun().to_owned(),
            "item" => self
                .instance
                .figures()
                .map_or(if self.is_points() { "point" } else { "link" }, |_| "feature")
                .to_owned(),
            "caption" => escaped(&self.caption),
            "data" => data.clone(),
            markup => markup.to_owned(),
        };
        // One pass over the template alone, so that a user's text is never taken for a placeholder.
        include_str!("../web/map.html").split("@@").map(fill).collect()
    }

    fn data(&self) -> Data {
        let (instance, extent) = (self.instance, self.extent());
        let size = instance.footprint().size();
        let step = size.width().min(size.height()) / STEPS_PER_SIDE;
        let differences = |points: &mut dyn Iterator<Item = Point>| -> Vec<i64> {
            let steps = points.map(|point| {
                [point.x - extent.low().x, point.y - extent.low().y]
                    .map(|ticks| ticks.div_euclid(step))
            });
            steps
                .scan([0, 0], |last, now| {
                    Some(
                        [0, 1]
                            .map(|axis| now[axis] - std::mem::replace(&mut last[axis], now[axis])),
                    )
                })
                .flatten()
                .collect()
        };
        let corners = |squares: &[Rect]| {
            differences(&mut squares.iter().flat_map(|square| [square.low(), square.high()]))
        };
        let square = |holder| match holder {
            Holder::New(square) => u64::from(square),
            Holder::Existing(square) => self.cover.len() as u64 + u64::from(square),
        };
        let holder = |(holder, end)| 2 * (square(holder) + 1) + u64::from(end == End::Second);
        let parts = |figure: Figure<'_>| {
            let kind =
                |stroke| usize::from(stroke != Stroke::Line) + usize::from(stroke == Stroke::Hole);
            figure.parts().map(|(stroke, vertices)| 3 * vertices.len() + kind(stroke)).collect()
        };
        let all_holders = || {
            instance
                .iter()
                .map(|(id, _)| self.assignment.holders(id).iter().copied().map(square).collect())
                .collect()
        };
        let marks = self.certificate.map_or(&[][..], |certificate| certificate.marks());
        let whole = instance.figures().map(|figures| Whole {
            vertices: differences(&mut figures.vertices().iter().copied()),
            parts: figures.iter().map(|(_, figure)| parts(figure)).collect(),
            pages: all_holders(),
            missed: self.gaps.iter().map(|gap| gap.0.index()).collect(),
            gaps: differences(&mut self.gaps.iter().map(|gap| gap.1)),
            marks: differences(&mut marks.iter().map(|mark| mark.point())),
            margin: instance.footprint().margin() / step,
            is_unsplit: instance.rule() == Rule::Unsplit,
        });
        let reached = Reached::all(instance, self.cover);
        let along = instance.along().map(|_| Along {
            vertices: differences(&mut reached.iter().flat_map(|own| own.1.iter().copied())),
            stretches: reached
                .iter()
                .map(|(own, path)| {
                    (path.len(), own.colour, own.holder.map_or(-1, |holder| square(holder) as i64))
                })
                .collect(),
            devices: instance.counts_parts().then(all_holders),
            missed: reached
                .iter()
                .filter(|own| instance.counts_parts() && own.0.holder.is_none())
                .map(|own| own.0.stretch.link as usize)
                .collect(),
        });
        let weighted = self.certificate.map_or(&[][..], |certificate| certificate.weights());
        let mut weights = vec![0; if weighted.is_empty() { 0 } else { instance.segments().len() }];
        weighted.iter().for_each(|&(id, weight)| {
            weights.get_mut(id.index()).into_iter().for_each(|slot| *slot = weight)
        });
        let has_labels = instance.iter().any(|(id, _)| (self.label)(id) != id.to_string());
        let bends = || instance.iter().filter(|_| whole.is_none()).map(|(id, _)| self.bends(id));
        let has_bends = bends().any(|bends| !bends.is_empty());
        let sites = instance.sites().unwrap_or_default();
        let unless_empty = |names: Vec<String>| {
            if names.iter().all(String::is_empty) { Vec::new() } else { names }
        };
        let chosen = |site: &Option<SiteId>| {
            site.map(|site| Chosen { site: site.index(), details: (self.site_details)(site) })
        };
        let zones =
            instance.zones().map_or([None; 2], |own| [own.avoided(), own.inside()]).map(|all| {
                let rings = |(_, zone): (_, Figure<'_>)| {
                    zone.parts().map(|ring| differences(&mut ring.1.iter().copied())).collect()
                };
                all.iter().flat_map(|all| all.iter()).map(rings).collect()
            });
        let shown: Vec<_> = self
            .background
            .iter()
            .flat_map(|all| all.iter())
            .map(|own| Shown::new(own.1, extent))
            .collect();
        let traced = |own: &Vec<Point>| differences(&mut own.iter().copied());
        let areas =
            shown.iter().flat_map(|own| &own.areas).map(|rings| rings.iter().map(traced).collect());
        Data {
            zones,
            background: (
                areas.collect(),
                shown.iter().flat_map(|own| &own.lines).map(traced).collect(),
            ),
            bends: differences(&mut bends().flatten().copied()),
            bend_counts: bends().filter(|_| has_bends).map(<[Point]>::len).collect(),
            is_points: self.is_points(),
            has_discs: self.has_discs(),
            is_marks: self.is_marks(),
            site_names: unless_empty(
                (0..sites.len()).map(SiteId::new).map(&self.site_name).collect(),
            ),
            existing_names: unless_empty(
                (0..instance.existing().len()).map(&self.existing_name).collect(),
            ),
            chosen: self.chosen.iter().filter(|_| !sites.is_empty()).map(chosen).collect(),
            types: (0..self.cover.len())
                .filter_map(|at| {
                    Some(instance.types().get(self.cover.device(at).1 as usize)?.name().to_owned())
                })
                .collect(),
            loads: self
                .devices()
                .filter(|_| instance.has_capacities())
                .map(|own| self.fullness(own).zip(self.load_text(own)))
                .collect(),
            backups: instance.has_needs().then(all_holders),
            north: self.north,
            palette: PALETTE,
            shape: self.noun(),
            places: self.places(),
            link_aliases: unless_empty(self.guide.link_aliases.clone()),
            site_aliases: unless_empty(self.guide.site_aliases.clone()),
            step: step as f64 * self.tick_length(),
            is_metric: self.metres_per_unit.is_some(),
            extent: [extent.width() / step, extent.height() / step],
            side: STEPS_PER_SIDE,
            links: differences(&mut instance.segments().iter().flat_map(|segment| segment.ends())),
            squares: corners(self.cover.squares()),
            existing: corners(instance.existing()),
            sites: differences(&mut sites.iter().copied()),
            holders: instance.iter().map(|(id, _)| self.holder(id).map_or(0, holder)).collect(),
            weights,
            labels: instance
                .iter()
                .filter(|_| has_labels)
                .map(|(id, _)| (self.label)(id))
                .collect(),
            whole,
            along,
        }
    }
}
