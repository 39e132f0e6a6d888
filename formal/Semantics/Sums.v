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

Definition is_discrete (d : distribution) : bool :=
  match d with Continuous _ _ _ _ => false | _ => true end.

Lemma weighted_discrete d s f : is_discrete d = true ->
  weighted (outcomes d s) f = weighted (integer_outcomes d s) (fun v => f (inject_Z v)).
Proof.
  destruct d; try easy; intros _; unfold outcomes;
    induction (integer_outcomes _ s) as [|[? ?] ? IH]; simpl; congruence.
Qed.

Lemma in_discrete d s p v : is_discrete d = true ->
  In (p, v) (outcomes d s) <-> exists z, v = inject_Z z /\ In (p, z) (integer_outcomes d s).
Proof.
  intros discrete. replace (outcomes d s) with (map (fun '(p, v) => (p, inject_Z v)) (integer_outcomes d s))
    by now destruct d.
  rewrite in_map_iff. split; [intros ([q z] & [= -> <-] & ?); eauto|intros (z & -> & ?); now exists (p, z)].
Qed.

Lemma integer_outcome d s p z : In (p, z) (integer_outcomes d s) -> In (p, inject_Z z) (outcomes d s).
Proof. intros listed. apply in_discrete; [now destruct d|eauto]. Qed.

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

(** The probabilities of a draw have one denominator. A sum that divides by it last has integer
    weights, and so takes no gcd of long numbers at each summand. *)
Definition first_denominator {A} (choices : list (Q * A)) : positive :=
  match choices with (p, _) :: _ => Qden p | [] => 1 end.

Definition magnify (D : positive) (p : Q) : Q :=
  if (Qden p =? D)%positive then inject_Z (Qnum p) else ((Zpos D # 1) * p)%Q.

Definition magnified {A} (D : positive) (choices : list (Q * A)) : list (Q * A) :=
  map (fun '(p, a) => (magnify D p, a)) choices.

Lemma unit_fraction_positive D : 0 < Q2R (1 # D).
Proof. rewrite <- Q2R_zero. now apply Qlt_Rlt. Qed.

Lemma weight_magnify D p : weight p = Q2R (1 # D) * weight (magnify D p).
Proof.
  rewrite !weight_max, <- RmaxRmult, Rmult_0_r, <- Q2R_mult by apply Rlt_le, unit_fraction_positive.
  f_equal. apply Qeq_eqR. unfold magnify, Qeq.
  destruct (Pos.eqb_spec (Qden p) D) as [<-|_]; cbn [Qnum Qden Qmult inject_Z]; lia.
Qed.

Lemma weighted_magnified {A} D (choices : list (Q * A)) f :
  weighted choices f = Q2R (1 # D) * weighted (magnified D choices) f.
Proof.
  unfold magnified. induction choices as [|[p a] rest IH]; cbn [weighted map]; [lra|].
  rewrite IH, (weight_magnify D p). lra.
Qed.

(** No weight is negative, and their sum is at most 1. *)
Definition proper {A} (choices : list (Q * A)) : Prop :=
  (forall p a, In (p, a) choices -> 0 <= Q2R p) /\ weighted choices (fun _ => 1) <= 1.

Definition is_proper {A} (choices : list (Q * A)) : bool :=
  let D := first_denominator choices in
  let total := fold_right (fun choice sum => Qred (clamp (fst choice) + sum)) 0%Q (magnified D choices) in
  forallb (fun choice => Qle_bool 0 (fst choice)) choices && Qle_bool ((1 # D) * total) 1.

Lemma is_proper_sound {A} (choices : list (Q * A)) : is_proper choices = true -> proper choices.
Proof.
  intros [signs total%Qle_bool_iff%Qle_Rle]%andb_prop. split.
  - rewrite forallb_forall in signs. intros p a H%signs%Qle_bool_iff%Qle_Rle.
    now rewrite Q2R_zero in H.
  - rewrite Q2R_one in total. eapply Rle_trans; [right|exact total]. clear.
    rewrite Q2R_mult, (weighted_magnified (first_denominator choices)). f_equal.
    induction (magnified _ choices) as [|[p a] rest IH]; cbn [weighted fold_right fst]; [now rewrite Q2R_zero|].
    rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, IH. unfold weight. lra.
Qed.

Lemma discrete_proper d s : is_discrete d = true -> proper (integer_outcomes d s) -> proper (outcomes d s).
Proof.
  intros discrete [signs total]. split; [|now rewrite weighted_discrete].
  intros p v (z & _ & ?)%in_discrete; eauto.
Qed.

Lemma uniform_proper low high s : proper (integer_outcomes (Uniform low high) s).
Proof.
  cbn [integer_outcomes]. generalize (Qfloor (eval low s)), (Qfloor (eval high s)). intros a b.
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

(** *** The outcomes of a binomial, each from the one before *)

Local Open Scope Z_scope.

(** c^count, and the [count] outcomes from [v] to [n], where p is a/b and 1 − p is c/b.
    [D] is b^n, [ways] is C(n, v), and [rising] is a^v. *)
Fixpoint binomial_from (n a c : Z) (D : positive) (count : nat) (v ways rising : Z) : Z * list (Q * Z) :=
  match count with
  | O => (1, [])
  | S count =>
      let (falling, rest) := binomial_from n a c D count (v + 1) (ways * (n - v) / (v + 1)) (a * rising) in
      (c * falling, (rising * falling * ways # D, v) :: rest)
  end.

Definition quick_outcomes (d : distribution) (s : store) : list (Q * Z) :=
  match d with
  | Binomial n p =>
      snd (binomial_from n (Qnum p) (Qnum (1 - p)) (Z.to_pos (QDen p ^ n)) (Z.to_nat (n + 1)) 0 1 1)
  | _ => integer_outcomes d s
  end.

Lemma choose_next n v : 0 <= v -> Qnum (choose n (v + 1)) = Qnum (choose n v) * (n - v) / (v + 1).
Proof.
  intros. unfold choose. rewrite range_snoc, fold_left_app, Z.add_simpl_r by lia.
  cbn [fold_left Qnum inject_Z]. do 2 f_equal. lia.
Qed.

Lemma power_parts p k : 0 <= k -> (p ^ k)%Q = Qnum p ^ k # Z.to_pos (QDen p ^ k).
Proof.
  destruct p as [a b], k as [|k|k]; [reflexivity| |lia]. intros _. cbn [Qpower Qnum Qden].
  now rewrite Qpower.Qpower_decomp_positive, <- Pos2Z.inj_pow.
Qed.

Lemma binomial_weight n p v : 0 <= v <= n ->
  (choose n v * p ^ v * (1 - p) ^ (n - v))%Q
  = Qnum p ^ v * Qnum (1 - p) ^ (n - v) * Qnum (choose n v) # Z.to_pos (QDen p ^ n).
Proof.
  intros. rewrite !power_parts by lia. unfold Qmult. cbn [Qnum Qden]. f_equal; [ring|].
  change (Qden (1 - p)) with (Qden p). change (Qden (choose n v)) with 1%positive.
  rewrite Pos.mul_1_l, <- Z2Pos.inj_mul, <- Z.pow_add_r by (try apply Z.pow_pos_nonneg; lia).
  do 2 f_equal. lia.
Qed.

Lemma binomial_from_right n p count : forall i, (count = 0)%nat \/ Z.of_nat (i + count) = n + 1 ->
  let v := Z.of_nat i in
  binomial_from n (Qnum p) (Qnum (1 - p)) (Z.to_pos (QDen p ^ n)) count v (Qnum (choose n v)) (Qnum p ^ v)
  = (Qnum (1 - p) ^ Z.of_nat count,
     map (fun v => ((choose n v * p ^ v * (1 - p) ^ (n - v))%Q, v)) (map Z.of_nat (seq i count))).
Proof.
  induction count as [|count IH]; intros i last; [reflexivity|]. cbn [binomial_from seq map]. cbv zeta in *.
  rewrite <- choose_next, <- Z.pow_succ_r, Z.add_1_r, <- Nat2Z.inj_succ, IH by lia.
  rewrite binomial_weight, Nat2Z.inj_succ, Z.pow_succ_r by lia.
  now replace (n - Z.of_nat i) with (Z.of_nat count) by lia.
Qed.

Lemma quick_outcomes_equal d s : quick_outcomes d s = integer_outcomes d s.
Proof.
  destruct d as [|n p| |]; trivial. cbn [quick_outcomes integer_outcomes]. unfold range. rewrite Z.sub_0_r.
  refine (f_equal snd (binomial_from_right n p (Z.to_nat (n + 1)) O _)). lia.
Qed.
