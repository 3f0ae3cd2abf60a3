use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use formats::Reader;
use metrics::{Noise, Score, Scorer, Scores};
use serde::Serializer;
use types::{Labels, Monitor};

use crate::input::{self, Loaded};
use crate::output;

/// From this many rows on, the scores that measure all pairs take minutes.
const MANY_ROWS: usize = 300_000;

/// Score a clustering, against true labels or from the points alone
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    clusterbench score points.csv --labels labels.csv --metrics silhouette,dbcv")]
pub(crate) struct Args {
    /// The labels to score: one for each row of INPUT, -1 for noise
    #[arg(long, value_name = "FILE")]
    labels: PathBuf,

    /// The column of that file [default: the only one, or label, class, cluster or target]
    #[arg(long, value_name = "NAME|last")]
    labels_column: Option<String>,

    /// The true labels [default: INPUT's truth column, if it has one]
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    /// With truth: ari, nmi, ami, v-measure, fmi, b3f. Without: silhouette, dbi, ch, dunn, dbcv,
    /// log-likelihood, aic, bic [default: all that the input allows]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<Score>,

    /// Noise is one more cluster, is left out, or is a cluster for each point [default: label with
    /// truth, drop without]
    #[arg(long, value_name = "label|drop|singletons")]
    noise: Option<Noise>,

    /// Estimate silhouette, dunn and dbcv from this many random rows
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,

    /// The seed of that sample
    #[arg(long, default_value_t = 0, requires = "sample")]
    seed: u64,

    /// The dimension that dbcv assumes [default: the number of coordinates]
    #[arg(long, value_name = "N")]
    dimension: Option<NonZeroUsize>,

    /// Print one JSON object, from each score's name to a number or null
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    input: input::Args,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let loaded = self.input.load(monitor)?;
        let labels = read_labels(&self.labels, self.labels_column.as_ref(), &loaded)?;
        let truth = self.truth(&loaded)?;

        let mut scorer = Scorer::new().input(loaded.input()).metric(loaded.metric);
        if let Some(truth) = &truth {
            scorer = scorer.truth(truth);
        }
        if let Some(rows) = self.sample {
            scorer = scorer.sample(rows.get(), self.seed);
        }
        if let Some(dimension) = self.dimension {
            scorer = scorer.dimension(dimension.get());
        }
        let scorer = scorer.noise(self.noise).monitor(monitor.clone());

        let wanted = self.wanted(&scorer)?;
        let is_quadratic =
            |score| matches!(score, &Score::Silhouette | &Score::Dunn | &Score::Dbcv);
        if labels.len() >= MANY_ROWS && self.sample.is_none() && wanted.iter().any(is_quadratic) {
            log::info!("silhouette, dunn and dbcv measure all pairs; --sample N estimates them");
        }
        let scores = scorer.score(&labels, &wanted)?;

        let noise = format!("{:.1} % of the rows", 100.0 * labels.noise_share());
        let drops_noise = |score: Score| {
            labels.noise_count() > 0 && self.noise.unwrap_or(score.default_noise()) == Noise::Drop
        };
        log::info!("{} clusters; {noise} are noise", labels.cluster_count());
        output::print(|out| match self.json {
            true => write_json(out, &scores),
            false => write_text(out, &scores, |score| drops_noise(score).then_some(&noise)),
        })
    }

    fn truth(&self, loaded: &Loaded) -> Result<Option<Labels>> {
        if let Some(path) = &self.truth {
            return read_labels(path, None, loaded).map(Some);
        }
        let is_unused = !self.metrics.is_empty() && !self.metrics.iter().any(|s| s.needs_truth());
        // A file that holds both the points and the labels would otherwise agree with itself.
        let (input, column) = (self.input.path(), self.labels_column.as_deref());
        let is_what_is_scored = loaded.data.has_truth_in(input, &self.labels, column)
            && !self.input.flags().iter().any(|flag| flag == "--truth-column");
        Ok(if is_unused || is_what_is_scored { None } else { loaded.data.truth()? })
    }

    fn wanted(&self, scorer: &Scorer<'_>) -> Result<Vec<Score>> {
        if self.metrics.is_empty() {
            return Ok(Score::ALL.iter().copied().filter(|&s| scorer.check(s).is_ok()).collect());
        }
        let mut wanted = Vec::new();
        for &score in &self.metrics {
            match scorer.check(score) {
                Err(metrics::Error::NeedsTruth(_)) => {
                    bail!("{score} compares with true labels; give --truth FILE or --truth-column")
                }
                Err(metrics::Error::NeedsDimension) => {
                    bail!("dbcv depends on the dimension, which distances hide; give --dimension N")
                }
                Ok(()) if !wanted.contains(&score) => wanted.push(score),
                checked => checked?,
            }
        }
        Ok(wanted)
    }
}

/// A label for each point, from a file that has one for each row of the input, skipped or not.
fn read_labels(path: &Path, column: Option<&String>, loaded: &Loaded) -> Result<Labels> {
    let mut reader = Reader::new();
    if let Some(column) = column {
        reader = reader.truth_column(column);
    }
    let labels = reader.read_labels(path)?;
    let kept = loaded.data.keep(&labels).with_context(|| format!("cannot use {}", path.display()));
    Ok(kept?.into())
}

fn write_json(out: &mut dyn Write, scores: &Scores) -> io::Result<()> {
    let entries = scores.iter().map(|(score, value)| (score.name(), value));
    serde_json::Serializer::new(&mut *out).collect_map(entries)?;
    writeln!(out)
}

fn write_text<'a>(
    out: &mut dyn Write,
    scores: &Scores,
    left_out: impl Fn(Score) -> Option<&'a String>,
) -> io::Result<()> {
    let show = |value: f64| match value == 0.0 || (1e-3..1e12).contains(&value.abs()) {
        true => format!("{value:.6}"),
        false => format!("{value:.5e}"),
    };
    for (score, value) in scores.iter() {
        let value = value.map_or("undefined".to_owned(), show);
        let remark = left_out(score).map(|noise| format!("  without noise, {noise}"));
        writeln!(out, "{score:<14} {value:>16}{}", remark.unwrap_or_default())?;
    }
    Ok(())
}
