(** Metering (section 10): a function of the total cost is the cost of another program. *)

From Coq Require Import Rpow_def Rfunctions Rpower.
From Coq Require RMicromega.
From Tickproof Require Import Support.Goals Semantics.Bounds Semantics.Effects.

Inductive gauge := PowerOf (k : nat) | ExponentOf (base : Q) (scale : Z) | Beyond (threshold : Q).

Definition gauge_of (q : query) : option gauge :=
  match q with
  | Moment k => Some (PowerOf k)
  | ExponentialMoment b D =>
      if negb (Qle_bool b 1) && (1 <=? D)%Z then Some (ExponentOf b D) else None
  | Exceeding t => Some (Beyond t)
  | _ => None
  end.

Definition sensible (G : gauge) : Prop :=
  match G with ExponentOf b D => 1 < Q2R b /\ 1 <= IZR D | _ => True end.

(** The function whose expectation is asked for. *)
Definition asked (G : gauge) (cost : R) : R :=
  match G with
  | PowerOf k => pow cost k
  | ExponentOf b D => Rpower (Q2R b) (IZR D * cost)
  | Beyond t => if Rlt_dec (Q2R t) cost then 1 else 0
  end.

Lemma asked_nonnegative G cost : 0 <= cost -> 0 <= asked G cost.
Proof. destruct G; [apply pow_le|left; apply Exp_prop.exp_pos|simpl; destruct Rlt_dec; lra]. Qed.

Lemma gauge_of_sound P q G s :
  gauge_of q = Some G -> sensible G /\ quantity P q s = expected P (asked G) s.
Proof.
  destruct q as [| |k|b D| |t]; simpl; try discriminate; try now intros [= <-].
  destruct (Qle_bool_real b 1) as [|large], (Z.leb_spec 1 D); try discriminate. intros [= <-].
  rewrite Q2R_one in large. repeat split; [lra|now apply IZR_le].
Qed.

Lemma Q2R_exponential b z : 0 < Q2R b -> Q2R (b ^ z) = Rpower (Q2R b) (IZR z).
Proof.
  intros positive. rewrite RMicromega.Q2RpowerRZ; [now apply powerRZ_Rpower|].
  left. intros E%Qeq_eqR. rewrite Q2R_zero in E. lra.
Qed.

Lemma real_positive_part e s : real (PositivePart e) s = Rmax 0 (real e s).
Proof. unfold real. simpl. now rewrite Q2R_max, Q2R_zero. Qed.

Definition rounded_up (D : Z) (e : expression) : expression :=
  Negate (Apply2 Quotient (Multiply (Number (inject_Z (- D))) e) (Number 1)).

Lemma rounded_up_step D e s v w : (w == v + eval (rounded_up D e) s)%Q ->
  IZR (Qfloor v) + IZR D * real e s <= IZR (Qfloor w) /\ Q2R v + IZR D * real e s <= Q2R w.
Proof.
  unfold real. cbn [rounded_up eval apply2]. intros E.
  set (down := Qfloor (inject_Z (- D) * eval e s / 1)) in E.
  assert (IZR down <= - IZR D * Q2R (eval e s)) as rounded.
  { rewrite <- Q2R_integer. eapply Rle_trans; [apply Qle_Rle, Qfloor_le|].
    unfold Qdiv. rewrite !Q2R_mult, Q2R_reciprocal, Q2R_one, Q2R_integer, opp_IZR. lra. }
  assert (Qfloor v - down <= Qfloor w)%Z as grown%IZR_le.
  { rewrite <- (Qfloor_Z (Qfloor v - down)). apply Qfloor_resp_le.
    unfold Z.sub. rewrite E, inject_Z_plus, inject_Z_opp. apply Qplus_le_l, Qfloor_le. }
  rewrite minus_IZR in grown. apply Qeq_eqR in E. rewrite Q2R_plus, Q2R_opp, Q2R_integer in E. lra.
Qed.

Section Metering.
Variables (P : program) (G : gauge) (counter : variable).

Definition increment (e : expression) : expression :=
  match G with
  | PowerOf _ => PositivePart e
  | ExponentOf _ D => rounded_up D (PositivePart e)
  | Beyond t => rounded_up (Zpos (Qden t)) (PositivePart e)
  end.

