import pytest

import mpc5
from mpc5.io.options import Options
from mpc5.io.tables import read_table

WEIGHTS = {"ann": (1.5,), "007": (2.0,), "Zoë": (1250.0,)}
FORMS = [
    "ann 1.5\n007 2\nZoë 1250",
    "ann 1,5\n007 2\nZoë 1250",
    "vertex,weight\r\nann,1.5\r\n007,2\r\nZoë,1.25e3\r\n",
    "Name;Gewicht\nann;1,5\n007;2\nZoë;1.250,0\n",
    'ann,"1,5"\n007,2\nZoë,1 250\n',
    'who,price\nann,$1.50\n007,$2.00\nZoë,"$1,250.00"\n',
    "ann\t150%\n007\t200 %\nZoë\t125000%\n",
    "Our weights,,\n,,\nnode,kg,\nann,1.5,\n\n007,2,\nZoë,1250,\nTotal,1253.5,\n",
    "# made in May 2020\nann,1.5\n#old one\n007,2\nZoë,1250\nann,1.50\n",
    "weight\tname\n1.5\tann\n\uff12\t007\n1250\tZoë\n",
    "sep=;\nann;1.5\n007;2\nZoë;1250\n",
    ",name,score\n0,ann,1.5\n1,007,2\n2,Zoë,1250\n",
    ",0\nann,1.5\n007,2\nZoë,1250\n",
    '"name" "mass"\n"1" "ann" 1.5\n"2" "007" 2\n"3" "Zoë" 1250\n',
    "age,Weight (kg),id\n3,1.5,ann\n4,2,007\n5,1250,Zoë\n",
    "id,colour,size\nann,red,1.5\n007,red,2\nbob,red,NA\nZoë,blue,1250\n",
    "id,weight\n(text),(kg)\nann,1.5\nid,weight\n007,2\nZoë,1250\n",
]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", FORMS)
def test_weights_as_people_save_them(save, text, encoding):
    assert read_table(save(text.encode(encoding)), Options(), 1).rows == WEIGHTS


@pytest.mark.parametrize(
    "text",
    [
        "New York,-74.5,40\n#2,3,4.25\n",
        "New York,(74.5),40\n#2,3,4.25\n",
        "city;lat;lon\nNew York;40;\u221274,5\n#2;4,25;3\n",
        "id\tz\ty\tx\nNew York\t0\t40\t-74.5\n#2\t0\t4.25\t3\n",
    ],
)
def test_places(save, text):
    assert read_table(save(text), Options(), 2).rows == {"New York": (-74.5, 40), "#2": (3, 4.25)}


def test_a_row_with_no_value_is_left_out_with_a_note(save):
    table = read_table(save("id,weight\na,\nb,2\n"), Options(), 1)
    assert table.rows == {"b": (2,)}
    assert "line 2, 'a,', lacks a number" in table.notes[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1\nb,2\na,3\n", "line 3: 'a' has other numbers on line 1"),
        ('a,7\nb,"1,234"\n', "line 2: '1,234' may be 1234 or 1.234"),
        ("a;7\nb;1.234\n", "line 2: '1.234' may be 1234 or 1.234"),
        ("a;1,5\nb;2.5\n", "line 2: '2.5' has another decimal mark"),
        ("a,1\nb,heavy\nc,2\n", "line 2: expected a number, not 'heavy'"),
        ("a,12kg\nb,1\nc,2\n", "line 1: expected a number, not '12kg'"),
        ("a,1\nb,1e999\n", "line 2: '1e999' is too large"),
        ("id,weight\na,1,5\nb,2,5\n", "line 2: .*more cells"),
        ("a,1\nb,2,5\n", "line 2: .*more cells"),
        ("a,1,5\nb,2,5\n", "line 1: which cells"),
        ("a,1\n,2\n", "line 2: .*no label"),
        ("a,b\nb,c\n", "expected rows of a label and a number"),
        ("", "expected rows"),
    ],
)
def test_nothing_is_guessed(save, text, message):
    with pytest.raises(mpc5.Mpc5Error, match=message):
        read_table(save(text), Options(), 1)
