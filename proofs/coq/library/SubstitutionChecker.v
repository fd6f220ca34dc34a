(* The checker of growth for a set that has only the types which occur, and the proof that what it accepts is true.

   Each letter becomes a square of k x k letters, and stands for a case of GrowthChecker.v. Letter 0 is off the quadrant,
   and letter 1 at the origin. The listed 2x2 blocks must hold the origin's and be closed under the substitution, so they
   hold every block of the quadrant. In each of them the last case must follow from its two neighbours. *)

From Coq Require Import Bool Lia.
From Tileproof Require Import Definitions Windows Patterns Quadrant Lookup GrowthChecker.

Record letter := Letter { number : N; image : list (list N); meaning : case }.
Record quad := Quad { before_both : N; before_y : N; before_x : N; own : N }.

Definition same_quad (a b : quad) : {a = b} + {a <> b} := ltac:(decide equality; apply N.eq_dec).
Definition quad_key q := with_number (own q) (with_number (before_x q) (with_number (before_y q) (N.succ_pos (before_both q)))).

Section Checker.
  Context (T : table) (L : layout) (w h : nat) (k : Z) (named : N -> option letter) (near : positive -> list quad).

  Definition child (a : N) (i j : Z) : N :=
    match a, named a with
    | Npos _, Some l => nth (Z.to_nat i) (nth (Z.to_nat j) (image l) []) 0%N
    | _, _ => 0%N
    end.
  Definition step_back i := if i =? 0 then k - 1 else i - 1.
  Definition child_quad q i j :=
    let behind := if i =? 0 then before_x q else own q in
    Quad (child (if j =? 0 then if i =? 0 then before_both q else before_y q else behind) (step_back i) (step_back j))
      (child (if j =? 0 then before_y q else own q) i (step_back j)) (child behind (step_back i) j) (child (own q) i j).
  Definition present q := existsb (fun other => yes (same_quad other q)) (near (quad_key q)).

  Definition case_of (a : N) := match a with N0 => None | _ => option_map meaning (named a) end.
  Definition expected behind below :=
    match behind, below with
    | Some a, Some b => completing L a b | Some a, None => along_x L a | None, Some b => along_y L b | None, None => at_origin w h
    end.
  Definition follows q :=
    match case_of (own q) with
    | Some c => yes (same_inputs (given c) (expected (case_of (before_x q)) (case_of (before_y q))))
    | None => false
    end.
  Definition offsets := map Z.of_nat (seq 0 (Z.to_nat k)).
  Definition sound q := follows q && forallb (fun i => forallb (fun j => present (child_quad q i j)) offsets) offsets.
End Checker.

Definition letter_named (letters : list letter) : N -> option letter :=
  let near := lookup (fun l => N.succ_pos (number l)) letters in fun a => hd_error (near (N.succ_pos a)).

Definition check_substitution T L w h entries k letters quads :=
  let named := letter_named letters in
  let near := lookup quad_key quads in
  (2 <=? w)%nat && (2 <=? h)%nat && (0 <? threshold T)%N && (2 <=? k) &&
  forallb (case_holds T L (quick_value entries) (bonds_from T) (holders (types T))) (map meaning letters) &&
  present near (Quad 0 0 0 1) && forallb (sound L w h k named near) quads.

