(** [et] deserves its name: it is the least solution of the equations of section 3.
    The checker's theorem does not need this file. It is here for the reader of Definitions.v. *)

From Tickproof Require Import Semantics.Prelude Semantics.Extended Semantics.Limit.

Local Infix "≤" := at_most (at level 70).
Local Notation zero := (Finite 0).
Local Hint Resolve at_most_refl at_most_infinite supremum_nonnegative : core.

(** *** Monotonicity *)

Definition ordered (a b : extended) : Prop := zero ≤ a /\ a ≤ b.
Definition pointwise (f g : expectation) : Prop := forall s, ordered (f s) (g s).

(** [W] is at most [W'], and both are monotone enough to say so. *)
Definition dominated (W W' : transformer) : Prop :=
  forall C f g, pointwise f g -> pointwise (W C f) (W' C g).

Lemma ordered_finite r : 0 <= r -> ordered (Finite r) (Finite r).
Proof. split; auto. Qed.

Lemma ordered_plus a b c d : ordered a b -> ordered c d -> ordered (lift Rplus a c) (lift Rplus b d).
Proof. destruct a, b, c, d; unfold ordered; simpl; intuition lra. Qed.

Lemma ordered_max a b c d : ordered a b -> ordered c d -> ordered (lift Rmax a c) (lift Rmax b d).
Proof. destruct a, b, c, d; unfold ordered; simpl; intuition extrema. Qed.

Lemma ordered_times p a b : ordered a b -> ordered (times p a) (times p b).
Proof.
  unfold times. destruct (Qle_bool_real p 0) as [|positive]; [auto using ordered_finite with real|].
  rewrite Q2R_zero in positive. destruct a, b; unfold ordered; simpl; intuition nra.
Qed.

Lemma ordered_average {A} (choices : list (Q * A)) f g :
  (forall a, ordered (f a) (g a)) -> ordered (average choices f) (average choices g).
Proof.
  intros. induction choices as [|[p a] rest IH]; simpl;
    auto using ordered_plus, ordered_times, ordered_finite with real.
Qed.

Lemma equations_monotone P m W W' : dominated W W' -> dominated (equations P m W) (equations P m W').
Proof.
  unfold dominated, pointwise. intros H C f g below s.
  destruct C; cbn [equations]; split_tests;
    auto using ordered_finite, ordered_average, ordered_max with real.
  - destruct m; auto using ordered_plus, ordered_finite, Rmax_l.
  - revert s. induction parts; simpl; auto.
Qed.

Lemma iterate_dominated P m n k : (n <= k)%nat -> dominated (iterate P m n) (iterate P m k).
Proof.
  assert (forall j, dominated (iterate P m j) (iterate P m j)) as monotone.
  { induction j; [now split|now apply equations_monotone]. }
  revert k. induction n as [|n IH]; intros k deeper.
  - intros C f g below s. split; [apply at_most_refl|].
    destruct (monotone k C f g below s). eauto using at_most_trans.
  - destruct k; [lia|]. apply equations_monotone, IH. lia.
Qed.

Lemma iterate_below_et P m n : dominated (iterate P m n) (et P m).
Proof.
  intros C f g below s. destruct (iterate_dominated P m n n (le_n n) C f g below s).
  split; trivial. now apply (supremum_above _ n).
Qed.

(** *** Continuity *)

Record converges (u : nat -> extended) (limit : extended) : Prop := {
  increasing : forall j k, (j <= k)%nat -> ordered (u j) (u k);
  below_limit : forall k, ordered (u k) limit;
  least_limit : forall b, (forall k, u k ≤ Finite b) -> limit ≤ Finite b
}.

Lemma converges_constant a : zero ≤ a -> converges (fun _ => a) a.
Proof. split; unfold ordered; auto. intros b below. apply (below O). Qed.

Lemma converges_supremum u limit : converges u limit -> supremum u = limit.
Proof.
  intros [_ below least]. apply at_most_antisym.
  - apply supremum_least; [destruct (below O); eauto using at_most_trans|apply below].
  - pose proof (supremum_upper u). destruct (supremum u); auto.
Qed.

Lemma converges_plus u v a b : converges u a -> converges v b ->
  converges (fun k => lift Rplus (u k) (v k)) (lift Rplus a b).
Proof.
  intros [up_u below_u least_u] [up_v below_v least_v]. split; auto using ordered_plus.
  intros c bounded.
  assert (forall j k, lift Rplus (u j) (v k) ≤ Finite c) as mixed.
  { intros j k. eapply at_most_trans; [|apply (bounded (j + k)%nat)].
    apply ordered_plus; [apply up_u|apply up_v]; lia. }
  assert (forall k, lift Rplus a (v k) ≤ Finite c) as half.
  { intros k. specialize (bounded k). destruct (v k) as [y|] eqn:E; [|now destruct (u k)].
    enough (a ≤ Finite (c - y)) by (destruct a; simpl in *; trivial; lra).
    apply least_u. intros j. specialize (mixed j k). rewrite E in mixed.
    destruct (u j); simpl in *; trivial; lra. }
  destruct a as [x|]; [|exact (half O)].
  enough (b ≤ Finite (c - x)) by (destruct b; simpl in *; trivial; lra).
  apply least_v. intros k. specialize (half k). destruct (v k); simpl in *; trivial; lra.
Qed.

Lemma max_at_most a b c : lift Rmax a b ≤ Finite c <-> a ≤ Finite c /\ b ≤ Finite c.
Proof. destruct a, b; simpl; intuition extrema. Qed.

Lemma converges_max u v a b : converges u a -> converges v b ->
  converges (fun k => lift Rmax (u k) (v k)) (lift Rmax a b).
Proof.
  intros [] []. split; auto using ordered_max. intros c. setoid_rewrite max_at_most. firstorder.
Qed.

Lemma converges_times p u a : converges u a -> converges (fun k => times p (u k)) (times p a).
Proof.
  intros [up below least]. split; auto using ordered_times. intros c. unfold times.
  destruct (Qle_bool_real p 0) as [|positive]; [intros H; exact (H O)|].
  rewrite Q2R_zero in positive.
  assert (forall x, lift Rmult (Finite (Q2R p)) x ≤ Finite c <-> x ≤ Finite (c / Q2R p)) as divide.
  { assert (c = Q2R p * (c / Q2R p)) by (field; lra). intros []; simpl; [split; nra|tauto]. }
  setoid_rewrite divide. apply least.
Qed.

Lemma converges_average {A} (choices : list (Q * A)) F f :
  (forall a, converges (fun k => F k a) (f a)) ->
  converges (fun k => average choices (F k)) (average choices f).
Proof.
  intros. induction choices as [|[p a] rest IH]; simpl;
    auto using converges_constant, converges_plus, converges_times.
Qed.

Definition tends (Ws : nat -> transformer) (W : transformer) : Prop :=
  forall C F f, (forall s, converges (fun k => F k s) (f s)) ->
  forall s, converges (fun k => Ws k C (F k) s) (W C f s).

Lemma equations_continuous P m Ws W :
  tends Ws W -> tends (fun k => equations P m (Ws k)) (equations P m W).
Proof.
  intros H C F f limit s. unfold tends in H.
  destruct C; cbn [equations]; split_tests;
    auto using converges_constant, converges_average, converges_max.
  - destruct m; trivial. apply converges_plus; trivial. apply converges_constant, Rmax_l.
  - revert s. induction parts; simpl; auto.
Qed.

Lemma iterate_continuous P m n : tends (fun _ => iterate P m n) (iterate P m n).
Proof.
  induction n as [|n IH]; [now intros C F f _ s; apply (converges_constant zero)|].
  exact (equations_continuous P m _ _ IH).
Qed.

Lemma iterates_tend P m : tends (iterate P m) (et P m).
Proof.
  intros C F f limit s. split.
  - intros j k later. apply iterate_dominated; trivial. intros t. now apply (limit t).
  - intros k. apply iterate_below_et. intros t. apply (limit t).
  - intros b bounded. apply supremum_least; [exact (bounded O)|]. intros n.
    apply (iterate_continuous P m n C F f limit s). intros k.
    eapply at_most_trans; [|apply (bounded (n + k)%nat)].
    apply iterate_dominated; [lia|]. intros t. apply (limit t). lia.
Qed.

(** *** The three theorems *)

Definition is_expectation (f : expectation) : Prop := forall s, zero ≤ f s.

Lemma pointwise_refl f : is_expectation f -> pointwise f f.
Proof. split; auto. Qed.

Theorem et_solves P m C f s : is_expectation f -> et P m C f s = equations P m (et P m) C f s.
Proof.
  intros sign.
  rewrite <- (converges_supremum _ _ (equations_continuous P m _ _ (iterates_tend P m) C
               (fun _ => f) f (fun t => converges_constant _ (sign t)) s)).
  apply at_most_antisym; apply supremum_monotone; intros n.
  - exists n. apply (iterate_dominated P m n (S n)); auto using pointwise_refl.
  - now exists (S n).
Qed.

(** Every monotone [W] that solves the equations, even just as inequalities, is at least [et]. *)
Theorem et_least P m W : dominated W W ->
  (forall C f s, is_expectation f -> equations P m W C f s ≤ W C f s) ->
  forall C f s, is_expectation f -> et P m C f s ≤ W C f s.
Proof.
  intros monotone solves.
  assert (forall n, dominated (iterate P m n) W) as below.
  { induction n as [|n IH]; intros C f g order s.
    - split; [apply at_most_refl|]. destruct (monotone C f g order s). eauto using at_most_trans.
    - destruct (equations_monotone P m _ _ IH C f g order s) as [sign step]. split; trivial.
      apply (at_most_trans _ _ _ step), solves. intros t. destruct (order t). eauto using at_most_trans. }
  intros C f s sign%pointwise_refl.
  apply supremum_least; [apply (below O C f f sign)|]. intros n. apply (below n C f f sign).
Qed.

(** With [et_solves]: a loop is the least [F] with F = [a∧c]·et[B](F) + [a∧¬c]·f. *)
Theorem loop_least P m a c B f F : is_expectation f -> is_expectation F ->
  (forall s, (if test a s then if test c s then et P m B F s else f s else zero) ≤ F s) ->
  forall s, et P m (While a c B) f s ≤ F s.
Proof.
  intros sign_f sign_F solves.
  assert (forall n, pointwise (iterate P m n (While a c B) f) F) as below.
  { induction n as [|n IH]; intros s; [now split|]. specialize (solves s).
    destruct (iterate_below_et P m n B _ _ IH s).
    change (iterate P m (S n)) with (equations P m (iterate P m n)). cbn [equations].
    destruct (test a s), (test c s); split; eauto using at_most_trans. }
  intros s. apply supremum_least; trivial. intros n. apply below.
Qed.
