"""One small graph, written in many ways."""

# ruff: noqa: E501

import json

import networkx as nx

NUMBERS = nx.Graph()
NUMBERS.add_nodes_from(range(1, 10))
NUMBERS.add_edges_from(
    divmod(pair, 10) for pair in (12, 14, 17, 23, 25, 29, 34, 36, 45, 48, 56, 67, 68, 79, 89)
)
NAMES = dict(enumerate(["otter", "mink", "stoat", "vole", "hare", "fox", "lynx", "boar", "elk"], 1))
WORDS = nx.relabel_nodes(NUMBERS, NAMES)


def rows(template, graph=WORDS, *, top="", end=""):
    """A line for each edge. Besides its ends, the template can use a count and two attributes."""
    lines = [
        template.format(u=u, v=v, U=str(u).upper() + "x", V=str(v).upper() + "x", i=i + 1,
                        w=i * i % 5 + 1, f=f"{i * 0.37 + 0.11:.2f}", k=("road", "rail")[i % 3 == 0])
        for i, (u, v) in enumerate(graph.edges)
    ]  # fmt: skip
    return "\n".join(filter(None, [top, *lines, end])) + "\n"


def nodes(template, graph=NUMBERS):
    return "\n".join(template.format(v=v, name=NAMES.get(v), n=v * 37 % 101) for v in graph)


def lists(template, joint=" ", graph=WORDS):
    return "".join(template.format(u, joint.join(map(str, graph[u]))) + "\n" for u in graph)


def matrix(joint=" ", graph=NUMBERS, weight=1):
    cells = nx.to_numpy_array(graph, dtype=int) * weight
    return "".join(joint.join(map(str, row)) + "\n" for row in cells)


def frame(graph=WORDS, **names):
    return nx.to_pandas_edgelist(graph, **names).assign(weight=1.5)


def adjacency(graph=WORDS):
    return nx.to_pandas_adjacency(graph, dtype=int)


HEADERS = [
    "From Bus,To Bus", "fbus,tbus", "FromNodeId,ToNodeId", "SRC_IP,DST_IP", "node_in,node_out",
    "Bus 1,Bus 2", "bus0,bus1", "Protein A,Protein B", "origin_airport,destination_airport",
    "start station name,end station name", "employer,employee", "i,j", "A,B", "Quelle,Ziel",
    "idfrom,idto", "1st_source_id,1st_target_id", "From Person,To Contact",
]  # fmt: skip

