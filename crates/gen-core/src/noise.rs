use crate::index::Cores;
use crate::{Error, Random};

/// Where a skeleton's noise lies: in its bounding box, widened by a tenth on each side, but clear
/// of its cores.
#[derive(Clone, Debug)]
pub(crate) struct Noise {
    pub(crate) bounds: Bounds,
    /// Stands in for `bounds` in each point's first draw, but not in its redraws.
    pub(crate) cube: Option<Bounds>,
    /// Noise keeps this many radii from each centre.
    pub(crate) clearance: f64,
}

impl Noise {
    pub(crate) fn new(bounds: Bounds, clearance: f64, square: bool) -> Self {
        Self { cube: square.then(|| bounds.cube()), bounds, clearance }
    }

    /// Fails if the cores leave so little room that drawing noise might never end.
    pub(crate) fn check_room(&self, cores: &Cores) -> Result<(), Error> {
        const PROBES: usize = 200_000;
        const ENOUGH: usize = 3;
        let (mut random, mut point) = (Random::new(0), self.bounds.low.clone());
        let mut free = (0..PROBES).filter(|_| {
            self.bounds.draw(&mut random, &mut point);
            self.is_clear(cores, &point)
        });
        free.nth(ENOUGH - 1).map(drop).ok_or(Error::NoRoomForNoise)
    }

    /// Makes a point's first draw, which [`Self::redraw_until_clear`] must follow.
    pub(crate) fn draw(&self, random: &mut Random, point: &mut [f64]) {
        self.cube.as_ref().unwrap_or(&self.bounds).draw(random, point);
    }

    pub(crate) fn redraw_until_clear(&self, cores: &Cores, random: &mut Random, point: &mut [f64]) {
        while !self.is_clear(cores, point) {
            self.bounds.draw(random, point);
        }
    }

    fn is_clear(&self, cores: &Cores, point: &[f64]) -> bool {
        !cores.any_within(point, 0.0, self.clearance, |_| true)
    }
}

/// A box. Until it holds a ball, `low` lies above `high`, and it stands for the space between.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: Vec<f64>,
    pub(crate) high: Vec<f64>,
}

impl Bounds {
    pub(crate) fn new(dim: usize, domain_size: f64) -> Self {
        Self { low: vec![domain_size + 1.0; dim], high: vec![-1.0; dim] }
    }

    pub(crate) fn extend(&mut self, centre: &[f64], radius: f64) {
        for ((low, high), x) in self.low.iter_mut().zip(&mut self.high).zip(centre) {
            (*low, *high) = (low.min(x - radius), high.max(x + radius));
        }
    }

    fn cube(&self) -> Self {
        let low = self.low.iter().copied().fold(f64::INFINITY, f64::min);
        let high = self.high.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        Self { low: vec![low; self.low.len()], high: vec![high; self.low.len()] }
    }

    fn draw(&self, random: &mut Random, point: &mut [f64]) {
        for ((x, low), high) in point.iter_mut().zip(&self.low).zip(&self.high) {
            let span = high - low;
            *x = random.unit() * span * 1.2 + low - 0.1 * span;
        }
        // The Python package draws a number for the label's column too.
        random.unit();
    }
}
