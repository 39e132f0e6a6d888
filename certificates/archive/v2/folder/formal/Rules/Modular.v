(** The rules for any command: [weaken], [zero], [split], [concave], [frame] and [add] (section 7). *)

From Tickproof Require Import Rules.Judgements Rules.Contexts.

Section Modular.
Context {world : setting}.
Variables (p : place) (m : mode).

Definition never (k : effect) : bool := throughout analysed (avoids k) (at_place p).

Section Rules.
Variables (w : side) (f g : term) (cited : list judgement).

Let posts (i : nat) : term := post (premise cited i).
Let pres (i : nat) : term := pre (premise cited i).
Let cite (i : nat) (m : mode) : judgement := Judgement p m w (posts i) (pres i).

Definition weaken_rule :=
  Some (Inference [cite 0 m] f g
    [compares w (facts (After p)) always f (posts 0); compares w (facts (Before p)) always (pres 0) g]).

Definition zero_rule :=
  match w with
  | Upper => only_if (same_mode m Value || never Ticking) (Inference [] tzero tzero [])
  | Lower => Some (Inference [] f tzero [])
  end.

Definition split_rule :=
  match w, m with
  | Upper, Cost =>
      Some (Inference [Judgement p Cost w tzero (pres 0); Judgement p Value w f (pres 1)]
              f (tadd (pres 0) (pres 1)) [])
  | _, _ => None
  end.

Definition concave_rule (K : context) :=
  let holes := seq 0 (length cited) in
  match w, m with
  | Upper, Value =>
      only_if (monotone (length cited) K && (concave K || never Probabilistic))
        (Inference (map (fun i => cite i Value) holes) (fill K posts) (fill K pres)
           (map (fun i => not_negative (After p) (posts i)) holes))
  | _, _ => None
  end.

Definition frame_rule (u : term) :=
  let kept := negb (mentions (assigns analysed (at_place p)) u) in
  match m, w, cited with
  | Cost, _, _ => None
  | Value, Upper, [] => only_if kept (Inference [] u u [not_negative (Before p) u])
  | Value, _, _ =>
      only_if kept (Inference [cite 0 Value] (tmul u (posts 0)) (tmul u (pres 0))
                      [not_negative (Before p) u; not_negative (After p) (posts 0)])
  end.

Definition add_rule :=
  only_if (same_side w Upper || never Choosing)
    (Inference [cite 0 m; cite 1 Value] (tadd (posts 0) (posts 1)) (tadd (pres 0) (pres 1))
       [not_negative (After p) (posts 0); not_negative (After p) (posts 1)]).

End Rules.

Context {support : supported}.
Variables (level : Z) (d : sense) (f g : term) (cited : list judgement).

Local Notation sound := (justifies level d p m).
Local Notation w := (side_of d).

Lemma never_lacks k n s : never k = true -> lacks k (unroll analysed n (at_place p) s).
Proof. intros H%throughout_sound. now apply unroll_lacks. Qed.

Lemma weaken_sound : sound (weaken_rule w f g cited).
Proof.
  unfold weaken_rule. apply justifies_some.
  intros [premise_holds _]%Forall_cons_iff (at_end & (at_start & _)%Forall_cons_iff)%Forall_cons_iff.
  rewrite stands_judged in premise_holds. intros condition s here.
  pose proof (fun t (there : present level _ t) => compares_sound _ _ _ _ _ t at_end (proj1 there) eq_refl)
    as order.
  eapply bounds_weaken; [|apply (compares_sound _ _ _ _ _ s at_start (proj1 here) eq_refl)].
  apply (judged_compose _ _ _ _ _ _ _ _ premise_holds); auto with signs.
  - destruct d; simpl in *; eauto using Rle_trans.
  - intros t there. eauto using bounds_weaken, bounds_constant, admissible_within.
Qed.

Lemma positive_zero t : positive_part tzero t = 0.
Proof. unfold positive_part. rewrite value_zero. extrema. Qed.

Lemma zero_sound : sound (zero_rule w f).
Proof.
  destruct d; cbn [zero_rule side_of]; begin_rule; intros _ s _; rewrite value_zero.
  - right. rewrite (approx_ext _ _ _ _ _ (fun _ => 0)), approx_tree by auto using positive_zero.
    apply worth_zero. destruct m; auto using never_lacks.
  - apply bounds_below_zero; [|lra]. intros n. apply approx_nonnegative, positive_part_nonnegative.
