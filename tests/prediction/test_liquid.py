"""The liquid model behind `auto`: identities, known mixtures, and one answer at infinite dilution."""

import csv
import math

import numpy as np
import pytest

from tests.helpers import flat
from thermo_udfs import udfs
from thermo_udfs.compounds.lookup import look_up
from thermo_udfs.compounds.unifac import VARIANTS, unifac_model
from thermo_udfs.core.activity.extended_wilson import REFERENCE_T, ExtendedWilson
from thermo_udfs.core.equilibrium.decant import decant
from thermo_udfs.core.equilibrium.split import liquid_gaps
from thermo_udfs.core.errors import ThermoError
from thermo_udfs.prediction import predict_system
from thermo_udfs.prediction.liquid import BUILT_IN, best_liquid, parameters
from thermo_udfs.prediction.liquid_experts import by_groups


def model_of(*names):
    name, model = best_liquid([look_up(name) for name in names])
    assert name == BUILT_IN
    return model


def test_dividing_a_component_into_two_identical_ones_changes_nothing():
    whole = model_of("water", "hexane", "ethanol")
    (water_hexane, water_ethanol, hexane_ethanol), ideal = whole.pairs, ((0.0, 0.0, 0.0),) * 5
    water, hexane, ethanol = whole.sizes
    divided = ExtendedWilson(
        (water, hexane, hexane, ethanol),
        (water_hexane, water_hexane, water_ethanol, ideal, hexane_ethanol, hexane_ethanol),
    )
    first, second, third = whole.ln_gamma_point([0.1, 0.5, 0.4], 310.0)
    found = divided.ln_gamma_point([0.1, 0.2, 0.3, 0.4], 310.0)
    assert found == pytest.approx([first, second, second, third], abs=1e-9)


def test_a_pair_is_the_same_in_a_larger_mixture_from_which_the_others_are_absent():
    alone = model_of("acetone", "2-octanol").ln_gamma_point([0.3, 0.7], 340.0)
    among = model_of("water", "2-octanol", "benzene", "acetone").ln_gamma_point([0, 0.7, 0, 0.3], 340.0)
    assert [among[3], among[1]] == pytest.approx(alone, abs=1e-12)


def test_the_groups_that_feed_the_network_are_the_unifac_models():
    compounds = [look_up(name) for name in ("ethyl acetate", "water", "ammonia")]
    terms = by_groups(compounds, np.array([0, 0]), np.array([1, 2]))
    assert np.isnan(terms[1]).all()
    for variant, found in zip(VARIANTS, terms[0], strict=True):
        model, T = unifac_model(compounds[:2], variant), np.full(3, REFERENCE_T)
        values = model.ln_gamma(np.array([[0, 1], [1, 0], [0.5, 0.5]]), T)
        assert found[:, 0] == pytest.approx([values[0, 0], values[1, 1], 2 * values[2].sum()], abs=0.01)


@pytest.mark.parametrize(
    ("solute", "solvent"),
    [
        ("cyclohexane", "water"), ("water", "squalane"), ("hexane", "NMP"), ("2-octanone", "sulfolane"),
        ("ammonia", "ethanol"), ("methane", "hexadecane"), ("ethane", "NMP"),
    ],
)  # fmt: skip
def test_activity_at_zero_is_gamma_inf(solute, solvent):
    limit = udfs.ACTIVITY(0, 310, f"{solute}; {solvent}")[0][0]
    assert limit == pytest.approx(udfs.GAMMA_INF(solute, solvent, 310), rel=1e-6)


def test_they_agree_too_for_a_compound_with_the_users_groups():
    data = [["name", "Dortmund"], ["my ketone", "1 CH3; 5 CH2; 1 CH3CO"]]
    limit = udfs.ACTIVITY(0, 310, "my ketone; ethanol", None, None, data)[0][0]
    assert limit == pytest.approx(udfs.GAMMA_INF("my ketone", "ethanol", 310, None, None, data))
    assert udfs.VLE_MODEL("my ketone; ethanol", None, data) == "Dortmund"


@pytest.mark.parametrize("name", ["THF", "acetonitrile", "tert-butanol", "acetone", "1-propanol", "pyridine"])
def test_liquids_that_mix_with_water_stay_one_liquid(name):
    assert udfs.LIQUID_SPLIT(f"{name}; water", 298.15)[1][1:3] == ["", ""]


@pytest.mark.parametrize("names", ["hexane; o-xylene", "hexane; m-xylene", "toluene; pyridine"])
def test_a_mislabelled_solubility_does_not_part_like_liquids(names):
    """The archive has solubilities under these names. Dortmund's γ are fitted to other measurements."""
    assert not np.isfinite(liquid_gaps(model_of(*names.split("; ")), np.linspace(250, 350, 11))).any()
    expected = udfs.ACTIVITY(0.5, 320, names, "Dortmund")[0]
    assert udfs.ACTIVITY(0.5, 320, names)[0] == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("alcohol", ["ethanol", "1-propanol", "2-propanol", "1-butanol", "1-pentanol"])
