(* A Tickproof certificate as a Coq theorem. The theorem is [statement], in which the program
   is reduced to core commands. Coq does not read this copy of its text:

   | // Each of n jobs is retried until it succeeds, with probability p. Exactly n/p.
   | param p;
   | assume(0 < p && p <= 1);
   | for job := 1 to n { tick(geo(p)) }
*)

From Tickproof Require Import Notation.

Definition statement : Prop :=
  let p := Rational 2 in
  let job := Integer 2 in
  let n := Integer 3 in
  let at'0 := Integer 4 in
  let at'hit := Integer 5 in
  holds
    {| procedures := [];
    main := <{ {
      assume(0 < p && p <= 1);
      job := 1;
      while (job <= n) {
        {
          at'0 := 0;
          at'hit := 0;
          while (at'hit <= 0) {
            at'0 := at'0 + 1;
            {
              assume(0 <= p && p <= 1);
              at'hit ~ unif(1, den(p));
              if (at'hit <= p * den(p)) at'hit := 1 else at'hit := 0
            }
          }
        };
        tick(at'0);
        job := job + 1
      }
    } }> |}
    (Exactly ExpectedCost
      <[ [p > 0 && p <= 1] * (max(0, n) * recip(p)) ]>
      <[ [p > 0 && p <= 1] * (max(0, n) * recip(p)) ]>).

(* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)

From Tickproof Require Import Evidence.

Definition part1 : place := Main.
Definition part2 : place := (Part 2 part1).
Definition part3 : place := (Part 0 part2).
Definition part4 : place := (Part 0 part3).
Definition part5 : place := (Part 2 part4).
Definition part6 : place := (Part 0 part5).
Definition part7 : place := (Part 1 part6).
Definition part8 : place := (Part 2 part7).
Definition integer3 : text := Var (Integer 3).
Definition rational2 : text := Var (Rational 2).
Definition integer2 : text := Var (Integer 2).
Definition integer4 : text := Var (Integer 4).
Definition integer5 : text := Var (Integer 5).
Definition part9 : list step := [Build_step ByAssign 15 Cost Upper <[ $1 ]> <[ $2 ]> [] [];
  Build_step ByTick 14 Cost Upper <[ $2 ]> <[ $2 + $3 ]> [] [];
  Build_step ByCoin 10 Cost Upper <[ $2 + $3 + $5 ]> <[ $8 ]> [] [];
  Build_step ByWeaken 10 Cost Upper <[ $2 + $3 + $5 ]> <[ $6 ]> [2%N] [[SumOf []];
  [UseLemma <[ rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ rational2 ]>]]; UseLemma <[ 1 - rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]]; SumOf []]];
  Build_step ByAssign 4 Cost Upper <[ $6 ]> <[ $10 ]> [] [];
  Build_step BySequence 11 Cost Upper <[ $2 + $3 + $5 ]> <[ $10 ]> [4%N; 3%N] [];
  Build_step ByLoop 12 Cost Upper <[ $2 + $3 ]> <[ $2 + $3 + $5 ]> [5%N] [[CaseSplit <[ integer3 - integer2 - 1 ]>; CaseSplit <[ -integer5 ]>; UseLemma <[ $11 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $13 ]>;
  SumOf [Product <[ 2 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ $13 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $11 ]>]]; UseLemma <[ $14 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $15 ]>;
  SumOf [Product <[ rational2 ]> [<[ integer5 - 1 ]>]; Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer4 - integer5 ]>; <[ rational2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]; Product <[ 1 ]> [<[ rational2 ]>]];
  SumOf [Product <[ 1 ]> [<[ $15 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $14 ]>]]; CaseSplit <[ -integer5 ]>;
  UseLemma <[ integer4 + 1 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer4 * rational2 + 1 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer4 * rational2 + 1 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer4 + 1 * recip(rational2) ]>]]; SumOf [Product <[ 1 ]> [<[ integer4 ]>]]];
  [CaseSplit <[ -integer5 ]>;
  UseLemma <[ rational2 * recip(rational2) - 1 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>];
  Product <[ 1 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf []];
  [CaseSplit <[ -integer5 ]>; SumOf []; SumOf []]];
  Build_step ByAssign 3 Cost Upper <[ $2 + $3 + $5 ]> <[ $16 ]> [] [];
  Build_step ByAssign 2 Cost Upper <[ $16 ]> <[ $2 + 1 * recip(rational2) ]> [] [];
  Build_step BySequence 13 Cost Upper <[ $2 + $3 ]> <[ $2 + 1 * recip(rational2) ]> [8%N; 7%N; 6%N] [];
  Build_step BySequence 16 Cost Upper <[ $1 ]> <[ $2 + 1 * recip(rational2) ]> [9%N; 1%N; 0%N] [];
  Build_step ByLoop 17 Cost Upper <[ 0 ]> <[ $1 ]> [10%N] [[CaseSplit <[ integer3 - integer2 ]>; UseLemma <[ $0 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer3 - integer2 + 1 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer3 - integer2 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 - integer2 + 1 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $0 ]>]]; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; CaseSplit <[ integer3 - integer2 - 1 ]>; SumOf [];
  UseLemma <[ integer3 * recip(rational2) - integer2 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer3 - integer2 ]>;
  SumOf [Product <[ -1 ]> [<[ integer2 - integer3 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 - integer2 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 * recip(rational2) - integer2 * recip(rational2) ]>]]; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; SumOf []; SumOf []]]].
