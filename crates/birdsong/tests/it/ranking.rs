use birdsong::{Compare, Embedding, Rules, Scoring, Table};
use metrics::Score;
use types::Labels;

use super::{EMBEDDING, Lab, example, grid, label, run, write, write_song};

fn table(text: &str) -> Table {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("table.csv"), text);
    Table::read(folder.path().join("table.csv")).unwrap()
}

fn column<'a>(table: &'a Table, name: &str) -> Vec<&'a str> {
    (0..table.len()).map(|row| table.text(row, name).unwrap_or("")).collect()
}

#[test]
fn one_cluster_and_noise_are_two_groups_only_upstream() {
    let embedding = Embedding::read(Lab::labelled().path(EMBEDDING)).unwrap();
    let labels: Labels = (0..60).map(|row| if row % 5 == 0 { 0 } else { -1 }).collect();
    for (rules, is_defined) in [(Rules::Corrected, false), (Rules::Upstream, true)] {
        let scores = Scoring::new(rules).score(&embedding, &labels).unwrap();
        assert_eq!(Vec::from_iter(scores.iter().map(Option::is_some)), [is_defined; 2]);
    }
}

#[test]
fn a_bird_without_manual_labels_is_ranked_by_the_composite() {
    let lab = Lab::new();
    lab.bird.syllable_files().unwrap().iter().for_each(|song| std::fs::remove_file(song).unwrap());
    (0..3).for_each(|at| write_song(&lab, &format!("bare{at}"), [2, 2], at as f32, 20));
    run(&lab.bird);
    for (rules, nmi) in [(Rules::Corrected, ""), (Rules::Upstream, "0.0")] {
        let scoring = Scoring::new(rules).scores([Score::Nmi, Score::Silhouette]);
        let grids = [grid("kmeans", &[("k", &[2.0, 3.0])])];
        label().grids(grids).scoring(scoring).run(&lab.bird).unwrap();
        assert_eq!(column(&lab.summary(), "nmi"), [nmi; 2]);
        assert_eq!(column(&lab.summary(), "n_clusters"), ["3", "2"]);
    }
}

#[test]
fn the_composite_pays_for_noise_and_for_many_clusters() {
    let rows = table(
        "silhouette,dbi,n_syls,noise_share,edge_noise_share\n\
         1,3,22,0,0\n1,1,5,0.375,0.125\n0,2,5,0,0\n,,1,0,0\n",
    );
    let composites = |scoring| {
        let scored = rows.scored(&scoring).unwrap();
        [0, 1, 2, 3].map(|row| scored.number(row, "composite_score"))
    };
    let scoring = Scoring::default().weight(Score::Silhouette, 3.0);
    assert_eq!(composites(scoring.clone()), [Some(0.75), Some(0.5), Some(0.125), None]);
    for (rules, factor) in
        [(Rules::Corrected, (-1_f64).exp()), (Rules::Upstream, 0.8 / 4_f64.exp())]
    {
        let found = composites(Scoring::new(rules).penalty(20, 0.5))[0].unwrap();
        assert!((found - 0.5 * factor).abs() < 1e-15, "{rules}: {found}");
    }
}

#[test]
fn ranks_and_selection_put_the_best_first_and_the_absent_last() {
    let rows = table("id,silhouette,dbi\na,,3\nb,0.5,2\nc,0.5,1\nd,0.1,\n");
    let ranked = rows.ranked(&Scoring::default()).unwrap().scored(&Scoring::default()).unwrap();
    assert_eq!(column(&ranked, "silhouette_rank"), ["4.0", "1.5", "1.5", "3.0"]);
    assert_eq!(column(&ranked, "aggregate_rank"), ["7.0", "3.5", "2.5", "7.0"]);
    for by in ["dbi", "aggregate_rank", "composite", "composite_score"] {
        assert_eq!(column(&ranked.best(by, 9).unwrap(), "id"), ["c", "b", "a", "d"], "{by}");
    }
    assert!(rows.best("ch", 1).is_err());
}

#[test]
fn the_recommendation_is_a_setting_that_was_tried_and_upstream_a_mode_of_each() {
    let pooled = table(
        "bird,sample_size,composite_score,n_neighbors,min_samples,silhouette\n\
         a,1000,0.9,5,15,0.9\na,1000,0.1,10,5,0.1\na,1000,0.2,20,5,0.2\nb,20,0.7,5,15,0.7\n\
         b,20,0.1,50,5,0.1\nc,1001,1.0,10,5,1.0\n",
    );
    for (rules, samples, mean) in [(Rules::Corrected, "15", 0.8), (Rules::Upstream, "5", 0.4)] {
        let advice = Compare::new().scoring(Scoring::new(rules)).recommend(&pooled);
        assert_eq!(column(&advice, "sample_size_bin"), ["0-1000", "1000-5000"]);
        assert_eq!(column(&advice, "n_neighbors"), ["5", "10"]);
        assert_eq!(column(&advice, "min_samples"), [samples, "5"]);
        assert!((advice.number(0, "silhouette_mean").unwrap() - mean).abs() < 1e-15);
    }
}

#[test]
fn an_old_summary_gets_its_sample_size_from_the_label_file() {
    let lab = Lab::labelled();
    let summary = lab.summary();
    let old = summary.project(summary.columns().filter(|&name| name != "sample_size"));
    old.write(lab.bird.summary_file()).unwrap();
    let (pooled, _) = Compare::new().aggregate(&lab.project().birds().unwrap());
    assert_eq!(column(&pooled, "sample_size"), ["60"]);
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let lab = Lab::new();
    let bird = example().write(&lab.project(), "=1+1").unwrap();
    run(&bird);
    let embedding = bird.embedding_files().unwrap().remove(0);
    std::fs::rename(&embedding, embedding.with_file_name("=2+2_8neighbors_0.1dist.h5")).unwrap();
    label().run(&bird).unwrap();
    let (pooled, _) = Compare::new().aggregate(&[bird]);
    assert_eq!([column(&pooled, "bird"), column(&pooled, "metric")], [["'=1+1"], ["'=2+2"]]);
}
