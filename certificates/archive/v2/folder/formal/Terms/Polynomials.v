(** Normal forms, their values, and their ring operations (section 4).

    A normal form is kept in Horner's scheme: [Node a p q] is a·p + q. The operations keep p other
    than 0, the atoms of p no earlier than a, those of q later than a, and fractions in lowest terms.
    So equal polynomials are equal trees. No lemma needs this, as equal trees have equal values. *)

From Coq Require Import ZArith QArith Lia Lqa.
From Tickproof Require Import Definitions Terms.Fractions.

Local Open Scope Q_scope.

Inductive term :=
| Leaf (c : Q)
| Node (a : atom) (p q : term)
with atom :=
| AtomWhen (t b : term)
| AtomUnary (f : unary) (a : term)
| AtomBinary (f : binary) (a b : term)
| AtomVariable (x : variable).

Scheme term_induction := Induction for term Sort Prop
  with atom_induction := Induction for atom Sort Prop.
Combined Scheme term_atom_induction from term_induction, atom_induction.

Fixpoint tval (t : term) (s : store) : Q :=
  match t with
  | Leaf c => c
  | Node a p q => aval a s * tval p s + tval q s
  end
with aval (a : atom) (s : store) : Q :=
  match a with
  | AtomWhen t b => if Qle_bool 0 (tval t s) then tval b s else 0
  | AtomUnary f a => apply1 f (tval a s)
  | AtomBinary f a b => apply2 f (tval a s) (tval b s)
  | AtomVariable x => get s x
  end.

(** ** The order of atoms

    Variables come last, so that a large atom stands once before the polynomial that multiplies it. *)

Local Notation "first 'or_else' second" := (match first with Eq => second | Lt => Lt | Gt => Gt end)
  (at level 80, right associativity).

Definition variable_order (x y : variable) : comparison :=
  match x, y with
  | Integer m, Integer n | Rational m, Rational n => (m ?= n)%positive
  | Integer _, Rational _ => Lt
  | Rational _, Integer _ => Gt
  end.

Definition atom_rank (a : atom) : positive :=
  match a with
  | AtomWhen _ _ => 1
  | AtomUnary Reciprocal _ => 2
  | AtomUnary Harmonic _ => 3
  | AtomUnary Bits _ => 4
  | AtomUnary Isqrt _ => 5
  | AtomUnary Denominator _ => 6
  | AtomBinary Quotient _ _ => 7
  | AtomBinary Exponential _ _ => 8
  | AtomVariable _ => 9
  end.

Fixpoint term_order (x y : term) : comparison :=
  match x, y with
  | Leaf c, Leaf d => fraction_order c d
  | Leaf _, Node _ _ _ => Lt
  | Node _ _ _, Leaf _ => Gt
  | Node a p q, Node b r s => atom_order a b or_else term_order p r or_else term_order q s
  end
with atom_order (x y : atom) : comparison :=
  (atom_rank x ?= atom_rank y)%positive or_else
  match x, y with
  | AtomWhen a b, AtomWhen c d | AtomBinary _ a b, AtomBinary _ c d => term_order a c or_else term_order b d
  | AtomUnary _ a, AtomUnary _ c => term_order a c
  | AtomVariable u, AtomVariable v => variable_order u v
  | _, _ => Lt
  end.

Lemma variable_order_equal x y : variable_order x y = Eq <-> x = y.
Proof. destruct x, y; cbn; rewrite ?Pos.compare_eq_iff; split; congruence. Qed.

Lemma or_else_equal first second : (first or_else second) = Eq -> first = Eq /\ second = Eq.
Proof. destruct first; auto; discriminate. Qed.

Lemma order_equal :
  (forall x y, term_order x y = Eq -> x = y) /\ (forall x y, atom_order x y = Eq -> x = y).
Proof.
  apply term_atom_induction.
  - intros c [d|]; [|discriminate]. intros same%fraction_order_equal. congruence.
  - intros a Ha p Hp q Hq [|b r s]; [discriminate|].
    intros [->%Ha [->%Hp ->%Hq]%or_else_equal]%or_else_equal. reflexivity.
  - intros t Ht b Hb [t' b'|[]|[]|]; try discriminate. now intros [_ [->%Ht ->%Hb]%or_else_equal]%or_else_equal.
  - intros [] a Ha [|[]|[]|]; try discriminate; intros; f_equal; now apply Ha.
  - intros [] a Ha b Hb [|[]|[]|]; try discriminate; now intros [_ [->%Ha ->%Hb]%or_else_equal]%or_else_equal.
  - intros x [|[]|[]|]; try discriminate. intros same%variable_order_equal. congruence.