Definition part10 : list step := [Build_step ByWeaken 17 Cost Upper <[ 0 ]> <[ $17 * recip(rational2) ]> [11%N] [[SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; SumOf []; UseLemma <[ $17 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $17 ]>; SumOf [Product <[ $17 ]> []];
  SumOf [Product <[ 1 ]> [<[ $17 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ $17 * recip(rational2) ]>]]]];
  Build_step ByAssign 1 Cost Upper <[ $17 * recip(rational2) ]> <[ $18 * recip(rational2) ]> [] [];
  Build_step ByAssume 0 Cost Upper <[ $18 * recip(rational2) ]> <[ $19 - $20 ]> [] [];
  Build_step BySequence 18 Cost Upper <[ 0 ]> <[ $19 - $20 ]> [14%N; 13%N; 12%N] [];
  Build_step ByWeaken 18 Cost Upper <[ 0 ]> <[ $21 ]> [15%N] [[SumOf []];
  [CaseSplit <[ -rational2 ]>; SumOf []; SumOf []]];
  Build_step ByWeaken 18 Cost Upper <[ 0 ]> <[ $19 - $20 ]> [16%N] [[SumOf []];
  [CaseSplit <[ -rational2 ]>; SumOf []; SumOf []]];
  Build_step ByAssign 15 Value Upper <[ $23 ]> <[ $25 ]> [] [];
  Build_step ByTick 14 Value Upper <[ $25 ]> <[ $25 ]> [] [];
  Build_step ByCoin 10 Value Upper <[ $25 ]> <[ $27 ]> [] [];
  Build_step ByWeaken 10 Value Upper <[ $25 ]> <[ $25 ]> [20%N] [[SumOf []];
  [UseLemma <[ rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ rational2 ]>]]; UseLemma <[ 1 - rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]]; SumOf []]];
  Build_step ByAssign 4 Value Upper <[ $25 ]> <[ $25 ]> [] [];
  Build_step BySequence 11 Value Upper <[ $25 ]> <[ $25 ]> [22%N; 21%N] [];
  Build_step ByLoop 12 Value Upper <[ $25 ]> <[ $25 ]> [23%N] [[CaseSplit <[ integer3 - integer2 - 1 ]>; UseLemma <[ $24 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $28 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 2 ]> [<[ integer3 - integer2 - 1 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>; <[ integer3 - integer2 - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ $28 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $24 ]>]]; SumOf []]; [SumOf []]; [SumOf []]];
  Build_step ByAssign 3 Value Upper <[ $25 ]> <[ $25 ]> [] [];
  Build_step ByAssign 2 Value Upper <[ $25 ]> <[ $25 ]> [] [];
  Build_step BySequence 13 Value Upper <[ $25 ]> <[ $25 ]> [26%N; 25%N; 24%N] [];
  Build_step BySequence 16 Value Upper <[ $23 ]> <[ $25 ]> [27%N; 19%N; 18%N] [];
  Build_step ByAssign 15 Cost Lower <[ $1 ]> <[ $2 ]> [] [];
  Build_step ByTick 14 Cost Lower <[ $2 ]> <[ $2 + $3 ]> [] [];
  Build_step ByCoin 10 Value Upper <[ $30 ]> <[ $33 ]> [] [];
  Build_step ByWeaken 10 Value Upper <[ $30 ]> <[ $31 ]> [31%N] [[SumOf []];
  [UseLemma <[ rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ rational2 ]>]]; UseLemma <[ 1 - rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]]; SumOf []]];
  Build_step ByAssign 4 Value Upper <[ $31 ]> <[ $34 ]> [] [];
  Build_step BySequence 11 Value Upper <[ $30 ]> <[ $34 ]> [33%N; 32%N] [];
  Build_step ByCoin 10 Cost Lower <[ $2 + $3 + $5 ]> <[ $8 ]> [] [];
  Build_step ByWeaken 10 Cost Lower <[ $2 + $3 + $5 ]> <[ $6 ]> [35%N] [[SumOf []];
  [UseLemma <[ rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ rational2 ]>]]; UseLemma <[ 1 - rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]]; SumOf []]];
  Build_step ByAssign 4 Cost Lower <[ $6 ]> <[ $10 ]> [] [];
  Build_step BySequence 11 Cost Lower <[ $2 + $3 + $5 ]> <[ $10 ]> [37%N; 36%N] [];
  Build_step ByLoop 12 Cost Lower <[ $2 + $3 ]> <[ $2 + $3 + $5 ]> [38%N; 34%N] [[CaseSplit <[ integer3 - integer2 - 1 ]>; CaseSplit <[ -integer5 ]>; UseLemma <[ $11 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $13 ]>;
  SumOf [Product <[ 2 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ $13 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $11 ]>]]; UseLemma <[ $14 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $15 ]>;
  SumOf [Product <[ rational2 ]> [<[ integer5 - 1 ]>]; Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer4 - integer5 ]>; <[ rational2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]; Product <[ 1 ]> [<[ rational2 ]>]];
  SumOf [Product <[ 1 ]> [<[ $15 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $14 ]>]]; CaseSplit <[ -integer5 ]>;
  UseLemma <[ integer4 + 1 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer4 * rational2 + 1 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer4 * rational2 + 1 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ -integer4 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer4 + 1 * recip(rational2) ]>]]; SumOf [Product <[ 1 ]> [<[ integer4 ]>]]];
  [CaseSplit <[ -integer5 ]>;
  UseLemma <[ 1 - rational2 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>];
  Product <[ -1 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 * recip(rational2) ]>]]; SumOf []];
  [CaseSplit <[ -integer5 ]>; SumOf []; SumOf []];
  [CaseSplit <[ -integer5 ]>; CaseSplit <[ integer3 - integer2 - 1 ]>; UseLemma <[ $35 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $36 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]; Product <[ 2 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ $36 ]>; <[ 1 * recip(rational2) ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 1 * recip(rational2) - integer4 * recip(rational2) ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $35 ]>]]; UseLemma <[ $37 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]];
  UseLemma <[ integer4 * rational2 - rational2 + 2 ]>;
  SumOf [Product <[ 1 ]> [<[ 1 - rational2 ]>]; Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer4 ]>; <[ rational2 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer4 * rational2 - rational2 + 2 ]>; <[ 1 * recip(rational2) ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 1 * recip(rational2) - integer4 * recip(rational2) ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $37 ]>]]; SumOf []];
  [CaseSplit <[ -integer5 ]>; CaseSplit <[ integer3 - integer2 - 1 ]>; UseLemma <[ $38 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>];
  Product <[ $39 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $38 ]>]]; UseLemma <[ $40 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>];
  Product <[ integer4 + 2 * recip(rational2) ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $40 ]>]]; SumOf []]]].
