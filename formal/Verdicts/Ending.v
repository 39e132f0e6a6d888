(** The rules for almost-sure termination (section 11). *)

From Tickproof Require Import Rules.Judgements Rules.Rounds Verdicts.Unfinished Verdicts.Counting.

Inductive ending_rule := ByFiniteCost | ByBody | ByVariant | ByReturn.

Section Ending.
Context {world : setting}.

Definition deepest : nat := 1000.

(** Each loop and call in the command is among [known], or inside one that is. *)
Fixpoint covered (height : nat) (known : list place) (p : place) : bool :=
  if existsb (same_place p) known then true else
  match height, at_place p with
  | O, _ | _, (While _ _ _ | Call _) => false
  | S height, _ => forallb (fun i => covered height known (Part i p)) (seq 0 (width analysed p))
  end.

Definition below_level (V : term) (t : term) : term := twhen (tsub (tvar level_variable) V) t.

(** The premises and the goals of a rule. *)
Definition ending_needs (known : list place) (r : ending_rule) (p : place) (cited : list judgement) :=
  let first := premise cited 0 in
  let second := premise cited 1 in
  match r, at_place p with
  | ByFiniteCost, C =>
      only_if (throughout analysed (counted analysed deepest) C && shallow deepest C)
        ([Judgement p Cost Upper tzero (pre first)], [])
  | ByBody, Call i => only_if (covered deepest known (Body i)) ([], [])
  | ByVariant, While a c _ =>
      let V := post first in
      let U := post second in
      let head := facts (Inner p) in
      only_if (covered deepest known (Part 0 p) && negb (mentions (same_variable level_variable) V))
        ([Judgement (Part 0 p) Value Upper V (pre first); Judgement (Part 0 p) Value Upper U (pre second)],
         [not_negative (Inner p) V; entails head (And a c) (pre first) V; not_negative (Inner p) U;
          entails head (And a c) tzero (below_level V (tsub U (tadd tone (pre second))))])
  | ByReturn, C =>
      let d := tvar level_variable in
      only_if (throughout analysed (avoids Choosing) C)
        ([Judgement p Value Lower tone (pre first)], [entails (facts (Before p)) natural d (tmul (tadd d tone) (pre first))])
  | _, _ => None
  end.

Context {support : supported}.

Definition ends_at (p : place) : Prop := forall level s, present level (Before p) s -> ending analysed (at_place p) s.

Lemma all_sane p : Throughout analysed normed (at_place p).
Proof. apply everywhere_throughout, all_normed. Qed.

Lemma cut_at_level n p k s : cut analysed n (at_place p) (fun _ => 0) (at_level k s) = cut analysed n (at_place p) (fun _ => 0) s.
Proof. apply cut_ignores; trivial. apply everywhere_throughout, level_ignored. Qed.

Lemma parts_end p : (forall i, (i < width analysed p)%nat -> ends_at (Part i p)) ->
  match at_place p with While _ _ _ | Call _ => True | _ => ends_at p end.
Proof.
  intros each. assert (forall i level s, (i < width analysed p)%nat -> present level (Before (Part i p)) s ->
                       ending analysed (nth i (parts_of (at_place p)) Halt) s) as part by (intros; now apply (each i) with level).
  unfold ends_at, width in *. pose proof (all_sane p) as [_ sane _].
  destruct (at_place p) eqn:E; trivial; intros level s here; apply fades_later; cbn [cut clause charge parts_of length] in *;
    try (apply fades_below; intros; split_tests; try rewrite weighted_constant; lra).
  - enough (forall rest i, skipn i parts = rest -> (forall C, In C rest -> Throughout analysed normed C) ->
            forall t, present level (stage analysed p i) t -> fades (fun n => fold_right (cut analysed n) (fun _ => 0) rest t) 0) as H
      by (apply (H parts O eq_refl sane); eauto using enter_sequence).
    induction rest as [|C rest IH]; intros i suffix fit t there; [apply fades_below; simpl; intros; lra|].
    destruct (stage_more _ _ _ _ _ _ E suffix) as (<- & next & short & start & following). rewrite start in there.
    unfold width in short. rewrite E in short. simpl in fit.
    apply (fades_compose _ _ (fun n => fold_right (cut analysed n) (fun _ => 0) rest) (fun _ => 0)).
    + apply all_sane.
    + now apply (each i short level).
    + intros n. apply sequence_chance; auto using chance_zero.
    + intros r run. apply (IH (S i)); auto. rewrite <- following. eauto using present_after.
    + intros m. apply approx_at_most; [lra|apply all_sane|intros; lra].
  - apply (enter_if _ _ _ _ _ _ E) in here. destruct (test guard s); [apply (part 0%nat level)|apply (part 1%nat level)]; auto.
  - apply (fades_weighted _ (fun n branch => cut analysed n branch (fun _ => 0) s)). intros q C [i found]%In_nth_error.
    destruct (branch_at _ _ _ _ _ _ E found) as (<- & short & _). apply (each i) with level; eauto using enter_random.
    unfold width in short. now rewrite E in short.
  - destruct (enter_demonic _ _ _ _ _ E here). eapply fades_weaken.
    + apply fades_max; [apply (part 0%nat level s)|apply (part 1%nat level s)]; auto.
    + intros n. apply Rle_refl.
    + extrema.
