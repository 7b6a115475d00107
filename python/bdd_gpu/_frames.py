"""Hands data frames to the one table reader, so that they follow the same rules as files."""

import os
from typing import Any

import pandas as pd

from . import _core
from ._flags import Path

Table = Path | pd.DataFrame

_OWN_ID = "(own id)"
_MINUTE = pd.Timedelta(minutes=1)


def is_parquet(table: object) -> bool:
    if not isinstance(table, str | os.PathLike):
        return False
    if os.path.isdir(table):
        return os.fspath(table).rstrip("/").endswith(".parquet")
    if not os.path.isfile(table) or not os.access(table, os.R_OK):
        return False  # A pipe can be read just once.
    with open(table, "rb") as file:
        return file.read(4) == b"PAR1"


def read_parquet(path: Path) -> pd.DataFrame:
    try:
        import pyarrow.parquet

        table = pyarrow.parquet.read_table(path)
        if b"geo" not in (table.schema.metadata or {}):
            return pd.DataFrame(table.to_pandas())
        import geopandas

        frame: pd.DataFrame = geopandas.read_parquet(path)
        return frame
    except ImportError as error:
        needed = str(error.name).partition(".")[0]
        raise _core.InputError(f"{path}: this Parquet file needs `pip install {needed}`") from None
    except (OSError, ValueError) as error:
        raise _core.InputError(f"{path}: {error}") from None


def in_minutes(frame: pd.DataFrame) -> pd.DataFrame:
    """Turns the columns of durations into numbers. A missing one becomes NaN."""
    kinds = [pd.api.types.infer_dtype(column) for _, column in frame.items()]
    durations = [k for k, kind in enumerate(kinds) if kind.startswith("timedelta")]
    frame = frame.copy() if durations else frame
    for k in durations:
        frame.isetitem(k, (pd.to_timedelta(frame.iloc[:, k]) / _MINUTE).to_numpy())
    return frame


def write_frame(frame: pd.DataFrame, path: str, *, is_costs: bool, is_joined: bool) -> str | None:
    """Returns the coordinate system of a GeoDataFrame, if it has one."""
    crs = None
    if geometry := getattr(frame, "active_geometry_name", None):
        shapes: Any = frame[geometry]
        crs = shapes.crs and shapes.crs.to_wkt()
        frame = pd.DataFrame(frame).drop(columns=[geometry, "geometry"], errors="ignore")
        frame["geometry"] = shapes.to_wkt(rounding_precision=-1).to_numpy()
    label = _index_label(frame, is_costs, is_joined)
    frame = in_minutes(frame)
    frame.to_csv(path, index=label is not None, index_label=label, float_format=_shortest)
    return crs


def _index_label(frame: pd.DataFrame, is_costs: bool, is_joined: bool) -> list[str] | None:
    names = list(frame.index.names)
    if names != [None]:
        fresh = all(name not in frame.columns for name in names)
        return [str(name or "") for name in names] if fresh else None
    if is_costs:
        return [""]  # The corner of a matrix.
    # Whole numbers may be no more than what a filter left of the positions, so it takes another
    # table to bear them out. Positions themselves must fit it better than anything else.
    labelled = frame.index.is_unique and not frame.index.equals(pd.RangeIndex(len(frame)))
    if pd.api.types.is_integer_dtype(frame.index) and not is_joined:
        return None
    return [_OWN_ID if labelled else "(position)"]


def _shortest(number: Any) -> str:
    """Ids that pandas turned into floats lose their '.0' again."""
    return repr(float(number)).removesuffix(".0")
