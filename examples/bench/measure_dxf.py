"""Usage: measure_dxf.py FILE [REACH [PICTURE.svg]]

Prints as JSON what ezdxf finds in a DXF file, in the file's own unit. With REACH, it also finds the least
distance below that between the curves of two parts that snug wrote.
"""

import collections
import html
import itertools
import json
import math
import sys

from ezdxf import colors, recover
from ezdxf.math import Vec2

# Chords stray from a curve by at most this share of its size.
FLATNESS = 1e-5


def curves_in(entities, document, layer="0", colour=7):
    """Yields each simple entity with the layer and the colour that it is drawn in."""
    for entity in entities:
        own_layer = layer if entity.dxf.layer == "0" else entity.dxf.layer
        own_colour = entity.dxf.get("color", 256)
        if entity.dxf.hasattr("true_color"):
            own_colour = entity.rgb
        elif own_colour == 0:
            own_colour = colour
        elif own_colour == 256:
            own_colour = document.layers.get(own_layer).color if own_layer in document.layers else 7
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from curves_in(copy.virtual_entities(), document, own_layer, own_colour)
        elif entity.dxftype() in ("LWPOLYLINE", "POLYLINE"):
            yield from ((piece, own_layer, own_colour) for piece in entity.virtual_entities())
        else:
            yield entity, own_layer, own_colour


def points_of(entity):
    kind = entity.dxftype()
    if kind == "LINE":
        return Vec2.list([entity.dxf.start, entity.dxf.end])
    if kind in ("ARC", "CIRCLE"):
        return Vec2.list(entity.flattening(FLATNESS * entity.dxf.radius))
    if kind == "ELLIPSE":
        return Vec2.list(entity.flattening(FLATNESS * entity.dxf.major_axis.magnitude))
    if kind == "SPLINE":
        spline = entity.construction_tool()
        return Vec2.list(spline.approximate(40 * spline.count))
    return []


def name_of(colour):
    if colour == 7:
        return "#000000"
    return "#%02x%02x%02x" % tuple(colors.aci2rgb(colour) if isinstance(colour, int) else colour)


def distance_to(point, start, end):
    along = end - start
    share = min(1, max(0, (point - start).dot(along) / (along.dot(along) or 1)))
    return point.distance(start + along * share)


def least_gap(lines_by_part, reach):
    """Lines are cut far shorter than the reach, so two that cross have ends that are close."""
    cells = collections.defaultdict(lambda: collections.defaultdict(list))
    side = 1.25 * reach
    for part, lines in lines_by_part.items():
        for start, end in lines:
            count = math.ceil(4 * start.distance(end) / reach)
            for step in range(count):
                piece = start.lerp(end, step / count), start.lerp(end, (step + 1) / count)
                cells[piece[0].x // side, piece[0].y // side][part].append(piece)
    least = reach
    for (x, y), parts in cells.items():
        for beside in itertools.product((x - 1, x, x + 1), (y - 1, y, y + 1)):
            for one, other in itertools.product(parts, cells.get(beside, ())):
                if one != other:
                    for piece, line in itertools.product(parts[one], cells[beside][other]):
                        least = min(least, distance_to(piece[0], *line), distance_to(piece[1], *line))
    return least


def draw(path, strokes, texts, box):
    width, height = box[2] - box[0], box[3] - box[1]
    margin = max(width, height) / 50
    with open(path, "w", encoding="utf-8") as picture:
        view = (box[0] - margin, -box[3] - margin, width + 2 * margin, height + 2 * margin)
        picture.write('<svg xmlns="http://www.w3.org/2000/svg" viewBox="%f %f %f %f">' % view)
        for colour, points in strokes:
            listed = " ".join("%f,%f" % (point.x, -point.y) for point in points)
            picture.write(f'<polyline fill="none" stroke="{colour}" stroke-width="{margin / 8}" points="{listed}"/>')
        for text in texts:
            place = "translate(%f %f) rotate(%f)" % (text["x"], -text["y"], -text["angle"])
            anchor = ("start", "middle", "end")[text["align"] % 3]
            picture.write(f'<text transform="{place} scale({text["height"] / 7})" font-size="10" text-anchor="{anchor}">')
            picture.write(html.escape(text["text"]) + "</text>")
        picture.write("</svg>")


def measure(path, reach=None, picture=None):
    document, auditor = recover.readfile(path)
    for insert in document.query("INSERT"):
        # LibreCAD writes a z scale of 0, which ezdxf divides by.
        insert.dxf.zscale = insert.dxf.zscale or 1
    lengths, kinds = collections.Counter(), collections.Counter()
    strokes, texts, lines_by_part = [], [], collections.defaultdict(list)
    for whole in document.modelspace():
        part = dict(whole.get_xdata("SNUG")).get(1071) if whole.has_xdata("SNUG") else None
        for entity, layer, colour in curves_in([whole], document):
            kinds[entity.dxftype()] += 1
            points = points_of(entity)
            if points:
                lines = list(zip(points, points[1:]))
                lengths[layer + " " + name_of(colour)] += sum(start.distance(end) for start, end in lines)
                strokes.append((name_of(colour), points))
                lines_by_part[part] += lines
            elif entity.dxftype() == "TEXT":
                at, own = entity.ocs().to_wcs(entity.get_placement()[1]), entity.dxf
                place = {"x": at.x, "y": at.y, "angle": own.rotation, "height": own.height, "align": own.halign}
                texts.append({"text": own.text, "layer": layer, **place})
    lines_by_part.pop(None, None)
    xs, ys = ([point[axis] for _, points in strokes for point in points] or [0] for axis in (0, 1))
    box = [min(xs), min(ys), max(xs), max(ys)]
    if picture:
        draw(picture, strokes, texts, box)
    return {
        "faults": [fault.message for fault in auditor.errors + auditor.fixes],
        "unit": document.units,
        "lengths": lengths,
        "kinds": kinds,
        "texts": texts,
        "box": box,
        "parts": len(lines_by_part),
        "gap": reach and least_gap(lines_by_part, float(reach)),
    }


json.dump(measure(*sys.argv[1:]), sys.stdout)
