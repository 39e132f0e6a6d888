(** The facts about quotients, H, bits and powers on which the laws of section 5 rest. *)

From Coq Require Import ZArith QArith Qround Qpower Lia Lqa.
From Tickproof Require Import Definitions.

Local Open Scope Q_scope.
Local Coercion inject_Z : Z >-> Q.

Lemma induction_from (m : Z) (P : Z -> Prop) :
  P m -> (forall k, (m <= k)%Z -> P k -> P (k + 1)%Z) -> forall n, (m <= n)%Z -> P n.
Proof. intros base step. apply Z.le_ind; auto. now intros ? ? ->. Qed.

Lemma successor_value (k : Z) : (k + 1)%Z == k + 1.
Proof. now rewrite inject_Z_plus. Qed.

Lemma difference_value (n m : Z) : (n - m)%Z == n - m.
Proof. unfold Z.sub. now rewrite inject_Z_plus, inject_Z_opp. Qed.

(** ** Quotients and reciprocals *)

Lemma quotient_value (n m : Z) : Qfloor (n / m) = (n / m)%Z.
Proof. symmetry. apply Zdiv_Qdiv. Qed.

Lemma reciprocal_antitone (n m : Z) : (0 < n <= m)%Z -> / m <= / n.
Proof. destruct n, m; try lia. unfold Qle; cbn. lia. Qed.

(** ** Harmonic numbers *)

Definition H (n : Z) : Q := harmonic (Z.to_nat n).

Lemma H_zero n : (n <= 0)%Z -> H n == 0.
Proof. intros. unfold H. now replace (Z.to_nat n) with O by lia. Qed.

Lemma H_successor n : (0 <= n)%Z -> H (n + 1) == H n + / (n + 1)%Z.
Proof.
  intros. unfold H. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  cbn [harmonic]. now rewrite Nat2Z.inj_succ, Z2Nat.id.
Qed.

(** Each summand after the m-th is at most 1/(m + 1). *)
Lemma H_gap_above (m n : Z) : (0 <= m <= n)%Z -> H n - H m <= (n - m) * / (m + 1)%Z.
Proof.
  intros [start later]. revert n later. apply induction_from; [lra|]. intros k later IH.
  rewrite H_successor by lia. pose proof (reciprocal_antitone (m + 1) (k + 1) ltac:(lia)).
  rewrite (successor_value k) at 2. lra.
Qed.

(** Each summand up to the n-th is at least 1/l, for l ≥ n. *)
Lemma H_gap_below (m n l : Z) : (0 <= m <= n)%Z -> (n <= l)%Z -> (n - m) * / l <= H n - H m.
Proof.
  intros [start later]. revert n later. refine (induction_from _ _ _ _); [lra|]. intros k later IH below.
  rewrite H_successor by lia. pose proof (reciprocal_antitone (k + 1) l ltac:(lia)). specialize (IH ltac:(lia)).
  rewrite (successor_value k) at 1. lra.
Qed.

Lemma H_monotone n m : (n <= m)%Z -> H n <= H m.
Proof.
  revert m. apply induction_from; [lra|]. intros k _ IH. destruct (Z.lt_ge_cases k 0).
  - rewrite (H_zero k) in IH by lia. now rewrite (H_zero (k + 1)) by lia.
  - rewrite H_successor by lia. assert (0 <= / (k + 1)%Z); [|lra].
    apply Qinv_le_0_compat. rewrite <- (Zle_Qle 0). lia.
Qed.

Lemma H_tangent (n m : Z) : (0 <= n)%Z -> (0 <= m)%Z -> H n <= H m + (n - m) * / (m + 1)%Z.
Proof.
  intros. destruct (Z.le_ge_cases m n).
  - pose proof (H_gap_above m n ltac:(lia)). lra.
  - pose proof (H_gap_below n m (m + 1) ltac:(lia) ltac:(lia)). lra.
Qed.

(** ** Binary digits *)

Definition bits (n : Z) : Z := if (n <? 1)%Z then 0%Z else (Z.log2 n + 1)%Z.

Lemma bits_nonnegative n : (0 <= bits n)%Z.
Proof. unfold bits. pose proof (Z.log2_nonneg n). destruct (n <? 1)%Z; lia. Qed.

Lemma bits_least n k : (0 <= k -> bits n <= k <-> n < 2 ^ k)%Z.
Proof.
  intros natural. unfold bits. destruct (Z.ltb_spec n 1).
  - pose proof (Z.pow_pos_nonneg 2 k). lia.
  - rewrite Z.log2_lt_pow2; lia.
Qed.

Lemma bits_above n : (n < 2 ^ bits n)%Z.
Proof. apply bits_least; [apply bits_nonnegative|reflexivity]. Qed.

