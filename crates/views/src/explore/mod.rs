//! A page on which sliders choose clusters from a hierarchy.
//!
//! The page holds the points and the tree's edges. Its scripts repeat the cheap last stage of each
//! algorithm, from the tree to labels, and a browser test holds them to the command's results.

mod payload;

use hdbscan_tree::Hierarchy;
use plots::Plane;
use spatial::Edge;
use types::Points;

use self::payload::Method;
use crate::{Error, shell};

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");

/// Longer cells are cut short in a tooltip.
const MOST_CHARACTERS: usize = 200;

/// One HTML file that needs no network, for exploring a hierarchy with sliders.
///
/// ```
/// use views::Explorer;
///
/// let points = types::Points::new(&[0.0, 1.0, 2.0, 10.0, 11.0, 12.0], 1)?;
/// let tree = druhg::Druhg::new().tree(points)?;
/// let explorer = Explorer::druhg(&tree, 2, 4).name("two groups");
/// let html = explorer.html(&plots::Plane::of(points), points)?;
/// assert!(html.contains("two groups"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Explorer<'a> {
    len: usize,
    edges: &'a [Edge],
    method: Method,
    name: String,
    command: String,
    /// The input row of each point, and the number of input rows, if some were left out.
    rows: Option<(Vec<usize>, usize)>,
    columns: Vec<(String, Vec<String>)>,
}

impl<'a> Explorer<'a> {
    /// Sliders for the size range, which starts at these numbers of points, and for the edge.
    pub fn druhg(tree: &'a druhg::Tree, min_size: usize, max_size: usize) -> Self {
        Self::new(tree.len(), tree.edges(), Method::druhg(tree, min_size, max_size))
    }

    /// Sliders for the minimum cluster size, which starts as given, and for the cut.
    pub fn hdbscan(tree: &'a Hierarchy, min_cluster_size: usize) -> Self {
        let method = Method::Hdbscan { min_cluster_size: min_cluster_size.max(2) };
        Self::new(tree.len(), tree.edges(), method)
    }

    fn new(len: usize, edges: &'a [Edge], method: Method) -> Self {
        let (name, command) = ("Points".to_owned(), String::new());
        Self { len, edges, method, name, command, rows: None, columns: Vec::new() }
    }

    /// What the page calls the data.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The words of the command that builds the tree. The page adds the flags for its sliders.
    pub fn command(self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { command: shell::command_line(words), ..self }
    }

    /// Says which of an input's `count` rows the points are, where some were left out.
    pub fn rows(self, rows: impl IntoIterator<Item = usize>, count: usize) -> Self {
        Self { rows: Some((rows.into_iter().collect(), count)), ..self }
    }

    /// Adds a text for each point to what hovering shows.
    pub fn column(
        mut self,
        name: impl Into<String>,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let shorten = |cell: &str| match cell.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => format!("{}…", &cell[..end]),
            None => cell.to_owned(),
        };
        let cells = cells.into_iter().map(|cell| shorten(cell.as_ref())).collect();
        self.columns.push((name.into(), cells));
        self
    }

    /// The page, with the tree's `points` as they lie on `plane`.
    pub fn html(&self, plane: &Plane, points: Points<'_>) -> Result<String, Error> {
        let rows = self.rows.iter().map(|(rows, _)| ("rows", rows.len()));
        let cells = self.columns.iter().map(|(_, cells)| ("cells in a column", cells.len()));
        let mut lengths = rows.chain(cells).chain([("points", points.len())]);
        if let Some((what, found)) = lengths.find(|&(_, found)| found != self.len) {
            return Err(plots::Error::Length { what, expected: self.len, found }.into());
        }
        let script = [
            include_str!("page/tree.js"),
            include_str!("page/controls.js"),
            match self.method {
                Method::Druhg { .. } => include_str!("page/druhg.js"),
                Method::Hdbscan { .. } => include_str!("page/hdbscan.js"),
            },
            include_str!("page/pixels.js"),
            include_str!("page/picture.js"),
            include_str!("page/page.js"),
        ];
        // The data goes in last, so that nothing in it is taken for a placeholder.
        let page = TEMPLATE.replace("{style}", STYLE).replace("{script}", &script.join("\n"));
        Ok(page.replacen("{data}", &payload::json(self, plane, points), 1))
    }
}
