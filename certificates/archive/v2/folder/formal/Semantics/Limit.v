(** On a finite expectation, [et] is the limit of the approximants. *)

From Tickproof Require Import Semantics.Approximants Semantics.Bounds Semantics.Extended.

Lemma average_finite {A} (choices : list (Q * A)) f g :
  (forall a, f a = Finite (g a)) -> average choices f = Finite (weighted choices g).
Proof.
  intros finite. unfold average. induction choices as [|[p a] rest IH]; simpl; trivial.
  rewrite IH, finite. unfold times, weight, clamp.
  destruct (Qle_bool p 0); simpl; f_equal. rewrite Q2R_zero. lra.
Qed.

Definition iterate (P : program) (m : mode) (n : nat) : transformer :=
  Nat.iter n (equations P m) (fun _ _ _ => Finite 0).

Lemma iterate_finite P m n : forall C f g, (forall s, f s = Finite (g s)) ->
  forall s, iterate P m n C f s = Finite (approx P m n C g s).
Proof.
  induction n as [|n IH]; intros C f g finite s; [reflexivity|].
  change (iterate P m (S n)) with (equations P m (iterate P m n)).
  destruct C; cbn [equations approx clause]; split_tests; auto using average_finite.
  - rewrite finite. destruct m; simpl; f_equal. lra.
  - revert s. induction parts; simpl; auto.
  - now rewrite !(IH _ f g).
Qed.

Lemma et_limit P m C f s :
  et P m C (fun t => Finite (f t)) s = supremum (fun n => Finite (approx P m n C f s)).
Proof.
  unfold et, least_fixed_point. f_equal. extensionality n. now apply iterate_finite.
Qed.

Lemma limit_above u x : 0 <= u O ->
  (forall fuel, bounds (Above fuel) u x) -> at_most (supremum (fun n => Finite (u n))) (Finite x).
Proof. intros sign H. apply supremum_least; [exact (Rle_trans _ _ _ sign (H O))|exact H]. Qed.

Lemma limit_below u x : bounds Below u x -> at_most (Finite x) (supremum (fun n => Finite (u n))).
Proof.
  intros H. pose proof (supremum_upper (fun n => Finite (u n))) as upper.
  destruct (supremum _) as [limit|]; simpl in *; trivial.
  destruct (Rle_lt_dec x limit); trivial.
  destruct (H ((x - limit) / 2)) as [n close]; [lra|].
  specialize (close n (le_n n)). specialize (upper n). lra.
Qed.
