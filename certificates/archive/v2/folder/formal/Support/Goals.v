(** Terms as real functions, and the goals of section 5. *)

From Coq Require Import Qminmax Rpow_def Rfunctions.
From Coq Require RMicromega.
From Tickproof Require Export Terms.Interface Semantics.Approximants.

Definition value (t : term) (s : store) : R := Q2R (tval t s).

Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
Proof.
  destruct (Q.max_spec_le a b) as [[H%Qle_Rle ->%Qeq_eqR]|[H%Qle_Rle ->%Qeq_eqR]]; extrema.
Qed.

Lemma Q2R_min a b : Q2R (Qmin a b) = Rmin (Q2R a) (Q2R b).
Proof.
  destruct (Q.min_spec_le a b) as [[H%Qle_Rle ->%Qeq_eqR]|[H%Qle_Rle ->%Qeq_eqR]]; extrema.
Qed.

Lemma Q2R_power q k : Q2R (q ^ Z.of_nat k) = pow (Q2R q) k.
Proof. rewrite RMicromega.Q2RpowerRZ, pow_powerRZ; [reflexivity|right; lia]. Qed.

Local Ltac by_lemma H := unfold value; rewrite (Qeq_eqR _ _ H).

Section Values.
Variables (a b : term) (s : store).

Lemma value_zero : value tzero s = 0.
Proof. exact Q2R_zero. Qed.

Lemma value_one : value tone s = 1.
Proof. exact Q2R_one. Qed.

Lemma value_const q : value (tconst q) s = Q2R q.
Proof. apply Qeq_eqR, tconst_value. Qed.

Lemma value_var x : value (tvar x) s = Q2R (get s x).
Proof. apply Qeq_eqR, tvar_value. Qed.

Lemma value_norm e : value (norm e) s = real e s.
Proof. apply Qeq_eqR, norm_value. Qed.

Lemma value_add : value (tadd a b) s = value a s + value b s.
Proof. by_lemma (tadd_value a b s). apply Q2R_plus. Qed.

Lemma value_sub : value (tsub a b) s = value a s - value b s.
Proof. by_lemma (tsub_value a b s). apply Q2R_minus. Qed.

Lemma value_mul : value (tmul a b) s = value a s * value b s.
Proof. by_lemma (tmul_value a b s). apply Q2R_mult. Qed.

Lemma value_scale q : value (tscale q a) s = Q2R q * value a s.
Proof. by_lemma (tscale_value q a s). apply Q2R_mult. Qed.

Lemma value_pow k : value (tpow a k) s = pow (value a s) k.
Proof. by_lemma (tpow_value a k s). apply Q2R_power. Qed.

Lemma value_inv : value (tinv a) s = / value a s.
Proof. by_lemma (tinv_value a s). apply Q2R_reciprocal. Qed.

Lemma value_pos : value (tpos a) s = Rmax 0 (value a s).
Proof. by_lemma (tpos_value a s). now rewrite Q2R_max, Q2R_zero. Qed.

Lemma value_max : value (tmax a b) s = Rmax (value a s) (value b s).
Proof. by_lemma (tmax_value a b s). apply Q2R_max. Qed.

Lemma value_min : value (tmin a b) s = Rmin (value a s) (value b s).
Proof. by_lemma (tmin_value a b s). apply Q2R_min. Qed.

Lemma value_guard c : value (guard c a) s = if test c s then value a s else 0.
Proof. by_lemma (guard_value c a s). destruct (test c s); [reflexivity|apply Q2R_zero]. Qed.

Lemma value_when : value (twhen a b) s = if Rle_dec 0 (value a s) then value b s else 0.
Proof.
  by_lemma (twhen_value a b s).
  destruct (Qle_bool_real 0 (tval a s)), Rle_dec; rewrite ?Q2R_zero in *; tauto.
Qed.

End Values.

#[export] Hint Rewrite value_zero value_one value_const value_var value_norm value_add value_sub
  value_mul value_scale value_pow value_inv value_pos value_max value_min value_guard value_when
  Q2R_integer : value.

Definition tinteger (z : Z) : term := tconst (inject_Z z).

Lemma value_integer z s : value (tinteger z) s = IZR z.
Proof. unfold tinteger. now autorewrite with value. Qed.

#[export] Hint Rewrite value_integer : value.

Lemma value_subst x e t s v :
  value e s = Q2R (stored x v) -> value (subst x e t) s = value t (set s x v).
