(** Reading and writing stores. *)

From Coq Require Import ZArith QArith Qround Qcanon List Bool FunctionalExtensionality.
From Tickproof Require Import Definitions.
From Tickproof Require Export Terms.Polynomials.

Lemma same_variable_spec x y : reflect (x = y) (same_variable x y).
Proof. apply iff_reflect. symmetry. apply same_variable_equal. Qed.

Lemma same_variable_refl x : same_variable x x = true.
Proof. now destruct (same_variable_spec x x). Qed.

Definition among (xs : list variable) (x : variable) : bool := existsb (same_variable x) xs.

Definition is_integer_variable (x : variable) : bool :=
  match x with Integer _ => true | Rational _ => false end.

(** What [x] holds once it is set to [v]. *)
Definition stored (x : variable) (v : Q) : Q :=
  match x with
  | Integer _ => inject_Z (Qfloor v)
  | Rational _ => Qred v
  end.

Lemma get_set s x v y : get (set s x v) y = if same_variable y x then stored x v else get s y.
Proof.
  destruct (same_variable_spec y x), x as [a|a], y as [b|b]; cbn -[Qfloor Qred];
    try destruct (Pos.eqb_spec b a); trivial; congruence.
Qed.

Lemma stored_get s x : stored x (get s x) = get s x.
Proof.
  destruct x; unfold stored, get.
  - now rewrite Qfloor_Z.
  - apply canon.
Qed.

Lemma stored_integer x v z : (v == inject_Z z -> stored x v == v)%Q.
Proof.
  intros E. destruct x; unfold stored.
  - now rewrite (Qfloor_comp _ _ E), Qfloor_Z.
  - apply Qred_correct.
Qed.

Lemma store_ext s t : (forall x, get s x == get t x)%Q -> s = t.
Proof.
  destruct s as [i r], t as [j q]. intros E. f_equal; extensionality name.
  - apply inject_Z_injective, (E (Integer name)).
  - apply Qc_is_canon, (E (Rational name)).
Qed.

Lemma set_equal s x v w : (v == w)%Q -> set s x v = set s x w.
Proof.
  intros E. apply store_ext. intros y. rewrite !get_set.
  destruct (same_variable y x); [|reflexivity].
  destruct x; unfold stored; now rewrite E.
Qed.

Lemma set_get s x : set s x (get s x) = s.
Proof.
  apply store_ext. intros y. rewrite get_set, stored_get.
  now destruct (same_variable_spec y x) as [->|].
Qed.

Lemma set_twice s x v w : set (set s x v) x w = set s x w.
Proof. apply store_ext. intros y. rewrite !get_set. now destruct (same_variable y x). Qed.

Lemma set_swap s x y v w :
  same_variable x y = false -> set (set s y w) x v = set (set s x v) y w.
Proof.
  intros different. apply store_ext. intros z. rewrite !get_set.
  destruct (same_variable_spec z x) as [->|]; now rewrite ?different.
Qed.

Lemma get_restore xs s t y : get (restore xs s t) y = if among xs y then get s y else get t y.
Proof.
  induction xs as [|x xs IH]; [reflexivity|].
  cbn [restore fold_right among existsb]. rewrite get_set, stored_get.
  now destruct (same_variable_spec y x) as [->|].
Qed.

Lemma restore_set xs s t x v w :
  among xs x = false -> restore xs (set s x v) (set t x w) = set (restore xs s t) x w.
Proof.
  intros global. apply store_ext. intros y. rewrite get_set, !get_restore, !get_set.
  destruct (same_variable_spec y x) as [->|]; now rewrite ?global.
Qed.

(** Whether [x] is absent from an expression as it is written. *)
Fixpoint absent (x : variable) (e : expression) : bool :=
  match e with
  | Number _ => true
  | Var y => negb (same_variable y x)
  | Negate a | Power a _ | Apply1 _ a => absent x a
  | Add a b | Subtract a b | Multiply a b | Maximum a b | Minimum a b | Apply2 _ a b =>
      absent x a && absent x b
  | Bracket c => untested x c
  end
with untested (x : variable) (c : condition) : bool :=
  match c with
  | Truth _ => true
  | Compare a _ b => absent x a && absent x b
  | Not c => untested x c
  | And c d | Or c d => untested x c && untested x d
  end.

Lemma eval_absent x s v e : absent x e = true -> eval e (set s x v) = eval e s
with test_untested x s v c : untested x c = true -> test c (set s x v) = test c s.
Proof.
  - destruct e; cbn [absent eval]; intros H; try apply andb_prop in H as [H H'];
      rewrite ?(eval_absent _ _ _ _ H), ?(eval_absent _ _ _ _ H'), ?(test_untested _ _ _ _ H);
      try reflexivity.
    rewrite get_set. now destruct (same_variable _ x).
  - destruct c; cbn [untested test]; intros H; try apply andb_prop in H as [H H'];
      now rewrite ?(eval_absent _ _ _ _ H), ?(eval_absent _ _ _ _ H'),
        ?(test_untested _ _ _ _ H), ?(test_untested _ _ _ _ H').
Qed.

Definition undrawn (x : variable) (d : distribution) : bool :=
  match d with
  | Uniform a b => absent x a && absent x b
  | Continuous a b _ cuts => absent x a && absent x b && forallb (absent x) cuts
  | _ => true
  end.

Lemma outcomes_undrawn x s v d : undrawn x d = true -> outcomes d (set s x v) = outcomes d s.
Proof.
  destruct d; cbn [undrawn outcomes integer_outcomes]; trivial.
  - intros [low_absent high_absent]%andb_prop. now rewrite !eval_absent.
  - intros [[low_absent high_absent]%andb_prop cuts_absent]%andb_prop. rewrite !eval_absent by trivial.
    rewrite forallb_forall in cuts_absent.
    now rewrite (map_ext_in _ (fun c => eval c s)) by auto using eval_absent.
Qed.
