import datetime
import importlib.metadata
import importlib.resources
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import bramble_sdp
from bramble_sdp import BrambleError, BrambleWarning, _options, maxcut

PETERSEN = nx.petersen_graph()
COMMAND = os.environ.get("BRAMBLE_COMMAND") or Path(sys.executable).with_name("bramble")


def test_numpy_is_all_that_it_needs():
    required = [r for r in importlib.metadata.requires("bramble-sdp") if "extra ==" not in r]
    assert [re.match(r"\w+", r)[0] for r in required] == ["numpy"]
    assert (importlib.resources.files(bramble_sdp) / "py.typed").is_file()


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("maxcut", _options.MaxCutOptions),
        ("maxkcut", _options.CutOptions),
        ("theta", _options.RoundingOptions),
        ("qubo", _options.QuboOptions),
        ("complete", _options.RelaxationOptions),
        ("solve", _options.SolveOptions),
    ],
)
def test_every_keyword_is_a_flag(command, options):
    text = subprocess.run([COMMAND, "help", command], capture_output=True, encoding="utf-8", check=True).stdout
    assert {name.replace("_", "-") for name in options.__annotations__} - {"save-input"} <= set(re.findall(r"--([a-z-]+)", text))


@pytest.mark.parametrize("limit", [60, 60.5, np.float32(60), "1m", datetime.timedelta(minutes=1), None])
def test_options_reach_the_command(limit):
    r = maxcut(PETERSEN, time_limit=limit, tol=np.float64(1e-4), seed=np.int64(7), method="lowrank", max_memory=2e9, trials=3)
    assert (r.json["tolerance"], r.json["seed"], r.json["method"], r.json["cut"]["trials"]) == (1e-4, 7, "lowrank", 3)


def test_bad_options():
    with pytest.raises(BrambleError, match=r"^invalid argument .*--trials.* at least 1$"):
        maxcut(PETERSEN, trials=0)
    with pytest.raises(BrambleError, match="--max-memory"):
        maxcut(nx.gnp_random_graph(300, 0.1, seed=1), method="ipm", max_memory="1MB")
    with pytest.raises(TypeError, match="unexpected keyword argument 'tolerance'"):
        maxcut(PETERSEN, tolerance=1)
    with pytest.raises(TypeError, match="name of a file"):
        maxcut(PETERSEN, certificate=True)
    with pytest.raises(TypeError, match="True or False"):
        maxcut(PETERSEN, vectors="u.npy")


def test_files_are_written_where_the_caller_is():
    odd = "-a b; $(c).html"
    maxcut(PETERSEN, report=odd, certificate=Path("proof.json"), save_input="graph.json")
    assert sorted(os.listdir()) == [odd, "graph.json", "proof.json"]
    subprocess.run([COMMAND, "verify", "graph.json", "proof.json"], check=True)


def test_stopping_short_warns_and_keeps_a_valid_bound():
    with pytest.warns(BrambleWarning, match="stopped short.*iteration_limit"):
        r = maxcut(PETERSEN, max_iterations=1, method="ipm")
    assert r.status == "iteration_limit" and r.bound >= 12.5
    with pytest.raises(BrambleError, match="no answer: time_limit"):
        maxcut(nx.path_graph(20_000), time_limit=1e-9)


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_stops_the_child(monkeypatch):
    children = []

    def interrupt():
        time.sleep(0.3)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    class Watched(subprocess.Popen):
        def communicate(self, *args, **kwargs):
            if not children:
                children.append(self)
                threading.Thread(target=interrupt).start()
            return super().communicate(*args, **kwargs)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with it ignored
    try:
        with pytest.raises(KeyboardInterrupt):
            maxcut(nx.gnp_random_graph(200, 0.5, seed=1), search="2m", threads=1)
    finally:
        signal.signal(signal.SIGINT, before)
    assert children[0].returncode not in (None, 0)
