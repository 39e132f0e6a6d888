(** Checks a whole derivation against the bounds of a claim (section 7, "The conclusion"). *)

From Tickproof Require Import Rules.Judgements Semantics.Limit.
From Tickproof Require Import Checking.Lists Checking.Support Checking.Steps Certificate.

Definition query_of (c : claim) : query :=
  match c with AtMost q _ | Between q _ _ | Exactly q _ _ => q end.

Definition upper_of (c : claim) : expression :=
  match c with AtMost _ U | Between _ _ U | Exactly _ _ U => U end.

Definition lower_of (c : claim) : option expression :=
  match c with AtMost _ _ => None | Between _ L _ | Exactly _ L _ => Some L end.

Definition concludes (names : shared) (stated : list (step * judgement)) (d : derivation)
    (m : mode) (f : term) (c : claim) : bool :=
  let states n w g :=
    succeeds (let? j := judgement_at stated n in Some (same_judgement j (Judgement Main m w f (norm g)))) in
  states (upper_step d) Upper (upper_of c) &&
  match c, lower_step d, exact_proof d with
  | AtMost _ _, None, None => true
  | Between _ L _, Some n, None => states n Lower L
  | Exactly _ L U, Some n, Some p => states n Lower L && all_proved names [entails [] always (norm U) (norm L)] [p]
  | _, _, _ => false
  end.

(** Whether [d] gives et[main](f) the bounds of [c], in the mode [m]. *)
Definition derives (P : program) (d : derivation) (m : mode) (f : term) (c : claim) : bool :=
  let names := share (terms d) in
  succeeds (
    let? known := map_all (read_fact names (places d)) (support d) in
    let? stated := map_all (read_step names (places d)) (steps d) in
    let world := annotated P (depth d) known in
    Some (check_support P (depth d) names known
          && check_steps names (places d) stated (summaries d)
          && concludes names stated d m f c)).

(** The claim [c] at [s], for the quantity that is the limit of [u]. *)
Record encloses (c : claim) (s : store) (u : nat -> R) : Prop := {
  from_above : forall n, u n <= real (upper_of c) s;
  from_under : forall L, lower_of c = Some L -> bounds Below u (real L s);
  meeting : forall q L U, c = Exactly q L U -> real U s <= real L s
}.

Theorem derives_sound P d m f c s : derives P d m f c = true -> (forall t, 0 <= value f t) ->
  encloses c s (fun n => approx P m n (main P) (positive_part f) s).
Proof.
  unfold derives. destruct (map_all (read_fact _ _) _) as [known|]; [|easy].
  destruct (map_all (read_step _ _) _) as [stated|]; [|easy].
  intros [[[ok start]%check_support_sound checked]%andb_prop concluded]%andb_prop sign.
  set (world := annotated P (depth d) known) in *.
  assert (exists level, present level (Before Main) s) as [level here].
  { pose proof level_integer as integer. unfold present.
    destruct level_variable as [name|]; [|easy]. now exists (integers s name). }
  assert (forall n e w,
    succeeds (let? j := judgement_at stated n in
              Some (same_judgement j (Judgement Main m (side_of w) f (norm e)))) = true ->
    bounds w (fun n => approx P m n (main P) (positive_part f) s) (real e s)) as conclusion.
  { intros n e w. destruct (judgement_at stated n) as [j|] eqn:found; [|easy]. intros ->%same_judgement_equal.
    rewrite <- value_norm. destruct w.
    - apply (upper_steps_stand _ _ _ _ checked level fuel _ _ found); trivial. now intros t _.
    - now apply (lower_steps_stand _ _ _ _ checked level _ _ found). }
  apply andb_prop in concluded as [upper rest]. split.
  - intros n. exact (conclusion _ _ (Above n) upper).
  - intros L E. destruct c, (lower_step d) as [n|], (exact_proof d); try discriminate; injection E as <-;
      apply (conclusion n _ Below); now split_checks.
  - intros q L U ->. destruct (lower_step d), (exact_proof d); try discriminate.
    apply andb_prop in rest as [_ exact%all_proved_sound%Forall_inv].
    rewrite <- !value_norm. now apply (entails_sound _ _ _ _ _ exact).
Qed.

Lemma encloses_holds P c :
  (forall s, exists u, quantity P (query_of c) s = supremum (fun n => Finite (u n)) /\
                       0 <= u O /\ encloses c s u) ->
  holds P c.
Proof.
  intros H s. destruct (H s) as (u & limit & sign & [upper%(limit_above u _ sign) lower meet]).
  rewrite <- limit in upper. destruct c as [q U|q L U|q L U]; cbn [query_of upper_of lower_of] in *; trivial;
    specialize (lower L eq_refl); apply limit_below in lower; rewrite <- limit in lower; auto.
  specialize (meet q L U eq_refl). destruct (quantity P q s); [|easy]. simpl in *. split; f_equal; lra.
Qed.
