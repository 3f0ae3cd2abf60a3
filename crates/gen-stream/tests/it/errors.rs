use gen_core::Densired;
use gen_stream::{ErrorKind, Schedule, Stream};

use crate::stream;

#[test]
fn an_error_names_the_fault_and_its_character() {
    let cases = [
        ("", 0, "empty"),
        ("0||1", 2, "empty"),
        ("0|{5}", 5, "empty"),
        ("0|()", 3, "empty"),
        ("0#", 2, "expected a cluster"),
        ("0 1", 2, "expected `#`, `|` or the end"),
        ("0|é", 2, "expected a cluster"),
        ("\u{2003}0x", 2, "expected"),
        ("(0)(1)", 3, "expected `|` or the end"),
        ("0)", 1, "expected"),
        ("0|(1|2", 2, "never closed"),
        ("0[1", 1, "never closed"),
        ("0[]", 2, "expected a core"),
        ("0[1,5:2]", 4, "backwards"),
        ("0{-1}", 2, "whole number"),
        ("0{99999999999999999999}", 2, "too large"),
        ("0{5}|{6}1", 5, "already has a duration"),
        ("-1", 0, "noise is written n"),
        ("0#13", 2, "no cluster 13; the skeleton has clusters 0 to 12"),
        ("(13){0}|0", 1, "no cluster 13"),
        ("0[0,3:12]", 4, "no core 12"),
        ("1|-4", 2, "the skeleton has -2 (0c1), -3 (12c11)"),
        ("0c2", 0, "no such connection"),
        ("0|1{0}", 2, "lasts 0 points"),
        ("0|(1{0}|(2){0})", 2, "lasts 0 points"),
        ("(0){0}", 0, "lasts 0 points"),
    ];
    for (text, position, expected) in cases {
        let error = stream(text).unwrap_err();
        assert!(error.position() == position && error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn the_mark_stands_under_the_character() {
    let expected = "character 5 of the schedule: this bracket is never closed\n  0#1|(2\n      ^";
    assert_eq!(stream("0#1|(2").unwrap_err().to_string(), expected);

    let long = stream(&format!("{0}?{0}", "0|\n".repeat(500))).unwrap_err().to_string();
    let [_, shown, mark] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert_eq!(shown.find('?'), mark.find('^'));
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}0{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(stream(&nested(Schedule::MAX_DEPTH)).unwrap().next().unwrap().label(), 0);
    let error = stream(&nested(100_000)).unwrap_err();
    assert_eq!((error.kind(), error.position()), (&ErrorKind::TooDeep, Schedule::MAX_DEPTH));
}

#[test]
fn a_block_must_have_something_to_draw_from() {
    let densired = Densired::new().domain_size(200.0).connections(1).clu_ratios([1.0, 0.0]);
    let skeleton = densired.skeleton().unwrap();
    let stream = |text: &str| Stream::new(&skeleton, &text.parse().unwrap());
    for text in ["n", "1", "-2", "1#-2#n"] {
        assert_eq!(*stream(text).unwrap_err().kind(), ErrorKind::NoWeight);
    }
    assert!(stream("0#1#-2#n").unwrap().take(100).all(|point| point.label() == 0));
}
