(** Markov's inequality: a bound on a moment gives one on a tail (section 10). *)

From Coq Require Import Rpow_def Rfunctions Rlimit Rderiv Ranalysis1 Rtrigo_def Exp_prop Rpower.
From Tickproof Require Import Support.Goals Semantics.Effects Semantics.Extended Moments.Metering.

Section Comparison.
Variables (P : program) (g h : R -> R) (k l j : R).
Hypotheses (k_sign : 0 <= k) (l_sign : 0 <= l).

Let below (a b : R) : Prop := k * a <= l * b + j.

Lemma mean_below {A} (choices : list (Q * A)) f f' a b : proper choices -> below a b ->
  (forall p c, In (p, c) choices -> below (f c) (f' c)) -> below (mean choices f a) (mean choices f' b).
Proof.
  unfold below. intros H order each. rewrite !mean_weighted by trivial. destruct H as [_ total].
  enough (k * weighted choices (fun c => f c - a)
          <= l * weighted choices (fun c => f' c - b) + (l * b + j - k * a) * weighted choices (fun _ => 1))
    by nra.
  clear total. induction choices as [|[p c] rest IH]; simpl; [lra|].
  specialize (IH (fun p c H => each p c (or_intror H))). specialize (each p c (or_introl eq_refl)).
  pose proof (weight_nonnegative p). nra.
Qed.

(** A linear inequality between two functions of the cost passes to their expectations. *)
Lemma cut_off_below : (forall cost, 0 <= cost -> below (g cost) (h cost)) ->
  forall n C next next', Throughout P normed C ->
  (forall s cost, 0 <= cost -> below (next s cost) (next' s cost)) ->
  forall s cost, 0 <= cost -> below (cut_off P g n C next s cost) (cut_off P h n C next' s cost).
Proof.
  unfold Throughout. intros stop. induction n as [|n IH]; intros C next next' H related s cost sign; [auto|].
  pose proof H as [here part call].
  destruct C; cbn [cut_off parts_of In] in *; split_tests; auto 7.
  - apply related. extrema.
  - apply mean_below; eauto using normed_draw.
  - clear H here call. revert s cost sign. induction parts; simpl in *; auto 7.
  - apply mean_below; eauto using is_proper_sound, always_branch.
  - pose proof (IH C1 next next' ltac:(auto) related s cost sign).
    pose proof (IH C2 next next' ltac:(auto) related s cost sign). unfold below in *. extrema; nra.
Qed.

End Comparison.

Lemma from_the_left f T U room : continuity_pt f T -> 0 < room ->
  (forall t, T - room < t < T -> f t <= U) -> f T <= U.
Proof.
  intros continuous ? H. destruct (Rle_lt_dec (f T) U); trivial.
  destruct (continuous (f T - U)) as (radius & ? & near); [lra|].
  set (t := T - Rmin room radius / 2).
  assert (T - room < t < T /\ T - radius < t) as [inside ?] by (unfold t; extrema).
  assert (Rabs (f t - f T) < f T - U) as close%Rabs_def2.
  { apply near. repeat split; [lra|]. apply Rabs_def1; lra. }
  apply H in inside. lra.
Qed.

Definition smooth (G : gauge) : Prop := match G with Beyond _ => False | _ => True end.

Lemma asked_continuous G T : smooth G -> continuity_pt (asked G) T.
Proof.
  destruct G as [k|b D|]; [intros _; apply derivable_continuous_pt, derivable_pt_pow|intros _|easy].
  apply (continuity_pt_comp (fun cost => IZR D * cost * ln (Q2R b)) exp); apply derivable_continuous_pt.
  - apply (derivable_pt_mult (mult_real_fct (IZR D) id) (fct_cte _));
      auto using derivable_pt_scal, derivable_pt_id, derivable_pt_const.
  - eexists. apply derivable_pt_lim_exp.
Qed.

(** The bound B of a [moment] node. *)
Definition markov_bound (G : gauge) (T U : expression) : term :=
  match G with
  | PowerOf k =>
      tadd (guard (Compare T LessEqual (Number 0)) tone)
        (guard (Compare T Greater (Number 0)) (tmul (norm U) (tpow (tinv (norm T)) k)))
  | ExponentOf b D => tmul (norm U) (texp (tconst (/ b)) (tscale (inject_Z D) (norm T)))
  | Beyond _ => tone
  end.

Section Tails.
Variables (P : program) (T : expression) (s : store) (p : R).
Hypothesis sane : Throughout P normed (main P).
Hypothesis p_sign : 0 <= p.
Hypothesis lower_bound : forall t, t < real T s -> at_most (Finite p) (exceeds P t s).

(** If k·[cost > t] ≤ l·g(cost) + j, then k·p ≤ l·E(g) + j. *)
Lemma chance_below g t k l j U : t < real T s -> 0 < k -> 0 <= l -> 0 <= l * U + j ->
  (forall cost, 0 <= cost -> k * (if Rlt_dec t cost then 1 else 0) <= l * g cost + j) ->
  (forall n, l * cut_off P g n (main P) (fun _ => g) s 0 <= l * U) -> k * p <= l * U + j.
Proof.
  intros early%lower_bound ? ? ? pointwise bounded.
  assert (k * ((l * U + j) / k) = l * U + j) by (field; lra).
  enough (at_most (Finite p) (Finite ((l * U + j) / k))) by (simpl in *; nra).
  apply (at_most_trans _ _ _ early), supremum_least; [simpl; nra|]. intros n. specialize (bounded n).
  set (step cost := if Rlt_dec t cost then 1 else 0).
  enough (k * cut_off P step n (main P) (fun _ => step) s 0 <= l * cut_off P g n (main P) (fun _ => g) s 0 + j)
    by (cbn [at_most]; nra).
  apply cut_off_below; auto with real.
Qed.

Lemma chance_at_most_one : p <= 1.
Proof.
  enough (1 * p <= 0 * 0 + 1) by lra.
  apply (chance_below (fun _ => 0) (real T s - 1)); intros; try destruct Rlt_dec; lra.
Qed.

Lemma markov G U room : smooth G -> 0 < room -> at_most (expected P (asked G) s) (Finite U) ->
  (forall t, real T s - room < t -> 0 < asked G t /\ forall cost, t < cost -> asked G t <= asked G cost) ->
  p * asked G (real T s) <= U.
Proof.
  intros ? ? bounded increasing.
  apply (from_the_left (mult_real_fct p (asked G)) _ _ room); auto using continuity_pt_scal, asked_continuous.
  intros t [[? up]%increasing ?]. unfold mult_real_fct. enough (asked G t * p <= 1 * U + 0) by lra.
  pose proof (at_most_trans _ _ _ (supremum_nonnegative _) bounded) as positive. simpl in positive.
  apply (chance_below (asked G) t); try lra.
  - intros cost ?%(asked_nonnegative G). destruct Rlt_dec as [?%up|]; lra.
  - intros n. apply Rmult_le_compat_l; [lra|]. exact (at_most_trans _ _ _ (supremum_upper _ n) bounded).
Qed.

Lemma markov_bound_sound G U : sensible G ->
  at_most (expected P (asked G) s) (Finite (real U s)) -> p <= value (markov_bound G T U) s.
Proof.
  intros parameters bounded. destruct G as [k|b D|]; unfold markov_bound; [| |rewrite value_one; apply chance_at_most_one].
  - autorewrite with value. cbn [test related eval]. pose proof chance_at_most_one.
    destruct (Qle_bool_real (eval T s) 0) as [|positive]; cbn [negb]; [lra|].
    rewrite Q2R_zero in positive. fold (real T s) in positive.
    apply (markov _ _ (real T s)) in bounded; cbn [asked] in *; [|easy|lra|].
    + rewrite pow_inv, Rplus_0_l. pose proof (pow_lt (real T s) k ltac:(lra)).
      apply (Rmult_le_reg_r (pow (real T s) k)); trivial. rewrite Rmult_assoc, Rinv_l; lra.
    + split; [apply pow_lt|intros; apply pow_incr]; lra.
  - destruct parameters. assert (forall x, 0 < Rpower (Q2R b) x) as positive by (intros; apply exp_pos).
    apply (markov _ _ 1) in bounded; cbn [asked] in *; [|easy|lra|].
    2: { split; trivial. intros. apply Rle_Rpower; nra. }
    rewrite value_mul, value_norm. unfold value. rewrite (Qeq_eqR _ _ (texp_value _ _ _)). unfold apply2.
    set (z := Qfloor _).
    assert (Q2R (tval (tconst (/ b)) s ^ z) = / Rpower (Q2R b) (IZR z)) as ->.
    { rewrite <- Q2R_exponential, <- Q2R_reciprocal by lra. apply Qeq_eqR.
      rewrite tconst_value. apply Qpower.Qinv_power. }
    assert (Rpower (Q2R b) (IZR z) <= Rpower (Q2R b) (IZR D * real T s)).
    { apply Rle_Rpower; [lra|].
      rewrite <- !Q2R_integer, <- value_norm, <- value_scale. apply Qle_Rle, Qfloor_le. }
    specialize (positive (IZR z)). apply (Rmult_le_reg_r (Rpower (Q2R b) (IZR z))); trivial.
    rewrite Rmult_assoc, Rinv_l; nra.
Qed.

End Tails.