READ_AS_WORDS = {
    **{h: rows("L{i},{u},{v},{f},{k}", top=f"line,{h},km,mode") for h in HEADERS},
    **{f"bare {h}": rows("{u},{v}", top=h) for h in HEADERS},
    "reversed": rows("{v};{f};{u}", top="Target;Length;Source"),
    "kinds of end": rows("{k},{u},{k},{v}", top="source_type,source_name,target_type,target_name"),
    "times": rows("09:{i:02},10:{i:02},{u},{v}", top="start,end,who,whom"),
    "dates": rows("2021-03-{i:02},2021-04-{i:02},{u},{v}", top="from,to,lender,borrower"),
    "places": rows("{f},{f}1,{u},{v}", top="x1,x2,city1,city2"),
    "by data": rows("{k},{u},{f},{v}", top="mode,hunter,km,quarry"),
    "commented header": rows("{i}0 {u} {v}", top="# when source target"),
    "markdown": rows("| {u} | {v} |", top="| from | to |\n|---|---|"),
    "numbered columns": rows("{u},{v}", top="0,1"),
    "fenced": rows("{u},{v}", top="```csv", end="```"),
    "units and a total": rows("{u},{v},{f}", top="from,to,length\n,,km", end="Total,,40.5"),
    "titled lists": "sep=,\nWho meets whom\n" + lists("{},{}", ","),
    "joined tables": rows("{u},{v}", top="source,target").replace("\nvole", "\nSource,Target\nvole", 1),
    "listed arrows": rows("{i}. {u} -> {v}, {w}"),
    "linked lists": lists("{} -> {}", " -> "),
    "json matrix with labels": json.dumps({"labels": list(WORDS), "matrix": adjacency().values.tolist()}),
    "json of unnamed columns": json.dumps(frame(source="who", target="whom")[["who", "whom"]].to_dict("list")),
    "json lines of both": nodes('{{"id": "{name}"}}') + "\n" + rows('{{"source": "{u}", "target": "{v}"}}'),
    "arrows": rows("{u} -> {v}"),
    "tight arrows": rows("{u}->{v};"),
    "dashes": rows("{u} -- {v} {f}", top="source -- target"),
    "long arrows": rows("  {u} --> {v} : {k}", top="graph TD"),
    "arrows to lists": lists("{} -> {}", ", "),
    "colons": lists("{}: {}"),
    "colons and commas": lists("{} : {}", ","),
    "tight colons": lists("{}:{}", ","),
    "python lists": "".join(f"{u!r}: {list(WORDS[u])}\n" for u in WORDS),
    "blanks": lists("{} {}"),
    "tabs": lists("{}\t{}", "\t"),
    "tab and commas": lists("{}\t{}", ","),
    "lists in cells": "node,neighbours\n" + lists('{},"{}"', ", "),
    "padded lists": "".join(",".join([u, *WORDS[u], *[""] * 4][:6]) + "\n" for u in WORDS),
    "adjlist": "\n".join(nx.generate_adjlist(WORDS)),
    "named matrix": adjacency().to_csv(),
    "matrix with a corner": "Our matrix\n" + adjacency().to_csv(index_label="name", sep="\t"),
    "matrix with a top": adjacency().to_csv(index=False),
    "matrix with a side": adjacency().to_csv(header=False),
    "matrix from R": adjacency().to_csv(index_label=False, sep=" "),
    "shuffled matrix": adjacency().sort_index().to_csv(),
    "matrix with blanks": adjacency().replace({0: None, 1: "2,5"}).to_csv(sep=";"),
    "printed matrix": adjacency().to_string(),
    "matrix of truths": adjacency().astype(bool).to_csv(),
    **{
        f"json {orient}": frame().to_json(orient=orient)
        for orient in ("records", "columns", "index", "split", "table", "values")
    },
    **{f"json {o} matrix": adjacency().to_json(orient=o) for o in ("columns", "split")},
    "json lines": frame(source="src", target="dst").to_json(orient="records", lines=True),
    "json lines of lists": rows('["{u}", "{v}"]'),
    "json by column": json.dumps(frame(source="from_id", target="to_id").to_dict("list")),
    "json wrapped": json.dumps({"ok": True, "result": frame().to_dict("records")}),
    "json with a header": json.dumps([["source", "target"], *WORDS.edges]),
    "adjacency_data": json.dumps(nx.adjacency_data(WORDS)),
    "cytoscape_data": json.dumps(nx.cytoscape_data(WORDS)),
    "dict of lists": json.dumps(nx.to_dict_of_lists(WORDS)),
    "dict of dicts": json.dumps(nx.to_dict_of_dicts(WORDS)),
    "dict of weights": json.dumps({u: dict.fromkeys(WORDS[u], 2.5) for u in WORDS}),
    "dict of pairs": json.dumps({u: [[v, 3] for v in WORDS[u]] for u in WORDS}),
    "open dict": json.dumps({u: list(out) for u, out in nx.DiGraph(list(WORDS.edges)).adj.items() if out}),
    "nodes with neighbours": json.dumps([{"id": u, "neighbors": list(WORDS[u])} for u in WORDS]),
    "graph format": json.dumps(
        {"graphs": [{"nodes": {v: {} for v in WORDS}, "edges": frame().to_dict("records")}]}
    ),
    "graphology": json.dumps(
        {"nodes": [{"key": v, "attributes": {}} for v in WORDS], "edges": frame().to_dict("records")}
    ),
}  # fmt: skip

READ_AS_NUMBERS = {
    "sizes": rows("{u} {v}", NUMBERS, top="9 15"),
    "edges counted first": rows("{u} {v}", NUMBERS, top="15 9"),
    "lists by position": lists("{1}", " ", NUMBERS),
    "lists below sizes": "9 15\n" + lists("{} {}", " ", NUMBERS),
    "closed lists": lists("{}: {} -1", " ", NUMBERS),
    "matrix with numbered rows": adjacency(NUMBERS).to_csv(header=False),
    "sizes and weights": rows("{u} {v} {w}", NUMBERS, top="9 15"),
    "sizes of a matrix": rows("{u} {v}", NUMBERS, top="9 9 15"),
    "id and buses": rows("{i},{u},{v},{w}", NUMBERS, top="Branch,From Bus,To Bus,Circuit"),
    "numbered lists": lists("{} {}", " ", NUMBERS),
    "numbered adjlist": "\n".join(nx.generate_adjlist(NUMBERS, ",")),
    "numbered arrows": rows("{u}--{v}", NUMBERS),
    "matrix": matrix(),
    "counted matrix": "9\n" + matrix(),
    "weighted matrix": matrix(",", weight=7),
    "matrix with ends": matrix(",").replace("\n", ",\n"),
    "matrix with infinities": matrix("\t", weight=3).replace("0", "inf"),
    "laplacian": "\n".join(" ".join(map(str, r)) for r in nx.laplacian_matrix(NUMBERS).toarray()),
    "numbered matrix": adjacency(NUMBERS).to_csv(),
    "numbered top": adjacency(NUMBERS).to_csv(index=False),
    "any kind": rows("e {u} {v}", NUMBERS, top="c x\np graph 9 15"),
    "no kind": rows("{u} {v}", NUMBERS, top="p 9 15"),
    "edge_index": json.dumps(list(zip(*NUMBERS.edges, strict=True))),
}

