
(** Stable ranges. Variable 1 is b/c, and variable 2 stands for an end of the range. *)

Fixpoint put i x t :=
  match t with
  | Num _ => t | Var j => if Pos.eqb i j then x else t
  | Known a => Known (put i x a) | Pow a n => Pow (put i x a) n | Opp a => Opp (put i x a)
  | Add a b => Add (put i x a) (put i x b) | Sub a b => Sub (put i x a) (put i x b)
  | Mul a b => Mul (put i x a) (put i x b) | Div a b => Div (put i x a) (put i x b)
  end.
Lemma put_ok env i x t : eval env (put i x t) = eval (set i (eval env x) env) t.
Proof. induction t; simpl; try congruence. unfold set. now destruct Pos.eqb. Qed.

Fixpoint lacks i t : bool :=
  match t with
  | Num _ => true | Var j => negb (Pos.eqb i j) | Known a | Pow a _ | Opp a => lacks i a
  | Add a b | Sub a b | Mul a b | Div a b => lacks i a && lacks i b
  end.
Lemma lacks_ok env i x t : lacks i t = true -> eval (set i x env) t = eval env t.
Proof.
  induction t; simpl; unfold andb; intro H; conjuncts; rewrite ?IHt, ?IHt1, ?IHt2; auto.
  unfold set. now destruct Pos.eqb.
Qed.
Fixpoint linear i t : bool :=
  match t with
  | Known a | Opp a => linear i a | Pow a _ => lacks i a
  | Add a b | Sub a b => linear i a && linear i b
  | Mul a b => if lacks i a then linear i b else linear i a && lacks i b
  | Div a b => linear i a && lacks i b
  | _ => true
  end.
Definition slope i t := Sub (put i 1%Z t) (put i 0%Z t).
Definition root i t := Div (Opp (put i 0%Z t)) (slope i t).
Lemma linear_ok env i t x : linear i t = true ->
  eval (set i x env) t = eval env (slope i t) * x + eval env (put i 0%Z t).
Proof.
  cbn [slope eval]. rewrite !put_ok. cbn [eval].
  induction t; simpl; try destruct (lacks i t1) eqn:E; unfold andb, Rdiv; intro H; conjuncts;
    rewrite ?(lacks_ok env i _ t), ?(lacks_ok env i _ t1), ?(lacks_ok env i _ t2) by assumption;
    rewrite ?IHt, ?IHt1, ?IHt2 by assumption; try ring.
  unfold set. destruct Pos.eqb; ring.
Qed.

Fixpoint every (f : term -> formula) ts :=
  match ts with [] => Yes | [t] => f t | t :: rest => And (f t) (every f rest) end.
Fixpoint some (f : term -> formula) ts :=
  match ts with [] => Not Yes | t :: rest => Or (f t) (some f rest) end.
Lemma every_ok env f ts : holds env (every f ts) <-> forall t, In t ts -> holds env (f t).
Proof.
  rewrite <- Forall_forall. induction ts as [|t ts IH]; [split; constructor|].
  rewrite Forall_cons_iff, <- IH. destruct ts; simpl; tauto.
Qed.
Lemma some_ok env f ts : holds env (some f ts) <-> exists t, In t ts /\ holds env (f t).
Proof.
  rewrite <- Exists_exists. induction ts; simpl; rewrite ?Exists_nil, ?Exists_cons; tauto.
Qed.

Lemma one_start range x y : starts_at range x -> starts_at range y -> x <= y.
Proof.
  intros [A _] (_ & z & B & C). destruct (Rle_lt_dec x y); auto.
  assert (x < (y + Rmin x z) / 2); [apply A, C|]; unfold Rmin in *; destruct Rle_dec; lra.
Qed.