Section Letters.
  Context (L : layout) (w h : nat) (k : Z) (named : N -> option letter) (quads : list quad).
  Hypothesis growing : 2 <= k.
  Hypothesis start : present (lookup quad_key quads) (Quad 0 0 0 1) = true.
  Hypothesis all_sound : forallb (sound L w h k named (lookup quad_key quads)) quads = true.

  (* The letters after n steps. *)
  Fixpoint stage (n : nat) x y : N :=
    match n with
    | O => if (x <? 0) || (y <? 0) then 0%N else 1%N
    | S m => child named (stage m (x / k) (y / k)) (x mod k) (y mod k)
    end.
  Definition quad_at n x y := Quad (stage n (x - 1) (y - 1)) (stage n x (y - 1)) (stage n (x - 1) y) (stage n x y).

  Lemma stage_off n : forall x y, x < 0 \/ y < 0 -> stage n x y = 0%N.
  Proof.
    induction n as [|n IH]; intros x y off; cbn [stage].
    - destruct (Z.ltb_spec x 0), (Z.ltb_spec y 0); auto; lia.
    - rewrite IH; [reflexivity|]. destruct off; [left | right]; apply Z.div_lt_upper_bound; lia.
  Qed.

  Lemma present_listed q : present (lookup quad_key quads) q = true -> In q quads.
  Proof. intros found. apply existsb_exists in found as (other & listed & E). apply yes_true in E as <-. now apply in_lookup in listed. Qed.

  Lemma one_back z : (z - 1) / k = (if z mod k =? 0 then z / k - 1 else z / k) /\ (z - 1) mod k = step_back k (z mod k).
  Proof.
    pose proof (step_in_cell k (z - 1) ltac:(lia)) as step. rewrite Z.sub_add in step.
    pose proof (Z.mod_pos_bound (z - 1) k ltac:(lia)). unfold step_back.
    generalize dependent ((z - 1) mod k). generalize ((z - 1) / k), (z / k), (z mod k). intros a b c d ? ?.
    destruct (Z.eqb_spec c 0); lia.
  Qed.

  Lemma remainder_listed z : In (z mod k) (offsets k).
  Proof.
    pose proof (Z.mod_pos_bound z k ltac:(lia)) as range. revert range. generalize (z mod k). intros i ?.
    apply in_map_iff. exists (Z.to_nat i). split; [|apply in_seq]; lia.
  Qed.

  Lemma quad_listed n : forall x y, 0 <= x <= Z.of_nat n -> 0 <= y <= Z.of_nat n -> In (quad_at n x y) quads.
  Proof.
    induction n as [|n IH]; intros x y ? ?; apply present_listed.
    - replace x with 0 by lia. replace y with 0 by lia. exact start.
    - assert (smaller : forall z, 0 <= z <= Z.of_nat (S n) -> 0 <= z / k <= Z.of_nat n).
      { intros z ?. split; [apply Z.div_pos; lia | apply Z.lt_succ_r, Z.div_lt_upper_bound; nia]. }
      pose proof (proj1 (forallb_forall _ _) all_sound _ (IH (x / k) (y / k) ltac:(auto) ltac:(auto))) as parent.
      apply andb_true_iff in parent as [_ parent]. rewrite forallb_forall in parent. specialize (parent _ (remainder_listed x)).
      rewrite forallb_forall in parent. rewrite <- (parent _ (remainder_listed y)). f_equal. unfold quad_at, child_quad.
      cbn [stage own before_x before_y before_both]. destruct (one_back x) as [-> ->], (one_back y) as [-> ->].
      now destruct (x mod k =? 0), (y mod k =? 0).
  Qed.

  Lemma stage_follows n x y : 0 <= x <= Z.of_nat n -> 0 <= y <= Z.of_nat n ->
    exists c, case_of named (stage n x y) = Some c /\
      given c = expected L w h (case_of named (stage n (x - 1) y)) (case_of named (stage n x (y - 1))).
  Proof.
    intros across up. pose proof (proj1 (forallb_forall _ _) all_sound _ (quad_listed n x y across up)) as fact.
    apply andb_true_iff in fact as [fact _]. unfold follows in fact. cbn [quad_at own before_x before_y] in fact.
    destruct (case_of named (stage n x y)) as [c|]; [|easy]. exists c. now apply yes_true in fact.
  Qed.
End Letters.

