(** Checks the steps and the summaries, and proves by the inductions of section 8 that they hold. *)

From Coq Require Import Wf_nat.
From Tickproof Require Import Rules.Judgements Rules.Commands Rules.Integrals Rules.Loops Rules.Rounds Rules.Modular.
From Tickproof Require Import Rules.Procedures Tables.Rule Checking.Lists Certificate.

Definition read_step (table : shared) (paths : list place) (s : step) : option (step * judgement) :=
  let? p := item paths (step_place s) in
  Some (s, Judgement p (step_mode s) (step_side s) (read table (step_post s)) (read table (step_pre s))).

Section Steps.
Context {world : setting}.
Variables (names : shared) (paths : list place) (stated : list (step * judgement)) (entries : list summary).

Definition read_row (w : side) (r : row) : option line :=
  match w, row_witness r with
  | Upper, None => Some (Line (row_at r) (read names (row_value r)) tzero)
  | Lower, Some witness => Some (Line (row_at r) (read names (row_value r)) (read names witness))
  | _, _ => None
  end.

Definition read_table (w : side) (t : table) : option sheet :=
  let xs := table_variables t in
  let? p := item paths (table_place t) in
  let? rows := map_all (read_row w) (table_rows t) in
  only_if (distinct same_variable xs && forallb is_integer_variable xs
           && distinct (same_list Z.eqb) (map key rows)
           && forallb (fun r => Nat.eqb (length (key r)) 0 || Nat.eqb (length (key r)) (length xs)) rows)
    (Sheet p xs rows).

(** There is one table for each loop, in the order of their places. *)
Definition read_tables (p : place) (w : side) (tables : list table) : option (list sheet) :=
  let inside := walk (at_place p) p in
  let loops := filter (fun q => Runs.is_loop q && existsb (same_place q) inside) paths in
  let? sheets := map_all (read_table w) tables in
  only_if (same_list same_place (map sheet_place sheets) loops) sheets.

Definition patience : nat := Z.to_nat 5000.

Definition judgement_at (n : N) : option judgement := let? (_, j) := item stated n in Some j.

(** The number and the judgement of the step that a summary names. *)
Definition summary_at (k : N) : option (N * judgement) :=
  let? entry := item entries k in
  let? j := judgement_at (summary_step entry) in Some (summary_step entry, j).

(** No [recursion] among the steps up to [last] names a summary of a later step. *)
Definition closed (last : N) : bool :=
  all_from (fun i '(s, _) =>
    match step_rule s with
    | ByRecursion k _ => (last <? i)%N || succeeds (let? (n, _) := summary_at k in Some (n <=? last)%N)
    | _ => true
    end) 0 stated.

