(* The orbit model: y<l>_<j> counts the monomials with l targets and j other variables.
   Every code gives a point of it, whatever its structure. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Codes Terms Boxes Refutation.
Import ListNotations.
Local Open Scope Z_scope.

Section OrbitModel.
  Variable p : instance.

  Definition orbit_variable (v : variable) : bool :=
    match v with
    | Projected => true
    | InOrbit l j => ((l <=? t p) && (j <=? m p - t p) && (l + j <=? r p))%nat
    | _ => false
    end.

  Definition orbit_box : box :=
    let of_targets := binomials (t p) in
    let of_others := binomials (m p - t p) in
    Box (fun _ => 0)
        (fun v => match v with
                  | Projected => Z.of_N (k p)
                  | InOrbit l j => nth l of_targets 0 * nth j of_others 0
                  | _ => 0
                  end).

  Definition orbit_terms (weight : nat -> nat -> Z) : list term :=
    flat_map (fun l => map (fun j => (weight l j, InOrbit l j))
                           (filter (fun j => l + j <=? r p)%nat (up_to (m p - t p))))
             (up_to (t p)).

  Definition orbit_rows : system := fun name =>
    let others := Z.of_nat (m p - t p) in
    match name with
    | Size => Some (Row (orbit_terms (fun _ _ => 1)) true (Z.of_N (k p)))
    | Targets =>
        Some (Row ((- Z.of_nat (t p), Projected) :: orbit_terms (fun l _ => Z.of_nat l)) true 0)
    | Others =>
        if strict p
        then Some (Row ((- others, Projected) :: orbit_terms (fun _ j => Z.of_nat j)) false others)
        else None
    | _ => None
    end.

  Definition orbit_closes (it : step) (b : box) : bool :=
    match it with Combine multiples => contradicts false orbit_rows multiples b | _ => false end.

  (* From here on, we show that a code's counts lie in the box and obey the rows. *)
  Variable C : solved p.

  Definition in_orbit (l j : nat) (f : monomial) : Z :=
    one_if (targets_in p f =? l)%nat * one_if (others_in p f =? j)%nat.

  Definition orbit_point : point := fun v =>
    match v with Projected => dim C | InOrbit l j => sum (in_orbit l j) (code C) | _ => 0 end.

  Lemma orbit_point_inside : inside orbit_point orbit_box.
  Proof.
    intros [|l j| |]; try easy; [apply dim_range|]. simpl. split.
    - apply sum_nonneg. intros. apply Z.mul_nonneg_nonneg; apply one_if_range.
    - rewrite sum_over_parts, <- !count_of_degree, Z.mul_comm, <- sum_scale.
      apply sum_le. intros a long%in_monomials. rewrite Z.mul_comm, <- sum_scale.
      apply sum_le. intros b _. unfold in_orbit, targets_in, others_in.
      rewrite <- long, first_part, second_part.
      now destruct has, (degree a =? l)%nat, (degree b =? j)%nat.
  Qed.

  (* Each monomial of the code lies in exactly one of the orbits. *)
  Lemma value_orbit_terms weight : value orbit_point (orbit_terms weight) =
    sum (fun f => weight (targets_in p f) (others_in p f)) (code C).
  Proof.
    unfold value, orbit_terms. rewrite sum_flat_map.
    transitivity (sum (fun l => sum (fun f => one_if (targets_in p f =? l)%nat *
      sum (fun j => one_if (others_in p f =? j)%nat * (one_if (l + j <=? r p)%nat * weight l j))
          (up_to (m p - t p))) (code C)) (up_to (t p))).
    - apply sum_ext. intros l _. rewrite sum_map, sum_filter.
      rewrite (sum_ext _ _ (code C) (fun f _ => eq_sym (sum_scale _ _ _))), sum_swap.
      apply sum_ext. intros j _. cbn [orbit_point]. rewrite <- !sum_scale.
      apply sum_ext. intros f _. unfold in_orbit. ring.
    - rewrite sum_swap. apply sum_ext. intros f [long low]%member_fits.
      destruct (kinds_fit p f long). rewrite !sum_pick by easy.
      rewrite <- degree_by_kind, (proj2 (Nat.leb_le _ _) low). apply Z.mul_1_l.
  Qed.

  Lemma orbit_rows_hold : obeys_all orbit_point orbit_rows.
  Proof.
    intros [] it; try easy; unfold orbit_rows; [| |destruct (strict p) eqn:is_strict; [|easy]].
    all: intros [= <-]; unfold obeys; cbn [is_equation left_side right_side].
    all: rewrite ?value_cons, value_orbit_terms; cbn [orbit_point].
    - now rewrite code_size.
    - rewrite targets_total. ring.
    - pose proof (others_total C is_strict). lia.
  Qed.

  Lemma orbit_closes_sound it b : inside orbit_point b -> orbit_closes it b <> true.
  Proof. destruct it; try easy. apply contradicts_sound, orbit_rows_hold. Qed.
End OrbitModel.
