use crate::canvas::{Pixels, dot};

/// How a layer is drawn. The legend uses the same attributes at a fixed size.
#[derive(Clone, Copy)]
pub(crate) enum Pen {
    Line(&'static str),
    Dot(&'static str),
    Block(&'static str),
    Square(&'static str),
    DashedSquare(&'static str),
}

impl Pen {
    pub(crate) fn attributes(self, width: f64) -> String {
        let (dash, width) = (Pixels(4.0 * width), Pixels(width));
        match self {
            Self::Line(colour) | Self::Dot(colour) => format!(
                r#"stroke="{colour}" stroke-width="{width}" stroke-linecap="round" fill="none""#
            ),
            Self::Block(colour) => format!(
                r#"stroke="{colour}" stroke-width="{width}" stroke-linecap="square" fill="none""#
            ),
            Self::Square(colour) => format!(
                r#"stroke="{colour}" stroke-width="{width}" fill="{colour}" fill-opacity="0.2""#
            ),
            Self::DashedSquare(colour) => {
                format!(r#"{} stroke-dasharray="{dash}""#, Self::Square(colour).attributes(width.0))
            }
        }
    }

    pub(crate) fn swatch(self, x: f64, y: f64, em: f64) -> String {
        let (width, path) = match self {
            Self::Line(_) => (em / 6.0, format!("M{} {}h{em}", Pixels(x), Pixels(y))),
            Self::Dot(_) | Self::Block(_) => (em / 2.5, dot((Pixels(x + em / 2.0), Pixels(y)))),
            Self::Square(_) | Self::DashedSquare(_) => {
                (em / 14.0, format!("M{} {}h{em}v{em}h-{em}z", Pixels(x), Pixels(y - em / 2.0)))
            }
        };
        format!(r#"<path d="{path}" {}/>"#, self.attributes(width))
    }
}
