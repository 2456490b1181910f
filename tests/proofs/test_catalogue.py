import pickle
from math import inf

import pytest

from psverify.parallel.pool import pack
from psverify_proofs.checking.checker import SYMMETRY_SIZES, usable_symmetry
from psverify_proofs.checking.plan import Settings, plan
from psverify_proofs.claims import catalogue
from psverify_proofs.smt.solver import SOLVERS
from tests.runners import Inline, check


def as_a_worker_gets_it(claim):
    return pickle.loads(pack(str, claim))[1]


@pytest.mark.parametrize("name", catalogue())
def test_the_claim_comes_out_as_expected_and_cvc5_agrees_on_every_query(name, monkeypatch):
    z3, disputed = SOLVERS["z3"], []

    def both(script, needs_model):
        model = z3(script, needs_model)
        if (model is None) != (SOLVERS["cvc5"](script, False) is None):
            disputed.append(script)
        return model

    monkeypatch.setitem(SOLVERS, "z3", both)
    result = check(as_a_worker_gets_it(catalogue()[name]))
    assert result.as_expected, str(result)
    assert not result.remarks
    assert not disputed


@pytest.mark.parametrize("name", [name for name, claim in catalogue().items() if claim._symmetry])
def test_the_declared_symmetry_holds_at_the_size_that_a_quick_run_skips(name):
    claim = catalogue()[name]
    steps, skipped = plan(claim, Settings()), SYMMETRY_SIZES[-1:]
    assert usable_symmetry(claim, steps, 0, Inline(), inf, skipped) == claim._symmetry
