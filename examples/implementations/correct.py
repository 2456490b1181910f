"""PS in fractions and in floats. Run as a program, it answers JSON lines."""

import json
import sys
from fractions import Fraction


def eat(profile, one, crumb=0, until=None):
    left = dict.fromkeys(range(max(map(len, profile))), one)
    shares = [[0 * one for _ in left] for _ in profile]
    time = 0
    while time != until:
        firsts = [next((house for house in order if house in left), None) for order in profile]
        eating = {agent: house for agent, house in enumerate(firsts) if house is not None}
        if not eating:
            break
        step = min(left[house] / firsts.count(house) for house in eating.values())
        if until is not None:
            step = min(step, until - time)
        for agent, house in eating.items():
            shares[agent][house] += step
            left[house] -= step
        left = {house: amount for house, amount in left.items() if amount > crumb}
        time += step
    return shares


def exact(profile):
    return eat(profile, Fraction(1))


def floats(profile):
    return eat(profile, 1.0, crumb=1e-12)


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(exact(json.loads(line)), default=str), flush=True)
