(** Bounds on a sequence of approximants from either side, so that one proof serves both. *)

From Tickproof Require Import Semantics.Approximants.

(** From above, one approximant is bounded at a time: that is the induction for upper summaries.
    From below, the limit is. *)
Inductive sense := Above (fuel : nat) | Below.

(** The relation ⊑ of section 7. *)
Definition within (d : sense) (a b : R) : Prop :=
  match d with Above _ => a <= b | Below => b <= a end.

Definition bounds (d : sense) (u : nat -> R) (x : R) : Prop :=
  match d with
  | Above fuel => u fuel <= x
  | Below => forall error, 0 < error -> exists start, forall n, (start <= n)%nat -> x - error <= u n
  end.

Lemma within_equal d a b : a = b -> within d a b.
Proof. destruct d; simpl; lra. Qed.

Lemma bounds_constant d a x : within d a x -> bounds d (fun _ => a) x.
Proof. destruct d; simpl; trivial. exists O. intros. lra. Qed.

Lemma bounds_itself d a : bounds d (fun _ => a) a.
Proof. now apply bounds_constant, within_equal. Qed.

Lemma bounds_weaken d u x y : bounds d u x -> within d x y -> bounds d u y.
Proof.
  destruct d; simpl; [lra|]. intros H ? error [start close]%H.
  exists start. intros n ?%close. lra.
Qed.

Lemma bounds_equal d u x y : bounds d u x -> x = y -> bounds d u y.
Proof. congruence. Qed.

Lemma bounds_compare d u v x : bounds d u x -> (forall n, within d (v n) (u n)) -> bounds d v x.
Proof.
  destruct d; simpl; intros H order; [eauto using Rle_trans|].
  intros error [start close]%H. eauto using Rle_trans.
Qed.

Lemma bounds_ext d u v x : bounds d u x -> (forall n, v n = u n) -> bounds d v x.
Proof. eauto using bounds_compare, within_equal. Qed.

Lemma bounds_below_zero u x : (forall n, 0 <= u n) -> x <= 0 -> bounds Below u x.
Proof. intros. apply (bounds_compare Below (fun _ => 0)); auto using bounds_constant. Qed.

Lemma bounds_below_close u x :
  (forall error, 0 < error -> bounds Below u (x - error)) -> bounds Below u x.
Proof.
  intros H error ?. destruct (H (error / 2) ltac:(lra) (error / 2)) as [start close]; [lra|].
  exists start. intros n ?%close. lra.
Qed.

Lemma bounds_below_max u x y : bounds Below u x -> bounds Below u y -> bounds Below u (Rmax x y).
Proof. now apply Rmax_case. Qed.

Lemma bounds_below_positive u x : (forall n, 0 <= u n) -> bounds Below u x -> bounds Below u (Rmax 0 x).
Proof. auto using bounds_below_max, bounds_below_zero with real. Qed.

Lemma bounds_plus d u v x y :
  bounds d u x -> bounds d v y -> bounds d (fun n => u n + v n) (x + y).
Proof.
  destruct d; simpl; [lra|]. intros Hu Hv error ?.
  destruct (Hu (error / 2)) as [i close_u], (Hv (error / 2)) as [j close_v]; try lra.
  exists (i + j)%nat. intros n ?. specialize (close_u n ltac:(lia)). specialize (close_v n ltac:(lia)).
  lra.
Qed.

Lemma bounds_scale d k u x :
  0 <= k -> (0 < k -> bounds d u x) -> bounds d (fun n => k * u n) (k * x).
Proof.
  intros [positive| <-] H.
  2: { apply (bounds_ext d (fun _ => 0 * x)); [apply bounds_itself|intros; lra]. }
  specialize (H positive). destruct d; simpl in *; [nra|]. intros error ?.
  destruct (H (error / k)) as [start close]; [now apply Rdiv_lt_0_compat|].
  exists start. intros n ?%close. replace error with (k * (error / k)) by (field; lra). nra.
Qed.

Lemma bounds_max d u v x y :
  bounds d u x -> bounds d v y -> bounds d (fun n => Rmax (u n) (v n)) (Rmax x y).