DOUBTFUL = {
    "header of words": rows("{u} {v}", top="hunter quarry"),
    "header above codes": rows("g{u},g{v}", NUMBERS, top="Regler,Gen"),
    "time first": rows("17000000{i:02} {u} {v}"),
    "day and hour first": rows("2020-01-05 10:{i:02} {u} {v}", NUMBERS),
    "id first": rows("10{i:02},{u},{v},{f}", NUMBERS),
    "index first": rows("{i} {u} {v}", NUMBERS),
    "kind first": rows("{k}\t{u}\t{v}"),
    "weight first": rows("{f} {u} {v}", NUMBERS),
    "weight between": rows("{u} {f} {v}", NUMBERS),
    "kind between": rows("{u} {k} {v}", NUMBERS),
    "name after id": rows("{u},{U},{v},{V}", NUMBERS),
    "ends of another sort": rows("{u},{v},{k},{k}s", top="hunter,quarry,source,target"),
    "parent after name": "id,name,parent\n" + "".join(f"{v},{NAMES[v]},{v // 2}\n" for v in NUMBERS),
    "teams and scores": rows("{u},{v},{w},{i}", top="host,guest,score1,score2"),
    "total": rows("{u},{v},{w}", NUMBERS, top="from,to,n", end="Sum,15,40"),
    "total beside the ends": rows("L{i},{u},{v}", NUMBERS, top="line,from,to", end="Total,55,92"),
    "unbroken list": lists("{} {}").replace(" ", "\xa0", 3),
    "years": rows("{u},{v},200{w},2005", top="mentor,pupil,start,end"),
    "seconds": rows("{u},{v},15000{i:02}000,15000{i:02}500", NUMBERS, top="a,b,start,end"),
    "layer first": rows("1 {u} {v} 1", NUMBERS),
    "closing mark": rows("{u} {v}", NUMBERS, end="0 0"),
    "lists of children": "root a b\na c d\nb e f\n",
    "full square": "".join(" ".join(str((u * 7 + v * v) % 11 + 1) for v in range(8)) + "\n" for u in range(8)),
    "nan among names": rows("{u},{v}", end="fox,nan\nelk,nan"),
    "json floats": "[[1, 2.0], [2, 3.0], [3, 1.0], [3, 2.0]]",
    "json count": '{"n": 5, "edges": [[0, 1], [1, 2], [2, 3]]}',
    "count in a title": rows("{u},{v}", top="Otters (n = 12)"),
    "surnames": "".join(f"{name} E{i}\n" for name in ("Ann Lee", "Bo Ray", "Cy Poe") for i in range(4)),
    "footer": rows("{u} {v}", NUMBERS, end="15 rows"),
    "count of vertices": rows("{u} {v}", NUMBERS, top="12"),
    "cut off below sizes": rows("{u} {v}", NUMBERS, top="9 21"),
    "floats": rows("{u}.0\t{v}", NUMBERS),
    "grouped": rows('{u}000,"{v},000"', NUMBERS),
    "rounded": rows("{u}23456789012,{v}23456789012", NUMBERS, end="1.23457E+11,223456789012"),
    "zeros": rows("{u},00{v}", NUMBERS, top="source,target"),
    "null": rows("n{u},n{v}", NUMBERS, end="n1,NULL"),
    "database null": rows("{u}\t{v}", end="fox\t\\N"),
    "question mark": rows("{u},{v}", NUMBERS, end="?,3"),
    "gene as date": rows("{U},{V}", end="FOXx,1-Mar"),
    "percent sign": rows("{u} {v}", NUMBERS, end="1 %7\n%7 2"),
    "nearest neighbours": "".join(f"{v} {v % 9 + 1} {(v + 1) % 9 + 1} {(v + 3) % 9 + 1}\n" for v in NUMBERS),
    "counted lists": "".join(f"{u} {len(NUMBERS[u])} {' '.join(map(str, NUMBERS[u]))}\n" for u in NUMBERS),
    "baskets": "ann,tea,jam,ham\nbob,jam,tea\ncy,ham\ndi,tea,ham,jam\n",
    "distances": "".join(" ".join(str(abs(u - v)) for v in range(5)) + "\n" for u in range(5)),
    "half of dimacs": "p edge 9 16\n" + "".join(f"e {u} {v}\n" for u, v in list(NUMBERS.edges)[:8]),
    "half of both ways": "p edge 3 4\ne 1 2\ne 2 1\n",
    "counted pajek": "*Vertices 3\n*Edges 3\n1 2\n",
    "two triples": "[[0, 1, 2], [1, 2, 0]]",
}  # fmt: skip

