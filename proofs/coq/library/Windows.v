(* Rows, blocks and windows as lists: when two are equal, and what the tuple operations do to them. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions.

(* The standard library has these three, but under names that changed in Coq 8.20. *)
Lemma size_app {A} (l m : list A) : length (l ++ m) = (length l + length m)%nat.
Proof. induction l; cbn; congruence. Qed.

Lemma size_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; cbn; congruence. Qed.

Lemma size_prod {A B} (l : list A) (m : list B) : length (list_prod l m) = (length l * length m)%nat.
Proof. induction l; cbn; [|rewrite size_app, size_map]; congruence. Qed.

Definition col h (P : picture) x y := ending h y (P x).

Lemma ending_eq {A} n : forall a b (f g : Z -> A),
  ending n a f = ending n b g <-> forall i, 0 <= i < Z.of_nat n -> f (a - i) = g (b - i).
Proof.
  induction n as [|n IH]; intros a b f g; cbn [ending].
  - split; [lia | reflexivity].
  - rewrite app_inj_tail_iff, IH. split.
    + intros [rest own] i range. destruct (Z.eq_dec i 0) as [->|]; [now rewrite !Z.sub_0_r|].
      replace (a - i) with (a - 1 - (i - 1)) by lia. rewrite rest by lia. f_equal; lia.
    + intros all. split.
      * intros i range. replace (a - 1 - i) with (a - (i + 1)) by lia. rewrite all by lia. f_equal; lia.
      * specialize (all 0). rewrite !Z.sub_0_r in all. apply all; lia.
Qed.

Lemma ending_ext {A} n z (f g : Z -> A) : (forall i, f i = g i) -> ending n z f = ending n z g.
Proof. intros. now apply ending_eq. Qed.

Lemma block_eq w h P Q x y a b :
  block w h P x y = block w h Q a b <->
  forall i j, 0 <= i < Z.of_nat w -> 0 <= j < Z.of_nat h -> P (x - i) (y - j) = Q (a - i) (b - j).
Proof.
  unfold block, row. rewrite ending_eq. split.
  - intros all i j across up. exact (proj1 (ending_eq _ _ _ _ _) (all j up) i across).
  - intros all j up. apply ending_eq. auto.
Qed.

Lemma window_eq w h P Q x y a b : (1 <= h)%nat ->
  (forall i j, 0 <= i < Z.of_nat w -> 0 <= j < Z.of_nat h -> 0 < i + j -> P (x - i) (y - j) = Q (a - i) (b - j)) ->
  window_at w h P x y = window_at w h Q a b.
Proof.
  intros high all. unfold window_at. f_equal.
  - apply block_eq. intros. rewrite <- !Z.sub_add_distr. apply all; lia.
  - apply ending_eq. intros i range. specialize (all (1 + i) 0). rewrite !Z.sub_0_r in all.
    rewrite <- !Z.sub_add_distr. apply all; lia.
Qed.

Lemma window_moved w h P x y : (1 <= h)%nat ->
  window_at w h P x y = window_at w h (fun i j => P (x + i) (y + j)) 0 0.
Proof. intros. apply window_eq; auto. Qed.

Lemma ending_length {A} n : forall z (g : Z -> A), length (ending n z g) = n.
Proof. induction n; intros; cbn; [|rewrite size_app, IHn; cbn]; lia. Qed.

Lemma map_ending {A B} (f : A -> B) n : forall z g, map f (ending n z g) = ending n z (fun i => f (g i)).
Proof. induction n; intros; cbn; [|rewrite map_app, IHn]; reflexivity. Qed.

Lemma append_ending {A} n z (g : Z -> A) : (1 <= n)%nat -> append (ending (n - 1) (z - 1) g) (g z) = ending n z g.
Proof. destruct n; [lia|]. cbn. now rewrite Nat.sub_0_r. Qed.

Lemma ending_first {A} n (g : Z -> A) : forall z, exists a, ending (S n) z g = a :: ending n z g.
Proof.
  induction n as [|n IH]; intros z; [now exists (g z)|]. destruct (IH (z - 1)) as [a E]. exists a.
  change (ending (S n) (z - 1) g ++ [g z] = a :: ending (S n) z g). now rewrite E.
Qed.

Lemma tl_ending {A} n z (g : Z -> A) : tl (ending n z g) = ending (n - 1) z g.
Proof. destruct n; [reflexivity|]. destruct (ending_first n g z) as [a ->]. cbn. now rewrite Nat.sub_0_r. Qed.

Lemma shift_ending {A} n z (g : Z -> A) : (1 <= n)%nat -> shift (ending n (z - 1) g) (g z) = ending n z g.
Proof. intros. unfold shift. rewrite tl_ending. now apply append_ending. Qed.

Lemma last_ending {A} n z (g : Z -> A) a : (1 <= n)%nat -> last (ending n z g) a = g z.
Proof. destruct n; [lia|]. intros _. apply last_last. Qed.

Lemma shift_row w P x y : (1 <= w)%nat -> shift (row w P (x - 1) y) (P x y) = row w P x y.
Proof. apply (shift_ending w x (fun i => P i y)). Qed.

Lemma append_row w P x y : (1 <= w)%nat -> append (row (w - 1) P (x - 1) y) (P x y) = row w P x y.
Proof. apply (append_ending w x (fun i => P i y)). Qed.

Lemma shift_col h P x y : (1 <= h)%nat -> shift (col h P x (y - 1)) (P x y) = col h P x y.
Proof. apply shift_ending. Qed.

Lemma shift_block w h P x y : (1 <= h)%nat -> shift (block w h P x (y - 1)) (row w P x y) = block w h P x y.
Proof. apply shift_ending. Qed.

Lemma deep_shift_block w h P x y : (1 <= w)%nat -> deep_shift (block w h P (x - 1) y) (col h P x y) = block w h P x y.
Proof.
  intros wide. assert (pairs : forall z, combine (block w h P (x - 1) z) (col h P x z)
                                         = ending h z (fun j => (row w P (x - 1) j, P x j))).
  { unfold block, col. intros z.
    rewrite <- (map_ending (row w P (x - 1)) h z (fun j => j) : _ = ending h z (row w P (x - 1))).
    rewrite <- (map_ending (P x) h z (fun j => j) : _ = ending h z (P x)).
    rewrite <- (map_ending (fun j => (row w P (x - 1) j, P x j)) h z (fun j => j)).
    induction (ending h z (fun j => j)); cbn; congruence. }
  unfold deep_shift. rewrite pairs, map_ending. apply ending_ext. intros. now apply shift_row.
Qed.

Lemma but_last_column_block w h P x y : but_last_column (block w h P x y) = block (w - 1) h P (x - 1) y.
Proof.
  unfold but_last_column, block. rewrite map_ending. apply ending_ext. intros j. unfold row.
  destruct w; [reflexivity|]. cbn. now rewrite removelast_last, Nat.sub_0_r.
Qed.

Lemma but_first_column_block w h P x y : map (@tl cell) (block w h P x y) = block (w - 1) h P x y.
Proof. unfold block. rewrite map_ending. apply ending_ext. intros. apply tl_ending. Qed.

Lemma last_column_block w h P x y : (1 <= w)%nat -> last_column (block w h P x y) = col h P x y.
Proof.
  intros. unfold last_column, block. rewrite map_ending. apply ending_ext. intros j. unfold row.
  now rewrite last_ending.
Qed.
