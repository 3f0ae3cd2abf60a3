//! The trees and soft membership of a fit, as files for other tools.

use std::path::Path;

use formats::Sheet;
use hdbscan_tree::{Clustering, CondensedTree, Hierarchy, Membership, TableRow};

use crate::Error;

/// A tree that can be written to a file. Points are numbered from 0, as they were clustered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// A table of `from`, `to` and `weight`, lightest first; or DOT.
    SpanningTree,
    /// SciPy's linkage matrix: a table of `left`, `right`, `weight` and `size`.
    Linkage,
    /// A table of `parent`, `child`, `lambda_val` and `child_size`; or DOT.
    CondensedTree,
}

impl Export {
    /// Checks that `path` names a format in which this can be written.
    pub fn check_name(self, path: &Path) -> Result<(), Error> {
        const NO_INPUTS: &[&Path] = &[];
        if self.is_dot(path) { Ok(()) } else { Ok(formats::check_table_output(path, NO_INPUTS)?) }
    }

    /// Writes DOT if `path` ends in `.dot` or `.gv`, and otherwise a table.
    pub fn write(self, clustering: &Clustering, path: &Path) -> Result<(), Error> {
        let (tree, hierarchy) = (clustering.tree(), clustering.tree().hierarchy());
        Ok(match (self, self.is_dot(path)) {
            (Self::SpanningTree, true) => formats::write_file(path, |out| hierarchy.write_dot(out)),
            (_, true) => formats::write_file(path, |out| clustering.write_dot(out)),
            (Self::SpanningTree, _) => write_edges(hierarchy, path),
            _ if i32::try_from(2 * tree.len()).is_err() => Err(Error::TooManyNodes(tree.len()))?,
            (Self::Linkage, _) => write_linkage(hierarchy, path),
            (Self::CondensedTree, _) => write_table(tree, path),
        }?)
    }

    fn is_dot(self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        self != Self::Linkage && (extension == "dot" || extension == "gv")
    }
}

fn write_edges(hierarchy: &Hierarchy, path: &Path) -> Result<(), formats::Error> {
    let edges = hierarchy.edges().iter();
    let (from, to): (Vec<_>, Vec<_>) =
        edges.clone().map(|edge| edge.ends()).map(|(a, b)| (a as i32, b as i32)).unzip();
    let weights: Vec<_> = edges.map(|edge| edge.weight()).collect();
    Sheet::new().integers("from", &from).integers("to", &to).numbers("weight", &weights).write(path)
}

fn write_linkage(hierarchy: &Hierarchy, path: &Path) -> Result<(), formats::Error> {
    let merges = hierarchy.linkage();
    let whole = |column: usize| merges.iter().map(|row| row[column] as i32).collect::<Vec<_>>();
    let weights: Vec<_> = merges.iter().map(|row| row[2]).collect();
    Sheet::new()
        .integers("left", &whole(0))
        .integers("right", &whole(1))
        .numbers("weight", &weights)
        .integers("size", &whole(3))
        .write(path)
}

fn write_table(tree: &CondensedTree, path: &Path) -> Result<(), formats::Error> {
    let table = tree.table();
    let whole = |field: fn(TableRow) -> usize| -> Vec<i32> {
        table.iter().map(|&row| field(row) as i32).collect()
    };
    let lambdas: Vec<_> = table.iter().map(|row| row.lambda()).collect();
    Sheet::new()
        .integers("parent", &whole(TableRow::parent))
        .integers("child", &whole(TableRow::child))
        .numbers("lambda_val", &lambdas)
        .integers("child_size", &whole(TableRow::size))
        .write(path)
}

/// Writes the columns `cluster_0`, `cluster_1` and so on, then `noise`, for each row of `data`.
pub fn write_membership(
    membership: &Membership,
    data: &formats::Data,
    path: &Path,
) -> Result<(), Error> {
    let column = |at: usize| membership.rows().map(|row| row[at]).collect::<Vec<_>>();
    let columns: Vec<_> = (0..membership.columns()).map(column).collect();
    let names = (0..columns.len() - 1).map(|label| format!("cluster_{label}"));
    let named = names.chain(["noise".into()]).zip(&columns);
    let sheet = named.fold(Sheet::new(), |sheet, (name, shares)| sheet.numbers(name, shares));
    Ok(sheet.rows_of(data).write(path)?)
}
