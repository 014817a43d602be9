(* A checker of proofs by signs, with the proof that it is sound. It is the same in every file. *)

Inductive term :=
  | Num (n : Z) | Var (i : positive) | Known (a : term) | Pow (a : term) (n : nat)
  | Opp (a : term) | Add (a b : term) | Sub (a b : term) | Mul (a b : term) | Div (a b : term).
Coercion Num : Z >-> term.

Fixpoint eval (env : positive -> R) t : R :=
  match t with
  | Num n => IZR n | Var i => env i | Known a => eval env a | Pow a n => eval env a ^ n
  | Opp a => - eval env a
  | Add a b => eval env a + eval env b | Sub a b => eval env a - eval env b
  | Mul a b => eval env a * eval env b | Div a b => eval env a / eval env b
  end.

Fixpoint same s t : bool :=
  match s, t with
  | Num m, Num n => Z.eqb m n | Var i, Var j => Pos.eqb i j
  | Known a, Known c | Opp a, Opp c => same a c
  | Pow a m, Pow c n => if Nat.eqb m n then same a c else false
  | Add a b, Add c d | Sub a b, Sub c d | Mul a b, Mul c d | Div a b, Div c d =>
      if same a c then same b d else false
  | _, _ => false
  end.

Lemma if_both (a b : bool) : (if a then b else false) = true -> a = true /\ b = true.
Proof. destruct a; auto; discriminate. Qed.
Ltac conjuncts := repeat match goal with H : _ = true |- _ => apply if_both in H as [? ?] end.

Lemma same_ok s : forall t, same s t = true -> s = t.
Proof.
  induction s; destruct t; simpl; intro; try discriminate; conjuncts; f_equal; auto;
    now (apply Z.eqb_eq || apply Pos.eqb_eq || apply Nat.eqb_eq).
Qed.

(* The sum of c_i * s^(n - i) * t^i: a Bernstein form, or with s = 1 a polynomial in t. *)
Fixpoint form s t (cs : list term) : term :=
  match cs with
  | [] => 0%Z | [c] => c
  | c :: rest => Add (Mul c (Pow s (length rest))) (Mul t (form s t rest))
  end.

(** Sets of signs: whether a number may be negative, zero or positive. *)

Inductive signs := Signs (negative zero positive : bool).
Definition has (s : signs) x :=
  let (n, z, p) := s in (x < 0 /\ n = true) \/ (x = 0 /\ z = true) \/ (x > 0 /\ p = true).
Definition any := Signs true true true.
Definition others (s : signs) := let (n, z, p) := s in Signs (negb n) (negb z) (negb p).
Definition opposite (s : signs) := let (n, z, p) := s in Signs p z n.
Definition meet (s t : signs) :=
  let (n, z, p) := s in let (n', z', p') := t in Signs (n && n') (z && z') (p && p').
