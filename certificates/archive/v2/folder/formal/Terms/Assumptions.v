(** What follows from assumptions at a glance: known and evident terms, and resolving (section 5). *)

From Coq Require Import ZArith QArith Qround Qpower List Lia Lqa.
From Tickproof Require Import Definitions Terms.Polynomials Terms.Thresholds Terms.Substitution Terms.Functions.
Import ListNotations.

Local Open Scope Q_scope.

(** The assumptions' thresholds. *)
Definition assumptions := list (term * Q).

Definition satisfied (D : assumptions) (s : store) : Prop := Forall (fun '(form, bound) => bound <= tval form s) D.

Definition assuming (ts : list term) (D : assumptions) : assumptions := map threshold ts ++ D.

Lemma assuming_satisfied ts D s :
  Forall (fun t => 0 <= tval t s) ts -> satisfied D s -> satisfied (assuming ts D) s.
Proof.
  intros new old. apply Forall_app. split; [|exact old]. apply Forall_map. revert new. apply Forall_impl.
  intros t. rewrite threshold_value. now destruct (threshold t).
Qed.

(** ** Known terms *)

Definition known (D : assumptions) (t : term) : bool :=
  let (form, bound) := threshold t in
  existsb (fun '(assumed, least) => if identical form assumed then Qle_bool bound least else false) D.

Lemma known_sound D t s : satisfied D s -> known D t = true -> 0 <= tval t s.
Proof.
  unfold known, satisfied. rewrite threshold_value, Forall_forall. destruct (threshold t) as [form bound].
  intros all [[assumed least] [holds%all found]]%existsb_exists.
  destruct (identical form assumed) eqn:same; [|discriminate].
  apply identical_equal in same as ->. apply Qle_bool_iff in found. cbn [fst snd]. lra.
Qed.

(** ** Resolving *)

Definition resolve (D : assumptions) : term -> term :=
  rebuild (fun _ => None)
          (fun t => if known D t then Some true else if known D (complement t) then Some false else None).

Lemma resolve_value D t s : satisfied D s -> tval (resolve D t) s == tval t s.
Proof.
  intros assumed. apply rebuild_value; [discriminate|reflexivity|]. intros u answer.
  destruct (known D u) eqn:yes; [|destruct (known D (complement u)) eqn:no]; intros [= <-].
  - now apply Qle_bool_iff, (known_sound D).
  - apply (known_sound _ _ s assumed), complement_value in no. compare_cases; [lra|reflexivity].
Qed.

(** ** Evident terms *)

(** Whether [unpaired]·t is evident. The factors of a power are neighbours in Horner's scheme, so an
    atom that is not evident must be followed by itself. *)
Fixpoint evident_after (unpaired : option atom) (t : term) : bool :=
  match t with
  | Leaf c => match unpaired with None => Qle_bool 0 c | Some _ => is_zero t end
  | Node a p q =>
      match unpaired with
      | None => evident_after (if evident_atom a then None else Some a) p
      | Some b => same_atom a b && evident_after None p
      end && evident_after unpaired q
  end
with evident_atom (a : atom) : bool :=
  match a with
  | AtomWhen t b => evident_after None b || known [threshold t] b
  | AtomUnary Reciprocal b | AtomBinary Exponential b _ => evident_after None b
  | AtomUnary _ _ => true
  | AtomBinary Quotient _ _ | AtomVariable _ => false
  end.

Definition evident : term -> bool := evident_after None.

Lemma evident_sound t s : evident t = true -> 0 <= tval t s.
Proof.
  pose (sound t := forall unpaired, evident_after unpaired t = true ->
                     0 <= match unpaired with Some a => aval a s * tval t s | None => tval t s end).
  refine (term_induction sound (fun a => evident_atom a = true -> 0 <= aval a s) _ _ _ _ _ _ t None);
    clear t; unfold sound.
  - intros c [a|] answer; [rewrite (is_zero_sound (Leaf c) s answer); lra|now apply Qle_bool_iff].
  - intros a Ha p Hp q Hq unpaired [first rest%Hq]%andb_prop. cbn [tval]. destruct unpaired as [b|].
    + apply andb_prop in first as [<-%same_atom_equal first%Hp].
      assert (0 <= aval a s * aval a s) by nra. nra.
    + apply Hp in first. fold evident_atom in first. destruct (evident_atom a); [specialize (Ha eq_refl); nra|lra].
  - intros t _ b Hb answer. cbn [aval]. compare_cases; [|lra].
    apply Bool.orb_prop in answer as [answer|answer]; [exact (Hb None answer)|].
    apply (known_sound (assuming [t] [])); [|exact answer]. apply assuming_satisfied; now constructor.
  - intros f a Ha answer. cbn [aval]. destruct f; try (apply apply1_nonnegative; discriminate).
    apply Qinv_le_0_compat, (Ha None answer).
  - intros [] a Ha b _ answer; [discriminate|]. apply Qpower_0_le, (Ha None answer).
  - discriminate.
Qed.
