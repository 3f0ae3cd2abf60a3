use std::fs;

use birdsong::{Clearing, Compare, Layout, Project};

use super::{Lab, counts, example, files, label, run};

#[test]
fn every_layout_is_found_written_compared_and_cleared_in_place() {
    let staged = ["stages/01_specs", "stages/02_features", "stages/03_embeddings"];
    let legacy = ["syllable_data/specs", "syllable_data/flattened", "syllable_data/embeddings"];
    for (layout, folder, inputs, labels, summary) in [
        (Layout::Current, "wren/default/", staged, "stages/04_labels", "results/"),
        (Layout::Runs, "wren/runs/default/", staged, "stages/04_labels", "results/"),
        (Layout::Flat, "wren/", staged, "stages/04_labels", "results/"),
        (Layout::Legacy, "wren/", legacy, "syllable_data/labelling", ""),
    ] {
        let (lab, root) = (Lab::new(), tempfile::tempdir().unwrap());
        let (project, songs) =
            (Project::new(root.path()), root.path().join(folder).join(inputs[0]));
        fs::create_dir_all(songs.parent().unwrap()).unwrap();
        fs::rename(lab.path(staged[0]), songs).unwrap();
        let birds = project.birds().unwrap();
        let [bird] = &birds[..] else { panic!("{birds:?}") };
        assert_eq!((bird.name(), bird.layout()), ("wren", layout));

        run(bird);
        let count = |start: &str| {
            files(root.path())
                .iter()
                .filter(|it| it.starts_with(&format!("{folder}{start}")))
                .count()
        };
        let outputs = [labels, &format!("{summary}master_summary.csv")];
        assert_eq!((inputs.map(count), outputs.map(count)), ([3, 3, 1], [1, 1]), "{layout:?}");
        assert_eq!(files(root.path()).len(), 9);

        assert_eq!(Compare::new().aggregate(&birds).0.text(0, "bird"), Some("wren"));
        assert!(Clearing::find(&birds).unwrap().remove().is_empty());
        assert_eq!((inputs.map(count), outputs.map(count)), ([3, 3, 1], [0, 0]), "{layout:?}");
    }
}

#[test]
fn a_run_has_its_own_birds() {
    let lab = Lab::new();
    example().write(&lab.project().run("second"), "wren").unwrap();
    fs::create_dir_all(lab.root.path().join(".trash/default/stages")).unwrap();
    fs::create_dir_all(lab.root.path().join("notes")).unwrap();
    for (run, name) in [("default", "robin"), ("second", "wren")] {
        let birds = lab.project().run(run).birds().unwrap();
        assert_eq!(Vec::from_iter(birds.iter().map(|bird| bird.name())), [name]);
    }
}

#[test]
fn a_project_that_has_moved_is_up_to_date() {
    let (lab, elsewhere) = (Lab::labelled(), tempfile::tempdir().unwrap());
    let old_path = lab.summary().text(0, "label_path").unwrap().to_owned();
    fs::rename(lab.root.path().join("robin"), elsewhere.path().join("robin")).unwrap();

    let bird = Project::new(elsewhere.path()).bird("robin").unwrap();
    assert!(bird.label_file(&old_path).is_file());
    assert!(bird.label_file(&format!("Z:{}", old_path.replace('/', "\\"))).is_file());
    assert_eq!(counts(&label().run(&bird).unwrap()), [0, 1, 0]);
    let summary = fs::read_to_string(bird.summary_file()).unwrap();
    assert!(summary.contains(&*bird.label_file(&old_path).to_string_lossy()), "{summary}");
}

#[test]
fn no_name_leads_out_of_its_folder() {
    let lab = Lab::labelled();
    let (project, before) = (lab.project(), files(lab.root.path()));
    let inner = Project::new(lab.root.path().join("inner"));
    fs::create_dir(inner.root()).unwrap();
    let absolute = lab.root.path().join("robin").display().to_string();
    for name in ["", ".", "..", "../robin", "a/b", "a\\b", "a\nb", &absolute] {
        let errors = [
            inner.bird(name).map(drop),
            project.clone().run(name).birds().map(drop),
            example().write(&inner, name).map(drop),
            example().write(&inner.clone().run(name), "wren").map(drop),
            Compare::new().prefix(name).run(&inner, &project.birds().unwrap()).map(drop),
        ];
        for error in errors.map(|result| result.unwrap_err().to_string()) {
            assert!(error.contains("cannot name a file or folder"), "{name:?}: {error}");
        }
    }
    assert_eq!(files(lab.root.path()), before);

    for path in ["../../../x.h5", "/x.h5", "..\\..\\x.h5"] {
        assert_eq!(lab.bird.label_file(path), lab.path("stages/04_labels/x.h5"));
    }
}