Qed.

Lemma covered_ends known height : Forall ends_at known -> forall p, covered height known p = true -> ends_at p.
Proof.
  rewrite Forall_forall. intros all. induction height as [|height IH]; intros p; cbn [covered];
    destruct (existsb _ _) eqn:listed; try (intros _; apply existsb_exists in listed as (q & ? & ->%same_place_equal); auto); [easy|].
  pose proof (parts_end p) as whole. destruct (at_place p); try easy; rewrite forallb_forall; intros each;
    apply whole; intros i ?; apply IH, each, in_seq; lia.
Qed.

Section Variant.
Variables (p : place) (a c : condition) (B : command) (V U mean_V mean_U : term).
Hypothesis E : at_place p = While a c B.
Hypothesis body_ends : ends_at (Part 0 p).
Hypothesis keeps_V : forall level fuel, judged level (Above fuel) (Part 0 p) Value V mean_V.
Hypothesis keeps_U : forall level fuel, judged level (Above fuel) (Part 0 p) Value U mean_U.
Hypothesis sign_V : valid (not_negative (Inner p) V).
Hypothesis sign_U : valid (not_negative (Inner p) U).
Hypothesis fair : valid (entails (facts (Inner p)) (And a c) mean_V V).
Hypothesis falls : valid (entails (facts (Inner p)) (And a c) tzero (below_level V (tsub U (tadd tone mean_U)))).

Let loop n := cut analysed n (at_place p) (fun _ => 0).

(** With K for the level and r for 1/K, each step of the induction trades [y] of [x] against the fall of U. *)
Lemma trading K r y : 0 < r -> r * IZR K = 1 -> 0 < y -> forall j x, 0 <= x -> 1 <= x + INR j * y ->
  forall s, present K (Inner p) s -> fades (fun n => loop n s) (r * value V s + x + y * value U s).
Proof.
  intros ? inverse ?. assert (forall n, chance (loop n)) as range by (intros; apply cut_chance; [apply all_sane|apply chance_zero]).
  assert (After (Part 0 p) = Inner p) as back by (simpl; now rewrite E).
  induction j as [|j IH]; intros x ? enough s here;
    pose proof (not_negative_sound _ _ _ _ sign_V here); pose proof (not_negative_sound _ _ _ _ sign_U here).
  { apply fades_below. intros n. specialize (range n s). simpl in enough. nra. }
  destruct (Rle_lt_dec (IZR K) (value V s)) as [|small]; [apply fades_below; intros n; specialize (range n s); nra|].
  pose proof (entails_sound _ _ _ _ s fair (proj1 here)) as kept. pose proof (entails_sound _ _ _ _ s falls (proj1 here)) as drop.
  pose proof (leave_head _ _ _ _ _ _ E here) as next. apply fades_later.
  apply (fades_weaken (fun n => if test a s then if test c s then cut analysed n (at_place (Part 0 p)) (loop n) s else 0 else 0) _
           (r * value V s + x + y * value U s)); [|intros n; unfold loop; simpl; rewrite E; apply Rle_refl|lra].
  cbn [test] in *. destruct (test a s), (test c s); try (apply fades_below; intros; nra).
  specialize (next eq_refl). specialize (kept eq_refl). specialize (drop eq_refl). unfold below_level in drop. rewrite value_when in drop.
  destruct Rle_dec as [_|[]].
  2: { rewrite value_sub, value_var, (level_value _ _ _ here). lra. }
  autorewrite with value in drop. rewrite S_INR in enough.
  apply (fades_compose _ _ loop (fun t => r * positive_part V t + (x + y) + y * positive_part U t)); eauto using all_sane.
  - intros t there%(present_after _ _ _ _ next). rewrite back in there. unfold positive_part.
    rewrite !Rmax_right by eauto using not_negative_sound. apply IH; trivial; lra.
  - intros m. eapply Rle_trans; [apply approx_split|]. rewrite approx_scale by lra.
    eapply Rle_trans; [apply Rplus_le_compat_r, approx_split|]. rewrite approx_scale by lra.
    pose proof (approx_at_most analysed (x + y) m ltac:(lra) _ (fun _ => x + y) s (all_sane (Part 0 p)) (fun _ => Rle_refl _)).
    pose proof (keeps_V K m ltac:(rewrite back; now apply admissible_goal) s next) as first.
    pose proof (keeps_U K m ltac:(rewrite back; now apply admissible_goal) s next) as second.
    cbn [bounds] in first, second. nra.
