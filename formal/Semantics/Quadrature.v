(** Composite rules of quadrature integrate a power that is cut off at one of their cuts exactly. *)

From Coq Require Import Rpow_def Rfunctions.
From Coq Require RMicromega.
From Tickproof Require Import Semantics.Prelude Semantics.Sums.

(** *** There is a rule. Copies of it on ever shorter intervals give finer ones. *)

Definition half_of_a_rule : list (Q * Q) := [
  (175286305482694024987 # 8065517077438361468928, 1 # 100);
  (62020622777509006757 # 2744366092735111004160, 3 # 100);
  (11652026083326741109 # 228791428816388106240, 7 # 100);
  (1156629460396641369707 # 20905963541669804237640, 12 # 100);
  (105801167641054745467 # 1342501590648810848256, 19 # 100);
  (131123288049304518197 # 1550691021856547450880, 27 # 100);
  (3234139566174244275577 # 35935043389697307223368, 36 # 100);
  (14648438447995614155813 # 152512488822149916235776, 45 # 100)
]%Q.

Lemma a_rule : inhabited quadrature.
Proof.
  constructor. exists (flat_map (fun '(w, t) => [(w, t); (w, 1 - t)]) half_of_a_rule)%Q.
  - intros w t listed. repeat (destruct listed as [[= <- <-]|listed]; [now repeat split|]). destruct listed.
  - intros k low. do 16 (destruct k as [|k]; [now vm_compute|]). lia.
Qed.

(** *** One interval *)

Lemma weighted_linear {A} (choices : list (Q * A)) a b f g :
  weighted choices (fun v => a * f v + b * g v) = a * weighted choices f + b * weighted choices g.
Proof. induction choices as [|[p v] rest IH]; simpl; rewrite ?IH; lra. Qed.

Section Rule.
Variable rule : quadrature.

Lemma point_inside w t : In (w, t) (points rule) -> 0 <= Q2R w /\ 0 < Q2R t < 1.
Proof.
  intros (sign%Qle_Rle & low%Qlt_Rlt & high%Qlt_Rlt)%points_inside.
  now rewrite Q2R_zero, Q2R_one in *.
Qed.

Lemma mean_of_power k : (k <= 15)%nat -> INR (S k) * weighted (points rule) (fun t => Q2R t ^ k) = 1.
Proof.
  intros exact%(points_exact rule)%Qeq_eqR.
  replace (weighted _ _) with (Q2R (1 # Pos.of_succ_nat k)).
  - rewrite INR_IZR_INZ. unfold Q2R. simpl. field. now apply not_0_IZR.
  - rewrite <- exact. generalize point_inside. clear exact.
    induction (points rule) as [|[w t] rest IH]; cbn [fold_right weighted In]; intros inside; [apply Q2R_zero|].
    rewrite Q2R_plus, Q2R_mult, IH, weight_max, Rmax_right, RMicromega.Q2RpowerRZ, pow_powerRZ;
      eauto; [right; lia|apply (inside w t); auto].
Qed.

Section Affine.
Variables a h : R.

Let J j k := weighted (points rule) (fun t => Q2R t ^ j * (a + h * Q2R t) ^ k).

Lemma one_factor j k : J j (S k) = a * J j k + h * J (S j) k.
Proof. unfold J. rewrite <- weighted_linear. apply weighted_ext. intros. simpl. ring. Qed.

(** The mean of the derivative of t^(j + 1)·(a + h·t)^k. *)
Lemma by_parts k : forall j, (j + k <= 15)%nat -> INR (S j) * J j k + INR k * h * J (S j) (pred k) = (a + h) ^ k.
Proof.
  induction k as [|k IH]; intros j low.
  - replace (J j 0%nat) with (weighted (points rule) (fun t => Q2R t ^ j)) by (apply weighted_ext; intros; simpl; ring).
    rewrite mean_of_power by lia. simpl. ring.
  - replace ((a + h) ^ S k) with (a * (a + h) ^ k + h * (a + h) ^ k) by (simpl; ring).
    rewrite <- (IH j) at 1 by lia. rewrite <- (IH (S j)), one_factor by lia.
    destruct k; cbn [pred]; rewrite ?(one_factor (S j)), !S_INR; simpl INR; ring.
Qed.

Lemma mean_of_affine_power k : (k <= 15)%nat ->
  INR (S k) * h * weighted (points rule) (fun t => (a + h * Q2R t) ^ k) = (a + h) ^ S k - a ^ S k.
Proof.
  replace (weighted _ _) with (J 0%nat k) by (apply weighted_ext; intros; simpl; ring).
  induction k as [|k IH]; intros low.
  - pose proof (by_parts 0 0 low) as whole. simpl in *. nra.
  - transitivity (h * (a + h) ^ S k + a * ((a + h) ^ S k - a ^ S k)); [|simpl; ring].
    rewrite <- IH, <- (by_parts (S k) 0), one_factor by lia. cbn [pred]. rewrite (S_INR (S k)). simpl (INR 1). ring.
Qed.

End Affine.

(** *** Several intervals *)

Variable density : Q.
Hypothesis dense : 0 <= Q2R density.

Local Notation nodes := (composite rule density).

Lemma on_one_interval a b f : Q2R a < Q2R b ->
  weighted (nodes [] a b) (fun v => f (Q2R v))
  = Q2R density * (Q2R b - Q2R a) * weighted (points rule) (fun t => f (Q2R a + (Q2R b - Q2R a) * Q2R t)).
Proof.
  intros. cbn [composite]. induction (points rule) as [|[w t] rest IH]; cbn [map weighted]; [lra|].
  rewrite IH, !weight_max, Q2R_plus, !Q2R_mult, Q2R_minus.
  rewrite <- (Rmult_0_r (Q2R density * (Q2R b - Q2R a))) at 1. rewrite RmaxRmult by nra. ring.
Qed.

Lemma node_inside cuts : forall a b p v, Q2R a < Q2R b -> In (p, v) (nodes cuts a b) ->
  0 <= Q2R p /\ Q2R a < Q2R v < Q2R b.
Proof.
  induction cuts as [|c cuts IH]; cbn [composite]; intros a b p v ordered.
  - intros ([w t] & [= <- <-] & ?%point_inside)%in_map_iff. rewrite Q2R_plus, !Q2R_mult, Q2R_minus.
    split; [apply Rmult_le_pos|]; nra.
  - destruct (Qle_bool_real c a), (Qle_bool_real b c); simpl; auto.
    intros [?%IH|?%IH]%in_app_or; lra.
Qed.

(** [F] is an antiderivative of [f], as far as the rule can tell between two cuts. *)
Lemma telescope f F cuts : forall a b, Q2R a < Q2R b ->
  (forall l r, Q2R a <= Q2R l -> Q2R l < Q2R r -> Q2R r <= Q2R b ->
     (forall c, In c cuts -> Q2R c <= Q2R l \/ Q2R r <= Q2R c) ->
     weighted (nodes [] l r) f = F (Q2R r) - F (Q2R l)) ->
  weighted (nodes cuts a b) f = F (Q2R b) - F (Q2R a).
Proof.
  induction cuts as [|c cuts IH]; intros a b ordered smooth; [apply smooth; easy || lra|].
  change (nodes (c :: cuts) a b) with
    (if Qle_bool c a || Qle_bool b c then nodes cuts a b else nodes cuts a c ++ nodes cuts c b).
  destruct (Qle_bool_real c a), (Qle_bool_real b c); cbn [orb]; rewrite ?weighted_app, !IH; try lra;
    intros left right ? ? ? apart; apply smooth; try lra; intros d [<-|?]; auto; lra.
Qed.

(** (v − c)^k where [sign]·(v − c) is at least 0, and 0 elsewhere. *)
Definition truncated (sign c : R) (k : nat) (v : R) : R :=
  if Rle_dec 0 (sign * (v - c)) then (v - c) ^ k else 0.

Lemma truncated_integral sign c k cuts a b : sign = 1 \/ sign = -1 -> (k <= 15)%nat ->
  Q2R a < Q2R b -> In c cuts ->
  weighted (nodes cuts a b) (fun v => truncated sign (Q2R c) k (Q2R v))
  = Q2R density / INR (S k) * (truncated sign (Q2R c) (S k) (Q2R b) - truncated sign (Q2R c) (S k) (Q2R a)).
Proof.
  intros signs low ordered listed. rewrite Rmult_minus_distr_l.
  apply (telescope _ (fun v => Q2R density / INR (S k) * truncated sign (Q2R c) (S k) v)); trivial.
  intros l r _ short _ apart. specialize (apart c listed). rewrite on_one_interval by trivial.
  assert (INR (S k) <> 0) by now apply not_0_INR. unfold truncated.
  destruct (Rle_dec 0 (sign * (Q2R l + Q2R r - 2 * Q2R c))) as [kept|dropped].
  - rewrite (weighted_ext _ _ (fun t => (Q2R l - Q2R c + (Q2R r - Q2R l) * Q2R t) ^ k)).
    + pose proof (mean_of_affine_power (Q2R l - Q2R c) (Q2R r - Q2R l) k low) as mean.
      replace (Q2R l - Q2R c + (Q2R r - Q2R l)) with (Q2R r - Q2R c) in mean by ring.
      do 2 (destruct Rle_dec; [|exfalso; destruct signs; subst; lra]).
      rewrite <- Rmult_minus_distr_l, <- mean. now field.
    + intros w t ?%point_inside. destruct Rle_dec; [f_equal; ring|exfalso; destruct signs, apart; subst; nra].
  - assert (forall v, Q2R l <= v <= Q2R r -> (if Rle_dec 0 (sign * (v - Q2R c)) then (v - Q2R c) ^ S k else 0) = 0)
      as vanishes.
    { intros v ?. destruct Rle_dec; trivial. replace v with (Q2R c) by (destruct signs; subst; lra). simpl. ring. }
    rewrite !vanishes, (weighted_ext _ _ (fun _ => 0)), weighted_constant; try lra.
    intros w t ?%point_inside. destruct Rle_dec; trivial. exfalso. destruct signs, apart; subst; nra.
Qed.

Lemma total_weight cuts a b : Q2R a < Q2R b -> weighted (nodes cuts a b) (fun _ => 1) = Q2R density * (Q2R b - Q2R a).
Proof.
  intros. rewrite Rmult_minus_distr_l. apply (telescope _ (Rmult (Q2R density))); trivial.
  intros l r _ ? _ _. rewrite (on_one_interval l r (fun _ => 1)) by trivial.
  pose proof (mean_of_power 0 ltac:(lia)) as whole. simpl in whole. rewrite Rmult_1_l in whole. rewrite whole. ring.
Qed.

End Rule.

Lemma density_positive a b : Q2R a < Q2R b -> 0 <= Q2R (/ (b - a)).
Proof. intros. rewrite Q2R_reciprocal, Q2R_minus. apply Rlt_le, Rinv_0_lt_compat. lra. Qed.

Lemma continuous_outcome low high rule cuts s p v : In (p, v) (outcomes (Continuous low high rule cuts) s) ->
  0 <= Q2R p /\ real low s <= Q2R v <= real high s.
Proof.
  cbn [outcomes]. unfold real. destruct (Qle_bool_real (eval high s) (eval low s)).
  - destruct (Qle_bool_real (eval low s) (eval high s)); [|easy]. intros [[= <- <-]|[]]. rewrite Q2R_one. lra.
  - intros ?%node_inside; try apply density_positive; lra.
Qed.

Lemma continuous_proper low high rule cuts s : proper (outcomes (Continuous low high rule cuts) s).
Proof.
  split; [intros p v ?%continuous_outcome; tauto|].
  cbn [outcomes]. destruct (Qle_bool_real (eval high s) (eval low s)).
  - destruct Qle_bool; simpl; rewrite ?weight_max, ?Q2R_one; extrema.
  - rewrite total_weight, Q2R_reciprocal, Q2R_minus, Rinv_l; try apply density_positive; lra.
Qed.
