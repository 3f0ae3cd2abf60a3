use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use anyhow::Result;
use radar::{Constraints, Evaluation, Frame, Method, Scene};
use types::Monitor;

use crate::{output, picture};

const EXAMPLES: &str = "Examples:
  clusterbench radar frames
  clusterbench radar frames --method eom,constraint+e --frame scene1/frame_07 --plot frame.png";

/// Compare HDBSCAN's selections on labelled radar frames, by the mean ARI of each scene
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A folder for each scene, of CSV frames with the columns x, y, velocity, motion and label
    dir: PathBuf,

    /// eom, dbscan_star, constraint, constraint+e, e+constraint, those three with _best, and
    /// b3f_PERCENT [default: all, with b3f at 5, 10, 15 and 100]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    method: Vec<Method>,

    /// The radar rules, or a file of rules with other thresholds
    #[arg(long, default_value = "radar", value_name = "radar|FILE.toml")]
    constraints: PathBuf,

    /// The fewest detections that make an object
    #[arg(long, default_value_t = 2, value_name = "N")]
    min_cluster_size: usize,

    /// A detection's core distance reaches this many others
    #[arg(long, default_value_t = 2, value_name = "N")]
    min_samples: usize,

    /// The epsilon of constraint+e and e+constraint
    #[arg(long, default_value_t = 1.5, value_name = "DISTANCE", allow_negative_numbers = true)]
    epsilon: f64,

    /// Where dbscan_star cuts the tree
    #[arg(long, default_value_t = 4.0, value_name = "DISTANCE", allow_negative_numbers = true)]
    cut: f64,

    /// The random draws of prelabels that b3f is averaged over
    #[arg(long, default_value = "100", value_name = "N")]
    draws: NonZeroU32,

    /// The seed of the first draw
    #[arg(long, default_value_t = 0)]
    seed: u32,

    /// Also write the ARI of every frame, as a table
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Draw a frame's true objects beside each method's clusters: .png, .svg, .jpg or .pdf
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// The frame to draw [default: the first]
    #[arg(long, value_name = "[SCENE/]FRAME", requires = "plot", help_heading = "Output")]
    frame: Option<String>,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let scenes = Scene::read_all(&self.dir, &Constraints::load(&self.constraints)?)?;
        let inputs: [&Path; 1] = [&self.constraints];
        self.output.iter().try_for_each(|path| formats::check_table_output(path, &inputs))?;
        self.plot.iter().try_for_each(|path| picture::check(path, &inputs))?;

        let methods = if self.method.is_empty() { &Method::published() } else { &self.method };
        let evaluation = Evaluation::new()
            .min_cluster_size(self.min_cluster_size)
            .min_samples(self.min_samples)
            .epsilon(self.epsilon)
            .cut(self.cut)
            .draws(self.draws)
            .seed(self.seed)
            .monitor(monitor.clone());
        if let Some(path) = &self.plot {
            picture::save(&evaluation.picture(self.frame(&scenes)?, methods)?, path)?;
        }
        let scores = evaluation.run(&scenes, methods)?;
        self.output.iter().try_for_each(|path| scores.write(path))?;
        output::print(|out| write!(out, "{scores}"))
    }

    fn frame<'a>(&self, scenes: &'a [Scene]) -> Result<&'a Frame> {
        match &self.frame {
            Some(name) => Ok(Scene::find_frame(scenes, name)?),
            None => Ok(&scenes[0].frames()[0]),
        }
    }
}