FOREIGN = {
    "tgf": rows("{u} {v} {k}", NUMBERS, top=nodes("{v} {name}") + "\n#"),
    "tgf of words": rows("{u} {v}", top=nodes("{name} {name}s") + "\n#"),
    "gdf": rows("n{u},n{v}", NUMBERS, top=f"nodedef>name,label\n{nodes('n{v},x{n}')}\nedgedef>node1,node2"),
    "two tables": rows("{u},{v}", NUMBERS, top=f"id,name\n{nodes('{v},{name}')}\n\nsource,target"),
    "vna": rows("{u} {v} 1", top=f"*node data\nID size\n{nodes('{name} {n}')}\n*tie data\nfrom to w"),
    "lgl": "".join(f"# {u}\n" + "".join(f"{v} {len(v)}\n" for v in WORDS[u]) for u in WORDS),
    "bare lgl": "".join(f"# {u}\n" + "".join(f"{v}\n" for v in WORDS[u]) for u in WORDS),
    "multiline adjlist": "\n".join(nx.generate_multiline_adjlist(NUMBERS)),
    "dl": rows("{u} {v}", NUMBERS, top="DL N = 11\nFORMAT = EDGELIST1\nDATA:"),
    "stp": rows("E {u} {v} {w}", NUMBERS, top="33D32945 STP File\nSECTION Graph\nNodes 9\nEdges 15", end="END"),
    "mining": rows("e {u} {v} 0", NUMBERS, top="t # 0\n" + nodes("v {v} {n}")),
    "obj": rows("f {u} {v} 9", NUMBERS, top=nodes("v {v}.5 {n}.0 0.0")),
    "off": rows("3 {u} {v} 0", NUMBERS, top="OFF\n9 15 0\n" + nodes("{v} {n} 0")),
    "ply": "ply\nformat ascii 1.0\nelement vertex 9\nproperty float x\nend_header\n" + nodes("{v} {n} 0"),
    "tulip": rows("(edge {i} {u} {v})", NUMBERS, top='(tlp "2.0"\n(nodes 1..9)', end=")"),
    "prolog": rows("edge({u},{v})."),
    "spaced prolog": rows("edge({u}, {v}).", NUMBERS),
    "tuples": rows("({u}, {v})", NUMBERS),
    "python": rows("G.add_edge('{u}', '{v}')", top="import networkx as nx\nG = nx.Graph()"),
    "braces": rows("{{{u}, {v}}},", NUMBERS),
    "sql": rows("INSERT INTO e VALUES ({u}, {v});", NUMBERS),
    "cypher": rows("CREATE ({u})-[:SEES]->({v})"),
    "turtle": rows(":{u} :eats :{V} .", top="@prefix : <urn:x:> ."),
    "triples": rows("<urn:{u}> <urn:eats> <urn:{V}> ."),
    "yaml": rows("- source: {u}\n  target: {v}"),
    "yaml lists": "".join(f"{u}:\n" + "".join(f"  - {v}\n" for v in WORDS[u]) for u in WORDS),
    "toml": rows('[[edge]]\nfrom = "{u}"\nto = "{v}"'),
    "settings": "name: demo\nversion: 3\nlicence: free\n",
    "ini": "[main]\nhost = here\nport = 80\nuser = me\n",
    "mermaid": rows("{u}[{U}] --> {v}[{V}]", top="graph LR"),
    "tikz": rows("\\draw ({u}) -- ({v});", top="\\begin{tikzpicture}", end="\\end{tikzpicture}"),
    "newick": "(otter:0.1,mink:0.2,(stoat:0.3,vole:0.4):0.5);",
    "netlist": rows("g{i} = AND({u}, {v})"),
    "wcnf": "p wcnf 3 2 9\n9 1 2 0\n1 -2 3 0\n",
    "points": nodes("{v}.25,{n}.5"),
    "numbered points": "NODE_COORD_SECTION\n" + nodes("{v} {n}0 {n}7"),
    "named points": "lat,lon\n" + nodes("5{v}.1,{n}.7"),
    "vertex table": "name,age\n" + nodes("{name},{n}"),
    "names of ids": nodes("{v}\t{name}"),
    "measurements": "length,width,kind\n" + nodes("{v}.1,{v}.4,a"),
    "series": nodes("2020-01-0{v},{n}"),
    "log": nodes("2020-01-01 10:00:0{v} INFO started {name}"),
    "bullets": rows("- {u}, {v}"),
    "weights on ends": rows("{u},{v}:{w}"),
    "json pairs": '[["ann", 3], ["bob", 5], ["cy", 9]]',
    "fasta": nodes(">{name} gene\nACGT"),
    "incidence": "1 1 0 0\n1 0 1 0\n0 1 1 1\n",
    "cut off matrix": "\n".join(adjacency().to_csv().split("\n")[:6]),
    "cut off bare matrix": "\n".join(matrix(",", weight=4).split("\n")[:6]),
    "triangle": "0\n1,0\n0,1,0\n1,0,1,0\n1,1,0,0,0\n",
    "two modes": ",tea,jam,ham\nann,1,0,1\nbob,0,1,1\ncy,1,1,0\ndi,0,0,1\n",
    "status": "Not Found",
    "long status": "502 Bad Gateway\n",
    "denial": "Access denied\n",
    "apology": "Sorry, this file has been removed.\n",
    "page": "<div><p>Please sign in</p></div>",
    "other xml": "<Error><Code>NoSuchKey</Code> <Key>a</Key></Error>",
    "json error": '{"message": "Not Found", "status": 404}',
    "json settings": '{"name": "x", "files": ["a", "b"], "scripts": {"test": "run"}}',
    "json people": '[{"name": "ann", "age": 30}, {"name": "bob", "age": 41}, {"name": "cy", "age": 9}]',
    "json points": "[[0.5, 1.25], [2.5, 3.75], [4.5, 0.125]]",
    "geojson": '{"type": "LineString", "coordinates": [[0.5, 1.5], [2.5, 3.5], [4.5, 5.5]]}',
    "readme": "# Data\n\nThe edges are in the other file.\nAsk us for it.\n",
    "letter": "Dear all,\nhere is the network, as promised\nBest wishes, Ann\n",
}  # fmt: skip

