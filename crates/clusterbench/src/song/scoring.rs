use anyhow::{Context, Result, bail};
use birdsong::{Rules, Scoring};
use metrics::Score;

// The flags that say how clusterings are scored and ranked.
#[derive(clap::Args)]
#[group(id = "scoring_args")]
#[command(next_help_heading = "Scoring")]
pub(super) struct Args {
    /// Of silhouette, dbi, ch, dunn, nmi, aic, bic, log-likelihood and, unless scoring is upstream,
    /// the others of `score`. With nmi, rows are in order of agreement with the manual labels
    /// [default: silhouette,dbi; for compare, those that all birds have]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<Score>,

    /// Their weights in the composite: one for each, such as 2,1, or by name, such as dbi=0.5
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    weights: Vec<String>,

    /// upstream gives the scores and the ranking of the Python tool song_phenotyping
    #[arg(long, value_name = "corrected|upstream", default_value_t = Rules::default())]
    scoring: Rules,

    /// Lower the composite of clusterings with more clusters than this
    #[arg(long, value_name = "N")]
    penalty_target: Option<usize>,

    /// By how much, for each further cluster
    #[arg(long, value_name = "RATE", default_value_t = 0.1, requires = "penalty_target")]
    penalty_rate: f64,
}

impl Args {
    pub(super) fn scoring(&self) -> Result<Scoring> {
        let mut scoring = Scoring::new(self.scoring).scores(self.metrics.iter().copied());
        if let Some(target) = self.penalty_target {
            scoring = scoring.penalty(target, self.penalty_rate);
        }
        let number = |text: &str| {
            text.trim()
                .parse::<f64>()
                .ok()
                .with_context(|| format!("the weight `{text}` is no number"))
        };
        let mut nameless = Vec::new();
        for weight in &self.weights {
            match weight.split_once('=') {
                Some((name, weight)) => scoring = scoring.weight(name.parse()?, number(weight)?),
                None => nameless.push(number(weight)?),
            }
        }
        match nameless.len() {
            0 => Ok(scoring),
            all if all == self.weights.len() => Ok(scoring.weights(&nameless)?),
            _ => bail!("name all the --weights or none"),
        }
    }
}