@pytest.mark.parametrize("oil", ["hexane", "cyclohexane", "heptane", "octane", "benzene", "toluene"])
def test_water_an_alcohol_and_an_oil_form_two_liquids_at_most(alcohol, oil):
    feeds = np.array([(i, j, 16 - i - j) for i in range(1, 16) for j in range(1, 16 - i)]) / 16
    found = decant(model_of("water", alcohol, oil), feeds, np.full(len(feeds), 298.15))
    assert set(found.count.tolist()) == {1, 2}


def test_thf_and_water_have_a_homogeneous_azeotrope_where_chemseps_nrtl_puts_it():
    _, T, _, kind = udfs.AZEOTROPE("THF; water", 101.325, None, None, "C")[1]
    assert (T, kind) == (pytest.approx(64, abs=0.7), "minimum-boiling")


def test_hexane_and_water_dissolve_in_each_other_as_in_the_iupac_nist_tables():
    _, in_water, in_hexane, _ = udfs.LIQUID_SPLIT("hexane; water", 298.15)[1]
    assert abs(math.log(in_water / 2.3e-6)) < math.log(1.6)
    assert abs(math.log((1 - in_hexane) / 4.7e-4)) < math.log(3)


@pytest.mark.parametrize("oil", ["pentane", "octane", "nonane", "decane", "undecane", "1-decene", "p-xylene"])
@pytest.mark.parametrize("T", [298.15, 343.15, 403.15])
def test_the_trace_of_water_in_an_oil_follows_henrys_law(oil, T):
    water = udfs.LIQUID_SPLIT(f"water; {oil}", T)[1][1]
    assert 0.9 < water * udfs.GAMMA_INF("water", oil, T) < 2.5


@pytest.mark.parametrize("oil", ["butane", "octane", "decane", "toluene"])
def test_an_oil_and_water_boil_where_their_vapour_pressures_add_up(oil):
    assert udfs.BUBBLE_P(0.5, 343.15, f"{oil}; water") == pytest.approx(
        udfs.PSAT(oil, 343.15) + udfs.PSAT("water", 343.15), rel=0.02
    )


def test_strong_glycerol_boils_as_measured():
    """doi:10.1021/acs.jced.5b00116 has 392 K at a mole fraction of 0.44, which is 80 % by mass."""
    assert udfs.BUBBLE_T(0.44, 101.325, "glycerol; water") == pytest.approx(392, abs=3)


def test_aqueous_ammonia_has_its_measured_pressure():
    """KDB set 4473."""
    assert udfs.BUBBLE_P(0.2021, 293.15, "ammonia; water") == pytest.approx(30.46, rel=0.15)


def test_triethylamine_in_water_agrees_with_sanders_constant():
    assert 65 / 1.5 < udfs.GAMMA_INF("triethylamine", "water", 298.15) < 65 * 1.5


@pytest.mark.parametrize(
    "name", ["ammonia", "furfuryl alcohol", "propylene carbonate", "caprolactam", "formamide"]
)
def test_a_compound_without_groups_is_predicted(name):
    assert udfs.VLE_MODEL(f"{name}; 2-pentanol") == BUILT_IN
    assert isinstance(udfs.BUBBLE_T(0.3, 101.325, f"{name}; 2-pentanol"), float)


def test_unmeasured_pairs_have_one_gap_at_most_and_fade_when_hot():
    numbers = parameters()["cas"].astype(str)[parameters()["partners"][:, 0] > 0]
    gaps = []
    for first, second in np.random.default_rng(0).permutation(numbers)[:120].reshape(-1, 2):
        model = model_of(first, second)
        gaps.append(np.isfinite(liquid_gaps(model, np.array([298.15]))[0, :, 0]).sum())
        warm, hot = np.abs(model.ln_gamma(np.full((2, 2), 0.5), np.array([400.0, 650.0]))).mean(axis=1)
        assert hot < warm + 0.5
    assert max(gaps) == 1


def test_measured_binaries_are_met_more_closely_than_by_dortmund(validation_data):
    rows = list(csv.DictReader((validation_data / "vle.csv").read_text("utf-8").splitlines()))

    def mean_miss(model):
        misses = []
        for name in {row["set_id"] for row in rows}:
            own = [row for row in rows if row["set_id"] == name]
            x, T, P = ([float(row[key]) for row in own] for key in ("x1", "T_K", "P_kPa"))
            columns = [[value] for value in x], [[value] for value in T]
            found = flat(udfs.BUBBLE_P(*columns, [own[0]["cas1"], own[0]["cas2"]], model))
            misses.append(np.abs(np.array(found) / P - 1).mean())
        return np.mean(misses)

    assert mean_miss("auto") < mean_miss("Dortmund")


@pytest.mark.parametrize(
    ("names", "model", "words"),
    [
        ("ethanol; water", "auto", "as a list"),
        (["ethanol", "EtOH"], "auto", "each named once"),
        (["ethanol", "water"], "NRTL", "not a predictive model"),
    ],
)
def test_predict_system_explains_bad_input(names, model, words):
    with pytest.raises(ThermoError, match=words):
        predict_system(names, model)
