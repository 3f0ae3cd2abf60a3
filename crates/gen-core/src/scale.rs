use types::{Dataset, PointBuf};

/// Scales data into the unit cube as the paper's files are scaled, keeping its proportions.
///
/// Each axis is shifted to start at 0, and all are divided by one number: the range of all the
/// coordinates together, before the shift.
pub fn scale_to_unit(data: &Dataset) -> Dataset {
    let points = data.points();
    let (dim, values) = (points.dim(), points.values());
    // Halving is exact, and keeps the range of any finite numbers finite.
    let mut halves: Vec<f64> = values.iter().map(|x| x / 2.0).collect();

    let mut lows = vec![f64::INFINITY; dim];
    for row in halves.chunks_exact(dim) {
        lows.iter_mut().zip(row).for_each(|(low, &x)| *low = low.min(x));
    }
    let highest = halves.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let range = highest - lows.iter().copied().fold(f64::INFINITY, f64::min);
    for (x, low) in halves.iter_mut().zip(lows.iter().cycle()) {
        *x = if range > 0.0 { (*x - low) / range } else { 0.0 };
    }
    PointBuf::new(halves, dim)
        .and_then(|points| Dataset::new(points, data.labels().clone()))
        .expect("the shape is the same, and every value is from 0 to 1")
}
