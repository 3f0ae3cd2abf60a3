//! Whatever ends a run, files are whole and inputs unharmed.

#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGKILL, SIGTERM};

use crate::sandbox::Sandbox;

const SUITE: &str = "[[dataset]]\nfile = 'in.csv'\n[[algorithm]]\nname = 'dbscan'\n";

/// A file for every kind of input.
fn inputs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("generate densired -n 150 -o in.csv --save-skeleton skeleton");
    sandbox.run("cluster hdbscan in.csv -o labels.csv --save-model model");
    sandbox.write("config", "seed = 1").write("rules", "max_gap.0 = 1").write("suite", SUITE);
    fs::create_dir(sandbox.path("frames")).unwrap();
    let rows = (0..150).map(|row| format!("{row},0.5,8,0,{}\n", row / 75));
    sandbox
        .write("frames/a.csv", format!("x,y,velocity,motion,label\n{}", String::from_iter(rows)));
    sandbox
}

fn entries(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// Sends `signal` once the child has put something into a file of the sandbox, named or not.
#[track_caller]
fn interrupt(sandbox: &Sandbox, mut child: Child, signal: i32) {
    let folder = sandbox.path("").canonicalize().unwrap();
    let is_draft = |handle: fs::DirEntry| {
        fs::read_link(handle.path()).is_ok_and(|file| file.starts_with(&folder))
            && fs::metadata(handle.path()).is_ok_and(|about| about.len() > 0)
    };
    while !fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten().any(is_draft) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before it was interrupted");
        std::thread::sleep(Duration::from_millis(5));
    }
    let _open_until_the_end = child.stdin.take();
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    for signal in [SIGINT, SIGTERM, SIGKILL] {
        for name in ["out.csv", "out.csv.gz", "out.npy", "out.npz", "out.h5"] {
            let sandbox = Sandbox::new();
            let arguments = format!("stream --schedule 0 -n 1000000000 -o {name}");
            let child = sandbox.write(name, "old").command(&arguments).spawn().unwrap();
            interrupt(&sandbox, child, signal);
            assert_eq!(sandbox.read(name), "old");
            // Some file systems have no nameless files, and nothing can tidy up after SIGKILL.
            let mut left = entries(&sandbox, "");
            left.retain(|entry| signal != SIGKILL || !entry.ends_with(".part"));
            assert_eq!(left, [name]);
        }
    }
}

