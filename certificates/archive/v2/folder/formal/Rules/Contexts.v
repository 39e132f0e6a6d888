(** The contexts of the rule [concave], and Lemma 4. *)

From Coq Require Import Rpow_def Rfunctions.
From Tickproof Require Import Support.Goals Semantics.Effects.

Inductive context :=
| Hole (i : nat)
| Constant (q : Q)
| Plus (a b : context)
| Times (a b : context)
| Raised (a : context) (k : nat)
| Least (a b : context)
| Greatest (a b : context).

Fixpoint fill (K : context) (terms : nat -> term) : term :=
  match K with
  | Hole i => terms i
  | Constant q => tconst q
  | Plus a b => tadd (fill a terms) (fill b terms)
  | Times a b => tmul (fill a terms) (fill b terms)
  | Raised a k => tpow (fill a terms) k
  | Least a b => tmin (fill a terms) (fill b terms)
  | Greatest a b => tmax (fill a terms) (fill b terms)
  end.

Fixpoint plug (K : context) (v : nat -> R) : R :=
  match K with
  | Hole i => v i
  | Constant q => Q2R q
  | Plus a b => plug a v + plug b v
  | Times a b => plug a v * plug b v
  | Raised a k => pow (plug a v) k
  | Least a b => Rmin (plug a v) (plug b v)
  | Greatest a b => Rmax (plug a v) (plug b v)
  end.

Lemma value_fill K terms s : value (fill K terms) s = plug K (fun i => value (terms i) s).
Proof. induction K; simpl; autorewrite with value; congruence. Qed.

(** No constant is negative, and each hole is below [holes]. *)
Fixpoint monotone (holes : nat) (K : context) : bool :=
  match K with
  | Hole i => (i <? holes)%nat
  | Constant q => Qle_bool 0 q
  | Raised a _ => monotone holes a
  | Plus a b | Times a b | Least a b | Greatest a b => monotone holes a && monotone holes b
  end.

Fixpoint concave (K : context) : bool :=
  match K with
  | Hole _ | Constant _ => true
  | Plus a b | Least a b => concave a && concave b
  | Times a b => concave a && concave b && (monotone 0 a || monotone 0 b)
  | Raised _ _ | Greatest _ _ => false
  end.

Lemma plug_monotone holes K u v : monotone holes K = true ->
  (forall i, (i < holes)%nat -> 0 <= u i <= v i) -> 0 <= plug K u <= plug K v.
Proof.
  intros H below. induction K; simpl in *; split_checks;
    repeat match goal with IH : ?b = true -> _, H : ?b = true |- _ => specialize (IH H) end.
  - now apply below, Nat.ltb_lt.
  - apply Qle_bool_iff, Qle_Rle in H. rewrite Q2R_zero in H. lra.
  - lra.
  - split; nra.
  - split; [now apply pow_le|now apply pow_incr].
  - extrema.
  - extrema.
Qed.

Lemma plug_closed K u v : monotone 0 K = true -> 0 <= plug K u /\ plug K v = plug K u.
Proof.
  intros H. pose proof (plug_monotone 0 K u v H ltac:(lia)).
  pose proof (plug_monotone 0 K v u H ltac:(lia)). lra.
Qed.

Section Lemma4.
Variables (P : program) (n : nat) (C : command) (s : store) (F : nat -> store -> R) (holes : nat).
Hypothesis sign : forall i, nonnegative (F i).

Let evt f := approx P Value n C f s.

(** Each operation of a concave context is treated by itself, so Jensen's inequality is not needed. *)
Lemma concave_context K : Throughout P normed C -> monotone holes K = true -> concave K = true ->
  evt (fun t => plug K (fun i => F i t)) <= plug K (fun i => evt (F i)).
Proof.
  intros proper.
  assert (forall a b, monotone 0 a = true ->
            evt (fun t => plug b (fun i => F i t)) <= plug b (fun i => evt (F i)) ->
            evt (fun t => plug a (fun i => F i t) * plug b (fun i => F i t))
            <= plug a (fun i => evt (F i)) * plug b (fun i => evt (F i))) as scaled.
  { intros a b closed IH. pose proof (fun v => plug_closed a (fun i => evt (F i)) v closed) as same.
    destruct (same (fun _ => 0)) as [positive _].
    eapply Rle_trans; [|apply (Rmult_le_compat_l _ _ _ positive IH)].
    unfold evt at 1 3. rewrite <- approx_scale by trivial. apply approx_monotone. intros t _.
    right. f_equal. apply same. }
  induction K as [i|q|a IHa b IHb|a IHa b IHb| |a IHa b IHb|]; cbn [monotone concave plug];
    intros H shape; try discriminate; split_checks.
  - apply Rle_refl.
  - apply Qle_bool_iff, Qle_Rle in H. rewrite Q2R_zero in H. apply approx_at_most; auto with real.
  - eapply Rle_trans; [apply approx_split|]. apply Rplus_le_compat; [apply IHa|apply IHb]; trivial.
  - destruct (monotone 0 a) eqn:closed; [auto|]. rewrite Rmult_comm.
    eapply Rle_trans; [|apply scaled; auto]. apply approx_monotone. intros. lra.
  - apply Rmin_glb; (eapply Rle_trans; [|now (apply IHa || apply IHb)]); apply approx_monotone;
      auto using Rmin_l, Rmin_r.
Qed.

Lemma monotone_context K : Throughout P (avoids Probabilistic) C -> monotone holes K = true ->
  evt (fun t => plug K (fun i => F i t)) <= plug K (fun i => evt (F i)).
Proof.
  intros certain%(unroll_lacks _ _ n _ s) H. unfold evt at 1. rewrite approx_tree.
  destruct (worth_attained (fun t => plug K (fun i => F i t)) _ certain) as [->|(t & _ & -> & below)].
  - apply (plug_monotone holes K _ (fun i => evt (F i)) H). split; [now apply approx_nonnegative|lra].
  - apply (plug_monotone holes K _ _ H). split; [apply sign|]. unfold evt. rewrite approx_tree. apply below.
Qed.

End Lemma4.
