use crate::sandbox::Sandbox;

fn boxes() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = "0,0,0.1\n0,0.2,0\n0.2,0,0\n5,5,5.1\n5,5.2,5\n5.2,5,5\n9,0,9\n";
    sandbox.write("in.csv", format!("width,height,depth\n{rows}"));
    sandbox
}

fn svg(sandbox: &Sandbox, flags: &str) -> String {
    sandbox.run(&format!("cluster dbscan in.csv --min-samples 3 --plot out.svg {flags}"));
    sandbox.read("out.svg")
}

#[test]
fn a_picture_sums_up_its_clusters_and_names_its_axes() {
    let sandbox = boxes();
    let usual = svg(&sandbox, "");
    for text in ["in.csv: 2 clusters, 14.3 % noise", "PC 1", ">core<", ">noise<", "#b8b8b8"] {
        assert!(usual.contains(text), "{text}");
    }
    let chosen = svg(&sandbox, "--plot-axes depth,0");
    assert!(chosen.contains(">depth<") && chosen.contains(">width<") && !chosen.contains("PC 1"));
    assert!(svg(&sandbox, "--columns 0,1 --standardize").contains(">height, standardised<"));
    assert!(svg(&sandbox, "--columns 0,1 --plot-axes pca").contains("PC 1"));
}

#[test]
fn longitude_runs_across() {
    let sandbox = boxes();
    let picture = svg(&sandbox, "--columns 0,1 --metric haversine");
    assert_eq!(picture, svg(&sandbox, "--columns 0,1 --metric haversine --plot-axes 1,0"));
}

#[test]
fn the_extension_picks_the_format() {
    let sandbox = boxes();
    for (name, start) in [("a.png", &b"\x89PNG"[..]), ("a.jpg", b"\xff\xd8"), ("a.pdf", b"%PDF")] {
        sandbox.run(&format!("cluster dbscan in.csv --plot {name}"));
        assert!(std::fs::read(sandbox.path(name)).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn a_picture_that_cannot_be_drawn_is_refused_before_any_labels_are_written() {
    let sandbox = boxes();
    sandbox.write("matrix.csv", "0,1.5\n1.5,0\n");
    for (arguments, cause) in [
        ("in.csv --plot a.gif", ".png"),
        ("in.csv --plot missing/a.png", "missing"),
        ("in.csv --plot a.png --plot-axes width,age", "`age`"),
        ("in.csv --plot a.png --plot-axes 0,3", "from 0 to 2"),
        ("in.csv --plot a.png --plot-axes 0", "A,B"),
        ("matrix.csv --metric precomputed --plot a.png", "no coordinates"),
    ] {
        let message = sandbox.refusal(&format!("cluster dbscan {arguments} -o out.csv"));
        assert!(message.contains(cause), "{arguments}: {message}");
        assert!(!sandbox.path("out.csv").exists());
    }
}
