(* The widening theorem, and from it the error distance. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows Patterns Glues Agreement.

Lemma finite_choice {B} (any : B) (Q : Z -> B -> Prop) low high :
  (forall z, low <= z <= high -> exists b, Q z b) -> exists f, forall z, low <= z <= high -> Q z (f z).
Proof.
  destruct (Z_le_dec (low - 1) high) as [range|]; [|exists (fun _ => any); lia].
  revert high range. refine (Z.le_ind _ _ _ _ _); [exists (fun _ => any); lia|].
  intros top ? IH all. destruct IH as [f below]; [intros; apply all; lia|]. destruct (all (Z.succ top)) as [b new]; [lia|].
  exists (fun z => if Z.eq_dec z (Z.succ top) then b else f z). intros z ?.
  destruct Z.eq_dec as [->|]; [auto | apply below; lia].
Qed.

Definition edge_code (e : edge) :=
  let '((x, y), d) := e in
  match d with East => (0, x, y) | West => (0, x - 1, y) | North => (1, x, y) | South => (1, x, y - 1) end.
Definition listed edges k x y := In (k, x, y) (map edge_code edges).

Lemma listed_two edges : (length edges <= 2)%nat -> at_most_two (listed edges).
Proof.
  unfold listed. rewrite <- (size_map edge_code). intros few k x y l a b m i j.
  assert (equal : forall k x y l a b : Z, (k, x, y) = (l, a, b) -> k = l /\ x = a /\ y = b) by now injection 1.
  destruct (map edge_code edges) as [|e [|f [|]]]; cbn in *; [tauto | | | lia].
  - intros [->|[]] [|[]]; auto.
  - intros [|[|[]]] [|[|[]]] [|[|[]]];
      (left; apply equal; congruence) || (right; (left + right); apply equal; congruence).
Qed.

Lemma listed_dec edges k x y : listed edges k x y \/ ~ listed edges k x y.
Proof. edestruct (@in_dec (Z * Z * Z)); [repeat decide equality | left; eassumption | now right]. Qed.

Section Widening.
  Context (r : rule) (w h : nat) (large : at_least_2x2 r) (wider : widens r w h).

  Let tile_at P x y := tile_of compact (window_at w h P x y) (P x y).
  Let wide : (2 <= w)%nat. Proof. destruct wider. lia. Qed.
  Let high : (2 <= h)%nat. Proof. destruct wider as (_ & ? & _). lia. Qed.

  Lemma tile_eq P Q x y a b :
    (forall i j, 0 <= i < Z.of_nat w -> 0 <= j < Z.of_nat h -> P (x - i) (y - j) = Q (a - i) (b - j)) ->
    tile_at P x y = tile_at Q a b.
  Proof.
    intros all. unfold tile_at. f_equal; [apply window_eq; auto; lia|].
    specialize (all 0 0). rewrite !Z.sub_0_r in all. apply all; lia.
  Qed.

  Lemma label_at P x y : P x y <> None -> Some (label (tile_at P x y)) = P x y.
  Proof. cbn. now destruct (P x y). Qed.

  Lemma claims_of F x0 y0 x1 y1 : made_of (obedient_tile r w h) (x0, y0) (x1, y1) F ->
    exists claim, forall x y, x0 <= x <= x1 -> y0 <= y <= y1 ->
      F (x, y) = tile_at (claim x y) x y /\ claim x y x y <> None /\ obeys r w h (claim x y) x y.
  Proof.
    intros tiles. set (good x y (P : picture) := F (x, y) = tile_at P x y /\ P x y <> None /\ obeys r w h P x y).
    destruct (finite_choice (fun _ _ _ => None) (fun x f => forall y, y0 <= y <= y1 -> good x y (f y)) x0 x1) as [claim all];
      [|exists claim; intros; now apply all].
    intros x ?. apply (finite_choice (fun _ _ => None)). intros y ?.
    destruct (tiles (x, y)) as (P & shape & labelled & lawful); [now split|].
    exists (fun i j => P (i - x) (j - y)). repeat split.
    - rewrite shape. apply tile_eq. intros. f_equal; lia.
    - now rewrite !Z.sub_diag.
    - intros i j ? ?. rewrite lawful by lia. f_equal. destruct large. apply window_eq; [lia|]. intros. f_equal; lia.
  Qed.

  Lemma matching_overlaps F edges claim x0 y0 x1 y1 : matched_except eq edges (x0, y0) (x1, y1) F ->
    (forall x y, x0 <= x <= x1 -> y0 <= y <= y1 -> F (x, y) = tile_at (claim x y) x y) ->
    overlaps w h x0 y0 x1 y1 (listed edges) claim.
  Proof.
    intros matching tiles. split; intros x y ? ?;
      [destruct (matching (x, y) East) as [equal | named] | destruct (matching (x, y) North) as [equal | named]];
      try (unfold between; cbn; lia);
      try (left; destruct named as [named | named]; apply (in_map edge_code) in named; cbn in named;
           rewrite ?Z.add_simpl_r in named; exact named);
      right; intros i j ? ?; apply (f_equal fst) in equal; cbn [next opposite] in equal;
      rewrite !tiles in equal by lia; unfold tile_at in equal; rewrite !glue_of, !compact_colours in equal by auto;
      cbn [fst on north east south west] in equal; rewrite Z.add_simpl_r in equal;
      [rewrite eastward_eq in equal by auto | rewrite northward_eq in equal by auto];
      replace i with (x - (x - i)) by lia; replace j with (y - (y - j)) by lia; apply equal; lia.
  Qed.

  Lemma widening F : let low := (2 - 2 * Z.of_nat (width r), 2 - 2 * Z.of_nat (height r)) in
    made_of (obedient_tile r w h) low (2, 2) F -> mismatches_at_most eq 2 low (2, 2) F ->
    let labels x y := Some (label (F (x, y))) in labels 0 0 = value r (window_for r labels 0 0).
  Proof.
    intros low tiles (edges & few & matching) labels. destruct (claims_of _ _ _ _ _ tiles) as [claim claims].
    apply (matching_overlaps _ _ claim) in matching; [|apply claims]. pose proof large as [].
    assert (settles : forall x y, - Z.of_nat (width r) < x <= 0 -> - Z.of_nat (height r) < y <= 0 ->
              labels x y = agreed claim x y /\ agreed claim x y = value r (window_for r (agreed claim) x y)).
    { intros. unfold labels. destruct (claims x y) as (-> & labelled & _); try lia. rewrite label_at by auto.
      apply (settled r w h _ _ _ _ _ _ large wider (listed_two _ few) (listed_dec _) matching); try apply claims; lia. }
    destruct (settles 0 0) as [-> ->]; try lia. f_equal. apply window_eq; [lia|]. intros. symmetry. apply settles; lia.
  Qed.

  (* Without a mismatch, all the tiles of a patch carry parts of one picture. *)
  Lemma one_picture claim n : overlaps w h 0 0 n n (listed []) claim ->
    exists G : picture, forall x y i j, 0 <= x <= n -> 0 <= y <= n ->
      x - Z.of_nat w < i <= x -> y - Z.of_nat h < j <= y -> claim x y i j = G i j.
  Proof.
    intros [across up]. exists (fun i j => claim (Z.max i 0) (Z.max j 0) i j). intros x y i j ? ? ? ?.
    transitivity (claim (Z.max i 0) y i j).
    - apply (constant_on (fun a => claim a y i j) (Z.max i 0) x); try lia.
      intros a ?. destruct (across a y) as [[]|all]; try lia. apply all; lia.
    - apply (constant_on (fun b => claim (Z.max i 0) b i j) (Z.max j 0) y); try lia.
      intros b ?. destruct (up (Z.max i 0) b) as [[]|all]; try lia. apply all; lia.
  Qed.

  (* The fixed row and column are continued outwards by claims that no tile need carry, and that need obey no rule. *)
  Lemma distance radius : 2 <= radius -> distance_at_least eq 3 (obedient_tile r w h) radius.
  Proof.
    intros roomy right wrong right_tiles ([|] & none & flawless) wrong_tiles (edges & few & matching) fixed; [|cbn in none; lia].
    pose proof large as []. assert (width r <= w /\ height r <= h)%nat by (split; apply wider).
    destruct (claims_of _ _ _ _ _ right_tiles) as [truth truths], (claims_of _ _ _ _ _ wrong_tiles) as [said sayings].
    apply (matching_overlaps _ _ truth) in flawless; [|apply truths]. destruct (one_picture _ _ flawless) as [G shared].
    assert (exists claim : Z -> Z -> picture, (forall x y, x <= 0 \/ y <= 0 -> claim x y = G) /\
              (forall x y, 0 < x -> 0 < y -> claim x y = said x y)) as (claim & outer & inner).
    { exists (fun x y => if Z_lt_dec 0 (Z.min x y) then said x y else G). split; intros; destruct Z_lt_dec; auto; lia. }
    apply (matching_overlaps _ _ claim) in matching as [across up]; cycle 1.
    { intros x y ? ?. assert (0 < x /\ 0 < y \/ x = 0 \/ y = 0) as [[]|axis] by lia; [rewrite inner; auto; now apply sayings|].
      rewrite outer, fixed by (try split; cbn [fst snd origin]; lia). destruct (truths x y) as [-> _]; auto.
      apply tile_eq. intros. apply shared; lia. }
    set (x0 := - Z.of_nat (width r)). set (y0 := - Z.of_nat (height r)).
    assert (extended : overlaps w h x0 y0 (2 * radius) (2 * radius) (listed edges) claim).
    { split; intros x y ? ?; (assert (0 <= x /\ 0 <= y \/ x < 0 \/ y < 0) as [|] by lia;
        [(apply across + apply up); lia | right; intros; now rewrite !outer by lia]). }
    assert (settles : forall x y, 0 < x <= radius -> 0 < y <= radius ->
              claim x y x y = agreed claim x y /\ agreed claim x y = value r (window_for r (agreed claim) x y)).
    { intros. apply (settled r w h _ _ _ _ _ _ large wider (listed_two _ few) (listed_dec _) extended); try lia;
        rewrite inner by lia; apply sayings; lia. }
    assert (border : forall x y, x0 <= x <= radius -> y0 <= y <= radius -> x <= 0 \/ y <= 0 -> agreed claim x y = G x y).
    { pose proof (dissent r w h _ _ _ _ _ _ wider (listed_two _ few) extended) as dissents. intros x y ? ? [|].
      - destruct (dissents x (y + 1) x y) as [<-|[_ [[? _]|[? _]]]]; try lia. now rewrite outer by lia.
      - destruct (dissents (x + 1) y x y) as [<-|[[[? _]|[? _]] _]]; try lia. now rewrite outer by lia. }
    assert (unharmed : forall x y, x0 <= x <= radius -> y0 <= y <= radius -> agreed claim x y = G x y).
    { refine (diagonal_ind _ _ _); [intros; apply border; lia|]. intros x y _ _ IH ? ?.
      assert (x <= 0 \/ y <= 0 \/ 0 < x /\ 0 < y) as [|[|[]]] by lia; auto.
      destruct (settles x y) as [_ ->], (truths x y) as (_ & _ & lawful); try lia.
      rewrite <- (shared x y), lawful by lia. f_equal. apply window_eq; [lia|]. intros.
      rewrite shared by lia. apply IH; lia. }
    enough (Some (label (wrong (radius, radius))) = Some (label (right (radius, radius)))) by congruence.
    destruct (truths radius radius) as (-> & ? & _); try lia. destruct (sayings radius radius) as (-> & ? & _); try lia.
    rewrite !label_at, shared, <- unharmed, <- inner by (auto; lia). apply settles; lia.
  Qed.
End Widening.
