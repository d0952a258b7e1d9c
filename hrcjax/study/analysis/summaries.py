"""Build the tables that compare the runs of one experiment."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrcjax.study.analysis import significance
from hrcjax.study.analysis.indicators import HIGHER_IS_BETTER, INDICATORS
from hrcjax.text import counted

LABELS = ["problem", "setting", "algorithm"]


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    rows: pd.DataFrame


def default_measure(runs: pd.DataFrame, by: str) -> str:
    if by == "setting":
        return "value"  # settings mostly change the problem, and RPD and indicators are relative to one problem
    return "hypervolume" if runs["hypervolume"].notna().all() else "rpd"


def summarise(runs: pd.DataFrame, by: str, measures: list[str]) -> list[Table]:
    """Summary tables, and tests of whether the algorithms (or settings, as `by` says) differ in each measure."""
    means = {name: (name, "mean") for name in ("rpd", "seconds", "evaluations")}
    overall = _counts_by_group(runs, ["algorithm"], rpd_sd=("rpd", "std"), **means)
    tables = [Table("algorithms", "Algorithms: means over all runs", overall[_OVERALL])]
    if runs["hypervolume"].notna().any():
        fronts = runs.groupby("algorithm", sort=False)[list(INDICATORS)].mean().reset_index()
        tables.append(Table("indicators", "Fronts: mean indicators", fronts))
    first = " or ".join(runs["objective"].unique())
    if runs["setting"].nunique() > 1:
        tables.append(Table("settings", f"Settings: {first} over all problems and seeds", _values(runs, LABELS[1:])))
    labels = [label for label in LABELS if runs[label].ne("").any()]
    tables.append(Table("problems", f"Problems: {first} over the seeds", _values(runs, labels)))
    if runs[by].nunique() > 1:
        for measure in measures:
            tables += _significance(runs, by, measure)
    return tables


_OVERALL = ["algorithm", "runs", "solved", "optimal", "rpd", "rpd_sd", "seconds", "evaluations"]


def _counts_by_group(runs: pd.DataFrame, labels: list[str], **columns: tuple[str, str]) -> pd.DataFrame:
    groups = runs.assign(optimal=runs["status"] == "optimal").groupby(labels, sort=False)
    counts = {"runs": ("value", "size"), "solved": ("value", "count"), "optimal": ("optimal", "sum")}
    return groups.agg(**counts, **columns).reset_index()


def _values(runs: pd.DataFrame, labels: list[str]) -> pd.DataFrame:
    values = {
        name: ("value", how) for name, how in {"best": "min", "mean": "mean", "sd": "std", "worst": "max"}.items()
    }
    means = {
        name: (name, "mean") for name in ("rpd", "OFV", "hypervolume") if name in runs and runs[name].notna().any()
    }
    return _counts_by_group(runs, labels, **values, **means)


def _significance(runs: pd.DataFrame, by: str, measure: str) -> list[Table]:
    """Rank and test the methods, which are the values of the label `by`.

    A case is one combination of the other labels, such as a problem and a setting. Only cases in which every run has a
    value are used, because ignoring single failed runs would bias the means.
    """
    case = [label for label in LABELS if label != by]
    methods = list(runs[by].unique())
    groups = runs.groupby(case, sort=False)
    complete = (groups[by].transform("nunique") == len(methods)) & (
        groups[measure].transform("count") == groups[measure].transform("size")
    )
    kept = runs[complete]
    cases = kept.groupby(case).ngroups
    scope = f"{measure} in {cases} of {counted(groups.ngroups, 'case')}"
    paired = _sample(kept, case if cases > 1 else ["seed"], by, measure, methods)
    if len(paired) < 2:
        return [Table(f"tests-{measure}", f"Tests of {scope}: too few cases or seeds", pd.DataFrame())]
    # As in Li et al., a replicate is one seed's mean over all cases, if every run has the same seeds.
    balanced = kept["seed"].nunique() > 1 and len(kept) == cases * len(methods) * kept["seed"].nunique()
    replicates = _sample(kept, ["seed"], by, measure, methods) if balanced else paired

    tests = {"Friedman": significance.friedman(paired), "ANOVA": significance.anova(replicates)}
    if balanced and by == "algorithm":
        tests |= _anova_with_settings(kept, measure)
    outcomes = pd.DataFrame([(name, *outcome) for name, outcome in tests.items()], columns=["test", "statistic", "p"])
    ranks = pd.DataFrame(paired.round(10)).rank(axis=1, ascending=measure not in HIGHER_IS_BETTER)
    ranking = pd.DataFrame({by: methods, "mean": paired.mean(axis=0), "mean_rank": ranks.mean()})
    return [
        Table(f"ranks-{measure}", f"Ranks by {scope}; 1 is best", ranking.sort_values("mean_rank", kind="stable")),
        Table(f"tests-{measure}", f"Tests of {scope}", outcomes),
        Table(f"pairs-{measure}", f"Pairs by {scope}", _pairs(methods, paired, replicates)),
    ]


def _sample(runs: pd.DataFrame, rows: list[str], by: str, measure: str, methods: list[str]) -> np.ndarray:
    """Means `[rows, methods]`, without the rows that a method lacks."""
    return runs.pivot_table(measure, rows, by).reindex(columns=methods).dropna().to_numpy(float)


def _anova_with_settings(runs: pd.DataFrame, measure: str) -> dict[str, significance.Significance]:
    """A two-way ANOVA by algorithm and setting, as in Li et al., whose setting is the time limit."""
    if runs["setting"].nunique() < 2:
        return {}
    factors = ["algorithm", "setting", "seed"]
    cells = runs.groupby(factors)[measure].mean().to_numpy().reshape(runs[factors].nunique().tolist())
    names = [f"Two-way ANOVA: {effect}" for effect in ("algorithm", "setting", "interaction")]
    return dict(zip(names, significance.two_way_anova(cells), strict=True))


def _pairs(methods: list[str], paired: np.ndarray, replicates: np.ndarray) -> pd.DataFrame:
    first, second = np.transpose(significance.pairs(len(methods)))
    means, scheffe = paired.mean(axis=0), significance.scheffe(paired)
    columns = {
        "first": [methods[k] for k in first],
        "second": [methods[k] for k in second],
        "difference": means[first] - means[second],
        "scheffe_t": [outcome.statistic for outcome in scheffe],
        "scheffe_p": [outcome.p for outcome in scheffe],
        "tukey_p": [outcome.p for outcome in significance.tukey(replicates)],
        "wilcoxon_holm_p": [outcome.p for outcome in significance.wilcoxon_holm(paired)],
    }
    return pd.DataFrame(columns)
