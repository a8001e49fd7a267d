(* What is proved of the orders: each kind in spec/certificate.md, with levels
   on predicates, meets [order_ok]. Every relation reads "t is below s". *)

From Coq Require Import List Arith.
From Trigsat Require Import Statement.
Import ListNotations.

(* A name and a number of arguments, so that every term is well formed. *)
Definition symbol : Type := nat * nat.
Definition head (f : nat) (args : list term) : symbol := (f, length args).

Inductive subterm (t : term) : term -> Prop :=
| Itself : subterm t t
| Inside f args s : In s args -> subterm t s -> subterm t (App f args).

Definition proper_subterm t s := exists f args u, s = App f args /\ In u args /\ subterm t u.

Inductive lex (R : term -> term -> Prop) : list term -> list term -> Prop :=
| First t s ts ss : R t s -> length ts = length ss -> lex R (t :: ts) (s :: ss)
| Next t ts ss : lex R ts ss -> lex R (t :: ts) (t :: ss).

Section Orders.
  Variables precedence weight level : symbol -> nat.
  Variable variable_weight : nat.

  Inductive by_head (R : term -> term -> Prop) : term -> term -> Prop :=
  | Precedence g ts f ss :
      precedence (head g ts) < precedence (head f ss) -> by_head R (App g ts) (App f ss)
  | Arguments f ts ss : lex R ts ss -> by_head R (App f ts) (App f ss).

  Fixpoint weigh t :=
    match t with
    | Var _ => variable_weight
    | App f args => weight (head f args) + list_sum (map weigh args)
    end.

  Definition no_more_variables t s :=
    forall x, count_occ Nat.eq_dec (term_vars t) x <= count_occ Nat.eq_dec (term_vars s) x.

  Inductive knuth_bendix : term -> term -> Prop :=
  | Lighter t s : no_more_variables t s -> weigh t < weigh s -> knuth_bendix t s
  | TiedVariable x s : no_more_variables (Var x) s -> weigh (Var x) = weigh s ->
      proper_subterm (Var x) s -> knuth_bendix (Var x) s
  | TiedHead t s : no_more_variables t s -> weigh t = weigh s ->
      by_head knuth_bendix t s -> knuth_bendix t s.

  Definition weights_ok :=
    0 < variable_weight /\
    (forall c, variable_weight <= weight (c, 0)) /\
    forall f g, weight (f, 1) = 0 -> g <> (f, 1) -> precedence g < precedence (f, 1).

  Inductive path : term -> term -> Prop :=
  | PathVariable x s : proper_subterm (Var x) s -> path (Var x) s
  | PathArgument t f ss u : In u ss -> t = u \/ path t u -> path t (App f ss)
  | PathHead g ts s : (forall t, In t ts -> path t s) ->
      by_head path (App g ts) s -> path (App g ts) s.

  Inductive argumentwise : term -> term -> Prop :=
  | Argumentwise g ts f ss extra : Forall2 subterm ts ss ->
      (exists t s, In (t, s) (combine ts ss) /\ proper_subterm t s) \/ extra <> [] \/
      precedence (head g ts) < precedence (head f (ss ++ extra)) ->
      argumentwise (App g ts) (App f (ss ++ extra)).

  Definition with_levels (R : term -> term -> Prop) (A B : atom) :=
    let (g, ts) := A in let (f, ss) := B in
    level (head g ts) < level (head f ss) \/
    level (head g ts) = level (head f ss) /\ R (App g ts) (App f ss).
End Orders.

Definition knuth_bendix_is_admissible := forall precedence weight level variable_weight,
  weights_ok precedence weight variable_weight ->
  order_ok (with_levels level (knuth_bendix precedence weight variable_weight)).

Definition path_is_admissible := forall precedence level,
  order_ok (with_levels level (path precedence)).

Definition subterm_is_admissible := forall precedence level,
  order_ok (with_levels level (argumentwise precedence)).
