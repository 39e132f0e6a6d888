(** The rules for commands without loops or calls (section 7). Each takes the step's place [p],
    mode [m], side [w], post [f] and pre [g], and the judgements that it cites. *)

From Tickproof Require Import Rules.Judgements Rules.Coins.

Definition weighted_sum {A} (choices : list (Q * A)) (f : A -> term) : term :=
  fold_right (fun '(p, a) => tadd (tscale (clamp p) (f a))) tzero choices.

Lemma value_weighted_sum {A} (choices : list (Q * A)) f s :
  value (weighted_sum choices f) s = weighted choices (fun a => value (f a) s).
Proof.
  induction choices as [|[p a] rest IH]; simpl; autorewrite with value; now rewrite ?IH.
Qed.

(** The outcomes of a draw whose range is constant once [put] is applied. *)
Definition fixed_outcomes (put : term -> term) (d : distribution) : option (list (Q * Z)) :=
  match d with
  | Uniform a b =>
      match as_constant (put (norm a)), as_constant (put (norm b)) with
      | Some low, Some high =>
          if Qle_bool (high - low) 99999
          then Some (integer_outcomes (Uniform (Number low) (Number high)) any_store)
          else None
      | _, _ => None
      end
  | Continuous _ _ _ _ => None
  | _ => Some (quick_outcomes d any_store)
  end.

Lemma fixed_outcomes_sound put d choices s t : (forall u, value (put u) s = value u t) ->
  fixed_outcomes put d = Some choices -> is_discrete d = true /\ integer_outcomes d t = choices.
Proof.
  intros H. destruct d as [a b| | |]; cbn [fixed_outcomes]; [|rewrite ?quick_outcomes_equal; now intros [= <-]..].
  assert (forall e q, as_constant (put (norm e)) = Some q -> Qfloor (eval e t) = Qfloor q) as constant.
  { intros e q E%(as_constant_sound _ _ s). apply Qfloor_comp.
    rewrite <- E, <- norm_value. apply eqR_Qeq, eq_sym, H. }
  destruct (as_constant (put (norm a))) eqn:A, (as_constant (put (norm b))) eqn:B; try discriminate.
  destruct (Qle_bool _ _); [|discriminate].
  cbn [integer_outcomes eval]. rewrite (constant _ _ A), (constant _ _ B). now intros [= <-].
Qed.

(** The branches of a probabilistic choice, by their indices from [i] on. *)
Fixpoint numbered (i : nat) (branches : list (Q * command)) : list (Q * nat) :=
  match branches with
  | [] => []
  | (q, _) :: rest => (q, i) :: numbered (S i) rest
  end.

Lemma weighted_numbered branches f :
  weighted branches f = weighted (numbered 0 branches) (fun i => f (nth i (map snd branches) Halt)).
Proof.
  change (map snd branches) with ([] ++ map snd branches). change O with (length (@nil command)).
  generalize (@nil command). induction branches as [|[q C] rest IH]; intros seen; simpl; trivial.
  now rewrite nth_middle, (IH (seen ++ [C])), last_length, <- app_assoc.
Qed.

Lemma in_numbered branches : forall start q i, In (q, i) (numbered start branches) ->
  (start <= i < start + length branches)%nat.
Proof.
  induction branches as [|[r C] rest IH]; simpl; intros start q i; [tauto|].
  intros [[= _ <-]|?%IH]; lia.
Qed.

Section Rules.
Context {world : setting}.
Variables (p : place) (m : mode) (w : side) (f g : term) (cited : list judgement).

Let concluding (result : term) := Some (Inference [] f result []).
Let bound (i : nat) : term := pre (premise cited i).
Let branch (i : nat) : judgement := Judgement (Part i p) m w f (bound i).

Definition skip_rule := match at_place p with Skip => concluding f | _ => None end.

Definition halt_rule := match at_place p with Halt => concluding tzero | _ => None end.

Definition tick_rule :=
  match at_place p, m with
  | Tick e, Cost => concluding (tadd (tpos (norm e)) f)
  | Tick _, Value => concluding f
  | _, _ => None
  end.

Definition assume_rule := match at_place p with Assume c => concluding (guard c f) | _ => None end.

Definition assign_rule :=
  match at_place p with Assign x e => concluding (subst x (norm e) f) | _ => None end.

Definition draw_rule :=
  match at_place p with
  | Draw x d =>
      match fixed_outcomes (fun t => t) d with
      | Some choices =>
          let D := first_denominator choices in
          concluding (tscale (1 # D) (weighted_sum (magnified D choices) (fun v => subst x (tinteger v) f)))
      | None => None
      end
  | _ => None
  end.

Definition uniform_rule (F : term) :=
  match at_place p with
  | Draw x (Uniform a b) =>
      let beyond := tadd (norm b) tone in
      Some (Inference [] f g
        [compares w (facts (After p)) (in_range_of x (Uniform a b))
           f (tsub (subst x (tadd (tvar x) tone) F) F);
         compares w (facts (Before p)) (Compare a LessEqual b)
           (tsub (subst x beyond F) (subst x (norm a) F)) (tmul (tsub beyond (norm a)) g);
         compares w (facts (Before p)) (Compare a Greater b) tzero g])
  | _ => None
  end.

Definition coin_rule :=
  match as_coin (at_place p) with
  | Some (Coin x q c) =>
      let tails := subst x (tinteger 0) f in
      concluding (guard c (tadd tails (tmul (norm q) (tsub (subst x (tinteger 1) f) tails))))
  | None => None
  end.

(** The term at [stage p i]. *)
Definition between (i : nat) : term := if (i <? width analysed p)%nat then bound i else f.

Definition sequence_rule :=
  match at_place p with
  | Sequence _ =>
      Some (Inference
        (map (fun i => Judgement (Part i p) m w (between (1 + i)) (between i)) (seq 0 (width analysed p)))
        f (between 0) [])
  | _ => None
  end.

Definition if_rule :=
  match at_place p with
  | If c _ _ =>
      Some (Inference [branch 0; branch 1] f (tadd (bound 1) (guard c (tsub (bound 0) (bound 1)))) [])
  | _ => None
  end.

Definition random_rule :=
  match at_place p with
  | Random branches =>
      Some (Inference (map branch (seq 0 (length branches))) f
              (weighted_sum (numbered 0 branches) bound) [])
  | _ => None
  end.

Definition demonic_rule :=
  match at_place p, w, cited with
  | Demonic _ _, Lower, [chosen] =>
      let i := if same_place (about chosen) (Part 0 p) then 0%nat else 1%nat in
      Some (Inference [Judgement (Part i p) m w f g] f g [])
  | Demonic _ _, _, _ => Some (Inference [branch 0; branch 1] f (tmax (bound 0) (bound 1)) [])
  | _, _, _ => None
  end.

End Rules.

Section Soundness.
Context {world : setting} {support : supported}.
Variables (level : Z) (d : sense) (p : place) (m : mode) (f g : term) (cited : list judgement).

Local Notation sound := (justifies level d p m).
Local Notation w := (side_of d).

Local Ltac by_command E := destruct (at_place p) eqn:E; begin_rule.

Local Ltac at_end E :=
  eapply bounds_at_end; [eassumption..|]; rewrite E; eauto using ends.

Lemma skip_sound : sound (skip_rule p f).
Proof. unfold skip_rule. by_command E. intros ? s ?. unfold_command E. at_end E. Qed.

Lemma halt_sound : sound (halt_rule p f).
Proof.
  unfold halt_rule. by_command E. intros _ s _. unfold_command E.
  rewrite value_zero. apply bounds_itself.
Qed.

Lemma tick_sound : sound (tick_rule p m f).
Proof.
  unfold tick_rule. by_command E. destruct m; begin_rule; intros ? s ?; unfold_command E.
  - autorewrite with value. apply bounds_plus; [apply bounds_itself|at_end E].
  - simpl. rewrite Rplus_0_l. at_end E.
Qed.

Lemma assume_sound : sound (assume_rule p f).
Proof.
  unfold assume_rule. by_command E. intros ? s ?. unfold_command E. rewrite value_guard.
  split_tests; [at_end E|apply bounds_itself].
Qed.

Lemma assign_sound : sound (assign_rule p f).
Proof.
  unfold assign_rule. pose proof (all_typed p) as typed. by_command E. intros ? s ?. unfold_command E.
  rewrite (value_subst _ _ _ _ (eval e s)) by (rewrite value_norm; now apply fits_sound). at_end E.
Qed.

Lemma draw_sound : sound (draw_rule p f).
Proof.
  unfold draw_rule. by_command E. destruct fixed_outcomes eqn:found; begin_rule.
  intros ? s ?. unfold_command E. apply (fixed_outcomes_sound _ _ _ s s) in found as [discrete <-]; trivial.
  rewrite value_scale, value_weighted_sum, <- weighted_magnified, weighted_discrete by trivial.
  apply (bounds_weighted d _ (fun _ v => _)). intros q v listed%integer_outcome.
  rewrite value_subst_constant. at_end E.
Qed.

Lemma uniform_sound F : sound (uniform_rule p w f g F).
Proof.
  unfold uniform_rule. pose proof (all_typed p) as typed. by_command E.
  destruct d0 as [a b| | |]; [|easy..]. apply justifies_some.
  intros _ (each & (total & (empty & _)%Forall_cons_iff)%Forall_cons_iff)%Forall_cons_iff condition s here.
  unfold_command E. rewrite weighted_discrete by trivial. set (low := Qfloor (eval a s)). set (high := Qfloor (eval b s)).
  assert (real a s = IZR low /\ real b s = IZR high) as [A B].
  { simpl in typed. split_checks. split; now apply real_integer. }
  pose proof (Qle_bool_real (eval a s) (eval b s)) as decided.
  fold (real a s) (real b s) in decided. rewrite A, B in decided.
  inversion decided as [order T|order T]; symmetry in T.
  2: { cbn [integer_outcomes]. rewrite range_empty by (apply lt_IZR; fold low high; lra).
       apply bounds_constant. simpl. rewrite <- (value_zero s).
       apply (compares_sound _ _ _ _ _ _ empty (proj1 here)). simpl. now rewrite T. }
  set (sum v := value F (set s x (inject_Z v))).
  apply (bounds_weaken _ _ (weighted (integer_outcomes (Uniform a b) s) (fun v => sum (v + 1)%Z - sum v))).
  - apply (bounds_weighted d _ (fun _ v => _)). intros q v listed%integer_outcome.
    assert (ends analysed (at_place p) s (set s x (inject_Z v))) as run by (rewrite E; eauto using ends).
    apply (bounds_weaken _ _ _ _ (bounds_at_end _ _ _ _ _ _ condition here run)).
    apply (compares_sound _ _ _ _ _ (set s x (inject_Z v))) in each;
      [|apply (present_after _ _ _ _ here run)|eauto using outcome_in_range].
    rewrite value_sub, (value_subst_integer _ _ _ _ (v + 1)), set_twice in each; trivial.
    autorewrite with value. now rewrite get_set, same_variable_refl, stored_inject, plus_IZR.
  - cbn [integer_outcomes]. fold low high. rewrite uniform_telescope by now apply le_IZR.
    apply (compares_sound _ _ _ _ _ s) in total; [|apply here|exact T].
    rewrite value_sub, (value_subst_integer _ _ _ _ (high + 1)), (value_subst_integer _ _ _ _ low) in total
      by (autorewrite with value; rewrite ?plus_IZR; lra).
    autorewrite with value in total. rewrite A, B in total. rewrite plus_IZR, minus_IZR.
    fold (sum low) (sum (high + 1)%Z) in total.
    destruct d; simpl in *; apply (Rmult_le_reg_l (IZR high - IZR low + 1));
      rewrite <- ?Rmult_assoc, ?Rinv_r; lra.
Qed.

Lemma coin_sound : sound (coin_rule p f).
Proof.
  unfold coin_rule. destruct (as_coin _) as [[x q c]|] eqn:found; begin_rule.
  intros condition s here. destruct (as_coin_sound analysed _ _ _ _ s found) as [toss range heads tails].
  apply (bounds_ahead _ _ 3); auto with signs. eapply bounds_ext; [|intros n; apply toss].
  rewrite value_guard. destruct (test c s); [|apply bounds_itself]. specialize (range eq_refl).
  eapply bounds_equal.
  - apply bounds_plus; (apply bounds_scale; [lra|]); intros; eapply bounds_at_end; eauto.
  - autorewrite with value. lra.
Qed.

Lemma sequence_sound : sound (sequence_rule p m w f cited).
Proof.
  unfold sequence_rule. by_command E. rewrite Forall_map, Forall_forall in premises.
  intros condition s here. unfold_command E.
  enough (forall rest i, skipn i parts = rest ->
    admissible level d (stage analysed p i) (between p f cited i) /\
    forall t, present level (stage analysed p i) t ->
    bounds d (fun n => fold_right (approx analysed m n) (positive_part f) rest t)
      (value (between p f cited i) t)) as H.
  { apply (H parts O eq_refl). eauto using enter_sequence. }
  induction rest as [|C rest IH]; intros i suffix.
  - rewrite (stage_done _ _ _ _ E suffix). replace (between p f cited i) with f.
    + simpl. eauto using bounds_constant, admissible_within.
    + apply (f_equal (@length _)) in suffix. rewrite skipn_length in suffix. unfold between, width.
      rewrite E. simpl in *. destruct (Nat.ltb_spec i (length parts)); trivial. lia.
  - destruct (stage_more _ _ _ _ _ _ E suffix) as (<- & next & short & -> & following).
    destruct (IH _ next) as [allowed remaining]. rewrite <- following in *.
    specialize (premises i ltac:(apply in_seq; lia)). rewrite stands_judged in premises.
    split; [eauto using judged_admissible|]. intros t there. cbn [fold_right].
    apply (judged_compose _ _ _ _ _ _ _ _ premises); auto with signs.
Qed.

(** A branch ends where the whole does. *)
Lemma branch_bounds i h s : judged level d (Part i p) m f h -> After (Part i p) = After p ->
  admissible level d (After p) f -> present level (Before (Part i p)) s ->
  bounds d (fun n => approx analysed m n (nth i (parts_of (at_place p)) Halt) (positive_part f) s) (value h s).
Proof. intros H <- condition. now apply H. Qed.

Local Ltac by_branch H E s :=
  apply (branch_bounds _ _ s) in H; [rewrite E in H|simpl; now rewrite E|trivial..].

Lemma if_sound : sound (if_rule p m w f cited).
Proof.
  unfold if_rule. by_command E. intros condition s here%(enter_if _ _ _ _ _ _ E). unfold_command E.
  autorewrite with value. destruct (test _ s).
  - by_branch H E s. apply (bounds_equal _ _ _ _ H). lra.
  - by_branch H0 E s. apply (bounds_equal _ _ _ _ H0). lra.
Qed.

Lemma random_sound : sound (random_rule p m w f cited).
Proof.
  unfold random_rule. by_command E. rewrite Forall_map, Forall_forall in premises.
  intros condition s here. unfold_command E. rewrite value_weighted_sum.
  eapply bounds_ext; [|intros n; apply weighted_numbered].
  apply bounds_weighted. intros q i short%in_numbered.
  apply in_seq in short as listed. apply premises in listed. rewrite stands_judged in listed.
  by_branch listed E s; trivial. apply (enter_random _ _ _ _ _ E); trivial.
  unfold width. rewrite E. simpl. rewrite map_length. lia.
Qed.

Lemma demonic_sound : sound (demonic_rule p m w f g cited).
Proof.
  unfold demonic_rule. destruct (at_place p) eqn:E; try easy.
  assert (forall a b, sound (Some (Inference
    [Judgement (Part 0 p) m w f a; Judgement (Part 1 p) m w f b] f (tmax a b) []))) as both.
  { intros. begin_rule. intros condition s []%(enter_demonic _ _ _ _ _ E). unfold_command E.
    by_branch H E s. by_branch H0 E s. rewrite value_max. now apply bounds_max. }
  destruct w eqn:W; [apply both|]. destruct cited as [|chosen [|]]; try apply both.
  rewrite <- W. begin_rule. intros condition s []%(enter_demonic _ _ _ _ _ E). unfold_command E.
  destruct (same_place _ _); by_branch H E s; apply (bounds_compare _ _ _ _ H);
    destruct d; try discriminate; intros n; [apply Rmax_l|apply Rmax_r].
Qed.

End Soundness.
