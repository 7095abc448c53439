//! Lines and areas that pictures show beneath a plan.

use segcover_core::{Figures, Rect, Stroke};

use super::{
    network::Network,
    zones::{Laying, window::Window},
};
use crate::{
    error::{Error, Result},
    read::{features::Shape, reading::Role, sources::Sources},
};

impl Network {
    /// What the files of the background have near the input, on the instance's plane.
    pub fn background(&self) -> &Figures {
        &self.background
    }

    pub(super) fn with_background(mut self, sources: &Sources) -> Result<Self> {
        for path in self.problem.background.files.clone() {
            if !self.has_coordinates() {
                return Err(Error::new("the plan has no coordinates to lay it under")
                    .with_remedy("leave it out")
                    .in_file(&path));
            }
            let (mut features, around) =
                (self.read_beside(sources, &path, Role::Background)?, self.surroundings());
            self.doubt_of(&features)?;
            let from = self.frame.foreign(features.crs.as_ref());
            let (window, plane, mut is_near) = (
                Window::new(&self.frame, around, from),
                Laying { frame: &self.frame, from },
                false,
            );
            for record in features.parts().collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
                let mut laid = Vec::new();
                for &(_, shape, vertices) in record {
                    // What has no place on the plane lies far from anything that is shown.
                    match shape {
                        Shape::Ring | Shape::Hole => {
                            let stroke =
                                if shape == Shape::Hole { Stroke::Hole } else { Stroke::Ring };
                            laid.extend(
                                window
                                    .clip(vertices)
                                    .iter()
                                    .filter_map(|ring| Some((stroke, plane.ring(ring).ok()?))),
                            );
                        }
                        Shape::Line | Shape::Bounds => {
                            laid.extend(window.runs(vertices).filter_map(|run| {
                                Some((Stroke::Line, plane.line(run.iter()).ok()?))
                            }));
                        }
                    }
                }
                is_near |= laid
                    .iter()
                    .filter_map(|own| Rect::bounding(own.1.iter().copied()))
                    .any(|own| own.overlap(around).is_some());
                // It is an error only if there is no vertex.
                _ = self.background.push(laid);
            }
            features.warnings.extend((!is_near).then_some(
                "nothing of it lies near the input, so its coordinate system is likely wrong",
            ));
            self.remark_on(&features)?;
        }
        Ok(self)
    }
}
