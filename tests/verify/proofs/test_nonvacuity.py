"""What an instance must show. Coq proves that a sound statement has one, and that each emptied statement has none."""

from verify.proofs import build

SOUND = (
    "forall (X : Space) (x : X) t T, (t < T)%nat -> exists k, (T <= k)%nat /\\ forall i, (i < k)%nat -> (i <= k)%nat",
    "exists O; intros N _; exists vzero; split; [lia|]; exists (S N); split; [split; intros|exists O]; lia",
)
EMPTIED = {
    "hypotheses that contradict each other under an exists": (
        "exists k, (0 < k)%nat /\\ forall i, (i < k)%nat -> (k < i)%nat -> False",
        "intros [first H]; destruct (H first (le_n _)) as (k & _ & i & Both); lia",
    ),
    "hypotheses that only another witness meets": (
        "exists k, forall i, (i < k)%nat -> False",
        "intros [first H]; destruct (H first (le_n _)) as (k & Empty & i & Below & _); exact (Empty i Below)",
    ),
    "a rate for short horizons only": (
        "forall (n T : nat), (T <= 100)%nat -> False",
        "intros [first H]; destruct (H (first + 100)%nat) as (n & Short); lia",
    ),
    "a rate for even horizons only": (
        "forall T k, T = (2 * k)%nat -> False",
        "intros [first H]; destruct (H (2 * first)%nat) as (k & Even); lia",
    ),
    "a lemma for early rounds only": (
        "forall t, (t <= 3)%nat -> False",
        "intros [first H]; specialize (H (first + 4)%nat); lia",
    ),
    "a hypothesis that only the line meets": (
        "forall X : Space, (forall x y : X, dot x y ^ 2 = dot x x * dot y y) -> False",
        "intros [first H]; destruct (H first (le_n _)) as [Flat _]; generalize (Flat INR (fun _ => 1)); simpl; lra",
    ),
}


def test_only_the_sound_statement_has_an_instance(sources, coq_folder):
    cases = [("", *SOUND), *(("~", *case) for case in EMPTIED.values())]
    text = "From Dpfoa Require Import Definitions.Nonvacuity.\n" + "".join(
        f"Definition case_{k} := {statement}.\nGoal {negation} nonvacuous case_{k}.\n{script}.\nQed.\n"
        for k, (negation, statement, script) in enumerate(cases)
    )
    result = build.Build(sources | {"Cases.v": text}, coq_folder).compile(["Cases.v"])["Cases.v"]
    assert result.accepted, result.output
