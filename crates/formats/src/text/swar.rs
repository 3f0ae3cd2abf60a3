//! The two inner loops of reading text, eight bytes at a time. Cells are too short to pay for a call
//! of `memchr`, and too varied for a loop over bytes to be predicted.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = 0x80 * ONES;

/// The most digits that always fit in a `u64`, and in the significand of an `f64`.
const WORD_DIGITS: usize = 19;
const EXACT_DIGITS: usize = 15;

const FIVES: [u64; 28] = {
    let (mut powers, mut at) = ([1; 28], 1);
    while at < powers.len() {
        powers[at] = 5 * powers[at - 1];
        at += 1;
    }
    powers
};

#[inline]
fn word_at(text: &[u8], at: usize) -> Option<u64> {
    text.get(at..)?.first_chunk().copied().map(u64::from_le_bytes)
}

/// The position of the next of the `wanted` bytes, or the length of `text`.
#[inline]
pub(super) fn find(text: &[u8], mut at: usize, wanted: [u8; 4]) -> usize {
    while let Some(word) = word_at(text, at) {
        // A borrow can flag a false match, but only above a true one.
        let matches = |byte: u8| {
            let difference = word ^ (u64::from(byte) * ONES);
            difference.wrapping_sub(ONES) & !difference
        };
        let found = wanted.into_iter().fold(0, |found, byte| found | matches(byte)) & HIGH_BITS;
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + text[at..].iter().take_while(|byte| !wanted.contains(byte)).count()
}

/// The nearest `f64` to the first `len` bytes of `text`, if they are like `-12.5` or `1.25e+01`.
/// It may give up on any number, and does on long, huge and tiny ones and near the end of `text`.
#[inline]
pub(super) fn number(text: &[u8], len: usize, mark: u8) -> Option<f64> {
    let is_negative = *text.first()? == b'-';
    let (mut at, mut whole) = (usize::from(is_negative), 0);
    let before = append_digits(text, &mut at, &mut whole)?;
    let mut after = 0;
    if at < len && text[at] == mark {
        at += 1;
        after = append_digits(text, &mut at, &mut whole)?;
    }
    let places = match *text[..len].get(at..)? {
        [] => after,
        [b'e' | b'E', sign @ (b'+' | b'-'), tens @ b'0'..=b'9', units @ b'0'..=b'9'] => {
            let exponent = usize::from((tens - b'0') * 10 + (units - b'0'));
            if sign == b'-' { after + exponent } else { after.checked_sub(exponent)? }
        }
        _ => return None,
    };
    let magnitude = match (before + after, places) {
        // Both operands are exact, so the division rounds once (Clinger, 1990).
        (1..=EXACT_DIGITS, ..=EXACT_DIGITS) => whole as i64 as f64 / ten_to(places) as i64 as f64,
        (1..=WORD_DIGITS, _) => quotient(whole, places)?,
        _ => return None,
    };
    Some(f64::from_bits(magnitude.to_bits() | u64::from(is_negative) << 63))
}

#[inline]
fn ten_to(exponent: usize) -> u64 {
    FIVES[exponent] << exponent
}

/// Takes a run of digits into `whole`, which may wrap, and counts them.
#[inline]
fn append_digits(text: &[u8], at: &mut usize, whole: &mut u64) -> Option<usize> {
    let start = *at;
    loop {
        let digits = word_at(text, *at)? ^ (u64::from(b'0') * ONES);
        let above_nine = (digits.wrapping_add((0x80 - 10) * ONES) | digits) & HIGH_BITS;
        let count = above_nine.trailing_zeros() / 8;
        // Neighbouring digits join into pairs, those into fours, and those into one number.
        let digits = digits.unbounded_shl(64 - 8 * count);
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let value = (fours & 0xffff) * 10_000 + (fours >> 32);
        *whole = whole.wrapping_mul(ten_to(count as usize)).wrapping_add(value);
        *at += count as usize;
        if count < 8 {
            return Some(*at - start);
        }
    }
}

/// `whole` over ten to the `places`, rounded once.
#[inline]
fn quotient(whole: u64, places: usize) -> Option<f64> {
    let five = *FIVES.get(places)?;
    // The quotient gets 62 or 63 bits, of which the last also stands for any remainder.
    let shift = (62 + whole.leading_zeros()).checked_sub(five.leading_zeros())?;
    let dividend = u128::from(whole) << shift;
    let bits = (dividend / u128::from(five)) as u64;
    let is_inexact = u128::from(bits) * u128::from(five) != dividend;
    let scale = f64::from_bits((1023 - u64::from(shift) - places as u64) << 52);
    Some((bits | u64::from(is_inexact)) as i64 as f64 * scale)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    #[test]
    fn find_agrees_with_a_plain_search() {
        let (mut random, wanted) = (Pcg64::seed_from_u64(9), *b",\t\n\r");
        for len in (0..40).cycle().take(4000) {
            let mut byte = |_| b",\n-\x0b\xac\0\x011111111"[random.random_range(0..14)];
            let text: Vec<_> = (0..len).map(&mut byte).collect();
            let plain = (len / 3..len).find(|&at| wanted.contains(&text[at]));
            assert_eq!(super::find(&text, len / 3, wanted), plain.unwrap_or(len));
        }
    }

    #[test]
    fn numbers_have_the_bits_that_the_standard_library_gives() {
        let rounds = std::env::var("FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
        let (mut random, mut parsed) = (Pcg64::seed_from_u64(9), 0);
        for _ in 0..rounds {
            let any = random.random::<u64>() >> random.random_range(0..64);
            // Halfway between two floats, and to either side of that.
            let halfway = u128::from(random.random::<u64>() >> 10 | 1 << 53 | 1);
            let places = random.random_range(0..4);
            let near = halfway * 5_u128.pow(places) + random.random_range(0..3) - 1;
            let (width, exponent) = (random.random_range(0..22), random.random_range(-30..20));
            let mut pointed = format!("{any:0width$}");
            pointed.insert(random.random_range(0..=pointed.len()), '.');
            let mut garbled = pointed.clone();
            garbled.insert(width.min(garbled.len()), b"-+.e:/ \xfa"[width % 8].into());
            let scientific = format!("-{pointed}e{exponent:+03}");
            for cell in
                [format!("{near}e-0{places}"), any.to_string(), scientific, pointed, garbled]
            {
                let text = format!("{cell},12345678");
                if let Some(value) = super::number(text.as_bytes(), cell.len(), b'.') {
                    assert_eq!(cell.parse().map(f64::to_bits), Ok(value.to_bits()), "{cell}");
                    parsed += 1;
                }
            }
        }
        assert!(parsed > 3 * rounds, "only {parsed} were parsed");
    }
}
