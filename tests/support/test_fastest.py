"""The rule that chooses a method."""

import math

import pytest

import distlattice as dl
from distlattice.support.fastest import Method, fastest
from distlattice.support.work import Budget, Cost

BUDGET = Budget(memory=100, seconds=1000)


def method(name, guess, seconds, memory=0, turns=None):
    """A method that knows its cost once it is asked, and notes its ``turns``."""

    def attempt(allowed):
        if turns is not None:
            turns.append(name)
        allowed.check(Cost(name, memory, seconds))
        return name

    return Method(guess, attempt)


def test_a_method_that_cannot_win_is_never_asked():
    turns = []
    methods = [method("dear", 9, 9, turns=turns), method("cheap", 1, 8, turns=turns)]
    assert fastest(methods, BUDGET) == "cheap" and turns == ["cheap"]


@pytest.mark.parametrize(("seconds", "winner"), [(5.1, "second"), (4.9, "first")])
def test_a_hopeful_guess_does_not_decide(seconds, winner):
    assert fastest([method("first", 1, seconds), method("second", 2, 5)], BUDGET) == winner


@pytest.mark.parametrize("beyond", [{"seconds": 1, "memory": 101}, {"seconds": 1001}])
def test_a_method_that_passes_a_limit_drops_out(beyond):
    assert fastest([method("refused", 0, **beyond), method("slow", 999, 999)], BUDGET) == "slow"


def test_the_refusal_is_the_first_that_a_higher_limit_lifts_and_names_the_users_own_limit():
    def never(_):
        raise dl.LimitError("a fixed limit")

    methods = [Method(0, never), method("long", 2, 2000), method("large", 1, 1, memory=200)]
    with pytest.raises(dl.LimitError, match=r"long would take .* the limit is 1,000 seconds"):
        fastest(methods, BUDGET)
    with pytest.raises(dl.LimitError, match="a fixed limit"):
        fastest(methods[:1], BUDGET)


def test_failed_attempts_lose_at_most_a_third_of_the_winners_time():
    """The rival's estimate creeps up, as that of a coupling does in its trial, and the other never ends."""
    lost, creeping = [], (1.1**k for k in range(70))

    def endless(allowed):
        lost.append(allowed.patience)
        allowed.expect(math.nextafter(allowed.patience, math.inf))

    def trial(allowed):
        for seconds in creeping:
            allowed.expect(seconds)
        return "trial"

    assert fastest([Method(0, endless, risk=4), Method(1, trial)], BUDGET) == "trial"
    assert len(lost) > 3 and sum(lost) <= 1.1**69 / 3
