(* Everything that the theorems speak of. This file holds no proof. x runs east and y runs north. *)

From Coq Require Export List ZArith.
Export ListNotations.
Open Scope Z_scope.

(** * The abstract tile assembly model *)

Inductive side := North | East | South | West.
Definition opposite d := match d with North => South | East => West | South => North | West => East end.

Definition site : Type := Z * Z.
Definition origin : site := (0, 0).
Definition next (p : site) d : site :=
  let (x, y) := p in
  match d with North => (x, y + 1) | East => (x + 1, y) | South => (x, y - 1) | West => (x - 1, y) end.

Record sides (A : Type) := Sides { north : A; east : A; south : A; west : A }.
Arguments Sides {A}. Arguments north {A}. Arguments east {A}. Arguments south {A}. Arguments west {A}.
Definition on {A} d : sides A -> A := match d with North => north | East => east | South => south | West => west end.

(* Labels are numbered, so an alphabet is any set of numbers. *)
Record tile (Glue : Type) := Tile { label : N; glues : sides Glue }.
Arguments Tile {Glue}. Arguments label {Glue}. Arguments glues {Glue}.
Definition glue {Glue} (t : tile Glue) d := on d (glues t).

Record system (Glue : Type) := {
  in_solution : tile Glue -> Prop;
  seed : tile Glue;
  bond : Glue -> Glue -> N;  (* the strength with which two glues bind *)
  temperature : N }.
Arguments in_solution {Glue}. Arguments seed {Glue}. Arguments bond {Glue}. Arguments temperature {Glue}.

Section Assemblies.
  Context {Glue : Type} (T : system Glue).

  Definition assembly := site -> option (tile Glue).
  Definition part_of (A B : assembly) := forall p t, A p = Some t -> B p = Some t.
  Definition same (A B : assembly) := forall p, A p = B p.

  (* What the tile t gains from the neighbour, if any, on its side d. *)
  Definition gain (neighbour : option (tile Glue)) d t : N :=
    match neighbour with Some u => bond T (glue u (opposite d)) (glue t d) | None => 0 end.
  Definition strength (A : assembly) p t : N :=
    let from d := gain (A (next p d)) d t in from North + from East + from South + from West.
  Definition can_attach (A : assembly) p t := A p = None /\ in_solution T t /\ (temperature T <= strength A p t)%N.

  Definition seed_alone (A : assembly) := A origin = Some (seed T) /\ forall p, p <> origin -> A p = None.
  Definition one_more (A B : assembly) :=
    exists p t, can_attach A p t /\ B p = Some t /\ forall q, q <> p -> B q = A q.

  (* The limit of a sequence that starts from the seed and adds at most one tile a step. It may be infinite. *)
  Definition producible (A : assembly) :=
    exists stage : nat -> assembly,
      seed_alone (stage O) /\
      (forall n, one_more (stage n) (stage (S n)) \/ same (stage n) (stage (S n))) /\
      (forall p t, A p = Some t <-> exists n, stage n p = Some t).
  Definition terminal (A : assembly) := forall p t, ~ can_attach A p t.

  (* There is one result, and it has these labels. Growth in any order builds part of it, and can end nowhere else. *)
  Definition grows (labels : site -> option N) :=
    exists R, producible R /\ terminal R /\ (forall p, option_map label (R p) = labels p) /\
      forall A, producible A -> part_of A R /\ (terminal A -> same A R).
End Assemblies.

(** * Patterns *)

Definition cell := option N.  (* None is off the pattern *)
Definition picture := Z -> Z -> cell.

(* The n items g (z - n + 1), ..., g z. So a row, a column or a block is named by its last cell, as in the paper. *)
Fixpoint ending {A} (n : nat) (z : Z) (g : Z -> A) : list A :=
  match n with O => [] | S m => ending m (z - 1) g ++ [g z] end.
Definition row w (P : picture) x y := ending w x (fun i => P i y).
Definition block w h (P : picture) x y := ending h y (row w P x).

(* The wh - 1 cells that precede one: h - 1 rows of w below it, and w - 1 to its west. *)
Definition window : Type := list (list cell) * list cell.
Definition window_at w h (P : picture) x y : window := (block w (h - 1) P x (y - 1), row (w - 1) P (x - 1) y).

Record rule := { width : nat; height : nat; value : window -> cell }.
Definition window_for r := window_at (width r) (height r).
Definition at_least_2x2 r := (2 <= width r /\ 2 <= height r)%nat.
Definition total r := forall win, value r win <> None.

