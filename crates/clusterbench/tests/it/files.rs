//! Files as people have them, through the command. The reader's own tests are in `formats`.

use std::fs::{self, File};

use crate::hdbscan::column;
use crate::sandbox::Sandbox;

const CLEAN: &str = "x,y\n1500,-0.25\n1500.5,-0.5\n0.5,2\n0.75,2.5\n-3,4.75\n";
const CLUSTER: &str = "cluster dbscan --eps 1 --min-samples 2 --keep-columns";

/// Clusters the file, and expects the labels and the very numbers of [`CLEAN`].
#[track_caller]
fn assert_clean(name: &str, content: impl AsRef<[u8]>, flags: &str) {
    let csv = Sandbox::new().write(name, &content).run(&format!("{CLUSTER} {name} {flags}"));
    let shown = content.as_ref().escape_ascii();
    assert_eq!(column(&csv, "label"), "0 0 1 1 -1", "{shown}");
    let numbers =
        |axis| Vec::from_iter(rows().lines().map(move |row| row.split(',').nth(axis).unwrap()));
    let parsed =
        |cells: Vec<&str>| Vec::from_iter(cells.iter().map(|cell| cell.parse::<f64>().ok()));
    let names = csv.lines().next().unwrap().split(',');
    let kept = Vec::from_iter(names.map(|name| parsed(column(&csv, name).split(' ').collect())));
    assert!(
        kept.windows(2).any(|xy| xy == [0, 1].map(|axis| parsed(numbers(axis)))),
        "{shown}\n{csv}"
    );
}

fn rows() -> &'static str {
    CLEAN.split_once('\n').unwrap().1
}

/// [`CLEAN`] under another header, with each row rewritten.
fn table(header: &str, row: impl Fn(usize, &str) -> String) -> String {
    let rows = rows().lines().enumerate().map(|(at, cells)| row(at, cells) + "\n");
    format!("{header}\n{}", String::from_iter(rows))
}

fn european(text: &str) -> String {
    text.replace(',', ";").replace('.', ",")
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// The header of an `.npy` file, and a few values.
pub(crate) fn npy(dtype: &str, shape: &str) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    let length = (header.len() as u16).to_le_bytes();
    [&b"\x93NUMPY\x01\x00"[..], &length, header.as_bytes(), &[0; 16]].concat()
}

#[test]
fn text_in_any_form_gives_the_labels_of_the_clean_file() {
    for text in [
        CLEAN.to_owned(),
        format!("\u{feff}{}", rows()),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   "),
        european(CLEAN),
        table("\"x\",\"y\"", |_, row| format!("\"{}\"", row.replace(',', "\",\""))),
        CLEAN.replace("1500,", "1.5E+03,").replace(",2", ",+2").replace('-', "\u{2212}"),
        format!("Survey of 3 May 2024\n\n{CLEAN}"),
        format!("# exported\n# in metres\n{CLEAN}"),
        CLEAN.replace('\n', "\n\n"),
        CLEAN.replace('\n', ",\n"),
        table(",x,y", |at, row| format!("{at},{row}")),
        table("id,x,y,town", |at, row| format!("{},{row},Town {at}", 900 + 70 * at)),
    ] {
        assert_clean("in.csv", text, "");
    }
    assert_clean("in.csv", CLEAN.replace("x,y", " X , Y "), "--columns x,y");
    assert_clean("in.csv", utf16(CLEAN), "");
    assert_clean("in.csv", [b"gr\xf6\xdfe,y\n", rows().as_bytes()].concat(), "--columns größe,y");
    assert_clean(
        "in.csv",
        [b"\xf5,y\n", rows().as_bytes()].concat(),
        "--encoding cp1251 --columns х,y",
    );
}

#[test]
fn arff_and_wangs_points_give_those_labels_too() {
    let header = "% made up\n@RELATION points\n@ATTRIBUTE x REAL\n@ATTRIBUTE y REAL\n\
                  @ATTRIBUTE class {1,2}\n@DATA";
    assert_clean("in.arff", table(header, |at, row| format!("{row},{}", at % 2 + 1)), "");
    let spaced = rows().replace(',', " ");
    assert_clean("points", format!("pbbs_sequencePoint2d\n{spaced}"), "");
    assert_clean("points", spaced, "");
}

