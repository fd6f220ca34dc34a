(* The heart of the widening theorem. Each tile makes a claim on every cell that it holds, and matching neighbours
   claim the same. With only two mismatches each cell has an agreed value, and those values obey the rule. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows.

(* [bad 0 x y] marks the edge east of (x, y), and [bad 1 x y] the edge north of it. *)
Definition at_most_two (bad : Z -> Z -> Z -> Prop) :=
  forall k x y l a b m i j, bad k x y -> bad l a b -> bad m i j ->
    k = l /\ x = a /\ y = b \/ k = m /\ x = i /\ y = j \/ l = m /\ a = i /\ b = j.

Definition steady {A} (bad : Z -> Z -> Z -> Prop) (g : Z -> Z -> A) x0 y0 x1 y1 :=
  (forall x y, x0 <= x < x1 -> y0 <= y <= y1 -> g x y = g (x + 1) y \/ bad 0 x y) /\
  (forall x y, x0 <= x <= x1 -> y0 <= y < y1 -> g x y = g x (y + 1) \/ bad 1 x y).

Ltac three_bad two :=
  match goal with a : _ ?k ?x ?y, b : _ ?l ?i ?j, c : _ ?m ?u ?v |- _ =>
    exfalso; pose proof (two _ _ _ _ _ _ _ _ _ a b c) as three; clear - three; lia end.

Lemma constant_on {A} (f : Z -> A) low high : (forall z, low <= z < high -> f z = f (z + 1)) ->
  forall a b, low <= a <= high -> low <= b <= high -> f a = f b.
Proof.
  intros step. assert (from_low : forall z, low <= z -> z <= high -> f z = f low).
  { refine (Z.le_ind _ _ _ _ _); [reflexivity|]. intros z ? IH ?. rewrite <- IH, (step z) by lia. reflexivity. }
  intros. now rewrite (from_low a), (from_low b).
Qed.

(* An edge off the border has a way round on each side, and two mismatches cannot block all three ways. *)
Lemma inner_row {A} bad (g : Z -> Z -> A) x0 y0 x1 y1 : at_most_two bad -> steady bad g x0 y0 x1 y1 ->
  forall y a b, y0 < y < y1 -> x0 <= a <= x1 -> x0 <= b <= x1 -> g a y = g b y.
Proof.
  intros two [across up] y a b inner. apply (constant_on (fun x => g x y)). intros x range.
  destruct (across x y) as [|direct]; [lia | lia | auto|].
  assert (over : g x y = g (x + 1) y \/ bad 1 x y \/ bad 0 x (y + 1) \/ bad 1 (x + 1) y).
  { destruct (up x y), (across x (y + 1)), (up (x + 1) y); auto; try lia. left; congruence. }
  assert (under : g x y = g (x + 1) y \/ bad 1 x (y - 1) \/ bad 0 x (y - 1) \/ bad 1 (x + 1) (y - 1)).
  { destruct (up x (y - 1)), (across x (y - 1)), (up (x + 1) (y - 1)); auto; try lia.
    rewrite Z.sub_add in *. left; congruence. }
  destruct over as [|[|[|]]], under as [|[|[|]]]; auto; three_bad two.
Qed.

(* So in a grid of at least 3x3, only a corner that both mismatches cut off can differ from the rest. *)
Lemma only_a_corner {A} bad (g : Z -> Z -> A) x0 y0 x1 y1 x y : at_most_two bad -> steady bad g x0 y0 x1 y1 ->
  x0 + 2 <= x1 -> y0 + 2 <= y1 -> x0 <= x <= x1 -> y0 <= y <= y1 ->
  g x y = g (x0 + 1) (y0 + 1) \/
  (x = x0 /\ bad 0 x y \/ x = x1 /\ bad 0 (x - 1) y) /\ (y = y0 /\ bad 1 x y \/ y = y1 /\ bad 1 x (y - 1)).
Proof.
  intros two flat ? ? ? ?. pose proof (inner_row bad g _ _ _ _ two flat) as rows. destruct flat as [across up].
  assert (columns : forall x a b, x0 < x < x1 -> y0 <= a <= y1 -> y0 <= b <= y1 -> g x a = g x b).
  { apply (inner_row (fun k y x => bad (1 - k) x y) (fun y x => g x y)); [|split; intros; [apply up | apply across]; lia].
    intros ? ? ? ? ? ? ? ? ? a b c. pose proof (two _ _ _ _ _ _ _ _ _ a b c) as three. clear - three. lia. }
  assert (rest : forall i j, x0 <= i <= x1 -> y0 <= j <= y1 -> x0 < i < x1 \/ y0 < j < y1 -> g i j = g (x0 + 1) (y0 + 1)).
  { intros i j ? ? [|]; [rewrite (columns i j (y0 + 1)) by lia; apply rows | rewrite (rows j i (x0 + 1)) by lia; apply columns]; lia. }
  assert (sideways : g x y = g (x0 + 1) (y0 + 1) \/ x = x0 /\ bad 0 x y \/ x = x1 /\ bad 0 (x - 1) y).
  { assert (x0 < x < x1 \/ x = x0 \/ x = x1) as [|[|]] by lia; [auto | |].
    - destruct (across x y) as [->|]; auto; try lia. left. apply rest; lia.
    - destruct (across (x - 1) y) as [E|]; auto; try lia. rewrite Z.sub_add in E. left. rewrite <- E. apply rest; lia. }
  assert (upright : g x y = g (x0 + 1) (y0 + 1) \/ y = y0 /\ bad 1 x y \/ y = y1 /\ bad 1 x (y - 1)).
  { assert (y0 < y < y1 \/ y = y0 \/ y = y1) as [|[|]] by lia; [auto | |].
    - destruct (up x y) as [->|]; auto; try lia. left. apply rest; lia.
    - destruct (up x (y - 1)) as [E|]; auto; try lia. rewrite Z.sub_add in E. left. rewrite <- E. apply rest; lia. }
  destruct sideways, upright; auto.
Qed.

Section Claims.
  Context (r : rule) (w h : nat) (x0 y0 x1 y1 : Z) (bad : Z -> Z -> Z -> Prop) (claim : Z -> Z -> picture).

  Definition overlaps :=
    (forall x y, x0 <= x < x1 -> y0 <= y <= y1 -> bad 0 x y \/
       forall i j, x + 1 - Z.of_nat w < i <= x -> y - Z.of_nat h < j <= y -> claim x y i j = claim (x + 1) y i j) /\
    (forall x y, x0 <= x <= x1 -> y0 <= y < y1 -> bad 1 x y \/
       forall i j, x - Z.of_nat w < i <= x -> y + 1 - Z.of_nat h < j <= y -> claim x y i j = claim x (y + 1) i j).

  Definition obeys (P : picture) x y :=
    forall i j, x + Z.of_nat (width r) - Z.of_nat w <= i <= x -> y + Z.of_nat (height r) - Z.of_nat h <= j <= y ->
      P i j = value r (window_for r P i j).

  Definition agreed : picture := fun i j => claim (i + 1) (j + 1) i j.

  Hypothesis large : at_least_2x2 r.
  Hypothesis wider : widens r w h.
  Hypothesis two : at_most_two bad.
  Hypothesis bad_dec : forall k x y, bad k x y \/ ~ bad k x y.
  Hypothesis overlapping : overlaps.

  Lemma dissent x y i j : x0 <= i <= x1 - 2 -> y0 <= j <= y1 - 2 ->
    i <= x <= x1 -> j <= y <= y1 -> x < i + Z.of_nat w -> y < j + Z.of_nat h ->
    claim x y i j = agreed i j \/
    (x = i /\ bad 0 x y \/ i + 1 < x /\ bad 0 (x - 1) y) /\ (y = j /\ bad 1 x y \/ j + 1 < y /\ bad 1 x (y - 1)).
  Proof.
    intros. destruct overlapping as [across up], wider as (? & ? & _).
    assert (exists a, x <= a /\ i + 2 <= a <= x1 /\ a < i + Z.of_nat w) as (a & ?) by (exists (Z.max x (i + 2)); lia).
    assert (exists b, y <= b /\ j + 2 <= b <= y1 /\ b < j + Z.of_nat h) as (b & ?) by (exists (Z.max y (j + 2)); lia).
    destruct (only_a_corner bad (fun x y => claim x y i j) i j a b x y two) as [|[sideways upright]]; try lia; auto.
    - split; intros u v ? ?; [destruct (across u v) as [|all] | destruct (up u v) as [|all]]; auto; try lia;
        left; apply all; lia.
    - right. split; [destruct sideways as [|[]] | destruct upright as [|[]]]; auto; right; split; auto; lia.
  Qed.

  Lemma settled x y : x0 <= x + 1 - Z.of_nat (width r) -> y0 <= y + 1 - Z.of_nat (height r) -> x <= x1 - 2 -> y <= y1 - 2 ->
    obeys (claim x y) x y -> obeys (claim (x + 1) y) (x + 1) y -> obeys (claim x (y + 1)) x (y + 1) ->
    claim x y x y = agreed x y /\ agreed x y = value r (window_for r agreed x y).
  Proof.
    intros ? ? ? ? own eastern northern. destruct large, wider as (? & ? & ? & ? & spare).
    (* A tile that holds the rule's window at (x, y), and agrees on what the rule reads, gives the rule's value. *)
    assert (reads : forall a b, obeys (claim a b) a b ->
              x <= a <= x + Z.of_nat w - Z.of_nat (width r) -> y <= b <= y + Z.of_nat h - Z.of_nat (height r) ->
              (forall i j, x - Z.of_nat (width r) < i <= x -> y - Z.of_nat (height r) < j <= y -> i + j < x + y ->
                 claim a b i j = agreed i j) ->
              claim a b x y = value r (window_for r agreed x y)).
    { intros a b obedient ? ? agrees. rewrite obedient by lia. f_equal. apply window_eq; [lia|]. intros. apply agrees; lia. }
    assert (spared : forall a b, obeys (claim a b) a b -> a <= x + 1 -> b <= y + 1 ->
              x <= a <= x + Z.of_nat w - Z.of_nat (width r) -> y <= b <= y + Z.of_nat h - Z.of_nat (height r) ->
              ~ ((bad 0 a b \/ bad 0 (a - 1) b) /\ (bad 1 a b \/ bad 1 a (b - 1))) ->
              agreed x y = value r (window_for r agreed x y)).
    { intros a b obedient ? ? ? ? whole.
      assert (agrees : forall i j, x - Z.of_nat (width r) < i <= x -> y - Z.of_nat (height r) < j <= y -> claim a b i j = agreed i j).
      { intros. destruct (dissent a b i j) as [|cut]; auto; try lia. clear - cut whole. tauto. }
      rewrite <- agrees by lia. auto. }
    assert (lawful : agreed x y = value r (window_for r agreed x y)).
    { assert (let cut := (bad 0 x y \/ bad 0 (x - 1) y) /\ (bad 1 x y \/ bad 1 x (y - 1)) in cut \/ ~ cut) as [cut | whole].
      { generalize (bad_dec 0 x y), (bad_dec 0 (x - 1) y), (bad_dec 1 x y), (bad_dec 1 x (y - 1)). clear. cbn. tauto. }
      - destruct spare; [apply (spared (x + 1) y) | apply (spared x (y + 1))]; auto; try lia; clear - cut two.
        + intros [_ [|]]; destruct cut as [[|] [|]]; three_bad two.
        + intros [[|] _]; destruct cut as [[|] [|]]; three_bad two.
      - apply (spared x y); auto; lia. }
    split; [|exact lawful].
    destruct (dissent x y x y) as [|[[[_ cut_east]|[? _]] [[_ cut_north]|[? _]]]]; auto; try lia.
    rewrite lawful. apply reads; auto; try lia. intros i j ? ? ?.
    destruct (dissent x y i j) as [|[[[? _]|[_ cut]] upright]]; auto; try lia.
    - destruct upright as [[? _]|[_ cut]]; [lia | three_bad two].
    - three_bad two.
  Qed.
End Claims.
