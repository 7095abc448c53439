"""Devices that fill up."""

import pickle

import pandas
import pytest

import segcover

HOMES = [[0, 0], [2, 0], [16, 0], [18, 0]]
SITES = [[0, 1], [9, 1], [18, 1]]
PEOPLE = [4, 3, 3, 2]


def test_a_capacity_is_a_number_or_one_for_each_site() -> None:
    def bought(capacity: object) -> int:
        plan = segcover.solve(HOMES, radius=10, sites=SITES, weight=PEOPLE, capacity=capacity)
        return int(plan.summary.squares)

    assert [bought(12), bought(11.5), bought([4, 6, 2])] == [1, 2, 3]
    with pytest.raises(segcover.NoCoverError, match="heavier than any device"):
        bought(3)


def test_a_plan_keeps_its_assignment_and_verify_checks_one() -> None:
    homes = pandas.DataFrame(HOMES, columns=["x", "y"]).assign(people=PEOPLE)
    plan = segcover.solve(homes, radius=10, sites=SITES, weight="people", capacity=7)
    plan = pickle.loads(pickle.dumps(plan))
    assert sorted(plan.cover["load"]) == [5, 7]

    def judged(assignment: object) -> segcover.Verdict:
        return segcover.verify(
            homes,
            plan.cover,
            radius=10,
            sites=SITES,
            weight="people",
            capacity=7,
            assignment=assignment,
        )

    assert judged(None).valid
    assert judged(plan.assignment).valid
    all_on_one = judged(pandas.DataFrame({"segment": [1, 2, 3, 4], "square": [1] * 4}))
    assert "device 1" in str(all_on_one.error)
