(** The rule [table]: its goals, and why they bound the command (section 9). *)

From Tickproof Require Import Rules.Judgements Semantics.Climbing Tables.Runs.

(** A row and a table, with their terms in normal form. An upper step has the witnesses 0. *)
Record line := Line { key : list Z; line_value : term; line_witness : term }.
Record sheet := Sheet { sheet_place : place; columns : list variable; lines : list line }.

(** *** Goals that exist only if each run could be made *)

Definition both (first second : option (list goal)) : option (list goal) :=
  let? a := first in let? b := second in Some (a ++ b).

Definition for_each {A} (items : list A) (f : A -> option (list goal)) : option (list goal) :=
  fold_right (fun a => both (f a)) (Some []) items.

Definition granted (asked : option (list goal)) : Prop :=
  match asked with Some goals => Forall valid goals | None => False end.

Lemma granted_both a b : granted (both a b) -> granted a /\ granted b.
Proof. destruct a, b; try easy. apply Forall_app. Qed.

Lemma granted_each {A} (items : list A) f a : granted (for_each items f) -> In a items -> granted (f a).
Proof. induction items; simpl; [easy|]. intros []%granted_both [->|]; auto. Qed.

(** *** Rows and the box *)

Fixpoint is_key (actual : list term) (at_ : list Z) : bool :=
  match actual, at_ with
  | [], [] => true
  | Leaf q :: actual, z :: at_ => if Qeq_bool q (inject_Z z) then is_key actual at_ else false
  | _, _ => false
  end.

Definition state_of (xs : list variable) (at_ : list Z) : state := combine xs (map tinteger at_).

Lemma is_key_sound r s t xs : describes r s t -> forall at_,
  is_key (map (fun x => subst_all r (tvar x)) xs) at_ = true -> describes (state_of xs at_) t t.
Proof.
  intros described. induction xs as [|x xs IH]; intros at_; [now intros _ y|]. cbn [map is_key].
  pose proof (value_put _ _ _ (tvar x) described) as actual. rewrite value_var in actual.
  destruct (subst_all r (tvar x)), at_ as [|z at_]; try discriminate.
  destruct (Qeq_bool _ _) eqn:E; [|discriminate]. intros rest%IH. apply describes_agreeing; trivial.
  rewrite <- actual, <- Q2R_integer. now apply Qeq_eqR, Qeq_bool_iff.
Qed.

(** A row without a key stands for the states that have no other. *)
Definition row_for (actual : list term) (rows : list line) : option line :=
  match find (fun row => is_key actual (key row)) rows with
  | Some row => Some row
  | None => find (fun row => is_key [] (key row)) rows
  end.

Lemma row_for_sound r s t xs rows row : describes r s t ->
  row_for (map (fun x => subst_all r (tvar x)) xs) rows = Some row -> In row rows /\ describes (state_of xs (key row)) t t.
Proof.
  unfold row_for. intros described. destruct (find _ rows) eqn:found.
  - intros [= ->]. apply find_some in found as []. eauto using is_key_sound.
  - intros [? empty]%find_some. split; trivial. destruct (key row); [|discriminate]. destruct xs; now intros y.
Qed.

Definition box := list (variable * Z * Z).

Fixpoint corners (ranges : box) : list state :=
  match ranges with
  | [] => [[]]
  | (x, low, high) :: rest =>
      let others := corners rest in
      flat_map (fun z => map (cons (x, tinteger z)) others) (range low high)
  end.

Definition range_goals (known : list term) (ranges : box) : list goal :=
  flat_map (fun '(x, low, high) =>
    [entails known always (tinteger low) (tvar x); entails known always (tvar x) (tinteger high)]) ranges.

