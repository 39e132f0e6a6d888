(** Edges, the goals for supporting invariants, and Lemma 1 (section 6). *)

From Tickproof Require Import Semantics.Quadrature.
From Tickproof Require Export Support.Goals Semantics.Effects Support.Places.

(** What all steps of a derivation share. [facts] is Γ. *)
Class setting := { analysed : program; level_variable : variable; facts : point -> list term }.

Notation at_place := (command_at analysed).
Notation After := (after analysed).

Inductive action :=
| Pass
| Test (c : condition)
| Update (x : variable) (e : expression)
| Sample (x : variable) (d : distribution)
| Return (i : nat).

Record edge := Edge { source : point; performs : action; target : point }.

Definition ends_of (d : distribution) : expression * expression :=
  match d with
  | Uniform a b | Continuous a b _ _ => (a, b)
  | Binomial n _ | Hypergeometric _ _ n => (Number 0, Number (inject_Z n))
  end.

Definition in_range_of (x : variable) (d : distribution) : condition :=
  And (Compare (fst (ends_of d)) LessEqual (Var x)) (Compare (Var x) LessEqual (snd (ends_of d))).

(** What the parser ensures of a core command. *)
Definition well_typed (C : command) : bool :=
  match C with
  | Assign x e => fits x e
  | Draw x (Continuous _ _ _ _ as d) => undrawn x d && negb (is_integer_variable x)
  | Draw x d => undrawn x d && is_integer (norm (fst (ends_of d))) && is_integer (norm (snd (ends_of d)))
  | _ => true
  end.

Lemma stored_rational x v : is_integer_variable x = false -> Q2R (stored x v) = Q2R v.
Proof. destruct x; [easy|]. intros _. apply Qeq_eqR, Qred_correct. Qed.

Lemma outcome_between x d s p v : well_typed (Draw x d) = true -> In (p, v) (outcomes d s) ->
  real (fst (ends_of d)) s <= Q2R (stored x v) <= real (snd (ends_of d)) s.
Proof.
  destruct (is_discrete d) eqn:discrete.
  - intros typed (z & -> & listed)%in_discrete; trivial.
    rewrite stored_inject, !real_integer by (destruct d; try discriminate; cbn [well_typed] in typed; now split_checks).
    enough (Qfloor (eval (fst (ends_of d)) s) <= z <= Qfloor (eval (snd (ends_of d)) s))%Z by (split; now apply IZR_le).
    destruct d; try discriminate; apply in_map_iff in listed as (w & [= _ ->] & ?%in_range); trivial;
      cbn [ends_of fst snd eval]; now rewrite Qfloor_Z.
  - destruct d; try discriminate. intros [_ rational%negb_true_iff]%andb_prop [_ inside]%continuous_outcome.
    now rewrite stored_rational.
Qed.

Lemma outcome_in_range x d s p v : well_typed (Draw x d) = true -> In (p, v) (outcomes d s) ->
  test (in_range_of x d) (set s x v) = true.
Proof.
  intros typed [low high]%(outcome_between _ _ _ _ _ typed).
  assert (absent x (fst (ends_of d)) = true /\ absent x (snd (ends_of d)) = true) as []
    by (destruct d; cbn [well_typed undrawn] in typed; now split_checks).
  cbn [in_range_of test related eval]. rewrite !eval_absent, get_set, same_variable_refl by trivial.
  apply andb_true_intro. split; now apply Qle_bool_iff, Rle_Qle.
Qed.

Section Invariants.
Context {world : setting}.

