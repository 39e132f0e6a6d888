use crate::notation::{certificate, edited};
use crate::rules::loops::COUNTDOWN;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Expr, Valuation, parse_valuation};
use tickproof_checker::Obligation::{Exit, InvariantSign, Iteration};
use tickproof_checker::{Audit, Site, audit};

/// The expression with its references written out.
fn expanded(audit: &Audit, expression: &Expr) -> Expr {
    let all = |parts: &[Expr]| parts.iter().map(|part| expanded(audit, part)).collect();
    match expression {
        Expr::Reference(index) => expanded(audit, &audit.guarded[*index]),
        Expr::Sum(parts) => Expr::Sum(all(parts)),
        Expr::Product(parts) => Expr::Product(all(parts)),
        other => other.clone(),
    }
}

#[test]
fn the_audit_lists_what_was_verified() {
    let certificate = certificate(COUNTDOWN);
    let (_, audit) = audit(&certificate).unwrap();
    assert_eq!(audit.guarded.len(), 2);
    let expected = [(InvariantSign, "true", "0"), (Iteration, "x > 0", "1 + ⟨x - 1⟩"), (Exit, "x <= 0", "0")];
    assert_eq!(audit.inequalities.len(), expected.len());
    for (index, (inequality, (obligation, given, low))) in audit.inequalities.iter().zip(expected).enumerate() {
        assert_eq!((inequality.site, inequality.obligation), (Site::Step(3, Rule::Loop), obligation));
        assert_eq!(inequality.proof, certificate.steps[3].proofs[index]);
        for store in (-2..=3).map(|x| parse_valuation(&format!("x={x}")).unwrap()) {
            let value = |text: &str, store: &Valuation| Expr::parse(text).unwrap().value(store);
            assert_eq!(expanded(&audit, &inequality.low).value(&store), value(low, &store));
            assert_eq!(expanded(&audit, &inequality.high).value(&store), value("⟨x⟩", &store));
            assert_eq!(inequality.given.holds(&store), Ok(value(&format!("[{given}]"), &store) == value("1", &store)));
        }
    }
}

#[test]
fn a_rejected_certificate_has_no_audit() {
    assert!(audit(&certificate(&edited(COUNTDOWN, &[("bound ⟨x⟩", "bound 0")]))).is_err());
}
