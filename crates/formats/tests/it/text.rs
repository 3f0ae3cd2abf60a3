use formats::{Decimal, Delimiter, ErrorKind, Reader};

use crate::support::{Folder, assert_mentions, gzip, logged, read, read_as, rows};

const CLEAN: &str = "x,y\n1500,-0.25\n0.5,2\n-3,4.75\n";
const POINTS: [[f64; 2]; 3] = [[1500.0, -0.25], [0.5, 2.0], [-3.0, 4.75]];

#[track_caller]
fn assert_reads(content: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let data = read(content).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    assert_eq!(rows(&data), POINTS, "{shown:?}");
}

#[test]
fn every_mix_of_delimiter_line_end_header_and_title_reads_alike() {
    let headers = ["", "x,y\n", " X , Y \n", "\"x\",\"y\"\n", "# x,y\n"];
    let titles =
        ["", "Survey of 3 May 2024\n", "# made by hand\n#\n", "Survey\n\n", "\n\nSurvey,\n,\n"];
    for delimiter in [",", ";", "\t", "|", " ", "   ", " \t ", ", ", " ; ", ",\t"] {
        for line_end in ["\n", "\r\n", "\r", ",\n", "\n\n"] {
            for (title, header) in
                titles.iter().flat_map(|title| headers.map(|header| (title, header)))
            {
                let text = format!("{title}{header}{}", &CLEAN[4..]).replace('\n', line_end);
                let text = text.replace(',', delimiter);
                assert_reads(&text);
                assert_reads(text.trim_end());
                if !delimiter.contains(',') {
                    assert_reads(text.replace('.', ","));
                }
            }
        }
    }
}

#[test]
fn encodings_and_gzip_read_alike() {
    let text = "größe,y\n1500,\u{2212}0.25\n0.5,2\n-3,4.75\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        let (little, big) = (utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes));
        for bytes in [gzip(text.as_bytes()), gzip(&little), little, big, text.into_bytes()] {
            assert_reads(&bytes);
            assert_eq!(read(bytes).unwrap().coordinate_names(), ["größe", "y"]);
        }
    }
    assert_reads(format!("\u{feff}{}", &CLEAN[4..]));
    assert_reads([gzip(&CLEAN.as_bytes()[..9]), gzip(&CLEAN.as_bytes()[9..])].concat());
}

#[test]
fn a_code_page_is_noted_and_can_be_named() {
    let bytes = b"town;x\nK\xf6ln;1\xa0500,5\n";
    let town = |reader| {
        let data = read_as(reader, "in.csv", bytes).unwrap();
        assert_eq!(rows(&data), [[1500.5]]);
        data.table().column("town").unwrap().text(0).into_owned()
    };
    let (guessed, log) = logged(|| town(Reader::new()));
    assert_eq!(guessed, "Köln");
    assert_mentions(log, &["line 2", "Windows-1252", "--encoding"]);
    assert_eq!(town(Reader::new().encoding("cp1251")), "Kцln");
}

#[test]
fn numbers_read_alike_in_any_spelling() {
    for text in [
        "\"1500\",\"-0.25\"\n\"0.5\",\"2\"\n\"-3\",\"4.75\"",
        "1.5E+03,-2.5e-1\n+.5,+2.\n\u{2212}3,4.750",
        "1.5D+03 -0.25\n0.5 2\n\u{2013}3 4.75\n\x1a",
        "\"1,500\",-0.25\n0.5,2\n-3,4.75",
        "\"1500\",\"-0,25\"\n\"0,5\",2\n-3,\"4,75\"",
        "1.500;-0,25\n0,5;2\n-3;4,75",
        "1 500,0;-0,25\n0,5;2\n-3;4,75",
        "1'500;-0.25\n\u{a0}0.5;2\n-3;4.75",
        "１５００．０,-0.25\n0.5,2\n-3,4.75",
        "1,5E+03\t-0,25\n0,5\t2\n-3\t4,75",
    ] {
        assert_reads(text);
    }
}

