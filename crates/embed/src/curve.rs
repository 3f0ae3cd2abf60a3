/// The similarity of two points of the embedding: 1 / (1 + a d²ᵇ) at distance d.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    pub(crate) a: f32,
    pub(crate) b: f32,
}

impl Curve {
    /// The least-squares fit, over three spreads, to a similarity of 1 up to `min_dist` that decays
    /// exponentially from there. It is found by damped Gauss-Newton steps in ln a and b.
    pub(crate) fn fit(min_dist: f64, spread: f64) -> Self {
        let sample = |step: u32| {
            let distance = 3.0 * f64::from(step) / 299.0;
            (2.0 * libm::log(distance), libm::exp(min_dist / spread - distance).min(1.0))
        };
        let samples: Vec<(f64, f64)> = (1..300).map(sample).collect();

        let (mut log_a, mut b) = (0.0, 1.0);
        for _ in 0..40 {
            let [mut aa, mut ab, mut bb, mut along_a, mut along_b] = [0.0; 5];
            for &(log_square, target) in &samples {
                let similarity = 1.0 / (1.0 + libm::exp(log_a + b * log_square));
                let by_a = similarity * (similarity - 1.0);
                let by_b = by_a * log_square;
                (aa, ab, bb) = (aa + by_a * by_a, ab + by_a * by_b, bb + by_b * by_b);
                along_a += by_a * (target - similarity);
                along_b += by_b * (target - similarity);
            }
            let damping = 0.5 / (aa * bb - ab * ab);
            log_a += damping * (bb * along_a - ab * along_b);
            b += damping * (aa * along_b - ab * along_a);
        }
        Self { a: libm::exp(log_a - 2.0 * b * libm::log(spread)) as f32, b: b as f32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_is_that_of_umap_learn() {
        for (min_dist, spread, a, b) in [
            (0.0, 1.0, 1.932_808, 0.790_495),
            (0.1, 1.0, 1.576_943, 0.895_061),
            (0.5, 1.0, 0.583_030, 1.334_167),
            (1.0, 1.0, 0.114_976, 1.929_237),
            (0.1, 2.0, 0.544_661, 0.842_055),
        ] {
            let curve = Curve::fit(min_dist, spread);
            assert!((curve.a - a).abs() + (curve.b - b).abs() < 1e-4, "{min_dist}: {curve:?}");
        }
    }
}
