//! Figures on a grid of pixels, and at most how much of their weight lies in each.

#![allow(missing_docs, reason = "it is hidden")]

use std::ops::Range;

use segcover_core::{Instance, Point, Rect, Region, Segment, Size, Stroke};

use crate::whole::share_within;

/// Pixels by their numbers along x and y.
pub type Block = [Range<i64>; 2];

/// Each pixel has its left and its lower side.
#[derive(Clone, Copy, Debug)]
pub struct Raster {
    pub origin: Point,
    pub pixel: Size,
}

impl Raster {
    pub fn new(origin: Point, pixel: Size) -> Self {
        Self { origin, pixel }
    }

    /// The grid whose pixels are so many of these to a side.
    pub fn coarser(self, by: i64) -> Self {
        Self {
            pixel: Size::new(by * self.pixel.width(), by * self.pixel.height())
                .unwrap_or(self.pixel),
            ..self
        }
    }

    pub fn pixel_of(&self, point: Point) -> [i64; 2] {
        [
            (point.x - self.origin.x).div_euclid(self.pixel.width()),
            (point.y - self.origin.y).div_euclid(self.pixel.height()),
        ]
    }

    pub fn area_of(&self, [x, y]: [i64; 2]) -> Rect {
        Rect::at(self.origin.offset(x * self.pixel.width(), y * self.pixel.height()), self.pixel)
    }

    fn area_of_block(&self, [x, y]: &Block) -> Rect {
        self.area_of([x.start, y.start]).including(self.area_of([x.end, y.end]).low())
    }

    /// The pixels that the figures touch, unless they are more than `most`.
    pub fn touched(&self, region: &Region, most: usize) -> Option<Vec<[i64; 2]>> {
        let ends = region.bounds().map(|all| [all.low(), all.high()].map(|own| self.pixel_of(own)));
        let mut open =
            Vec::from_iter(ends.map(|[low, high]| [low[0]..high[0] + 1, low[1]..high[1] + 1]));
        let mut found = Vec::new();
        while let Some(block) = open.pop() {
            let area = self.area_of_block(&block);
            if region.meeting(area).next().is_some() || !region.around(area.low()).is_empty() {
                match halves(&block) {
                    Some(halves) => open.extend(halves),
                    None if found.len() == most => return None,
                    None => found.push(block.map(|own| own.start)),
                }
            }
        }
        Some(found)
    }
}

fn halves(block: &Block) -> Option<[Block; 2]> {
    let lengths = block.clone().map(|own| own.end - own.start);
    let (axis, mut halves) = (usize::from(lengths[1] > lengths[0]), [block.clone(), block.clone()]);
    let middle = block[axis].start + lengths[axis] / 2;
    (halves[0][axis].end, halves[1][axis].start) = (middle, middle);
    (lengths[axis] > 1).then_some(halves)
}

/// The weights of an instance's figures, spread over them.
#[derive(Debug)]
pub struct Spread {
    pub region: Region,
    /// For each figure its dimension, its area, length or number of points, and its weight.
    pub(crate) figures: Vec<(u32, f64, f64)>,
    /// The area of all figures together.
    pub area: f64,
}

impl Spread {
    /// `None` unless it has figures.
    pub fn new(instance: &Instance) -> Option<Self> {
        let region = Region::new(instance.figures()?.clone());
        let areas = region.areas();
        let figures = region.figures().iter().zip(areas.of_each).map(|((id, figure), area)| {
            (
                figure.dimension(),
                if figure.has_area() { area } else { figure.extent() },
                instance.weight(id) as f64,
            )
        });
        Some(Self { figures: figures.collect(), area: areas.of_all, region })
    }

    /// Whether all weight lies on areas.
    pub fn is_of_areas(&self) -> bool {
        self.figures.iter().all(|own| own.0 == 2 || own.2 == 0.0)
    }

    /// Calls `take` with parts of `block`, a figure, and the most of its weight that lies in each of their pixels.
    /// A part is a single pixel unless `is_plain` accepts it. A pixel with any of an area counts as full of it.
    pub fn visit(
        &self,
        raster: &Raster,
        block: Block,
        is_plain: &impl Fn(Rect) -> bool,
        take: &mut impl FnMut(&Block, usize, f64),
    ) {
        let area = raster.area_of_block(&block);
        let mut edges = self.region.meeting(area).peekable();
        let halves = halves(&block).filter(|_| edges.peek().is_some() || !is_plain(area));
        if let Some(halves) = halves {
            return halves.into_iter().for_each(|half| self.visit(raster, half, is_plain, take));
        }
        let mut areas: Vec<_> =
            self.region.around(area.low()).into_iter().map(|own| own.0).collect();
        for (figure, stroke, edge) in edges {
            match self.figures[figure as usize] {
                (2, ..) => areas.extend((stroke != Stroke::Line).then_some(figure)),
                (dimension, extent, weight) => {
                    take(&block, figure as usize, weight * part_of(edge, area, dimension) / extent)
                }
            }
        }
        areas.sort_unstable();
        areas.dedup();
        let pixel = raster.pixel.width() as f64 * raster.pixel.height() as f64;
        for (figure, (_, extent, weight)) in
            areas.into_iter().map(|own| (own as usize, self.figures[own as usize]))
        {
            take(&block, figure, if extent > 0.0 { weight * pixel / extent } else { 0.0 });
        }
    }
}

/// The length of an edge in a pixel, or whether a point is in it.
fn part_of(edge: Segment, pixel: Rect, dimension: u32) -> f64 {
    let [from, to] = edge.ends();
    match share_within(edge, pixel) {
        _ if from.x.min(to.x) == pixel.high().x || from.y.min(to.y) == pixel.high().y => 0.0,
        Some([enters, leaves]) if dimension == 1 => (leaves - enters) * from.distance_to(to),
        found => found.map_or(0.0, |_| 1.0),
    }
}
