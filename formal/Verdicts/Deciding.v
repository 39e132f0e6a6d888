(** The checker for verdicts, and the theorem that what it accepts is true (section 11). *)

From Tickproof Require Import Rules.Judgements Semantics.Extended Semantics.Limit Terms.Functions Soundness.
From Tickproof Require Import Checking.Lists Checking.Support Checking.Steps Verdicts.Unfinished Verdicts.Ending Verdicts.Fuel.
Export Verdicts.Ending(ending_rule, ByFiniteCost, ByBody, ByVariant, ByReturn).
Local Open Scope R_scope.

Record entry := { entry_rule : ending_rule; entry_place : N; entry_premises : list N; entry_proofs : list proof }.

Inductive grounds :=
| Unbounded (size : variable) (d : derivation) (positive : proof)
| Ends (d : derivation) (entries : list entry)
| Fuelled (size : variable) (d : derivation) (positive : proof).

(** Checks all steps, and then what else is asked of them. *)
Definition with_steps (P : program) (d : derivation) (further : setting -> list (step * judgement) -> bool) : bool :=
  let names := share (terms d) in
  succeeds (
    let? known := map_all (read_fact names (places d)) (support d) in
    let? stated := map_all (read_step names (places d)) (steps d) in
    let world := annotated P (depth d) known in
    Some (check_support P (depth d) names known && check_steps names (places d) stated (summaries d) && further world stated)).

Lemma with_steps_sound P d further : with_steps P d further = true ->
  exists (world : setting) stated (_ : supported), analysed = P /\ further world stated = true /\
  (forall s, exists level, present level (Before Main) s) /\
  forall level n j, judgement_at stated n = Some j -> stands level Below j.
Proof.
  unfold with_steps. destruct (map_all (read_fact _ _) _) as [known|]; [|easy].
  destruct (map_all (read_step _ _) _) as [stated|]; [|easy].
  intros [[[ok start]%check_support_sound checked]%andb_prop rest]%andb_prop.
  set (world := annotated P (depth d) known) in *. exists world, stated, ok. repeat split; trivial.
  - intros s. pose proof level_integer as integer. unfold present.
    destruct level_variable as [name|]; [|easy]. now exists (integers s name).
  - intros level. exact (lower_steps_stand _ _ _ _ checked level).
Qed.

(** Whether the derivation concludes with a lower bound on the cost that passes the check. *)
Definition costs_at_least (P : program) (d : derivation) (check : term -> bool) : bool :=
  with_steps P d (fun _ stated => succeeds (
    let? n := lower_step d in
    let? j := judgement_at stated n in
    Some (same_judgement j (Judgement Main Cost Lower tzero (pre j)) && check (pre j)))).

Lemma costs_at_least_sound P d check : costs_at_least P d check = true ->
  exists G, check G = true /\ forall s, bounds Below (fun n => approx P Cost n (main P) (fun _ => 0) s) (value G s).
Proof.
  intros (world & stated & ok & <- & concluded & start & all)%with_steps_sound.
  destruct (lower_step d) as [n|]; [|easy]. destruct (judgement_at stated n) as [j|] eqn:found; [|easy].
  apply andb_prop in concluded as [E%same_judgement_equal checked]. exists (pre j). split; trivial.
  intros s. destruct (start s) as [level here]. specialize (all level _ _ found). rewrite E in all.
  rewrite <- positive_part_zero. now apply all.
Qed.

Definition is_positive (d : derivation) (c : condition) (W : term) (p : proof) : bool :=
  all_proved (share (terms d)) [entails [] c (twhen (tsub tzero W) tone) tzero] [p].

Lemma is_positive_sound d c W p s : is_positive d c W p = true -> test c s = true -> 0 < value W s.
Proof.
  intros H%all_proved_sound%Forall_inv holding. apply (entails_sound _ _ _ _ s) in H; [|easy..].
  autorewrite with value in H. destruct Rle_dec; lra.
Qed.

(** G is R + W·u for a u that grows with the size beyond all bounds, and W is positive. *)
Definition grows (size : variable) (d : derivation) (c : condition) (p : proof) (G : term) : bool :=
  let R := subst size (tinteger 0) G in
  let W := tsub (subst size (tinteger 1) G) R in
  existsb (fun u => identical G (tadd R (tmul W u))) [tpos (tvar size); norm (Apply1 Harmonic (Var size))]
  && is_positive d c W p.

Lemma unbounded name u s bound : In u [tpos (tvar (Integer name)); norm (Apply1 Harmonic (Var (Integer name)))] ->
  exists k, bound < value u (set s (Integer name) (inject_Z k)).
Proof.
  destruct (large_natural (Rmax bound (2 * bound))) as [n large]. rewrite INR_IZR_INZ in large. intros [<-|[<-|[]]].
  - exists (Z.of_nat n). rewrite value_pos, value_var, get_set, same_variable_refl, stored_inject. extrema.
  - exists (2 ^ Z.of_nat n)%Z. rewrite value_norm. unfold real. cbn [eval apply1].
    rewrite get_set, same_variable_refl. cbn [stored]. rewrite !Qfloor_Z.
    destruct (H_at_powers (Z.of_nat n)) as [_ half%Qle_Rle]; [lia|]. unfold H in half.
    rewrite Q2R_plus, Q2R_mult, Q2R_integer, Q2R_one in half. change (Q2R 2) with (Q2R (inject_Z 2)) in half.
    rewrite Q2R_integer in half. extrema.
Qed.

