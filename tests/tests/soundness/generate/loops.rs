//! Loops of each kind.

use super::{Generator, Kind, Language};

/// What to do before a loop, its guard, and the step towards its end, over the variables `@` and `~`. `↓`
/// stands for a [descent](Generator::descent). A guard `a to b` makes it a `for` loop over `@`.
type Shape = [&'static str; 3];

const POLYNOMIAL: &[Shape] = &[
    ["", "@ > 0", "↓"],
    ["", "@ > 0", "↓"],
    ["", "@ >= %c", "↓"],
    ["@ := %l; ", "@ > 0", "↓"],
    ["", "@ > ~", "↓"],
    ["", "@ < ~", "@ := @ + unif(0, %k)"],
    ["@ := 0; ", "@ < ~", "{ @ := @ + %k } [2/3] { skip }"],
    ["", "@ > 0 && ~ > 0", "{ ↓ } [%p] { ~ := ~ - 1 }"],
    ["", "@ > 0 || ~ > 0", "if (@ > 0) { ↓ } else { ~ := ~ - 1 }"],
    ["", "0 < @ && @ < ~", "{ @ := @ - 1 } [%p] { @ := @ + 1 }"],
    ["", "0 < @ && @ < 4", "{ @ := @ + unif(-1, 1) } <> { @ := @ - ber(%p) }"],
    ["@ := 1; ", "@ == 1", "@ := ber(%p)"],
    ["", "@ != 0", "@ := unif(0, %k)"],
    ["", "@ > 0", "{ @ := 0 } [%p] { skip }"],
    ["@ := 0; ", "@ < 3", "{ @ := @ + 1 } [2/3] { @ := 0 }"],
    ["", "@ > 0 && @*~ > 0", "↓"],
    ["", "true", "{ halt } [%p] { skip }"],
    ["", "%a", "↓"],
];
const NEW_POLYNOMIAL: &[Shape] = &[
    ["", "%c to ~", "skip"],
    ["", "1 to ~", "skip"],
    ["", "%l to ~ + %k", "@ += ber(%p)"],
    ["", "true", "if (@ <= 0) { break }; ↓"],
    ["", "@ > 0", "↓; { break } [%p] { skip }"],
    ["", "@ > 0 && ber(%p) == 1", "@ -= 1"],
    ["", "@ > 0", "@ -= any(%c, 3)"],
    ["", "@ > 0", "@ -= geo(%p)"],
    ["", "@ != 0", "@ := @ - [@ > 0] + [@ < 0]"],
];
const QUOTIENT: &[Shape] = &[
    ["assume(~ >= %c); ", "@ > 0", "@ -= ~"],
    ["assume(~ > 0); ", "@ >= ~", "@ -= ~"],
    ["assume(~ > 0); ", "@ > 0", "@ -= unif(0, ~)"],
    ["assume(~ > %c); ", "@ > 0", "{ @ -= 1 } [1/~] { skip }"],
    ["", "@ > 0", "{ @ -= 1 } [%p] { skip }"],
    ["", "@ > 0", "{ @ -= 1 } [%p] { @ += 1 }"],
    ["@ := 0; ", "@ == 0", "@ := ber(%p)"],
    ["", "@ mod 3 != 0", "@ += 1"],
];
const HARMONIC: &[Shape] = &[
    ["@ := 0; ", "@ < ~", "{ @ += 1 } [(~ - @)/~] { skip }"],
    ["@ := ~; ", "@ > 0", "@ -= ber(@/~)"],
    ["@ := 0; ", "@ < ~", "if (unif(1, ~) > @) { @ += 1 }"],
    ["", "%c to ~", "{ tick(%k) } [1/@] { skip }"],
    ["", "1 to ~", "tick(~/@)"],
    ["", "@ > %c", "@ := unif(0, @ - 1)"],
    ["", "@ > 0", "@ := unif(0, @)"],
    ["", "@ > 1", "{ @ -= 1 } [1/@] { skip }"],
];
const LOGARITHMIC: &[Shape] = &[
    ["", "@ > %c", "@ := @ div 2"],
    ["", "@ > 1", "@ := (@ + %k) div 3"],
    ["", "@ > 0", "{ @ := @ div 2 } [%p] { skip }"],
    ["", "@ > 0", "{ @ := @ div 2 } <> { @ := (@ - 1) div %k }"],
    ["@ := %k; ", "@ < ~", "@ := 2*@"],
    ["@ := %c; ", "@ <= ~", "{ @ := %k*@ + 1 } [1/2] { skip }"],
    ["", "@ < ~", "{ @ := (@ + ~) div 2 + 1 } <> { ~ := (@ + ~) div 2 }"],
    ["", "@ > 0", "@ := bin(@, 1/2)"],
    ["@ := 0; ", "@*@ < ~", "@ += %k"],
];
const EXPONENTIAL: &[Shape] = &[
    ["@ := 0; ", "@ < ~", "{ @ += 1 } [%p] { @ := 0 }"],
    ["", "@ < ~", "{ @ += 1 } [1/2] { @ := 0 }"],
    ["~ := %k; ", "@ > 0", "@ -= 1; ~ := 2*~; tick(~)"],
    ["", "1 to %v", "{ ~ := %k*~ } [%p] { ~ += 1 }; tick(~)"],
    ["", "@ > 0", "@ -= 1; { halt } [%p] { skip }"],
    ["", "@ > 0", "{ @ -= 1 } [1/4] { @ += 1 }"],
    ["", "0 < @ && @ < ~", "{ @ -= 1 } [2/3] { @ += 1 }"],
];
const FINITE_STATE: &[Shape] = &[
    ["@ := 0; ", "@ != 4", "@ := (@ + unif(1, 2)) mod 5"],
    ["@ := %k; ", "0 < @ && @ < 6", "{ @ += 1 } [@/6] { @ -= 1 }"],
    ["@ := 1; ", "@ != 0", "{ @ := (2*@ + ber(%p)) mod 7 } <> { @ := unif(0, @) }"],
    ["@ := 0; ~ := 2; ", "@ != ~", "{ @ := (@ + 1) mod 4 } [%p] { ~ := (~ + unif(1, 2)) mod 4 }"],
    ["@ := 1; ~ := 0; ", "@ < 3 || ~ >= 3", "if (@ >= 3) { @ -= 3; ~ -= 3 }; @ := 2*@; ~ := 2*~ + ber(1/2)"],
    ["assume(0 <= @ && @ <= 5); ", "@ > 0", "@ := (@*@ + unif(0, 2)) mod 6"],
];
const SHORT: &[Shape] = &[
    ["", "1 to 2", "skip"],
    ["", "%d to 2", "skip"],
    ["", "0 to unif(0, 2)", "skip"],
    ["", "1 to min(~, 3)", "~ -= ber(1/2)"],
    ["@ := 0; ", "@ < 2 && %d > 0", "@ += 1"],
    ["@ := 0; ", "true", "@ += 1; if (@ >= 2) { break }"],
    ["@ := 2; ", "@ > 0", "@ -= 1"],
];

impl Generator {
    /// A step that tends to lower `@`, or now and then one that does not.
    pub(super) fn descent(&mut self) -> String {
        if self.one_in(12) {
            return self.fill(&[
                "{ @ := @ - 1 } [1/2] { @ := @ + 1 }",
                "{ @ := @ - 1 } <> { skip }",
                "{ @ := 0 } [1/2] { @ := 2*@ }",
                "@ := @ - %v",
                "@ := unif(0, @)",
                "if (%a) { @ := @ - 1 }",
            ]);
        }
        self.fill(&[
            "@ := @ - 1",
            "@ := @ - 1",
            "@ := @ - %k",
            "@ := @ - ber(1/2)",
            "@ := @ - unif(0, %k)",
            "@ := @ - bin(2, 2/3)",
            "@ := @ - 1 - %d*%k",
            "@ := {1/2: @ - 2, 1/4: @, 1/4: @ + 1}",
            "{ @ := @ - %k } [3/4] { @ := @ + 1 }",
            "{ @ := @ - 1 } <> { @ := @ - unif(0, 3) }",
            "if (%a) { @ := @ - 1 } else { @ := @ - 2*ber(2/3) }",
        ])
    }

    fn shape(&mut self) -> [String; 3] {
        use Kind::{Exponential, FiniteState, Harmonic, Logarithmic, Polynomial, Quotient};
        let (kind, shapes) = match self.language {
            Language::VersionOne => (Polynomial, POLYNOMIAL),
            Language::Dense => (FiniteState, SHORT),
            Language::Sparing => self.pick(&[
                (Polynomial, POLYNOMIAL),
                (Polynomial, NEW_POLYNOMIAL),
                (Polynomial, NEW_POLYNOMIAL),
                (Quotient, QUOTIENT),
                (Harmonic, HARMONIC),
                (Logarithmic, LOGARITHMIC),
                (Exponential, EXPONENTIAL),
                (FiniteState, FINITE_STATE),
            ]),
        };
        self.kind.get_or_insert(kind);
        let shape = self.pick(shapes).map(|part| self.fill(&[part]));
        let descent = self.descent();
        shape.map(|part| part.replace('↓', &descent))
    }

    fn hint(&mut self, counter: &str) -> String {
        let hint = self.either(
            &["9*⟨@ + 3⟩", "⟨@⟩^2 + 4*⟨@⟩ + 20", "2*@", "[@ > 0]*%k"],
            &["%k*H(@)", "%k*bits(@)", "2^@", "⟨@⟩/%v", "%k*⟨@⟩*H(@ + 1)"],
        );
        if self.one_in(20) { format!(" invariant {}", hint.replace('@', counter)) } else { String::new() }
    }

    pub(super) fn repetition(&mut self, depth: usize) -> String {
        self.loops -= 1;
        let (outer, counter) = (self.kept.len(), self.target());
        self.kept.push(counter);
        let (other, shape) = (self.target(), self.shape());
        if shape.concat().contains('~') {
            self.kept.push(other);
        }
        let [before, guard, step] = shape.map(|part| part.replace('@', counter).replace('~', other));
        let was_in_loop = std::mem::replace(&mut self.is_in_loop, true);
        let mut body = vec![step];
        body.extend((!self.one_in(4)).then(|| self.tick()));
        let has_more = if self.language == Language::Sparing { self.one_in(2) } else { !self.one_in(4) };
        body.extend(has_more.then(|| self.block(depth)));
        self.random.shuffle(&mut body);
        self.is_in_loop = was_in_loop;
        self.kept.truncate(outer);
        let head = match guard.contains(" to ") {
            true => format!("for {counter} := {guard}"),
            false => format!("while {}({guard})", self.assertion()),
        };
        format!("{before}{head}{} {{\n{}\n}}", self.hint(counter), body.join(";\n"))
    }
}
