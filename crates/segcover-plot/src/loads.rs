//! How full each device is, where devices have capacities.

use segcover_core::{Decimal, Holder, Rect};

use crate::{
    canvas::Canvas,
    marks::{Layer, Marks},
    pen::Pen,
    scene::Scene,
    style::PALETTE,
};

impl Scene<'_> {
    /// The load and the capacity of a device that has one.
    fn load(&self, holder: Holder) -> Option<[Decimal; 2]> {
        let capacity = self.instance.capacity_of(self.cover, holder)?;
        Some([self.instance.weight_value(self.assignment.weight_on(holder)), capacity])
    }

    /// From 0 to 1.
    pub(crate) fn fullness(&self, holder: Holder) -> Option<f64> {
        self.load(holder).map(|[load, capacity]| (load.to_f64() / capacity.to_f64()).min(1.0))
    }

    pub(crate) fn load_text(&self, holder: Holder) -> Option<String> {
        self.load(holder).map(|[load, capacity]| format!("{load} of {capacity}"))
    }

    /// The new devices, and then the existing ones.
    pub(crate) fn devices(&self) -> impl Iterator<Item = Holder> {
        let existing = (0..self.instance.existing().len() as u32).map(Holder::Existing);
        (0..self.cover.len() as u32).map(Holder::New).chain(existing)
    }
}

/// A bar under each device, which is dark as far as the device is full.
pub(crate) fn gauges(scene: &Scene<'_>, canvas: &Canvas) -> [Layer; 3] {
    let (size, shapes) =
        (canvas.device(), scene.cover.squares().iter().chain(scene.instance.existing()));
    let bars = |length: fn(f64) -> f64| {
        let bar = |(holder, shape): (Holder, &Rect)| {
            let ([x, y], share) = (canvas.place(shape.centre()), length(scene.fullness(holder)?));
            let (left, y) = (x - 1.2 * size as f32, y + 1.1 * size as f32);
            (share > 0.0).then_some([[left, y], [left + (2.4 * size * share) as f32, y]])
        };
        Marks::lines(scene.devices().zip(shapes.clone()).filter_map(bar).collect())
    };
    let layer = |name, colour, width: f64, marks| Layer {
        name,
        pen: Pen::Line(colour),
        width: width * size,
        marks,
    };
    [
        layer("", PALETTE.numbers, 0.55, bars(|_| 1.0)),
        layer("", "#ffffff", 0.4, bars(|_| 1.0)),
        layer("load, as a share of capacity", PALETTE.numbers, 0.45, bars(|share| share)),
    ]
}
