import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def check(root):
    command = [sys.executable, ROOT / ".ci/check_layout.py", root]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_tree_keeps_its_order():
    assert (check(ROOT).returncode, check(ROOT).stderr) == (0, "")


@pytest.mark.parametrize(
    ("file", "header"),
    [
        ("src/model/a.cpp", "src/io/json.hpp"),
        ("src/lp/a.hpp", "src/transport/solve.hpp"),
        ("src/transport/starts/a.cpp", "bdd/solve.hpp"),
        ("kernels/cuda/a.cu", "kernels/cpu/simd.hpp"),
        ("include/bdd/problem.hpp", "src/base/sum.hpp"),
        ("src/base/a.cpp", "../io/json.hpp"),
        ("src/unlisted/a.cpp", "vector"),
    ],
)
def test_an_include_against_the_order_fails(tmp_path, file, header):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(f'#include "{header}"\n')
    outcome = check(tmp_path)
    assert outcome.returncode == 1
    assert file in outcome.stderr


def test_a_crowded_folder_fails(tmp_path):
    (tmp_path / "src/io").mkdir(parents=True)
    for number in range(33):
        (tmp_path / f"src/io/{number}.cpp").touch()
    assert "src/io: 33 files" in check(tmp_path).stderr
