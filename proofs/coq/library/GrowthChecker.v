(* The checker of a certificate's growth, and the proof that what it accepts is true.

   A case says what one site may be like: the glues that it is offered, its place in its cell, the rule's window
   there, and the value and the tile that follow. The cases must hold the origin, go on along both axes, and
   complete every 2x2 block whose other three cases fit together. By induction they then cover every site. *)

From Coq Require Import Bool Lia.
From Tileproof Require Import Definitions Windows Patterns Quadrant Lookup.

Record inputs := Inputs { from_x : option N; from_y : option N; within_x : Z; within_y : Z; seen : window }.
Record case := Case { given : inputs; result : N; taken : tile N }.

Definition same_tile (a b : tile N) : {a = b} + {a <> b} := ltac:(repeat decide equality).
Definition same_inputs (a b : inputs) : {a = b} + {a <> b} :=
  ltac:(decide equality; auto using same_window, Z.eq_dec, same_cell).
Definition yes {P Q} (decision : {P} + {Q}) := if decision then true else false.

Lemma yes_true {P Q} (decision : {P} + {Q}) : yes decision = true -> P.
Proof. now destruct decision. Qed.

Section Checker.
  Context (T : table) (L : layout) (w h : nat) (gaps : bool) (cases : list case).
  (* The tables, ready for look-up. *)
  Context (value_of : window -> cell) (bonds_of : N -> list (N * N * N)) (holding : side -> N -> list (tile N)).

  Definition pull (offer : option N) d t := match offer with Some g => listed_bond (bonds_of g) g (glue t d) | None => 0%N end.
  Definition attracted (offer : option N) d :=
    match offer with Some g => flat_map (fun b => holding d (snd (fst b))) (bonds_of g) | None => [] end.
  Definition binders (i : inputs) :=
    if absent (from_x i) && absent (from_y i) then [seed_type T]
    else filter (fun t => threshold T <=? pull (from_x i) (input_x L) t + pull (from_y i) (input_y L) t)%N
           (attracted (from_x i) (input_x L) ++ attracted (from_y i) (input_y L)).
  Definition holds_nothing u d :=
    let offer := Some (glue u (opposite d)) in forallb (fun t => pull offer d t <? threshold T)%N (attracted offer d).

  Definition on_x_axis c := absent (from_y (given c)).
  Definition on_y_axis c := absent (from_x (given c)).
  Definition case_holds c :=
    yes (same_cell (value_of (seen (given c))) (Some (result c))) && (label (taken c) =? label_of L (result c))%N &&
    match binders (given c) with [] => false | all => forallb (fun t => yes (same_tile t (taken c))) all end &&
    holds_nothing (taken c) (if on_y_axis c then opposite (input_x L) else input_y L) &&
    holds_nothing (taken c) (if on_x_axis c then opposite (input_y L) else input_x L).

  (* What a case hands on. Within a cell the window stays as it is. *)
  Definition last_of i := i + 1 =? Zpos (scale L).
  Definition onward i := if last_of i then 0 else i + 1.
  Definition offer_x c := Some (glue (taken c) (opposite (input_x L))).
  Definition offer_y c := Some (glue (taken c) (opposite (input_y L))).
  Definition next_row c :=
    let (_, cells) := seen (given c) in if last_of (within_x (given c)) then shift cells (Some (result c)) else cells.
  Definition next_below c :=
    let (rows, cells) := seen (given c) in
    if last_of (within_y (given c)) then shift rows (append cells (Some (result c))) else rows.

  Definition at_origin := Inputs None None 0 0 (window_at w h (fun _ _ => None) 0 0).
  Definition along_x c := Inputs (offer_x c) None (onward (within_x (given c))) 0 (fst (seen (given c)), next_row c).
  Definition along_y c := Inputs None (offer_y c) 0 (onward (within_y (given c))) (next_below c, snd (seen (given c))).
  Definition completing behind below :=
    Inputs (offer_x behind) (offer_y below) (within_x (given below)) (within_y (given behind))
      (next_below below, next_row behind).

  (* Neighbours have the same key on the edge between them. *)
  Definition key offer (axis : bool) i j win :=
    with_cell offer (with_number (Z.to_N i) (with_number (Z.to_N j) (with_window win (if axis then 2 else 3)))).
  Definition entry_x c := let i := given c in
    key (from_x i) (on_x_axis c) (within_x i) (within_y i) (but_last_column (fst (seen i)), snd (seen i)).
  Definition exit_x c := let i := given c in
    key (offer_x c) (on_x_axis c) (onward (within_x i)) (within_y i)
      (if last_of (within_x i) then map (@tl cell) (fst (seen i)) else but_last_column (fst (seen i)), next_row c).
  Definition entry_y c := let i := given c in key (from_y i) (on_y_axis c) (within_x i) (within_y i) (fst (seen i), []).
  Definition exit_y c := let i := given c in
    key (offer_y c) (on_y_axis c) (within_x i) (onward (within_y i)) (next_below c, []).
  Definition inputs_key i := with_cell (from_x i) (key (from_y i) true (within_x i) (within_y i) (seen i)).

  (* Some case has these inputs, or else both the tiles and the pattern stop here. *)
  Definition covered (near : positive -> list case) i :=
    if existsb (fun c => yes (same_inputs (given c) i)) (near (inputs_key i)) then true
    else gaps && absent (value_of (seen i)) && absent (hd_error (binders i)).

  Definition closed :=
    let known := covered (lookup (fun c => inputs_key (given c)) cases) in
    let after_x := lookup entry_x cases in
    let after_y := lookup entry_y cases in
    known at_origin &&
    forallb (fun c =>
      (if on_x_axis c then known (along_x c) else true) && (if on_y_axis c then known (along_y c) else true) &&
      let belows := after_x (exit_x c) in
      forallb (fun behind => forallb (fun below => known (completing behind below)) belows) (after_y (exit_y c))) cases.

  Definition accepts := (2 <=? w)%nat && (2 <=? h)%nat && (0 <? threshold T)%N && forallb case_holds cases && closed.
