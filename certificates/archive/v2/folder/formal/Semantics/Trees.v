(** The finite trees of section 3, and the lemmas of section 8 about them. *)

From Tickproof Require Import Semantics.Prelude Semantics.Sums.

(** An average is a chain of [Share] nodes that ends in [Stopped]. *)
Inductive tree :=
| Ended (s : store)
| Stopped
| Paying (cost : R) (rest : tree)
| Share (p : Q) (part others : tree)
| Best (first second : tree).

Definition charge (m : mode) (cost : R) : R :=
  match m with Cost => Rmax 0 cost | Value => 0 end.

Lemma charge_nonnegative m cost : 0 <= charge m cost.
Proof. destruct m; simpl; extrema. Qed.

Fixpoint worth (m : mode) (f : store -> R) (t : tree) : R :=
  match t with
  | Ended s => f s
  | Stopped => 0
  | Paying cost rest => charge m cost + worth m f rest
  | Share p part others => weight p * worth m f part + worth m f others
  | Best first second => Rmax (worth m f first) (worth m f second)
  end.

Fixpoint leaf (t : tree) (s : store) : Prop :=
  match t with
  | Ended final => final = s
  | Stopped => False
  | Paying _ rest => leaf rest s
  | Share _ a b | Best a b => leaf a s \/ leaf b s
  end.

Fixpoint graft (t : tree) (next : store -> tree) : tree :=
  match t with
  | Ended s => next s
  | Stopped => Stopped
  | Paying cost rest => Paying cost (graft rest next)
  | Share p a b => Share p (graft a next) (graft b next)
  | Best a b => Best (graft a next) (graft b next)
  end.

Fixpoint shares {A} (choices : list (Q * A)) (next : A -> tree) : tree :=
  match choices with
  | [] => Stopped
  | (p, a) :: rest => Share p (next a) (shares rest next)
  end.

Inductive effect := Ticking | Probabilistic | Choosing.

Fixpoint lacks (k : effect) (t : tree) : Prop :=
  match t with
  | Ended _ | Stopped => True
  | Paying _ rest => k <> Ticking /\ lacks k rest
  | Share _ a b => k <> Probabilistic /\ lacks k a /\ lacks k b
  | Best a b => k <> Choosing /\ lacks k a /\ lacks k b
  end.

Lemma worth_graft m f t next :
  worth m f (graft t next) = worth m (fun s => worth m f (next s)) t.
Proof. induction t; simpl; congruence. Qed.

Lemma worth_shares {A} m f (choices : list (Q * A)) next :
  worth m f (shares choices next) = weighted choices (fun a => worth m f (next a)).
Proof. induction choices as [|[p a] rest IH]; simpl; congruence. Qed.

Lemma leaf_graft t next s : leaf (graft t next) s -> exists r, leaf t r /\ leaf (next r) s.
Proof. induction t; simpl; firstorder. Qed.

Lemma leaf_shares {A} (choices : list (Q * A)) next s :
  leaf (shares choices next) s -> exists p a, In (p, a) choices /\ leaf (next a) s.
Proof.
  induction choices as [|[p a] rest IH]; simpl; [tauto|].
  intros [here|(q & b & ? & ?)%IH]; eauto 6.
Qed.

Lemma lacks_graft k t next : lacks k t -> (forall s, lacks k (next s)) -> lacks k (graft t next).
Proof. induction t; simpl; intuition. Qed.

Lemma lacks_shares {A} k (choices : list (Q * A)) next : k <> Probabilistic ->
  (forall p a, In (p, a) choices -> lacks k (next a)) -> lacks k (shares choices next).
Proof. induction choices as [|[p a] rest IH]; simpl; eauto 8. Qed.

Local Ltac by_tree t :=
  induction t as [s| |cost rest IH|p a IHa b IHb|a IHa b IHb]; cbn [worth leaf lacks];
  [| |pose proof (charge_nonnegative Cost cost)|pose proof (weight_nonnegative p)|].

(** Lemma 2. *)
Lemma worth_monotone m f g t : (forall s, leaf t s -> f s <= g s) -> worth m f t <= worth m g t.
Proof.
  by_tree t; intros below; auto with real.
  - apply Rplus_le_compat; auto using Rmult_le_compat_l.
  - assert (worth m f a <= worth m g a /\ worth m f b <= worth m g b) as [] by auto. extrema.
Qed.

Lemma worth_nonnegative m f t : (forall s, 0 <= f s) -> 0 <= worth m f t.
Proof. intros. by_tree t; auto; [lra|destruct m; simpl in *; lra|nra|extrema]. Qed.

Lemma worth_scale k f t : 0 <= k -> worth Value (fun s => k * f s) t = k * worth Value f t.
Proof. intros. by_tree t; rewrite ?IH, ?IHa, ?IHb; simpl; try lra. now apply RmaxRmult. Qed.

Lemma worth_shrink m k f t : 0 <= k <= 1 -> k * worth m f t <= worth m (fun s => k * f s) t.
Proof. intros. by_tree t; [lra|lra|destruct m; simpl in *; nra|nra|extrema]. Qed.

Lemma worth_zero m t : m = Value \/ lacks Ticking t -> worth m (fun _ => 0) t = 0.
Proof.
  by_tree t; intros free; rewrite ?IH, ?IHa, ?IHb by tauto; extrema.
  destruct free as [->|]; [simpl; lra|tauto].
Qed.

(** Lemma 3. *)
Lemma worth_split m f g t : worth m (fun s => f s + g s) t <= worth m f t + worth Value g t.
Proof. by_tree t; simpl; [lra|lra|lra|nra|extrema]. Qed.

Lemma worth_add m f g t : lacks Choosing t ->
  worth m (fun s => f s + g s) t = worth m f t + worth Value g t.
Proof. by_tree t; intros; rewrite ?IH, ?IHa, ?IHb by tauto; simpl; try lra. tauto. Qed.

(** Without averages, the value is that of one leaf. *)
Lemma worth_attained f t : lacks Probabilistic t ->
  worth Value f t = 0 \/
  exists s, leaf t s /\ worth Value f t = f s /\ forall g, g s <= worth Value g t.
Proof.
  by_tree t; simpl charge; intros certain; try tauto.
  - right. exists s. auto with real.
  - setoid_rewrite Rplus_0_l. tauto.
  - apply (Rmax_case (worth Value f a) (worth Value f b)).
    + destruct IHa as [|(s & ? & ? & ?)]; try tauto. right. exists s. eauto 6 using Rle_trans, Rmax_l.
    + destruct IHb as [|(s & ? & ? & ?)]; try tauto. right. exists s. eauto 6 using Rle_trans, Rmax_r.
Qed.
