use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

use crate::canvas::{Canvas, LargeLayers, text_style};
use crate::colour::Colour;
use crate::font::Font;
use crate::render::SceneElement;
use crate::scene::{Rect, Scene};
use crate::{Chart, Error, Format, render};

/// The longest side of a figure. Its bitmap then takes 1 GB at most.
const LONGEST_SIDE: u32 = 8192;
const MARGIN: f32 = 14.0;
const GAP: f32 = 16.0;
const TITLE_ROOM: f32 = 26.0;
/// A grid shrinks its panels towards this width, but not below [`SMALLEST_PANEL`] of their own.
const GRID_WIDTH: f32 = 1100.0;
const SMALLEST_PANEL: f32 = 0.42;

/// A chart or a grid of figures, with a title and a size: what becomes one picture.
#[derive(Clone, Debug)]
pub struct Figure {
    content: Content,
    title: String,
    size: Option<[u32; 2]>,
}

#[derive(Clone, Debug)]
enum Content {
    Chart(Chart),
    Note(String),
    Grid { columns: usize, panels: Vec<Figure> },
}

impl Figure {
    /// A figure of one chart.
    pub fn new(chart: impl Into<Chart>) -> Self {
        Self::of(Content::Chart(chart.into()))
    }

    /// A few words in a grey box, to stand in for a panel that is missing.
    pub fn note(text: impl Into<String>) -> Self {
        Self::of(Content::Note(text.into()))
    }

    /// `panels` in rows of `columns`. A panel may itself be a grid.
    pub fn grid(columns: usize, panels: impl IntoIterator<Item = Self>) -> Self {
        let panels: Vec<_> = panels.into_iter().collect();
        Self::of(Content::Grid { columns: columns.min(panels.len()).max(1), panels })
    }

    fn of(content: Content) -> Self {
        Self { content, title: String::new(), size: None }
    }

    /// Sets a line of text above the figure.
    #[must_use]
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets the size in CSS pixels, 96 to the inch. PNG and JPEG have twice as many each way.
    #[must_use]
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: Some([width, height]), ..self }
    }

    /// The contents of the picture's file.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        Ok(render::encode(&self.scene()?, format, &self.title))
    }

    /// Draws the figure on an area of [`plotters`], with any back end.
    ///
    /// The figure fills the area, at one pixel to a CSS pixel. If it has a [`size`](Self::size), it
    /// is laid out at that size and scaled to fit, from the top left corner. It paints no
    /// background, and its colours are meant for white.
    ///
    /// A back end that has text of its own, such as SVG, gets text. Any other gets the pixels of
    /// the built-in font, so plotters needs none of its font features. Every point is drawn as a
    /// mark of its own, on whole pixels: for millions, [`render`](Self::render) is faster and its
    /// vector files are smaller.
    ///
    /// ```
    /// use plots::{Figure, Lines};
    /// use plotters::prelude::*;
    /// use plotters_svg::SVGBackend;
    ///
    /// let mut svg = String::new();
    /// {
    ///     let root = SVGBackend::with_string(&mut svg, (900, 400)).into_drawing_area();
    ///     root.fill(&WHITE)?;
    ///     let (left, _yours) = root.split_horizontally(450);
    ///     let lines = Lines::new("eps", "ARI").line("dbscan", [[0.1, 0.4], [0.3, 0.97]]);
    ///     Figure::new(lines).title("Sweep").draw_on(&left)?;
    ///     root.present()?;
    /// }
    /// assert!(svg.contains("Sweep"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn draw_on<DB: DrawingBackend>(&self, area: &DrawingArea<DB, Shift>) -> Result<(), Error> {
        let available = checked(area.dim_in_pixel().into())?;
        let size = self.size.map_or(Ok(available), checked)?;
        let scale = (available[0] / size[0]).min(available[1] / size[1]);
        let scene = self.record(size, LargeLayers::Keep)?.scaled(scale);
        Ok(area.draw(&SceneElement(scene))?)
    }

    pub(crate) fn caption(&self) -> &str {
        &self.title
    }

    pub(crate) fn scene(&self) -> Result<Scene, Error> {
        let size = checked(self.wanted_size().map(|side| side.ceil() as u32))?;
        self.record(size, LargeLayers::Rasterize)
    }

    fn record(&self, size: [f32; 2], large_layers: LargeLayers) -> Result<Scene, Error> {
        let canvas = Canvas::new(size, large_layers);
        let area = Rect::new([0.0; 2], size).inset(MARGIN, MARGIN, MARGIN, MARGIN);
        self.draw(&canvas, area, Font::bold(14.0))?;
        Ok(canvas.into_scene())
    }

    fn wanted_size(&self) -> [f32; 2] {
        if let Some(size) = self.size {
            return size.map(|side| side as f32);
        }
        let [width, height] = match &self.content {
            Content::Chart(chart) => chart.wanted_size(),
            Content::Note(_) => [240.0, 160.0],
            Content::Grid { columns, panels } => {
                let [width, height] = [0, 1].map(|side| {
                    tracks(*columns, panels, side).iter().sum::<f32>().max(4.0 * MARGIN)
                });
                let shrink = *columns > 1 && panels.iter().all(|panel| panel.size.is_none());
                let scale =
                    if shrink { (GRID_WIDTH / width).clamp(SMALLEST_PANEL, 1.0) } else { 1.0 };
                [width * scale, height * scale]
            }
        };
        [width, height + if self.title.is_empty() { 0.0 } else { TITLE_ROOM }]
    }

    fn draw(&self, canvas: &Canvas, mut area: Rect, title_font: Font) -> Result<(), Error> {
        if !self.title.is_empty() {
            // A long title is set smaller before it is cut.
            let fit = (area.width() / title_font.width(&self.title)).clamp(0.75, 1.0);
            let font = Font { size: title_font.size * fit, ..title_font };
            let at = [area.centre()[0], area.top + 8.0];
            let style = text_style(font, Colour::TEXT, HPos::Center);
            canvas.text(&font.shorten(&self.title, area.width()), &style, at)?;
            area = area.inset(0.0, title_font.size + 10.0, 0.0, 0.0);
        }
        match &self.content {
            Content::Chart(chart) => chart.draw(canvas, area)?,
            Content::Note(text) => draw_note(canvas, area, text)?,
            Content::Grid { columns, panels } => {
                let across = distribute(&tracks(*columns, panels, 0), area.left, area.width());
                let down = distribute(&tracks(*columns, panels, 1), area.top, area.height());
                for (index, panel) in panels.iter().enumerate() {
                    let ((left, right), (top, bottom)) =
                        (across[index % columns], down[index / columns]);
                    panel.draw(canvas, Rect { left, top, right, bottom }, Font::bold(11.5))?;
                }
            }
        }
        Ok(())
    }
}

