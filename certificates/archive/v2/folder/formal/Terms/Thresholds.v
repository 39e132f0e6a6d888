(** Integer terms, contents, thresholds, WHEN and complements (section 4). *)

From Coq Require Import ZArith QArith Qround Qminmax Lia Lqa.
From Tickproof Require Import Definitions Terms.Fractions Terms.Polynomials.

Local Open Scope Q_scope.

Lemma at_most_spec x y : BoolSpec (x <= y) (y < x) (Qle_bool x y).
Proof.
  destruct (Qle_bool x y) eqn:answer; constructor; [now apply Qle_bool_iff|].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

(** Splits on each comparison of the goal. *)
Ltac compare_cases :=
  repeat match goal with |- context [Qle_bool ?x ?y] =>
    lazymatch constr:((x, y)) with context [Qle_bool] => fail | _ => destruct (at_most_spec x y) end
  end.

(** ** Integer terms *)

Fixpoint is_integer (t : term) : bool :=
  match t with
  | Leaf c => (Qden c =? 1)%positive
  | Node a p q => is_integer_atom a && is_integer p && is_integer q
  end
with is_integer_atom (a : atom) : bool :=
  match a with
  | AtomWhen _ b => is_integer b
  | AtomUnary (Bits | Isqrt | Denominator) _ | AtomBinary Quotient _ _ | AtomVariable (Integer _) => true
  | _ => false
  end.

Lemma is_integer_sound t s : is_integer t = true -> exists z, tval t s == inject_Z z.
Proof.
  revert t. apply (term_induction (fun t => is_integer t = true -> exists z, tval t s == inject_Z z)
                                  (fun a => is_integer_atom a = true -> exists z, aval a s == inject_Z z)).
  - intros [n []] [=]. now exists n.
  - intros a Ha p Hp q Hq [[[x Hx]%Ha [y Hy]%Hp]%andb_prop [z Hz]%Hq]%andb_prop.
    exists (x * y + z)%Z. cbn [tval]. now rewrite inject_Z_plus, inject_Z_mult, Hx, Hy, Hz.
  - intros t _ b Hb whole. cbn [aval]. destruct (Qle_bool _ _); [auto|now exists 0%Z].
  - intros [] a _ [=]; eexists; reflexivity.
  - intros [] a _ b _ [=]; eexists; reflexivity.
  - intros [] [=]; eexists; reflexivity.
Qed.

(** ** Contents *)

