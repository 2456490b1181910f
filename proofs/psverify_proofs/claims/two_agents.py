"""What is special about two agents."""

from psverify_proofs.language import Case, Value, claim, dl_at_least, eu_at_least, iff


@claim(
    agents=2,
    houses=range(1, 6),
    full=[(2, 6)],
    engine="exhaustive",
    symmetric=True,
    source="Aziz et al., remark:dl-eu and the last theorem of Appendix D",
)
def dl_equals_eu_two_agents(case: Case) -> Value:
    """With two agents, the DL best responses are the EU best responses, whatever the utilities."""
    agent = case.agent()
    order = case.profile[agent]
    outcomes = case.outcomes(case.profile, agent)
    dl_best = max(outcomes, key=lambda row: [row[house] for house in order])
    other = case.choose(outcomes)
    # Only the DL-best allocation passes the right side, so it alone maximises expected utility.
    return iff(eu_at_least(case.utility(order), other, dl_best), dl_at_least(order, other, dl_best))
