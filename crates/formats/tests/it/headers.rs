//! Whether the first line of a text table names its columns.

use formats::{ErrorKind, Reader};

use crate::support::{assert_mentions, logged, read, read_as, rows};

/// Twelve rows of `width` fractions, each after what `start` gives for it.
fn fractions(width: usize, start: impl Fn(usize) -> String) -> String {
    let cell =
        |row: usize, column: usize| format!("0.{:04}", (row * 7919 + column * 4513) % 9973 + 1);
    let row = |at| start(at) + &Vec::from_iter((0..width).map(|column| cell(at, column))).join(",");
    (0..12).map(|at| row(at) + "\n").collect()
}

fn counts(width: usize) -> String {
    let cell = |row: usize, column: usize| {
        ((row * row * 37 + column * column * 101 + row * column * 13) % 241 + 9).to_string()
    };
    (0..12).map(|row| Vec::from_iter((0..width).map(|at| cell(row, at))).join(",") + "\n").collect()
}

fn bare(_: usize) -> String {
    String::new()
}

#[test]
fn a_header_of_numbers_is_no_point() {
    let named = |row| format!("c{row}x,");
    let species = fractions(2, bare).replace('\n', ",setosa\n");
    for (header, body, names) in [
        ("country,2019,2020", fractions(2, named), "2019 2020"),
        ("land,2020,2019,2018", fractions(3, named), "2020 2019 2018"),
        ("2019,2020", fractions(2, bare), "2019 2020"),
        ("2000,2005,2010", counts(3), "2000 2005 2010"),
        ("fips,2019,2020", counts(3), "fips 2019 2020"),
        ("0,1,species", species.clone(), "0 1"),
        ("0,1,outcome", species, "0 1"),
        (",400.5,401.5", fractions(2, |row| format!("{row},")), "400.5 401.5"),
        (",400.5,401.5", fractions(2, named), "400.5 401.5"),
        ("sample,400.5,403.2", fractions(2, named), "400.5 403.2"),
        ("400,410,420,430", fractions(4, bare), "400 410 420 430"),
        ("0,1,2", counts(3), "0 1 2"),
        ("0,1,2,3,4", counts(5), "0 1 2 3 4"),
        ("1,2,3", fractions(3, bare), "1 2 3"),
        ("\"17\",\"4\"", counts(2), "17 4"),
        ("\"\",\"1947\",\"1948\"", fractions(2, |row| format!("\"GNP{row}\",")), "1947 1948"),
    ] {
        for delimiter in [",", ";", "\t"] {
            let text = format!("{header}\n{body}").replace(',', delimiter);
            let (data, log) =
                logged(|| read(&text).unwrap_or_else(|error| panic!("{header}: {error}")));
            assert_eq!((data.len(), &*data.coordinate_names().join(" ")), (12, names), "{header}");
            assert_mentions(log, &["line 1 is taken for a header, since", "--header no"]);
        }
    }
}

#[test]
fn a_first_row_is_no_header() {
    for (first, body) in [
        ("0,0", fractions(2, bare)),
        ("0", (1..13).map(|row| format!("{}.25\n", row * 5 % 13)).collect()),
        ("0,5", (1..13).map(|row| format!("0.{row}1,5.{row}1\n")).collect()),
        ("1,0,0", fractions(3, bare)),
        ("0.5123,0.7481", fractions(2, bare)),
        ("812.3456,977.1234", fractions(2, bare)),
        ("origin,0.1234,0.2345", fractions(2, |row| format!("p{row},"))),
        ("20,30,40", counts(3)),
        (
            "0,1,2",
            (1..13).map(|row| format!("{},{},{}\n", 3 * row, 3 * row + 1, 3 * row + 2)).collect(),
        ),
        (
            "Ada,1815,1852",
            (0..12).map(|row| format!("n{row},{},{}\n", 1900 + row, 1910 + 2 * row)).collect(),
        ),
    ] {
        let data =
            read(format!("{first}\n{body}")).unwrap_or_else(|error| panic!("{first}: {error}"));
        assert_eq!(data.len(), 13, "{first}");
    }
    let line = "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n";
    assert_eq!(read_as(Reader::new().precomputed(true), "in.csv", line).unwrap().len(), 4);
    let pairs = "0,1,2\n0,3,7\n2,5,9\n4,1,1\n3,5,8\n";
    assert_eq!(read_as(Reader::new().precomputed(true), "in.csv", pairs).unwrap().len(), 6);
}

