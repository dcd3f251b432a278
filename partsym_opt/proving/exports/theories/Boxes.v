(* A range for each variable, and the most that a sum of terms can be within those ranges. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials Terms.
Import ListNotations.
Local Open Scope Z_scope.

Record box := Box { lower : variable -> Z; upper : variable -> Z }.

Definition inside (x : point) (b : box) : Prop := forall v, lower b v <= x v <= upper b v.

(* These two narrow one range, and never widen it. *)
Definition at_most (v : variable) (limit : Z) (b : box) : box :=
  let limit := Z.min limit (upper b v) in
  Box (lower b) (fun w => if same_variable v w then limit else upper b w).

Definition at_least (v : variable) (limit : Z) (b : box) : box :=
  let limit := Z.max limit (lower b v) in
  Box (fun w => if same_variable v w then limit else lower b w) (upper b).

Lemma inside_at_most x v limit b : inside x b -> x v <= limit -> inside x (at_most v limit b).
Proof.
  intros within ? w. specialize (within w). simpl. destruct (same_variable v w) eqn:same; trivial.
  apply same_variable_eq in same as ->. split; [|apply Z.min_glb]; tauto.
Qed.

Lemma inside_at_least x v limit b : inside x b -> limit <= x v -> inside x (at_least v limit b).
Proof.
  intros within ? w. specialize (within w). simpl. destruct (same_variable v w) eqn:same; trivial.
  apply same_variable_eq in same as ->. split; [apply Z.max_lub|]; tauto.
Qed.

Definition empty_at (variables : list variable) (b : box) : bool :=
  existsb (fun v => upper b v <? lower b v) variables.

Lemma empty_at_sound x variables b : inside x b -> empty_at variables b <> true.
Proof. intros within (v & _ & ?%Z.ltb_lt)%existsb_exists. specialize (within v). lia. Qed.

Definition most (b : box) (terms : list term) : Z :=
  sum (fun '(c, v) => c * if 0 <? c then upper b v else lower b v) terms.

Lemma value_le_most x b terms : inside x b -> value x terms <= most b terms.
Proof.
  intros within. apply sum_le. intros [c v] _. destruct (within v), (Z.ltb_spec 0 c).
  - now apply Z.mul_le_mono_pos_l.
  - now apply Z.mul_le_mono_nonpos_l.
Qed.

(* Within the box, the sum moves only by multiples of this number. *)
Fixpoint stride (b : box) (terms : list term) : Z :=
  match terms with
  | [] => 0
  | (c, v) :: rest => if lower b v <? upper b v then Z.gcd c (stride b rest) else stride b rest
  end.

Lemma stride_divides x b terms : inside x b -> (stride b terms | most b terms - value x terms).
Proof.
  intros within. induction terms as [|[c v] rest IH]; [apply Z.divide_0_r|].
  set (far := if 0 <? c then upper b v else lower b v).
  replace (_ - _) with (c * (far - x v) + (most b rest - value x rest))
    by (unfold most, value, far; cbn [sum]; ring).
  cbn [stride]. destruct (Z.ltb_spec (lower b v) (upper b v)); apply Z.divide_add_r.
  - apply Z.divide_mul_l, Z.gcd_divide_l.
  - exact (Z.divide_trans _ _ _ (Z.gcd_divide_r _ _) IH).
  - apply Z.divide_mul_r. exists 0. specialize (within v). unfold far. destruct (0 <? c); lia.
  - exact IH.
Qed.
