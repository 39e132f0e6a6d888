(** All that the rules need of sections 4 and 5. Each operation [op] has a lemma [op_value] or
    [op_sound], and [autorewrite with tval] applies those that have no condition. *)

From Tickproof Require Export Terms.Polynomials Terms.Thresholds Terms.Applications Terms.Normalisation
  Terms.Substitution Terms.Assumptions Terms.Laws Terms.Inequalities.
