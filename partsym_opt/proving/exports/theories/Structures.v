(* The monomials that a structure demands along with a given one. *)
From Coq Require Import Bool List.
From Partsym Require Import Statement Sums Monomials.
Import ListNotations.

(* The results of making one change to f, at any place. *)
Fixpoint anywhere (change : monomial -> list monomial) (f : monomial) : list monomial :=
  change f ++ match f with [] => [] | x :: rest => map (cons x) (anywhere change rest) end.

Lemma in_anywhere change f : forall g, In g (anywhere change f) ->
  exists a b c, f = a ++ b /\ g = a ++ c /\ In c (change b).
Proof.
  induction f as [|x f IH]; simpl; intros g [here|later]%in_app_or.
  - now exists [], [], g.
  - easy.
  - now exists [], (x :: f), g.
  - apply in_map_iff in later as (h & <- & (a & b & c & -> & -> & ?)%IH).
    now exists (x :: a), b, c.
Qed.

Lemma anywhere_in change a b c : In c (change b) -> In (a ++ c) (anywhere change (a ++ b)).
Proof. intros. induction a; [destruct b|]; simpl; auto using in_or_app, in_map. Qed.

Definition drop_first (f : monomial) : list monomial :=
  match f with true :: b => [false :: b] | _ => [] end.

Definition shift_first (f : monomial) : list monomial :=
  match f with true :: false :: b => [false :: true :: b] | _ => [] end.

Definition demands (s : structure) (f : monomial) : list monomial :=
  match s with
  | Any => []
  | WeaklyDecreasing => anywhere drop_first f
  | Decreasing => anywhere drop_first f ++ anywhere shift_first f
  end.

Lemma structure_meets_demands s C f g :
  has_structure s C -> In f C -> In g (demands s f) -> In g C.
Proof.
  intros closed found.
  assert (closed_under_division C -> In g (anywhere drop_first f) -> In g C).
  { intros H (a & [|[|] b] & c & -> & -> & changed)%in_anywhere; try easy.
    destruct changed as [<-|[]]. now apply H. }
  assert (closed_under_shifts C -> In g (anywhere shift_first f) -> In g C).
  { intros H' (a & [|[|] [|[|] b]] & c & -> & -> & changed)%in_anywhere; try easy.
    destruct changed as [<-|[]]. now apply H'. }
  destruct s; simpl in *; rewrite ?in_app_iff; tauto.
Qed.

Lemma demands_give_structure s C :
  (forall f g, In f C -> In g (demands s f) -> length g = length f -> In g C) -> has_structure s C.
Proof.
  intros met. destruct s; repeat split; intros a b found; apply (met _ _ found).
  all: try now rewrite !length_of_parts.
  - apply anywhere_in. now left.
  - apply in_or_app. left. apply anywhere_in. now left.
  - apply in_or_app. right. apply anywhere_in. now left.
Qed.
