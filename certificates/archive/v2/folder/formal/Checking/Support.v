(** Checks the program's commands and the supporting invariants of a derivation (section 6). *)

From Tickproof Require Import Support.Invariants Checking.Lists Certificate.

Record fact := Fact { fact_term : term; fact_points : list point; fact_proofs : list proof }.

Definition read_fact (table : shared) (paths : list place) (entry : invariant) : option fact :=
  let point_of n := let? p := item paths (N.div2 n) in Some (if N.odd n then Inner p else Before p) in
  let? points := map_all point_of (invariant_points entry) in
  Some (Fact (read table (invariant_fact entry)) points (invariant_proofs entry)).

Section Support.
Variables (P : program) (level : variable) (table : shared) (known : list fact).

Definition facts_at (q : point) : list term :=
  map fact_term (filter (fun entry => existsb (same_point q) (fact_points entry)) known).

(** Γ is gathered once for each point. *)
Definition annotated : setting :=
  let gathered := map (fun q => (q, facts_at q)) (flat_map (fun p => [Before p; Inner p]) (all_places P)) in
  {| analysed := P;
     level_variable := level;
     facts q := match find (fun entry => same_point q (fst entry)) gathered with
                | Some (_, found) => found
                | None => []
                end |}.

Definition command_is_sane (C : command) : bool := well_typed C && normed C && ignores P level C.

Definition fact_is_kept {world : setting} (edges : list edge) (entry : fact) : bool :=
  let into q := filter (fun e => same_point q (target e)) edges in
  negb (mentions (same_variable level) (fact_term entry))
  && negb (existsb (same_point (Before Main)) (fact_points entry))
  && all_proved table (flat_map (fun q => flat_map (edge_goals (fact_term entry)) (into q)) (fact_points entry))
       (fact_proofs entry).

Definition check_support {world : setting} : bool :=
  let everywhere := all_places P in
  is_integer_variable level
  && forallb (fun p => command_is_sane (command_at P p)) everywhere
  && forallb (fact_is_kept (flat_map edges_at everywhere)) known.

Local Existing Instance annotated.

Lemma in_facts q t : In t (facts q) -> exists entry, In entry known /\ fact_term entry = t /\
  existsb (same_point q) (fact_points entry) = true.
Proof.
  cbn [facts annotated]. destruct (find _ _) as [found|] eqn:E; [|easy].
  apply find_some in E as [(r & <- & _)%in_map_iff ->%same_point_equal].
  intros (entry & ? & []%filter_In)%in_map_iff. eauto.
Qed.

Lemma check_support_sound : check_support = true -> supported /\ forall s, satisfies (facts (Before Main)) s.
Proof.
  intros [[integer sane]%andb_prop kept]%andb_prop. rewrite forallb_forall in sane, kept.
  assert (forall p, command_is_sane (command_at P p) = true) as all_sane.
  { intros p. destruct (all_places_complete P p) as [->|]; auto. }
  unfold command_is_sane, fact_is_kept in *. split; [split|]; trivial;
    try (intros p; specialize (all_sane p); now split_checks).
  - intros p e t listed (entry & ok%kept & <- & (q & at_point & same)%existsb_exists)%in_facts.
    apply andb_prop in ok as [_ proved%all_proved_sound]. apply same_point_equal in same as <-.
    rewrite Forall_flat_map, Forall_forall in proved. specialize (proved _ at_point).
    rewrite Forall_flat_map, Forall_forall in proved. apply proved, filter_In.
    split; [|now apply same_point_equal]. apply in_flat_map. exists p. split; trivial.
    destruct (all_places_complete P p) as [E|]; trivial. unfold edges_at in listed. simpl in listed.
    now rewrite E in listed.
  - intros q t (entry & ok%kept & <- & _)%in_facts. now split_checks.
  - intros s t (entry & ok%kept & _ & ?)%in_facts. split_checks. congruence.
Qed.

End Support.
