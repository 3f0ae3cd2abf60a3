use embed::{Scaling, Umap};
use pipeline::{Bench, Leaderboard, Suite};
use types::{Metric, Monitor};

pub(crate) fn golden() -> Suite {
    Suite::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden/suite.toml")).unwrap()
}

fn settings(leaderboard: &Leaderboard, data: &str) -> Vec<String> {
    let rows = leaderboard.results().rows().iter().filter(|row| row.data().name() == data);
    rows.map(|row| format!("{} {}", row.algorithm(), row.setting())).collect()
}

const DATA: &str = "[[dataset]]\ngenerator = 'clusgen'\nn = 40\n";

fn problem(text: &str) -> String {
    let suite = Suite::parse(text, "mine.toml");
    suite.and_then(|suite| Bench::new(suite).run()).map(drop).unwrap_err().to_string()
}

#[test]
fn version_1_means_what_it_meant() {
    let suite = golden();
    let names: Vec<_> = suite.sources().iter().map(|source| source.name()).collect();
    assert_eq!(names, ["walk_2", "walk_3", "seed-spreader", "clusgen", "plants", "guessed"]);
    let load = |index: usize| suite.sources()[index].load(&Monitor::new()).unwrap();
    assert_eq!(load(1).points().dim(), 3);
    assert!(load(1).points().values().iter().all(|value| (0.0..=1.0).contains(&value)));
    assert_eq!(load(2).metric(), Metric::Manhattan);
    assert_eq!((load(4).points().dim(), &**load(4).truth().unwrap()), (2, &[0, 0, 0, 1, 1, 1][..]));
    assert!(load(4).points().values().iter().all(|value| (value.abs() - 1.0).abs() < 0.1));
    assert_eq!(**load(5).truth().unwrap(), [0, 0, 1, 1, 1, 1]);

    let leaderboard = Bench::new(suite).run().unwrap();
    let dbscan = ["0.1", "0.2", "0.3"].map(|eps| format!("dbscan eps={eps} min_samples=2"));
    assert_eq!(settings(&leaderboard, "walk_3"), dbscan);
    assert_eq!(settings(&leaderboard, "plants")[3..], ["by eye "]);
    assert!(settings(&leaderboard, "clusgen").is_empty());
    let kmeans = ["k=2 seed=1", "k=2 seed=2", "k=7 seed=1", "k=7 seed=2"];
    assert_eq!(settings(&leaderboard, "guessed"), kmeans.map(|it| format!("kmeans {it}")));
    for size in [4, 8, 16] {
        let derived = format!("hdbscan min_cluster_size={size} min_samples=10");
        assert!(settings(&leaderboard, "seed-spreader").contains(&derived));
    }

    let ranked: Vec<_> = leaderboard.ranked("plants").collect();
    assert_eq!((ranked[0].scores()[0], ranked[0].composite()), (Some(1.0), Some(1.0)));
    assert_eq!(leaderboard.results().rows()[ranked[3].row()].seconds(), Some(60.0));
    assert!((ranked[3].scores()[0].unwrap() - 12.0 / 37.0).abs() < 1e-12);
}

#[test]
fn the_built_in_suites_are_valid() {
    for name in Suite::built_in_names() {
        assert_eq!(Suite::built_in(name).unwrap().name(), name);
    }
    assert_eq!(Suite::built_in("paper").unwrap().sources().len(), 12);
    assert!(Suite::built_in("papr").unwrap_err().to_string().contains("quick, paper, scaling"));
}

#[test]
fn algorithms_can_be_picked_or_added() {
    let run = |names: &[&str]| Bench::new(golden()).algorithms(names.iter().copied()).run();
    assert_eq!(run(&["by eye"]).unwrap().results().rows().len(), 1);
    assert_eq!(run(&["kmeans"]).unwrap().results().rows().len(), 4);
    // Sixty points leave room for one cluster size, which is tried at five steepnesses.
    assert_eq!(settings(&run(&["optics"]).unwrap(), "walk_2").len(), 5);
    assert!(run(&["spectral"]).unwrap_err().to_string().contains("not an algorithm"));
}

#[test]
fn a_data_set_is_standardised_and_then_embedded() {
    let load = |keys: &str| {
        let suite =
            Suite::parse(&format!("{DATA}dim = 6\nmetric = 'cosine'\n{keys}"), "a").unwrap();
        Vec::from_iter(suite.sources().iter().map(|source| source.load(&Monitor::new()).unwrap()))
    };
    let raw = &load("")[0];
    let scaled = Scaling::of(raw.points()).apply(raw.points()).unwrap();
    let standardised = &load("standardize = true")[0];
    assert_eq!(
        (standardised.points().to_buf(), standardised.metric()),
        (scaled.clone(), Metric::Cosine)
    );

    let family = load(
        "standardize = true\nvary.umap = [2, 3]\numap_n_neighbors = 6\numap_min_dist = 0\n\
         umap_epochs = 20\numap_seed = 7",
    );
    assert_eq!(Vec::from_iter(family.iter().map(|data| data.name())), ["clusgen_2", "clusgen_3"]);
    for (data, dim) in family.iter().zip(2..) {
        let umap = Umap::new().n_components(dim).n_neighbors(6).min_dist(0.0).epochs(20).seed(7);
        assert_eq!(data.points().to_buf(), umap.metric(Metric::Cosine).fit(&scaled).unwrap());
        assert_eq!((data.metric(), data.truth()), (Metric::Euclidean, raw.truth()));
    }
}

