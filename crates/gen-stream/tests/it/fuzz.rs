//! Mutates valid schedules. Each result must play, or be refused at one of its characters.

use gen_core::Random;

use crate::stream;

const SEEDS: [&str; 5] = [
    "0#2#11",
    "0[1,4:7]#n|{500}-2#12c11[0:1]",
    "(0|(1#n|2{3}){4}|3)|(4|5)",
    "((0{0}|1){18446744073709551615}|n){2}",
    " 1 # 2n |{0} ( -3 [ 0 ] ) ",
];

const PIECES: [&str; 28] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "|",
    "#",
    "n",
    "c",
    "-",
    ",",
    ":",
    "0",
    "1",
    "2",
    "12",
    " ",
    "\n",
    "\0",
    "é",
    "٣",
    "\u{2003}",
    "{0}",
    "|(",
    "18446744073709551615",
    "4294967296",
    "2147483648",
];

fn mutate(text: &mut Vec<char>, random: &mut Random) {
    let start = random.index(text.len() + 1);
    let end = text.len().min(start + random.index(3));
    let replacement: Vec<char> = match random.index(8) {
        0 | 1 => Vec::new(),
        2 => text[random.index(end + 1)..end].repeat(2),
        3 => SEEDS[random.index(SEEDS.len())].chars().collect(),
        _ => PIECES[random.index(PIECES.len())].chars().collect(),
    };
    text.splice(start..end, replacement);
}

fn fuzz(seed: u64, rounds: usize) {
    let mut random = Random::new(seed);
    // Mutants that play join the pool, so that changes pile up.
    let mut pool: Vec<Vec<char>> = SEEDS.repeat(40).iter().map(|s| s.chars().collect()).collect();
    let mut played = 0;
    for _ in 0..rounds {
        let parent = random.index(pool.len());
        let mut mutant = pool[parent].clone();
        (0..=random.index(3)).for_each(|_| mutate(&mut mutant, &mut random));
        let text = String::from_iter(&mutant);
        match stream(&text) {
            Err(error) => {
                assert!(error.position() <= mutant.len(), "{text:?}");
                assert_eq!(error.to_string().lines().count(), 3, "{text:?}");
            }
            Ok(stream) => {
                let finite =
                    stream.take(8).filter(|p| p.coordinates().iter().all(|x| x.is_finite()));
                assert_eq!(finite.count(), 8, "{text:?}");
                played += 1;
                if parent >= SEEDS.len() && mutant.len() < 200 {
                    pool[parent] = mutant;
                }
            }
        }
    }
    assert!(played > rounds / 20, "only {played} mutants got past the parser");
}

#[test]
fn mutated_schedules_play_or_are_refused() {
    fuzz(0, 30_000);
}

#[test]
#[ignore = "takes about a minute in a release build"]
fn a_long_run() {
    (1..=20).for_each(|seed| fuzz(seed, 1_000_000));
}
