(* The three orders are well founded and stable under substitution. The
   proofs are direct inductions, with no appeal to Kruskal's theorem. *)

From Coq Require Import List Arith Lia.
From Trigsat Require Import Statement OrderStatement Syntax.
Import ListNotations.

Definition stable (R : term -> term -> Prop) :=
  forall sub t s, R t s -> R (on_term sub t) (on_term sub s).

Lemma head_on_terms sub f args : head f (map (on_term sub) args) = head f args.
Proof. unfold head. now rewrite map_length. Qed.

Lemma measure_then {A} (measure : A -> nat) (tie R : A -> A -> Prop) : well_founded tie ->
  (forall a b, R a b -> measure a < measure b \/ measure a = measure b /\ tie a b) ->
  well_founded R.
Proof.
  intros Htie HR b. remember (measure b) as n eqn:E. revert b E.
  induction (lt_wf n) as [n _ IHn]. intros b. induction (Htie b) as [b _ IHb]. intros ->.
  constructor. intros a [|[]]%HR; eauto.
Qed.

Lemma levels_ok level R : well_founded R -> stable R -> order_ok (with_levels level R).
Proof.
  intros Hwf Hstable. split.
  - pose (as_term A := let (p, args) := A : atom in App p args).
    apply (measure_then (fun A => let (p, args) := A : atom in level (head p args))
      (fun A B => R (as_term A) (as_term B))); [|now intros [] []].
    intros A. remember (as_term A) as t eqn:E. revert A E.
    induction (Hwf t). intros A ->. constructor. eauto.
  - intros sub [g ts] [f ss]. simpl. rewrite !head_on_terms.
    intros [|[? Hless%(Hstable sub)]]; auto.
Qed.

(** * Subterms *)

Lemma subterm_stable : stable subterm.
Proof. induction 1; simpl; eauto using subterm, in_map. Qed.

Lemma proper_subterm_stable : stable proper_subterm.
Proof.
  intros sub t ? (f & args & u & -> & ? & ?). exists f, (map (on_term sub) args), (on_term sub u).
  auto using in_map, subterm_stable.
Qed.

Lemma argument_proper t f args s : In t args -> subterm (App f args) s -> proper_subterm t s.
Proof.
  intros Ht. unfold proper_subterm.
  induction 1 as [|g ss u ? _ (? & ? & ? & -> & ? & ?)]; do 3 eexists; eauto using subterm.
Qed.

Lemma variable_has_no_subterm t x : ~ proper_subterm t (Var x).
Proof. intros (? & ? & ? & E & _). discriminate. Qed.

Definition sum {A} (m : A -> nat) l := list_sum (map m l).

Lemma sum_app {A} (m : A -> nat) l l' : sum m (l ++ l') = sum m l + sum m l'.
Proof. unfold sum. now rewrite map_app, list_sum_app. Qed.

Lemma sum_cons {A} (m : A -> nat) a l : sum m (a :: l) = m a + sum m l.
Proof. reflexivity. Qed.

Lemma sum_member {A} (m : A -> nat) a l : In a l -> m a <= sum m l.
Proof. intros (? & ? & ->)%in_split. rewrite sum_app, sum_cons. lia. Qed.

Lemma subterm_measure (m : term -> nat) :
  (forall f args, sum m args <= m (App f args)) -> forall t s, subterm t s -> m t <= m s.
Proof.
  intros Hm. induction 1 as [|f args s Hs%(sum_member m)]; auto. specialize (Hm f args). lia.
Qed.

(** * Comparing heads, then arguments *)

Lemma lex_length R ts ss : lex R ts ss -> length ts = length ss.
Proof. induction 1; simpl; auto. Qed.

