use std::sync::LazyLock;

use hdbscan_tree::{Limits, Method, Selector};

use super::approximate::{self, RECALL, SEED, SWITCH};
use crate::{Algorithm, Error, FitError, Grid, Parameter, Profile, Setting, Work};

const DEFAULT_MIN_CLUSTER_SIZE: usize = 5;

/// A sweep's data has no further columns, so it takes the methods that need only the tree.
static SELECTIONS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let by_shape = Method::NAMED.iter().filter(|(_, method)| matches!(method, Method::Shape(_)));
    by_shape.map(|(name, _)| *name).collect()
});

static PARAMETERS: LazyLock<Vec<Parameter>> = LazyLock::new(|| {
    vec![
        Parameter::count("min_cluster_size"),
        Parameter::count("min_samples"),
        Parameter::word("selection", &SELECTIONS),
        Parameter::real("epsilon"),
        Parameter::count("max_cluster_size"),
        Parameter::flag("allow_single_cluster"),
        Parameter::real("alpha"),
        Parameter::flag("count_self"),
        SWITCH,
        RECALL,
        SEED,
    ]
});

#[derive(Debug)]
pub(super) struct Hdbscan;

impl Algorithm for Hdbscan {
    fn name(&self) -> &str {
        "hdbscan"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        &PARAMETERS
    }

    fn shared_part(&self, setting: &Setting) -> String {
        let others = setting.only(&["alpha", "count_self", SWITCH.name, RECALL.name, SEED.name]);
        format!("{} {others}", min_samples(setting))
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let Some(example) = work.settings().next() else { return Ok(()) };
        let data = work.data();
        let hdbscan = hdbscan_tree::Hdbscan::new()
            .min_samples(min_samples(example))
            .alpha(example.real("alpha").unwrap_or(1.0))
            .count_self(example.flag("count_self"))
            .approximate(approximate::request(example)?)
            .metric(data.metric())
            .monitor(work.monitor().clone());
        let tree = work.prepare(|| hdbscan.tree(data.points()))?;

        work.for_each_group(&["min_cluster_size"], |work, example| {
            let condensed = work.prepare(|| tree.condense(min_cluster_size(example)))?;
            work.fit_each(|setting| {
                let method = setting.word("selection").and_then(Method::named).unwrap_or_default();
                let limits = Limits::new()
                    .epsilon(setting.real("epsilon").unwrap_or(0.0))
                    .max_cluster_size(setting.count("max_cluster_size"))
                    .allow_single_cluster(setting.flag("allow_single_cluster"));
                Ok(Selector::new(method).limits(limits).select(&condensed)?.into_labels())
            })
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("min_cluster_size", profile.cluster_sizes())?
            .axis("min_samples", profile.neighbourhoods())
    }
}

fn min_cluster_size(setting: &Setting) -> usize {
    setting.count("min_cluster_size").unwrap_or(DEFAULT_MIN_CLUSTER_SIZE)
}

fn min_samples(setting: &Setting) -> usize {
    setting.count("min_samples").unwrap_or(min_cluster_size(setting))
}
