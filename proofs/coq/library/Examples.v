(* Each theorem is applied to an example, which shows that its hypotheses can be met. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Theorems.
From Tileproof Require GrowthChecker.

(** * Growth: the Sierpinski triangle *)

Definition triangle : rule := {|
  width := 2; height := 2;
  value win := match win with ([[_; Some a]], [Some b]) => Some (N.lxor a b) | _ => Some 1%N end |}.

Lemma triangle_large : at_least_2x2 triangle.
Proof. now split. Qed.

Lemma triangle_total : total triangle.
Proof. intros win. cbn. repeat match goal with |- context [match ?x with _ => _ end] => destruct x end; discriminate. Qed.

Definition one_pattern_example := one_pattern triangle triangle_large.
Definition few_types_example := few_types plain triangle [0; 1]%N triangle_large.

Example whole_quadrant_example : exists P, is_pattern triangle P /\ fills_quadrant P.
Proof.
  destruct one_pattern_example as (P & pattern & _). exists P. split; [exact pattern|].
  apply (whole_quadrant triangle P triangle_large triangle_total pattern).
Qed.

Example constructions_grow_example C : C = plain \/ C = compact ->
  exists P, is_pattern triangle P /\ grows (made C triangle (well_formed triangle)) (fun p => P (fst p) (snd p)).
Proof.
  intros. destruct one_pattern_example as (P & pattern & _). exists P. split; [exact pattern|].
  apply constructions_grow; auto using triangle_large, triangle_total.
  intros. now apply (whole_quadrant triangle P triangle_large triangle_total pattern).
Qed.

Example one_type_each_example :
  tile_for compact triangle ([[Some 0; Some 0]], [Some 0])%N <> tile_for compact triangle ([[Some 1; Some 1]], [Some 1])%N.
Proof.
  intros equal. apply one_type_each in equal; [easy | auto | apply triangle_large | |].
  - now exists (fun _ _ => Some 0%N).
  - now exists (fun _ _ => Some 1%N).
Qed.

(** * Mismatches: a field of zeros on the triangle's 3x3 window, with one tile that has a 1 in its far corner *)

Definition zeros : picture := fun _ _ => Some 0%N.
Definition speck : picture := fun x y => if andb (x =? -2) (y =? -2) then Some 1%N else Some 0%N.
Definition tile_with P := tile_of compact (window_at 3 3 P 0 0) (P 0 0).
Definition same_site (p q : site) : {p = q} + {p <> q} := ltac:(decide equality; apply Z.eq_dec).
Definition field_with (centre p : site) := tile_with (if same_site p centre then speck else zeros).

Lemma field_compact centre p : compact_tile 3 3 (field_with centre p).
Proof. eexists. reflexivity. Qed.

Lemma field_obedient centre low high : made_of (obedient_tile triangle 3 3) low high (field_with centre).
Proof.
  intros p _. eexists. split; [reflexivity|]. split; [now destruct same_site|]. cbn [width height triangle]. intros x y ? ?.
  assert (x = -1 \/ x = 0) as [-> | ->] by lia; assert (y = -1 \/ y = 0) as [-> | ->] by lia; now destruct same_site.
Qed.

Lemma field_matches centre p d : matched eq (field_with centre) p d \/
  In (p, d) [(centre, South); (centre, West)] \/ In (next p d, opposite d) [(centre, South); (centre, West)].
Proof.
  unfold matched, field_with. destruct (same_site p centre) as [here|], (same_site (next p d) centre) as [there|].
  - rewrite <- here in there. destruct p, d; injection there; lia.
  - rewrite here. destruct d; (left; reflexivity) || (right; left; cbn; tauto).
  - rewrite there. destruct d; (left; reflexivity) || (right; right; cbn; tauto).
  - left. now destruct d.
Qed.

Lemma field_has_two centre low high : mismatches_at_most eq 2 low high (field_with centre).
Proof. exists [(centre, South); (centre, West)]. split; [auto|]. intros p d _ _. apply field_matches. Qed.

Lemma field_beyond low high : mismatches_at_most eq 0 low high (field_with (fst high + 2, 0)).
Proof.
  exists []. split; [auto|]. intros p d [[_ near] _] [[_ far] _].
  destruct (field_matches (fst high + 2, 0) p d) as [|[[E|[E|[]]]|[E|[E|[]]]]]; auto;
    apply (f_equal (fun e => fst (fst e))) in E; cbn in E; lia.
Qed.

Definition lemma_2_example :=
  lemma_2 3 3 ltac:(lia) ltac:(lia) _ _ _
    (field_compact origin origin) (field_compact origin (1, 0)) (field_compact origin (0, 1)) eq_refl eq_refl.

(* The odd tile does mismatch on its south side, so the theorem shows that there is another mismatch. *)
Example forcing_example : ~ matched_except eq [(origin, South)] (-1, -1) (1, 1) (field_with origin).
Proof.
  intros lone. apply (forcing 3 3) in lone; auto; [discriminate lone|]. intros p _. apply field_compact.
Qed.

Lemma triangle_widened : widens triangle 3 3.
Proof. unfold widens. cbn. lia. Qed.

Definition widening_example :=
  widening triangle 3 3 triangle_large triangle_widened (field_with origin) (field_obedient _ _ _) (field_has_two _ _ _).

Example distance_example : label (field_with (2, 2) (2, 2)) = label (field_with (6, 0) (2, 2)).
Proof.
  apply (distance triangle 3 3 triangle_large triangle_widened 2 ltac:(lia) (field_with (6, 0)) (field_with (2, 2))
           (field_obedient _ _ _) (field_beyond origin (4, 4)) (field_obedient _ _ _) (field_has_two _ _ _)).
  intros p [[_ near] _] axis. unfold field_with. do 2 (destruct same_site as [->|]; [cbn in *; lia|]). reflexivity.
Qed.

(** * Certificates: four types that fill the quadrant with zeros *)

Import GrowthChecker.
Open Scope N_scope.

Definition corner := Tile 0 (Sides 2 1 0 0).
Definition bottom := Tile 0 (Sides 3 1 0 1).
Definition flank := Tile 0 (Sides 2 3 2 0).
Definition inner := Tile 0 (Sides 3 3 3 3).
Definition sheet := {|
  types := [bottom; flank; inner]; seed_type := corner;
  bonds := [(1, 1, 2); (2, 2, 2); (3, 3, 1)]; threshold := 2 |}.
Definition upright := {| westward := false; southward := false; scale := 1; label_of l := l |}.
Definition sheet_cases := [
  Case (Inputs None None 0 0 ([[None; None]], [None])) 0 corner;
  Case (Inputs (Some 1) None 0 0 ([[None; None]], [Some 0])) 0 bottom;
  Case (Inputs None (Some 2) 0 0 ([[None; Some 0]], [None])) 0 flank;
  Case (Inputs (Some 3) (Some 3) 0 0 ([[Some 0; Some 0]], [Some 0])) 0 inner].

Definition growth_accepted_example :=
  growth_accepted sheet upright 2 2 (map (fun c => (seen (given c), Some 0)) sheet_cases) false sheet_cases eq_refl.
Definition forcing_accepted_example := forcing_accepted sheet South eq_refl.
