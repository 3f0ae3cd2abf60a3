//! Which block plays when.

use gen_core::Random;
use gen_stream::{ErrorKind, Schedule, Stream};

use crate::{SKELETON, stream};

#[test]
fn blocks_play_in_order_for_their_durations() {
    let cases = [
        ("7", "777777777777"),
        ("0|1|2", "012222222222"),
        ("0|{3}1{2}|2", "000112222222"),
        ("0|(1|2)", "012121212121"),
        ("(0|1)|2", "010122222222"),
        ("(0|1){3}|2", "010101222222"),
        ("0|(1|2){2}", "012120121201"),
        ("(0|1)|{3}2", "011101112222"),
        ("(0|(1|2))", "012120121201"),
        ("3|((0|1){2}|2)", "301012010120"),
        ("((0){2}|1){2}|(2|3)|4", "001001232344"),
        ("0{0}|(1){0}|2|3", "233333333333"),
        (" ( 0 {2} | 1 ) {2} | 2 ", "001001222222"),
        ("((0{0}){18446744073709551615}){18446744073709551615}|1", "111111111111"),
        ("((0|1){18446744073709551615}){18446744073709551615}|2", "010101010101"),
    ];
    for (text, expected) in cases {
        let labels = stream(text).unwrap().take(12).map(|point| point.label().to_string());
        assert_eq!(labels.collect::<String>(), expected, "{text}");
    }
}

#[test]
fn a_block_lasts_a_thousand_points_by_default() {
    let mut stream = Stream::new(&*SKELETON, &"12|10".parse().unwrap()).unwrap();
    assert_eq!(stream.position(|point| point.label() != 12), Some(1000));
    assert_eq!(stream.next().unwrap().label(), 10);
}

#[test]
fn a_new_schedule_starts_again_and_a_bad_one_changes_nothing() {
    let mut playing = stream("0|1|2|3").unwrap();
    playing.next();
    assert!(playing.set_schedule(&Schedule::parse("99").unwrap()).is_err());
    assert_eq!(playing.next().unwrap().label(), 1);
    playing.set_schedule(&Schedule::parse("4{5}|5#6#n").unwrap()).unwrap();
    assert!(playing.take(50).eq(stream("4{5}|5#6#n").unwrap().take(50)));
}

/// A random item: its text, its labels once through, and its count if it is a group.
fn item(random: &mut Random, depth: usize) -> (String, Vec<i32>, Option<Option<usize>>) {
    if depth == 0 || random.index(2) == 0 {
        let (label, duration) = (random.index(13) as i32, random.index(3));
        return (format!("{label}{{{duration}}}"), vec![label; duration], None);
    }
    let (text, labels) = sequence(random, depth - 1);
    let count = random.index(5).checked_sub(1);
    let suffix = count.map_or(String::new(), |count| format!("{{{count}}}"));
    (format!("({text}){suffix}"), labels, Some(count))
}

fn sequence(random: &mut Random, depth: usize) -> (String, Vec<i32>) {
    let unrolled = (0..=random.index(3)).map(|_| {
        let (text, labels, group) = item(random, depth);
        (text, labels.repeat(group.map_or(1, |count| count.unwrap_or(2))))
    });
    let (texts, labels): (Vec<_>, Vec<_>) = unrolled.unzip();
    (texts.join("|"), labels.concat())
}

#[test]
fn any_schedule_plays_as_if_it_were_unrolled() {
    let mut random = Random::new(0);
    for _ in 0..500 {
        let ((text, mut first), (last_text, last, group)) =
            (sequence(&mut random, 2), item(&mut random, 3));
        let text = format!("{text}|{last_text}");
        first.extend(last.repeat(group.flatten().unwrap_or(1)));
        let again = if group.flatten().is_some() { &first } else { &last };
        match stream(&text) {
            Err(error) => assert!(again.is_empty() && *error.kind() == ErrorKind::EmptyLoop),
            Ok(stream) => {
                assert!(!again.is_empty(), "{text}");
                assert_eq!(stream.timeline().first_pass(), first.len() as u64, "{text}");
                let expected = [&first[..], again, again].concat();
                assert!(stream.take(expected.len()).map(|p| p.label()).eq(expected), "{text}");
            }
        }
    }
}
