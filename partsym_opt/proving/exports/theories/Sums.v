(* Finite sums of integers. Every count in the proof is one. *)
From Coq Require Import Bool List PeanoNat Permutation ZArith Lia.
Import ListNotations.
Local Open Scope Z_scope.
Unset Lia Cache. (* It would leave a file in the reader's folder. *)

Fixpoint sum {A} (g : A -> Z) (items : list A) : Z :=
  match items with [] => 0 | a :: rest => g a + sum g rest end.

(* A condition counts as 1 if it holds, and as 0 if not. *)
Definition one_if (b : bool) : Z := if b then 1 else 0.

Lemma one_if_range b : 0 <= one_if b <= 1.
Proof. now destruct b. Qed.

Lemma one_if_le a b : (a = true -> b = true) -> one_if a <= one_if b.
Proof. destruct a; [intros ->; easy | intros _; apply one_if_range]. Qed.

Section OneList.
  Context {A : Type}.
  Implicit Types (g h : A -> Z) (items : list A).

  Lemma sum_app g a b : sum g (a ++ b) = sum g a + sum g b.
  Proof. induction a as [|? ? IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_ext g h items : (forall a, In a items -> g a = h a) -> sum g items = sum h items.
  Proof. induction items; simpl; intros; f_equal; auto. Qed.

  Lemma sum_le g h items : (forall a, In a items -> g a <= h a) -> sum g items <= sum h items.
  Proof. induction items; simpl; intros; [easy | apply Z.add_le_mono; auto]. Qed.

  Lemma sum_add g h items : sum (fun a => g a + h a) items = sum g items + sum h items.
  Proof. induction items as [|? ? IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_scale c g items : sum (fun a => c * g a) items = c * sum g items.
  Proof. induction items as [|? ? IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_const c items : sum (fun _ => c) items = Z.of_nat (length items) * c.
  Proof. induction items as [|? ? IH]; cbn [sum length]; [|rewrite IH, Nat2Z.inj_succ]; ring. Qed.

  Lemma sum_zero g items : (forall a, In a items -> g a = 0) -> sum g items = 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. ring. Qed.

  Lemma sum_nonneg g items : (forall a, 0 <= g a) -> 0 <= sum g items.
  Proof. induction items; simpl; intros; [easy | apply Z.add_nonneg_nonneg; auto]. Qed.

  Lemma sum_filter g keep items :
    sum g (filter keep items) = sum (fun a => one_if (keep a) * g a) items.
  Proof.
    induction items as [|a ? IH]; [easy|]. cbn [filter sum]. rewrite <- IH.
    destruct (keep a); cbn [sum one_if]; ring.
  Qed.

  Lemma sum_permuted g a b : Permutation a b -> sum g a = sum g b.
  Proof. induction 1; simpl; try congruence; ring. Qed.

  (* Inequalities that add up to an equation are all equations. *)
  Lemma sum_tight g h items : (forall a, g a <= h a) -> sum g items = sum h items ->
    forall a, In a items -> g a = h a.
  Proof.
    intros below. induction items as [|b rest IH]; simpl; [easy|]. intros total a.
    pose proof (below b). pose proof (sum_le g h rest (fun a _ => below a)).
    intros [<-|?]; [|apply IH; trivial]; lia.
  Qed.

  Lemma sum_single g a items : NoDup items -> In a items ->
    (forall b, b <> a -> g b = 0) -> sum g items = g a.
  Proof.
    intros distinct found zero. induction distinct as [|b rest fresh _ IH]; [easy|].
    destruct found as [->|found]; simpl.
    - rewrite sum_zero; [ring|]. intros b ?. apply zero. congruence.
    - rewrite IH, zero; trivial. congruence.
  Qed.
End OneList.

Lemma sum_map {A B} g (h : A -> B) items : sum g (map h items) = sum (fun a => g (h a)) items.
Proof. induction items; simpl; congruence. Qed.

Lemma sum_flat_map {A B} g (h : A -> list B) items :
  sum g (flat_map h items) = sum (fun a => sum g (h a)) items.
Proof. induction items; simpl; [|rewrite sum_app]; congruence. Qed.

Lemma sum_swap {A B} (g : A -> B -> Z) rows columns :
  sum (fun a => sum (g a) columns) rows = sum (fun b => sum (fun a => g a b) rows) columns.
Proof. induction rows; simpl; [now rewrite sum_zero | rewrite sum_add; f_equal; trivial]. Qed.

(* 0, 1, ..., n *)
Definition up_to (n : nat) : list nat := seq 0 (S n).

Lemma in_up_to n l : In l (up_to n) <-> (l <= n)%nat.
Proof. unfold up_to. rewrite in_seq. lia. Qed.

Lemma sum_pick g a n : (a <= n)%nat -> sum (fun l => one_if (a =? l)%nat * g l) (up_to n) = g a.
Proof.
  intros. rewrite (sum_single _ a); [|apply seq_NoDup|now apply in_up_to|].
  - rewrite Nat.eqb_refl. apply Z.mul_1_l.
  - intros b ?. destruct (Nat.eqb_spec a b); [congruence | easy].
Qed.

Lemma sum_over_seq c a n : sum (fun _ => c) (seq a n) = Z.of_nat n * c.
Proof. revert a. induction n as [|n IH]; intros; cbn [seq sum]; [|rewrite IH]; lia. Qed.

(* Values that are needed many times are kept in a table. *)
Lemma look_up {A} (g : nat -> A) n l : (l <= n)%nat -> forall d, nth l (map g (up_to n)) d = g l.
Proof.
  unfold up_to. change (g l) with (g (0 + l)%nat). generalize 0%nat. revert l.
  induction n as [|n IH]; intros [|l] a ? d; try (simpl; f_equal; lia).
  rewrite <- Nat.add_succ_comm. apply IH. lia.
Qed.
