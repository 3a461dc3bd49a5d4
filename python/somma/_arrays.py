"""The direction and slowness of waves on an array, and its beam."""
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from ._calls import Json, scratch
from ._errors import InputError
from ._tables import as_numbers, grid_of, read_table
from ._waveforms import Recordings, Trace, Waveforms

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SPECTRUM_AXES = ("slowness_north_s_km", "slowness_east_s_km")


def array(
    data: Waveforms,
    *,
    sampling_rate: float | None = None,
    receivers: ArrayLike | None = None,
    sources: ArrayLike | None = None,
    **keywords: Any,
) -> "ArrayResult":
    """Measures the back-azimuth and slowness of the waves that cross an array of sensors, or leave an array of shots.

    Args:
        data: Files, anything shaped like an ObsPy stream, or an array over traces and samples.
        sampling_rate: An array's samples per second.
        receivers, sources: For data in memory, each trace's east and north in metres. A stream's traces may instead
            have `stats.coordinates` or `stats.sac`.
        keywords: The flags of `somma array`. `stations` may also be a DataFrame or an ObsPy inventory, and `start` and
            `end` a datetime or a UTCDateTime.
    """
    recordings = Recordings.of(data, sampling_rate, sources, receivers, on_line=False)
    if hasattr(keywords.get("stations"), "get_coordinates"):
        recordings.place(keywords.pop("stations"))
    return ArrayResult(recordings, keywords)


class ArrayResult:
    """What `array` found.

    Attributes:
        peaks: A row for each wave in each window, and one that is not `significant` for a window without any.
        spectrum: The most coherent window's, against the slowness vector, which points the way the wave travels. A
            linear array's has one dimension.
        summary: What `somma array --json` prints.
    """

    def __init__(self, recordings: Recordings, keywords: Json) -> None:
        self._recordings = recordings
        self._keywords = {key: value for key, value in keywords.items() if key not in ("output", "force")}
        with scratch() as folder:
            output = Path(keywords.get("output") or folder).expanduser()
            self.summary: Json = recordings.run("array", {**keywords, "output": output}).document
            self.peaks = read_table(output / "peaks.csv")
            self.spectrum = _spectrum(read_table(output / "spectrum.csv"), self.summary["array"]["linear"])
        self.peaks["start_utc"] = pd.to_datetime(self.peaks["start_utc"], utc=True)

    @property
    def warnings(self) -> list[str]:
        return list(self.summary["warnings"])

    def beam(
        self, back_azimuth: float | None = None, slowness: float | None = None, *, filtered: bool = False
    ) -> Trace:
        """The mean of the channels over the whole record, aligned on a plane wave as it passes the array's centre.

        The channels are those of the most coherent window, with any reversed or loud ones set right. To find them the
        analysis is made again.

        Args:
            back_azimuth, slowness: In degrees and s/km. By default, those of that window's wave.
            filtered: Whether to keep only the band that was analysed.
        """
        steering = {"back_azimuth": back_azimuth, "slowness": slowness}
        request: Json = {key: _finite(key, value) for key, value in steering.items() if value is not None}
        request["filtered"] = bool(filtered)
        header, (samples,) = self._recordings.run("array", self._keywords, beam=request)
        return Trace(
            samples,
            header["sample_rate"],
            station="BEAM",
            starttime=header["start"],
            back_azimuth=header["back_azimuth"],
            slowness=header["slowness"],
        )

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draws the spectrum against slowness toward the source, so that a peak's bearing is its back-azimuth."""
        from ._drawing import draw_spectrum

        return draw_spectrum(self.spectrum, ax, style)

    def __repr__(self) -> str:
        channels = len(self.summary["array"]["channels"])
        waves = int(self.peaks["significant"].sum())
        return f"<somma.ArrayResult: {channels} channels, {len(self.summary['windows'])} windows, {waves} waves>"

    def _repr_html_(self) -> str | None:
        if find_spec("matplotlib") is None:
            return None
        from ._drawing import notebook_page

        columns = ["start_s", "significant", "back_azimuth_deg", "slowness_s_km", "relative_power"]
        return notebook_page(repr(self)[1:-1], self.plot, self.peaks[columns], self.warnings)


def _finite(name: str, value: float) -> float:
    number = as_numbers(name, value)
    if number.ndim or not abs(number) < float("inf"):
        raise InputError(f"{name} must be one finite number, not {value}.")
    return float(number)


def _spectrum(table: pd.DataFrame, is_linear: bool) -> xr.DataArray:
    if not is_linear:
        return next(iter(grid_of(table, SPECTRUM_AXES).values()))
    along = grid_of(table.assign(node=range(len(table))), ("node",))
    return next(iter(along.set_coords(["slowness_north", "slowness_east"]).values()))
