//! Where each shape's number goes, so that it is read as that shape's.

use segcover_core::Rect;

use crate::{
    canvas::{Canvas, Pixel},
    scene::Scene,
};

/// The width of a digit, for text of size 1.
pub(crate) const DIGIT_WIDTH: f64 = 0.64;
/// The height of one.
const DIGIT_HEIGHT: f64 = 0.8;
/// Smaller digits, in pixels, cannot be read in the clear corner of a square,
const LEAST_IN_SQUARE: f64 = 8.0;
/// or among the links in the middle of a disc.
const LEAST_IN_DISC: f64 = 11.0;

/// The numbers of the shapes that have room for one.
pub(crate) struct Numbers {
    /// The size of the text.
    pub(crate) size: f64,
    /// The left end of each number's baseline, and the number.
    pub(crate) placed: Vec<(Pixel, usize)>,
}

pub(crate) fn numbers(scene: &Scene<'_>, canvas: &Canvas) -> Numbers {
    let squares = scene.cover.squares();
    let is_at_centre = scene.has_discs() || scene.is_marks();
    let (share, least) = if is_at_centre { (2.6, LEAST_IN_DISC) } else { (3.5, LEAST_IN_SQUARE) };
    let size = (canvas.square / share).clamp(least, 1.2 * canvas.em).round();
    let width = |number: usize| DIGIT_WIDTH * size * f64::from(number.max(1).ilog10() + 1);
    if width(squares.len()) - DIGIT_WIDTH * size >= canvas.square {
        return Numbers { size, placed: Vec::new() };
    }
    let (mut taken, devices) = (Taken::new(canvas), Devices::new(scene, canvas));
    let place = |(&square, number): (&Rect, usize)| {
        let label = Label {
            width: width(number) as f32,
            height: (DIGIT_HEIGHT * size) as f32,
            pad: 0.2 * size as f32,
        };
        let [[left, top], [right, bottom]] = canvas.corners(square);
        if label.width + label.pad > right - left || 1.5 * label.height > bottom - top {
            return None;
        }
        let label = Label { pad: label.pad.min((right - left - label.width) / 2.0), ..label };
        let spots = match is_at_centre {
            true => devices.spots_at(canvas.place(square.centre()), label),
            false => label.corners(canvas.corners(square)),
        };
        Some((spots.into_iter().find(|&spot| taken.claim(spot, label))?, number))
    };
    Numbers { size, placed: squares.iter().zip(1..).filter_map(place).collect() }
}

#[derive(Clone, Copy)]
struct Label {
    width: f32,
    height: f32,
    pad: f32,
}

impl Label {
    /// In a square, it is clear of the site there.
    fn corners(self, [[left, top], [right, bottom]]: [Pixel; 2]) -> Vec<Pixel> {
        let Self { width, height, pad } = self;
        let (xs, ys) = ([left + pad, right - pad - width], [top + pad + height, bottom - pad]);
        ys.into_iter().flat_map(|y| xs.map(|x| [x, y])).collect()
    }
}

/// The centres of all discs, from left to right.
struct Devices {
    centres: Vec<Pixel>,
    /// From a centre to the edge of its mark, if centres have marks.
    mark: Option<f32>,
    /// The room that a gauge takes below that.
    gauge: f32,
}

impl Devices {
    fn new(scene: &Scene<'_>, canvas: &Canvas) -> Self {
        let discs = scene.cover.squares().iter().chain(scene.instance.existing());
        let mut centres: Vec<_> = discs.map(|disc| canvas.place(disc.centre())).collect();
        centres.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        Self {
            centres,
            gauge: if scene.instance.has_capacities() { 0.7 * canvas.device() as f32 } else { 0.0 },
            mark: (scene.instance.sites().is_some() || scene.is_marks())
                .then(|| 0.75 * canvas.device() as f32),
        }
    }

    /// On the centre if that is bare, or else beside its mark, where no other centre is as near.
    fn spots_at(&self, own @ [x, y]: Pixel, label: Label) -> Vec<Pixel> {
        let [across, down] =
            [label.width, label.height].map(|length| length / 2.0 + self.mark.unwrap_or(0.0));
        let beside = [[x, y - down], [x, y + down + self.gauge], [x + across, y], [x - across, y]];
        let is_own = |&[x, y]: &Pixel| {
            // A label is read with what is nearest to any part of it.
            let distance = |at: Pixel| {
                let outside = |offset: f32, length: f32| (offset.abs() - length / 2.0).max(0.0);
                outside(at[0] - x, label.width).hypot(outside(at[1] - y, label.height))
            };
            let reach = label.width + distance(own) + label.pad;
            let first = self.centres.partition_point(|at| at[0] < x - reach);
            let mut near = self.centres[first..].iter().take_while(|at| at[0] <= x + reach);
            near.all(|&at| at == own || distance(at) > distance(own) + label.pad)
        };
        let middles = self.mark.is_none().then_some(own).into_iter().chain(beside).filter(is_own);
        middles.map(|[x, y]| [x - label.width / 2.0, y + label.height / 2.0]).collect()
    }
}

/// Which blocks of two pixels by two have a number on them.
struct Taken {
    blocks: Vec<bool>,
    columns: usize,
}

impl Taken {
    fn new(canvas: &Canvas) -> Self {
        let columns = canvas.width as usize / 2 + 1;
        Self { blocks: vec![false; columns * (canvas.height as usize / 2 + 1)], columns }
    }

    /// Takes the room for a label, if it is free.
    fn claim(&mut self, [x, y]: Pixel, Label { width, height, pad }: Label) -> bool {
        let (columns, across) =
            (self.columns, (x - pad) as usize / 2..=(x + width + pad) as usize / 2);
        let rows = (y - height) as usize / 2..=y as usize / 2;
        let blocks = rows.flat_map(|row| across.clone().map(move |column| row * columns + column));
        let is_free = blocks.clone().all(|block| self.blocks.get(block) == Some(&false));
        blocks.filter(|_| is_free).for_each(|block| self.blocks[block] = true);
        is_free
    }
}