#[test]
fn mistakes_are_named_with_their_remedy() {
    let dbscan = |axis: &str| format!("{DATA}[[algorithm]]\nname = 'dbscan'\n{axis}");
    let cases = [
        ("version = 2\nfuture = 1".to_owned(), "mine.toml has version 2, but"),
        (String::new(), "add a [[dataset]]"),
        (format!("sedes = [1]\n{DATA}"), "unknown field `sedes`"),
        (format!("seeds = []\n{DATA}"), "at least one"),
        (format!("scores = ['ari', 'ari']\n{DATA}"), "none twice"),
        (format!("ranking.weights.dbi = 1\n{DATA}"), "add it to `scores`"),
        (format!("ranking.weights.ari = -1\n{DATA}"), "0 or more"),
        (format!("{DATA}{DATA}"), "two data sets are called `clusgen`"),
        (format!("{DATA}clunum = 3"), "data set `clusgen`: unknown field `clunum`"),
        (format!("{DATA}file = 'a.csv'"), "either `generator` or `file`"),
        (format!("{DATA}vary.dim = []"), "from 1 to 10000 data sets"),
        (format!("{DATA}vary.dim = [2, 0]"), "dim"),
        (format!("{DATA}labels = [{{ tool = 'DBSCAN', file = 'a' }}]"), "is taken"),
        ("[[dataset]]\ngenerator = 'moons'".to_owned(), "use densired, seed-spreader or clusgen"),
        ("[[dataset]]\nfile = 'absent.csv'".to_owned(), "absent.csv"),
        (format!("{DATA}umap = 0"), "umap is 0; it must be from 1 to 256"),
        (format!("{DATA}approximate = true"), "`approximate` needs `umap`"),
        (format!("{DATA}umap = 2\nrecall = 0.9"), "need `approximate = true`"),
        (format!("{DATA}umap_seed = 1"), "`umap_seed` needs `umap`"),
        (format!("{DATA}umap = 2\numap_neighbours = 5"), "`umap_n_neighbors`"),
        (format!("{DATA}umap = 2\numap_min_dist = 3"), "umap_min_dist is 3"),
        (format!("{DATA}umap = 2\numap_n_neighbors = 41"), "umap_n_neighbors is 41, but there"),
        (format!("{DATA}metric = 'haversine'\nstandardize = true"), "leave out standardize"),
        (dbscan("epsilon = 1"), "it takes eps"),
        (dbscan("eps = [[1]]"), "dbscan.eps: a list holds"),
        (dbscan("eps = { from = 2, to = 1 }"), "`from` not above `to`"),
        (dbscan("eps = { from = 0, to = 1, step = 0 }"), "a `step` above 0"),
        (dbscan("eps = { from = 0, to = 1, count = 3, log = true }"), "start above 0"),
        (dbscan("eps = { from = 0, to = 1, step = 1e-300 }"), "more than 1000000 rows"),
        (dbscan("datasets = ['other']"), "no data set is called so"),
    ];
    for (text, expected) in cases {
        let message = problem(&text);
        assert!(message.contains(expected), "{text}\n{message}");
    }
}

#[test]
fn files_must_bring_what_the_ranking_needs() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden");
    let plants = format!("[[dataset]]\nfile = '{folder}/plants.csv'\ncolumns = ['x']\n");
    assert!(problem(&plants).contains("ari needs true labels"));
    let short = format!("{DATA}labels = [{{ tool = 'other', file = '{folder}/guess.csv' }}]");
    assert!(problem(&short).contains("6 labels for 40 rows"));
}

/// Each line of a valid suite is dropped, doubled, or given each of some awkward values.
#[test]
fn no_mangled_suite_panics() {
    let lines: Vec<_> = include_str!("../golden/suite.toml").lines().collect();
    let values =
        ["-1", "nan", "1e308", "9223372036854775807", "''", "[]", "{}", "[[]]", "2020-01-01"];
    let (mut accepted, mut refused) = (0, 0);
    for (at, line) in lines.iter().enumerate() {
        let key = line.rsplit_once('=').map_or(*line, |(key, _)| key);
        let closing = if key.contains('{') { "}" } else { "" };
        let changes = values.iter().map(|value| format!("{key}= {value}{closing}"));
        for change in changes.chain([String::new(), format!("{line}\n{line}")]) {
            let text = [&lines[..at], &[&change], &lines[at + 1..]].concat().join("\n");
            *if Suite::parse(&text, "a.toml").is_ok() { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(accepted > 50 && refused > 300, "{accepted} {refused}");
}
