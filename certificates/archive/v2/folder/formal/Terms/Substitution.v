(** Rebuilding a term, substitution, and the variables that a term mentions (section 4). *)

From Coq Require Import ZArith QArith List Lqa.
From Tickproof Require Import Definitions Terms.Polynomials Terms.Thresholds Terms.Applications.
Import ListNotations.

Local Open Scope Q_scope.

(** Substitution, resolving and [replace] are all of this form. *)
Section Rebuild.
  (** What takes the place of an atom, whose inside is then left alone. *)
  Variable replacement : atom -> option term.
  (** Whether a rebuilt term is at least 0, if that is known. *)
  Variable decide : term -> option bool.

  Definition sign_of (t : term) : option bool :=
    match t with Leaf c => Some (Qle_bool 0 c) | _ => decide t end.

  Fixpoint rebuild (t : term) : term :=
    match t with
    | Leaf _ => t
    | Node a p q =>
        let factor := rebuild_atom a in
        if is_zero factor then rebuild q else tadd (tmul factor (rebuild p)) (rebuild q)
    end
  with rebuild_atom (a : atom) : term :=
    match replacement a with
    | Some t => t
    | None =>
        match a with
        | AtomWhen t b =>
            let condition := rebuild t in
            match sign_of condition with
            | Some true => rebuild b
            | Some false => tzero
            | None => twhen condition (rebuild b)
            end
        | AtomUnary f a => tapply1 f (rebuild a)
        | AtomBinary f a b => tapply2 f (rebuild a) (rebuild b)
        | AtomVariable x => tvar x
        end
    end.

  Variables s s' : store.
  Hypothesis replaced : forall a t, replacement a = Some t -> tval t s == aval a s'.
  Hypothesis kept : forall x, replacement (AtomVariable x) = None -> get s x == get s' x.
  Hypothesis decided : forall t answer, decide t = Some answer -> Qle_bool 0 (tval t s) = answer.

  Lemma sign_of_sound t answer : sign_of t = Some answer -> Qle_bool 0 (tval t s) = answer.
  Proof. destruct t; [now intros [= <-]|apply decided]. Qed.

  Lemma rebuild_value t : tval (rebuild t) s == tval t s'.
  Proof.
    revert t. apply (term_induction (fun t => tval (rebuild t) s == tval t s')
                                    (fun a => tval (rebuild_atom a) s == aval a s'));
      intros; cbn [rebuild rebuild_atom];
      try (destruct (replacement _) eqn:found; [now apply replaced|]); cbn [tval aval].
    - reflexivity.
    - rewrite <- H, <- H0, <- H1. destruct (is_zero _) eqn:zero.
      + rewrite (is_zero_sound _ s zero). ring.
      + now rewrite tadd_value, tmul_value.
    - rewrite <- (Qleb_comp 0 0 (Qeq_refl 0) _ _ H). destruct (sign_of _) as [answer|] eqn:sign.
      + rewrite (sign_of_sound _ _ sign). now destruct answer.
      + rewrite twhen_value. now destruct (Qle_bool _ _).
    - now rewrite tapply1_value, H.
    - now rewrite tapply2_value, H, H0.
    - rewrite tvar_value. auto.
  Qed.
End Rebuild.

(** ** Substitution *)

(** The first entry for [x]. *)
Fixpoint lookup (state : list (variable * term)) (x : variable) : option term :=
  match state with
  | [] => None
  | (y, t) :: rest => if same_variable x y then Some t else lookup rest x
  end.

(** Puts all the terms in at once. *)
Definition subst_all (state : list (variable * term)) : term -> term :=
  rebuild (fun a => match a with AtomVariable x => lookup state x | _ => None end) (fun _ => None).

Definition subst (x : variable) (e : term) : term -> term := subst_all [(x, e)].

Lemma subst_all_value state t s s' :
  (forall y, get s' y == match lookup state y with Some e => tval e s | None => get s y end) ->
  tval (subst_all state t) s == tval t s'.
Proof.
  intros updated. apply rebuild_value.
  - intros [| | |y] e found; try discriminate. cbn [aval]. now rewrite updated, found.
  - intros y missing. now rewrite updated, missing.
  - discriminate.
Qed.

Lemma subst_value x e t s s' :
  get s' x == tval e s -> (forall y, y <> x -> get s' y == get s y) -> tval (subst x e t) s == tval t s'.
Proof.
  intros changed others. apply subst_all_value. intros y. cbn [lookup].
  destruct (same_variable y x) eqn:same; [now apply same_variable_equal in same as ->|].
  apply others. rewrite <- same_variable_equal. congruence.
Qed.

(** ** Mentions *)

Section Mentions.
  Variable wanted : variable -> bool.

  Fixpoint mentions (t : term) : bool :=
    match t with
    | Leaf _ => false
    | Node a p q => atom_mentions a || mentions p || mentions q
    end
  with atom_mentions (a : atom) : bool :=
    match a with
    | AtomWhen a b | AtomBinary _ a b => mentions a || mentions b
    | AtomUnary _ a => mentions a
    | AtomVariable x => wanted x
    end.

  Lemma mentions_sound t s s' :
    mentions t = false -> (forall y, wanted y = false -> get s y == get s' y) -> tval t s == tval t s'.
  Proof.
    intros absent agree. revert t absent.
    apply (term_induction (fun t => mentions t = false -> tval t s == tval t s')
                          (fun a => atom_mentions a = false -> aval a s == aval a s')); cbn [tval aval].
    - reflexivity.
    - intros a Ha p Hp q Hq [[? ?]%Bool.orb_false_elim ?]%Bool.orb_false_elim. now rewrite Ha, Hp, Hq.
    - intros t Ht b Hb [same%Ht ?]%Bool.orb_false_elim.
      rewrite (Qleb_comp 0 0 (Qeq_refl 0) _ _ same). destruct (Qle_bool _ _); [auto|reflexivity].
    - intros f a Ha ?. now rewrite Ha.
    - intros f a Ha b Hb [? ?]%Bool.orb_false_elim. now rewrite Ha, Hb.
    - exact agree.
  Qed.
End Mentions.