#[test]
fn a_line_that_could_be_either_is_a_question_that_the_flag_settles() {
    for (first, body) in [
        ("0,1", counts(2)),
        ("0", fractions(1, bare)),
        ("450,550", fractions(2, bare)),
        ("7157,672", fractions(2, bare)),
        (",0.5123,0.1234", fractions(2, |row| format!("p{row},"))),
        ("0.5123,0.7481,target", fractions(2, bare).replace('\n', ",decoy\n")),
    ] {
        let text = format!("{first}\n{body}");
        let error = read(&text).map(|data| data.len()).expect_err(first);
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        assert_mentions(error, &["line 1", "--header yes or --header no"]);
        let len = |header| read_as(Reader::new().header(header), "in.csv", &text).unwrap().len();
        assert_eq!((len(true), len(false)), (12, 13), "{first}");
    }
}

#[test]
fn the_row_names_of_r_are_no_coordinate() {
    let points = [[7.0, 3.2], [6.4, 3.0], [6.9, 3.1], [5.5, 2.3], [6.5, 2.8]];
    for names in
        [["51", "52", "60", "77", "78"], ["9", "2", "140", "2.1", "33"], ["a", "b", "c", "d", "e"]]
    {
        for (header, quote) in [("\"u\" \"v\"", "\""), ("\"1947\" \"1948\"", "\""), ("u v", "")] {
            if quote.is_empty() && names.contains(&"2.1") {
                continue;
            }
            let row = |(name, [u, v]): (&str, [f64; 2])| format!("{quote}{name}{quote} {u} {v}\n");
            let text =
                format!("{header}\n{}", String::from_iter(names.into_iter().zip(points).map(row)));
            for delimiter in [" ", "\t", ","] {
                let (data, log) = logged(|| read(text.replace(' ', delimiter)).unwrap());
                assert_eq!(rows(&data), points, "{text}");
                assert_mentions(log, &["`index` (the index)"]);
            }
        }
    }
    assert_eq!(rows(&read("\"x\"\n\"4\" 0.5\n\"9\" 1.5\n").unwrap()), [[0.5], [1.5]]);
    let commented = "# two words\n51 7 3.2\n52 6.4 3\n60 6.9 3.1\n77 5.5 2.3\n78 6.5 2.8\n";
    assert_eq!(read(commented).unwrap().points().unwrap().dim(), 3);
}

#[test]
fn quotes_may_be_escaped_with_backslashes() {
    let note = |data: formats::Data, row| data.table().column("n").unwrap().text(row).into_owned();
    let r = "\"a\" \"n\" \"b\"\n\"1\" 1.5 \"5\\\" nail\" 3\n\"2\" 2 \"6\\\"\" 1\n\"3\" 3 \"c\" 2\n";
    let spark = "a,n,b\n1.5,\"5\\\" nail\",3\n2,\"6\\\"\",1\n3,c,2\n";
    for text in [r, spark] {
        let data = read(text).unwrap();
        assert_eq!(rows(&data), [[1.5, 3.0], [2.0, 1.0], [3.0, 2.0]]);
        assert_eq!((&*note(data.clone(), 0), &*note(data, 1)), ("5\" nail", "6\""));
    }
    assert_eq!(note(read("a,n,b\n1.5,\"C:\\\",3\n2,\"D:\\\",1\n").unwrap(), 1), "D:\\");
    let late = format!("\"a\" \"n\"\n{}\"9\" 2 \"a\\\" b\"\n", "\"1\" 1.5 \"t\"\n".repeat(30_000));
    assert_eq!(note(read(late).unwrap(), 30_000), "a\" b");
}

#[test]
fn every_level_of_an_index_is_left_out() {
    let text = ",,u,v\n2.5,7,15,1\n2.5,8,0.5,2\n";
    assert_eq!(read(text).unwrap().coordinate_names(), ["index", "u", "v"]);
    assert_eq!(rows(&read(text.replace("2.5", "a")).unwrap()), [[15.0, 1.0], [0.5, 2.0]]);
    assert_eq!(rows(&read(",u\n0.25,15\n0.75,0.5\n").unwrap()), [[15.0], [0.5]]);
}
