"""Writers of a graph in every layout that is read, as its own programs or people write it.

Each takes a graph on the nodes 0 … n − 1 with a name for each, and returns the file and the network that it holds.
"""

import io
import json
import tempfile
import zipfile
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import openpyxl
import scipy.io
from scipy import sparse

LAYOUTS = {}


def layout(*, ids="names", lone_nodes=True):
    """`ids` is "names", or the number that the layout counts its nodes from."""

    def register(write):
        def run(graph, names, rng):
            graph = nx.relabel_nodes(graph, {node: names[node] if ids == "names" else node + ids for node in graph})
            if not lone_nodes:
                graph.remove_nodes_from(list(nx.isolates(graph)))
            data = write(graph, rng)
            return data if isinstance(data, bytes) else data.encode(), nx.relabel_nodes(graph, str)

        LAYOUTS[write.__name__] = run
        return write

    return register


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def written(write, *arguments, **options):
    write(*arguments, file := io.BytesIO(), **options)
    return file.getvalue()


def edges(graph, rng):
    pairs = list(graph.edges)
    return [rng.sample(pair, 2) for pair in rng.sample(pairs, len(pairs))] if rng.random() < 0.5 else pairs


def matrix(graph):
    return nx.to_numpy_array(graph, dtype=int)


def once(graph):
    """Rows of a node and those of its neighbours that have not had a row, as networkx writes them."""
    return [line.split("\0") for line in nx.generate_adjlist(graph, "\0")]


@layout(lone_nodes=False)
def edge_list(graph, rng):
    return lines(edges(graph, rng), rng.choice(" \t,;"))


@layout(lone_nodes=False)
def weighted_edge_list(graph, rng):
    most = rng.choice([1, 3, 10, 1000])
    return lines([(*pair, rng.randint(1, most)) for pair in edges(graph, rng)], rng.choice(" \t,"))


@layout(lone_nodes=False)
def edge_table(graph, rng):
    rows = [(number, *pair, '"a;b,c"') for number, pair in enumerate(edges(graph, rng))]
    return lines([("name", "bus0", "bus1", "note"), *rows], rng.choice(",;\t"))


@layout(lone_nodes=False)
def r_table(graph, rng):
    rows = [(f'"{number}"', *pair) for number, pair in enumerate(edges(graph, rng), 1)]
    return lines([('""', '"X1"', '"X2"'), *rows], ",")


@layout(lone_nodes=False, ids=101)
def pandas_table(graph, rng):
    return lines([(0, 1), *edges(graph, rng)], ",")


@layout(lone_nodes=False)
def printed_pairs(graph, rng):
    return lines([[tuple(pair)] for pair in edges(graph, rng)])


@layout(lone_nodes=False)
def networkx_edge_list(graph, rng):
    return written(nx.write_edgelist, graph)


@layout()
def all_pairs(graph, rng):
    rows = [(a, b, int(graph.has_edge(a, b))) for a in graph for b in graph]
    return lines([("Var1", "Var2", "Freq"), *rows], ",")


@layout()
def networkx_adjacency(graph, rng):
    return written(nx.write_adjlist, graph)


@layout()
def networkx_multiline(graph, rng):
    return written(nx.write_multiline_adjlist, graph)


@layout()
def adjacency_once(graph, rng):
    return lines(once(graph), rng.choice(" ,\t"))


@layout()
def adjacency_twice(graph, rng):
    return lines([(node, *graph[node]) for node in graph], rng.choice(" ;"))


@layout()
def adjacency_in_cells(graph, rng):
    return lines([("node", "neighbours"), *((node, ";".join(map(str, graph[node]))) for node in graph)], ",")


@layout()
def adjacency_sheet(graph, rng):
    book = openpyxl.Workbook()
    for node in graph:
        book.active.append([node, *graph[node]])
    return written(book.save)


@layout()
def colon_lists(graph, rng):
    separator = rng.choice([" ", ", "])
    count = rng.choice(["", f"{len(graph)}\n"])
    return count + "".join(f"{node}: {separator.join(map(str, graph[node]))}\n" for node in graph)


@layout(ids=1)
def counts_first(graph, rng):
    return lines([(len(graph), len(graph.edges)), *edges(graph, rng)])


