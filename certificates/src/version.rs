//! The format's versions. Each selects a grammar and a set of rules.

/// A version of the certificate format. Each allows all that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// Polynomial programs and piecewise polynomial bounds.
    One = 1,
    /// Also the textbook's language, applications and their laws, tables of states, moments and tails.
    Two = 2,
}

impl Version {
    /// The latest that this release reads.
    pub const LATEST: Version = Version::Two;

    /// The version that a certificate's `version` field names, if this release reads it.
    pub fn numbered(number: u64) -> Option<Self> {
        [Version::One, Version::Two].into_iter().find(|version| version.number() == number)
    }

    /// What a certificate's `version` field says.
    pub fn number(self) -> u64 {
        self as u64
    }
}
