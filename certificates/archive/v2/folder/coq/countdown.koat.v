(* A Tickproof certificate as a Coq theorem. The theorem is [statement], in which the program
   is reduced to core commands. Coq does not read this copy of its text:

   | while (x > 0) {
   |   tick(1);
   |   { x := x - 1 } [1/2] { skip }
   | }
*)

From Tickproof Require Import Notation.

Definition statement : Prop :=
  let x := Integer 1 in
  holds
    {| procedures := [];
    main := <{ { while (x > 0) { tick(1); random { 1/2: x := x - 1, 1/2: skip } } } }> |}
    (Exactly ExpectedCost
      <[ 2 * max(0, x) ]>
      <[ 2 * max(0, x) ]>).

(* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)

From Tickproof Require Import Evidence.

Definition part1 : place := Main.
Definition part2 : place := (Part 0 part1).
Definition part3 : place := (Part 0 part2).
Definition part4 : place := (Part 1 part3).
Definition integer1 : text := Var (Integer 1).
Definition part5 : derivation := Build_derivation
  [(Part 0 part3); (Part 0 part4); (Part 1 part4); part4; part3; part2; part1]
  (Integer 2)
  [<[ [integer1 > 0] * integer1 ]>; <[ [integer1 >= 2] * (integer1 - 1) ]>; <[ max(0, integer1) ]>;
  <[ [integer1 > 0] * (integer1^2 + integer1) ]>;
  <[ [integer1 >= 2] * (integer1^2 - integer1) ]>]
  []
  [Build_step BySkip 2 Cost Upper <[ 2 * $0 ]> <[ 2 * $0 ]> [] [];
  Build_step ByAssign 1 Cost Upper <[ 2 * $0 ]> <[ 2 * $1 ]> [] [];
  Build_step ByRandom 3 Cost Upper <[ 2 * $0 ]> <[ $0 + $1 ]> [1%N; 0%N] [];
  Build_step ByTick 0 Cost Upper <[ $0 + $1 ]> <[ $0 + $1 + 1 ]> [] [];
  Build_step BySequence 4 Cost Upper <[ 2 * $0 ]> <[ $0 + $1 + 1 ]> [3%N; 2%N] [];
  Build_step ByLoop 5 Cost Upper <[ 0 ]> <[ 2 * $0 ]> [4%N] [[SumOf [Product <[ 2 * $0 ]> []]];
  [CaseSplit <[ integer1 - 1 ]>; CaseSplit <[ integer1 - 2 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; SumOf []];
  [CaseSplit <[ integer1 - 1 ]>; SumOf []; SumOf []]];
  Build_step ByWeaken 5 Cost Upper <[ 0 ]> <[ 2 * $2 ]> [5%N] [[SumOf []];
  [CaseSplit <[ integer1 - 1 ]>; SumOf []; SumOf [Product <[ 2 * $2 ]> []]]];
  Build_step BySequence 6 Cost Upper <[ 0 ]> <[ 2 * $2 ]> [6%N] [];
  Build_step BySkip 2 Value Upper <[ 2 * $3 ]> <[ 2 * $3 ]> [] [];
  Build_step ByAssign 1 Value Upper <[ 2 * $3 ]> <[ 2 * $4 ]> [] [];
  Build_step ByRandom 3 Value Upper <[ 2 * $3 ]> <[ $4 + $3 ]> [9%N; 8%N] [];
  Build_step ByTick 0 Value Upper <[ $4 + $3 ]> <[ $4 + $3 ]> [] [];
  Build_step BySequence 4 Value Upper <[ 2 * $3 ]> <[ $4 + $3 ]> [11%N; 10%N] [];
  Build_step BySkip 2 Cost Lower <[ 2 * $0 ]> <[ 2 * $0 ]> [] [];
  Build_step ByAssign 1 Cost Lower <[ 2 * $0 ]> <[ 2 * $1 ]> [] [];
  Build_step ByRandom 3 Cost Lower <[ 2 * $0 ]> <[ $0 + $1 ]> [14%N; 13%N] [];
  Build_step ByTick 0 Cost Lower <[ $0 + $1 ]> <[ $0 + $1 + 1 ]> [] [];
  Build_step BySequence 4 Cost Lower <[ 2 * $0 ]> <[ $0 + $1 + 1 ]> [16%N; 15%N] [];
  Build_step ByLoop 5 Cost Lower <[ 0 ]> <[ 2 * $0 ]> [17%N; 12%N] [[SumOf [Product <[ 2 * $0 ]> []]];
  [CaseSplit <[ integer1 - 1 ]>; CaseSplit <[ integer1 - 2 ]>; SumOf [];
  SumOf [Product <[ -1 ]> [<[ integer1 - 1 ]>]]; SumOf []];
  [CaseSplit <[ integer1 - 1 ]>; SumOf []; SumOf []];
  [CaseSplit <[ integer1 - 1 ]>;
  SumOf [Product <[ 4 ]> []; Product <[ 6 ]> [<[ integer1 - 1 ]>];
  Product <[ 2 ]> [<[ integer1 - 1 ]>; <[ integer1 - 1 ]>]]; SumOf []];
  [CaseSplit <[ integer1 - 1 ]>; CaseSplit <[ integer1 - 2 ]>; SumOf [];
  SumOf [Product <[ integer1 ]> [<[ integer1 - 1 ]>]]; SumOf []]];
  Build_step ByWeaken 5 Cost Lower <[ 0 ]> <[ 2 * $2 ]> [18%N] [[SumOf []];
  [CaseSplit <[ integer1 ]>; CaseSplit <[ integer1 - 1 ]>; SumOf [];
  SumOf [Product <[ -2 ]> [<[ integer1 ]>]]; SumOf []]];
  Build_step BySequence 6 Cost Lower <[ 0 ]> <[ 2 * $2 ]> [19%N] []]
  []
  7%N
  (Some 20%N)
  (Some [SumOf []]).
Definition evidence : certificate := Direct part5.

Theorem proved : statement.
Proof. by_computation evidence. Qed.
