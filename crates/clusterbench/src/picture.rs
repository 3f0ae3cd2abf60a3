//! The flags that ask for a picture.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use plots::{Figure, Format, Plane, Scatter};
use types::{Labels, Points};
use views::View;

use crate::input::Loaded;

// The flags of a command that can draw its clusters.
#[derive(clap::Args)]
#[group(id = "picture_args")]
pub(crate) struct Args {
    /// Draw the clusters, with noise in grey: .png, .svg, .jpg or .pdf
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// The two coordinates to draw, by name or position from 0 [default: pca above 2-D]
    #[arg(long, value_name = "A,B|pca", requires = "plot", help_heading = "Output")]
    plot_axes: Option<View>,
}

impl Args {
    pub(crate) fn is_wanted(&self) -> bool {
        self.plot.is_some()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.plot.as_deref()
    }

    pub(crate) fn view(&self) -> View {
        self.plot_axes.clone().unwrap_or_default()
    }

    /// Refuses a file that cannot be written, before the input is read.
    pub(crate) fn check(&self, inputs: &[&Path]) -> Result<()> {
        self.plot.iter().try_for_each(|path| check(path, inputs))
    }

    /// Refuses an input that cannot be drawn as asked, before it is clustered.
    pub(crate) fn check_view(&self, loaded: &Loaded) -> Result<()> {
        match &self.plot_axes {
            Some(view @ View::Axes(..)) => plane(view, loaded).map(drop),
            _ if self.is_wanted() => coordinates(loaded).map(drop),
            _ => Ok(()),
        }
    }

    /// Draws the clusters of `input`, with whatever `mark` adds, if that was asked for.
    pub(crate) fn draw(
        &self,
        input: &Path,
        loaded: &Loaded,
        labels: &Labels,
        mark: impl FnOnce(Scatter) -> Result<Scatter>,
    ) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        let plane = plane(&self.view(), loaded)?;
        let scatter = mark(Scatter::on(&plane, coordinates(loaded)?))?;
        save(&views::cluster_figure(&short_name(input), scatter, labels), path)
    }
}

/// Refuses, before the work, a picture that cannot be written or is one of the `inputs`.
pub(crate) fn check(path: &Path, inputs: &[&Path]) -> Result<()> {
    Format::from_path(path)?;
    Ok(formats::check_output(path, inputs)?)
}

/// Writes `figure` in the format that `path` names.
pub(crate) fn save(figure: &Figure, path: &Path) -> Result<()> {
    let bytes = figure.render(Format::from_path(path)?)?;
    formats::write_file(path, |out| out.write_all(&bytes))?;
    log::debug!("drew {}", path.display());
    Ok(())
}

/// The plane on which `view` shows the points that are clustered.
pub(crate) fn plane(view: &View, loaded: &Loaded) -> Result<Plane> {
    let points = coordinates(loaded)?;
    let mut names = loaded.coordinate_names();
    if names.len() != points.dim() {
        names.clear();
    }
    let plane = view.plane(points, loaded.metric, &names)?;
    if loaded.scaling.is_some() {
        names.iter_mut().for_each(|name| name.push_str(", standardised"));
    }
    Ok(plane.named(&names))
}

/// The points that are clustered, unless there are only distances.
pub(crate) fn coordinates(loaded: &Loaded) -> Result<Points<'_>> {
    loaded.points().context("precomputed distances have no coordinates to draw; give the points")
}

/// What a title calls the input.
pub(crate) fn short_name(input: &Path) -> String {
    input.file_name().filter(|&name| name != "-").unwrap_or_default().display().to_string()
}
