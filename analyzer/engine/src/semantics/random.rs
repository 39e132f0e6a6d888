//! Seeded random numbers that are the same on every machine, and exactly uniform.

use super::number::Number;
use rug::Integer;
use rug::integer::Order;

/// The SplitMix64 generator of Steele, Lea and Flood.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        // Scrambled, so that near seeds do not give shifted copies of one sequence.
        Random(Random(seed).word())
    }

    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// One of 0 to `count` − 1, by Lemire's method of multiplying and rejecting.
    pub fn index(&mut self, count: u64) -> u64 {
        loop {
            let product = u128::from(self.word()) * u128::from(count);
            let low = product as u64;
            if low >= count || low >= count.wrapping_neg() % count {
                return (product >> 64) as u64;
            }
        }
    }

    /// The middle of one of 2³⁰ equal parts of the unit interval.
    pub fn share(&mut self) -> Number {
        Number::Fraction((self.word() >> 33) as i32 | 1, 1 << 31)
    }

    pub fn pick<'i, T>(&mut self, items: &'i [T]) -> &'i T {
        &items[self.index(items.len() as u64) as usize]
    }

    /// One of 0 to `count` − 1, for a positive integer of any size.
    pub fn below(&mut self, count: &Number) -> Number {
        let count = match count {
            Number::Small(count) => return Number::Small(self.index(*count as u64) as i64),
            Number::Fraction(..) => unreachable!("a count is an integer"),
            Number::Big(count) => count.numer(),
        };
        let bits = count.significant_bits();
        loop {
            let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
            let candidate = Integer::from_digits(&words, Order::Lsf).keep_bits(bits);
            if candidate < *count {
                return candidate.into();
            }
        }
    }
}
