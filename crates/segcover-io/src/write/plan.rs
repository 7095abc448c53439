use std::sync::OnceLock;

use segcover_check::Checker;
use segcover_core::{
    Certificate, Cover, Decimal, DeviceType, End, Point, Rule, Segment, SegmentId, SiteId, Stretch,
    Summary,
};
use segcover_range::{Assignment, Holder, Reached, sites_under};

use super::cells::{Cell, Column, DIRECTIONS, SiteColumns, TYPE_COLUMNS, columns, size_column};
use crate::{
    position::Position,
    read::attributes::Kind,
    resolve::{naming::Site, network::Network},
    stored::{Options, RunSettings, Stamp, StoredCell, StoredMark},
};

/// A network with an answer, ready to be written in the input's coordinates.
#[derive(Debug)]
pub struct Plan<'a> {
    network: &'a Network,
    cover: &'a Cover,
    certificate: &'a Certificate,
    summary: &'a Summary,
    settings: RunSettings,
    assignment: OnceLock<Assignment>,
    /// The figures that have a gap, in order.
    incomplete: OnceLock<Vec<SegmentId>>,
    neighbours: OnceLock<Vec<[Option<usize>; 4]>>,
    sites: OnceLock<(Vec<Option<Site<'a>>>, SiteColumns<'a>)>,
}

impl<'a> Plan<'a> {
    /// Joins an answer to the network whose instance it is for. Squares are numbered as `cover` has them.
    pub fn new(
        network: &'a Network,
        cover: &'a Cover,
        certificate: &'a Certificate,
        summary: &'a Summary,
    ) -> Self {
        let settings = RunSettings { algorithm: summary.algorithm, ..RunSettings::default() };
        Self {
            network,
            cover,
            certificate,
            summary,
            settings,
            assignment: OnceLock::new(),
            incomplete: OnceLock::new(),
            neighbours: OnceLock::new(),
            sites: OnceLock::new(),
        }
    }

    /// Records how the solver was run.
    #[must_use]
    pub fn with_settings(self, settings: RunSettings) -> Self {
        Self { settings, ..self }
    }