Qed.

Definition identical (x y : term) : bool := match term_order x y with Eq => true | _ => false end.
Definition same_atom (x y : atom) : bool := match atom_order x y with Eq => true | _ => false end.
Definition same_variable (x y : variable) : bool := match variable_order x y with Eq => true | _ => false end.

Lemma identical_equal x y : identical x y = true -> x = y.
Proof. unfold identical. destruct (term_order x y) eqn:order; try discriminate. now apply order_equal in order. Qed.

Lemma identical_sound x y s : identical x y = true -> tval x s == tval y s.
Proof. now intros ->%identical_equal. Qed.

Lemma same_atom_equal x y : same_atom x y = true -> x = y.
Proof. unfold same_atom. destruct (atom_order x y) eqn:order; try discriminate. now apply order_equal in order. Qed.

Lemma same_variable_equal x y : same_variable x y = true <-> x = y.
Proof. rewrite <- variable_order_equal. unfold same_variable. now destruct (variable_order x y). Qed.

(** ** Constants and atoms *)

Definition tzero : term := Leaf 0.
Definition tone : term := Leaf 1.
Definition tconst (c : Q) : term := Leaf (fraction (Qnum c) (Qden c)).
Definition tatom (a : atom) : term := Node a tone tzero.
Definition tvar (x : variable) : term := tatom (AtomVariable x).

