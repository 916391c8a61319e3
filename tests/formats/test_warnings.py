"""Reading leaves the warnings of the process alone, and gives none for files that it reads in full."""

import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest

import distlattice as dl

GRAPHML = b"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="k" for="node" attr.name="note"/>
<graph edgedefault="directed">
<node id="a"><port name="p"><port name="q"/></port><data key="k">first</data></node><node id="b"/>
<edge source="a" target="b" sourceport="p"/>
</graph></graphml>"""
FILES = {
    GRAPHML: [("a", "b")],
    rb"[('\alpha\\d', '\delta\777')]": [("\alpha\\d", "\\delta\\777")],
    rb"a b {'label': '\d'}": [("a", "b")],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("data", FILES)
def test_what_libraries_warn_of_is_read_in_silence(data):
    assert list(dl.read_graph(BytesIO(data)).edges) == FILES[data]


def test_threads_that_read_leave_the_filters_as_they_were():
    def read(data):
        dl.read_graph(BytesIO(data))
        return list(warnings.filters)

    before, interval = read(GRAPHML), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            seen = list(pool.map(read, [*FILES] * 40))
    finally:
        sys.setswitchinterval(interval)
    assert all(filters == before for filters in [*seen, warnings.filters])