Proof.
  destruct d; intros Hu Hv; [simpl in *; extrema|]. apply bounds_below_max.
  - apply (bounds_compare _ _ _ _ Hu). intros. apply Rmax_l.
  - apply (bounds_compare _ _ _ _ Hv). intros. apply Rmax_r.
Qed.

Lemma bounds_weighted {A} d (choices : list (Q * A)) u x :
  (forall p a, In (p, a) choices -> bounds d (fun n => u n a) (x a)) ->
  bounds d (fun n => weighted choices (u n)) (weighted choices x).
Proof.
  induction choices as [|[p a] rest IH]; simpl; intros H; [apply bounds_itself|].
  apply bounds_plus; [apply bounds_scale|]; eauto using weight_nonnegative.
Qed.

(** A tree is finite, so it is continuous in its leaves. *)
Lemma bounds_worth d m h g t :
  (forall s, leaf t s -> bounds d (fun n => h n s) (g s)) ->
  bounds d (fun n => worth m (h n) t) (worth m g t).
Proof.
  induction t; simpl; intros H;
    auto 6 using bounds_itself, bounds_plus, bounds_scale, bounds_max, weight_nonnegative.
Qed.

(** An increasing chain of finite expectations. *)
Definition chain (F : nat -> store -> R) : Prop :=
  (forall n, nonnegative (F n)) /\ forall n s, F n s <= F (S n) s.

Lemma chain_constant f : nonnegative f -> chain (fun _ => f).
Proof. split; auto with real. Qed.

Section Commands.
Variables (P : program) (m : mode).

Lemma chain_approx C F : chain F -> chain (fun n => approx P m n C (F n)).
Proof. intros []. split; auto using approx_nonnegative, approx_increasing. Qed.

Lemma chain_sequence parts F : chain F -> chain (fun n => fold_right (approx P m n) (F n) parts).
Proof. intros. induction parts; simpl; auto using chain_approx. Qed.

Lemma bounds_ahead steps d C F s x : chain F ->
  bounds d (fun n => approx P m (steps + n) C (F n) s) x ->
  bounds d (fun n => approx P m n C (F n) s) x.
Proof.
  intros [sign increasing]. destruct d as [fuel|]; simpl.
  - apply Rle_trans, approx_deeper; [lia|trivial].
  - intros H error [start close]%H. exists (steps + start)%nat. intros n ?.
    replace n with (steps + (n - steps))%nat by lia.
    eapply Rle_trans; [apply (close (n - steps)%nat); lia|]. apply approx_monotone. intros t _.
    generalize (n - steps)%nat. clear - increasing. induction steps; simpl; eauto using Rle_trans with real.
Qed.

Lemma bounds_unfold d C F s x : chain F ->
  bounds d (fun n => clause P m (approx P m n) C (F n) s) x ->
  bounds d (fun n => approx P m n C (F n) s) x.
Proof. apply (bounds_ahead 1). Qed.

(** Bounds compose: [g] bounds what follows [C], and [x] bounds [C] with [g] at its end. *)
Lemma bounds_compose d C h g s x : (forall n, nonnegative (h n)) ->
  (forall t, ends P C s t -> bounds d (fun n => h n t) (g t)) ->
  bounds d (fun n => approx P m n C g s) x ->
  bounds d (fun n => approx P m n C (h n) s) x.
Proof.
  intros sign after. destruct d as [fuel|].
  { apply Rle_trans, approx_monotone, after. }
  intros H. apply bounds_below_close. intros error [depth close]%H.
  apply (bounds_weaken _ _ (approx P m depth C g s)); [|now apply close].
  assert (bounds Below (fun n => worth m (h n) (unroll P depth C s)) (approx P m depth C g s)) as fixed.
  { rewrite approx_tree. eauto using bounds_worth, leaf_ends. }
  intros rest [start near]%fixed. exists (start + depth)%nat. intros n ?.
  eapply Rle_trans; [apply (near n); lia|]. rewrite <- approx_tree. apply approx_deeper; [lia|auto].
Qed.

End Commands.