Definition as_constant (t : term) : option Q := match t with Leaf c => Some c | _ => None end.
Definition is_zero (t : term) : bool := match t with Leaf (0 # _) => true | _ => false end.

Lemma tzero_value s : tval tzero s == 0.
Proof. reflexivity. Qed.

Lemma tone_value s : tval tone s == 1.
Proof. reflexivity. Qed.

Lemma tconst_value c s : tval (tconst c) s == c.
Proof. destruct c. apply fraction_value. Qed.

Lemma tatom_value a s : tval (tatom a) s == aval a s.
Proof. cbn [tatom tone tzero tval]. ring. Qed.

Lemma tvar_value x s : tval (tvar x) s == get s x.
Proof. apply tatom_value. Qed.

Lemma as_constant_sound t c s : as_constant t = Some c -> tval t s == c.
Proof. destruct t; [|discriminate]. now intros [= ->]. Qed.

Lemma is_zero_sound t s : is_zero t = true -> tval t s == 0.
Proof. now destruct t as [[[] ?]|]. Qed.

(** ** Sums *)

Fixpoint merge (x : term) : term -> term :=
  fix merge_x (y : term) : term :=
    if is_zero x then y else if is_zero y then x else
    match x, y with
    | Leaf c, Leaf d => Leaf (qadd c d)
    | Leaf _, Node b r s => Node b r (merge_x s)
    | Node a p q, Leaf _ => Node a p (merge q y)
    | Node a p q, Node b r s =>
        match atom_order a b with
        | Lt => Node a p (merge q y)
        | Gt => Node b r (merge_x s)
        | Eq => let factor := merge p r in if is_zero factor then merge q s else Node a factor (merge q s)
        end
    end.

Definition tadd : term -> term -> term := merge.

Lemma tadd_value x y s : tval (tadd x y) s == tval x s + tval y s.
Proof.
  unfold tadd. revert y.
  induction x as [c|a p Hp q Hq]; induction y as [d|b r _ t Ht]; cbn [merge is_zero].
  - destruct c as [[] ?], d as [[] ?]; try apply qadd_value; unfold Qeq; cbn; lia.
  - destruct c as [[] ?]; cbn [merge is_zero tval] in *; [unfold Qeq; cbn; lia| |]; rewrite Ht; ring.
  - destruct d as [[] ?]; cbn [tval]; [unfold Qeq; cbn; lia| |]; rewrite Hq; cbn [tval]; ring.
  - destruct (atom_order a b) eqn:order.
    + apply order_equal in order as <-. destruct (is_zero (merge p r)) eqn:cancels; cbn [tval].
      * apply (is_zero_sound _ s) in cancels. rewrite Hp in cancels. rewrite Hq. nra.
      * rewrite Hp, Hq. ring.
    + cbn [tval]. rewrite Hq. cbn [tval]. ring.
    + cbn [merge is_zero tval] in *. rewrite Ht. ring.
Qed.

(** ** Products *)

Fixpoint map_leaves (f : Q -> Q) (t : term) : term :=
  match t with
  | Leaf c => Leaf (f c)
  | Node a p q => Node a (map_leaves f p) (map_leaves f q)
  end.

Lemma map_leaves_value f k t s : (forall c, f c == k * c) -> tval (map_leaves f t) s == k * tval t s.
Proof. intros linear. induction t as [|a p Hp q Hq]; cbn [map_leaves tval]; [auto|]. rewrite Hp, Hq. ring. Qed.

(** [k] is in lowest terms. *)
Definition scale (k : Q) (t : term) : term :=
  match k with
  | 0 # _ => tzero
  | 1 # 1 => t
  | _ => map_leaves (qmul k) t
  end.

Lemma scale_value k t s : tval (scale k t) s == k * tval t s.
Proof.
  pose proof (map_leaves_value (qmul k) k t s (qmul_value k)) as general.
  destruct k as [[|[]|] []]; try exact general; try reflexivity. cbn [scale]. ring.
Qed.

Definition tscale (k : Q) (t : term) : term := scale (fraction (Qnum k) (Qden k)) t.
Definition tneg : term -> term := map_leaves Qopp.
Definition tsub (x y : term) : term := tadd x (tneg y).

Lemma tscale_value k t s : tval (tscale k t) s == k * tval t s.
Proof. unfold tscale. rewrite scale_value, fraction_value. now destruct k. Qed.

Lemma tneg_value t s : tval (tneg t) s == - tval t s.
Proof. unfold tneg. rewrite (map_leaves_value _ (-1)); intros; ring. Qed.

Lemma tsub_value x y s : tval (tsub x y) s == tval x s - tval y s.
Proof. unfold tsub. now rewrite tadd_value, tneg_value. Qed.

Fixpoint times_atom (a : atom) (t : term) : term :=
  match t with
  | Leaf _ => if is_zero t then t else Node a t tzero
  | Node b p q =>
      match atom_order a b with
      | Gt => Node b (times_atom a p) (times_atom a q)
      | _ => Node a t tzero
      end
  end.

Lemma times_atom_value a t s : tval (times_atom a t) s == aval a s * tval t s.
Proof.
  induction t as [c|b p Hp q Hq]; cbn [times_atom].
  - destruct (is_zero (Leaf c)) eqn:zero; [rewrite (is_zero_sound _ s zero)|cbn [tval tzero]]; ring.
  - destruct (atom_order a b); cbn [tval tzero]; rewrite ?Hp, ?Hq; ring.
Qed.

Fixpoint expand (x y : term) : term :=
  match x with
  | Leaf c => scale c y
  | Node a p q => tadd (times_atom a (expand p y)) (expand q y)
  end.

Definition tmul (x y : term) : term := match y with Leaf c => scale c x | _ => expand x y end.

Lemma tmul_value x y s : tval (tmul x y) s == tval x s * tval y s.
Proof.
  assert (general : tval (expand x y) s == tval x s * tval y s).
  { induction x as [c|a p Hp q Hq]; cbn [expand tval]; [apply scale_value|].
    rewrite tadd_value, times_atom_value, Hp, Hq. ring. }
  destruct y; [|exact general]. cbn [tmul tval]. rewrite scale_value. ring.
Qed.

Fixpoint tpow (t : term) (n : nat) : term :=
  match n with O => tone | S n => tmul t (tpow t n) end.

Lemma tpow_value t n s : tval (tpow t n) s == tval t s ^ Z.of_nat n.
Proof.
  induction n as [|n Hn]; [reflexivity|]. cbn [tpow].
  rewrite tmul_value, Hn, Nat2Z.inj_succ, <- Z.add_1_l, Qpower.Qpower_plus' by lia. reflexivity.
Qed.

(** The rewriting rules that push [tval] through each operation. *)
#[export] Hint Rewrite tzero_value tone_value tconst_value tvar_value tadd_value tsub_value tneg_value
  tscale_value tmul_value tpow_value : tval.
