//! Marsaglia and Tsang's ziggurat for normal numbers, with NumPy's layers and use of bits.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::sync::LazyLock;

use super::pcg::Pcg;

/// Where the tail begins.
const TAIL: f64 = 3.654_152_885_361_009;
const MANTISSA: u64 = 1 << 52;

#[derive(Clone, Copy)]
struct Layer {
    /// Mantissas below this lie wholly under the curve.
    inside: u64,
    /// The layer's width for each unit of the mantissa.
    scale: f64,
    /// The density at the layer's outer edge.
    floor: f64,
}

/// Layer 0 is the base with the tail; the others widen from 1 at the top to 255.
static LAYERS: LazyLock<[Layer; 256]> = LazyLock::new(|| {
    let area = TAIL * density(TAIL) + FRAC_PI_2.sqrt() * libm::erfc(TAIL * FRAC_1_SQRT_2);
    let mut edges = [0.0; 256];
    edges[255] = TAIL;
    for at in (1..255).rev() {
        edges[at] = (-2.0 * libm::log(area / edges[at + 1] + density(edges[at + 1]))).sqrt();
    }
    std::array::from_fn(|at| {
        let (inner, outer) =
            if at == 0 { (TAIL, area / density(TAIL)) } else { (edges[at - 1], edges[at]) };
        Layer {
            inside: (inner / outer * MANTISSA as f64) as u64,
            scale: outer / MANTISSA as f64,
            floor: density(edges[at]),
        }
    })
});

fn density(x: f64) -> f64 {
    libm::exp(-0.5 * x * x)
}

#[inline]
pub(super) fn normal(pcg: &mut Pcg) -> f64 {
    let layers = &*LAYERS;
    loop {
        let word = pcg.word();
        let (at, mantissa) = (usize::from(word as u8), (word >> 9) % MANTISSA);
        // A branch on the sign would be mispredicted every other time.
        let x = with_sign(mantissa as f64 * layers[at].scale, word);
        if mantissa < layers[at].inside {
            return x;
        }
        if at == 0 {
            return with_sign(tail(pcg), mantissa);
        }
        let (floor, ceiling) = (layers[at].floor, layers[at - 1].floor);
        if (ceiling - floor) * pcg.unit() + floor < density(x) {
            return x;
        }
    }
}

/// `x`, negated if bit 8 of `bits` is set.
#[inline]
fn with_sign(x: f64, bits: u64) -> f64 {
    f64::from_bits(x.to_bits() ^ (bits >> 8) << 63)
}

#[cold]
fn tail(pcg: &mut Pcg) -> f64 {
    loop {
        let (x, y) = (-libm::log1p(-pcg.unit()) / TAIL, -libm::log1p(-pcg.unit()));
        if 2.0 * y > x * x {
            return TAIL + x;
        }
    }
}