#[test]
fn a_fault_or_a_doubt_is_located_and_its_flag_settles_it() {
    for (text, place, flag, labels) in [
        ("x,y\n1.5,2\n3\n1.5,2", "line 3, column `y`", "--skip-invalid", "0 -1 0"),
        ("x,y\n1.5,2\n,3\n1.5,2", "line 3, column `x`", "--skip-invalid", "0 -1 0"),
        ("x,y\n1.5,2\n3,NA\n1.5,2", "line 3, column `y`", "--skip-invalid", "0 -1 0"),
        ("1.5,2\n3,inf\n1.5,2", "line 2, column 1", "--skip-invalid", "0 -1 0"),
        ("x;y\n1,234;2\n1;2", "line 2, column 0", "--decimal comma", "0 0"),
        ("x;y\n1,234;2\n1;2", "line 2, column 0", "--decimal point", "-1 -1"),
        ("x\n1,5\n2,25", "line 2", "--decimal comma", "0 0"),
        ("x\n1,5\n2,25", "line 2", "--delimiter comma", "-1 -1"),
        ("1.5,depth\n3,4\n3,4", "line 1, column 1", "--header yes", "0 0"),
        ("2024\nx,y\n1.5,2\n1.5,2", "line 1, column 1", "--skip-lines 1", "0 0"),
    ] {
        let sandbox = Sandbox::new();
        let message = sandbox.write("in.csv", text).refusal(&format!("{CLUSTER} in.csv"));
        assert!(message.contains(place) && message.contains(flag), "{text}\n{message}");
        assert_eq!(column(&sandbox.run(&format!("{CLUSTER} in.csv {flag}")), "label"), labels);
    }
}

#[test]
fn no_column_is_chosen_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write("named.csv", table("n,x,y,town,Class", |at, row| format!("{at},{row},Ulm,7")));
    let notes = sandbox.notes(&format!("{CLUSTER} named.csv"));
    assert!(notes.contains("`n` (row numbers), `town` (text), `Class` (labels)"), "{notes}");

    sandbox.write("bare.csv", table("", |at, row| format!("{row},{}", at % 2 * 9)));
    let notes = sandbox.notes(&format!("{CLUSTER} bare.csv"));
    assert!(notes.starts_with("warning") && notes.contains("--truth-column last"), "{notes}");
    let csv = sandbox.run(&format!("{CLUSTER} bare.csv --truth-column last"));
    assert_eq!(column(&csv, "label"), "0 0 1 1 -1");
}

#[test]
fn every_command_reads_a_spreadsheets_export_as_the_clean_file() {
    let clean = Sandbox::new().run("generate clusgen -c -C 2 -P 40 -O table");
    let named = clean.replace(",0\n", ",oak\n").replace(",1\n", ",elm\n");
    let export = utf16(&european(&format!("Trees\n\n{named}")).replace('\n', ";\r\n"));
    let results = [clean.into_bytes(), export].map(|content| {
        let sandbox = Sandbox::new();
        sandbox.write("in.csv", content);
        let printed = [
            "cluster dbscan in.csv --eps 9",
            "cluster hdbscan in.csv --save-model model",
            "cluster druhg in.csv",
            "cluster kmeans in.csv -k 2",
            "cluster gmm in.csv -k 2",
            "cluster optics in.csv",
            "predict model in.csv",
            "score in.csv --labels in.csv --truth in.csv --metrics ari,silhouette",
            "plot data in.csv -o data.svg",
            "plot k-distance in.csv -o curve.svg",
            "explore in.csv -o page.html",
        ]
        .map(|arguments| sandbox.run(arguments));
        (printed, ["data.svg", "curve.svg", "page.html"].map(|name| sandbox.read(name)))
    });
    assert_eq!(results[0].0, results[1].0);
    assert!(results[0].1 == results[1].1, "the pictures differ");
}

