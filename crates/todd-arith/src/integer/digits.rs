//! Machine integers in decimal, eight digits at a time and with no copy of varying length.
//!
//! A batch of short sums spends as long on its digits as on Euclid, which is why this does not use `itoa`.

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
    const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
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
    const EIGHT: u64 = 100_000_000;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_standard_library() {
        let edges = (0..39).flat_map(|e| [-1, 0, 1].map(|offset| 10i128.pow(e) + offset));
        let every_field = (0..10_000).map(|n| n * 10_001 + 100_000_000 * (n % 3));
        for n in edges.chain(every_field).chain((0..80).map(|e| 3i128.pow(e))).flat_map(|n| [n, -n]) {
            let mut out = Vec::new();
            push_signed(&mut out, n);
            assert_eq!(out, n.to_string().as_bytes(), "{n}");
        }
    }
}
