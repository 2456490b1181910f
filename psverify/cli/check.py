"""The commands `check` and `claims`."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from psverify.cli.common import AsJson, Exit, Out, complain, describe_error, exit_for, print_json
from psverify.cli.running import (
    Agents,
    Display,
    Houses,
    Jobs,
    Seed,
    interruptible_pool,
    parse_sizes,
)
from psverify.display.text import printable
from psverify.files import make_folder
from psverify_proofs.errors import InputError, InternalError

if TYPE_CHECKING:
    from psverify.results import Result

Selection = Annotated[
    list[str] | None,
    typer.Argument(metavar="CLAIM", help="Claims by name.  [default: the whole catalogue]"),
]


def colour_of(result: "Result") -> str:
    """Green is kept for what is established."""
    if result.as_expected is False:
        return "bold red"
    return {"proved": "green", "witnessed": "green", "refuted": "magenta"}.get(
        result.verdict, "yellow"
    )


def exit_status(results: Sequence["Result"], errors: Sequence[Exception] = ()) -> Exit:
    if errors:
        return (
            Exit.INTERNAL if any(isinstance(e, InternalError) for e in errors) else Exit.BAD_INPUT
        )
    return exit_for(result.as_expected for result in results)


def summary(results: Sequence["Result"]) -> str:
    verdicts = Counter(result.verdict for result in results)
    tally = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    surprises = [result.claim for result in results if result.as_expected is False]
    if surprises:
        return f"{tally}. Not as expected: {', '.join(surprises)}."
    return f"{tally}." + (" All as expected." if exit_status(results) == Exit.OK else "")


def check(
    names: Selection = None,
    agents: Agents = None,
    houses: Houses = None,
    engine: Annotated[
        Literal["smt", "exhaustive", "random"] | None,
        typer.Option(help="[default: the strongest that suits each size]"),
    ] = None,
    effort: Annotated[
        Literal["quick", "full"], typer.Option(help="Full adds each claim's larger sizes.")
    ] = "quick",
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SEC", help="For each claim.  [default: 120; with sizes or full effort 1800]"
        ),
    ] = None,
    seed: Seed = 0,
    cases: Annotated[
        int | None, typer.Option(metavar="N", help="Random cases for each size.")
    ] = None,
    out: Out = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Prove, test or refute claims. Sizes are printed as agents × houses.

    \b
    Examples:
      psverify check
      psverify check sd-envy-free --agents 8 --houses 8 --engine smt
      psverify check dl-strategyproof --agents 2 --houses 2-4
    """
    from psverify import checking
    from psverify.display.verdicts import result_lines
    from psverify_proofs.checking.plan import Settings, can_run

    settings = Settings(
        agents=parse_sizes("agents", agents),
        houses=parse_sizes("houses", houses),
        engine=engine,
        effort=effort,
        timeout=timeout,
        seed=seed,
        cases=cases,
    )
    chosen = [checking.claim_named(name) for name in dict.fromkeys(names or ())]
    if not chosen:
        chosen = [claim for claim in checking.claims() if can_run(claim, engine)]
        if left_out := len(checking.claims()) - len(chosen):
            complain(f"Left out: {left_out} of the claims cannot run on {engine}.")
    if out:
        make_folder(out)
    results: list[Result] = []
    errors: list[Exception] = []
    with interruptible_pool(jobs) as pool, Display(len(chosen)) as display:
        for result in checking.check_all(chosen, settings, pool, display.describe):
            display.advance()
            if isinstance(result, InputError | InternalError):
                errors.append(result)
                continue
            results.append(result)
            if not as_json:
                lines = result_lines(result, brief=not names)
                display.show("\n".join(lines), colour_of(result))
            if out:
                try:
                    result.write_certificate(out)
                except InputError as refusal:
                    errors.append(refusal)
    if as_json and results:
        print_json({"results": [result.to_json() for result in results]})
    elif len(results) > 1 and not errors:
        print(f"\n{summary(results)}")
    for error in errors:
        complain(describe_error(error))
    raise typer.Exit(exit_status(results, errors))


def claims(as_json: AsJson = False) -> None:
    """List the claims of the catalogue.

    \b
    Example:
      psverify claims --json
    """
    from psverify import checking

    listed = [
        {"claim": c.name, "statement": c.statement, "source": c.source, "expected": c.expected}
        for c in checking.claims()
    ]
    if as_json:
        print_json({"claims": listed})
        return
    for entry in listed:
        print(entry["claim"] + ("  (expected to fail)" if entry["expected"] == "fails" else ""))
        print(f"  {printable(entry['statement'])}\n  Source: {printable(entry['source'])}")
