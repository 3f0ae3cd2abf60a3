//! The paper's figure 5: how many principal components one cluster in 100 dimensions needs.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use gen_core::{Densired, Edition, PerGroup};
use nalgebra::DMatrix;
use plots::{Figure, Format, Lines};
use rayon::prelude::*;

const DIM: usize = 100;
const POINTS_PER_CORE: usize = 50;
const CORES: [usize; 3] = [100, 500, 1000];
/// Of the variance.
const PERCENTS: [u8; 6] = [25, 50, 75, 90, 95, 99];

/// The number of components that first reaches each of [`PERCENTS`].
type Counts = [usize; PERCENTS.len()];

/// One parameter, and the values that it takes while the others stay as in [`Run::usual`].
struct Study {
    name: &'static str,
    parameter: fn(&mut Run) -> &mut f64,
    values: &'static [f64],
}

const STUDIES: [Study; 4] = [
    Study { name: "step", parameter: |run| &mut run.step, values: &[1.0, 1.25, 1.5, 1.75, 2.0] },
    Study { name: "star", parameter: |run| &mut run.star, values: &[0.0, 0.2, 0.4, 0.6, 0.8, 1.0] },
    Study {
        name: "momentum",
        parameter: |run| &mut run.momentum,
        values: &[0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.92, 0.95, 0.99, 1.0],
    },
    Study {
        name: "branch",
        parameter: |run| &mut run.branch,
        values: &[
            0.0, 0.0001, 0.001, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5,
        ],
    },
];

impl Study {
    fn run(&self, cores: usize, seed: u64, value: f64) -> Run {
        let mut run = Run::usual(cores, seed);
        *(self.parameter)(&mut run) = value;
        run
    }
}

/// One generated cluster.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Run {
    cores: usize,
    step: f64,
    branch: f64,
    star: f64,
    momentum: f64,
    seed: u64,
}

impl Run {
    fn usual(cores: usize, seed: u64) -> Self {
        Self { cores, step: 1.0, branch: 0.05, star: 0.0, momentum: 0.5, seed }
    }

    /// Every run, in the order of the published table.
    pub(crate) fn all(seeds: u64) -> Vec<Self> {
        let mut runs = Vec::new();
        for study in &STUDIES {
            for (seed, cores) in (0..seeds).flat_map(|seed| CORES.map(|cores| (seed, cores))) {
                runs.extend(study.values.iter().map(|&value| study.run(cores, seed, value)));
            }
        }
        runs
    }

    pub(crate) fn measure(&self) -> Result<Counts> {
        let dataset = Densired::new()
            .edition(Edition::Paper)
            .dim(DIM)
            .clunum(1)
            // The paper's code passes 1, which its generator takes to mean "random".
            .dens_factors(PerGroup::Random)
            .core_num(self.cores)
            .step(self.step)
            .branch(self.branch)
            .star(self.star)
            .momentum(self.momentum)
            .seed(self.seed)
            .n(self.cores * POINTS_PER_CORE)
            .generate()?;
        let points = dataset.points();
        Ok(components(DMatrix::from_iterator(DIM, points.len(), points.values().iter())))
    }

    /// The first cells of its line in the table.
    pub(crate) fn cells(&self) -> String {
        let Self { cores, step, branch, star, momentum, seed } = self;
        format!("{cores},{step},{branch},{star},{momentum},{seed}")
    }

    /// Its line in the table.
    pub(crate) fn line(&self, counts: Counts) -> String {
        format!("{},{}", self.cells(), counts.map(|count| count.to_string()).join(","))
    }
}

/// Principal component analysis of a matrix with a point in each column.
fn components(mut points: DMatrix<f64>) -> Counts {
    let mean = points.column_mean();
    points.column_iter_mut().for_each(|mut point| point -= &mean);
    let mut variances = (&points * points.transpose()).symmetric_eigenvalues();
    variances.as_mut_slice().sort_by(|a, b| b.total_cmp(a));
    PERCENTS.map(|percent| {
        let mut missing = variances.sum() * f64::from(percent) / 100.0;
        let short = variances.iter().take_while(|&variance| {
            missing -= variance;
            missing > 0.0
        });
        short.count() + 1
    })
}

