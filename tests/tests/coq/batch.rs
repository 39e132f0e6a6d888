//! The verdicts of Coq on many certificates, from one process.

use crate::{build_folder, coq_check};
use tickproof_certificate::Certificate;
use tickproof_present::coq;
use tickproof_tests::Sandbox;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Accepted,
    Rejected,
    /// It has no counterpart in Coq's type of certificates.
    Unexportable,
}

/// Prints what the checker computes, where an exported file proves that it is `true`.
const PRINT_VERDICT: &str = "\
Goal True.
  let whole := eval cbv delta [statement] in statement in
  let claims := for_some_rule whole in
  let all := all_accepted claims evidence in
  let verdict := eval vm_compute in all in idtac verdict.
Abort.
";

const HEAD: &str = "\
From Tickproof Require Import Evidence.
Parameter some_rule : quadrature.
Ltac for_some_rule whole :=
  lazymatch whole with
  | forall rule : quadrature, @?claims rule => eval cbv beta zeta in (claims some_rule)
  | _ => eval cbv zeta in whole
  end.
Ltac all_accepted claims evidence :=
  lazymatch claims with
  | holds ?program ?claimed => constr:(accepts program claimed evidence)
  | decided ?program ?claimed => constr:(decides program claimed evidence)
  | balanced ?claimed => constr:(balances claimed evidence)
  | ?first /\\ ?rest =>
      let first := all_accepted first (fst evidence) in
      let rest := all_accepted rest (snd evidence) in constr:(andb first rest)
  end.
";

fn as_module(number: usize, file: &str) -> String {
    let (definitions, _) = file.rsplit_once("Theorem proved").expect("an exported file ends with its theorem");
    let lines: Vec<_> = definitions.lines().filter(|line| !line.starts_with("From Tickproof Require")).collect();
    format!("Module Case{number}.\n{}\n{PRINT_VERDICT}End Case{number}.\n", lines.join("\n"))
}

pub fn verdicts(certificates: &[Certificate]) -> Vec<Verdict> {
    let files: Vec<_> = certificates.iter().map(|certificate| coq::file(certificate).ok()).collect();
    let modules: String = files.iter().flatten().enumerate().map(|(number, file)| as_module(number, file)).collect();
    let sandbox = Sandbox::default();
    sandbox.write("Batch.v", format!("{HEAD}{modules}"));
    sandbox.succeed(&coq_check());
    let compile = format!("ulimit -s $(ulimit -H -s); coqc -q -noglob -Q {} Tickproof Batch.v", build_folder());
    let printed = sandbox.succeed(&compile);
    let mut printed = printed.lines();
    let verdict = |file: &Option<String>| match file.as_ref().map(|_| printed.next()) {
        None => Verdict::Unexportable,
        Some(Some("true")) => Verdict::Accepted,
        Some(Some("false")) => Verdict::Rejected,
        Some(other) => panic!("Coq printed {other:?} for a verdict"),
    };
    files.iter().map(verdict).collect()
}
