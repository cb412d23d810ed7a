"""The package as installed, and the examples in the manual."""

import ast
import doctest
import importlib.metadata
import inspect
import pickle
import re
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
    for page in ("README.md", "docs/python.md")
    for number, (code, output) in enumerate(EXAMPLE.findall((ROOT / page).read_text("utf-8")))
]


@pytest.mark.parametrize(("code", "output"), EXAMPLES)
def test_example(code, output, capsys):
    exec(code, {})
    assert capsys.readouterr().out == output


def test_the_manual_and_the_docstring_have_examples():
    assert len(EXAMPLES) >= 3
    assert doctest.testmod(mc) == (0, 1)


def test_the_version_is_the_librarys():
    version = re.search(r"^  VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)[1]
    assert mc.__version__ == importlib.metadata.version("meancycle") == version


def test_numpy_is_all_that_it_needs():
    code = (
        "import sys; sys.modules.update(networkx=None, scipy=None); import meancycle, numpy;"
        "print(meancycle.max_mean_cycle(numpy.eye(2)).value)"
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
    assert mc.verify(graph, pickle.loads(pickle.dumps(best, protocol)))
    for answer in [
        best,
        mc.verify(graph, best),
        mc.optimal_policy(graph),
        mc.optimal_discounted_policy(graph, 0.5),
        mc.critical_graph(graph),
        mc.max_plus_spectrum(graph),
        mc.throughput({"a": weight}, [("a", "a", 1, 1, 1)]),
    ]:
        assert pickle.loads(pickle.dumps(answer, protocol)) == answer
        assert repr(answer).startswith(f"{type(answer).__name__}(")
        assert len(repr(answer)) < 1500


def test_repr():
    found = mc.max_mean_cycle([("b", "b", Fraction(9, 2))])
    assert repr(found) == "Result(status='optimal', value=Fraction(9, 2), cycle=['b'])"
    assert repr(mc.max_mean_cycle([])) == "Result(status='acyclic')"
