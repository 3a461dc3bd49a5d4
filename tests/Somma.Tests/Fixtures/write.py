"""Writes the fixtures of a new format version: write.py SOMMA FOLDER. See README.md."""
import csv
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMMANDS = """
synth smooth.toml -o line
synth layered.toml -o bedrock
synth area.toml -o area
invert line/picks.csv --topography line/topography.csv -o out/smooth --no-report --layers 1 --max-levels 3 \
    --shot-delays --receiver-delays --common-delay --start-model start.csv --smoothing 2 --exclude-offsets 90:
invert marine.csv -o out/marine --no-report --preset zollo2000 --max-levels 3 --water-velocity 1500 \
    --topography seafloor.csv --crs EPSG:32633
invert bedrock/picks.csv -o out/layered --no-report --boreholes boreholes.csv
invert bedrock/picks.csv -o out/appraised --no-report --layers 2 --max-levels 3
appraise out/appraised
sample out/appraised --warm-up 10 --draws 10
invert area/picks.csv --dimensions 3 -o out/volume --no-report --cell-size 10 --shot-delays --exclude-offsets :8
invert area/picks.csv --dimensions 3 -o out/directions --no-report --cell-size 10 --directions directions.csv
"""

GRID_TABLES = ("velocity.csv", "appraisal.csv", "posterior.csv")
AXES = ("x_m", "y_m", "elevation_m")
MOST_NODES_ON_AXIS = {2: 30, 3: 10}


def thin(table: Path) -> None:
    """Keeps evenly spaced nodes of a grid, each row as it was written."""
    heading, *lines = table.read_text().splitlines()
    rows = list(csv.DictReader([heading, *lines]))
    axes = [axis for axis in AXES if axis in rows[0]]
    kept = {}
    for axis in axes:
        nodes = sorted({row[axis] for row in rows}, key=float)
        stride = 1 + len(nodes) // MOST_NODES_ON_AXIS[len(axes)]
        kept[axis] = set(nodes[::stride])
    chosen = [line for line, row in zip(lines, rows) if all(row[axis] in kept[axis] for axis in axes)]
    table.write_text("\n".join([heading, *chosen, ""]))


def shrink(folder: Path) -> None:
    shutil.rmtree(folder / "figures", ignore_errors=True)
    for file in list(folder.iterdir()):
        if file.name in GRID_TABLES:
            thin(file)
        elif file.suffix in (".nc", ".vtk"):
            file.unlink()
        elif file.suffix == ".html":
            page = file.read_text(encoding="utf-8")
            file.write_text(re.sub(r"base64,[\w+/=]+", "base64,", page), encoding="utf-8")


def main(somma: str, target: Path) -> None:
    if target.exists():
        sys.exit(f"{target} exists, and fixtures are never rewritten.")
    with tempfile.TemporaryDirectory() as scratch:
        work = shutil.copytree(Path(__file__).parent / "inputs", Path(scratch, "work"))
        for command in COMMANDS.strip().splitlines():
            subprocess.run([somma, *command.split()], cwd=work, check=True)
        for folder in (work / "out").iterdir():
            shrink(folder)
        shutil.copytree(work / "out", target)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
