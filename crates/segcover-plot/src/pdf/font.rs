//! Setting text, and embedding the glyphs that were used with the characters that they stand for.

use std::io;

use harfrust::{Buffer, Direction, GlyphId, ShapeOptions, ShaperFont};
use pdf_writer::{
    Filter, Name, Pdf, Rect, Ref, Str,
    types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap},
};
use rustc_hash::FxHashMap;
use subsetter::GlyphRemapper;

use super::packed;

pub(super) const NAME: Name<'_> = Name(b"F");
/// The tag before the name says that it is a subset.
const BASE: Name<'_> = Name(b"SEGCOV+DejaVuSans");
const SYSTEM: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
const UNITS_PER_EM: f64 = 2048.0;

pub(super) fn face() -> io::Result<harfrust::Font> {
    harfrust::Font::new(dejavu::sans::regular(), 0)
        .ok_or_else(|| io::Error::other("the built-in font cannot be read"))
}

/// Lengths are in ems.
#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub(super) code: u16,
    /// What the font says that it takes, and what it takes here.
    pub(super) width: f64,
    pub(super) advance: f64,
    pub(super) offset: [f64; 2],
}

/// A line of text, from left to right.
pub(super) struct Line {
    pub(super) glyphs: Vec<Glyph>,
    pub(super) width: f64,
    /// What it says, unless some of it runs from right to left, which readers work out from the glyphs.
    pub(super) text: Option<String>,
}

pub(super) struct Font<'a> {
    shaper: ShaperFont<'a, 'a>,
    /// For each code, a glyph, what it stands for, and its width. One glyph may stand for several texts.
    codes: Vec<(u16, String, f64)>,
    known: FxHashMap<(u16, String), u16>,
    letters: FxHashMap<char, Glyph>,
}

impl<'a> Font<'a> {
    pub(super) fn new(face: &'a harfrust::Font) -> Self {
        Self {
            shaper: ShaperFont::new(face),
            codes: vec![(0, String::new(), 0.0)],
            known: FxHashMap::default(),
            letters: FxHashMap::default(),
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.codes[1..].iter().all(|own| own.0 != 0)
    }

    pub(super) fn set(&mut self, text: &str) -> Line {
        let text = text
            .replace(|own: char| own.is_control() || ['\u{2028}', '\u{2029}'].contains(&own), " ");
        // Latin, Greek and Cyrillic letters and the usual signs need no shaping, which is slow.
        let is_plain = |own: char| matches!(own, '\0'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{1e00}'..='\u{1fff}' | '\u{2010}'..='\u{2027}');
        let (glyphs, is_rightward): (Vec<_>, _) = match text.chars().all(is_plain) {
            true => (text.chars().map(|own| self.letter(own)).collect(), true),
            false => self.shaped(&text),
        };
        Line {
            width: glyphs.iter().map(|own| own.advance).sum(),
            glyphs,
            text: is_rightward.then_some(text),
        }
    }

    fn letter(&mut self, letter: char) -> Glyph {
        self.letters.get(&letter).copied().unwrap_or_else(|| {
            let glyph = self.glyph(
                self.shaper.nominal_glyph(letter.into()).map_or(0, |own| own.to_u32() as u16),
                letter.into(),
            );
            *self.letters.entry(letter).or_insert(glyph)
        })
    }

    fn glyph(&mut self, id: u16, text: String) -> Glyph {
        let (width, codes) = (
            f64::from(self.shaper.glyph_h_advance(GlyphId::from(id))) / UNITS_PER_EM,
            &mut self.codes,
        );
        let code = *self.known.entry((id, text)).or_insert_with_key(|(_, text)| {
            let code = u16::try_from(codes.len()).ok();
            codes.extend(code.map(|_| (id, text.clone(), width)));
            code.unwrap_or(0)
        });
        Glyph { code, width, advance: width, offset: [0.0; 2] }
    }

    fn shaped(&mut self, text: &str) -> (Vec<Glyph>, bool) {
        let (order, mut glyphs) = (unicode_bidi::ParagraphBidiInfo::new(text, None), Vec::new());
        let (levels, runs) = order.visual_runs(0..text.len());
        for run in runs {
            let (is_leftward, run, mut buffer) =
                (levels[run.start].is_rtl(), &text[run], Buffer::new());
            buffer.push_str(run);
            buffer.set_direction(if is_leftward {
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            });
            buffer.guess_segment_properties();
            if harfrust::shape(&self.shaper, &mut buffer, ShapeOptions::new()).is_err() {
                glyphs.extend(run.chars().map(|own| self.letter(own)));
                continue;
            }
            let placed: Vec<_> =
                buffer.glyph_infos().iter().zip(buffer.glyph_positions()).collect();
            for cluster in placed.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
                let start = cluster[0].0.cluster;
                let end = placed.iter().map(|own| own.0.cluster).filter(|&own| own > start).min();
                let mut letters: Vec<_> = run
                    [start as usize..end.map_or(run.len(), |own| own as usize)]
                    .chars()
                    .collect();
                if is_leftward {
                    letters.reverse();
                }
                // Each glyph of a cluster stands for one of its characters, and the last for the rest.
                for (at, (info, position)) in cluster.iter().enumerate() {
                    let own = letters.iter().skip(at).take(if at + 1 == cluster.len() {
                        usize::MAX
                    } else {
                        1
                    });
                    let [advance, x, y] =
                        [position.x_advance, position.x_offset, position.y_offset]
                            .map(|own| f64::from(own) / UNITS_PER_EM);
                    glyphs.push(Glyph {
                        advance,
                        offset: [x, y],
                        ..self.glyph(info.glyph_id as u16, own.collect())
                    });
                }
            }
        }
        (glyphs, !order.has_rtl())
    }

    pub(super) fn embed(&self, pdf: &mut Pdf, next: &mut impl FnMut() -> Ref) -> io::Result<Ref> {
        let [font, inner, descriptor, file, to_glyphs, to_text] = [(); 6].map(|()| next());
        let (mut kept, mut texts) =
            (GlyphRemapper::new(), UnicodeCmap::new(Name(b"Custom"), SYSTEM));
        let glyphs: Vec<_> =
            self.codes.iter().flat_map(|own| kept.remap(own.0).to_be_bytes()).collect();
        for (code, own) in (0..=u16::MAX).zip(&self.codes).filter(|own| !own.1.1.is_empty()) {
            texts.pair_with_multiple(code, own.1.chars());
        }
        let subset =
            subsetter::subset(dejavu::sans::regular(), 0, &kept).map_err(io::Error::other)?;
        pdf.type0_font(font)
            .base_font(BASE)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(inner)
            .to_unicode(to_text);
        pdf.cid_font(inner)
            .subtype(CidFontType::Type2)
            .base_font(BASE)
            .system_info(SYSTEM)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(to_glyphs)
            .widths()
            .consecutive(0, self.codes.iter().map(|own| (1000.0 * own.2) as f32));
        pdf.font_descriptor(descriptor)
            .name(BASE)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(-1021.0, -463.0, 1794.0, 1233.0))
            .italic_angle(0.0)
            .ascent(928.0)
            .descent(-236.0)
            .cap_height(729.0)
            .stem_v(87.0)
            .font_file2(file);
        pdf.stream(file, &packed(&subset)?)
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);
        pdf.stream(to_glyphs, &glyphs);
        pdf.cmap(to_text, &texts.finish());
        Ok(font)
    }
}
