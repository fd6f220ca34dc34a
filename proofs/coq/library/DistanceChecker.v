(* The checker of a certificate's error distance: it tries every pair of a right and a wrong patch.

   A plan gives the order in which the tiles are placed, and the earlier tiles that each one meets. Any plan is sound
   if its links are edges of the patch, and it counts no mismatch twice. *)

From Coq Require Import Bool Lia.
From Tileproof Require Import Definitions Patterns Lookup GrowthChecker ForcingChecker.

(* A site of the wrong patch, or of the right one. *)
Definition place : Type := bool * site.
(* The tile that was placed [back] steps before the last lies on this side. Only a [soft] link may mismatch. *)
Record link := Link { towards : side; back : nat; soft : bool }.
(* [rival] is an earlier tile whose label must differ. *)
Record step := Step { spot : place; links : list link; rival : option nat }.

Definition same_side (a b : side) : {a = b} + {a <> b} := ltac:(decide equality).
Definition same_site (a b : site) : {a = b} + {a <> b} := ltac:(decide equality; apply Z.eq_dec).
Definition same_edge (a b : edge) : {a = b} + {a <> b} := ltac:(decide equality; [apply same_side | apply same_site]).
Definition oriented (e : edge) : edge := match snd e with North | East => e | d => (next (fst e) d, opposite d) end.

(* The search sees each glue as its class, and glues that agree have the same. *)
Definition coded := tile positive.
(* For each link: its side, whether it is soft, and the class that it offers. *)
Record demand := Demand { facing : side; may_fail : bool; offered : positive }.
Definition meets (t : coded) dem :=
  match glues t, dem with
  | Sides n e s w, Demand d _ g => Pos.eqb g match d with North => n | East => e | South => s | West => w end
  end.

Section Search.
  Context (all : list coded) (blank : coded) (holding : side -> positive -> list coded).

  Definition demand_of (placed : list coded) l :=
    match l with Link d n may =>
      match glues (nth n placed blank) with Sides a b c e =>
        Demand d may match d with North => c | East => e | South => a | West => b end
      end
    end.

  (* Each of these is true if [onward] rules out every way to go on, with the mismatches that are then left. *)
  Fixpoint spend (demands : list demand) t (spare : nat) (onward : coded -> nat -> bool) :=
    match demands with
    | [] => onward t spare
    | dem :: rest =>
        if meets t dem then spend rest t spare onward
        else match spare with S fewer => if may_fail dem then spend rest t fewer onward else true | O => true end
    end.
  Fixpoint each (tiles : list coded) demands spare onward :=
    match tiles with [] => true | t :: rest => if spend demands t spare onward then each rest demands spare onward else false end.
  Fixpoint choose (demands : list demand) (spare : nat) (onward : coded -> nat -> bool) :=
    match demands with
    | [] => each all [] spare onward
    | (Demand d may g as dem) :: rest =>
        if each (holding d g) rest spare onward then
          match spare with
          | S fewer => if may then choose rest fewer (fun t left => if meets t dem then true else onward t left) else true
          | O => true
          end
        else false
    end.
  Fixpoint hopeless (plan : list step) (placed : list coded) (spare : nat) :=
    match plan with
    | [] => false
    | s :: rest =>
        choose (map (demand_of placed) (links s)) spare
          match rival s with
          | Some n => let other := label (nth n placed blank) in
                      fun t left => if (label t =? other)%N then true else hopeless rest (t :: placed) left
          | None => fun t left => hopeless rest (t :: placed) left
          end
    end.
End Search.

Section Plans.
  Context (radius : Z).

  Definition inside (p : site) := (0 <=? fst p) && (fst p <=? 2 * radius) && (0 <=? snd p) && (snd p <=? 2 * radius).
  Definition in_wrong (v : place) := fst v || (fst (snd v) =? 0) || (snd (snd v) =? 0).
  Definition at_site (v : place) p := if same_site (snd v) p then true else false.
  Definition fair_link (earlier : list place) (v : place) l :=
    match nth_error earlier (back l) with
    | Some u => at_site v (next (snd u) (opposite (towards l))) && inside (snd u) &&
                if soft l then in_wrong v && in_wrong u else negb (fst v) && negb (fst u)
    | None => false
    end.
  Definition fair_rival (earlier : list place) (v : place) n :=
    match nth_error earlier n with
    | Some u => fst v && negb (fst u) && at_site v (radius, radius) && at_site u (radius, radius)
    | None => false
    end.
  Fixpoint fair (earlier : list place) (plan : list step) :=
    match plan with
    | [] => true
    | s :: rest =>
        inside (snd (spot s)) && forallb (fair_link earlier (spot s)) (links s) &&
        match rival s with Some n => fair_rival earlier (spot s) n | None => true end && fair (spot s :: earlier) rest
    end.

  Definition soft_edges (v : place) (ls : list link) := map (fun l => oriented (snd v, towards l)) (filter soft ls).
  Definition counted_edges plan := flat_map (fun s => soft_edges (spot s) (links s)) plan.
