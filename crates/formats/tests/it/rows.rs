//! Which lines of a text table are rows.

use formats::{Data, Reader};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{assert_mentions, logged, read, read_as, rows};

#[test]
fn a_row_that_starts_with_a_hash_is_a_row() {
    let points = [[1.5, 2.0], [3.0, 4.0], [5.0, 6.5]];
    for names in [
        ["song", "#3 hit", "song"],
        ["#1 hit", "song", "# 3"],
        ["#1 hit", "#2 hit", "#3 hit"],
        ["a", "#", "##"],
    ] {
        for header in ["t,a,b\n", "# made up, 1, 2\nt,a,b\n", ""] {
            let row = |(name, [a, b]): (&str, [f64; 2])| format!("{name},{a},{b}\n");
            let text =
                header.to_owned() + &String::from_iter(names.into_iter().zip(points).map(row));
            let (data, log) = logged(|| read(&text).unwrap());
            assert_eq!(rows(&data), points, "{text}");
            assert_mentions(log, &["are read as rows", "--comments yes"]);
        }
    }
    let text = "t,a,n\nx,1.5,y\n# 2 hit,3,\"p, q\"\n#4,,z\n#5,7\n";
    let data = read_as(Reader::new().skip_invalid(true), "in.csv", text).unwrap();
    assert_eq!((rows(&data), data.table().len()), (vec![vec![1.5], vec![3.0]], 4));
    assert_eq!(read_as(Reader::new().comments(true), "in.csv", text).unwrap().len(), 1);
}

#[test]
fn no_line_that_could_be_a_row_is_passed_over_unsaid() {
    for (text, len, parts) in [
        (
            "x,y\n1.5,2\n#9,9\n3,4\n",
            2,
            &["WARN", "line 3", "although they fit", "--comments no"][..],
        ),
        ("#9,9\n1.5,2\n3,4\n", 2, &["WARN", "line 1", "although they fit"]),
        ("t,x\na,1.5\n# a remark\nb,3\n", 2, &["comments, first on line 3"]),
        ("x,y\n1.5,2\n3,4\n,\n", 2, &["empty cells, first on line 4"]),
        ("x\n1.5\n\n3\n\n", 2, &["WARN", "empty cells, first on line 3"]),
        ("t,x,y\ns,m,m\na,1.5,2\n", 1, &["WARN", "lines 1 and 2"]),
    ] {
        let (data, log) = logged(|| read(text).unwrap());
        assert_eq!(data.len(), len, "{text}");
        assert_mentions(log, parts);
    }
    let gaps = read_as(Reader::new().skip_invalid(true), "in.csv", "x\n1.5\n\n3\n\n\n").unwrap();
    assert_eq!(gaps.spread(&[0, 1], -1), [0, -1, 1]);
    assert_mentions(
        read("New York 1.5 2\nParis 3 4\nRome 5 6\n").unwrap_err(),
        &["line 1", "--skip-lines 1"],
    );
}

#[test]
fn arff_has_comments_weights_and_escapes() {
    let text = "@relation r\n@attribute 'it\\'s' numeric % one\n@attribute b numeric\n\
                @attribute class {p,'q, 5%'}\n@data\n\
                1.5,2,p % first\n3,4,'q, 5%'%second\n5,6,p,{5}\n7,8,p {0.5} % last\n";
    let (data, log) = logged(|| read_as(Reader::new(), "in.arff", text).unwrap());
    assert_eq!(rows(&data), [[1.5, 2.0], [3.0, 4.0], [5.0, 6.0], [7.0, 8.0]]);
    assert_eq!(data.coordinate_names(), ["it's", "b"]);
    assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, 0, 0]);
    assert_mentions(log, &["WARN", "weights in braces, first on line 8 (2 in all)"]);
}

/// A table as one of several programs would write it.
struct Written {
    text: String,
    /// `None` for a row with a missing number.
    points: Vec<Option<Vec<f64>>>,
}

fn pick<T: Copy>(random: &mut Pcg64, among: &[T]) -> T {
    among[random.random_range(0..among.len())]
}