#[test]
fn ctrl_c_removes_a_draft_that_has_a_name() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("cluster dbscan -");
    let mut child = command.env("TMPDIR", sandbox.path("")).stdin(Stdio::piped()).spawn().unwrap();
    // HDF5 from a pipe is copied to such a draft.
    child.stdin.as_mut().unwrap().write_all(b"\x89HDF\r\n\x1a\n").unwrap();
    interrupt(&sandbox, child, SIGINT);
    assert_eq!(entries(&sandbox, ""), [""; 0]);
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_other() {
    let sandbox = inputs();
    let tables = ["a.csv", "a.csv.gz", "a.npy", "a.npz", "a.h5", "a.parquet"];
    for (arguments, names) in [
        ("generate densired -n 9000 -o out/@", &tables[..]),
        ("generate densired --save-skeleton out/@", &["a.json"]),
        ("generate clusgen -c -P 200 --output out/@", &["a.raw", "a.xml"]),
        ("cluster hdbscan in.csv -o out/@", &tables),
        ("cluster hdbscan in.csv --save-model out/@", &["a.model"]),
        ("cluster hdbscan in.csv --spanning-tree out/@", &["a.dot", "a.svg"]),
        ("explore in.csv -o out/@", &["a.html"]),
    ] {
        for name in names {
            let (arguments, path) =
                (arguments.replace('@', name) + " --quiet", format!("out/{name}"));
            fs::create_dir(sandbox.path("out")).unwrap();
            let output = sandbox.write(&path, "old").limited("-f 1", &arguments);
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(1), "{arguments}\n{message}");
            assert!(message.contains(&format!("{path}: cannot be written")), "{message}");
            assert_eq!(message.lines().count(), 1, "{message}");
            assert_eq!((sandbox.read(&path), entries(&sandbox, "out").len()), ("old".into(), 1));
            fs::remove_dir_all(sandbox.path("out")).unwrap();
        }
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly_and_a_full_one_does_not() {
    let sandbox = inputs();
    for arguments in [
        "generate seed-spreader -n 100",
        "generate clusgen -c",
        "stream --schedule 0",
        "cluster dbscan in.csv --plot kept.svg",
        "predict model in.csv",
        "inspect model",
        "score in.csv --labels labels.csv --metrics ari",
        "bench suite -o kept --no-report",
        "radar frames --method eom",
        "completions bash",
        "man",
    ] {
        let run = |stdout: Stdio| {
            let output = sandbox.command(arguments).arg("--quiet").stdout(stdout).output().unwrap();
            (output.status.code(), String::from_utf8(output.stderr).unwrap())
        };
        let (_, closed) = io::pipe().unwrap();
        assert_eq!(run(closed.into()), (Some(0), String::new()), "{arguments}");

        let (status, message) = run(File::options().write(true).open("/dev/full").unwrap().into());
        assert_eq!(status, Some(1), "{arguments}\n{message}");
        assert!(message.contains("No space left"), "{arguments}\n{message}");
    }
    assert!(sandbox.path("kept.svg").exists() && sandbox.path("kept/results.csv").exists());
}

/// A command, its inputs, and its outputs: each is a flag and the file that it writes.
const USES: [(&str, &str, &str); 19] = [
    ("bench suite", "in.csv", "-o=out/results.csv -o=out/ranking.csv -o=out/report.html"),
    ("generate densired --config config", "config", "-o=a.csv --save-skeleton=a.json"),
    ("generate densired --skeleton skeleton", "skeleton", "-o=a.csv --save-skeleton=a.json"),
    ("generate seed-spreader --config config", "config", "-o=a.csv"),
    ("stream --schedule 0 -n 9 --skeleton skeleton --config config", "skeleton config", "-o=a.csv"),
    ("cluster dbscan in.csv", "in.csv", "-o=a.csv -o=a.h5 --plot=a.svg"),
    (
        "cluster hdbscan in.csv --constraints rules",
        "in.csv rules",
        "-o=a.csv --plot=a.svg --save-model=a --membership=a.csv --condensed-tree=a.svg \
         --spanning-tree=a.dot --linkage=a.csv",
    ),
    ("cluster druhg in.csv", "in.csv", "-o=a.csv --spanning-tree=a.csv"),
    ("cluster kmeans in.csv", "in.csv", "-o=a.csv"),
    ("cluster gmm in.csv", "in.csv", "-o=a.csv"),
    ("cluster optics in.csv", "in.csv", "-o=a.csv"),
    ("predict model in.csv", "model in.csv", "-o=a.csv --membership=a.csv"),
    ("inspect model --input in.csv", "model in.csv", "-o=a.csv --plot=a.svg"),
    (
        "plot data in.csv --labels labels.csv --skeleton skeleton",
        "in.csv labels.csv skeleton",
        "-o=a.svg",
    ),
    ("plot k-distance in.csv", "in.csv", "-o=a.svg"),
    ("plot skeleton --skeleton skeleton --config config", "skeleton config", "-o=a.svg"),
    ("plot stream --schedule 0 --skeleton skeleton --config config", "skeleton config", "-o=a.svg"),
    ("explore in.csv", "in.csv", "-o=a.html"),
    ("radar frames --constraints rules", "frames/a.csv rules", "-o=a.csv --plot=a.svg"),
];

/// Makes `output` a link to `input`, and expects the command to leave that as it is.
#[track_caller]
fn assert_spared(sandbox: &Sandbox, arguments: &str, input: &str, output: &str) {
    let (input, output) = (sandbox.path(input), sandbox.path(output));
    let before = fs::read(&input).unwrap();
    fs::create_dir_all(output.parent().unwrap()).unwrap();
    _ = fs::remove_file(&output);
    symlink(&input, &output).unwrap();
    let message = sandbox.refusal(arguments);
    assert!(message.contains("also an input"), "{arguments}\n{message}");
    assert!(fs::read(&input).unwrap() == before, "{arguments}");
    fs::remove_file(output).unwrap();
}

#[test]
fn no_command_overwrites_an_input() {
    let sandbox = inputs();
    for (command, inputs, outputs) in USES {
        for (flag, output) in outputs.split(' ').map(|it| it.split_once('=').unwrap()) {
            let arguments = format!("{command} {flag} {}", output.split('/').next().unwrap());
            inputs.split(' ').for_each(|input| assert_spared(&sandbox, &arguments, input, output));
        }
    }
}

#[test]
fn an_input_is_known_under_any_name() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "1.5,2\n").run("generate densired -n 9 -o in.h5");
    fs::hard_link(sandbox.path("in.csv"), sandbox.path("twin.csv")).unwrap();
    fs::create_dir(sandbox.path("up")).unwrap();
    for files in ["in.csv -o up/../in.csv", "in.csv -o twin.csv", "in.h5:/points -o in.h5"] {
        assert!(sandbox.refusal(&format!("cluster dbscan {files}")).contains("also an input"));
    }
    let mut piped = sandbox.command("cluster dbscan - -o in.csv");
    let output = piped.stdin(File::open(sandbox.path("in.csv")).unwrap()).output().unwrap();
    assert_eq!((output.status.code(), sandbox.read("in.csv")), (Some(2), "1.5,2\n".into()));
}
