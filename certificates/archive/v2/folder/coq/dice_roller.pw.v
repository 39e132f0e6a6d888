(* A Tickproof certificate as a Coq theorem. The theorem is [statement], in which the program
   is reduced to core commands. Coq does not read this copy of its text:

   | // Lumbroso's fast dice roller for six faces. Exactly 11/3 flips.
   | v := 1; c := 0; done := 0;
   | while (done == 0) {
   |   tick(1);
   |   v := 2*v; c := 2*c + ber(1/2);
   |   if (v >= 6) { if (c < 6) { done := 1 } else { v := v - 6; c := c - 6 } }
   | }
*)

From Tickproof Require Import Notation.

Definition statement : Prop :=
  let v := Integer 1 in
  let c := Integer 2 in
  let done := Integer 3 in
  let at'0 := Integer 4 in
  holds
    {| procedures := [];
    main := <{ {
      v := 1;
      c := 0;
      done := 0;
      while (done == 0) {
        tick(1);
        v := 2 * v;
        at'0 ~ bin(1, 1/2);
        c := 2 * c + at'0;
        if (v >= 6) if (c < 6) done := 1 else { v := v - 6; c := c - 6 } else skip
      }
    } }> |}
    (Exactly ExpectedCost
      <[ 11/3 ]>
      <[ 11/3 ]>).

(* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)

From Tickproof Require Import Evidence.

Definition part1 : place := Main.
Definition part2 : place := (Part 3 part1).
Definition part3 : place := (Part 0 part2).
Definition part4 : place := (Part 4 part3).
Definition part5 : place := (Part 0 part4).
Definition part6 : place := (Part 1 part5).
Definition integer3 : text := Var (Integer 3).
Definition integer2 : text := Var (Integer 2).
Definition integer1 : text := Var (Integer 1).
Definition part7 : derivation := Build_derivation
  [(Part 0 part1); (Part 1 part1); (Part 2 part1); (Part 0 part3); (Part 1 part3); (Part 2 part3); (Part 3 part3); (Part 0 part5); (Part 0 part6); (Part 1 part6); part6; part5; (Part 1 part4); part4; part3; part2; part1]
  (Integer 5)
  []
  [Build_invariant <[ integer3 ]> [30%N] [[SumOf []]];
  Build_invariant <[ -integer3 ]> [30%N] [[SumOf []]];
  Build_invariant <[ integer2 ]> [4%N; 30%N] [[SumOf []]];
  Build_invariant <[ -integer2 ]> [4%N; 30%N] [[SumOf []]];
  Build_invariant <[ integer1 - 1 ]> [2%N; 4%N; 30%N] [[SumOf []]];
  Build_invariant <[ 1 - integer1 ]> [2%N; 4%N; 30%N] [[SumOf []]]]
  [Build_step (ByTable [((Integer 2), (0)%Z, (0)%Z); ((Integer 3), (0)%Z, (0)%Z); ((Integer 1), (1)%Z, (1)%Z)] [Build_table 15 [(Integer 2); (Integer 3); (Integer 1)] [Build_row [(0)%Z; (0)%Z; (1)%Z] <[ 11/3 ]> None;
  Build_row [(0)%Z; (0)%Z; (2)%Z] <[ 2 ]> None;
  Build_row [(1)%Z; (0)%Z; (2)%Z] <[ 10/3 ]> None;
  Build_row [(0)%Z; (0)%Z; (4)%Z] <[ 1 ]> None;
  Build_row [(1)%Z; (0)%Z; (4)%Z] <[ 1 ]> None;
  Build_row [(2)%Z; (0)%Z; (4)%Z] <[ 1 ]> None;
  Build_row [(3)%Z; (0)%Z; (4)%Z] <[ 11/3 ]> None;
  Build_row [(0)%Z; (1)%Z; (8)%Z] <[ 0 ]> None;
  Build_row [(1)%Z; (1)%Z; (8)%Z] <[ 0 ]> None;
  Build_row [(2)%Z; (1)%Z; (8)%Z] <[ 0 ]> None;
  Build_row [(3)%Z; (1)%Z; (8)%Z] <[ 0 ]> None;
  Build_row [(4)%Z; (1)%Z; (8)%Z] <[ 0 ]> None;
  Build_row [(5)%Z; (1)%Z; (8)%Z] <[ 0 ]> None]]) 15 Cost Upper <[ 0 ]> <[ 11/3 ]> [] [[SumOf [Product <[ 1 ]> [<[ integer2 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer2 ]>]]];
  [SumOf [Product <[ 1 ]> [<[ integer3 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer3 ]>]]];
  [SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer1 - 1 ]>]]]];
  Build_step ByAssign 2 Cost Upper <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step ByAssign 1 Cost Upper <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step ByAssign 0 Cost Upper <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step BySequence 16 Cost Upper <[ 0 ]> <[ 11/3 ]> [3%N; 2%N; 1%N; 0%N] [];
  Build_step (ByTable [((Integer 2), (0)%Z, (0)%Z); ((Integer 3), (0)%Z, (0)%Z); ((Integer 1), (1)%Z, (1)%Z)] [Build_table 15 [(Integer 2); (Integer 3); (Integer 1)] [Build_row [(0)%Z; (0)%Z; (1)%Z] <[ 11/3 ]> (Some <[ 189/10 ]>);
  Build_row [(0)%Z; (0)%Z; (2)%Z] <[ 2 ]> (Some <[ 6 ]>);
  Build_row [(1)%Z; (0)%Z; (2)%Z] <[ 10/3 ]> (Some <[ 171/10 ]>);
  Build_row [(0)%Z; (0)%Z; (4)%Z] <[ 1 ]> (Some <[ 2 ]>);
  Build_row [(1)%Z; (0)%Z; (4)%Z] <[ 1 ]> (Some <[ 2 ]>);
  Build_row [(2)%Z; (0)%Z; (4)%Z] <[ 1 ]> (Some <[ 2 ]>);
  Build_row [(3)%Z; (0)%Z; (4)%Z] <[ 11/3 ]> (Some <[ 189/10 ]>);
  Build_row [(0)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>);
  Build_row [(1)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>);
  Build_row [(2)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>);
  Build_row [(3)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>);
  Build_row [(4)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>);
  Build_row [(5)%Z; (1)%Z; (8)%Z] <[ 0 ]> (Some <[ 0 ]>)]]) 15 Cost Lower <[ 0 ]> <[ 11/3 ]> [] [[SumOf [Product <[ 1 ]> [<[ integer2 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer2 ]>]]];
  [SumOf [Product <[ 1 ]> [<[ integer3 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer3 ]>]]];
  [SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]];
  [SumOf [Product <[ -1 ]> [<[ integer1 - 1 ]>]]]];
  Build_step ByAssign 2 Cost Lower <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step ByAssign 1 Cost Lower <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step ByAssign 0 Cost Lower <[ 11/3 ]> <[ 11/3 ]> [] [];
  Build_step BySequence 16 Cost Lower <[ 0 ]> <[ 11/3 ]> [8%N; 7%N; 6%N; 5%N] []]
  []
  4%N
  (Some 9%N)
  (Some [SumOf []]).
Definition evidence : certificate := Direct part7.

Theorem proved : statement.
Proof. by_computation evidence. Qed.
