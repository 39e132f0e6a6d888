(** The argument for lower bounds on loops (section 8), without subtraction in [0, ∞].

    Where the specification shows n·(L − μ) ≤ V, this shows a·L − b·V ≤ μ for b = 1/n and
    a = 0, b, 2·b, …, 1. *)

From Coq Require Rtrigo_def.
From Tickproof Require Import Semantics.Approximants Semantics.Bounds.

Lemma climb (Holds : R -> R -> Prop) u x v :
  (forall b, 0 < b -> Holds 0 b) ->
  (forall a b, 0 <= a -> 0 < b -> a + b <= 1 -> Holds a b -> Holds (a + b) b) ->
  (forall b, 0 < b -> Holds 1 b -> bounds Below u (x - b * v)) ->
  bounds Below u x.
Proof.
  intros base step top. apply bounds_below_close. intros error ?.
  pose proof (Rmax_l 1 v). pose proof (Rmax_r 1 v).
  destruct (Rtrigo_def.archimed_cor1 (error / Rmax 1 v)) as (n & small & positive%lt_0_INR).
  { apply Rdiv_lt_0_compat; lra. }
  pose proof (Rinv_0_lt_compat _ positive). assert (INR n * / INR n = 1) as whole by (field; lra).
  assert (forall k, INR k <= INR n -> Holds (INR k * / INR n) (/ INR n)) as rungs.
  { induction k as [|k IH]; [rewrite Rmult_0_l; auto|].
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l. intros. pose proof (pos_INR k).
    apply step; try apply IH; nra. }
  specialize (rungs n (Rle_refl _)). rewrite whole in rungs.
  apply (bounds_weaken _ _ _ _ (top _ ltac:(eassumption) rungs)). simpl.
  assert (error / Rmax 1 v * Rmax 1 v = error) by (field; lra). nra.
Qed.

(** One round: Lemma 3, read as a bound on a difference. *)
Lemma approx_difference P m n C a b f g s : 0 <= a <= 1 -> 0 <= b ->
  a * approx P m n C f s - b * approx P Value n C g s
  <= approx P m n C (fun t => a * f t - b * g t) s.
Proof.
  intros. pose proof (approx_shrink P m n C a f s ltac:(trivial)).
  pose proof (approx_split P m n C (fun t => a * f t - b * g t) (fun t => b * g t) s) as split.
  rewrite approx_scale, (approx_ext _ _ _ _ _ (fun t => a * f t)) in split by (intros; lra). lra.
Qed.
