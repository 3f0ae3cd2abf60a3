//! The pictures and the PDF of a bird.

use std::path::Path;

use plots::{Figure, Format, Report, Scatter};
use types::{Labels, PointBuf, Points};

use crate::files::write_bytes;
use crate::project::file_name;
use crate::table::column::{COMPOSITE, LABELS, N_SYLS, NOISE_SHARE};
use crate::{Bird, Embedding, EmbeddingId, Error, LabelFile, Result, Table};

/// More columns than this leave no room for the numbers in a heat map.
const WIDEST_HEATMAP: usize = 100;

/// An embedding in the colours of its clusters.
pub fn scatter(points: Points<'_>, labels: &Labels) -> Figure {
    Figure::new(Scatter::new(points).labels(labels).without_ticks()).size(600, 500)
}

/// A page for each of the first `top` rows of a bird's summary, drawn from its label files. A row
/// whose files are missing is left out, with a warning.
pub fn report(bird: &Bird, summary: &Table, top: usize) -> Result<Report> {
    let (embeddings, top) = (bird.embeddings()?, top.min(summary.len()));
    let draw = |path: &Path| {
        let id = path.ancestors().nth(2).and_then(|folder| EmbeddingId::parse(&file_name(folder)));
        let file = LabelFile::read(path)?;
        let named = embeddings.iter().find(|(other, _)| Some(other) == id.as_ref());
        let embedding = named.map(|(_, path)| Embedding::read(path)).transpose()?;
        let embedding = embedding.filter(|embedding| embedding.hashes() == file.hashes());
        let embedding = embedding.ok_or_else(|| Error::content(path, "its embedding is gone"))?;
        Ok::<_, Error>(scatter(embedding.points(), file.labels()).size(1040, 900))
    };

    let mut report = Report::new(format!("{}: the best clusterings", bird.name()));
    report.page_size(12.0, 16.0);
    let mut is_first = true;
    for row in 0..top {
        let Some(path) = summary.text(row, LABELS) else { continue };
        let warn = |error: &Error| log::warn!("the report leaves out rank {}: {error}", row + 1);
        let Ok(figure) = draw(&bird.label_file(path)).inspect_err(warn) else { continue };
        if !std::mem::take(&mut is_first) {
            report.page_break();
        }
        report.heading(format!("Rank {} of {top}", row + 1)).text(summary.setting(row));
        report.figure(&figure)?.table(figures(summary, row));
    }
    Ok(report)
}

fn figures(summary: &Table, row: usize) -> plots::Table {
    let scores = summary.scores().into_iter().map(|score| score.name());
    let count = summary.text(row, N_SYLS).map(|count| [N_SYLS.to_owned(), count.to_owned()]);
    let figure = |name: &str| Some([name.to_owned(), format!("{:.4}", summary.number(row, name)?)]);
    let figures = [COMPOSITE, NOISE_SHARE].into_iter().chain(scores).filter_map(figure);
    count
        .into_iter()
        .chain(figures)
        .fold(plots::Table::new(["measure", "value"]), plots::Table::row)
}

/// Writes the heat map and the PDF of the first `top` rows.
pub(crate) fn save_overview(bird: &Bird, summary: &Table, top: usize) -> Result<()> {
    let shown = summary.head(top.min(WIDEST_HEATMAP));
    let title = format!("{}: the best {} of {} settings", bird.name(), shown.len(), summary.len());
    let size = [200 + 48 * shown.len().max(10), 330 + 48 * shown.scores().len()];
    save(&shown.heatmap().title(title).size(size[0] as u32, size[1] as u32), &bird.heatmap_file())?;
    Ok(write_bytes(&bird.report_file(), &report(bird, summary, top)?.pdf())?)
}

/// The embeddings side by side, in rows of `columns`.
pub(crate) fn grid(
    bird: &Bird,
    columns: usize,
    cells: &[(EmbeddingId, Option<PointBuf>)],
) -> Figure {
    let panel = |(id, points): &(EmbeddingId, Option<PointBuf>)| {
        let draw = |points: &PointBuf| Figure::new(Scatter::new(points.view()).without_ticks());
        let title = format!("n_neighbors {}, min_dist {}", id.n_neighbors(), id.min_dist());
        points.as_ref().map_or_else(|| Figure::note("missing"), draw).title(title)
    };
    let rows = cells.len() / columns;
    let side = (1500 / rows.max(columns)).clamp(80, 500);
    let [width, height] = [columns, rows].map(|count| (count * side).min(8000) as u32);
    let title = format!("{}: UMAP", bird.name());
    Figure::grid(columns, cells.iter().map(panel)).title(title).size(width, height)
}

pub(crate) fn save(figure: &Figure, path: &Path) -> Result<()> {
    Ok(write_bytes(path, &figure.render(Format::from_path(path)?)?)?)
}
