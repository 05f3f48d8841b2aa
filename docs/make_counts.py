"""Count the published tables again, in the README and in results.md.

In those pages, the Markdown table under a line `<!-- counted: NAME -->` is replaced by the result
of the function NAME. Run this script after publishing a table.
"""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import pandas as pd

from heegaard_census import published
from heegaard_census.catalogue.reading import FOLDERS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "docs" / "results.md"]
CONTENTS = {
    "closed": "the Hodgson–Weeks census of closed hyperbolic manifolds",
    "knots": "the prime knots through 14 crossings",
    "links": "the prime links through 14 crossings",
    "cusped": "SnapPy's census of orientable cusped hyperbolic manifolds",
}
FEW_CROSSINGS = 10  # knots and links with at most so many share a line

table = cache(published)


def per_table(columns: dict[str, Callable[[str], object]]) -> pd.DataFrame:
    """A line for each published table. Each column is a function of that table's name."""
    cells = {heading: [value(name) for name in CONTENTS] for heading, value in columns.items()}
    return pd.DataFrame({"Table": list(CONTENTS)} | cells)


def headline() -> pd.DataFrame:
    columns = {
        "Holds": CONTENTS.get,
        "Rows": lambda name: len(table(name)),
        "Genus certified": lambda name: table(name).genus_certified.count(),
        "Tunnel number certified": lambda name: table(name).tunnel_certified.count(),
    }
    return per_table(columns)


@cache
def rows_with_a_search(name: str) -> int:
    """The search may also be deep inside a certificate, so the methods' columns would not do."""
    path = ROOT / "results" / "published" / FOLDERS[name] / "genus.parquet"
    lower = pd.read_parquet(path, columns=["lower_certificate", "tunnel_lower_certificate"])
    searched = lower.apply(lambda column: column.str.contains('"exhaustive"', na=False))
    return searched.any(axis="columns").sum()


def searches() -> pd.DataFrame:
    columns = {
        "Rows with short certificates alone": (
            lambda name: len(table(name)) - rows_with_a_search(name)
        ),
        "Rows that rest on the search": rows_with_a_search,
    }
    return per_table(columns)


def rank() -> pd.DataFrame:
    return per_table({"Rank certified": lambda name: table(name).rank_certified.count()})


def values(rows: pd.DataFrame, quantity: str) -> pd.Series:
    """Each row's genus or tunnel number, as "g = 3" or "τ = 2 or 3"."""
    symbol = {"genus": "g", "tunnel": "τ"}[quantity]
    lower, upper = rows[f"{quantity}_lower_bound"], rows[f"{quantity}_upper_bound"]
    if not (upper - lower).isin([0, 1]).all():
        raise ValueError("an interval has more than two values, so results.md must be reworded")
    certified = f"{symbol} = " + lower.astype(str)
    return certified.where(lower == upper, certified + " or " + upper.astype(str))


def counted(lines: dict[str, pd.Series], columns: pd.Series) -> pd.DataFrame:
    """How many rows have each value. `lines` gives the first columns, under their headings."""
    keys = [series.rename(heading) for heading, series in lines.items()]
    counts = columns.groupby([*keys, columns.rename("value")]).size().unstack(fill_value=0)
    # Certified values are shorter than intervals, and go first.
    return counts[sorted(counts, key=lambda value: (len(value), value))].reset_index()


def by_crossings(name: str) -> pd.DataFrame:
    rows = table(name)
    crossings = rows.crossings.clip(lower=FEW_CROSSINGS)
    counts = counted({"Crossings": crossings}, values(rows, "tunnel"))
    return counts.astype({"Crossings": object}).replace(
        {"Crossings": {FEW_CROSSINGS: f"up to {FEW_CROSSINGS}"}}
    )


def knots() -> pd.DataFrame:
    return by_crossings("knots")


def links() -> pd.DataFrame:
    return by_crossings("links")


def genus_of_links() -> pd.DataFrame:
    return counted({"Components": table("links").cusps}, values(table("links"), "genus"))


def cusped() -> pd.DataFrame:
    rows = table("cusped")
    return counted({"Cusps": rows.cusps}, values(rows, "tunnel") + ", " + values(rows, "genus"))


def open_links() -> pd.DataFrame:
    rows = table("links")
    rows = rows[rows.genus_certified.isna() | rows.tunnel_certified.isna()]
    structure = rows.volume.notna().map({True: "yes", False: "no"})
    what = rows.genus_certified.isna().map({True: "only g open", False: "only τ open"})
    what = what.where(rows.genus_certified.notna() | rows.tunnel_certified.notna(), "g and τ open")
    return counted({"SnapPy finds a hyperbolic structure": structure}, what)


def by_kind(rows: pd.DataFrame, column: str, quantity: str) -> pd.DataFrame:
    certified = rows.dropna(subset=f"{quantity}_certified").reset_index()
    lines = {"Table": certified.table, f"`{column}`": "`" + certified[column] + "`"}
    return counted(lines, values(certified, quantity))


def all_rows() -> pd.DataFrame:
    return pd.concat([table(name).assign(table=name) for name in CONTENTS], ignore_index=True)


def kinds_for_genus() -> pd.DataFrame:
    return by_kind(all_rows(), "lower_method", "genus")


def kinds_for_tunnels() -> pd.DataFrame:
    return by_kind(all_rows().query("cusps > 1"), "tunnel_lower_method", "tunnel")


def markdown(frame: pd.DataFrame) -> str:
    def cell(value: object) -> str:
        return value if isinstance(value, str) else f"{value:,}" if value else ""

    lines = [frame.columns, ["---"] * frame.columns.size, *frame.itertuples(index=False)]
    return "".join(f"| {' | '.join(map(cell, line))} |\n" for line in lines)


def recounted(page: Path) -> str:
    return re.sub(
        r"(<!-- counted: (\w+) -->\n)(\|.*\n)+",
        lambda found: found[1] + markdown(globals()[found[2]]()),
        page.read_text("utf-8"),
    )


def main() -> None:
    for page in PAGES:
        page.write_text(recounted(page), "utf-8")


if __name__ == "__main__":
    main()
