//! The built-in font, and the measuring of text.

use std::sync::LazyLock;

use plotters_backend::FontStyle;
use ttf_parser::{Face, GlyphId};

/// A weight of DejaVu Sans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    Regular,
    Bold,
}

impl Weight {
    pub(crate) fn file(self) -> &'static [u8] {
        match self {
            Self::Regular => dejavu::sans::regular(),
            Self::Bold => dejavu::sans::bold(),
        }
    }

    pub(crate) fn face(self) -> &'static Face<'static> {
        static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
            [Weight::Regular, Weight::Bold]
                .map(|weight| Face::parse(weight.file(), 0).expect("the built-in font is valid"))
        });
        &FACES[self as usize]
    }

    /// The glyph for a character, or an empty box if the font has none.
    pub(crate) fn glyph(self, character: char) -> GlyphId {
        self.face().glyph_index(character).unwrap_or_default()
    }

    /// The width of a character at size 1.
    pub(crate) fn advance(self, character: char) -> f32 {
        let units = self.face().glyph_hor_advance(self.glyph(character)).unwrap_or(0);
        f32::from(units) / f32::from(self.face().units_per_em())
    }
}

impl From<Weight> for FontStyle {
    fn from(weight: Weight) -> Self {
        match weight {
            Weight::Regular => Self::Normal,
            Weight::Bold => Self::Bold,
        }
    }
}

/// A weight at a size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Font {
    pub(crate) weight: Weight,
    pub(crate) size: f32,
}

impl Font {
    /// For tick marks and cells.
    pub(crate) const SMALL: Self = Self::regular(10.0);
    /// For the titles of axes, and legends.
    pub(crate) const LABEL: Self = Self::regular(11.0);

    pub(crate) const fn regular(size: f32) -> Self {
        Self { weight: Weight::Regular, size }
    }

    pub(crate) const fn bold(size: f32) -> Self {
        Self { weight: Weight::Bold, size }
    }

    pub(crate) fn width(self, text: &str) -> f32 {
        printable(text).map(|character| self.weight.advance(character)).sum::<f32>() * self.size
    }

    /// The width of the widest of `texts`.
    pub(crate) fn widest(self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> f32 {
        texts.into_iter().map(|text| self.width(text.as_ref())).fold(0.0, f32::max)
    }

    /// `text`, cut short with an ellipsis if it is wider than `room`.
    pub(crate) fn shorten(self, text: &str, room: f32) -> String {
        if self.fitting(text, room) == text.len() {
            return text.to_owned();
        }
        format!("{}…", &text[..self.fitting(text, room - self.width("…"))])
    }

    /// `text` in lines no wider than `room`, broken at spaces where it has any.
    pub(crate) fn wrap(self, text: &str, room: f32) -> Vec<&str> {
        let mut lines = Vec::new();
        for mut rest in text.lines() {
            loop {
                let end = self.fitting(rest, room).max(rest.ceil_char_boundary(1));
                if end == rest.len() {
                    break lines.push(rest);
                }
                let space = rest[..rest.ceil_char_boundary(end + 1)].rfind(' ');
                let (line, after) = rest.split_at(space.filter(|&at| at > 0).unwrap_or(end));
                lines.push(line);
                rest = after.trim_start_matches(' ');
            }
        }
        lines
    }

    /// The length in bytes of the longest start of `text` that fits in `room`.
    fn fitting(self, text: &str, room: f32) -> usize {
        const ROUNDING: f32 = 0.05;
        let mut width = 0.0;
        let overflow = text.char_indices().zip(printable(text)).find(|&(_, character)| {
            width += self.weight.advance(character) * self.size;
            width > room + ROUNDING
        });
        overflow.map_or(text.len(), |((at, _), _)| at)
    }
}

/// The characters of `text`, with a space for each that neither XML nor a line of type can hold.
pub(crate) fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_and_inside_words_that_are_too_long() {
        let font = Font::LABEL;
        let room = font.width("000 000");
        assert_eq!(font.wrap("123 456 789\n\n1", room), ["123 456", "789", "", "1"]);
        assert_eq!(font.wrap("1234567890", room), ["123456", "7890"]);
        assert_eq!(font.wrap("äö", 0.0), ["ä", "ö"]);
    }

    #[test]
    fn only_text_that_overflows_is_shortened() {
        let font = Font::LABEL;
        assert_eq!(font.shorten("12345", font.width("12345")), "12345");
        assert_eq!(font.shorten("123456", font.width("12345")), "123…");
    }
}