Lemma lex_map (R R' : term -> term -> Prop) g ts ss :
  lex R ts ss -> (forall t s, In t ts -> In s ss -> R t s -> R' (g t) (g s)) ->
  lex R' (map g ts) (map g ss).
Proof. induction 1; simpl; intros; [apply First; rewrite ?map_length|apply Next]; auto. Qed.

Lemma lex_wf R : well_founded R -> well_founded (lex R).
Proof.
  intros Hwf ss. remember (length ss) as n eqn:E. revert ss E.
  induction n as [|n IHn]; intros [|s ss] E; try discriminate; [constructor; inversion 1|].
  apply eq_add_S in E. revert ss E. induction (Hwf s) as [s _ IHs]. intros ss E.
  induction (IHn ss E) as [ss _ IHss]. constructor. inversion 1; subst.
  - auto.
  - apply IHss; auto. symmetry. eapply lex_length; eauto.
Qed.

Definition arguments t := match t with Var _ => [] | App _ args => args end.
Definition root_precedence (precedence : symbol -> nat) t :=
  match t with Var _ => 0 | App f args => precedence (head f args) end.

Lemma by_head_stable precedence (R : term -> term -> Prop) sub t s :
  by_head precedence R t s ->
  (forall u v, In u (arguments t) -> In v (arguments s) ->
     R u v -> R (on_term sub u) (on_term sub v)) ->
  by_head precedence R (on_term sub t) (on_term sub s).
Proof.
  destruct 1; simpl; intros; [apply Precedence|apply Arguments];
    rewrite ?head_on_terms; eauto using lex_map.
Qed.

Definition accessible_arguments R t := forall u, In u (arguments t) -> Acc R u.

Lemma by_head_induction precedence R (P : term -> Prop) :
  (forall s, accessible_arguments R s ->
     (forall t, by_head precedence R t s -> accessible_arguments R t -> P t) -> P s) ->
  forall s, accessible_arguments R s -> P s.
Proof.
  intros Hstep. pose (safe t s := R t s /\ Acc R s).
  assert (Hsafe : well_founded safe).
  { assert (H : forall s, Acc R s -> Acc safe s) by (induction 1; constructor; intros ? []; auto).
    intros s. constructor. intros t [Ht Hs]. eapply H, Acc_inv; eauto. }
  assert (Hwf : well_founded (by_head precedence safe)).
  { apply (measure_then (root_precedence precedence) (fun t s => lex safe (arguments t) (arguments s))).
    - intros s. remember (arguments s) as ss eqn:E. revert s E.
      induction (lex_wf _ Hsafe ss). intros s ->. constructor. eauto.
    - destruct 1 as [|f ts ss Hlex]; simpl; auto. unfold head. rewrite (lex_length _ _ _ Hlex). auto. }
  intros s. induction (Hwf s) as [s _ IH]. intros Hs. apply Hstep; auto. intros t Ht. apply IH.
  destruct Ht as [|f ts ss Hlex]; [now apply Precedence|apply Arguments].
  rewrite <- (map_id ts), <- (map_id ss). apply (lex_map R); auto. split; auto.
Qed.

(** * The lexicographic path order *)

Section Path.
  Variable precedence : symbol -> nat.
  Notation below := (path precedence).

  Lemma path_subterm t s : proper_subterm t s -> below t s.
  Proof.
    intros (f & args & u & -> & Hu & Hsub). apply (PathArgument _ _ _ _ u Hu). clear Hu.
    induction Hsub; eauto using PathArgument.
  Qed.

  Lemma path_stable : stable below.
  Proof.
    intros sub t. induction t as [x|g ts IHt] using term_induction;
      intros s; induction s as [y|f ss IHs] using term_induction;
      inversion 1 as [? ? Hproper|? ? ? u Hu Hbelow|? ? ? Hall Hhead]; subst;
      try (now apply path_subterm, proper_subterm_stable); try (now inversion Hhead).
    1, 2: apply (PathArgument _ _ _ _ (on_term sub u)); [now apply in_map|];
      destruct Hbelow as [<-|]; auto.
    apply PathHead.
    - intros ? (t & <- & Ht)%in_map_iff. auto.
    - apply (by_head_stable _ _ sub _ _ Hhead). auto.
  Qed.

  Lemma path_accessible s : accessible_arguments below s -> Acc below s.
  Proof.
    revert s. apply (by_head_induction precedence). intros s Hs IH.
    assert (Hvar : forall x, Acc below (Var x)).
    { constructor. inversion 1 as [| |? ? ? ? Hhead]; [|inversion Hhead].
      edestruct variable_has_no_subterm; eauto. }
    constructor. intros t. induction t as [x|g ts IHt] using term_induction; auto.
    inversion 1 as [|? ? ? u Hu [->|Hbelow]|? ? ? Hall Hhead]; subst.
    - now apply Hs.
    - exact (Acc_inv (Hs u Hu) Hbelow).
    - apply IH; auto. intros u Hu. auto.
  Qed.

  Lemma path_wf : well_founded below.
  Proof. intros s. induction s using term_induction; now apply path_accessible. Qed.
End Path.

Theorem path_admissible : path_is_admissible.
Proof. intros precedence level. apply levels_ok; [apply path_wf|apply path_stable]. Qed.

(** * The Knuth-Bendix order *)

Lemma sum_submultiset (m : nat -> nat) l : forall l',
  (forall x, count_occ Nat.eq_dec l x <= count_occ Nat.eq_dec l' x) -> sum m l <= sum m l'.
Proof.
  induction l as [|y l IH]; intros l' Hcount; [apply Nat.le_0_l|].
  destruct (in_split y l') as (front & back & ->).
  { apply (count_occ_In Nat.eq_dec). specialize (Hcount y). rewrite count_occ_cons_eq in Hcount; lia. }
  enough (H : sum m l <= sum m (front ++ back)) by (rewrite sum_app, !sum_cons in *; lia).
  apply IH. intros x. specialize (Hcount x). rewrite count_occ_app in *. simpl in Hcount.
  destruct (Nat.eq_dec y x); lia.
Qed.

Definition count x t := count_occ Nat.eq_dec (term_vars t) x.

Lemma count_arguments x f args : count x (App f args) = sum (count x) args.
Proof. unfold count. simpl. induction args; simpl; auto. now rewrite count_occ_app, IHargs. Qed.

Lemma count_on_term sub x t : count x (on_term sub t) = sum (fun y => count x (sub y)) (term_vars t).
Proof.
  induction t as [y|f args IH] using term_induction; simpl; [now rewrite sum_cons|].
  rewrite count_arguments. induction args; simpl in *; auto.
  rewrite sum_cons, sum_app, IH, IHargs; auto.
Qed.

Lemma no_more_variables_stable : stable no_more_variables.
Proof.
  intros sub t s H x. change (count x (on_term sub t) <= count x (on_term sub s)).
  rewrite !count_on_term. now apply sum_submultiset.
Qed.

Lemma no_more_variables_proper t s : proper_subterm t s -> no_more_variables t s.
Proof.
  intros (f & args & u & -> & ? & ?) x. apply (subterm_measure (count x)); eauto using subterm.
  intros. now rewrite count_arguments.
Qed.

Section KnuthBendix.
  Variables (precedence weight : symbol -> nat) (variable_weight : nat).
  Hypothesis admissible : weights_ok precedence weight variable_weight.
  Notation below := (knuth_bendix precedence weight variable_weight).
  Notation w := (weigh weight variable_weight).

  Lemma weigh_arguments f args : w (App f args) = weight (head f args) + sum w args.
  Proof. reflexivity. Qed.

  Lemma weigh_least t : variable_weight <= w t.
  Proof.
    induction t as [|f [|u args] IH] using term_induction; simpl; auto.
    - rewrite Nat.add_0_r. apply admissible.
    - specialize (IH u (or_introl eq_refl)). lia.
  Qed.

  Lemma weigh_on_term sub t :
    w (on_term sub t) = w t + sum (fun x => w (sub x) - variable_weight) (term_vars t).
  Proof.
    induction t as [x|f args IH] using term_induction; simpl.
    - pose proof (weigh_least (sub x)). cbn. lia.
    - rewrite head_on_terms, <- Nat.add_assoc. f_equal. induction args; simpl in *; auto.
      rewrite sum_app, IH, IHargs; auto. lia.
  Qed.

  Lemma argument_lighter f args u :
    In u args -> w u < w (App f args) \/ args = [u] /\ weight (f, 1) = 0.
  Proof.
    destruct admissible as [Hpositive _]. rewrite weigh_arguments.
    intros ([|v front] & back & ->)%in_split; [destruct back as [|v back]|];
      try pose proof (weigh_least v); rewrite sum_app, !sum_cons; try (left; lia).
    unfold head. simpl. destruct (weight (f, 1)); [auto|left; lia].
  Qed.

  Lemma knuth_bendix_subterm t : forall s, proper_subterm t s -> below t s.
  Proof.
    induction t as [x|g ts IH] using term_induction; intros s Hproper;
      pose proof (no_more_variables_proper _ _ Hproper) as Hvars;
      pose proof Hproper as (f & args & u & -> & Hu & Hsub);
      pose proof (subterm_measure w (fun _ _ => Nat.le_add_l _ _) _ _ Hsub) as Hle;
      (destruct (argument_lighter f args u Hu) as [|[-> Hzero]]; [apply Lighter; auto; lia|]);
      assert (Hsame : w (App f [u]) = w u) by (simpl; unfold head; simpl; lia);
      (apply Nat.lt_eq_cases in Hle; destruct Hle; [apply Lighter; auto; lia|]).
    - apply TiedVariable; auto. lia.
    - apply TiedHead; [auto|lia|].
      assert (Hdecide : head g ts = (f, 1) \/ head g ts <> (f, 1)) by repeat decide equality.
      destruct Hdecide as [[= -> Hlength]|]; [|now apply Precedence, admissible].
      destruct ts as [|t [|]]; try discriminate. apply Arguments, First; auto.
      apply IH; [now left|]. apply (argument_proper t f [t]); simpl; auto.
  Qed.

  Lemma knuth_bendix_stable : stable below.
  Proof.
    intros sub t s. revert t.
    assert (Hstep : forall t s, below t s ->
      (forall u v, In v (arguments s) -> below u v -> below (on_term sub u) (on_term sub v)) ->
      below (on_term sub t) (on_term sub s)).
    { clear s. destruct 1 as [t s Hvars|x s _ _ Hproper|t s Hvars ? Hhead]; intros IH;
        [|now apply knuth_bendix_subterm, proper_subterm_stable|];
        pose proof (sum_submultiset (fun x => w (sub x) - variable_weight) _ _ Hvars);
        apply (no_more_variables_stable sub) in Hvars;
        pose proof (weigh_on_term sub t); pose proof (weigh_on_term sub s).
      - apply Lighter; auto. lia.
      - destruct (Nat.eq_dec (w (on_term sub t)) (w (on_term sub s))).
        + apply TiedHead; auto using by_head_stable.
        + apply Lighter; auto. lia. }
    induction s using term_induction; intros t Ht; apply Hstep; simpl; auto. easy.
  Qed.

  (* Only a unary symbol of weight 0 has an argument as heavy as itself, and
     no other symbol is above it. *)
  Lemma tied_arguments_accessible t s :
    (forall u, w u < w t -> Acc below u) -> by_head precedence below t s ->
    accessible_arguments below s -> accessible_arguments below t.
  Proof.
    intros Hlighter Hhead Hs u Hu. destruct Hhead as [g ts f ss Hprecedence|g ts ss Hlex];
      destruct (argument_lighter g ts u Hu) as [|[-> Hzero]]; auto.
    - exfalso. change (head g [u]) with (g, 1) in Hprecedence.
      enough (precedence (head f ss) < precedence (g, 1)) by lia.
      apply admissible; auto. intros E. rewrite E in Hprecedence. lia.
    - inversion Hlex as [? v ? ? Hbelow|? ? ? Hnil]; subst; [|inversion Hnil].
      exact (Acc_inv (Hs v (or_introl eq_refl)) Hbelow).
  Qed.

  Lemma knuth_bendix_accessible n : (forall u, w u < n -> Acc below u) ->
    forall s, accessible_arguments below s -> w s = n -> Acc below s.
  Proof.
    intros Hlighter. refine (by_head_induction precedence below _ _). intros s Hs IH <-.
    constructor. intros t Ht. destruct Ht as [|x s _ Htied _|t s _ Htied Hhead]; auto.
    - constructor. inversion 1 as [| |? ? ? ? Hhead]; subst.
      + apply Hlighter. lia.
      + edestruct variable_has_no_subterm; eauto.
      + inversion Hhead.
    - apply IH; auto. apply (tied_arguments_accessible t s); auto. now rewrite Htied.
  Qed.

  Lemma knuth_bendix_wf : well_founded below.
  Proof.
    enough (H : forall n s, w s < n -> Acc below s) by (intros s; apply (H (S (w s))); auto).
    induction n as [|n IHn]; [easy|].
    induction s as [x|f args IH] using term_induction; intros Hs;
      (apply knuth_bendix_accessible with (3 := eq_refl); [intros; apply IHn; lia|]); [easy|].
    intros u Hu. apply IH; auto. apply (sum_member w) in Hu. rewrite weigh_arguments in Hs.
    simpl in Hu. lia.
  Qed.
End KnuthBendix.

Theorem knuth_bendix_admissible : knuth_bendix_is_admissible.
Proof.
  intros precedence weight level variable_weight Hweights.
  apply levels_ok; [now apply knuth_bendix_wf|now apply knuth_bendix_stable].
Qed.

(** * The subterm order *)

Fixpoint size t := match t with Var _ => 1 | App _ args => S (list_sum (map size args)) end.

Lemma size_subterm t s : subterm t s -> size t <= size s.
Proof. apply subterm_measure. intros. apply Nat.le_succ_diag_r. Qed.

Lemma size_proper t s : proper_subterm t s -> size t < size s.
Proof.
  intros (f & args & u & -> & Hu%(sum_member size) & Hsub%size_subterm). unfold sum in Hu. simpl. lia.
Qed.

Lemma size_pairs ts ss : Forall2 subterm ts ss -> sum size ts <= sum size ss /\
  forall t s, In (t, s) (combine ts ss) -> proper_subterm t s -> sum size ts < sum size ss.
Proof.
  induction 1 as [|u v ts ss Hsub%size_subterm _ [Hle Hlt]]; [easy|].
  rewrite !sum_cons. split; [lia|]. intros t s [[= -> ->]|Hin] Hproper.
  - apply size_proper in Hproper. lia.
  - specialize (Hlt t s Hin Hproper). lia.
Qed.

Lemma argumentwise_wf precedence : well_founded (argumentwise precedence).
Proof.
  apply (measure_then (fun t => sum size (arguments t)) _ _
    (well_founded_ltof _ (root_precedence precedence))).
  destruct 1 as [g ts f ss extra [Hle Hlt]%size_pairs Hstrict]. unfold ltof. simpl. rewrite sum_app.
  destruct Hstrict as [(t & s & Hin & Hproper)|[Hextra|]]; [| |lia].
  - specialize (Hlt t s Hin Hproper). lia.
  - destruct extra as [|[] extra]; [easy| |]; rewrite sum_cons; simpl; lia.
Qed.

Lemma argumentwise_stable precedence : stable (argumentwise precedence).
Proof.
  intros sub lower upper [g ts f ss extra Hpairs Hstrict]. simpl. rewrite map_app. constructor.
  - clear Hstrict. induction Hpairs; simpl; auto using subterm_stable.
  - rewrite <- map_app, !head_on_terms. destruct Hstrict as [(t & s & Hin & Hproper)|[|]]; auto.
    + left. exists (on_term sub t), (on_term sub s). split; [|now apply proper_subterm_stable].
      induction Hpairs; simpl in *; [tauto|]. destruct Hin as [[= -> ->]|]; auto.
    + right. left. now destruct extra.
Qed.

Theorem subterm_admissible : subterm_is_admissible.
Proof.
  intros precedence level. apply levels_ok; [apply argumentwise_wf|apply argumentwise_stable].
Qed.