Lemma corners_cover known ranges s :
  forallb (fun '(x, _, _) => is_integer_variable x) ranges = true ->
  Forall valid (range_goals known ranges) -> satisfies known s ->
  exists r, In r (corners ranges) /\ describes r s s.
Proof.
  intros integer proved here. induction ranges as [|[[x low] high] rest IH].
  { exists []. split; [now left|now intros y]. }
  cbn [forallb range_goals flat_map app] in *. apply andb_prop in integer as [? integer].
  apply Forall_cons_iff in proved as [above [below proved]%Forall_cons_iff].
  destruct (IH integer proved) as (r & listed & described). destruct x as [name|]; [|discriminate].
  apply (entails_sound _ _ _ _ s) in above, below; trivial. autorewrite with value in above, below.
  cbn [get] in *. rewrite Q2R_integer in *. exists ((Integer name, tinteger (integers s name)) :: r). split.
  - apply in_flat_map. exists (integers s name). auto using in_map, (proj2 (in_range _ _ _)), le_IZR.
  - apply describes_agreeing, Q2R_integer. trivial.
Qed.

Definition is_negative (t : term) : bool := match t with Leaf q => negb (Qle_bool 0 q) | _ => false end.

Lemma put_satisfied r s known : describes r s s -> satisfies known s -> satisfies (map (subst_all r) known) s.
Proof. intros described H t (u & <- & ?)%in_map_iff. rewrite (value_put _ _ _ _ described). auto. Qed.

Section Tables.
Context {world : setting}.
Variables (m : mode) (sheets : list sheet).

(** How deep a run, and the nesting of commands, may be. *)
Variable patience : nat.

Definition sheet_at (p : place) : sheet :=
  match find (fun table => same_place p (sheet_place table)) sheets with
  | Some table => table
  | None => Sheet p [] []
  end.

Definition entry (p : place) : continuation := fun r =>
  let table := sheet_at p in
  let actual := map (fun x => subst_all r (tvar x)) (columns table) in
  let? row := row_for actual (lines table) in
  Some (subst_all r (line_value row), subst_all r (line_witness row)).

Local Notation run_from := (run m entry patience false).

(** The run from after part [i] of [p], where [k] is that from after [p]. *)
Definition resume (p : place) (i : nat) (k : continuation) : continuation :=
  match at_place p with
  | Sequence parts => in_turn run_from p k (seq (S i) (length (skipn (S i) parts)))
  | While _ _ _ => entry p
  | _ => k
  end.

Definition round (p : place) (a c : condition) (k : continuation) : continuation := fun r =>
  join tadd (under r (And a c) (fun _ => run_from (Part 0 p) (entry p) r))
    (fun _ => under r (And a (Not c)) (fun _ => k r)).

Definition row_goals (w : side) (p : place) (a c : condition) (k : continuation) (row : line) :=
  let r := state_of (columns (sheet_at p)) (key row) in
  let known := map (subst_all r) (facts (Inner p)) in
  let L := subst_all r (line_value row) in
  let V := subst_all r (line_witness row) in
  let? (next, next_witness) := round p a c k r in
  Some (entails known always tzero L :: compares w known always next L ::
        match w with
        | Upper => []
        | Lower => [entails known always tzero V; entails known always (tadd L next_witness) V]
        end).

Fixpoint loop_goals (w : side) (fuel : nat) (p : place) (k : continuation) : option (list goal) :=
  match fuel with
  | O => None
  | S fuel =>
      both (for_each (seq 0 (width analysed p)) (fun i => loop_goals w fuel (Part i p) (resume p i k)))
        match at_place p with
        | While a c _ => for_each (lines (sheet_at p)) (row_goals w p a c k)
        | _ => Some []
        end
  end.

Definition final (f : term) : continuation := fun r => Some (subst_all r f, tzero).

Definition corner_goals (w : side) (p : place) (f g : term) (r : state) : option (list goal) :=
  let known := map (subst_all r) (facts (Before p)) in
  if existsb is_negative known then Some [] else
  let? (start, _) := run_from p (final f) r in Some [compares w known always start (subst_all r g)].

Definition table_rule (p : place) (w : side) (f g : term) (ranges : box) : option inference :=
  let? asked :=
    both (Some (range_goals (facts (Before p)) ranges))
      (both (for_each (corners ranges) (corner_goals w p f g)) (loop_goals w patience p (final f))) in
  only_if (forallb (fun '(x, _, _) => is_integer_variable x) ranges)
    (Inference [] f g (unless (fun goal => evident (wanted goal)) asked)).

Context {support : supported}.
Variable level : Z.

Local Notation here := (present level).
Local Notation right_at := (tables_right m entry level).
Local Notation head_at := (head_right m entry level).

Section Tuned.
Variables (d : sense) (x y : R).
Hypothesis tuning : tuned d x y.

Lemma run_outside p k F r s t : chain F -> describes r s t -> here (Before p) t -> right_at d x y p F ->
  follows d x y (here (After p)) k F ->
  shows d x y (run_from p k r) s (fun n => approx analysed m n (at_place p) (F n) t).
Proof.
  intros ? ? ? ? next. apply (run_sound _ _ level _ _ _ tuning); auto.
  intros r' t' ? ?. eauto using present_after.
Qed.

Lemma resume_follows p i k F : chain F -> follows d x y (here (After p)) k F -> head_at d x y p F ->
  (forall j, (i < j < width analysed p)%nat -> right_at d x y (Part j p) (remaining m p j F)) ->
  follows d x y (here (After (Part i p))) (resume p i k) (remaining m p i F).
Proof.
  intros increasing next own later. unfold resume, head_right, is_loop in *. unfold remaining at 1.
  cbn [after]. destruct (at_place p) eqn:E; auto. intros r s t described there.
  assert (here (stage analysed p (S i)) t) as staged by (unfold stage, width; now rewrite E).
  apply (in_turn_right _ _ level _ _ _ _ _ _ parts); auto using run_sound.
  intros r' t' ? reached. apply next; trivial. eapply present_after_parts; eauto.
Qed.

Lemma round_shows p a c B k F H r t : at_place p = While a c B -> chain H -> describes r t t ->
  here (Inner p) t -> follows d x y (here (After p)) k F ->
  follows d x y (here (Inner p)) (entry p) H -> right_at d x y (Part 0 p) H ->
  shows d x y (round p a c k r) t
    (fun n => if test a t then if test c t then approx analysed m n B (H n) t else F n t else 0).
Proof.
  intros E increasing described there exit again inner.
  pose proof (leave_head _ _ _ _ _ _ E there) as next. eapply shows_ext.
  - apply shows_plus; apply (shows_under _ _ _ _ _ _ _ t); trivial.
    + intros [A T]%(andb_prop (test a t) (test c t)). rewrite T in next.
      apply (run_outside _ _ H _ _ t); auto. cbn [after]. now rewrite E.
    + intros [A T%negb_true_iff]%(andb_prop (test a t) (negb (test c t))). rewrite T in next.
      apply (exit _ _ t); auto.
  - intros n. cbn [command_at]. rewrite E. change (test (And a c) t) with (test a t && test c t).
    change (test (And a (Not c)) t) with (test a t && negb (test c t)).
    destruct (test a t), (test c t); simpl; lra.
Qed.

End Tuned.

(** What the goals of the row that a run finds say at the store that it has reached. *)
Lemma row_found d p a c k r s t L V : granted (for_each (lines (sheet_at p)) (row_goals (side_of d) p a c k)) ->
  describes r s t -> here (Inner p) t -> entry p r = Some (L, V) ->
  exists r' next witness, describes r' t t /\ round p a c k r' = Some (next, witness) /\
    0 <= value L s /\ within d (value next t) (value L s) /\
    (d = Below -> 0 <= value V s /\ value L s + value witness t <= value V s).
Proof.
  intros proved described [known _]. unfold entry. destruct row_for as [row|] eqn:found; [|easy].
  intros [= <- <-]. apply (row_for_sound _ _ _ _ _ _ described) in found as [listed own].
  apply (granted_each _ _ row) in proved; trivial. unfold row_goals in proved.
  destruct (round _ _ _ _ _) as [[next witness]|] eqn:made; [|easy].
  eexists _, next, witness. do 2 (split; [eassumption|]). apply (put_satisfied _ _ _ own) in known.
  rewrite !(value_put _ _ _ _ described), <- (value_put _ _ _ (line_value row) own),
    <- (value_put _ _ _ (line_witness row) own), <- (value_zero t), <- value_add.
  cbn [granted] in proved. split_all. split; [|split]; [eapply entails_sound|eapply compares_sound|]; eauto.
  intros ->. cbn [side_of] in proved. split_all. split; eapply entails_sound; eauto.
Qed.

Lemma chain_remaining p i F : chain F -> chain (remaining m p i F).
Proof. unfold remaining. destruct (at_place p); auto with signs. Qed.

Lemma loop_goals_inside w fuel p k : granted (loop_goals w (S fuel) p k) ->
  (forall i, (i < width analysed p)%nat -> granted (loop_goals w fuel (Part i p) (resume p i k))) /\
  forall a c B, at_place p = While a c B ->
    granted (loop_goals w fuel (Part 0 p) (entry p)) /\
    granted (for_each (lines (sheet_at p)) (row_goals w p a c k)).
Proof.
  cbn [loop_goals]. intros [parts own]%granted_both.
  assert (forall i, (i < width analysed p)%nat -> granted (loop_goals w fuel (Part i p) (resume p i k))) as each.
  { intros i ?. apply (granted_each _ _ i parts), in_seq. lia. }
  split; trivial. intros a c B E. specialize (each O). unfold resume, width in each. rewrite E in *. auto.
Qed.

(** From above: Park's argument, for each loop in turn from the last to the first. *)
Lemma tables_above N fuel : forall p k F, granted (loop_goals Upper fuel p k) -> chain F ->
  follows (Above N) 1 0 (here (After p)) k F -> right_at (Above N) 1 0 p F.
Proof.
  assert (tuned (Above N) 1 0) as tuning by easy.
  induction fuel as [|fuel IH]; [easy|]. intros p k F [parts rows]%loop_goals_inside increasing next.
  assert (head_at (Above N) 1 0 p F) as own.
  { unfold head_right, is_loop. destruct (at_place p) as [| | | | | | | | | |a c B|] eqn:E; try easy.
    intros _. destruct (rows a c B eq_refl) as [body proved]. pose proof (proj1 increasing N) as sign.
    enough (forall n, (n <= N)%nat -> follows (Above N) 1 0 (here (Inner p)) (entry p)
                        (fun _ => approx analysed m n (While a c B) (F N))) as H by exact (H N (le_n N)).
    induction n as [|n IHn]; intros shallow r s t described there L V found;
      destruct (row_found (Above N) _ _ _ _ _ _ _ _ _ proved described there found)
        as (r' & value' & witness & own & made & positive & order & _); [simpl; lra|].
    specialize (IHn ltac:(lia)). set (H := fun _ : nat => approx analysed m n (While a c B) (F N)) in IHn.
    assert (chain H) as constant by (unfold H; auto with signs).
    apply (round_shows _ _ _ tuning _ _ _ B _ F H _ t E constant own there next IHn) in made.
    - pose proof (approx_deeper analysed m n N B (H N) t ltac:(lia) (proj1 constant N)).
      unfold H in *. cbn [bounds within approx clause] in *. destruct (test a t), (test c t); lra.
    - apply (IH _ _ _ body constant). cbn [after]. now rewrite E. }
  split; trivial. intros i. remember (width analysed p - i)%nat as left eqn:count. revert i count.
  induction left as [left later] using lt_wf_ind. intros i -> short.
  apply (IH _ _ _ (parts i short)); [now apply chain_remaining|].
  apply resume_follows; trivial. intros j ?. apply (later (width analysed p - j)%nat); lia.
Qed.

(** From below: all tables climb together. *)
Lemma tables_start y fuel : 0 < y -> forall p k F, granted (loop_goals Lower fuel p k) -> chain F ->
  right_at Below 0 y p F.
Proof.
  intros ?. induction fuel as [|fuel IH]; [easy|]. intros p k F [parts rows]%loop_goals_inside increasing.
  split; [|eauto using chain_remaining].
  unfold head_right, is_loop. destruct (at_place p) as [| | | | | | | | | |a c B|] eqn:E; try easy.
  intros _ r s t described there L V found. destruct (rows a c B eq_refl) as [_ proved].
  destruct (row_found Below _ _ _ _ _ _ _ _ _ proved described there found) as (_ & _ & ? & _ & _ & _ & _ & []).
  trivial. apply bounds_below_zero; [intros n; apply approx_nonnegative, increasing|nra].
Qed.

Lemma tables_climb x y fuel : 0 <= x <= 1 -> 0 < y -> forall p k F,
  granted (loop_goals Lower fuel p k) -> chain F -> follows Below x y (here (After p)) k F ->
  right_at Below x y p F -> right_at Below (x + y) y p F.
Proof.
  intros ? ?. assert (tuned Below x y) as tuning by (simpl; lra).
  induction fuel as [|fuel IH]; [easy|]. intros p k F [parts rows]%loop_goals_inside increasing next [own inner].
  split.
  2: { intros i short. apply (IH _ _ _ (parts i short)); auto using chain_remaining.
       apply resume_follows; trivial. intros. apply inner. lia. }
  specialize (inner O). unfold head_right, is_loop, remaining, width in *.
  destruct (at_place p) as [| | | | | | | | | |a c B|] eqn:E; try easy.
  intros _ r s t described there L V found. destruct (rows a c B eq_refl) as [_ proved].
  destruct (row_found Below _ _ _ _ _ _ _ _ _ proved described there found)
    as (r' & value' & witness & agrees & made & _ & order & [_ drop]); trivial.
  apply (round_shows _ _ _ tuning _ _ _ B _ F (fun n => approx analysed m n (While a c B) (F n)) _ t) in made;
    auto with signs.
  apply bounds_unfold; trivial. apply (bounds_weaken _ _ _ _ made). simpl in *. nra.
Qed.

Lemma final_follows d x y p f : tuned d x y -> admissible level d (After p) f ->
  follows d x y (here (After p)) (final f) (fun _ => positive_part f).
Proof.
  intros tuning condition r s t described there ? ? [= <- <-]. apply bounds_constant.
  rewrite (value_put _ _ _ _ described), value_zero. pose proof (admissible_within _ _ _ _ _ condition there).
  pose proof (positive_part_nonnegative f t). destruct d; simpl in *; nra.
Qed.

Theorem table_sound d p f g ranges : justifies level d p m (table_rule p (side_of d) f g ranges).
Proof.
  unfold table_rule. destruct (both _ _) as [asked|] eqn:all; begin_rule.
  apply unless_sound in proved.
  2: { intros goal plain s _. rewrite <- Q2R_zero. now apply Qle_Rle, evident_sound. }
  change (granted (Some asked)) in proved. rewrite <- all in proved.
  apply granted_both in proved as [inside [starts loops]%granted_both]. intros condition s there.
  destruct (corners_cover _ _ s checked inside (proj1 there)) as (r & listed & described).
  apply (granted_each _ _ r) in starts; trivial. unfold corner_goals in starts.
  pose proof (put_satisfied _ _ _ described (proj1 there)) as known.
  destruct (existsb _ _) eqn:excluded.
  { apply existsb_exists in excluded as ([q|] & sign%known & negative); [|discriminate].
    simpl in negative. destruct (Qle_bool_real 0 q) as [|[]]; [discriminate|now rewrite Q2R_zero]. }
  destruct (run _ _ _ _ _ _ _) as [[start witness]|] eqn:made; [|easy].
  apply Forall_inv, (compares_sound _ _ _ _ _ s) in starts; trivial.
  rewrite (value_put _ _ _ _ described) in starts. refine (bounds_weaken _ _ _ _ _ starts).
  assert (chain (fun _ => positive_part f)) as constant by auto with signs.
  pose proof (fun x y tuning right =>
    run_outside d x y tuning p _ _ r s s constant described there right
      (final_follows _ _ _ _ _ tuning condition) _ _ made) as shown.
  destruct d as [N|].
  - eapply bounds_equal; [apply (shown 1 0); [easy|]|lra].
    apply (tables_above _ _ _ _ _ loops constant). now apply final_follows.
  - apply (climb (fun x y => right_at Below x y p (fun _ => positive_part f)) _ _ (value witness s)).
    + eauto using tables_start.
    + intros x y ? ? ?. apply (tables_climb x y patience) with (k := final f); trivial; [lra|].
      apply final_follows; simpl; lra.
    + intros y ? right. eapply bounds_equal; [apply (shown 1 y); simpl; trivial|]; lra.
Qed.

End Tables.
