//! The scores that need no truth, straight from their definitions, for points in the plane.

use std::f64::consts::TAU;

use metrics::Score;

pub(crate) type Point = [f64; 2];
type Cluster = Vec<Point>;

/// Every label is a cluster. `rows` counts those that were left out too.
pub(crate) fn score(points: &[(Point, i32)], rows: usize, score: Score) -> f64 {
    let mut labels: Vec<i32> = points.iter().map(|&(_, label)| label).collect();
    labels.sort_unstable();
    labels.dedup();
    let members = |label| points.iter().filter(|p| p.1 == label).map(|p| p.0).collect();
    let clusters: Vec<Cluster> = labels.into_iter().map(members).collect();
    let (n, k) = (points.len() as f64, clusters.len() as f64);
    match score {
        Score::Silhouette => silhouette(&clusters),
        Score::Dbi => davies_bouldin(&clusters),
        Score::Ch => variance_ratio(&clusters) * (n - k) / (k - 1.0),
        Score::Dunn => dunn(points),
        Score::Dbcv => total_validity(&clusters) / rows as f64,
        Score::LogLikelihood => log_likelihood(&clusters),
        Score::Aic => 2.0 * (6.0 * k - 1.0) - 2.0 * log_likelihood(&clusters),
        Score::Bic => n.ln() * (6.0 * k - 1.0) - 2.0 * log_likelihood(&clusters),
        _ => unreachable!(),
    }
}

fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn mean(cluster: &[Point], of: impl Fn(Point) -> f64) -> f64 {
    cluster.iter().map(|&point| of(point)).sum::<f64>() / cluster.len() as f64
}

fn centre(cluster: &[Point]) -> Point {
    [0, 1].map(|axis| mean(cluster, |point| point[axis]))
}

