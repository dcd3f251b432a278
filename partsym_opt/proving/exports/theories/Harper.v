(* Harper's vertex-isoperimetric bound for decreasing sets, which is all that level proofs use:
   n monomials of a decreasing set have at least [harper s n] monomials within one variable.

   Split the set by x1 into the part without it, of size a, and the part with it, of size b. Both
   are decreasing in the other variables. The first holds all neighbours of the second, so
   a >= H(b), where H is the bound for one variable fewer. The whole set has at least H(a)
   neighbours without x1, and a with it. So the bound is a + H(a), for the least a that a + b = n
   allows. This recursion gives the same numbers as the first n monomials of the simplicial order,
   but the proof has no need of that. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials.
Import ListNotations.
Local Open Scope Z_scope.

Definition count (s : nat) (set : monomial -> bool) : Z :=
  sum (fun f => one_if (set f)) (monomials s).

Definition decreasing (set : monomial -> bool) : Prop :=
  (forall a b, set (a ++ true :: b) = true -> set (a ++ false :: b) = true) /\
  (forall a b, set (a ++ true :: false :: b) = true -> set (a ++ false :: true :: b) = true).

(* [wider] holds the monomials of [set], and their products with one more variable. *)
Definition surrounds (wider set : monomial -> bool) : Prop :=
  (forall f, set f = true -> wider f = true) /\
  (forall a b, set (a ++ false :: b) = true -> wider (a ++ true :: b) = true).

(* In s variables, it takes H(n) monomials to surround a decreasing set of n or more. *)
Definition bounds_neighbours (s : nat) (H : Z -> Z) : Prop :=
  forall set wider n, decreasing set -> surrounds wider set -> n <= count s set ->
    H n <= count s wider.

Lemma count_le s (set wider : monomial -> bool) :
  (forall f, set f = true -> wider f = true) -> count s set <= count s wider.
Proof. intros. apply sum_le. auto using one_if_le. Qed.

Lemma decreasing_after first set : decreasing set -> decreasing (fun f => set (first ++ f)).
Proof. intros [divide shift]. split; intros a b; rewrite !app_assoc; auto. Qed.

(* x1 may be dropped, or be replaced with any absent variable. *)
Lemma without_surrounds_with set : decreasing set ->
  surrounds (fun f => set (false :: f)) (fun f => set (true :: f)).
Proof.
  intros closed. split; [apply (proj1 closed [])|]. intros a b. revert set closed.
  induction a as [|[|] a IH]; intros set closed found.
  - now apply (proj2 closed []).
  - now apply (proj2 closed []), (IH _ (decreasing_after [true] _ closed)).
  - now apply (IH _ (decreasing_after [false] _ closed)), (proj2 closed []).
Qed.

(* The largest number below 2^bits that passes a test, if all smaller ones pass it too. Nothing is
   proved about this search: whoever uses its result tests it again. *)
Fixpoint largest (passes : Z -> bool) (bits : nat) : Z :=
  match bits with
  | O => 0
  | S bits =>
      let even := Z.double (largest (fun half => passes (Z.double half)) bits) in
      if passes (even + 1) then even + 1 else even
  end.

(* If fewer than a of the n monomials lack x1, then at least n - a + 1 have it. If that many have a
   neighbours or more, which all lack x1, this cannot be, and we say that a is forced. *)
Definition one_more_variable (s : nat) (H : Z -> Z) (n : Z) : Z :=
  let forced a := a <=? H (n - a + 1) in
  let a := largest forced (S s) in
  if forced a then a + H a else n.

Lemma one_more_variable_sound s H :
  bounds_neighbours s H -> bounds_neighbours (S s) (one_more_variable s H).
Proof.
  intros IH set wider n closed [kept raised] many. unfold one_more_variable.
  generalize (largest (fun a => a <=? H (n - a + 1)) (S s)). intros a.
  destruct (Z.leb_spec a (H (n - a + 1))); [|now rewrite many; apply count_le].
  set (with_x1 f := set (true :: f)). set (without f := set (false :: f)).
  unfold count in many |- *. rewrite sum_by_first in many |- *.
  change (n <= count s with_x1 + count s without) in many.
  assert (enough : a <= count s without).
  { pose proof (IH with_x1 without (n - a + 1)
      (decreasing_after [true] _ closed) (without_surrounds_with _ closed)). lia. }
  apply Z.add_le_mono.
  - rewrite enough. apply count_le, (raised []).
  - apply (IH without); [apply (decreasing_after [false] _ closed) | | easy].
    split; [intro; apply kept | intros c; apply (raised (false :: c))].
Qed.

(* The same function, with its values below 2^bits worked out once and kept. *)
Fixpoint remembered (bits : nat) (g : positive -> Z) : positive -> Z :=
  match bits with
  | O => g
  | S bits =>
      let one := g xH in
      let even := remembered bits (fun q => g (xO q)) in
      let odd := remembered bits (fun q => g (xI q)) in
      fun n => match n with xH => one | xO q => even q | xI q => odd q end
  end.

Lemma remembered_same bits : forall g n, remembered bits g n = g n.
Proof. induction bits as [|bits IH]; intros g [q|q|]; simpl; now rewrite ?IH. Qed.

(* Outside 0 < n < 2^s the bound is n itself. *)
Fixpoint harper (s : nat) : Z -> Z :=
  match s with
  | O => fun n => n
  | S fewer =>
      let H := harper fewer in
      let table := remembered s (fun n => one_more_variable fewer H (Zpos n)) in
      let whole := 2 ^ Z.of_nat s in
      fun n => match n with Zpos q => if n <? whole then table q else n | _ => n end
  end.

Theorem harper_sound s : bounds_neighbours s (harper s).
Proof.
  assert (plain : forall s, bounds_neighbours s (fun n => n)).
  { intros s' set wider n _ [kept _] ->. now apply count_le. }
  induction s as [|s IH]; [apply plain|]. intros set wider n. cbn [harper].
  destruct n as [|q|]; try apply plain. destruct (_ <? _); [|apply plain].
  rewrite remembered_same. now apply one_more_variable_sound.
Qed.
