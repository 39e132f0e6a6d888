(** The libraries that every proof uses, and a few facts about numbers and lists. *)

From Coq Require Export ZArith QArith Qround Qreals Rdefinitions Raxioms RIneq Rbasic_fun.
From Coq Require Export Bool List Lia Lra FunctionalExtensionality.
From Tickproof Require Export Definitions Semantics.Stores.
Export ListNotations.
Global Open Scope R_scope.

Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, right associativity).

(** Splits each hypothesis [a && b = true]. *)
Ltac split_checks :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [H ?]
  | H : negb _ = true |- _ => apply negb_true_iff in H
  end.

Ltac split_tests :=
  repeat match goal with |- context [test ?c ?s] => destruct (test c s) eqn:? end.

(** Linear arithmetic with maxima and minima. *)
Ltac extrema :=
  unfold Rmax, Rmin in *;
  repeat match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | H : context [Rle_dec ?a ?b] |- _ => destruct (Rle_dec a b)
  end; try lra.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_one : Q2R 1 = 1.
Proof. apply (Q2R_integer 1). Qed.

Lemma Q2R_reciprocal q : Q2R (/ q) = / Q2R q.
Proof.
  destruct (Qeq_dec q 0) as [E|N]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ E), Q2R_zero, Rinv_0, <- Q2R_zero. apply Qeq_eqR. now rewrite E.
Qed.

Lemma Qle_bool_real a b : reflect (Q2R a <= Q2R b) (Qle_bool a b).
Proof. apply iff_reflect. rewrite Qle_bool_iff. split; [apply Rle_Qle|apply Qle_Rle]. Qed.

Lemma in_range a b v : In v (range a b) <-> (a <= v <= b)%Z.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (i & <- & H%in_seq). lia.
  - exists (Z.to_nat (v - a)). rewrite in_seq. lia.
Qed.

Lemma range_empty a b : (b < a)%Z -> range a b = [].
Proof. intros. unfold range. now replace (Z.to_nat _) with O by lia. Qed.

Lemma range_snoc a b : (a <= b)%Z -> range a b = range a (b - 1) ++ [b].
Proof.
  intros. unfold range.
  replace (Z.to_nat (b - a + 1)) with (S (Z.to_nat (b - 1 - a + 1))) by lia.
  rewrite seq_S, map_app. simpl. do 2 f_equal. lia.
Qed.

(** Induction on the upper end of a range. *)
Lemma range_induction a (Q : Z -> Prop) :
  Q (a - 1)%Z -> (forall b, (a <= b)%Z -> Q (b - 1)%Z -> Q b) -> forall b, (a - 1 <= b)%Z -> Q b.
Proof.
  intros base step. apply Z.le_ind; [now intros ? ? ->|exact base|].
  intros b ? ?. apply step; [lia|]. now replace (Z.succ b - 1)%Z with b by lia.
Qed.