#[test]
fn every_format_carries_points_and_labels_between_commands() {
    let (sandbox, fit) = (Sandbox::new(), "cluster dbscan --eps 0.4 --truth-column last");
    let generate = "generate densired -n 60 --ratio-noise 0.1";
    sandbox.write(
        "expected.csv",
        sandbox.write("in", sandbox.run(generate)).run(&format!("{fit} in")),
    );
    for format in ["csv", "tsv", "txt", "csv.gz", "npy", "npz", "h5", "parquet"] {
        sandbox.run(&format!("{generate} -o in.{format}"));
        sandbox.run(&format!("{fit} in.{format} -o out.{format}"));
        let score = format!("score in --labels out.{format} --truth expected.csv");
        assert_eq!(sandbox.run(&format!("{score} --metrics ari --json")), "{\"ari\":1.0}\n");

        let mut piped = sandbox.command(&format!("{fit} -"));
        piped.stdin(File::open(sandbox.path(&format!("in.{format}"))).unwrap());
        assert_eq!(piped.output().unwrap().stdout, sandbox.read("expected.csv").as_bytes());
    }
    for array in ["in.h5:/points", "in.npz:points"] {
        assert_eq!(sandbox.run(&format!("{fit} {array}")), sandbox.read("expected.csv"));
    }
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("objects.npy", npy("|O", "2,"));
    sandbox.write("frame.pkl", b"\x80\x05\x95").write("book.xls", b"\xd0\xcf\x11\xe0");
    fs::create_dir(sandbox.path("folder")).unwrap();
    for (name, cause) in [
        ("objects.npy", "pickled"),
        ("frame.pkl", "pickled"),
        ("book.xls", "save it as CSV"),
        ("folder", "this is a folder"),
        ("absent.csv", "no such file"),
    ] {
        let message = sandbox.refusal(&format!("{CLUSTER} {name}"));
        assert!(message.starts_with(&format!("error: {name}: ")), "{message}");
        assert!(message.contains(cause) && message.lines().count() == 1, "{message}");
    }
}

#[test]
fn describe_shows_the_reading_and_follows_the_flags() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", table("id,x,y", |at, row| format!("{},{row}", 900 + 70 * at)));
    let role = |flags: &str, name: &str| {
        let text = sandbox.run(&format!("describe in.csv {flags}"));
        let row = text.lines().find(|line| line.split_whitespace().nth(1) == Some(name)).unwrap();
        row.rsplit_once("  ").unwrap().1.to_owned()
    };
    assert_eq!(role("", "id"), "left out: identifiers");
    assert_eq!(role("--columns id,x", "id"), "coordinate: as given");
    assert_eq!(role("--truth-column id", "id"), "truth: as given");
    assert_eq!(sandbox.notes("describe in.csv"), "");
    assert!(sandbox.refusal("describe in.csv --columns z").contains("no column `z`"));
}

#[test]
fn longitude_may_come_first_in_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "longitude,latitude\n10,60\n10.0015,60\n10.003,60\n");
    let labels = sandbox.run("cluster dbscan in.csv --metric haversine --eps 100 --min-samples 2");
    assert_eq!(column(&labels, "label"), "0 0 0");

    sandbox.write("bare.csv", "60,10\n60,10.001\n60,10.002\n61,12\n61,12.001\n61,12.002\n");
    sandbox.run("cluster hdbscan bare.csv --metric haversine --min-cluster-size 2 --save-model m");
    assert_eq!(column(&sandbox.run("predict m in.csv"), "label").split(' ').next(), Some("0"));

    sandbox.write("truth.csv", "label\n0\n0\n0\n").write(
        "suite.toml",
        "[[dataset]]\nfile = 'in.csv'\ntruth = 'truth.csv'\nmetric = 'haversine'\nheader = true\n\
         [[algorithm]]\nname = 'dbscan'\neps = 100\nmin_samples = 2",
    );
    sandbox.run("bench suite.toml -o out");
    assert_eq!(column(&sandbox.read("out/results.csv"), "n_clusters"), "1");
}

