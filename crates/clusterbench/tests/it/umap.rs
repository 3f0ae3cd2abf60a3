//! `--umap`, the step before clustering.

use crate::hdbscan::{assert_refused, column};
use crate::sandbox::Sandbox;

const UMAP: &str = "--umap 2 --umap-n-neighbors 10 --umap-epochs 100";

/// Three rays in turn, each of 30 points from 1 to 30 long, and then a row that is not finite.
fn rays() -> Sandbox {
    let row = |row: usize| {
        let value =
            |axis: usize| f64::from(axis % 3 == row % 3) + (row * (axis + 3) % 17) as f64 / 170.0;
        let cells = (0..6).map(|axis| (value(axis) * (row / 3 + 1) as f64).to_string());
        cells.collect::<Vec<_>>().join(",") + "\n"
    };
    let sandbox = Sandbox::new();
    let rows = String::from_iter((0..90).map(row));
    sandbox.write("rays.csv", format!("a,b,c,d,e,f\n{rows}nan,1,1,1,1,1\n"));
    sandbox
}

#[test]
fn the_metric_measures_the_input_and_the_embedding_is_clustered() {
    let sandbox = rays();
    let input = format!("rays.csv --skip-invalid --metric cosine {UMAP}");
    let labels = sandbox.run(&format!("cluster kmeans {input} -k 3 --save-embedding flat.csv"));
    assert_eq!(labels, format!("label\n{}-1\n", "0\n1\n2\n".repeat(30)));

    let embedding = sandbox.read("flat.csv");
    assert!(embedding.starts_with("x0,x1\n") && embedding.lines().count() == 92, "{embedding}");
    assert_eq!(sandbox.run("cluster kmeans flat.csv --skip-invalid -k 3"), labels);

    for (flags, is_same) in [("--threads 3", true), ("--umap-seed 1", false)] {
        sandbox.run(&format!("cluster dbscan {input} {flags} --save-embedding again.csv"));
        assert_eq!(sandbox.read("again.csv") == embedding, is_same, "{flags}");
    }
}

#[test]
fn pictures_do_not_name_the_embeddings_axes_after_the_inputs() {
    let sandbox = rays();
    let input = "rays.csv --skip-invalid --columns a,b,c --standardize --umap 3 --umap-epochs 10";
    for look in ["--pairs 3", "--axes 0,1"] {
        sandbox.run(&format!("plot data {input} {look} -o rays.svg"));
        let picture = sandbox.read("rays.svg");
        assert!(picture.contains(">umap 1<") && !picture.contains(">a<"), "{look}");
    }
}

#[test]
fn rows_that_nothing_connects_are_noise() {
    // Rows take turns: one of each of two blobs, and one that is at infinity from all.
    let distance = |a: usize, b: usize| match (a % 3, b % 3) {
        _ if a == b => 0.0,
        (0, 0) | (1, 1) => 1.0 + ((a + 1) * (b + 1) % 127) as f64 / 127.0,
        (0, 1) | (1, 0) => 100.0,
        _ => f64::INFINITY,
    };
    let line = |a| Vec::from_iter((0..120).map(|b| distance(a, b).to_string())).join(",") + "\n";
    let pairs = (0..120).flat_map(|a| (0..a).map(move |b| format!("{a},{b},{}\n", distance(a, b))));
    let sandbox = Sandbox::new();
    sandbox.write("dense.csv", String::from_iter((0..120).map(line)));
    sandbox.write("pairs.csv", format!("i,j,distance\n{}", String::from_iter(pairs)));

    let labels = |table: &str| {
        Vec::from_iter(table.lines().skip(1).map(|line| line.split(',').next().unwrap().to_owned()))
    };
    let input = format!("--metric precomputed {UMAP}");
    for file in ["dense.csv", "pairs.csv"] {
        let table = sandbox.run(&format!("cluster hdbscan {file} {input} --min-cluster-size 25"));
        assert_eq!(labels(&table).join(" "), ["0 1 -1"; 40].join(" "), "{file}");
    }
    let mut tables = Vec::from_iter(
        [
            "dbscan --eps 99 --min-samples 1",
            "druhg --fix-outliers",
            "kmeans -k 3",
            "gmm -k 2",
            "optics",
        ]
        .map(|algorithm| sandbox.run(&format!("cluster {algorithm} dense.csv {input}"))),
    );
    sandbox.run(&format!("tune dense.csv {input} --algorithms dbscan -o tuned"));
    tables.push(sandbox.read("tuned/labels.csv"));
    for labels in tables.iter().map(|table| labels(table)) {
        assert_eq!(labels.len(), 120);
        assert!(labels.iter().skip(2).step_by(3).all(|label| label == "-1"), "{labels:?}");
        assert!(labels.iter().any(|label| label == "0"), "{labels:?}");
    }
}

#[test]
fn equal_rows_get_one_place_and_one_label() {
    let row = |row: usize| {
        let value =
            |axis: usize| 20 * usize::from(axis == row % 4) + row * (2 * axis + 3) % 211 / 40;
        format!("{},{},{},{}.{row}\n", value(0), value(1), value(2), value(3))
    };
    let sandbox = Sandbox::new();
    sandbox.write("same.csv", row(1).repeat(500));
    sandbox.write("blobs.csv", String::from_iter((0..200).map(row)) + &row(199).repeat(1000));
    for (file, copies) in [("same.csv", 500), ("blobs.csv", 1001)] {
        let flags = "--selection leaf --save-embedding flat.csv";
        let labels = sandbox.run(&format!("cluster hdbscan {file} {UMAP} {flags}"));
        for table in [labels, sandbox.read("flat.csv")] {
            let last = table.lines().last().unwrap();
            assert!(table.lines().rev().take(copies).all(|line| line == last), "{file}");
        }
    }
}

