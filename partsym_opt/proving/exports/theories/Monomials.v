(* All the monomials in n variables, and how many of them have each degree. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums.
Import ListNotations.
Local Open Scope Z_scope.

Fixpoint monomials (n : nat) : list monomial :=
  match n with
  | O => [[]]
  | S n => flat_map (fun f => [true :: f; false :: f]) (monomials n)
  end.

Lemma in_monomials n f : In f (monomials n) <-> length f = n.
Proof.
  revert f. induction n as [|n IH]; intros f; simpl.
  - destruct f; split; auto; [now intros [|] | easy].
  - rewrite in_flat_map. split.
    + intros (g & found & [<-|[<-|[]]]); apply IH in found; simpl; congruence.
    + destruct f as [|b g]; [easy|]. intros [= found]. exists g. rewrite IH.
      destruct b; simpl; auto.
Qed.

Lemma monomials_distinct n : NoDup (monomials n).
Proof.
  induction n as [|n IH]; simpl; [now repeat constructor|].
  induction IH as [|f rest fresh _ IH]; simpl; repeat constructor; trivial; simpl.
  - rewrite in_flat_map. now intros [[=]|(g & ? & [[= ->]|[[=]|[]]])].
  - rewrite in_flat_map. now intros (g & ? & [[=]|[[= ->]|[]]]).
Qed.

Lemma sum_by_first g n : sum g (monomials (S n)) =
  sum (fun f => g (true :: f)) (monomials n) + sum (fun f => g (false :: f)) (monomials n).
Proof. simpl. rewrite sum_flat_map, <- sum_add. apply sum_ext. intros. simpl. ring. Qed.

Lemma sum_by_parts n s g : sum g (monomials (n + s)) =
  sum (fun a => sum (fun b => g (a ++ b)) (monomials s)) (monomials n).
Proof.
  revert g. induction n as [|n IH]; intros g; [symmetry; apply Z.add_0_r|].
  cbn [Nat.add]. now rewrite !sum_by_first, !IH.
Qed.

Lemma length_of_parts (a b : monomial) : length (a ++ b) = (length a + length b)%nat.
Proof. induction a; simpl; congruence. Qed.

Lemma first_part (a b : monomial) : firstn (length a) (a ++ b) = a.
Proof. induction a; simpl; congruence. Qed.

Lemma second_part (a b : monomial) : skipn (length a) (a ++ b) = b.
Proof. now induction a. Qed.

Lemma degree_of_parts a b : degree (a ++ b) = (degree a + degree b)%nat.
Proof. unfold degree. rewrite filter_app. apply length_of_parts. Qed.

Lemma degree_le_length f : (degree f <= length f)%nat.
Proof. unfold degree. induction f as [|[|] f]; simpl; lia. Qed.

Lemma some_of_degree n : forall l, (l <= n)%nat -> exists f, length f = n /\ degree f = l.
Proof.
  induction n as [|n IH]; intros [|l] small; [now exists [] | easy | |].
  - destruct (IH _ (Nat.le_0_l n)) as (f & <- & ?). now exists (false :: f).
  - destruct (IH _ (le_S_n _ _ small)) as (f & <- & <-). now exists (true :: f).
Qed.

(* 1 if f contains x_(i+1). *)
Definition contains (i : nat) (f : monomial) : Z := one_if (nth i f false).

Lemma degree_as_sum n f : Z.of_nat (degree (firstn n f)) = sum (fun i => contains i f) (seq 0 n).
Proof.
  revert f. induction n as [|n IH]; intros [|b f]; trivial.
  - rewrite sum_zero; trivial. now intros [|].
  - cbn [seq sum]. rewrite <- seq_shift, sum_map.
    change (fun i => contains (S i) (b :: f)) with (fun i => contains i f). rewrite <- IH.
    destruct b; [apply (Nat2Z.inj_add 1) | easy].
Qed.

(* Pascal's triangle. Entry l of [binomials n] is n choose l. *)
Fixpoint add_neighbours (before : Z) (line : list Z) : list Z :=
  match line with [] => [before] | c :: rest => before + c :: add_neighbours c rest end.

Fixpoint binomials (n : nat) : list Z :=
  match n with O => [1] | S n => add_neighbours 0 (binomials n) end.

Lemma nth_add_neighbours line : forall before l,
  nth l (add_neighbours before line) 0 = nth l (before :: line) 0 + nth l line 0.
Proof.
  induction line as [|c rest IH]; intros before [|l]; simpl; trivial.
  - ring.
  - now destruct l.
  - apply IH.
Qed.

Lemma count_of_degree n : forall l,
  sum (fun f => one_if (degree f =? l)%nat) (monomials n) = nth l (binomials n) 0.
Proof.
  induction n as [|n IH]; intros l; [now destruct l as [|[|]]|].
  rewrite sum_by_first. cbn [binomials]. rewrite nth_add_neighbours. f_equal; [|apply IH].
  destruct l; [now apply sum_zero | apply IH].
Qed.

Lemma sum_by_degree g n : sum (fun f => g (degree f)) (monomials n) =
  sum (fun l => nth l (binomials n) 0 * g l) (up_to n).
Proof.
  transitivity
    (sum (fun f => sum (fun l => one_if (degree f =? l)%nat * g l) (up_to n)) (monomials n)).
  - apply sum_ext. intros f <-%in_monomials. symmetry. apply sum_pick, degree_le_length.
  - rewrite sum_swap. apply sum_ext. intros l _.
    rewrite <- count_of_degree, Z.mul_comm, <- sum_scale. apply sum_ext. intros. ring.
Qed.

(* The monomial of row i of the polar transform has the variables at the zero bits of i, and x1 is
   the highest bit. A row past the last gives [], which is no monomial in n > 0 variables. *)
Fixpoint read_bits (n : nat) (i : N) (later : monomial) : monomial :=
  match n, i with
  | S n, _ => read_bits n (N.div2 i) (N.even i :: later)
  | O, N0 => later
  | O, _ => []
  end.

Definition monomial_of_row (n : nat) (i : N) : monomial := read_bits n i [].

Fixpoint same_monomial (f g : monomial) : bool :=
  match f, g with
  | [], [] => true
  | a :: f, b :: g => if Bool.eqb a b then same_monomial f g else false
  | _, _ => false
  end.

Lemma same_monomial_eq f : forall g, same_monomial f g = true -> f = g.
Proof. induction f as [|[|] f IH]; intros [|[|] g]; simpl; try easy; now intros ->%IH. Qed.
