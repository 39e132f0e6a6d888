(** The table of laws (section 5), and that each is true. *)

From Coq Require Import ZArith QArith Qround Qpower Qcanon List Lia Lqa.
From Tickproof Require Import Definitions Terms.Polynomials Terms.Thresholds Terms.Normalisation
  Terms.Substitution.
From Tickproof Require Terms.Functions.
Import ListNotations.

Inductive law :=
| law_quotient | law_quotient_negative | law_quotient_zero
| law_reciprocal | law_reciprocal_negative | law_reciprocal_zero | law_reciprocal_sign
| law_harmonic_zero | law_harmonic_step | law_harmonic_monotone | law_harmonic_tangent
| law_bits_zero | law_bits_monotone | law_bits_half | law_bits_double | law_bits_power | law_bits_harmonic
| law_root | law_root_zero
| law_power_zero | law_power_sum | law_power_shift | law_power_product | law_power_sign
| law_power_growing | law_power_shrinking | law_power_base | law_power_tangent.

Inductive relation := Related (left : expression) (r : comparator) (right : expression).

Record law_statement := Statement { letters : list variable; conditions : list relation; conclusions : list relation }.

Section Table.
  Local Coercion Var : variable >-> expression.
  Declare Scope law_scope.
  Local Notation "0" := (Number 0) : law_scope.
  Local Notation "1" := (Number 1) : law_scope.
  Local Notation "2" := (Number 2) : law_scope.
  Local Notation "- x" := (Negate x) : law_scope.
  Local Infix "+" := Add : law_scope.
  Local Infix "-" := Subtract : law_scope.
  Local Infix "*" := Multiply : law_scope.
  Local Infix "^" := (Apply2 Exponential) : law_scope.
  Local Infix "mod" := Modulo : law_scope.
  Local Notation "x < y" := (Related x Less y) : law_scope.
  Local Notation "x <= y" := (Related x LessEqual y) : law_scope.
  Local Notation "x == y" := (Related x Equal y) : law_scope.
  Local Notation "x >= y" := (Related x GreaterEqual y) : law_scope.
  Local Notation "x > y" := (Related x Greater y) : law_scope.
  Local Notation "/ x" := (Apply1 Reciprocal x) : law_scope.
  Local Notation H := (Apply1 Harmonic).
  Local Notation bits := (Apply1 Bits).
  Local Notation isqrt := (Apply1 Isqrt).
  Local Notation a := (Rational xH).
  Local Notation b := (Rational (xO xH)).
  Local Notation n := (Integer xH).
  Local Notation m := (Integer (xO xH)).
  Local Open Scope law_scope.

  Definition statement_of (name : law) : law_statement :=
    match name with
    | law_quotient => Statement [n; m] [m >= 1] [n mod m >= 0; n mod m <= m - 1]
    | law_quotient_negative => Statement [n; m] [m <= -(1)] [n mod m <= 0; n mod m >= m + 1]
    | law_quotient_zero => Statement [n; m] [m == 0] [Apply2 Quotient n m == 0]
    | law_reciprocal => Statement [a] [a > 0] [a * / a == 1; / a >= 0]
    | law_reciprocal_negative => Statement [a] [a < 0] [a * / a == 1; / a <= 0]
    | law_reciprocal_zero => Statement [a] [a == 0] [/ a == 0]
    | law_reciprocal_sign => Statement [a] [a >= 0] [/ a >= 0]
    | law_harmonic_zero => Statement [n] [n <= 0] [H n == 0]
    | law_harmonic_step => Statement [n] [n >= 1] [H n == H (n - 1) + / n]
    | law_harmonic_monotone => Statement [n; m] [n <= m] [H n <= H m]
    | law_harmonic_tangent => Statement [n; m] [n >= 0; m >= 0] [H n <= H m + (n - m) * / (m + 1)]
    | law_bits_zero => Statement [n] [n <= 0] [bits n == 0]
    | law_bits_monotone => Statement [n; m] [n <= m] [bits n <= bits m]
    | law_bits_half => Statement [n; m] [m >= 1; 2 * n <= m] [bits n + 1 <= bits m]
    | law_bits_double => Statement [n; m] [n <= 2 * m + 1] [bits n <= bits m + 1]
    | law_bits_power => Statement [n] [n >= 1] [n + 1 <= 2 ^ bits n; 2 ^ bits n <= 2 * n]
    | law_bits_harmonic => Statement [n] [] [H n <= bits n; bits n <= 2 * H n]
    | law_root => Statement [n] [n >= 0] [isqrt n * isqrt n <= n; n <= isqrt n * isqrt n + 2 * isqrt n]
    | law_root_zero => Statement [n] [n <= 0] [isqrt n == 0]
    | law_power_zero => Statement [a; n] [n == 0] [a ^ n == 1]
    | law_power_sum => Statement [a; n; m] [n >= 0; m >= 0] [a ^ (n + m) == a ^ n * a ^ m]
    | law_power_shift => Statement [a; n; m] [a > 0] [a ^ (n + m) == a ^ n * a ^ m]
    | law_power_product => Statement [a; b; n] [] [(a * b) ^ n == a ^ n * b ^ n]
    | law_power_sign => Statement [a; n] [a >= 0] [a ^ n >= 0]
    | law_power_growing => Statement [a; n; m] [a >= 1; n <= m] [a ^ n <= a ^ m]
    | law_power_shrinking => Statement [a; n; m] [a >= 0; a <= 1; n >= 0; n <= m] [a ^ m <= a ^ n]
    | law_power_base => Statement [a; b; n] [a >= 0; a <= b; n >= 0] [a ^ n <= b ^ n]
    | law_power_tangent => Statement [a; n] [a >= 0; n >= 0] [a ^ n >= 1 + n * (a - 1)]
    end.
