(** A certificate, as the checker takes it. It mirrors the JSON, and nothing in it is trusted. *)

From Coq Require Import ZArith.
From Tickproof Require Export Definitions Terms.Interface.
From Tickproof Require Support.Places Rules.Judgements Rules.Contexts.
Export Support.Places(place, Main, Body, Part) Rules.Judgements(side, Upper, Lower).
Export Rules.Contexts(context, Hole, Constant, Plus, Times, Raised, Least, Greatest).

Record row := { row_at : list Z; row_value : text; row_witness : option text }.
Record table := { table_place : N; table_variables : list variable; table_rows : list row }.

Inductive rule :=
| BySkip | ByHalt | ByTick | ByAssume | ByAssign | ByDraw | ByUniform (F : text)
| ByIntegral (pieces : list (text * bool * list text))
| BySequence | ByIf | ByRandom | ByDemonic | ByCoin | ByLoop
| ByRounds (t : text) | ByCall (summary : N) | ByRecursion (summary : N) (t : text)
| ByWeaken | ByZero | BySplit | ByConcave (K : context) | ByFrame (u : text) | ByAdd
| ByTable (box : list (variable * Z * Z)) (tables : list table).

(** For a table, [step_proofs] are those after the first. *)
Record step := {
  step_rule : rule;
  step_place : N;
  step_mode : mode;
  step_side : side;
  step_post : text;
  step_pre : text;
  step_premises : list N;
  step_proofs : list proof
}.

Record invariant := { invariant_fact : text; invariant_points : list N; invariant_proofs : list proof }.
Record summary := { summary_step : N; summary_proofs : list proof }.

Record derivation := {
  (** The path of each place, in the order of their numbers. *)
  places : list place;
  (** The variable [@depth]: any integer variable that the program and the facts ignore. *)
  depth : variable;
  terms : list text;
  support : list invariant;
  steps : list step;
  summaries : list summary;
  upper_step : N;
  lower_step : option N;
  exact_proof : option proof
}.

Inductive certificate :=
| Direct (d : derivation)
| Metered (counter : variable) (d : derivation)
| Markov (moments : list (claim * variable * derivation)) (terms : list text) (p : proof).
