(** * The notation of exported theorems

    [<{ … }>] holds a core command and [<[ … ]>] an expression, written much as in a [.pw] file.
    Each notation only abbreviates the constructor of Definitions.v beside it. *)

From Coq Require Export ZArith QArith List.
From Tickproof Require Export Definitions.
Export ListNotations.

Declare Custom Entry pw_expression.
Declare Custom Entry pw_command.
Declare Custom Entry pw_branch.
Declare Scope pw_scope.
Delimit Scope pw_scope with pw.

(** ** Numbers and variables *)

Definition of_integer (n : Z) : expression := Number (n # 1).
Definition to_integer (e : expression) : option Z := match e with Number (n # 1) => Some n | _ => None end.
Number Notation expression of_integer to_integer : pw_scope.

(** The standard library takes seconds to read a numeral of a thousand digits, and these do not. *)
Declare Scope numerator_scope.
Declare Scope denominator_scope.
Delimit Scope numerator_scope with numerator.
Delimit Scope denominator_scope with denominator.
Definition same_integer (n : Z) : Z := n.
Definition if_positive (n : Z) : option positive := match n with Zpos p => Some p | _ => None end.
Definition as_integer (p : positive) : Z := Zpos p.
Number Notation Z same_integer same_integer : numerator_scope.
Number Notation positive if_positive as_integer : denominator_scope.

Coercion Var : variable >-> expression.
Coercion Truth : bool >-> condition.

(** ** Expressions and conditions *)

Notation "<[ e ]>" := e%pw (e custom pw_expression at level 90).
Notation "x" := x (in custom pw_expression at level 0, x constr at level 0).
Notation "( e )" := e (in custom pw_expression at level 0, e at level 90).
Notation "[ c ]" := (Bracket c) (in custom pw_expression at level 0, c at level 90).
Notation "'max' ( a , b )" := (Maximum a b)
  (in custom pw_expression at level 0, a at level 90, b at level 90, format "'max' ( a ,  b )").
Notation "'min' ( a , b )" := (Minimum a b)
  (in custom pw_expression at level 0, a at level 90, b at level 90, format "'min' ( a ,  b )").
Notation "'abs' ( a )" := (Absolute a) (in custom pw_expression at level 0, a at level 90, format "'abs' ( a )").
Notation "'recip' ( a )" := (Apply1 Reciprocal a)
  (in custom pw_expression at level 0, a at level 90, format "'recip' ( a )").
Notation "'H' ( a )" := (Apply1 Harmonic a) (in custom pw_expression at level 0, a at level 90, format "'H' ( a )").
Notation "'bits' ( a )" := (Apply1 Bits a) (in custom pw_expression at level 0, a at level 90, format "'bits' ( a )").
Notation "'isqrt' ( a )" := (Apply1 Isqrt a)
  (in custom pw_expression at level 0, a at level 90, format "'isqrt' ( a )").
Notation "'den' ( a )" := (Apply1 Denominator a)
  (in custom pw_expression at level 0, a at level 90, format "'den' ( a )").

(** A fraction of two numerals; a constant power; and any power. *)
Notation "n / d" := (Number (n%numerator # d%denominator))
  (in custom pw_expression at level 10, no associativity, format "n / d").
Notation "a ^ k" := (Power a k%nat) (in custom pw_expression at level 10, no associativity, format "a ^ k").
Notation "a ** b" := (Apply2 Exponential a b) (in custom pw_expression at level 10, no associativity).

Notation "- a" := (Negate a) (in custom pw_expression at level 20, a at level 20, format "- a").
Notation "a * b" := (Multiply a b) (in custom pw_expression at level 30, left associativity).
Notation "a 'div' b" := (Apply2 Quotient a b) (in custom pw_expression at level 30, left associativity).
Notation "a 'mod' b" := (Modulo a b) (in custom pw_expression at level 30, left associativity).
Notation "a + b" := (Add a b) (in custom pw_expression at level 40, left associativity).
Notation "a - b" := (Subtract a b) (in custom pw_expression at level 40, left associativity).

Notation "a < b" := (Compare a Less b) (in custom pw_expression at level 50, no associativity).
Notation "a <= b" := (Compare a LessEqual b) (in custom pw_expression at level 50, no associativity).
Notation "a == b" := (Compare a Equal b) (in custom pw_expression at level 50, no associativity).
Notation "a != b" := (Compare a Unequal b) (in custom pw_expression at level 50, no associativity).
Notation "a >= b" := (Compare a GreaterEqual b) (in custom pw_expression at level 50, no associativity).
Notation "a > b" := (Compare a Greater b) (in custom pw_expression at level 50, no associativity).
Notation "! c" := (Not c) (in custom pw_expression at level 20, c at level 20, format "! c").
Notation "c && d" := (And c d) (in custom pw_expression at level 70, right associativity).
Notation "c || d" := (Or c d) (in custom pw_expression at level 80, right associativity).

(** ** Commands

    Braces always make a sequence, so a body of one command has none. *)

Notation "<{ c }>" := c (c custom pw_command at level 10).
Notation "'skip'" := Skip (in custom pw_command at level 0).
Notation "'halt'" := Halt (in custom pw_command at level 0).
Notation "'tick' ( e )" := (Tick e%pw)
  (in custom pw_command at level 0, e custom pw_expression at level 90, format "'tick' ( e )").
Notation "'assume' ( c )" := (Assume c%pw)
  (in custom pw_command at level 0, c custom pw_expression at level 90, format "'assume' ( c )").
Notation "'call' ( f )" := (Call f) (in custom pw_command at level 0, f constr at level 0, format "'call' ( f )").
Notation "x := e" := (Assign x e%pw)
  (in custom pw_command at level 0, x constr at level 0, e custom pw_expression at level 40).
Notation "x ~ 'unif' ( a , b )" := (Draw x (Uniform a%pw b%pw))
  (in custom pw_command at level 0, x constr at level 0, a custom pw_expression at level 90,
   b custom pw_expression at level 90, format "x  ~  'unif' ( a ,  b )").
Notation "x ~ 'bin' ( n , p / q )" := (Draw x (Binomial n (p # q)))
  (in custom pw_command at level 0, x constr at level 0, n constr at level 0, p constr at level 0,
   q constr at level 0, format "x  ~  'bin' ( n ,  p / q )").
Notation "x ~ 'hyper' ( N , K , n )" := (Draw x (Hypergeometric N K n))
  (in custom pw_command at level 0, x constr at level 0, N constr at level 0, K constr at level 0,
   n constr at level 0, format "x  ~  'hyper' ( N ,  K ,  n )").
Notation "x ~ 'uniform' ( a , b ) 'by' rule 'at' cuts" := (Draw x (Continuous a%pw b%pw rule cuts))
  (in custom pw_command at level 0, x constr at level 0, a custom pw_expression at level 90,
   b custom pw_expression at level 90, rule constr at level 0, cuts constr at level 0,
   format "x  ~  'uniform' ( a ,  b )  'by'  rule  'at'  cuts").
Notation "{ C ; .. ; D }" := (Sequence (cons C .. (cons D nil) ..))
  (in custom pw_command at level 0, C custom pw_command at level 10, D custom pw_command at level 10,
   format "'[hv' {  '[hv' C ;  '/' .. ;  '/' D ']'  } ']'").
Notation "'if' ( c ) C 'else' D" := (If c%pw C D)
  (in custom pw_command at level 10, c custom pw_expression at level 90, C at level 10, D at level 10,
   format "'[hv' 'if'  ( c ) '/  '  C  '/' 'else' '/  '  D ']'").
Notation "'while' [ a ] ( c ) C" := (While a%pw c%pw C)
  (in custom pw_command at level 10, a custom pw_expression at level 90, c custom pw_expression at level 90,
   C at level 10, format "'[hv' 'while'  [ a ]  ( c ) '/  '  C ']'").
Notation "'while' ( c ) C" := (While (Truth true) c%pw C)
  (in custom pw_command at level 10, c custom pw_expression at level 90, C at level 10,
   format "'[hv' 'while'  ( c ) '/  '  C ']'").
Notation "'demonic' { C <> D }" := (Demonic C D)
  (in custom pw_command at level 0, C at level 10, D at level 10,
   format "'[hv' 'demonic'  {  C  '/' <>  D  } ']'").
Notation "p / q : C" := (p%numerator # q%denominator, C)
  (in custom pw_branch at level 0, p constr at level 0, q constr at level 0, C custom pw_command at level 10,
   format "p / q :  C").
Notation "'random' { B , .. , C }" := (Random (cons B .. (cons C nil) ..))
  (in custom pw_command at level 0, B custom pw_branch at level 0, C custom pw_branch at level 0,
   format "'random'  {  '[hv' B ,  '/' .. ,  '/' C ']'  }").

#[export] Set Printing Depth 1000000.
Open Scope pw_scope.
