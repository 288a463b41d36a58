from math import nan

import pytest

from hop_analysis.tables import Quantity, read_table
from hop_model.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(content, *arguments):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, *arguments, option="--decimal")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "depth (mm),force (N)\n0.5,-1200.5\n2,30\n",
        "depth_mm, force_N,\r0.5, -1200.5,\r2, 30,\r",
        'sep=;\ndepth [mm];force [N]\n"0,5";-1.200,5\n\n;\n2;30\nSumme;-1170,5\n',
        "# depth (mm)  force (N)\n5e-1   −1200.5\n2   30\nEnd of run\n",
        "depth force\nmm N\n0,5 -1200,5\n2 30\n",
        "depth / mm\tforce in N\n0,5\t-1\u202f200,5\n2\t30\n",
        'Run,7\nGain,2\ndepth,force\n0.5 mm,"-1,200.5 N"\n2 mm,30 N\n',
        '"depth\n(mm)","force\n(N)"\n0.5,(1200.5)\n2,30\n',
        "depth, mm,force, N\n0.5,-1200.5\n2,30\n\0\0\0",
        "10,20\ndepth_mm,force_N\n0.5,-1200.5\n2,30\n",
        "| depth (mm) | force (N) |\n|---|---|\n| 0.5 | -1200.5 |\n| 2 | 30 |\n",
        "when,depth_mm,force_N,note\n3/4 10:00,0.5,-1200.5,a\n3/4 10:01,2,30\nTotal,2.5,-1170.5\n",
    ],
)
def test_one_table_in_many_forms(read, text):
    table = read(text)
    assert [(c.name, c.unit, c.values.tolist()) for c in table.columns] == [
        ("depth", "mm", [0.5, 2]),
        ("force", "N", [-1200.5, 30]),
    ]
    assert not table.warnings


def test_gaps_are_nan_and_bad_rows_are_named(read):
    table = read("a,b,c\n1,2,3\n4,,6\n7,8,9,5\npaused\n1,2,3\n1,2,3\n")
    assert table.columns[1].values == pytest.approx([2, nan, 2, 2], nan_ok=True)
    assert "line 4" in table.warnings[0]
    assert "1 more" in table.warnings[0]


def test_a_mark_that_could_be_either_needs_the_option(read):
    text = "a;b\n1;1,234\n2;2,468\n"
    with pytest.raises(InputError, match=r"1,234.*--decimal"):
        read(text)
    assert read(text, ",").columns[1].values[0] == 1.234
    assert read(text, ".").columns[1].values[0] == 1234


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"PK\x03\x04\x14", "spreadsheet"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"", "no table"),
        (b"depth,force\n", "no table"),
        (b"a;b\n1;1,5\n2;2.5\n", "mixes decimal marks"),
        (b"a,b\n1,1 N\n2,2 kN\n", "mixes N and kN"),
        (b"1," * 6000, "limits"),
        (b"1,2\n" * (2**22 + 1), "larger than 16 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_choosing_a_column_and_its_unit(read):
    table = read("before_mJ,after_J,force\n1,2,3\n4,5,6\n")

    def choose(keyword, choice=None):
        return table.choose(Quantity.ENERGY, [keyword], choice, option="--it")

    assert choose("before").in_si(Quantity.ENERGY, option="--u") == pytest.approx([1e-3, 4e-3])
    assert choose("x", "2") is choose("x", "AFTER") is choose("x", "after_J") is table.columns[1]
    with pytest.raises(InputError, match=r"--it.*before.*after"):
        choose("energy")
    force = table.columns[2]
    with pytest.raises(InputError, match=r"no unit\. Give --u"):
        force.in_si(Quantity.FORCE, option="--u")
    assert force.in_si(Quantity.FORCE, "lbf", option="--u")[0] == pytest.approx(13.3447, rel=1e-5)
