"""Encodings, line ends, packing and limits, which all formats share."""

import bz2
import gzip
import lzma

import pytest

import mpc5
from mpc5.io import source
from mpc5.io.options import Options
from mpc5.io.reader import read_graphs
from tests.io.shapes import chain, edges_of

TEXT = "Source,Target\nZoë,José\nJosé,“€”\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(save, encoding, end):
    graph = mpc5.read_graph(save(TEXT.replace("\n", end).encode(encoding)))
    assert edges_of(graph) == chain("Zoë", "José", "“€”")
    assert any("Windows-1252" in note for note in graph.notes) == (encoding == "cp1252")


def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file(save):
    assert mpc5.read_graph(save("Zoë José\nJosé ".encode() + b"\xe8")).labels == [
        "Zoë",
        "José",
        "è",
    ]


def test_a_named_or_declared_encoding(save):
    assert mpc5.read_graph(save("да нет".encode("koi8-r")), encoding="koi8-r").labels == [
        "да",
        "нет",
    ]
    xml = '<?xml version="1.0" encoding="koi8-r"?><graphml><graph><node id="да"/></graph></graphml>'
    assert mpc5.read_graph(save(xml.encode("koi8-r"))).labels == ["да"]


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_packed_whatever_the_name_and_refused_when_cut_or_too_large(save, packer):
    packed = packer.compress(TEXT.encode() * 1000)
    assert len(mpc5.read_graph(save(packed)).edges) == 2
    with pytest.raises(mpc5.Mpc5Error, match="damaged or cut off"):
        mpc5.read_graph(save(packed[:-9]))
    with pytest.raises(mpc5.Mpc5Error, match="--max-bytes"):
        mpc5.read_graph(save(packed), max_bytes=5000)


def test_a_packed_file_that_is_measured_first_is_still_read_whole(save, monkeypatch):
    monkeypatch.setattr(source, "_BLOCK", 16)
    text = "".join(f"{v} {v + 1}\n" for v in range(500))
    assert len(mpc5.read_graph(save(gzip.compress(text.encode()))).edges) == 500


@pytest.mark.parametrize(
    "text",
    [
        "p edge 50000001 0",
        "p tw 99999999999999 1\n1 2",
        "%%MatrixMarket matrix coordinate pattern general\n9000000000 9000000000 1\n1 2",
        "*Vertices 60000000",
        "NAME: x\nDIMENSION: 60000000\nEDGE_DATA_SECTION",
        "% sym unweighted\n% 1 60000000 60000000\n1 2",
        ":~~~~~~~~",
    ],
)
def test_declared_vertices_are_limited_before_anything_is_allocated(save, text):
    with pytest.raises(mpc5.Mpc5Error, match=r"graph, line \d: .* more than the limit"):
        mpc5.read_graph(save(text))


@pytest.mark.parametrize(
    ("start", "opening", "closing", "end"),
    [
        ('{"links": [], "x": ', "[", "]", "}"),
        ("graph [", "x [", "]", "]"),
        ("graph {", "{", "}", "}"),
        ("<graphml><graph/>", "<x>", "</x>", "</graphml>"),
    ],
)
def test_nesting_is_limited_and_the_limit_can_be_raised(save, start, opening, closing, end):
    with pytest.raises(mpc5.Mpc5Error, match=r"line 1: .*--max-depth"):
        mpc5.read_graph(save(start + opening * 100_000 + closing * 100_000 + end))
    assert not mpc5.read_graph(
        save(start + opening * 300 + closing * 300 + end), max_depth=301
    ).labels


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"PK\x03\x04 and so on", {}, "archive or a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 9, {}, "binary|not valid"),
        (b"a b", {"format": "xls"}, "choose from edge-list"),
        (b"a b", {"encoding": "hex"}, "unknown encoding"),
        (b"a b\n\xff c", {"encoding": "ascii"}, "line 2: .*not valid ascii"),
        (b"a b", {"delimiter": "::"}, "one character"),
        (b"a b", {"columns": ["a"]}, "two names"),
        (b"a b", {"index": 2}, "no graph 2"),
    ],
)
def test_refusals(save, content, options, message):
    with pytest.raises(mpc5.Mpc5Error, match=message):
        mpc5.read_graph(save(content), **options)


def test_a_missing_file_is_also_an_os_error(tmp_path):
    with pytest.raises(OSError, match="absent: No such file") as caught:
        mpc5.read_graph(tmp_path / "absent")
    assert isinstance(caught.value, mpc5.Mpc5Error)


SIDE = " ".join(f"{{0}}{v}" for v in range(2200))


@pytest.mark.parametrize(
    ("content", "flag", "edges"),
    [
        ("p edge 2100000 1\ne 1 2\n", "max_vertices", 1),
        (f"graph {{ {{ {SIDE.format('a')} }} -- {{ {SIDE.format('b')} }} }}", "max_bytes", 2200**2),
        (gzip.compress(b"a b" + b"\n" * 2**25, 6), "max_bytes", 1),
    ],
    ids=["vertices", "subgraphs", "blank lines"],
)
def test_a_small_file_that_asks_for_much_needs_a_stated_limit(save, content, flag, edges):
    with pytest.raises(mpc5.Mpc5Error, match=f"limit .*--{flag.replace('_', '-')}"):
        mpc5.read_graph(save(content))
    assert len(mpc5.read_graph(save(content), **{flag: 2**31}).edges) == edges


def test_running_out_of_memory_says_which_file_was_being_read(save, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr("mpc5.io.builders.Builder.finish", exhaust)
    with pytest.raises(MemoryError) as caught:
        mpc5.read_graph(path := save("a b"))
    assert caught.value.__notes__ == [f"while reading {path}"]


def test_progress_rises_through_a_long_file(save):
    shares, text = [], "".join(f"e {v} {v + 1}\n" for v in range(1, 60_000))
    read_graphs(save(f"p edge 60000 1\n{text}"), Options(), None, shares.append)
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] <= 1
