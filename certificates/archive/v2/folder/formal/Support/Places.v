(** Places (section 2) and points (section 6). A place is a path here, and not a number. *)

From Tickproof Require Import Semantics.Approximants Semantics.Effects.

Inductive place := Main | Body (procedure : nat) | Part (index : nat) (whole : place).

(** [Inner] is the head of a loop, or the end of main or of a body. *)
Inductive point := Before (p : place) | Inner (p : place).

Fixpoint same_place (p q : place) : bool :=
  match p, q with
  | Main, Main => true
  | Body i, Body j => Nat.eqb i j
  | Part i p, Part j q => if Nat.eqb i j then same_place p q else false
  | _, _ => false
  end.

Lemma same_place_equal p : forall q, same_place p q = true <-> p = q.
Proof.
  induction p as [|i|i p IH]; intros [|j|j q]; simpl; try destruct (Nat.eqb_spec i j);
    rewrite ?IH; split; congruence.
Qed.

Definition same_point (a b : point) : bool :=
  match a, b with
  | Before p, Before q | Inner p, Inner q => same_place p q
  | _, _ => false
  end.

Lemma same_point_equal a b : same_point a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?same_place_equal; split; congruence. Qed.

Section Indexed.
  Context {A B : Type} (f : nat -> A -> list B).

  Fixpoint indexed (i : nat) (items : list A) : list B :=
    match items with
    | [] => []
    | a :: rest => f i a ++ indexed (S i) rest
    end.

  Lemma indexed_incl items : forall start i a,
    nth_error items i = Some a -> incl (f (i + start) a) (indexed start items).
  Proof.
    induction items as [|b rest IH]; intros start [|i] a; try discriminate; cbn [nth_error indexed].
    - intros [= ->]. apply incl_appl, incl_refl.
    - intros found. rewrite Nat.add_succ_comm. now apply incl_appr, IH.
  Qed.
End Indexed.

(** The places of [C], which is at [p], each before its parts. *)
Fixpoint walk (C : command) (p : place) : list place :=
  p ::
  match C with
  | Sequence parts => indexed (fun i part => walk part (Part i p)) 0 parts
  | If _ a b | Demonic a b => walk a (Part 0 p) ++ walk b (Part 1 p)
  | Random branches => indexed (fun i branch => walk (snd branch) (Part i p)) 0 branches
  | While _ _ B => walk B (Part 0 p)
  | _ => []
  end.

Lemma walk_part C p i D : nth_error (parts_of C) i = Some D -> incl (walk D (Part i p)) (walk C p).
Proof.
  destruct C; cbn [parts_of walk]; intros found; apply incl_tl;
    try (destruct i as [|[|[|i]]]; try discriminate; injection found as ->; auto with datatypes; fail).
  - apply (indexed_incl (fun i part => walk part (Part i p)) _ 0%nat) in found.
    now rewrite Nat.add_0_r in found.
  - rewrite nth_error_map in found. destruct (nth_error branches i) eqn:E; [|discriminate].
    apply (indexed_incl (fun i branch => walk (snd branch) (Part i p)) _ 0%nat) in E.
    injection found as <-. now rewrite Nat.add_0_r in E.
Qed.

Section Places.
Variable P : program.

(** [Halt] where the path leads nowhere. *)
Fixpoint command_at (p : place) : command :=
  match p with
  | Main => main P
  | Body i => body (callee P i)
  | Part i whole => nth i (parts_of (command_at whole)) Halt
  end.

Definition width (p : place) : nat := length (parts_of (command_at p)).

Fixpoint after (p : place) : point :=
  match p with
  | Main | Body _ => Inner p
  | Part i whole =>
      match command_at whole with
      | Sequence parts => if (S i <? length parts)%nat then Before (Part (S i) whole) else after whole
      | While _ _ _ => Inner whole
      | _ => after whole
      end
  end.

(** The point of the sequence at [p] that lies after [i] of its parts. *)
Definition stage (p : place) (i : nat) : point :=
  if (i <? width p)%nat then Before (Part i p) else after p.

Lemma stage_more p parts i C rest : command_at p = Sequence parts -> skipn i parts = C :: rest ->
  command_at (Part i p) = C /\ skipn (S i) parts = rest /\ (i < width p)%nat /\
  stage p i = Before (Part i p) /\ after (Part i p) = stage p (S i).
Proof.
  intros E suffix. unfold stage, width. cbn [command_at after]. rewrite E. cbn [parts_of].
  assert (nth i parts Halt = C /\ skipn (S i) parts = rest /\ (i < length parts)%nat) as (? & ? & short).
  { clear E. revert parts suffix. induction i as [|i IH]; intros [|D parts]; try discriminate.
    - intros [= -> ->]. simpl. auto with arith.
    - intros (? & ? & ?)%IH. repeat split; trivial. simpl. lia. }
  repeat split; trivial. now apply Nat.ltb_lt in short as ->.
Qed.

Lemma stage_done p parts i : command_at p = Sequence parts -> skipn i parts = [] -> stage p i = after p.
Proof.
  intros E suffix%(f_equal (@length _)). rewrite skipn_length in suffix.
  unfold stage, width. rewrite E. simpl in *. destruct (Nat.ltb_spec i (length parts)); trivial. lia.
Qed.

Lemma branch_at p branches i q C : command_at p = Random branches -> nth_error branches i = Some (q, C) ->
  command_at (Part i p) = C /\ (i < width p)%nat /\ after (Part i p) = after p.
Proof.
  intros E found%(map_nth_error snd). unfold width. cbn [command_at after]. rewrite E. simpl in *.
  repeat split; [now apply nth_error_nth|apply nth_error_Some; congruence].
Qed.

Definition all_places : list place :=
  indexed (fun i procedure => walk (body procedure) (Body i)) 0 (procedures P) ++ walk (main P) Main.

Lemma all_places_complete p : command_at p = Halt \/ In p all_places.
Proof.
  enough (command_at p = Halt \/ incl (walk (command_at p) p) all_places) as [|H];
    [auto|right; apply H; destruct (command_at p); now left|].
  unfold all_places. induction p as [|i|i p [E|IH]]; cbn [command_at].
  - auto with datatypes.
  - unfold callee. rewrite <- nth_default_eq. unfold nth_default.
    destruct (nth_error (procedures P) i) eqn:E; [right|now left].
    apply (indexed_incl (fun i procedure => walk (body procedure) (Body i)) _ 0%nat) in E.
    rewrite Nat.add_0_r in E. now apply incl_appl.
  - rewrite E. left. now destruct i.
  - rewrite <- nth_default_eq. unfold nth_default.
    destruct (nth_error _ i) eqn:E; [right|now left]. eauto using incl_tran, walk_part.
Qed.

Lemma everywhere_throughout ok :
  (forall p, ok (command_at p) = true) -> forall p, Throughout P ok (command_at p).
Proof.
  intros H. unfold Throughout. cofix IH. intros p. constructor.
  - apply H.
  - intros D listed. destruct (In_nth _ _ Halt listed) as (i & _ & <-). apply (IH (Part i p)).
  - intros i _ _. apply (IH (Body i)).
Qed.

End Places.
