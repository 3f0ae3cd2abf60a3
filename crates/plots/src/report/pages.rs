//! Sets a report on pages.

use super::{Block, Report, Table};
use crate::colour::Colour;
use crate::font::Font;
use crate::scene::{Anchor, Paint, Rect, Scene, Shape, Stroke, Text};

const MARGIN: f32 = 54.0;
const LEADING: f32 = 1.5;
const SPACE: f32 = 10.0;
/// A figure shrinks to this share of its size sooner than leave the rest of a page empty.
const TIGHTEST_FIGURE: f32 = 0.75;
const BODY: Font = Font::regular(11.5);
const HIGHLIGHT: Colour = Colour([0xea, 0xf1, 0xfb]);

pub(super) fn typeset(report: &Report) -> Vec<Scene> {
    let body = Rect::new([0.0; 2], report.page).inset(MARGIN, MARGIN, MARGIN, MARGIN);
    let mut pages = Pages { done: Vec::new(), page: Scene::new(report.page), body, y: body.top };
    pages.paragraph(&report.title, Font::bold(21.0), None);
    for (index, block) in report.blocks.iter().enumerate() {
        let following = &report.blocks[index + 1..];
        match block {
            Block::Heading(text) => pages.heading(text, Font::bold(15.0), following),
            Block::Subheading(text) => pages.heading(text, Font::bold(12.0), following),
            Block::Text(text) => pages.paragraph(text, BODY, None),
            Block::Code(text) => {
                pages.paragraph(text, Font::regular(10.5), Some(Colour::BACKGROUND))
            }
            Block::Table(table) => pages.table(table),
            Block::Figure { scene, .. } => pages.figure(scene),
            Block::PageBreak => pages.turn(),
        }
    }
    pages.finish()
}

struct Pages {
    done: Vec<Scene>,
    page: Scene,
    body: Rect,
    /// Where the next thing goes.
    y: f32,
}

impl Pages {
    fn turn(&mut self) {
        if !self.page.shapes.is_empty() {
            let blank = Scene::new(self.page.size);
            self.done.push(std::mem::replace(&mut self.page, blank));
        }
        self.y = self.body.top;
    }

    fn fits(&self, height: f32) -> bool {
        self.y + height <= self.body.bottom
    }

    /// Takes a strip across the page, on the next one if need be.
    fn take(&mut self, height: f32) -> Rect {
        if !self.fits(height) {
            self.turn();
        }
        self.y += height;
        Rect { top: self.y - height, bottom: self.y, ..self.body }
    }

    fn finish(mut self) -> Vec<Scene> {
        self.turn();
        if self.done.is_empty() {
            self.done.push(self.page);
        }
        let (count, at) =
            (self.done.len(), [self.body.centre()[0], self.body.bottom + MARGIN / 2.0]);
        for (index, page) in self.done.iter_mut().enumerate() {
            let number = format!("{} / {count}", index + 1);
            page.text(Text::new(&number, at, Font::SMALL, Anchor::Middle).colour(Colour::MUTED));
        }
        self.done
    }

    /// A heading stays on the page of what follows it.
    fn heading(&mut self, text: &str, font: Font, following: &[Block]) {
        let next = match following.first() {
            Some(Block::Figure { scene, .. }) => {
                scene.size[1] * self.figure_scale(scene) * TIGHTEST_FIGURE
            }
            _ => 6.0 * BODY.size * LEADING,
        };
        if !self.fits(2.5 * SPACE + font.size * LEADING + next) {
            self.turn();
        }
        if !self.page.shapes.is_empty() {
            self.y += SPACE;
        }
        self.paragraph(text, font, None);
    }

    fn paragraph(&mut self, text: &str, font: Font, ground: Option<Colour>) {
        let indent = if ground.is_some() { 8.0 } else { 0.0 };
        for line in font.wrap(text, self.body.width() - 2.0 * indent) {
            let strip = self.take((font.size * LEADING + indent / 2.0).round());
            if let Some(colour) = ground {
                self.page.add(Shape::rect(strip, Paint::Fill(colour)));
            }
            let at = [strip.left + indent, strip.centre()[1]];
            self.page.text(Text::new(line, at, font, Anchor::Start));
        }
        self.y += SPACE;
    }

    /// A figure keeps its size if it fits a page with a heading above it.
    fn figure_scale(&self, figure: &Scene) -> f32 {
        let [width, height] = figure.size;
        (self.body.width() / width).min(0.85 * self.body.height() / height).min(1.0)
    }