ORDINARY = {
    "ratings": "".join(f"{u} {100 + u * i % 7} {(u + i) % 5 + 1}\n" for u in range(1, 6) for i in (1, 2, 3)),
    "names and ids": "ann,1\nann,2\nbob,2\ncy,1\ncy,3\n",
    "departments": "ann sales\nbob sales\ncy stores\ndi stores\n",
    "weighted tree": "".join(f"{v} {v // 2} {v % 3 + 1}\n" for v in range(1, 12)),
    "weighted path": "1 2 3\n2 3 4\n3 4 5\n",
    "square of edges": "1 2 5 2001\n2 3 1 2002\n3 4 2 2002\n4 1 7 2004\n",
    "matching": "1 2\n3 4\n5 6\n",
    "one edge": "ann bob\n",
    "countries": "NA ZA\nZA BW\nBW NA\nAO NA\n",
    "words": "null void\nvoid none\nnone nil\n",
    "versions": "1.0 1.1\n1.1 1.10\n1.1 1\n1 2.0\n",
    "bits": "0 00\n0 01\n1 10\n01 1\n",
    "terminals": "s 1\ns 2\n1 3\n2 3\n3 t\n",
    "days": "2020-01-01,2020-01-02\n2020-01-02,2020-01-05\n2020-01-01,2020-01-05\n",
    "ontology": "GO:001 GO:002\nGO:002 GO:003\nGO:004 GO:002\n",
    "titles": "Alien: Earth,Heat\nHeat,Dune: Two\nDune: Two,Alien: Earth\n",
    "reactions": "a -> b,b -> c\nb -> c,c -> d\n",
    "dashed": "x--1 x--2\nx--2 x--3\n",
    "operators": "+ -\n- *\n* (\n( +\n",
    "letters": "u v\na b\nb c\nc d\nd a\n",
    "a vertex called p": "p 1 2\nq 1 3\np 2 2\nq 3 1\n",
    "a vertex called total": "net total\ntax total\nnet tax\ntax fee\n",
    "commented edge": "1 2\n#2 9\n2 3\n",
}  # fmt: skip
