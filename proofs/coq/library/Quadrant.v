(* If each site of an assembly R takes exactly one type from its two inputs, and no single glue lets growth
   run ahead, then R is the one result. Every producible assembly is a staircase at the seed. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Patterns.

(* The sites of the quadrant, diagonal by diagonal. *)
Fixpoint visit (n : nat) : site :=
  match n with O => origin | S m => let (x, y) := visit m in if Z.eq_dec x 0 then (y + 1, 0) else (x - 1, y + 1) end.

Definition no_later x y (p : site) := x + y < fst p + snd p \/ x + y = fst p + snd p /\ y <= snd p.

Lemma no_later_dec x y p : {no_later x y p} + {~ no_later x y p}.
Proof.
  unfold no_later. destruct (Z_lt_dec (x + y) (fst p + snd p)), (Z.eq_dec (x + y) (fst p + snd p)), (Z_le_dec y (snd p));
    (left; tauto) || (right; tauto).
Qed.

Lemma visit_inside n : 0 <= fst (visit n) /\ 0 <= snd (visit n).
Proof. induction n; cbn; [lia|]. destruct (visit n) as [x y], (Z.eq_dec x 0); cbn in *; lia. Qed.

Lemma visit_all : forall x y, 0 <= x -> 0 <= y -> exists n, visit n = (x, y).
Proof.
  refine (diagonal_ind _ _ _); [lia|]. intros x y across up IH _ _.
  assert (start : exists n, visit n = (x + y, 0)).
  { destruct (Z.eq_dec (x + y) 0) as [->|]; [now exists O|].
    destruct (IH 0 (x + y - 1)) as [m at_m]; try lia. exists (S m). cbn. rewrite at_m. cbn. f_equal. lia. }
  clear IH. revert x across start. pattern y. apply natlike_ind; [| |exact up].
  - intros x _. now rewrite Z.add_0_r.
  - intros j ? IH x ? start. destruct (IH (x + 1)) as [m at_m]; [lia | now replace (x + 1 + j) with (x + Z.succ j) by lia|].
    exists (S m). cbn. rewrite at_m. destruct Z.eq_dec; [lia | f_equal; lia].
Qed.

Section Rectilinear.
  Context {Glue : Type} (T : system Glue) (L : layout) (R : Z -> Z -> option (tile Glue)).

  (* R, and every x and y below, count along the growth. *)
  Definition place x y : site := (flip (westward L) x, flip (southward L) y).
  Definition placed (A : Z -> Z -> option (tile Glue)) : assembly :=
    fun p => A (flip (westward L) (fst p)) (flip (southward L) (snd p)).

  Definition from_inputs (behind below : option (tile Glue)) t :=
    (gain T behind (input_x L) t + gain T below (input_y L) t)%N.
  Definition too_weak u d := forall t, in_solution T t -> (gain T (Some u) d t < temperature T)%N.
  Definition orderly (on_x_axis on_y_axis : bool) u :=
    too_weak u (if on_y_axis then opposite (input_x L) else input_y L) /\
    too_weak u (if on_x_axis then opposite (input_y L) else input_x L).

  Hypothesis warm : (0 < temperature T)%N.
  Hypothesis seeded : R 0 0 = Some (seed T).
  Hypothesis supported : forall x y, R x y <> None -> reached R x y.
  Hypothesis fits : forall x y t, reached R x y -> 0 < x + y ->
    R x y = Some t <-> in_solution T t /\ (temperature T <= from_inputs (R (x - 1) y) (R x (y - 1)) t)%N.
  Hypothesis in_order : forall x y u, R x y = Some u -> orderly (y =? 0) (x =? 0) u.

  Lemma flip_flip b z : flip b (flip b z) = z.
  Proof. destruct b; cbn; lia. Qed.

  Lemma placed_place A x y : placed A (place x y) = A x y.
  Proof. unfold placed. cbn. now rewrite !flip_flip. Qed.

  Lemma place_onto p : exists x y, p = place x y.
  Proof.
    exists (flip (westward L) (fst p)), (flip (southward L) (snd p)). unfold place. rewrite !flip_flip. now destruct p.
  Qed.

  Lemma place_eq x y a b : place x y = place a b <-> x = a /\ y = b.
  Proof. unfold place, site. rewrite pair_equal_spec. destruct (westward L), (southward L); cbn; lia. Qed.

  Lemma place_origin : origin = place 0 0.
  Proof. unfold place. now destruct (westward L), (southward L). Qed.

  Lemma strength_place A x y t :
    strength T A (place x y) t =
    (from_inputs (A (place (x - 1) y)) (A (place x (y - 1))) t +
     gain T (A (place (x + 1) y)) (opposite (input_x L)) t + gain T (A (place x (y + 1))) (opposite (input_y L)) t)%N.
  Proof.
    assert (less : forall z, - (z - 1) = - z + 1) by lia. assert (more : forall z, - (z + 1) = - z - 1) by lia.
    unfold strength, from_inputs, place, input_x, input_y.
    destruct (westward L), (southward L); cbn [flip next opposite]; rewrite ?less, ?more; lia.
  Qed.

  Lemma R_off x y : x < 0 \/ y < 0 -> R x y = None.
  Proof. intros off. destruct (present_dec (R x y)) as [here|]; [|auto]. destruct (supported x y here). lia. Qed.

  Definition staircase (A : assembly) :=
    A origin <> None /\
    forall x y t, A (place x y) = Some t -> R x y = Some t /\ reached (fun i j => A (place i j)) x y.

  Lemma attaches_in_place A x y t : staircase A -> can_attach T A (place x y) t ->
    R x y = Some t /\ reached (fun i j => A (place i j)) x y.
  Proof.
    intros [rooted stairs] (empty & solute & strong). rewrite strength_place in strong.
    assert (off : forall i j, i < 0 \/ j < 0 -> A (place i j) = None).
    { intros i j ?. destruct (A (place i j)) eqn:E; [|auto]. destruct (stairs _ _ _ E) as (_ & ? & ? & _). lia. }
    assert (weak : forall i j u, A (place i j) = Some u -> 0 <= i /\ 0 <= j /\ orderly (j =? 0) (i =? 0) u).
    { intros i j u E. destruct (stairs _ _ _ E) as (? & ? & ? & _). auto. }
    unfold from_inputs in strong.
    destruct (A (place (x + 1) y)) as [u|] eqn:ahead.
    { exfalso. destruct (stairs _ _ _ ahead) as (_ & _ & _ & [axis | held] & _); [|now rewrite Z.add_simpl_r in held].
      destruct (weak _ _ _ ahead) as (_ & _ & outward & _). rewrite axis in outward. specialize (outward t solute).
      rewrite !off in strong by lia. cbn in *. lia. }
    destruct (A (place x (y + 1))) as [u|] eqn:above.
    { exfalso. destruct (stairs _ _ _ above) as (_ & _ & _ & _ & [axis | held]); [|now rewrite Z.add_simpl_r in held].
      destruct (weak _ _ _ above) as (_ & _ & _ & outward). rewrite axis in outward. specialize (outward t solute).
      rewrite !off in strong by lia. cbn in *. lia. }
    assert (inputs : reached (fun i j => A (place i j)) x y /\ 0 < x + y).
    { unfold reached. destruct (A (place (x - 1) y)) as [u|] eqn:behind, (A (place x (y - 1))) as [v|] eqn:below.
      - destruct (weak _ _ _ behind) as (? & ? & _). repeat split; try lia; right; discriminate.
      - destruct (weak _ _ _ behind) as (? & ? & _ & alone). specialize (alone t solute).
        destruct (Z.eqb_spec y 0); [|cbn in *; lia]. repeat split; try lia. right; discriminate.
      - destruct (weak _ _ _ below) as (? & ? & alone & _). specialize (alone t solute).
        destruct (Z.eqb_spec x 0); [|cbn in *; lia]. repeat split; try lia. right; discriminate.
      - cbn in strong. lia. }
    destruct inputs as [inputs later]. split; [|exact inputs]. destruct inputs as (? & ? & behind & below).
    assert (known : forall i j, i < 0 \/ j < 0 \/ A (place i j) <> None -> R i j = A (place i j)).
    { intros i j [?|[?|here]]; try (rewrite off, R_off; auto; fail).
      destruct (A (place i j)) eqn:E; [apply (stairs _ _ _ E) | easy]. }
    assert (R (x - 1) y = A (place (x - 1) y)) as behind_R by (apply known; destruct behind; [left; lia | auto]).
    assert (R x (y - 1) = A (place x (y - 1))) as below_R by (apply known; destruct below; [right; left; lia | auto]).
    apply fits; auto; unfold reached, from_inputs; rewrite behind_R, below_R; [auto|].
    split; [auto|]. cbn [gain] in strong. lia.
  Qed.

  Lemma stays_a_staircase A B : staircase A -> one_more T A B \/ same A B -> staircase B.
  Proof.
    intros stairs step.
    assert (kept : forall p, A p <> None -> B p <> None).
    { intros q here. destruct step as [(p & t & [empty _] & _ & rest) | equal]; [|now rewrite <- equal].
      rewrite rest; congruence. }
    split; [apply kept, stairs|]. intros x y u here.
    enough (R x y = Some u /\ reached (fun i j => A (place i j)) x y) as (? & ? & ? & [|] & [|]) by (repeat split; auto).
    destruct step as [(p & t & attaches & added & rest) | equal]; [|apply stairs; now rewrite equal].
    destruct (place_onto p) as (a & b & ->).
    assert (x = a /\ y = b \/ ~ (x = a /\ y = b)) as [[-> ->] | other] by lia.
    - apply attaches_in_place; congruence.
    - apply stairs. rewrite <- rest; [auto | now rewrite place_eq].
  Qed.

  Lemma producible_part A : producible T A -> part_of A (placed R) /\ A origin = Some (seed T).
  Proof.
    intros (stage & [start alone] & steps & limit). split; [|apply limit; now exists O].
    assert (stairs : forall n, staircase (stage n)).
    { induction n; [|now apply (stays_a_staircase (stage n))]. split; [congruence|]. intros x y t here.
      assert (x = 0 /\ y = 0 \/ ~ (x = 0 /\ y = 0)) as [[-> ->] | other] by lia.
      - rewrite <- place_origin in here. split; [congruence | unfold reached; lia].
      - rewrite alone in here; [easy | now rewrite place_origin, place_eq]. }
    intros p t here. apply limit in here as [n here]. destruct (place_onto p) as (x & y & ->).
    rewrite placed_place. now apply (stairs n).
  Qed.

  Lemma attaches_after_inputs A x y t : R x y = Some t -> 0 < x + y -> A (place x y) = None ->
    (forall i j, i + j < x + y -> A (place i j) = R i j) -> can_attach T A (place x y) t.
  Proof.
    intros here later empty earlier. apply fits in here as [solute strong]; [| apply supported; congruence | auto].
    repeat split; auto. rewrite strength_place, (earlier (x - 1)), (earlier x (y - 1)) by lia. lia.
  Qed.

  Lemma terminal_whole A : producible T A -> terminal T A -> same A (placed R).
  Proof.
    intros built ended p. destruct (producible_part A built) as [part rooted].
    destruct (place_onto p) as (x & y & ->). rewrite placed_place.
    assert (inside : forall x y t, A (place x y) = Some t -> R x y = Some t).
    { intros i j t here. rewrite <- (placed_place R). auto. }
    revert x y. apply diagonal_ind.
    - intros x y off. destruct (A (place x y)) eqn:E; [symmetry; auto | now rewrite R_off].
    - intros x y ? ? IH. destruct (A (place x y)) eqn:E; [symmetry; auto|].
      destruct (R x y) as [t|] eqn:here; [exfalso | auto].
      assert (x = 0 /\ y = 0 \/ 0 < x + y) as [[-> ->] | later] by lia.
      + rewrite <- place_origin in E. congruence.
      + now apply (ended (place x y) t), attaches_after_inputs.
  Qed.

  Lemma whole_terminal : terminal T (placed R).
  Proof.
    intros p t attaches. destruct (place_onto p) as (x & y & ->).
    assert (stairs : staircase (placed R)).
    { split; [rewrite place_origin, placed_place; congruence|]. intros i j u. unfold reached. rewrite !placed_place.
      split; [auto | apply supported; congruence]. }
    destruct (attaches_in_place _ _ _ _ stairs attaches), attaches as [empty _]. rewrite placed_place in empty. congruence.
  Qed.

  Lemma whole_producible : producible T (placed R).
  Proof.
    set (until p x y := if no_later_dec x y p then R x y else None).
    exists (fun n => placed (until (visit n))). repeat split.
    - rewrite place_origin, placed_place. unfold until. destruct no_later_dec as [|no]; [auto|].
      elim no. unfold no_later. cbn. lia.
    - intros p. destruct (place_onto p) as (x & y & ->). rewrite place_origin, place_eq, placed_place. intros other.
      unfold until. destruct no_later_dec as [early|]; [|auto]. apply R_off. unfold no_later in early. cbn in early. lia.
    - intros n. destruct (visit (S n)) as [a b] eqn:now.
      assert (order : 0 < a + b /\ ~ no_later a b (visit n) /\ forall x y, 0 <= x -> 0 <= y ->
                no_later x y (a, b) <-> no_later x y (visit n) \/ x = a /\ y = b).
      { pose proof (visit_inside n) as inside. cbn in now. destruct (visit n) as [i j]. unfold no_later.
        destruct (Z.eq_dec i 0); injection now as <- <-; cbn in *; repeat split; lia. }
      destruct order as (later & fresh & order).
      assert (rest : forall x y, ~ (x = a /\ y = b) -> until (a, b) x y = until (visit n) x y).
      { intros x y other. unfold until. assert (x < 0 \/ y < 0 \/ 0 <= x /\ 0 <= y) as [|[|[]]] by lia;
          try (rewrite R_off by lia; now repeat destruct no_later_dec).
        specialize (order x y). repeat destruct no_later_dec; tauto. }
      assert (old : until (visit n) a b = None) by (unfold until; now destruct no_later_dec).
      assert (new : forall x y, no_later x y (a, b) -> until (a, b) x y = R x y).
      { intros. unfold until. now destruct no_later_dec. }
      assert (own : until (a, b) a b = R a b) by (apply new; unfold no_later; cbn; lia).
      destruct (R a b) as [t|] eqn:here.
      + left. exists (place a b), t. split; [|split].
        * apply attaches_after_inputs; auto; [now rewrite placed_place|].
          intros. rewrite placed_place, <- rest by lia. apply new. now left.
        * now rewrite placed_place.
        * intros q. destruct (place_onto q) as (x & y & ->). rewrite place_eq, !placed_place. apply rest.
      + right. intros q. destruct (place_onto q) as (x & y & ->). rewrite !placed_place.
        assert (x = a /\ y = b \/ ~ (x = a /\ y = b)) as [[-> ->] | other] by lia; [congruence | now rewrite rest].
    - destruct (place_onto p) as (x & y & ->). rewrite placed_place. intros here.
      destruct (supported x y) as (? & ? & _); [congruence|]. destruct (visit_all x y) as [n at_n]; auto.
      exists n. rewrite placed_place, at_n. unfold until. destruct no_later_dec as [|no]; [auto|].
      elim no. unfold no_later. cbn. lia.
    - intros [n here]. unfold placed, until in *. now destruct no_later_dec.
  Qed.

  Theorem rectilinear_grows labels : (forall p, option_map label (placed R p) = labels p) -> grows T labels.
  Proof.
    intros shown. exists (placed R). split; [apply whole_producible|]. split; [apply whole_terminal|].
    split; [exact shown|]. intros A built. split; [now apply producible_part | now apply terminal_whole].
  Qed.
End Rectilinear.
