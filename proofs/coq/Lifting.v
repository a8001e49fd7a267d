(* Lifting: an inference between instances concludes an instance of what the
   mgu concludes, so one cover for each pair of positions covers them all. *)

From Coq Require Import List Permutation Arith.
From Trigsat Require Import Statement Syntax Candidate.
Import ListNotations.

Definition instance_of theory S U :=
  exists C s, In C theory /\ S = on_clause s (selected C) /\ U = on_clause s (unselected C).

Lemma Add_instance s L rest C : Add L rest (on_clause s C) ->
  exists K others, Add K others C /\ L = on_literal s K /\ rest = on_clause s others.
Proof.
  revert rest. induction C as [|K C IH]; intros rest H; inversion H as [|? ? ? Hadd]; subst.
  - exists K, C. auto using Add_head.
  - destruct (IH _ Hadd) as (K' & others & ? & -> & ->). exists K', (K :: others). auto using Add_cons.
Qed.

Lemma mgu_instance s u A B C :
  mgu s A B -> unifies u A B -> exists d, on_clause u C = on_clause d (on_clause s C).
Proof.
  intros [_ Hgeneral] [d Hd]%Hgeneral. exists d. rewrite on_clause_compose.
  apply agree_clause. intros x _. apply Hd.
Qed.

Lemma undo_renaming r C s default : injective_on r C -> exists u,
  agree s (compose u (rename r)) (vars C) /\
  forall z, (forall x, In x (vars C) -> r x <> z) -> u z = default z.
Proof.
  intros Hinjective. pose (origin z := find (fun x => r x =? z) (vars C)).
  exists (fun z => match origin z with Some x => s x | None => default z end). split.
  - intros x Hx. unfold compose. simpl. destruct (origin (r x)) as [y|] eqn:E.
    + apply find_some in E. destruct E as [Hy E%Nat.eqb_eq]. now rewrite (Hinjective y x).
    + apply find_none with (x := x) in E; auto. now rewrite Nat.eqb_refl in E.
  - intros z Hz. destruct (origin z) as [y|] eqn:E; auto.
    apply find_some in E. destruct E as [Hy E%Nat.eqb_eq]. destruct (Hz y Hy E).
Qed.

Lemma join_substitutions r C r' D s s' : renamed_apart r C r' D -> exists u,
  agree s (compose u (rename r)) (vars C) /\ agree s' (compose u (rename r')) (vars D).
Proof.
  intros (HC & HD & Hapart).
  destruct (undo_renaming r' D s' Var HD) as (u' & Hu' & _).
  destruct (undo_renaming r C s u' HC) as (u & Hu & Helsewhere).
  exists u. split; auto. intros y Hy. rewrite (Hu' y Hy). symmetry. apply Helsewhere. auto.
Qed.

Lemma agree_on_parts C L rest s u r :
  Add L rest (selected C) -> agree s (compose u (rename r)) (vars (literals C)) ->
  on_atom s (atom_of L) = on_atom u (on_atom (rename r) (atom_of L)) /\
  on_clause s (rest ++ unselected C) = on_clause u (on_clause (rename r) (rest ++ unselected C)).
Proof.
  intros Hadd Hagree. rewrite on_atom_compose, on_clause_compose, agree_atom, agree_clause.
  split; intros x Hx; apply Hagree; unfold vars, literals;
    rewrite (Add_permutation _ _ _ _ Hadd); simpl; auto with datatypes.
Qed.

Section Lifting.
  Variable theory : list entry.
  Variable M : list literal.
  Hypothesis M_ground : vars M = [].

  Lemma covered_entailed C s : covered theory M C -> entailed M (instance_of theory) (on_clause s C).
  Proof.
    intros [(A & Hpos & Hneg)|[(L & HL & HM)|(D & HD & u & rest & Hperm)]].
    - left. exists (on_atom s A). exact (conj (in_map _ _ _ Hpos) (in_map (on_literal s) _ _ Hneg)).
    - right. left. exists L. rewrite <- (on_literal_ground s M L) at 1; auto using in_map.
      split; [apply in_map|]; auto.
    - right. right.
      exists (on_clause (compose s u) (selected D)), (on_clause (compose s u) (unselected D)),
        (on_clause s rest).
      split; [now exists D, (compose s u)|].
      rewrite <- on_clause_app, <- on_clause_compose, <- on_clause_app. now apply Permutation_map.
  Qed.

  Lemma lift_unifier u A B C : unifies u A B ->
    (unifiable A B -> exists s, mgu s A B /\ covered theory M (on_clause s C)) ->
    entailed M (instance_of theory) (on_clause u C).
  Proof.
    intros Hu (s & Hmgu & Hcovered); [now exists u|].
    destruct (mgu_instance s u A B C Hmgu Hu) as [d ->]. now apply covered_entailed.
  Qed.

  Theorem lift_resolution : resolvents_covered theory M -> forall A S U rest S' U' rest',
    instance_of theory S U -> Add (Pos A) rest S ->
    instance_of theory S' U' -> Add (Neg A) rest' S' ->
    entailed M (instance_of theory) ((rest ++ U) ++ rest' ++ U').
  Proof.
    intros Hsaturated ? ? ? ? ? ? ? (C & s & HC & -> & ->) HA (D & s' & HD & -> & ->) HB.
    apply Add_instance in HA, HB.
    destruct HA as ([P|] & restC & HA & [= EA] & ->), HB as ([|Q] & restD & HB & [= EB] & ->).
    destruct (Hsaturated C D P Q restC restD HC HA HD HB) as (r & r' & Hapart & Hcovered).
    destruct (join_substitutions _ _ _ _ s s' Hapart) as (u & HuC & HuD).
    destruct (agree_on_parts _ _ _ _ _ _ HA HuC) as [EP EC].
    destruct (agree_on_parts _ _ _ _ _ _ HB HuD) as [EQ ED].
    rewrite <- !on_clause_app, EC, ED, <- on_clause_app.
    refine (lift_unifier u _ _ _ _ Hcovered). unfold unifies. simpl in EP, EQ. congruence.
  Qed.

  Theorem lift_factoring : factors_covered theory M -> forall A S U rest others,
    instance_of theory S U -> Add (Pos A) rest S -> Add (Pos A) others (rest ++ U) ->
    entailed M (instance_of theory) (Pos A :: others).
  Proof.
    intros Hsaturated ? ? ? ? ? (C & s & HC & -> & ->) HA HB.
    apply Add_instance in HA. destruct HA as ([P|] & restC & HA & [= ->] & ->).
    rewrite <- on_clause_app in HB.
    apply Add_instance in HB. destruct HB as ([Q|] & othersC & HB & [= Hunifies] & ->).
    exact (lift_unifier s P Q _ Hunifies (Hsaturated C P Q restC othersC HC HA HB)).
  Qed.
End Lifting.
