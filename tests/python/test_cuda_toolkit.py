"""What NVIDIA's own compiler and libraries can say of the backend without a card."""

import ctypes
import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

CUDA_12 = Path(sysconfig.get_path("purelib")) / "nvidia"
FUSED = re.compile(r"\b(fma|mad)\.\w*\.?f(32|64)|\b(mul|add|sub)\.f(32|64)")


@pytest.fixture(scope="module")
def compile_command():
    listed = Path(os.environ["BDD_PROGRAM"]).resolve().with_name("compile_commands.json")
    for entry in json.loads(listed.read_text()):
        if "nvcc" in entry["command"] and entry["file"].endswith("backend_unity.cu"):
            kept = re.compile(r"-D|-I|-std|--extended-lambda|--fmad")
            nvcc, *flags = shlex.split(entry["command"])
            return [nvcc, *filter(kept.match, flags), entry["file"]]
    assert "CI" not in os.environ or not shutil.which("nvcc"), "the backend was not built"
    pytest.skip("the backend was not built")


def ptx(command, *flags):
    nvcc, *rest = command
    words = [nvcc, *flags, *rest, "-ptx", "-arch=sm_75", "-o", "/dev/stdout"]
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


def test_the_backend_compiles_with_the_headers_of_cuda_12_0(compile_command, tmp_path):
    guard = tmp_path / "guard.h"
    guard.write_text("static_assert(CUDART_VERSION == 12000);\n")
    folders = [CUDA_12 / name / "include" for name in ("cuda_runtime", "cuda_nvcc", "cusparse")]
    code = ptx(compile_command, *(f"-I{folder}" for folder in folders), "-include", guard)
    assert "price_tree_kernel" in code


def test_no_product_is_fused_or_left_for_the_assembler_to_fuse(compile_command):
    assert not FUSED.search(ptx(compile_command))
    assert FUSED.search(ptx([word for word in compile_command if word != "--fmad=false"]))


@pytest.fixture(params=["12.0", "installed"])
def cusparse(request):
    if request.param == "installed":
        nvcc = Path(request.getfixturevalue("compile_command")[0]).resolve()
        return ctypes.CDLL(nvcc.parents[1] / "lib64/libcusparse.so")
    ctypes.CDLL(CUDA_12 / "nvjitlink/lib/libnvJitLink.so.12")
    return ctypes.CDLL(CUDA_12 / "cusparse/lib/libcusparse.so.12")


def test_cusparse_takes_the_shapes_of_the_smallest_exchanges(cusparse):
    index_32, base_zero, float_32 = 2, 0, 0
    # The constructors check an address, and never read from it.
    address, made = ctypes.c_void_p(4096 + 4), ctypes.byref(ctypes.c_void_p())

    def accepts(*shape):
        rows, columns, entries = map(ctypes.c_int64, shape)
        types = (index_32, index_32, base_zero, float_32)
        statuses = [
            cusparse.cusparseCreateCsr(made, rows, columns, entries, *[address] * 3, *types)
        ]
        statuses += [
            cusparse.cusparseCreateDnVec(made, n, address, float_32) for n in (rows, columns)
        ]
        return not any(statuses)

    # One border line, one supplier, one copy among empty rows, and the most that can be counted.
    for shape in [(1, 1, 1), (1, 2, 2), (1, 16, 1), (9, 16, 1), (2**30, 2**31 - 16, 2**27)]:
        assert accepts(*shape), shape
    assert not accepts(-1, 1, 1)
