(* Replay a branching proof that a system of rows has no integer point in a box. *)
From Coq Require Import Bool List PeanoNat ZArith Lia.
From Partsym Require Import Statement Sums Terms Boxes.
Import ListNotations.
Local Open Scope Z_scope.

Inductive row_name :=
  | Size | Targets | Others
  | Derivative (a : nat)    (* d<a> *)
  | Level (l : nat)         (* n<l> *)
  | Order (f g : monomial)  (* o<i>_<j>: a code with f has g *)
  | NoSuchRow.

(* The steps are a binary tree in preorder. A split opens two cases. Other steps close one. *)
Inductive step :=
  | Split (v : variable) (limit : Z)  (* first v <= limit, then v > limit *)
  | Combine (multiples : list (Z * row_name))
  | ByLevels (steps : list step).

(* The terms add up to the right side, or to at least that if the row is no equation. *)
Record row := Row { left_side : list term; is_equation : bool; right_side : Z }.

Definition obeys (x : point) (it : row) : Prop :=
  if is_equation it then right_side it = value x (left_side it)
  else right_side it <= value x (left_side it).

Definition system := row_name -> option row.
Definition obeys_all (x : point) (rows : system) : Prop :=
  forall name it, rows name = Some it -> obeys x it.

Definition add_multiple (c : Z) (it total : row) : row :=
  Row (map (fun '(a, v) => (c * a, v)) (left_side it) ++ left_side total)
      (is_equation it && is_equation total) (c * right_side it + right_side total).

(* There is no sum if a row does not exist, or if an inequality would be reversed. *)
Fixpoint add_up (rows : system) (multiples : list (Z * row_name)) : option row :=
  match multiples with
  | [] => Some (Row [] true 0)
  | (c, name) :: rest =>
      match rows name, add_up rows rest with
      | Some it, Some total =>
          if is_equation it || (0 <=? c) then Some (add_multiple c it total) else None
      | _, _ => None
      end
  end.

Lemma add_up_sound x rows multiples : obeys_all x rows ->
  forall total, add_up rows multiples = Some total -> obeys x total.
Proof.
  intros obeyed. induction multiples as [|[c name] rest IH]; simpl; [now intros ? [= <-]|].
  destruct (rows name) as [it|] eqn:one, (add_up rows rest) as [total|]; try easy.
  destruct (_ || _) eqn:allowed; [|easy]. intros ? [= <-].
  apply obeyed in one. specialize (IH _ eq_refl). unfold obeys in *.
  replace (value x _) with (c * value x (left_side it) + value x (left_side total)).
  - simpl. destruct (is_equation it).
    + rewrite one. destruct (is_equation total); simpl; [congruence | now apply Z.add_le_mono_l].
    + apply Z.leb_le in allowed. apply Z.add_le_mono; [now apply Z.mul_le_mono_nonneg_l|].
      destruct (is_equation total); [now rewrite IH | easy].
  - unfold value. simpl. rewrite sum_app, sum_map, <- sum_scale. f_equal.
    apply sum_ext. intros [a v] _. ring.
Qed.

(* The rows, multiplied and added, demand more than any point of the box can give. If
   [by_division] allows it, they may also demand a value that the sum steps over. *)
Definition contradicts (by_division : bool) (rows : system) multiples (b : box) : bool :=
  match add_up rows multiples with
  | None => false
  | Some total =>
      let terms := collect (left_side total) in
      let spare := most b terms - right_side total in
      if spare <? 0 then true
      else if by_division && is_equation total then
        let g := stride b terms in negb (g =? 0) && negb (spare mod g =? 0)
      else false
  end.

Lemma contradicts_sound x by_division rows multiples b :
  obeys_all x rows -> inside x b -> contradicts by_division rows multiples b <> true.
Proof.
  intros obeyed within. unfold contradicts. destruct add_up as [total|] eqn:added; [|easy].
  apply (add_up_sound x) in added; trivial. unfold obeys in added.
  rewrite <- value_collect in added. set (terms := collect _) in *. cbv zeta.
  pose proof (value_le_most x b terms within).
  destruct (Z.ltb_spec (most b terms - right_side total) 0); [destruct is_equation; lia|].
  destruct by_division, is_equation; try easy.
  destruct (Z.eqb_spec (stride b terms) 0) as [|moves]; [easy|].
  rewrite added, (proj2 (Z.mod_divide _ _ moves)); [easy | now apply stride_divides].
Qed.

Section Replay.
  Variable in_model : variable -> bool.
  Variable closes : step -> box -> bool.

  (* [cases] are those still open. The steps must close the last one with their last. *)
  Fixpoint replay (steps : list step) (cases : list box) : bool :=
    match steps, cases with
    | [], [] => true
    | Split v limit :: steps, b :: cases =>
        if in_model v then replay steps (at_most v limit b :: at_least v (limit + 1) b :: cases)
        else false
    | it :: steps, b :: cases => if closes it b then replay steps cases else false
    | _, _ => false
    end.

  (* A box that is empty at one of [ranges] needs no steps. *)
  Definition refutes (ranges : list variable) (steps : list step) (b : box) : bool :=
    match steps with [] => empty_at ranges b | _ => replay steps [b] end.

  Variable x : point.
  Hypothesis closes_sound : forall it b, inside x b -> closes it b <> true.

  Lemma replay_sound steps : forall cases, Exists (inside x) cases -> replay steps cases <> true.
  Proof.
    induction steps as [|it steps IH]; intros [|b cases] somewhere; try easy.
    assert ((if closes it b then replay steps cases else false) <> true).
    { destruct (closes it b) eqn:closed; [|easy].
      apply Exists_cons in somewhere as [here|]; [now apply closes_sound in closed | auto]. }
    destruct it as [v limit| |]; trivial. simpl. destruct (in_model v); [apply IH | easy].
    apply Exists_cons in somewhere as [here|]; [|now do 2 right].
    destruct (Z.le_gt_cases (x v) limit).
    - left. now apply inside_at_most.
    - right. left. now apply inside_at_least, Z.le_succ_l.
  Qed.

  Theorem refutes_sound ranges steps b : inside x b -> refutes ranges steps b <> true.
  Proof.
    intros within. destruct steps; [now apply (empty_at_sound x) | apply replay_sound; now left].
  Qed.
End Replay.