Definition part11 : list step := [Build_step ByAssign 3 Cost Lower <[ $2 + $3 + $5 ]> <[ $16 ]> [] [];
  Build_step ByAssign 2 Cost Lower <[ $16 ]> <[ $2 + 1 * recip(rational2) ]> [] [];
  Build_step BySequence 13 Cost Lower <[ $2 + $3 ]> <[ $2 + 1 * recip(rational2) ]> [41%N; 40%N; 39%N] [];
  Build_step BySequence 16 Cost Lower <[ $1 ]> <[ $2 + 1 * recip(rational2) ]> [42%N; 30%N; 29%N] [];
  Build_step ByLoop 17 Cost Lower <[ 0 ]> <[ $1 ]> [43%N; 28%N] [[CaseSplit <[ integer3 - integer2 ]>; UseLemma <[ $0 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer3 - integer2 + 1 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer3 - integer2 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 - integer2 + 1 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $0 ]>]]; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; CaseSplit <[ integer3 - integer2 - 1 ]>; SumOf [];
  UseLemma <[ integer2 * recip(rational2) - integer3 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer2 - integer3 ]>;
  SumOf [Product <[ 1 ]> [<[ integer2 - integer3 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer2 - integer3 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer2 * recip(rational2) - integer3 * recip(rational2) ]>]]; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; SumOf []; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; UseLemma <[ $22 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $41 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 2 ]> [<[ integer3 - integer2 ]>];
  Product <[ 1 ]> [<[ integer3 - integer2 ]>; <[ integer3 - integer2 ]>]];
  SumOf [Product <[ 1 ]> [<[ $41 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $22 ]>]]; SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; CaseSplit <[ integer3 - integer2 - 1 ]>;
  UseLemma <[ integer3 * recip(rational2) - integer2 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ integer3 - integer2 ]>;
  SumOf [Product <[ 1 ]> [];
  Product <[ 1 ]> [<[ integer3 - integer2 - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 - integer2 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ integer3 * recip(rational2) - integer2 * recip(rational2) ]>]]; UseLemma <[ $42 ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ $43 ]>;
  SumOf [Product <[ integer2 - integer3 - 1 ]> [<[ integer2 - integer3 ]>]];
  SumOf [Product <[ 1 ]> [<[ $43 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $42 ]>]]; SumOf []]];
  Build_step ByWeaken 17 Cost Lower <[ 0 ]> <[ $17 * recip(rational2) ]> [44%N] [[SumOf []];
  [CaseSplit <[ integer3 - integer2 ]>; SumOf []; UseLemma <[ -$17 * recip(rational2) ]>; UseLaw law_reciprocal [<[ rational2 ]>]; SumOf [Product <[ 1 ]> [<[ -$12 ]>]]; UseLemma <[ -$17 ]>; CaseSplit <[ integer3 - integer2 + 1 ]>;
  SumOf [Product <[ 1 ]> [<[ integer2 - integer3 - 1 ]>]]; SumOf [];
  SumOf [Product <[ 1 ]> [<[ -$17 ]>; <[ 1 * recip(rational2) ]>];
  Product <[ 0 ]> [<[ rational2 * recip(rational2) - 1 ]>]];
  SumOf [Product <[ 1 ]> [<[ -$17 * recip(rational2) ]>]]]];
  Build_step ByAssign 1 Cost Lower <[ $17 * recip(rational2) ]> <[ $18 * recip(rational2) ]> [] [];
  Build_step ByAssume 0 Cost Lower <[ $18 * recip(rational2) ]> <[ $19 - $20 ]> [] [];
  Build_step BySequence 18 Cost Lower <[ 0 ]> <[ $19 - $20 ]> [47%N; 46%N; 45%N] [];
  Build_step ByWeaken 18 Cost Lower <[ 0 ]> <[ $21 ]> [48%N] [[SumOf []];
  [CaseSplit <[ -rational2 ]>; SumOf []; SumOf []]];
  Build_step ByWeaken 18 Cost Lower <[ 0 ]> <[ $19 - $20 ]> [49%N] [[SumOf []];
  [CaseSplit <[ -rational2 ]>; SumOf []; SumOf []]]].
