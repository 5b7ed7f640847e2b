"""Community types for a pandas table of counts, with samples in rows, joined to its sample sheet.

    sheet = add_types(counts, sheet)                # fits a model, offline
    sheet = add_types(counts, sheet, cohort="gut")  # through the service at TAXAMIX_URL
"""
import io
import subprocess
import tempfile
from pathlib import Path

import pandas as pd


def add_types(counts: pd.DataFrame, sheet: pd.DataFrame, cohort: str | None = None, taxamix: str = "taxamix") -> pd.DataFrame:
    # Types from an earlier call are results, not facts.
    sheet = sheet.drop(columns=sheet.filter(regex="^taxamix_").columns)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        counts.to_csv(folder / "counts.tsv", sep="\t", index_label="sample_id")
        sheet.to_csv(folder / "sheet.tsv", sep="\t", index_label="sample_id")
        arguments = [folder / "counts.tsv", "--samples", "rows", "--metadata", folder / "sheet.tsv"]
        command = ["fit", *arguments, "--out", folder] if cohort is None else ["send", *arguments, "--cohort", cohort]
        printed = subprocess.run([taxamix, *command], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
        result = folder / "assignments.tsv" if cohort is None else io.StringIO(printed)
        types = pd.read_csv(result, sep="\t", dtype={"sample_id": str, "cluster": "category"}, keep_default_na=False)
    # An id that a spreadsheet would run comes with an apostrophe in front.
    types.index = types["sample_id"].str.replace(r"^'(?=['\s]*[-=+@])", "", regex=True)
    found = types[["cluster", "probability", "status"]].add_prefix("taxamix_").reindex(sheet.index.astype(str))
    return sheet.join(found.set_axis(sheet.index))
