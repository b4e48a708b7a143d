"""The command's flags as keywords. docs/commands.md says what each means."""

import os
from collections.abc import Mapping
from datetime import timedelta
from typing import Literal, TypedDict

import numpy as np

Duration = float | timedelta | str
"""Seconds, or text such as "1h15m"."""

FileName = str | os.PathLike[str]


class SolveOptions(TypedDict, total=False):
    """The keywords of every call. None leaves the command's default."""

    tol: float | None
    method: Literal["auto", "ipm", "lowrank", "admm", "robust"] | None
    max_iterations: int | None
    seed: int | None
    threads: int | None
    time_limit: Duration | None
    max_memory: int | str | None
    export: FileName | None
    report: FileName | None
    plots: FileName | None
    plot_format: Literal["svg", "png", "pdf"] | None


class RelaxationOptions(SolveOptions, total=False):
    """The keywords of a problem that has a certificate."""

    bound: Literal["proved", "likely"] | None
    certificate: FileName | None
    save_input: FileName | None
    td: FileName | None


class RoundingOptions(RelaxationOptions, total=False):
    """The keywords of a problem whose vectors are rounded."""

    trials: int | None
    improve: Literal["auto", "none", "local", "exact"] | None
    search: Duration | None
    vectors: bool
    samples: bool


class CutOptions(RoundingOptions, total=False):
    """The keywords of maxkcut."""

    duplicates: Literal["equal", "sum", "max", "first"] | None


class ProveOptions(TypedDict, total=False):
    """The keywords of a proof of optimality."""

    prove: bool
    max_nodes: int | None


class MaxCutOptions(CutOptions, ProveOptions, total=False):
    """The keywords of maxcut."""


class QuboOptions(RoundingOptions, ProveOptions, total=False):
    """The keywords of qubo."""


_DURATIONS = {"time_limit", "search"}
_FILES = {"export", "report", "plots", "certificate", "td"}


def check(function: str, options: Mapping[str, object], known: Mapping[str, object]) -> None:
    """Refuse a keyword that is not known, as Python would."""
    for name in options:
        if name not in known:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}; its options are {', '.join(known)}")


def flags(options: Mapping[str, object]) -> list[str]:
    """One word for each option, so that no value can pass for a flag."""
    return [f"--{name.replace('_', '-')}={_spell(name, value)}" for name, value in options.items() if value is not None]


def _spell(name: str, value: object) -> str:
    if name in _FILES:
        if not isinstance(value, str | os.PathLike):
            raise TypeError(f"{name} takes the name of a file, not {value!r}")
        return os.path.abspath(value)  # the command runs in another folder
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, int | float | np.integer | np.floating):
        if name in _DURATIONS:
            return f"{value:.9f}s"
        if name == "max_memory":
            return f"{value:.0f}"
    return str(value)