Definition payoff (a : expression) : expression :=
  match G with
  | PowerOf k => Power a k
  | ExponentOf b _ => Apply2 Exponential (Number b) a
  | Beyond t => Bracket (Compare a Greater (Number (inject_Z (Qnum t))))
  end.

(** Past the threshold nothing more is paid, so the run halts. *)
Definition stop : list command :=
  match G with
  | Beyond t => [Assume (Compare (Var counter) LessEqual (Number (inject_Z (Qnum t))))]
  | _ => []
  end.

Definition goes_on (v : Q) : bool := match G with Beyond t => Qle_bool v (inject_Z (Qnum t)) | _ => true end.

Fixpoint meter (C : command) : command :=
  match C with
  | Tick e =>
      let next := Add (Var counter) (increment e) in
      Sequence (Tick (Subtract (payoff next) (payoff (Var counter))) :: Assign counter next :: stop)
  | Sequence parts => Sequence (map meter parts)
  | If c yes no => If c (meter yes) (meter no)
  | Random branches => Random (map (fun branch => (fst branch, meter (snd branch))) branches)
  | Demonic first second => Demonic (meter first) (meter second)
  | While a c B => While a c (meter B)
  | _ => C
  end.

Definition metered : program := {|
  procedures := map (fun p => {| locals := locals p; body := meter (body p) |}) (procedures P);
  main := Sequence
    (Assign counter (Number 0) :: Tick (payoff (Number 0)) :: map meter (parts_of (main P)))
|}.

Lemma callee_metered i :
  callee metered i = {| locals := locals (callee P i); body := meter (body (callee P i)) |}.
Proof.
  exact (map_nth (fun p => {| locals := locals p; body := meter (body p) |}) (procedures P)
           {| locals := []; body := Halt |} i).
Qed.

Definition counts (C : command) : bool :=
  ignores P counter C && normed C &&
  match C with
  | Tick e => fits counter (increment e)
  | _ => true
  end.

(** What the metered program has paid when its counter holds [v]. *)
Definition paid_at (v : Q) : R := real (payoff (Number v)) any_store.

(** How the counter follows the cost. *)
Definition tracks (cost : R) (v : Q) : Prop :=
  match G with
  | PowerOf _ => 0 <= cost /\ Q2R v = cost
  | ExponentOf _ D => IZR D * cost <= IZR (Qfloor v)
  | Beyond t => IZR (Zpos (Qden t)) * cost <= Q2R v
  end.

Hypothesis gauge_sensible : sensible G.

Definition allowed (d : sense) : Prop :=
  match d, G with Below, (ExponentOf _ _ | Beyond _) => False | _, _ => True end.

Lemma tracks_paid d cost v : allowed d -> tracks cost v -> within d (asked G cost) (paid_at v).
Proof.
  unfold allowed, tracks, paid_at, payoff, real. destruct G as [k|b D|t]; cbn [eval apply2 asked].
  - intros _ [_ <-]. now apply within_equal, eq_sym, Q2R_power.
  - destruct d, gauge_sensible; [|easy]. intros _ ?. rewrite Q2R_exponential by lra.
    apply Rle_Rpower; lra.
  - destruct d; [|easy]. intros _ ?. cbn [test related eval within].
    assert (0 < IZR (Zpos (Qden t))) by now apply IZR_lt.
    assert (IZR (Zpos (Qden t)) * Q2R t = IZR (Qnum t)) by (unfold Q2R; field; lra).
    destruct (Qle_bool_real v (inject_Z (Qnum t))) as [low|]; rewrite ?Q2R_integer in *;
      cbn [negb]; rewrite ?Q2R_zero, ?Q2R_one; destruct Rlt_dec; nra.
Qed.

Lemma tracks_step cost v e s w : tracks cost v -> (w == v + eval (increment e) s)%Q ->
  tracks (cost + Rmax 0 (real e s)) w /\ paid_at v <= paid_at w.
