(** The program that pays 1 when its fuel runs out. With enough fuel, that is no likelier than being unfinished (section 11). *)

From Coq Require Import Wf_nat.
From Tickproof Require Import Verdicts.Unfinished.

Section Fuel.
Variables (P : program) (name : positive).
Let fuel := Integer name.

Definition spend : command :=
  If (Compare (Var fuel) LessEqual (Number 0)) (Sequence [Tick (Number 1); Halt])
    (Assign fuel (Subtract (Var fuel) (Number 1))).

Fixpoint spent (C : command) : command :=
  match C with
  | Tick _ => Skip
  | Sequence parts => Sequence (map spent parts)
  | If c yes no => If c (spent yes) (spent no)
  | Random branches => Random (map (fun branch => (fst branch, spent (snd branch))) branches)
  | Demonic first second => Demonic (spent first) (spent second)
  | While a c B => While a c (Sequence [spend; spent B])
  | _ => C
  end.

Definition with_fuel (p : procedure) : procedure :=
  {| locals := locals p; body := match spent (body p) with Sequence parts => Sequence (spend :: parts) | _ => Halt end |}.

Definition fuelled : program := {| procedures := map with_fuel (procedures P); main := spent (main P) |}.

Lemma callee_fuelled i : callee fuelled i = with_fuel (callee P i).
Proof. exact (map_nth with_fuel (procedures P) {| locals := []; body := Halt |} i). Qed.

Notation run := (approx fuelled Cost).
Let filled (s : store) (k : Z) := set s fuel (inject_Z k).

Definition covers (r : nat) (f g : store -> R) : Prop := forall t k, (Z.of_nat r <= k)%Z -> f (filled t k) <= g t.

Lemma spend_chance n f : chance f -> chance (run n spend f).
Proof.
  intros range s. unfold spend. destruct n as [|[|[|n]]]; cbn [approx clause fold_right charge]; split_tests; try lra; try apply range.
  unfold real. cbn [eval]. rewrite Q2R_one. extrema.
Qed.

Lemma spend_covers n r f g : nonnegative g -> covers r f g -> covers (S r) (run n spend f) g.
Proof.
  intros sign H t k ?. unfold spend, filled. destruct n as [|n]; [apply sign|]. cbn [approx clause test eval related].
  rewrite get_set, same_variable_refl. cbn [stored fuel]. rewrite Qfloor_Z.
  destruct (Qle_bool _ _) eqn:empty; [apply Qle_bool_iff in empty; unfold Qle in empty; simpl in empty; lia|].
  destruct n as [|n]; [apply sign|]. cbn [approx clause eval]. rewrite get_set, same_variable_refl, set_twice.
  rewrite (set_equal _ _ _ (inject_Z (k - 1))); [apply H; lia|].
  cbn [stored fuel]. rewrite Qfloor_Z. unfold Z.sub. now rewrite inject_Z_plus.
Qed.

Lemma run_round n B f : run n (Sequence [spend; B]) f = run (pred n) spend (run (pred n) B f).
Proof. now destruct n. Qed.

Lemma run_body n p f : run n (body (with_fuel p)) f = run (pred n) spend (run n (spent (body p)) f) \/
  run n (body (with_fuel p)) f = fun _ => 0.
Proof. cbn [with_fuel body]. destruct (spent (body p)), n; auto. Qed.

Lemma weighted_spent branches h :
  weighted (map (fun branch => (fst branch, spent (snd branch))) branches) h = weighted branches (fun C => h (spent C)).
Proof. induction branches as [|[]]; simpl; congruence. Qed.

Lemma spent_chance n : forall C f, Throughout P normed C -> chance f -> chance (run n (spent C) f).
Proof.
  unfold Throughout. induction n as [[|n] IH] using lt_wf_ind; intros C f H range s; [simpl; lra|].
  pose proof H as [here part call]. pose proof (IH n (le_n _)) as inner.
  destruct C; cbn [spent approx clause parts_of In] in *; split_tests; try lra; try apply range; try (apply inner; auto; fail).
  - apply weighted_chance; eauto using normed_draw.
  - revert s. clear H here call. change (chance (fold_right (run n) f (map spent parts))). induction parts; simpl in *; auto.
  - rewrite weighted_spent. apply weighted_chance; auto using is_proper_sound. intros. apply inner; eauto using always_branch.
  - apply Rmax_case; apply inner; auto.
  - rewrite run_round. apply spend_chance, IH; [lia|auto|]. now apply (inner (While assertion guard C)).
  - rewrite callee_fuelled. edestruct run_body as [->| ->]; [|lra]. apply spend_chance, inner; auto. intros t. apply range.
