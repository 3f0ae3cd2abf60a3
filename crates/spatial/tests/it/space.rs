use spatial::{Error, Pairwise, Space};
use types::{Metric, Points};

use crate::cases::for_each_space;

fn distance(metric: Metric, values: &[f64]) -> Result<f64, Error> {
    Ok(Space::new(Points::new(values, values.len() / 2).unwrap(), metric)?.distance(0, 1))
}

#[test]
fn each_metric_has_its_textbook_value() {
    let pair = [1.0, 0.0, 4.0, 4.0];
    assert_eq!(distance(Metric::Euclidean, &pair), Ok(5.0));
    assert_eq!(distance(Metric::Manhattan, &pair), Ok(7.0));
    assert_eq!(distance(Metric::Chebyshev, &pair), Ok(4.0));
    assert!((distance(Metric::Minkowski(3.0), &pair).unwrap() - 91_f64.cbrt()).abs() < 1e-14);
    for scale in [1e-300, 1.0, 1e300] {
        let cosine = distance(Metric::Cosine, &pair.map(|x| x * scale)).unwrap();
        assert!((cosine - (1.0 - 0.5_f64.sqrt())).abs() < 1e-15);
    }
    let across_the_date_line = distance(Metric::Haversine, &[0.0, 179.999, 0.0, -179.999]).unwrap();
    assert!((across_the_date_line - 222.390).abs() < 1e-3);
    let pole_to_pole = distance(Metric::Haversine, &[90.0, 0.0, -90.0, 0.0]).unwrap();
    assert!((pole_to_pole - 20_015_114.4).abs() < 0.1);
}

#[test]
fn what_a_metric_cannot_measure_is_named() {
    assert_eq!(distance(Metric::Cosine, &[1.0, 0.0, 0.0, 0.0]), Err(Error::ZeroRow { row: 1 }));
    assert_eq!(distance(Metric::Minkowski(0.5), &[0.0; 2]), Err(Error::Exponent { p: 0.5 }));
    assert_eq!(distance(Metric::Haversine, &[0.0; 6]), Err(Error::NotGeographic { dim: 3 }));
    assert_eq!(
        distance(Metric::Haversine, &[0.0, 0.0, 120.0, 0.0]),
        Err(Error::Latitude { row: 1, value: 120.0 })
    );
}

#[test]
fn tiles_hold_the_bits_of_the_definition() {
    for_each_space(|space, name| {
        let rows = Vec::from_iter((0..space.len() as u32).rev());
        let (queries, targets) = (rows.len() / 2..rows.len() * 2 / 3, rows.len() / 5..rows.len());
        let mut tile = vec![0.0; queries.len() * targets.len()];
        Pairwise::new(&space, &rows).distances(queries.clone(), targets.clone(), &mut tile);
        let pairs = queries.flat_map(|a| targets.clone().map(move |b| (a, b)));
        let expected = pairs.map(|(a, b)| space.distance(rows[a] as usize, rows[b] as usize));
        assert_eq!(tile, Vec::from_iter(expected), "{name}");
    });
}
