(** The rule [rounds]: a loop from below, by induction on the level (sections 7 and 8). *)

From Tickproof Require Import Rules.Judgements.

Section Rounds.
Context {world : setting}.

Definition natural : condition := Compare (Var level_variable) GreaterEqual (Number 0).

Definition rounds_rule (p : place) (m : mode) (w : side) (f : term) (round : judgement) (t : term) :=
  match at_place p with
  | While a c _ =>
      let L := post round in
      let next := subst level_variable (tadd (tvar level_variable) tone) L in
      let head := facts (Inner p) in
      only_if (same_side w Lower && is_integer t && negb (mentions (same_variable level_variable) f))
        (Inference [Judgement (Part 0 p) m Lower L (pre round)] f (twhen t (subst level_variable t L))
           [entails head always (subst level_variable (tinteger 0) L) tzero;
            entails head (And natural (And a c)) next (pre round);
            entails head (And natural (Not (And a c))) next (guard a f)])
  | _ => None
  end.

Context {support : supported}.

Definition at_level (k : Z) (s : store) : store := set s level_variable (inject_Z k).

Lemma present_at_level level k q s : present level q s -> present k q (at_level k s).
Proof.
  intros [known _]. unfold at_level. split.
  - intros u fact. rewrite value_set; eauto using level_unmentioned.
  - rewrite get_set, same_variable_refl. pose proof level_integer.
    destruct level_variable; [unfold stored; now rewrite Qfloor_Z|discriminate].
Qed.

Lemma level_value level q s : present level q s -> Q2R (get s level_variable) = IZR level.
Proof. intros [_ ->]. apply Q2R_integer. Qed.

Lemma approx_at_level m n p f k s : mentions (same_variable level_variable) f = false ->
  approx analysed m n (at_place p) (positive_part f) (at_level k s)
  = approx analysed m n (at_place p) (positive_part f) s.
Proof.
  intros unread. apply approx_ignores; [apply everywhere_throughout, level_ignored|].
  intros r. unfold positive_part. now rewrite value_set.
Qed.

Section Induction.
Variables (p : place) (m : mode) (f L h : term) (a c : condition) (B : command).
Hypothesis E : at_place p = While a c B.
Hypothesis unread : mentions (same_variable level_variable) f = false.
Hypothesis round : forall k, judged k Below (Part 0 p) m L h.

Let loop n := approx analysed m n (at_place p) (positive_part f).
Let next := subst level_variable (tadd (tvar level_variable) tone) L.
Let head := facts (Inner p).

Hypothesis start : valid (entails head always (subst level_variable (tinteger 0) L) tzero).
Hypothesis again : valid (entails head (And natural (And a c)) next h).
Hypothesis exit : valid (entails head (And natural (Not (And a c))) next (guard a f)).

Lemma one_round k s : (0 <= k)%Z -> present k (Inner p) s ->
  (forall t, present k (Inner p) t -> bounds Below (fun n => loop n t) (value L t)) ->
  bounds Below (fun n => loop n s) (value next s).
Proof.
  intros sign here IH.
  assert (test natural s = true) as counted.
  { cbn [natural test related eval]. apply Qle_bool_iff, Rle_Qle.
    rewrite (level_value _ _ _ here), Q2R_zero. now apply IZR_le. }
  pose proof (entails_sound _ _ _ _ s again (proj1 here)) as inside.
  pose proof (entails_sound _ _ _ _ s exit (proj1 here)) as outside. rewrite value_guard in outside.
  change (test (And natural ?x) s) with (test natural s && test x s) in inside, outside.
  rewrite counted in inside, outside. cbn [test andb] in inside, outside.
  pose proof (leave_head _ _ _ _ _ _ E here) as later. pose proof (Rmax_r 0 (value f s)).
  unfold loop in *. rewrite E in *. apply bounds_unfold; auto with signs. cbn [clause].
  destruct (test a s); [|now apply bounds_constant, outside]. destruct (test c s).
  - apply (bounds_weaken _ _ (value h s)); [|now apply inside].
    eapply bounds_ext; [|intros n; now rewrite <- (part_at _ _ 0 E : _ = B) at 1].
    apply (judged_compose _ _ _ _ _ _ _ _ (round k)); [easy|auto|auto with signs|].
    cbn [after]. now rewrite E.
  - apply bounds_constant. specialize (outside eq_refl). unfold positive_part. simpl. lra.
Qed.

Lemma all_rounds k : (0 <= k)%Z -> forall level s, present level (Inner p) s ->
  bounds Below (fun n => loop n s) (value L (at_level k s)).
Proof.
  revert k. apply (natlike_ind (fun k => forall level s, present level (Inner p) s ->
                                   bounds Below (fun n => loop n s) (value L (at_level k s)))).
  - intros level s [known _]. apply bounds_below_zero; [intros; apply approx_nonnegative, positive_part_nonnegative|].
    unfold at_level. rewrite <- value_subst_constant, <- (value_zero s). now apply (entails_sound _ _ _ _ _ start).
  - intros k sign IH level s here%(present_at_level _ k).
    apply (bounds_ext _ (fun n => loop n (at_level k s))); [|intros; symmetry; now apply approx_at_level].
    eapply bounds_equal; [apply (one_round k); trivial|].
    + intros t there. specialize (IH _ _ there). unfold at_level in IH. now rewrite <- (proj2 there), set_get in IH.
    + unfold next. rewrite (value_subst_integer _ _ _ _ (Z.succ k)); [unfold at_level; now rewrite set_twice|].
      now rewrite value_add, value_var, value_one, (level_value _ _ _ here), succ_IZR.
Qed.

End Induction.

Lemma rounds_sound level d p m f round t :
  (d = Below -> forall other, stands other Below round) ->
  forall i, rounds_rule p m (side_of d) f round t = Some i -> needs i = [round] -> Forall valid (goals i) ->
  judged level d p m (new_post i) (new_pre i).
Proof.
  unfold rounds_rule. intros settled i. destruct (at_place p) eqn:E; try easy.
  intros [[[lower integer]%andb_prop unread%negb_true_iff]%andb_prop <-]%only_if_some [= same] proved.
  destruct d; [discriminate|]. specialize (settled eq_refl). rewrite <- same in settled.
  cbn [goals new_post new_pre] in *. split_all. intros _ s here%(enter_loop _ _ _ _ _ _ E).
  destruct (is_integer_sound t s integer) as [k size%Qeq_eqR]. rewrite Q2R_integer in size. fold (value t s) in size.
  rewrite value_when, size, (value_subst_integer _ _ _ _ _ size). destruct Rle_dec as [sign%le_IZR|].
  - eapply (all_rounds _ _ _ _ _ _ _ _ E unread settled); eassumption.
  - apply bounds_below_zero; [intros; apply approx_nonnegative, positive_part_nonnegative|lra].
Qed.

End Rounds.