Lemma bits_below n : (1 <= n -> exists k, 0 <= k /\ bits n = k + 1 /\ 2 ^ k <= n)%Z.
Proof.
  intros. exists (Z.log2 n). unfold bits. pose proof (Z.log2_nonneg n). pose proof (Z.log2_spec n).
  destruct (Z.ltb_spec n 1); lia.
Qed.

Lemma doubling k : (0 <= k -> 2 ^ (k + 1) = 2 * 2 ^ k)%Z.
Proof. apply Z.pow_succ_r. Qed.

Lemma H_at_powers (k : Z) : (0 <= k)%Z -> H (2 ^ k - 1) <= k /\ k + 1 <= 2 * H (2 ^ k).
Proof.
  revert k. apply induction_from; [now split|]. intros k natural [above below].
  rewrite doubling, successor_value by exact natural.
  pose proof (Z.pow_pos_nonneg 2 k ltac:(lia) natural) as positive. set (p := (2 ^ k)%Z) in *.
  assert (0 < p) by now rewrite <- (Zlt_Qlt 0). split.
  - pose proof (H_gap_above (p - 1) (2 * p - 1) ltac:(lia)) as gap. rewrite Z.sub_add, <- difference_value in gap.
    replace (2 * p - 1 - (p - 1))%Z with p in gap by lia. rewrite Qmult_inv_r in gap; lra.
  - pose proof (H_gap_below p (2 * p) (2 * p) ltac:(lia) ltac:(lia)) as gap.
    assert (half : ((2 * p)%Z - p) * / (2 * p)%Z == 1 # 2) by (rewrite inject_Z_mult; field; lra). lra.
Qed.

Lemma H_and_bits n : H n <= bits n /\ bits n <= 2 * H n.
Proof.
  split.
  - destruct (H_at_powers _ (bits_nonnegative n)) as [above _]. pose proof (bits_above n).
    pose proof (H_monotone n (2 ^ bits n - 1) ltac:(lia)). lra.
  - destruct (Z.ltb_spec n 1) as [small|large].
    + rewrite H_zero by lia. unfold bits. now rewrite (proj2 (Z.ltb_lt n 1)).
    + destruct (bits_below n large) as (k & [_ below]%H_at_powers & -> & monotone%H_monotone).
      rewrite successor_value. lra.
Qed.

Lemma apply1_nonnegative f a : f <> Reciprocal -> 0 <= apply1 f a.
Proof.
  destruct f; [congruence|..]; intros _; cbn [apply1]; rewrite <- ?(Zle_Qle 0).
  - rewrite <- (H_zero (Z.min 0 (Qfloor a))) by lia. apply H_monotone. lia.
  - apply bits_nonnegative.
  - apply Z.sqrt_nonneg.
  - lia.
Qed.

(** ** Powers *)

Lemma power_successor (a : Q) k : (0 <= k)%Z -> a ^ (k + 1) == a ^ k * a.
Proof. intros. now rewrite Qpower_plus' by lia. Qed.

Lemma power_of_sum (a : Q) n m : (0 <= n)%Z -> (0 <= m)%Z -> a ^ (n + m) == a ^ n * a ^ m.
Proof.
  intros. destruct (Z.eq_dec (n + m) 0); [|now apply Qpower_plus'].
  replace n with 0%Z by lia. now replace m with 0%Z by lia.
Qed.

Lemma power_antitone (a : Q) n m : 0 <= a <= 1 -> (0 <= n <= m)%Z -> a ^ m <= a ^ n.
Proof.
  intros [low high] [natural later]. revert m later. apply induction_from; [lra|]. intros k later IH.
  rewrite power_successor by lia. pose proof (Qpower_0_le a k low). nra.
Qed.

Lemma power_of_larger (a b : Q) n : 0 <= a <= b -> (0 <= n)%Z -> a ^ n <= b ^ n.
Proof.
  intros [low high]. revert n. apply induction_from; [easy|]. intros k natural IH.
  rewrite !power_successor by lia. pose proof (Qpower_0_le a k low). nra.
Qed.

Lemma bernoulli (a : Q) (n : Z) : 0 <= a -> (0 <= n)%Z -> 1 + n * (a - 1) <= a ^ n.
Proof.
  intros low. revert n. apply induction_from; [cbn [Qpower]; unfold inject_Z; lra|]. intros k natural IH.
  rewrite power_successor, successor_value by lia. rewrite Zle_Qle in natural. change (0 <= k) in natural.
  assert (0 <= (a - 1) * (a - 1)) by (generalize (a - 1); intros; nra). nra.
Qed.
