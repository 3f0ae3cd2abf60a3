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
