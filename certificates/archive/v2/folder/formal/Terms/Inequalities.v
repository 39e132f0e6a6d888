(** Proofs of inequalities (section 5). *)

From Coq Require Import ZArith QArith List Lqa.
From Tickproof Require Import Definitions Terms.Polynomials Terms.Thresholds Terms.Normalisation
  Terms.Substitution Terms.Assumptions Terms.Laws.
Import ListNotations.

Local Open Scope Q_scope.

Inductive product := Product (weight : text) (facts : list text).

Inductive node :=
| CaseSplit (t : text)
| UseLemma (t : text)
| SumOf (products : list product)
| Absurd (products : list product)
| UseLaw (name : law) (arguments : list text)
| Replace (replaced by_term : text).

(** A tree, listed in prefix order. *)
Definition proof := list node.

(** What is left to show: the term is at least 0 wherever the assumptions are. *)
Definition sequent : Type := assumptions * term.

Definition true_at (s : store) : sequent -> Prop := fun '(D, g) => satisfied D s -> 0 <= tval g s.

Section Proofs.
  Variable table : shared.

  (** ** Leaves *)

  Definition valid_product (D : assumptions) (p : product) : option term :=
    let (weight, facts) := p in
    let weight := read table weight in
    let facts := map (read table) facts in
    if forallb (known D) facts && (if evident weight then true else existsb (fun t => known D (tneg t)) facts)
    then Some (tmul (fold_right tmul tone facts) weight)
    else None.

  Fixpoint valid_sum (D : assumptions) (products : list product) : option term :=
    match products with
    | [] => Some tzero
    | p :: rest =>
        match valid_product D p, valid_sum D rest with
        | Some t, Some others => Some (tadd t others)
        | _, _ => None
        end
    end.

  Lemma known_factors D facts s : satisfied D s -> forallb (known D) facts = true ->
    0 <= tval (fold_right tmul tone facts) s /\
    (existsb (fun t => known D (tneg t)) facts = true -> tval (fold_right tmul tone facts) s == 0).
  Proof.
    intros assumed. induction facts as [|t rest IH]; [now split|]. cbn [forallb existsb fold_right].
    intros [first%(known_sound _ _ s assumed) [others vanish]%IH]%andb_prop. rewrite tmul_value. split; [nra|].
    intros [negative%(known_sound _ _ s assumed)| ->%vanish]%Bool.orb_prop; [|ring].
    rewrite tneg_value in negative. nra.
  Qed.

  Lemma valid_product_sound D p t s : satisfied D s -> valid_product D p = Some t -> 0 <= tval t s.
  Proof.
    intros assumed. destruct p as [weight facts]. cbn [valid_product].
    destruct (_ && _) eqn:valid; intros [= <-]. rewrite tmul_value.
    apply andb_prop in valid as [[factors vanish]%(known_factors _ _ s assumed) weighted].
    destruct (evident _) eqn:plain; [apply (evident_sound _ s) in plain; nra|]. rewrite (vanish weighted). lra.
  Qed.

  Lemma valid_sum_sound D products t s : satisfied D s -> valid_sum D products = Some t -> 0 <= tval t s.
  Proof.
    intros assumed. revert t. induction products as [|p rest IH]; cbn [valid_sum]; [now intros t [= <-]|].
    destruct (valid_product D p) eqn:first, (valid_sum D rest); intros ? [= <-]. rewrite tadd_value.
    apply (valid_product_sound _ _ _ s assumed) in first. specialize (IH _ eq_refl). lra.
  Qed.

  (** ** Nodes *)

  Definition as_atom (t : term) : option atom :=
    match t with Node a (Leaf (1 # 1)) (Leaf (0 # 1)) => Some a | _ => None end.

  Definition replace (a : atom) (t : term) : term -> term :=
    rebuild (fun b => if same_atom b a then Some t else None) (fun _ => None).

  Lemma replace_value a t g s : tval t s == aval a s -> tval (replace a t g) s == tval g s.
  Proof.
    intros equal. apply rebuild_value; [|reflexivity|discriminate].
    intros b u. destruct (same_atom b a) eqn:same; intros [= <-]. now apply same_atom_equal in same as ->.
  Qed.

  (** What the node's subtrees must prove, if it meets its requirement. *)
  Definition subgoals (n : node) (D : assumptions) (g : term) : option (list sequent) :=
    match n with
    | CaseSplit t =>
        let t := read table t in
        let g := resolve D g in
        Some [(assuming [t] D, g); (assuming (complement t :: if is_discrete t then [] else [tneg t]) D, g)]
    | UseLemma t => let t := read table t in Some [(D, t); (assuming [t] D, g)]
    | SumOf products =>
        (* Resolving commutes with subtraction, and much cancels before it. *)
        match valid_sum D products with
        | Some t => if is_zero (resolve D (tsub g t)) then Some [] else None
        | None => None
        end
    | Absurd products =>
        match option_map (resolve D) (valid_sum D products) with
        | Some (Leaf c) => if Qle_bool 0 c then None else Some []
        | _ => None
        end
    | UseLaw name arguments =>
        match instance name (map (read table) arguments) with
        | Some (conditions, conclusions) => Some (map (pair D) conditions ++ [(assuming conclusions D, g)])
        | None => None
        end
    | Replace replaced t =>
        let t := read table t in
        match as_atom (read table replaced) with
        | Some a =>
            if known D (tsub (tatom a) t) && known D (tsub t (tatom a)) then Some [(D, replace a t g)] else None
        | None => None
        end
    end.

  Lemma subgoals_sound n D g goals s : subgoals n D g = Some goals -> Forall (true_at s) goals -> true_at s (D, g).
  Proof.
    intros found shown assumed. destruct n as [t|t|products|products|name arguments|replaced t]; cbn [subgoals] in found.
    - injection found as <-. apply Forall_cons_iff in shown as [yes no%Forall_inv].
      rewrite <- (resolve_value D g s assumed). destruct (Qlt_le_dec (tval (read table t) s) 0).
      + apply no, (assuming_satisfied (_ :: _)); [|exact assumed]. constructor; [now apply complement_value|].
        destruct (is_discrete _); repeat constructor. rewrite tneg_value. lra.
      + apply yes, (assuming_satisfied [_]); auto.
    - injection found as <-. apply Forall_cons_iff in shown as [cut rest%Forall_inv].
      apply rest, (assuming_satisfied [_]); auto.
    - destruct (valid_sum D products) as [t|] eqn:valid; [|discriminate].
      destruct (is_zero _) eqn:equal; [|discriminate].
      apply (valid_sum_sound _ _ _ s assumed) in valid. apply (is_zero_sound _ s) in equal.
      rewrite resolve_value, tsub_value in equal by exact assumed. lra.
    - destruct (valid_sum D products) as [t|] eqn:valid; [|discriminate]. cbn [option_map] in found.
      apply (valid_sum_sound _ _ _ s assumed) in valid. rewrite <- (resolve_value D t s assumed) in valid.
      destruct (resolve D t) as [c|]; [|discriminate]. apply Qle_bool_iff in valid. cbn [tval] in valid.
      now rewrite valid in found.
    - destruct (instance _ _) as [[conditions conclusions]|] eqn:applies; [|discriminate]. injection found as <-.
      apply Forall_app in shown as [met rest%Forall_inv]. rewrite Forall_map in met.
      apply rest, assuming_satisfied; [|exact assumed]. apply (instance_sound _ _ _ _ s applies).
      revert met. apply Forall_impl. auto.
    - destruct (as_atom _) as [a|]; [|discriminate]. destruct (_ && _) eqn:equal; [|discriminate].
      injection found as <-. apply Forall_inv in shown.
      apply andb_prop in equal as [above%(known_sound _ _ s assumed) below%(known_sound _ _ s assumed)].
      rewrite tsub_value, tatom_value in above, below.
      rewrite <- (replace_value a (read table t)) by lra. auto.
  Qed.

  (** ** Trees *)

  Fixpoint closes (nodes : proof) (goals : list sequent) : bool :=
    match nodes, goals with
    | [], [] => true
    | n :: nodes, (D, g) :: later =>
        match subgoals n D g with Some first => closes nodes (first ++ later) | None => false end
    | _, _ => false
    end.

  Lemma closes_sound nodes goals s : closes nodes goals = true -> Forall (true_at s) goals.
  Proof.
    revert goals. induction nodes as [|n nodes IH]; intros [|[D g] later]; try discriminate; [constructor|].
    cbn [closes]. destruct (subgoals n D g) as [first|] eqn:found; [|discriminate].
    intros [? ?]%IH%Forall_app. constructor; [eapply subgoals_sound|]; eassumption.
  Qed.

  (** Whether the proof shows [g] ≥ 0 wherever each term of [assumed] is at least 0. *)
  Definition proves (assumed : list term) (g : term) (p : proof) : bool := closes p [(assuming assumed [], g)].

  Theorem proves_sound assumed g p s :
    proves assumed g p = true -> Forall (fun t => 0 <= tval t s) assumed -> 0 <= tval g s.
  Proof. intros shown%(closes_sound _ _ s)%Forall_inv all. apply shown, assuming_satisfied; [exact all|constructor]. Qed.
End Proofs.
