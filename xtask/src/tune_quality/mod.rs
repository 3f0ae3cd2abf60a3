//! Measures how near `tune` comes, without the truth, to the best setting that it tried.

mod sets;

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use metrics::Score;
use pipeline::{Data, Grid, Row, ScoreSet, Sweep, Tune};

use self::sets::{ROUND, Recipe};

/// How far the mean ARI may lie below that of the best settings.
const MOST_REGRET: f64 = 0.05;

/// Measure `tune` on generated data, against the best of its own grid and HDBSCAN's defaults
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The series of data sets. Series 1 to 3 were used to design the ranking, so they prove nothing
    #[arg(long, default_value_t = 4)]
    seed: u64,

    /// How many data sets; each 30 have every size in every dimension
    #[arg(long, default_value_t = 4 * ROUND)]
    sets: usize,

    /// Leave out the sets that have more points than this
    #[arg(long, value_name = "N")]
    max_points: Option<usize>,
}

const CHOICES: [&str; 4] = ["tune", "best in its grid", "HDBSCAN's defaults", "best DBCV"];

/// The ARI of each of [`CHOICES`].
type Aris = [f64; CHOICES.len()];

struct Outcome {
    recipe: Recipe,
    aris: Aris,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let recipes = (0..self.sets).map(|number| Recipe::new(self.seed, number));
        let recipes = recipes.filter(|recipe| self.max_points.is_none_or(|most| recipe.n <= most));
        print_header(&["generator", "n", "dim", "winner", "seconds"]);
        let outcomes: Vec<_> = recipes.map(measure).collect::<Result<_>>()?;
        ensure!(!outcomes.is_empty(), "no data set is left to measure");

        println!();
        print_header(&["data", "sets"]);
        let [tuned, best, default, _] = summarise("all", &outcomes, |_| true);
        for generator in ["densired", "seed-spreader", "clusgen"] {
            summarise(generator, &outcomes, |recipe| recipe.generator == generator);
        }
        summarise("up to 3,000 points", &outcomes, |recipe| recipe.n <= 3000);
        summarise("10,000 points or more", &outcomes, |recipe| recipe.n > 3000);
        summarise("2 to 5 dimensions", &outcomes, |recipe| recipe.dim <= 5);
        summarise("10 to 50 dimensions", &outcomes, |recipe| recipe.dim > 5);

        ensure!(best - tuned <= MOST_REGRET, "tune is over {MOST_REGRET} below its grid's best");
        ensure!(tuned > default, "tune is no better than HDBSCAN's defaults");
        Ok(())
    }
}

/// Given the truth, `tune` shows each setting's ARI, but does not rank by it.
fn measure(recipe: Recipe) -> Result<Outcome> {
    let data = recipe.generate()?;
    let started = Instant::now();
    let leaderboard = Tune::new().run(data.clone())?;
    let seconds = started.elapsed().as_secs_f64();
    let results = leaderboard.results();
    let column = |score: Score| {
        let at = results.criteria().iter().position(|it| it.name() == score.name());
        let at = at.with_context(|| format!("tune shows no {score}"))?;
        anyhow::Ok(move |row: &Row| row.scores().get(at).copied().flatten().unwrap_or(-1.0))
    };
    let (ari, dbcv) = (column(Score::Ari)?, column(Score::Dbcv)?);

    let winner = &results.rows()[leaderboard.winners().next().context("no winner")?.row()];
    let by_dbcv = results.rows().iter().min_by(|a, b| dbcv(b).total_cmp(&dbcv(a)));
    let best = results.rows().iter().map(ari).fold(0.0, f64::max);
    let aris = [ari(winner), best, ari_of_defaults(data)?, by_dbcv.map_or(0.0, ari)];
    let Recipe { generator, n, dim, .. } = recipe;
    println!(
        "| {generator} | {n} | {dim} | {} | {seconds:.1} | {} |",
        winner.algorithm(),
        cells(aris)
    );
    Ok(Outcome { recipe, aris })
}

fn ari_of_defaults(data: Data) -> Result<f64> {
    let sweep = Sweep::new(ScoreSet::new([Score::Ari])).data(data).grid(Grid::new("hdbscan")?);
    sweep.run()?.rows()[0].scores().first().copied().flatten().context("HDBSCAN failed")
}

/// Prints and returns the means over the `chosen` data sets.
fn summarise(name: &str, outcomes: &[Outcome], chosen: impl Fn(&Recipe) -> bool) -> Aris {
    let chosen = Vec::from_iter(outcomes.iter().filter(|outcome| chosen(&outcome.recipe)));
    let mean = |at: usize| chosen.iter().map(|it| it.aris[at]).sum::<f64>() / chosen.len() as f64;
    let means = std::array::from_fn(mean);
    if !chosen.is_empty() {
        println!("| {name} | {} | {} |", chosen.len(), cells(means));
    }
    means
}

fn cells(aris: Aris) -> String {
    aris.map(|ari| format!("{ari:.3}")).join(" | ")
}

fn print_header(first: &[&str]) {
    let names = [first, &CHOICES].concat();
    println!("| {} |\n|{}", names.join(" | "), "---|".repeat(names.len()));
}