Section Soundness.
  Context (T : table) (L : layout) (w h : nat) (entries : list (window * cell)) (cases : list case).
  Context (wide : (2 <= w)%nat) (high : (2 <= h)%nat) (warm : (0 < threshold T)%N).
  Context (P : picture) (pattern : is_pattern (listed_rule w h entries) P).
  Context (R : Z -> Z -> option (tile N)) (growth : solves (first_binder T L w h P) R).
  Hypothesis all_hold : forallb (case_holds T L (quick_value entries) (bonds_from T) (holders (types T))) cases = true.

  Let fits := is_case L w h cases P R.

  Lemma next_inputs x y behind below :
    match behind with Some a => fits (x - 1) y a | None => x = 0 end ->
    match below with Some b => fits x (y - 1) b | None => y = 0 end ->
    expected L w h behind below = inputs_at L w h P R x y.
  Proof.
    pose proof (fun i j => off_quadrant _ R i j growth) as off. pose proof (fun i j => pattern_off _ P i j pattern) as blank.
    destruct behind as [a|], below as [b|]; cbn [expected].
    - intros at_a at_b. unfold completing.
      eapply hands_on_x in at_a as from_a; eauto. destruct from_a as (-> & _ & -> & _).
      eapply hands_on_y in at_b as from_b; eauto. destruct from_b as (-> & _ & ->).
      now rewrite (proj1 (proj2 at_a)), (proj1 (proj2 at_b)).
    - intros fact ->. unfold along_x. eapply hands_on_x in fact as handed; eauto. destruct handed as (-> & -> & -> & _).
      destruct fact as (_ & -> & _). unfold inputs_at, window_at. cbn [from_x within_x seen fst snd].
      rewrite (off x (0 - 1)) by lia. do 2 f_equal. rewrite Z.div_0_l by easy. apply block_eq. intros. now rewrite !blank by lia.
    - intros -> fact. unfold along_y. eapply hands_on_y in fact as handed; eauto. destruct handed as (-> & -> & ->).
      destruct fact as (_ & -> & _). unfold inputs_at, window_at. cbn [from_y within_y seen fst snd].
      rewrite (off (0 - 1)) by lia. do 2 f_equal. rewrite Z.div_0_l by easy. apply ending_eq. intros. now rewrite !blank by lia.
    - intros -> ->. unfold inputs_at, at_origin. rewrite !off by lia. f_equal.
      rewrite Z.div_0_l by easy. apply window_eq; [lia|]. intros. symmetry. apply blank. lia.
  Qed.

  Lemma next_case x y behind below c : 0 <= x -> 0 <= y -> In c cases -> given c = expected L w h behind below ->
    match behind with Some a => fits (x - 1) y a | None => x = 0 end ->
    match below with Some b => fits x (y - 1) b | None => y = 0 end -> fits x y c.
  Proof.
    intros ? ? listed E at_a at_b. rewrite (next_inputs x y) in E by assumption.
    destruct (case_facts T L w h entries cases warm all_hold c listed) as (valued & _ & alone & _). rewrite E in valued, alone.
    repeat split; auto.
    - rewrite (proj1 (growth x y)).
      + unfold first_binder. destruct binders as [|t rest]; [now destruct (proj2 (alone _) eq_refl)|].
        cbn. f_equal. apply alone. now left.
      + repeat split; auto; [destruct behind | destruct below]; auto; right;
          [destruct at_a as (_ & _ & -> & _) | destruct at_b as (_ & _ & -> & _)]; discriminate.
    - rewrite <- valued. eapply Q_value; eauto. repeat split; auto; [destruct behind | destruct below]; auto; right;
        [destruct at_a as (_ & _ & _ & ->) | destruct at_b as (_ & _ & _ & ->)]; discriminate.
  Qed.

  Hypothesis everywhere : forall x y, 0 <= x -> 0 <= y -> exists c, fits x y c.

  Lemma covered_grows : grows (system_of T) (laid_out L P).
  Proof.
    pose proof (fun i j => off_quadrant _ R i j growth) as off.
    pose proof (case_facts T L w h entries cases warm all_hold) as facts. apply (rectilinear_grows (system_of T) L R warm).
    - rewrite (proj1 (growth 0 0)) by (unfold reached; lia). unfold first_binder, inputs_at. now rewrite !off by lia.
    - intros x y. apply (present_reached _ _ _ _ growth).
    - intros x y t here later. destruct (everywhere x y) as (c & listed & E & -> & _); try apply here.
      destruct (facts c listed) as (_ & _ & alone & _). specialize (alone t). rewrite E in alone. unfold inputs_at in alone.
      rewrite binders_right in alone; [| auto | destruct here as (_ & _ & [|] & [|]); auto; lia].
      rewrite alone. split; congruence.
    - intros x y u here. destruct (present_reached _ R x y growth) as (? & ? & _); [congruence|].
      destruct (everywhere x y) as [c fact]; auto. eapply case_flags in fact as flags; eauto. destruct flags as [<- <-].
      destruct fact as (listed & _ & ? & _). replace u with (taken c) by congruence. now apply facts.
    - intros p. unfold placed, laid_out. generalize (flip (westward L) (fst p)), (flip (southward L) (snd p)). intros x y.
      assert (0 <= x /\ 0 <= y \/ x < 0 \/ y < 0) as [[]|outside] by lia.
      + destruct (everywhere x y) as (c & listed & _ & -> & ->); auto. cbn. f_equal. now apply facts.
      + rewrite off, (pattern_off _ P _ _ pattern); auto. destruct outside; [left | right]; apply Z.div_lt_upper_bound; lia.
  Qed.
