(** The coin of section 2: how to tell one, and what it does. *)

From Tickproof Require Import Rules.Judgements.

(** Whether a conjunct of [c] says that [t] is at least 0. *)
Fixpoint asserts (c : condition) (t : term) : bool :=
  match c with
  | And c d => asserts c t || asserts d t
  | Compare a LessEqual b | Compare b GreaterEqual a => identical (tsub (norm b) (norm a)) t
  | _ => false
  end.

Lemma asserts_sound c t s : asserts c t = true -> test c s = true -> 0 <= value t s.
Proof.
  induction c as [|a r b| |c IHc d IHd|]; try discriminate; simpl.
  - destruct r; try discriminate; intros <-%identical_equal order%Qle_bool_iff%Qle_Rle;
      autorewrite with value; unfold real; lra.
  - intros []%orb_prop []%andb_prop; auto.
Qed.

Record coin := Coin { tossed : variable; bias : expression; proviso : condition }.

Definition as_coin (C : command) : option coin :=
  match C with
  | Sequence [Assume c; Draw x (Uniform low (Apply1 Denominator p));
              If (Compare (Var y) LessEqual limit) (Assign heads one) (Assign tails zero)] =>
      only_if
        (forallb (same_variable x) [y; heads; tails] && absent x p
         && forallb (fun '(a, b) => identical (norm a) (norm b))
              [(low, Number 1); (one, Number 1); (zero, Number 0);
               (limit, Multiply p (Apply1 Denominator p))]
         && asserts c (norm p) && asserts c (tsub tone (norm p)))
        (Coin x p c)
  | _ => None
  end.

(** Of the numbers from 1 to [total], the first [good] give [a] and the others [b]. *)
Lemma count_outcomes total good a b : (0 < total)%Z -> (0 <= good <= total)%Z ->
  weighted (map (fun v => (/ inject_Z (total - 1 + 1), v)%Q) (range 1 total))
    (fun v => if (v <=? good)%Z then a else b)
  = IZR good / IZR total * a + (1 - IZR good / IZR total) * b.
Proof.
  intros positive ordered.
  set (F v := IZR (Z.min (v - 1) good) * (a - b) + IZR v * b).
  rewrite (weighted_ext _ _ (fun v => F (v + 1)%Z - F v)), uniform_telescope; try lia; unfold F.
  - rewrite Z.sub_add, Z.min_r, Z.min_l, plus_IZR by lia. apply IZR_lt in positive. simpl. field. lra.
  - intros _ v _. rewrite Z.add_simpl_r, plus_IZR. destruct (Z.leb_spec v good).
    + rewrite !Z.min_l, minus_IZR by lia. lra.
    + rewrite !Z.min_r by lia. lra.
Qed.

Section Toss.
Variables (P : program) (C : command) (x : variable) (p : expression) (c : condition) (s : store).

Let heads := set s x (inject_Z 1).
Let tails := set s x (inject_Z 0).

Record tosses : Prop := {
  toss_value : forall m n f, approx P m (3 + n) C f s
    = if test c s then real p s * f heads + (1 - real p s) * f tails else 0;
  toss_range : test c s = true -> 0 <= real p s <= 1;
  toss_heads : test c s = true -> 0 < real p s -> ends P C s heads;
  toss_tails : test c s = true -> 0 < 1 - real p s -> ends P C s tails
}.

Lemma as_coin_sound : as_coin C = Some (Coin x p c) -> tosses.
Proof.
  intros found.
  assert (exists low limit one zero,
    C = Sequence [Assume c; Draw x (Uniform low (Apply1 Denominator p));
                  If (Compare (Var x) LessEqual limit) (Assign x one) (Assign x zero)] /\
    absent x p = true /\ asserts c (norm p) = true /\ asserts c (tsub tone (norm p)) = true /\
    forall t, (eval low t == 1 /\ eval one t == 1 /\ eval zero t == 0 /\
               eval limit t == eval (Multiply p (Apply1 Denominator p)) t)%Q)
    as (low & limit & one & zero & shape & unread & above & below & constants).
  { unfold as_coin in found.
    repeat match type of found with match ?a with _ => _ end = _ => destruct a; try discriminate end.
    apply only_if_some in found as [checks [= -> -> ->]]. cbn [forallb] in checks. split_checks.
    repeat match goal with H : same_variable _ _ = true |- _ => apply same_variable_equal in H as <- end.
    do 4 eexists. repeat split; trivial;
      [change 1%Q with (eval (Number 1) t)..|change 0%Q with (eval (Number 0) t)|];
      rewrite <- !norm_value; now apply identical_sound. }
  clear found. set (good := Qnum (Qred (eval p s))). set (total := Zpos (Qden (Qred (eval p s)))).
  assert (0 < IZR total) as positive by now apply IZR_lt.
  assert (real p s = IZR good / IZR total) as ratio by apply Qeq_eqR, Qeq_sym, Qred_correct.
  assert (real p s * IZR total = IZR good) as scaled by (rewrite ratio; field; lra).
  assert (test c s = true -> 0 <= real p s <= 1) as bounded.
  { intros T. apply (asserts_sound _ _ s) in above, below; trivial. autorewrite with value in *. lra. }
  assert (integer_outcomes (Uniform low (Apply1 Denominator p)) s
          = map (fun v => (/ inject_Z (total - 1 + 1), v)%Q) (range 1 total)) as drawn.
  { cbn [integer_outcomes eval apply1]. now rewrite (Qfloor_comp _ _ (proj1 (constants s))), Qfloor_Z. }
  assert (forall v, test (Compare (Var x) LessEqual limit) (set s x (inject_Z v)) = (v <=? good)%Z) as tested.
  { intros v. apply eq_true_iff_eq. cbn [test related eval].
    rewrite Qle_bool_iff, Z.leb_le, get_set, same_variable_refl, (stored_integer _ _ v) by reflexivity.
    destruct (constants (set s x (inject_Z v))) as (_ & _ & _ & ->). rewrite Zle_Qle.
    enough (eval (Multiply p (Apply1 Denominator p)) (set s x (inject_Z v)) == inject_Z good)%Q as -> by tauto.
    apply eqR_Qeq. cbn [eval apply1]. now rewrite eval_absent, Q2R_mult, !Q2R_integer. }
  assert (forall v t, set (set s x v) x (eval one t) = heads /\ set (set s x v) x (eval zero t) = tails) as final.
  { intros v t. rewrite !set_twice. split; apply set_equal, constants. }
  assert (forall v, test c s = true -> (1 <= v <= total)%Z ->
            ends P C s (if (v <=? good)%Z then heads else tails)) as reached.
  { intros v T ?. rewrite shape. constructor. econstructor; [now constructor|].
    econstructor; [econstructor; apply integer_outcome; rewrite drawn; now apply in_map with (x := v) (f := pair _), in_range|].
    econstructor; [|constructor]. specialize (tested v).
    destruct (final (inject_Z v) (set s x (inject_Z v))) as [<- <-].
    destruct (v <=? good)%Z; [apply yes_ends|apply no_ends]; trivial; constructor. }
  split; trivial.
  - intros m n f. rewrite shape. cbn [Nat.add approx clause fold_right].
    destruct (test c s); trivial. specialize (bounded eq_refl).
    rewrite weighted_discrete, drawn, ratio, <- count_outcomes; [|easy|split; apply le_IZR; nra|easy].
    apply weighted_ext. intros _ v _. rewrite tested.
    now destruct (final (inject_Z v) (set s x (inject_Z v))) as [-> ->].
  - intros T ?. assert (0 < good)%Z by (apply lt_IZR; nra).
    specialize (reached 1%Z T ltac:(lia)). destruct (Z.leb_spec 1 good); [trivial|lia].
  - intros T ?. assert (good < total)%Z by (apply lt_IZR; nra).
    specialize (reached total T ltac:(lia)). destruct (Z.leb_spec total good); [lia|trivial].
Qed.

End Toss.
