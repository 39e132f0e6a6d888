(** The chance that a run is still going, and what it means for that to fade (section 11). *)

From Tickproof Require Export Semantics.Approximants Semantics.Effects.
From Tickproof Require Import Semantics.Limit.

(** The upper limit of [u] is at most [x]. *)
Definition fades (u : nat -> R) (x : R) : Prop :=
  forall error, 0 < error -> exists start, forall n, (start <= n)%nat -> u n <= x + error.

Lemma fades_below u x : (forall n, u n <= x) -> fades u x.
Proof. intros H error ?. exists O. intros n _. specialize (H n). lra. Qed.

Lemma fades_weaken u v x y : fades u x -> (forall n, v n <= u n) -> x <= y -> fades v y.
Proof. intros H less ? error [start close]%H. exists start. intros n ?%close. specialize (less n). lra. Qed.

Lemma fades_later u x : fades (fun n => u (S n)) x -> fades u x.
Proof. intros H error [start close]%H. exists (S start). intros [|n] ?; [lia|apply close; lia]. Qed.

Lemma fades_close u x : (forall error, 0 < error -> fades u (x + error)) -> fades u x.
Proof.
  intros H error ?. destruct (H (error / 2) ltac:(lra) (error / 2)) as [start close]; [lra|].
  exists start. intros n ?%close. lra.
Qed.

Lemma fades_mix k u v x y : 0 <= k -> fades u x -> fades v y -> fades (fun n => k * u n + v n) (k * x + y).
Proof.
  intros ? Hu Hv error ?. set (share := error / (k + 1)).
  assert (0 < share) as small by (apply Rdiv_lt_0_compat; lra).
  assert (error = (k + 1) * share) by (unfold share; field; lra).
  destruct (Hu _ small) as [i close_u], (Hv _ small) as [j close_v]. exists (i + j)%nat. intros n ?.
  specialize (close_u n ltac:(lia)). specialize (close_v n ltac:(lia)). nra.
Qed.

Lemma fades_max u v x y : fades u x -> fades v y -> fades (fun n => Rmax (u n) (v n)) (Rmax x y).
Proof.
  intros Hu Hv error small. destruct (Hu _ small) as [i close_u], (Hv _ small) as [j close_v].
  exists (i + j)%nat. intros n ?. specialize (close_u n ltac:(lia)). specialize (close_v n ltac:(lia)). extrema.
Qed.

Lemma fades_weighted {A} (choices : list (Q * A)) u :
  (forall p a, In (p, a) choices -> fades (fun n => u n a) 0) -> fades (fun n => weighted choices (u n)) 0.
Proof.
  induction choices as [|[p a] rest IH]; simpl; intros H; [apply fades_below; intros; lra|].
  replace 0 with (weight p * 0 + 0) by lra. apply fades_mix; eauto using weight_nonnegative.
Qed.

Lemma fades_worth h g t : (forall s, leaf t s -> fades (fun n => h n s) (g s)) ->
  fades (fun n => worth Value (h n) t) (worth Value g t).
Proof.
  induction t; simpl; intros H; auto 6 using fades_mix, fades_max, weight_nonnegative.
  - apply fades_below. intros. lra.
  - apply (fades_weaken _ _ _ _ (IHt H)); intros; lra.
Qed.

Lemma weighted_plus {A} (choices : list (Q * A)) f g :
  weighted choices f + weighted choices g = weighted choices (fun a => f a + g a).
Proof. induction choices as [|[p a] rest IH]; simpl; rewrite <- ?IH; lra. Qed.

Definition chance (f : store -> R) : Prop := forall s, 0 <= f s <= 1.

Lemma chance_zero : chance (fun _ => 0).
Proof. intros s. lra. Qed.

Lemma chance_nonnegative f : chance f -> nonnegative f.
Proof. intros H s. apply H. Qed.

