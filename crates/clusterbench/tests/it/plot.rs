use crate::sandbox::Sandbox;

/// The SVG that `plot` draws for these arguments.
fn draw(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.run(&format!("plot {arguments} -o picture.svg"));
    sandbox.read("picture.svg")
}

fn times_written(svg: &str, text: &str) -> usize {
    svg.matches(&format!(">{text}</text>")).count()
}

fn circles(svg: &str) -> usize {
    svg.matches("<circle").count()
}

#[test]
fn a_skeleton_is_drawn_alike_from_flags_and_from_its_file() {
    let (sandbox, flags) = (Sandbox::new(), "--core-num 4,5 --dim 3");
    sandbox.run(&format!("generate densired {flags} -n 0 --save-skeleton s.json"));
    let svg = draw(&sandbox, &format!("skeleton {flags}"));
    assert_eq!(times_written(&svg, "9 cores of 2 clusters in 3-D"), 1);
    assert_eq!(draw(&sandbox, "skeleton --skeleton s.json"), svg);

    // Each core loses its face and its rim.
    let centres = draw(&sandbox, "skeleton --skeleton s.json --no-radii");
    assert_eq!(circles(&svg) - circles(&centres), 2 * 9);
}

#[test]
fn data_is_drawn_with_the_labels_and_cores_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.run("generate densired --core-num 4,5 -n 30 -o p.csv --save-skeleton s.json");
    let plain = draw(&sandbox, "data p.csv");
    assert_eq!(times_written(&plain, "p.csv: 30 points in 2-D"), 1);
    let with_centres = draw(&sandbox, "data p.csv --skeleton s.json --no-radii");
    assert_eq!(circles(&with_centres) - circles(&plain), 9);

    sandbox.write("l.csv", format!("label\n{}", "-1\n77\n".repeat(15)));
    let relabelled = draw(&sandbox, "data p.csv --labels l.csv --title mine");
    assert_eq!(["noise", "77", "mine"].map(|text| times_written(&relabelled, text)), [1; 3]);
}

#[test]
fn axes_are_chosen_by_name_or_by_their_spread() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "a,flat,b,c\n0.5,0.1,0.5,0.5\n9.5,0.2,5.5,3.5\n4.5,0.1,1.5,2.5\n");
    let titles = |flags: &str| {
        let svg = draw(&sandbox, &format!("data p.csv {flags}"));
        ["a", "flat", "b", "c"].map(|name| times_written(&svg, name))
    };
    assert_eq!(titles("--axes flat,3"), [0, 1, 0, 1]);
    assert_eq!(titles("--pairs 3"), [2, 0, 2, 2]);
    assert_eq!(titles("--pairs 10"), [3; 4]);
}

#[test]
fn a_map_has_no_latitude_beyond_the_poles() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "lat,lon\n60.5,-170.5\n-50.5,170.5\n");
    sandbox.run("cluster dbscan p.csv --metric haversine --eps 1000 --plot map.svg");
    let svg = sandbox.read("map.svg");
    // Both axes have a tick at 50, and only the longitude has one at 100.
    assert_eq!(["50", "100"].map(|tick| times_written(&svg, tick)), [2, 1]);
}

#[test]
fn a_stream_has_a_panel_for_each_block_and_a_turn_for_each_repeat() {
    let sandbox = Sandbox::new();
    let svg = draw(&sandbox, "stream --clunum 3 -n 20 --schedule 0#1|(1#2|0#2){3}|0#1#2{0}|1[0]");
    let written = ["0#1", "1#2", "0#1#2", "1[0]"].map(|block| times_written(&svg, block));
    assert_eq!(written, [1 + 1, 1 + 3, 0, 1 + 1]);

    let long = draw(&sandbox, "stream -n 0 --schedule (0|1){99999999999}");
    assert_eq!(times_written(&long, "Shares of the points in the first 100 blocks"), 1);
}

#[test]
fn the_k_distance_curve_tells_how_many_points_dbscan_takes_for_core() {
    let sandbox = Sandbox::new();
    sandbox.run("generate densired -n 100 --ratio-noise 0.1 -o p.csv");
    let labels = sandbox.run("cluster dbscan p.csv --eps 0.7 --min-samples 6");
    let core = labels.lines().filter(|line| line.ends_with(",1")).count();
    assert!((10..90).contains(&core));
    let svg = draw(&sandbox, "k-distance p.csv --eps 0.7 --min-samples 6");
    assert_eq!(times_written(&svg, &format!("eps 0.7: {core}.0 % core")), 1);
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_remedy() {
    let sandbox = Sandbox::new();
    sandbox.run("generate densired -n 20 -o p.npy --save-skeleton s.json");
    sandbox.write("l.csv", "label\n0\n1\n");
    for (arguments, remedy) in [
        ("data p.npy -o a.gif", ".png"),
        ("data p.npy --skeleton s.json -o a.png", "--truth-column last"),
        ("data p.npy --labels l.csv -o a.png", "l.csv"),
        ("skeleton --axes 0,2 -o a.png", "from 0 to 1"),
        ("k-distance p.npy --min-samples 21 -o a.png", "lower --min-samples"),
        ("k-distance p.npy --min-samples 1 -o a.png", "2 or more"),
        ("k-distance p.npy --eps nan -o a.png", "finite"),
    ] {
        let message = sandbox.refusal(&format!("plot {arguments}"));
        assert!(message.contains(remedy), "{arguments}: {message}");
    }
    assert!(!sandbox.path("a.png").exists());
}
