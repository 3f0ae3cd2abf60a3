use std::fs;

use birdsong::{Compare, Embedding, Flatten, Outcome, Syllables};
use types::Monitor;

use super::{
    EMBEDDING, LABELS, Lab, counts, embed, example, files, grid, label, run, write, write_song,
};

#[track_caller]
fn assert_failures(outcome: &Outcome, expected: &[[&str; 2]]) {
    let messages: Vec<_> = outcome.failures().iter().map(ToString::to_string).collect();
    assert_eq!(messages.len(), expected.len(), "{messages:#?}");
    for (message, words) in messages.iter().zip(expected) {
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

#[test]
fn bad_songs_are_named_and_the_good_ones_flattened() {
    let lab = Lab::new();
    let whole = fs::read(&lab.bird.syllable_files().unwrap()[0]).unwrap();
    write(&lab.path("stages/01_specs/syllables_cut.h5"), &whole[..whole.len() / 2]);
    write_song(&lab, "nan", [12, 6], f32::NAN, 20);
    write_song(&lab, "short", [12, 6], 0.5, 19);
    write(&lab.path("stages/01_specs/xsyllables.h5"), whole);

    let outcome = Flatten::new().run(&lab.bird).unwrap();
    assert_failures(
        &outcome,
        &[
            ["syllables_cut.h5", "damaged"],
            ["syllables_nan.h5", "not finite"],
            ["syllables_short.h5", "`hashes` has 19 entries for 20"],
            ["xsyllables.h5", "syllables_<song>.h5"],
        ],
    );
    assert_eq!((outcome.written(), files(&lab.path("stages/02_features")).len()), (3, 3));
}

#[test]
fn bad_features_change_nothing_in_the_embedding_of_the_good_ones() {
    let lab = Lab::new();
    write_song(&lab, "first_but_odd", [5, 5], 0.5, 20);
    Flatten::new().run(&lab.bird).unwrap();
    write(&lab.path("stages/02_features/flattened_torn.h5"), "no HDF5");
    // This one fails only once its place in the table has been set aside.
    let path = lab.path("stages/02_features/flattened_nan.h5");
    let mut file = formats::hdf5::Writer::create(path).unwrap();
    file.array("flattened_specs", &[72, 1], &[f32::NAN; 72]).unwrap();
    file.array("position_idxs", &[1], &[0_i64]).unwrap();
    file.texts("hashes", &["h"]).unwrap();
    file.finish().unwrap();

    assert_failures(
        &embed().run(&lab.bird).unwrap(),
        &[
            ["flattened_torn.h5", "HDF5"],
            ["flattened_first_but_odd.h5", "25 features, but most have 72"],
            ["flattened_nan.h5", "not finite"],
        ],
    );
    let [found, clean] = [lab, Lab::labelled()].map(|lab| Embedding::read(lab.path(EMBEDDING)));
    let found = found.unwrap();
    assert_eq!((found.hashes().len(), &found), (60, &clean.unwrap()));
}

#[test]
fn a_pair_out_of_range_fails_alone() {
    let lab = Lab::new();
    Flatten::new().run(&lab.bird).unwrap();
    let outcome = embed().n_neighbors([1, 8, 61]).run(&lab.bird).unwrap();
    assert_failures(&outcome, &[["_1neighbors", "at least 2"], ["_61neighbors", "only 60"]]);
    assert_eq!(lab.bird.embedding_files().unwrap(), [lab.path(EMBEDDING)]);
}

#[test]
fn a_failed_setting_keeps_its_row_and_a_bad_embedding_has_none() {
    let lab = Lab::labelled();
    write(&lab.path("stages/03_embeddings/euclidean_9neighbors_0.1dist_full60.h5"), "no HDF5");
    write(&lab.path("stages/03_embeddings/notes.h5"), "not an embedding's name");
    let outcome = label().grids([grid("kmeans", &[("k", &[99.0, 5.0])])]).run(&lab.bird).unwrap();
    assert_failures(&outcome, &[["_9neighbors", "HDF5"], ["kmeans", "99"]]);

    let summary = lab.summary();
    let cells = |row| ["n_clusters", "n_syls", "sample_size"].map(|name| summary.text(row, name));
    assert_eq!((summary.len(), cells(0)), (2, [Some("5"), Some("5"), Some("60")]));
    assert_eq!((cells(1), summary.text(1, "label_path")), ([Some("99"), None, Some("60")], None));
    assert!(summary.text(1, "status").unwrap().starts_with("failed: "));
}

#[test]
fn good_outputs_outlive_a_run_that_fails_or_is_cancelled() {
    let lab = Lab::labelled();
    let outputs = || {
        let is_output = |name: &String| name.contains("02_") || !name.contains("stages/0");
        let names = files(&lab.path("")).into_iter().filter(is_output).chain([LABELS.to_owned()]);
        Vec::from_iter(names.map(|name| fs::read(lab.path(&name)).unwrap()))
    };
    let before = outputs();

    let monitor = Monitor::new();
    monitor.cancel();
    assert!(label().overwrite(true).monitor(monitor).run(&lab.bird).is_err());
    lab.bird.syllable_files().unwrap().iter().for_each(|song| write(song, "no HDF5"));
    write(&lab.path(EMBEDDING), "no HDF5");
    assert_eq!(counts(&Flatten::new().overwrite(true).run(&lab.bird).unwrap()), [0, 0, 3]);
    assert_eq!(counts(&label().overwrite(true).run(&lab.bird).unwrap()), [0, 0, 1]);
    assert!(outputs() == before && before.len() == 5);
}

#[test]
fn a_bad_summary_is_named_and_the_other_birds_compared() {
    let lab = Lab::labelled();
    example().write(&lab.project(), "unlabelled").unwrap();
    let wren = example().write(&lab.project(), "wren").unwrap();
    run(&wren);
    write(&wren.summary_file(), "a,b\n1,2\n");
    let outcome = Compare::new().run(&lab.project(), &lab.project().birds().unwrap()).unwrap();
    assert_failures(&outcome, &[["wren", "no column `composite_score`"]]);
    assert_eq!(outcome.written(), 3);
}

#[test]
fn a_missing_node_is_named() {
    let error = Syllables::read(Lab::labelled().path(EMBEDDING)).unwrap_err().to_string();
    assert!(error.contains("spectrograms") && error.contains("_full60.h5"), "{error}");
}
