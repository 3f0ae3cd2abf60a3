//! The list that explains a chart's markers.
//!
//! It is made of the elements of plotters, but not by its `configure_series_labels`. That measures
//! text with the system's fonts once any crate in a program turns them on, and fails without them.

use plotters::style::text_anchor::HPos;

use crate::Error;
use crate::canvas::{Canvas, text_style, units};
use crate::colour::Colour;
use crate::font::Font;
use crate::marker::Marker;
use crate::scene::Rect;

const ROW: f32 = 18.0;
const MARKER_ROOM: f32 = 28.0;

#[derive(Debug, Default)]
pub(crate) struct Legend(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    marker: Marker,
    colour: Colour,
    label: String,
}

impl Legend {
    /// With more clusters than this, a legend leaves them out.
    pub(crate) const MOST_CLUSTERS: usize = 20;

    pub(crate) fn add(&mut self, marker: Marker, colour: Colour, label: impl Into<String>) {
        self.0.push(Entry { marker, colour, label: label.into() });
    }

    /// The height that shows every entry.
    pub(crate) fn height(&self) -> f32 {
        self.0.len() as f32 * ROW
    }

    /// Draws the legend down the right of `area`, and returns the rest of it.
    pub(crate) fn draw(&self, canvas: &Canvas, area: Rect) -> Result<Rect, Error> {
        if self.0.is_empty() {
            return Ok(area);
        }
        let labels = self.0.iter().map(|entry| &entry.label);
        let label_room = Font::LABEL.widest(labels).min(area.width() * 0.3);
        let left = area.right - label_room - MARKER_ROOM;
        let rows = ((area.height() / ROW) as usize).max(1);
        let style = text_style(Font::LABEL, Colour::TEXT, HPos::Left);
        for (row, entry) in self.0.iter().take(rows).enumerate() {
            let y = area.top + (row as f32 + 0.5) * ROW;
            let label = if row + 1 == rows && self.0.len() > rows {
                format!("+ {}", self.0.len() - row)
            } else {
                let marker = entry.marker.at((units(left + 14.0), units(y)), entry.colour);
                canvas.root().draw(&marker)?;
                Font::LABEL.shorten(&entry.label, label_room)
            };
            canvas.text(&label, &style, [left + 26.0, y])?;
        }
        Ok(Rect { right: left, ..area })
    }
}