#[test]
fn columns_and_lines_that_are_not_points_are_passed_over() {
    for text in [
        ",x,y\n0,1500,-0.25\n1,0.5,2\n2,-3,4.75",
        ",0,1\n7,1500,-0.25\n1,0.5,2\n4,-3,4.75",
        "Unnamed: 0,x,y\n0,1500,-0.25\n1,0.5,2\n2,-3,4.75",
        "\"x\" \"y\"\n\"1\" 1500 -0.25\n\"2\" 0.5 2\n\"3\" -3 4.75",
        "ID,x,note,y\n901,1500,\"a, \"\"b\"\"\nc\",-0.25\n17,0.5,,2\n33,-3,5\" disk,4.75",
        "a;b;c,1500,-0.25\nd;e;f,0.5,2\ng;h;i,-3,4.75",
        "colour,x,y\n#ff0000,1500,-0.25\n#00ff00,0.5,2\n# blue is next\n#0000ff,-3,4.75",
        "when,x,y\n2024-01-01 10:00,1500,-0.25\n2024-01-02 11:00,0.5,2\n2024-01-03 12:00,-3,4.75",
        "x,y\n1500,-0.25\n#9,9\n0.5,2\n,\n   \n-3,4.75\n,\n",
        "sep=;\nx;y\n1500;-0.25\n0.5;2\n-3;4.75",
        "Rows,3\nx,y\n1500,-0.25\n0.5,2\n-3,4.75",
        "x,y,notes\n1500,-0.25,\n0.5,2,\n-3,4.75,",
        "x,y\n1500,-0.25,\n0.5,2,\n-3,4.75,",
        "x,y,\n1500,-0.25\n0.5,2,,\n-3,4.75",
        "# x y label\n1500 -0.25 0\n0.5 2 1\n-3 4.75 1",
        "0,1,label\n1500,-0.25,0\n0.5,2,1\n-3,4.75,1",
        "name,1990,2000\na,1500,-0.25\nb,0.5,2\nc,-3,4.75",
        "pbbs_sequencePoint2d\n1500 -0.25\n0.5 2\n-3 4.75\n",
    ] {
        assert_reads(text);
    }
}

#[test]
fn the_numbered_header_of_pandas_is_not_a_point() {
    let body = "0.5,1.0\n1.5,2.0\n2.5,0.5\n3.5,1.5\n4.5,2.5\n";
    let (data, log) = logged(|| read(format!("0,1\n{body}")).unwrap());
    assert_eq!(data.len(), 5);
    assert_mentions(log, &["WARN", "line 1", "--header no"]);
    assert_eq!(
        read_as(Reader::new().header(false), "in.csv", format!("0,1\n{body}")).unwrap().len(),
        6
    );
    assert_eq!(read(format!("0,1\n2,3\n{body}")).unwrap().len(), 7);
}

#[test]
fn a_fault_is_located_and_its_flag_named() {
    for (text, parts) in [
        ("x,y\n1,2\n\n3,\n5,6", &["line 4", "`y`", "empty", "--skip-invalid"][..]),
        ("x,y\n1,2\nNA,4", &["line 3", "`x`", "`NA`", "--skip-invalid"]),
        ("x,y\n1,2\n#N/A,4", &["line 3", "`x`", "`#N/A`"]),
        ("nan,2\n3,4", &["line 1", "column 0", "`nan`"]),
        ("1,2\r\n3,-inf", &["line 2", "column 1", "`-inf`", "--skip-invalid"]),
        ("1,2\n3,1e999", &["line 2", "`1e999`"]),
        ("x,y\n1,oops\n3,4\n5,6", &["line 2", "`y`", "`oops`"]),
        ("t,x\n\"a\nb\",1\nc,?", &["line 4", "`x`"]),
        ("x\n1\n\"\"\n2", &["line 3", "empty"]),
        ("x,y\n1,2\n3\n5,6", &["line 3", "`y` is missing", "--skip-invalid"]),
        ("1,2\n3,4,5\n6,7", &["line 2", "column 2", "--skip-invalid"]),
        ("1.5,2\n3,4,5", &["line 2", "column 2"]),
        ("2024\nx,y\n1.5,2\n3,4", &["line 1", "--skip-lines 1"]),
        ("x,y\n1,5,2,5\n3,5,4,5", &["line 1", "2 names", "4 columns"]),
        ("x;y\n1.5;2.5\n3,5;4", &["line 3", "`3,5`", "--decimal comma"]),
        ("x;y\n1,234;2\n3;4", &["line 2", "column 0", "`1,234`", "--decimal"]),
        ("x\n1,5\n2,25", &["line 2", "--decimal comma", "--delimiter comma"]),
        ("1.5,oops\n3,4\n5,6", &["line 1", "column 1", "--header"]),
        ("x,price\n1,$5\n2,$6", &["line 2", "`price`", "--columns"]),
        ("x,t\n1,a\n2,\"b\n3,c\n4,d", &["line 3", "column 1", "quote"]),
        ("x,t\n1,\"a\n2,b\n3,\"c\"", &["quote"]),
        ("a,b\nc,d", &["no column", "--columns"]),
        ("", &["no table"]),
        ("\x00\x00\x01\x02", &["neither text"]),
    ] {
        let error = read(text).map(|data| rows(&data)).expect_err(text);
        assert!(error.is_bad_input());
        assert_mentions(error, parts);
    }
}

