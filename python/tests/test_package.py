"""The package as installed, and the examples in the manual."""

import ast
import doctest
import importlib.metadata
import inspect
import pickle
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from enumeration import ROOT

import meancycle as mc

PACKAGE = Path(mc.__file__).parent
EXAMPLE = re.compile(r"^```python\n(.*?)^```\n(?:\s*```output\n(.*?)^```)?", re.M | re.S)
EXAMPLES = [
    pytest.param(code, output, id=f"{page}-{number}")
    for page in ["README.md", *sorted(p.relative_to(ROOT) for p in ROOT.glob("docs/**/*.md"))]
    for number, (code, output) in enumerate(EXAMPLE.findall((ROOT / page).read_text("utf-8")))
]
PROGRAMS = [*ROOT.glob("python/examples/*.py"), *ROOT.glob("tests/compat/*/*.py")]


@pytest.mark.parametrize(("code", "output"), EXAMPLES)
def test_example(code, output, capsys, tmp_path, monkeypatch):
    """It runs in a copy of examples/data, as the manual's commands do."""
    monkeypatch.chdir(shutil.copytree(ROOT / "examples/data", tmp_path / "data"))
    exec(code, {})
    assert capsys.readouterr().out == output


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: str(path.relative_to(ROOT)))
def test_program(program):
    printed = subprocess.check_output([sys.executable, program], text=True)
    assert printed == Path(f"{program}.expected").read_text()


def test_the_reference_has_each_call_under_its_own_heading_with_its_signature():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    calls = [name for name in mc.__all__ if inspect.isfunction(getattr(mc, name))]
    for name in calls:
        signature = re.search(rf"^### {name}\n\n```text\n{name}\((.*?)\)", page, re.M | re.S)
        assert signature, name
        documented = re.findall(r"(?:^|,)\s*\**(\w+)", signature[1])
        assert documented == list(inspect.signature(getattr(mc, name)).parameters)


def test_the_manual_and_the_docstring_have_examples():
    assert len(EXAMPLES) >= 3 and len(PROGRAMS) >= 2
    assert doctest.testmod(mc) == (0, 1)


def test_the_version_is_the_librarys():
    version = re.search(r"^  VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)[1]
    assert mc.__version__ == importlib.metadata.version("meancycle") == version


def test_numpy_is_all_that_it_needs():
    code = (
        "import sys; sys.modules.update(networkx=None, scipy=None, pandas=None, rustworkx=None);"
        "sys.modules.update(igraph=None); import meancycle, numpy;"
        "print(meancycle.max_mean_cycle(numpy.ones((2, 2))).value)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "1.0\n"
    needs = [need for need in importlib.metadata.requires("meancycle") if "extra" not in need]
    assert [re.match(r"\w+", need)[0] for need in needs] == ["numpy"]


def test_the_stub_lists_the_compiled_part():
    assert (PACKAGE / "py.typed").exists()
    stub = ast.parse((PACKAGE / "_core.pyi").read_text())
    declared = {part.name for part in stub.body if isinstance(part, ast.FunctionDef | ast.ClassDef)}
    assert declared == {name for name, part in vars(mc._core).items() if callable(part)}


def test_each_call_has_a_docstring():
    for name in mc.__all__:
        part = getattr(mc, name)
        if inspect.isfunction(part) or inspect.isclass(part):
            assert not part.__doc__.startswith(f"{name}("), name


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("weight", [3, 0.1, Fraction(10**30, 7)])
@pytest.mark.parametrize("graph_of", [nx.cycle_graph, nx.path_graph])
def test_answers_pickle_and_print_briefly(protocol, weight, graph_of):
    graph = graph_of(200, nx.DiGraph)
    graph.edges[0, 1]["weight"] = weight
    best = mc.max_mean_cycle(graph)
    for call in (mc.solve, mc.optimal_policy, mc.schedule, mc.best_cycles):
        assert mc.verify(graph, pickle.loads(pickle.dumps(call(graph), protocol)))
    for answer in [
        best,
        mc.verify(graph, best),
        mc.optimal_policy(graph),
        mc.optimal_discounted_policy(graph, 0.5),
        mc.critical_graph(graph),
        mc.max_plus_spectrum(graph),
        mc.shortest_paths(graph, 0),
        mc.schedule(graph),
        mc.best_cycles(graph),
        mc.solve_mdp([[0]] * 200, [weight] * 200),
        mc.size_buffers({"a": weight, "b": 1}, [("a", "b")], serial=True),
        mc.throughput({"a": weight}, [("a", "a", 1, 1, 1)]),
    ]:
        assert pickle.loads(pickle.dumps(answer, protocol)) == answer
        assert repr(answer).startswith(f"{type(answer).__name__}(")
        assert len(repr(answer)) < 1500


def test_repr():
    found = mc.max_mean_cycle([("b", "b", Fraction(9, 2))])
    assert repr(found) == "Result(status='optimal', value=Fraction(9, 2), cycle=['b'])"
    assert repr(mc.max_mean_cycle([])) == "Result(status='acyclic')"
