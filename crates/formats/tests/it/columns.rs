//! Which columns are coordinates.

use formats::{ErrorKind, Reader, Sheet};
use types::Metric;

use crate::support::{Folder, assert_mentions, logged, npy, read, read_as, rows};

const NANOSECONDS: i64 = 1_772_323_200_000_000_000;

/// Twelve points, with a first column under `name`.
fn beside_points(name: &str, cell: impl Fn(i64) -> String) -> String {
    let row = |at: i64| format!("{},{}.5,{}.25\n", cell(at), at * 5 % 12, at * 7 % 11);
    format!("{name},a,b\n{}", String::from_iter((0..12).map(row)))
}

#[test]
fn identifiers_are_left_out_with_a_note() {
    let short = |at: i64| (842_302 + at * at * 977).to_string();
    let long = |at: i64| (1_237_648_720_693_755_918 + (at << 20)).to_string();
    let unsigned = |at: i64| (u64::MAX - (at as u64 >> 1)).to_string();
    let tables = ["IDNumber", "id_user", "Customer ID", "objid", "GEOID"]
        .map(|name| beside_points(name, short));
    let more = [
        beside_points("objid", long),
        beside_points("Source", long),
        beside_points("hash", unsigned),
    ];
    for text in tables.iter().chain(&more) {
        let (data, log) = logged(|| read(text).unwrap());
        assert_eq!(data.coordinate_names(), ["a", "b"], "{text}");
        assert_mentions(log, &["left out", "(identifiers"]);
    }
    for name in ["humid", "lipid", "width", "idle"] {
        assert_eq!(
            read(beside_points(name, |at| (at * 7 % 12).to_string()))
                .unwrap()
                .coordinate_names()
                .len(),
            3
        );
    }
}

#[test]
fn a_column_that_alone_decides_the_distances_draws_a_warning() {
    let log = |reader, scale: i64| {
        let text = beside_points("income", |at| (scale * (at * at % 23)).to_string());
        logged(|| read_as(reader, "in.csv", text).unwrap()).1
    };
    assert_mentions(log(Reader::new(), 1000), &["WARN", "`income`", "--standardize"]);
    assert_eq!(log(Reader::new(), 1), "");
    assert_eq!(log(Reader::new().standardized(true), 1000), "");
}

