//! The flags that ask for more of a fit than its labels.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use hdbscan_tree::constraint::Violations;
use hdbscan_tree::{Clustering, Model};
use plots::{Format, Scatter};
use types::Monitor;
use views::View;
use views::hdbscan::{Export, SavedModel, condensed_tree, spanning_tree, write_membership};

use crate::input::Loaded;
use crate::picture;

const HEADING: &str = "Further output";

#[derive(clap::Args)]
#[group(id = "export_args")]
pub(super) struct Args {
    /// Save the fit, for `predict` and `inspect`
    #[arg(long, value_name = "MODEL", help_heading = HEADING)]
    save_model: Option<PathBuf>,

    /// Write each row's share in each cluster and in the noise, as a table
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    membership: Option<PathBuf>,

    /// Write the condensed tree as a picture, a table or .dot; may be repeated
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    condensed_tree: Vec<PathBuf>,

    /// Write the minimum spanning tree as a picture, a table or .dot; may be repeated
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    spanning_tree: Vec<PathBuf>,

    /// Write the single-linkage tree as SciPy's linkage matrix, in a table
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    linkage: Option<PathBuf>,
}

impl Args {
    pub(super) fn draws_condensed_tree(&self) -> bool {
        self.condensed_tree.iter().any(|path| is_picture(path))
    }

    pub(super) fn saves_model(&self) -> bool {
        self.save_model.is_some()
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        let others = self.save_model.iter().chain(&self.membership).map(PathBuf::as_path);
        self.trees().map(|(_, path)| path).chain(others)
    }

    /// Refuses, before the work, a file that cannot be written or is one of the `inputs`.
    pub(super) fn check(&self, inputs: &[&Path]) -> Result<()> {
        for (export, path) in self.trees() {
            formats::check_output(path, inputs)?;
            match export.check_name(path) {
                Err(error) if export == Export::Linkage => bail!(error),
                Err(error) if !is_picture(path) => {
                    bail!("{error}; a tree can also be .dot, or a picture such as .png or .svg")
                }
                _ => {}
            }
        }
        self.save_model.iter().try_for_each(|path| formats::check_output(path, inputs))?;
        Ok(self.membership.iter().try_for_each(|path| formats::check_table_output(path, inputs))?)
    }

    /// Refuses, before the fit, what cannot be made of this input.
    pub(super) fn check_input(&self, loaded: &Loaded) -> Result<()> {
        let needs_points = [
            ("--membership", self.membership.is_some()),
            ("a picture of --spanning-tree", self.spanning_tree.iter().any(|it| is_picture(it))),
        ];
        for (what, is_wanted) in needs_points {
            ensure!(
                !is_wanted || loaded.points().is_some(),
                "{what} needs coordinates, not precomputed distances; give the points"
            );
        }
        let skips_rows = loaded.data.len() < loaded.data.table().len();
        if skips_rows && self.trees().any(|(_, path)| !is_picture(path)) {
            log::warn!("the trees number the points without the rows that were skipped");
        }
        Ok(())
    }

    pub(super) fn write(
        &self,
        loaded: &Loaded,
        clustering: &Clustering,
        violations: Option<&Violations>,
        view: &View,
        monitor: &Monitor,
    ) -> Result<()> {
        self.write_model(loaded, clustering, monitor)?;
        for (export, path) in self.trees() {
            match export {
                Export::CondensedTree if is_picture(path) => {
                    picture::save(&condensed_tree(clustering, violations), path)?;
                }
                Export::SpanningTree if is_picture(path) => {
                    let plane = picture::plane(view, loaded)?;
                    let scatter = Scatter::on(&plane, picture::coordinates(loaded)?);
                    picture::save(&spanning_tree(scatter, clustering), path)?;
                }
                _ => export.write(clustering, path)?,
            }
        }
        Ok(())
    }

    fn write_model(
        &self,
        loaded: &Loaded,
        clustering: &Clustering,
        monitor: &Monitor,
    ) -> Result<()> {
        let Some(points) = loaded.points() else { return Ok(()) };
        let model = || Model::new(points.to_buf(), clustering.clone());
        if let Some(path) = &self.save_model {
            let saved = match loaded.umap_model()? {
                Some(umap) => SavedModel::embedded(model()?, &loaded.data, umap)?,
                None => SavedModel::new(model()?, &loaded.data, loaded.scaling.clone()),
            };
            saved.save(path)?;
        }
        if let Some(path) = &self.membership {
            write_membership(&model()?.membership(points, monitor)?, &loaded.data, path)?;
        }
        Ok(())
    }

    fn trees(&self) -> impl Iterator<Item = (Export, &Path)> {
        let wanted = [
            (Export::CondensedTree, self.condensed_tree.as_slice()),
            (Export::SpanningTree, self.spanning_tree.as_slice()),
            (Export::Linkage, self.linkage.as_slice()),
        ];
        wanted.into_iter().flat_map(|(tree, paths)| paths.iter().map(move |path| (tree, &**path)))
    }
}

fn is_picture(path: &Path) -> bool {
    Format::from_path(path).is_ok()
}