@layout(ids=1)
def metis(graph, rng):
    head = len(graph), len(graph.edges)
    if rng.random() < 0.5:
        return lines([head, *(graph[node] for node in graph)])
    return lines(
        [["% weights"], (*head, "011", 2), *((4, 5, *(f"{other} 7" for other in graph[node])) for node in graph)]
    )


@layout(ids=1)
def dimacs(graph, rng):
    kind, tag = rng.choice([("edge", "e"), ("sp", "a"), ("tw", "")])
    rows = [(tag, *pair, *[9] * (tag == "a")) for pair in edges(graph, rng)]
    return lines([("c", "a graph"), ("p", kind, len(graph), len(rows)), *rows])


@layout()
def ucinet_lists(graph, rng):
    number = {node: place for place, node in enumerate(graph, 1)}
    kind, rows = rng.choice([("edgelist1", edges(graph, rng)), ("nodelist1", [(node, *graph[node]) for node in graph])])
    head = f"dl n={len(graph)}, format={kind}\nlabels:\n{','.join(map(str, graph))}\ndata:\n"
    return head + lines(map(number.get, row) for row in rows)


@layout()
def ucinet_matrix(graph, rng):
    return f"DL N = {len(graph)}\nLABELS EMBEDDED\nDATA:\n" + lines(
        [graph, *((node, *row) for node, row in zip(graph, matrix(graph), strict=True))]
    )


@layout(ids=1)
def ucinet_half(graph, rng):
    absent, lower = rng.random() < 0.5, rng.random() < 0.5
    rows = [row[: place + 1 - absent] if lower else row[place + absent :] for place, row in enumerate(matrix(graph))]
    head = f"dl n={len(graph)} format={'lower' if lower else 'upper'}half diagonal {'absent' if absent else 'present'}"
    return f"{head}\ndata:\n{lines(rows)}"


@layout()
def gdf(graph, rng):
    nodes = lines([(f"'{node}'", "'1,2,3'") for node in graph], ",")
    return f"nodedef>name VARCHAR,color VARCHAR\n{nodes}edgedef>node1 VARCHAR,node2 VARCHAR\n{lines(graph.edges, ',')}"


@layout(ids=1)
def tgf(graph, rng):
    label = rng.choice(["", "Site {}", "{}"])
    return lines([*((node, label.format(node - 1)) for node in graph), "#", *edges(graph, rng)])


@layout()
def lgl(graph, rng):
    other = igraph.Graph.from_networkx(graph)
    other.vs["name"], other.es["weight"] = list(map(str, graph)), 2.5
    with tempfile.TemporaryDirectory() as folder:
        other.write_lgl(str(path := Path(folder, "file")), weights=rng.choice([None, "weight"]))
        return path.read_bytes()


@layout(ids=1)
def tntp(graph, rng):
    head = (
        f"<NUMBER OF NODES> {len(graph)}\n<NUMBER OF LINKS> {len(graph.edges)}\n<END OF METADATA>\n\n~\tfrom\tto\t;\n"
    )
    return head + lines([("", *pair, 0.5, ";") for pair in edges(graph, rng)], "\t")


@layout()
def adjacency_json(graph, rng):
    return json.dumps(rng.choice([nx.adjacency_data, nx.to_dict_of_lists, nx.to_dict_of_dicts])(graph))


@layout(ids=0)
def json_matrix(graph, rng):
    return json.dumps(matrix(graph).tolist())


@layout(ids=0)
def npz(graph, rng):
    if (kind := rng.choice(["csr", "csc", "coo", "dia", "bsr", None])) is None:
        return written(lambda file: np.savez_compressed(file, A=matrix(graph), sizes=[1, 2]))
    return written(lambda file: sparse.save_npz(file, sparse.csr_array(matrix(graph)).asformat(kind)))


@layout(ids=1)
def matlab(graph, rng):
    value = rng.choice([sparse.csc_array, np.array])(matrix(graph).astype(rng.choice([float, bool])))
    variables = rng.choice([{"A": value, "title": "x"}, {"Problem": {"name": "x", "id": 7, "A": value}}])
    return written(lambda file: scipy.io.savemat(file, variables, do_compression=rng.random() < 0.5))