fn others<T>(all: &[T], own: usize) -> impl Iterator<Item = &T> {
    all[..own].iter().chain(&all[own + 1..])
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn silhouette(clusters: &[Cluster]) -> f64 {
    let mut sum = 0.0;
    for (own, cluster) in clusters.iter().enumerate().filter(|(_, cluster)| cluster.len() > 1) {
        for &point in cluster {
            let to = |cluster: &Cluster| mean(cluster, |other| distance(point, other));
            let a = to(cluster) * cluster.len() as f64 / (cluster.len() - 1) as f64;
            let b = least(others(clusters, own).map(to));
            sum += (b - a) / a.max(b);
        }
    }
    sum / clusters.concat().len() as f64
}

fn davies_bouldin(clusters: &[Cluster]) -> f64 {
    let ball = |cluster: &Cluster| {
        let centre = centre(cluster);
        (centre, mean(cluster, |point| distance(point, centre)))
    };
    let balls: Vec<_> = clusters.iter().map(ball).collect();
    let worst = |own: usize| {
        let overlap =
            |other: &(Point, f64)| (balls[own].1 + other.1) / distance(balls[own].0, other.0);
        others(&balls, own).map(overlap).fold(0.0, f64::max)
    };
    (0..balls.len()).map(worst).sum::<f64>() / balls.len() as f64
}

fn variance_ratio(clusters: &[Cluster]) -> f64 {
    let squares = |cluster: &Cluster| {
        let centre = centre(cluster);
        cluster.iter().map(|&point| distance(point, centre).powi(2)).sum::<f64>()
    };
    let within: f64 = clusters.iter().map(squares).sum();
    (squares(&clusters.concat()) - within) / within
}

fn dunn(points: &[(Point, i32)]) -> f64 {
    let pairs = |together: bool| {
        let pairs = points.iter().flat_map(|a| points.iter().map(move |b| (a, b)));
        pairs.filter(move |(a, b)| (a.1 == b.1) == together).map(|(a, b)| distance(a.0, b.0))
    };
    least(pairs(false)) / pairs(true).fold(0.0, f64::max)
}

fn log_likelihood(clusters: &[Cluster]) -> f64 {
    let all = clusters.concat();
    let covariance = |cluster: &[Point]| {
        let c = centre(cluster);
        [(0, 0), (0, 1), (1, 1)].map(|(i, j)| mean(cluster, |p| (p[i] - c[i]) * (p[j] - c[j])))
    };
    let overall = covariance(&all);
    let mut densities = vec![0.0; all.len()];
    for cluster in clusters {
        let ([mut xx, xy, mut yy], centre) = (covariance(cluster), centre(cluster));
        if cluster.len() < 3 {
            (xx, yy) = (xx + 1e-6 * overall[0], yy + 1e-6 * overall[2]);
        }
        let (determinant, weight) = (xx * yy - xy * xy, cluster.len() as f64 / all.len() as f64);
        for (density, point) in densities.iter_mut().zip(&all) {
            let (x, y) = (point[0] - centre[0], point[1] - centre[1]);
            let form = (yy * x * x - 2.0 * xy * x * y + xx * y * y) / determinant;
            *density += weight * (-form / 2.0).exp() / (TAU * determinant.sqrt());
        }
    }
    densities.into_iter().map(f64::ln).sum()
}

/// A point with its core distance.
type Node = (Point, f64);

fn reach(a: Node, b: Node) -> f64 {
    distance(a.0, b.0).max(a.1).max(b.1)
}

/// The inner nodes of a cluster's spanning tree, and its sparseness.
fn backbone(cluster: &Cluster) -> (Vec<Node>, f64) {
    let node = |&point: &Point| {
        let distances = cluster.iter().map(|&other| distance(point, other)).filter(|&d| d > 0.0);
        (
            point,
            (distances.map(|d| d.powi(-2)).sum::<f64>() / (cluster.len() - 1) as f64).powf(-0.5),
        )
    };
    let nodes: Vec<Node> = cluster.iter().map(node).collect();

    // Tuples of weight, node and parent, so that their own order is the rule for ties.
    let mut outside: Vec<_> = (1..nodes.len()).map(|n| (reach(nodes[0], nodes[n]), n, 0)).collect();
    let (mut edges, mut degrees) = (Vec::new(), vec![0; nodes.len()]);
    while let Some(edge) = outside.iter().copied().reduce(|a, b| if b < a { b } else { a }) {
        outside.retain(|other| other.1 != edge.1);
        for best in &mut outside {
            let offer = (reach(nodes[edge.1], nodes[best.1]), best.1, edge.1);
            *best = if offer < *best { offer } else { *best };
        }
        degrees[edge.1] += 1;
        degrees[edge.2] += 1;
        edges.push(edge);
    }
    let is_inner = |edge: &(f64, usize, usize)| degrees[edge.1] > 1 && degrees[edge.2] > 1;
    if edges.iter().any(is_inner) {
        edges.retain(is_inner);
    }
    let inner: Vec<Node> = (0..nodes.len()).filter(|&n| degrees[n] > 1).map(|n| nodes[n]).collect();
    let sparseness = edges.iter().map(|edge| edge.0).fold(0.0, f64::max);
    (if inner.is_empty() { vec![nodes[0]] } else { inner }, sparseness)
}

fn total_validity(clusters: &[Cluster]) -> f64 {
    let clusters: Vec<&Cluster> = clusters.iter().filter(|cluster| cluster.len() > 1).collect();
    let backbones: Vec<_> = clusters.iter().map(|cluster| backbone(cluster)).collect();
    let weighted_validity = |own: usize| {
        let (nodes, sparseness) = &backbones[own];
        let foreign = others(&backbones, own).flat_map(|other| &other.0);
        let gap = least(foreign.flat_map(|&a| nodes.iter().map(move |&b| reach(a, b))));
        clusters[own].len() as f64 * (gap - sparseness) / gap.max(*sparseness)
    };
    (0..clusters.len()).map(weighted_validity).sum()
}
