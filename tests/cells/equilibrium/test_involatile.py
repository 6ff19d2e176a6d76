"""Bubble points and flashes with a solute that has no vapour pressure."""

import pytest

from tests.helpers import assert_error, flat
from thermo_udfs import udfs

SYRUP = "glucose; water"


@pytest.mark.parametrize("x", [0.0, 1e-6, 0.05, 0.4])
def test_an_ideal_solution_follows_raoults_law_for_the_solvent_alone(x):
    P = (1 - x) * udfs.PSAT("water", 360)
    assert udfs.BUBBLE_P(x, 360, SYRUP, "ideal") == pytest.approx(P, rel=1e-12)
    assert udfs.BUBBLE_T(x, P, SYRUP, "ideal") == pytest.approx(360, abs=1e-7)
    assert udfs.BUBBLE_Y(x, SYRUP, P) == 0


@pytest.mark.parametrize(("x", "T", "P"), [(0.0883, 336.1, 20.0), (0.0896, 374.5, 93.6)])
def test_a_measured_syrup_is_within_the_stated_error_and_nearer_than_pure_water(x, T, P):
    """doi:10.1016/j.fluid.2010.08.018."""
    miss = abs(udfs.BUBBLE_P(x, T, SYRUP) / P - 1)
    assert 100 * miss < udfs.VLE_DETAILS(SYRUP, T)[1][2]
    assert miss < (udfs.PSAT("water", T) / P - 1) / 2


def test_two_solvents_share_the_vapour_by_their_activities():
    x, names = [0.02, 0.1, 0.88], "fructose; ethanol; water"
    _, *gamma = udfs.ACTIVITY([x], 350, names)[0]
    p = [a * b * udfs.PSAT(name, 350) for a, b, name in zip(x[1:], gamma, ["ethanol", "water"], strict=True)]
    assert udfs.BUBBLE_Y([x], names, None, 350)[0] == pytest.approx([0, p[0] / sum(p), p[1] / sum(p)])


def test_an_evaporator_leaves_all_the_solute_in_a_liquid_at_its_boiling_point():
    share, x, _, y, _, phases, note = udfs.FLASH(0.02, 380, 101.325, SYRUP)[1]
    assert (y, phases) == (0, "liquid and vapour")
    assert (1 - share) * x == pytest.approx(0.02)
    assert udfs.BUBBLE_T(x, 101.325, SYRUP) == pytest.approx(380)
    assert "No glucose is taken to evaporate" in note


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("BUBBLE_T", (0.3, 101.325, "1-methylimidazole; acetone")),
        ("BUBBLE_Y", (1e-6, "butyl nitrite; hexane", 101.325)),
        ("BUBBLE_P", (1.0, 430, SYRUP)),
        ("FLASH", (0.05, 600, 101.325, SYRUP)),
    ],
)
def test_a_solute_that_may_evaporate_is_not_neglected(function, arguments):
    assert_error(flat(getattr(udfs, function)(*arguments))[-1], "no vapour pressure", "too volatile")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [("DEW_T", (0.01, 100, SYRUP)), ("TXY", (100, SYRUP)), ("AZEOTROPE", (SYRUP, 100))],
)
def test_what_needs_the_solutes_own_vapour_is_refused(function, arguments):
    assert_error(flat(getattr(udfs, function)(*arguments))[0], "glucose has no vapour pressure", "BUBBLE_T")


def test_a_vapour_pressure_from_the_user_is_taken_instead():
    data = [["name", "psat", "A", "B", "C"], ["glucose", "Antoine log10 bar K", 5.0, 2500.0, 0.0]]
    expected = 0.5 * (udfs.PSAT("water", 400) + 100 * 10 ** (5 - 2500 / 400))
    assert udfs.BUBBLE_P(0.5, 400, SYRUP, "ideal", None, data) == pytest.approx(expected)


def test_the_details_state_the_assumption():
    _, basis, *_, note, _ = udfs.VLE_DETAILS(SYRUP)[1]
    assert basis == "measured"
    assert "No glucose is taken to evaporate" in note
