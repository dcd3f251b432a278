(* In a decreasing code, the targets x1..xt are interchangeable. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Codes.
Import ListNotations.
Local Open Scope Z_scope.

(* Among n variables, the monomial of the last l. *)
Definition last_of (n l : nat) : monomial := repeat false (n - l) ++ repeat true l.

(* A set that allows any two neighbours among its first n variables to be swapped. *)
Definition swappable (n : nat) (set : monomial -> bool) : Prop :=
  forall a b, (length a + 2 <= n)%nat ->
    set (a ++ true :: false :: b) = set (a ++ false :: true :: b).

Lemma swappable_rest n set x : swappable (S n) set -> swappable n (fun f => set (x :: f)).
Proof. intros swap a b ?. apply (swap (x :: a)). simpl. lia. Qed.

(* A variable moves past a run of absent ones. *)
Lemma move_past gap : forall n set b, swappable (S n) set -> (gap <= n)%nat ->
  set (true :: repeat false gap ++ b) = set (repeat false gap ++ true :: b).
Proof.
  induction gap as [|gap IH]; intros [|n] set b swap ?; try easy.
  etransitivity; [apply (swap []); simpl; lia|].
  apply (IH n (fun f => set (false :: f))); [now apply swappable_rest | lia].
Qed.

(* Swaps sort the variables, so only their number matters. *)
Lemma sort_first a : forall n set b, swappable n set -> (length a <= n)%nat ->
  set (a ++ b) = set (last_of (length a) (degree a) ++ b).
Proof.
  induction a as [|x a IH]; intros [|n] set b swap short; try easy.
  cbn [length] in short. apply le_S_n in short.
  cbn [app]. rewrite (IH n _ b (swappable_rest _ _ x swap) short).
  unfold last_of. rewrite <- !app_assoc. destruct x.
  - apply (move_past _ n); [easy | lia].
  - change (degree (false :: a)) with (degree a). cbn [length].
    now rewrite Nat.sub_succ_l by apply degree_le_length.
Qed.

Section Symmetry.
  Context {p : instance} (C : solved p).
  Hypothesis is_decreasing : shape p = Decreasing.

  Lemma code_closed : closed_under_division (code C) /\ closed_under_shifts (code C).
  Proof. pose proof (code_structure C) as closed. now rewrite is_decreasing in closed. Qed.

  (* Take two neighbouring targets. Shifting maps the code's monomials with only the first into
     those with only the second. Both targets are in equally many, so none of those is missed. *)
  Lemma targets_swap : swappable (t p) (has C).
  Proof.
    intros a b early. apply eq_true_iff_eq. split; [rewrite !has_in; apply code_closed|].
    intros found. pose proof (proj1 (member_fits C _ (proj1 (has_in C _) found))) as long.
    rewrite length_of_parts in long. cbn [length] in long.
    set (with_middle x y a b := one_if (has C (a ++ x :: y :: b))).
    set (total x y a := sum (with_middle x y a) (monomials (length b))).
    assert (shifts : forall a b, with_middle true false a b <= with_middle false true a b).
    { intros. apply one_if_le. rewrite !has_in. apply code_closed. }
    assert (dims : forall i, (i < 2)%nat -> dim C = sum (fun a =>
      total true true a + total (i =? 0)%nat (i =? 1)%nat a) (monomials (length a))).
    { intros i ?. rewrite <- (target_dim C (length a + i)), sum_over_code, <- long by lia.
      rewrite sum_by_parts. apply sum_ext. intros a' <-%in_monomials.
      unfold total. rewrite !sum_by_first, <- !sum_add. apply sum_ext. intros b' _.
      unfold contains, with_middle. rewrite !app_nth2_plus.
      destruct i as [|[|]]; [simpl; ring.. | lia]. }
    pose proof (eq_trans (eq_sym (dims 0 Nat.lt_0_2)) (dims 1 Nat.lt_1_2))%nat as equal.
    rewrite !sum_add in equal. apply Z.add_reg_l in equal.
    apply sum_tight with (a := a) in equal; [|intro; now apply sum_le|now apply in_monomials].
    apply sum_tight with (a := b) in equal; [|apply shifts|now apply in_monomials].
    unfold with_middle in equal. simpl in equal. rewrite found in equal.
    now destruct (has C (a ++ true :: false :: b)).
  Qed.

  Theorem only_level_matters a b : (length a <= t p)%nat ->
    has C (a ++ b) = has C (last_of (length a) (degree a) ++ b).
  Proof. apply sort_first, targets_swap. Qed.
End Symmetry.