    /// The network.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// The squares.
    pub fn cover(&self) -> &'a Cover {
        self.cover
    }

    /// The certificate.
    pub fn certificate(&self) -> &'a Certificate {
        self.certificate
    }

    /// The figures.
    pub fn summary(&self) -> &'a Summary {
        self.summary
    }

    /// Which square is responsible for each segment. It is worked out on first use.
    pub fn assignment(&self) -> &Assignment {
        self.assignment.get_or_init(|| Assignment::new(self.network.instance(), self.cover))
    }

    pub(super) fn is_whole(&self) -> bool {
        self.network.instance().rule() != Rule::Ends
    }

    /// Whether a segment has an end in a shape, or a figure is covered as its rule asks.
    pub(super) fn is_covered(&self, segment: SegmentId) -> bool {
        let incomplete = || match Checker::new(self.network.instance()).cover(self.cover) {
            Ok(coverage) => coverage.uncovered().to_vec(),
            Err(_) => self.network.instance().iter().map(|(id, _)| id).collect(),
        };
        match self.is_whole() || self.network.instance().has_needs() {
            true => self.incomplete.get_or_init(incomplete).binary_search(&segment).is_err(),
            false => self.assignment().holder(segment).is_some(),
        }
    }

    /// How a link fares by one of its shapes. A skipped link has no segment.
    pub(super) fn status(
        &self,
        segment: Option<SegmentId>,
        holder: Option<Holder>,
    ) -> &'static str {
        match (segment, holder.filter(|_| segment.is_some_and(|segment| self.is_covered(segment))))
        {
            (None, _) => "skipped",
            (_, None) => "uncovered",
            (_, Some(Holder::New(_))) => "covered",
            (_, Some(Holder::Existing(_))) => "existing",
        }
    }

    /// The number of the next page in each of the [`DIRECTIONS`]. There are none under the rule of ends.
    pub(super) fn neighbours(&self, index: usize) -> Vec<Cell<'static>> {
        let all = (self.is_whole() && self.has_shapes())
            .then(|| self.neighbours.get_or_init(|| self.network.neighbours(self.cover)));
        let cell = |next: Option<usize>| next.map_or(Cell::Missing, |next| Cell::count(next + 1));
        all.into_iter().flat_map(|all| all[index].map(cell)).collect()
    }

    fn neighbour_columns(&self) -> Vec<Column> {
        columns(
            &DIRECTIONS.map(|name| (name, Kind::Integer))
                [..if self.is_whole() && self.has_shapes() { 4 } else { 0 }],
        )
    }

    pub(super) fn marks(&self) -> Vec<StoredMark> {
        let footprint = self.certificate.footprint().unwrap_or(self.network.instance().footprint());
        let stored = self.certificate.marks().iter().map(|mark| {
            let [x, y] = [mark.point().x, mark.point().y].map(|ticks| footprint.decimal(ticks));
            (self.network.number(mark.figure()), mark.weight(), x, y)
        });
        stored.collect()
    }

    pub(super) fn priced_cells(&self) -> Vec<StoredCell> {
        let footprint = self.certificate.footprint().unwrap_or(self.network.instance().footprint());
        let stored = self.certificate.cells().iter().map(|&(cell, price)| {
            let [x, y, width, height] = [cell.low().x, cell.low().y, cell.width(), cell.height()]
                .map(|ticks| footprint.decimal(ticks));
            (price, x, y, width, height)
        });
        stored.collect()
    }

    pub(super) fn stretches(&self) -> Vec<StoredMark> {
        let Some(graph) = self.network.instance().along().map(|along| along.graph()) else {
            return Vec::new();
        };
        let stored = |&(own, weight): &(Stretch, u64)| {
            (
                self.network.number(SegmentId::new(own.link as usize)),
                weight,
                graph.decimal(own.from),
                graph.decimal(own.to),
            )
        };
        self.certificate.stretches().iter().map(stored).collect()
    }

    /// The link of a device on a network, and its offset from that link's first end.
    pub(super) fn spot(&self, index: usize) -> Option<(&str, Decimal)> {
        let (graph, spot) = (self.network.instance().along()?.graph(), self.cover.spots()?[index]);
        Some((self.network.link_label(graph.original(spot.link)), graph.decimal(spot.offset)))
    }

    pub(super) fn spot_columns(&self) -> Vec<Column> {
        self.network
            .instance()
            .along()
            .map(|_| columns(&[("link", Kind::Text), ("offset", Kind::Real)]))
            .unwrap_or_default()
    }

    pub(super) fn spot_cells(&self, index: usize) -> Vec<Cell<'_>> {
        self.spot(index)
            .map(|(link, offset)| vec![Cell::Text(link.into()), Cell::Real(offset)])
            .unwrap_or_default()
    }

    /// Each stretch of a network, with its line.
    pub(super) fn reached(&self) -> Vec<(Reached, Vec<Point>)> {
        match self.network.has_coordinates() {
            true => Reached::all(self.network.instance(), self.cover),
            false => Vec::new(),
        }
    }

    /// The site or node on which the square at this position in the cover stands, if any.
    pub fn site(&self, index: usize) -> Option<&Site<'a>> {
        self.sites().0.get(index)?.as_ref()
    }

    fn sites(&self) -> &(Vec<Option<Site<'a>>>, SiteColumns<'a>) {
        self.sites.get_or_init(|| {
            let ids = sites_under(self.network.instance(), self.cover);
            let mut found =
                self.network.sites(&ids.iter().flatten().copied().collect::<Vec<_>>()).into_iter();
            let sites: Vec<_> = ids.into_iter().map(|id| id.and_then(|_| found.next())).collect();
            let has_foreign = sites.iter().flatten().any(|site| site.foreign.is_some());
            (sites, SiteColumns::new(self.network, has_foreign))
        })
    }

    /// The centre of a square in the input's coordinates.
    pub(super) fn centre(&self, index: usize) -> Position {
        self.site(index).map_or_else(
            || match self.has_shapes() {
                true => self.network.position(self.cover.squares()[index].centre()),
                false => self.network.rough_position(self.cover.squares()[index].centre()),
            },
            Site::position,
        )
    }

    /// Whether its devices are shapes, and not just places.
    pub(super) fn has_shapes(&self) -> bool {
        self.network.instance().has_shapes()
    }

    /// As many of these columns as it can fill: the centre, and then the bounds.
    pub(super) fn place_names(&self) -> &'static [&'static str] {
        let count =
            if self.has_shapes() { 6 } else { 2 * usize::from(self.network.has_placed_sites()) };
        &["x", "y", "xmin", "ymin", "xmax", "ymax"][..count]
    }

    pub(super) fn place(&self, index: usize) -> Vec<Decimal> {
        let bounds =
            self.has_shapes().then(|| self.network.frame().bounds(self.cover.squares()[index]));
        let all = [self.centre(index)].into_iter().chain(bounds.into_iter().flatten()).flatten();
        all.take(self.place_names().len()).collect()
    }

    /// The site of a device of a table.
    fn site_of(&self, holder: Holder) -> Option<SiteId> {
        let existing = self.network.instance().reaches()?.existing();
        match holder {
            Holder::New(device) => self.cover.sites()?.get(device as usize),
            Holder::Existing(device) => existing.get(device as usize),
        }
        .copied()
    }

    /// How far a device is from a demand, by the table.
    pub(super) fn distance(&self, segment: SegmentId, holder: Holder) -> Cell<'static> {
        let distance = self.site_of(holder).and_then(|site| self.network.distance(segment, site));
        distance.filter(|_| self.network.has_distances()).map_or(Cell::Missing, Cell::Real)
    }

    /// Whether a map needs lines to tell who serves whom, since shapes and stretches do not.
    pub(super) fn shows_service(&self) -> bool {
        let instance = self.network.instance();
        instance.reaches().is_some() || instance.has_capacities()
    }

    /// Each demand with each device that serves it, and a line from it to that device's site.
    pub(super) fn service(&self) -> impl Iterator<Item = (SegmentId, Holder, [Point; 2])> {
        let instance = self.network.instance();
        let line = move |(id, segment): (SegmentId, Segment), (at, &holder): (usize, &Holder)| {
            let square = match holder {
                Holder::New(own) => self.cover.squares().get(own as usize),
                Holder::Existing(own) => instance.existing().get(own as usize),
            };
            Some((id, holder, [segment.end(self.assignment().end(id, at)?), square?.centre()]))
        };
        instance.iter().flat_map(move |own| {
            self.assignment()
                .holders(own.0)
                .iter()
                .enumerate()
                .filter_map(move |held| line(own, held))
        })
    }

    pub(super) fn site_columns(&self) -> &[Column] {
        &self.sites().1.columns
    }

    pub(super) fn site_cells(&self, index: usize) -> Vec<Cell<'_>> {
        self.sites().1.cells(self.site(index))
    }

    /// The columns of a square in a GIS file.
    pub(super) fn columns(&self) -> Vec<Column> {
        let own = columns(&[
            ("id", Kind::Integer),
            ("x", Kind::Real),
            ("y", Kind::Real),
            ("segments", Kind::Integer),
        ]);
        [own, self.spot_columns(), self.further_columns()].concat()
    }

    pub(super) fn cells(&self, index: usize) -> Vec<Cell<'_>> {
        let [x, y] = self.centre(index).map(Cell::Real);
        let own = vec![Cell::count(index + 1), x, y, Cell::count(self.assignment().loads()[index])];
        [own, self.spot_cells(index), self.further_cells(index)].concat()
    }

    /// The columns that only some plans have.
    pub(super) fn further_columns(&self) -> Vec<Column> {
        let size = size_column(self.network).map(|name| (name.to_owned(), Kind::Real));
        let of_type = columns(
            &TYPE_COLUMNS[..if self.network.instance().types().is_empty() { 0 } else { 2 }],
        );
        [
            &self.load_columns(),
            size.as_slice(),
            &of_type,
            &self.orientation_column(),
            &self.neighbour_columns(),
            self.site_columns(),
        ]
        .concat()
    }

    pub(super) fn further_cells(&self, index: usize) -> Vec<Cell<'_>> {
        let size = size_column(self.network).map(|_| Cell::Real(self.size(index)));
        let of_type = self
            .device_type(index)
            .map(|own| vec![Cell::Text(own.name().into()), Cell::Real(own.cost())]);
        [
            &self.load_cells(index),
            size.as_slice(),
            &of_type.unwrap_or_default(),
            &Vec::from_iter(self.orientation(index).map(|own| Cell::Text(own.into()))),
            &self.neighbours(index),
            &self.site_cells(index),
        ]
        .concat()
    }

    /// The type of the device at this position, if there are types.
    pub(super) fn device_type(&self, index: usize) -> Option<&DeviceType> {
        self.network.instance().types().get(self.cover.device(index).1 as usize)
    }

    pub(super) fn size(&self, index: usize) -> Decimal {
        let (site, kind) = self.cover.device(index);
        self.network.device_size(site, kind)
    }

    /// A square's number, with the name of its site if that has one.
    pub(super) fn title(&self, index: usize) -> String {
        match self.site(index).filter(|site| site.is_named()) {
            Some(site) => format!("{}: {}", index + 1, site.name()),
            None => (index + 1).to_string(),
        }
    }

    /// The name of the site of a new or an existing square.
    pub(super) fn site_name(&self, holder: Holder) -> Option<&str> {
        match holder {
            Holder::New(square) => self.site(square as usize).map(Site::name),
            Holder::Existing(square) => self.network.existing_name(square as usize),
        }
    }

    /// The options of the run, with the lowest format version that can state them.
    pub(super) fn stamp(&self) -> Stamp {
        let network = self.network;
        let options = Options::new(
            network.problem(),
            network.side(),
            network.instance(),
            self.settings.clone(),
        );
        Stamp {
            version: options.version().max(network.frame().version),
            options,
            assignment: self.stored_assignment(),
        }
    }

    /// For each square, the labels of the segments assigned to it.
    pub(super) fn labels_by_square(&self) -> Vec<Vec<String>> {
        let mut labels = vec![Vec::new(); self.cover.len()];
        for (id, _) in self.network.instance().iter() {
            for holder in self.assignment().holders(id) {
                if let Holder::New(square) = holder {
                    labels[*square as usize].push(self.network.label(id));
                }
            }
        }
        labels
    }
}

/// A shape's id in the cover, or `existing-3` for the third existing one.
pub(super) fn holder_id(holder: Holder) -> String {
    match holder {
        Holder::New(square) => (square + 1).to_string(),
        Holder::Existing(square) => format!("existing-{}", square + 1),
    }
}

pub(super) fn end_number(end: End) -> u8 {
    if end == End::First { 1 } else { 2 }
}
