use std::io;

use resvg::{
    tiny_skia::{Color, Pixmap, PixmapPaint, Transform},
    usvg,
};

use crate::{
    canvas::Canvas,
    chart::Chart,
    furniture,
    layers::layers,
    numbers::{DIGIT_WIDTH, Numbers, numbers},
    raster::Raster,
    scene::Scene,
    style::PALETTE,
};

impl Scene<'_> {
    /// The picture of [`Self::svg`] as PNG. The font is built in, so it looks the same everywhere.
    ///
    /// # Errors
    /// If the picture is too large to be drawn.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        let canvas = Canvas::new(self);
        let (layers, mut pixels) = (layers(self, &canvas), blank(canvas.width, canvas.height)?);
        pixels.fill(Color::WHITE);
        let size = [pixels.width(), pixels.height()];
        let mut raster =
            Raster { bytes: pixels.data_mut(), size: size.map(|pixels| pixels as usize) };
        layers.iter().for_each(|layer| raster.draw(layer));
        stamp_numbers(&numbers(self, &canvas), &mut pixels)?;
        let mut svg = furniture::opening(canvas.width, canvas.height, canvas.em);
        furniture::write(&mut svg, self, &canvas, &layers).map_err(io::Error::other)?;
        render(&(svg + "</svg>"), &mut pixels)?;

        encoded(&pixels)
    }
}

impl Chart {
    /// The picture of [`Self::svg`] as PNG.
    ///
    /// # Errors
    /// If the picture is too large to be drawn.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        let [width, height] = self.size();
        let mut pixels = blank(width, height)?;
        render(&self.svg(), &mut pixels)?;
        encoded(&pixels)
    }
}

fn encoded(pixels: &Pixmap) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    encoder.write_header()?.write_image_data(pixels.data())?;
    Ok(bytes)
}

fn blank(width: f64, height: f64) -> io::Result<Pixmap> {
    Pixmap::new(width as u32, height as u32)
        .ok_or_else(|| io::Error::other("the picture is too large"))
}

fn render(svg: &str, pixels: &mut Pixmap) -> io::Result<()> {
    let fonts = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
        .map_err(io::Error::other)?;
    resvg::render(&tree, Transform::identity(), &mut pixels.as_mut());
    Ok(())
}

/// Sets each digit once, and copies it to wherever it stands: first all halos, and then all digits.
fn stamp_numbers(Numbers { size, placed }: &Numbers, pixels: &mut Pixmap) -> io::Result<()> {
    let halo = format!(
        r#"fill="white" stroke="white" stroke-width="{}" stroke-linejoin="round""#,
        size / 4.0
    );
    let (inset, side) = ((size / 4.0).ceil(), (1.5 * size).ceil());
    for paint in
        [halo, format!(r#"fill="{}""#, PALETTE.numbers)].iter().filter(|_| !placed.is_empty())
    {
        let set = |digit| {
            let (mut glyph, opening) = (blank(side, side)?, furniture::opening(side, side, *size));
            render(
                &format!(r#"{opening}<text x="{inset}" y="{size}" {paint}>{digit}</text></svg>"#),
                &mut glyph,
            )
            .map(|()| glyph)
        };
        let glyphs = (0..10).map(set).collect::<io::Result<Vec<_>>>()?;
        for &([x, y], number) in placed {
            for (digit, place) in number.to_string().bytes().zip(0..) {
                let left = f64::from(x) - inset + (DIGIT_WIDTH * size).round() * f64::from(place);
                let (glyph, top) =
                    (glyphs[usize::from(digit - b'0')].as_ref(), f64::from(y) - size);
                pixels.draw_pixmap(
                    left.round() as i32,
                    top.round() as i32,
                    glyph,
                    &PixmapPaint::default(),
                    Transform::identity(),
                    None,
                );
            }
        }
    }
    Ok(())
}