#[test]
fn flags_settle_what_is_ambiguous() {
    let points = |reader, text| rows(&read_as(reader, "in.csv", text).unwrap());
    let reader = Reader::new;
    assert_eq!(points(reader().decimal(Decimal::Comma), "1,234;2"), [[1.234, 2.0]]);
    assert_eq!(points(reader().decimal(Decimal::Point), "1,234;2"), [[1234.0, 2.0]]);
    assert_eq!(points(reader().decimal(Decimal::Comma), "x\n1,5\n2"), [[1.5], [2.0]]);
    assert_eq!(points(reader().delimiter(Delimiter::Comma), "x\n1,5"), [[1.0, 5.0]]);
    assert_eq!(points(reader().header(true), "1990,2000\n3,4"), [[3.0, 4.0]]);
    assert_eq!(points(reader().header(true), "1.5,oops\n3,4"), [[3.0, 4.0]]);
    assert_eq!(points(reader().skip_lines(1), "2024\nx,y\n3,4"), [[3.0, 4.0]]);
}

#[test]
fn names_may_be_asked_only_of_files_that_have_them() {
    let read = |text| read_as(Reader::new().columns_if_named(["u", "v"]), "in.csv", text);
    for text in ["v,w,u\n2,9,1.5", "1.5,2"] {
        assert_eq!(rows(&read(text).unwrap()), [[1.5, 2.0]]);
    }
    assert_mentions(read("p,q\n1.5,2").unwrap_err(), &["no column `u`"]);
}

#[test]
fn a_table_keeps_the_rows_that_points_would_skip() {
    let folder = Folder::new();
    let path = folder.file("in.csv", "x,y\n1.5,2\n3\n,\n4,5\n");
    let table = Reader::new().skip_invalid(true).read_table(path).unwrap();
    assert_eq!((table.len(), &*table.column("y").unwrap().text(3)), (4, "5"));
}