Definition times (s t : signs) :=
  let (n, z, p) := s in let (n', z', p') := t in
  Signs (n && p' || p && n') (z || z') (n && n' || p && p').
Definition plus (s t : signs) :=
  let (n, z, p) := s in let (n', z', p') := t in
  Signs (n || n') (z && z' || n && p' || p && n') (p || p').
Definition square (s : signs) := let (n, z, p) := s in Signs false z (n || p).
Fixpoint power s n :=
  match n with O => Signs false false true | 1%nat => s | S (S k) => times (square s) (power s k) end.
Definition is_empty (s : signs) := let (n, z, p) := s in negb (n || z || p).
Definition is_nonzero (s : signs) := let (_, z, _) := s in negb z.

Ltac by_sign x := destruct (Rtotal_order x 0) as [?|[?|?]].
Ltac cases :=
  repeat match goal with s : signs |- _ => destruct s end; simpl in *;
  repeat match goal with H : _ \/ _ |- _ => destruct H | H : _ /\ _ |- _ => destruct H end;
  repeat match goal with H : ?b = true |- _ => subst b end.
Ltac truth := simpl; repeat rewrite ?orb_true_r, ?andb_true_r; reflexivity.
Ltac pick := (left + (right; left) + (right; right)); split; [nra | truth].

Lemma any_ok x : has any x.
Proof. by_sign x; pick. Qed.
Lemma others_ok s x : has s x \/ has (others s) x.
Proof. destruct s as [[] [] []]; by_sign x; simpl; tauto. Qed.
Lemma opposite_ok s x : has s x -> has (opposite s) (- x).
Proof. intros; cases; pick. Qed.
Lemma meet_ok s t x : has s x -> has t x -> has (meet s t) x.
Proof. intros; cases; try lra; pick. Qed.
Lemma times_ok s t x y : has s x -> has t y -> has (times s t) (x * y).
Proof. intros; cases; pick. Qed.
Lemma plus_ok s t x y : has s x -> has t y -> has (plus s t) (x + y).
Proof. intros; by_sign (x + y); cases; try lra; pick. Qed.
Lemma power_ok s x n : has s x -> has (power s n) (x ^ n).
Proof.
  intro H. enough (has (power s n) (x ^ n) /\ has (power s (S n)) (x ^ S n)) by tauto.
  induction n as [|n [A B]]; split; auto.
  - simpl; pick.
  - now rewrite pow_1.
  - replace (x ^ S (S n)) with (x * x * x ^ n) by (simpl; ring).
    apply times_ok; auto. clear A B. cases; pick.
Qed.
Lemma empty_ok s x : is_empty s = true -> ~ has s x.
Proof. destruct s as [[] [] []]; simpl; intuition discriminate. Qed.
Lemma nonzero_ok s x : is_nonzero s = true -> has s x -> x <> 0.
Proof. intros; cases; try lra; discriminate. Qed.

(** What is known in one case of a proof, and the signs of a term that is built from that. *)

Definition facts := list (term * signs).
Definition valid env (known : facts) := Forall (fun f => has (snd f) (eval env (fst f))) known.
Fixpoint lookup (known : facts) t :=
  match known with
  | [] => any
  | (u, s) :: rest => if same u t then meet s (lookup rest t) else lookup rest t
  end.
Lemma lookup_ok env known t : valid env known -> has (lookup known t) (eval env t).
Proof.
  induction 1 as [|[u s]]; [apply any_ok|]. cbn [lookup].
  destruct (same u t) eqn:E; auto. apply same_ok in E as <-. now apply meet_ok.
Qed.

Fixpoint signs_of known t :=
  match t with
  | Num n => Signs (n <? 0)%Z (n =? 0)%Z (0 <? n)%Z
  | Known a => lookup known a
  | Pow a n => power (signs_of known a) n
  | Opp a => opposite (signs_of known a)
  | Add a b => plus (signs_of known a) (signs_of known b)
  | Sub a b => plus (signs_of known a) (opposite (signs_of known b))
  | Mul a b => times (signs_of known a) (signs_of known b)
  | Div a (Num (Zpos _)) => signs_of known a
  | _ => any
  end.
Lemma signs_ok env known t : valid env known -> has (signs_of known t) (eval env t).
Proof.
  intro; induction t; cbn [signs_of eval]; unfold Rminus;
    auto using any_ok, lookup_ok, power_ok, opposite_ok, plus_ok, times_ok.
  - destruct n; [right; left | right; right | left]; split; auto; now apply IZR_lt.
  - destruct t2 as [[|p|]| | | | | | | |]; try apply any_ok. cbn [eval]. unfold Rdiv.
    assert (0 < / IZR (Zpos p)) by now apply Rinv_0_lt_compat, IZR_lt.
    clear IHt2. destruct (signs_of known t1); cases; pick.
Qed.

(** Identities. A term becomes a polynomial over a list of factors, by the library's arithmetic. *)

Definition poly := Pol Z.
Definition value env : poly -> R := Pphi Rplus Rmult IZR env.
Definition add : poly -> poly -> poly := Padd 0%Z Z.add Zeq_bool.
Definition mul : poly -> poly -> poly := Pmul 0%Z 1%Z Z.add Z.mul Zeq_bool.
Definition opp : poly -> poly := Popp Z.opp.
Definition equal : poly -> poly -> bool := Peq Zeq_bool.
Definition operations := Eq_ext Rplus Rmult Ropp.
Definition laws := Rth_ARth (Eqsth R) operations RTheory.
Lemma add_ok env p q : value env (add p q) = value env p + value env q.
Proof. apply (Padd_ok (Eqsth R) operations laws R_rm). Qed.
Lemma mul_ok env p q : value env (mul p q) = value env p * value env q.
Proof. apply (Pmul_ok (Eqsth R) operations laws R_rm). Qed.
Lemma opp_ok env p : value env (opp p) = - value env p.
Proof. apply (Popp_ok (Eqsth R) operations laws R_rm). Qed.
Lemma equal_ok env p q : equal p q = true -> value env p = value env q.
Proof. intro; now apply (Peq_ok (Eqsth R) operations R_rm). Qed.

Fixpoint product env ps := match ps with [] => 1 | p :: rest => value env p * product env rest end.
Definition scaled := fold_right mul.
Lemma scaled_ok env p ps : value env (scaled p ps) = value env p * product env ps.
Proof. induction ps; simpl; rewrite ?mul_ok, ?IHps; ring. Qed.
Lemma product_app env ps qs : product env (ps ++ qs) = product env ps * product env qs.
Proof. induction ps; simpl; rewrite ?IHps; ring. Qed.

Fixpoint without p qs :=
  match qs with
  | [] => None
  | q :: rest => if equal p q then Some rest else option_map (cons q) (without p rest)
  end.
Lemma without_ok env p qs :
  forall rest, without p qs = Some rest -> product env qs = value env p * product env rest.
Proof.
  induction qs as [|q qs IH]; simpl; [discriminate|]. destruct (equal p q) eqn:E.
  - intros ? [= <-]. now rewrite (equal_ok env _ _ E).
  - destruct (without p qs); intros ? [= <-]. rewrite (IH _ eq_refl). simpl; ring.
Qed.

(* The factors that each list lacks of a common multiple. *)
Fixpoint lacking ps qs : list poly * list poly :=
  match ps with
  | [] => (qs, [])
  | p :: rest =>
      match without p qs with
      | Some fewer => lacking rest fewer
      | None => let (u, v) := lacking rest qs in (u, p :: v)
      end
  end.
Lemma lacking_ok env ps : forall qs u v, lacking ps qs = (u, v) -> exists c,
  product env ps = c * product env v /\ product env qs = c * product env u.
Proof.
  induction ps as [|p ps IH]; simpl; intros qs u v.
  - intros [= <- <-]. exists 1. simpl; lra.
  - destruct (without p qs) eqn:E.
    + intros (c & -> & B)%IH. exists (value env p * c). rewrite (without_ok env _ _ _ E), B. lra.
    + destruct (lacking ps qs) eqn:F. intros [= <- <-]. apply IH in F as (c & -> & ->).
      exists c. simpl; lra.
Qed.

Definition quotient := (poly * list poly)%type.
Definition is env (f : quotient) x :=
  product env (snd f) <> 0 /\ value env (fst f) = x * product env (snd f).
Definition negated (f : quotient) := (opp (fst f), snd f).
Definition sum (f g : quotient) :=
  let (u, v) := lacking (snd f) (snd g) in (add (scaled (fst f) u) (scaled (fst g) v), snd f ++ u).
Definition multiple (f g : quotient) := (mul (fst f) (fst g), snd f ++ snd g).
Definition ratio (f g : quotient) :=
  let (u, v) := lacking (snd f) (snd g) in (scaled (fst f) u, fst g :: v).
Fixpoint repeated f n : quotient :=
  match n with O => (Pc 1%Z, []) | S k => multiple f (repeated f k) end.
Fixpoint normal t : quotient :=
  match t with
  | Num n => (Pc n, []) | Var i => (mk_X 0%Z 1%Z i, []) | Known a => normal a
  | Pow a n => repeated (normal a) n | Opp a => negated (normal a)
  | Add a b => sum (normal a) (normal b) | Sub a b => sum (normal a) (negated (normal b))
  | Mul a b => multiple (normal a) (normal b) | Div a b => ratio (normal a) (normal b)
  end.

Ltac nonzero :=
  repeat match goal with H : _ * _ <> 0 |- _ => apply Rmult_neq_0_reg in H as [? ?] end;
  repeat apply Rmult_integral_contrapositive_currified; assumption.
Lemma negated_ok env f x : is env f x -> is env (negated f) (- x).
Proof. intros [A B]; split; simpl; auto. rewrite opp_ok, B; ring. Qed.
Lemma multiple_ok env f g x y : is env f x -> is env g y -> is env (multiple f g) (x * y).
Proof.
  intros [A B] [C D]; split; simpl; rewrite product_app; [nonzero | rewrite mul_ok, B, D; ring].
Qed.
Lemma sum_ok env f g x y : is env f x -> is env g y -> is env (sum f g) (x + y).
Proof.
  intros [A B] [C D]. unfold sum, is. destruct lacking eqn:E. simpl.
  apply (lacking_ok env) in E as (c & E & F).
  rewrite product_app, add_ok, !scaled_ok, B, D, E, F in *. split; [nonzero | ring].
Qed.
Lemma ratio_ok env f g x y : is env f x -> is env g y -> y <> 0 -> is env (ratio f g) (x / y).
Proof.
  intros [A B] [C D] ?. unfold ratio, is. destruct lacking eqn:E. simpl.
  apply (lacking_ok env) in E as (c & E & F).
  rewrite scaled_ok, B, D, E, F in *. split; [nonzero | now field].
Qed.

Fixpoint has_value known t : bool :=
  match t with
  | Num _ | Var _ => true
  | Known a | Opp a | Pow a _ => has_value known a
  | Add a b | Sub a b | Mul a b => has_value known a && has_value known b
  | Div a b => has_value known a && has_value known b
      && is_nonzero (match b with Num _ => signs_of known b | _ => lookup known b end)
  end.
Lemma normal_ok env known t :
  valid env known -> has_value known t = true -> is env (normal t) (eval env t).
Proof.
  intro V. assert (W : forall p x, value env p = x -> is env (p, []) x) by (split; simpl; lra).
  induction t; cbn [has_value normal eval]; unfold andb, Rminus; intro; conjuncts;
    auto using negated_ok, sum_ok, multiple_ok.
  - apply W. symmetry. apply (mkX_ok (Eqsth R) operations laws R_rm).
  - induction n; simpl; auto using multiple_ok.
  - apply ratio_ok; auto. eapply nonzero_ok; eauto. destruct t2; auto using lookup_ok, signs_ok.
Qed.

Definition vanishes known t := has_value known t && equal (fst (normal t)) (Pc 0%Z).
Lemma vanishes_ok env known t : valid env known -> vanishes known t = true -> eval env t = 0.
Proof.
  intros V [A B]%andb_prop. apply (normal_ok env) in A as [A C]; auto.
  rewrite (equal_ok env _ _ B) in C. symmetry in C. apply Rmult_integral in C. tauto.
Qed.

(** Formulas and proofs. *)

Inductive relation := Lt | Le | Eq | Ne | Ge | Gt.
Definition related o x y :=
  match o with Lt => x < y | Le => x <= y | Eq => x = y | Ne => x <> y | Ge => x >= y | Gt => x > y end.
Definition allowed o :=
  match o with
  | Lt => Signs true false false | Le => Signs true true false | Eq => Signs false true false
  | Ne => Signs true false true | Ge => Signs false true true | Gt => Signs false false true
  end.
Lemma allowed_ok o x y : related o x y -> has (allowed o) (x - y).
Proof. destruct o; simpl; intro; by_sign (x - y); try lra; pick. Qed.
Lemma denied_ok o x y : has (others (allowed o)) (x - y) -> ~ related o x y.
Proof. destruct o; intro; cases; try discriminate; lra. Qed.
Lemma related_ok o x y : has (allowed o) (x - y) -> related o x y.
Proof. destruct o; intro; cases; try discriminate; lra. Qed.

Inductive formula :=
  | Yes | Is (a : term) (o : relation) (b : term)
  | Not (f : formula) | And (f g : formula) | Or (f g : formula).
Fixpoint holds env f : Prop :=
  match f with
  | Yes => True | Is a o b => related o (eval env a) (eval env b) | Not f => ~ holds env f
  | And f g => holds env f /\ holds env g | Or f g => holds env f \/ holds env g
  end.
Definition difference a b := match b with Num Z0 => a | _ => Sub a b end.
Lemma difference_ok env a b : eval env (difference a b) = eval env a - eval env b.
Proof. destruct b as [[]| | | | | | | |]; simpl; lra. Qed.

Fixpoint shows known f (truth : bool) : bool :=
  match f with
  | Yes => truth
  | Is a o b =>
      is_empty (meet (lookup known (difference a b)) (if truth then others (allowed o) else allowed o))
  | Not f => shows known f (negb truth)
  | And f g => (if truth then andb else orb) (shows known f truth) (shows known g truth)
  | Or f g => (if truth then orb else andb) (shows known f truth) (shows known g truth)
  end.
Lemma shows_ok env known f : valid env known ->
  (shows known f true = true -> holds env f) /\ (shows known f false = true -> ~ holds env f).
Proof.
  intro V. induction f; cbn [shows holds negb]; rewrite ?andb_true_iff, ?orb_true_iff;
    try (intuition discriminate).
  pose proof (lookup_ok env known (difference a b) V) as H. rewrite difference_ok in H.
  split; intro E; apply (empty_ok _ (eval env a - eval env b)) in E.
  - apply related_ok. edestruct others_ok; [eassumption|]. elim E. now apply meet_ok.
  - auto using meet_ok, allowed_ok.
Qed.

Fixpoint assume f known : facts :=
  match f with
  | Is a o b => (difference a b, allowed o) :: known
  | And f g => assume f (assume g known)
  | _ => known
  end.
Lemma assume_ok env f : forall known, holds env f -> valid env known -> valid env (assume f known).
Proof.
  induction f; simpl; intuition. constructor; auto. cbn [fst snd].
  rewrite difference_ok. now apply allowed_ok.
Qed.

(* Learn: scale * t = result, where the scale is not 0. Have: first prove that t ~ 0. *)
Inductive proof :=
  | Done | Absurd (t : term)
  | Learn (t scale result : term) (next : proof)
  | Have (t : term) (o : relation) (reason next : proof)
  | Split (t : term) (o : relation) (if_so if_not : proof).
Fixpoint check known goal p : bool :=
  match p with
  | Done => shows known goal true
  | Absurd t => is_empty (lookup known t)
  | Learn t scale result next =>
      let s := signs_of known scale in
      is_nonzero s && vanishes known (Sub (Mul scale t) result)
      && check ((t, times s (signs_of known result)) :: known) goal next
  | Have t o reason next =>
      check known (Is t o 0%Z) reason && check ((t, allowed o) :: known) goal next
  | Split t o if_so if_not =>
      check ((t, allowed o) :: known) goal if_so && check ((t, others (allowed o)) :: known) goal if_not
  end.
Lemma divided_ok s t x y : is_nonzero s = true -> has s x -> has t (x * y) -> has (times s t) y.
Proof. intros; cases; try discriminate; pick. Qed.
Lemma check_ok env p :
  forall known goal, valid env known -> check known goal p = true -> holds env goal.
Proof.
  induction p; cbn [check]; unfold andb; intros known goal V H.
  - now apply (shows_ok env known).
  - elim (empty_ok _ (eval env t) H). now apply lookup_ok.
  - apply andb_prop in H as [[A B]%andb_prop C]. eapply IHp; [|exact C]. constructor; auto.
    apply (vanishes_ok env), Rminus_diag_uniq in B; auto.
    apply (divided_ok _ _ (eval env scale)); auto using signs_ok.
    change (has (signs_of known result) (eval env (Mul scale t))).
    replace (eval env (Mul scale t)) with (eval env result). now apply signs_ok.
  - apply andb_prop in H as [A B]. eapply IHp2; [|exact B].
    apply (assume_ok env (Is t o 0%Z)); eauto.
  - apply andb_prop in H as [A B].
    destruct (others_ok (allowed o) (eval env t)); [eapply IHp1, A | eapply IHp2, B]; now constructor.
Qed.

Definition set i x (env : positive -> R) j := if Pos.eqb i j then x else env j.
Theorem sound env given goal p :
  check (assume given []) goal p = true -> holds env given -> holds env goal.
Proof. intros A B. eapply check_ok, A. apply assume_ok; [auto | constructor]. Qed.
