mod html;
mod pages;
mod table;

pub use table::Table;

use crate::scene::Scene;
use crate::{Error, Figure, render};

/// A document of headings, text, tables and figures.
///
/// ```
/// use plots::{Figure, Lines, Report, Table};
///
/// let mut report = Report::new("Sweep");
/// report.heading("Best").table(Table::new(["eps", "ARI"]).row(["0.3", "0.97"]));
/// report.figure(&Figure::new(Lines::new("eps", "ARI").line("", [[0.1, 0.4], [0.3, 0.97]])))?;
/// assert!(report.html().contains("<h2>Best</h2>"));
/// assert!(report.pdf().starts_with(b"%PDF"));
/// # Ok::<(), plots::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    /// In CSS pixels.
    page: [f32; 2],
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
enum Block {
    Heading(String),
    Subheading(String),
    Text(String),
    Code(String),
    Table(Table),
    Figure { scene: Scene, title: String },
    PageBreak,
}

impl Report {
    /// An empty report under a title.
    pub fn new(title: impl Into<String>) -> Self {
        const A4: [f32; 2] = [793.7, 1122.5];
        Self { title: title.into(), page: A4, blocks: Vec::new() }
    }

    /// Sets the size of the PDF's pages, from 3 to 200 inches each way. The default is A4.
    pub fn page_size(&mut self, width: f64, height: f64) -> &mut Self {
        let pixels = |inches: f64| if inches > 3.0 { inches.min(200.0) } else { 3.0 } as f32 * 96.0;
        self.page = [width, height].map(pixels);
        self
    }

    /// Starts a section.
    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Heading(text.into()))
    }

    /// Starts a part of a section.
    pub fn subheading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Subheading(text.into()))
    }

    /// Adds a paragraph.
    pub fn text(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Text(text.into()))
    }

    /// Adds lines to be copied, such as a command.
    pub fn code(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Code(text.into()))
    }

    /// Adds a table.
    pub fn table(&mut self, table: Table) -> &mut Self {
        self.push(Block::Table(table))
    }

    /// Draws a figure and adds the drawing, so the report keeps none of the figure's data.
    pub fn figure(&mut self, figure: &Figure) -> Result<&mut Self, Error> {
        Ok(self.push(Block::Figure { scene: figure.scene()?, title: figure.caption().to_owned() }))
    }

    /// Starts a new page in print, unless the current one is empty.
    pub fn page_break(&mut self) -> &mut Self {
        self.push(Block::PageBreak)
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.blocks.push(block);
        self
    }

    /// The report as one HTML file, which has no script and loads nothing.
    pub fn html(&self) -> String {
        html::Html(self).to_string()
    }

    /// The report as a PDF file, whose text can be searched and copied.
    pub fn pdf(&self) -> Vec<u8> {
        render::pdf(&pages::typeset(self), &self.title)
    }
}
