(** Arithmetic that keeps fractions in lowest terms.

    [Qred] takes a binary gcd of the whole numerator and denominator, which is quadratic in their
    length. These operations cancel first, so that one long and one short operand take linear time.
    Soundness needs only their values: a fraction left unreduced could cause a rejection at worst. *)

From Coq Require Import ZArith QArith Lia.

Local Open Scope Z_scope.

(** ** Division

    [Z.div_eucl] takes a step for each digit of the dividend, and this one for each of the quotient. *)

Definition division_step (b : positive) (q r : Z) : Z * Z :=
  if r <? Zpos b then (Z.double q, r) else (Z.succ_double q, r - Zpos b).

Fixpoint long_division (digits : nat) (a b : positive) : Z * Z :=
  match digits, a with
  | S digits, xO high => let (q, r) := long_division digits high b in division_step b q (Z.double r)
  | S digits, xI high => let (q, r) := long_division digits high b in division_step b q (Z.succ_double r)
  | _, _ => division_step b 0 (Zpos a)
  end.

Definition division (a b : positive) : Z * Z := long_division (Pos.size_nat a - Pos.size_nat b) a b.

Lemma division_value a b : Zpos a = snd (division a b) + fst (division a b) * Zpos b.
Proof.
  assert (step : forall q r, snd (division_step b q r) + fst (division_step b q r) * Zpos b = r + 2 * q * Zpos b).
  { intros. unfold division_step. destruct (_ <? _); cbn [fst snd]; rewrite ?Z.double_spec, ?Z.succ_double_spec; lia. }
  unfold division. generalize (Pos.size_nat a - Pos.size_nat b)%nat. intros digits. revert a.
  induction digits as [|digits IH]; intros [high|high|]; cbn [long_division]; try (rewrite step; lia);
    specialize (IH high); destruct (long_division digits high b) as [q r]; cbn [fst snd] in IH;
    rewrite step, ?Z.double_spec, ?Z.succ_double_spec; lia.
Qed.

(** One step of Euclid's algorithm makes both arguments as short as the shorter one. *)
Definition euclid (a b : positive) : positive := Z.to_pos (Z.gcd (Zpos b) (snd (division a b))).

Definition common (a b : positive) : positive :=
  match a, b with
  | 1, _ | _, 1 => 1
  | _, _ => if a <? b then euclid b a else euclid a b
  end%positive.

Lemma euclid_gcd a b : Zpos (euclid a b) = Z.gcd (Zpos b) (Zpos a).
Proof. unfold euclid. now rewrite <- (Z.gcd_add_mult_diag_r _ _ (fst (division a b))), <- division_value. Qed.

Lemma common_gcd a b : Zpos (common a b) = Z.gcd (Zpos a) (Zpos b).
Proof.
  assert (general : Zpos (if (a <? b)%positive then euclid b a else euclid a b) = Z.gcd (Zpos a) (Zpos b)).
  { destruct (a <? b)%positive; rewrite euclid_gcd; [reflexivity|apply Z.gcd_comm]. }
  destruct a, b; try exact general; rewrite ?Z.gcd_1_r; reflexivity.
Qed.

(** a/g, where g divides a. The last case never occurs, and spares a proof of that. *)
Definition divided (a g : positive) : positive :=
  if (g =? 1)%positive then a else
  let (q, r) := division a g in Z.to_pos (if r =? 0 then q else Zpos a / Zpos g).

Lemma divided_exact a g : (Zpos g | Zpos a) -> Zpos a = Zpos (divided a g) * Zpos g.
Proof.
  intros [k multiple]. unfold divided. destruct (Pos.eqb_spec g 1); [nia|].
  pose proof (division_value a g) as value. destruct (division a g) as [q r]. cbn [fst snd] in value.
  destruct (Z.eqb_spec r 0); [rewrite Z2Pos.id; nia|]. now rewrite multiple, Z.div_mul, Z2Pos.id by nia.
Qed.

Lemma common_left a b : Zpos a = Zpos (divided a (common a b)) * Zpos (common a b).
Proof. apply divided_exact. rewrite common_gcd. apply Z.gcd_divide_l. Qed.

Lemma common_right a b : Zpos b = Zpos (divided b (common a b)) * Zpos (common a b).
Proof. apply divided_exact. rewrite common_gcd. apply Z.gcd_divide_r. Qed.

(** ** Fractions *)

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
