//! What the page holds. `xtask/peers/test_explore.py` tries it in a browser.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn table() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "x,y,text\n0.5,0,</script><b>\nnan,1,b\n1,1,{script}\n5,5,d\n6,5,e\n");
    sandbox
}

fn data(sandbox: &Sandbox, flags: &str) -> Value {
    let page = sandbox.run(&format!("explore in.csv --skip-invalid -o - {flags}"));
    let (_, rest) = page.split_once("application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn cells_travel_as_text_with_the_rows_that_were_kept() {
    let data = data(&table(), "--hover text");
    assert_eq!(data["columns"], json!([["text", ["</script><b>", "{script}", "d", "e"]]]));
    assert_eq!(data["row_count"], 5);
}

#[test]
fn the_command_builds_the_same_tree() {
    let sandbox = table();
    let command = |flags| data(&sandbox, flags)["command"].clone();
    assert_eq!(
        command("--max-ranking 2 --connect"),
        "clusterbench cluster druhg in.csv --max-ranking 2 --connect --skip-invalid"
    );
    assert_eq!(
        command("--algorithm hdbscan --min-cluster-size 2 --alpha 0.5"),
        "clusterbench cluster hdbscan in.csv --min-samples 2 --alpha 0.5 --skip-invalid"
    );
}

#[test]
fn a_page_that_cannot_be_made_is_refused() {
    let sandbox = table();
    sandbox.write("one.csv", "1.5,2\n").write("matrix.csv", "0,1.5\n1.5,0\n");
    for (arguments, cause) in [
        ("in.csv -o a.html --min-samples 3", "--algorithm hdbscan"),
        ("in.csv -o a.html --algorithm hdbscan --connect", "--algorithm druhg"),
        ("in.csv -o a.png", ".html"),
        ("in.csv -o a.html --skip-invalid --hover age", "age"),
        ("one.csv -o a.html", "fewer than 2"),
        ("matrix.csv -o a.html --metric precomputed", "no coordinates"),
    ] {
        let message = sandbox.refusal(&format!("explore {arguments}"));
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}
