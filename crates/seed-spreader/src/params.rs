use std::str::FromStr;

use gen_core::internal::{MAX_DIM, drawable, fraction, non_negative, require, within};
use types::{Dataset, MAX_ROWS};

use crate::{Distribution, Error, Sample, Source};

gen_core::parameters! {
    /// The parameters of the Seed Spreader, under the names that `densired` gives them.
    pub struct SeedSpreader {
        /// The number of points, noise included. Default: 2,000,000.
        n: usize = 2_000_000,
        /// The number of dimensions. Default: 5.
        dim: usize = 5,
        /// The seed. Default: 0.
        seed: u64 = 0,
        /// The share of the points that are noise. Default: 0.001.
        ratio_noise: f64 = 0.001,
        /// Clusters start between 0 and this on each axis. Default: 100,000.
        domain_size: f64 = 1e5,
        /// The number of points between two steps. Default: 100.
        reset_counter: usize = 100,
        /// The expected number of jumps, each of which starts a cluster. Default: 10.
        restart_chance_mult: f64 = 10.0,
        /// The radius of the ball around the walker. Default: 100.
        radius: f64 = 100.0,
        /// The length of a step. Default: `radius` · `dim` / 2.
        step: Option<f64> = None => into,
        /// Multiplies the radius and step of cluster `i` by `i % 10 + 1`. Default: off.
        var_density: bool = false,
        /// Where the noise lies. Default: in the domain.
        noise_adapt: NoiseBox = NoiseBox::Off,
        /// How points lie in the ball. Default: uniform, as Gan and Tao describe.
        ///
        /// `densired` has the names the wrong way round: its `gen="paper"` is
        /// [`Distribution::Uniform`], and its default is [`Distribution::Paper`].
        distribution: Distribution = Distribution::Uniform,
    }
}

impl SeedSpreader {
    /// Checks the parameters without generating anything.
    pub fn check(&self) -> Result<(), Error> {
        within("n", self.n, 0..=MAX_ROWS)?;
        within("dim", self.dim, 1..=MAX_DIM)?;
        fraction("ratio_noise", self.ratio_noise)?;
        non_negative("domain_size", self.domain_size)?;
        require(self.reset_counter > 0, "reset_counter", self.reset_counter, "at least 1")?;
        non_negative("restart_chance_mult", self.restart_chance_mult)?;
        non_negative("radius", self.radius)?;
        self.step.map_or(Ok(()), |step| non_negative("step", step))?;
        drawable(self.distribution)
    }

    /// The points, to be read one at a time through [`Source`].
    pub fn sample(&self) -> Result<Sample, Error> {
        self.check()?;
        Ok(Sample::new(self.clone()))
    }

    /// Collects the points.
    pub fn generate(&self) -> Result<Dataset, Error> {
        self.sample()?.to_dataset()
    }
}

/// How the noise adapts to a walk that leaves the domain. Spelled `off`, `dim` or `square`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum NoiseBox {
    /// It does not: the noise fills the domain.
    #[default]
    Off,
    /// It fills the box around the other points, widened by a tenth on each side.
    Dim,
    /// It fills the cube around the other points, widened by a tenth on each side.
    Square,
}

impl FromStr for NoiseBox {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "off" => Ok(Self::Off),
            "dim" => Ok(Self::Dim),
            "square" => Ok(Self::Square),
            _ => Err(Error::Parameter {
                name: "noise_adapt",
                value: text.to_owned(),
                expected: "off, dim or square".to_owned(),
            }),
        }
    }
}