fn random_table(random: &mut Pcg64) -> Written {
    const WORDS: [&str; 14] = [
        "oak",
        "elm",
        "#3 hit",
        "#ff0000",
        "# 1",
        "New York",
        "a, b",
        "5\" nail",
        "NA",
        "",
        "x",
        "1984",
        "two\nlines",
        "a;b",
    ];
    let (len, dim) = (pick(random, &[8, 12, 40, 250]), random.random_range(2..6));
    let (delimiter, is_r) = (pick(random, &[",", ";", "\t", " "]), random.random_bool(0.25));
    let quote = |text: &str| match is_r
        || text.is_empty() && delimiter == " "
        || text.contains([delimiter.as_bytes()[0].into(), '"', '\n'])
    {
        true => format!("\"{}\"", text.replace('"', if is_r { "\\\"" } else { "\"\"" })),
        false => text.to_owned(),
    };
    let naming = random.random_range(usize::from(is_r)..5);
    let name = |column: usize| match naming {
        1 => format!("v{column}"),
        2 => column.to_string(),
        3 => (2019 + column).to_string(),
        _ => format!("{}.5", 400 + column),
    };
    let has_index = is_r || naming > 0 && random.random_bool(0.4);
    let word_at = pick(random, &[None, Some(0), Some(dim)]);
    let (scale, has_gaps) = (pick(random, &[1.0, 1e3, 1e6]), random.random_bool(0.3));

    let mut lines = Vec::new();
    if naming > 0 {
        let mut names = Vec::from_iter((0..dim).map(|column| quote(&name(column))));
        word_at.inspect(|&at| names.insert(at, quote(pick(random, &["country", "t", "remark"]))));
        if has_index && !is_r {
            names.insert(0, quote(""));
        }
        lines.push(names.join(delimiter));
    }
    let (mut points, step) = (Vec::new(), pick(random, &[1, 7]));
    for row in 0..len {
        let mut number = |_| {
            f64::from(
                random.random_range(-100..100) * scale as i32
                    + random.random_range(0..scale as i32),
            ) / scale
        };
        let point = Vec::from_iter((0..dim).map(&mut number));
        let mut cells = Vec::from_iter(point.iter().map(f64::to_string));
        let has_gap = has_gaps && random.random_bool(0.1);
        if has_gap {
            cells[random.random_range(0..dim)] =
                pick(random, &["NA", if delimiter == " " { "nan" } else { "" }]).into();
        }
        // Enough of the words are plain for their column to be one of text.
        let word = if row % 3 == 1 { "ash" } else { pick(random, &WORDS) };
        let is_bare_hash = delimiter == " " && word == "# 1";
        word_at.inspect(|&at| cells.insert(at, quote(if is_bare_hash { "#1" } else { word })));
        if has_index {
            cells.insert(0, quote(&(row * step + usize::from(is_r)).to_string()));
        }
        lines.push(cells.join(delimiter));
        points.push((!has_gap).then_some(point));
    }
    let top = pick(random, &["", "", "# made up\n", "Survey\n\n"]);
    Written { text: format!("{top}{}\n", lines.join(pick(random, &["\n", "\r\n"]))), points }
}

fn per_row(data: &Data) -> Vec<Option<Vec<f64>>> {
    data.spread(&Vec::from_iter(rows(data).into_iter().map(Some)), None)
}

/// A label belongs to the row in its position, so the rows read must be the rows written.
#[test]
fn the_labels_of_a_text_table_number_its_rows_or_it_is_refused() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let (mut random, mut misread, mut refused) = (Pcg64::seed_from_u64(15), Vec::new(), 0);
    for _ in 0..rounds {
        let Written { text, points } = random_table(&mut random);
        match read_as(Reader::new().skip_invalid(true), "in.csv", &text) {
            Ok(data) if per_row(&data) == points => {}
            Ok(_) => misread.push(String::from_iter(text.chars().take(200))),
            Err(error) => {
                assert_mentions(error, &["--"]);
                refused += 1;
            }
        }
    }
    assert!(misread.is_empty(), "{misread:#?}");
    assert!(refused < rounds / 8, "{refused} of {rounds} were refused");
}