Proof.
  pose proof (Rmax_l 0 (real e s)) as sign. revert sign. rewrite <- real_positive_part.
  unfold tracks, paid_at, payoff, increment. generalize (PositivePart e). intros t sign.
  destruct G as [k|b D|q].
  - unfold real in *. cbn [eval]. intros [? <-] E%Qeq_eqR. rewrite Q2R_plus in E. rewrite !Q2R_power.
    repeat split; try apply pow_incr; lra.
  - destruct gauge_sensible. intros before [grown _]%rounded_up_step.
    split; [lra|]. unfold real. cbn [eval apply2]. rewrite !Q2R_exponential by lra. apply Rle_Rpower; nra.
  - intros before [_ grown]%rounded_up_step. assert (0 < IZR (Zpos (Qden q))) by now apply IZR_lt.
    split; [lra|]. unfold real. cbn [eval test related].
    destruct (Qle_bool_real v (inject_Z (Qnum q))), (Qle_bool_real w (inject_Z (Qnum q)));
      cbn [negb]; rewrite ?Q2R_zero, ?Q2R_one; nra.
Qed.

Lemma payoff_value a s v : (eval a s == v)%Q -> real (payoff a) s = paid_at v.
Proof.
  intros E. unfold paid_at, payoff, real. apply Qeq_eqR.
  destruct G; cbn [eval apply2 test related]; [now rewrite E|now rewrite (Qfloor_comp _ _ E)|now rewrite E].
Qed.

Lemma metered_tick e s v cost : counts (Tick e) = true -> tracks cost (stored counter v) ->
  exists w, tracks (cost + Rmax 0 (real e s)) (stored counter w) /\
  forall n f, paid_at (stored counter v) + approx metered Cost (2 + n) (meter (Tick e)) f (set s counter v)
              = paid_at (stored counter w) + if goes_on (stored counter w) then f (set s counter w) else 0.
Proof.
  unfold counts. simpl ignores. intros H before. split_checks.
  set (next := Add (Var counter) (increment e)). exists (eval next (set s counter v)).
  assert (get (set s counter v) counter = stored counter v) as read
    by now rewrite get_set, same_variable_refl.
  assert (eval next (set s counter v) = stored counter v + eval (increment e) s)%Q as sum.
  { cbn [next eval]. rewrite read, eval_absent; trivial.
    unfold increment. destruct G; simpl; now rewrite ?andb_true_r. }
  assert (stored counter (eval next (set s counter v)) == eval next (set s counter v))%Q as exact.
  { rewrite sum. destruct counter; [|apply Qred_correct].
    destruct (is_integer_sound (norm (increment e)) s) as [z E]; [assumption|]. rewrite norm_value in E.
    apply (stored_integer _ _ (Qfloor v + z)). now rewrite E, inject_Z_plus. }
  destruct (tracks_step cost _ e s (stored counter (eval next (set s counter v))) before)
    as [after grown]; [now rewrite <- sum|].
  split; trivial. intros n f. cbn [meter Nat.add approx clause fold_right charge]. fold next.
  rewrite set_twice.
  assert (forall u, fold_right (clause metered Cost (approx metered Cost n)) f stop (set s counter u)
                    = if goes_on (stored counter u) then f (set s counter u) else 0) as ->.
  { intros u. unfold stop, goes_on. destruct G; trivial. simpl. now rewrite get_set, same_variable_refl. }
  assert (forall a b t, real (Subtract a b) t = real a t - real b t) as -> by (intros; apply Q2R_minus).
  rewrite (payoff_value next _ _ (Qeq_sym _ _ exact)), (payoff_value _ _ (stored counter v)).
  - extrema.
  - cbn [eval]. now rewrite read.
Qed.

Lemma mean_within {A} d (choices : list (Q * A)) f g a b : proper choices -> within d a b ->
  (forall p c, In (p, c) choices -> within d (f c) (b + g c)) ->
  within d (mean choices f a) (b + weighted choices g).
Proof.
  intros H order each. rewrite mean_weighted by trivial. destruct H as [_ total].
  enough (within d (weighted choices (fun c => f c - a))
            ((b - a) * weighted choices (fun _ => 1) + weighted choices g))
    by (destruct d; simpl in *; nra).
  clear total. induction choices as [|[p c] rest IH]; simpl; [apply within_equal; lra|].
  specialize (IH (fun p c H => each p c (or_intror H))). specialize (each p c (or_introl eq_refl)).
  pose proof (weight_nonnegative p). destruct d; simpl in *; nra.
Qed.

