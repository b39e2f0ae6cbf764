"""--memory, --shards and the temporary files, as a user meets them."""

import gzip
import json
import re
import shutil
import subprocess
import sys

import pytest
from cli_support import COMMAND, EXAMPLES, ROOT, cycle_text, files_in, run, summary

from mincut_cli._system.budget import MIB, format_size, parse_size
from mincut_cli._system.memory import free_memory

linux = pytest.mark.skipif(sys.platform != "linux", reason="the limit is enforced on Linux only")
# A small parent, since a child's peak memory starts at its parent's.
MEASURED = (
    sys.executable,
    "-c",
    "import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr);"
    "sys.exit(status)",
    *COMMAND,
)


def within(size, *words, **settings):
    result = run(*words, "-t", 2, "--memory", size, command=MEASURED, **settings)
    assert int(result.stderr.split()[-1]) * 1024 <= parse_size(size)
    return result


@pytest.fixture(scope="module")
def social(tmp_path_factory):
    """The benchmark's graph with λ = 3, small, and its answer. It takes about 70M in memory."""
    folder, compiler = tmp_path_factory.mktemp("social"), shutil.which("c++")
    if compiler is None:
        pytest.skip("the generator needs a compiler")
    source = ROOT / "benchmarks" / "huge_graph.cpp"
    subprocess.run(
        [compiler, "-std=c++17", f"-I{ROOT}/csrc", source, "-o", folder / "make"], check=True
    )
    words = [folder / "make", folder / "g.txt", "30000", "2000000", "3", "random"]
    return folder / "g.txt", json.loads(subprocess.check_output(words))


@linux
def test_every_output_is_the_same_within_the_budget(social, tmp_path):
    path, answer = social

    def outputs(kind):
        files = [tmp_path / f"{kind}.{suffix}" for suffix in ("json", "cut", "critical")]
        words = ["-o", files[0], "--cut", files[1], "--critical-edges", files[2]]
        return [*words, "--cut-format", "edges", "--largest-component", "--json"], files

    words, expected = outputs("whole")
    whole = json.loads(run(path, *words).stdout)
    whole["smaller_side"] = min(whole["cut"]["sizes"])
    assert {key: whole[key] for key in answer} == answer

    spool = tmp_path / "spool"
    spool.mkdir()
    for graph, data in ((path, b""), ("-", gzip.compress(path.read_bytes(), 1))):
        words, files = outputs("streamed")
        result = within("56M", graph, *words, input=data, env={"TMPDIR": str(spool)})
        found = json.loads(result.stdout)
        assert "streaming the edges" in result.stderr and "m is unknown" in result.stderr
        assert (found["m"], found["merged_edges"], found["cut"]["volumes"]) == (None, None, None)
        assert [file.read_bytes() for file in files] == [file.read_bytes() for file in expected]
        assert files_in(spool) == []


@linux
def test_conductance_makes_the_counts_exact(social):
    expected = summary(social[0], "--conductance")
    found = json.loads(within("56M", social[0], "--conductance", "--json").stdout)
    assert found | {"seconds": 0} == expected | {"seconds": 0}


@linux
def test_cuts_can_stream(social):
    assert within("48M", "cuts", social[0], "--count").stdout == f"{social[1]['num_cuts']}\n"


@linux
@pytest.mark.parametrize("kind", ["social", "cycle", "names", "metis"])
def test_a_refusal_names_a_size_that_is_enough(social, tmp_path, kind):
    path, n = tmp_path / "g.txt", 300_000
    if kind == "social":
        path = social[0]
    elif kind == "metis":
        path.write_text(
            f"{n} {n}\n" + "".join(f"{(v - 1) % n + 1} {(v + 1) % n + 1}\n" for v in range(n))
        )
    else:
        path.write_text(
            re.sub(r"\d+", r"v\g<0>", cycle_text(n)) if kind == "names" else cycle_text(n)
        )
    output = tmp_path / "cactus.json"
    output.write_text("mine")
    for size in ("1M", "36M" if kind == "social" else "44M"):
        check = within if size != "1M" else lambda *w, **s: run(*w[1:], "-t2", "--memory=1M", **s)
        message = check(size, path, "-o", output, status=1).stderr
        needed = re.search(rf"--memory {size} is too little .* needs up to (\w+)", message)[1]
        assert output.read_text() == "mine"
        within(needed, path, "-o", tmp_path / "enough.json")


