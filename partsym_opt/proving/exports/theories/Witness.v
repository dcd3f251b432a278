(* Check that a given code solves the instance. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Structures.
Import ListNotations.

(* A set of monomials as a decision diagram, which asks about x1, then about x2, and so on.
   Equal parts can be written once, which keeps the file short. *)
Inductive diagram := Nothing | Everything | Ask (with_it without_it : diagram).

Fixpoint accepts (set : diagram) (f : monomial) : bool :=
  match set, f with
  | Everything, _ => true
  | Ask with_it without_it, x :: rest => accepts (if x then with_it else without_it) rest
  | _, _ => false
  end.

Definition code_of (p : instance) (set : diagram) : list monomial :=
  filter (accepts set) (monomials (m p)).

Definition check_code (p : instance) (D : N) (set : diagram) : bool :=
  let C := code_of p set in
  (size C =? k p)%N
  && forallb (fun f => degree f <=? r p)%nat C
  && forallb (fun i => projected_dim C i =? D)%N (seq 0 (t p))
  && (if strict p then forallb (fun i => D <? projected_dim C i)%N (seq (t p) (m p - t p))
      else true)
  && forallb (fun f => forallb (accepts set) (demands (shape p) f)) C.

Theorem check_code_sound p D set : check_code p D set = true -> solves p (code_of p set) D.
Proof.
  unfold check_code. rewrite !andb_true_iff. intros [[[[sized low] equal] above] closed].
  rewrite forallb_forall in closed, equal, low.
  assert (long : forall f, In f (code_of p set) -> length f = m p).
  { now intros f [?%in_monomials _]%filter_In. }
  repeat split.
  - apply NoDup_filter, monomials_distinct.
  - now apply N.eqb_eq.
  - auto.
  - now apply Nat.leb_le, low.
  - intros i ?. apply N.eqb_eq, equal, in_seq. lia.
  - intros is_strict i ?. rewrite is_strict, forallb_forall in above.
    apply N.ltb_lt, above, in_seq. lia.
  - apply demands_give_structure. intros f g found demanded same. apply filter_In. split.
    + apply in_monomials. rewrite same. auto.
    + apply closed in found. rewrite forallb_forall in found. auto.
Qed.
