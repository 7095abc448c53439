use std::io;

use resvg::{tiny_skia, usvg};

use crate::Scene;

impl Scene<'_> {
    /// The picture of [`Self::svg`] as PNG. The font is built in, so it looks the same everywhere.
    ///
    /// # Errors
    /// If the picture is too large to be drawn.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        let fonts = usvg::FontdbResolver::new(|| {
            let mut fonts = usvg::fontdb::Database::new();
            fonts.load_font_data(dejavu::sans::regular().to_vec());
            fonts
        });
        let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&self.svg(), &usvg::Options::default(), &resolvers)
            .map_err(io::Error::other)?;
        let size = tree.size().to_int_size();
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
            .ok_or_else(|| io::Error::other("the picture is too large"))?;
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
        pixels.encode_png().map_err(io::Error::other)
    }
}
