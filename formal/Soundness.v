(** The theorem: if the checker accepts, the claim holds on every store. *)

From Tickproof Require Import Rules.Judgements Semantics.Extended Semantics.Limit.
From Tickproof Require Import Moments.Metering Moments.Markov Checking.Lists Checking.Derivations.
From Tickproof Require Export Checker.

Lemma positive_part_zero : positive_part tzero = fun _ => 0.
Proof. extensionality s. apply Modular.positive_zero. Qed.

Lemma derives_cost P d c s : derives P d Cost tzero c = true ->
  encloses c s (fun n => approx P Cost n (main P) (fun _ => 0) s).
Proof.
  intros H. rewrite <- positive_part_zero. apply (derives_sound _ _ _ _ _ _ H).
  intros t. rewrite value_zero. lra.
Qed.

Lemma direct_sound P c d : accepts_direct P c d = true -> holds P c.
Proof.
  unfold accepts_direct. intros H. apply encloses_holds. intros s.
  destruct (query_of c) as [|e| | | |]; try discriminate; eexists; (split; [apply et_limit|]);
    (split; [apply Rle_refl|]); [eauto using derives_cost|].
  replace (fun t => Rmax 0 (real e t)) with (positive_part (tpos (norm e))).
  - apply (derives_sound _ _ _ _ _ _ H). intros t. rewrite value_pos. apply Rmax_l.
  - extensionality t. unfold positive_part. autorewrite with value. extrema.
Qed.

Lemma metered_sound P c counter d : accepts_metered P c counter d = true -> holds P c.
Proof.
  unfold accepts_metered. destruct (gauge_of _) as [G|] eqn:gauged; [|easy]. intros H.
  assert (meterable P G counter && derives (metered P G counter) d Cost tzero c = true /\
          forall L, lower_of c = Some L -> allowed G Below) as [[fit derived]%andb_prop two_sided]
    by now destruct G, (lower_of c).
  apply encloses_holds. intros s. destruct (gauge_of_sound P _ _ s gauged) as [parameters ->].
  destruct (derives_cost _ _ _ s derived) as [upper lower meet].
  eexists. split; [reflexivity|]. split; [now apply asked_nonnegative, Rle_refl|]. split; trivial.
  - intros n. eapply Rle_trans; [apply (metered_main P G counter parameters (Above n) n s fit I)|apply upper].
  - intros L E. apply (bounds_compare _ _ _ _ (lower L E)). intros n.
    rewrite <- (Nat.add_0_r n) at 2. apply (metered_main P G counter parameters Below n s fit (two_sided L E)).
Qed.

Lemma tail_sound P c moments texts proof : accepts_tail P c moments texts proof = true -> holds P c.
Proof.
  destruct c as [[| | | |T|] U| |]; try easy. intros [sane%throughout_sound H]%andb_prop s.
  destruct (map_all _ _) as [found|] eqn:bounds; [|easy]. apply all_proved_sound, Forall_inv in H.
  assert (forall p, 0 <= p -> (forall t, t < real T s -> at_most (Finite p) (exceeds P t s)) -> p <= real U s)
    as greatest.
  { intros p sign below. rewrite <- value_norm. eapply Rle_trans; [|now apply (entails_sound _ _ _ _ s H)].
    assert (forall B, In B found -> p <= value B s) as each.
    { intros B [[[c counter] d] E]%(map_all_in _ _ _ _ bounds). unfold tail_bound in E.
      destruct (gauge_of _) as [G|] eqn:gauged; [|easy]. apply only_if_some in E as [true%metered_sound <-].
      destruct (gauge_of_sound P _ _ s gauged) as [parameters same].
      apply (markov_bound_sound P); trivial. rewrite <- same. specialize (true s).
      destruct c; [exact true|apply true|]. destruct true as [_ E]. cbn [query_of]. rewrite E. apply at_most_refl. }
    assert (p <= value tone s) as start by (rewrite value_one; eapply chance_at_most_one; eauto).
    revert each start. generalize tone. clear. induction found as [|B found IH]; simpl; intros M each start; trivial.
    apply IH; auto. rewrite value_min. apply Rmin_glb; auto. }
  assert (0 <= real U s) by (apply greatest; [lra|intros; apply supremum_nonnegative]).
  apply supremum_least; trivial. intros [p below]. simpl. destruct (Rle_lt_dec 0 p); [auto|lra].
Qed.

Theorem soundness (P : program) (c : claim) (evidence : certificate) :
  accepts P c evidence = true -> holds P c.
Proof. destruct evidence; [apply direct_sound|apply metered_sound|apply tail_sound]. Qed.
