//! Which way is north on the plane, and the order in which a map is read.

use segcover_core::{Cover, Point, Rect};
use segcover_crs::{Conversion, Crs};

use super::network::Network;
use crate::position::position_of;

/// If north turns by more than the angle with this cosine between the middle and a corner, one
/// arrow would mislead.
const STEADY_NORTH: f64 = 0.85;

impl Network {
    /// The direction of north on the instance's plane, as a unit vector, if the coordinate system
    /// is known and north is much the same all over.
    pub fn north(&self) -> Option<[f64; 2]> {
        let area = self.area()?;
        let [_, north] = self.compass(area.centre())?;
        let is_alike = |corner| {
            self.compass(corner)
                .is_none_or(|[_, there]| north[0] * there[0] + north[1] * there[1] > STEADY_NORTH)
        };
        [area.low(), area.high()].into_iter().all(is_alike).then_some(north)
    }

    /// The direction of north at one point, if the coordinate system is known.
    pub fn north_at(&self, point: Point) -> Option<[f64; 2]> {
        Some(self.compass(point)?[1])
    }

    /// The metres that a metre on the ground takes at a point of a fitted plane. Any other counts as true.
    pub fn stretch_at(&self, point: Point) -> f64 {
        self.frame
            .plane()
            .and_then(|plane| plane.stretch_at(self.frame.locate(point)))
            .unwrap_or(1.0)
    }

    /// The longitude and the latitude of a point on WGS 84, if the coordinate system is known.
    pub fn degrees_at(&self, point: Point) -> Option<[f64; 2]> {
        self.crs()?;
        self.frame.locate_in(point, Some(&Crs::wgs84())).ok()
    }

    /// The squares in rows from the north-west, also in a system whose axes point south and west.
    pub fn in_reading_order(&self, cover: &Cover) -> Cover {
        cover.in_reading_order_by(self.upright(cover))
    }

    /// Turns or mirrors the plane so that x grows to the east, and y to the north.
    pub(super) fn upright(&self, cover: &Cover) -> impl Fn(Point) -> Point + Sync + use<> {
        let is_upright = self.crs().is_none_or(Crs::is_geographic) || self.frame.plane().is_some();
        let compass = cover
            .squares()
            .first()
            .filter(|_| !is_upright)
            .and_then(|first| self.compass(first.centre()));
        // Only the grid's own axes count, or the rows of a turned grid would run across it.
        let along = |[x, y]: [f64; 2], point: Point| {
            if x.abs() > y.abs() {
                point.x * x.signum() as i64
            } else {
                point.y * y.signum() as i64
            }
        };
        let [east, north] = compass.unwrap_or([[1.0, 0.0], [0.0, 1.0]]);
        move |point| Point::new(along(east, point), along(north, point))
    }

    fn area(&self) -> Option<Rect> {
        let vertices = self.instance.figures().map_or(&[][..], |figures| figures.vertices());
        let ends = self.instance.segments().iter().flat_map(|segment| segment.ends());
        Rect::bounding(ends.chain(vertices.iter().copied()))
    }

    /// The directions of east and north at a point.
    fn compass(&self, point: Point) -> Option<[[f64; 2]; 2]> {
        const STEP: f64 = 0.01;
        let (own, globe, place) = (self.crs()?, Crs::wgs84(), self.frame.locate(point));
        let [lon, lat] =
            Conversion::near(own, &globe, place).and_then(|way| way.apply(place)).ok()?;
        let back = Conversion::near(&globe, own, [lon, lat]).ok()?;
        let direction = |there| {
            let there = self.frame.point(position_of(back.apply(there).ok()?).ok()?).ok()?;
            let [x, y] = [(there.x - point.x) as f64, (there.y - point.y) as f64];
            Some([x / x.hypot(y), y / x.hypot(y)]).filter(|unit| unit[0].is_finite())
        };
        Some([direction([lon + STEP, lat])?, direction([lon, lat + STEP])?])
    }
}
