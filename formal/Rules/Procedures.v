(** The rules [call] and [recursion] (sections 7 and 8). Derivations.v has the inductions that
    make a summary available to them. *)

From Tickproof Require Import Rules.Judgements Rules.Rounds.

Section Procedures.
Context {world : setting}.

(** The goals of an entry of [summaries], whose step states [j]. *)
Definition summary_goals (j : judgement) : option (list goal) :=
  match about j with
  | Body i =>
      only_if (negb (mentions (among (locals (callee analysed i))) (post j)))
        match on_side j with
        | Upper => [not_negative (Inner (Body i)) (post j); not_negative (Before (Body i)) (pre j)]
        | Lower => []
        end
  | _ => None
  end.

Definition summarises (j : judgement) : Prop :=
  exists asked, summary_goals j = Some asked /\ Forall valid asked.

Definition applies (j : judgement) (p : place) (m : mode) (w : side) : bool :=
  match at_place p with
  | Call i => same_judgement j (Judgement (Body i) m w (post j) (pre j))
  | _ => false
  end.

Definition call_rule (p : place) (m : mode) (w : side) (j : judgement) :=
  only_if (applies j p m w) (Inference [] (post j) (pre j) []).

Definition recursion_rule (p : place) (m : mode) (w : side) (j : judgement) (t : term) (settled : bool) :=
  let bound := subst level_variable t (pre j) in
  only_if (applies j p m w && same_side w Lower && is_integer t
           && negb (mentions (same_variable level_variable) (post j)))
    (Inference [] (post j)
       (if settled then bound else twhen t (twhen (tsub (tsub (tvar level_variable) tone) t) bound)) []).

Context {support : supported}.
Variables (p : place) (m : mode) (j : judgement).
Hypothesis summary : summarises j.

Lemma applies_sound w : applies j p m w = true -> exists i f g,
  at_place p = Call i /\ j = Judgement (Body i) m w f g /\
  (w = Upper -> valid (not_negative (Inner (Body i)) f) /\ valid (not_negative (Before (Body i)) g)) /\
  forall n s, approx analysed m (S n) (Call i) (positive_part f) s
              = approx analysed m n (at_place (Body i)) (positive_part f) s.
Proof.
  unfold applies. destruct (at_place p) as [| | | | | | | | | | |i]; try discriminate.
  intros same%same_judgement_equal. exists i, (post j), (pre j).
  destruct summary as (asked & found & proved). rewrite same in found.
  apply only_if_some in found as [global%negb_true_iff <-]. cbn [post pre on_side] in *.
  do 2 (split; trivial). split; [intros ->; now split_all|].
  intros n s. apply (approx_ext _ _ n). intros t _. unfold positive_part. f_equal.
  apply (value_unmentioned _ _ _ _ global). intros x E. unfold returned. now rewrite get_restore, E.
Qed.

Lemma call_above level fuel : (forall less, (less < fuel)%nat -> stands level (Above less) j) ->
  justifies level (Above fuel) p m (call_rule p m Upper j).
Proof.
  intros IH. unfold call_rule. begin_rule.
  destruct (applies_sound _ checked) as (i & f & g & E & -> & [at_end at_start] & same); trivial.
  intros _ s here%(enter_call _ _ _ _ E). rewrite E. cbn [bounds post pre].
  destruct fuel as [|fuel]; [apply (not_negative_sound _ _ _ _ at_start here)|].
  rewrite same. apply (IH fuel); auto using admissible_goal.
Qed.

Lemma call_below level : stands level Below j -> justifies level Below p m (call_rule p m Lower j).
Proof.
  intros IH. unfold call_rule. begin_rule.
  destruct (applies_sound _ checked) as (i & f & g & E & -> & _ & same).
  intros _ s here%(enter_call _ _ _ _ E). rewrite E. apply (bounds_ahead _ _ 1); auto with signs.
  apply (bounds_ext _ _ _ _ (IH I s here)). intros n. apply same.
Qed.

Lemma recursion_sound level d t settled :
  (d = Below -> forall other, settled = true \/ (0 <= other < level)%Z -> stands other Below j) ->
  justifies level d p m (recursion_rule p m (side_of d) j t settled).
Proof.
  intros IH. unfold recursion_rule. begin_rule.
  apply andb_prop in checked as [[[checked lower]%andb_prop integer]%andb_prop unread%negb_true_iff].
  destruct d; [discriminate|]. specialize (IH eq_refl).
  destruct (applies_sound _ checked) as (i & f & g & E & -> & _ & same). cbn [post pre] in *.
  intros _ s here%(enter_call _ _ _ _ E). rewrite E.
  destruct (is_integer_sound t s integer) as [other size%Qeq_eqR]. rewrite Q2R_integer in size.
  assert (settled = true \/ (0 <= other < level)%Z ->
          bounds Below (fun n => approx analysed m n (Call i) (positive_part f) s)
            (value (subst level_variable t g) s)) as smaller.
  { intros holding%IH. rewrite (value_subst_integer _ _ _ _ _ size).
    apply (bounds_ahead _ _ 1); auto with signs.
    eapply bounds_ext; [apply (holding I), (present_at_level _ _ _ _ here)|].
    intros n. cbn [Nat.add in_mode about post]. rewrite same. symmetry. now apply approx_at_level. }
  destruct settled; [auto|]. rewrite !value_when, !value_sub, value_var, value_one, (level_value _ _ _ here).
  fold (value t s) in size. rewrite size.
  repeat destruct Rle_dec;
    try (apply bounds_below_zero; [intros; apply approx_nonnegative, positive_part_nonnegative|lra]).
  apply smaller. right. split; [now apply le_IZR|apply lt_IZR; lra].
Qed.

End Procedures.
