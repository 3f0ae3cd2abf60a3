//! Embeds just the glyphs that a PDF uses, in a way that lets readers search and copy its text.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::pdf::deflate;
use crate::font::Weight;

const IDENTITY: SystemInfo<'static> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The code of each character used so far, counted from 1 in each weight. Codes go by character
/// and not by glyph, so that even one which the font lacks can be copied.
#[derive(Default)]
pub(super) struct Fonts(BTreeMap<Weight, BTreeMap<char, u16>>);

pub(super) fn font_name(weight: Weight) -> Name<'static> {
    match weight {
        Weight::Regular => Name(b"CLUSTR+DejaVuSans"),
        Weight::Bold => Name(b"CLUSTB+DejaVuSans-Bold"),
    }
}

impl Fonts {
    /// `text` as the bytes that show it.
    pub(super) fn encode(&mut self, weight: Weight, text: &str) -> Vec<u8> {
        let codes = self.0.entry(weight).or_default();
        let code = |character| match u16::try_from(codes.len() + 1) {
            Ok(next) => *codes.entry(character).or_insert(next),
            Err(_) => codes.get(&character).copied().unwrap_or(0),
        };
        text.chars().map(code).flat_map(u16::to_be_bytes).collect()
    }

    /// Writes the fonts, and the dictionary `list` that names them.
    pub(super) fn embed(&self, file: &mut Pdf, next: &mut Ref, list: Ref) {
        let embed = |(&weight, codes)| (font_name(weight), embed(file, next, weight, codes));
        let fonts: Vec<_> = self.0.iter().map(embed).collect();
        file.indirect(list).dict().pairs(fonts);
    }
}

fn embed(file: &mut Pdf, next: &mut Ref, weight: Weight, codes: &BTreeMap<char, u16>) -> Ref {
    let mut kept = GlyphRemapper::new();
    let mut glyphs = vec![[0; 2]; codes.len() + 1];
    let mut widths = vec![0.0; codes.len() + 1];
    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    for (&character, &code) in codes {
        glyphs[usize::from(code)] = kept.remap(weight.glyph(character).0).to_be_bytes();
        widths[usize::from(code)] = weight.advance(character) * 1000.0;
        characters.pair(code, character);
    }
    let outlines = subsetter::subset(weight.file(), 0, &kept).expect("the built-in font is valid");
    let [outlines, glyphs, characters] = [&outlines, glyphs.as_flattened(), &characters.finish()]
        .map(|bytes| {
            let id = next.bump();
            file.stream(id, &deflate(bytes)).filter(Filter::FlateDecode);
            id
        });

    let [font, descendant, descriptor] = [(); 3].map(|()| next.bump());
    let (name, face) = (font_name(weight), weight.face());
    file.type0_font(font)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(characters);
    let mut cid = file.cid_font(descendant);
    cid.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY);
    cid.font_descriptor(descriptor).cid_to_gid_map_stream(glyphs);
    cid.widths().consecutive(0, widths);
    cid.finish();

    let size = |units: i16| f32::from(units) * 1000.0 / f32::from(face.units_per_em());
    let all = face.global_bounding_box();
    file.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(size(all.x_min), size(all.y_min), size(all.x_max), size(all.y_max)))
        .italic_angle(0.0)
        .ascent(size(face.ascender()))
        .descent(size(face.descender()))
        .cap_height(size(face.capital_height().unwrap_or(face.ascender())))
        .stem_v(90.0)
        .font_file2(outlines);
    font
}