Qed.

(** The most fuel that a run takes up to depth [m]. *)
Fixpoint need (m : nat) (C : command) : nat :=
  match m, C with
  | O, _ => O
  | S m, While _ _ B => S (need m B + need m C)
  | S m, Call i => S (need m (body (callee P i)))
  | S m, _ => list_sum (map (need m) (parts_of C))
  end.

Lemma covers_more r more f g : covers r f g -> (r <= more)%nat -> covers more f g.
Proof. intros H ? t k ?. apply H. lia. Qed.

Lemma need_part m D parts : In D parts -> (need m D <= list_sum (map (need m) parts))%nat.
Proof. induction parts; simpl; [easy|]. intros [->|?%IHparts]; lia. Qed.

Lemma simulation m : forall n C f g r, Throughout P normed C -> Throughout P (ignores P fuel) C -> chance f -> chance g ->
  covers r f g -> covers (need m C + r) (run n (spent C) f) (cut P m C g).
Proof.
  induction m as [|m IH]; intros n C f g r sane blind range_f range_g related s k enough; [now apply spent_chance|].
  destruct n as [|n]; [now apply (cut_chance P (S m))|].
  pose proof sane as [_ sane_part sane_call]. pose proof blind as [here blind_part blind_call].
  fold (Throughout P normed) (Throughout P (ignores P fuel)) in *.
  assert (forall D, In D (parts_of C) -> (Z.of_nat (list_sum (map (need m) (parts_of C)) + r) <= k)%Z ->
          run n (spent D) f (filled s k) <= cut P m D g s) as part.
  { intros D listed ?. apply (IH n D f g r); auto. pose proof (need_part m D _ listed). lia. }
  unfold filled in *.
  destruct C; cbn [spent approx cut clause charge need parts_of In ignores] in *; split_checks;
    rewrite ?eval_absent, ?test_untested, ?outcomes_undrawn by trivial; split_tests; rewrite ?Rplus_0_l;
    try lra; try (apply related; lia); auto.
  - rewrite set_swap by trivial. apply related. lia.
  - apply weighted_monotone. intros. rewrite set_swap by trivial. apply related. lia.
  - clear - IH sane_part blind_part range_f range_g related enough. revert s k enough.
    enough (chance (fold_right (run n) f (map spent parts)) /\
            covers (list_sum (map (need m) parts) + r) (fold_right (run n) f (map spent parts)) (fold_right (cut P m) g parts))
      as [_ whole] by exact whole.
    induction parts as [|C parts later]; simpl in *; [auto|]. destruct later; [auto..|].
    split; [apply spent_chance; auto|]. rewrite <- Nat.add_assoc. apply IH; auto using sequence_chance.
  - rewrite weighted_spent. apply weighted_monotone. intros p D ?%(in_map snd). auto.
  - eapply Rle_trans; [apply Rle_max_compat_l|apply Rle_max_compat_r]; auto.
  - rewrite run_round. apply (spend_covers _ (need m C + (need m (While assertion guard C) + r))); [| |lia].
    + apply chance_nonnegative. auto using cut_chance.
    + apply IH; auto using cut_chance; [now apply (spent_chance n (While assertion guard C))|now apply (IH n (While assertion guard C))].
  - unfold returned. rewrite callee_fuelled. cbn [with_fuel locals]. fold (with_fuel (callee P index)).
    set (xs := locals (callee P index)) in *.
    assert (chance (cut P m (body (callee P index)) (fun t => g (restore xs s t)))) as later
      by (apply cut_chance; auto; intros t; apply range_g).
    edestruct run_body as [->| ->]; [|apply later].
    apply (spend_covers _ (need m (body (callee P index)) + r)); [now apply chance_nonnegative| |lia].
    apply IH; auto; [intros t; apply range_f|intros t; apply range_g|].
    intros t j ?. unfold filled. rewrite restore_set by trivial. now apply related.
Qed.

End Fuel.