(* Lines with the slopes a and the constants b. The range is where all are positive. *)
Section Lines.
  Variables (a b : term -> R).
  Let inside ts r := forall t, In t ts -> a t * r + b t > 0.
  Let opens ts x := forall t, In t ts -> a t * x + b t >= 0 /\ (a t * x + b t > 0 \/ a t > 0).

  Lemma just_beyond ts x : opens ts x -> exists y, x < y /\ forall r, x < r < y -> inside ts r.
  Proof.
    induction ts as [|t ts IH]; intro H.
    - exists (x + 1). split; [lra | now intros ? ? ?].
    - destruct IH as (y & A & B); [intros ? ?; apply H; now right|].
      destruct (H t) as [C D]; [now left|]. destruct (Rle_lt_dec 0 (a t)).
      + exists y. split; auto. intros ? ? ? [<-|]; [nra | now apply B].
      + assert (a t * (- b t / a t) = - b t) by (field; lra). set (z := - b t / a t) in *.
        exists (Rmin y z). unfold Rmin. destruct Rle_dec; (split; [nra|]);
          (intros ? ? ? [<-|]; [nra | apply B; auto; lra]).
  Qed.

  Lemma highest_root ts : (forall t, In t ts -> a t <= 0) \/ exists u x,
    In u ts /\ a u > 0 /\ a u * x + b u = 0 /\ forall t, In t ts -> a t > 0 -> a t * x + b t >= 0.
  Proof.
    induction ts as [|t ts IH]; [now left|]. destruct (Rle_lt_dec (a t) 0).
    - destruct IH as [|(u & x & ? & ? & ? & ?)]; [left | right; exists u, x];
        simpl; intuition (subst; auto; lra).
    - right. assert (a t * (- b t / a t) + b t = 0) by (field; lra). set (z := - b t / a t) in *.
      destruct IH as [A|(u & x & ? & ? & ? & A)]; [|destruct (Rle_lt_dec x z)];
        [exists t, z | exists t, z | exists u, x]; repeat split; simpl; auto;
        intros v [<-|I] P; try nra; specialize (A v I); try specialize (A P); nra.
  Qed.
End Lines.

