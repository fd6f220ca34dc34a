(* A recurrence on the quadrant has exactly one solution. So a rule has exactly one pattern. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows.

(* Induction on x + y. Off the quadrant there is nothing to assume. *)
Lemma diagonal_ind (Q : Z -> Z -> Prop) :
  (forall x y, x < 0 \/ y < 0 -> Q x y) ->
  (forall x y, 0 <= x -> 0 <= y -> (forall i j, i + j < x + y -> Q i j) -> Q x y) ->
  forall x y, Q x y.
Proof.
  intros off step. assert (bounded : forall n x y, x + y < Z.of_nat n -> Q x y).
  { induction n as [|n IH]; intros x y less; [apply off; lia|].
    destruct (Z_lt_dec x 0), (Z_lt_dec y 0); auto. apply step; try lia. intros. apply IH. lia. }
  intros x y. apply (bounded (Z.to_nat (x + y + 1))). lia.
Qed.

Lemma present_dec {A} (a : option A) : {a <> None} + {a = None}.
Proof. destruct a; [left; discriminate | now right]. Qed.

Lemma reached_dec {A} (P : Z -> Z -> option A) x y : {reached P x y} + {~ reached P x y}.
Proof.
  unfold reached.
  assert (input : forall z (a : option A), {z = 0 \/ a <> None} + {~ (z = 0 \/ a <> None)}).
  { intros z a. destruct (Z.eq_dec z 0), (present_dec a); auto. right. now intros [|]. }
  destruct (Z_le_dec 0 x), (Z_le_dec 0 y), (input x (P (x - 1) y)), (input y (P x (y - 1)));
    auto; right; intros (? & ? & ? & ?); contradiction.
Qed.

Lemma reached_alike {A B} (P : Z -> Z -> option A) (Q : Z -> Z -> option B) x y :
  (forall i j, i + j < x + y -> P i j = None <-> Q i j = None) -> reached P x y <-> reached Q x y.
Proof. intros alike. unfold reached. now rewrite (alike (x - 1) y), (alike x (y - 1)) by lia. Qed.

Section Recurrence.
  Context {A : Type} (F : (Z -> Z -> option A) -> Z -> Z -> option A).

  Definition solves P := forall x y, (reached P x y -> P x y = F P x y) /\ (~ reached P x y -> P x y = None).

  Lemma off_quadrant P x y : solves P -> x < 0 \/ y < 0 -> P x y = None.
  Proof. intros solution off. apply solution. unfold reached. lia. Qed.

  Lemma present_reached P x y : solves P -> P x y <> None -> reached P x y.
  Proof. intros solution present. destruct (reached_dec P x y); [auto|]. now elim present; apply solution. Qed.

  Hypothesis causal : forall P Q x y, (forall i j, i + j < x + y -> P i j = Q i j) -> F P x y = F Q x y.

  Let once P x y := if reached_dec P x y then F P x y else None.

  Lemma once_causal P Q x y : (forall i j, i + j < x + y -> P i j = Q i j) -> once P x y = once Q x y.
  Proof.
    intros equal. assert (reached P x y <-> reached Q x y) by (apply reached_alike; intros; now rewrite equal).
    unfold once. destruct (reached_dec P x y), (reached_dec Q x y); auto; tauto.
  Qed.

  Lemma solves_once P : solves P <-> forall x y, P x y = once P x y.
  Proof. unfold solves, once. split; intros all x y; specialize (all x y); destruct (reached_dec P x y); tauto. Qed.

  Let rounds n := Nat.iter n once (fun _ _ => None).

  Lemma rounds_settle x y : forall n m, x + y < Z.of_nat n \/ x + y < 0 -> x + y < Z.of_nat m -> rounds n x y = rounds m x y.
  Proof.
    revert x y. refine (diagonal_ind _ _ _).
    - intros x y off. assert (none : forall n, rounds n x y = None).
      { intros [|n]; [reflexivity|]. cbn. unfold once at 1. destruct reached_dec as [[? [? _]]|]; [lia | auto]. }
      intros. now rewrite !none.
    - intros x y ? ? IH [|n] [|m] ? ?; try lia. apply once_causal. intros. apply IH; lia.
  Qed.

  Lemma solution_exists : exists P, solves P.
  Proof.
    exists (fun x y => rounds (S (Z.to_nat (x + y))) x y). apply solves_once. intros x y.
    apply once_causal. intros. apply rounds_settle; lia.
  Qed.

  Lemma solution_unique P Q : solves P -> solves Q -> forall x y, P x y = Q x y.
  Proof.
    intros one other. apply diagonal_ind.
    - intros. now rewrite !off_quadrant.
    - intros x y _ _ IH. rewrite (proj1 (solves_once P) one), (proj1 (solves_once Q) other). now apply once_causal.
  Qed.
End Recurrence.

Lemma one_pattern r : at_least_2x2 r ->
  exists P, is_pattern r P /\ forall Q, is_pattern r Q -> forall x y, Q x y = P x y.
Proof.
  intros [_ high]. set (F P x y := value r (window_for r P x y)).
  assert (causal : forall P Q x y, (forall i j, i + j < x + y -> P i j = Q i j) -> F P x y = F Q x y).
  { intros P Q x y equal. unfold F. f_equal. apply window_eq; [lia|]. intros. apply equal. lia. }
  destruct (solution_exists F causal) as [P solution]. exists P. split; [exact solution|].
  intros Q other. now apply (solution_unique F).
Qed.

Lemma pattern_off r P x y : is_pattern r P -> x < 0 \/ y < 0 -> P x y = None.
Proof. apply (off_quadrant (fun P x y => value r (window_for r P x y))). Qed.

Lemma pattern_reached r P x y : is_pattern r P -> P x y <> None -> reached P x y.
Proof. apply (present_reached (fun P x y => value r (window_for r P x y))). Qed.

Lemma fills_if_never_stuck (P : picture) : (forall x y, reached P x y -> P x y <> None) -> fills_quadrant P.
Proof.
  intros onward. refine (diagonal_ind _ _ _); [lia|]. intros x y ? ? IH _ _. apply onward. repeat split; auto.
  - destruct (Z.eq_dec x 0); [auto | right; apply IH; lia].
  - destruct (Z.eq_dec y 0); [auto | right; apply IH; lia].
Qed.

Lemma total_fills r P : total r -> is_pattern r P -> fills_quadrant P.
Proof. intros all pattern. apply fills_if_never_stuck. intros x y here. now rewrite (proj1 (pattern x y) here). Qed.
