(** Finite sums with probabilities as weights. *)

From Tickproof Require Import Semantics.Prelude.

(** A negative weight counts as 0, as in [times]. So sums are monotone in any program. *)
Definition clamp (p : Q) : Q := if Qle_bool p 0 then 0%Q else p.
Definition weight (p : Q) : R := Q2R (clamp p).

Lemma weight_max p : weight p = Rmax 0 (Q2R p).
Proof. unfold weight, clamp. destruct (Qle_bool_real p 0); rewrite ?Q2R_zero in *; extrema. Qed.

Lemma weight_nonnegative p : 0 <= weight p.
Proof. rewrite weight_max. apply Rmax_l. Qed.

Fixpoint weighted {A} (choices : list (Q * A)) (f : A -> R) : R :=
  match choices with
  | [] => 0
  | (p, a) :: rest => weight p * f a + weighted rest f
  end.

Lemma weighted_monotone {A} (choices : list (Q * A)) f g :
  (forall p a, In (p, a) choices -> f a <= g a) -> weighted choices f <= weighted choices g.
Proof.
  induction choices as [|[p a] rest IH]; simpl; intros H; [lra|].
  apply Rplus_le_compat; [apply Rmult_le_compat_l; [apply weight_nonnegative|]|]; eauto.
Qed.

Lemma weighted_ext {A} (choices : list (Q * A)) f g :
  (forall p a, In (p, a) choices -> f a = g a) -> weighted choices f = weighted choices g.
Proof. intros H. apply Rle_antisym; apply weighted_monotone; intros p a ->%H; lra. Qed.

Lemma weighted_constant {A} (choices : list (Q * A)) c :
  weighted choices (fun _ => c) = c * weighted choices (fun _ => 1).
Proof. induction choices as [|[p a] rest IH]; simpl; rewrite ?IH; lra. Qed.

Lemma weighted_app {A} (first second : list (Q * A)) f :
  weighted (first ++ second) f = weighted first f + weighted second f.
Proof. induction first as [|[p a] rest IH]; simpl; lra. Qed.

(** Equal weights on a range, where the summands are differences. *)
Lemma weighted_telescope p F a b : (a - 1 <= b)%Z ->
  weighted (map (fun v => (p, v)) (range a b)) (fun v => F (v + 1)%Z - F v)
  = weight p * (F (b + 1)%Z - F a).
Proof.
  revert b. apply range_induction.
  - rewrite range_empty, Z.sub_add by lia. simpl. lra.
  - intros b ordered IH. rewrite range_snoc, map_app, weighted_app, IH, Z.sub_add by lia.
    simpl. lra.
Qed.

Lemma weight_uniform n : (0 < n)%Z -> weight (/ inject_Z n) = / IZR n.
Proof.
  intros positive%IZR_lt%Rinv_0_lt_compat.
  rewrite weight_max, Q2R_reciprocal, Q2R_integer. extrema.
Qed.

(** The mean of differences under a uniform distribution that is not empty. *)
Lemma uniform_telescope F a b : (a <= b)%Z ->
  weighted (map (fun v => (/ inject_Z (b - a + 1), v)%Q) (range a b)) (fun v => F (v + 1)%Z - F v)
  = / IZR (b - a + 1) * (F (b + 1)%Z - F a).
Proof. intros. now rewrite weighted_telescope, weight_uniform by lia. Qed.

(** No weight is negative, and their sum is at most 1. *)
Definition proper {A} (choices : list (Q * A)) : Prop :=
  (forall p a, In (p, a) choices -> 0 <= Q2R p) /\ weighted choices (fun _ => 1) <= 1.

Definition is_proper {A} (choices : list (Q * A)) : bool :=
  forallb (fun choice => Qle_bool 0 (fst choice)) choices
  && Qle_bool (fold_right (fun choice sum => Qred (clamp (fst choice) + sum)) 0%Q choices) 1.

Lemma is_proper_sound {A} (choices : list (Q * A)) : is_proper choices = true -> proper choices.
Proof.
  intros [signs total%Qle_bool_iff%Qle_Rle]%andb_prop. split.
  - rewrite forallb_forall in signs. intros p a H%signs%Qle_bool_iff%Qle_Rle.
    now rewrite Q2R_zero in H.
  - rewrite Q2R_one in total. eapply Rle_trans; [right|exact total]. clear.
    induction choices as [|[p a] rest IH]; cbn [weighted fold_right fst]; [now rewrite Q2R_zero|].
    rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, IH. unfold weight. lra.
Qed.

Lemma uniform_proper low high s : proper (outcomes (Uniform low high) s).
Proof.
  cbn [outcomes]. generalize (Qfloor (eval low s)), (Qfloor (eval high s)). intros a b.
  destruct (Z_lt_le_dec b a) as [empty|ordered].
  { rewrite range_empty by trivial. split; simpl; [tauto|lra]. }
  assert (0 < IZR (b - a + 1)) as size by (apply IZR_lt; lia). split.
  - intros p v (w & [= <- _] & _)%in_map_iff.
    rewrite Q2R_reciprocal, Q2R_integer. now apply Rlt_le, Rinv_0_lt_compat.
  - rewrite (weighted_ext _ _ (fun v => IZR (v + 1) - IZR v)) by (intros; rewrite plus_IZR; lra).
    rewrite (uniform_telescope IZR), <- minus_IZR by trivial.
    replace (b + 1 - a)%Z with (b - a + 1)%Z by lia. rewrite Rinv_l; lra.
Qed.

Lemma mean_weighted {A} (choices : list (Q * A)) f otherwise : proper choices ->
  mean choices f otherwise = otherwise + weighted choices (fun a => f a - otherwise).
Proof.
  intros [signs _]. unfold mean. induction choices as [|[p a] rest IH]; simpl in *; [lra|].
  rewrite IH, weight_max, Rmax_right by eauto. lra.
Qed.