(** The gcd of the numerators and the lcm of the denominators, those in [so_far] included. *)
Fixpoint gather (t : term) (so_far : option (positive * positive)) : option (positive * positive) :=
  match t with
  | Leaf (0 # _) => so_far
  | Leaf (Zpos n # d) | Leaf (Zneg n # d) =>
      match so_far with
      | None => Some (n, d)
      | Some (g, l) => Some (common g n, (divided d (common l d) * l)%positive)
      end
  | Node _ p q => gather q (gather p so_far)
  end.

Definition content (t : term) : Q :=
  match gather t None with Some (g, l) => Zpos g # l | None => 1 end.

Lemma content_positive t : 0 < content t.
Proof. unfold content. now destruct (gather t None) as [[]|]. Qed.

(** ** Thresholds *)

Fixpoint constant_part (t : term) : Q :=
  match t with Leaf c => c | Node _ _ q => constant_part q end.

Fixpoint varying_part (t : term) : term :=
  match t with Leaf _ => tzero | Node a p q => Node a p (varying_part q) end.

Lemma parts_value t s : tval t s == constant_part t + tval (varying_part t) s.
Proof. induction t as [|a p _ q Hq]; cbn [constant_part varying_part tval tzero]; lra. Qed.

(** The form and the bound. A form has coprime integer coefficients, so it is an integer term exactly
    if the term is discrete. *)
Definition threshold (t : term) : term * Q :=
  let rest := varying_part t in
  let inverse := / content rest in
  let form := scale inverse rest in
  let bound := qmul (- constant_part t) inverse in
  (form, if is_integer form then inject_Z (Qceiling bound) else bound).

Definition is_discrete (t : term) : bool := is_integer (fst (threshold t)).

Lemma ceiling_at_most x z : x <= inject_Z z <-> inject_Z (Qceiling x) <= inject_Z z.
Proof.
  split; intros below.
  - apply Qceiling_resp_le in below. rewrite Qceiling_Z in below. now rewrite <- Zle_Qle.
  - pose proof (Qle_ceiling x). lra.
Qed.

Lemma threshold_value t s : 0 <= tval t s <-> snd (threshold t) <= tval (fst (threshold t)) s.
Proof.
  unfold threshold; cbn [fst snd].
  pose proof (Qinv_lt_0_compat _ (content_positive (varying_part t))) as positive.
  set (inverse := / content _) in *.
  transitivity (qmul (- constant_part t) inverse <= tval (scale inverse (varying_part t)) s).
  - rewrite qmul_value, scale_value, (parts_value t). split; nra.
  - destruct (is_integer _) eqn:whole; [|reflexivity].
    destruct (is_integer_sound _ s whole) as [z ->]. apply ceiling_at_most.
Qed.

(** ** WHEN *)

Definition twhen (t b : term) : term :=
  if is_zero b then tzero else
  match t with
  | Leaf c => if Qle_bool 0 c then b else tzero
  | _ =>
      let (form, bound) := threshold t in
      let k := content b in
      Node (AtomWhen (tsub form (Leaf bound)) (scale (/ k) b)) (Leaf k) tzero
  end.

Lemma twhen_value t b s : tval (twhen t b) s == if Qle_bool 0 (tval t s) then tval b s else 0.
Proof.
  unfold twhen. destruct (is_zero b) eqn:zero.
  { apply (is_zero_sound _ s) in zero. cbn [tval tzero]. compare_cases; lra. }
  destruct t as [c|a p q]; [cbn [tval]; now destruct (Qle_bool 0 c)|].
  generalize (Node a p q). intros t. pose proof (threshold_value t s) as same.
  destruct (threshold t) as [form bound]. cbn [fst snd tval aval tzero] in *.
  pose proof (tsub_value form (Leaf bound) s) as gap. cbn [tval] in gap.
  pose proof (content_positive b).
  compare_cases; try lra. rewrite scale_value. field. lra.
Qed.

Definition tpos (t : term) : term := twhen t t.
Definition tmax (a b : term) : term := tadd a (tpos (tsub b a)).
Definition tmin (a b : term) : term := tsub a (tpos (tsub a b)).

Lemma tpos_value t s : tval (tpos t) s == Qmax 0 (tval t s).
Proof. unfold tpos. rewrite twhen_value. destruct (Q.max_spec 0 (tval t s)); compare_cases; lra. Qed.

Lemma tmax_value a b s : tval (tmax a b) s == Qmax (tval a s) (tval b s).
Proof.
  unfold tmax. rewrite tadd_value, tpos_value, tsub_value.
  destruct (Q.max_spec 0 (tval b s - tval a s)), (Q.max_spec (tval a s) (tval b s)); lra.
Qed.

Lemma tmin_value a b s : tval (tmin a b) s == Qmin (tval a s) (tval b s).
Proof.
  unfold tmin. rewrite tsub_value, tpos_value, tsub_value.
  destruct (Q.max_spec 0 (tval a s - tval b s)), (Q.min_spec (tval a s) (tval b s)); lra.
Qed.

(** ** Complements *)

Definition complement (t : term) : term :=
  let (form, bound) := threshold t in
  if is_integer form then tsub (Leaf (qadd bound (-1))) form else tneg (twhen t tone).

Lemma complement_value t s : 0 <= tval (complement t) s <-> tval t s < 0.
Proof.
  unfold complement. pose proof (threshold_value t s) as same. unfold threshold in *. cbn [fst snd] in same.
  destruct (is_integer _) eqn:whole.
  - destruct (is_integer_sound _ s whole) as [z value]. rewrite tsub_value. cbn [tval].
    rewrite qadd_value. rewrite value in *. set (m := Qceiling _) in *.
    assert (gap : inject_Z m <= inject_Z z \/ inject_Z z + 1 <= inject_Z m).
    { change 1 with (inject_Z 1). rewrite <- inject_Z_plus, <- !Zle_Qle. lia. }
    split; intros; lra.
  - rewrite tneg_value, twhen_value. cbn [tval tone]. compare_cases; split; lra.
Qed.

#[export] Hint Rewrite twhen_value tpos_value tmax_value tmin_value : tval.