End Soundness.

Theorem substitution_accepted T L w h entries k letters quads : check_substitution T L w h entries k letters quads = true ->
  let r := listed_rule w h entries in
  (exists P, is_pattern r P) /\ forall P, is_pattern r P -> grows (system_of T) (laid_out L P) /\ fills_quadrant P.
Proof.
  unfold check_substitution. rewrite !andb_true_iff, !Nat.leb_le, N.ltb_lt, Z.leb_le.
  intros [[[[[[wide high] warm] growing] hold] start] closure].
  split; [destruct (one_pattern (listed_rule w h entries)) as (P & ? & _); [now split | now exists P]|]. intros P pattern.
  destruct (solution_exists (first_binder T L w h P)) as [R growth].
  { intros A B x y equal. unfold first_binder, inputs_at. now rewrite (equal (x - 1) y), (equal x (y - 1)) by lia. }
  set (named := letter_named letters) in *. set (cases := map meaning letters) in *.
  assert (listed : forall a c, case_of named a = Some c -> In c cases).
  { intros [|a] c; [easy|]. unfold case_of, named, letter_named. destruct (lookup _ letters _) as [|l rest] eqn:E; [easy|].
    intros [= <-]. apply in_map. assert (found : In l (l :: rest)) by now left. rewrite <- E in found. now apply in_lookup in found. }
  assert (within : forall n x y, x <= Z.of_nat n -> y <= Z.of_nat n ->
            match case_of named (stage k named n x y) with Some c => is_case L w h cases P R x y c | None => x < 0 \/ y < 0 end).
  { intros n. refine (diagonal_ind _ _ _); [intros; now rewrite stage_off|]. intros x y ? ? IH ? ?.
    destruct (stage_follows L w h k named quads growing start closure n x y) as (c & E & inputs); try lia. rewrite E.
    pose proof (IH (x - 1) y ltac:(lia) ltac:(lia) ltac:(lia)) as behind. pose proof (IH x (y - 1) ltac:(lia) ltac:(lia) ltac:(lia)) as below.
    eapply (next_case T L w h entries); eauto.
    - destruct (case_of named (stage k named n (x - 1) y)); [auto | lia].
    - destruct (case_of named (stage k named n x (y - 1))); [auto | lia]. }
  assert (everywhere : forall x y, 0 <= x -> 0 <= y -> exists c, is_case L w h cases P R x y c).
  { intros x y ? ?. specialize (within (Z.to_nat (x + y)) x y ltac:(lia) ltac:(lia)). destruct case_of as [c|]; [now exists c | lia]. }
  split; [eapply (covered_grows T L w h entries cases); eauto|]. intros x y ? ?.
  destruct (everywhere (x * Zpos (scale L)) (y * Zpos (scale L))) as (c & _ & _ & _ & valued); try lia.
  rewrite !Z.div_mul in valued by easy. congruence.
Qed.
