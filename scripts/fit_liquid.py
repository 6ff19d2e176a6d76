"""Fit the liquid model behind `auto`, and write the parameters that the package ships.

    python scripts/fit_liquid.py DATA_FOLDER WORK_FOLDER

Run it again whenever the compound table changes. It fits the model to all the data, and then without each
fifth of them to calibrate the stated errors, in about half an hour. WORK_FOLDER gets left_out.csv, which
lists every set that a rule touched, and the fits, for validate_liquid.py. A fit that is there already is
not repeated, so start from an empty folder.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from gamma_inf.measurements import FOLDS
from liquid.arrays import fit_arrays, without
from liquid.calibration import calibrate
from liquid.measurements import Report, read_tables
from liquid.network import Trainer
from liquid.problem import Problem, prepare

from thermo_udfs.prediction.evidence import BOILING, TIE_LINES
from thermo_udfs.prediction.liquid import Parameters

OUTPUT = Path(__file__).resolve().parent.parent / "thermo_udfs" / "compounds" / "data"

_KINDS = {
    "vle": BOILING,
    "solubility": "mutual solubility",
    "limit": "γ∞",
    "heat": "heat of mixing",
    "ternary": "ternary vapour-liquid",
    "ties": TIE_LINES,
    "fitted": "NRTL parameters",
}


def write_evidence(problem: Problem) -> None:
    """Write, for each pair and kind of data, the number of points, their range of T, and their sources."""
    parts, names = [], np.array(list(problem.numbers))
    for key, label in _KINDS.items():
        kind = problem.kinds[key]
        rows = pd.concat(
            [kind.table[["T", "paper"]].assign(pair=names[pairs % len(names)]) for pairs in kind.pairs.T]
        )
        found = rows.groupby("pair").agg(
            n=("T", "size"),
            low=("T", "min"),
            high=("T", "max"),
            papers=("paper", lambda p: ";".join(sorted(set(p)))),
        )
        parts.append(
            pd.Series(
                [f"{label}|{n}|{low:.0f}|{high:.0f}|{papers}" for n, low, high, papers in found.to_numpy()],
                found.index,
            )
        )
    lines = pd.concat(parts).groupby(level=0).agg("\t".join)
    text = "".join(f"{pair}\t{line}\n" for pair, line in lines.items())
    (OUTPUT / "evidence.tsv").write_text(
        f"pair\tkind|points|lowest T|highest T|sources ...\n{text}", "utf-8", newline="\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the folder that holds gamma_inf.csv and measured/")
    parser.add_argument("work", type=Path, help="a folder for the report and the fits")
    arguments = parser.parse_args()
    work, report = arguments.work, Report()
    work.mkdir(parents=True, exist_ok=True)
    problem = prepare(read_tables(arguments.folder), arguments.folder, work, report)
    report.table().to_csv(work / "left_out.csv", index=False)
    print(
        report.table().groupby(["kind", "reason"]).rows.agg(sets="size", rows="sum").to_string(), flush=True
    )
    trainer, fits = Trainer(problem), []
    for fold in ["all", *range(FOLDS)]:
        if not (file := work / f"liquid_{fold}.npz").exists():
            np.savez(
                file,
                **fit_arrays(problem, trainer, problem.kinds if fold == "all" else without(problem, fold)),
            )
            print(f"Fitted {file.name}.", flush=True)
        fits.append(dict(np.load(file)))
    np.savez(OUTPUT / "liquid.npz", **fits[0], **calibrate(problem, list(map(Parameters, fits[1:]))))
    write_evidence(problem)


if __name__ == "__main__":
    main()
