(* Facts on terms and substitutions, and a numbering of the atoms. *)

From Coq Require Import List Permutation Arith Cantor.
From Trigsat Require Import Statement.
Import ListNotations.

Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) ->
  (forall f args, (forall t, In t args -> P t) -> P (App f args)) ->
  forall t, P t.
Proof.
  intros Hvar Happ. fix IH 1. intros [x|f args]; [apply Hvar|apply Happ].
  induction args as [|u args IHargs]; intros t Ht; [destruct Ht|destruct Ht as [<-|Ht]].
  - apply IH.
  - apply IHargs, Ht.
Qed.

(** * Substitutions are equal on a clause when they are equal on its variables *)

Definition agree (s u : substitution) (xs : list nat) := forall x, In x xs -> s x = u x.

Lemma agree_map {A} (on : substitution -> A -> A) (vars_of : A -> list nat) s u l :
  (forall e, In e l -> on s e = on u e <-> agree s u (vars_of e)) ->
  map (on s) l = map (on u) l <-> agree s u (flat_map vars_of l).
Proof.
  intros H. rewrite map_ext_in_iff. split.
  - intros Heq x (e & He & Hx)%in_flat_map. apply (H e He); auto.
  - intros Hagree e He. apply (H e He). intros x Hx. apply Hagree, in_flat_map. eauto.
Qed.

Lemma agree_term s u t : on_term s t = on_term u t <-> agree s u (term_vars t).
Proof.
  induction t as [x|f args IH] using term_induction; simpl.
  - split; [now intros H ? [<-|[]]|intros H; apply H; now left].
  - rewrite <- (agree_map on_term term_vars s u args IH). split; congruence.
Qed.

Lemma agree_atom s u A : on_atom s A = on_atom u A <-> agree s u (atom_vars A).
Proof.
  destruct A. simpl. rewrite <- (agree_map on_term) by auto using agree_term. split; congruence.
Qed.

Lemma agree_clause s u C : on_clause s C = on_clause u C <-> agree s u (vars C).
Proof.
  apply (agree_map on_literal). intros [A|A] _; simpl; rewrite <- agree_atom; split; congruence.
Qed.

(** * Identity and composition *)

Lemma on_term_id t : on_term Var t = t.
Proof.
  induction t using term_induction; simpl; f_equal. rewrite <- map_id. now apply map_ext_in.
Qed.

Lemma on_literal_id L : on_literal Var L = L.
Proof. destruct L as [[]|[]]; simpl; now rewrite (map_ext _ _ on_term_id), map_id. Qed.

Lemma on_clause_id C : on_clause Var C = C.
Proof. unfold on_clause. now rewrite (map_ext _ _ on_literal_id), map_id. Qed.

Lemma on_literal_ground s M L : vars M = [] -> In L M -> on_literal s L = L.
Proof.
  intros Hground HL. rewrite <- on_literal_id. revert L HL.
  apply map_ext_in_iff, agree_clause. now rewrite Hground.
Qed.

Definition compose (d s : substitution) : substitution := fun x => on_term d (s x).

Lemma on_term_compose d s t : on_term d (on_term s t) = on_term (compose d s) t.
Proof.
  induction t using term_induction; simpl; auto. f_equal. rewrite map_map. now apply map_ext_in.
Qed.

Lemma on_atom_compose d s A : on_atom d (on_atom s A) = on_atom (compose d s) A.
Proof. destruct A. simpl. f_equal. rewrite map_map. apply map_ext, on_term_compose. Qed.

Lemma on_clause_compose d s C : on_clause d (on_clause s C) = on_clause (compose d s) C.
Proof.
  unfold on_clause. rewrite map_map. apply map_ext. intros []; simpl; now rewrite on_atom_compose.
Qed.

Lemma on_clause_app s C D : on_clause s (C ++ D) = on_clause s C ++ on_clause s D.
Proof. apply map_app. Qed.

Lemma atom_of_on_literal s L : atom_of (on_literal s L) = on_atom s (atom_of L).
Proof. now destruct L. Qed.

(** * Atoms are countable *)

Definition pair_code m n := Cantor.to_nat (m, n).

Lemma pair_code_injective m n m' n' : pair_code m n = pair_code m' n' -> m = m' /\ n = n'.
Proof. intros H%(to_nat_inj (m, n) (m', n')). now inversion H. Qed.

Opaque pair_code.

Definition list_code := fold_right (fun n rest => S (pair_code n rest)) 0.

Fixpoint term_code t :=
  match t with
  | Var x => pair_code 0 x
  | App f args => pair_code (S f) (list_code (map term_code args))
  end.

Definition atom_code A := let (p, args) := A : atom in term_code (App p args).

Lemma term_code_injective t : forall u, term_code t = term_code u -> t = u.
Proof.
  induction t as [x|f args IH] using term_induction;
    intros [y|g args'] [Hhead Hargs]%pair_code_injective; try congruence.
  f_equal; [congruence|]. clear Hhead. revert args' Hargs.
  induction args as [|t args IHargs]; intros [|u args'] Hargs; try easy.
  apply eq_add_S, pair_code_injective in Hargs. destruct Hargs. simpl in IH. f_equal; auto.
Qed.

Lemma atom_code_injective A B : atom_code A = atom_code B -> A = B.
Proof. destruct A, B. intros H%term_code_injective. congruence. Qed.
