"""Measures the speed targets side by side in one run, each as a ratio.

python -m tools.benchmark
"""

from __future__ import annotations

import compileall
import csv
import os
import platform
import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any, NamedTuple

import numpy as np
import psutil

from tablegen import kernel
from tablegen.catalog.targets import bundled
from tablegen.errors import InputWarning

FLOOR = "import pandas, matplotlib.figure, matplotlib.backends.backend_svg, xlsxwriter, typst, pydantic, typer"
PDFPLUMBER = "import sys, pdfplumber; [page.extract_tables() for page in pdfplumber.open(sys.argv[1]).pages]"
EXPLAINED = "hbs/timber", "d=8", "L=100", "column=head"
SWEPT = "d=4:13 t_1=1:100 t_2=1:100 M_y=1000:100000:1000 f_h_1=15 f_h_2=18 F_ax=2000 rope_cap=1"
ROUNDS = 5
FEW_ARTICLES, MANY_ARTICLES = 200, 2000


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def run(*arguments: object, weighed: bool = False, ends_with: int = 0) -> Usage:
    """Wall time, and if `weighed` the most memory that the process and its children held together.

    Weighing takes processor time from a command that uses all cores.
    """
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    watched = psutil.Process(process.pid)
    with ThreadPoolExecutor(1) as waiter:
        ending = waiter.submit(lambda: (process.wait(), time.perf_counter()))
        while weighed and wait([ending], timeout=0.1).not_done:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (watched, *watched.children())))
    status, end = ending.result()
    if status != ends_with:
        sys.exit(f"{arguments} failed with status {status}.")
    return Usage(end - start, peak / 1e6)


def tablegen(*arguments: object, weighed: bool = False) -> Usage:
    return run("-m", "tablegen", *arguments, weighed=weighed)


def plain_numpy(d: Any, t_1: Any, t_2: Any, f_1: Any, f_2: Any, M_y: Any, F_ax: Any, cap: Any) -> Any:
    """EN 1995-1-1 (8.6) over whole arrays, with no range checks."""
    b, r, rope = f_2 / f_1, t_2 / t_1, F_ax / 4
    c = f_1 * t_1 * d / (1 + b) * (np.sqrt(b + 2 * b**2 * (1 + r + r**2) + b * b**2 * r**2) - b * (1 + r))
    one = 1.05 * f_1 * t_1 * d / (2 + b) * (np.sqrt(2 * b * (1 + b) + 4 * b * (2 + b) * M_y / (f_1 * d * t_1**2)) - b)
    root = np.sqrt(2 * b**2 * (1 + b) + 4 * b * (1 + 2 * b) * M_y / (f_1 * d * t_2**2))
    other = 1.05 * f_1 * t_2 * d / (1 + 2 * b) * (root - b)
    two = 1.15 * np.sqrt(2 * b / (1 + b)) * np.sqrt(2 * M_y * f_1 * d)
    least = np.minimum(f_1 * t_1 * d, f_2 * t_2 * d)
    for mode in (c, one, other, two):
        least = np.minimum(least, mode + np.minimum(rope, cap * mode))
    return least


def kernel_rates() -> tuple[float, float]:
    """Million cases a second: the kernel's, and plain NumPy's."""
    rng = np.random.default_rng(1)
    ranges = [(4, 12), (20, 200), (20, 200), (10, 30), (10, 30), (3e3, 5e4), (0, 1e4), (0, 1)]
    cases = [rng.uniform(low, high, 10**6) for low, high in ranges]
    if not np.allclose(kernel.johansen_single_shear(*cases), plain_numpy(*cases), rtol=1e-12):
        sys.exit("The kernel and the plain version disagree.")

    def seconds(function: Callable[..., Any]) -> float:
        start = time.perf_counter()
        function(*cases)
        return time.perf_counter() - start

    pairs = [(seconds(kernel.johansen_single_shear), seconds(plain_numpy)) for _ in range(9)]
    ours, plain = map(min, zip(*pairs, strict=True))
    return 1 / ours, 1 / plain


def hbs_with_articles(folder: Path, count: int) -> Path:
    """Repeats the articles, a little longer each time; without the print, which has only the real ones."""
    shutil.copytree(bundled()["hbs"], folder, ignore=shutil.ignore_patterns("published", "findings.toml"))
    with (folder / "articles.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = (row for row in csv.reader(file) if row and not row[0].startswith("#"))
    length = header.index("L [mm]")
    longer = [
        [*row[:length], f"{float(row[length]) + extra / 8:g}", *row[length + 1 :]]
        for index, row in enumerate(rows)
        for extra in range(len(range(index, count, len(rows))))
    ]
    with (folder / "articles.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *longer])
    return folder


def strangers_sheet(path: Path) -> Path:
    """Writes 550 printed numbers of the HBS timber table as a sheet that states no parameter at all."""
    headers = {"timber_timber": "Timber-timber", "timber_timber_washer": "Timber-timber with washer"}
    headers |= {"steel_thin": "Thin plate", "steel_thick": "Thick plate", "withdrawal": "Withdrawal", "head": "Head"}
    articles, printed = (
        list(csv.DictReader((bundled()["hbs"] / name).read_text(encoding="utf-8").splitlines()))
        for name in ("articles.csv", "published/timber.csv")
    )
    sizes = [f"{name} [mm]" for name in ("d", "L", "b", "A")]
    rows = [[*map(article.get, sizes), *map(row.get, headers)] for article, row in zip(articles, printed, strict=True)]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[*sizes, *(f"{header} [kN]" for header in headers.values())], *rows])
    return path


