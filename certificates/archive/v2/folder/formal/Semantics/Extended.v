(** The order and the suprema of [0, ∞]. *)

From Tickproof Require Import Semantics.Prelude.

Lemma at_most_refl a : at_most a a.
Proof. destruct a; simpl; auto with real. Qed.

Lemma at_most_trans a b c : at_most a b -> at_most b c -> at_most a c.
Proof. destruct a, b, c; simpl; try tauto. lra. Qed.

Lemma at_most_antisym a b : at_most a b -> at_most b a -> a = b.
Proof. destruct a, b; simpl; try tauto. intros. f_equal. lra. Qed.

Lemma at_most_infinite a : at_most a Infinite.
Proof. now destruct a. Qed.

Lemma supremum_nonnegative {I} (u : I -> extended) : at_most (Finite 0) (supremum u).
Proof.
  unfold supremum. destruct ClassicalDedekindReals.sig_not_dec; simpl; trivial.
  destruct completeness as [r [upper least]]. simpl. auto.
Qed.

Lemma supremum_upper {I} (u : I -> extended) i : at_most (u i) (supremum u).
Proof.
  unfold supremum. destruct ClassicalDedekindReals.sig_not_dec; [|apply at_most_infinite].
  destruct completeness as [r [upper least]]. simpl. destruct (u i) as [x|] eqn:E; simpl.
  - apply upper. right. exists i. rewrite E. simpl. lra.
  - enough (r + 1 <= r) by lra. apply upper. right. exists i. now rewrite E.
Qed.

Lemma supremum_least {I} (u : I -> extended) b :
  at_most (Finite 0) b -> (forall i, at_most (u i) b) -> at_most (supremum u) b.
Proof.
  destruct b as [b|]; [|intros; apply at_most_infinite]. intros sign upper.
  assert (is_upper_bound (fun x => x = 0 \/ exists i, at_most (Finite x) (u i)) b) as bounded.
  { intros x [->|[i below]]; [exact sign|]. exact (at_most_trans _ _ _ below (upper i)). }
  unfold supremum. destruct ClassicalDedekindReals.sig_not_dec as [|unbounded].
  - destruct completeness as [r [? least]]. simpl. auto.
  - apply unbounded. now exists b.
Qed.

Lemma supremum_above {I} (u : I -> extended) i a : at_most a (u i) -> at_most a (supremum u).
Proof. eauto using at_most_trans, supremum_upper. Qed.

Lemma supremum_monotone {I J} (u : I -> extended) (v : J -> extended) :
  (forall i, exists j, at_most (u i) (v j)) -> at_most (supremum u) (supremum v).
Proof.
  intros H. apply supremum_least; [apply supremum_nonnegative|].
  intros i. destruct (H i). eauto using supremum_above.
Qed.
