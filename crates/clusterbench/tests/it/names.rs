//! Users' text stays text, and no name leads out of its folder.

#![cfg(unix)]

use std::fs;

use crate::sandbox::Sandbox;

const NAME: &str = "=1+1</script><b>&amp/../../../up";

fn named() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = [0, 1, 2, 20, 21, 22].map(|x| format!("{x}.5,7,{NAME}\n")).concat();
    sandbox.write("<b>.csv", format!("{NAME},y,note\n{rows}"));
    sandbox
}

#[track_caller]
fn assert_is_text(sandbox: &Sandbox, file: &str) {
    let markup = sandbox.read(file);
    assert!(markup.contains("=1+1") && !markup.contains("<b>"), "{file}");
    assert!(!markup.contains("1+1</script>"), "{file}");
}

#[test]
fn names_of_files_and_columns_stay_text_in_pictures_pages_and_cells() {
    let sandbox = named();
    let fit = "cluster hdbscan <b>.csv --min-cluster-size 2";
    let csv = sandbox.run(&format!("{fit} --keep-columns --plot a.svg --save-model model"));
    assert_eq!(csv.matches(&format!(",'{NAME}")).count(), 7, "{csv}");
    for arguments in ["inspect model --summary", "inspect model --input <b>.csv"] {
        let csv = sandbox.run(arguments);
        assert!(csv.contains(",'=1+1") && !csv.contains(",=1+1"), "{csv}");
    }
    sandbox.run(&format!("plot data <b>.csv --title {NAME} -o b.svg"));
    sandbox.run("explore <b>.csv --hover note -o c.html");
    ["a.svg", "b.svg", "c.html"].iter().for_each(|file| assert_is_text(&sandbox, file));
}

#[test]
fn the_name_of_a_data_set_or_a_tool_stays_text_and_in_its_folder() {
    let sandbox = named();
    sandbox.write("other.csv", "label\n0\n0\n0\n1\n1\n1\n").write(
        "suite.toml",
        format!(
            "name = '{NAME}'\ndescription = '{NAME}'\n\
             [[dataset]]\nname = '{NAME}'\nfile = '<b>.csv'\ntruth = 'other.csv'\n\
             labels = [{{ tool = '{NAME}', file = 'other.csv' }}]\n\
             [[algorithm]]\nname = 'dbscan'"
        ),
    );
    sandbox.run("bench suite.toml -o deep/er/out");
    assert_is_text(&sandbox, "deep/er/out/report.html");
    for table in ["results.csv", "ranking.csv"] {
        let csv = sandbox.read(&format!("deep/er/out/{table}"));
        assert!(csv.contains(&format!("\n'{NAME},'{NAME},")), "{csv}");
    }
    let count = |folder| fs::read_dir(sandbox.path(folder)).unwrap().count();
    assert_eq!(["", "deep", "deep/er", "deep/er/out/labels"].map(count), [4, 1, 1, 1]);
}

#[test]
fn a_bird_a_run_or_a_prefix_cannot_lead_out_of_the_project() {
    let sandbox = Sandbox::new();
    sandbox.run("song example birds --songs 1 --syllables 5");
    let elsewhere = sandbox.path("elsewhere").display().to_string();
    let stages = ["example", "flatten", "embed", "label", "run", "compare", "clear"];
    let flags = stages.iter().flat_map(|&stage| [(stage, "--bird"), (stage, "--run")]);
    for (stage, flag) in flags.chain([("compare", "--prefix")]) {
        for name in ["../up", &elsewhere] {
            let message = sandbox.refusal(&format!("song {stage} birds {flag} {name}"));
            assert!(message.contains("without slashes"), "{stage} {flag}: {message}");
        }
    }
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn a_message_quotes_no_control_character() {
    let sandbox = Sandbox::new();
    let message = sandbox.write("in.csv", "x\n1.5\n2\n\x1b[2J\n").refusal("cluster dbscan in.csv");
    assert!(message.contains("[2J") && !message.contains('\x1b'), "{message}");
}
