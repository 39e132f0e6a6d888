(** What a command can do, in its own text and in the procedures that it can reach (section 6). *)

From Tickproof Require Import Semantics.Approximants Semantics.Quadrature.

Definition parts_of (C : command) : list command :=
  match C with
  | Sequence parts => parts
  | If _ a b | Demonic a b => [a; b]
  | Random branches => map snd branches
  | While _ _ B => [B]
  | _ => []
  end.

Fixpoint everywhere (ok : command -> bool) (C : command) : bool :=
  ok C &&
  match C with
  | Sequence parts => forallb (everywhere ok) parts
  | If _ a b | Demonic a b => everywhere ok a && everywhere ok b
  | Random branches => forallb (fun branch => everywhere ok (snd branch)) branches
  | While _ _ B => everywhere ok B
  | _ => true
  end.

Lemma everywhere_parts ok C : everywhere ok C = true ->
  ok C = true /\ forall D, In D (parts_of C) -> everywhere ok D = true.
Proof.
  destruct C; simpl; intros [here rest]%andb_prop; split; trivial; split_checks;
    try (intuition congruence); rewrite forallb_forall in rest; trivial.
  intros D (branch & <- & ?)%in_map_iff. auto.
Qed.

Fixpoint calls (C : command) : list nat :=
  match C with
  | Sequence parts => flat_map calls parts
  | If _ a b | Demonic a b => calls a ++ calls b
  | Random branches => flat_map (fun branch => calls (snd branch)) branches
  | While _ _ B => calls B
  | Call i => [i]
  | _ => []
  end.

Section Effects.
Variable P : program.

(** [ok] holds of every command that a run can meet, where only some calls are entered. *)
CoInductive Always (enters : nat -> bool) (ok : command -> bool) (C : command) : Prop := {
  always_here : ok C = true;
  always_part : forall D, In D (parts_of C) -> Always enters ok D;
  always_call : forall i, C = Call i -> enters i = true -> Always enters ok (body (callee P i))
}.

(** The procedures that [C] can reach. [always_among] confirms that none is missing. *)
Definition reachable (C : command) : list nat :=
  Nat.iter (length (procedures P))
    (fun found => nodup Nat.eq_dec (found ++ flat_map (fun i => calls (body (callee P i))) found))
    (calls C).

Definition always_among (found : list nat) (enters : nat -> bool) (ok : command -> bool) C : bool :=
  let check := everywhere (fun D =>
    ok D && match D with Call i => existsb (Nat.eqb i) found | _ => true end) in
  check C && forallb (fun i => if enters i then check (body (callee P i)) else true) found.

Lemma always_among_sound found enters ok C :
  always_among found enters ok C = true -> Always enters ok C.
Proof.
  intros [own others]%andb_prop. rewrite forallb_forall in others. revert C own. cofix IH.
  intros C [[here called]%andb_prop parts]%everywhere_parts. constructor; [exact here| |].
  - intros D part. apply IH, parts, part.
  - intros i -> entered. apply IH.
    apply existsb_exists in called as (j & listed%others & <-%Nat.eqb_eq).
    now rewrite entered in listed.
Qed.

Definition Throughout : (command -> bool) -> command -> Prop := Always (fun _ => true).
Definition throughout ok C : bool := always_among (reachable C) (fun _ => true) ok C.

Lemma throughout_sound ok C : throughout ok C = true -> Throughout ok C.
Proof. apply always_among_sound. Qed.

Lemma always_branch enters ok branches p C :
  Always enters ok (Random branches) -> In (p, C) branches -> Always enters ok C.
Proof. intros H listed. apply (always_part _ _ _ H), (in_map snd _ _ listed). Qed.

(** *** Assigned variables *)

Definition spares (x : variable) (C : command) : bool :=
  match C with
  | Assign y _ | Draw y _ => negb (same_variable x y)
  | _ => true
  end.

Definition Keeps (x : variable) : command -> Prop :=
  Always (fun i => negb (among (locals (callee P i)) x)) (spares x).

Definition assigns (C : command) : variable -> bool :=
  let found := reachable C in
  fun x => negb (always_among found (fun i => negb (among (locals (callee P i)) x)) (spares x) C).

Lemma keeps_sound x C s t : ends P C s t -> Keeps x C -> get t x = get s x.
Proof.
  revert C s t.
  apply (ends_induction P (fun C s t => Keeps x C -> get t x = get s x)
           (fun parts s t => (forall D, In D parts -> Keeps x D) -> get t x = get s x));
    unfold Keeps; intros; trivial;
    try match goal with H : Always _ _ _ |- _ => pose proof H as [here part call] end;
    simpl in *; split_checks; eauto using always_branch; rewrite ?get_set, ?here; trivial.
  - transitivity (get r x); auto.
  - unfold returned. rewrite get_restore. specialize (call i eq_refl). destruct (among _ x); auto.
  - transitivity (get r x); auto.
Qed.

