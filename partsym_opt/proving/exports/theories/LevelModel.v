(* The level model of decreasing codes: n<l> counts the monomials in the other variables that go
   with any l targets. These are variables of the symmetric model, so both have the same point. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Codes Terms Boxes Refutation.
From Partsym Require Import Symmetry Harper MonomialModel.
Import ListNotations.
Local Open Scope Z_scope.

Section LevelModel.
  Variable p : instance.

  Definition level_variables : list variable := Projected :: map OnLevel (up_to (t p)).

  Definition level_terms (weight : nat -> Z) : list term :=
    let classes := binomials (t p) in
    map (fun l => (nth l classes 0 * weight l, OnLevel l)) (up_to (t p)).

  Definition level_rows : system := fun name =>
    match name with
    | Size => Some (Row (level_terms (fun _ => 1)) true (Z.of_N (k p)))
    | Targets => Some (Row ((- Z.of_nat (t p), Projected) :: level_terms Z.of_nat) true 0)
    | _ => None
    end.

  (* As n<l> >= H(n<l+1>), a lower end bears on the level below it, and an upper end on the level
     above it. *)
  Definition raise_below (H : Z -> Z) (l : nat) (b : box) : box :=
    at_least (OnLevel l) (H (lower b (OnLevel (S l)))) b.

  Definition cap_above (H : Z -> Z) (l : nat) (b : box) : box :=
    let room := upper b (OnLevel l) in
    let n := largest (fun n => H n <=? room) (S (m p - t p)) in
    if room <? H (n + 1) then at_most (OnLevel (S l)) n b else b.

  (* [fold_right] starts from the end of its list. *)
  Definition narrowed (H : Z -> Z) (b : box) : box :=
    fold_right (cap_above H) (fold_right (raise_below H) b (seq 0 (t p))) (rev (seq 0 (t p))).

  Definition level_closes (H : Z -> Z) (it : step) (b : box) : bool :=
    match it with
    | Combine multiples =>
        let b := narrowed H b in
        if empty_at level_variables b then true else contradicts true level_rows multiples b
    | _ => false
    end.

  Definition refutes_by_levels (H : Z -> Z) : list step -> box -> bool :=
    refutes (fun v => existsb (same_variable v) level_variables) (level_closes H) level_variables.

  (* From here on, we show that a code's counts obey the rows and survive the narrowing. *)
  Variable C : solved p.
  Hypothesis is_decreasing : shape p = Decreasing.
  Let x := monomial_point p true C.
  Let others := (m p - t p)%nat.

  (* Any choice of l targets goes with n<l> monomials. *)
  Lemma level_count a : length a = t p ->
    x (OnLevel (degree a)) = count others (fun b => has C (a ++ b)).
  Proof.
    intros long. unfold x, monomial_point, all_levels.
    rewrite look_up by (rewrite <- long; apply degree_le_length).
    unfold level_members, low_degree. cbn [flat_map]. rewrite app_nil_r.
    rewrite (sum_ext _ _ _ (fun f _ => eq_sym (Z.mul_1_r _))), sum_over_low, sum_map.
    apply sum_ext. intros b _.
    rewrite (only_level_matters C is_decreasing a), long by now rewrite long. ring.
  Qed.

  Lemma value_level_terms weight :
    value x (level_terms weight) = sum (fun f => weight (targets_in p f)) (code C).
  Proof.
    transitivity (sum (fun a => weight (degree a) * x (OnLevel (degree a))) (monomials (t p))).
    - unfold value, level_terms.
      rewrite (sum_by_degree (fun l => weight l * x (OnLevel l))), sum_map.
      apply sum_ext. intros. ring.
    - rewrite sum_over_parts. apply sum_ext. intros a long%in_monomials.
      rewrite level_count by easy. unfold count. rewrite <- sum_scale. apply sum_ext. intros b _.
      unfold targets_in. rewrite <- long, first_part. ring.
  Qed.

  Lemma level_rows_hold : obeys_all x level_rows.
  Proof.
    intros [] it [= <-]; unfold obeys; cbn [is_equation left_side right_side].
    all: rewrite ?value_cons, value_level_terms.
    - now rewrite code_size.
    - rewrite targets_total. change (x Projected) with (dim C). ring.
  Qed.

  (* Take l of the first t - 1 targets. The monomials that go with them alone surround those that
     also go with x_t. *)
  Lemma levels_grow l n : (l < t p)%nat ->
    n <= x (OnLevel (S l)) -> harper others n <= x (OnLevel l).
  Proof.
    intros early. destruct (some_of_degree (pred (t p)) l) as (a & long & <-); [lia|].
    assert (counts : forall last, x (OnLevel (degree [last] + degree a)) =
                                  count others (fun b => has C (a ++ last :: b))).
    { intros. rewrite Nat.add_comm, <- degree_of_parts, level_count.
      - apply sum_ext. intros. now rewrite <- app_assoc.
      - rewrite length_of_parts. simpl. lia. }
    rewrite (counts true : x (OnLevel (S _)) = _), (counts false : x (OnLevel (degree a)) = _).
    assert (closed : decreasing (fun f => has C (a ++ f))).
    { apply decreasing_after. split; intros ? ?; rewrite !has_in; now apply code_closed. }
    apply harper_sound; [apply (decreasing_after [true] _ closed)|].
    apply (without_surrounds_with _ closed).
  Qed.

  Lemma inside_narrowed b : inside x b -> inside x (narrowed (harper others) b).
  Proof.
    assert (each : forall narrow ls b, (forall l, In l ls -> (l < t p)%nat) ->
      (forall l b, (l < t p)%nat -> inside x b -> inside x (narrow l b)) ->
      inside x b -> inside x (fold_right narrow b ls)).
    { induction ls; simpl; auto 6. }
    intros within. apply each; [| |apply each; trivial].
    - now intros l ?%in_rev%in_seq.
    - intros l b' early within'. unfold cap_above. set (n := largest _ _).
      destruct (Z.ltb_spec (upper b' (OnLevel l)) (harper others (n + 1))); trivial.
      apply inside_at_most; trivial.
      pose proof (levels_grow l (n + 1) early). destruct (within' (OnLevel l)). lia.
    - now intros l ?%in_seq.
    - intros l b' early within'. now apply inside_at_least, levels_grow, within'.
  Qed.

  Theorem refutes_by_levels_sound steps b :
    inside x b -> refutes_by_levels (harper others) steps b <> true.
  Proof.
    apply refutes_sound. clear steps b. intros [|multiples|] b within%inside_narrowed; try easy.
    unfold level_closes. destruct empty_at eqn:empty.
    - now apply (empty_at_sound x) in empty.
    - now apply (contradicts_sound x); [apply level_rows_hold|].
  Qed.
End LevelModel.