Definition part12 : derivation := Build_derivation
  [(Part 0 part1); (Part 1 part1); (Part 0 part4); (Part 1 part4); (Part 0 part6); (Part 0 part7); (Part 1 part7); (Part 0 part8); (Part 1 part8); part8; part7; part6; part5; part4; (Part 1 part3); (Part 2 part3); part3; part2; part1]
  (Integer 6)
  [<[ integer3 * recip(rational2) - integer2 * recip(rational2) + 1 * recip(rational2) ]>; <[ [integer3 >= integer2] * $0 ]>;
  <[ [integer3 > integer2] * (integer3 * recip(rational2) - integer2 * recip(rational2)) ]>; <[ max(0, integer4) ]>;
  <[ integer4 - $3 + 1 * recip(rational2) ]>; <[ [integer5 <= 0] * $4 ]>;
  <[ $2 - integer4 * rational2 + $3 * rational2 - rational2 * recip(rational2) + integer4 + 1 * recip(rational2) ]>; <[ [rational2 <= 1] * $6 ]>; <[ [rational2 >= 0] * $7 ]>; <[ max(0, integer4 + 1) ]>;
  <[ $2 - integer4 * rational2 + $9 * rational2 - rational2 * recip(rational2) + integer4 - rational2 + 1 * recip(rational2) + 1 ]>;
  <[ integer3 * recip(rational2) - integer2 * recip(rational2) + integer4 + 1 * recip(rational2) ]>; <[ [rational2 <= 0] ]>;
  <[ integer4 * rational2 - integer2 + integer3 + 1 ]>;
  <[ integer3 * recip(rational2) - integer2 * recip(rational2) + integer4 ]>;
  <[ integer4 * rational2 - integer2 + integer3 ]>;
  <[ $2 + integer4 + 1 * recip(rational2) ]>; <[ max(0, integer3 - integer2 + 1) ]>; <[ max(0, integer3) ]>;
  <[ [rational2 <= 1] * ($18 * recip(rational2)) ]>; <[ [rational2 <= 0] * $19 ]>; <[ [$12 <= 0] * $19 ]>;
  <[ integer2^2 * recip(rational2) - 2 * integer2 * integer3 * recip(rational2) + integer3^2 * recip(rational2) - 2 * integer2 * recip(rational2) + 2 * integer3 * recip(rational2) + 1 * recip(rational2) ]>; <[ [integer3 >= integer2] * $22 ]>;
  <[ integer2^2 * recip(rational2) - 2 * integer2 * integer3 * recip(rational2) + integer3^2 * recip(rational2) ]>; <[ [integer3 > integer2] * $24 ]>; <[ [rational2 <= 1] * $25 ]>; <[ [rational2 >= 0] * $26 ]>;
  <[ integer2^2 - 2 * integer2 * integer3 + integer3^2 ]>;
  <[ $2 * recip(rational2) + integer4 * recip(rational2) + 2 * recip(rational2)^2 - 1 * recip(rational2) ]>; <[ [integer5 <= 0] * $29 ]>;
  <[ $2 * recip(rational2) - $2 * rational2 * recip(rational2) - integer4 * rational2 * recip(rational2) - 2 * rational2 * recip(rational2)^2 + integer4 * recip(rational2) + rational2 * recip(rational2) + 2 * recip(rational2)^2 - 1 * recip(rational2) ]>; <[ [rational2 <= 1] * $31 ]>; <[ [rational2 >= 0] * $32 ]>;
  <[ $31 + 1 * recip(rational2) - rational2 * recip(rational2) ]>;
  <[ integer3 * recip(rational2)^2 - integer2 * recip(rational2)^2 + integer4 * recip(rational2) + 2 * recip(rational2)^2 - 1 * recip(rational2) ]>;
  <[ integer4 * rational2 - integer2 + integer3 - rational2 + 2 ]>;
  <[ integer4 * recip(rational2) + 2 * recip(rational2)^2 - 1 * recip(rational2) ]>;
  <[ integer3 * rational2 * recip(rational2)^2 - integer2 * rational2 * recip(rational2)^2 + integer4 * rational2 * recip(rational2) + 2 * rational2 * recip(rational2)^2 + integer2 * recip(rational2) - integer3 * recip(rational2) - integer4 - 2 * recip(rational2) ]>;
  <[ integer3 * recip(rational2) - integer2 * recip(rational2) + integer4 + 2 * recip(rational2) ]>;
  <[ integer4 * rational2 * recip(rational2) + 2 * rational2 * recip(rational2)^2 - integer4 - 2 * recip(rational2) ]>;
  <[ integer2^2 - 2 * integer2 * integer3 + integer3^2 - 2 * integer2 + 2 * integer3 + 1 ]>;
  <[ integer2^2 * recip(rational2) - 2 * integer2 * integer3 * recip(rational2) + integer3^2 * recip(rational2) - integer2 * recip(rational2) + integer3 * recip(rational2) ]>;
  <[ integer2^2 - 2 * integer2 * integer3 + integer3^2 - integer2 + integer3 ]>; <[ max(0, 1 - rational2) ]>]
  [Build_invariant <[ integer4 - 1 ]> [10%N; 12%N; 14%N; 16%N; 18%N; 20%N] [];
  Build_invariant <[ rational2 ]> [2%N; 4%N; 6%N; 8%N; 10%N; 12%N; 14%N; 16%N; 18%N; 20%N; 22%N; 24%N; 25%N; 26%N; 28%N; 30%N; 32%N; 34%N; 35%N] [[CaseSplit <[ -rational2 ]>; SumOf []; CaseSplit <[ 1 - rational2 ]>;
  SumOf [Product <[ 1 ]> [<[ rational2 ]>]]; SumOf []]];
  Build_invariant <[ 1 - rational2 ]> [2%N; 4%N; 6%N; 8%N; 10%N; 12%N; 14%N; 16%N; 18%N; 20%N; 22%N; 24%N; 25%N; 26%N; 28%N; 30%N; 32%N; 34%N; 35%N] [[CaseSplit <[ -rational2 ]>; SumOf []; SumOf [Product <[ $44 ]> []]]];
  Build_invariant <[ integer4 - integer5 ]> [25%N] [[SumOf [Product <[ 1 ]> [<[ integer4 ]>]; Product <[ -1 ]> [<[ integer5 ]>]]];
  [SumOf [Product <[ 1 ]> []; Product <[ 1 ]> [<[ integer4 - 1 ]>]]]];
  Build_invariant <[ integer4 ]> [6%N; 8%N; 22%N; 24%N; 25%N] [[SumOf []];
  [SumOf [Product <[ 1 ]> []; Product <[ 1 ]> [<[ integer4 - 1 ]>]]];
  [SumOf [Product <[ 1 ]> []; Product <[ 1 ]> [<[ integer4 - 1 ]>]]]];
  Build_invariant <[ -$12 ]> [2%N; 4%N; 6%N; 8%N; 10%N; 12%N; 14%N; 16%N; 18%N; 20%N; 22%N; 24%N; 25%N; 26%N; 28%N; 30%N; 32%N; 34%N; 35%N] [[CaseSplit <[ -rational2 ]>; SumOf []; SumOf []]];
  Build_invariant <[ 1 - integer5 ]> [25%N] [[SumOf [Product <[ -1 ]> [<[ integer5 ]>]; Product <[ 1 ]> []]]; [SumOf []]; [SumOf [Product <[ 1 ]> []]]];
  Build_invariant <[ integer5 ]> [24%N] [[SumOf []]];
  Build_invariant <[ -integer5 ]> [24%N] [[SumOf []]]]
  (List.concat [part9; part10; part11])
  []
  17%N
  (Some 50%N)
  (Some [SumOf []]).
Definition evidence : certificate := Direct part12.

Theorem proved : statement.
Proof. by_computation evidence. Qed.
