"""Reading back what an SVG picture shows."""

from xml.etree import ElementTree

import numpy as np

from distlattice.export.writing import render


def picture(obj, **options):
    return ElementTree.fromstring(render(obj, ".svg", **options))


def groups(svg, role):
    return svg.findall(f"{{*}}g[@class='{role}']")


def polygons(svg, role):
    return [
        (group.get("fill"), np.array([point.split(",") for point in shape.get("points").split()], float))
        for group in groups(svg, role)
        for shape in group
    ]


def lines(svg, role):
    return [line for group in groups(svg, role) for line in group[0].get("d").split("M")[1:]]


def texts(svg):
    return [text.text for text in svg.findall(".//{*}text")]


def discs(svg, role):
    return np.array([(c.get("cx"), c.get("cy")) for group in groups(svg, role) for c in group], float)


def segments(svg, role):
    return np.array([[point.split(",") for point in line.split()] for line in lines(svg, role)], float)


def labelled(svg, role="label"):
    """Each text, with its lines joined, and where it stands."""
    return {
        " ".join(line.text for line in group): np.mean(
            [(float(t.get("x")), float(t.get("y"))) for t in group], 0
        )
        for group in groups(svg, role)
    }


def colours(svg):
    return {element.get(part) for element in svg.iter() for part in ("fill", "stroke")} - {None, "none"}
