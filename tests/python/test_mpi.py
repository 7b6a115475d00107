"""bdd-gpu-mpi beside bdd-gpu, on this host alone."""

import contextlib
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

PLAIN = Path(os.environ["BDD_PROGRAM"])
MPIRUN = ["mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe"]
LOOPBACK = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
LOOPBACK += ["--mca", "oob_tcp_if_include", "lo"]
OF_THE_RUN = {"seconds", "ranks", "bytes_per_round", "messages_per_round", "bytes_in_all"}
OF_THE_RUN |= {"wait_seconds"}
ENDLESS = ["--method", "subgradient", "--gap", 1e-12, "--blocks", 6, "--checkpoint-every", 0]
PATIENCE = 120

pytestmark = pytest.mark.skipif(
    not Path(f"{PLAIN}-mpi").exists() and "CI" not in os.environ, reason="BDD_MPI is off"
)


def start(ranks, *words, build="", launcher=()):
    """No ranks means the plain program."""
    program = [f"{PLAIN}{build}"]
    if ranks:
        program = [*MPIRUN, *LOOPBACK, *launcher, "-n", ranks, f"{PLAIN}-mpi{build}"]
    command = [str(word) for word in (*program, *words, "--json", "--quiet", "--threads", 1)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
    return subprocess.Popen(command, text=True, **pipes)


def end(process):
    try:
        out, err = process.communicate(timeout=PATIENCE)
    finally:
        process.terminate()
    return process.returncode, json.loads(out) if out else None, err


def run(ranks, *words, **options):
    return end(start(ranks, *words, **options))


def result_of(report):
    return {key: value for key, value in report.items() if key not in OF_THE_RUN}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def ranks_of(launcher):
    """Process ids, by rank."""
    found = {}
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            if f"PPid:\t{launcher.pid}\n" in status.read_text():
                text = status.with_name("environ").read_bytes().decode(errors="replace")
                rank = text.split("OMPI_COMM_WORLD_RANK=")[1].split("\0")[0]
                found[int(rank)] = int(status.parent.name)
    return found


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    sites = ["georgia", "--demand-sites", 300, "--supply-sites", 250]
    recipes = {"places": sites, "table": [*sites, "--store-arcs"], "knapsack": ["mkp"]}
    for name, recipe in recipes.items():
        assert run(0, "generate", *recipe, "--output", folder / f"{name}.bin")[0] == 0
    # Two stages: the first columns link all scenarios.
    rows = [
        f"r{s}_{k}: {1 + s % 3} x{k % 4} + y{s}_{k} + 0.5 y{s}_{(k + 1) % 5} >= {3 + s * k % 7}"
        for s in range(9)
        for k in range(5)
    ]
    costs = [f"{1 + (s + 2 * k) % 4} y{s}_{k}" for s in range(9) for k in range(5)]
    objective = " + ".join(["30 x0 + 35 x1 + 28 x2 + 40 x3", *costs])
    (folder / "stages.lp").write_text("\n".join(["min", objective, "st", *rows, "end\n"]))
    blocks = [f"BLOCK {s + 1}\n" + "".join(f"r{s}_{k}\n" for k in range(5)) for s in range(9)]
    (folder / "stages.dec").write_text("".join(["NBLOCKS\n9\n", *blocks]))
    return folder


ROUNDS = ["--blocks", 7, "--finish-after", 30]
SUBGRADIENT = ["--method", "subgradient", "--round-limit", 3]
LOCKSTEP = ["--partition", "community", "--local-steps", 1, "--round-limit", 300]
CASES = {
    "places": ["places.bin", *ROUNDS],
    "table": ["table.bin", *ROUNDS],
    "two blocks": ["places.bin", "--blocks", 2, "--finish-after", 30],
    "subgradient": ["places.bin", "--blocks", 5, *SUBGRADIENT],
    "border rows": ["knapsack.bin", *LOCKSTEP],
    "local steps": ["knapsack.bin", "--blocks", 6, "--local-steps", 4, "--round-limit", 60],
    "linking columns": ["stages.lp", "--partition", "stages.dec", *LOCKSTEP[2:]],
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("build", ["", "-emulated"])
def test_ranks_give_the_bits_of_one_process(inputs, tmp_path, monkeypatch, case, build):
    monkeypatch.chdir(inputs)
    device = ["--device", 0, "--no-fallback"] if build else ["--device", "cpu"]

    def solve(ranks):
        folder = tmp_path / str(ranks)
        code, report, _ = run(ranks, "solve", *CASES[case], *device, "-o", folder, build=build)
        tables = {t.name: t.read_bytes() for t in folder.glob("*.csv") if t.name != "history.csv"}
        assert tables
        assert report["ranks"] == max(ranks, 1)
        assert (ranks > 1) == bool(report["bytes_per_round"])
        return code, result_of(report), tables

    alone = solve(0)
    for ranks in [3] if build else [1, 2, 4] if case in ("places", "border rows") else [3]:
        assert solve(ranks) == alone


def test_the_plain_program_does_not_load_mpi():
    libraries = subprocess.run(["ldd", PLAIN], capture_output=True, text=True, check=True).stdout
    assert "libgomp" in libraries
    assert "libmpi" not in libraries


@pytest.mark.parametrize("words", [["solve"], ["batch", "--close-each"]])
def test_bad_input_is_one_message(tmp_path, words):
    code, _, err = run(3, *words, tmp_path / "absent.bin")
    assert code == 2
    assert err.count("error:") == 1
    assert "absent.bin" in err


def test_a_failure_on_another_rank_ends_all(inputs, tmp_path):
    (tmp_path / "places.bin").write_bytes((inputs / "table.bin").read_bytes())
    batch = [f"{PLAIN}-mpi", "batch", "places.bin", "--close-each", "--json", "--quiet"]
    first = ["-n", 1, "--wdir", inputs, *batch, ":", "--wdir", tmp_path]
    code, report, err = run(1, *batch[1:4], launcher=first)
    assert (code, report) == (2, None)
    assert "error: rank 1: its input is not that of rank 0" in err


def test_a_rank_with_no_card_puts_all_on_the_cpu(inputs, monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")

    def solve(*flags):
        words = ["solve", inputs / "places.bin", *ROUNDS, "--device", 0, *flags]
        first = ["-n", 1, f"{PLAIN}-mpi-emulated", *words, "--json", "--quiet", ":"]
        return run(1, *words, launcher=first)

    code, report, err = solve()
    assert (code, report["device"], report["ranks"]) == (0, "cpu", 2)
    assert "rank 1" in err
    code, report, err = solve("--no-fallback")
    assert (code, report, err.count("error:")) == (1, None, 1)


def test_a_batch_gives_the_results_of_one_process(inputs):
    files = [inputs / name for name in ("places.bin", "absent.bin", "knapsack.bin", "table.bin")]
    for words in (files * 3, [inputs / "places.bin", "--close-each", "--unmet-cost", 50]):
        (code, alone, _), (their_code, shared, _) = (run(n, "batch", *words) for n in (0, 3))
        assert (their_code, shared["ranks"]) == (code, 3)
        assert [*map(result_of, shared["results"])] == [*map(result_of, alone["results"])]


@pytest.mark.parametrize("of_the_launcher", [False, True])
def test_an_interrupt_ends_with_the_best_plan(inputs, tmp_path, of_the_launcher):
    launcher = start(3, "solve", inputs / "places.bin", *ENDLESS, "-o", tmp_path)
    wait_for(lambda: any(tmp_path.glob("checkpoint*")))
    if of_the_launcher:
        launcher.send_signal(signal.SIGUSR1)
    else:
        os.kill(ranks_of(launcher)[2], signal.SIGINT)
    code, report, _ = end(launcher)
    assert (code, report["status"]) == (4, "interrupted")
    assert run(0, "verify", inputs / "places.bin", tmp_path)[1]["valid"]


@pytest.mark.parametrize("victim", [0, 1])
def test_a_killed_rank_leaves_no_hang_and_a_checkpoint(inputs, tmp_path, victim):
    instance = inputs / "places.bin"
    optimum = run(0, "solve", instance, "-o", tmp_path)[1]["objective"]
    launcher = start(3, "solve", instance, *ENDLESS, "-o", tmp_path)
    wait_for(lambda: any(tmp_path.glob("checkpoint*")))
    processes = ranks_of(launcher)
    os.kill(processes[victim], signal.SIGKILL)
    assert end(launcher)[0] != 0

    def is_running(process):
        with contextlib.suppress(OSError):
            return "State:\tZ" not in Path(f"/proc/{process}/status").read_text()
        return False

    wait_for(lambda: not any(map(is_running, processes.values())))
    assert run(0, "verify", instance, tmp_path)[1]["valid"]
    code, report, _ = run(2, "solve", instance, "--warm-start", tmp_path)
    assert (code, report["objective"]) == (0, pytest.approx(optimum, rel=1e-9))
