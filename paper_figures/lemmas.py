"""The report's section on the paper's lemmas, and the notebook's walk through them."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from dpfoa.plotting import new_figure
from paper_figures.section import Picture, Section, Table
from verify import ledger
from verify.claim import Outcome
from verify.evidence import Evidence, Kind
from verify.report.drawing import draw


def check_lemmas(seed: int = 0) -> dict[str, Outcome]:
    """Check each lemma, its repair if it has one, and (22), on which Lemma III.5 turns."""
    return {name: ledger.check(name, seed) for name in ledger.entries() if name.startswith(("lemma-", "eq-22"))}


def walk(outcomes: Mapping[str, Outcome], *names: str) -> str:
    """Return Markdown with each named claim and then its repair: the statement, the evidence and the finding."""
    blocks = []
    for outcome in (outcomes[key] for name in names for key in (name, f"{name}/repaired") if key in outcomes):
        claim = outcome.claim
        evidence = "\n".join(map(_line, outcome.evidence))
        blocks += [f"#### `{claim.id}`: {outcome.verdict}", claim.statement, evidence, claim.finding]
    return "\n\n".join(blocks)


def section(outcomes: Mapping[str, Outcome]) -> Section:
    """Set each lemma's verdict beside that of its repair, and show how near real runs come to the bounds."""
    rows = []
    for name, printed in outcomes.items():
        if name.startswith("lemma-") and name[-1].isdigit():
            repair = outcomes.get(f"{name}/repaired")
            ratios = [item.numbers.get("closest ratio", 0.0) for item in _of_kind(repair or printed, Kind.MONITOR)]
            rows.append([name, printed.claim.title, printed.verdict, repair.verdict if repair else "", max(ratios)])
    as_printed, repaired = (sum(row[column] == "proved" for row in rows) for column in (2, 3))
    return Section(
        "lemmas",
        "The lemmas",
        paragraphs=[
            f"Of the paper's {len(rows)} lemmas, {as_printed} are proved as printed, and {repaired} more after a "
            "correction that leaves the orders of their bounds as they are."
        ],
        tables=[
            Table(
                "The ratio is the largest of left side over right on monitored runs, for the repair where there is "
                "one. Lemmas II.1 and III.4 are monitored with their best constants, which are below the printed ones.",
                ["Lemma", "What it says", "As printed", "Repaired", "Closest ratio"],
                rows,
            )
        ],
        pictures=[
            Picture(
                "lemma-bounds",
                _panels(outcomes),
                "Top: estimates that alternate in sign, on the complete bipartite graph with Metropolis weights, "
                "against the bounds with the second largest eigenvalue. Bottom: the gap of Lemma III.5, in the worst "
                "case of its recursion and on real runs.",
            )
        ],
        data={row[0]: {"verdict": row[2], "repaired": row[3], "closest ratio": row[4]} for row in rows},
    )


def _panels(outcomes: Mapping[str, Outcome]) -> Figure:
    titles = {
        "lemma-III.2": "Lemma III.2: the change in $d$",
        "lemma-III.3": "Lemma III.3: the distance of $d$ from its mean",
        "lemma-III.5-induction": "Lemma III.5: the worst case",
        "lemma-III.5/repaired": "Lemma III.5: real runs",
    }
    figure, _ = new_figure(2, 2, size=(9, 6.4))
    for axes, (name, title) in zip(figure.axes, titles.items(), strict=True):
        *_, plot = (item.plot for item in outcomes[name].evidence if item.plot)
        draw(plot, axes)
        axes.set_title(title, fontsize="medium", loc="left", pad=26)
    return figure


def _of_kind(outcome: Outcome, kind: Kind) -> list[Evidence]:
    return [item for item in outcome.evidence if item.kind == kind]


def _line(item: Evidence) -> str:
    violations = [step.summary for step in item.steps if step.kind == Kind.FACT and step.summary]
    objects = item.kind in (Kind.WITNESS, Kind.BROKEN_STEP)
    found = f"{item.summary} It gives {', '.join(violations)}" if objects else item.summary
    return f"- {'' if item.passed else 'FAILED '}*{item.kind.capitalize()}.* {item.title}: {found}."
