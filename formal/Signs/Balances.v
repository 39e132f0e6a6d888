(** Signed and conditional expectations, from claims about quantities that are never negative (section 10). *)

From Tickproof Require Import Rules.Judgements Semantics.Extended Soundness Checking.Lists Checking.Derivations.
Local Open Scope R_scope.

(** A claim, but for its query, with its evidence. *)
Record premise := { premise_lower : option expression; premise_upper : expression; premise_evidence : certificate }.

Record combination := {
  for_added : premise;
  for_subtracted : premise;
  for_rejected : option premise;
  combination_terms : list text;
  combination_proofs : list proof
}.

Definition establishes (about : program * query) (p : premise) : bool :=
  accepts (fst about)
    match premise_lower p with Some L => Between (snd about) L (premise_upper p) | None => AtMost (snd about) (premise_upper p) end
    (premise_evidence p).

Definition low (p : premise) : term := match premise_lower p with Some L => norm L | None => tzero end.
Definition high (p : premise) : term := norm (premise_upper p).

Lemma establishes_sound about p s : establishes about p = true ->
  exists a, quantity (fst about) (snd about) s = Finite a /\ 0 <= a /\ value (low p) s <= a <= value (high p) s.
Proof.
  intros H%soundness. specialize (H s). unfold low, high.
  assert (at_most (Finite 0) (quantity (fst about) (snd about) s)) as sign by (destruct (snd about); apply supremum_nonnegative).
  destruct (premise_lower p); cbv beta iota in H; destruct (quantity _ _ s) as [a|]; simpl in H, sign; try tauto.
  all: exists a; autorewrite with value; intuition.
Qed.

(** [t] over 1 less the rejections, if there are any. *)
Definition share_of (rejections : option term) (t : term) : term :=
  match rejections with Some r => tmul t (tinv (tsub tone r)) | None => t end.

Definition chance (rejections : option term) (s : store) : R := match rejections with Some r => value r s | None => 0 end.

Lemma value_share rejections t s : value (share_of rejections t) s = value t s / (1 - chance rejections s).
Proof. destruct rejections; cbn [share_of chance]; [now autorewrite with value|field]. Qed.

Lemma quotient_monotone a b r q : a <= b -> 0 <= b -> r <= q < 1 -> a / (1 - r) <= b / (1 - q).
Proof.
  intros. assert (0 < / (1 - r) <= / (1 - q)) by (split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra).
  unfold Rdiv. nra.
Qed.

Definition splitting (B : balance) : option (list goal) :=
  match whole B, snd (added B), snd (subtracted B) with
  | None, _, _ => Some []
  | Some e, ExpectedValue plus, ExpectedValue minus =>
      let difference := tsub (tpos (norm plus)) (tpos (norm minus)) in
      Some [entails [] always (norm e) difference; entails [] always difference (norm e)]
  | _, _, _ => None
  end.

Definition bounding (B : balance) (c : combination) : list goal :=
  let most := option_map high (for_rejected c) in
  let least := option_map low (for_rejected c) in
  let surely := if has_adversary B then tzero else low (for_subtracted c) in
  let below := entails [] (scope B) in
  match most with Some r => [below (twhen (tsub tzero (tsub tone r)) tone) tzero] | None => [] end ++
  [below (tsub (share_of most (high (for_added c))) (share_of least surely)) (norm (up_to B))] ++
  match at_least B with
  | Some L =>
      below (norm L) (tsub (share_of least (low (for_added c))) (share_of most (high (for_subtracted c)))) ::
      if is_exact B then [below (norm (up_to B)) (norm L)] else []
  | None => []
  end.

Definition bounds_rejections (P : option program) (p : option premise) : bool :=
  match P, p with
  | Some P, Some p => establishes (P, ExpectedCost) p
  | None, None => true
  | _, _ => false
  end.

Definition balances (B : balance) (c : combination) : bool :=
  match rejected B with Some _ => negb (has_adversary B) | None => true end &&
  establishes (added B) (for_added c) && establishes (subtracted B) (for_subtracted c) &&
  bounds_rejections (rejected B) (for_rejected c) &&
  match splitting B with
  | Some goals => all_proved (share (combination_terms c)) (goals ++ bounding B c) (combination_proofs c)
  | None => false
  end.

Lemma bounds_rejections_sound P p s : bounds_rejections P p = true -> exists r,
  match P with Some P => quantity P ExpectedCost s = Finite r | None => r = 0 end /\
  chance (option_map low p) s <= r <= chance (option_map high p) s.
Proof.
  destruct P, p; try discriminate; [intros (r & ? & _ & ?)%(establishes_sound _ _ s); now exists r|].
  exists 0. simpl. lra.
Qed.

Theorem balance_soundness (B : balance) (evidence : combination) : balances B evidence = true -> balanced B.
Proof.
  intros [[[[alone first]%andb_prop second]%andb_prop third]%andb_prop proved]%andb_prop.
  split; [intros chosen; rewrite chosen in alone; now destruct (rejected B)|]. clear alone.
  destruct (splitting B) as [goals|] eqn:parts; [|discriminate].
  apply all_proved_sound, Forall_app in proved as [splits bounded]. split.
  - intros e E. unfold splitting in parts. rewrite E in parts.
    destruct (snd (added B)) as [|plus| | | |]; try discriminate. destruct (snd (subtracted B)) as [|minus| | | |]; try discriminate.
    injection parts as <-. exists plus, minus. repeat split. intros t.
    pose proof (entails_sound _ _ _ _ t (Forall_inv splits) ltac:(easy) eq_refl) as up.
    pose proof (entails_sound _ _ _ _ t (Forall_inv (Forall_inv_tail splits)) ltac:(easy) eq_refl) as down.
    autorewrite with value in up, down. lra.
  - intros s inside.
    assert (forall x y, valid (entails [] (scope B) x y) -> value x s <= value y s) as here
      by (intros x y H; exact (entails_sound _ _ _ _ s H ltac:(easy) inside)).
    destruct (establishes_sound _ _ s first) as (a & Ea & ? & ?), (establishes_sound _ _ s second) as (b & Eb & ? & ?).
    destruct (bounds_rejections_sound _ _ s third) as (r & Er & ?).
    apply Forall_app in bounded as [passing [upper%Forall_inv%here lower]%Forall_app].
    assert (chance (option_map high (for_rejected evidence)) s < 1).
    { destruct (option_map high _); cbn [chance]; [|lra]. apply Forall_inv, here in passing.
      autorewrite with value in passing. destruct Rle_dec; lra. }
    exists a, b, r. do 3 (split; [assumption|]). split; [lra|]. split.
    + rewrite value_sub, !value_share, value_norm in upper. eapply Rle_trans; [|exact upper].
      rewrite Rdiv_minus_distr. apply Rplus_le_compat; [|apply Ropp_le_contravar]; apply quotient_monotone.
      all: destruct (has_adversary B); rewrite ?value_zero; lra.
    + intros L E. rewrite E in lower. split.
      * apply Forall_inv, here in lower. rewrite value_sub, !value_share, value_norm in lower. eapply Rle_trans; [exact lower|].
        rewrite Rdiv_minus_distr. apply Rplus_le_compat; [|apply Ropp_le_contravar]; apply quotient_monotone; lra.
      * intros meet. rewrite meet in lower. apply Forall_inv_tail, Forall_inv, here in lower. now rewrite !value_norm in lower.
Qed.