End Table.

Import Terms.Functions.
Local Open Scope Q_scope.

(** ** The laws are true *)

Definition relation_holds (s : store) (c : relation) : Prop :=
  let (x, r, y) := c in
  match r with
  | Less => eval x s < eval y s
  | LessEqual => eval x s <= eval y s
  | Equal => eval x s == eval y s
  | Unequal => True
  | GreaterEqual => eval y s <= eval x s
  | Greater => eval y s < eval x s
  end.

(** Restates each comparison of two integers in [Z]. *)
Local Ltac to_integers :=
  change 0 with (inject_Z 0); change 1 with (inject_Z 1); change 2 with (inject_Z 2); unfold Qminus;
  repeat rewrite <- ?inject_Z_opp, <- ?inject_Z_plus, <- ?inject_Z_mult, ?Qfloor_Z, ?quotient_value;
  rewrite <- ?Zle_Qle, ?inject_Z_injective.

Theorem law_true name s :
  Forall (relation_holds s) (conditions (statement_of name)) ->
  Forall (relation_holds s) (conclusions (statement_of name)).
Proof.
  destruct name; cbn [statement_of conditions conclusions]; rewrite ?Forall_cons_iff, ?Forall_nil_iff;
    cbn [relation_holds Modulo eval get apply1 apply2];
    generalize (this (rationals s 1)) (this (rationals s 2)) (integers s 1) (integers s 2); intros a b n m;
    to_integers; fold (bits n) (bits m) (H n) (H m) (H (n + - (1))); try change (inject_Z 0) with 0;
    try change (inject_Z 1) with 1; try change (inject_Z 2) with 2; intros given; decompose [and] given.
  - (* quotient *) pose proof (Z.mod_pos_bound n m). rewrite Z.mod_eq in *; lia.
  - (* quotient_negative *) pose proof (Z.mod_neg_bound n m). rewrite Z.mod_eq in *; lia.
  - (* quotient_zero *) subst. now rewrite Zdiv_0_r.
  - (* reciprocal *) repeat split; [field|apply Qinv_le_0_compat]; lra.
  - (* reciprocal_negative *) assert (a * / a == 1) by (field; lra). repeat split; nra.
  - (* reciprocal_zero *) now rewrite (proj1 given).
  - (* reciprocal_sign *) auto using Qinv_le_0_compat.
  - (* harmonic_zero *) auto using H_zero.
  - (* harmonic_step *) pose proof (H_successor (n - 1) ltac:(lia)) as step. now rewrite Z.sub_add in step.
  - (* harmonic_monotone *) auto using H_monotone.
  - (* harmonic_tangent *) rewrite (difference_value n m). auto using H_tangent.
  - (* bits_zero *) pose proof (bits_least n 0). pose proof (bits_nonnegative n). lia.
  - (* bits_monotone *) rewrite bits_least by apply bits_nonnegative. pose proof (bits_above m). lia.
  - (* bits_half *) destruct (bits_below m) as (k & natural & digits & _); [lia|].
    pose proof (bits_above m) as above. rewrite digits, doubling in above by lia. pose proof (bits_least n k). lia.
  - (* bits_double *) pose proof (bits_nonnegative m). pose proof (bits_above m). rewrite bits_least, doubling; lia.
  - (* bits_power *) change 2 with (inject_Z 2). rewrite <- Zpower_Qpower, <- !Zle_Qle by apply bits_nonnegative.
    pose proof (bits_above n) as above. destruct (bits_below n) as (k & natural & digits & below); [lia|].
    rewrite digits, doubling in *; lia.
  - (* bits_harmonic *) pose proof (H_and_bits n). tauto.
  - (* root *) pose proof (Z.sqrt_spec n). cbn zeta in *. lia.
  - (* root_zero *) now destruct n.
  - (* power_zero *) now subst.
  - (* power_sum *) auto using power_of_sum.
  - (* power_shift *) split; [apply Qpower_plus; lra|trivial].
  - (* power_product *) auto using Qmult_power.
  - (* power_sign *) auto using Qpower_0_le.
  - (* power_growing *) auto using Qpower_le_compat_l.
  - (* power_shrinking *) auto using power_antitone.
  - (* power_base *) auto using power_of_larger.
  - (* power_tangent *) split; [now apply bernoulli|trivial].
