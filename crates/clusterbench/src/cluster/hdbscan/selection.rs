//! The flags that say which clusters are taken from the tree.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use formats::{Data, Reader};
use hdbscan_tree::constraint::{Order, Violations};
use hdbscan_tree::{Clustering, CondensedTree, Limits, Method, Selector};
use radar::{Attributes, Constraints};
use types::Labels;

const HEADING: &str = "Selection";

#[derive(clap::Args)]
#[group(id = "selection_args")]
pub(super) struct Args {
    /// How clusters are chosen [default: eom, or what --constraints or --prelabels is for]
    #[arg(long, value_name = "METHOD", value_parser = methods(), help_heading = HEADING)]
    selection: Option<Method>,

    /// Merge the clusters that part below this distance
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true, help_heading = HEADING)]
    epsilon: Option<f64>,

    /// Choose no cluster of more points than this
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_cluster_size: Option<usize>,

    /// Let all the data be one cluster
    #[arg(long, help_heading = HEADING)]
    allow_single_cluster: bool,

    /// Cut the tree flat, just below this distance, in place of a selection (DBSCAN*)
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true, help_heading = HEADING)]
    #[arg(conflicts_with_all = ["selection", "epsilon", "max_cluster_size", "prelabels"])]
    cut: Option<f64>,

    /// When two clusters must stay apart: the radar rules, or a file of rules over columns
    #[arg(long, value_name = "radar|FILE.toml", help_heading = HEADING)]
    constraints: Option<PathBuf>,

    /// The column with the classes known for some rows; -1 or an empty cell is unknown
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    prelabels: Option<String>,

    /// Add up to N columns of labels, each with some clusters replaced by their children
    #[arg(long, value_name = "N", help_heading = HEADING)]
    alternatives: Option<usize>,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let value = |&(name, _): &(&'static str, Method)| {
        PossibleValue::new(name).help(match name {
            "eom" => "Excess of mass: the most stable clusters",
            "leaf" => "The clusters that never split",
            "constraint" => "The largest clusters that break none of --constraints",
            "constraint+e" => "The same, and then --epsilon",
            "e+constraint" => "--epsilon, and then the constraints",
            "b3f" => "The clusters that agree best with --prelabels",
            _ => "",
        })
    };
    PossibleValuesParser::new(Method::NAMED.iter().map(value))
        .map(|name| Method::named(&name).expect("the name is from the same table"))
}

impl Args {
    pub(super) fn limits(&self) -> Limits {
        Limits::new()
            .epsilon(self.epsilon.unwrap_or(0.0))
            .max_cluster_size(self.max_cluster_size)
            .allow_single_cluster(self.allow_single_cluster)
    }

    pub(super) fn alternatives(&self) -> usize {
        self.alternatives.unwrap_or(0)
    }

    /// What to try if every point is noise, and if there is only one cluster.
    pub(super) fn advice(&self) -> (&'static str, &'static str) {
        let finer = "--selection leaf or a smaller --min-cluster-size if you expect more";
        match self {
            Self { cut: Some(_), .. } => ("a larger --cut", "a smaller --cut if you expect more"),
            Self { max_cluster_size: Some(_), .. } => ("a larger --max-cluster-size", finer),
            Self { allow_single_cluster: true, .. } => {
                ("a smaller --min-cluster-size or --min-samples", finer)
            }
            _ => {
                ("a smaller --min-cluster-size or --min-samples, or --allow-single-cluster", finer)
            }
        }
    }

    /// The file of constraints, which no output may replace.
    pub(super) fn file(&self) -> Option<&Path> {
        self.constraints.as_deref()
    }

    /// Checks that the flags go together. Any selection can show violations in a picture.
    pub(super) fn plan(&self, shows_violations: bool) -> Result<Plan<'_>> {
        let (method, limits) = (self.method()?, self.limits());
        let has_epsilon = self.epsilon.is_some_and(|epsilon| epsilon > 0.0);
        match self.selection {
            Some(Method::Constraints(None)) if has_epsilon => {
                log::warn!("--selection constraint ignores --epsilon; constraint+e heeds it");
            }
            Some(Method::Constraints(Some(_))) if self.epsilon.is_none() => {
                log::warn!("without --epsilon this is the same as --selection constraint");
            }
            _ => {}
        }

        let is_constrained = matches!(method, Method::Constraints(_));
        if self.constraints.is_some() && !is_constrained && !shows_violations {
            log::warn!("this selection ignores --constraints; try --selection constraint");
        }
        if self.prelabels.is_some() && method != Method::Prelabels {
            log::warn!("this selection ignores --prelabels; try --selection b3f");
        }
        let constraints = self.constraints.as_ref().map(Constraints::load).transpose()?;
        Ok(Plan { method, limits, constraints, prelabels: self.prelabels.as_deref() })
    }

    fn method(&self) -> Result<Method> {
        if let Some(distance) = self.cut {
            ensure!(distance >= 0.0, "--cut is {distance}; it must be 0 or more");
            return Ok(Method::Cut(distance));
        }
        Ok(match (self.selection, &self.constraints, &self.prelabels) {
            (None, None, None) => Method::default(),
            (None, Some(_), None) => Method::Constraints(Some(Order::ConstraintFirst)),
            (None, None, Some(_)) => Method::Prelabels,
            (None, Some(_), Some(_)) => {
                bail!("no selection uses both --constraints and --prelabels; give --selection")
            }
            (Some(Method::Prelabels), _, None) => bail!("--selection b3f needs --prelabels COLUMN"),
            (Some(Method::Constraints(_)), None, _) => {
                bail!("this selection needs --constraints radar or FILE.toml")
            }
            (Some(method), ..) => method,
        })
    }
}

/// A selection that has yet to see the input.
pub(super) struct Plan<'a> {
    method: Method,
    limits: Limits,
    constraints: Option<Constraints>,
    prelabels: Option<&'a str>,
}

impl Plan<'_> {
    /// Tells the reader of the columns that the selection uses.
    pub(super) fn adjust(&self, mut reader: Reader, has_columns: bool) -> Reader {
        if let Some(column) = self.prelabels {
            reader = reader.set_aside(column);
        }
        match &self.constraints {
            None => reader,
            Some(constraints) if has_columns => constraints.set_aside_all(reader),
            Some(constraints) if constraints.has_radar() => {
                let columns = constraints.radar_coordinates();
                log::info!("the coordinates are {}; --columns picks others", columns.join(", "));
                constraints.set_aside_all(reader.columns(columns))
            }
            Some(constraints) => constraints.set_aside_categories(reader),
        }
    }

    /// Takes those columns, so that a fault in them shows before the fit.
    pub(super) fn for_input(&self, data: &Data) -> Result<Ready> {
        let attributes = self.constraints.as_ref().map(|rules| rules.attributes(data));
        let prelabels = self.prelabels.map(|column| data.labels(column));
        Ok(Ready {
            method: self.method,
            limits: self.limits,
            attributes: attributes.transpose()?,
            prelabels: prelabels.transpose()?.unwrap_or_default(),
        })
    }
}

/// A selection that only lacks the tree.
pub(super) struct Ready {
    method: Method,
    limits: Limits,
    attributes: Option<Attributes>,
    prelabels: Labels,
}

impl Ready {
    pub(super) fn select(&self, tree: &CondensedTree) -> Result<(Clustering, Option<Violations>)> {
        let violations = self.attributes.as_ref().map(|all| all.violations(tree)).transpose()?;
        let selector = Selector::new(self.method).limits(self.limits).prelabels(&self.prelabels);
        Ok((selector.violations(violations.as_ref()).select(tree)?, violations))
    }
}
