//! The figures as edges and areas, and what lies of them in each cell of a lattice.

use segcover_core::{Figures, Instance, Point, Rect, Segment, SegmentId, Size, Zones};
use segcover_geometry::{Interior, crosses, grown, overlap};
use segcover_range::Reach;

use crate::{
    Error, PAGE_LIMIT,
    lattice::{Block, Lattice, halves},
};

/// Coordinates that are all multiples of a divisor of this many ticks give shapes that are too. On
/// a plane that was fitted to the globe, only such shapes come back exactly from degrees.
const COARSEST_GRAIN: i64 = 5000;
/// A block with more cells and edges than this is split between threads.
const PARALLEL_FROM: i64 = 2000;
/// A shape counts as near a cell from this many ticks, which is more than any rounding.
pub(crate) const NEAR: i64 = 32;

pub(crate) struct Ground {
    pub(crate) reach: Reach,
    pub(crate) grain: i64,
    /// The box around all figures.
    pub(crate) bounds: Rect,
    /// Figure by figure.
    edges: Vec<Edge>,
    areas: Vec<(SegmentId, Interior)>,
}

#[derive(Clone, Copy)]
struct Edge {
    segment: Segment,
    /// The area of its figure, if that has one.
    area: Option<u32>,
}

/// What the figures have in a closed box.
pub(crate) struct Cell {
    pub(crate) area: Rect,
    /// An area that has all of the box inside it. Then no edge is listed.
    pub(crate) inside: Option<u32>,
    pub(crate) edges: Vec<u32>,
}

/// A shape by which pieces are cut.
#[derive(Clone, Copy)]
pub(crate) struct Stencil {
    pub(crate) corner: Point,
    pub(crate) reach: Reach,
    /// Whether it stays where it is, so that nothing else has to hold what it does.
    pub(crate) is_fixed: bool,
}

