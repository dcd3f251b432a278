(* The monomial model: u<i> is 1 if row i is in the code. With [merged] it is the symmetric model,
   in which monomials that differ by a permutation of the targets share one variable. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Structures Codes Terms Boxes Refutation.
From Partsym Require Import Symmetry.
Import ListNotations.
Local Open Scope Z_scope.

Section MonomialModel.
  Variables (p : instance) (merged : bool).

  (* The monomial whose variable stands for f. *)
  Definition stand_in (f : monomial) : monomial :=
    if merged then let a := firstn (t p) f in last_of (length a) (degree a) ++ skipn (t p) f
    else f.

  Definition low_degree : list monomial -> list monomial := filter (fun f => degree f <=? r p)%nat.

  Definition monomial_variable (v : variable) : bool :=
    match v with
    | Projected => true
    | OnLevel l => (l <=? Nat.min (t p) (r p))%nat
    | Chosen f => ((length f =? m p) && (degree f <=? r p))%nat && same_monomial (stand_in f) f
    | _ => false
    end.

  (* The monomials with l targets that have a variable of their own. n<l> adds those up. *)
  Definition level_members (l : nat) : list monomial :=
    let firsts := if merged then [last_of (t p) l]
                  else filter (fun a => degree a =? l)%nat (monomials (t p)) in
    low_degree (flat_map (fun a => map (app a) (monomials (m p - t p))) firsts).

  Definition all_levels : list (list monomial) := map level_members (up_to (t p)).

  Definition monomial_box : box :=
    let rooms := map (sum (fun _ => 1)) all_levels in
    Box (fun _ => 0)
        (fun v => match v with
                  | Projected => Z.of_N (k p)
                  | OnLevel l => nth l rooms 0
                  | Chosen _ => 1
                  | _ => 0
                  end).

  Definition monomial_terms (weight : monomial -> Z) : list term :=
    collect (map (fun f => (weight f, Chosen (stand_in f))) (low_degree (monomials (m p)))).

  (* A code with f has g, if g stands for a monomial that the structure demands along with f. *)
  Definition order_row (f g : monomial) : option row :=
    if monomial_variable (Chosen f) && negb (same_monomial f g)
       && existsb (fun h => same_monomial (stand_in h) g) (demands (shape p) f)
    then Some (Row [(1, Chosen g); (-1, Chosen f)] false 0) else None.

  (* The long rows are built once, before any name is looked up. *)
  Definition monomial_rows : system :=
    let everything := monomial_terms (fun _ => 1) in
    let bound := if strict p then m p else t p in
    let containing := map (fun i => monomial_terms (contains i)) (up_to (pred bound)) in
    let levels := all_levels in
    fun name =>
      match name with
      | Size => Some (Row everything true (Z.of_N (k p)))
      | Derivative (S i) =>
          let terms := (-1, Projected) :: nth i containing [] in
          if (i <? bound)%nat
          then Some (if (i <? t p)%nat then Row terms true 0 else Row terms false 1) else None
      | Level l =>
          if monomial_variable (OnLevel l)
          then Some (Row ((-1, OnLevel l) :: map (fun f => (1, Chosen f)) (nth l levels [])) true 0)
          else None
      | Order f g => order_row f g
      | _ => None
      end.

  (* From here on, we show that a code lies in the box and obeys the rows. *)
  Variable C : solved p.

  Definition monomial_point : point := fun v =>
    match v with
    | Projected => dim C
    | OnLevel l => sum (fun f => one_if (has C f)) (nth l all_levels [])
    | Chosen f => one_if (has C f)
    | _ => 0
    end.

  Lemma monomial_point_inside : inside monomial_point monomial_box.
  Proof.
    intros [| |l|f]; [apply dim_range | easy | | apply one_if_range].
    cbn [monomial_point monomial_box lower upper]. split.
    - apply sum_nonneg. intros. apply one_if_range.
    - rewrite (map_nth (sum (fun _ => 1)) _ []). apply sum_le. intros. apply one_if_range.
  Qed.

  Hypothesis may_merge : merged = true -> shape p = Decreasing.

  Lemma has_stand_in f : has C (stand_in f) = has C f.
  Proof.
    unfold stand_in. destruct merged; trivial.
    rewrite <- only_level_matters, firstn_skipn; auto using firstn_le_length.
  Qed.

  Lemma value_monomial_terms weight :
    value monomial_point (monomial_terms weight) = sum weight (code C).
  Proof.
    unfold monomial_terms. rewrite value_collect, sum_over_code, <- sum_over_low.
    unfold value. rewrite sum_map. apply sum_ext. intros f _.
    cbn [monomial_point]. rewrite has_stand_in. ring.
  Qed.

  Lemma order_row_holds f g it : order_row f g = Some it -> obeys monomial_point it.
  Proof.
    unfold order_row. destruct existsb eqn:demanded; [|now rewrite andb_false_r].
    destruct (_ && _); [intros [= <-] | easy].
    apply existsb_exists in demanded as (h & demanded & <-%same_monomial_eq).
    assert (one_if (has C f) <= one_if (has C h)).
    { apply one_if_le. rewrite !has_in. eauto using structure_meets_demands, code_structure. }
    unfold obeys, value. cbn [is_equation left_side right_side sum monomial_point].
    rewrite has_stand_in. lia.
  Qed.

  Lemma monomial_rows_hold : obeys_all monomial_point monomial_rows.
  Proof.
    intros [| | |[|i]|l|f g|] it; try discriminate; unfold monomial_rows.
    - intros [= <-]. symmetry. rewrite <- (code_size C). apply value_monomial_terms.
    - destruct (Nat.ltb_spec i (if strict p then m p else t p)) as [early|]; [|easy].
      rewrite look_up by now apply Nat.lt_le_pred.
      destruct (Nat.ltb_spec i (t p)); intros [= <-]; unfold obeys.
      all: cbn [is_equation left_side right_side].
      all: rewrite value_cons, value_monomial_terms; cbn [monomial_point].
      + rewrite target_dim by easy. ring.
      + pose proof (other_dim C i). destruct (strict p); lia.
    - destruct monomial_variable; [|easy]. remember (nth l all_levels []) as members eqn:named.
      intros [= <-]. unfold obeys. cbn [is_equation left_side right_side].
      rewrite value_cons. unfold value. rewrite sum_map, sum_scale. cbn [monomial_point].
      rewrite <- named. ring.
    - apply order_row_holds.
  Qed.
End MonomialModel.
