(* The theorems. Every name in a statement is from Definitions.v, except the two checkers at the end.
   The proofs are in the other files, and Coq checks them. Examples.v meets the hypotheses of each theorem. *)

From Tileproof Require Import Definitions.
From Tileproof Require Patterns Glues Growth Forcing Widening GrowthChecker ForcingChecker.

(** * Growth *)

(* A rule has exactly one pattern. *)
Theorem one_pattern r : at_least_2x2 r ->
  exists P, is_pattern r P /\ forall Q, is_pattern r Q -> forall x y, Q x y = P x y.
Proof. exact (Patterns.one_pattern r). Qed.

(* If the rule always gives a value, the pattern fills the quadrant, and its windows are well formed.
   So the next theorem covers the paper's choice of all well-formed windows. *)
Theorem whole_quadrant r P : at_least_2x2 r -> total r -> is_pattern r P ->
  fills_quadrant P /\ forall x y, 0 <= x -> 0 <= y -> well_formed r (window_for r P x y).
Proof. split; [now apply (Patterns.total_fills r) | now apply Growth.occurring_well_formed]. Qed.

(* Theorem 1 and Lemma 1. Choose any well-formed windows that include those of the pattern.
   Then each construction has one result, which is the pattern. *)
Theorem constructions_grow C r P (chosen : window -> Prop) :
  C = plain \/ C = compact -> at_least_2x2 r -> total r -> is_pattern r P ->
  (forall x y, 0 <= x -> 0 <= y -> 0 < x + y -> chosen (window_for r P x y)) ->
  (forall win, chosen win -> well_formed r win) ->
  grows (made C r chosen) (fun p => P (fst p) (snd p)).
Proof. intros. apply Growth.construction_grows; auto using Growth.both_faithful. Qed.

(* Each has one type for each window, so the two have equally many. *)
Theorem one_type_each C r a b :
  C = plain \/ C = compact -> at_least_2x2 r -> well_formed r a -> well_formed r b ->
  tile_for C r a = tile_for C r b -> a = b.
Proof. intros ? ?. apply Growth.one_type_each; auto using Growth.both_faithful. Qed.

(* Over an alphabet L there are at most (|L| + 1)^(wh - 1) types. *)
Theorem few_types C r alphabet : at_least_2x2 r ->
  exists tiles, length tiles = ((length alphabet + 1) ^ (width r * height r - 1))%nat /\
    forall win, drawn_from alphabet r win -> In (tile_for C r win) tiles.
Proof. exact (Growth.few_types C r alphabet). Qed.

(** * Mismatches in Construction 2 *)

(* Lemma 2. The tile v is east of u, and w is north of u. *)
Theorem lemma_2 m n : (2 <= m)%nat -> (2 <= n)%nat ->
  forall u v w, compact_tile m n u -> compact_tile m n v -> compact_tile m n w ->
  let colour (t : tile sticky_end) d := fst (glue t d) in
  colour u East = colour v West -> colour u North = colour w South ->
  first (colour v North) = first (colour w East) /\
  deep_shift (first (colour v North)) (second (colour v North)) = shift (first (colour v East)) (second (colour v East)) /\
  shift (first (colour w East)) (second (colour w East)) = deep_shift (first (colour w North)) (second (colour w North)).
Proof. exact (Forcing.lemma_2 m n). Qed.

(* Theorem 4. A mismatch of colour or strength on a tile's south or west side forces another in its 3x3 patch. *)
Theorem forcing w h : (2 <= w)%nat -> (2 <= h)%nat ->
  forall d, d = South \/ d = West -> never_alone eq (compact_tile w h) d.
Proof. exact (Forcing.forcing w h). Qed.

(* The widening theorem. With at most two mismatches in this patch, the label at (0, 0) is what the rule gives
   for the labels before it. So a fault needs three. *)
Theorem widening r w h : at_least_2x2 r -> widens r w h ->
  forall F, let low := (2 - 2 * Z.of_nat (width r), 2 - 2 * Z.of_nat (height r)) in
  made_of (obedient_tile r w h) low (2, 2) F -> mismatches_at_most eq 2 low (2, 2) F ->
  let labels x y := Some (label (F (x, y))) in
  labels 0 0 = value r (window_for r labels 0 0).
Proof. exact (Widening.widening r w h). Qed.

(* Such tiles have an error distance of 3 or more, at every radius from 2 up. *)
Theorem distance r w h : at_least_2x2 r -> widens r w h ->
  forall radius, 2 <= radius -> distance_at_least eq 3 (obedient_tile r w h) radius.
Proof. exact (Widening.distance r w h). Qed.

(** * Certificates. What a checker accepts is true, so nobody needs to read the checkers or the cases. *)

Theorem growth_accepted T L w h entries gaps cases :
  GrowthChecker.check_growth T L w h entries gaps cases = true ->
  let r := listed_rule w h entries in
  (exists P, is_pattern r P) /\
  forall P, is_pattern r P -> grows (system_of T) (laid_out L P) /\ (gaps = false -> fills_quadrant P).
Proof. exact (GrowthChecker.growth_accepted T L w h entries gaps cases). Qed.

Theorem forcing_accepted T d : ForcingChecker.check_forcing T d = true -> never_alone (partners T) (type_of T) d.
Proof. exact (ForcingChecker.forcing_accepted T d). Qed.