(** A metered tick is one level deeper than the tick. *)
Definition slack (d : sense) : nat := match d with Above _ => 1 | Below => 0 end.

Definition simulates (d : sense) (next : store -> R -> R) (f : store -> R) : Prop :=
  forall s v cost, tracks cost (stored counter v) ->
  within d (next s cost) (paid_at (stored counter v) + f (set s counter v)).

(** What a run has paid when it is stopped is all that any run is worth. *)
Definition capped (next : store -> R -> R) : Prop := forall v, goes_on v = false -> forall s cost, next s cost <= paid_at v.

Lemma asked_capped : capped (fun _ => asked G).
Proof.
  unfold capped, goes_on, paid_at, payoff, real. destruct G; try easy. intros v over _ cost.
  cbn [eval test related asked]. rewrite over. cbn [negb]. rewrite Q2R_one. destruct Rlt_dec; lra.
Qed.

Lemma cut_off_capped n : forall C next, Throughout P counts C -> capped next -> capped (cut_off P (asked G) n C next).
Proof.
  unfold Throughout. induction n as [|n IH]; intros C next H rest; [apply asked_capped|].
  intros v over s cost. pose proof (asked_capped v over s cost) as here_and_now. pose proof H as [here part call].
  assert (forall A (choices : list (Q * A)) f, proper choices -> (forall p a, In (p, a) choices -> f a <= paid_at v) ->
          mean choices f (asked G cost) <= paid_at v) as averaged.
  { intros A choices f ? each. eapply Rle_trans; [apply (mean_within (Above 0) _ _ (fun _ => 0) _ (paid_at v)); trivial|].
    - intros p a ?%each. simpl. lra.
    - clear. induction choices as [|[]]; simpl in *; lra. }
  unfold counts in here.
  destruct C; cbn [cut_off parts_of In] in *; split_checks; split_tests; trivial; try (apply IH; auto; fail); auto.
  - apply averaged; eauto using normed_draw.
  - clear - IH part rest over. revert v over s cost. change (capped (fold_right (cut_off P (asked G) n) next parts)).
    induction parts; simpl in *; auto.
  - apply averaged; auto using is_proper_sound. intros. apply IH; eauto using always_branch.
  - apply Rmax_lub; apply IH; auto.
  - apply IH; auto. intros w ? t. auto.
Qed.

Lemma simulation d : allowed d -> forall n C next f,
  Throughout P counts C -> nonnegative f -> capped next -> simulates d next f ->
  simulates d (cut_off P (asked G) n C next) (approx metered Cost (n + slack d) (meter C) f).
Proof.
  unfold Throughout. intros permitted.
  induction n as [|n IH]; intros C next f H sign cap related s v cost tracked;
    pose proof (tracks_paid d _ _ permitted tracked) as stopped.
  { pose proof (approx_nonnegative metered Cost 1 (meter C) f sign (set s counter v)).
    destruct d; cbn [within cut_off Nat.add slack] in *; [|simpl]; lra. }
  pose proof H as [here part call].
  destruct C as [| |e| | | | | | | | |].
  3: { destruct (metered_tick e s v cost here tracked) as (w & tracking & exact).
       assert (within d (next s (cost + Rmax 0 (real e s)))
                 (paid_at (stored counter w) + if goes_on (stored counter w) then f (set s counter w) else 0)) as after.
       { destruct (goes_on _) eqn:over; [auto|]. rewrite Rplus_0_r. destruct d; [now apply cap|].
         unfold allowed, goes_on in *. now destruct G. }
       cbn [cut_off]. destruct d; cbn [within slack] in *.
       - replace (S n + 1)%nat with (2 + n)%nat by lia. now rewrite exact.
       - rewrite <- (exact n) in after. eapply Rle_trans; [|exact after].
         apply Rplus_le_compat_l, approx_deeper; [lia|trivial]. }
  all: unfold counts in here; cbn [cut_off meter Nat.add approx clause parts_of In ignores] in *;
    split_checks; rewrite ?eval_absent, ?test_untested, ?outcomes_undrawn by trivial;
    split_tests; rewrite ?Rplus_0_r; auto; try (apply IH; auto using approx_nonnegative; fail).
  - rewrite set_swap by trivial. auto.
  - apply mean_within; eauto using normed_draw. intros. rewrite set_swap by trivial. auto.
  - clear - IH part sign cap related tracked gauge_sensible. revert s v cost tracked.
    enough (capped (fold_right (cut_off P (asked G) n) next parts) /\
            simulates d (fold_right (cut_off P (asked G) n) next parts)
              (fold_right (approx metered Cost (n + slack d)) f (map meter parts))) as [_ whole] by exact whole.
    induction parts as [|C parts later]; simpl in *; [auto|]. destruct later; [auto|].
    split; [apply cut_off_capped|apply IH]; unfold Throughout; auto using sequence_nonnegative.
  - assert (forall h, weighted (map (fun branch => (fst branch, meter (snd branch))) branches) h
                      = weighted branches (fun C => h (meter C))) as ->.
    { clear. intros h. induction branches as [|[]]; simpl; congruence. }
    apply mean_within; auto using is_proper_sound. intros. apply IH; eauto using always_branch.
  - pose proof (IH C1 next f ltac:(auto) sign cap related s v cost tracked).
    pose proof (IH C2 next f ltac:(auto) sign cap related s v cost tracked).
    destruct d; cbn [within] in *; extrema.
  - apply IH; auto using approx_nonnegative; [now apply cut_off_capped|]. now apply (IH (While assertion guard C)).
  - unfold returned. rewrite callee_metered. cbn [body locals].
    set (xs := locals (callee P index)) in *.
    apply (IH _ (fun t => next (restore xs s t))); auto; [intros t; apply sign|intros w ? t; auto|].
    intros t w total ?. rewrite restore_set by trivial. auto.
