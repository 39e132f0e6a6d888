(** From expressions to normal forms: guards, and the shared terms of a certificate (section 4). *)

From Coq Require Import ZArith QArith Qminmax List FMapPositive Lqa.
From Tickproof Require Import Definitions Terms.Polynomials Terms.Thresholds Terms.Applications.

Local Open Scope Q_scope.

(** ** Comparisons *)

Definition opposite (r : comparator) : comparator :=
  match r with
  | Less => GreaterEqual
  | LessEqual => Greater
  | Equal => Unequal
  | Unequal => Equal
  | GreaterEqual => Less
  | Greater => LessEqual
  end.

Lemma opposite_value x r y : related x (opposite r) y = negb (related x r y).
Proof. destruct r; cbn; now rewrite ?Bool.negb_involutive. Qed.

Definition when_negative (t b : term) : term :=
  if is_discrete t then twhen (complement t) b else tsub b (twhen t b).

Lemma when_negative_value t b s : tval (when_negative t b) s == if Qle_bool 0 (tval t s) then 0 else tval b s.
Proof.
  unfold when_negative. pose proof (complement_value t s).
  destruct (is_discrete t); rewrite ?tsub_value, twhen_value; compare_cases; lra.
Qed.

(** The guard "[gap] r 0". *)
Definition when_related (gap : term) (r : comparator) (b : term) : term :=
  match r with
  | GreaterEqual => twhen gap b
  | LessEqual => twhen (tneg gap) b
  | Less => when_negative gap b
  | Greater => when_negative (tneg gap) b
  | Equal => twhen gap (twhen (tneg gap) b)
  | Unequal => tsub b (twhen gap (twhen (tneg gap) b))
  end.

Lemma equality_by_order x y : Qeq_bool x y = Qle_bool x y && Qle_bool y x.
Proof.
  apply Bool.eq_true_iff_eq. rewrite Bool.andb_true_iff, Qeq_bool_iff, !Qle_bool_iff. split; [split|]; lra.
Qed.

Lemma when_related_value gap r b s x y :
  tval gap s == x - y -> tval (when_related gap r b) s == if related x r y then tval b s else 0.
Proof.
  intros difference. pose proof (tneg_value gap s). pose proof (twhen_value (tneg gap) b s) as inner.
  destruct r; cbn [when_related related];
    rewrite ?equality_by_order, ?tsub_value, ?when_negative_value, ?twhen_value;
    revert inner; compare_cases; cbn [negb andb]; lra.
Qed.

(** ** Expressions and conditions *)

