(** States, and runs from one loop head to the next (section 9). *)

From Tickproof Require Import Rules.Judgements Rules.Coins Rules.Commands.

(** *** States *)

Definition state := list (variable * term).

(** [t] is the store that the state [r] stands for, when its terms are read in [s]. *)
Definition describes (r : state) (s t : store) : Prop :=
  forall y, (get t y == match lookup r y with Some e => tval e s | None => get s y end)%Q.

Lemma value_put r s t u : describes r s t -> value (subst_all r u) s = value u t.
Proof. intros. now apply Qeq_eqR, subst_all_value. Qed.

Lemma describes_set r s t x e v :
  describes r s t -> value e s = Q2R (stored x v) -> describes ((x, e) :: r) s (set t x v).
Proof.
  intros H E%eqR_Qeq y. rewrite get_set. cbn [lookup]. destruct (same_variable y x); [now symmetry|apply H].
Qed.

Lemma describes_integer r s t x z :
  describes r s t -> describes ((x, tinteger z) :: r) s (set t x (inject_Z z)).
Proof. intros. apply describes_set; trivial. now rewrite value_integer, stored_inject. Qed.

Definition restored (xs : list variable) (initial final : state) : state :=
  map (fun x => (x, subst_all initial (tvar x))) xs ++ final.

Lemma describes_restored xs r r' s t t' :
  describes r s t -> describes r' s t' -> describes (restored xs r r') s (restore xs t t').
Proof.
  intros initial final. induction xs as [|x xs IH]; trivial. apply describes_set; trivial.
  now rewrite (value_put _ _ _ _ initial), value_var, stored_get.
Qed.

(** A state of integers that [s] agrees with stands for [s] itself. *)
Lemma describes_agreeing r s x z :
  describes r s s -> Q2R (get s x) = IZR z -> describes ((x, tinteger z) :: r) s s.
Proof.
  intros H E. rewrite <- (set_get s x) at 2. apply describes_set; trivial.
  now rewrite value_integer, stored_get.
Qed.

(** *** Results

    One run gives both columns: that of the values, and that of the witnesses in value mode. *)

Definition result := option (term * term).
Definition continuation := state -> result.

Definition nothing : result := Some (tzero, tzero).

(** The run is not made if its factor is identical to 0. *)
Definition weigh (factor : term) (run : unit -> result) : result :=
  if is_zero factor then nothing else let? (a, b) := run tt in Some (tmul factor a, tmul factor b).

Definition join (op : term -> term -> term) (first : result) (second : unit -> result) : result :=
  let? (a, b) := first in let? (c, d) := second tt in Some (op a c, op b d).

Definition under (r : state) (c : condition) : (unit -> result) -> result :=
  weigh (subst_all r (guard c tone)).

Fixpoint weigh_all {A} (choices : list (Q * A)) (run : A -> result) : result :=
  match choices with
  | [] => nothing
  | (q, a) :: rest => join tadd (weigh (tconst (clamp q)) (fun _ => run a)) (fun _ => weigh_all rest run)
  end.

