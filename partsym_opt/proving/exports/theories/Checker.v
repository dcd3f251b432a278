(* The whole checker, and the three theorems that turn its verdict into a claim of the statement. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Witness Codes Terms Boxes Refutation.
From Partsym Require Import OrbitModel Harper MonomialModel LevelModel.
Import ListNotations.
Local Open Scope Z_scope.

(* The models that a solution file calls orbit, monomial, symmetric and levels. *)
Inductive model := ByOrbit | ByMonomial | ByClass | ByLevel.
Record certificate := Certificate { model_of : model; steps_of : list step }.

Definition wants_decreasing (p : instance) : bool :=
  match shape p with Decreasing => true | _ => false end.

(* Only the symmetric model may close a case by a proof in the level model. *)
Definition refutes_by_monomials (p : instance) (merged : bool) (steps : list step) : box -> bool :=
  let rows := monomial_rows p merged in
  let cites_levels := existsb (fun it => match it with ByLevels _ => true | _ => false end) steps in
  let by_levels := if merged && cites_levels then refutes_by_levels p (harper (m p - t p))
                   else fun _ _ => false in
  let closes it b :=
    match it with
    | Combine multiples => contradicts false rows multiples b
    | ByLevels inner => by_levels inner b
    | Split _ _ => false
    end in
  refutes (monomial_variable p merged) closes [Projected] steps.

(* The certificate shows that no code has a projected dimension of at most [cap]. *)
Definition check_cap (p : instance) (cap : Z) (proof : certificate) : bool :=
  let steps := steps_of proof in
  let capped := at_most Projected cap in
  let by_monomials merged := refutes_by_monomials p merged steps (capped (monomial_box p merged)) in
  ((1 <=? t p) && (t p <=? m p))%nat &&
  match model_of proof, wants_decreasing p with
  | ByOrbit, _ =>
      refutes (orbit_variable p) (orbit_closes p) [Projected] steps (capped (orbit_box p))
  | ByMonomial, _ => by_monomials false
  | ByClass, true => by_monomials true
  | ByClass, false => (* Each class must then be a single monomial. *)
      if ((t p =? 1) || (r p =? 0))%nat then by_monomials false else false
  | ByLevel, true => refutes_by_levels p (harper (m p - t p)) steps (capped (monomial_box p true))
  | ByLevel, false => false
  end.

Lemma refutes_by_monomials_sound p merged (C : solved p) steps b :
  (merged = true -> shape p = Decreasing) ->
  inside (monomial_point p merged C) b -> refutes_by_monomials p merged steps b <> true.
Proof.
  intros may_merge. apply refutes_sound. intros [|multiples|inner] b'; [easy| |].
  - now apply contradicts_sound, monomial_rows_hold.
  - destruct merged, existsb; try easy. apply refutes_by_levels_sound. auto.
Qed.

Theorem check_cap_sound p cap proof C D :
  check_cap p cap proof = true -> solves p C D -> cap < Z.of_N D.
Proof.
  intros [[some%Nat.leb_le few%Nat.leb_le]%andb_prop checked]%andb_prop solution.
  pose (it := Solved p C D solution (conj some few)).
  apply Z.nle_gt. intros small. revert checked.
  assert (within : forall merged,
    inside (monomial_point p merged it) (at_most Projected cap (monomial_box p merged))).
  { intros. apply inside_at_most; [apply monomial_point_inside | exact small]. }
  assert (asked : wants_decreasing p = true -> shape p = Decreasing).
  { unfold wants_decreasing. now destruct (shape p). }
  destruct (model_of proof).
  - apply (refutes_sound _ _ (orbit_point p it)); [apply orbit_closes_sound|].
    apply inside_at_most; [apply orbit_point_inside | exact small].
  - now apply (refutes_by_monomials_sound p false it).
  - destruct (wants_decreasing p); [|destruct (_ || _); [|discriminate]].
    all: now apply (refutes_by_monomials_sound p _ it).
  - destruct (wants_decreasing p); [|discriminate]. apply (refutes_by_levels_sound p it); auto.
Qed.

Theorem by_checking_bound p D proof : check_cap p (Z.of_N D - 1) proof = true -> lower_bound p D.
Proof. intros checked C E solution. apply (check_cap_sound _ _ _ _ _ checked) in solution. lia. Qed.

(* No projected dimension exceeds k, so refuting all up to k refutes every code. *)
Theorem by_checking_no_code p proof : check_cap p (Z.of_N (k p)) proof = true -> no_code p.
Proof.
  intros checked C E solution. pose proof (check_cap_sound _ _ _ _ _ checked solution) as large.
  apply andb_prop in checked as [[some%Nat.leb_le few%Nat.leb_le]%andb_prop _].
  apply Z.nle_gt in large. apply large, (dim_range (Solved p C E solution (conj some few))).
Qed.

Theorem by_checking_optimum p D set proof :
  check_code p D set && check_cap p (Z.of_N D - 1) proof = true -> optimum p D.
Proof.
  intros [found%check_code_sound least%by_checking_bound]%andb_prop. split; [eauto | exact least].
Qed.
