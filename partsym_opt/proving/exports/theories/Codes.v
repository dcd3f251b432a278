(* What holds for every code of an instance, written as sums over all monomials. *)
From Coq Require Import Bool List PeanoNat Permutation ZArith Lia.
From Partsym Require Import Statement Sums Monomials.
Import ListNotations.
Local Open Scope Z_scope.

(* The lower bounds start from a code that is assumed to exist. *)
Record solved (p : instance) := Solved {
  code : list monomial;
  dimension : N;
  code_solves : solves p code dimension;
  some_targets : (1 <= t p <= m p)%nat
}.
Arguments code {p}. Arguments dimension {p}. Arguments code_solves {p}. Arguments some_targets {p}.

(* How many of a monomial's variables are among x1..xt, and how many are not. *)
Definition targets_in (p : instance) (f : monomial) : nat := degree (firstn (t p) f).
Definition others_in (p : instance) (f : monomial) : nat := degree (skipn (t p) f).

Lemma degree_by_kind p f : degree f = (targets_in p f + others_in p f)%nat.
Proof. unfold targets_in, others_in. now rewrite <- degree_of_parts, firstn_skipn. Qed.

Lemma kinds_fit p f : length f = m p -> (targets_in p f <= t p /\ others_in p f <= m p - t p)%nat.
Proof.
  intros <-. unfold targets_in, others_in. rewrite !degree_le_length. generalize (t p).
  induction f as [|x f IH]; intros [|n]; simpl; try specialize (IH n); lia.
Qed.

Section OneCode.
  Context {p : instance} (C : solved p).

  Definition has (f : monomial) : bool :=
    if in_dec (list_eq_dec bool_dec) f (code C) then true else false.

  Definition dim : Z := Z.of_N (dimension C).

  Lemma has_in f : has f = true <-> In f (code C).
  Proof. unfold has. now destruct in_dec. Qed.

  Lemma member_fits f : In f (code C) -> length f = m p /\ (degree f <= r p)%nat.
  Proof. apply (code_solves C). Qed.

  Lemma code_structure : has_structure (shape p) (code C).
  Proof. apply (code_solves C). Qed.

  Lemma sum_over_code g :
    sum g (code C) = sum (fun f => one_if (has f) * g f) (monomials (m p)).
  Proof.
    rewrite <- sum_filter. apply sum_permuted, NoDup_Permutation.
    - apply (code_solves C).
    - apply NoDup_filter, monomials_distinct.
    - intros f. rewrite filter_In, has_in, in_monomials. pose proof (member_fits f). tauto.
  Qed.

  Lemma sum_over_parts g : sum g (code C) =
    sum (fun a => sum (fun b => one_if (has (a ++ b)) * g (a ++ b)) (monomials (m p - t p)))
        (monomials (t p)).
  Proof.
    pose proof (some_targets C).
    rewrite sum_over_code. replace (m p) with (t p + (m p - t p))%nat at 1 by lia.
    apply sum_by_parts.
  Qed.

  (* Monomials above the degree r add nothing, so a sum may leave them out. *)
  Lemma sum_over_low g items :
    sum (fun f => one_if (has f) * g f) (filter (fun f => degree f <=? r p)%nat items) =
    sum (fun f => one_if (has f) * g f) items.
  Proof.
    rewrite sum_filter. apply sum_ext. intros f _. destruct (has f) eqn:found; [|simpl; ring].
    apply has_in, member_fits in found as [_ ->%Nat.leb_le]. apply Z.mul_1_l.
  Qed.

  Lemma code_size : sum (fun _ => 1) (code C) = Z.of_N (k p).
  Proof.
    destruct (code_solves C) as (_ & <- & _).
    unfold size. now rewrite sum_const, nat_N_Z, Z.mul_1_r.
  Qed.

  Lemma projected_as_sum i : sum (contains i) (code C) = Z.of_N (projected_dim (code C) i).
  Proof.
    unfold projected_dim, size. rewrite nat_N_Z, <- Z.mul_1_r, <- sum_const, sum_filter.
    apply sum_ext. intros. now rewrite Z.mul_1_r.
  Qed.

  Lemma target_dim i : (i < t p)%nat -> sum (contains i) (code C) = dim.
  Proof. intros. rewrite projected_as_sum. unfold dim. f_equal. now apply (code_solves C). Qed.

  Lemma other_dim i : strict p = true -> (t p <= i < m p)%nat -> dim < sum (contains i) (code C).
  Proof. intros. rewrite projected_as_sum. apply N2Z.inj_lt. now apply (code_solves C). Qed.

  Lemma dim_range : 0 <= dim <= Z.of_N (k p).
  Proof.
    split; [apply N2Z.is_nonneg|].
    rewrite <- code_size, <- (target_dim 0) by apply (some_targets C).
    apply sum_le. intros. apply one_if_range.
  Qed.

  (* Count the pairs of a monomial and a target that it contains, in two ways. *)
  Lemma targets_total : sum (fun f => Z.of_nat (targets_in p f)) (code C) = Z.of_nat (t p) * dim.
  Proof.
    rewrite (sum_ext _ _ _ (fun f _ => degree_as_sum (t p) f)), sum_swap, <- (sum_over_seq _ 0).
    apply sum_ext. intros i [_ ?]%in_seq. now apply target_dim.
  Qed.

  Lemma others_total : strict p = true ->
    Z.of_nat (m p - t p) * (dim + 1) <= sum (fun f => Z.of_nat (others_in p f)) (code C).
  Proof.
    intros is_strict. pose proof (some_targets C).
    rewrite (sum_ext _ (fun f => sum (fun i => contains i f) (seq (t p) (m p - t p)))).
    - rewrite sum_swap, <- (sum_over_seq _ (t p)). apply sum_le. intros i ?%in_seq.
      apply Z.le_succ_l, other_dim; [easy | lia].
    - intros f [long _]%member_fits. pose proof (degree_as_sum (length f) f) as whole.
      rewrite firstn_all, (degree_by_kind p) in whole.
      replace (length f) with (t p + (m p - t p))%nat in whole by lia.
      rewrite seq_app, sum_app, <- degree_as_sum in whole. unfold targets_in in whole.
      simpl in whole. lia.
  Qed.
End OneCode.
