//! The laws of the applications: all that a proof may use of them. The specification proves each.

use crate::syntax::{Comparison, Expr, parse_comparisons};
use serde::{Deserialize, Serialize};

/// The letters that stand for integer terms. The others stand for any term.
const INTEGER_LETTERS: [&str; 2] = ["n", "m"];

macro_rules! laws {
    ($($name:ident($($letter:ident),+): $conditions:literal => $conclusions:literal;)+) => {
        /// A law, named as in the specification.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum Law {
            $(#[doc = concat!("For ", stringify!($($letter),+), ": `", $conditions, " ⊢ ", $conclusions, "`.")] $name,)+
        }

        impl Law {
            /// Every law.
            pub const ALL: &[Law] = &[$(Law::$name),+];

            fn text(self) -> (&'static [&'static str], &'static str, &'static str) {
                match self {
                    $(Law::$name => (&[$(stringify!($letter)),+], $conditions, $conclusions),)+
                }
            }
        }
    };
}

laws! {
    Quotient(n, m):           "m >= 1"                         => "n mod m >= 0, n mod m <= m - 1";
    QuotientNegative(n, m):   "m <= -1"                        => "n mod m <= 0, n mod m >= m + 1";
    QuotientZero(n, m):       "m == 0"                         => "n div m == 0";
    Reciprocal(a):            "a > 0"                          => "a*(1/a) == 1, 1/a >= 0";
    ReciprocalNegative(a):    "a < 0"                          => "a*(1/a) == 1, 1/a <= 0";
    ReciprocalZero(a):        "a == 0"                         => "1/a == 0";
    ReciprocalSign(a):        "a >= 0"                         => "1/a >= 0";
    HarmonicZero(n):          "n <= 0"                         => "H(n) == 0";
    HarmonicStep(n):          "n >= 1"                         => "H(n) == H(n - 1) + 1/n";
    HarmonicMonotone(n, m):   "n <= m"                         => "H(n) <= H(m)";
    HarmonicTangent(n, m):    "n >= 0, m >= 0"                 => "H(n) <= H(m) + (n - m)/(m + 1)";
    BitsZero(n):              "n <= 0"                         => "bits(n) == 0";
    BitsMonotone(n, m):       "n <= m"                         => "bits(n) <= bits(m)";
    BitsHalf(n, m):           "m >= 1, 2*n <= m"               => "bits(n) + 1 <= bits(m)";
    BitsDouble(n, m):         "n <= 2*m + 1"                   => "bits(n) <= bits(m) + 1";
    BitsPower(n):             "n >= 1"                         => "n + 1 <= 2^bits(n), 2^bits(n) <= 2*n";
    BitsHarmonic(n):          ""                               => "H(n) <= bits(n), bits(n) <= 2*H(n)";
    Root(n):                  "n >= 0"                         => "isqrt(n)^2 <= n, n <= isqrt(n)^2 + 2*isqrt(n)";
    RootZero(n):              "n <= 0"                         => "isqrt(n) == 0";
    PowerZero(a, n):          "n == 0"                         => "a^n == 1";
    PowerSum(a, n, m):        "n >= 0, m >= 0"                 => "a^(n + m) == a^n * a^m";
    PowerShift(a, n, m):      "a > 0"                          => "a^(n + m) == a^n * a^m";
    PowerProduct(a, b, n):    ""                               => "(a*b)^n == a^n * b^n";
    PowerSign(a, n):          "a >= 0"                         => "a^n >= 0";
    PowerGrowing(a, n, m):    "a >= 1, n <= m"                 => "a^n <= a^m";
    PowerShrinking(a, n, m):  "a >= 0, a <= 1, n >= 0, n <= m" => "a^m <= a^n";
    PowerBase(a, b, n):       "a >= 0, a <= b, n >= 0"         => "a^n <= b^n";
    PowerTangent(a, n):       "a >= 0, n >= 0"                 => "a^n >= 1 + n*(a - 1)";
}

/// What a law says. In its comparisons, `$k` stands for the k-th argument.
#[derive(Clone, Debug)]
pub struct LawStatement {
    /// For each argument, whether it must be an integer term.
    pub integers: Vec<bool>,
    /// What must hold.
    pub conditions: Vec<(Expr, Comparison, Expr)>,
    /// What follows.
    pub conclusions: Vec<(Expr, Comparison, Expr)>,
}

impl Law {
    /// What the law says.
    pub fn statement(self) -> LawStatement {
        let (letters, conditions, conclusions) = self.text();
        let read = |text| parse_comparisons(text, letters).expect("the table of laws is well formed");
        LawStatement {
            integers: letters.iter().map(|letter| INTEGER_LETTERS.contains(letter)).collect(),
            conditions: read(conditions),
            conclusions: read(conclusions),
        }
    }
}