Qed.

Definition meterable : bool :=
  match main P with Sequence _ => throughout P counts (main P) | _ => false end.

Lemma metered_start : tracks 0 0 /\ 0 <= paid_at 0.
Proof.
  unfold tracks, paid_at, payoff, real. destruct G; cbn [eval apply2].
  - rewrite Q2R_power, Q2R_zero. auto using pow_le with real.
  - change (Qfloor 0) with 0%Z. simpl Qpower. rewrite Q2R_one. lra.
  - destruct (test _ _); rewrite ?Q2R_zero, ?Q2R_one; lra.
Qed.

(** The two first commands of the metered program pay g(0). *)
Lemma metered_prefix n s parts : main P = Sequence parts ->
  approx metered Cost (2 + n) (main metered) (fun _ => 0) s
  = paid_at 0 + approx metered Cost (2 + n) (meter (main P)) (fun _ => 0) (set s counter 0).
Proof.
  cbn [main metered]. intros ->. cbn [meter Nat.add parts_of approx clause fold_right charge eval].
  rewrite (payoff_value _ _ 0), Rmax_right; [reflexivity|apply metered_start|reflexivity].
Qed.

Theorem metered_main d n s : meterable = true -> allowed d ->
  within d (cut_off P (asked G) n (main P) (fun _ => asked G) s 0)
    (approx metered Cost (n + 3 * slack d) (main metered) (fun _ => 0) s).
Proof.
  unfold meterable. pose proof (fun n => metered_prefix n s) as prefix.
  destruct (main P) as [| | | | | |parts| | | | |]; try discriminate. intros H%throughout_sound permitted.
  assert (stored counter 0 = 0%Q) as start by now destruct counter.
  assert (simulates d (fun _ => asked G) (fun _ => 0)) as final.
  { intros t v cost ?. rewrite Rplus_0_r. now apply tracks_paid. }
  assert (nonnegative (fun _ => 0)) as sign by (intros t; lra).
  pose proof (simulation d permitted n _ _ _ H sign asked_capped final s 0%Q 0) as related.
  rewrite start in related. destruct metered_start as [tracked%related ?]. destruct d; cbn [within slack] in *.
  - replace (n + 3 * 1)%nat with (2 + (n + 1))%nat by lia. rewrite (prefix _ parts eq_refl).
    apply (Rle_trans _ _ _ tracked), Rplus_le_compat_l, approx_deeper; [lia|trivial].
  - eapply Rle_trans; [|exact tracked]. rewrite !Nat.add_0_r. destruct n as [|[|n]].
    1, 2: cbn [main metered approx clause fold_right meter]; destruct (map meter parts); simpl; lra.
    right. now apply (prefix n parts).
Qed.

End Metering.