End Plans.

Definition class_of (classes : list N) (g : N) := N.succ_pos (nth (N.to_nat g) classes 0%N).
Definition code classes (t : tile N) : coded :=
  let class d := class_of classes (glue t d) in Tile (label t) (Sides (class North) (class East) (class South) (class West)).
Definition keeps_bonds T classes := forallb (fun b => Pos.eqb (class_of classes (fst (fst b))) (class_of classes (snd (fst b)))) (bonds T).
Definition by_class (tiles : list coded) : side -> positive -> list coded :=
  let by_side d := lookup (fun t : coded => glue t d) tiles in
  let n := by_side North in let e := by_side East in let s := by_side South in let w := by_side West in
  fun d g => match d with North => n g | East => e g | South => s g | West => w g end.

Definition check_distance T (chosen : list (tile N)) (n : nat) radius classes plan :=
  let edges := counted_edges plan in
  let tiles := map (code classes) chosen in
  keeps_bonds T classes && fair radius [] plan && (if list_eq_dec same_edge (nodup same_edge edges) edges then true else false) &&
  hopeless tiles (code classes (seed_type T)) (by_class tiles) plan [] (n - 1).

Lemma same_class T classes g h : keeps_bonds T classes = true -> partners T g h -> class_of classes g = class_of classes h.
Proof.
  unfold keeps_bonds, partners, listed_bond. rewrite forallb_forall. intros all [[-> ->] | bound]; [auto|].
  destruct find as [b|] eqn:E; [|lia]. apply find_some in E as [listed E]. rewrite andb_true_iff, !N.eqb_eq in E.
  destruct E as [<- <-]. now apply Pos.eqb_eq, all.
Qed.

Lemma meets_eq t dem : meets t dem = true <-> offered dem = glue t (facing dem).
Proof. destruct t as [? []], dem as [[] ? ?]; apply Pos.eqb_eq. Qed.

Lemma demand_eq blank placed l :
  demand_of blank placed l = Demand (towards l) (soft l) (glue (nth (back l) placed blank) (opposite (towards l))).
Proof. destruct l as [d n may]. cbn [demand_of towards back soft]. destruct (nth n placed blank) as [? []]. now destruct d. Qed.

(* What a tile costs against these demands, if it meets all the hard ones. *)
Definition cost t demands := length (filter (fun dem => negb (meets t dem)) demands).
Definition allowed t (demands : list demand) := forall dem, In dem demands -> meets t dem = false -> may_fail dem = true.

Lemma spend_sound t onward demands : forall spare, allowed t demands -> (cost t demands <= spare)%nat ->
  spend demands t spare onward = true -> onward t (spare - cost t demands)%nat = true.
Proof.
  unfold cost. induction demands as [|dem rest IH]; intros spare hard; cbn [spend filter].
  - intros _. cbn. now rewrite Nat.sub_0_r.
  - pose proof (hard _ (or_introl eq_refl)) as own. assert (allowed t rest) by (intros ? ?; apply hard; now right).
    destruct (meets t dem); cbn [negb length]; [auto|]. rewrite own by auto. destruct spare; [lia|]. intros. apply IH; auto; lia.
Qed.

Lemma each_true tiles demands spare onward t : each tiles demands spare onward = true -> In t tiles -> spend demands t spare onward = true.
Proof. induction tiles as [|u rest IH]; cbn [each In]; [easy|]. destruct (spend demands u) eqn:E; [|easy]. intros ? [<-|]; auto. Qed.

Lemma choose_sound tiles t demands : In t tiles -> forall spare onward, allowed t demands -> (cost t demands <= spare)%nat ->
  choose tiles (by_class tiles) demands spare onward = true -> onward t (spare - cost t demands)%nat = true.