@linux
@pytest.mark.parametrize("kind", ["weights", "comments"])
def test_what_grows_with_the_input_counts_against_the_budget(tmp_path, kind):
    """Isolated vertices: their distinct weights must be halved, or their comments counted."""
    path, n = tmp_path / "g.metis", 1_100_000
    if kind == "weights":
        path.write_text(f"{n} 0 10\n" + "".join(f"{7 * v + v * v % 5}\n" for v in range(n)))
    else:
        path.write_text(f"{n} 0 10\n" + "%\n%\n%\n%\n1\n" * n)
    for size in ("70M", "100M", "110M", "120M"):
        within(size, path, "--file-vertex-weights", status=(0, 1))
    within("200M", path, "--file-vertex-weights")


@linux
def test_an_output_that_takes_memory_of_its_own(tmp_path):
    words = [EXAMPLES / "petersen.metis", "-o", tmp_path / "cactus.json.xz"]
    needed = re.search(r"try (\w+)", within("40M", *words, status=1).stderr)[1]
    within(needed, *words)


def test_a_graph_that_fits_is_not_streamed():
    result = run("-", "--memory", "1G", "--json", input=cycle_text(50_000))
    assert json.loads(result.stdout)["m"] == 50_000 and result.stderr == ""


@linux
def test_the_default_budget_honours_ulimit():
    limited = ("bash", "-c", 'ulimit -v 256000; exec "$@"', "bash", *COMMAND)
    assert summary("-", "-t", 1, input=cycle_text(100_000), command=limited)["lambda"] == 2


def test_a_temporary_folder_that_cannot_be_used(social):
    words, data = ["-", "--memory", "48M", "-t", 2], social[0].read_bytes()
    error = run(*words, input=data, env={"TMPDIR": "/no/such"}, status=1).stderr
    assert "/no/such: No such file or directory; set TMPDIR" in error


def test_shards_on_the_command_line(tmp_path):
    (tmp_path / "part-0.tsv.gz").write_bytes(gzip.compress(b"1\t2\n2\t3\n"))
    (tmp_path / "part-1.tsv").write_text("")
    parts = sorted(tmp_path.iterdir())
    found = summary("--shards", *parts, "-", "-o", tmp_path / "c.json", input="3,1\n2,1\n")
    assert (found["n"], found["m"], found["merged_edges"], found["num_cuts"]) == (3, 3, 1, 3)
    assert "missing: No such file" in run("--shards", *parts, "missing", status=1).stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--memory", "200"], "with its unit"),
        (["--memory", "0G"], "with its unit"),
        (["--shards", "./g.txt"], "named twice"),
        (["--shards", "h.txt", "-o", "h.txt", "--to", "json"], "h.txt"),
        (["--scheduler", "local"], "needs --shards"),
        (["--shards", "-", "--scheduler", "local"], "standard input"),
        (["--shards", "--scheduler", "local", "--conductance"], "exact degrees"),
    ],
)
def test_wrong_usage(tmp_path, words, message):
    for name in ("g.txt", "h.txt"):
        (tmp_path / name).write_text(cycle_text(4))
    assert message in run("g.txt", *words, status=2, cwd=tmp_path).stderr


def test_sizes():
    sizes = [parse_size(text) for text in ("200M", "1.5g", "4GiB", "64 KB")]
    assert sizes == [200 * MIB, 1536 * MIB, 4096 * MIB, 65536]
    for text in "-1G", "G":
        with pytest.raises(ValueError, match="a size with its unit"):
            parse_size(text)
    assert [format_size(size) for size in (MIB + 1, 1025 * MIB, 4096 * MIB)] == ["2M", "1.1G", "4G"]


@pytest.mark.parametrize(
    ("membership", "files", "free"),
    [
        ("0::/job/step", {"job/step/memory.max": "max"}, 8192),
        (
            "0::/job/step",
            {"job/memory.max": "5000", "job/memory.stat": "anon 900\nfile 4000"},
            4100,
        ),
        (
            "4:memory:/job",
            {
                "memory/job/memory.limit_in_bytes": "5000",
                "memory/job/memory.stat": "total_rss 2000",
            },
            3000,
        ),
        ("0::/job", {"job/memory.max": "5000", "job/memory.high": "4000"}, 4000),
        ("4:memory:/", {"memory/memory.stat": "hierarchical_memory_limit 700\ntotal_rss 9"}, 691),
    ],
)
def test_the_default_budget_honours_control_groups(tmp_path, membership, files, free):
    files = files | {"self/cgroup": membership, "meminfo": "MemTotal: 99 kB\nMemAvailable:  8 kB"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert free_memory(str(tmp_path), str(tmp_path)) == free


@linux
def test_components_of_distinct_weights_are_halved_within_the_budget(tmp_path):
    n = 1_500_000
    weights = "".join(f"{v}\n" for v in range(1, n + 1))
    (path := tmp_path / "g.metis").write_text(f"{n} 0 10\n{weights}")
    answer = json.loads(within("210M", path, "--file-vertex-weights", "--json").stdout)
    assert answer["cut"]["weights"] == [n * (n + 1) // 4] * 2
