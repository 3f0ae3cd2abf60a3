use druhg::Selection;

use super::{Algorithm, Profile};
use crate::engine::{Halt, Kind, Parameter, Work};
use crate::{Error, Grid, Setting};

/// Upper limits on size, as shares of the points. Each breaks up the clusters of the one before.
const MAX_SIZES: [f64; 4] = [0.8, 0.5, 0.3, 0.15];

#[derive(Debug)]
pub(super) struct Druhg;

impl Algorithm for Druhg {
    fn name(&self) -> &str {
        "druhg"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[
            ("max_ranking", Kind::Count),
            ("connect", Kind::Flag),
            ("min_size", Kind::Real),
            ("max_size", Kind::Real),
            ("fix_outliers", Kind::Flag),
        ]
    }

    fn shared_part(&self, setting: &Setting) -> String {
        setting.only(&["max_ranking", "connect"]).to_string()
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), Halt> {
        let Some(example) = work.settings().next() else { return Ok(()) };
        let data = work.data();
        let druhg = druhg::Druhg::new()
            .connect(example.flag("connect"))
            .metric(data.metric())
            .monitor(work.monitor().clone());
        let druhg = example.count("max_ranking").into_iter().fold(druhg, druhg::Druhg::max_ranking);
        let tree = work.prepare(|| druhg.tree(data.points()))?;

        work.fit_each(|setting| {
            let chosen = Selection::new().fix_outliers(setting.flag("fix_outliers"));
            let chosen = setting.real("min_size").into_iter().fold(chosen, Selection::min_size);
            let chosen = setting.real("max_size").into_iter().fold(chosen, Selection::max_size);
            Ok(tree.relabel(&chosen)?.into_labels())
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        let sizes = profile.cluster_sizes().into_iter().rev().step_by(2).rev();
        grid.axis("connect", [true])?.axis("min_size", sizes)?.axis("max_size", MAX_SIZES)
    }
}