(** The second half of Lemma 1. *)
Lemma assigns_sound C s t x : ends P C s t -> assigns C x = false -> get t x = get s x.
Proof. intros run H%negb_false_iff%always_among_sound. exact (keeps_sound _ _ _ _ run H). Qed.

(** *** Free, certain and choiceless commands *)

Definition avoids (k : effect) (C : command) : bool :=
  match k, C with
  | Ticking, Tick _ | Probabilistic, (Draw _ _ | Random _) | Choosing, Demonic _ _ => false
  | _, _ => true
  end.

Lemma unroll_lacks k n : forall C s, Throughout (avoids k) C -> lacks k (unroll P n C s).
Proof.
  unfold Throughout. induction n as [|n IH]; intros C s H; [exact I|].
  pose proof H as [here part call].
  destruct C; cbn [unroll parts_of In] in *; split_tests; simpl;
    try apply lacks_graft; try apply lacks_shares; repeat split; simpl;
    eauto using always_branch; try (intros ->; discriminate).
  clear H here call. revert s. induction parts; simpl in *; auto 6 using lacks_graft.
Qed.

(** *** Probabilities that sum to at most 1 *)

Definition any_store : store := {| integers := fun _ => 0%Z; rationals := fun _ => Qcanon.Q2Qc 0 |}.

Definition normed (C : command) : bool :=
  match C with
  | Draw _ (Uniform _ _ | Continuous _ _ _ _) => true
  | Draw _ d => is_proper (quick_outcomes d any_store)
  | Random branches => is_proper branches
  | _ => true
  end.

Lemma normed_draw x d s : normed (Draw x d) = true -> proper (outcomes d s).
Proof.
  destruct d; cbn [normed]; rewrite ?quick_outcomes_equal; intros checked; [apply discrete_proper; trivial..|].
  - apply uniform_proper.
  - now apply is_proper_sound.
  - now apply is_proper_sound.
  - apply continuous_proper.
Qed.

Lemma weighted_at_most {A} (choices : list (Q * A)) f u : proper choices -> 0 <= u ->
  (forall p a, In (p, a) choices -> f a <= u) -> weighted choices f <= u.
Proof.
  intros [_ total] sign below%(weighted_monotone _ f (fun _ => u)).
  rewrite weighted_constant in below. nra.
Qed.

(** Lemma 2: evt(1) ≤ 1. *)
Lemma approx_at_most u n : 0 <= u -> forall C f s,
  Throughout normed C -> (forall t, f t <= u) -> approx P Value n C f s <= u.
Proof.
  unfold Throughout. intros sign. induction n as [|n IH]; intros C f s H below; [exact sign|].
  pose proof H as [here part call].
  destruct C; cbn [approx clause charge parts_of In] in *; split_tests;
    rewrite ?Rplus_0_l; auto 6 using Rmax_lub.
  - apply weighted_at_most; eauto using normed_draw.
  - clear H here call. revert s. induction parts; simpl in *; auto 6.
  - apply weighted_at_most; eauto using is_proper_sound, always_branch.
Qed.

(** *** Variables that are neither read nor assigned *)

Definition ignores (x : variable) (C : command) : bool :=
  match C with
  | Tick e => absent x e
  | Assume c | If c _ _ => untested x c
  | Assign y e => negb (same_variable y x) && absent x e
  | Draw y d => negb (same_variable y x) && undrawn x d
  | While a c _ => untested x a && untested x c
  | Call i => negb (among (locals (callee P i)) x)
  | _ => true
  end.

Lemma ignored_kept x C : Throughout (ignores x) C -> Keeps x C.
Proof.
  revert C. cofix IH. intros C H. constructor.
  - apply always_here in H as here. clear IH H.
    destruct C as [| | | |y e|y d| | | | | |]; trivial; simpl in *;
      destruct (same_variable_spec x y) as [->|]; trivial; now rewrite same_variable_refl in here.
  - intros D listed. apply IH, (always_part _ _ _ H), listed.
  - intros i E _. apply IH, (always_call _ _ _ H i E eq_refl).
Qed.

Lemma approx_ignores m x v n : forall C f g, Throughout (ignores x) C ->
  (forall t, f (set t x v) = g t) -> forall s, approx P m n C f (set s x v) = approx P m n C g s.
Proof.
  unfold Throughout. induction n as [|n IH]; intros C f g H same s; [reflexivity|].
  pose proof H as [here part call].
  destruct C; cbn [approx clause parts_of In ignores] in *; split_checks; unfold real;
    rewrite ?eval_absent, ?test_untested, ?outcomes_undrawn by trivial;
    split_tests; rewrite ?same; auto 6.
  - now rewrite set_swap.
  - apply weighted_ext. intros. now rewrite set_swap.
  - clear H here call. revert s. induction parts; simpl in *; auto 6.
  - apply weighted_ext. eauto using always_branch.
  - f_equal; auto.
  - apply IH; auto. intros t. unfold returned. now rewrite restore_set.
Qed.

End Effects.
