use plots::{Plane, Scatter, widest_axes};
use types::Points;

use crate::Drawing;

#[test]
fn principal_components_undo_a_rotation() {
    let (first, second) = ([2.0, 3.0, 6.0], [6.0, 2.0, -3.0]);
    let flat = [[3.0, 1.0], [3.0, -1.0], [-3.0, 1.0], [-3.0, -1.0]];
    for scale in [1e-200, 1.0, 1e200] {
        let lift = |[a, b]: [f64; 2]| {
            [0, 1, 2].map(|i| (5.0 + (a * first[i] + b * second[i]) / 7.0) * scale)
        };
        let values = flat.map(lift);
        let points = Points::new(values.as_flattened(), 3).unwrap();
        let found = Plane::of(points).project(points);
        for (found, wanted) in found.as_flattened().iter().zip(flat.as_flattened()) {
            assert!((found / scale - wanted).abs() < 1e-4, "{found} for {wanted}");
        }
        assert!(Drawing::of(Scatter::new(points)).texts().contains(&"PC 1 (90 % of variance)"));
    }
}

#[test]
fn chosen_axes_keep_their_values_and_names() {
    let points = Points::new(&[1.0_f32, 2.0, 3.0], 3).unwrap();
    let plane = Plane::axes(points, 2, 0).unwrap().named(&["a", "b", "c"]);
    assert_eq!(plane.project(points), [[3.0, 1.0]]);
    let drawing = Drawing::of(Scatter::on(&plane, points));
    assert!(drawing.texts().contains(&"c") && !drawing.texts().contains(&"b"));
    assert!(Plane::axes(points, 0, 3).unwrap_err().to_string().contains("no axis 3"));
}

#[test]
fn the_widest_axes_come_first() {
    let points = Points::new(&[100.0, 0.0, 0.0, 101.0, 9.0, 3.0], 3).unwrap();
    assert_eq!(widest_axes(points, 2), [1, 2]);
    assert_eq!(widest_axes(points, 9), [1, 2, 0]);
}

/// Seeded rows whose columns are mixed, and vary less and less by the factor `decay`.
fn mixed_rows(count: usize, dim: usize, decay: f64) -> Vec<f64> {
    let mut state = 1_u64;
    let mut values = Vec::new();
    for _ in 0..count {
        let (mut spread, mut previous) = (1.0, 0.0);
        for _ in 0..dim {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let own = spread * (state >> 40) as f64 / 16_777_216.0;
            values.push(own - 0.5 * previous);
            (spread, previous) = (spread * decay, own);
        }
    }
    values
}

#[test]
fn principal_components_are_those_of_a_full_decomposition() {
    for (count, dim, decay) in [(50, 3, 0.7), (80, 60, 1.0), (12, 70, 0.97), (40, 4, 1e-7)] {
        let values = mixed_rows(count, dim, decay);
        let mut rows = nalgebra::DMatrix::from_row_slice(count, dim, &values);
        rows.column_iter_mut().for_each(|mut column| column.add_scalar_mut(-column.mean()));
        let svd = rows.svd(true, false);
        let points = Points::new(&values, dim).unwrap();
        let found = Plane::principal(points).project(points);
        for axis in 0..2 {
            let scores = found.iter().map(|place| place[axis] / svd.singular_values[axis]);
            let scores = nalgebra::DVector::from_iterator(count, scores);
            let wanted = svd.u.as_ref().unwrap().column(axis);
            let error = (&scores - wanted).norm().min((&scores + wanted).norm());
            assert!(error < 1e-6, "{error} on axis {axis} of {count} by {dim}");
        }
    }
}

#[test]
fn two_equal_components_are_both_found() {
    let square = [[1.0, 1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0], [-1.0, -1.0, 0.0]];
    let plane = Plane::principal(Points::new(square.as_flattened(), 3).unwrap());
    assert_eq!(plane.titles(), &["PC 1 (50 % of variance)", "PC 2 (50 % of variance)"]);
}

#[test]
fn principal_components_have_the_same_bits_on_every_cpu() {
    let values = mixed_rows(30, 20, 0.9);
    let points = Points::new(&values, 20).unwrap();
    let places = Plane::principal(points).project(points);
    let hash =
        places.as_flattened().iter().fold(0_u64, |hash, x| hash.rotate_left(7) ^ x.to_bits());
    assert_eq!(hash, 1_938_531_630_776_617_091);
}