Definition weigh_draw (choices : list (Q * Z)) (run : Z -> result) : result :=
  let D := first_denominator choices in
  weigh (tconst (1 # D)) (fun _ => weigh_all (magnified D choices) run).

Definition in_turn (run : place -> continuation -> continuation) (p : place) (k : continuation)
    (indices : list nat) : continuation :=
  fold_right (fun i next r => run (Part i p) next r) k indices.

Section Runs.
Context {world : setting}.
Variable m : mode.

(** What the table of the loop at a place holds for a state. *)
Variable entry : place -> continuation.

(** The run from before [p], where [k] is the run from after it. *)
Fixpoint run (fuel : nat) (in_call : bool) (p : place) (k : continuation) (r : state) : result :=
  match fuel with
  | O => None
  | S fuel =>
      let part i := run fuel in_call (Part i p) k r in
      match at_place p with
      | Skip => k r
      | Halt => nothing
      | Tick e =>
          let? (a, b) := k r in
          Some (match m with Cost => tadd (subst_all r (tpos (norm e))) a | Value => a end, b)
      | Assume c => under r c (fun _ => k r)
      | Assign x e => k ((x, subst_all r (norm e)) :: r)
      | Draw x d =>
          let? choices := fixed_outcomes (subst_all r) d in
          weigh_draw choices (fun v => k ((x, tinteger v) :: r))
      | Sequence parts =>
          match as_coin (Sequence parts) with
          | Some (Coin x q c) =>
              let chance := subst_all r (norm q) in
              under r c (fun _ =>
                join tadd (weigh chance (fun _ => k ((x, tinteger 1) :: r)))
                  (fun _ => weigh (tsub tone chance) (fun _ => k ((x, tinteger 0) :: r))))
          | None => in_turn (run fuel in_call) p k (seq 0 (length parts)) r
          end
      | If c _ _ => join tadd (under r c (fun _ => part 0%nat)) (fun _ => under r (Not c) (fun _ => part 1%nat))
      | Random branches => weigh_all (numbered 0 branches) part
      | Demonic _ _ => join tmax (part 0%nat) (fun _ => part 1%nat)
      | While a c _ =>
          if in_call
          then join tadd (under r (And a c) (fun _ => run fuel true (Part 0 p) (run fuel true p k) r))
                 (fun _ => under r (And a (Not c)) (fun _ => k r))
          else entry p r
      | Call i => run fuel true (Body i) (fun final => k (restored (locals (callee analysed i)) r final)) r
      end
  end.

(** *** What a run shows

    It bounds a·value − b·witness. From above that is the value; from below see Climbing.v. *)

Context {support : supported}.
Variables (level : Z) (d : sense) (a b : R).

Definition tuned : Prop := match d with Above _ => a = 1 /\ b = 0 | Below => 0 <= a <= 1 /\ 0 <= b end.
Hypothesis tuning : tuned.

Definition shows (outcome : result) (s : store) (u : nat -> R) : Prop :=
  forall v w, outcome = Some (v, w) -> bounds d u (a * value v s - b * value w s).

Lemma shows_ext outcome s u u' : shows outcome s u -> (forall n, u' n = u n) -> shows outcome s u'.
Proof. intros H same v w E. eauto using bounds_ext. Qed.

Lemma shows_nothing s : shows nothing s (fun _ => 0).
Proof. intros v w [= <- <-]. rewrite value_zero. apply bounds_constant, within_equal. lra. Qed.

Lemma shows_weigh factor next s c u : value factor s = c -> 0 <= c ->
  (0 < c -> shows (next tt) s u) -> shows (weigh factor next) s (fun n => c * u n).
Proof.
  intros <- sign H. unfold weigh. destruct (is_zero factor) eqn:zero.
  - apply (shows_ext _ _ _ _ (shows_nothing s)). apply (is_zero_sound _ s), Qeq_eqR in zero.
    intros n. unfold value. rewrite zero, Q2R_zero. lra.
  - destruct (next tt) as [[v w]|]; [|easy]. intros ? ? [= <- <-]. eapply bounds_equal.
    + apply bounds_scale; trivial. intros positive. now apply (H positive v w).
    + rewrite !value_mul. lra.
Qed.

Lemma shows_plus first second s u u' :
  shows first s u -> shows (second tt) s u' -> shows (join tadd first second) s (fun n => u n + u' n).
Proof.
  unfold join. destruct first as [[]|], (second tt) as [[]|]; try easy. intros H H' ? ? [= <- <-].
  eapply bounds_equal; [apply bounds_plus; [now apply H|now apply H']|]. rewrite !value_add. lra.
Qed.

Lemma shows_max first second s u u' :
  shows first s u -> shows (second tt) s u' -> shows (join tmax first second) s (fun n => Rmax (u n) (u' n)).