/// Makes every run, writes the table and the picture into `folder`, and prints the means.
pub(super) fn write(seeds: u64, folder: &Path) -> Result<()> {
    let runs = Run::all(seeds);
    eprintln!("measuring {} clusters", runs.len());
    let measured = runs.into_par_iter().map(|run| Ok((run, run.measure()?)));
    let results = Results(measured.collect::<Result<_>>()?);

    let (table, picture) = (folder.join("intrinsic_dim.csv"), folder.join("intrinsic_dim.png"));
    formats::write_file(&table, |out| results.write_csv(out))?;
    let png = results.figure().render(Format::Png)?;
    formats::write_file(&picture, |out| out.write_all(&png))?;
    formats::write_file("-", |out| {
        results.write_means(out)?;
        writeln!(out, "\nwrote {} and {}", table.display(), picture.display())
    })?;
    Ok(())
}

struct Results(Vec<(Run, Counts)>);

impl Results {
    /// The mean over the seeds, for one of [`PERCENTS`].
    fn mean(&self, setting: Run, percent: usize) -> f64 {
        let alike = self.0.iter().filter(|(run, _)| Run { seed: setting.seed, ..*run } == setting);
        let sum: usize = alike.clone().map(|(_, counts)| counts[percent]).sum();
        sum as f64 / alike.count() as f64
    }

    fn write_csv(&self, out: &mut impl Write) -> std::io::Result<()> {
        let counts = PERCENTS.map(|percent| format!("id {percent}")).join(",");
        writeln!(out, "cores,step,branch,star,momentum,seed,{counts}")?;
        self.0.iter().try_for_each(|(run, counts)| writeln!(out, "{}", run.line(*counts)))
    }

    fn write_means(&self, out: &mut impl Write) -> std::io::Result<()> {
        writeln!(out, "\nMean number of components that reach a share of the variance")?;
        let heads = PERCENTS.map(|percent| format!("{percent:5} %")).concat();
        for study in &STUDIES {
            writeln!(out, "\ncores {:>8}{heads}", study.name)?;
            for cores in CORES {
                for &value in study.values {
                    let mean = |at| format!("{:7.1}", self.mean(study.run(cores, 0, value), at));
                    let means: String = (0..PERCENTS.len()).map(mean).collect();
                    writeln!(out, "{cores:5} {value:8}{means}")?;
                }
            }
        }
        Ok(())
    }

    fn figure(&self) -> Figure {
        let panel = |study: &Study, cores| {
            let empty = Lines::new(study.name, "components");
            let lines = PERCENTS.iter().enumerate().rev().fold(empty, |lines, (at, percent)| {
                let mean = |&value: &f64| [value, self.mean(study.run(cores, 0, value), at)];
                lines.line(format!("{percent} %"), study.values.iter().map(mean))
            });
            Figure::new(lines).title(format!("{cores} cores"))
        };
        let panels = STUDIES.iter().flat_map(|study| CORES.map(|cores| panel(study, cores)));
        Figure::grid(CORES.len(), panels)
            .title("Principal components that reach a share of a 100-D cluster's variance")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_counted_from_the_largest_variance() {
        // A pair of points on each of four axes, off the origin, with 4, 60, 28 and 8 % of it.
        let reach = [4.0, 60.0, 28.0, 8.0].map(f64::sqrt);
        let points = DMatrix::from_fn(4, 8, |axis, point| {
            9.0 + if point / 2 == axis { [reach[axis], -reach[axis]][point % 2] } else { 0.0 }
        });
        assert_eq!(components(points), [1, 1, 2, 3, 3, 4]);
    }
}
