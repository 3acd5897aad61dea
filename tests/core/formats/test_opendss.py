"""OpenDSS scripts. The links and loads expected here are those that the OpenDSS engine gives."""

import pytest

from weaklink.core import LoadError, load, single_points

RING = """Clear
New Circuit.ring bus1=s
New Line.a bus1=s bus2=a
New Line.b bus1=a bus2=b
New Line.c bus1=B bus2=S
New Load.x bus1=b kW=7
"""


def read(more, **choices):
    return load(f"{RING}{more}\n".encode(), **choices)


def edges(network):
    return {"".join(sorted(network.ids_at(ends))) for ends in network.graph.edges}


@pytest.mark.parametrize(
    "more",
    [
        "Open Line.b 1",
        "open line.B term=2",
        "Open Line.b 1\nClose Line.b 2",
        "disa Line.b",
        "Disable Line.*\nEnable Line.a\nEnable Line.c",
        "Line.b.enabled=no",
        "Edit Line.B en=false",
        "Select Line.b\n~ enabled=n",
        "BatchEdit Line.^b enabled=no",
        "New SwtControl.w SwitchedObj=Line.b SwitchedTerm=1 state=open",
        "New SwtControl.w normal=open\n~ SwitchedObj=Line.b",
        "Open Line.b 1\nNew SwtControl.w SwitchedObj=Line.b normal=closed",
        "New Fuse.w MonitoredObj=Line.b state=[open open open]",
    ],
)
def test_each_way_to_open_a_line(more):
    assert edges(read(more)) == {"as", "bs"}
    assert edges(read(more, keep_off=True)) == {"as", "ab", "bs"}


@pytest.mark.parametrize(
    "more",
    [
        "Open Line.b 1 2\nClose Line.b 1",
        "/* Not now\nDisable Line.b\n*/",
        "! Disable Line.b",
        "New SwtControl.w SwitchedObj=Line.b normal=open action=close",
        "New Reactor.shunt bus1=b kvar=1",
        "New Capacitor.shunt bus1=b bus2=b.4.4.4",
    ],
)
def test_what_changes_no_link(more):
    assert edges(read(more)) == {"as", "ab", "bs"}


@pytest.mark.parametrize(
    "more",
    [
        "New Line.d b z",
        "New object=Line.d\nmore bus1 = B.1.2.3, bus2='z'",
        "New Line.d bus1=b bus2=z// enabled=no",
        "New Line.d like=a bus1=b z",
        "var @end=z\nNew Line.d bus1=b bus2=@end.1.2.3",
        "New Transformer.t buses=(b, y)\n~ bus=z",
        "New Transformer.t wdg=1 bus=b wdg=2 bus=z",
        "New Transformer.t phases=1 windings=3 buses=[b.1 z.1.0 z.0.2]",
        "New Reactor.r bus1=b bus2=z x=1",
    ],
)
def test_each_way_to_write_a_link(more):
    network = read(more)
    assert (edges(network), network.link_count) == ({"as", "ab", "bs", "bz"}, 4)


@pytest.mark.parametrize(
    ("size", "kilowatts"),
    [("", 10), ("like=x", 7), ("kva=100 pf=0.9", 90), ("xfkva=100", 44), ("kwh=7200", 40), ("kw=(100 4 /)", 25)],
)
def test_sources_and_loads(size, kilowatts):
    network = read(f"New Load.y bus1=A.1 {size}\nNew Load.z bus1=a enabled=no")
    assert dict(zip(network.ids, network.utility.demand, strict=True)) == {"s": 0, "a": kilowatts, "b": 7}
    assert network.ids_at(network.utility.sources) == ["s"]


def test_neither_phases_nor_windings_are_spares_for_each_other():
    def singles(more):
        network = read(f"{more}\nNew Load.y bus1=z")
        return [point.id for point in single_points(network, remove="links", measure="supply") if point.lost]

    bank = "\n".join(f"New Transformer.t{phase} phases=1 buses=[b.{phase} z.{phase}]" for phase in "123")
    assert singles(bank) == ["Transformer.t1"]
    assert singles("New Transformer.t1 buses=[b z]\nNew Transformer.t2 buses=[b.1.2.3 z]") == []
    assert sorted(singles("New Transformer.t windings=3 buses=[b y z]")) == ["Transformer.t:1", "Transformer.t:3"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("Redirect Lines.dss", "Line 7: This OpenDSS script goes on in 'Lines.dss'.* Paste"),
        ("compile (C:\\my feeder\\Master.dss)", "goes on in .*Master.dss"),
        ("Open Line.q 1", "'Line.q' is not defined"),
        ("Reduce", "Reduce changes the circuit"),
        ("BatchEdit Line.(a+)+$ enabled=no", "is not followed"),
        ("New Line.d bus1=b", "needs two buses"),
    ],
)
def test_a_script_is_never_read_in_part(more, cause):
    with pytest.raises(LoadError, match=cause):
        read(more)


def test_one_file_of_a_model_says_so():
    assert "only a part of a model" in " ".join(load(b"New Line.a bus1=s bus2=a\n").notes)
    with pytest.raises(LoadError, match="OpenDSS"):
        load(b"Clear\nRedirect Lines.dss\nRedirect Loads.dss\n")
