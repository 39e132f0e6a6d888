(** * What a Tickproof theorem says

    The statements [holds], [decided] and [balanced] depend on this file and on
    Coq's standard library alone. It follows sections 1 to 3, 10 and 11 of the specification. *)

From Coq Require Import ZArith QArith Qround Qminmax Qcanon Qreals List.
From Coq Require Import Rdefinitions Raxioms RIneq Rbasic_fun Rpow_def Rpower Classical_Prop.
From Coq Require ClassicalDedekindReals.
Import ListNotations.
Local Open Scope Q_scope.

(** ** Stores *)

Inductive variable := Integer (name : positive) | Rational (name : positive).

(** [Qc] is the type of fractions in lowest terms. *)
Record store := { integers : positive -> Z; rationals : positive -> Qc }.

Definition get (s : store) (x : variable) : Q :=
  match x with
  | Integer name => inject_Z (integers s name)
  | Rational name => this (rationals s name)
  end.

(** Programs assign only integers to integer variables, so [Qfloor] rounds nothing. *)
Definition set (s : store) (x : variable) (v : Q) : store :=
  match x with
  | Integer name =>
      {| integers := fun y => if Pos.eqb y name then Qfloor v else integers s y;
         rationals := rationals s |}
  | Rational name =>
      {| integers := integers s;
         rationals := fun y => if Pos.eqb y name then Q2Qc v else rationals s y |}
  end.

(** ** Expressions and conditions *)

Inductive unary := Reciprocal | Harmonic | Bits | Isqrt | Denominator.
Inductive binary := Quotient | Exponential.
Inductive comparator := Less | LessEqual | Equal | Unequal | GreaterEqual | Greater.

Inductive expression :=
| Number (q : Q)
| Var (x : variable)
| Add (a b : expression)
| Subtract (a b : expression)
| Negate (a : expression)
| Multiply (a b : expression)
| Power (a : expression) (k : nat)
| Maximum (a b : expression)
| Minimum (a b : expression)
| Bracket (c : condition)
| Apply1 (f : unary) (a : expression)
| Apply2 (f : binary) (a b : expression)
with condition :=
| Truth (b : bool)
| Compare (a : expression) (r : comparator) (b : expression)
| Not (c : condition)
| And (c d : condition)
| Or (c d : condition).

Definition Modulo a b := Subtract a (Multiply b (Apply2 Quotient a b)).
Definition Absolute a := Maximum a (Negate a).
Definition PositivePart a := Maximum (Number 0) a.

Fixpoint harmonic (n : nat) : Q :=
  match n with
  | O => 0
  | S m => harmonic m + / inject_Z (Z.of_nat n)
  end.

(** In Coq [/ 0] is 0, and [Z.to_nat] and [Z.sqrt] are 0 on negative numbers. *)
Definition apply1 (f : unary) (a : Q) : Q :=
  match f with
  | Reciprocal => / a
  | Harmonic => harmonic (Z.to_nat (Qfloor a))
  | Bits => inject_Z (if (Qfloor a <? 1)%Z then 0 else Z.log2 (Qfloor a) + 1)
  | Isqrt => inject_Z (Z.sqrt (Qfloor a))
  | Denominator => inject_Z (Zpos (Qden (Qred a)))
  end.

Definition apply2 (f : binary) (a b : Q) : Q :=
  match f with
  | Quotient => inject_Z (Qfloor (a / b))
  | Exponential => a ^ Qfloor b
  end.

Definition related (a : Q) (r : comparator) (b : Q) : bool :=
  match r with
  | Less => negb (Qle_bool b a)
  | LessEqual => Qle_bool a b
  | Equal => Qeq_bool a b
  | Unequal => negb (Qeq_bool a b)
  | GreaterEqual => Qle_bool b a
  | Greater => negb (Qle_bool a b)
  end.

Fixpoint eval (e : expression) (s : store) : Q :=
  match e with
  | Number q => q
  | Var x => get s x
  | Add a b => eval a s + eval b s
  | Subtract a b => eval a s - eval b s
  | Negate a => - eval a s
  | Multiply a b => eval a s * eval b s
  | Power a k => eval a s ^ Z.of_nat k
  | Maximum a b => Qmax (eval a s) (eval b s)
  | Minimum a b => Qmin (eval a s) (eval b s)
  | Bracket c => if test c s then 1 else 0
  | Apply1 f a => apply1 f (eval a s)
  | Apply2 f a b => apply2 f (eval a s) (eval b s)
  end
with test (c : condition) (s : store) : bool :=
  match c with
  | Truth b => b
  | Compare a r b => related (eval a s) r (eval b s)
  | Not c => negb (test c s)
  | And c d => test c s && test d s
  | Or c d => test c s || test d s
  end.

(** ** Distributions *)

(** There is no integral here. In its place stands any rule of quadrature: weights for points inside (0, 1),
    that give each power up to the 15th its mean. Semantics/Quadrature.v shows that there are such rules. *)
Record quadrature := {
  points : list (Q * Q);
  points_inside : forall w t, In (w, t) points -> 0 <= w /\ 0 < t < 1;
  points_exact : forall k, (k <= 15)%nat ->
    fold_right (fun '(w, t) sum => w * t ^ Z.of_nat k + sum) 0 points == 1 # Pos.of_succ_nat k
}.

Inductive distribution :=
| Uniform (low high : expression)
| Binomial (trials : Z) (p : Q)
| Hypergeometric (population successes trials : Z)
| Continuous (low high : expression) (rule : quadrature) (cuts : list expression).

(** The integers from [a] to [b]; none if [b < a]. *)
Definition range (a b : Z) : list Z :=
  map (fun i => a + Z.of_nat i)%Z (seq 0 (Z.to_nat (b - a + 1))).

(** The binomial coefficient C(n, k). *)
Definition choose (n k : Z) : Q :=
  inject_Z (fold_left (fun c i => c * (n - i + 1) / i)%Z (range 1 k) 1%Z).

(** The values of a discrete draw, each after its probability. The ends of a range are integers. *)
Definition integer_outcomes (d : distribution) (s : store) : list (Q * Z) :=
  match d with
  | Uniform low high =>
      let a := Qfloor (eval low s) in
      let b := Qfloor (eval high s) in
      map (fun v => (/ inject_Z (b - a + 1), v)) (range a b)
  | Binomial n p =>
      map (fun v => (choose n v * p ^ v * (1 - p) ^ (n - v), v)) (range 0 n)
  | Hypergeometric N K n =>
      map (fun v => (choose K v * choose (N - K) (n - v) / choose N n, v)) (range 0 n)
  | Continuous _ _ _ _ => []
  end.

(** The rule on each of the intervals into which the cuts divide (a, b), for a constant density. *)
Fixpoint composite (rule : quadrature) (density : Q) (cuts : list Q) (a b : Q) : list (Q * Q) :=
  match cuts with
  | [] => map (fun '(w, t) => (density * (b - a) * w, a + (b - a) * t)) (points rule)
  | c :: rest =>
      if Qle_bool c a || Qle_bool b c then composite rule density rest a b
      else composite rule density rest a c ++ composite rule density rest c b
  end.

Definition outcomes (d : distribution) (s : store) : list (Q * Q) :=
  match d with
  | Continuous low high rule cuts =>
      let a := eval low s in
      let b := eval high s in
      if Qle_bool b a then (if Qle_bool a b then [(1, a)] else [])
      else composite rule (/ (b - a)) (map (fun c => eval c s) cuts) a b
  | _ => map (fun '(p, v) => (p, inject_Z v)) (integer_outcomes d s)
  end.

(** ** Core commands *)

Inductive command :=
| Skip
| Halt
| Tick (e : expression)
| Assume (c : condition)
| Assign (x : variable) (e : expression)
| Draw (x : variable) (d : distribution)
| Sequence (parts : list command)
| If (guard : condition) (yes no : command)
| Random (branches : list (Q * command))
| Demonic (first second : command)
| While (assertion guard : condition) (body : command)
| Call (index : nat).

Record procedure := { locals : list variable; body : command }.
Record program := { procedures : list procedure; main : command }.

Definition callee (P : program) (index : nat) : procedure :=
  nth index (procedures P) {| locals := []; body := Halt |}.

(** The store [final], with the variables [xs] as they were in [initial]. *)
Definition restore (xs : list variable) (initial final : store) : store :=
  fold_right (fun x s => set s x (get initial x)) final xs.

Local Open Scope R_scope.

Definition real (e : expression) (s : store) : R := Q2R (eval e s).

(** ** The reals with infinity, of which only [0, ∞] is used *)

Inductive extended := Finite (r : R) | Infinite.

Definition at_most (a b : extended) : Prop :=
  match a, b with
  | _, Infinite => True
  | Infinite, Finite _ => False
  | Finite a, Finite b => a <= b
  end.

Definition lift (op : R -> R -> R) (a b : extended) : extended :=
  match a, b with
  | Finite a, Finite b => Finite (op a b)
  | _, _ => Infinite
  end.

(** A probability times a value, with 0·∞ = 0. *)
Definition times (p : Q) (a : extended) : extended :=
  if Qle_bool p 0 then Finite 0 else lift Rmult (Finite (Q2R p)) a.

Definition average {A} (choices : list (Q * A)) (f : A -> extended) : extended :=
  fold_right (fun '(p, a) => lift Rplus (times p (f a))) (Finite 0) choices.

(** The least number of [0, ∞] that is at least each [u i]. The standard library's [completeness]
    gives the least upper bound of a set of reals that is bounded and not empty. *)
Definition supremum {I} (u : I -> extended) : extended :=
  let below x := x = 0 \/ exists i, at_most (Finite x) (u i) in
  match ClassicalDedekindReals.sig_not_dec (bound below) with
  | left bounded =>
      Finite (proj1_sig (completeness below (NNPP _ bounded) (ex_intro _ 0 (or_introl eq_refl))))
  | right _ => Infinite
  end.

(** ** Expected costs and expected values *)

Inductive mode := Cost | Value.
Definition expectation := store -> extended.
Definition transformer := command -> expectation -> expectation.

(** The table of section 3, as the right sides of equations for the unknown [et]. *)
Definition equations (P : program) (m : mode) (et : transformer) : transformer :=
  fun C f s =>
  match C with
  | Skip => f s
  | Halt => Finite 0
  | Tick e =>
      match m with
      | Cost => lift Rplus (Finite (Rmax 0 (real e s))) (f s)
      | Value => f s
      end
  | Assume c => if test c s then f s else Finite 0
  | Assign x e => f (set s x (eval e s))
  | Draw x d => average (outcomes d s) (fun v => f (set s x v))
  | Sequence parts => fold_right et f parts s
  | If guard yes no => if test guard s then et yes f s else et no f s
  | Random branches => average branches (fun branch => et branch f s)
  | Demonic first second => lift Rmax (et first f s) (et second f s)
  | While assertion guard B =>
      if test assertion s then (if test guard s then et B (et C f) s else f s) else Finite 0
  | Call i => et (body (callee P i)) (fun t => f (restore (locals (callee P i)) s t)) s
  end.

(** Kleene's least fixed point: the limit of the iterates from 0. Semantics/FixedPoint.v proves that
    [et] solves the equations and is the least solution, and the same for each loop by itself. *)
Definition least_fixed_point (F : transformer -> transformer) : transformer :=
  fun C f s => supremum (fun n => Nat.iter n F (fun _ _ _ => Finite 0) C f s).

Definition et (P : program) (m : mode) : transformer := least_fixed_point (equations P m).
Definition ect (P : program) : transformer := et P Cost.
Definition evt (P : program) : transformer := et P Value.

(** ** Functions of the total cost *)

(** The mean of [f], where the probability that the choices lack goes to [otherwise]. *)
Definition mean {A} (choices : list (Q * A)) (f : A -> R) (otherwise : R) : R :=
  fold_right (fun '(p, a) rest => Q2R p * (f a - otherwise) + rest) otherwise choices.

(** The worst-case expectation of [g] of all that is paid, if [C] starts in the store [s] when
    [paid] is paid already, and [next] says what the rest of the program makes of its end.
    A run that halts, or is cut off at depth [n], counts with what it has paid. *)
Fixpoint cut_off (P : program) (g : R -> R) (n : nat)
    (C : command) (next : store -> R -> R) (s : store) (paid : R) : R :=
  match n with
  | O => g paid
  | S n =>
      let run := cut_off P g n in
      match C with
      | Skip => next s paid
      | Halt => g paid
      | Tick e => next s (paid + Rmax 0 (real e s))
      | Assume c => if test c s then next s paid else g paid
      | Assign x e => next (set s x (eval e s)) paid
      | Draw x d => mean (outcomes d s) (fun v => next (set s x v) paid) (g paid)
      | Sequence parts => fold_right run next parts s paid
      | If guard yes no => if test guard s then run yes next s paid else run no next s paid
      | Random branches => mean branches (fun branch => run branch next s paid) (g paid)
      | Demonic first second => Rmax (run first next s paid) (run second next s paid)
      | While assertion guard B =>
          if test assertion s
          then (if test guard s then run B (run C next) s paid else next s paid)
          else g paid
      | Call i =>
          run (body (callee P i)) (fun t => next (restore (locals (callee P i)) s t)) s paid
      end
  end.

(** The worst-case expectation of g(total cost), by monotone convergence: each [g] below is
    increasing, and continuous from the left. Runs that never end count too. *)
Definition expected (P : program) (g : R -> R) (s : store) : extended :=
  supremum (fun n => Finite (cut_off P g n (main P) (fun _ => g) s 0)).

(** The worst-case probability that the total cost is above [t]. *)
Definition exceeds (P : program) (t : R) : expectation :=
  expected P (fun cost => if Rlt_dec t cost then 1 else 0).

(** The greatest lower bound of [exceeds P t] over all [t < T]. A total cost of at least [T] is above
    each such [t], even if only its limit reaches [T]. So no adversary makes it likelier than this. *)
Definition tail_probability (P : program) (T : R) (s : store) : extended :=
  supremum (fun p : {p | forall t, t < T -> at_most (Finite p) (exceeds P t s)} =>
              Finite (proj1_sig p)).

(** ** Claims *)

Inductive query :=
| ExpectedCost
| ExpectedValue (e : expression)
| Moment (k : nat)
| ExponentialMoment (base : Q) (scale : Z)
| Tail (threshold : expression)
| Exceeding (threshold : Q).

Definition quantity (P : program) (q : query) (s : store) : extended :=
  match q with
  | ExpectedCost => ect P (main P) (fun _ => Finite 0) s
  | ExpectedValue e => evt P (main P) (fun t => Finite (Rmax 0 (real e t))) s
  | Moment k => expected P (fun cost => pow cost k) s
  | ExponentialMoment b D => expected P (fun cost => Rpower (Q2R b) (IZR D * cost)) s
  | Tail T => tail_probability P (real T s) s
  | Exceeding t => exceeds P (Q2R t) s
  end.

Inductive claim :=
| AtMost (q : query) (upper : expression)
| Between (q : query) (lower upper : expression)
| Exactly (q : query) (lower upper : expression).

Definition holds (P : program) (c : claim) : Prop :=
  forall s : store,
  match c with
  | AtMost q U => at_most (quantity P q s) (Finite (real U s))
  | Between q L U =>
      at_most (Finite (real L s)) (quantity P q s) /\ at_most (quantity P q s) (Finite (real U s))
  | Exactly q L U => quantity P q s = Finite (real L s) /\ quantity P q s = Finite (real U s)
  end.

(** ** Verdicts *)

(** The worst-case probability that a run has neither ended nor halted by depth [n]: the iterates from 1. *)
Definition unfinished (P : program) (n : nat) : expectation :=
  Nat.iter n (equations P Value) (fun _ _ _ => Finite 1) (main P) (fun _ => Finite 0).

Inductive verdict := InfiniteWhere (c : condition) | Terminates | DivergesWhere (c : condition).

Definition decided (P : program) (v : verdict) : Prop :=
  forall s : store,
  match v with
  | InfiniteWhere c => test c s = true -> quantity P ExpectedCost s = Infinite
  | Terminates => forall p, 0 < p -> exists n, at_most (unfinished P n s) (Finite p)
  | DivergesWhere c => test c s = true -> exists p, 0 < p /\ forall n, at_most (Finite p) (unfinished P n s)
  end.

(** ** Signed and conditional expectations

    Each is (a - b)/(1 - r) for three finite quantities that are never negative. For a net cost, a and b are the costs of the
    programs that pay the positive and the negative charges. r is the cost of the one that pays 1 for failing an [observe]. *)

Record balance := {
  added : program * query;
  subtracted : program * query;
  rejected : option program;
  (** For a final value: what the two expressions are the parts of. *)
  whole : option expression;
  scope : condition;
  at_least : option expression;
  up_to : expression;
  is_exact : bool
}.

Fixpoint chooses (c : command) : bool :=
  match c with
  | Demonic _ _ => true
  | Sequence parts => existsb chooses parts
  | If _ yes no => chooses yes || chooses no
  | Random branches => existsb (fun branch => chooses (snd branch)) branches
  | While _ _ body => chooses body
  | _ => false
  end.

(** With an adversary, the worst case lies between the worst a less the worst b, and the worst a alone. Nothing is then observed. *)
Definition has_adversary (B : balance) : bool :=
  let P := fst (subtracted B) in existsb chooses (main P :: map body (procedures P)).

Definition balanced (B : balance) : Prop :=
  (has_adversary B = true -> rejected B = None) /\
  (forall e, whole B = Some e -> exists plus minus,
     snd (added B) = ExpectedValue plus /\ snd (subtracted B) = ExpectedValue minus /\
     forall t, real e t = Rmax 0 (real plus t) - Rmax 0 (real minus t)) /\
  forall s, test (scope B) s = true -> exists a b r,
    quantity (fst (added B)) (snd (added B)) s = Finite a /\
    quantity (fst (subtracted B)) (snd (subtracted B)) s = Finite b /\
    match rejected B with Some P => quantity P ExpectedCost s = Finite r | None => r = 0 end /\ r < 1 /\
    (a - if has_adversary B then 0 else b) / (1 - r) <= real (up_to B) s /\
    forall L, at_least B = Some L -> real L s <= (a - b) / (1 - r) /\ (is_exact B = true -> real (up_to B) s <= real L s).
