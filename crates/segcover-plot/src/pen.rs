use crate::canvas::Pixels;

/// How much of a square's colour fills it.
pub(crate) const FILL: f64 = 0.2;
/// A dash and a gap are each this many times as long as the line is wide.
pub(crate) const DASH: f64 = 4.0;

/// How a layer is drawn. The legend uses the same attributes at a fixed size.
#[derive(Clone, Copy)]
pub(crate) enum Pen {
    Line(&'static str),
    Dot(&'static str),
    Block(&'static str),
    Diamond(&'static str),
    Square(&'static str),
    DashedSquare(&'static str),
    Disc(&'static str),
    DashedDisc(&'static str),
    /// With how much of the colour fills it.
    Area(&'static str, f32),
}

impl Pen {
    #[cfg(feature = "pdf")]
    pub(crate) fn colour(self) -> &'static str {
        let (Self::Line(colour)
        | Self::Dot(colour)
        | Self::Block(colour)
        | Self::Diamond(colour)
        | Self::Square(colour)
        | Self::DashedSquare(colour)
        | Self::Disc(colour)
        | Self::DashedDisc(colour)
        | Self::Area(colour, _)) = self;
        colour
    }

    pub(crate) fn is_round(self) -> bool {
        matches!(self, Self::Disc(_) | Self::DashedDisc(_))
    }

    pub(crate) fn attributes(self, width: f64) -> String {
        let (dash, rim, width) = (Pixels(DASH * width), Pixels(width / 8.0), Pixels(width));
        match self {
            Self::Line(colour) | Self::Dot(colour) => {
                format!(
                    r#"stroke="{colour}" stroke-width="{width}" stroke-linecap="round" stroke-linejoin="round" fill="none""#
                )
            }
            Self::Block(colour) => format!(
                r#"stroke="{colour}" stroke-width="{width}" stroke-linecap="square" fill="none""#
            ),
            Self::Area(colour, opacity) => {
                format!(r#"fill="{colour}" opacity="{opacity}" fill-rule="evenodd""#)
            }
            Self::Diamond(colour) => {
                format!(r#"stroke="black" stroke-width="{rim}" fill="{colour}""#)
            }
            Self::Square(colour) | Self::Disc(colour) => format!(
                r#"stroke="{colour}" stroke-width="{width}" fill="{colour}" fill-opacity="{FILL}""#
            ),
            Self::DashedSquare(colour) | Self::DashedDisc(colour) => {
                format!(r#"{} stroke-dasharray="{dash}""#, Self::Square(colour).attributes(width.0))
            }
        }
    }

    /// The path of one dot. Most are lines so short that their caps make the dot; Cairo would draw
    /// no square caps on one of no length.
    pub(crate) fn dot(self, [x, y]: [f64; 2], width: f64) -> String {
        let (half, (x, y)) = (Pixels(0.6 * width), (Pixels(x), Pixels(y)));
        match self {
            Self::Diamond(_) => {
                format!("M{x} {y}m0 -{half}l{half} {half} -{half} {half} -{half} -{half}z")
            }
            _ => format!("M{x} {y}h.05"),
        }
    }

    pub(crate) fn swatch(self, x: f64, y: f64, em: f64) -> String {
        let dot = |width| (width, self.dot([x + em / 2.0, y], width));
        let (width, path) = match self {
            Self::Line(_) => (em / 6.0, format!("M{} {}h{em}", Pixels(x), Pixels(y))),
            Self::Dot(_) | Self::Block(_) => dot(em / 2.5),
            Self::Diamond(_) => dot(em / 1.5),
            Self::Disc(_) | Self::DashedDisc(_) => {
                let half = Pixels(em / 2.0);
                (
                    em / 14.0,
                    format!(
                        "M{} {}a{half} {half} 0 0 0 {em} 0a{half} {half} 0 0 0 -{em} 0z",
                        Pixels(x),
                        Pixels(y)
                    ),
                )
            }
            Self::Square(_) | Self::DashedSquare(_) | Self::Area(..) => {
                (em / 14.0, format!("M{} {}h{em}v{em}h-{em}z", Pixels(x), Pixels(y - em / 2.0)))
            }
        };
        format!(r#"<path d="{path}" {}/>"#, self.attributes(width))
    }
}
