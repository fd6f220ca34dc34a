(* Quick look-up in the lists of a certificate. A key only chooses a bucket, so no proof needs keys to be distinct. *)

From Coq Require Import Bool FMapPositive Lia.
From Tileproof Require Import Definitions.

Definition lookup {A} (key : A -> positive) (items : list A) : positive -> list A :=
  let bucket k map := match PositiveMap.find k map with Some found => found | None => [] end in
  let map := fold_right (fun a map => let k := key a in PositiveMap.add k (a :: bucket k map) map) (PositiveMap.empty _) items in
  fun k => bucket k map.

Lemma lookup_filter {A} (key : A -> positive) items k : lookup key items k = filter (fun a => Pos.eqb (key a) k) items.
Proof.
  unfold lookup. induction items as [|a rest IH]; cbn [fold_right filter]; [now rewrite PositiveMap.gempty|].
  destruct (Pos.eqb_spec (key a) k) as [->|]; [now rewrite PositiveMap.gss, IH | now rewrite PositiveMap.gso by auto].
Qed.

Lemma in_lookup {A} (key : A -> positive) items k a : In a (lookup key items k) <-> In a items /\ key a = k.
Proof. now rewrite lookup_filter, filter_In, Pos.eqb_eq. Qed.

Lemma find_lookup {A} (key : A -> positive) items k wanted : (forall a, wanted a = true -> key a = k) ->
  find wanted (lookup key items k) = find wanted items.
Proof.
  intros keyed. rewrite lookup_filter. induction items as [|a rest IH]; cbn; [auto|].
  destruct (Pos.eqb_spec (key a) k); cbn; destruct (wanted a) eqn:E; auto. now apply keyed in E.
Qed.

(* Each of these puts the bits of a value in front of a key. *)
Fixpoint with_bits (p key : positive) : positive :=
  match p with xH => key~0 | xO q => (with_bits q key)~0~1 | xI q => (with_bits q key)~1~1 end.
Definition with_number n := with_bits (N.succ_pos n).
Definition with_cell (c : option N) key := match c with None => key~0 | Some n => (with_number n key)~1 end%positive.
Definition with_row (cells : list cell) key := fold_right with_cell key cells.
Definition with_rows (rows : list (list cell)) key := fold_right with_row key rows.
Definition with_window (win : window) key := with_rows (fst win) (with_row (snd win) key).

Definition quick_value (entries : list (window * cell)) : window -> cell :=
  let near := lookup (fun e => with_window (fst e) 1) entries in
  fun win => value (listed_rule 0 0 (near (with_window win 1))) win.

Lemma quick_value_right w h entries win : quick_value entries win = value (listed_rule w h entries) win.
Proof.
  unfold quick_value. cbn [value listed_rule]. rewrite find_lookup; [auto|]. intros e. now destruct same_window as [->|].
Qed.

Definition bonds_from T : N -> list (N * N * N) :=
  let near := lookup (fun b => N.succ_pos (fst (fst b))) (bonds T) in fun g => near (N.succ_pos g).

Lemma bonds_from_right T g h : listed_bond (bonds_from T g) g h = listed_bond (bonds T) g h.
Proof.
  unfold listed_bond, bonds_from. rewrite find_lookup; [auto|]. intros b. rewrite andb_true_iff, N.eqb_eq. now intros [->].
Qed.

Lemma bond_is_listed list_of_bonds g h : (0 < listed_bond list_of_bonds g h)%N ->
  In h (map (fun b => snd (fst b)) list_of_bonds).
Proof.
  unfold listed_bond. destruct find as [b|] eqn:E; [intros _ | lia]. apply find_some in E as [listed E].
  rewrite andb_true_iff, !N.eqb_eq in E. apply in_map_iff. now exists b.
Qed.

(* The tiles that have a given glue on a given side. *)
Definition holders (tiles : list (tile N)) : side -> N -> list (tile N) :=
  let by_side d := lookup (fun t => N.succ_pos (glue t d)) tiles in
  let all := Sides (by_side North) (by_side East) (by_side South) (by_side West) in
  fun d g => on d all (N.succ_pos g).

Lemma holders_right tiles d g t : In t (holders tiles d g) <-> In t tiles /\ N.succ_pos (glue t d) = N.succ_pos g.
Proof. destruct d; apply (in_lookup (fun t => N.succ_pos (glue t _))). Qed.