/// A size in pixels, if a picture can have it.
fn checked([width, height]: [u32; 2]) -> Result<[f32; 2], Error> {
    if [width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
        Ok([width as f32, height as f32])
    } else {
        Err(Error::Size { width, height, limit: LONGEST_SIDE })
    }
}

/// The width that each column of a grid wants (`side` 0), or the height that each row does (1).
fn tracks(columns: usize, panels: &[Figure], side: usize) -> Vec<f32> {
    let mut lengths = vec![1.0_f32; [columns, panels.len().div_ceil(columns)][side]];
    for (index, panel) in panels.iter().enumerate() {
        let length = &mut lengths[[index % columns, index / columns][side]];
        *length = length.max(panel.wanted_size()[side]);
    }
    lengths
}

/// The start and end of each track, when `length` is shared in proportion with gaps between.
fn distribute(tracks: &[f32], mut start: f32, length: f32) -> Vec<(f32, f32)> {
    let room = (length - GAP * (tracks.len() as f32 - 1.0)).max(0.0);
    let scale = room / tracks.iter().sum::<f32>();
    let place = |track: &f32| {
        let ends = (start, start + track * scale);
        start = ends.1 + GAP;
        ends
    };
    tracks.iter().map(place).collect()
}

fn draw_note(canvas: &Canvas, area: Rect, text: &str) -> Result<(), Error> {
    const LINE: f32 = 16.0;
    canvas.area(area).fill(&Colour::BACKGROUND)?;
    let mut lines = Font::LABEL.wrap(text, area.width() - GAP);
    lines.truncate((area.height() / LINE) as usize);
    let [x, middle] = area.centre();
    for (row, line) in lines.iter().enumerate() {
        let y = middle + (row as f32 - (lines.len() - 1) as f32 / 2.0) * LINE;
        canvas.text(line, &text_style(Font::LABEL, Colour::MUTED, HPos::Center), [x, y])?;
    }
    Ok(())
}
