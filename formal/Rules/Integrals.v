(** The rule [integral] (section 7): a continuous draw, by a spline that bounds the post-expectation. *)

From Coq Require Import Rpow_def.
From Tickproof Require Import Rules.Judgements Semantics.Quadrature.

(** A polynomial in the distance from a cut, on one side of that cut. *)
Record piece := Piece { cut : term; is_above : bool; coefficients : list term }.

(** The sum of the [power j] for j from [k] on, each times its coefficient. *)
Fixpoint series (power : nat -> term) (k : nat) (coefficients : list term) : term :=
  match coefficients with
  | [] => tzero
  | t :: rest => tadd (tmul t (power k)) (series power (S k) rest)
  end.

Definition integrated_power (u : term) (k : nat) : term := tscale (1 # Pos.of_succ_nat k) (tpow u (S k)).

Definition piece_at (power : term -> nat -> term) (y : term) (P : piece) : term :=
  twhen (if is_above P then tsub y (cut P) else tsub (cut P) y) (series (power (tsub y (cut P))) 0 (coefficients P)).

(** With [tpow] the spline at [y], and with [integrated_power] its antiderivative. *)
Definition spline_at (power : term -> nat -> term) (y : term) (pieces : list piece) : term :=
  fold_right (fun P => tadd (piece_at power y P)) tzero pieces.

Definition is_fit (x : variable) (cuts : list expression) (P : piece) : bool :=
  existsb (fun c => identical (norm c) (cut P)) cuts && (length (coefficients P) <=? 16)%nat
  && forallb (fun t => negb (mentions (same_variable x) t)) (cut P :: coefficients P).

Section Mean.
Variables (x : variable) (rule : quadrature) (cuts : list expression) (s : store) (a b : expression).
Hypotheses (rational : is_integer_variable x = false) (ordered : real a s < real b s).

Let density := (/ (eval b s - eval a s))%Q.
Let nodes := composite rule density (map (fun c => eval c s) cuts) (eval a s) (eval b s).

Lemma piece_mean P : is_fit x cuts P = true ->
  weighted nodes (fun v => value (piece_at tpow (tvar x) P) (set s x v))
  = Q2R density * (value (piece_at integrated_power (norm b) P) s - value (piece_at integrated_power (norm a) P) s).
Proof.
  destruct P as [c above terms]. unfold is_fit, piece_at. cbn [cut is_above coefficients forallb].
  intros [[(e & listed & <-%identical_equal)%existsb_exists short%Nat.leb_le]%andb_prop
          [fixed%negb_true_iff free]%andb_prop]%andb_prop.
  set (sign := if above then 1 else -1).
  assert (forall y body t, value (twhen (if above then tsub y (norm e) else tsub (norm e) y) body) t
            = if Rle_dec 0 (sign * (value y t - value (norm e) t)) then value body t else 0) as guarded.
  { intros. subst sign. destruct above; rewrite value_when, value_sub; do 2 destruct Rle_dec; lra. }
  remember O as k eqn:first in |- *. assert (k + length terms <= 16)%nat as room by lia. clear first short.
  revert k room.
  induction terms as [|t terms IH]; intros k room; cbn [series forallb length] in *.
  - rewrite (weighted_ext _ _ (fun _ => 0)), weighted_constant; intros; rewrite !guarded, !value_zero;
      repeat destruct Rle_dec; lra.
  - apply andb_prop in free as [constant%negb_true_iff free].
    erewrite weighted_ext.
    + rewrite (weighted_linear _ 1 (value t s)), (IH free (S k)) by lia. unfold nodes.
      rewrite (truncated_integral rule density (density_positive _ _ ordered) sign (eval e s) k); trivial;
        [|destruct above; auto|lia|now apply (in_map (fun c => eval c s))].
      rewrite !guarded. unfold truncated, integrated_power at 3 5. autorewrite with value.
      fold (real a s) (real b s) (real e s).
      replace (Q2R (1 # Pos.of_succ_nat k)) with (/ INR (S k)) by (rewrite INR_IZR_INZ; unfold Q2R; simpl; lra).
      repeat destruct Rle_dec; unfold Rdiv; ring.
    + intros p v _. cbv beta. rewrite !guarded, value_add, value_mul, value_pow, value_sub, value_var.
      rewrite (value_set x t), (value_set x (norm e)), value_norm, get_set, same_variable_refl, stored_rational by trivial.
      unfold truncated, real. destruct Rle_dec; ring.
Qed.

Lemma spline_mean pieces : forallb (is_fit x cuts) pieces = true ->
  weighted nodes (fun v => value (spline_at tpow (tvar x) pieces) (set s x v))
  = Q2R density * (value (spline_at integrated_power (norm b) pieces) s - value (spline_at integrated_power (norm a) pieces) s).
Proof.
  unfold spline_at. induction pieces as [|P pieces IH]; cbn [fold_right forallb].
  - intros _. rewrite (weighted_ext _ _ (fun _ => 0)), weighted_constant; intros; rewrite !value_zero; lra.
  - intros [own%piece_mean others%IH]%andb_prop. erewrite weighted_ext.
    + rewrite (weighted_linear _ 1 1), own, others, !value_add. ring.
    + intros. cbv beta. rewrite value_add. ring.
Qed.

End Mean.

Definition integral_rule {world : setting} (p : place) (w : side) (f g : term) (pieces : list piece) :=
  match at_place p with
  | Draw x (Continuous a b _ cuts as d) =>
      let area := tsub (spline_at integrated_power (norm b) pieces) (spline_at integrated_power (norm a) pieces) in
      only_if (forallb (is_fit x cuts) pieces) (Inference [] f g
        [compares w (facts (After p)) (in_range_of x d) f (spline_at tpow (tvar x) pieces);
         compares w (facts (Before p)) (Compare a Less b) area (tmul (tsub (norm b) (norm a)) g);
         compares w (facts (Before p)) (Compare a GreaterEqual b) (guard (Compare a LessEqual b) (subst x (norm a) f)) g])
  | _ => None
  end.

Lemma integral_sound {world : setting} {support : supported} level d p m f g pieces :
  justifies level d p m (integral_rule p (side_of d) f g pieces).
Proof.
  unfold integral_rule. pose proof (all_typed p) as typed. destruct (at_place p) eqn:E; try easy.
  destruct d0 as [| | |a b rule cuts]; try easy. apply justifies_if. intros fit. apply justifies_some.
  intros _ (each & (total & (degenerate & _)%Forall_cons_iff)%Forall_cons_iff)%Forall_cons_iff condition s here.
  assert (is_integer_variable x = false) as rational by now apply andb_prop in typed as [_ ?%negb_true_iff].
  assert (forall q v, In (q, v) (outcomes (Continuous a b rule cuts) s) -> ends analysed (at_place p) s (set s x v))
    as run by (rewrite E; eauto using ends).
  unfold_command E. destruct (Qle_bool (eval b s) (eval a s)) eqn:narrow.
  - apply (bounds_weaken _ _ (weighted (outcomes (Continuous a b rule cuts) s) (fun v => value f (set s x v)))).
    { apply (bounds_weighted d _ (fun _ v => _)). eauto using bounds_at_end. }
    apply (compares_sound _ _ _ _ _ s) in degenerate; [|apply here|exact narrow].
    rewrite value_guard, (value_subst _ _ _ _ (eval a s)) in degenerate by now rewrite value_norm, stored_rational.
    cbn [outcomes test related] in *. rewrite narrow. destruct (Qle_bool (eval a s) (eval b s)); trivial.
    cbn [weighted]. rewrite weight_max, Q2R_one, Rmax_right, Rmult_1_l, Rplus_0_r by lra. trivial.
  - apply (bounds_weaken _ _ (weighted (outcomes (Continuous a b rule cuts) s)
                                (fun v => value (spline_at tpow (tvar x) pieces) (set s x v)))).
    { apply (bounds_weighted d _ (fun _ v => _)). intros q v listed.
      apply (bounds_weaken _ _ _ _ (bounds_at_end _ _ _ _ _ _ condition here (run _ _ listed))).
      apply (compares_sound _ _ _ _ _ _ each); [apply (present_after _ _ _ _ here (run _ _ listed))|].
      eauto using outcome_in_range. }
    assert (real a s < real b s) as ordered
      by (unfold real; destruct (Qle_bool_real (eval b s) (eval a s)); [easy|lra]).
    apply (compares_sound _ _ _ _ _ s) in total; [|apply here|cbn [test related]; now rewrite narrow].
    cbn [outcomes]. rewrite narrow, spline_mean, Q2R_reciprocal, Q2R_minus by trivial.
    rewrite value_mul, !value_sub, !value_norm in total. fold (real a s) (real b s).
    destruct d; cbn [within] in *; apply (Rmult_le_reg_l (real b s - real a s)); rewrite <- ?Rmult_assoc, ?Rinv_r; lra.
Qed.