Section Normal.
  Variable meaning : variable -> term.

  (** [guarded true c b] is c ▷ b, and [guarded false c b] is ¬c ▷ b. A product nests to the right, so
      a bracket guards all the factors after it. Numbers are taken to be in lowest terms already. *)
  Fixpoint normal (e : expression) : term :=
    match e with
    | Number c => Leaf c
    | Var x => meaning x
    | Add a b => tadd (normal a) (normal b)
    | Subtract a b => tsub (normal a) (normal b)
    | Negate a => tneg (normal a)
    | Multiply (Bracket c) b => guarded true c (normal b)
    | Multiply a b => tmul (normal a) (normal b)
    | Power a k => tpow (normal a) k
    | Maximum a b => tmax (normal a) (normal b)
    | Minimum a b => tmin (normal a) (normal b)
    | Bracket c => guarded true c tone
    | Apply1 f a => tapply1 f (normal a)
    | Apply2 f a b => tapply2 f (normal a) (normal b)
    end
  with guarded (wanted : bool) (c : condition) (b : term) : term :=
    match c with
    | Truth value => if Bool.eqb value wanted then b else tzero
    | Compare l r l' => when_related (tsub (normal l) (normal l')) (if wanted then r else opposite r) b
    | Not c => guarded (negb wanted) c b
    | And c d => let both := guarded true c (guarded true d b) in if wanted then both else tsub b both
    | Or c d => let neither := guarded false c (guarded false d b) in if wanted then tsub b neither else neither
    end.

  Variables s s' : store.
  Hypothesis meaning_value : forall x, tval (meaning x) s == get s' x.

  Fixpoint normal_value e : tval (normal e) s == eval e s'
  with guarded_value c :
    forall wanted b, tval (guarded wanted c b) s == if Bool.eqb (test c s') wanted then tval b s else 0.
  Proof.
    - destruct e as [c|x|a b|a b|a|a b|a k|a b|a b|c|f a|f a b]; cbn [eval].
      + reflexivity.
      + apply meaning_value.
      + cbn [normal]. now rewrite tadd_value, (normal_value a), (normal_value b).
      + cbn [normal]. now rewrite tsub_value, (normal_value a), (normal_value b).
      + cbn [normal]. now rewrite tneg_value, (normal_value a).
      + assert (general : tval (tmul (normal a) (normal b)) s == eval a s' * eval b s')
          by now rewrite tmul_value, (normal_value a), (normal_value b).
        destruct a as [| | | | | | | | |c| |]; try exact general.
        cbn [normal eval]. rewrite (guarded_value c true). pose proof (normal_value b).
        destruct (test c s'); cbn [Bool.eqb]; lra.
      + cbn [normal]. now rewrite tpow_value, (normal_value a).
      + cbn [normal]. now rewrite tmax_value, (normal_value a), (normal_value b).
      + cbn [normal]. now rewrite tmin_value, (normal_value a), (normal_value b).
      + cbn [normal]. rewrite (guarded_value c true). now destruct (test c s').
      + cbn [normal]. now rewrite tapply1_value, (normal_value a).
      + cbn [normal]. now rewrite tapply2_value, (normal_value a), (normal_value b).
    - destruct c as [value|l r l'|c|c d|c d]; intros wanted b; cbn [guarded test].
      + now destruct (Bool.eqb value wanted).
      + rewrite (when_related_value _ _ _ _ (eval l s') (eval l' s'))
          by now rewrite tsub_value, (normal_value l), (normal_value l').
        destruct wanted; rewrite ?opposite_value; now destruct (related _ r _).
      + rewrite (guarded_value c (negb wanted)). now destruct (test c s'), wanted.
      + pose proof (guarded_value c true (guarded true d b)). pose proof (guarded_value d true b).
        destruct wanted, (test c s'), (test d s'); cbn [Bool.eqb andb] in *; rewrite ?tsub_value; lra.
      + pose proof (guarded_value c false (guarded false d b)). pose proof (guarded_value d false b).
        destruct wanted, (test c s'), (test d s'); cbn [Bool.eqb orb] in *; rewrite ?tsub_value; lra.
  Qed.
End Normal.

(** The normal form of an expression of the program or the claim. *)
Definition norm : expression -> term := normal tvar.

(** c ▷ b. *)
Definition guard : condition -> term -> term := guarded tvar true.

Lemma norm_value e s : tval (norm e) s == eval e s.
Proof. apply normal_value. intros. apply tvar_value. Qed.

Lemma guard_value c b s : tval (guard c b) s == if test c s then tval b s else 0.
Proof.
  unfold guard. rewrite (guarded_value tvar s s) by (intros; apply tvar_value). now destruct (test c s).
Qed.

#[export] Hint Rewrite norm_value guard_value : tval.

(** ** The texts of a certificate

    A text is an expression in which the rational variables with odd names from 3 on stand for the
    shared terms. Nothing need be proved of [read]: a step is about whatever terms it gives. *)

Definition text := expression.
Definition shared := PositiveMap.t term.

(** [$(k - 1)]. *)
Definition Shared (k : positive) : text := Var (Rational k~1).

Definition read (table : shared) : text -> term :=
  normal (fun x =>
    match x with
    | Rational k~1 => match PositiveMap.find k table with Some t => t | None => tvar x end
    | _ => tvar x
    end).

Definition no_shared : shared := PositiveMap.empty term.

Definition share (texts : list text) : shared :=
  snd (fold_left (fun '(k, table) t => (Pos.succ k, PositiveMap.add k (read table t) table)) texts (1%positive, no_shared)).