Section Range.
  Variables (env : positive -> R) (range : R -> Prop) (defined : formula).
  Variables (floor : term) (leads : list term).
  Definition lines := Sub (Var 1) floor :: leads.
  Definition margin x o t := Is (put 1 x t) o 0%Z.
  Definition tilt o t := Is (slope 1 t) o 0%Z.
  Definition contains x := And defined (every (margin x Gt) lines).
  (* Half-lines have a point in common if each two of them do. *)
  Definition meets t u := Or (tilt Le u) (margin (root 1 u) Gt t).
  Definition nonempty := And defined (every (fun t =>
    Or (tilt Gt t) (And (margin floor Gt t) (Or (tilt Ge t) (every (meets t) leads)))) leads).
  Definition begins x := And defined (And
    (every (fun t => And (margin x Ge t) (Or (margin x Gt t) (tilt Gt t))) lines)
    (some (margin x Eq) lines)).
  Definition past x o := every (fun t => Or (margin x o t) (tilt Le t)) lines.
  Definition lower_is o x :=
    match o with
    | Lt => Or (contains x) (And nonempty (past x Gt)) | Le => And nonempty (past x Ge)
    | Gt => And nonempty (Not (past x Ge)) | Ge => And nonempty (Not (past x Gt))
    | Eq => begins x | Ne => And nonempty (Not (begins x))
    end.

  Definition describes := lacks 1 floor && forallb (linear 1) lines = true /\
    forall r, range r <-> holds env defined /\ holds (set 1 r env) (every (fun t => Is t Gt 0%Z) lines).
  Hypothesis described : describes.
  Let a t := eval env (slope 1 t).
  Let b t := eval env (put 1 0%Z t).
  Let first := Sub (Var 1) floor.

  Lemma line_at r t : In t lines -> eval (set 1 r env) t = a t * r + b t.
  Proof. destruct described as [[_ H]%andb_prop _]. intro. now apply linear_ok, (forallb_forall _ lines). Qed.
  Lemma first_line : a first = 1 /\ b first = - eval env floor.
  Proof.
    destruct described as [[H _]%andb_prop _]. unfold a, b. simpl. rewrite !put_ok, !lacks_ok; auto. lra.
  Qed.
  Lemma margin_ok x o t : In t lines -> holds env (margin x o t) <-> related o (a t * eval env x + b t) 0.
  Proof. intro. cbn [margin holds]. now rewrite put_ok, line_at. Qed.
  Lemma tilt_ok o t : holds env (tilt o t) <-> related o (a t) 0.
  Proof. reflexivity. Qed.
  Lemma range_ok r : range r <-> holds env defined /\ forall t, In t lines -> a t * r + b t > 0.
  Proof.
    rewrite (proj2 described), every_ok.
    split; intros [? H]; split; auto; intros t I; specialize (H t I); cbn [holds related] in *;
      now rewrite line_at in *.
  Qed.
  Lemma first_in : In first lines.
  Proof. now left. Qed.
  Lemma lead_in t : In t leads -> In t lines.
  Proof. now right. Qed.
  Ltac meaning := cbn [holds meets] in *; rewrite ?margin_ok, ?tilt_ok in * by auto using lead_in;
    cbn [related] in *.
  Lemma root_ok u : a u > 0 -> a u * eval env (root 1 u) + b u = 0.
  Proof. intro. change (a u * (- b u / a u) + b u = 0). field; lra. Qed.

  Let edge x := holds env defined
    /\ (forall t, In t lines -> a t * x + b t >= 0 /\ (a t * x + b t > 0 \/ a t > 0))
    /\ exists u, In u lines /\ a u * x + b u = 0.
  Lemma edge_starts x : edge x -> starts_at range x.
  Proof.
    intros (D & A & u & I & B). split.
    - intros r [_ H]%range_ok. specialize (A u I). specialize (H u I). nra.
    - destruct (just_beyond a b lines x A) as (y & ? & H). exists y. split; auto.
      intros. apply range_ok; eauto.
  Qed.
  Lemma inhabited_nonempty r : range r -> holds env nonempty.
  Proof.
    intros [D H]%range_ok. split; auto. apply every_ok. intros t I.
    pose proof (H t (lead_in t I)). pose proof (H _ first_in) as A.
    destruct first_line as [F G]. rewrite F, G in A.
    meaning. destruct (Rle_lt_dec (a t) 0); [right | now left]. split; [nra | right].
    apply every_ok. intros u J. meaning. destruct (Rle_lt_dec (a u) 0) as [|P]; [now left | right].
    pose proof (H u (lead_in u J)). apply root_ok in P as Q.
    assert (eval env (root 1 u) < r) by nra. nra.
  Qed.
  Lemma nonempty_edge : holds env nonempty -> exists x, edge x.
  Proof.
    intros [D H]. rewrite every_ok in H. destruct first_line as [F G].
    destruct (highest_root a b lines) as [A|(u & x & J & P & Z & A)];
      [specialize (A _ first_in); lra|].
    exists x. split; auto. split; eauto. intros t I. specialize (A t I).
    destruct (Rle_lt_dec (a t) 0); [|auto]. enough (a t * x + b t > 0) by lra.
    destruct I as [E|I]; [fold first in E; subst; lra|]. specialize (H t I). meaning.
    destruct H as [|[? [|H]]]; try lra; [assert (a t = 0) by lra; nra|].
    destruct J as [E|J]; [fold first in E; subst u; replace x with (eval env floor); nra|].
    rewrite every_ok in H. specialize (H u J). meaning. apply root_ok in P as Q.
    replace x with (eval env (root 1 u)); [lra | nra].
  Qed.
  Lemma starts_inhabited x : starts_at range x -> exists r, range r.
  Proof. intros (_ & y & ? & H). exists ((x + y) / 2). apply H. lra. Qed.
  Lemma starts_nonempty x : starts_at range x -> holds env nonempty.
  Proof. now intros [r H%inhabited_nonempty]%starts_inhabited. Qed.
  Lemma starts_edge x : starts_at range x -> edge x.
  Proof.
    intro H. destruct (nonempty_edge (starts_nonempty x H)) as [y E].
    replace x with y; auto. apply edge_starts in E. apply Rle_antisym; eapply one_start; eauto.
  Qed.
  Theorem nonempty_ok : (exists r, range r) <-> holds env nonempty.
  Proof.
    split; [now intros [r H%inhabited_nonempty]|].
    now intros [x H%edge_starts%starts_inhabited]%nonempty_edge.
  Qed.
  Theorem contains_ok x : range (eval env x) <-> holds env (contains x).
  Proof.
    rewrite range_ok. unfold contains. cbn [holds]. rewrite every_ok.
    split; intros [? H]; split; auto; intros t I; specialize (H t I); now meaning.
  Qed.
  Lemma begins_ok x : holds env (begins x) <-> edge (eval env x).
  Proof.
    unfold begins. cbn [holds]. rewrite every_ok, some_ok.
    split; intros (D & H & u & J & E); (split; [auto | split]);
      try (intros t I; specialize (H t I)); try exists u; now meaning.
  Qed.
  Lemma past_ok l x : edge l ->
    (holds env (past x Gt) <-> l < eval env x) /\ (holds env (past x Ge) <-> l <= eval env x).
  Proof.
    intros (_ & A & u & J & E). unfold past. rewrite !every_ok. pose proof (A u J).
    split; (split; [intro B; specialize (B u J); meaning; nra|]);
      intros ? t I; specialize (A t I); meaning; destruct (Rle_lt_dec (a t) 0); auto; left; nra.
  Qed.
  Theorem lower_ok o x :
    (exists l, starts_at range l /\ related o l (eval env x)) <-> holds env (lower_is o x).
  Proof.
    assert (U : forall l, edge l -> edge (eval env x) <-> l = eval env x).
    { intros l E. split; [intro | now intros <-].
      apply Rle_antisym; eapply one_start; apply edge_starts; auto. }
    assert (K : forall l, edge l -> holds env (contains x) -> l < eval env x).
    { intros l [H _]%edge_starts ?. now apply H, contains_ok. }
    assert (V : forall l, edge l -> holds env (lower_is o x) <-> related o l (eval env x)).
    { intros l E. pose proof (starts_nonempty l (edge_starts l E)).
      destruct (past_ok l x E) as [A B]. specialize (U l E). specialize (K l E).
      destruct o; cbn [lower_is holds related]; rewrite ?A, ?B, ?begins_ok, ?U; clear - H K;
        intuition lra. }
    split; [intros (l & H%starts_edge & ?); now apply (V l)|]. intro H.
    destruct nonempty_edge as [l E]; [|exists l; split; [now apply edge_starts | now apply V]].
    destruct o; try apply H.
    - destruct H as [H%contains_ok%inhabited_nonempty|[H _]]; exact H.
    - now apply begins_ok, edge_starts, starts_nonempty in H.
  Qed.

  Definition mirrored o := match o with Lt => Gt | Le => Ge | Ge => Le | Gt => Lt | _ => o end.
  Definition solved o t := Or (And (Is (slope 2 t) Gt 0%Z) (lower_is o (root 2 t)))
    (Or (And (Is (slope 2 t) Lt 0%Z) (lower_is (mirrored o) (root 2 t)))
      (And (Is (slope 2 t) Eq 0%Z) (And (Is (put 2 0%Z t) o 0%Z) nonempty))).
  Theorem solved_ok u o v : linear 2 (Sub u v) = true ->
    (exists l, starts_at range l /\ holds (set 2 l env) (Is u o v)) <-> holds env (solved o (Sub u v)).
  Proof.
    intro L. set (t := Sub u v) in *. unfold solved. cbn [holds related]. rewrite <- !lower_ok.
    change (eval env (root 2 t)) with (- eval env (put 2 0%Z t) / eval env (slope 2 t)).
    assert (E := fun l => linear_ok env 2 t l L). change (eval env 0%Z) with 0.
    set (k := eval env (slope 2 t)) in *. set (c := eval env (put 2 0%Z t)) in *.
    assert (Z : k <> 0 -> k * (- c / k) = - c) by (intro; now field). set (z := - c / k) in *.
    clearbody k c z. unfold t in E. cbn [eval] in E. split.
    - intros (l & S & H). specialize (E l). by_sign k.
      + right; left. split; auto. exists l. split; auto. lapply Z; [|lra]. destruct o; simpl in *; nra.
      + right; right. repeat (split; auto); try apply (starts_nonempty l S). destruct o; simpl in *; nra.
      + left. split; auto. exists l. split; auto. lapply Z; [|lra]. destruct o; simpl in *; nra.
    - intros [(? & l & S & H)|[(? & l & S & H)|(? & H & [l S%edge_starts]%nonempty_edge)]];
        exists l; (split; [auto|]); specialize (E l); try (lapply Z; [|lra]); destruct o; simpl in *; nra.
  Qed.
End Range.

Lemma both_iff {A B C D} : A <-> B -> C <-> D -> A /\ C <-> B /\ D.
Proof. tauto. Qed.
Lemma either_iff {A B C D} : A <-> B -> C <-> D -> A \/ C <-> B \/ D.
Proof. tauto. Qed.

Ltac describe := split; [vm_compute; reflexivity | intro;
  lazymatch goal with
  | |- _ <-> holds _ Yes /\ _ => split; [exact (conj I) | exact (@proj2 _ _)]
  | _ => exact (iff_refl _)
  end].
