//! DBSCAN as it is defined, in quadratic time.

use dbscan_par::Border;
use spatial::Space;

pub(crate) fn dbscan(
    space: &Space<'_>,
    eps: f64,
    min_samples: usize,
    border: Border,
    weights: &[f64],
) -> (Vec<i32>, Vec<bool>) {
    let (reach, reduced, rows) = (space.reduce(eps), space.clone().reduced(), 0..space.len());
    let near = |a| Vec::from_iter(rows.clone().filter(|&b| reduced.distance(a, b) <= reach));
    let neighbours = Vec::from_iter(rows.clone().map(near));
    let weight = |rows: &Vec<usize>| rows.iter().map(|&row| weights[row]).sum::<f64>();
    let core = Vec::from_iter(neighbours.iter().map(|near| weight(near) >= min_samples as f64));

    let mut labels = vec![-1; space.len()];
    let mut count = 0;
    for seed in rows.clone().filter(|&row| core[row]) {
        let mut pending = Vec::from_iter((labels[seed] < 0).then_some(seed));
        count += pending.len() as i32;
        while let Some(row) = pending.pop() {
            if core[row] && labels[row] < 0 {
                labels[row] = count - 1;
                pending.extend(&neighbours[row]);
            }
        }
    }
    for row in rows.filter(|&row| !core[row] && border != Border::Noise) {
        let remoteness = |to| if border == Border::First { 0.0 } else { reduced.distance(row, to) };
        let cores = neighbours[row].iter().filter(|&&to| core[to]);
        let best =
            cores.map(|&to| (remoteness(to), labels[to])).min_by(|a, b| a.partial_cmp(b).unwrap());
        labels[row] = best.map_or(-1, |best| best.1);
    }
    (labels, core)
}