Proof.
  intros listed. induction demands as [|[d may g] rest IH]; intros spare onward hard; cbn [choose].
  - intros ? all. apply spend_sound; auto. exact (each_true _ _ _ _ _ all listed).
  - pose proof (hard _ (or_introl eq_refl)) as own. assert (allowed t rest) by (intros ? ?; apply hard; now right).
    unfold cost. cbn [filter]. destruct each eqn:matching; [|easy]. destruct (meets t (Demand d may g)) eqn:E; cbn [negb length].
    + intros ? _. apply spend_sound; auto. apply meets_eq in E. apply (each_true _ _ _ _ _ matching). destruct d; now apply in_lookup.
    + cbn in own. rewrite own in * by auto. destruct spare; [lia|]. intros ? search. apply IH in search; [|auto | unfold cost; lia].
      now rewrite E in search.
Qed.

Section Soundness.
  Context (T : table) (chosen : list (tile N)) (radius : Z) (right wrong : site -> tile N) (edges : list edge) (classes : list N).
  Let corner := (2 * radius, 2 * radius).
  Hypothesis classed : keeps_bonds T classes = true.
  Hypothesis right_tiles : made_of (fun t => In t chosen) origin corner right.
  Hypothesis wrong_tiles : made_of (fun t => In t chosen) origin corner wrong.
  Hypothesis flawless : matched_except (partners T) [] origin corner right.
  Hypothesis flawed : matched_except (partners T) edges origin corner wrong.
  Hypothesis fixed : forall p, between origin corner p -> fst p = 0 \/ snd p = 0 -> wrong p = right p.
  Hypothesis corrupted : label (wrong (radius, radius)) <> label (right (radius, radius)).

  Let tile_at (v : place) := if fst v then wrong (snd v) else right (snd v).
  Let coded_at v := code classes (tile_at v).
  Let blank := code classes (seed_type T).
  Let tiles := map (code classes) chosen.
  Let is_listed e := if in_dec same_edge e (map oriented edges) then true else false.

  Lemma inside_between p : inside radius p = true -> between origin corner p.
  Proof. unfold inside, between. rewrite !andb_true_iff, !Z.leb_le. cbn [fst snd origin corner]. lia. Qed.

  Lemma wrong_tile v : inside radius (snd v) = true -> in_wrong v = true -> tile_at v = wrong (snd v).
  Proof.
    intros within. unfold in_wrong, tile_at. destruct (fst v); [auto|]. cbn [orb]. rewrite orb_true_iff, !Z.eqb_eq.
    intros. symmetry. auto using inside_between.
  Qed.

  Lemma at_site_eq v p : at_site v p = true -> snd v = p.
  Proof. unfold at_site. now destruct same_site. Qed.

  Lemma other_end p d : oriented (next p d, opposite d) = oriented (p, d).
  Proof. destruct p, d; cbn; now rewrite ?Z.add_simpl_r. Qed.

  Lemma placed_at earlier n u : nth_error earlier n = Some u -> nth n (map coded_at earlier) blank = coded_at u.
  Proof. intros. now apply nth_error_nth, map_nth_error. Qed.

  Lemma unmet earlier v l : inside radius (snd v) = true -> fair_link radius earlier v l = true ->
    meets (coded_at v) (demand_of blank (map coded_at earlier) l) = false ->
    soft l = true /\ is_listed (oriented (snd v, towards l)) = true.
  Proof.
    unfold fair_link. rewrite demand_eq. destruct (nth_error earlier (back l)) as [u|] eqn:E; [|easy].
    rewrite (placed_at _ _ _ E), !andb_true_iff. intros within [[beside near] kind] lone. apply at_site_eq in beside.
    set (d := opposite (towards l)) in *. assert (twice : towards l = opposite d) by (unfold d; now destruct (towards l)).
    assert (apart : ~ partners T (glue (tile_at u) d) (glue (tile_at v) (opposite d))).
    { intros agree. apply (same_class _ _ _ _ classed) in agree. apply not_true_iff_false in lone. apply lone, meets_eq.
      cbn [offered facing]. rewrite twice. clear - agree. now destruct d. }
    assert (ends : between origin corner (snd u) /\ between origin corner (next (snd u) d)) by (rewrite <- beside; auto using inside_between).
    destruct (soft l); apply andb_true_iff in kind as [own other].
    - split; [auto|]. rewrite !wrong_tile, beside in apart by auto. unfold is_listed. destruct in_dec as [|absent]; [auto|].
      elim absent. rewrite beside, twice. destruct (flawed (snd u) d) as [|[|]]; try tauto; [rewrite other_end|]; now apply in_map.
    - exfalso. unfold tile_at in apart. apply negb_true_iff in own, other. rewrite own, other, beside in apart.
      destruct (flawless (snd u) d) as [|[[]|[]]]; tauto.
  Qed.

  Lemma cost_counted earlier v ls : inside radius (snd v) = true -> forallb (fair_link radius earlier v) ls = true ->
    (cost (coded_at v) (map (demand_of blank (map coded_at earlier)) ls)
     <= length (filter is_listed (soft_edges v ls)))%nat.
  Proof.
    intros within. unfold cost, soft_edges. induction ls as [|l rest IH]; cbn [map filter forallb]; [auto|].
    rewrite andb_true_iff. intros [own others]. specialize (IH others). destruct meets eqn:E; cbn [negb].
    - destruct (soft l); [|auto]. cbn [map filter]. destruct (is_listed _); cbn [length]; lia.
    - apply unmet in E as [-> listed]; auto. cbn [map filter]. rewrite listed. cbn [length]. lia.
  Qed.

  Lemma some_hope plan : forall earlier spare, fair radius earlier plan = true ->
    (length (filter is_listed (counted_edges plan)) <= spare)%nat ->
    hopeless tiles blank (by_class tiles) plan (map coded_at earlier) spare = true -> False.
  Proof.
    induction plan as [|s rest IH]; intros earlier spare; [easy|]. cbn [fair hopeless].
    change (counted_edges (s :: rest)) with (soft_edges (spot s) (links s) ++ counted_edges rest).
    rewrite !andb_true_iff, filter_app. intros [[[within linked] rivalry] later] enough search.
    assert (sum : forall a b : list edge, length (a ++ b) = (length a + length b)%nat) by (induction a; cbn; auto).
    rewrite sum in enough. pose proof (cost_counted _ _ _ within linked) as cheap.
    apply (choose_sound tiles (coded_at (spot s))) in search; [| | |lia].
    - revert cheap search. generalize (cost (coded_at (spot s)) (map (demand_of blank (map coded_at earlier)) (links s))).
      intros paid ? search. apply (IH (spot s :: earlier) (spare - paid)%nat later); [lia|].
      destruct (rival s) as [n|]; [|exact search]. cbv beta zeta in search. unfold fair_rival in rivalry.
      destruct (nth_error earlier n) as [u|] eqn:E; [|easy]. rewrite (placed_at _ _ _ E) in search.
      destruct (N.eqb_spec (label (coded_at (spot s))) (label (coded_at u))) as [equal|]; [|exact search].
      rewrite !andb_true_iff, negb_true_iff in rivalry. destruct rivalry as [[[own other] here] there].
      unfold coded_at, code, tile_at in equal. cbn [label] in equal. now rewrite own, other, (at_site_eq _ _ here), (at_site_eq _ _ there) in equal.
    - apply (in_map (code classes)). unfold tile_at. destruct (fst (spot s)); [apply wrong_tiles | apply right_tiles]; now apply inside_between.
    - intros dem listed lone. apply in_map_iff in listed as (l & <- & listed). rewrite forallb_forall in linked.
      apply unmet in lone as [? _]; auto. now rewrite demand_eq.
  Qed.

  Lemma few_listed counted : NoDup counted -> (length (filter is_listed counted) <= length edges)%nat.
  Proof.
    intros distinct. replace (length edges) with (length (map oriented edges)) by (clear; induction edges; cbn; auto).
    apply NoDup_incl_length; [now apply NoDup_filter|]. intros e found. apply filter_In in found as [_ found].
    unfold is_listed in found. now destruct in_dec.
  Qed.
