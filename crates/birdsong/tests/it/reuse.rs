use std::fs;

use birdsong::{Flatten, LabelFile, Scoring};
use metrics::Score;

use super::{EMBEDDING, LABELS, Lab, counts, embed, label, run, write, write_song};

#[test]
fn only_what_follows_from_a_change_is_made_again() {
    let lab = Lab::labelled();
    assert_eq!(run(&lab.bird), [[0, 3, 0], [0, 1, 0], [0, 1, 0]]);

    write_song(&lab, "new", [12, 6], 0.5, 20);
    assert_eq!(run(&lab.bird), [[1, 3, 0], [1, 0, 0], [1, 0, 0]]);
    assert_eq!(lab.summary().number(0, "sample_size"), Some(80.0));
    // The same name and size, with other numbers.
    write_song(&lab, "new", [12, 6], 0.25, 20);
    assert_eq!(run(&lab.bird), [[1, 3, 0], [1, 0, 0], [1, 0, 0]]);
}

#[test]
fn every_setting_counts_as_a_change() {
    let lab = Lab::labelled();
    for stage in [embed().seed(1), embed().seed(1).epochs(61), embed().overwrite(true)] {
        assert_eq!(counts(&stage.run(&lab.bird).unwrap()), [1, 0, 0]);
    }
    let weighted = Flatten::new().duration_weight(1.0);
    for stage in [weighted.clone(), weighted.scale_durations(true)] {
        assert_eq!(counts(&stage.run(&lab.bird).unwrap()), [3, 0, 0]);
        assert_eq!(counts(&embed().run(&lab.bird).unwrap()), [1, 0, 0]);
    }
}

#[test]
fn damaged_outputs_are_made_again() {
    let lab = Lab::labelled();
    let features = lab.bird.feature_files().unwrap().remove(0);
    for path in [features, lab.path(EMBEDDING), lab.path(LABELS)] {
        let whole = fs::read(&path).unwrap();
        write(&path, &whole[..whole.len() - 100]);
    }
    assert_eq!(run(&lab.bird), [[1, 2, 0], [1, 0, 0], [1, 0, 0]]);
}

#[test]
fn new_scores_are_worked_out_for_old_labels() {
    let lab = Lab::labelled();
    let before = LabelFile::read(lab.path(LABELS)).unwrap();
    label().scoring(Scoring::default().scores([Score::Ch])).run(&lab.bird).unwrap();
    let after = LabelFile::read(lab.path(LABELS)).unwrap();
    assert_eq!(after.labels(), before.labels());
    assert_eq!(Vec::from_iter(after.scores()), [("ch", lab.summary().number(0, "ch").unwrap())]);
}

#[test]
fn the_embedding_that_was_asked_for_last_is_labelled() {
    let lab = Lab::labelled();
    for (limit, size, made) in [(Some(45), 40, [1, 0, 0]), (None, 60, [0, 1, 0])] {
        // File times can be as coarse as a few milliseconds.
        std::thread::sleep(std::time::Duration::from_millis(20));
        assert_eq!(counts(&embed().max_samples(limit).run(&lab.bird).unwrap()), made);
        label().run(&lab.bird).unwrap();
        assert_eq!(LabelFile::read(lab.path(LABELS)).unwrap().labels().len(), size);
    }
    assert!(lab.path(&EMBEDDING.replace("full60", "subsample40_seed42")).is_file());
}
