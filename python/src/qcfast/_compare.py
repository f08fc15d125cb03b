"""Jobs that start from results: compare, merge and replay. And the papers' experiments."""

from collections.abc import Iterable
from typing import Literal, Unpack, cast

from numpy.typing import ArrayLike

from ._job import CodeLike, run
from ._plot import Source, inputs
from ._result import Result, Row, as_input, recognise
from ._settings import CodeSettings, DecoderSettings, PathLike, Seconds


class Comparison(Result):
    """The second result beside the first, point by point."""

    _keys = ("verdict", "losses")
    _shown = ("value", "fer_a", "fer_b", "p", "verdict")

    @property
    def verdict(self) -> Literal["same", "worse", "better", "mixed"]:
        """What the second is. "same" means that no difference was shown."""
        return cast(Literal["same", "worse", "better", "mixed"], self.document["verdict"])

    def _rows(self) -> list[Row]:
        return [{**point, "fer_a": point["fer"][0], "fer_b": point["fer"][1]} for point in self.document["points"]]

    def _caption(self) -> str:
        return f"Comparison: the verdict on b is {self.verdict}"


def compare(
    a: Source, b: Source, *, fer: ArrayLike | None = None, significance: float | None = None, words: bool = False
) -> Comparison:
    """Tell whether b's error rate is worse than a's, as `qcfast compare` does. That it is worse is no error."""
    request = {"a": as_input(a), "b": as_input(b), "fer": fer, "significance": significance, "words": words}
    return run("compare", request, Comparison._make)


def merge(
    *shards: Source | Iterable[Source], out: PathLike | None = None, strict: bool = False, force: bool = False
) -> Result:
    """Join shards, their files or a folder into the result of their kind, as `qcfast merge` does."""
    request = {"results": inputs(shards), "out": out, "strict": strict, "force": force}
    return run("merge", request, lambda text, codes: recognise(text, codes, "the merge"))


class Replay(Result):
    """How the failed frames of a simulation fail."""

    _keys = ("points", "same_decoder")
    _shown = ("value", "kind", "a", "b", "frames")

    def _rows(self) -> list[Row]:
        points = self.document["points"]
        return [{"value": point["value"], **kind} for point in points for kind in point["classes"] or []]


class ReplaySettings(DecoderSettings, CodeSettings, total=False):
    """The keywords of replay."""

    point: ArrayLike
    frame: ArrayLike
    max_frames: int
    no_wider: bool
    threads: int


def replay(result: Source, code: CodeLike | None = None, **settings: Unpack[ReplaySettings]) -> Replay:
    """Decode a curve's failed frames again, as `qcfast replay` does. A built-in code may be left out."""
    return run("replay", {"result": as_input(result), "code": code, **settings}, Replay._make)


class Reproduction(Result):
    """A paper's claims, and what was measured."""

    _keys = ("claims",)

    def _rows(self) -> list[Row]:
        return list(self.document["claims"])


def reproduce(
    name: str,
    *,
    out: PathLike,
    quick: bool = False,
    time: Seconds | None = None,
    seed: int | None = None,
    draws: int | None = None,
    threads: int | None = None,
    force: bool = False,
) -> Reproduction:
    """Run a paper's experiment in the folder out, as `qcfast reproduce` does."""
    request = {"name": name, "out": out, "quick": quick, "time": time, "seed": seed, "draws": draws}
    return run("reproduce", {**request, "threads": threads, "force": force}, Reproduction._make)
