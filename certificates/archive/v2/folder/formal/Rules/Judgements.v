(** Judgements (section 7), and what a rule asks for one. *)

From Tickproof Require Export Support.Invariants Semantics.Bounds.

Inductive side := Upper | Lower.

Definition side_of (d : sense) : side := match d with Above _ => Upper | Below => Lower end.

Record judgement := Judgement { about : place; in_mode : mode; on_side : side; post : term; pre : term }.

Definition same_mode (a b : mode) : bool :=
  match a, b with Cost, Cost | Value, Value => true | _, _ => false end.

Definition same_side (a b : side) : bool :=
  match a, b with Upper, Upper | Lower, Lower => true | _, _ => false end.

Definition same_judgement (a b : judgement) : bool :=
  same_place (about a) (about b) && same_mode (in_mode a) (in_mode b) && same_side (on_side a) (on_side b)
  && identical (post a) (post b) && identical (pre a) (pre b).

Lemma same_judgement_equal a b : same_judgement a b = true -> a = b.
Proof.
  destruct a as [p m d f g], b as [q n e h k]. unfold same_judgement. simpl. intros H. split_checks.
  f_equal; auto using identical_equal; [now apply same_place_equal|now destruct m, n|now destruct d, e].
Qed.

(** A rule reads a step and its premises, and says what they have to be. The checker compares. *)
Record inference := Inference { needs : list judgement; new_post : term; new_pre : term; goals : list goal }.

Definition only_if {A} (b : bool) (a : A) : option A := if b then Some a else None.

Lemma only_if_some {A} b (a c : A) : only_if b a = Some c -> b = true /\ a = c.
Proof. destruct b; [intros [= ->]|]; easy. Qed.

Definition premise (cited : list judgement) (i : nat) : judgement :=
  nth i cited (Judgement Main Cost Upper tzero tzero).

Definition positive_part (f : term) (s : store) : R := Rmax 0 (value f s).

Lemma positive_part_nonnegative f : nonnegative (positive_part f).
Proof. intros s. apply Rmax_l. Qed.

#[export] Hint Resolve positive_part_nonnegative approx_nonnegative sequence_nonnegative
  chain_constant chain_approx chain_sequence : signs.

(** "known; c ⊢ a ⊑ b". *)
Definition compares (w : side) (known : list term) (c : condition) (a b : term) : goal :=
  match w with
  | Upper => entails known c a b
  | Lower => entails known c b a
  end.

Lemma compares_sound d known c a b s : valid (compares (side_of d) known c a b) ->
  satisfies known s -> test c s = true -> within d (value a s) (value b s).
Proof. destruct d; apply entails_sound. Qed.

Section Judgements.
Context {world : setting} {support : supported}.

Definition not_negative (q : point) (t : term) : goal := entails (facts q) always tzero t.

Variable level : Z.

Lemma not_negative_sound q t s : valid (not_negative q t) -> present level q s -> 0 <= value t s.
Proof. intros H [known _]. rewrite <- (value_zero s). now apply (entails_sound _ _ _ _ _ H). Qed.

(** The condition of an upper judgement. *)
Definition admissible (d : sense) (q : point) (f : term) : Prop :=
  match d with
  | Above _ => forall s, present level q s -> 0 <= value f s
  | Below => True
  end.

(** "C: f → g" at one level and, from above, for one approximant. *)
Definition judged (d : sense) (p : place) (m : mode) (f g : term) : Prop :=
  admissible d (After p) f -> forall s, present level (Before p) s ->
  bounds d (fun n => approx analysed m n (at_place p) (positive_part f) s) (value g s).

(** What is known of an earlier step. All upper steps are settled before any lower one. *)
Definition stands (d : sense) (j : judgement) : Prop :=
  match d, on_side j with
  | Above _, Upper | Below, Lower => judged d (about j) (in_mode j) (post j) (pre j)
  | Below, Upper => forall fuel, judged (Above fuel) (about j) (in_mode j) (post j) (pre j)
  | Above _, Lower => True
  end.

Lemma stands_judged d p m f g : stands d (Judgement p m (side_of d) f g) = judged d p m f g.
Proof. now destruct d. Qed.

Definition justifies (d : sense) (p : place) (m : mode) (result : option inference) : Prop :=
  forall i, result = Some i -> Forall (stands d) (needs i) -> Forall valid (goals i) ->
  judged d p m (new_post i) (new_pre i).

Lemma justifies_none d p m : justifies d p m None.
Proof. easy. Qed.

Lemma justifies_some d p m cited f g asked :
  (Forall (stands d) cited -> Forall valid asked -> judged d p m f g) ->
  justifies d p m (Some (Inference cited f g asked)).
Proof. now intros H i [= <-]. Qed.

Lemma justifies_if d p m b i : (b = true -> justifies d p m (Some i)) -> justifies d p m (only_if b i).
Proof. destruct b; [auto|easy]. Qed.

Lemma admissible_within d q f s :
  admissible d q f -> present level q s -> within d (positive_part f s) (value f s).
Proof. unfold positive_part. destruct d; simpl; intros H here; [apply H in here|]; extrema. Qed.

Lemma admissible_goal d q f : valid (not_negative q f) -> admissible d q f.
Proof. destruct d; simpl; eauto using not_negative_sound. Qed.

Lemma judged_admissible d p m f g :
  judged d p m f g -> admissible d (After p) f -> admissible d (Before p) g.
Proof.
  destruct d; [|easy]. intros H condition s here. eapply Rle_trans; [|apply (H condition s here)].
  apply approx_nonnegative, positive_part_nonnegative.
Qed.

(** A judgement serves for whatever [f] bounds. *)
Lemma judged_compose d p m f g h s :
  judged d p m f g -> admissible d (After p) f -> present level (Before p) s ->
  (forall n, nonnegative (h n)) ->
  (forall t, present level (After p) t -> bounds d (fun n => h n t) (value f t)) ->
  bounds d (fun n => approx analysed m n (at_place p) (h n) s) (value g s).
Proof.
  intros H condition here sign rest. apply (bounds_compose _ _ _ _ _ (positive_part f)); auto.
  intros t run%(present_after level _ _ _ here)%rest. destruct d.
  - apply (bounds_weaken _ _ _ _ run), Rmax_r.
  - apply bounds_below_positive; trivial. intros n. apply sign.
Qed.

(** The last thing that a command does is to read [f]. *)
Lemma bounds_at_end d p f s t : admissible d (After p) f -> present level (Before p) s ->
  ends analysed (at_place p) s t -> bounds d (fun _ => positive_part f t) (value f t).
Proof. eauto using bounds_constant, admissible_within, present_after. Qed.

End Judgements.

(** Opens the proof that a rule is sound. *)
Ltac begin_rule :=
  try apply justifies_none;
  try (apply justifies_if; intros ?checked);
  try (apply justifies_some; intros ?premises ?proved; split_all; rewrite ?stands_judged in * ).

(** Takes one step of the semantics of the command that [E] names. *)
Ltac unfold_command E := rewrite E; apply bounds_unfold; [auto with signs|]; cbn [clause].