@layout(ids=1)
def distances(graph, rng):
    return lines(np.where(matrix(graph), "2.5", np.where(np.eye(len(graph)), "0", "Inf")), rng.choice(", "))


@layout(lone_nodes=False)
def gtfs(graph, rng):
    calls = [(trip, f"{end}/1", 9 + place) for trip, pair in enumerate(graph.edges) for place, end in enumerate(pair)]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as feed:
        feed.writestr(
            "stops.txt", lines([("stop_id", "parent_station"), *((f"{node}/1", node) for node in graph)], ",")
        )
        feed.writestr("stop_times.txt", lines([("trip_id", "stop_id", "stop_sequence"), *calls[::-1]], ","))
    return file.getvalue()


@layout(lone_nodes=False)
def geojson(graph, rng):
    place = {node: [rng.uniform(-9, 9), rng.uniform(40, 50)] for node in graph}
    routes = [[place[a], [0, bend / 10], place[b]] for bend, (a, b) in enumerate(graph.edges)]
    shapes = [({"type": "LineString", "coordinates": route}, {}) for route in routes]
    shapes += [({"type": "Point", "coordinates": place[node]}, {"name": str(node)}) for node in graph]
    features = [{"type": "Feature", "geometry": shape, "properties": properties} for shape, properties in shapes]
    return json.dumps({"type": "FeatureCollection", "features": features})


def routes(graph, rng):
    """A place for each node, and for each edge a route with a bend of its own."""
    place = {node: (round(rng.uniform(-9, 9), 7), round(rng.uniform(40, 50), 7)) for node in graph}
    return place, [[place[a], (0, bend / 10), place[b]] for bend, (a, b) in enumerate(graph.edges)]


@layout(lone_nodes=False)
def kml(graph, rng):
    place, drawn = routes(graph, rng)
    gap = rng.choice([",", ", "])
    marks = [f"<LineString><coordinates>{lines(route, gap)}</coordinates></LineString>" for route in drawn]
    marks += [f"<name>{n}</name><Point><coordinates>{lines([place[n]], gap)}</coordinates></Point>" for n in graph]
    text = f"<kml><Document>{''.join(f'<Placemark>{mark}</Placemark>' for mark in marks)}</Document></kml>"
    if rng.random() < 0.5:
        return text
    with zipfile.ZipFile(file := io.BytesIO(), "w") as kmz:
        kmz.writestr("doc.kml", text)
        kmz.writestr("files/icon.gif", "GIF89a")
    return file.getvalue()


@layout(lone_nodes=False)
def osm(graph, rng):
    place, drawn = routes(graph, rng)
    ids = {point: -number for number, point in enumerate({point: 0 for route in drawn for point in route}, 1)}
    names = {place[node]: f'<tag k="name" v="{node}"/>' for node in graph}
    parts = [f'<node id="{ids[x, y]}" lon="{x}" lat="{y}">{names.get((x, y), "")}</node>' for x, y in ids]
    for way, route in enumerate(drawn):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in route)
        parts.append(f'<way id="{way}">{nodes}<tag k="railway" v="rail"/></way>')
    return f"<osm>{''.join(rng.sample(parts, len(parts)))}</osm>"


@layout()
def sndlib(graph, rng):
    nodes = lines((node, *rng.choice([(), ("(", 8.5, 50, ")")])) for node in graph)
    links = lines((f"L{n} (", *pair, ") 10 0 0 0 ( )") for n, pair in enumerate(edges(graph, rng)))
    return f"?SNDlib native format; type: network; version: 1.0\n# made\nNODES (\n{nodes})\nLINKS (\n{links})\n"


@layout()
def geoda_neighbours(graph, rng):
    rows = (row for node in graph for row in ((node, len(graph[node])), graph[node]))
    return lines([rng.choice([[len(graph)], [0, len(graph), "counties", "FIPS"]]), *rows])


@layout(lone_nodes=False)
def geoda_weights(graph, rng):
    return lines([(0, len(graph), "counties", "FIPS"), *((*pair, 0.5) for pair in graph.to_directed().edges)])
