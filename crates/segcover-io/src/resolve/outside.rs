//! How much of the links' length a cover of their ends leaves outside.

use segcover_core::{Cover, Point, SegmentId};
use segcover_range::Mixed;

use super::{network::Network, weights::length};

/// About so many links are measured, at about so many points in all.
const LINKS: usize = 1000;
const POINTS: usize = 16_000;

impl Network {
    /// An estimate of the share of the length that lies in no shape, of the links that have an end in one.
    /// It is 0 if there is no such length.
    pub fn share_outside(&self, cover: &Cover) -> f64 {
        let (footprint, count) = (self.instance.footprint(), self.instance.segments().len());
        let shapes = cover.squares().iter().chain(self.instance.existing());
        let reaches = Mixed::of_reaches(footprint, shapes);
        let is_held = |point| reaches.holding(point).next().is_some();
        // A stride that is prime does not fall into step with a grid.
        let stride = if count > LINKS { 104_729 } else { 1 };
        let sample =
            (0..count.min(LINKS)).map(|index| self.course(SegmentId::new(index * stride % count)));
        let courses: Vec<_> = sample
            .filter(|course| is_held(course[0]) || is_held(course[course.len() - 1]))
            .collect();
        let spacing = courses.iter().map(|course| length(course)).sum::<f64>() / POINTS as f64;
        let (mut ahead, mut outside) = (spacing / 2.0, 0);
        for piece in courses.iter().flat_map(|course| course.windows(2)) {
            let ([from, to], own) = ([piece[0], piece[1]], length(piece));
            while ahead < own {
                let part = |from: i64, to: i64| from + ((to - from) as f64 * ahead / own) as i64;
                outside +=
                    usize::from(!is_held(Point::new(part(from.x, to.x), part(from.y, to.y))));
                ahead += spacing;
            }
            ahead -= own;
        }
        outside as f64 / POINTS as f64
    }
}