Definition edges_at (p : place) : list edge :=
  match at_place p with
  | Halt => []
  | Skip | Tick _ => [Edge (Before p) Pass (After p)]
  | Assume c => [Edge (Before p) (Test c) (After p)]
  | Assign x e => [Edge (Before p) (Update x e) (After p)]
  | Draw x d => [Edge (Before p) (Sample x d) (After p)]
  | Sequence _ => [Edge (Before p) Pass (stage analysed p 0)]
  | If c _ _ =>
      [Edge (Before p) (Test c) (Before (Part 0 p)); Edge (Before p) (Test (Not c)) (Before (Part 1 p))]
  | Random _ | Demonic _ _ =>
      map (fun i => Edge (Before p) Pass (Before (Part i p))) (seq 0 (width analysed p))
  | While a c _ =>
      [Edge (Before p) Pass (Inner p);
       Edge (Inner p) (Test (And a c)) (Before (Part 0 p));
       Edge (Inner p) (Test (And a (Not c))) (After p)]
  | Call i => [Edge (Before p) Pass (Before (Body i)); Edge (Before p) (Return i) (After p)]
  end.

Definition without (changed : variable -> bool) : list term -> list term :=
  filter (fun t => negb (mentions changed t)).

(** The goal that carries the fact [t] over an edge; none if it is among the assumptions. *)
Definition edge_goals (t : term) (e : edge) : list goal :=
  let known := facts (source e) in
  let goals known c t := if existsb (identical t) known then [] else [entails known c tzero t] in
  match performs e with
  | Pass => goals known always t
  | Test c => goals known c t
  | Update x v => goals known always (subst x (norm v) t)
  | Sample x d => goals (without (same_variable x) known) (in_range_of x d) t
  | Return i =>
      goals (without (assigns analysed (Call i)) known
             ++ without (among (locals (callee analysed i))) (facts (Inner (Body i)))) always t
  end.

Class supported : Prop := {
  edges_valid : forall p e t, In e (edges_at p) -> In t (facts (target e)) -> Forall valid (edge_goals t e);
  all_typed : forall p, well_typed (at_place p) = true;
  all_normed : forall p, normed (at_place p) = true;
  level_ignored : forall p, ignores analysed level_variable (at_place p) = true;
  level_unmentioned : forall q t, In t (facts q) -> mentions (same_variable level_variable) t = false;
  level_integer : is_integer_variable level_variable = true
}.

Context {support : supported}.

Lemma carried known c t s :
  Forall valid (if existsb (identical t) known then [] else [entails known c tzero t]) ->
  satisfies known s -> test c s = true -> 0 <= value t s.
Proof.
  destruct (existsb _ _) eqn:E; intros H holding tested.
  - apply existsb_exists in E as (u & ? & ->%identical_equal). auto.
  - split_all. rewrite <- (value_zero s). eauto using entails_sound.
Qed.

Lemma without_satisfied changed known s t : satisfies known s ->
  (forall x, changed x = false -> get t x = get s x) -> satisfies (without changed known) t.
Proof.
  intros H agree u [listed unmentioned%negb_true_iff]%filter_In.
  rewrite (value_unmentioned _ _ _ _ unmentioned agree). auto.
Qed.

(** The stores that can be at the point [q], among those of one level. *)
Variable level : Z.

Definition present (q : point) (s : store) : Prop :=
  satisfies (facts q) s /\ get s level_variable = inject_Z level.

Lemma over_pass p a b s : In (Edge a Pass b) (edges_at p) -> present a s -> present b s.
Proof.
  intros listed [known ?]. split; trivial. intros t fact.
  now apply (carried _ _ _ _ (edges_valid p _ t listed fact)).
Qed.

Lemma over_test p a c b s :
  In (Edge a (Test c) b) (edges_at p) -> test c s = true -> present a s -> present b s.
Proof.
  intros listed ? [known ?]. split; trivial. intros t fact.
  now apply (carried _ _ _ _ (edges_valid p _ t listed fact)).
Qed.

Local Ltac edge_of E := unfold edges_at; rewrite E; simpl; auto.

Lemma enter_sequence p parts s :
  at_place p = Sequence parts -> present (Before p) s -> present (stage analysed p 0) s.
Proof. intros E. apply (over_pass p). edge_of E. Qed.

Lemma enter_if p c yes no s : at_place p = If c yes no -> present (Before p) s ->
  present (Before (Part (if test c s then 0 else 1) p)) s.
Proof.
  intros E. destruct (test c s) eqn:T.
  - apply (over_test p _ c); trivial. edge_of E.
  - apply (over_test p _ (Not c)); [edge_of E|]. simpl. now rewrite T.
