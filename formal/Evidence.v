(** What an exported file needs after its statement: the type of certificates, and the proof by computation. *)

From Tickproof Require Export Terms.Interface Certificate Checker.
From Tickproof Require Import Soundness.
From Tickproof Require Export Verdicts.Deciding Signs.Balances.
From Tickproof Require Export Notation.

Definition shared_term (k : N) : text := Shared (N.succ_pos k).
Notation "$ k" := (shared_term k) (in custom pw_expression at level 0, k constr at level 0).

(** Only the kernel runs the checker, once, at [Qed]. A conjunction has a pair of certificates. *)
Ltac each_by evidence :=
  lazymatch goal with
  | |- _ /\ _ => split; [each_by (fst evidence)|each_by (snd evidence)]
  | |- decided _ _ => apply (verdict_soundness _ _ evidence); vm_cast_no_check (eq_refl true)
  | |- balanced _ => apply (balance_soundness _ evidence); vm_cast_no_check (eq_refl true)
  | |- _ => apply (soundness _ _ evidence); vm_cast_no_check (eq_refl true)
  end.

Ltac by_computation evidence := red; intros; cbv zeta; each_by evidence.
