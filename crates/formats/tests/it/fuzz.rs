//! Seeded mutations of good files. `FUZZ_ROUNDS` makes a longer run.

use std::panic::{self, AssertUnwindSafe};

use formats::{Decimal, Reader, Sheet};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{Folder, npy, read, rows};

const SNIPPETS: &str = ", ; \t | \" ' \"\" \n \r \r\n # % \\ { } ( ) [ ] : . - + e 0 1 NA inf 1e999 \
    99999999999999999999 4294967296 label id , ,, \u{feff} \u{2212} ß \0 @data @attribute True";

fn rounds() -> usize {
    std::env::var("FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap())
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    let snippets: Vec<_> = SNIPPETS.split(' ').chain([" "]).collect();
    let start = random.random_range(0..=bytes.len());
    let end = bytes.len().min(start + random.random_range(0..12));
    let (range, insert) = match random.random_range(0..10) {
        0 => (start..bytes.len(), Vec::new()),
        1 => (start..start, vec![random.random()]),
        2 => (start..start, bytes[start..end].to_vec()),
        3 | 4 => (start..end, Vec::new()),
        kind => {
            let snippet = snippets[random.random_range(0..snippets.len())];
            (start..if kind < 8 { start } else { end }, snippet.into())
        }
    };
    bytes.splice(range, insert);
}

/// Whatever the bytes, reading gives usable data or blames the input.
fn fuzz(seeds: &[&str], wrap: impl Fn(Vec<u8>) -> Vec<u8>) {
    let (folder, mut random) = (Folder::new(), Pcg64::seed_from_u64(9));
    let plain = Reader::new;
    let readers = [
        plain(),
        plain().skip_invalid(true).truth_column("last"),
        plain().precomputed(true).skip_invalid(true),
        plain().header(true).decimal(Decimal::Comma),
        plain().header(false).skip_lines(1).columns(["0-1"]),
    ];
    let mut accepted = 0;
    for round in 0..rounds() {
        let mut bytes = seeds[round % seeds.len()].as_bytes().to_vec();
        (0..random.random_range(1..5)).for_each(|_| mutate(&mut bytes, &mut random));
        let path = folder.file("in", wrap(bytes.clone()));
        let reader = &readers[random.random_range(0..readers.len())];
        let exercise = || {
            _ = reader.read_labels(&path);
            let data = reader.read(&path).inspect_err(|it| assert!(it.is_bad_input())).ok()?;
            assert_eq!(data.input().len(), data.len());
            _ = data.truth();
            let labels = vec![0; data.len()];
            let sheet = Sheet::labels(&labels).rows_of(&data).keep_columns(true);
            sheet.write(folder.path("out.csv")).ok()
        };
        let outcome = panic::catch_unwind(AssertUnwindSafe(exercise));
        accepted += outcome
            .unwrap_or_else(|_| panic!("\"{}\" with {reader:?}", bytes.escape_ascii()))
            .iter()
            .count();
        // Replacing a file makes some file systems wait for the disk.
        _ = (std::fs::remove_file(path), std::fs::remove_file(folder.path("out.csv")));
    }
    assert!(accepted > rounds() / 100, "only {accepted} mutants got past the first checks");
}

#[test]
fn text_tables() {
    let seeds = [
        "id,x,y,label\n1,0.5,2,a\n2,1.5,\"3\",b\n3,2.5,4,\"c,\nd\"\n",
        "Title\r\n\r\n;x;y\r\n0;0,5;1.000,5\r\n1;NA;2\r\n",
        "# x y\n0 1 2\n1 0 3\n2 3 0\n",
        "i,j,distance\n0,1,0.5\n1,2,1\n2,3,1\n3,4,2\n",
        "0,1\n0.5,1.5\n1.5,2.5\n2.5,1.5\n3.5,0.5\n4.5,0.5\n",
        "#a\t1\n#b\t2\n",
        "1,5\n2,25\n",
    ];
    fuzz(&seeds, |bytes| bytes);
}

#[test]
fn arff() {
    let seed = "% c\n@relation r\n@attribute x real\n@attribute 'y z' numeric\n\
                @attribute class {a,'b c'}\n@data\n1,2,a\n3,4,'b\\' c' % d\n5,?,a\n6,7,a\n";
    fuzz(&[seed, &seed.replace(',', " ")], |bytes| bytes);
}

#[test]
fn npy_headers() {
    let seeds = [
        "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }",
        "{'descr': '>i2', 'fortran_order': True, 'shape': (2, 3, 2), }",
        "{'descr': [('a', '<U1'), ('', '|V1'), ('b', '<c8', (2,))], 'fortran_order': False, \
         'shape': (2,), }",
    ];
    let start = &npy("", false, "", &[])[..8];
    fuzz(&seeds, |header| {
        [start, &(header.len() as u16).to_le_bytes(), &header, &[0; 64]].concat()
    });
}

/// Random numbers in a random dialect are read exactly, or refused: never misread.
#[test]
fn random_tables_read_back_exactly() {
    let mut random = Pcg64::seed_from_u64(9);
    let mut refused = 0;
    for _ in 0..rounds() {
        let (len, dim) = (random.random_range(1..9), random.random_range(2..5));
        let mut number = |_| {
            let digits = 10_i32.pow(random.random_range(1..7));
            f64::from(random.random_range(-digits..digits)) / 10_f64.powi(random.random_range(0..5))
        };
        let points: Vec<Vec<f64>> = (0..len).map(|_| (0..dim).map(&mut number).collect()).collect();
        let mut pick = |from: &[&'static str]| from[random.random_range(0..from.len())];
        let (delimiter, quote) = (pick(&[",", ";", "\t", "  "]), pick(&["", "\""]));
        let mark = if delimiter == "," && quote.is_empty() { "." } else { pick(&[".", ","]) };
        let (name, end) = (pick(&["", "a name", "k7"]), pick(&["\n", "\r\n", "\r"]));
        let mut text = pick(&["", "# made up\n\n"]).to_owned();
        for point in &points {
            let cells = point.iter().map(|x| format!("{quote}{x}{quote}").replace('.', mark));
            let name = Some(format!("\"{name}\"")).filter(|_| !name.is_empty());
            text += &(cells.chain(name).collect::<Vec<_>>().join(delimiter) + end);
        }
        match read(&text) {
            Ok(data) => assert_eq!(rows(&data), points, "{text:?}"),
            Err(_) => refused += 1,
        }
    }
    assert!(refused < rounds() / 20, "{refused} were refused");
}