Qed.

Lemma enter_random p branches i s : at_place p = Random branches -> (i < width analysed p)%nat ->
  present (Before p) s -> present (Before (Part i p)) s.
Proof.
  intros E ?. apply (over_pass p). edge_of E.
  apply (in_map (fun i => Edge _ _ (Before (Part i p)))), in_seq. lia.
Qed.

Lemma enter_demonic p first second s : at_place p = Demonic first second -> present (Before p) s ->
  present (Before (Part 0 p)) s /\ present (Before (Part 1 p)) s.
Proof.
  intros E H. split; revert H; apply (over_pass p); unfold edges_at, width; rewrite E; simpl; auto.
Qed.

Lemma enter_loop p a c B s : at_place p = While a c B -> present (Before p) s -> present (Inner p) s.
Proof. intros E. apply (over_pass p). edge_of E. Qed.

Lemma leave_head p a c B s : at_place p = While a c B -> present (Inner p) s -> test a s = true ->
  present (if test c s then Before (Part 0 p) else After p) s.
Proof.
  intros E H A. revert H. destruct (test c s) eqn:T.
  - apply (over_test p _ (And a c)); [edge_of E|]. simpl. now rewrite A, T.
  - apply (over_test p _ (And a (Not c))); [edge_of E|]. simpl. now rewrite A, T.
Qed.

Lemma enter_call p i s : at_place p = Call i -> present (Before p) s -> present (Before (Body i)) s.
Proof. intros E. apply (over_pass p). edge_of E. Qed.

Lemma level_kept p s t : ends analysed (at_place p) s t -> get t level_variable = get s level_variable.
Proof.
  intros run. apply (keeps_sound _ _ _ _ _ run), ignored_kept, everywhere_throughout, level_ignored.
Qed.

Lemma over_change p action s t :
  In (Edge (Before p) action (After p)) (edges_at p) -> ends analysed (at_place p) s t ->
  (forall u, Forall valid (edge_goals u (Edge (Before p) action (After p))) -> 0 <= value u t) ->
  present (Before p) s -> present (After p) t.
Proof.
  intros listed run%level_kept H [_ ?]. split; [|congruence].
  intros u fact. apply H, (edges_valid p _ u listed fact).
Qed.