End Checker.

Definition check_growth T L w h entries gaps cases :=
  accepts T L w h gaps cases (quick_value entries) (bonds_from T) (holders (types T)).

Lemma step_in_cell k z : 0 < k ->
  z mod k + 1 = k /\ (z + 1) / k = z / k + 1 /\ (z + 1) mod k = 0 \/
  z mod k + 1 <> k /\ (z + 1) / k = z / k /\ (z + 1) mod k = z mod k + 1.
Proof.
  intros. pose proof (Z.div_mod z k). pose proof (Z.mod_pos_bound z k).
  destruct (Z.eq_dec (z mod k + 1) k); [left | right]; repeat split; auto; symmetry.
  - apply Z.div_unique with 0; lia.
  - apply Z.mod_unique with (z / k + 1); lia.
  - apply Z.div_unique with (z mod k + 1); lia.
  - apply Z.mod_unique with (z / k); lia.
Qed.

Section Soundness.
  Context (T : table) (L : layout) (w h : nat) (entries : list (window * cell)) (gaps : bool) (cases : list case).

  Let r := listed_rule w h entries.
  Let S := system_of T.
  Let quick_binders := binders T L (bonds_from T) (holders (types T)).
  Let known := covered T L gaps (quick_value entries) (bonds_from T) (holders (types T)).
  Let offer (u : option (tile N)) d := option_map (fun u => glue u (opposite d)) u.

  Lemma pull_gain u d t : pull (bonds_from T) (offer u d) d t = gain S u d t.
  Proof. destruct u; [apply bonds_from_right | reflexivity]. Qed.

  Lemma attracted_types g d t : In t (attracted (bonds_from T) (holders (types T)) g d) -> In t (types T).
  Proof. destruct g; [|easy]. cbn [attracted]. rewrite in_flat_map. intros (b & _ & held). now apply holders_right in held. Qed.

  Lemma attracted_all u d t : In t (types T) -> (0 < gain S u d t)%N ->
    In t (attracted (bonds_from T) (holders (types T)) (offer u d) d).
  Proof.
    rewrite <- pull_gain. destruct u as [u|]; [|easy]. intros solute bound. apply bond_is_listed, in_map_iff in bound as (b & own & ?).
    apply in_flat_map. exists b. split; [auto|]. apply holders_right. now rewrite own.
  Qed.

  Hypothesis warm : (0 < threshold T)%N.

  Lemma holds_nothing_weak u d : holds_nothing T (bonds_from T) (holders (types T)) u d = true -> too_weak S u d.
  Proof.
    unfold holds_nothing. rewrite forallb_forall. intros all t solute. change (temperature S) with (threshold T).
    destruct (N.eq_dec (gain S (Some u) d t) 0) as [->|]; [auto|].
    rewrite <- pull_gain. apply N.ltb_lt, all, (attracted_all (Some u)); [auto | lia].
  Qed.

  Lemma binders_right u v i j win t : u <> None \/ v <> None ->
    In t (quick_binders (Inputs (offer u (input_x L)) (offer v (input_y L)) i j win)) <->
    in_solution S t /\ (temperature S <= from_inputs S L u v t)%N.
  Proof.
    intros some. unfold quick_binders, binders, from_inputs. cbn [from_x from_y]. change (temperature S) with (threshold T).
    replace (_ && _) with false by (destruct u, v; tauto). rewrite filter_In, in_app_iff, N.leb_le, !pull_gain. split.
    - intros [[|] ?]; split; auto; eapply attracted_types; eassumption.
    - intros [solute strong]. split; [|auto].
      destruct (N.eq_dec (gain S u (input_x L) t) 0); [right | left]; apply attracted_all; auto; lia.
  Qed.

  Context (wide : (2 <= w)%nat) (high : (2 <= h)%nat) (P : picture) (pattern : is_pattern r P).

  Let k := Zpos (scale L).
  Let Q x y := P (x / k) (y / k).

  Lemma cell_sign z : z / k < 0 <-> z < 0.
  Proof. pose proof (Z.div_mod z k). pose proof (Z.mod_pos_bound z k). nia. Qed.

  Lemma cell_before z : z / k = (z - 1) / k \/ z / k - 1 = (z - 1) / k.
  Proof. pose proof (step_in_cell k (z - 1) eq_refl) as step. rewrite Z.sub_add in step. generalize dependent ((z - 1) mod k). lia. Qed.

  Lemma Q_reached x y : Q x y <> None -> reached Q x y.
  Proof.
    intros here. destruct (pattern_reached r P _ _ pattern here) as (? & ? & behind & below).
    pose proof (cell_sign x). pose proof (cell_sign y). pose proof (cell_sign (x - 1)). pose proof (cell_sign (y - 1)).
    unfold reached, Q. repeat split; try lia.
    - destruct (cell_before x) as [<-|E]; [auto|]. destruct behind; [left; lia | rewrite <- E; auto].
    - destruct (cell_before y) as [<-|E]; [auto|]. destruct below; [left; lia | rewrite <- E; auto].
  Qed.

  Lemma Q_value x y : reached Q x y -> Q x y = value r (window_at w h P (x / k) (y / k)).
  Proof.
    intros (? & ? & behind & below). apply pattern. pose proof (cell_sign x). pose proof (cell_sign y). unfold Q in *.
    assert (x = 0 \/ P (x / k - 1) (y / k) <> None \/ P (x / k) (y / k) <> None) as across.
    { destruct behind; [auto|]. destruct (cell_before x) as [E|E]; rewrite E; auto. }
    assert (y = 0 \/ P (x / k) (y / k - 1) <> None \/ P (x / k) (y / k) <> None) as up.
    { destruct below; [auto|]. destruct (cell_before y) as [E|E]; rewrite E; auto. }
    destruct across as [across|[across|]], up as [up|[up|]]; try (now apply (pattern_reached r));
      repeat split; try lia; auto; left; now rewrite ?across, ?up.
  Qed.

  Definition inputs_at (R : Z -> Z -> option (tile N)) x y :=
    Inputs (offer (R (x - 1) y) (input_x L)) (offer (R x (y - 1)) (input_y L)) (x mod k) (y mod k)
      (window_at w h P (x / k) (y / k)).
  Definition first_binder R x y := hd_error (quick_binders (inputs_at R x y)).

  Context (R : Z -> Z -> option (tile N)) (growth : solves first_binder R).
  Hypothesis all_hold : forallb (case_holds T L (quick_value entries) (bonds_from T) (holders (types T))) cases = true.
  Hypothesis all_closed : closed T L w h gaps cases (quick_value entries) (bonds_from T) (holders (types T)) = true.

  Definition is_case x y c := In c cases /\ given c = inputs_at R x y /\ R x y = Some (taken c) /\ Q x y = Some (result c).

  Lemma case_facts c : In c cases ->
    value r (seen (given c)) = Some (result c) /\ label (taken c) = label_of L (result c) /\
    (forall t, In t (quick_binders (given c)) <-> t = taken c) /\ orderly S L (on_x_axis c) (on_y_axis c) (taken c).
  Proof.
    intros listed. apply (proj1 (forallb_forall _ _) all_hold) in listed. unfold case_holds in listed.
    rewrite !andb_true_iff in listed. destruct listed as [[[[valued labelled] alone] weak_x] weak_y].
    split; [apply yes_true in valued; now rewrite (quick_value_right w h) in valued|].
    split; [now apply N.eqb_eq|]. split; [|split; now apply holds_nothing_weak].
    fold quick_binders in alone. destruct (quick_binders (given c)) as [|one rest]; [easy|]. rewrite forallb_forall in alone.
    split; [intros listed; exact (yes_true _ (alone _ listed)) | intros ->; left; apply (yes_true _ (alone one (or_introl eq_refl)))].
  Qed.

  Lemma axis_flags x y : reached R x y ->
    absent (offer (R x (y - 1)) (input_y L)) = (y =? 0) /\ absent (offer (R (x - 1) y) (input_x L)) = (x =? 0).
  Proof.
    intros (? & ? & behind & below). split.
    - destruct (Z.eqb_spec y 0); [rewrite (off_quadrant _ _ _ _ growth) by lia; auto | destruct (R x (y - 1)); tauto].
    - destruct (Z.eqb_spec x 0); [rewrite (off_quadrant _ _ _ _ growth) by lia; auto | destruct (R (x - 1) y); tauto].
  Qed.

  Lemma case_flags x y c : is_case x y c -> on_x_axis c = (y =? 0) /\ on_y_axis c = (x =? 0).
  Proof.
    intros (_ & E & here & _). unfold on_x_axis, on_y_axis. rewrite E. apply axis_flags, (present_reached _ _ _ _ growth). congruence.
  Qed.

  Lemma hands_on_x x y c : is_case (x - 1) y c -> let i := inputs_at R x y in
    offer_x L c = from_x i /\ onward L (within_x (given c)) = within_x i /\ next_row L c = snd (seen i) /\
    (if last_of L (within_x (given c)) then map (@tl cell) (fst (seen (given c))) else but_last_column (fst (seen (given c))))
    = but_last_column (fst (seen i)).
  Proof.
    intros (_ & E & here & valued). unfold next_row, onward, last_of. rewrite E, <- valued.
    cbn [inputs_at from_x within_x seen window_at fst snd]. rewrite here. split; [reflexivity|]. fold k.
    pose proof (step_in_cell k (x - 1) eq_refl) as step. rewrite Z.sub_add in step.
    destruct (Z.eqb_spec ((x - 1) mod k + 1) k), step as [(? & -> & ->) | (? & -> & ->)]; try tauto.
    unfold Q. rewrite shift_row, but_first_column_block, but_last_column_block, Z.add_simpl_r by lia. auto.
  Qed.

  Lemma hands_on_y x y c : is_case x (y - 1) c -> let i := inputs_at R x y in
    offer_y L c = from_y i /\ onward L (within_y (given c)) = within_y i /\ next_below L c = fst (seen i).
  Proof.
    intros (_ & E & here & valued). unfold next_below, onward, last_of. rewrite E, <- valued.
    cbn [inputs_at from_y within_y seen window_at fst snd]. rewrite here. split; [reflexivity|]. fold k.
    pose proof (step_in_cell k (y - 1) eq_refl) as step. rewrite Z.sub_add in step.
    destruct (Z.eqb_spec ((y - 1) mod k + 1) k), step as [(? & -> & ->) | (? & -> & ->)]; try tauto.
    unfold Q. rewrite append_row, shift_block, Z.add_simpl_r by lia. auto.
  Qed.

  Lemma inputs_known x y : reached R x y -> (forall i j, i + j < x + y -> R i j <> None -> exists c, is_case i j c) ->
    known (lookup (fun c => inputs_key (given c)) cases) (inputs_at R x y) = true.
  Proof.
    intros (? & ? & behind & below) IH. pose proof all_closed as closure. unfold closed in closure. cbv zeta in closure.
    fold known in closure. rewrite andb_true_iff, forallb_forall in closure. destruct closure as [start steps].
    setoid_rewrite andb_true_iff in steps. setoid_rewrite andb_true_iff in steps.
    pose proof (fun i j => off_quadrant _ R i j growth) as off. pose proof (fun i j => pattern_off r P i j pattern) as blank.
    destruct behind as [->|behind], below as [->|below].
    - rewrite <- start. f_equal. unfold inputs_at, at_origin. rewrite !off by lia. f_equal.
      change (0 / k) with 0. apply window_eq; [lia|]. intros. apply blank. lia.
    - destruct (IH 0 (y - 1)) as [c fact]; [lia | auto|]. destruct (steps c (proj1 fact)) as [[_ step] _].
      rewrite (proj2 (case_flags _ _ _ fact)) in step. cbn [Z.eqb] in step. rewrite <- step. f_equal. unfold along_y.
      destruct (hands_on_y _ _ _ fact) as (-> & -> & ->). destruct fact as (_ & -> & _).
      unfold inputs_at, window_at. cbn [from_y within_y seen fst snd]. rewrite (off (0 - 1)) by lia. do 2 f_equal.
      change (0 / k) with 0. apply ending_eq. intros. now rewrite !blank by lia.
    - destruct (IH (x - 1) 0) as [c fact]; [lia | auto|]. destruct (steps c (proj1 fact)) as [[step _] _].
      rewrite (proj1 (case_flags _ _ _ fact)) in step. cbn [Z.eqb] in step. rewrite <- step. f_equal. unfold along_x.
      destruct (hands_on_x _ _ _ fact) as (-> & -> & -> & _). destruct fact as (_ & -> & _).
      unfold inputs_at, window_at. cbn [from_x within_x seen fst snd]. rewrite (off x (0 - 1)) by lia. do 2 f_equal.
      change (0 / k) with 0. apply block_eq. intros. now rewrite !blank by lia.
    - destruct (IH (x - 1) y) as [a at_a]; [lia | auto|]. destruct (IH x (y - 1)) as [b at_b]; [lia | auto|].
      destruct (present_reached _ _ _ _ growth below) as (_ & ? & _).
      destruct (present_reached _ _ _ _ growth behind) as (_ & _ & _ & [|corner]); [lia|].
      destruct (IH (x - 1) (y - 1)) as [c at_c]; [lia | auto|]. destruct (steps c (proj1 at_c)) as [_ step].
      assert (joins_a : entry_y a = exit_y L c).
      { unfold entry_y, exit_y. cbv zeta. destruct (hands_on_y _ _ _ at_c) as (-> & -> & ->).
        rewrite (proj2 (case_flags _ _ _ at_a)), (proj2 (case_flags _ _ _ at_c)).
        now rewrite (proj1 (proj2 at_a)), (proj1 (proj2 at_c)). }
      assert (joins_b : entry_x b = exit_x L c).
      { unfold entry_x, exit_x. cbv zeta. destruct (hands_on_x _ _ _ at_c) as (-> & -> & -> & ->).
        rewrite (proj1 (case_flags _ _ _ at_b)), (proj1 (case_flags _ _ _ at_c)).
        now rewrite (proj1 (proj2 at_b)), (proj1 (proj2 at_c)). }
      rewrite forallb_forall in step. specialize (step a (proj2 (in_lookup _ _ _ _) (conj (proj1 at_a) joins_a))).
      rewrite forallb_forall in step. rewrite <- (step b (proj2 (in_lookup _ _ _ _) (conj (proj1 at_b) joins_b))).
      f_equal. unfold completing. destruct (hands_on_x _ _ _ at_a) as (-> & _ & -> & _), (hands_on_y _ _ _ at_b) as (-> & _ & ->).
      now rewrite (proj1 (proj2 at_a)), (proj1 (proj2 at_b)).
  Qed.

  Lemma every_site : forall x y,
    (exists c, is_case x y c) \/
    R x y = None /\ Q x y = None /\ (reached R x y -> gaps = true /\ quick_binders (inputs_at R x y) = []).
  Proof.
    assert (unreached : forall x y, ~ reached Q x y -> Q x y = None).
    { intros x y no. destruct (present_dec (Q x y)); [now elim no; apply Q_reached | auto]. }
    apply diagonal_ind.
    - intros x y off. right. split; [now apply (off_quadrant _ _ _ _ growth)|].
      split; [apply unreached|]; unfold reached; lia.
    - intros x y _ _ IH. assert (alike : reached R x y <-> reached Q x y).
      { apply reached_alike. intros i j less. now destruct (IH i j less) as [(c & _ & _ & -> & ->) | (-> & -> & _)]. }
      destruct (reached_dec R x y) as [here|no]; [|right; split; [now apply growth | split; [apply unreached|]; tauto]].
      assert (cover := inputs_known x y here). unfold known, covered in cover.
      lapply cover; [clear cover | intros i j less ?; destruct (IH i j less); tauto].
      unfold is_case. rewrite (proj1 (growth x y) here), Q_value by tauto. unfold first_binder.
      destruct existsb eqn:found.
      + intros _. left. apply existsb_exists in found as (c & listed & E). apply yes_true in E. apply in_lookup in listed as [listed _].
        exists c. destruct (case_facts c listed) as (valued & _ & alone & _). rewrite E in valued, alone. repeat split; auto.
        destruct (quick_binders (inputs_at R x y)) as [|t rest]; [now destruct (proj2 (alone _) eq_refl)|].
        cbn. f_equal. apply alone. now left.
      + rewrite !andb_true_iff, (quick_value_right w h). fold quick_binders r. cbn [seen inputs_at]. intros [[? stops] stalls].
        right. destruct (quick_binders _); [|easy]. now destruct (value r _).
  Qed.

  Lemma table_grows : grows S (laid_out L P).
  Proof.
    pose proof (fun i j => off_quadrant _ R i j growth) as off. apply (rectilinear_grows S L R warm).
    - rewrite (proj1 (growth 0 0)) by (unfold reached; lia). unfold first_binder, inputs_at. now rewrite !off by lia.
    - intros x y. apply (present_reached _ _ _ _ growth).
    - intros x y t here later. rewrite <- (binders_right _ _ (x mod k) (y mod k) (window_at w h P (x / k) (y / k)));
        [|destruct here as (_ & _ & [|] & [|]); auto; lia].
      fold (inputs_at R x y). destruct (every_site x y) as [(c & listed & <- & -> & _) | (-> & _ & stalls)].
      + destruct (case_facts c listed) as (_ & _ & -> & _). split; congruence.
      + now rewrite (proj2 (stalls here)).
    - intros x y u here. destruct (every_site x y) as [[c fact] | [? _]]; [|congruence].
      destruct (case_flags _ _ _ fact) as [<- <-]. destruct fact as (listed & _ & ? & _).
      replace u with (taken c) by congruence. now apply case_facts.
    - intros p. unfold placed, laid_out. generalize (flip (westward L) (fst p)), (flip (southward L) (snd p)). intros x y.
      fold k (Q x y). destruct (every_site x y) as [(c & listed & _ & -> & ->) | (-> & -> & _)]; [|auto].
      cbn. f_equal. now apply case_facts.
  Qed.

  Lemma table_fills : gaps = false -> fills_quadrant P.
  Proof.
    intros whole x y ? ?. assert (full : fills_quadrant Q).
    { apply fills_if_never_stuck. intros i j here. destruct (every_site i j) as [(c & _ & _ & _ & ->) | (_ & _ & stalls)]; [easy|].
      destruct stalls; [|congruence]. revert here. apply reached_alike. intros a b _.
      now destruct (every_site a b) as [(c & _ & _ & -> & ->) | (-> & -> & _)]. }
    specialize (full (x * k) (y * k)). unfold Q in full. rewrite !Z.div_mul in full by easy. apply full; lia.
  Qed.
End Soundness.

Theorem growth_accepted T L w h entries gaps cases : check_growth T L w h entries gaps cases = true ->
  let r := listed_rule w h entries in
  (exists P, is_pattern r P) /\
  forall P, is_pattern r P -> grows (system_of T) (laid_out L P) /\ (gaps = false -> fills_quadrant P).
Proof.
  unfold check_growth, accepts. rewrite !andb_true_iff, !Nat.leb_le, N.ltb_lt. intros [[[[wide high] warm] hold] closure].
  split; [destruct (one_pattern (listed_rule w h entries)) as (P & ? & _); [now split | now exists P]|]. intros P pattern.
  destruct (solution_exists (first_binder T L w h P)) as [R growth].
  - intros A B x y equal. unfold first_binder, inputs_at. now rewrite (equal (x - 1) y), (equal x (y - 1)) by lia.
  - split; [apply (table_grows T L w h entries gaps cases) with R | apply (table_fills T L w h entries gaps cases) with R]; auto.
Qed.
