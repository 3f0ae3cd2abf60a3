//! What the page's scripts read. Long lists of numbers are little-endian bytes in base 64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use plots::Plane;
use serde::Serialize;
use serde_json::json;
use types::{Labels, Points};

use super::Explorer;

/// After this many clusters, [`plots::label_colour`] starts again.
const COLOURS: i32 = 30;

/// What an algorithm needs besides the edges, and where its sliders start.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Method {
    Druhg {
        /// A byte for each node: whether it passed the cluster test.
        clusters: String,
        min_size: usize,
        max_size: usize,
    },
    Hdbscan {
        min_cluster_size: usize,
    },
}

impl Method {
    pub(super) fn druhg(tree: &druhg::Tree, min_size: usize, max_size: usize) -> Self {
        let mut clusters = vec![0; tree.edges().len()];
        tree.clusters().for_each(|(node, _)| clusters[node] = 1);
        // On the command line, lower numbers would be read as shares.
        let min_size = min_size.max(1);
        let max_size = max_size.max(min_size).max(2);
        Self::Druhg { clusters: STANDARD.encode(clusters), min_size, max_size }
    }
}

/// Places travel in single precision, from −1 to 1 over the span of each axis.
#[derive(Serialize)]
struct Axis<'a> {
    title: &'a str,
    middle: f64,
    radius: f64,
}

impl<'a> Axis<'a> {
    fn around(title: &'a str, values: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        let radius = Some(high / 2.0 - low / 2.0).filter(|&radius| radius > 0.0).unwrap_or(1.0);
        Self { title, middle: low.midpoint(high), radius }
    }

    fn place(&self, value: f64) -> f32 {
        ((value - self.middle) / self.radius) as f32
    }
}

/// JSON that is safe inside a `script` element.
pub(super) fn json(explorer: &Explorer<'_>, plane: &Plane, points: Points<'_>) -> String {
    let positions = plane.project(points);
    let axes = [0, 1].map(|axis| {
        Axis::around(&plane.titles()[axis], positions.iter().map(|position| position[axis]))
    });
    let places = positions.iter().flat_map(|&[x, y]| [axes[0].place(x), axes[1].place(y)]);
    let ends = explorer.edges.iter().flat_map(|edge| <[usize; 2]>::from(edge.ends()));
    let rows = explorer.rows.as_ref();
    let data = json!({
        "name": explorer.name,
        "command": explorer.command,
        "method": explorer.method,
        "axes": axes,
        "isotropic": plane.is_isotropic(),
        "palette": (0..COLOURS).map(plots::label_colour).collect::<Vec<_>>(),
        "noise": plots::label_colour(Labels::NOISE),
        "places": packed(places.map(f32::to_le_bytes)),
        "ends": packed(ends.map(row_bytes)),
        "weights": packed(explorer.edges.iter().map(|edge| edge.weight().to_le_bytes())),
        "rows": rows.map(|(rows, _)| packed(rows.iter().copied().map(row_bytes))),
        "row_count": rows.map_or(explorer.len, |&(_, count)| count),
        "columns": explorer.columns,
    });
    data.to_string().replace('<', r"\u003c")
}

fn row_bytes(row: usize) -> [u8; 4] {
    (row as u32).to_le_bytes()
}

fn packed<const N: usize>(numbers: impl Iterator<Item = [u8; N]>) -> String {
    STANDARD.encode(numbers.collect::<Vec<_>>().as_flattened())
}