Qed.

(** ** Instances *)

(** The terms that a comparison stands for. No law has [Unequal]. *)
Definition stands_for (meaning : variable -> term) (c : relation) : list term :=
  let (x, r, y) := c in
  let gap := tsub (normal meaning x) (normal meaning y) in
  match r with
  | Less => [complement gap]
  | LessEqual => [tneg gap]
  | Equal => [gap; tneg gap]
  | Unequal => []
  | GreaterEqual => [gap]
  | Greater => [complement (tneg gap)]
  end.

Lemma stands_for_value meaning cs s s' : (forall x, tval (meaning x) s == get s' x) ->
  Forall (fun t => 0 <= tval t s) (flat_map (stands_for meaning) cs) <-> Forall (relation_holds s') cs.
Proof.
  intros meant. induction cs as [|[x r y] cs IH]; [split; constructor|]. cbn [flat_map].
  rewrite Forall_app, IH, (Forall_cons_iff (relation_holds s')). apply and_iff_compat_r.
  destruct r; cbn [stands_for relation_holds];
    rewrite ?Forall_cons_iff, Forall_nil_iff, ?complement_value, ?tneg_value, ?tsub_value,
      ?(normal_value meaning s s' meant); intuition lra.
Qed.

Definition fits : variable * term -> bool :=
  fun '(letter, t) => match letter with Integer _ => is_integer t | Rational _ => true end.

Definition argument (given : list (variable * term)) (x : variable) : term :=
  match lookup given x with Some t => t | None => tzero end.

(** The terms of the law's conditions and of its conclusions, if the arguments fit its letters. *)
Definition instance (name : law) (arguments : list term) : option (list term * list term) :=
  let stated := statement_of name in
  let given := combine (letters stated) arguments in
  let terms := flat_map (stands_for (argument given)) in
  if (length arguments =? length (letters stated))%nat && forallb fits given
  then Some (terms (conditions stated), terms (conclusions stated))
  else None.

Lemma arguments_store given s : forallb fits given = true -> exists s', forall x, tval (argument given x) s == get s' x.
Proof.
  intros fitting.
  exists {| integers y := Qfloor (tval (argument given (Integer y)) s);
            rationals y := Q2Qc (tval (argument given (Rational y)) s) |}.
  intros [y|y]; cbn [get integers rationals]; [|symmetry; apply Qred_correct].
  assert (whole : is_integer (argument given (Integer y)) = true).
  { unfold argument. induction given as [|[x t] rest IH]; [reflexivity|].
    apply andb_prop in fitting as [first others]. cbn [lookup].
    destruct (same_variable _ x) eqn:same; [now apply same_variable_equal in same as <-|auto]. }
  destruct (is_integer_sound _ s whole) as [z value]. now rewrite (Qfloor_comp _ _ value), Qfloor_Z.
Qed.

Theorem instance_sound name arguments needed gained s : instance name arguments = Some (needed, gained) ->
  Forall (fun t => 0 <= tval t s) needed -> Forall (fun t => 0 <= tval t s) gained.
Proof.
  unfold instance. destruct (_ && _) eqn:fitting; intros [= <- <-].
  apply andb_prop in fitting as [_ [s' meant]%(arguments_store _ s)].
  rewrite !(stands_for_value _ _ s s' meant). apply law_true.
Qed.
