(** The normal forms of applications (section 4). *)

From Coq Require Import ZArith QArith Qround Qpower Lia Lqa Morphisms.
From Tickproof Require Import Definitions Terms.Fractions Terms.Polynomials Terms.Thresholds.

Local Open Scope Q_scope.

#[export] Instance apply1_proper f : Proper (Qeq ==> Qeq) (apply1 f).
Proof.
  intros x y same. destruct f; cbn [apply1]; rewrite ?(Qfloor_comp _ _ same), ?(Qred_complete _ _ same);
    now try rewrite same.
Qed.

#[export] Instance apply2_proper f : Proper (Qeq ==> Qeq ==> Qeq) (apply2 f).
Proof.
  intros x y left u v right. destruct f; cbn [apply2].
  - now rewrite (Qfloor_comp (x / u) (y / v)) by now rewrite left, right.
  - now rewrite (Qfloor_comp _ _ right), left.
Qed.

Definition tinv (b : term) : term :=
  match b with
  | Leaf c => Leaf (/ c)
  | _ => let inverse := / content b in Node (AtomUnary Reciprocal (scale inverse b)) (Leaf inverse) tzero
  end.

Lemma tinv_value b s : tval (tinv b) s == / tval b s.
Proof.
  destruct b as [|a p q]; [reflexivity|]. cbn [tinv]. generalize (Node a p q). intros b.
  cbn [tval aval apply1 tzero]. rewrite scale_value, Qinv_mult_distr, Qinv_involutive.
  pose proof (content_positive b). generalize (/ tval b s). intros. field. lra.
Qed.

Fixpoint reduced_harmonic (n : nat) : Q :=
  match n with O => 0 | S m => qadd (reduced_harmonic m) (1 # Pos.of_succ_nat m) end.

Lemma reduced_harmonic_value n : reduced_harmonic n == harmonic n.
Proof. induction n as [|n Hn]; [reflexivity|]. cbn [reduced_harmonic harmonic]. now rewrite qadd_value, Hn. Qed.

Definition tapply1 (f : unary) (a : term) : term :=
  match f, a with
  | Reciprocal, _ => tinv a
  | Harmonic, Leaf c =>
      if Qle_bool c 1024 then Leaf (reduced_harmonic (Z.to_nat (Qfloor c))) else tatom (AtomUnary f a)
  | _, Leaf c => Leaf (apply1 f c)
  | _, _ => tatom (AtomUnary f a)
  end.

Lemma tapply1_value f a s : tval (tapply1 f a) s == apply1 f (tval a s).
Proof.
  destruct f; [apply tinv_value|..]; destruct a; cbn [tapply1]; try apply tatom_value; try reflexivity.
  destruct (Qle_bool _ _); [apply reduced_harmonic_value|apply tatom_value].
Qed.

Definition tden : term -> term := tapply1 Denominator.

Lemma tden_value a s : tval (tden a) s == apply1 Denominator (tval a s).
Proof. apply tapply1_value. Qed.

Definition tdiv (a b : term) : term :=
  match a, b with
  | Leaf c, Leaf d => Leaf (apply2 Quotient c d)
  | _, _ => if identical b tone && is_integer a then a else tatom (AtomBinary Quotient a b)
  end.

Lemma tdiv_value a b s : tval (tdiv a b) s == apply2 Quotient (tval a s) (tval b s).
Proof.
  assert (general : tval (if identical b tone && is_integer a then a else tatom (AtomBinary Quotient a b)) s
                    == apply2 Quotient (tval a s) (tval b s)).
  { destruct (_ && _) eqn:simple; [|apply tatom_value].
    apply andb_prop in simple as [->%identical_equal [z ->]%(is_integer_sound _ s)].
    cbn [apply2 tval tone]. now rewrite (Qfloor_comp _ (inject_Z z)), Qfloor_Z by field. }
  destruct a, b; try exact general. reflexivity.
Qed.

(** The binary digits of the numerator and the denominator together. *)
Definition fraction_bits (c : Q) : Z :=
  (match Qnum c with 0 => 0 | Zpos n | Zneg n => Zpos (Pos.size n) end + Zpos (Pos.size (Qden c)))%Z.

Definition texp (b e : term) : term :=
  let unevaluated := tatom (AtomBinary Exponential b e) in
  match e with
  | Leaf exponent =>
      let k := Qfloor exponent in
      if (Z.abs k <=? 128)%Z then tpow (if (k <? 0)%Z then tinv b else b) (Z.abs_nat k) else
      match b with
      | Leaf c => if (fraction_bits c * Z.abs k <=? 16384)%Z then Leaf (c ^ k) else unevaluated
      | _ => unevaluated
      end
  | _ => unevaluated
  end.

Lemma texp_value b e s : tval (texp b e) s == apply2 Exponential (tval b s) (tval e s).
Proof.
  destruct e as [exponent|]; [|apply tatom_value]. cbn [texp]. destruct (Z.abs _ <=? 128)%Z.
  - rewrite tpow_value, Zabs2Nat.id_abs. cbn [apply2 tval]. destruct (Z.ltb_spec (Qfloor exponent) 0).
    + now rewrite tinv_value, Z.abs_neq, Qinv_power, Qpower_opp, Qinv_involutive by lia.
    + now rewrite Z.abs_eq.
  - destruct b; [destruct (_ <=? _)%Z; [reflexivity|]|]; apply tatom_value.
Qed.

Definition tapply2 (f : binary) : term -> term -> term :=
  match f with Quotient => tdiv | Exponential => texp end.

Lemma tapply2_value f a b s : tval (tapply2 f a b) s == apply2 f (tval a s) (tval b s).
Proof. destruct f; [apply tdiv_value|apply texp_value]. Qed.

#[export] Hint Rewrite tinv_value tden_value tdiv_value texp_value tapply1_value tapply2_value : tval.
