(** Arithmetic that keeps fractions in lowest terms.

    [Qred] takes a binary gcd of the whole numerator and denominator, which is quadratic in their
    length. These operations cancel first, so that one long and one short operand take linear time.
    Soundness needs only their values: a fraction left unreduced could cause a rejection at worst. *)

From Coq Require Import ZArith QArith Lia.

Local Open Scope Z_scope.

(** One step of Euclid's algorithm makes both arguments as short as the shorter one. *)
Definition common (a b : positive) : positive :=
  match a, b with
  | 1, _ | _, 1 => 1
  | _, _ => Z.to_pos (if a <? b then Z.gcd (Zpos b mod Zpos a) (Zpos a) else Z.gcd (Zpos a mod Zpos b) (Zpos b))
  end%positive.

Lemma common_gcd a b : Zpos (common a b) = Z.gcd (Zpos a) (Zpos b).
Proof.
  assert (general : Zpos (Z.to_pos (if (a <? b)%positive then Z.gcd (Zpos b mod Zpos a) (Zpos a)
                                    else Z.gcd (Zpos a mod Zpos b) (Zpos b))) = Z.gcd (Zpos a) (Zpos b)).
  { destruct (a <? b)%positive; rewrite Z.gcd_mod by lia; [|rewrite Z.gcd_comm]; reflexivity. }
  destruct a, b; try exact general; rewrite ?Z.gcd_1_r; reflexivity.
Qed.

Definition divided (a g : positive) : positive :=
  match g with 1%positive => a | _ => Z.to_pos (Zpos a / Zpos g) end.

Lemma divided_exact a g : (Zpos g | Zpos a) -> Zpos a = Zpos (divided a g) * Zpos g.
Proof.
  intros [k multiple].
  assert (Zpos a = Zpos (Z.to_pos (Zpos a / Zpos g)) * Zpos g).
  { rewrite multiple, Z.div_mul, Z2Pos.id by nia. reflexivity. }
  destruct g; cbn [divided]; lia.
Qed.

Lemma common_left a b : Zpos a = Zpos (divided a (common a b)) * Zpos (common a b).
Proof. apply divided_exact. rewrite common_gcd. apply Z.gcd_divide_l. Qed.

Lemma common_right a b : Zpos b = Zpos (divided b (common a b)) * Zpos (common a b).
Proof. apply divided_exact. rewrite common_gcd. apply Z.gcd_divide_r. Qed.

(** n/d in lowest terms. *)
Definition fraction (n : Z) (d : positive) : Q :=
  match n with
  | 0 => 0%Q
  | Zpos a => let g := common a d in Zpos (divided a g) # divided d g
  | Zneg a => let g := common a d in Zneg (divided a g) # divided d g
  end.

Lemma fraction_value n d : fraction n d == n # d.
Proof.
  destruct n as [|a|a]; [reflexivity| |]; unfold Qeq; cbn [fraction Qnum Qden];
    pose proof (common_left a d); pose proof (common_right a d); nia.
Qed.

Definition qmul (x y : Q) : Q := (fraction (Qnum x) (Qden y) * fraction (Qnum y) (Qden x))%Q.

Lemma qmul_value x y : qmul x y == x * y.
Proof. unfold qmul. rewrite !fraction_value. unfold Qeq; cbn. lia. Qed.

(** Only the denominators' common factor can cancel in a sum. *)
Definition qadd (x y : Q) : Q :=
  if (Qden x =? Qden y)%positive then fraction (Qnum x + Qnum y) (Qden x) else
  let g := common (Qden x) (Qden y) in
  let u := divided (Qden x) g in
  let v := divided (Qden y) g in
  (fraction (Qnum x * Zpos v + Qnum y * Zpos u) g * (1 # u * v))%Q.

Lemma qadd_value x y : qadd x y == x + y.
Proof.
  destruct x as [a b], y as [c d]. unfold qadd; cbn [Qnum Qden].
  destruct (Pos.eqb_spec b d) as [->|_]; rewrite fraction_value; unfold Qeq; cbn [Qnum Qden Qplus Qmult].
  - lia.
  - generalize (common_left b d), (common_right b d).
    generalize (divided b (common b d)), (divided d (common b d)), (common b d).
    intros u v g left right. rewrite !Pos2Z.inj_mul, left, right. ring.
Qed.

(** An order on fractions as they are written, which needs no multiplication. *)
Definition fraction_order (x y : Q) : comparison :=
  match Qnum x ?= Qnum y with Eq => (Qden x ?= Qden y)%positive | other => other end.

Lemma fraction_order_equal x y : fraction_order x y = Eq -> x = y.
Proof.
  destruct x as [a b], y as [c d]. unfold fraction_order; cbn.
  destruct (Z.compare_spec a c); try discriminate. intros same%Pos.compare_eq. congruence.
Qed.
