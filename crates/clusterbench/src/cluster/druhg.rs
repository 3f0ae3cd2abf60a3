use std::path::PathBuf;
use std::str::FromStr;

use anyhow::Result;
use druhg::{Druhg, Selection, Tree};
use formats::Sheet;
use types::Monitor;

use super::Common;
use crate::input::Loaded;
use crate::output;

/// The most clusters whose nodes a note lists.
const MOST_NOTED: usize = 12;

/// Clusters that stand apart at their own scale, with no distance to choose
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    clusterbench cluster druhg points.csv --size-range 20,0.5 -o labels.csv --plot tree.png")]
pub(crate) struct Args {
    /// How many neighbours each point ranks
    #[arg(long, default_value_t = 24, value_name = "N")]
    max_ranking: usize,

    /// Join groups that lie out of each other's reach, so that they can be clusters too
    #[arg(long)]
    connect: bool,

    /// The sizes of the clusters, in points or as shares of all; 1,1 allows any [default: the
    /// square root of the number of points, to half of them]
    #[arg(long, value_name = "LO,HI", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["min_size", "max_size"])]
    size_range: Option<SizeRange>,

    /// LO alone
    #[arg(long, value_name = "LO", allow_negative_numbers = true)]
    min_size: Option<f64>,

    /// HI alone
    #[arg(long, value_name = "HI", allow_negative_numbers = true)]
    max_size: Option<f64>,

    /// Break up the clusters with these node numbers into those inside them
    #[arg(long, value_name = "NODE,NODE", value_delimiter = ',')]
    exclude: Vec<usize>,

    /// Let no cluster reach across an edge that is heavier than this edge of the tree
    #[arg(long, value_name = "NUMBER")]
    edge: Option<usize>,

    /// Give noise the label of the first cluster that the tree joins it to
    #[arg(long)]
    fix_outliers: bool,

    #[command(flatten)]
    common: Common,

    /// Leave the tree out of the picture
    #[arg(long, requires = "plot", help_heading = "Output")]
    no_tree: bool,

    /// Add the column `node`: the node number of each row's cluster
    #[arg(long, help_heading = "Output")]
    nodes: bool,

    /// Write the tree's edges in the order of their numbers: the rows `from` and `to`, and `weight`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    spanning_tree: Option<PathBuf>,
}

/// The value of `--size-range`.
#[derive(Clone, Copy)]
pub(crate) struct SizeRange(f64, f64);

impl SizeRange {
    pub(crate) fn selection(self) -> Selection {
        Selection::new().size_range(self.0, self.1)
    }
}

impl FromStr for SizeRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse().ok();
        let range = text.split_once(',').and_then(|(lo, hi)| Some(Self(number(lo)?, number(hi)?)));
        range.ok_or("give two numbers, such as 20,500 or 0.01,0.5")
    }
}

impl Args {
    pub(crate) fn run(mut self, monitor: &Monitor) -> Result<()> {
        let approximate = self.common.input.take_approximate()?;
        if let Some(path) = &self.spanning_tree {
            formats::check_table_output(path, &[self.common.input.path()])?;
            output::check_distinct(self.common.paths().chain([path.as_path()]))?;
        }
        let loaded = self.common.load(monitor)?;
        let selection = self.selection();
        let sizes = selection.sizes(loaded.data.len())?;
        let tree = Druhg::new()
            .max_ranking(self.max_ranking)
            .connect(self.connect)
            .approximate(approximate)
            .metric(loaded.metric)
            .monitor(monitor.clone())
            .tree(loaded.input())?;
        let found = tree.relabel(&selection)?;
        self.write_tree(&tree, &loaded)?;

        let nodes = self.nodes.then(|| found.node_labels());
        let edges = if self.no_tree { &[] } else { tree.edges() };
        let outcome = self.common.write_marked(
            &loaded,
            found.labels(),
            |sheet| match &nodes {
                Some(nodes) => sheet.integers("node", nodes),
                None => sheet,
            },
            |scatter| Ok(scatter.edges(edges.iter().map(|edge| edge.ends()))),
        )?;
        note_nodes(found.nodes());
        note_separated_groups(&tree, self.connect);
        let advice =
            format!("a wider --size-range than {},{} (1,1 allows any)", sizes.start(), sizes.end());
        outcome.hint(&advice, "a lower HI in --size-range, or --exclude with its node");
        Ok(())
    }

    fn selection(&self) -> Selection {
        let mut selection = self.size_range.map(SizeRange::selection).unwrap_or_default();
        if let Some(min_size) = self.min_size {
            selection = selection.min_size(min_size);
        }
        if let Some(max_size) = self.max_size {
            selection = selection.max_size(max_size);
        }
        if let Some(edge) = self.edge {
            selection = selection.edge(edge);
        }
        selection.exclude(self.exclude.iter().copied()).fix_outliers(self.fix_outliers)
    }

    fn write_tree(&self, tree: &Tree, loaded: &Loaded) -> Result<()> {
        let Some(path) = &self.spanning_tree else { return Ok(()) };
        let row = |point| loaded.data.input_row(point) as i32;
        let ends = tree.edges().iter().map(|edge| edge.ends());
        let (from, to): (Vec<_>, Vec<_>) = ends.map(|(a, b)| (row(a), row(b))).unzip();
        let weights: Vec<_> = tree.edges().iter().map(|edge| edge.weight()).collect();
        let sheet =
            Sheet::new().integers("from", &from).integers("to", &to).numbers("weight", &weights);
        Ok(sheet.write(path)?)
    }
}

fn note_nodes(nodes: &[usize]) {
    if (1..=MOST_NOTED).contains(&nodes.len()) {
        let list: Vec<_> = nodes.iter().map(usize::to_string).collect();
        log::info!("node numbers for --exclude, from label 0 on: {}", list.join(","));
    }
}

/// Says so if the tree is a forest, as nothing in the labels shows that whole groups are missing.
pub(crate) fn note_separated_groups(tree: &Tree, connect: bool) {
    let groups = tree.components();
    if groups > 1 && connect {
        log::info!("{groups} groups have no finite distance between them; none is reported whole");
    } else if groups > 1 {
        log::info!(
            "the points fall into {groups} separated groups, and none of them is reported whole, \
             only clusters inside them; add --connect to test the groups too"
        );
    }
}
