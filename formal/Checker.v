(** The checker. Soundness.v proves that what it accepts is true. *)

From Tickproof Require Import Rules.Judgements Moments.Metering Moments.Markov.
From Tickproof Require Import Checking.Lists Checking.Derivations.
From Tickproof Require Export Certificate.

Definition accepts_direct (P : program) (c : claim) (d : derivation) : bool :=
  match query_of c with
  | ExpectedCost => derives P d Cost tzero c
  | ExpectedValue e => derives P d Value (tpos (norm e)) c
  | _ => false
  end.

Definition accepts_metered (P : program) (c : claim) (counter : variable) (d : derivation) : bool :=
  match gauge_of (query_of c), lower_of c with
  | None, _ | Some (ExponentOf _ _ | Beyond _), Some _ => false
  | Some G, _ => meterable P G counter && derives (metered P G counter) d Cost tzero c
  end.

(** The term B of a [moment] node that is accepted. *)
Definition tail_bound (P : program) (T : expression) (moment : claim * variable * derivation) : option term :=
  let '(c, counter, d) := moment in
  let? G := gauge_of (query_of c) in
  only_if (accepts_metered P c counter d) (markov_bound G T (upper_of c)).

Definition accepts_tail (P : program) (c : claim) moments (texts : list text) (p : proof) : bool :=
  match c with
  | AtMost (Tail T) U =>
      throughout P normed (main P) &&
      succeeds (let? found := map_all (tail_bound P T) moments in
                Some (all_proved (share texts) [entails [] always (fold_left tmin found tone) (norm U)] [p]))
  | _ => false
  end.

Definition accepts (P : program) (c : claim) (evidence : certificate) : bool :=
  match evidence with
  | Direct d => accepts_direct P c d
  | Metered counter d => accepts_metered P c counter d
  | Markov moments texts p => accepts_tail P c moments texts p
  end.