Lemma weighted_chance {A} (choices : list (Q * A)) f : proper choices ->
  (forall p a, In (p, a) choices -> 0 <= f a <= 1) -> 0 <= weighted choices f <= 1.
Proof.
  intros ? H. split; [|apply weighted_at_most; trivial; [lra|apply H]].
  eapply Rle_trans; [|apply (weighted_monotone _ (fun _ => 0)), H]. rewrite weighted_constant. lra.
Qed.

Section Cut.
Variable P : program.

(** A run that is cut off is worth 1. *)
Fixpoint cut (n : nat) : command -> (store -> R) -> store -> R :=
  match n with
  | O => fun _ _ _ => 1
  | S n => clause P Value (cut n)
  end.

Lemma unfinished_cut n s : unfinished P n s = Finite (cut n (main P) (fun _ => 0) s).
Proof.
  enough (forall C f g, (forall s, f s = Finite (g s)) ->
          forall s, Nat.iter n (equations P Value) (fun _ _ _ => Finite 1) C f s = Finite (cut n C g s)) as H
    by now apply H.
  clear s. induction n as [|n IH]; intros C f g finite s; [reflexivity|]. cbn [Nat.iter nat_rect].
  fold (Nat.iter n (equations P Value) (fun _ _ _ => Finite 1)).
  destruct C; cbn [equations cut clause]; split_tests; auto using average_finite.
  - rewrite finite. simpl. f_equal. lra.
  - revert s. induction parts; simpl; auto.
  - now rewrite !(IH _ f g).
Qed.

Lemma cut_chance n : forall C f, Throughout P normed C -> chance f -> chance (cut n C f).
Proof.
  unfold Throughout. induction n as [|n IH]; intros C f H range s; [simpl; lra|]. pose proof H as [here part call].
  destruct C; cbn [cut clause charge parts_of In] in *; split_tests; rewrite ?Rplus_0_l;
    try lra; try apply range; try (apply IH; auto; fail).
  - apply weighted_chance; eauto using normed_draw.
  - revert s. clear H here call. change (chance (fold_right (cut n) f parts)). induction parts; simpl in *; auto.
  - apply weighted_chance; auto using is_proper_sound. intros. apply IH; eauto using always_branch.
  - apply Rmax_case; apply IH; auto.
  - apply IH; auto. intros t. apply range.
Qed.

Lemma sequence_chance n parts f : (forall C, In C parts -> Throughout P normed C) -> chance f ->
  chance (fold_right (cut n) f parts).
Proof. induction parts; simpl; auto using cut_chance. Qed.

Lemma cut_decreasing m : forall n C f g s, (m <= n)%nat -> Throughout P normed C -> chance f ->
  (forall t, f t <= g t) -> cut n C f s <= cut m C g s.
Proof.
  induction m as [|m IH]; intros n C f g s deeper H range below; [now apply cut_chance|].
  destruct n as [|n]; [lia|]. apply le_S_n in deeper. pose proof H as [here part call]. fold (Throughout P normed) in *.
  destruct C; cbn [cut clause parts_of In] in *; split_tests; auto using weighted_monotone, cut_chance with real.
  - revert s. clear H here call. induction parts; simpl in *; auto 6 using sequence_chance.
  - apply weighted_monotone. intros. apply IH; trivial. eapply always_branch; eauto.
  - eapply Rle_trans; [apply Rle_max_compat_l|apply Rle_max_compat_r]; auto.
  - apply IH; auto. intros t. apply range.
Qed.

Lemma cut_split n : forall C f g h s, (forall t, h t <= f t + g t) ->
  cut n C h s <= cut n C f s + approx P Value n C g s.
Proof.
  induction n as [|n IH]; intros C f g h s below; [simpl; lra|].
  destruct C; cbn [cut approx clause charge]; split_tests; rewrite ?Rplus_0_l, ?weighted_plus;
    auto using weighted_monotone with real.
  - revert s. induction parts; simpl; auto.
  - pose proof (IH C1 f g h s below). pose proof (IH C2 f g h s below). extrema.