(* A pattern starts at the origin. If its rule gives None for a cell, it also stops north and east of there. *)
Definition reached {A} (P : Z -> Z -> option A) x y :=
  0 <= x /\ 0 <= y /\ (x = 0 \/ P (x - 1) y <> None) /\ (y = 0 \/ P x (y - 1) <> None).
Definition is_pattern r (P : picture) :=
  forall x y, (reached P x y -> P x y = value r (window_for r P x y)) /\ (~ reached P x y -> P x y = None).
Definition fills_quadrant (P : picture) := forall x y, 0 <= x -> 0 <= y -> P x y <> None.

(** * Mismatches *)

(* A patch has a tile at every site of a rectangle. *)
Definition between (low high p : site) := fst low <= fst p <= fst high /\ snd low <= snd p <= snd high.
Definition edge : Type := site * side.

Section Patches.
  Context {Glue : Type} (agree : Glue -> Glue -> Prop).  (* two glues that do not agree mismatch *)

  Definition matched (F : site -> tile Glue) p d := agree (glue (F p) d) (glue (F (next p d)) (opposite d)).

  (* Every edge within the rectangle matches, except perhaps those listed. An edge is named from either end. *)
  Definition matched_except (edges : list edge) low high F :=
    forall p d, between low high p -> between low high (next p d) ->
      matched F p d \/ In (p, d) edges \/ In (next p d, opposite d) edges.
  Definition mismatches_at_most n low high F := exists edges, (length edges <= n)%nat /\ matched_except edges low high F.
  Definition made_of (types : tile Glue -> Prop) low high F := forall p, between low high p -> types (F p).

  (* In a full 3x3 patch, the centre's side d cannot be the only mismatch. *)
  Definition never_alone types d :=
    forall F, made_of types (-1, -1) (1, 1) F -> matched_except [(origin, d)] (-1, -1) (1, 1) F -> matched F origin d.

  (* Take a square patch with no mismatch, and keep its south row and west column.
     Fewer than n mismatches cannot change the label at the centre. *)
  Definition distance_at_least n types radius :=
    let corner := (2 * radius, 2 * radius) in
    forall right wrong,
      made_of types origin corner right -> mismatches_at_most 0 origin corner right ->
      made_of types origin corner wrong -> mismatches_at_most (n - 1) origin corner wrong ->
      (forall p, between origin corner p -> fst p = 0 \/ snd p = 0 -> wrong p = right p) ->
      label (wrong (radius, radius)) = label (right (radius, radius)).
End Patches.

(** * The paper's constructions *)

Definition append {A} (items : list A) a := items ++ [a].
Definition shift {A} (items : list A) a := tl items ++ [a].
Definition deep_shift (rows : list (list cell)) column := map (fun ra => shift (fst ra) (snd ra)) (combine rows column).
Definition but_last_column (rows : list (list cell)) := map (@removelast cell) rows.
Definition last_column (rows : list (list cell)) := map (fun cells => last cells None) rows.

Inductive colour := Row (cells : list cell) | Block (rows : list (list cell)) | Pair (one other : colour).
Definition first c := match c with Pair (Block rows) _ => rows | _ => [] end.
Definition second c := match c with Pair _ (Row cells) => cells | _ => [] end.
Definition construction := list (list cell) -> list cell -> cell -> sides colour.

(* BEGIN generated from model/schemes/constructions.py by `python -m proofs.coq.terms` *)
Definition plain : construction := fun below row label => {|
  north := Block (shift below (append row label));
  east := Row (shift row label);
  south := Block below;
  west := Row row |}.
Definition compact : construction := fun below row label => {|
  north := Pair (Block (shift (but_last_column below) row)) (Row (shift (last_column below) label));
  east := Pair (Block (deep_shift (but_last_column below) (last_column below))) (Row (shift row label));
  south := Pair (Block (but_last_column below)) (Row (last_column below));
  west := Pair (Block (but_last_column below)) (Row row) |}.
Definition strengths (on_x_axis on_y_axis : bool) : sides N := {|
  north := if on_y_axis then 2 else 1;
  east := if on_x_axis then 2 else 1;
  south := if on_x_axis then 0 else (if on_y_axis then 2 else 1);
  west := if on_y_axis then 0 else (if on_x_axis then 2 else 1) |}%N.
(* END generated *)

Definition absent {A} (a : option A) := match a with None => true | Some _ => false end.

(* A glue is a colour and a strength. Two glues agree if they are equal, and then bind with that strength. *)
Definition sticky_end : Type := colour * N.
Definition tile_of (C : construction) (win : window) (own : cell) : tile sticky_end :=
  let c := C (fst win) (snd win) own in
  let s := strengths (absent (last (last (fst win) []) None)) (absent (last (snd win) None)) in
  Tile (match own with Some l => l | None => 0 end)
    (Sides (north c, north s) (east c, east s) (south c, south s) (west c, west s)).
Definition tile_for C r win := tile_of C win (value r win).

Definition same_cell (a b : cell) : {a = b} + {a <> b} := ltac:(decide equality; apply N.eq_dec).
Definition same_end (g h : sticky_end) : {g = h} + {g <> h} :=
  ltac:(decide equality; [apply N.eq_dec | decide equality; repeat apply list_eq_dec; apply same_cell]).

(* The system with one type for each chosen window. The seed is the tile of the empty window. *)
Definition made C r (chosen : window -> Prop) : system sticky_end := {|
  in_solution t := exists win, chosen win /\ t = tile_for C r win;
  seed := tile_for C r (window_for r (fun _ _ => None) 0 0);
  bond g h := if same_end g h then snd g else 0%N;
  temperature := 2 |}.

(* Construction 1's two conditions: west and south of a cell that is off the pattern, all are. *)
Definition well_formed r (win : window) :=
  exists P, win = window_for r P 0 0 /\
    forall x y i j, - Z.of_nat (width r) < i <= x -> - Z.of_nat (height r) < j <= y -> x <= 0 -> y <= 0 ->
      P x y = None -> P i j = None.
Definition drawn_from (alphabet : list N) r (win : window) :=
  exists P, win = window_for r P 0 0 /\ forall x y, P x y = None \/ In (P x y) (map Some alphabet).

(* Construction 2's tile for any cells at all in a w x h window, and any label. So it may be of any rule. *)
Definition compact_tile w h t := exists P, t = tile_of compact (window_at w h P 0 0) (P 0 0).

(* The same, where each part of the window that has the rule's size obeys the rule. *)
Definition obedient_tile r w h t :=
  exists P, t = tile_of compact (window_at w h P 0 0) (P 0 0) /\ P 0 0 <> None /\
    forall x y, Z.of_nat (width r) - Z.of_nat w <= x <= 0 -> Z.of_nat (height r) - Z.of_nat h <= y <= 0 ->
      P x y = value r (window_for r P x y).

(* The window is at least 3x3, holds the rule's, and is larger in some direction. *)
Definition widens r w h := (3 <= w /\ 3 <= h /\ width r <= w /\ height r <= h /\ (width r < w \/ height r < h))%nat.

(** * Tile sets and rules that are given as tables, as in a certificate *)

(* Glues are numbered, and glue 0 is no glue. *)
Record table := {
  types : list (tile N);  (* those in solution *)
  seed_type : tile N;
  bonds : list (N * N * N);  (* two glues and their strength; a pair that is not listed does not bind *)
  threshold : N }.

Definition listed_bond (list_of_bonds : list (N * N * N)) g h : N :=
  match find (fun b => andb (fst (fst b) =? g) (snd (fst b) =? h))%N list_of_bonds with Some b => snd b | None => 0 end.
Definition system_of T : system N :=
  {| in_solution t := In t (types T); seed := seed_type T; bond := listed_bond (bonds T); temperature := threshold T |}.
Definition type_of T t := In t (seed_type T :: types T).
Definition partners T g h := (g = 0 /\ h = 0 \/ 0 < listed_bond (bonds T) g h)%N.

Definition same_window (a b : window) : {a = b} + {a <> b} :=
  ltac:(decide equality; repeat apply list_eq_dec; apply same_cell).
Definition listed_rule w h (entries : list (window * cell)) : rule := {|
  width := w; height := h;
  value win := match find (fun e => if same_window (fst e) win then true else false) entries with
               | Some e => snd e | None => None end |}.

(* How a pattern lies in the plane: which way its x and y run, how many tiles wide a cell is, and each value's label. *)
Record layout := { westward : bool; southward : bool; scale : positive; label_of : N -> N }.
Definition flip (back : bool) z := if back then - z else z.
Definition laid_out L (P : picture) (p : site) : option N :=
  option_map (label_of L)
    (P (flip (westward L) (fst p) / Zpos (scale L)) (flip (southward L) (snd p) / Zpos (scale L))).
Definition input_x L := if westward L then East else West.
Definition input_y L := if southward L then North else South.
