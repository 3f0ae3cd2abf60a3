//! The kernels for a norm that has no SIMD form. They apply its definition to one pair at a time.

use super::{BoxTest, Scan};
use crate::distance::Norm;
use crate::mask::Mask;
use crate::panel::Panel;

#[inline(never)]
pub(super) fn measure(norm: Norm, point: &[f64], panel: Panel<'_>) -> [f64; Panel::CAPACITY] {
    std::array::from_fn(|lane| norm.reduce(panel.point(lane).zip(point).map(|(a, b)| a - b)))
}

#[inline(never)]
pub(super) fn measure_run(
    norm: Norm,
    point: &[f64],
    panels: &[f64],
    out: &mut [[f64; Panel::CAPACITY]],
) {
    for (values, out) in panels.chunks_exact(Panel::CAPACITY * point.len()).zip(out) {
        *out = measure(norm, point, Panel::new(values, Panel::CAPACITY, point.len()));
    }
}

#[inline(never)]
pub(super) fn test_box(norm: Norm, panel: Panel<'_>, test: BoxTest<'_>) -> Mask {
    Mask::below(panel.stride).filter(|lane| {
        let sides = panel.point(lane).zip(test.bounds);
        let gaps = sides.map(|(x, &[low, high])| x - x.max(low).min(high));
        norm.lower_bound(gaps) <= test.radii[lane]
    })
}

#[inline(never)]
pub(super) fn scan(norm: Norm, targets: Panel<'_>, scan: Scan<'_>) {
    let Scan { queries, active, occupied, radii, hits } = scan;
    hits.clear();
    for query in active.iter() {
        for target in occupied.iter() {
            let differences = targets.point(target).zip(queries.point(query)).map(|(a, b)| a - b);
            hits.offer(query, target, norm.reduce(differences), radii);
        }
    }
}
