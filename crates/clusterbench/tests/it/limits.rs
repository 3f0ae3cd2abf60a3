//! What claims or unpacks to too much is refused within 1 GB of memory.

#![cfg(target_os = "linux")]

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::files::npy;
use crate::sandbox::Sandbox;

#[track_caller]
fn assert_refused(sandbox: &Sandbox, arguments: &str, cause: &str) {
    // Each thread takes address space, so their number must not depend on the machine.
    let output = sandbox.limited("-v 1000000", &format!("{arguments} --threads 2"));
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{arguments}\n{message}");
    assert!(message.contains(cause), "{arguments}\n{message}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn false_sizes_are_refused_before_memory_is_taken() {
    let sandbox = Sandbox::new();
    sandbox.write("rows.npy", npy("<f8", "8589934592, 2"));
    sandbox.write("columns.npy", npy("<f8", "2, 8589934592"));
    sandbox.write("size.npy", npy("<f8", "2000000000, 2"));
    sandbox.write("size.npy.gz", gzip(&npy("<f8", "2000000000, 2")));
    sandbox.write("header.npy", b"\x93NUMPY\x02\x00\xff\xff\xff\xff");
    sandbox.write("footer.parquet", b"PAR1\x15\0\0\0\xff\xff\xff\x7fPAR1");
    sandbox.write("in.h5", include_bytes!("../../../formats/tests/files/types.h5"));
    sandbox.write("pairs.csv", "i,j,distance\n0,2000000000,1\n");
    for (input, cause) in [
        ("rows.npy", "8589934592 rows, and the limit is 2147483647"),
        ("columns.npy", "8589934592 columns, and the limit is 2000000"),
        ("size.npy", "needs 32000000000 bytes"),
        ("size.npy.gz", "does not fit in memory"),
        ("header.npy", "limit of 1 MiB"),
        ("footer.parquet", "damaged"),
        ("in.h5:/false_rows", "8589934592 rows"),
        ("in.h5:/false_size", "200 times its size"),
        ("pairs.csv --metric precomputed", "limit of 10000000"),
    ] {
        assert_refused(&sandbox, &format!("cluster dbscan {input}"), cause);
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let megabyte = gzip(format!("1.5,{}\n", "a".repeat(1 << 16)).repeat(16).as_bytes());
    let sandbox = Sandbox::new();
    sandbox.write("bomb.csv.gz", megabyte.repeat(4000));
    assert_refused(&sandbox, "cluster dbscan bomb.csv.gz", "compression bomb");
}

#[test]
fn a_line_that_is_too_long_or_too_wide_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", "1".repeat(65 << 20)).write("wide.csv", "1,".repeat(2_000_001));
    assert_refused(
        &sandbox,
        "cluster dbscan long.csv",
        "line 1 is longer than the limit of 64 MiB",
    );
    assert_refused(&sandbox, "cluster dbscan wide.csv", "limit of 2000000 columns");
}

#[test]
fn no_file_is_read_without_end() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "1.5,2\n");
    for (arguments, cause) in [
        ("cluster dbscan /dev/zero", "neither text"),
        ("predict /dev/zero in.csv", "not an HDBSCAN model"),
        ("bench /dev/zero", "limit of 4 MiB"),
        ("generate densired --config /dev/zero", "limit of 4 MiB"),
        ("cluster hdbscan in.csv --constraints /dev/zero", "limit of 4 MiB"),
    ] {
        assert_refused(&sandbox, arguments, cause);
    }
}

#[test]
fn deep_nesting_and_huge_grids_are_refused() {
    let nested = |open: &str, close: &str| open.repeat(50_000) + "0" + &close.repeat(50_000);
    let data = "[[dataset]]\ngenerator = 'clusgen'\n";
    let axis = "{ from = 1, to = 100000 }";
    let sandbox = Sandbox::new();
    sandbox.write("deep.toml", format!("seeds = {}", nested("[", "]")));
    sandbox.write("deep.json", format!("{{\"groups\": {}}}", nested("[", "]")));
    sandbox.write("data.toml", format!("{data}vary = {{ n = {axis}, seed = {axis} }}"));
    let grid = format!("[[algorithm]]\nname = 'dbscan'\neps = {axis}\nmin_samples = {axis}");
    sandbox.write("grid.toml", format!("{data}{grid}"));
    for (arguments, cause) in [
        (format!("stream --schedule {}", nested("(", ")")), "64"),
        ("bench deep.toml".into(), "recurs"),
        ("generate densired --config deep.toml".into(), "recurs"),
        ("generate densired --skeleton deep.json".into(), "missing field"),
        ("bench data.toml".into(), "10000 data sets"),
        ("bench grid.toml".into(), "1000000 rows"),
    ] {
        assert_refused(&sandbox, &arguments, cause);
    }
}

#[test]
fn neighbour_lists_that_do_not_fit_are_refused_with_their_size() {
    let sandbox = Sandbox::new();
    sandbox.write("line.csv", String::from_iter((0..100_000).map(|row| format!("{row}.5\n"))));
    for (arguments, size) in [
        ("dbscan --umap 2 --umap-n-neighbors 100000", "100000 neighbours each need 520.0 GB"),
        ("dbscan --umap 2 --umap-n-neighbors 400", "400 neighbours each need 2.1 GB"),
        ("optics --min-samples 90000", "89999 neighbours each need 108.4 GB"),
        ("druhg --max-ranking 500", "500 neighbours each need 1.4 GB"),
    ] {
        assert_refused(&sandbox, &format!("cluster {arguments} line.csv"), size);
    }
}
