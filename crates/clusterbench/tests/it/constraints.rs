//! `cluster hdbscan` with constraints, prelabels and alternatives.

use crate::hdbscan::{FIT, GROUPS, assert_refused, column, labels};
use crate::sandbox::Sandbox;

const TWO: &str = "0 0 0 0 0 0 1 1 1";
const THREE: &str = "0 0 0 1 1 1 2 2 2";

/// The three groups along x, with further columns that have a value for each group.
fn groups(header: &str, cells: [&str; 3]) -> Sandbox {
    let row = |(row, x)| format!("{x},{}\n", cells[row / 3]);
    let rows: String = GROUPS.iter().enumerate().map(row).collect();
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", format!("x,{header}\n{rows}"));
    sandbox
}

#[test]
fn a_file_sets_gaps_and_categories() {
    let sandbox = groups("speed,kind,code", ["10,car,1", "13,van,1", "10,car,2"]);
    for (rules, expected) in [
        ("max_gap.speed = 3", TWO),
        ("max_gap.speed = 2.9", THREE),
        ("same_mode = ['code']", TWO),
        ("version = 1\nsame_mode = ['code', 'kind']\n[max_gap]\nspeed = 50", THREE),
    ] {
        sandbox.write("rules.toml", rules);
        assert_eq!(labels(&sandbox, "--columns x --constraints rules.toml"), expected, "{rules}");
    }
}

#[test]
fn epsilon_merges_a_conflicting_pair_where_the_selection_has_it() {
    let sandbox = groups("kind", ["car", "van", "car"]);
    sandbox.write("rules.toml", "same_mode = ['kind']");
    let by = |flags| labels(&sandbox, &format!("--constraints rules.toml --epsilon 4 {flags}"));
    assert_eq!(by("--selection constraint"), THREE);
    assert_eq!(by("--selection constraint+e --allow-single-cluster"), TWO);
    assert_eq!(by("--selection e+constraint --allow-single-cluster"), "0 0 0 0 0 0 0 0 0");
    assert_eq!(by(""), TWO);
}

#[test]
fn a_tie_between_categories_does_not_depend_on_the_order_of_the_rows() {
    let sandbox = Sandbox::new();
    sandbox.write("rules.toml", "same_mode = ['kind']");
    for first in ["0,van\n1,car\n2,car\n3,van", "1,car\n0,van\n2,car\n3,van"] {
        sandbox.write("in.csv", format!("x,kind\n{first}\n10,car\n11,car\n12,car\n"));
        let found = labels(&sandbox, "--constraints rules.toml --allow-single-cluster");
        assert_eq!(found, "0 0 0 0 0 0 0");
    }
}

#[test]
fn the_radar_rules_take_their_columns_and_thresholds() {
    let sandbox = groups("y,velocity,motion,time", ["0,9,0,1e9", "0,9,0,0.5", "0,9,0,0.5"]);
    assert_eq!(labels(&sandbox, "--selection constraint --constraints radar"), TWO);
    sandbox.write("short.toml", "[radar]\nmax_along = 4");
    assert_eq!(labels(&sandbox, "--constraints short.toml"), THREE);
    sandbox.write("turned.toml", "[radar]\n[radar_columns]\nx = 'y'\ny = 'x'");
    assert_eq!(labels(&sandbox, "--constraints turned.toml"), THREE);
    sandbox.write("both.toml", "[radar]\n[max_gap]\ntime = 60");
    assert_eq!(labels(&sandbox, "--constraints both.toml"), THREE);
}

#[test]
fn violated_splits_are_marked_in_the_picture_of_any_selection() {
    let sandbox = groups("kind", ["car", "van", "car"]);
    sandbox.write("rules.toml", "same_mode = ['kind']");
    labels(&sandbox, "--condensed-tree plain.svg");
    labels(&sandbox, "--condensed-tree marked.svg --selection eom --constraints rules.toml");
    let is_marked = |name| sandbox.read(name).contains("violated split");
    assert_eq!(["plain.svg", "marked.svg"].map(is_marked), [false, true]);
}

#[test]
fn prelabels_steer_the_selection_and_alternatives_follow_it() {
    let sandbox = groups("same,other", ["car,4", "car,9", ",-1"]);
    assert_eq!(labels(&sandbox, "--columns x --selection b3f --prelabels other"), THREE);
    let csv = sandbox.run(&format!("{FIT} --columns x --prelabels same --alternatives 5"));
    assert!(csv.starts_with("label,probability,outlier_score,alternative_1\n"));
    assert_eq!([column(&csv, "label"), column(&csv, "alternative_1")], [TWO, THREE]);
}

#[test]
fn the_golden_rules_use_every_key() {
    let sandbox = groups("side,speed,way,kind", ["0,9,0,car"; 3]);
    let rules = include_str!("../golden/constraints-v1.toml");
    assert_eq!(labels(sandbox.write("rules.toml", rules), "--constraints rules.toml"), TWO);
    sandbox.write("rules.toml", rules.replace("max_along = 6.0", "max_along = 4.0"));
    assert_eq!(labels(&sandbox, "--constraints rules.toml"), THREE);
}

#[test]
fn faults_are_named() {
    let sandbox = groups("y,velocity,motion,kind", ["0,1,0.5,car"; 3]);
    for (rules, cause) in [
        ("max_gap.speed = 3", "no column `speed`"),
        ("max_gap.kind = 3", "not a finite number"),
        ("max_gap.x = -1", "0 or more"),
        ("max_gap.x = nan", "0 or more"),
        ("max_gaps.x = 1", "max_gaps"),
        ("radar.max_across = -1", "max_across"),
        ("[radar]", "whole number"),
        ("", "no rule"),
        ("version = 2\nnovelty = 1", "version 2"),
    ] {
        sandbox.write("rules.toml", rules);
        assert_refused(&sandbox, &format!("{FIT} --constraints rules.toml"), cause);
    }
    for (flags, cause) in [
        ("--selection constraint", "--constraints"),
        ("--selection b3f", "--prelabels"),
        ("--prelabels known", "no column `known`"),
        ("--prelabels kind --constraints radar", "--selection"),
        ("--constraints absent.toml", "absent.toml"),
        ("--alternatives 1 -o out.npy", "labels alone"),
    ] {
        assert_refused(&sandbox, &format!("{FIT} {flags}"), cause);
    }
}
