(* The variables of the models, sums of their multiples, and how like terms are collected. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Monomials.
Import ListNotations.
Local Open Scope Z_scope.

Inductive variable :=
  | Projected               (* D *)
  | InOrbit (l j : nat)     (* y<l>_<j> *)
  | OnLevel (l : nat)       (* n<l> *)
  | Chosen (f : monomial).  (* u<i>, where f is the monomial of row i *)

Definition same_variable (v w : variable) : bool :=
  match v, w with
  | Projected, Projected => true
  | InOrbit l j, InOrbit l' j' => (l =? l')%nat && (j =? j')%nat
  | OnLevel l, OnLevel l' => (l =? l')%nat
  | Chosen f, Chosen g => same_monomial f g
  | _, _ => false
  end.

Lemma same_variable_eq v w : same_variable v w = true -> v = w.
Proof.
  destruct v, w; try easy; simpl.
  - now intros [->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop.
  - now intros ->%Nat.eqb_eq.
  - now intros ->%same_monomial_eq.
Qed.

Definition point := variable -> Z.
Definition term : Type := Z * variable.
Definition value (x : point) (terms : list term) : Z := sum (fun '(c, v) => c * x v) terms.

Lemma value_cons x c v terms : value x ((c, v) :: terms) = c * x v + value x terms.
Proof. easy. Qed.

(* To collect like terms quickly, we let them meet in a binary tree. The way to a variable's place
   is a string of bits, its key. *)
Fixpoint monomial_key (f : monomial) : positive :=
  match f with [] => xH | x :: f => if x then xI (monomial_key f) else xO (monomial_key f) end.

Fixpoint key_monomial (key : positive) : monomial :=
  match key with xH => [] | xI q => true :: key_monomial q | xO q => false :: key_monomial q end.

(* Each bit of a follows a 1. Then comes a 0, and then b. *)
Fixpoint pair_key (a b : positive) : positive :=
  match a with xH => xO b | xO a => xI (xO (pair_key a b)) | xI a => xI (xI (pair_key a b)) end.

Fixpoint key_pair (key : positive) : positive * positive :=
  match key with
  | xI (xO q) => let (a, b) := key_pair q in (xO a, b)
  | xI (xI q) => let (a, b) := key_pair q in (xI a, b)
  | xO b => (xH, b)
  | _ => (xH, xH)
  end.

Definition key_of (v : variable) : positive :=
  match v with
  | Projected => xH
  | InOrbit l j => xO (xO (pair_key (Pos.of_succ_nat l) (Pos.of_succ_nat j)))
  | OnLevel l => xO (xI (Pos.of_succ_nat l))
  | Chosen f => xI (monomial_key f)
  end.

Definition variable_of (key : positive) : variable :=
  match key with
  | xO (xO q) => let (a, b) := key_pair q in InOrbit (pred (Pos.to_nat a)) (pred (Pos.to_nat b))
  | xO (xI q) => OnLevel (pred (Pos.to_nat q))
  | xI q => Chosen (key_monomial q)
  | _ => Projected
  end.

Lemma variable_of_key v : variable_of (key_of v) = v.
Proof.
  assert (pairs : forall a b, key_pair (pair_key a b) = (a, b)).
  { induction a as [a IH|a IH|]; intros; simpl; now rewrite ?IH. }
  destruct v as [| | |f]; simpl; rewrite ?pairs, ?SuccNat2Pos.pred_id; trivial.
  f_equal. induction f as [|[|] f]; simpl; congruence.
Qed.

Inductive tally := Blank | Tally (here : Z) (after_0 after_1 : tally).

Fixpoint add_at (key : positive) (c : Z) (tree : tally) : tally :=
  match tree, key with
  | Blank, xH => Tally c Blank Blank
  | Blank, xO q => Tally 0 (add_at q c Blank) Blank
  | Blank, xI q => Tally 0 Blank (add_at q c Blank)
  | Tally here a b, xH => Tally (here + c) a b
  | Tally here a b, xO q => Tally here (add_at q c a) b
  | Tally here a b, xI q => Tally here a (add_at q c b)
  end.

(* The terms of a tree that are not zero. [name] gives the variable at each place in it. *)
Fixpoint read_off (name : positive -> variable) (tree : tally) (later : list term) : list term :=
  match tree with
  | Blank => later
  | Tally here a b =>
      let rest := read_off (fun q => name (xO q)) a (read_off (fun q => name (xI q)) b later) in
      if here =? 0 then rest else (here, name xH) :: rest
  end.

Definition collect (terms : list term) : list term :=
  read_off variable_of (fold_right (fun '(c, v) => add_at (key_of v) c) Blank terms) [].

(* The value of the terms that a tree holds. *)
Fixpoint worth (x : positive -> Z) (tree : tally) : Z :=
  match tree with
  | Blank => 0
  | Tally here a b => here * x xH + worth (fun q => x (xO q)) a + worth (fun q => x (xI q)) b
  end.

Lemma worth_add_at key c : forall x tree, worth x (add_at key c tree) = c * x key + worth x tree.
Proof.
  induction key as [q IH|q IH|]; intros x [|]; cbn [add_at worth]; rewrite ?IH; cbn [worth]; ring.
Qed.

Lemma value_read_off x tree : forall name later,
  value x (read_off name tree later) = worth (fun q => x (name q)) tree + value x later.
Proof.
  unfold value. induction tree as [|here a IHa b IHb]; intros; [easy|]. cbn [read_off worth].
  destruct (Z.eqb_spec here 0) as [->|_]; cbn [sum]; rewrite IHa, IHb; ring.
Qed.

Theorem value_collect x terms : value x (collect terms) = value x terms.
Proof.
  unfold collect. rewrite value_read_off, Z.add_0_r.
  induction terms as [|[c v] rest IH]; [easy|].
  cbn [fold_right]. now rewrite worth_add_at, IH, variable_of_key.
Qed.
