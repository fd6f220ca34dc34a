(* The checker of a certificate's forcing: it tries every 3x3 patch that matches on all edges but one. *)

From Coq Require Import Bool.
From Tileproof Require Import Definitions Lookup.

Definition turned d := match d with North => East | East => South | South => West | West => North end.

Section Checker.
  Context (T : table) (bonds_of : N -> list (N * N * N)) (holding : side -> N -> list (tile N)).

  Definition agrees g h := ((g =? 0) && (h =? 0) || (0 <? listed_bond (bonds_of g) g h))%N.
  Definition abuts a d b := agrees (glue a d) (glue b (opposite d)).

  (* The types that match the tile a on its side d. *)
  Definition beside a d :=
    let g := glue a d in
    flat_map (holding (opposite d)) (filter (agrees g) (0%N :: map (fun b => snd (fst b)) (bonds_of g))).

  (* With the side d downwards, the patch is  r s x / w t q / u v p,  and the edge in question is between t and v. *)
  Definition no_lone_mismatch d :=
    let up := opposite d in
    let across := turned d in
    let unless (a : bool) (rest : unit -> bool) := if a then rest tt else true in
    forallb (fun u => let ws := beside u up in
    forallb (fun v =>
    forallb (fun w =>
    forallb (fun t => unless (negb (abuts t d v)) (fun _ => let qs := beside t across in
    forallb (fun p =>
    forallb (fun q => unless (abuts p up q) (fun _ =>
    forallb (fun r =>
    forallb (fun s => unless (abuts t up s) (fun _ =>
    forallb (fun x => negb (abuts q up x))
      (beside s across))) (beside r across)) (beside w up))) qs) (beside v across))) (beside w across)) ws) (beside u across))
      (seed_type T :: types T).
End Checker.

Definition check_forcing T d := no_lone_mismatch T (bonds_from T) (holders (seed_type T :: types T)) d.

Lemma agrees_right T g h : agrees (bonds_from T) g h = true <-> partners T g h.
Proof. unfold agrees, partners. now rewrite bonds_from_right, orb_true_iff, andb_true_iff, !N.eqb_eq, N.ltb_lt. Qed.

Lemma beside_all T check a d b :
  forallb check (beside (bonds_from T) (holders (seed_type T :: types T)) a d) = true ->
  type_of T b -> abuts (bonds_from T) a d b = true -> check b = true.
Proof.
  rewrite forallb_forall. intros all listed fit. apply all, in_flat_map. exists (glue b (opposite d)).
  split; [|now apply holders_right]. apply filter_In. split; [|exact fit].
  apply agrees_right in fit as [[_ ->] | bound]; [now left | right].
  rewrite <- bonds_from_right in bound. exact (bond_is_listed _ _ _ bound).
Qed.

Ltac by_side d := clear; destruct d; cbv; repeat split; discriminate.

Theorem forcing_accepted T d : check_forcing T d = true -> never_alone (partners T) (type_of T) d.
Proof.
  intros search F tiles others. apply agrees_right. apply not_false_is_true. intros lone.
  change (abuts (bonds_from T) (F origin) d (F (next origin d)) = false) in lone.
  set (near := between (-1, -1) (1, 1)) in *.
  assert (fit : forall p e, near p /\ near (next p e) /\ (origin, d) <> (p, e) /\ (origin, d) <> (next p e, opposite e) ->
            abuts (bonds_from T) (F p) e (F (next p e)) = true).
  { intros p e (one & other & ? & ?). apply agrees_right. destruct (others p e one other) as [|[[|[]]|[|[]]]]; tauto. }
  assert (move : forall check p e,
            forallb check (beside (bonds_from T) (holders (seed_type T :: types T)) (F p) e) = true ->
            near p /\ near (next p e) /\ (origin, d) <> (p, e) /\ (origin, d) <> (next p e, opposite e) ->
            check (F (next p e)) = true).
  { intros check p e all inside. apply (beside_all _ _ _ _ _ all); [apply tiles, inside | now apply fit]. }
  unfold check_forcing, no_lone_mismatch in search. cbv beta zeta in search. rewrite forallb_forall in search.
  set (up := opposite d) in *. set (across := turned d) in *. set (u := next (next origin d) (opposite across)).
  specialize (search (F u) ltac:(apply tiles; by_side d)).
  set (v := next u across). set (w := next u up). set (t := next w across). set (p := next v across). set (q := next t across).
  set (r := next w up). set (s := next r across). set (x := next s across).
  do 3 (apply move in search; [|by_side d]). fold v w t in search.
  replace (abuts (bonds_from T) (F t) d (F v)) with false in search by (rewrite <- lone; by_side d).
  cbn [negb] in search. do 2 (apply move in search; [|by_side d]). fold p q in search.
  replace (F q) with (F (next p up)) in search at 1 by by_side d. rewrite fit in search by by_side d.
  do 2 (apply move in search; [|by_side d]). fold r s in search.
  replace (F s) with (F (next t up)) in search at 1 by by_side d. rewrite fit in search by by_side d.
  apply move in search; [|by_side d]. fold x in search.
  replace (F x) with (F (next q up)) in search by by_side d. now rewrite fit in search by by_side d.
Qed.