Proof.
  unfold join. destruct first as [[]|], (second tt) as [[]|]; try easy. intros H H' ? ? [= <- <-].
  eapply bounds_weaken; [apply bounds_max; [now apply H|now apply H']|]. rewrite !value_max.
  clear H H'. unfold tuned in tuning. destruct d; cbn [within].
  - destruct tuning as [-> ->]. extrema.
  - extrema; nra.
Qed.

Lemma shows_under r c next s t u : describes r s t -> (test c t = true -> shows (next tt) s u) ->
  shows (under r c next) s (fun n => if test c t then u n else 0).
Proof.
  intros described H. eapply shows_ext.
  - apply (shows_weigh _ _ _ (if test c t then 1 else 0) u).
    + now rewrite (value_put _ _ _ _ described), value_guard, value_one.
    + split_tests; lra.
    + destruct (test c t); [auto|lra].
  - intros n. cbv beta. split_tests; lra.
Qed.

Lemma shows_all {A} (choices : list (Q * A)) next s u :
  (forall q c, In (q, c) choices -> shows (next c) s (fun n => u n c)) ->
  shows (weigh_all choices next) s (fun n => weighted choices (u n)).
Proof.
  induction choices as [|[q c] rest IH]; simpl; intros H; [apply shows_nothing|].
  apply shows_plus; [apply shows_weigh|]; eauto using value_const, weight_nonnegative.
Qed.

Lemma shows_draw choices next s u :
  (forall q c, In (q, c) choices -> shows (next c) s (fun n => u n c)) ->
  shows (weigh_draw choices next) s (fun n => weighted choices (u n)).
Proof.
  intros H. eapply shows_ext; [|intros n; apply (weighted_magnified (first_denominator choices))].
  apply shows_weigh; [apply value_const|apply Rlt_le, unit_fraction_positive|].
  intros _. apply shows_all. intros q c ([p c'] & [= _ ->] & listed)%in_map_iff. eauto.
Qed.

(** [k] stands for the chain [F] on the stores of [where_]. *)
Definition follows (where_ : store -> Prop) (k : continuation) (F : nat -> store -> R) : Prop :=
  forall r s t, describes r s t -> where_ t -> shows (k r) s (fun n => F n t).

(** The same, for states that are read in [s]. *)
Definition follows_from (s : store) (where_ : store -> Prop) (k : continuation) (F : nat -> store -> R) : Prop :=
  forall r t, describes r s t -> where_ t -> shows (k r) s (fun n => F n t).

(** What remains after part [i] of [p], if [F] remains after [p]. *)
Definition remaining (p : place) (i : nat) (F : nat -> store -> R) : nat -> store -> R :=
  match at_place p with
  | Sequence parts => fun n => fold_right (approx analysed m n) (F n) (skipn (S i) parts)
  | While _ _ _ as loop => fun n => approx analysed m n loop (F n)
  | _ => F
  end.

Definition is_loop (p : place) : bool := match at_place p with While _ _ _ => true | _ => false end.

Definition head_right (p : place) (F : nat -> store -> R) : Prop :=
  is_loop p = true ->
  follows (present level (Inner p)) (entry p) (fun n => approx analysed m n (at_place p) (F n)).

(** Each table inside [p] stands for what remains from its loop's head. *)
Inductive tables_right (p : place) (F : nat -> store -> R) : Prop :=
| TablesRight : head_right p F ->
    (forall i, (i < width analysed p)%nat -> tables_right (Part i p) (remaining p i F)) ->
    tables_right p F.

Definition run_right (fuel : nat) : Prop := forall in_call p k F r s t, chain F -> describes r s t ->
  (in_call = false -> present level (Before p) t /\ tables_right p F) ->
  follows_from s (ends analysed (at_place p) t) k F ->
  shows (run fuel in_call p k r) s (fun n => approx analysed m n (at_place p) (F n) t).

Lemma in_turn_right fuel in_call p parts k F : run_right fuel -> at_place p = Sequence parts -> chain F ->
  forall rest i r s t, skipn i parts = rest -> describes r s t ->
  (in_call = false -> present level (stage analysed p i) t /\
     forall j, (i <= j < width analysed p)%nat -> tables_right (Part j p) (remaining p j F)) ->
  follows_from s (all_end analysed rest t) k F ->
  shows (in_turn (run fuel in_call) p k (seq i (length rest)) r) s
    (fun n => fold_right (approx analysed m n) (F n) rest t).
Proof.
  intros right E increasing. induction rest as [|C rest IH]; intros i r s t suffix described outside next.
  { apply next; trivial. constructor. }
  destruct (stage_more _ _ _ _ _ _ E suffix) as (<- & later & short & now_at & following).
  rewrite now_at in outside. cbn [length seq in_turn fold_right].
  apply (right in_call (Part i p) _ (fun n => fold_right (approx analysed m n) (F n) rest));
    auto with signs.
  - intros [here tables]%outside. split; trivial. specialize (tables i ltac:(lia)).
    unfold remaining in tables. now rewrite E, later in tables.
  - intros r' t' ? reached. apply IH; trivial.
    + intros [here tables]%outside. rewrite <- following.
      split; [eauto using present_after|intros; apply tables; lia].
    + intros r2 t2 ? ?. apply next; eauto using all_end.
Qed.

Lemma shows_ahead steps outcome s C F t : chain F ->
  shows outcome s (fun n => approx analysed m (steps + n) C (F n) t) ->
  shows outcome s (fun n => approx analysed m n C (F n) t).
Proof. intros ? H v w E. eauto using bounds_ahead. Qed.

Theorem run_sound fuel : run_right fuel.
Proof.
  induction fuel as [|fuel IH]; intros in_call p k F r s t increasing described outside next; [easy|].
  assert (forall i, (i < width analysed p)%nat -> remaining p i F = F ->
            (present level (Before p) t -> present level (Before (Part i p)) t) ->
            (forall t', ends analysed (at_place (Part i p)) t t' -> ends analysed (at_place p) t t') ->
            shows (run fuel in_call (Part i p) k r) s
              (fun n => approx analysed m n (at_place (Part i p)) (F n) t)) as branch.
  { intros i short same enter leave. apply IH; trivial.
    - intros [? [_ tables]]%outside. rewrite <- same. auto.
    - intros r' t' ? ?. auto. }
  pose proof (all_typed p) as typed. cbn [run command_at] in *. unfold width, remaining in branch.
  destruct (at_place p) as [| |e|c|x e|x dist|parts|c yes no|branches|first second|assertion c B|i] eqn:E.
  7: destruct (as_coin _) as [[x q c]|] eqn:found.
  7: { destruct (as_coin_sound analysed _ _ _ _ t found) as [toss range heads tails].
       apply (shows_ahead 3); trivial. eapply shows_ext; [|intros n; apply toss].
       apply shows_under; trivial. intros T. specialize (range T).
       apply shows_plus; apply shows_weigh; try lra; auto using describes_integer;
         now rewrite ?value_sub, ?value_one, (value_put _ _ _ _ described), value_norm. }
  11: destruct in_call.
  12: { destruct (outside eq_refl) as [here [own _]].
        unfold head_right, is_loop in own. rewrite E in own. apply own; eauto using enter_loop. }
  all: apply (shows_ahead 1); trivial; cbn [Nat.add approx clause parts_of length] in *.
  - apply next; eauto using ends.
  - apply shows_nothing.
  - specialize (next r t described (tick_ends _ _ _)). destruct (k r) as [[v w]|]; [|easy].
    intros ? ? [= <- <-]. eapply bounds_weaken; [apply bounds_plus; [apply bounds_itself|now apply next]|].
    pose proof (Rmax_l 0 (real e t)). unfold tuned in tuning.
    destruct m; cbn [charge]; rewrite ?value_add, ?(value_put _ _ _ _ described), ?value_pos, ?value_norm;
      destruct d; cbn [within]; nra.
  - apply shows_under; trivial. intros T. apply next; eauto using ends.
  - apply next; [|constructor]. apply describes_set; trivial.
    rewrite (value_put _ _ _ _ described), value_norm. now apply fits_sound.
  - destruct fixed_outcomes eqn:found; [|easy].
    apply (fixed_outcomes_sound _ _ _ s t) in found as [discrete <-]; [|auto using value_put].
    eapply shows_ext; [|intros; now apply weighted_discrete].
    apply (shows_draw _ _ _ (fun n v => _)). intros q v listed%integer_outcome.
    apply next; eauto using describes_integer, ends.
  - apply (in_turn_right _ _ _ parts); trivial.
    + intros [? [_ tables]]%outside. split; [eauto using enter_sequence|intros; apply tables; lia].
    + intros r' t' ? ?. apply next; eauto using ends.
  - eapply shows_ext; [apply shows_plus; apply (shows_under _ _ _ _ t); trivial; intros T|].
    + apply (branch 0%nat); eauto using ends. intros here%(enter_if _ _ _ _ _ _ E). now rewrite T in here.
    + apply (negb_true_iff (test c t)) in T.
      apply (branch 1%nat); eauto using ends. intros here%(enter_if _ _ _ _ _ _ E). now rewrite T in here.
    + intros n. simpl. destruct (test c t); simpl; lra.
  - eapply shows_ext; [|intros n; apply weighted_numbered]. rewrite map_length in branch.
    apply shows_all. intros q i [_ short]%in_numbered. apply branch; trivial.
    + apply (enter_random _ _ _ _ _ E). unfold width. rewrite E. simpl. now rewrite map_length.
    + change Halt with (snd (0%Q, Halt)). rewrite map_nth. pose proof (nth_In branches (0%Q, Halt) short).
      destruct (nth i branches _). eauto using ends.
  - apply shows_max; [apply (branch 0%nat)|apply (branch 1%nat)]; eauto using ends;
      now intros []%(enter_demonic _ _ _ _ _ E).
  - assert (at_place (Part 0 p) = B) as inner by (simpl; now rewrite E).
    eapply shows_ext; [apply shows_plus; apply (shows_under _ _ _ _ t); trivial|].
    + intros [A T]%(andb_prop (test assertion t) (test c t)).
      apply (IH true (Part 0 p) _ (fun n => approx analysed m n (at_place p) (F n)) r s t); auto with signs; [easy|].
      rewrite inner. intros r' t' ? ?. apply IH; try easy. rewrite E. intros r2 t2 ? ?. apply next; eauto using ends.
    + intros [A T%negb_true_iff]%(andb_prop (test assertion t) (negb (test c t))). apply (next r t); eauto using ends.
    + intros n. rewrite inner, E. change (test (And assertion c) t) with (test assertion t && test c t).
      change (test (And assertion (Not c)) t) with (test assertion t && negb (test c t)).
      destruct (test assertion t), (test c t); simpl; lra.
  - apply (IH true (Body i) _ (fun n t' => F n (returned analysed i t t'))); try easy.
    + destruct increasing as [sign ?]. split; [intros n t'; apply sign|auto].
    + intros r' t' ? ?. apply next; [|now constructor]. apply describes_restored; trivial.
Qed.

End Runs.
