"""Reading files, and drawing."""

import gzip
import json
import math
import shutil
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import pytest

import meancycle as mc

GRAPH = nx.DiGraph(
    [("a", "b", {"weight": 4.1}), ("b", "a", {"weight": 5}), ("b", "b", {"weight": 3})]
)
LINKS = [{"source": u, "target": v, **data} for u, v, data in GRAPH.edges(data=True)]
FILES = {
    "g.csv": "from,to,weight\na,b,4.1\nb,a,5\nb,b,3\n",
    "g.dot": "digraph { a -> b [weight=4.1]; b -> a [weight=5]; b -> b [weight=3] }",
    "g.graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "g.json": json.dumps({"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "links": LINKS}),
}
ROWS = [("a", "b", Decimal("19.3"), 1), ("b", "a", Fraction(1, 3), 1), ("b", "b", -2, 1)]
ANSWERS = {
    "result": (lambda: mc.max_ratio_cycle(ROWS), 2),
    "cycle": (lambda: mc.best_cycles(ROWS).cycles[1], 1),
    "cycles": (lambda: mc.best_cycles(ROWS), 3),
    "critical": (lambda: mc.critical_graph(ROWS), 2),
    "policy": (lambda: mc.optimal_policy(ROWS, "min_mean"), 1),
    "discounted": (lambda: mc.optimal_discounted_policy(ROWS, 0.5), 2),
    "iteration": (lambda: next(mc.value_iteration(ROWS)), 2),
    "negative cycle": (lambda: mc.find_negative_cycle(ROWS), 1),
    "paths": (lambda: mc.shortest_paths(ROWS, "a"), 1),
    "schedule": (lambda: mc.schedule(ROWS, 30), 0),
    "no schedule": (lambda: mc.schedule(ROWS, 1), 2),
    "nothing": (lambda: None, 0),
}


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="graph.txt", **keywords):
        pack = gzip.compress if name.endswith(".gz") else bytes
        (tmp_path / name).write_bytes(pack(text.encode()))
        return mc.read(tmp_path / name, **keywords)

    return read_text


@pytest.mark.parametrize("packed", ["", ".gz"])
@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_exact_numbers(read, name, packed):
    graph = read(FILES[name], name + packed)
    assert list(graph) == [("a", "b", Fraction(41, 10)), ("b", "a", 5), ("b", "b", 3)]
    best = mc.max_mean_cycle(graph)
    assert (best.value, sorted(best.edges)) == (Fraction(91, 20), [0, 1])
    assert mc.verify(graph, best) and '"4.1"' in mc.draw(graph, best).source


def test_numbered_vertices_are_ints_and_lone_ones_stay(read):
    graph = read("p sp 3 1\na 1 2 7 -2\n")
    assert (list(graph), graph.nodes) == ([(1, 2, 7, -2)], [1, 2, 3])
    assert mc.schedule(graph, 1).start == {1: 0, 2: 9, 3: 0}


def test_the_keywords_are_the_commands_flags(read):
    table = "a title\nx;y;run;shift\na;b;1,5;2\nb;a;-1;1\n"
    keywords = {"skip": 1, "delimiter": ";", "decimal": ",", "absent": -1, "transpose": True}
    graph = read(table, ends=("x", "y"), weight="run", time="shift", **keywords)
    assert list(graph) == [("b", "a", 1.5, 2)]
    gates = "digraph { a [delay=4]; b [delay=5]; a -> b [regs=1]; b -> a [regs=2] }"
    assert mc.max_ratio_cycle(read(gates, vertex_weight="delay", time="regs")).value == 3
    assert len(read("0 1 2\n3 0 4\n5 6 0\n", format="matrix", absent=[0, math.nan])) == 6


def test_rates_stay_rates(read):
    rates = "from,to,rate\nUSD,EUR,0.8\nEUR,USD,1.25\n"
    assert mc.max_mean_cycle(read(rates, product=True)).product == 1
    for found in (
        mc.max_mean_cycle(read(rates, product=True, fee=0.01)),
        mc.max_mean_cycle(read(rates, product=True), product=True, fee=0.01),
    ):
        assert found.value == pytest.approx(0.99)


def test_faults_and_doubts_name_the_line_and_the_keyword(read, tmp_path):
    with pytest.raises(ValueError, match=r"graph.txt:2: .*absent='NaN'"):
        read("from,to,weight\na,b,NaN\n")
    with pytest.warns(mc.InputWarning, match="'--weight' has numbers.* weight=NAME"):
        read("from,to,weight,--weight\na,b,1,2\n")
    with pytest.raises(FileNotFoundError):
        mc.read(tmp_path / "missing.csv")
    for keywords in [{"format": "xls"}, {"delimiter": "::"}, {"decimal": ";"}, {"skip": -1}]:
        with pytest.raises(ValueError, match=next(iter(keywords))):
            read("a b 1\n", **keywords)


def texts_in(svg):
    return [
        element.text
        for element in ElementTree.fromstring(svg).iter()
        if element.tag.endswith("text")
    ]


@pytest.mark.parametrize("name", ANSWERS)
def test_each_answer_is_drawn_with_numbers_as_they_were_written(name, monkeypatch):
    answer, red_edges = ANSWERS[name]
    drawing = mc.draw(ROWS, answer())
    edges = [line for line in drawing.source.splitlines() if "->" in line]
    assert (len(edges), sum("color=red" in line for line in edges)) == (3, red_edges)
    monkeypatch.setenv("PATH", "")
    words = " ".join(texts_in(drawing._repr_svg_())).split() if name != "nothing" else None
    for number in ("19.3", "1/3", "-2"):
        assert f'label="{number}' in drawing.source and number in (words or [number])


def test_a_schedule_is_drawn_with_its_starts():
    rows = [("a", "b", 4)]
    assert '"b: 4"' in mc.draw(rows, mc.schedule(rows, 0)).source


@pytest.mark.parametrize("has_graphviz", [True, False])
def test_names_stay_text(has_graphviz, monkeypatch):
    if not has_graphviz:
        monkeypatch.setenv("PATH", "")
    elif not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    name = '"]; <script>&amp;\\N'
    svg = mc.draw([(name, "\0\ud800", 1)]).svg()
    assert name in texts_in(svg) and ("graphviz" in svg) == has_graphviz


def test_a_large_graph_is_drawn_in_part():
    graph = mc.generate("two_out", 5000)
    source = mc.draw(graph, mc.max_mean_cycle(graph)).source
    assert "of 5000 vertices" in source and source.count("->") < 1500


def test_only_an_answer_of_this_graph_is_drawn():
    with pytest.raises(TypeError, match="answer to draw"):
        mc.draw(ROWS, [0, 1])
    with pytest.raises(ValueError, match="no edge"):
        mc.draw(ROWS[:1], mc.max_mean_cycle(ROWS))
