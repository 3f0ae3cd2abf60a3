use druhg::Selection;

use super::approximate::{self, RECALL, SEED, SWITCH};
use crate::{Algorithm, Error, FitError, Grid, Parameter, Profile, Setting, Work};

/// Upper limits on size, as shares of the points. Each breaks up the clusters of the one before.
const MAX_SIZES: [f64; 4] = [0.8, 0.5, 0.3, 0.15];

#[derive(Debug)]
pub(super) struct Druhg;

impl Algorithm for Druhg {
    fn name(&self) -> &str {
        "druhg"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::count("max_ranking"),
                Parameter::flag("connect"),
                Parameter::real("min_size"),
                Parameter::real("max_size"),
                Parameter::flag("fix_outliers"),
                SWITCH,
                RECALL,
                SEED,
            ]
        }
    }

    fn shared_part(&self, setting: &Setting) -> String {
        setting.only(&["max_ranking", "connect", SWITCH.name, RECALL.name, SEED.name]).to_string()
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let Some(example) = work.settings().next() else { return Ok(()) };
        let data = work.data();
        let mut druhg = druhg::Druhg::new()
            .connect(example.flag("connect"))
            .approximate(approximate::request(example)?)
            .metric(data.metric())
            .monitor(work.monitor().clone());
        if let Some(max_ranking) = example.count("max_ranking") {
            druhg = druhg.max_ranking(max_ranking);
        }
        let tree = work.prepare(|| druhg.tree(data.points()))?;

        work.fit_each(|setting| {
            let mut chosen = Selection::new().fix_outliers(setting.flag("fix_outliers"));
            if let Some(size) = setting.real("min_size") {
                chosen = chosen.min_size(size);
            }
            if let Some(size) = setting.real("max_size") {
                chosen = chosen.max_size(size);
            }
            Ok(tree.relabel(&chosen)?.into_labels())
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        let sizes = profile.cluster_sizes().into_iter().rev().step_by(2).rev();
        grid.axis("connect", [true])?.axis("min_size", sizes)?.axis("max_size", MAX_SIZES)
    }
}
