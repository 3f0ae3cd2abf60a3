//! The modules of this crate import each other in no circle.

use std::fs;
use std::path::Path;

/// A module may use those before it.
const ORDER: [&str; 19] = [
    "error", "format", "limits", "location", "names", "number", "encoding", "safe", "output",
    "unpack", "table", "array", "text", "npy", "hdf5", "parquet", "decide", "read", "write",
];

fn code_under(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| code_under(&entry.unwrap().path())).collect(),
        Err(_) => {
            let text = fs::read_to_string(path).unwrap();
            text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect()
        }
    }
}

#[test]
fn a_module_uses_only_those_before_it() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "lib" {
            continue;
        }
        let place = ORDER.iter().position(|module| *module == name).expect(name);
        for rest in code_under(&path).split("crate::").skip(1) {
            let list = rest.strip_prefix('{').map(|list| list.split_once('}').unwrap().0);
            let end = rest.find(|letter: char| !letter.is_alphanumeric()).unwrap();
            for used in list.unwrap_or(&rest[..end]).split(',').map(str::trim) {
                // Of what the root exports, only the errors may be taken from there.
                let is_allowed = ORDER[..=place].contains(&used)
                    || ["Error", "ErrorKind", "Result", ""].contains(&used);
                assert!(is_allowed, "{name} uses {used}");
            }
        }
    }
}
