(** The iterates of [equations] on finite expectations, and the trees whose values they are. *)

From Tickproof Require Export Semantics.Prelude Semantics.Sums Semantics.Trees.

Definition nonnegative (f : store -> R) : Prop := forall s, 0 <= f s.

Section Approximants.
Variable P : program.

Definition returned (i : nat) : store -> store -> store := restore (locals (callee P i)).

Definition clause (m : mode) (et : command -> (store -> R) -> store -> R)
    (C : command) (f : store -> R) (s : store) : R :=
  match C with
  | Skip => f s
  | Halt => 0
  | Tick e => charge m (real e s) + f s
  | Assume c => if test c s then f s else 0
  | Assign x e => f (set s x (eval e s))
  | Draw x d => weighted (outcomes d s) (fun v => f (set s x v))
  | Sequence parts => fold_right et f parts s
  | If guard yes no => if test guard s then et yes f s else et no f s
  | Random branches => weighted branches (fun branch => et branch f s)
  | Demonic first second => Rmax (et first f s) (et second f s)
  | While assertion guard B =>
      if test assertion s then (if test guard s then et B (et C f) s else f s) else 0
  | Call i => et (body (callee P i)) (fun t => f (returned i s t)) s
  end.

Fixpoint approx (m : mode) (n : nat) : command -> (store -> R) -> store -> R :=
  match n with
  | O => fun _ _ _ => 0
  | S n => clause m (approx m n)
  end.

Fixpoint unroll (n : nat) (C : command) (s : store) : tree :=
  match n with
  | O => Stopped
  | S n =>
      match C with
      | Skip => Ended s
      | Halt => Stopped
      | Tick e => Paying (real e s) (Ended s)
      | Assume c => if test c s then Ended s else Stopped
      | Assign x e => Ended (set s x (eval e s))
      | Draw x d => shares (outcomes d s) (fun v => Ended (set s x v))
      | Sequence parts => fold_right (fun part next s => graft (unroll n part s) next) Ended parts s
      | If guard yes no => if test guard s then unroll n yes s else unroll n no s
      | Random branches => shares branches (fun branch => unroll n branch s)
      | Demonic first second => Best (unroll n first s) (unroll n second s)
      | While assertion guard B =>
          if test assertion s
          then (if test guard s then graft (unroll n B s) (unroll n C) else Ended s)
          else Stopped
      | Call i => graft (unroll n (body (callee P i)) s) (fun t => Ended (returned i s t))
      end
  end.

Lemma approx_tree m n : forall C f s, approx m n C f s = worth m f (unroll n C s).
Proof.
  induction n as [|n IH]; intros C f s; [reflexivity|].
  destruct C; cbn [approx clause unroll]; split_tests;
    rewrite ?worth_shares, ?worth_graft, ?IH; trivial.
  - revert s. induction parts as [|part parts IHparts]; intros s; [reflexivity|].
    simpl. rewrite worth_graft, IH. f_equal. now extensionality t.
  - now apply weighted_ext.
  - f_equal. now extensionality t.
Qed.

(** [ends C s t]: started in [s], the command [C] can end in [t]. *)
Inductive ends : command -> store -> store -> Prop :=
| skip_ends s : ends Skip s s
| tick_ends e s : ends (Tick e) s s
| assume_ends c s : test c s = true -> ends (Assume c) s s
| assign_ends x e s : ends (Assign x e) s (set s x (eval e s))
| draw_ends x d s p v : In (p, v) (outcomes d s) -> ends (Draw x d) s (set s x v)
| sequence_ends parts s t : all_end parts s t -> ends (Sequence parts) s t
| yes_ends c yes no s t : test c s = true -> ends yes s t -> ends (If c yes no) s t
| no_ends c yes no s t : test c s = false -> ends no s t -> ends (If c yes no) s t
| random_ends branches p C s t : In (p, C) branches -> ends C s t -> ends (Random branches) s t
| first_ends C D s t : ends C s t -> ends (Demonic C D) s t
| second_ends C D s t : ends D s t -> ends (Demonic C D) s t
| exit_ends a c B s : test a s = true -> test c s = false -> ends (While a c B) s s
| round_ends a c B s r t : test a s = true -> test c s = true ->
    ends B s r -> ends (While a c B) r t -> ends (While a c B) s t