End Soundness.

Theorem distance_accepted T chosen n radius classes plan : check_distance T chosen n radius classes plan = true ->
  distance_at_least (partners T) n (fun t => In t chosen) radius.
Proof.
  unfold check_distance. rewrite !andb_true_iff. intros [[[classed planned] once] search]. destruct list_eq_dec as [distinct|]; [|easy].
  intros right wrong right_tiles ([|] & none & flawless) wrong_tiles (edges & few & flawed) fixed; [|cbn in none; lia].
  destruct (N.eq_dec (label (wrong (radius, radius))) (label (right (radius, radius)))) as [|corrupted]; [auto | exfalso].
  apply (some_hope T chosen radius right wrong edges classes classed right_tiles wrong_tiles flawless flawed fixed corrupted plan [] (n - 1)%nat); auto.
  eapply Nat.le_trans; [apply few_listed | exact few]. rewrite <- distinct. apply NoDup_nodup.
Qed.

(** * Distance 2 needs no search if a mismatch forces another, and the inputs decide the type. *)

Definition only (T : table) chosen :=
  {| types := chosen; seed_type := hd (seed_type T) chosen; bonds := bonds T; threshold := threshold T |}.
Definition check_two T chosen classes :=
  let pairs := map (fun t => (class_of classes (glue t South), class_of classes (glue t West), t)) chosen in
  keeps_bonds T classes && check_forcing (only T chosen) South && check_forcing (only T chosen) West &&
  forallb (fun '(s, w, t) => forallb (fun '(s', w', u) => if (s =? s') && (w =? w') then yes (same_tile t u) else true) pairs)%positive pairs.