#[test]
fn settings_are_decoded_and_limited() {
    let folder = Folder::new();
    let read = |bytes: &[u8]| formats::read_text(folder.file("a.toml", bytes), 1);
    for bytes in [&b"n=\xc3\xb6"[..], b"\xef\xbb\xbfn=\xc3\xb6", b"\xff\xfen\0=\0\xf6\0"] {
        assert_eq!(read(bytes).unwrap(), "n=ö");
    }
    assert_mentions(read(b"\nn=\xf6").unwrap_err(), &["a.toml: line 2 is not UTF-8"]);
    assert_eq!(read(&[b' '; 1 << 20]).unwrap().len(), 1 << 20);
    assert_eq!(read(&[b' '; (1 << 20) + 1]).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_header_alone_is_no_points() {
    let data = read("x,y\n").unwrap();
    assert_eq!((data.len(), data.points().unwrap().dim()), (0, 2));
}

#[test]
fn rows_far_beyond_the_sample_are_read_and_checked() {
    let row = |at: usize| format!("\"n\r\n{at}\",{}.5,{}\r\n", at * 7, at % 13);
    let text = format!("note,x,y\r\n{}", (0..40_000).map(row).collect::<String>());
    let expected = (0..40_000).map(|at| vec![f64::from(at * 7) + 0.5, f64::from(at % 13)]);
    assert_eq!(rows(&read(&text).unwrap()), expected.collect::<Vec<_>>());
    assert_mentions(read(text + "z,1,two").unwrap_err(), &["line 80002", "`y`", "`two`"]);
}

/// A long text is read in pieces, and a short one is not.
#[test]
fn a_long_text_reads_as_its_short_parts_do() {
    let row = |at: usize| match at % 1000 {
        400 => "# remark, \"\n\n".to_owned(),
        500 => format!("gap,NA,{at}.5\n"),
        600 => "ragged\r\n".to_owned(),
        // Where a piece begins inside this cell, it finds what look like rows.
        700 if at == 27_700 => format!("\"{}\",1,2\n", "a,1,2\n".repeat(25_000)),
        _ => format!("n{at:0200},{}e-3,{at}.5\n", at * 7),
    };
    let parts =
        Vec::from_iter((0..30).map(|part| String::from_iter((1000 * part..).take(1000).map(row))));
    let lenient = |rows: &str| {
        let data = read_as(Reader::new().skip_invalid(true), "in.csv", format!("t,x,y\n{rows}"));
        let data = data.unwrap();
        let points = data.spread(&crate::support::rows(&data), Vec::new());
        let texts = (0..).map(|row| data.table().column("t").unwrap().text(row).into_owned());
        Vec::from_iter(points.into_iter().zip(texts))
    };
    let expected = Vec::from_iter(parts.iter().flat_map(|part| lenient(part)));
    // One thread has the smallest batches, so that there are several.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert!(pool.install(|| lenient(&parts.concat())) == expected);
}

#[test]
fn whatever_is_amiss_in_a_long_text_has_its_line() {
    let plain = format!("{},1.5,2\n\n", "t".repeat(200)).repeat(1600);
    for (row, parts) in [
        (&b"t,1.5,two"[..], &["line 3202, column `y`", "`two`"][..]),
        (b"t,1.5", &["line 3202, column `y` is missing"]),
        (b"\"t,1.5,2", &["line 3202, column 0", "quote"]),
        (b"\xf6,1.5,2", &["line 3202 is not UTF-8"]),
        (b",,", &["empty cells, first on line 3202"]),
    ] {
        let text = [b"t,x,y\n", plain.as_bytes(), row, b"\n", plain.as_bytes()].concat();
        let (outcome, log) = logged(|| read(text));
        assert_mentions(outcome.map_or_else(|error| error.to_string(), |_| log), parts);
    }
}

#[test]
fn what_may_be_misread_draws_a_warning() {
    for (text, parts) in [
        ("name,x\na,1.5\nb,2\nTotal,3.5", &["WARN", "line 4 (`Total`)"][..]),
        ("x\ty\n1.500\t3\n20\t4", &["WARN", "`1.500`", "--decimal comma"]),
        ("x,label\n1.5,0\n2,0\n3,1-", &["WARN", "line 4: `1-`"]),
    ] {
        assert_mentions(logged(|| read(text).unwrap().truth()).1, parts);
    }
    for text in ["kind,x\nsum,1.5\nsum,2", "x,y\n1.500,3\n2.000,4", "x,label\n1.5,a\n2,b\n3,7"] {
        assert!(!logged(|| read(text).unwrap().truth()).1.contains("WARN"), "{text}");
    }
}

#[test]
fn a_column_that_starts_empty_is_not_lost() {
    let text = format!("x,y\n{}{}", "1.5,\n".repeat(300), "2.5,7\n".repeat(2));
    assert_mentions(read(&text).unwrap_err(), &["line 2", "`y`", "empty"]);
    let data = read_as(Reader::new().skip_invalid(true), "in.csv", text).unwrap();
    assert_eq!(rows(&data), [[2.5, 7.0]; 2]);
}

#[test]
fn damaged_gzip_is_an_error() {
    let whole = gzip(CLEAN.as_bytes());
    for len in 2..whole.len() {
        assert_eq!(read(&whole[..len]).unwrap_err().kind(), ErrorKind::Damaged);
    }
}

#[test]
fn arff_is_read_as_the_benchmarks_ship_it() {
    let header = "% made up\n\n@RELATION t\n@ATTRIBUTE x REAL\n@attribute 'the y'\tnumeric\n\
                  @attribute kind {1,2}\n@ATTRIBUTE CLASS{a,'b c',noise}\n\n@DATA\n% rows\n";
    let body = "1500,-0.25,1,a\n0.5, 2,2,'b c' % odd\n\n-3,4.75,1,noise\n%\n";
    for body in [body.to_owned(), body.replace(',', " "), body.replace('\n', "\r\n")] {
        let data = read_as(Reader::new(), "in.arff", format!("{header}{body}")).unwrap();
        assert_eq!(rows(&data), POINTS);
        assert_eq!(data.coordinate_names(), ["x", "the y"]);
        assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, -1]);
    }
    let error = |text: String| read_as(Reader::new(), "in.arff", text).unwrap_err();
    assert_mentions(error(format!("{header}1,?,1,a")), &["line 11", "`the y`", "`?`"]);
    assert_mentions(error(format!("{header}{{0 1, 1 2}}")), &["line 11", "sparse"]);
    assert_mentions(error(header.replace("@DATA", "")), &["no @data"]);
    assert_mentions(error(header.replace("REAL", "relational")), &["line 4", "type"]);
}