class Row(NamedTuple):
    measure: str
    target: str
    result: str
    is_met: bool


def least_seconds(commands: dict[str, Callable[[], Usage]]) -> dict[str, float]:
    """Runs the commands in turn for some rounds, so that a slow spell of the machine meets them all."""
    rounds = [{name: command().seconds for name, command in commands.items()} for _ in range(ROUNDS)]
    return {name: min(seconds[name] for seconds in rounds) for name in commands}


def build(scratch: Path, *arguments: object, weighed: bool = False) -> Usage:
    """Builds into an empty folder."""
    return tablegen("build", *arguments, "-o", mkdtemp(dir=scratch), weighed=weighed)


def command_rows(scratch: Path) -> tuple[float, list[Row]]:
    """Also gives the floor, in seconds."""
    tablegen("build", "hbs", "--format", "pdf", "-o", scratch)
    booklet, sheet = scratch / "hbs" / "hbs.pdf", strangers_sheet(scratch / "sheet.csv")
    in_floors: dict[str, tuple[Callable[[], Usage], float]] = {
        "`tablegen build`": (partial(build, scratch), 6),
        "`tablegen audit`": (partial(tablegen, "audit"), 1.2),
        "One table as CSV": (partial(build, scratch, "hbs/timber", "--format", "csv"), 0.7),
        "`tablegen explain`": (partial(tablegen, "explain", *EXPLAINED), 0.7),
        "`tablegen audit hbs --against` its booklet": (partial(tablegen, "audit", "hbs", "--against", booklet), 4),
        # Its misprints end the audit with 1.
        "`tablegen audit` of a sheet of 550 numbers, with no catalog or approval": (
            partial(run, "-m", "tablegen", "audit", sheet, ends_with=1),
            10,
        ),
        "`tablegen --help`": (partial(tablegen, "--help"), 0.15),
    }
    seconds = least_seconds(
        {"floor": partial(run, "-c", FLOOR)}
        | {name: command for name, (command, _) in in_floors.items()}
        | {"extract": partial(tablegen, "extract", booklet), "pdfplumber": partial(run, "-c", PDFPLUMBER, booklet)}
    )
    floor, ours, theirs = seconds["floor"], seconds["extract"], seconds["pdfplumber"]
    rows = []
    for name, (_, most) in in_floors.items():
        floors = seconds[name] / floor
        rows.append(Row(name, f"≤ {most:g} floors", f"{floors:.2f} floors ({seconds[name]:.2f} s)", floors <= most))
    target, result = "≥ 3 × pdfplumber's `extract_tables`", f"{theirs / ours:.1f} × ({ours:.1f} and {theirs:.1f} s)"
    return floor, [*rows, Row("`tablegen extract` on the HBS booklet", target, result, theirs / ours >= 3)]


def kernel_row() -> Row:
    ours, plain = kernel_rates()
    result = f"{ours / plain:.2f} × ({ours:.1f} and {plain:.1f} million/s)"
    return Row("`johansen_single_shear`, a million cases", "> 2 × plain NumPy", result, ours / plain > 2)


def size_rows(scratch: Path) -> list[Row]:
    sweep = tablegen("sweep", "johansen_single_shear", *SWEPT.split(), "-o", scratch / "sweep.csv", weighed=True)
    few, many = (
        build(scratch, hbs_with_articles(scratch / f"hbs-{count}", count), weighed=True)
        for count in (FEW_ARTICLES, MANY_ARTICLES)
    )
    swept = f"{sweep.megabytes:.0f} MB ({sweep.seconds:.0f} s)"
    name, growth = f"HBS with {MANY_ARTICLES:,} articles", many.seconds / few.seconds
    times = f"{growth:.1f} × ({many.seconds:.1f} and {few.seconds:.1f} s)"
    return [
        Row("A sweep of 10 million cases to CSV", "< 500 MB", swept, sweep.megabytes < 500),
        Row(name, "≤ 600 MB", f"{many.megabytes:.0f} MB", many.megabytes <= 600),
        Row(name, f"≤ 10 × the time of {FEW_ARTICLES}", times, growth <= 10),
    ]


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)  # the random cases are no real screws
    # pip has compiled the libraries, but Python may be set to keep no bytecode of a checkout.
    compileall.compile_dir(Path(kernel.__file__).parents[1], quiet=1)
    with TemporaryDirectory() as name:
        floor, commands = command_rows(Path(name))
        rows = [*commands, kernel_row(), *size_rows(Path(name))]
    sys.stdout.reconfigure(encoding="utf-8")
    machine = f"{os.cpu_count()} cores, {platform.machine()} {platform.system()}, Python {platform.python_version()}"
    print(f"{machine}; the floor is {floor:.2f} s.\n")
    print("| Measure | Target | Result | Met |\n|---|---|---|---|")
    for *texts, met in rows:
        print(f"| {' | '.join(texts)} | {'yes' if met else 'no'} |")


if __name__ == "__main__":
    main()