impl Ground {
    pub(crate) fn new(instance: &Instance, figures: &Figures) -> Self {
        let (mut edges, mut areas) = (Vec::with_capacity(figures.vertices().len()), Vec::new());
        for (id, figure) in figures.iter() {
            let interior = Interior::new(figure);
            let area = interior.as_ref().map(|_| areas.len() as u32);
            areas.extend(interior.map(|interior| (id, interior)));
            edges.extend(figure.edges().map(|segment| Edge { segment, area }));
        }
        let footprint = instance.footprint();
        let sites =
            instance.sites().unwrap_or_default().iter().map(|&at| footprint.square_around(at));
        let fixed = sites.chain(instance.existing().iter().copied());
        let size = Point::new(footprint.reach().width(), footprint.reach().height());
        let points = (figures.vertices().iter().copied())
            .chain(fixed.map(|square| footprint.reach_of(square).low()))
            .chain([size]);
        let zoned = instance.zones().map(Zones::grain);
        let origin = Rect::spanning(Point::default(), Point::default());
        Self {
            reach: Reach::of(footprint),
            grain: points
                .flat_map(|point| [point.x, point.y])
                .chain(zoned)
                .fold(COARSEST_GRAIN, common_divisor),
            bounds: Rect::bounding(figures.vertices().iter().copied()).unwrap_or(origin),
            edges,
            areas,
        }
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Some point of an edge, which two shares below 1 pick.
    pub(crate) fn point_on_edges(&self, [edge, way]: [f64; 2]) -> Point {
        let [from, to] = self.edges[(edge * self.edges.len() as f64) as usize].segment.ends();
        from.offset(((to.x - from.x) as f64 * way) as i64, ((to.y - from.y) as f64 * way) as i64)
    }

    pub(crate) fn has_areas(&self) -> bool {
        !self.areas.is_empty()
    }

    pub(crate) fn is_round(&self) -> bool {
        matches!(self.reach, Reach::Disc(_))
    }

    /// The lattice through the lower left corner of all figures.
    pub(crate) fn lattice(&self, period: Size, steps: i64) -> Lattice {
        let most = (period.width().min(period.height()) / self.grain).max(1);
        Lattice {
            origin: self.bounds.low(),
            period,
            steps: steps.clamp(1, most),
            grain: self.grain,
        }
    }

    pub(crate) fn segments(&self, cell: &Cell) -> impl Iterator<Item = Segment> {
        cell.edges.iter().map(|&edge| self.edges[edge as usize].segment)
    }

    /// The areas that have an edge in `cell`.
    pub(crate) fn areas_in(&self, cell: &Cell) -> impl Iterator<Item = u32> {
        let mut last = None;
        let areas = cell.edges.iter().filter_map(|&edge| self.edges[edge as usize].area);
        areas.filter(move |&area| last.replace(area) != Some(area))
    }

    /// A figure whose area has this point of `cell` inside it. For one on a ring there may be none.
    pub(crate) fn figure_around(&self, cell: &Cell, point: Point) -> Option<SegmentId> {
        let holds = |&area: &u32| self.areas[area as usize].1.holds(point);
        Some(self.areas[cell.inside.or_else(|| self.areas_in(cell).find(holds))? as usize].0)
    }

    /// What `cell` has in `area`, which is a part of it, if anything.
    pub(crate) fn part(&self, cell: &Cell, area: Rect) -> Option<Cell> {
        let mut edges = Vec::new();
        let area_of = |&edge: &u32| self.edges[edge as usize].area;
        for own in cell.edges.chunk_by(|a, b| area_of(a) == area_of(b)) {
            let before = edges.len();
            edges.extend(
                own.iter().filter(|&&edge| crosses(self.edges[edge as usize].segment, area)),
            );
            // With no edge in it, the box is wholly inside the area or wholly outside.
            let inside = area_of(&own[0]).filter(|&index| {
                edges.len() == before && self.areas[index as usize].1.holds(area.low())
            });
            if inside.is_some() {
                return Some(Cell { area, inside, edges: Vec::new() });
            }
        }
        (cell.inside.is_some() || !edges.is_empty()).then_some(Cell {
            area,
            inside: cell.inside,
            edges,
        })
    }

    fn root(&self, lattice: &Lattice) -> (Block, Cell) {
        let block = lattice.block_around(self.bounds);
        let edges = (0..self.edges.len() as u32).collect();
        let cell = Cell { area: lattice.area(&block), inside: None, edges };
        (block, cell)
    }

    /// The cells of `lattice` that the figures touch. Counting ends once they are more than `most`.
    pub(crate) fn count(&self, lattice: &Lattice, most: u64) -> u64 {
        let (mut open, mut count) = (vec![self.root(lattice)], 0_u64);
        while let Some((block, cell)) = open.pop().filter(|_| count <= most) {
            match halves(&block).filter(|_| cell.inside.is_none()) {
                Some(halves) => open.extend(halves.into_iter().filter_map(|half| {
                    self.part(&cell, lattice.area(&half)).map(|part| (half, part))
                })),
                None => count = count.saturating_add(cells_in(&block) as u64),
            }
        }
        count
    }

    /// The cells of a grid of shapes that the figures touch.
    pub(crate) fn pages(&self) -> Result<u64, Error> {
        let pages = self.count(&self.lattice(self.reach.size(), 1), PAGE_LIMIT);
        if pages > PAGE_LIMIT { Err(Error::TooManyPages) } else { Ok(pages) }
    }

    /// What `visit` makes of each cell of `lattice` that the figures touch, and of the stencils near it.
    ///
    /// Takes time in proportion to those cells, the edges and the stencils, times the depth of a tree.
    pub(crate) fn map_cells<T: Send>(
        &self,
        lattice: &Lattice,
        stencils: &[Stencil],
        visit: impl Fn(&Cell, &[Stencil], &mut Vec<T>) + Sync,
    ) -> Vec<T> {
        self.map_window(lattice, self.bounds, stencils, visit)
    }

    /// The same for the cells that make up `window`.
    pub(crate) fn map_window<T: Send>(
        &self,
        lattice: &Lattice,
        window: Rect,
        stencils: &[Stencil],
        visit: impl Fn(&Cell, &[Stencil], &mut Vec<T>) + Sync,
    ) -> Vec<T> {
        let (block, mut made) =
            (lattice.block_around(overlap(window, self.bounds).unwrap_or(self.bounds)), Vec::new());
        if let Some(cell) = self.part(&self.root(lattice).1, lattice.area(&block)) {
            Walk { ground: self, lattice, visit: &visit }
                .descend(&block, &cell, stencils, &mut made);
        }
        made
    }

    pub(crate) fn near(&self, stencils: &[Stencil], area: Rect) -> Vec<Stencil> {
        let area = grown(area, if self.is_round() { NEAR } else { 0 });
        let is_near = |stencil: &&Stencil| {
            overlap(Rect::at(stencil.corner, stencil.reach.size()), area).is_some()
        };
        stencils.iter().filter(is_near).copied().collect()
    }
}

struct Walk<'a, F> {
    ground: &'a Ground,
    lattice: &'a Lattice,
    visit: &'a F,
}

impl<F> Walk<'_, F> {
    fn descend<T: Send>(&self, block: &Block, cell: &Cell, stencils: &[Stencil], made: &mut Vec<T>)
    where
        F: Fn(&Cell, &[Stencil], &mut Vec<T>) + Sync,
    {
        let Some([first, second]) = halves(block) else {
            return (self.visit)(cell, stencils, made);
        };
        let enter = |half: &Block, made: &mut Vec<T>| {
            if let Some(part) = self.ground.part(cell, self.lattice.area(half)) {
                self.descend(half, &part, &self.ground.near(stencils, part.area), made);
            }
        };
        if cells_in(block).saturating_add(cell.edges.len() as i64) < PARALLEL_FROM {
            enter(&first, made);
            return enter(&second, made);
        }
        let mut later = Vec::new();
        rayon::join(|| enter(&first, made), || enter(&second, &mut later));
        made.append(&mut later);
    }
}

fn cells_in([x, y]: &Block) -> i64 {
    (x.end - x.start).saturating_mul(y.end - y.start)
}

fn common_divisor(a: i64, b: i64) -> i64 {
    if b % a == 0 { a } else { common_divisor((b % a).abs(), a) }
}