Definition infer (i : N) (r : rule) (j : judgement) (numbers : list N) (cited : list judgement) : option inference :=
  let '(Judgement p m w f g) := j in
  match r with
  | BySkip => skip_rule p f
  | ByHalt => halt_rule p f
  | ByTick => tick_rule p m f
  | ByAssume => assume_rule p f
  | ByAssign => assign_rule p f
  | ByDraw => draw_rule p f
  | ByUniform F => uniform_rule p w f g (read names F)
  | ByIntegral pieces =>
      integral_rule p w f g (map (fun '(c, above, terms) => Piece (read names c) above (map (read names) terms)) pieces)
  | BySequence => sequence_rule p m w f cited
  | ByIf => if_rule p m w f cited
  | ByRandom => random_rule p m w f cited
  | ByDemonic => demonic_rule p m w f g cited
  | ByCoin => coin_rule p f
  | ByLoop => loop_rule p m w f g cited
  | ByRounds t =>
      let? n := hd_error numbers in
      let? round := judgement_at n in
      let? found := rounds_rule p m w f round (read names t) in
      only_if ((n <? i)%N && closed n && same_list same_judgement (needs found) [round]) found
  | ByCall k =>
      let? (n, summary) := summary_at k in
      if same_side w Upper || (n <? i)%N then call_rule p m w summary else None
  | ByRecursion k t =>
      let? (n, summary) := summary_at k in
      recursion_rule p m w summary (read names t) ((n <? i)%N && closed n)
  | ByWeaken => weaken_rule p m w f g cited
  | ByZero => zero_rule p m w f
  | BySplit => split_rule p m w f cited
  | ByConcave K => concave_rule p m w cited K
  | ByFrame u => frame_rule p m w cited (read names u)
  | ByAdd => add_rule p m w cited
  | ByTable ranges tables =>
      let? sheets := read_tables p w tables in
      if distinct same_variable (map (fun '(x, _, _) => x) ranges)
      then table_rule m sheets patience p w f g ranges
      else None
  end.

Definition check_step (i : N) (entry : step * judgement) : bool :=
  let (s, j) := entry in
  succeeds (
    let? cited := map_all (fun n => if (n <? i)%N then judgement_at n else None) (step_premises s) in
    let? found := infer i (step_rule s) j (step_premises s) cited in
    Some (same_list same_judgement (needs found) cited
          && identical (new_post found) (post j) && identical (new_pre found) (pre j)
          && all_proved names (goals found) (step_proofs s))).

Definition check_summary (entry : summary) : bool :=
  succeeds (
    let? j := judgement_at (summary_step entry) in
    let? asked := summary_goals j in Some (all_proved names asked (summary_proofs entry))).

Definition check_steps : bool := forallb check_summary entries && all_from check_step 0 stated.

Context {support : supported}.
Hypothesis checked : check_steps = true.

Lemma summary_at_sound k n j : summary_at k = Some (n, j) -> judgement_at n = Some j /\ summarises j.
Proof.
  unfold summary_at. destruct (item entries k) as [entry|] eqn:listed; [|easy].
  destruct (andb_prop _ _ checked) as [all _]. rewrite forallb_forall in all.
  apply item_some in listed as [ok%all _]. unfold check_summary in ok.
  destruct (judgement_at _) eqn:found; [|easy]. intros [= <- ->]. split; trivial.
  destruct (summary_goals j) eqn:asked; [|easy]. unfold summarises. eauto using all_proved_sound.
Qed.

Definition step_stands (level : Z) (d : sense) (n : N) : Prop :=
  forall j, judgement_at n = Some j -> stands level d j.

(** What the inductions have to supply to step [i], whose rule is [r]. *)
Record supplied (level : Z) (d : sense) (i : N) (r : rule) : Prop := {
  earlier : forall n, (n < i)%N -> step_stands level d n;
  shallower : forall fuel less n, d = Above fuel -> (less < fuel)%nat -> step_stands level (Above less) n;
  settled : forall n other, d = Below -> (n <? i)%N && closed n = true -> step_stands other Below n;
  recursive : forall k t n j other, d = Below -> r = ByRecursion k t -> summary_at k = Some (n, j) ->
    (0 <= other < level)%Z -> step_stands other Below n
}.

Lemma infer_sound level d i r p m f g numbers cited : supplied level d i r ->
  justifies level d p m (infer i r (Judgement p m (side_of d) f g) numbers cited).
Proof.
  intros [earlier shallower settled recursive]. destruct r as [| | | | | | | | | | | | | |t|k|k t| | | | | | |]; cbn [infer].
  - now apply skip_sound.
  - now apply halt_sound.
  - now apply tick_sound.
  - now apply assume_sound.
  - now apply assign_sound.
  - now apply draw_sound.
  - now apply uniform_sound.
  - now apply integral_sound.
  - now apply sequence_sound.
  - now apply if_sound.
  - now apply random_sound.
  - now apply demonic_sound.
  - now apply coin_sound.
  - now apply loop_sound.
  - destruct hd_error as [n|]; [|easy]. destruct (judgement_at n) as [round|] eqn:found; [|easy].
    destruct rounds_rule eqn:rule; [|easy].
    intros ? [[? same%(same_list_equal _ same_judgement_equal)]%andb_prop <-]%only_if_some _.
    apply (fun H => rounds_sound _ _ _ _ _ _ _ H _ rule same). intros ? other. now apply (settled n).
  - destruct (summary_at k) as [[n j]|] eqn:found; [|easy]. apply summary_at_sound in found as [].
    destruct d as [fuel|]; cbn [side_of same_side orb].
    + apply call_above; trivial. intros less ?. now apply (shallower fuel less n).
    + destruct (N.ltb_spec n i); [|easy]. apply call_below; trivial. now apply (earlier n).
  - destruct (summary_at k) as [[n j]|] eqn:found; [|easy]. destruct (summary_at_sound _ _ _ found).
    apply recursion_sound; trivial. intros below other []; [now apply (settled n)|now apply (recursive k t n j)].
  - now apply weaken_sound.
  - now apply zero_sound.
  - now apply split_sound.
  - now apply concave_sound.
  - now apply frame_sound.
  - now apply add_sound.
  - destruct read_tables; [|easy]. destruct distinct; [now apply table_sound|easy].
Qed.

Lemma step_sound level d i s j : item stated i = Some (s, j) -> on_side j = side_of d ->
  supplied level d i (step_rule s) -> stands level d j.
Proof.
  intros listed same supply. destruct (andb_prop _ _ checked) as [_ all].
  pose proof (all_from_spec _ _ _ all _ _ listed) as ok. unfold check_step in ok. cbn [N.add] in ok.
  destruct (map_all _ _) as [cited|] eqn:premises; [|easy].
  destruct (infer _ _ _ _ _) as [found|] eqn:inferred; [|easy].
  destruct j as [p m w f g]. cbn [on_side post pre succeeds] in *. subst w. rewrite stands_judged.
  apply andb_prop in ok as [[[needed%(same_list_equal _ same_judgement_equal) F%identical_equal]%andb_prop
                              G%identical_equal]%andb_prop proved%all_proved_sound].
  rewrite <- F, <- G. apply (infer_sound _ _ _ _ _ _ _ _ _ _ supply _ inferred); trivial.
  rewrite needed. apply Forall_forall. intros j [n E]%(map_all_in _ _ _ _ premises).
  destruct (N.ltb_spec n i); [|easy]. now apply (earlier _ _ _ _ supply n).
Qed.

Lemma judgement_at_item n j : judgement_at n = Some j -> exists s, item stated n = Some (s, j).
Proof. unfold judgement_at. destruct (item stated n) as [[]|]; [intros [= ->]; eauto|easy]. Qed.

Theorem upper_steps_stand level fuel : forall i, step_stands level (Above fuel) i.
Proof.
  induction fuel as [fuel shallow] using lt_wf_ind. intros i.
  induction i as [i before] using (well_founded_ind N.lt_wf_0). intros j [s listed]%judgement_at_item.
  destruct (on_side j) eqn:same; [|unfold stands; now rewrite same].
  apply (step_sound _ (Above fuel) _ _ _ listed same). split; try easy. intros ? less n [= <-]. auto.
Qed.

Lemma closed_spec last i s j k t n summary : closed last = true -> (i <= last)%N ->
  item stated i = Some (s, j) -> step_rule s = ByRecursion k t -> summary_at k = Some (n, summary) ->
  (n <= last)%N.
Proof.
  intros H ? listed rule found. pose proof (all_from_spec _ _ _ H _ _ listed) as ok. cbv beta iota in ok.
  rewrite rule, found in ok. apply orb_prop in ok as [?%N.ltb_lt|?%N.leb_le]; lia.
Qed.

Theorem lower_steps_stand level i : step_stands level Below i.
Proof.
  set (all := N.of_nat (length stated)).
  enough (forall last, closed last = true \/ last = all ->
          forall level i, (i <= last)%N -> step_stands level Below i) as H.
  { intros j found. apply (H all (or_intror eq_refl) level i); trivial.
    apply judgement_at_item in found as [s []%item_some]. lia. }
  clear level i. intros last. induction last as [last earlier_ones] using (well_founded_ind N.lt_wf_0).
  intros is_closed level. remember (Z.to_nat level) as height eqn:E. revert level E.
  induction height as [height lower] using lt_wf_ind. intros level -> i.
  induction i as [i before] using (well_founded_ind N.lt_wf_0). intros within_last j found.
  destruct (on_side j) eqn:same.
  { pose proof (fun fuel => upper_steps_stand level fuel i j found) as H. unfold stands in *. now rewrite same in *. }
  apply judgement_at_item in found as [s listed]. apply (step_sound _ Below _ _ _ listed same).
  split; [intros; apply before; lia|easy| |].
  - intros n other _ [?%N.ltb_lt ?]%andb_prop. apply (earlier_ones n); auto; lia.
  - intros k t n summary other _ rule named smaller.
    apply (lower (Z.to_nat other)); try lia. destruct is_closed as [| ->]; [eauto using closed_spec|].
    apply summary_at_sound in named as [[? []%item_some]%judgement_at_item _]. lia.
Qed.

End Steps.
