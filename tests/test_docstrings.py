"""Every public name has a numpydoc docstring that agrees with its signature."""

import inspect
import runpy

import pytest
from numpydoc.docscrape import NumpyDocString

from tests.helpers import ROOT, surface


def public():
    """Each public function, class, method and property, under the name at which it is defined."""
    found = {}
    for home in set(surface.names().values()) - {"distlattice.cli:main"}:
        if ":" in home:
            obj = surface.find(home)
            names = surface.members(obj) if inspect.isclass(obj) else []
            for member in [obj, *(getattr(obj, name, None) for name in names if name[0] != "_")]:
                if callable(member) or isinstance(member, property):
                    found[getattr(member, "fget", member).__qualname__] = member
    return found


PUBLIC = public()


@pytest.mark.parametrize("name", sorted(PUBLIC))
def test_a_docstring_has_a_summary_its_parameters_and_its_result(name):
    obj = PUBLIC[name]
    assert obj.__doc__
    doc = NumpyDocString(inspect.getdoc(obj))
    assert len(doc["Summary"]) == 1 and doc["Summary"][0].endswith(".")
    function = obj.__init__ if inspect.isclass(obj) else obj
    if not inspect.isfunction(function):
        return
    signature = inspect.signature(function)
    entries = doc["Parameters"] + doc["Attributes"]
    documented = [part.strip("* ") for entry in entries for part in entry.name.split(",")]
    assert documented == [name for name in signature.parameters if name != "self" and name[0] != "_"]
    assert all(entry.type and entry.desc for entry in entries + doc["Returns"])
    assert bool(doc["Returns"]) == (signature.return_annotation is not None)


def test_the_reference_page_is_made_from_todays_docstrings():
    """If this fails, run `python scripts/reference.py`."""
    script = runpy.run_path(str(ROOT / "scripts" / "reference.py"))
    text = script["PAGE"].read_text("utf-8")
    assert text == script["page"]()
    summaries = {inspect.getdoc(obj).splitlines()[0].replace("``", "`") for obj in PUBLIC.values()}
    assert [summary for summary in summaries if summary not in text] == []
