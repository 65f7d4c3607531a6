//! Machine integers in decimal, eight digits at a time and with no copy of varying length.
//!
//! A batch of short sums spends as long on its digits as on Euclid, which is why this does not use `itoa`.

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const EIGHT: u64 = 100_000_000;
const SIXTEEN: u64 = EIGHT * EIGHT;

/// The four digits of each n < 10⁴, one to a byte with the first in the lowest.
static FOURS: [u32; 10_000] = {
    let (mut table, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// The same for n < 10⁸.
#[inline]
fn spread(n: u64) -> u64 {
    let n = n as u32 as usize;
    u64::from(FOURS[n / 10_000]) | u64::from(FOURS[n % 10_000]) << 32
}

/// The number that eight digits spell, given one to a byte with the first in the lowest.
#[inline]
pub fn join_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}

/// Appends the first `count` of eight bytes.
#[inline]
fn push_short(out: &mut Vec<u8>, bytes: u64, count: usize) {
    let length = out.len();
    out.extend_from_slice(&bytes.to_le_bytes());
    out.truncate(length + count);
}

/// Appends blocks of eight digits, without the leading zeros of the first.
#[inline(always)]
fn push_blocks<const N: usize>(out: &mut Vec<u8>, first: u64, rest: [u64; N]) {
    let digits = spread(first);
    let skipped = (digits | 1 << 56).trailing_zeros() / 8;
    push_short(out, (digits | ZEROS) >> (8 * skipped), 8 - skipped as usize);
    for block in rest {
        out.extend_from_slice(&(spread(block) | ZEROS).to_le_bytes());
    }
}

/// Appends n.
#[inline(always)]
pub fn push_unsigned(out: &mut Vec<u8>, n: u128) {
    if n < EIGHT.into() {
        push_blocks(out, n as u64, []);
    } else if n < EIGHT.pow(2).into() {
        push_blocks(out, n as u64 / EIGHT, [n as u64 % EIGHT]);
    } else if n < u128::from(EIGHT).pow(3) {
        // 10¹⁶ = 2¹⁶·5¹⁶, and n is below 2⁸⁰, so one word is divided.
        let first = (n >> 16) as u64 / 5u64.pow(16);
        let rest = (n - u128::from(first) * u128::from(EIGHT.pow(2))) as u64;
        push_blocks(out, first, [rest / EIGHT, rest % EIGHT]);
    } else {
        out.extend_from_slice(n.to_string().as_bytes());
    }
}

/// Appends n with its sign.
#[inline(always)]
pub fn push_signed(out: &mut Vec<u8>, n: i128) {
    push_short(out, b'-'.into(), usize::from(n < 0));
    push_unsigned(out, n.unsigned_abs());
}

/// The limbs of the number that these ASCII digits spell, in quadratic time.
pub(super) fn limbs_of(digits: &[u8]) -> Vec<u64> {
    let (head, blocks) = digits.as_rchunks::<16>();
    let mut limbs = Vec::with_capacity(blocks.len() + 1);
    limbs.push(
        head.iter()
            .fold(0, |value, digit| 10 * value + u64::from(digit - b'0')),
    );
    for &block in blocks {
        let bytes = u128::from_le_bytes(block);
        let mut carry =
            join_digits(bytes as u64 ^ ZEROS) * EIGHT + join_digits((bytes >> 64) as u64 ^ ZEROS);
        for limb in &mut limbs {
            let sum = u128::from(*limb) * u128::from(SIXTEEN) + u128::from(carry);
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    limbs
}

/// Appends the number with these limbs, in quadratic time.
pub(super) fn push_limbs(out: &mut Vec<u8>, mut limbs: Vec<u64>) {
    // Each pass over the limbs divides twice, so that one division runs while the other waits.
    let mut blocks = Vec::with_capacity(limbs.len() * 5 / 4 + 2);
    while !limbs.is_empty() {
        let mut rests = [0u64; 2];
        for limb in limbs.iter_mut().rev() {
            for rest in &mut rests {
                let quotient =
                    ((u128::from(*rest) << 64 | u128::from(*limb)) / u128::from(SIXTEEN)) as u64;
                // The remainder is below 10¹⁶, so its low word is all of it.
                (*limb, *rest) = (quotient, limb.wrapping_sub(quotient.wrapping_mul(SIXTEEN)));
            }
        }
        blocks.extend(rests);
        while limbs.pop_if(|limb| *limb == 0).is_some() {}
    }
    while blocks.pop_if(|block| *block == 0).is_some() {}
    push_unsigned(out, blocks.pop().unwrap_or(0).into());
    for eight in blocks
        .iter()
        .rev()
        .flat_map(|block| [block / EIGHT, block % EIGHT])
    {
        out.extend_from_slice(&(spread(eight) | ZEROS).to_le_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_standard_library() {
        let edges = (0..39).flat_map(|e| [-1, 0, 1].map(|offset| 10i128.pow(e) + offset));
        let every_field = (0..10_000).map(|n| n * 10_001 + 100_000_000 * (n % 3));
        for n in edges
            .chain(every_field)
            .chain((0..80).map(|e| 3i128.pow(e)))
            .flat_map(|n| [n, -n])
        {
            let mut out = Vec::new();
            push_signed(&mut out, n);
            assert_eq!(out, n.to_string().as_bytes(), "{n}");
        }
    }
}
