//! `tests/golden/song-v1` is a whole project as the first release wrote it.

use std::fs;
use std::path::{Path, PathBuf};

use birdsong::{Compare, Embedding, Features, Flatten, LabelFile, Project, Syllables, Table};
use formats::hdf5::{File, Writer};

use super::{EMBEDDING, LABELS, Lab, RUN, counts, embed, files, label};

const SONG: &str = "stages/01_specs/syllables_robin_010100_0001.h5";
const FEATURES: &str = "stages/02_features/flattened_robin_010100_0001.h5";

fn golden(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/song-v1").join(name)
}

/// The stamp, without the two fields that may change from one release to the next.
fn stamp(path: &Path) -> serde_json::Value {
    let text = File::open(path).unwrap().attribute("clusterbench").unwrap().unwrap();
    let mut stamp: serde_json::Value = serde_json::from_str(&text).unwrap();
    for field in ["release", "input"] {
        assert!(stamp[field].take().is_string());
    }
    stamp
}

#[test]
fn the_stages_write_what_the_first_release_wrote() {
    let lab = Lab::labelled();
    let both = |name| [lab.path(name), golden(RUN).join(name)];
    let [new, old] = both(SONG).map(|path| Syllables::read(path).unwrap());
    assert_eq!(new, old);
    let [new, old] = both(FEATURES).map(|path| Features::read(path).unwrap());
    assert_eq!((old.shape(), &new), ([72, 20], &old));
    let [new, old] = both(EMBEDDING).map(|path| Embedding::read(path).unwrap());
    assert_eq!(new.points().to_buf(), old.points().to_buf());
    assert_eq!((new.hashes(), new.labels()), (old.hashes(), old.labels()));
    let [new, old] = both(LABELS).map(|path| LabelFile::read(path).unwrap());
    assert_eq!((new.labels(), new.hashes()), (old.labels(), old.hashes()));
    assert!(new.scores().eq(old.scores()) && old.scores().count() == 2);
    for name in [FEATURES, EMBEDDING, LABELS] {
        let [new, old] = both(name).map(|path| stamp(&path));
        assert_eq!((&new, &old["version"]), (&old, &1.into()));
    }

    Compare::new().run(&lab.project(), &lab.project().birds().unwrap()).unwrap();
    let tables: Vec<_> = files(&golden("")).into_iter().filter(|it| it.ends_with(".csv")).collect();
    assert_eq!(tables.len(), 4);
    for name in tables {
        let text = fs::read_to_string(lab.root.path().join(&name)).unwrap();
        let text = text.replace(lab.root.path().to_str().unwrap(), "song-v1").replace('\\', "/");
        assert_eq!(text, fs::read_to_string(golden(&name)).unwrap(), "{name}");
    }
}

#[test]
fn the_first_releases_summary_leads_to_its_labels() {
    let bird = Project::new(golden("")).bird("robin").unwrap();
    let summary = Table::read(bird.summary_file()).unwrap();
    let file = LabelFile::read(bird.label_file(summary.text(0, "label_path").unwrap())).unwrap();
    assert_eq!((file.labels().cluster_count(), file.score("dbi")), (5, summary.number(0, "dbi")));
}

#[test]
fn a_file_from_a_newer_version_is_refused_by_name_and_kept() {
    let lab = Lab::labelled();
    let stages: [(_, &dyn Fn() -> _); 3] = [
        (LABELS, &|| label().run(&lab.bird)),
        (EMBEDDING, &|| embed().run(&lab.bird)),
        (FEATURES, &|| Flatten::new().run(&lab.bird)),
    ];
    for (name, stage) in stages {
        let mut file = Writer::create(lab.path(name)).unwrap();
        file.attribute("clusterbench", r#"{"version":2,"input":[]}"#).unwrap();
        file.finish().unwrap();
        let newer = fs::read(lab.path(name)).unwrap();

        let outcome = stage().unwrap();
        let [written, _, failed] = counts(&outcome);
        let message = outcome.failures()[0].to_string();
        assert!(message.contains(name) && message.contains("version 2"), "{message}");
        assert_eq!((written, failed, fs::read(lab.path(name)).unwrap() == newer), (0, 1, true));
    }
}