| call_ends i s t : ends (body (callee P i)) s t -> ends (Call i) s (returned i s t)
with all_end : list command -> store -> store -> Prop :=
| none_end s : all_end [] s s
| more_end C parts s r t : ends C s r -> all_end parts r t -> all_end (C :: parts) s t.

Scheme ends_induction := Minimality for ends Sort Prop
  with all_end_induction := Minimality for all_end Sort Prop.

Lemma leaf_ends n : forall C s t, leaf (unroll n C s) t -> ends C s t.
Proof.
  induction n as [|n IH]; intros C s t; [easy|].
  destruct C; cbn [unroll]; split_tests; cbn [leaf];
    try tauto; try (intros <-; now constructor); eauto using ends.
  - intros (p & v & ? & <-)%leaf_shares. eauto using ends.
  - intros H. constructor. revert s H. induction parts; simpl; intros s.
    + intros <-. constructor.
    + intros (r & ? & ?)%leaf_graft. eauto using all_end.
  - intros (p & C & ? & ?)%leaf_shares. eauto using ends.
  - intros []; eauto using ends.
  - intros (r & ? & ?)%leaf_graft. eauto using ends.
  - intros (r & ? & <-)%leaf_graft. eauto using ends.
Qed.

Lemma approx_monotone m n C f g s :
  (forall t, ends C s t -> f t <= g t) -> approx m n C f s <= approx m n C g s.
Proof. rewrite !approx_tree. eauto using worth_monotone, leaf_ends. Qed.

Lemma approx_ext m n C f g s :
  (forall t, ends C s t -> f t = g t) -> approx m n C f s = approx m n C g s.
Proof. intros H. apply Rle_antisym; apply approx_monotone; intros t ->%H; lra. Qed.

Lemma approx_nonnegative m n C f : nonnegative f -> nonnegative (approx m n C f).
Proof. intros H s. rewrite approx_tree. now apply worth_nonnegative. Qed.

Lemma sequence_nonnegative m n parts f :
  nonnegative f -> nonnegative (fold_right (approx m n) f parts).
Proof. induction parts; simpl; auto using approx_nonnegative. Qed.

Lemma approx_increasing m n : forall k C f g s, (n <= k)%nat ->
  nonnegative g -> (forall t, f t <= g t) -> approx m n C f s <= approx m k C g s.
Proof.
  induction n as [|n IH]; intros k C f g s deeper sign below; [now apply approx_nonnegative|].
  destruct k as [|k]; [lia|]. apply le_S_n in deeper.
  destruct C; cbn [approx clause]; split_tests;
    auto using weighted_monotone, approx_nonnegative with real.
  - revert s. induction parts; simpl; auto using sequence_nonnegative.
  - eapply Rle_trans; [apply Rle_max_compat_l|apply Rle_max_compat_r]; auto.
  - apply IH; auto. intros t. apply sign.
Qed.

Lemma approx_deeper m n k C f s :
  (n <= k)%nat -> nonnegative f -> approx m n C f s <= approx m k C f s.
Proof. auto using approx_increasing with real. Qed.

Lemma approx_scale n C k f s :
  0 <= k -> approx Value n C (fun t => k * f t) s = k * approx Value n C f s.
Proof. rewrite !approx_tree. apply worth_scale. Qed.

Lemma approx_shrink m n C k f s :
  0 <= k <= 1 -> k * approx m n C f s <= approx m n C (fun t => k * f t) s.
Proof. rewrite !approx_tree. apply worth_shrink. Qed.

Lemma approx_split m n C f g s :
  approx m n C (fun t => f t + g t) s <= approx m n C f s + approx Value n C g s.
Proof. rewrite !approx_tree. apply worth_split. Qed.

End Approximants.