Qed.

Lemma split_sound : sound (split_rule w f cited).
Proof.
  unfold split_rule. destruct d, m; cbn [side_of]; begin_rule. intros condition s here. rewrite value_add.
  eapply Rle_trans; [|apply Rplus_le_compat; [apply H|apply H0]; trivial].
  - eapply Rle_trans; [|apply approx_split]. apply approx_monotone. intros t _.
    cbn [post]. rewrite positive_zero. lra.
  - intros t _. cbn [post]. rewrite value_zero. lra.
Qed.

Lemma concave_sound K : sound (concave_rule w cited K).
Proof.
  unfold concave_rule. destruct d, m; cbn [side_of]; begin_rule.
  rewrite Forall_map, Forall_forall in premises, proved. setoid_rewrite in_seq in premises.
  setoid_rewrite in_seq in proved. apply andb_prop in checked as [increasing shape].
  intros condition s here. set (F i := positive_part (post (premise cited i))).
  assert (forall i, nonnegative (F i)) as sign by (unfold F; auto with signs).
  apply Rle_trans with (approx analysed Value fuel (at_place p) (fun t => plug K (fun i => F i t)) s).
  { apply approx_monotone. intros t there%(present_after _ _ _ _ here).
    eapply Rle_trans; [apply (admissible_within _ (Above fuel) _ _ _ condition there)|].
    rewrite value_fill. apply (plug_monotone _ _ _ _ increasing). split; [|apply Rmax_r].
    eapply not_negative_sound; [apply proved; lia|exact there]. }
  apply Rle_trans with (plug K (fun i => approx analysed Value fuel (at_place p) (F i) s)).
  { apply orb_prop in shape as [|certain%throughout_sound].
    - eapply concave_context; eauto using everywhere_throughout, all_normed.
    - eapply monotone_context; eauto. }
  rewrite value_fill. apply (plug_monotone _ _ _ _ increasing). split; [now apply approx_nonnegative|].
  apply (premises i); [lia| |exact here]. apply admissible_goal, proved. lia.
Qed.

Lemma frame_sound u : sound (frame_rule w cited u).
Proof.
  unfold frame_rule. destruct m; [easy|]. set (kept := negb _).
  assert (kept = true -> forall s t, ends analysed (at_place p) s t -> value u t = value u s) as same.
  { intros H%negb_true_iff s t run. eauto using value_unmentioned, assigns_sound. }
  assert (forall a b, justifies level d p Value (only_if kept
    (Inference [Judgement p Value w a b] (tmul u a) (tmul u b)
       [not_negative (Before p) u; not_negative (After p) a]))) as scaled.
  { intros. begin_rule. intros _ s here. assert (0 <= value u s) by eauto using not_negative_sound.
    rewrite value_mul. eapply bounds_ext.
    - apply bounds_scale; trivial. intros _. apply H1; auto using admissible_goal.
    - intros n. cbv beta. rewrite <- approx_scale by trivial. apply approx_ext. intros t run.
      unfold positive_part. now rewrite value_mul, (same checked s t), <- RmaxRmult, Rmult_0_r. }
  destruct d; [destruct cited|]; try apply scaled. cbn [side_of]. begin_rule. intros _ s here.
  assert (0 <= value u s) by eauto using not_negative_sound. cbn [bounds].
  rewrite (approx_ext _ _ _ _ _ (fun _ => value u s)).
  - apply approx_at_most; auto using everywhere_throughout, all_normed with real.
  - intros t run. unfold positive_part. rewrite (same checked s t run). extrema.
Qed.

Lemma add_sound : sound (add_rule w cited).
Proof.
  unfold add_rule. set (a := post (premise cited 0)). set (b := post (premise cited 1)). begin_rule.
  intros _ s here. rewrite value_add. eapply bounds_compare.
  - apply bounds_plus; [apply H1|apply H2]; auto using admissible_goal.
  - intros n. cbv beta. rewrite (approx_ext _ _ _ _ _ (fun t => positive_part a t + positive_part b t)).
    + destruct d; [apply approx_split|]. apply within_equal. rewrite !approx_tree.
      now apply worth_add, never_lacks.
    + intros t there%(present_after _ _ _ _ here). unfold positive_part. rewrite value_add.
      assert (0 <= value a t /\ 0 <= value b t) as [] by eauto using not_negative_sound. extrema.
Qed.

End Modular.