Lemma no_lone T chosen d F x y n : never_alone (partners T) (type_of (only T chosen)) d -> 0 < x < n -> 0 < y < n ->
  made_of (fun t => In t chosen) origin (n, n) F -> mismatches_at_most (partners T) 1 origin (n, n) F ->
  matched (partners T) F (x, y) d.
Proof.
  intros forces ? ? tiles (edges & few & flawed). set (moved (q : site) := (x + fst q, y + snd q)).
  assert (onward : forall q e, moved (next q e) = next (moved q) e) by (intros [] []; unfold moved; cbn; f_equal; lia).
  assert (near : forall q, between (-1, -1) (1, 1) q -> between origin (n, n) (moved q)) by (unfold between; cbn [fst snd origin moved]; lia).
  replace (x, y) with (moved origin) by (unfold moved; cbn; f_equal; lia).
  assert (lone : In (moved origin, d) edges \/ In (next (moved origin) d, opposite d) edges -> matched (partners T) F (moved origin) d).
  { intros listed. unfold matched. rewrite <- onward. apply (forces (fun q => F (moved q))); [intros q ?; right; now apply tiles, near|].
    intros q e here there. unfold matched. rewrite onward. apply near in here, there. rewrite onward in there.
    destruct (flawed _ _ here there) as [|other]; [auto | right]. clear - few listed other.
    destruct edges as [|one [|]]; [now destruct listed | | cbn in few; lia]. destruct q as [i j].
    destruct listed as [[->|[]]|[->|[]]], other as [[E|[]]|[E|[]]], d, e; try discriminate E; injection E as ? ?;
      ((left; left; unfold origin; do 2 f_equal; lia) || (right; left; unfold origin; cbn; do 2 f_equal; lia)). }
  destruct (flawed (moved origin) d); auto; rewrite <- ?onward; apply near; destruct d; unfold between; cbn; lia.
Qed.

Theorem two_accepted T chosen classes radius : 0 < radius -> check_two T chosen classes = true ->
  distance_at_least (partners T) 2 (fun t => In t chosen) radius.
Proof.
  unfold check_two. rewrite !andb_true_iff. intros ? [[[classed south] west] decided].
  apply forcing_accepted in south, west. intros right wrong right_tiles (none & empty & flawless) wrong_tiles flawed fixed.
  assert (hardly : mismatches_at_most (partners T) 1 origin (2 * radius, 2 * radius) right) by (exists none; split; [lia | auto]).
  enough (all : forall x y, 0 <= x <= radius -> 0 <= y <= radius -> wrong (x, y) = right (x, y)) by (now rewrite all by lia).
  refine (diagonal_ind _ _ _); [lia|]. intros x y _ _ IH ? ?.
  assert (within : between origin (2 * radius, 2 * radius) (x, y)) by (unfold between; cbn [fst snd origin]; lia).
  assert ((x = 0 \/ y = 0) \/ 0 < x /\ 0 < y) as [|[]] by lia; [now apply fixed|].
  assert (alike : forall d, d = South \/ d = West -> class_of classes (glue (wrong (x, y)) d) = class_of classes (glue (right (x, y)) d)).
  { intros d input. assert (forces : never_alone (partners T) (type_of (only T chosen)) d) by now destruct input as [-> | ->].
    rewrite (same_class T _ _ _ classed (no_lone T chosen d wrong x y (2 * radius) forces ltac:(lia) ltac:(lia) wrong_tiles flawed)).
    rewrite (same_class T _ _ _ classed (no_lone T chosen d right x y (2 * radius) forces ltac:(lia) ltac:(lia) right_tiles hardly)).
    destruct input as [-> | ->]; cbn [next]; now rewrite IH by lia. }
  rewrite forallb_forall in decided. specialize (decided _ (in_map _ _ _ (wrong_tiles _ within))). cbv beta iota in decided.
  rewrite forallb_forall in decided. specialize (decided _ (in_map _ _ _ (right_tiles _ within))). cbv beta iota in decided.
  rewrite !alike, !Pos.eqb_refl in decided by auto. exact (yes_true _ decided).
Qed.