#[test]
fn every_command_keeps_the_spelling_of_kept_columns() {
    let sandbox = Sandbox::new();
    let rows = String::from_iter((0..40).map(|at| format!("{}.{at:02}0,007\n", at / 20 * 90)));
    sandbox.write("in.csv", format!("x,y\n{rows}"));
    let fitted = sandbox.run("cluster hdbscan in.csv --keep-columns --save-model m");
    sandbox.run("tune in.csv --keep-columns --algorithms dbscan -o tuned");
    for csv in
        [fitted, sandbox.run("predict m in.csv --keep-columns"), sandbox.read("tuned/labels.csv")]
    {
        assert!(
            csv.lines().skip(1).zip(rows.lines()).all(|(kept, row)| kept.ends_with(row)),
            "{csv}"
        );
    }
}

#[test]
fn an_extension_means_the_same_to_every_generator() {
    let sandbox = Sandbox::new();
    for (name, start) in [("x.pq", &b"PAR1"[..]), ("x.hdf", b"\x89HDF"), ("x.NPY", b"\x93NUM")] {
        sandbox.run(&format!("generate clusgen -c -C 2 -P 5 --output {name}"));
        assert!(fs::read(sandbox.path(name)).unwrap().starts_with(start), "{name}");
    }
    assert!(sandbox.refusal("generate clusgen -c --output x.arff").contains("cannot be written"));
}

#[test]
fn labels_are_not_scored_against_themselves_under_another_name() {
    let sandbox = Sandbox::new();
    let generate = "generate densired -n 60 -o";
    sandbox.run(&format!("{generate} p.csv"));
    sandbox.run(&format!("{generate} p.npz"));
    fs::hard_link(sandbox.path("p.csv"), sandbox.path("q.csv")).unwrap();
    let expected = sandbox.run("score p.csv --labels p.csv");
    assert!(!expected.contains("ari"), "{expected}");
    for arguments in [
        "p.csv --labels ./p.csv",
        "p.csv --labels q.csv",
        "p.csv --labels p.csv --labels-column label",
        "p.npz:points --labels p.npz:label",
    ] {
        assert_eq!(sandbox.run(&format!("score {arguments}")), expected, "{arguments}");
    }
    sandbox.write("both.csv", "x,label,found\n0.5,0,0\n1,0,0\n9,1,1\n8,1,1\n");
    let found = "score both.csv --columns x --labels ./both.csv --labels-column found";
    assert_eq!(sandbox.run(&format!("{found} --metrics ari --json")), "{\"ari\":1.0}\n");
}

/// Only root can give a file away, or run the command as someone else.
#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_owner_and_one_that_we_may_not_write_stays() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;

    const OTHER: u32 = 54_321;
    let sandbox = Sandbox::new();
    let (out, fit) = (sandbox.path("out.csv"), "cluster dbscan in.csv -o out.csv");
    let set_mode =
        |path: &_, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    let about = || fs::metadata(&out).map(|it| (it.uid(), it.gid(), it.mode() & 0o777)).unwrap();
    sandbox.write("in.csv", CLEAN).write("out.csv", "old");
    let is_root = chown(&out, Some(OTHER), Some(OTHER + 1)).is_ok();
    set_mode(&out, 0o660);
    let before = about();
    sandbox.run(fit);
    assert_eq!(about(), before);
    if !is_root {
        return;
    }

    // The build folder may be closed to others.
    fs::copy(env!("CARGO_BIN_EXE_clusterbench"), sandbox.path("command")).unwrap();
    set_mode(&sandbox.path(""), 0o777);
    let run_in_group = |group| {
        let mut command = std::process::Command::new("sh");
        // A thread that is starting another test's command may hold the copy open for a moment.
        let script = format!("./command --version || sleep 1; ./command {fit}");
        command.args(["-c", &script]).current_dir(sandbox.path("")).uid(OTHER + 2).gid(group);
        command.output().unwrap()
    };
    sandbox.write("out.csv", "old");
    let refused = run_in_group(OTHER + 2);
    assert_eq!((refused.status.code(), &*sandbox.read("out.csv")), (Some(2), "old"));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("you may not write"));
    assert!(run_in_group(OTHER + 1).status.success());
    assert_eq!(about(), (OTHER + 2, OTHER + 1, 0o660));
}
