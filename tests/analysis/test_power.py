from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.stats.power import TTestIndPower, TTestPower

from dbstudy.analysis.results import main_tests
from dbstudy.analysis.stats.power import finding_power, power_table, rejection_rates
from dbstudy.paper.findings.judging import PAPER
from support.trial_tables import TECHNIQUES, as_trials, planted, read_text_table, run

# Three standard errors of a share of 4,000 cohorts, at worst.
NOISE = 0.024


def pilot(differences):
    frame = planted(n=len(differences), technique=TECHNIQUES[:2]).assign(time_s=40.0)
    frame.loc[frame["technique"] == TECHNIQUES[0], "time_s"] += differences
    return frame


def test_two_levels_have_the_power_of_the_paired_t_test():
    differences = np.array([3.0, -1, 4, 1, 5, -2, 2, 0])
    trials = as_trials(pilot(differences))
    table = power_table(trials, main_tests(trials), [4, 8, 16, 32]).query("measure == 'time_s'")
    dz = differences.mean() / differences.std(ddof=1)
    t = dz * np.sqrt(8)
    # The noncentrality that has the pilot's |t| as its 80th percentile.
    limit = optimize.brentq(lambda x: np.ptp(stats.nct.cdf([-t, t], 7, x)) - 0.8, 0, t)
    effects = {
        "power_as_observed": dz,
        "power": np.sqrt(dz**2 - 1 / 8),  # noise adds 1 / n on average
        "power_cautious": limit / np.sqrt(8),
    }
    for column, effect in effects.items():
        expected = [TTestPower().power(effect, n, 0.05) for n in table["participants"]]
        np.testing.assert_allclose(table[column], expected, atol=NOISE)


@pytest.mark.parametrize(("contrasts", "n"), [(3, 60), (1, 12)])
def test_under_sphericity_power_is_that_of_the_noncentral_f(contrasts, n):
    """With 60 the correction hardly matters, and one contrast needs none."""
    effect = np.full(contrasts, np.sqrt(10 / n / contrasts))
    df = contrasts, contrasts * (n - 1)
    expected = stats.ncf.sf(stats.f.isf(0.05, *df), *df, 10)
    assert rejection_rates(effect[None], np.eye(contrasts), [n]).item() == pytest.approx(
        expected, abs=NOISE
    )


@pytest.mark.parametrize("variances", [[1], [1, 1, 1], [10, 1, 0.1]])
def test_with_no_effect_about_five_percent_reject(variances):
    rates = rejection_rates(np.zeros((1, len(variances))), np.diag(variances), [12, 24, 48])
    # The correction makes a small cohort's test a little cautious.
    assert 0.025 < rates.min() <= rates.max() < 0.06


def test_two_groups_have_the_power_of_the_two_sample_t_test():
    frame = planted(n=12, technique=TECHNIQUES[:2])
    frame = frame.assign(participant=frame.index, time_s=frame["time_s"] + 0.8 * (frame.index % 2))
    trials = as_trials(frame)
    table = power_table(trials, main_tests(trials), [10, 30, 60]).query("measure == 'time_s'")
    d = 0.8 / np.sqrt(frame.groupby("technique")["time_s"].var().mean())
    expected = [TTestIndPower().power(d, n / 2, 0.05) for n in table["participants"]]
    np.testing.assert_allclose(table["power_as_observed"], expected, atol=NOISE)


def test_a_finding_needs_all_its_checks_at_once():
    frame = planted(n=10, technique=TECHNIQUES)
    frame["time_s"] -= 1.0 * (frame["technique"] == "similarity")
    trials = as_trials(frame)
    table = finding_power(trials, PAPER.judge(trials, main_tests(trials)), [16])
    wide = frame.pivot(index="participant", columns="technique", values="time_s")
    gaps = wide[["m_ball", "distortion_aware"]].sub(wide["similarity"], axis=0)
    cohorts = np.random.default_rng(5).multivariate_normal(gaps.mean(), gaps.cov(), (20_000, 16))
    tests = stats.ttest_1samp(cohorts, 0, axis=1)
    expected = ((tests.pvalue < 0.05) & (tests.statistic > 0)).all(axis=1).mean()
    ours = table.query("finding == 'F'")["power_as_observed"].item()
    assert ours == pytest.approx(expected, abs=NOISE)


def test_the_command_goes_by_balanced_cohorts():
    planted(f1=lambda technique, distortion: 0.9 - 0.1 * (technique == "m_ball")).to_csv(
        "pilot.csv", index=False
    )
    summary = run("power", "--trials", "pilot.csv", "--simulated", "--max-participants", 40)
    assert "F1 Technique 12 12 12" in summary
    assert "F1 Distortion > 36 > 36 > 36" in summary
    assert "A > 36 > 36 > 36 B-1 > 36" in summary
    assert "SIMULATED DATA" in summary
    folder = Path("results/pilot-table/simulated/power")
    table = read_text_table(folder / "power.csv")
    assert set(table["participants"]) == {"12", "24", "36"}
    assert set(table["origin"]) == {"simulated"}
    assert (folder / "power.png").read_bytes().startswith(b"\x89PNG")


def test_constant_scores_have_no_power_and_say_so(undrawn):
    pilot([1, 2, 4]).assign(f1=1).to_csv("pilot.csv", index=False)
    assert "the scores are constant" in run("power", "--trials", "pilot.csv")


def test_one_participant_is_too_few():
    pilot([1]).to_csv("pilot.csv", index=False)
    assert "at least two" in run("power", "--trials", "pilot.csv", exit_code=1)
