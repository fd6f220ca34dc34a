(* The checker of the widening theorem's conditions on a table, and the proof that they give distance 3.

   Each type must stand for a block of cells that obeys some rule, and each glue for the colour that Construction 2
   gives it. The table's patches then have no fewer mismatches than the construction's. *)

From Coq Require Import Bool Lia.
From Tileproof Require Import Definitions Lookup GrowthChecker.
From Tileproof Require Widening.

(* The cells of a block are listed backwards from its last: the rows from the north, and each from the east. *)
Definition picture_of (rows : list (list N)) : picture :=
  fun x y => Some (nth (Z.to_nat (- x)) (nth (Z.to_nat (- y)) rows []) 0%N).
Definition last_few (n : nat) := map (fun i => - Z.of_nat i) (seq 0 (S n)).

Section Checker.
  Context (T : table) (r : rule) (w h : nat) (blocks : list (tile N * list (list N))) (symbol : N -> N).

  Definition ideal rows := tile_of compact (window_at w h (picture_of rows) 0 0) (picture_of rows 0 0).
  Definition obedient rows :=
    forallb (fun x => forallb (fun y => yes (same_cell (picture_of rows x y) (value r (window_for r (picture_of rows) x y))))
      (last_few (h - height r))) (last_few (w - width r)).

  (* Whatever may meet this type's side must stand for a tile that matches its own. *)
  Definition faithful (from : N -> list (N * N * N)) (holding : side -> positive -> list (tile N * tile sticky_end))
      (both : tile N * tile sticky_end) d :=
    forallb (fun g => forallb (fun other => yes (same_end (glue (snd both) d) (glue (snd other) (opposite d))))
                        (holding (opposite d) (N.succ_pos g)))
      (0%N :: map (fun b => snd (fst b)) (from (glue (fst both) d))).

  Definition check_widening :=
    let pairs := map (fun b => (fst b, ideal (snd b))) blocks in
    let by_side d := lookup (fun both : tile N * tile sticky_end => N.succ_pos (glue (fst both) d)) pairs in
    let holding := Sides (by_side North) (by_side East) (by_side South) (by_side West) in
    let from := bonds_from T in
    ((2 <=? width r) && (2 <=? height r) && (3 <=? w) && (3 <=? h) && (width r <=? w) && (height r <=? h) &&
     ((width r <? w) || (height r <? h)))%nat &&
    forallb (fun b => obedient (snd b) && (label (fst b) =? symbol (label (ideal (snd b))))%N) blocks &&
    forallb (fun both => forallb (faithful from (fun d => on d holding) both) [North; East; South; West]) pairs.
End Checker.

Lemma last_few_all n z : - Z.of_nat n <= z <= 0 -> In z (last_few n).
Proof. intros. apply in_map_iff. exists (Z.to_nat (- z)). split; [|apply in_seq]; lia. Qed.

Theorem widening_accepted T r w h blocks symbol : check_widening T r w h blocks symbol = true ->
  forall radius, 2 <= radius -> distance_at_least (partners T) 3 (fun t => In t (map fst blocks)) radius.
Proof.
  unfold check_widening. cbv zeta. rewrite !andb_true_iff, orb_true_iff, !Nat.leb_le, !Nat.ltb_lt, !forallb_forall.
  intros [[sizes each] agreeing] radius roomy.
  set (rows_of t := match find (fun b => yes (same_tile (fst b) t)) blocks with Some b => snd b | None => [] end).
  assert (listed : forall t, In t (map fst blocks) -> In (t, rows_of t) blocks).
  { intros t found. apply in_map_iff in found as (b & <- & found). unfold rows_of. destruct find as [[u rows]|] eqn:E.
    - apply find_some in E as [? E]. apply yes_true in E. now rewrite <- E.
    - apply (find_none _ _ E) in found. now destruct same_tile. }
  set (lift (F : site -> tile N) p := ideal w h (rows_of (F p))). set (corner := (2 * radius, 2 * radius)).
  assert (tiles : forall F, made_of (fun t => In t (map fst blocks)) origin corner F -> made_of (obedient_tile r w h) origin corner (lift F)).
  { intros F made p inside. exists (picture_of (rows_of (F p))). split; [reflexivity|]. split; [discriminate|]. intros x y ? ?.
    pose proof (each _ (listed _ (made p inside))) as fact. apply andb_true_iff in fact as [fact _]. unfold obedient in fact.
    rewrite forallb_forall in fact. specialize (fact x ltac:(apply last_few_all; lia)). rewrite forallb_forall in fact.
    exact (yes_true _ (fact y ltac:(apply last_few_all; lia))). }
  assert (fewer : forall n F, made_of (fun t => In t (map fst blocks)) origin corner F ->
            mismatches_at_most (partners T) n origin corner F -> mismatches_at_most eq n origin corner (lift F)).
  { intros n F made (edges & few & matching). exists edges. split; [auto|]. intros p d here there.
    destruct (matching p d here there) as [agree|]; [left | auto].
    assert (paired : forall q, between origin corner q -> In (F q, lift F q) (map (fun b => (fst b, ideal w h (snd b))) blocks)).
    { intros q inside. apply in_map_iff. exists (F q, rows_of (F q)). auto using made. }
    pose proof (agreeing _ (paired p here)) as fact. rewrite forallb_forall in fact.
    specialize (fact d ltac:(destruct d; cbn; auto)). unfold faithful in fact. rewrite forallb_forall in fact.
    lapply (fact (glue (F (next p d)) (opposite d))).
    - rewrite forallb_forall. intros all. refine (yes_true _ (all (F (next p d), lift F (next p d)) _)).
      specialize (paired _ there). destruct (opposite d); apply in_lookup; auto.
    - destruct agree as [[_ ->] | bound]; [now left | right]. rewrite <- bonds_from_right in bound. exact (bond_is_listed _ _ _ bound). }
  intros right wrong right_tiles flawless wrong_tiles flawed fixed.
  assert (labels : forall F, made_of (fun t => In t (map fst blocks)) origin corner F ->
            label (F (radius, radius)) = symbol (label (lift F (radius, radius)))).
  { intros F made. assert (inside : between origin corner (radius, radius)) by (unfold between, corner; cbn [fst snd origin]; lia).
    pose proof (each _ (listed _ (made _ inside))) as fact. apply andb_true_iff in fact as [_ fact]. now apply N.eqb_eq. }
  rewrite (labels wrong), (labels right) by auto. f_equal.
  apply (Widening.distance r w h); auto; try (unfold at_least_2x2, widens; lia).
  intros p ? ?. unfold lift. now rewrite fixed.
Qed.
