//! From shapes to the bytes of a file, or to a back end of plotters.

mod backend;
mod bitmap;
mod glyphs;
mod pdf;
mod pdf_fonts;
mod svg;

use std::path::Path;

pub(crate) use backend::SceneElement;
pub(crate) use bitmap::Bitmap;
pub(crate) use pdf::pdf;
pub(crate) use svg::Svg;

use crate::Error;
use crate::scene::{Rect, Scene};

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A lossless bitmap.
    Png,
    /// Vectors and real text.
    Svg,
    /// A lossy bitmap.
    Jpeg,
    /// One page of vectors and real text.
    Pdf,
}

impl Format {
    /// The format that the extension of `path` names, in either case.
    pub fn from_path(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("png") => Ok(Self::Png),
            Some("svg") => Ok(Self::Svg),
            Some("jpg" | "jpeg") => Ok(Self::Jpeg),
            Some("pdf") => Ok(Self::Pdf),
            _ => Err(Error::UnknownFormat(path.display().to_string())),
        }
    }
}

pub(crate) fn encode(scene: &Scene, format: Format, title: &str) -> Vec<u8> {
    let bitmap = || Bitmap::paint(Rect::new([0.0; 2], scene.size), &scene.shapes);
    match format {
        Format::Png => bitmap().png(),
        Format::Jpeg => bitmap().jpeg(),
        Format::Svg => Svg { scene, title }.to_string().into_bytes(),
        Format::Pdf => pdf(std::slice::from_ref(scene), title),
    }
}