#[test]
fn whole_numbers_that_floats_would_round_are_refused() {
    let times = [0, 100, 200, 300, 1000, 1100].map(|offset| NANOSECONDS + offset);
    let lines = |end: &str| String::from_iter(times.map(|time| format!("{time}{end}\n")));
    let bytes = times.map(i64::to_le_bytes).concat();
    for (file, reader) in [
        (lines("").into_bytes(), Reader::new()),
        (format!("stamp,y\n{}", lines(",0")).into_bytes(), Reader::new()),
        (format!("{}{}", "1\n".repeat(300), lines("")).into_bytes(), Reader::new()),
        (beside_points("time", |at| (NANOSECONDS + at).to_string()).into_bytes(), Reader::new()),
        (
            beside_points("n", |at| (NANOSECONDS + at).to_string()).into_bytes(),
            Reader::new().columns(["n", "a"]),
        ),
        (npy("'<i8'", false, "6,", &bytes), Reader::new()),
        (npy("'<u8'", false, "3, 2", &bytes), Reader::new()),
    ] {
        let error = read_as(reader, "in", file).map(|data| rows(&data)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert_mentions(error, &["17723232000000", "beyond 2^53", "subtract"]);
    }
    // Whole seconds are multiples of 512 nanoseconds, and so exact.
    let seconds =
        String::from_iter((0..3).map(|at| format!("{}\n", NANOSECONDS + at * 1_000_000_000)));
    assert_eq!(rows(&read(seconds).unwrap())[2][0] as i64, NANOSECONDS + 2_000_000_000);
    assert_eq!(rows(&read("1.7723232e18\n1.7723233e18\n").unwrap()).len(), 2);
}

#[test]
fn names_decide_which_coordinate_is_the_latitude() {
    let places = Reader::new().metric(Metric::Haversine);
    for header in
        ["longitude,latitude", "lng,lat", "pickup_lon,north", "decimalLongitude,decimalLatitude"]
    {
        let text = format!("{header}\n10.5,60\n");
        let (data, log) = logged(|| read_as(places.clone(), "in.csv", &text).unwrap());
        assert_eq!(rows(&data), [[60.0, 10.5]], "{header}");
        assert_mentions(log, &["is the latitude"]);
        assert_eq!(rows(&read(&text).unwrap()), [[10.5, 60.0]]);
    }
    let points = |reader, text| rows(&read_as(reader, "in.csv", text).unwrap());
    assert_eq!(points(places.clone(), "lat,lon\n60,10.5\n"), [[60.0, 10.5]]);
    assert_eq!(points(places.clone(), "lon,speed,lat\n10.5,3,60\n"), [[60.0, 10.5]]);
    assert_eq!(
        points(places.clone().columns(["lon", "lat"]), "lat,lon\n60,10.5\n"),
        [[60.0, 10.5]]
    );
    assert_mentions(logged(|| points(places, "x,y\n10.5,60\n")).1, &["WARN", "--columns y,x"]);
}

#[test]
fn true_and_false_are_numbers_when_picked() {
    let text = "x,wet\n1.5,True\n2,FALSE\n";
    assert_eq!(rows(&read(text).unwrap()), [[1.5], [2.0]]);
    let data = read_as(Reader::new().columns(["x", "wet"]), "in.csv", text).unwrap();
    assert_eq!(rows(&data), [[1.5, 1.0], [2.0, 0.0]]);
}

#[test]
fn kept_columns_keep_their_spelling() {
    let kept = |text: &str| {
        let (folder, reader) = (Folder::new(), Reader::new().keep_columns(true).skip_invalid(true));
        let data = read_as(reader, "in.csv", text).unwrap();
        let labels = vec![0; data.len()];
        Sheet::labels(&labels)
            .rows_of(&data)
            .keep_columns(true)
            .write(folder.path("out.csv"))
            .unwrap();
        std::fs::read_to_string(folder.path("out.csv")).unwrap()
    };
    assert_eq!(
        kept("Source,x,y\n1237648720693755918,007,1.50\n1237648720693755919,1E3,-0\n5,NA,2\n6,8\n"),
        "label,Source,x,y\n0,1237648720693755918,007,1.50\n0,1237648720693755919,1E3,-0\n-1,5,NA,2\n-1,6,8,\n"
    );
    // The output has decimal points, whatever the input had.
    assert_eq!(kept("x;y\n1,50;1.234\n2,5;7\n"), "label,x,y\n0,1.5,1234.0\n0,2.5,7\n");
}

#[test]
fn a_description_gives_each_choice_column_and_array() {
    let folder = Folder::new();
    let path =
        folder.file("in.csv", "Trees\n\nid;x;kind;class\n7;0,5;oak;1\n9;NA;elm;1\n8;-2;ash;2\n");
    let (description, log) = logged(|| Reader::new().skip_invalid(true).describe(&path));
    let text = description
        .to_string()
        .split(' ')
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    assert_mentions(
        &text,
        &[
            "format the format is a text table",
            "semicolons; --delimiter",
            "fractions follow a comma; --decimal",
            "line 3 names the columns; pass --header no",
            "the table has 3 rows and 4 columns",
            "warning: skipped 1 of 3 rows",
            "0 id whole numbers 7 to 9 0 left out: identifiers\n",
            "1 x numbers -2 to 0.5 1 coordinate: numbers\n",
            "2 kind text ash to oak 0 left out: text\n",
            "3 class whole numbers 1 to 2 0 truth: by its name\n",
        ],
    );
    assert!(description.error().is_none() && log.is_empty());

    let faulty = Reader::new().describe(&path);
    assert_mentions(faulty.error().unwrap(), &["line 5", "--skip-invalid"]);
    assert_mentions(faulty, &["left out: identifiers"]);

    let arrays = Reader::new().describe(crate::support::fixture("filters.h5"));
    assert_eq!(arrays.error().unwrap().kind(), ErrorKind::Ambiguous);
    assert_mentions(arrays, &["4 x 2", "FILE:lzf reads it"]);
    let wide =
        Reader::new().describe(folder.file("in.npy", npy("'<f4'", false, "1, 20", &[0; 80])));
    assert_mentions(wide, &["0-19  x0-x19  32-bit floats"]);
}
