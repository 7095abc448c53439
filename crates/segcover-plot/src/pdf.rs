//! A plan on paper: a book with a sheet for each page, or a map with a list for a crew.

mod book;
mod font;
mod lists;
mod map;
mod names;
mod overview;
mod picture;
mod sheet;

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::{
    Filter, Name, Pdf, Rect, Ref, TextStr,
    types::{ActionType, AnnotationType},
};

use crate::Scene;
use font::Font;
use sheet::{OPACITIES, POINTS_PER_MM, Sheet};

/// In millimetres, as all lengths on paper are.
const A4: [f64; 2] = [210.0, 297.0];

/// What to print of a scene.
#[derive(Debug)]
pub enum Print<'a> {
    /// An overview, a sheet for each shape, and an index.
    Book(Book<'a>),
    /// The picture, and these rows, of which the first has the headings.
    List(Vec<Vec<String>>),
}

/// How the shapes become sheets.
#[derive(Debug)]
pub struct Book<'a> {
    /// Its width and its height. The default is A4.
    pub paper: Option<[f64; 2]>,
    /// The paper on each side of the map.
    pub border: f64,
    /// The denominator. Without one, a page fills its sheet.
    pub scale: Option<f64>,
    /// For each shape, the metres of the plane that a metre on the ground takes there, and the direction of north.
    pub grounds: Vec<(f64, Option<[f64; 2]>)>,
    /// For each figure. An empty one is none.
    pub names: Vec<&'a str>,
}

impl Scene<'_> {
    /// The document in vectors, and whether its font has all the characters that it uses.
    #[doc(hidden)]
    pub fn pdf(&self, print: &Print<'_>) -> io::Result<(Vec<u8>, bool)> {
        let face = font::face()?;
        let mut font = Font::new(&face);
        let sheets = match print {
            Print::Book(book) => book::sheets(self, book, &mut font),
            Print::List(rows) => [picture::sheet(self, &mut font)]
                .into_iter()
                .chain(lists::table(rows, &mut font))
                .collect(),
        };
        let mut pdf = Pdf::new();
        let mut ids = (1..).map(Ref::new);
        let mut next = || ids.next().unwrap_or(Ref::new(1));
        let [catalog, tree, info, resources] = [(); 4].map(|()| next());
        let pages: Vec<_> = sheets.iter().map(|_| next()).collect();
        // A viewer that shrinks a sheet to fit its printer would falsify the scale.
        pdf.catalog(catalog)
            .pages(tree)
            .viewer_preferences()
            .pair(Name(b"PrintScaling"), Name(b"None"));
        pdf.pages(tree).kids(pages.iter().copied()).count(pages.len() as i32);
        pdf.document_info(info)
            .title(TextStr(self.caption.lines().next().unwrap_or_default()))
            .producer(TextStr("segcover"));
        for (Sheet { content, size: [width, height], links }, &id) in sheets.into_iter().zip(&pages)
        {
            let (stream, in_points) =
                (next(), |area: [f64; 4]| area.map(|own| (own * POINTS_PER_MM) as f32));
            let rect = |area| {
                let [left, bottom, right, top] = in_points(area);
                Rect::new(left, bottom, right, top)
            };
            pdf.stream(stream, &packed(&content.finish())?).filter(Filter::FlateDecode);
            let links: Vec<_> = links
                .into_iter()
                .filter_map(|(area, to)| Some((next(), area, *pages.get(to)?)))
                .collect();
            for &(id, area, to) in &links {
                let mut link = pdf.annotation(id);
                link.subtype(AnnotationType::Link).rect(rect(area)).border(0.0, 0.0, 0.0, None);
                link.action().action_type(ActionType::GoTo).destination().page(to).fit();
            }
            let mut page = pdf.page(id);
            page.parent(tree)
                .media_box(rect([0.0, 0.0, width, height]))
                .contents(stream)
                .pair(Name(b"Resources"), resources);
            page.annotations(links.iter().map(|own| own.0));
        }
        let font_id = font.embed(&mut pdf, &mut next)?;
        let mut shared = pdf.indirect(resources).dict();
        shared.insert(Name(b"Font")).dict().pair(font::NAME, font_id);
        let mut states = shared.insert(Name(b"ExtGState")).dict();
        OPACITIES
            .iter()
            .for_each(|&(name, opacity)| _ = states.insert(name).dict().pair(Name(b"ca"), opacity));
        drop(states);
        drop(shared);
        Ok((pdf.finish(), font.is_complete()))
    }
}

fn packed(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes)?;
    encoder.finish()
}
