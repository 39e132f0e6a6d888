(** A command that pays 1 for each round and each call, and whose cost is finite, ends (section 11). *)

From Coq Require Import Wf_nat.
From Tickproof Require Import Verdicts.Unfinished.

Fixpoint shallow (height : nat) (C : command) : bool :=
  match height with
  | O => false
  | S height => forallb (shallow height) (parts_of C)
  end.

Definition pays_first (C : command) : bool :=
  match C with
  | Sequence (Tick (Number (1 # 1)) :: _) => true
  | _ => false
  end.

Lemma pays_first_shape C : pays_first C = true -> exists rest, C = Sequence (Tick (Number 1) :: rest).
Proof. destruct C as [| | | | | |[|[| |[[[|[]|] []]| | | | | | | | | | |]| | | | | | | | |]]| | | | |]; try easy. eauto. Qed.

Section Counting.
Variables (P : program) (most : nat).

Definition counted (C : command) : bool :=
  match C with
  | While _ _ B => pays_first B && shallow most C
  | Call i => pays_first (body (callee P i)) && shallow most (body (callee P i))
  | _ => true
  end.

Let sane C := Throughout P normed C /\ Throughout P counted C.

Lemma sane_part C D : sane C -> In D (parts_of C) -> sane D.
Proof. intros [[] []] ?. split; unfold Throughout; auto. Qed.

(** A run that is cut off this deep has paid at least [j]. *)
Let paid n := forall j height C f g s, sane C -> shallow height C = true -> (j * S most + height <= n)%nat ->
  chance f -> (forall t, INR j * f t <= g t) -> INR j * cut P n C f s <= approx P Cost n C g s.

Lemma weighted_scale {A} (choices : list (Q * A)) k f : k * weighted choices f = weighted choices (fun a => k * f a).
Proof. induction choices as [|[p a] rest IH]; simpl; rewrite <- ?IH; lra. Qed.

Lemma paid_in_turn n j height f g parts : paid n -> (j * S most + height <= n)%nat -> chance f ->
  (forall t, INR j * f t <= g t) -> (forall C, In C parts -> sane C /\ shallow height C = true) ->
  forall s, INR j * fold_right (cut P n) f parts s <= fold_right (approx P Cost n) g parts s.
Proof.
  intros IH deep range below. induction parts as [|C parts later]; simpl; intros each s; trivial.
  destruct (each C); auto. apply (IH j height); auto. apply sequence_chance; trivial. intros D ?. now apply each; right.
Qed.

(** The first tick of a body pays for one of them. *)
Lemma paid_body n j height B f g s : (forall m, (m < n)%nat -> paid m) -> pays_first B = true -> sane B ->
  shallow height B = true -> (height <= most)%nat -> (S j * S most <= S n)%nat -> (2 <= n)%nat -> chance f ->
  (forall t, INR j * f t <= g t) -> INR (S j) * cut P n B f s <= approx P Cost n B g s.
Proof.
  intros IH [rest ->]%pays_first_shape fit low ? ? ? range below.
  destruct n as [|[|n]], height as [|height]; try lia; try easy. cbn [shallow parts_of] in low. rewrite forallb_forall in low.
  assert (forall C, In C rest -> sane C /\ shallow height C = true) as each.
  { intros C ?. split; [apply (sane_part _ _ fit)|apply low]; now right. }
  pose proof (paid_in_turn (S n) j height f g rest (IH _ (le_n _)) ltac:(lia) range below each s).
  pose proof (sequence_chance P (S n) rest f (fun C listed => proj1 (proj1 (each C listed))) range s).
  change (INR (S j) * (0 + fold_right (cut P (S n)) f rest s) <= Rmax 0 (Q2R 1) + fold_right (approx P Cost (S n)) g rest s).
  rewrite S_INR, Q2R_one, Rmax_right; lra.
Qed.

Hypothesis roomy : (2 <= most)%nat.

Lemma all_paid n : paid n.
Proof.
  induction n as [n IH] using lt_wf_ind. intros j height C f g s fit low deep range below.
  assert (nonnegative g) as sign by (intros t; specialize (below t); specialize (range t); pose proof (pos_INR j); nra).
  destruct j as [|j]; [simpl INR; rewrite Rmult_0_l; now apply approx_nonnegative|].
  destruct height as [|height]; [easy|]. destruct n as [|n]; [lia|]. cbn [shallow] in low. rewrite forallb_forall in low.
  assert (forall D s, In D (parts_of C) -> INR (S j) * cut P n D f s <= approx P Cost n D g s) as part.
  { intros D t ?. apply (IH n (le_n _) (S j) height); eauto using sane_part. lia. }
  assert (forall t, INR j * f t <= g t) as fewer by (intros t; specialize (below t); specialize (range t); rewrite S_INR in below; lra).
  pose proof (pos_INR (S j)). pose proof (always_here _ _ _ _ (proj2 fit)) as here.
  destruct C; cbn [cut approx clause charge parts_of In counted] in *; split_checks; split_tests;
    rewrite ?weighted_scale; try lra; auto using weighted_monotone.
  - specialize (below s). extrema.
  - apply (paid_in_turn n (S j) height); eauto using sane_part. lia.
  - apply weighted_monotone. intros p D ?%(in_map snd). auto.
  - rewrite <- RmaxRmult by trivial. eapply Rle_trans; [apply Rle_max_compat_l|apply Rle_max_compat_r]; auto.
  - assert (exists less, most = S less) as [less E] by (exists (pred most); lia).
    assert (shallow less C = true) by (rewrite E in *; cbn [shallow parts_of forallb] in *; now split_checks).
    apply (paid_body n j less); auto; try lia; [now apply (sane_part _ _ fit); left|now apply cut_chance, range; apply fit|].
    intros t. apply (IH n (le_n _) j most); trivial. lia.
  - apply (paid_body n j most); auto; try lia; [|intros t; apply range].
    destruct fit as [[_ _ a] [_ _ b]]. split; [now apply a|now apply b].
Qed.

Theorem finite_cost_ends C s bound : Throughout P normed C -> Throughout P counted C -> shallow most C = true ->
  (forall n, approx P Cost n C (fun _ => 0) s <= bound) -> ending P C s.
Proof.
  intros ? ? ? finite error (j & ? & ?)%(small_share bound). exists (j * S most + most)%nat. intros n ?.
  assert (INR j * cut P n C (fun _ => 0) s <= approx P Cost n C (fun _ => 0) s).
  { apply (all_paid n j most); trivial; [now split|apply chance_zero|intros; lra]. }
  specialize (finite n). nra.
Qed.

End Counting.
