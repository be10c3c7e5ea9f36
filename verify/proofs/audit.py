"""What a proof may not do: be admitted, add an axiom, switch off a check, or prove something else."""

import re
from collections.abc import Iterable

from verify.proofs.build import module
from verify.proofs.table import Theorem

AXIOMS = (
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Logic.Classical_Prop.classic",
    "Coq.Logic.IndefiniteDescription.constructive_indefinite_description",
)
"""The published list: four that the standard library's reals bring, and choice, which picks projections and limits."""

TRUSTED = ("Definitions/", "Statements/")
_BANNED = re.compile(
    r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|Declare|Load|LoadPath|Primitive|bypass_check"
    r"|Unset\s+\w+\s+Checking|Definitional\s+UIP)\b"
)
_SHORT = {axiom.split(".", 2)[2]: axiom for axiom in AXIOMS}


def file_faults(file: str, text: str, uses: Iterable[str]) -> list[str]:
    """Return what is forbidden in a file's source, whether or not any theorem depends on it.

    >>> file_faults("Proofs/A.v", "(* no Axiom here *)\\nLemma a : False.\\nAdmitted.", [])
    ['Proofs/A.v, line 3: Admitted is not allowed.']
    """
    code = re.sub(r"\(\*.*?\*\)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    lines = [(code.count("\n", 0, match.start()) + 1, match[0]) for match in _BANNED.finditer(code)]
    faults = [f"{file}, line {line}: {word} is not allowed." for line, word in lines]
    if file.startswith(TRUSTED):
        faults += [f"{file} is trusted, so it may not use {used}." for used in uses if not used.startswith(TRUSTED)]
    return faults


def source(theorems: Iterable[Theorem]) -> str:
    """Return the Coq file that holds each theorem and instance to its statement, and prints what they assume.

    It imports no proof, so no proof's notations or names can change what it says.
    """
    files, parts = set(), []
    for theorem in theorems:
        assert theorem.proof_file and theorem.instance_file
        files |= {theorem.statement_file, theorem.proof_file, theorem.instance_file}
        proof = f"{module(theorem.proof_file)}.{theorem.name}"
        statement = f"{module(theorem.statement_file)}.{theorem.name}_statement"
        instance = f"{module(theorem.instance_file)}.{theorem.name}_instance"
        parts += [f"({proof} : {statement})", f"({instance} : nonvacuous {statement})"]
    lines = [
        *(f"Require {name}." for name in sorted({axiom.rpartition(".")[0] for axiom in AXIOMS})),
        *(f"Require {module(file)}." for file in sorted(files)),
        "Require Import Dpfoa.Definitions.Nonvacuity.",
        # Coq prints an axiom's short name, which a file of ours could have taken for one of its own.
        *(f"Definition genuine_{k} : @{short} = @{full} := eq_refl." for k, (short, full) in enumerate(_SHORT.items())),
        "Definition everything := " + "".join(f"(conj {part}\n" for part in parts) + "I" + ")" * len(parts) + ".",
        "Print Assumptions everything.",
    ]
    return "\n".join(lines) + "\n"


def faults(output: str) -> list[str]:
    """Return all that Coq printed for `source` but the published axioms."""
    entries = [" ".join(entry.split()) for entry in re.split(r"\n(?=\S)", output)]
    if entries == ["Closed under the global context"]:
        return []
    if entries[0] != "Axioms:":
        return [f"Coq did not list its assumptions: {output}"]
    return [f"It assumes {entry}" for entry in entries[1:] if entry.split(" : ")[0] not in _SHORT]


def coqchk_arguments(files: Iterable[str]) -> list[str]:
    """Return the arguments with which coqchk checks these files again, and takes the standard library as it is."""
    return ["-silent", "-o", *(part for file in files for part in ("-norec", module(file)))]


def coqchk_faults(output: str) -> list[str]:
    """Return what coqchk's summary lists of ours: axioms, and whatever was accepted with a check switched off."""
    return [f"coqchk lists {name} as assumed." for name in re.findall(r"\bDpfoa\.\S+", output)]
