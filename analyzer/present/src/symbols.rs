//! What the symbols of a formula mean.

/// How each symbol looks in plain notation, and a sentence that defines it.
const SYMBOLS: [(&str, &str); 9] = [
    ("⟨", "⟨e⟩ is max(0, e)."),
    ("[", "[φ] is 1 where φ holds, and 0 elsewhere."),
    ("H(", "H(n) is 1 + 1/2 + … + 1/n, and 0 for n < 1."),
    ("bits(", "bits(n) is ⌊log₂ n⌋ + 1, and 0 for n < 1."),
    ("isqrt(", "isqrt(n) is ⌊√n⌋, and 0 for n < 0."),
    (" div ", "a div b is ⌊a/b⌋, and 0 where b is 0."),
    (" mod ", "a mod b is a − b·⌊a/b⌋, and a where b is 0."),
    ("den(", "den(p) is the denominator of p in lowest terms."),
    ("‹", "A name such as ‹draw› stands for a value that the proof keeps beside the program's variables."),
];

/// A sentence for each symbol that the text has.
pub fn definitions(text: &str) -> Vec<&'static str> {
    let divides_by_variable =
        text.split('/').skip(1).any(|rest| rest.starts_with(|c: char| c == '(' || c.is_alphabetic()));
    let used = SYMBOLS.iter().filter(|(symbol, _)| text.contains(symbol)).map(|(_, definition)| *definition);
    used.chain(divides_by_variable.then_some("A quotient by 0 is 0.")).collect()
}