Proof.
  intros E%eqR_Qeq. apply Qeq_eqR, subst_value.
  - now rewrite get_set, same_variable_refl.
  - intros y other. rewrite get_set. now destruct (same_variable_spec y x).
Qed.

Lemma stored_inject x z : Q2R (stored x (inject_Z z)) = IZR z.
Proof. rewrite <- Q2R_integer. now apply Qeq_eqR, (stored_integer _ _ z). Qed.

Lemma value_subst_integer x e t s z :
  value e s = IZR z -> value (subst x e t) s = value t (set s x (inject_Z z)).
Proof. intros. apply value_subst. now rewrite stored_inject. Qed.

Lemma value_subst_constant x z t s : value (subst x (tinteger z) t) s = value t (set s x (inject_Z z)).
Proof. apply value_subst_integer, value_integer. Qed.

#[export] Hint Rewrite value_subst_constant : value.

Lemma value_unmentioned wanted t s r : mentions wanted t = false ->
  (forall x, wanted x = false -> get r x = get s x) -> value t r = value t s.
Proof. intros H agree. apply Qeq_eqR, (mentions_sound _ _ _ _ H). now intros x ->%agree. Qed.

Lemma value_set x t s v : mentions (same_variable x) t = false -> value t (set s x v) = value t s.
Proof.
  intros H. apply (value_unmentioned _ _ _ _ H). intros y other. rewrite get_set.
  destruct (same_variable_spec y x) as [->|]; trivial. now rewrite same_variable_refl in other.
Qed.

Lemma real_integer e s : is_integer (norm e) = true -> real e s = IZR (Qfloor (eval e s)).
Proof.
  intros [z E]%(is_integer_sound _ s). rewrite norm_value in E.
  rewrite (Qfloor_comp _ _ E), Qfloor_Z, <- Q2R_integer. now apply Qeq_eqR.
Qed.

(** Whether [x] can hold every value of [e]. *)
Definition fits (x : variable) (e : expression) : bool :=
  negb (is_integer_variable x) || is_integer (norm e).

Lemma fits_sound x e s : fits x e = true -> real e s = Q2R (stored x (eval e s)).
Proof.
  destruct x; unfold stored.
  - rewrite Q2R_integer. apply real_integer.
  - intros _. symmetry. apply Qeq_eqR, Qred_correct.
Qed.

(** *** Goals *)

Definition satisfies (facts : list term) (s : store) : Prop := forall t, In t facts -> 0 <= value t s.

Record goal := Goal { given : list term; wanted : term }.

Definition valid (g : goal) : Prop := forall s, satisfies (given g) s -> 0 <= value (wanted g) s.

Definition always : condition := Truth true.

(** "facts; c ⊢ a ≤ b". *)
Definition entails (facts : list term) (c : condition) (a b : term) : goal :=
  Goal facts (guard c (tsub b a)).

Lemma entails_sound facts c a b s :
  valid (entails facts c a b) -> satisfies facts s -> test c s = true -> value a s <= value b s.
Proof.
  intros H known holding. specialize (H s known). simpl in H.
  rewrite value_guard, holding, value_sub in H. lra.
Qed.

Fixpoint all_proved (table : shared) (goals : list goal) (proofs : list proof) : bool :=
  match goals, proofs with
  | [], [] => true
  | g :: goals, p :: proofs => proves table (given g) (wanted g) p && all_proved table goals proofs
  | _, _ => false
  end.

Lemma all_proved_sound table goals : forall proofs,
  all_proved table goals proofs = true -> Forall valid goals.
Proof.
  induction goals as [|g goals IH]; intros [|p proofs] H; try discriminate; constructor;
    simpl in H; split_checks; eauto.
  intros s known. rewrite <- Q2R_zero. apply Qle_Rle. eapply proves_sound; [eassumption|].
  apply Forall_forall. intros t listed%known. apply Rle_Qle. now rewrite Q2R_zero.
Qed.

(** Goals that are plainly true need no proof. *)
Definition unless (plain : goal -> bool) : list goal -> list goal := filter (fun g => negb (plain g)).

Lemma unless_sound plain goals :
  (forall g, plain g = true -> valid g) -> Forall valid (unless plain goals) -> Forall valid goals.
Proof.
  unfold unless. rewrite !Forall_forall. intros sound H g listed.
  destruct (plain g) eqn:E; auto. apply H, filter_In. now rewrite E.
Qed.

Ltac split_all :=
  repeat match goal with
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]
  | H : Forall _ [] |- _ => clear H
  end.
