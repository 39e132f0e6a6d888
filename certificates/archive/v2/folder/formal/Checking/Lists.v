(** Lists with binary indices, which stay cheap however large a certificate makes them. *)

From Tickproof Require Import Semantics.Prelude.
Local Open Scope N_scope.

Fixpoint item {A} (items : list A) (n : N) : option A :=
  match items with
  | [] => None
  | a :: rest => if n =? 0 then Some a else item rest (N.pred n)
  end.

Lemma item_some {A} (items : list A) : forall n a,
  item items n = Some a -> In a items /\ n < N.of_nat (length items).
Proof.
  induction items as [|b rest IH]; intros n a; [easy|]. cbn [item length In]. destruct (N.eqb_spec n 0).
  - intros [= ->]. split; [auto|lia].
  - intros []%IH. split; [auto|lia].
Qed.

Fixpoint all_from {A} (ok : N -> A -> bool) (start : N) (items : list A) : bool :=
  match items with
  | [] => true
  | a :: rest => if ok start a then all_from ok (N.succ start) rest else false
  end.

Lemma all_from_spec {A} ok (items : list A) : forall start,
  all_from ok start items = true -> forall n a, item items n = Some a -> ok (start + n) a = true.
Proof.
  induction items as [|b rest IH]; intros start H n a; [easy|]. cbn [all_from item] in *.
  destruct (ok start b) eqn:first; [|discriminate]. destruct (N.eqb_spec n 0) as [->|].
  - intros [= <-]. now rewrite N.add_0_r.
  - replace (start + n) with (N.succ start + N.pred n) by lia. now apply IH.
Qed.

Fixpoint map_all {A B} (f : A -> option B) (items : list A) : option (list B) :=
  match items with
  | [] => Some []
  | a :: rest => let? b := f a in let? others := map_all f rest in Some (b :: others)
  end.

Lemma map_all_in {A B} (f : A -> option B) items : forall results b,
  map_all f items = Some results -> In b results -> exists a, f a = Some b.
Proof.
  induction items as [|a rest IH]; simpl; intros results b; [now intros [= <-]|].
  destruct (f a) eqn:first, (map_all f rest); try discriminate. intros [= <-] [<-|]; eauto.
Qed.

Fixpoint same_list {A} (same : A -> A -> bool) (first second : list A) : bool :=
  match first, second with
  | [], [] => true
  | a :: first, b :: second => if same a b then same_list same first second else false
  | _, _ => false
  end.

Lemma same_list_equal {A} (same : A -> A -> bool) : (forall a b, same a b = true -> a = b) ->
  forall first second, same_list same first second = true -> first = second.
Proof.
  intros sound. induction first as [|a first IH]; intros [|b second]; try easy. simpl.
  destruct (same a b) eqn:E; [|discriminate]. intros. f_equal; auto.
Qed.

Fixpoint distinct {A} (same : A -> A -> bool) (items : list A) : bool :=
  match items with
  | [] => true
  | a :: rest => negb (existsb (same a) rest) && distinct same rest
  end.

Definition succeeds (result : option bool) : bool := match result with Some b => b | None => false end.
