(* The Bachmair-Ganzinger candidate model, over the atoms that M leaves open.
   Atoms are propositions here. A false covered clause always yields a smaller
   one, by resolution or factoring, so there is none. *)

From Coq Require Import List Permutation Classical Inverse_Image.
From Trigsat Require Import Statement WellOrder.
Import ListNotations.

Definition holds (I : atom -> Prop) L := match L with Pos A => I A | Neg A => ~ I A end.
Definition open (M : list literal) A := ~ In (Pos A) M /\ ~ In (Neg A) M.

Lemma Add_permutation {A} (x : A) rest l tail :
  Add x rest l -> Permutation (l ++ tail) (x :: rest ++ tail).
Proof. intros H%Permutation_Add. now rewrite <- H. Qed.

Section Candidate.
  Variable M : list literal.
  (* [instance S U]: an instance of the theory, with S selected and U not. *)
  Variable instance : clause -> clause -> Prop.
  Variable below : atom -> atom -> Prop.

  Definition entailed C :=
    tautology C \/ meets_model M C \/
    exists S U rest, instance S U /\ Permutation C ((S ++ U) ++ rest).

  (* What each route's selection has to provide. *)
  Definition eligible (S U : clause) :=
    (exists A, In (Neg A) S /\ open M A) \/
    (exists K, In K S /\ open M (atom_of K)) /\
    forall L, In L U -> exists K, In K S /\ below (atom_of L) (atom_of K).

  Hypothesis consistent : forall A, In (Pos A) M -> ~ In (Neg A) M.
  Hypothesis below_wf : well_founded below.
  Hypothesis below_total : total below.
  Hypothesis assigned_first : forall A B, ~ open M A -> open M B -> below A B.
  Hypothesis all_eligible : forall S U, instance S U -> ~ meets_model M (S ++ U) -> eligible S U.
  Hypothesis resolution : forall A S U rest S' U' rest',
    instance S U -> Add (Pos A) rest S -> instance S' U' -> Add (Neg A) rest' S' ->
    entailed ((rest ++ U) ++ rest' ++ U').
  Hypothesis factoring : forall A S U rest others,
    instance S U -> Add (Pos A) rest S -> Add (Pos A) others (rest ++ U) ->
    entailed (Pos A :: others).

  Definition produced I A := exists S U rest,
    instance S U /\ Add (Pos A) rest S /\
    forall L, In L (rest ++ U) -> below (atom_of L) A /\ ~ holds I L.

  Definition is_candidate (I : atom -> Prop) :=
    forall A, I A <-> In (Pos A) M \/ open M A /\ produced I A.

  Lemma candidate_exists : exists I, is_candidate I.
  Proof.
    apply (recursion below below_wf (fun I A => In (Pos A) M \/ open M A /\ produced I A)).
    intros I J A Hsame [|(Hopen & S & U & rest & Hinstance & Hadd & Hrest)]; auto.
    right. split; auto. exists S, U, rest. do 2 (split; auto).
    intros L [Hbelow Hfalse]%Hrest. specialize (Hsame _ Hbelow). destruct L; simpl in *; tauto.
  Qed.

  Lemma entailed_weaken C D extra : Permutation D (C ++ extra) -> entailed C -> entailed D.
  Proof.
    intros HD. assert (forall L, In L C -> In L D) by (intros; rewrite HD; auto with datatypes).
    intros [(A & ? & ?)|[(L & ? & ?)|(S & U & rest & ? & HC)]].
    - left. exists A. auto.
    - right. left. exists L. auto.
    - right. right. exists S, U, (rest ++ extra). now rewrite HD, HC, <- app_assoc.
  Qed.

  Lemma eligible_literal S U : eligible S U -> exists K, In K S /\ open M (atom_of K) /\
    forall A, K = Pos A -> forall L, In L (S ++ U) -> below (atom_of L) A \/ atom_of L = A.
  Proof.
    intros [(A & ? & ?)|[(K & HK & Hopen) Hunselected]]; [now exists (Neg A)|].
    destruct (greatest below below_wf atom_of below_total S) as (top & Hin & Htop);
      [now intros ->|].
    exists top. split; [auto|split].
    - destruct (Htop K HK) as [| <-]; auto. apply NNPP. intros Hassigned.
      eapply (no_two_cycle below below_wf); eauto.
    - intros A -> L [HL|HL]%in_app_or; auto. left.
      destruct (Hunselected L HL) as (K' & [|Heq]%Htop & Hbelow).
      + eapply total_transitive; eauto.
      + now rewrite Heq in Hbelow.
  Qed.

  Section Truth.
    Variable I : atom -> Prop.
    Hypothesis candidate : is_candidate I.

    Definition false_clause (C : clause) := forall L, In L C -> ~ holds I L.

    (* C loses a literal, gains smaller false ones, and is still entailed. *)
    Definition reducible C := exists K rest smaller,
      Permutation C (K :: rest) /\ entailed (smaller ++ rest) /\
      forall L, In L smaller -> below (atom_of L) (atom_of K) /\ ~ holds I L.

    Lemma candidate_extends L : In L M -> holds I L.
    Proof.
      destruct L as [A|A]; simpl; rewrite (candidate A); unfold open; [tauto|].
      specialize (consistent A). tauto.
    Qed.

    Lemma false_misses_model C : false_clause C -> ~ meets_model M C.
    Proof. intros Hfalse (L & HL & HM). apply (Hfalse L HL), candidate_extends, HM. Qed.

    Lemma reduce_by_resolution S U A :
      instance S U -> In (Neg A) S -> open M A -> I A -> reducible (S ++ U).
    Proof.
      intros Hinstance [rest Hadd]%Add_inv [Hopen _] HA.
      apply candidate in HA. destruct HA as [|(_ & S' & U' & rest' & ? & ? & ?)]; [easy|].
      exists (Neg A), (rest ++ U), (rest' ++ U'). eauto using Add_permutation.
    Qed.

    (* A greatest literal that stood alone would have been produced. *)
    Lemma reduce_by_factoring S U A :
      instance S U -> In (Pos A) S -> open M A -> false_clause (S ++ U) ->
      (forall L, In L (S ++ U) -> below (atom_of L) A \/ atom_of L = A) -> reducible (S ++ U).
    Proof.
      intros Hinstance HA Hopen Hfalse Htop.
      assert (HnA : ~ I A) by (apply (Hfalse (Pos A)); auto with datatypes).
      destruct (Add_inv _ _ HA) as [rest Hadd]. pose proof (Add_permutation _ _ _ U Hadd) as Hperm.
      destruct (classic (In (Pos A) (rest ++ U))) as [[others Hothers]%Add_inv|Halone].
      - exists (Pos A), (Pos A :: others), []. split; [|split; [simpl; eauto|easy]].
        now rewrite (Permutation_Add Hothers).
      - destruct HnA. apply candidate. right. split; auto. exists S, U, rest. do 2 (split; auto).
        intros L HL. assert (Hin : In L (S ++ U)) by (rewrite Hperm; now right).
        split; auto. destruct (Htop L Hin) as [| <-]; auto. exfalso. destruct L as [B|B]; auto.
        apply (Hfalse _ Hin), (Hfalse (Pos B)). auto with datatypes.
    Qed.

    Lemma false_instance_reducible S U : instance S U -> false_clause (S ++ U) -> reducible (S ++ U).
    Proof.
      intros Hinstance Hfalse.
      destruct (eligible_literal S U) as ([A|A] & HK & Hopen & Htop); auto using false_misses_model.
      - apply (reduce_by_factoring S U A); auto.
      - apply (reduce_by_resolution S U A); auto.
        apply NNPP, (Hfalse (Neg A)). auto with datatypes.
    Qed.

    Lemma false_entailed_reducible C : entailed C -> false_clause C -> reducible C.
    Proof.
      intros [(A & Hpos & Hneg)|[Hmeets|(S & U & extra & Hinstance & HC)]] Hfalse.
      - destruct (Hfalse _ Hneg (Hfalse _ Hpos)).
      - destruct (false_misses_model C Hfalse Hmeets).
      - destruct (false_instance_reducible S U Hinstance)
          as (K & rest & smaller & Hperm & Hentailed & Hsmaller).
        { intros L HL. apply Hfalse. rewrite HC. auto with datatypes. }
        exists K, (rest ++ extra), smaller. split; [now rewrite HC, Hperm|split; auto].
        apply (entailed_weaken (smaller ++ rest) _ extra); [now rewrite app_assoc|auto].
    Qed.

    Lemma no_false_entailed C : ~ (entailed C /\ false_clause C).
    Proof.
      revert C. apply (multiset_descent (fun L K => below (atom_of L) (atom_of K))).
      - apply wf_inverse_image, below_wf.
      - intros C D Hperm [Hentailed Hfalse]. split.
        + apply (entailed_weaken C D []); [now rewrite app_nil_r|auto].
        + intros L. rewrite <- Hperm. auto.
      - intros C [Hentailed Hfalse].
        destruct (false_entailed_reducible C) as (K & rest & smaller & Hperm & ? & Hsmaller); auto.
        exists K, rest, smaller. repeat split; auto; [apply Hsmaller|].
        intros L [HL|HL]%in_app_or; [now apply Hsmaller|]. apply Hfalse. rewrite Hperm. now right.
    Qed.
  End Truth.

  Theorem entailed_true : exists I, forall C, entailed C -> exists L, In L C /\ holds I L.
  Proof.
    destruct candidate_exists as [I HI]. exists I. intros C HC. apply NNPP. intros Hnone.
    apply (no_false_entailed I HI C). split; auto. intros L ? ?. eauto.
  Qed.
End Candidate.
