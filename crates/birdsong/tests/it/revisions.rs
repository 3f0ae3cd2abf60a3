//! Outputs are reused across releases, unless the revision of what made them has changed.

use std::fs;
use std::path::Path;

use birdsong::{Embedding, Flatten, LabelFile, Rules, Scoring};
use formats::hdf5::File;
use metrics::Score;
use sweep::{Algorithm, FitError, Grid, Judge, Key, Parameter, Work};

use super::{EMBEDDING, Lab, RUN, counts, embed, files, label, run, write, write_song};

fn revision(path: &Path) -> u64 {
    let stamp = File::open(path).unwrap().attribute("clusterbench").unwrap().unwrap();
    serde_json::from_str::<serde_json::Value>(&stamp).unwrap()["revision"].as_u64().unwrap_or(1)
}

/// Changes a part of an embedding's stamp.
fn restamp(path: &Path, old: &str, new: &str) {
    let text = File::open(path).unwrap().attribute("clusterbench").unwrap().unwrap();
    assert!(text.contains(old), "{text}");
    let embedding = Embedding::read(path).unwrap();
    let values = Vec::from_iter(embedding.points().values().iter().map(|value| value as f32));
    let mut file = formats::hdf5::Writer::create(path).unwrap();
    file.array("embeddings", &[embedding.points().len(), 2], &values).unwrap();
    file.texts("hashes", embedding.hashes()).unwrap();
    file.texts("labels", embedding.labels()).unwrap();
    file.attribute("clusterbench", &text.replace(old, new)).unwrap();
    file.finish().unwrap();
}

#[test]
fn the_first_releases_project_is_up_to_date() {
    let lab = Lab::new();
    Flatten::new().run(&lab.bird).unwrap();
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/song-v1").join(RUN);
    for name in files(&golden) {
        write(&lab.path(&name), fs::read(golden.join(&name)).unwrap());
    }
    assert_eq!(run(&lab.bird), [[0, 3, 0], [0, 1, 0], [0, 1, 0]]);
}

#[test]
fn an_embedding_of_equal_rows_by_the_first_revision_is_made_again() {
    let lab = Lab::new();
    write_song(&lab, "copies", [12, 6], 0.5, 20);
    run(&lab.bird);
    let path = lab.path(&EMBEDDING.replace("full60", "full80"));

    restamp(&path, env!("CARGO_PKG_VERSION"), "0.0.0");
    assert_eq!(counts(&embed().run(&lab.bird).unwrap()), [0, 1, 0]);
    restamp(&path, r#""revision":2,"#, "");
    assert_eq!(counts(&embed().run(&lab.bird).unwrap()), [1, 0, 0]);
}

#[test]
fn embeddings_change_only_with_their_revision() {
    let lab = Lab::labelled();
    write_song(&lab, "copies", [12, 6], 0.5, 20);
    run(&lab.bird);
    let found = lab.bird.embedding_files().unwrap().into_iter().map(|path| {
        let values = Vec::from_iter(Embedding::read(&path).unwrap().points().values().iter());
        format!("{} {}", revision(&path), Key::default().and_numbers(&values, f64::to_le_bytes))
    });
    let recorded = ["1 444a4383eaebb9f322a47e395a212c73", "2 f574be944fc2f93cc5cba54cbe3722e4"];
    assert_eq!(Vec::from_iter(found), recorded, "raise the revision in embed/mod.rs");
}

#[test]
fn scores_change_only_with_their_revision() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/song-v1").join(RUN);
    let embedding = Embedding::read(path.join(EMBEDDING)).unwrap();
    let labels = (0..60).map(|row| if row % 7 == 0 { -1 } else { row % 5 % 4 }).collect();
    let found = [Rules::Corrected, Rules::Upstream].map(|rules| {
        let names = ["silhouette", "dbi", "ch", "dunn", "nmi", "aic", "bic", "log-likelihood"];
        let scoring = Scoring::new(rules).scores(names.map(|name| name.parse::<Score>().unwrap()));
        let values = scoring.score(&embedding, &labels).unwrap();
        format!("{} {}", scoring.identity(), Key::default().and(&format!("{values:.9?}")))
    });
    let recorded = [
        "corrected: silhouette, dbi, ch, dunn, nmi, aic, bic, log-likelihood \
         098a866839e1d0a150fd20320e20edec",
        "upstream: silhouette, dbi, ch, dunn, nmi, aic, bic, log-likelihood \
         275672643e384b3e70b6ded81de4d1d1",
    ];
    assert_eq!(found, recorded, "raise the revision in scoring.rs");
}

/// Deals the rows out to one cluster more than its revision.
#[derive(Debug)]
struct Deal(u32);

impl Algorithm for Deal {
    fn name(&self) -> &str {
        "deal"
    }

    fn revision(&self) -> u32 {
        self.0
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[]
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let rows = work.data().points().len() as i32;
        work.fit_each(|_| Ok((0..rows).map(|row| row % (self.0 as i32 + 1)).collect()))
    }
}

#[test]
fn labels_are_made_again_when_their_algorithm_is_revised() {
    let lab = Lab::labelled();
    for (revision, made, clusters) in [(1, [1, 0, 0], 2), (1, [0, 1, 0], 2), (2, [1, 0, 0], 3)] {
        let outcome = label().grids([Grid::of(Deal(revision))]).run(&lab.bird).unwrap();
        let file = LabelFile::read(lab.summary().text(0, "label_path").unwrap()).unwrap();
        assert_eq!((counts(&outcome), file.labels().cluster_count()), (made, clusters));
    }
}