Lemma infinite_sound P name d c p : throughout P (ignores P (Integer name)) (main P) = true ->
  costs_at_least P d (grows (Integer name) d c p) = true -> decided P (InfiniteWhere c).
Proof.
  intros blind%throughout_sound (G & [(u & listed & shape%identical_equal)%existsb_exists positive]%andb_prop & lower)%costs_at_least_sound s holding.
  apply (is_positive_sound _ _ _ _ s) in positive; trivial. rewrite value_sub, !value_subst_constant in positive.
  unfold quantity, ect. rewrite (et_limit P Cost (main P) (fun _ => 0)). destruct (supremum _) as [limit|] eqn:E; trivial. exfalso.
  set (R := value G (set s (Integer name) (inject_Z 0))) in *. set (W := value G (set s (Integer name) (inject_Z 1)) - R) in *.
  destruct (unbounded name u s ((limit - R) / W) listed) as [k large].
  assert (value G (set s (Integer name) (inject_Z k)) <= limit) as most.
  { change (at_most (Finite (value G (set s (Integer name) (inject_Z k)))) (Finite limit)). rewrite <- E.
    apply limit_below, (bounds_ext _ _ _ _ (lower _)). intros n. symmetry. now apply approx_ignores. }
  rewrite shape, value_add, value_mul, value_sub, !value_subst_constant, !set_twice in most. fold R W in most.
  assert (limit - R = (limit - R) / W * W) by (field; lra). nra.
Qed.

Lemma diverges_sound P name d c p : throughout P normed (main P) = true -> throughout P (ignores P (Integer name)) (main P) = true ->
  costs_at_least (fuelled P name) d (fun G => negb (mentions (same_variable (Integer name)) G) && is_positive d c G p) = true ->
  decided P (DivergesWhere c).
Proof.
  intros sane%throughout_sound blind%throughout_sound (G & [unread%negb_true_iff positive]%andb_prop & lower)%costs_at_least_sound s holding.
  exists (value G s). split; [eauto using is_positive_sound|]. intros m. rewrite unfinished_cut. cbn [at_most].
  apply Rnot_lt_le. intros short. set (k := Z.of_nat (need P m (main P) + 0)).
  destruct (lower (set s (Integer name) (inject_Z k)) ((value G s - cut P m (main P) (fun _ => 0) s) / 2)) as [n close]; [lra|].
  specialize (close n (le_n n)). rewrite value_set in close by trivial.
  pose proof (simulation P name m n _ _ _ 0 sane blind chance_zero chance_zero (fun _ _ _ => Rle_refl 0) s k (Z.le_refl _)).
  cbn [main fuelled] in close. lra.
Qed.

Section Entries.
Context {world : setting}.
Variables (d : derivation) (stated : list (step * judgement)).

Fixpoint all_end (known : list place) (entries : list entry) : bool :=
  match entries with
  | [] => covered deepest known Main
  | e :: rest => succeeds (
      let? p := item (places d) (entry_place e) in
      let? cited := map_all (judgement_at stated) (entry_premises e) in
      let? (needed, asked) := ending_needs known (entry_rule e) p cited in
      Some (same_list same_judgement needed cited && all_proved (share (terms d)) asked (entry_proofs e) && all_end (p :: known) rest))
  end.

Lemma all_end_sound {ok : supported} entries : (forall level n j, judgement_at stated n = Some j -> stands level Below j) ->
  forall known, Forall ends_at known -> all_end known entries = true -> ends_at Main.
Proof.
  intros all. induction entries as [|e rest IH]; intros known before; cbn [all_end]; [now apply covered_ends|].
  destruct (item _ _) as [p|]; [|easy]. destruct (map_all _ _) as [cited|] eqn:premises; [|easy].
  destruct ending_needs as [[needed asked]|] eqn:rule; [|easy].
  intros [[->%(same_list_equal _ same_judgement_equal) proved%all_proved_sound]%andb_prop later]%andb_prop.
  apply (IH (p :: known)); trivial. constructor; trivial. apply (ending_sound _ _ _ _ _ _ rule); trivial.
  intros level. apply Forall_forall. intros j [n E]%(map_all_in _ _ _ _ premises). eauto.
Qed.

End Entries.

Definition decides (P : program) (v : verdict) (evidence : grounds) : bool :=
  match v, evidence with
  | InfiniteWhere c, Unbounded (Integer name as size) d p =>
      throughout P (ignores P size) (main P) && costs_at_least P d (grows size d c p)
  | Terminates, Ends d entries => with_steps P d (fun world stated => all_end d stated [] entries)
  | DivergesWhere c, Fuelled (Integer name as size) d p =>
      throughout P normed (main P) && throughout P (ignores P size) (main P) &&
      costs_at_least (fuelled P name) d (fun G => negb (mentions (same_variable size) G) && is_positive d c G p)
  | _, _ => false
  end.

Theorem verdict_soundness (P : program) (v : verdict) (evidence : grounds) : decides P v evidence = true -> decided P v.
Proof.
  destruct v, evidence as [[] ? ?|d entries|[] ? ?]; try easy; cbn [decides].
  - intros []%andb_prop. eauto using infinite_sound.
  - intros (world & stated & ok & <- & checked & start & all)%with_steps_sound s p small.
    destruct (start s) as [level here]. destruct (all_end_sound d stated entries all [] (Forall_nil _) checked level s here p small) as [n close].
    exists n. rewrite unfinished_cut. specialize (close n (le_n n)). simpl in *. lra.
  - intros [[]%andb_prop ?]%andb_prop. eauto using diverges_sound.
Qed.
