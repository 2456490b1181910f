import pytest

from psverify_proofs.claims import catalogue
from tests.runners import check


@pytest.mark.parametrize("name", catalogue())
def test_the_claim_comes_out_as_expected(name):
    result = check(name)
    assert result.as_expected, str(result)
    assert not result.remarks