Qed.

Lemma variant_ends : mentions (same_variable level_variable) V = false -> ends_at p.
Proof.
  intros unread level s here%(enter_loop _ _ _ _ _ _ E). apply fades_close. intros error ?.
  destruct (small_share (value V s) (error / 2)) as (k & ? & small_V); [lra|].
  apply (present_at_level _ (Z.of_nat k)) in here. set (t := at_level (Z.of_nat k) s) in *.
  destruct (small_share (value U t) (error / 2)) as (j & ? & small_U); [lra|].
  assert (0 < / INR k /\ 0 < / INR j) as [] by (split; apply Rinv_0_lt_compat; lra).
  assert (/ INR k * INR k = 1 /\ / INR j * INR j = 1) as [] by (split; field; lra).
  eapply fades_weaken; [apply (trading (Z.of_nat k) (/ INR k) (/ INR j)) with (j := j) (x := 0) (s := t)| |];
    rewrite <- ?INR_IZR_INZ; trivial; try lra.
  - intros n. unfold loop, t. rewrite cut_at_level. lra.
  - unfold t at 1, at_level. rewrite value_set by trivial. nra.
Qed.

End Variant.

Lemma return_ends p G : Throughout analysed (avoids Choosing) (at_place p) ->
  (forall level, judged level Below p Value tone G) ->
  valid (entails (facts (Before p)) natural (tvar level_variable) (tmul (tadd (tvar level_variable) tone) G)) -> ends_at p.
Proof.
  intros alone returns near level s here error ?. destruct (small_share 1 (error / 2)) as (k & ? & ?); [lra|].
  apply (present_at_level _ (Z.of_nat k)) in here. set (t := at_level (Z.of_nat k) s) in *.
  destruct (returns _ I t here (error / 2)) as [start close]; [lra|]. exists start. intros n ?%close.
  pose proof (level_value _ _ _ here) as size. rewrite <- INR_IZR_INZ in size.
  apply (entails_sound _ _ _ _ t) in near; [|apply here|].
  2: { cbn [natural test related eval]. apply Qle_bool_iff, Rle_Qle. rewrite size, Q2R_zero. lra. }
  autorewrite with value in near. rewrite size in near.
  assert (cut analysed n (at_place p) (fun _ => 0) t + approx analysed Value n (at_place p) (positive_part tone) t <= 1) as total.
  { apply cut_complement; auto using all_sane. intros r. unfold positive_part. rewrite value_one. extrema. }
  unfold t in total at 1. rewrite cut_at_level in total.
  assert (1 - error / 2 <= value G t) by nra. lra.
Qed.

Theorem ending_sound known r p cited needed asked : ending_needs known r p cited = Some (needed, asked) ->
  Forall ends_at known -> (forall level, Forall (stands level Below) needed) -> Forall valid asked -> ends_at p.
Proof.
  unfold ending_needs. intros H all premises proved.
  assert (forall i level, (i < length needed)%nat -> stands level Below (premise needed i)) as cite.
  { intros i level ?. now apply (proj1 (Forall_nth _ _) (premises level)). }
  destruct r.
  - apply only_if_some in H as [[counts%throughout_sound low]%andb_prop [= <- <-]]. intros level s here.
    apply (finite_cost_ends _ deepest ltac:(unfold deepest; lia) _ _ (value (pre (premise cited 0)) s)); auto using all_sane.
    intros n. eapply Rle_trans; [|apply (cite O level (le_n _) n); trivial].
    + apply approx_monotone. intros. apply Rmax_l.
    + intros t _. cbn. rewrite value_zero. lra.
  - destruct (at_place p) eqn:E; try discriminate H. apply only_if_some in H as [inner%(covered_ends _ _ all) _].
    intros level s here. rewrite E. apply fades_later, (inner level). eauto using enter_call.
  - destruct (at_place p) eqn:E; try discriminate H.
    apply only_if_some in H as [[inner%(covered_ends _ _ all) unread%negb_true_iff]%andb_prop [= <- <-]]. split_all.
    eapply (variant_ends p _ _ _ _ _ _ _ E inner (fun level => cite 0%nat level (le_S _ _ (le_n _)))
              (fun level => cite 1%nat level (le_n _))); assumption.
  - apply only_if_some in H as [alone%throughout_sound [= <- <-]]. split_all.
    eapply (return_ends p _ alone (fun level => cite 0%nat level (le_n _))). assumption.
Qed.

End Ending.