Qed.

(** Without an adversary, a run is still going or has ended, and not both. *)
Lemma cut_complement n : forall C f g s, Throughout P normed C -> Throughout P (avoids Choosing) C ->
  (forall t, f t + g t <= 1) -> cut n C f s + approx P Value n C g s <= 1.
Proof.
  unfold Throughout. induction n as [|n IH]; intros C f g s H K below; [simpl; lra|].
  pose proof H as [here part call]. pose proof K as [alone each called].
  destruct C; cbn [cut approx clause charge parts_of In] in *; try discriminate; split_tests;
    rewrite ?Rplus_0_l, ?weighted_plus; try lra; auto 7.
  - apply weighted_at_most; eauto using normed_draw with real.
  - revert s. clear - IH part each below. induction parts; simpl in *; auto 8.
  - apply weighted_at_most; auto using is_proper_sound with real. intros. apply IH; eauto using always_branch.
Qed.

Lemma cut_ignores x v n : forall C f g, Throughout P (ignores P x) C ->
  (forall t, f (set t x v) = g t) -> forall s, cut n C f (set s x v) = cut n C g s.
Proof.
  unfold Throughout. induction n as [|n IH]; intros C f g H same s; [reflexivity|].
  pose proof H as [here part call].
  destruct C; cbn [cut clause charge parts_of In ignores] in *; split_checks;
    rewrite ?eval_absent, ?test_untested, ?outcomes_undrawn by trivial;
    split_tests; rewrite ?same; auto 6.
  - now rewrite set_swap.
  - apply weighted_ext. intros. now rewrite set_swap.
  - clear H here call. revert s. induction parts; simpl in *; auto 6.
  - apply weighted_ext. eauto using always_branch.
  - f_equal; auto.
  - apply IH; auto. intros t. unfold returned. now rewrite restore_set.
Qed.

(** From [s], the command ends or halts almost surely. *)
Definition ending (C : command) (s : store) : Prop := fades (fun n => cut n C (fun _ => 0) s) 0.

(** Then only what follows it may be unfinished. *)
Lemma fades_compose C h g s x : Throughout P normed C -> ending C s -> (forall n, chance (h n)) ->
  (forall t, ends P C s t -> fades (fun n => h n t) (g t)) -> (forall m, approx P Value m C g s <= x) ->
  fades (fun n => cut n C (h n) s) x.
Proof.
  intros sane stops range after mean error ?. destruct (stops (error / 2)) as [m early]; [lra|].
  destruct (fades_worth h g (unroll P m C s)) with (error := error / 2) as [start close]; eauto using leaf_ends; [lra|].
  exists (m + start)%nat. intros n ?. specialize (early m (le_n m)). specialize (close n ltac:(lia)).
  rewrite <- !approx_tree in close. specialize (mean m).
  pose proof (cut_decreasing m n C (h n) (h n) s ltac:(lia) sane (range n) (fun t => Rle_refl _)).
  pose proof (cut_split m C (fun _ => 0) (h n) (h n) s ltac:(intros; cbv beta; lra)). lra.
Qed.

End Cut.

Lemma large_natural x : exists n : nat, x < INR n.
Proof.
  exists (Z.to_nat (up x)). destruct (archimed x) as [above _]. rewrite INR_IZR_INZ.
  apply (Rlt_le_trans _ _ _ above), IZR_le. lia.
Qed.

(** Some natural number makes [x] as small as is wanted. *)
Lemma small_share x error : 0 < error -> exists n : nat, 1 <= INR n /\ x <= INR n * error.
Proof.
  intros. destruct (large_natural (Rmax 1 (x / error))) as [n large]. exists n.
  assert (1 <= INR n /\ x / error <= INR n) as [] by extrema.
  replace x with (x / error * error) by (field; lra). nra.
Qed.
