(** The two rules [loop] (sections 7 and 8). *)

From Tickproof Require Import Rules.Judgements Semantics.Climbing.

Section Loops.
Context {world : setting}.

Definition loop_rule (p : place) (m : mode) (w : side) (f g : term) (cited : list judgement) :=
  match at_place p with
  | While a c _ =>
      let h := pre (premise cited 0) in
      let head := facts (Inner p) in
      let round := Judgement (Part 0 p) m w g h in
      let invariant :=
        [not_negative (Inner p) g;
         compares w head (And a c) h g;
         compares w head (Not (And a c)) (guard a f) g] in
      match w with
      | Upper => Some (Inference [round] f g invariant)
      | Lower =>
          let V := post (premise cited 1) in
          let W := pre (premise cited 1) in
          Some (Inference [round; Judgement (Part 0 p) Value Upper V W] f g
                  (invariant ++ [not_negative (Inner p) V; entails head (And a c) (tadd g W) V]))
      end
  | _ => None
  end.

Context {support : supported}.
Variables (level : Z) (p : place) (m : mode) (f g h : term).

Section Loop.
Variables (a c : condition) (B : command).
Hypothesis E : at_place p = While a c B.

Let loop n := approx analysed m n (While a c B) (positive_part f).
Let head := facts (Inner p).

Lemma after_body : After (Part 0 p) = Inner p.
Proof. simpl. now rewrite E. Qed.

Lemma at_body : at_place (Part 0 p) = B.
Proof. simpl. now rewrite E. Qed.

(** What the goals for a round and for the exit say at a store. *)
Lemma invariant_cases d s :
  valid (compares (side_of d) head (And a c) h g) ->
  valid (compares (side_of d) head (Not (And a c)) (guard a f) g) ->
  present level (Inner p) s ->
  within d (if test a s then if test c s then value h s else value f s else 0) (value g s).
Proof.
  intros round exit [known _].
  pose proof (compares_sound _ _ _ _ _ s round known) as inside.
  pose proof (compares_sound _ _ _ _ _ s exit known) as outside.
  rewrite value_guard in outside. cbn [test] in *. destruct (test a s), (test c s); auto.
Qed.

Lemma park fuel :
  judged level (Above fuel) (Part 0 p) m g h -> valid (not_negative (Inner p) g) ->
  valid (compares Upper head (And a c) h g) -> valid (compares Upper head (Not (And a c)) (guard a f) g) ->
  judged level (Above fuel) p m f g.
Proof.
  intros body sign round exit condition s here%(enter_loop _ _ _ _ _ _ E). rewrite E. revert s here.
  enough (forall n, (n <= fuel)%nat -> forall s, present level (Inner p) s -> loop n s <= value g s) as H
    by now apply H.
  induction n as [|n IH]; intros shallow s here; [now apply (not_negative_sound _ _ _ _ sign here)|].
  eapply Rle_trans; [|apply (invariant_cases (Above fuel) s round exit here)].
  pose proof (leave_head _ _ _ _ _ _ E here) as next. unfold loop. cbn [approx clause].
  destruct (test a s); [|lra]. specialize (next eq_refl). destruct (test c s).
  - eapply Rle_trans; [apply (approx_deeper _ _ n fuel); [lia|auto with signs]|].
    rewrite <- at_body at 1. apply (judged_compose _ _ _ _ _ _ (fun _ => loop n) _ body); trivial.
    + rewrite after_body. now apply admissible_goal.
    + unfold loop. auto with signs.
    + rewrite after_body. apply IH. lia.
  - apply (admissible_within _ (Above fuel) _ _ _ condition next).
Qed.

Lemma from_below V W :
  judged level Below (Part 0 p) m g h -> (forall fuel, judged level (Above fuel) (Part 0 p) Value V W) ->
  valid (not_negative (Inner p) g) ->
  valid (compares Lower head (And a c) h g) -> valid (compares Lower head (Not (And a c)) (guard a f) g) ->
  valid (not_negative (Inner p) V) -> valid (entails head (And a c) (tadd g W) V) ->
  judged level Below p m f g.
Proof.
  intros body witness sign round exit sign_V descent _ s here%(enter_loop _ _ _ _ _ _ E). rewrite E.
  assert (forall n, nonnegative (loop n)) as loop_sign by (unfold loop; auto with signs).
  apply (climb (fun x y => forall t, present level (Inner p) t ->
                  bounds Below (fun n => loop n t) (x * value g t - y * value V t)) _ _ (value V s)).
  - intros y ? t ?%(not_negative_sound _ _ _ _ sign_V).
    apply bounds_below_zero; [intros; apply loop_sign|nra].
  - clear s here. intros x y ? ? ? IH s here.
    pose proof (not_negative_sound _ _ _ _ sign here). pose proof (not_negative_sound _ _ _ _ sign_V here).
    pose proof (invariant_cases Below s round exit here) as order.
    pose proof (entails_sound _ _ _ _ s descent (proj1 here)) as drop. rewrite value_add in drop.
    pose proof (leave_head _ _ _ _ _ _ E here) as next.
    apply bounds_unfold; auto with signs. cbn [clause test within] in *.
    destruct (test a s); [|apply bounds_constant; simpl; nra]. specialize (next eq_refl).
    destruct (test c s); [specialize (drop eq_refl)|].
    2: { apply bounds_constant. pose proof (Rmax_r 0 (value f s)). unfold positive_part. simpl. nra. }
    apply (bounds_weaken _ _ (x * value h s + - y * value W s)); [|simpl; nra].
    apply (bounds_ext _ (fun n => approx analysed m n (at_place (Part 0 p)) (loop n) s));
      [|intros; now rewrite at_body].
    apply (bounds_compose _ _ _ _ loop (fun t => x * positive_part g t - y * positive_part V t)); trivial.
    + intros t there%(present_after _ _ _ _ next). rewrite after_body in there. unfold positive_part.
      rewrite !Rmax_right; eauto using not_negative_sound.
    + eapply bounds_compare.
      * apply bounds_plus; [apply bounds_scale; trivial; intros _; apply (body I s next)|apply bounds_itself].
      * intros n. eapply Rle_trans; [|apply approx_difference; lra].
        assert (admissible level (Above n) (After (Part 0 p)) V) as allowed
          by (rewrite after_body; now apply admissible_goal).
        specialize (witness n allowed s next). cbn [bounds] in witness. nra.
  - intros y _ H. apply (bounds_equal _ _ _ _ (H s here)). lra.
Qed.

End Loop.
End Loops.

Lemma loop_sound {world : setting} {support : supported} level d p m f g cited :
  justifies level d p m (loop_rule p m (side_of d) f g cited).
Proof.
  unfold loop_rule. destruct (at_place p) eqn:E; try easy.
  destruct d; cbn [side_of app]; begin_rule.
  - apply (park _ _ _ _ _ (pre (premise cited 0)) _ _ _ E); assumption.
  - apply (from_below _ _ _ _ _ (pre (premise cited 0)) _ _ _ E (post (premise cited 1)) (pre (premise cited 1)));
      assumption.
Qed.
