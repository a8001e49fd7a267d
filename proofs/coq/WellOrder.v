(* Facts on well-founded relations, with no logic in them: extension to a
   well-order, definition by recursion, and descent in the multiset order. *)

From Coq Require Import List Permutation Arith Lia Classical.
Import ListNotations.

Definition total {A} (R : A -> A -> Prop) := forall a b, R a b \/ a = b \/ R b a.

(* On a countable type, compare ordinal ranks and break ties by code. Ranks
   are compared without being built, so no choice is needed. *)
Section Extension.
  Context {A : Type} (R : A -> A -> Prop) (code : A -> nat).
  Hypothesis R_wf : well_founded R.
  Hypothesis code_injective : forall a b, code a = code b -> a = b.

  Inductive rank_le (a b : A) : Prop :=
    Rank_le : (forall a', R a' a -> exists b', R b' b /\ rank_le a' b') -> rank_le a b.
  Definition rank_lt a b := exists b', R b' b /\ rank_le a b'.

  Lemma rank_le_refl a : rank_le a a.
  Proof. induction (R_wf a). constructor. eauto. Qed.

  Lemma rank_le_trans a : forall b c, rank_le a b -> rank_le b c -> rank_le a c.
  Proof.
    induction (R_wf a) as [a _ IH]. intros b c [Hab] [Hbc]. constructor. intros a' Ha.
    destruct (Hab a' Ha) as (b' & Hb & ?). destruct (Hbc b' Hb) as (c' & ? & ?). eauto.
  Qed.

  Lemma rank_le_unless a b :
    (forall a', R a' a -> rank_le b a' \/ rank_lt a' b) -> rank_le a b \/ rank_lt b a.
  Proof.
    intros H. destruct (classic (rank_lt b a)) as [|Hn]; auto.
    left. constructor. intros a' Ha. destruct (H a' Ha); auto.
    destruct Hn. exists a'. auto.
  Qed.

  Lemma rank_total a : forall b, rank_le a b \/ rank_lt b a.
  Proof.
    induction (R_wf a) as [a _ IH]. intros b.
    apply rank_le_unless. intros a' Ha. apply rank_le_unless. auto.
  Qed.

  Definition before a b := rank_lt a b \/ rank_le a b /\ code a < code b.

  Lemma before_total : total before.
  Proof.
    intros a b. unfold before.
    destruct (rank_total a b), (rank_total b a); auto.
    destruct (Nat.lt_trichotomy (code a) (code b)) as [|[|]]; auto.
  Qed.

  Lemma before_accessible b : forall a, rank_le a b -> Acc before a.
  Proof.
    induction (R_wf b) as [b _ IHrank]. intros a.
    induction (well_founded_ltof _ code a) as [a _ IHcode]. intros Hab.
    constructor. intros c [(a' & Ha & Hc)|[Hc Hcode]].
    - destruct Hab as [Hab]. destruct (Hab a' Ha) as (b' & ? & ?). eauto using rank_le_trans.
    - eauto using rank_le_trans.
  Qed.

  Theorem extend_to_well_order :
    exists W, well_founded W /\ total W /\ forall a b, R a b -> W a b.
  Proof.
    exists before. split; [|split].
    - intros a. apply (before_accessible a), rank_le_refl.
    - exact before_total.
    - intros a b H. left. exists a. auto using rank_le_refl.
  Qed.
End Extension.

Section WellFounded.
  Context {A : Type} (R : A -> A -> Prop).
  Hypothesis R_wf : well_founded R.

  Lemma no_two_cycle a : forall b, R a b -> R b a -> False.
  Proof. induction (R_wf a). eauto. Qed.

  Lemma no_three_cycle a : forall b c, R a b -> R b c -> R c a -> False.
  Proof. induction (R_wf a). eauto. Qed.

  Lemma total_transitive : total R -> forall a b c, R a b -> R b c -> R a c.
  Proof.
    intros Htotal a b c Hab Hbc. destruct (Htotal a c) as [|[->|]]; auto; exfalso;
      eauto using no_two_cycle, no_three_cycle.
  Qed.

  Lemma greatest {B} (key : B -> A) : total R -> forall l, l <> [] ->
    exists top, In top l /\ forall b, In b l -> R (key b) (key top) \/ key b = key top.
  Proof.
    intros Htotal. induction l as [|b [|c l] IH]; [easy| |]; intros _.
    - exists b. split; [now left|]. intros ? [->|[]]. auto.
    - destruct IH as (top & Hin & Htop); [easy|].
      destruct (proj2 (or_assoc _ _ _) (Htotal (key b) (key top))) as [|Hb].
      + exists top. split; [now right|]. intros ? [->|]; auto.
      + exists b. split; [now left|]. intros d [->|Hd]; auto. left.
        destruct (Htop d Hd) as [| ->]; eauto using total_transitive.
  Qed.

  Theorem recursion (F : (A -> Prop) -> A -> Prop) :
    (forall P Q a, (forall b, R b a -> P b <-> Q b) -> F P a -> F Q a) ->
    exists P, forall a, P a <-> F P a.
  Proof.
    intros Hlocal.
    pose (unroll := Fix_F (fun _ => Prop)
      (fun a (below : forall b, R b a -> Prop) => F (fun b => exists h, below b h) a)).
    assert (Hsame : forall a h h', unroll a h -> unroll a h').
    { intros a. induction (R_wf a) as [a _ IH]. intros [h] [h']. apply Hlocal.
      intros b Hb. split; intros [k Hk]; exists k; eapply IH; eauto. }
    exists (fun a => unroll a (R_wf a)). intros a. destruct (R_wf a) as [h].
    assert (Hbelow : forall b, R b a -> (exists k, unroll b (h b k)) <-> unroll b (R_wf b)).
    { intros b Hb. split; [intros [k Hk]|exists Hb]; eauto. }
    split; apply Hlocal; intros b Hb; [|symmetry]; apply Hbelow, Hb.
  Qed.

  (* Replace one element by any number of smaller ones. *)
  Inductive step : list A -> list A -> Prop :=
  | Here a smaller l : (forall b, In b smaller -> R b a) -> step (smaller ++ l) (a :: l)
  | Later a l' l : step l' l -> step (a :: l') (a :: l).

  Lemma step_cons a : forall l, Acc step l -> Acc step (a :: l).
  Proof.
    induction (R_wf a) as [a _ IHa]. induction 1 as [l Hl IHl].
    constructor. intros l' Hstep. inversion Hstep as [? smaller ? Hsmaller|]; subst; auto.
    clear Hstep. induction smaller; simpl in *; [constructor|]; auto.
  Qed.

  Lemma step_wf : well_founded step.
  Proof. intros l. induction l; [constructor; inversion 1|now apply step_cons]. Qed.

  Theorem multiset_descent (P : list A -> Prop) :
    (forall l l', Permutation l l' -> P l -> P l') ->
    (forall l, P l -> exists a rest smaller,
       Permutation l (a :: rest) /\ (forall b, In b smaller -> R b a) /\ P (smaller ++ rest)) ->
    forall l, ~ P l.
  Proof.
    intros Hperm Hdescend l. induction (step_wf l) as [l _ IH]. intros Hl.
    destruct (Hdescend l Hl) as (a & rest & smaller & Hrest & Hsmaller & HP).
    destruct (Permutation_vs_cons_inv Hrest) as (front & back & ->).
    apply (IH (front ++ smaller ++ back)).
    - clear - Hsmaller. induction front; simpl; now constructor.
    - revert HP. apply Hperm. symmetry in Hrest. apply Permutation_cons_app_inv in Hrest.
      rewrite Hrest. apply Permutation_app_swap_app.
  Qed.
End WellFounded.