(** A loop's runs are taken from its head. *)
Definition start (p : place) : point := match at_place p with While _ _ _ => Inner p | _ => Before p end.

Lemma to_start p s : present (Before p) s -> present (start p) s.
Proof. unfold start. destruct (at_place p) eqn:E; eauto using enter_loop. Qed.

Lemma part_at p C i : at_place p = C -> at_place (Part i p) = nth i (parts_of C) Halt.
Proof. now intros <-. Qed.

Lemma from_start C s t : ends analysed C s t ->
  forall p, at_place p = C -> present (start p) s -> present (After p) t.
Proof.
  revert C s t.
  apply (ends_induction analysed
    (fun C s t => forall p, at_place p = C -> present (start p) s -> present (After p) t)
    (fun rest s t => forall p parts i, at_place p = Sequence parts -> skipn i parts = rest ->
       present (stage analysed p i) s -> present (After p) t)).
  - intros s p E. unfold start. rewrite E. apply (over_pass p). edge_of E.
  - intros e s p E. unfold start. rewrite E. apply (over_pass p). edge_of E.
  - intros c s T p E. unfold start. rewrite E. apply (over_test p _ c); trivial. edge_of E.
  - intros x e s p E. unfold start. rewrite E. intros H. pose proof (all_typed p) as typed.
    apply (over_change p (Update x e) s); trivial; [edge_of E|rewrite E; constructor|].
    rewrite E in typed. intros u goals.
    rewrite <- (value_subst x (norm e)) by (rewrite value_norm; now apply fits_sound).
    apply (carried _ _ _ _ goals); [apply H|trivial].
  - intros x d s q v listed p E. unfold start. rewrite E. intros H. pose proof (all_typed p) as typed.
    apply (over_change p (Sample x d) s); trivial; [edge_of E|rewrite E; eauto using ends|].
    rewrite E in typed. intros u goals.
    apply (carried _ _ _ _ goals); [|eauto using outcome_in_range].
    apply (without_satisfied _ _ s); [apply H|]. intros y other. rewrite get_set.
    destruct (same_variable_spec y x) as [->|]; trivial. now rewrite same_variable_refl in other.
  - intros parts s t _ IH p E. unfold start. rewrite E. intros H.
    apply (IH p parts O); eauto using enter_sequence.
  - intros c yes no s t T _ IH p E. unfold start at 1. rewrite E. intros H%(enter_if _ _ _ _ _ E).
    rewrite T in H. apply to_start, (IH _ (part_at _ _ 0 E)) in H. simpl in H. now rewrite E in H.
  - intros c yes no s t T _ IH p E. unfold start at 1. rewrite E. intros H%(enter_if _ _ _ _ _ E).
    rewrite T in H. apply to_start, (IH _ (part_at _ _ 1 E)) in H. simpl in H. now rewrite E in H.
  - intros branches q C s t [i found]%In_nth_error _ IH p E. unfold start at 1. rewrite E.
    destruct (branch_at _ _ _ _ _ _ E found) as (? & ? & <-). eauto using to_start, enter_random.
  - intros C D s t _ IH p E. unfold start at 1. rewrite E. intros [H _]%(enter_demonic _ _ _ _ E).
    apply to_start, (IH _ (part_at _ _ 0 E)) in H. simpl in H. now rewrite E in H.
  - intros C D s t _ IH p E. unfold start at 1. rewrite E. intros [_ H]%(enter_demonic _ _ _ _ E).
    apply to_start, (IH _ (part_at _ _ 1 E)) in H. simpl in H. now rewrite E in H.
  - intros a c B s A T p E. unfold start. rewrite E. intros H%(leave_head _ _ _ _ _ E); trivial.
    now rewrite T in H.
  - intros a c B s r t A T _ IHbody _ IHloop p E H. apply (IHloop p E).
    unfold start in H |- *. rewrite E in *. apply (leave_head _ _ _ _ _ E) in H; trivial.
    rewrite T in H. apply to_start, (IHbody _ (part_at _ _ 0 E)) in H. simpl in H. now rewrite E in H.
  - intros i s t run IH p E. unfold start at 1. rewrite E. intros H. apply call_ends in run.
    apply (over_change p (Return i) s); trivial; [edge_of E|now rewrite E|].
    intros u goals. apply (carried _ _ _ _ goals); trivial. intros v [listed|listed]%in_app_or; revert v listed.
    + apply (without_satisfied _ _ s); [apply H|]. intros x. now apply assigns_sound.
    + apply (without_satisfied _ _ t); [apply (IH (Body i)); eauto using to_start, enter_call|].
      intros x global. unfold returned. now rewrite get_restore, global.
  - intros s p parts i E suffix. now rewrite (stage_done _ _ _ _ E suffix).
  - intros C rest s r t _ IH _ IHrest p parts i E suffix.
    destruct (stage_more _ _ _ _ _ _ E suffix) as (? & next & _ & -> & following).
    intros here. apply (IHrest p parts _ E next). rewrite <- following. auto using to_start.
Qed.

(** Lemma 1. *)
Theorem present_after p s t :
  present (Before p) s -> ends analysed (at_place p) s t -> present (After p) t.
Proof. eauto using from_start, to_start. Qed.

Lemma present_after_parts p parts rest : at_place p = Sequence parts -> forall i s t, skipn i parts = rest ->
  all_end analysed rest s t -> present (stage analysed p i) s -> present (After p) t.
Proof.
  intros E. induction rest as [|C rest IH]; intros i s t suffix run; inversion run; subst.
  - now rewrite (stage_done _ _ _ _ E suffix).
  - destruct (stage_more _ _ _ _ _ _ E suffix) as (<- & next & _ & -> & following).
    intros here. eapply (IH _ _ _ next); [eassumption|]. rewrite <- following. eauto using present_after.
Qed.

End Invariants.
