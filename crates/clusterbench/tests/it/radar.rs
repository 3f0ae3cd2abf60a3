//! `radar`, on frames that are made up.

use crate::hdbscan::{assert_refused, column};
use crate::sandbox::Sandbox;

/// Three detections from each of these starts along x, with these true labels.
fn frame(groups: &[(u32, i32)]) -> String {
    let rows = groups.iter().flat_map(|&(start, label)| {
        (start..start + 3).map(move |x| format!("0.5,{x},8,0,0.1,{label}\r\n"))
    });
    format!("y,x,velocity,motion,time,label\r\n{}", rows.collect::<String>())
}

/// A lorry seen in two parts, which excess of mass leaves apart; and two cars that follow as
/// closely, which the constraint joins.
fn scenes() -> Sandbox {
    let sandbox = Sandbox::new();
    for scene in ["frames/road", "frames/queue", "frames/empty"] {
        std::fs::create_dir_all(sandbox.path(scene)).unwrap();
    }
    sandbox.write("frames/road/a.csv", frame(&[(0, 0), (10, 0), (90, 1)]));
    sandbox.write("frames/road/b.csv", frame(&[(0, 0), (90, 1)]));
    sandbox.write("frames/queue/a.csv", frame(&[(0, 0), (10, 1), (90, 2)]));
    sandbox
}

#[test]
fn each_scene_gets_the_mean_of_its_frames() {
    let sandbox = scenes();
    let table = sandbox.run("radar frames --method eom,constraint -o all.csv");
    assert_eq!(
        table,
        "scene    eom  constraint\nqueue  1.000       0.500\nroad   0.750       1.000\n"
    );
    assert_eq!(column(&sandbox.read("all.csv"), "frame"), "a a a a b b");

    let table = sandbox.run("radar frames/queue --draws 3");
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!((rows.len(), &rows[0]), (13, &vec!["method", "queue"]));
    for best in ["dbscan_star", "constraint_best", "e+constraint_best", "b3f_100"] {
        assert!(rows.contains(&vec![best, "1.000"]), "{table}");
    }
}

#[test]
fn thresholds_come_from_a_file() {
    let sandbox = scenes();
    sandbox.write("short.toml", "radar.max_along = 6");
    let table = sandbox.run("radar frames/queue --method constraint --constraints short.toml");
    assert!(table.ends_with("1.000\n"), "{table}");
}

#[test]
fn a_frame_is_drawn_beside_its_truth() {
    let sandbox = scenes();
    sandbox.run("radar frames --method eom --frame road/a --plot frame.svg");
    let picture = sandbox.read("frame.svg");
    assert!(picture.contains(">truth<") && picture.contains("eom: ARI 0.50"));
}

#[test]
fn faults_are_named() {
    let sandbox = scenes();
    assert_refused(&sandbox, "radar frames --method b3f_101", "not a method");
    assert_refused(&sandbox, "radar frames/empty", "has no frames");
    assert_refused(&sandbox, "radar absent", "absent");
    assert_refused(&sandbox, "radar frames --frame a --plot a.png", "SCENE/a");
    assert_refused(&sandbox, "radar frames --frame c --plot a.png", "no frame c");
    assert_refused(&sandbox, "radar frames -o frames/road/a.csv", "also an input");
    sandbox.write("frames/road/c.csv", "y,x,velocity,label\n0,1,2,0\n");
    assert_refused(&sandbox, "radar frames", "no column `motion`");
}
