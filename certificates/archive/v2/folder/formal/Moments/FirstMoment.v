(** The two definitions of Definitions.v agree where they meet: the first moment is the expected cost.
    The checker's theorem does not need this file. *)

From Tickproof Require Import Semantics.Approximants Semantics.Effects Semantics.Limit.

Section FirstMoment.
Variables (P : program) (g : R -> R).
Hypothesis identity : forall cost, g cost = cost.

Lemma mean_shifted {A} (choices : list (Q * A)) f h paid : proper choices ->
  (forall p a, In (p, a) choices -> f a = paid + h a) -> mean choices f paid = paid + weighted choices h.
Proof. intros ? each. rewrite mean_weighted by trivial. f_equal. apply weighted_ext. intros p a ->%each. lra. Qed.

Lemma cut_off_identity n : forall C next f, Throughout P normed C ->
  (forall s paid, next s paid = paid + f s) ->
  forall s paid, cut_off P g n C next s paid = paid + approx P Cost n C f s.
Proof.
  unfold Throughout. induction n as [|n IH]; intros C next f H rest s paid; [simpl; rewrite identity; lra|].
  pose proof H as [here part call].
  destruct C; cbn [cut_off approx clause charge parts_of In] in *; split_tests;
    rewrite ?identity, ?rest; try lra; auto 6.
  - apply mean_shifted; eauto using normed_draw.
  - clear H here call. revert s paid. induction parts; simpl in *; auto 6.
  - apply mean_shifted; eauto using is_proper_sound, always_branch.
  - rewrite !(IH _ next f) by auto. extrema.
Qed.

End FirstMoment.

(** [normed] says that the probabilities of each choice are not negative and sum to at most 1. *)
Theorem first_moment P s : Throughout P normed (main P) -> quantity P (Moment 1) s = quantity P ExpectedCost s.
Proof.
  intros H. cbn [quantity]. unfold ect, expected. rewrite (et_limit _ _ _ (fun _ => 0)).
  f_equal. extensionality n. f_equal.
  rewrite (cut_off_identity P _ Rmult_1_r n _ _ (fun _ => 0) H); simpl; intros; lra.
Qed.
