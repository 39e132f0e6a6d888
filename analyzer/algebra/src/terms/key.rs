//! Fingerprints of terms.

use std::hash::{Hash, Hasher};

/// A fingerprint that stands for a term in tables and comparisons. A collision could only make
/// the checker reject the certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    /// The value's fingerprint.
    pub fn of(value: impl Hash) -> Key {
        let mut key = Key(0x243f_6a88_85a3_08d3);
        value.hash(&mut key);
        key
    }
}

/// A fixed mixing function: the order of monomials, and so every certificate, depends on it.
impl Hasher for Key {
    fn write_u64(&mut self, word: u64) {
        let mixed = (self.0 ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 29).wrapping_mul(0x94d0_49bb_1331_11eb);
        self.0 = mixed ^ mixed >> 32;
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
