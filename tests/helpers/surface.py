"""Describes the public surface as plain data.

`python -m tests.helpers.surface` prints it, to store at a release.
"""

import argparse
import inspect
import json
from importlib import import_module

PACKAGES = ["distlattice", "distlattice.tiling", "distlattice.birkhoff", "distlattice.export"]
PACKAGES += ["distlattice.chemistry"]
# Public classes that no package exports.
RETURNED = ["distlattice.core.shards:Shard", "distlattice.core.distribution:Distribution"]
RETURNED += ["distlattice.tiling.symmetry:Symmetry", "distlattice.constraints.engine:Solution"]
RETURNED += [f"distlattice.constraints.matrices:AlternatingSignMatrix{end}" for end in ("", "Lattice")]
RETURNED += [f"distlattice.constraints.patterns:Pattern{end}" for end in ("", "Lattice")]
RETURNED += ["distlattice.stable.engine:StableMatching", "distlattice.core.estimate:Estimate"]
OPERATORS = ["__iter__", "__contains__", "__eq__", "__hash__", "__le__", "__lt__", "__and__", "__or__"]
OPERATORS += ["__sub__", "__call__", "__str__", "__bool__", "_repr_svg_"]


def parameters(function):
    return [
        [name, p.kind.name, *([] if p.default is p.empty else [repr(p.default)])]
        for name, p in inspect.signature(function).parameters.items()
    ]


def members(kind):
    own = {name for base in kind.__mro__ if base.__module__.startswith("distlattice") for name in vars(base)}
    own |= set(getattr(kind, "__dataclass_fields__", ()))
    return sorted(name for name in own if name[0] != "_" or name in OPERATORS)


def names():
    """Each way to import a public object, with the path at which the object is defined."""
    paths = [f"{package}:{name}" for package in PACKAGES for name in import_module(package).__all__]
    objects = {path: find(path) for path in [*paths, *RETURNED, "distlattice.cli:main"]}
    return {
        path: obj.__name__ if inspect.ismodule(obj) else f"{obj.__module__}:{obj.__name__}"
        for path, obj in objects.items()
    }


def find(path):
    module, _, name = path.partition(":")
    return getattr(import_module(module), name) if name else import_module(module)


def describe(obj):
    if not inspect.isclass(obj):
        return {"parameters": parameters(obj)}
    methods = {name: getattr(obj, name, None) for name in members(obj)}
    return {
        "bases": [base.__name__ for base in obj.__mro__[1:] if base.__name__ in (*exported(), "ValueError")],
        "parameters": parameters(obj.__init__) if inspect.isfunction(obj.__init__) else [],
        "members": {name: parameters(m) if inspect.isroutine(m) else None for name, m in methods.items()},
    }


def exported():
    return import_module("distlattice").__all__


def flags():
    """For each command, each flag's number of values, choices and default."""
    top = import_module("distlattice.cli.arguments").parser()
    [commands] = (action for action in top._actions if isinstance(action, argparse._SubParsersAction))
    return {
        name: {
            flag: [action.nargs, list(action.choices or ()), action.default]
            for action in command._actions
            for flag in action.option_strings or [action.metavar or action.dest]
        }
        for name, command in {"": top, **commands.choices}.items()
    }


def surface():
    paths = names()
    objects = {home: describe(find(home)) for home in paths.values() if ":" in home}
    return {"paths": paths, "objects": objects, "flags": flags()}


def dump(data, depth=0):
    """JSON with a line for each name."""
    if not isinstance(data, dict) or not data:
        return json.dumps(data)
    lines = (f"{' ' * (depth + 1)}{json.dumps(key)}: {dump(value, depth + 1)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"


if __name__ == "__main__":
    print(dump(surface()))