#[test]
fn refusals_name_the_flag() {
    let sandbox = rays();
    for (flags, expected) in [
        ("--umap 0", "--umap is 0"),
        ("--umap 2 --umap-min-dist -1", "--umap-min-dist is -1"),
        ("--umap 2 --umap-n-neighbors 91", "--umap-n-neighbors is 91, but there are only 90"),
        ("--umap-seed 1", "--umap <DIM>"),
        ("--umap 2 --save-embedding rays.csv", "also an input"),
        ("--umap 2 --metric precomputed --save-model fit.model", "needs coordinates"),
    ] {
        let message = sandbox.refusal(&format!("cluster hdbscan rays.csv --skip-invalid {flags}"));
        assert!(message.contains(expected), "{flags}: {message}");
    }
}

/// Fits the rays, saves the model as `m`, and returns the labels.
fn save_model(sandbox: &Sandbox, flags: &str) -> String {
    let fit = "cluster hdbscan rays.csv --skip-invalid --min-cluster-size 20 --save-model m";
    sandbox.run(&format!("{fit} {UMAP} {flags}"))
}

#[test]
fn a_model_places_rows_in_its_embedding() {
    let sandbox = rays();
    for flags in ["--standardize --min-samples 2", "--metric cosine"] {
        let fitted = save_model(&sandbox, &format!("{flags} --membership a.csv"));
        assert_eq!(sandbox.run("predict m rays.csv --skip-invalid --membership b.csv"), fitted);
        assert_eq!(sandbox.read("a.csv"), sandbox.read("b.csv"));
    }
    sandbox.write("new.csv", "f,e,d,c,b,a\n99,3,4,98,5,6\n.1,.1,2,.1,.1,2\n1,20,1,1,20,1\n");
    assert_eq!(column(&sandbox.run("predict m new.csv"), "label"), "2 0 1");
    assert_refused(sandbox.write("flat.csv", "1.5,2.5\n"), "predict m flat.csv", "2 coordinates");
}

#[test]
fn inspect_measures_the_original_rows_and_draws_their_embedding() {
    let sandbox = rays();
    save_model(&sandbox, "--metric cosine");
    let members = sandbox.run("inspect m --closest 2 --furthest 1 --plot m.svg");
    assert!(sandbox.read("m.svg").contains(">umap 1<"));
    assert!(members.starts_with("label,kind,rank,row,distance,probability,a,b,c,d,e,f\n"));
    let rays = Vec::from_iter(column(&sandbox.read("rays.csv"), "f").split(' ').map(str::to_owned));
    let numbers =
        |name| Vec::from_iter(column(&members, name).split(' ').map(|x| x.parse::<f64>().unwrap()));
    for (row, f) in numbers("row").into_iter().zip(numbers("f")) {
        assert_eq!(rays[row as usize].parse(), Ok(f));
    }
    assert!(numbers("distance").iter().all(|&cosine| cosine < 0.01), "{members}");
}

#[test]
fn the_golden_model_keeps_its_embedding() {
    let (golden, sandbox) = (include_bytes!("../golden/rays-v2.model"), rays());
    let fitted = save_model(&sandbox, "--standardize --metric cosine --min-samples 2");
    assert!(std::fs::read(sandbox.path("m")).unwrap() == golden);
    assert_eq!(sandbox.write("old", golden).run("predict old rays.csv --skip-invalid"), fitted);
    let new = sandbox.write("new.csv", "21,1,1,22,1,1\n").run("predict old new.csv");
    assert_eq!(column(&new, "probability"), "0.6315825922197292");
}

#[test]
fn a_model_with_an_unsound_embedding_is_refused() {
    let model = hdbscan_tree::Model::read(&include_bytes!("../golden/rays-v2.model")[..]).unwrap();
    let (metadata, sandbox) = (str::from_utf8(model.metadata()).unwrap(), rays());
    for (from, to, cause) in [
        (r#""version":2"#, r#""version":3"#, "version 3"),
        (r#""version":2"#, r#""version":1"#, "damaged"),
        (r#""umap":"#, r#""other":"#, "damaged"),
        (r#""a","#, "", "damaged"),
        (r#""means":["#, r#""means":[0,"#, "damaged"),
        ("cosine", "haversine", "damaged"),
        (r#""n_neighbors":10"#, r#""n_neighbors":0"#, "damaged"),
        (r#""min_dist":0.1"#, r#""min_dist":7"#, "damaged"),
        (r#""dim":6"#, r#""dim":0"#, "damaged"),
        (r#""dim":6"#, r#""dim":3"#, "damaged"),
        (r#""bytes_per_value":8"#, r#""bytes_per_value":2"#, "damaged"),
        (r#""rows":""#, r#""rows":"AAAA"#, "damaged"),
        (r#""rows":""#, r#""rows":"?"#, "damaged"),
    ] {
        assert!(metadata.contains(from), "{from}");
        let altered = model.clone().with_metadata(metadata.replace(from, to).into_bytes());
        altered.write(std::fs::File::create(sandbox.path("m")).unwrap()).unwrap();
        assert_refused(&sandbox, "predict m rays.csv --skip-invalid", cause);
    }
}