    fn figure(&mut self, figure: &Scene) {
        let full = self.figure_scale(figure);
        let rest = (self.body.bottom - self.y).floor() / figure.size[1];
        let scale = if rest >= TIGHTEST_FIGURE * full { rest.min(full) } else { full };
        let strip = self.take((figure.size[1] * scale).floor());
        let left = strip.centre()[0] - figure.size[0] * scale / 2.0;
        self.page.place(figure, scale, [left, strip.top]);
        self.y += SPACE;
    }

    /// The headers are repeated on each page that the table reaches.
    fn table(&mut self, table: &Table) {
        let columns = Columns::fit(table, self.body.width());
        let (regular, bold) = (Font::regular(columns.size), Font::bold(columns.size));
        let header_height = columns.height(&table.headers, bold);
        if !self.fits(header_height + table.rows.first().map_or(0.0, |r| columns.height(r, bold))) {
            self.turn();
        }
        self.row(&columns, &table.headers, bold, Some(Colour::BACKGROUND));
        for (index, row) in table.rows.iter().enumerate() {
            if !self.fits(columns.height(row, regular)) {
                self.turn();
                self.row(&columns, &table.headers, bold, Some(Colour::BACKGROUND));
            }
            self.row(
                &columns,
                row,
                regular,
                table.highlighted.contains(&index).then_some(HIGHLIGHT),
            );
        }
        self.y += SPACE;
    }

    fn row(&mut self, columns: &Columns, cells: &[String], font: Font, ground: Option<Colour>) {
        let strip = self.take(columns.height(cells, font));
        let strip = Rect { right: strip.left + columns.widths.iter().sum::<f32>(), ..strip };
        if let Some(colour) = ground {
            self.page.add(Shape::rect(strip, Paint::Fill(colour)));
        }
        let rule = Stroke::new(Colour::GRID, 0.8);
        self.page.line([strip.left, strip.bottom], [strip.right, strip.bottom], rule);
        let (mut left, padding) = (strip.left, columns.padding());
        for ((cell, &width), &numeric) in cells.iter().zip(&columns.widths).zip(&columns.numeric) {
            let (x, anchor) = if numeric {
                (left + width - padding, Anchor::End)
            } else {
                (left + padding, Anchor::Start)
            };
            for (index, line) in font.wrap(cell, width - 2.0 * padding).into_iter().enumerate() {
                let y = strip.top + padding / 2.0 + (index as f32 + 0.5) * font.size * LEADING;
                self.page.text(Text::new(line, [x, y], font, anchor));
            }
            left += width;
        }
    }
}

/// The measurements of a table.
struct Columns {
    size: f32,
    widths: Vec<f32>,
    numeric: Vec<bool>,
}

impl Columns {
    /// The padding on each side of a cell, as a share of the font's size.
    const PADDING: f32 = 0.7;

    /// A table that is too wide is first set smaller; then its widest columns wrap.
    fn fit(table: &Table, room: f32) -> Self {
        let at_size_one = |column: usize| {
            let cells = Font::regular(1.0).widest(table.rows.iter().map(|row| &row[column]));
            cells.max(Font::bold(1.0).width(&table.headers[column])) + 2.0 * Self::PADDING
        };
        let natural: Vec<_> = (0..table.headers.len()).map(at_size_one).collect();
        let size = (room / natural.iter().sum::<f32>()).clamp(7.5, 10.5);
        let mut widths: Vec<_> = natural.iter().map(|width| width * size).collect();
        let mut narrowest_first: Vec<_> = widths.iter_mut().collect();
        narrowest_first.sort_by(|a, b| a.total_cmp(b));
        let (mut room, count) = (room, narrowest_first.len());
        for (placed, width) in narrowest_first.into_iter().enumerate() {
            *width = width.min(room / (count - placed) as f32);
            room -= *width;
        }
        Self { size, widths, numeric: table.numeric_columns() }
    }

    fn padding(&self) -> f32 {
        self.size * Self::PADDING
    }

    fn height(&self, cells: &[String], font: Font) -> f32 {
        let lines =
            |(cell, width): (&String, &f32)| font.wrap(cell, width - 2.0 * self.padding()).len();
        let most = cells.iter().zip(&self.widths).map(lines).fold(1, usize::max);
        most as f32 * font.size * LEADING + self.padding()
    }
}
