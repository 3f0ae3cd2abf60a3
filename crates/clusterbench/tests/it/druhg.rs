use crate::sandbox::Sandbox;

/// Two groups of four on a line, and a stray point.
fn line() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "x\n0.5\n1.5\n2.5\n3.5\n20.5\n21.5\n22.5\n23.5\n900.5\n");
    sandbox
}

fn labels(sandbox: &Sandbox, flags: &str) -> String {
    let output = sandbox.run(&format!("cluster druhg in.csv {flags}"));
    output.lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_selection_follows_the_flags() {
    let sandbox = line();
    let (two, one) = ("0 0 0 0 1 1 1 1 -1", "0 0 0 0 0 0 0 0 -1");
    assert_eq!(labels(&sandbox, ""), two);
    assert_eq!(labels(&sandbox, "--size-range 5,8"), one);
    assert_eq!(labels(&sandbox, "--max-size 0.9"), one);
    assert_eq!(labels(&sandbox, "--min-size 5"), ["-1"; 9].join(" "));
    assert_eq!(labels(&sandbox, "--size-range 3,8 --exclude 6"), two);
    assert_eq!(labels(&sandbox, "--size-range 3,8 --edge 5"), two);
    // Only row 0 ranks the stray point no worse than it is ranked in return.
    assert_eq!(labels(&sandbox, "--fix-outliers"), "0 0 0 0 1 1 1 1 0");
}

#[test]
fn the_nodes_and_the_tree_are_there_on_request() {
    let sandbox = line();
    let command =
        "cluster druhg in.csv --size-range 5,8 --nodes --spanning-tree tree.csv -o out.csv";
    assert!(sandbox.notes(command).contains("from label 0 on: 6\n"));
    assert_eq!(sandbox.read("out.csv"), format!("label,node\n{}-1,-1\n", "0,6\n".repeat(8)));
    let tree = sandbox.read("tree.csv");
    assert!(tree.starts_with("from,to,weight\n") && tree.lines().count() == 9, "{tree}");
}

#[test]
fn separated_groups_draw_a_note_and_connect_finds_them() {
    let sandbox = line();
    let command = "cluster druhg in.csv --max-ranking 3";
    let notes = sandbox.notes(command);
    assert!(notes.contains("2 separated groups") && notes.contains("--connect"), "{notes}");
    assert!(!sandbox.notes(&format!("{command} --connect")).contains("separated"));
    assert!(labels(&sandbox, "--max-ranking 3 --connect").starts_with("0 0 0 0 1 1 1 1"));
}

#[test]
fn bad_settings_are_refused_by_name() {
    let sandbox = line();
    for (flags, cause) in [
        ("--size-range 5", "two numbers"),
        ("--size-range 8,3", "empty"),
        ("--size-range -1,3", "limit -1"),
        ("--max-ranking 0", "max_ranking is 0"),
        ("--exclude 8", "no node or edge 8"),
        ("--spanning-tree in.csv", "also an input"),
        ("--spanning-tree out.csv -o out.csv", "two outputs"),
    ] {
        let message = sandbox.refusal(&format!("cluster druhg in.csv {flags}"));
        assert!(message.contains(cause), "{flags}: {message}");
    }
}

#[test]
fn the_picture_has_a_line_for_each_edge() {
    let sandbox = line();
    let lines = |flags| {
        sandbox.run(&format!("cluster druhg in.csv --plot out.svg {flags}"));
        sandbox.read("out.svg").matches("<polyline").count()
    };
    assert_eq!(lines("") - lines("--no-tree"), 8);
}
