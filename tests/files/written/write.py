"""Writes this folder with the real tools, and answers.tsv by listing every cycle.

Run it here. It needs networkx, pydot, NumPy, SciPy, pandas, Graphviz, LEMON and Boost.Graph.
"""

import json
import random
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

NAMES = ["Dock", "Old Mill", "Kiln", "Zoë", "Yard", "Pier"]
chance = random.Random(12)
graph = nx.DiGraph()
graph.add_nodes_from(NAMES)
for u, v in chance.sample([(u, v) for u in NAMES for v in NAMES if u != v], 14):
    graph.add_edge(u, v, weight=chance.randint(1, 40), time=chance.randint(1, 4))
numbered = nx.convert_node_labels_to_integers(graph)
two_way = nx.Graph(graph)
answers = ["file\tflags\tvalue\tor a message with"]


def answer(name, flags="", of=graph):
    """Records the file's answer, and returns its name."""
    of = of.to_directed()
    values = []
    for cycle in nx.simple_cycles(of):
        edges = [of[u][cycle[(k + 1) % len(cycle)]] for k, u in enumerate(cycle)]
        time = sum(e["time"] for e in edges) if "--ratio" in flags else len(edges)
        values.append(Fraction(sum(e["weight"] for e in edges), time))
    answers.append(f"{name}\t{flags}\t{(min if '--min' in flags else max)(values)}\t")
    return name


nx.write_graphml_xml(graph, answer("networkx.graphml", "--ratio"))
nx.write_graphml_xml(two_way, answer("networkx-two-way.graphml", "--min", two_way))
nx.write_edgelist(numbered, answer("networkx.edgelist", "--ratio"))
nx.nx_pydot.write_dot(graph, answer("networkx.dot", "--ratio"))
nx.nx_pydot.write_dot(two_way, answer("networkx-two-way.dot", "", two_way))
for name, source in ("networkx.json", graph), ("networkx-two-way.json", two_way):
    text = json.dumps(nx.node_link_data(source))
    Path(answer(name, "--min --ratio", source)).write_text(text)
for kind in "canon", "xdot":
    name = answer(f"graphviz-{kind}.dot", "--ratio")
    subprocess.run(["dot", f"-T{kind}", "networkx.dot", "-o", name], check=True)

np.savetxt(answer("numpy.txt"), nx.to_numpy_array(graph, nonedge=-np.inf))
np.savetxt(
    answer("numpy-header.csv", "--min"),
    nx.to_numpy_array(graph, nonedge=np.inf),
    fmt="%g",
    delimiter=",",
    header="travel times",
)
np.savetxt(answer("numpy-zeros.txt", "--min --absent 0"), nx.to_numpy_array(graph), fmt="%4d")
np.savetxt(answer("numpy-nan.txt", "--absent nan"), nx.to_numpy_array(graph, nonedge=np.nan))
np.savetxt(answer("numpy-edges.txt"), list(numbered.edges(data="weight")))
scipy.io.mmwrite(answer("scipy.mtx"), nx.to_scipy_sparse_array(graph, dtype=np.uint32))

frame = nx.to_pandas_adjacency(graph, nonedge=np.nan)
frame.to_csv(answer("pandas.csv"))
frame.to_csv(answer("pandas-german.csv"), sep=";", decimal=",", encoding="cp1252")
frame.to_csv(answer("pandas-corner.tsv"), sep="\t", index_label="from/to", encoding="utf-16")
frame.to_csv(answer("pandas-bare.csv"), index=False, header=False)
frame.to_csv(answer("pandas-top.csv"), index=False)
frame.to_csv(answer("pandas-side.csv"), header=False)
frame.iloc[::-1].to_csv(answer("pandas-reordered.csv"))
pd.DataFrame(frame.values).to_csv(answer("pandas-numbered.csv"))
nx.to_pandas_edgelist(graph).to_csv(answer("pandas-edges.csv", "--ratio"))

with tempfile.TemporaryDirectory() as folder:
    program = f"{folder}/write_peers"
    subprocess.run(["c++", "-std=c++17", "write_peers.cc", "-llemon", "-o", program], check=True)
    rows = [f"{u} {v} {e['weight']} {e['time']}" for u, v, e in numbered.edges(data=True)]
    subprocess.run([program], input="\n".join([str(len(NAMES)), *rows]), text=True, check=True)
for name in "lemon.lgf", "boost.graphml", "boost.dot":
    answer(name, "--ratio")
answer("boost-labels.dot")
Path("answers.tsv").write_text("\n".join(answers) + "\n")
