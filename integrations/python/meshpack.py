"""Reads and writes meshpack's containers, and every other format that the `meshpack` command knows.

    mesh = meshpack.read("run.mpk", step=40)
    mesh.points, mesh.point_data["pressure"], mesh.to_vtk(), mesh.to_meshio()
    meshpack.write("copy.mpk", mesh, level="max")

It needs NumPy and the command, which does all decoding and hands over plain arrays through a pipe. VTK and meshio are
imported only when asked for. ParaView loads this same file as a reader plugin. The manual is docs/python.md.
"""

import bisect
import contextlib
import dataclasses
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from types import MappingProxyType
from typing import Any, Iterator, List, Mapping, Optional, Tuple

import numpy as np

__all__ = ["Cells", "Field", "Mesh", "MeshError", "Set", "info", "read", "steps", "write"]

#: VTK's number for each name of a cell type. The names are meshio's.
CELL_TYPES = {
    "vertex": 1, "poly_vertex": 2, "line": 3, "poly_line": 4, "triangle": 5, "triangle_strip": 6, "polygon": 7,
    "pixel": 8, "quad": 9, "tetra": 10, "voxel": 11, "hexahedron": 12, "wedge": 13, "pyramid": 14,
    "penta_prism": 15, "hexa_prism": 16, "line3": 21, "triangle6": 22, "quad8": 23, "tetra10": 24,
    "hexahedron20": 25, "wedge15": 26, "pyramid13": 27, "quad9": 28, "hexahedron27": 29, "quad6": 30, "wedge12": 31,
    "wedge18": 32, "hexahedron24": 33, "triangle7": 34, "line4": 35, "polyhedron": 42,
    "VTK_LAGRANGE_CURVE": 68, "VTK_LAGRANGE_TRIANGLE": 69, "VTK_LAGRANGE_QUADRILATERAL": 70,
    "VTK_LAGRANGE_TETRAHEDRON": 71, "VTK_LAGRANGE_HEXAHEDRON": 72, "VTK_LAGRANGE_WEDGE": 73,
    "VTK_LAGRANGE_PYRAMID": 74,
}
_TYPE_NAMES = {number: name for name, number in CELL_TYPES.items()}
_POLYHEDRON = CELL_TYPES["polyhedron"]


class MeshError(Exception):
    """A file or a mesh is not sound, or the command cannot be run. The message has the place and the cause."""


# The mesh


@dataclasses.dataclass(eq=False)
class Cells:
    """Cells of any mix of types, with VTK's numbers and node order. Cell i is `indices[offsets[i]:offsets[i + 1]]`.

    `faces` has, for each polyhedron in turn, its number of faces and then the size and the points of each.
    """

    types: np.ndarray
    offsets: np.ndarray
    indices: np.ndarray
    faces: Optional[np.ndarray] = None

    def __len__(self) -> int:
        return len(self.types)

    @classmethod
    def from_blocks(cls, blocks) -> "Cells":
        """Takes pairs of a type and its rows, or a dict of them. The row of a polyhedron is the list of its faces."""
        parts = []
        for kind, rows in blocks.items() if isinstance(blocks, Mapping) else blocks:
            number = CELL_TYPES.get(re.sub(r"(?<=^polyhedron)\d+|(?<=^polygon)\d+", "", str(kind)), kind)
            if isinstance(number, str):
                raise MeshError(f"there is no cell type {kind!r}; choose from {', '.join(CELL_TYPES)}")
            faces = None
            if number == _POLYHEDRON:
                faces = _concat([part for cell in rows for part in ([len(cell)], *([len(f), *f] for f in cell))])
                rows = [np.unique(np.concatenate(cell)) for cell in rows]
            if isinstance(rows, np.ndarray) and rows.ndim == 2:
                sizes, indices = np.full(len(rows), rows.shape[1]), rows.ravel()
            else:
                sizes, indices = [len(row) for row in rows], _concat(rows)
            parts.append(cls(np.full(len(rows), number), _starts(sizes), indices, faces))
        return _join_cells(parts)

    def blocks(self) -> List[Tuple[Any, Any]]:
        """The cells in their order, cut wherever the type or the size changes. Undoes `from_blocks`."""
        sizes, polyhedra, blocks = np.diff(self.offsets), self._polyhedra(), []
        cuts = np.flatnonzero((np.diff(self.types) != 0) | (np.diff(sizes) != 0)) + 1
        for start, end in zip([0, *cuts], [*cuts, len(self)]) if len(self) else ():
            kind = int(self.types[start])
            if kind == _POLYHEDRON:
                rows = [next(polyhedra) for _ in range(start, end)]
            else:
                rows = self.indices[self.offsets[start]:self.offsets[end]].reshape(end - start, sizes[start])
            blocks.append((_TYPE_NAMES.get(kind, kind), rows))
        return blocks

    def _walk_faces(self) -> Tuple[np.ndarray, np.ndarray]:
        """The places in `faces` that hold a polyhedron's number of faces, and those that hold a face's size."""
        stream, cells, faces, at = [] if self.faces is None else self.faces.tolist(), [], [], 0
        while at < len(stream):
            cells.append(at)
            at += 1
            for _ in range(stream[at - 1]):
                faces.append(at)
                at += 1 + stream[at]
        return np.array(cells, np.int64), np.array(faces, np.int64)

    def _face_points(self) -> np.ndarray:
        """Which entries of `faces` are points."""
        is_point = np.ones(len(self.faces), bool)
        is_point[np.concatenate(self._walk_faces())] = False
        return is_point

    def _polyhedra(self) -> Iterator[List[np.ndarray]]:
        cells, faces = self._walk_faces()
        for starts in np.split(faces, np.searchsorted(faces, cells[1:])):
            yield [self.faces[at + 1:at + 1 + self.faces[at]] for at in starts]


@dataclasses.dataclass(eq=False)
class Field:
    """An array with a row for each "point", "cell" or "corner", or any rows on the "mesh"."""

    name: str
    values: np.ndarray
    location: str = "point"
    role: Optional[str] = None
    component_names: Optional[List[str]] = None
    indices: Optional[np.ndarray] = None
    quantized: Optional[dict] = None
    extras: Optional[dict] = None


@dataclasses.dataclass(eq=False)
class Set:
    """A named group of the kind "point", "cell" or "face". A face is a row of a cell and the number of its face."""

    name: str
    kind: str
    members: np.ndarray
    role: Optional[str] = None
    code: Optional[int] = None
    values: Optional[np.ndarray] = None
    extras: Optional[dict] = None


class Mesh:
    """All that one step of a file holds. `cells` is a `Cells`, or what `Cells.from_blocks` takes."""

    def __init__(self, points, cells=(), *, point_data=None, cell_data=None, field_data=None, fields=(), sets=(),
                 time=None, title=None, grid=None, attachments=(), extras=None, quantized=None):
        self.points = np.asarray(points)
        self.cells = cells if isinstance(cells, Cells) else Cells.from_blocks(cells)
        self.fields, self.sets, self.attachments = list(fields), list(sets), list(attachments)
        self.time, self.title, self.grid, self.extras, self.quantized = time, title, grid, extras or {}, quantized
        for location, data in ("point", point_data), ("cell", cell_data), ("mesh", field_data):
            self.fields += [Field(name, np.asarray(values), location) for name, values in (data or {}).items()]

    def __repr__(self) -> str:
        fields, sets = ([item.name for item in items] for items in (self.fields, self.sets))
        return f"<meshpack.Mesh: {len(self.points)} points, {len(self.cells)} cells, fields {fields}, sets {sets}>"

    def _data(self, location: str) -> Mapping[str, np.ndarray]:
        return MappingProxyType({field.name: field.values for field in self.fields if field.location == location})

    point_data = property(lambda self: self._data("point"), doc="The values by name. Add or remove in `fields`.")
    cell_data = property(lambda self: self._data("cell"), doc=point_data.__doc__)
    field_data = property(lambda self: self._data("mesh"), doc=point_data.__doc__)

    def to_meshio(self):
        """A `meshio.Mesh`, with the cells in their order."""
        return _to_meshio(self)

    def to_vtk(self, blocks: bool = False):
        """A VTK dataset with a mask for each set, or with `blocks` a multiblock dataset with a block for each."""
        return _to_vtk_blocks(self) if blocks else _to_vtk(self, self.sets)

    @staticmethod
    def of(data) -> "Mesh":
        """The mesh for a `meshio.Mesh` or any VTK dataset. Blocks are joined, with a set for each."""
        if isinstance(data, Mesh):
            return data
        if hasattr(data, "cells_dict") and not hasattr(data, "IsA"):
            return _with_masks_as_sets(_from_meshio(data))
        if hasattr(data, "IsA"):
            return _with_masks_as_sets(_from_vtk(data))
        raise TypeError(f"expected a mesh of meshpack, meshio or VTK, found {type(data).__name__}")


def _concat(arrays) -> np.ndarray:
    filled = [array for array in arrays if len(array)]
    return np.concatenate(filled) if filled else np.zeros(0, np.int64)


def _starts(sizes) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def _join_cells(parts: List[Cells]) -> Cells:
    faces = _concat(part.faces for part in parts if part.faces is not None)
    return Cells(_concat(part.types for part in parts), _starts(_concat(np.diff(part.offsets) for part in parts)),
                 _concat(part.indices for part in parts), faces if len(faces) else None)


def _lose(message: str) -> None:
    warnings.warn(f"meshpack: {message}", stacklevel=2)


# Files


def info(path, **flags) -> dict:
    """What `meshpack info --json` says: `steps`, `times`, counts, fields and sets. It decodes no array."""
    with _command(["info", os.path.abspath(path), "--json"], flags) as process:
        text = process.stdout.read()
    return json.loads(text)


def steps(path, **flags) -> Iterator[Mesh]:
    """Every step in turn. This is much quicker than `read` for each, and holds one step at a time."""
    with _command(["convert", os.path.abspath(path), "-", "--to", "unpacked", "--quiet"], flags) as process:
        yield from _receive(process.stdout)


def read(path, step: Optional[int] = None, **flags) -> Mesh:
    """One step of a file, counted from 0, or from the end if negative."""
    if step is not None and step < 0:
        step += info(path)["steps"]
        if step < 0:
            raise MeshError(f"{path}: the file has fewer steps than that")
    with contextlib.closing(steps(path, step=step, **flags)) as meshes:
        mesh = next(meshes)
        if next(meshes, None):
            _lose(f"{path} has several steps, and only the first is read; choose one with step=")
    return mesh


def write(path, meshes, **flags) -> None:
    """Writes a mesh of meshpack, meshio or VTK, or an iterable of them as time steps, whole or not at all.

    The flags are those of `meshpack convert`: `level="max"`, `append=True`, `quantize=[14, "pressure=10"]`.
    """
    is_one = not hasattr(meshes, "__iter__") or hasattr(meshes, "IsA")
    words = ["convert", "-", os.path.abspath(path), "--from", "unpacked", "--quiet"]
    with _command(words, {"force": True, **flags}) as process:
        _send(process.stdin, map(Mesh.of, [meshes] if is_one else meshes))


def _program() -> List[str]:
    if os.environ.get("MESHPACK"):
        return [word.strip('"') for word in shlex.split(os.environ["MESHPACK"], posix=os.name != "nt")]
    found = shutil.which("meshpack")
    if not found:
        raise MeshError("the command meshpack is not on the PATH; install it, or name it in the variable MESHPACK")
    return [found]


def _flag_words(flags: dict) -> Iterator[str]:
    for name, given in flags.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                yield flag if value is True else f"{flag}={value}"


@contextlib.contextmanager
def _command(words: List[str], flags: dict) -> Iterator[subprocess.Popen]:
    """Runs the command beside the block. Its failure becomes a MeshError, and its other messages become warnings."""
    # Messages go to a file, since a second pipe could fill up while the first is read.
    with tempfile.TemporaryFile() as log:
        try:
            process = subprocess.Popen([*_program(), *words, *_flag_words(flags)], stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE, stderr=log, env={**os.environ, "NO_COLOR": "1"})
        except OSError as error:
            raise MeshError(f"the command meshpack cannot be run: {error}") from None
        is_cut = False
        try:
            yield process
        except (BrokenPipeError, _Cut):
            is_cut = True
        finally:
            # A command that is left early ends by itself: it finds no end mark in its input, or its output closed.
            for pipe in process.stdin, process.stdout:
                with contextlib.suppress(OSError):
                    pipe.close()
            process.wait()
        log.seek(0)
        lines = [re.sub(r"^meshpack: ", "", line) for line in log.read().decode(errors="replace").splitlines()]
    for line in lines:
        if line.startswith("warning: "):
            _lose(line[len("warning: "):])
    if process.returncode or is_cut:
        causes = "\n".join(line for line in lines if not line.startswith("warning: "))
        raise MeshError(causes or f"the command meshpack stopped early, with status {process.returncode}")


# The pipe, whose layout is in docs/formats/unpacked.md

_MAGIC = b"meshpack unpacked 1\n"
_NUMBER_TYPES = {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)} | {"float32", "float64"}


class _Cut(Exception):
    """The pipe ended before its end mark."""


def _receive(pipe) -> Iterator[Mesh]:
    def take(kind: str, count: int) -> np.ndarray:
        array = np.empty(count, np.dtype(kind).newbyteorder("<"))
        if pipe.readinto(array.view(np.uint8)) != array.nbytes:
            raise _Cut
        return array

    if take("uint8", len(_MAGIC)).tobytes() != _MAGIC:
        raise MeshError("the command meshpack and meshpack.py are not of the same version")
    while length := take("uint32", 1)[0]:
        step = json.loads(take("uint8", length).tobytes())
        yield _from_record(_from_json(step["mesh"], [take(*array) for array in step["arrays"]]))


def _send(pipe, meshes: Iterator[Mesh]) -> None:
    pipe.write(_MAGIC)
    for mesh in meshes:
        arrays = []
        described = _to_json(_to_record(mesh), arrays)
        text = json.dumps({"arrays": [[array.dtype.name, array.size] for array in arrays], "mesh": described}).encode()
        pipe.write(len(text).to_bytes(4, "little") + text)
        for array in arrays:
            pipe.write(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1).view(np.uint8))
    pipe.write(bytes(4))


def _from_json(value, arrays: list):
    if isinstance(value, list):
        return [_from_json(item, arrays) for item in value]
    if not isinstance(value, dict):
        return value
    if "$array" in value:
        return arrays[value["$array"]]
    if "$number" in value:
        return float(value["$number"])
    return {re.sub(r"^\$", "", name): _from_json(item, arrays) for name, item in value.items()}


def _to_json(value, arrays: list):
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, (np.ndarray, bytes)):
        arrays.append(np.frombuffer(value, np.uint8) if isinstance(value, bytes) else value)
        return {"$array": len(arrays) - 1}
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": json.dumps(value)}
    if isinstance(value, (list, tuple)):
        return [_to_json(item, arrays) for item in value]
    if isinstance(value, dict):
        return {re.sub(r"^\$", "$$", name): _to_json(item, arrays) for name, item in value.items()}
    return value


def _from_record(mesh: dict) -> Mesh:
    def made(kind, record: dict):
        return kind(*(record.get(part.name) for part in dataclasses.fields(kind)))

    for field in mesh["fields"]:
        values, components = field["values"], field.pop("components")
        values = np.array(values, object) if isinstance(values, list) else values
        field.update(values=values.reshape(-1, components) if components > 1 else values,
                     component_names=field.pop("componentNames", None))
    for group in mesh["sets"]:
        group["members"] = group["members"].reshape((-1, 2) if group["kind"] == "face" else -1)
    return Mesh(mesh["points"].reshape(-1, 3), made(Cells, mesh["cells"]),
                fields=[made(Field, field) for field in mesh["fields"]],
                sets=[made(Set, group) for group in mesh["sets"]],
                time=float(mesh["time"]) if "time" in mesh else None,
                **{name: mesh.get(name) for name in ("title", "grid", "attachments", "extras", "quantized")})


def _to_record(mesh: Mesh) -> dict:
    def record(item, **changes) -> dict:
        return {name: value for name, value in {**vars(item), **changes}.items() if value is not None}

    def field_record(field: Field) -> dict:
        values = _storable(field.values, f"field {field.name!r}")
        return record(field, values=values.ravel().tolist() if values.dtype == object else values,
                      components=math.prod(values.shape[1:]), indices=_exactly(field.indices, "a field's indices"),
                      component_names=None, componentNames=field.component_names)

    def set_record(group: Set) -> dict:
        return record(group, members=_exactly(group.members, f"set {group.name!r}"),
                      values=_exactly(group.values, f"set {group.name!r}", np.float64))

    cells = {name: _exactly(array, f"cells.{name}", np.uint8 if name == "types" else np.uint32)
             for name, array in record(mesh.cells).items()}
    return record(mesh, points=_points(mesh), cells=cells, fields=[field_record(field) for field in mesh.fields],
                  sets=[set_record(group) for group in mesh.sets])


def _points(mesh: Mesh) -> np.ndarray:
    """The points as rows of three floats."""
    points = np.asarray(mesh.points)
    if points.size and (points.ndim != 2 or points.shape[1] > 3):
        raise MeshError(f"the points must be rows of up to 3 numbers, but have the shape {points.shape}")
    if points.dtype.name != "float32":
        points = _exactly(points, "the points", np.float64)
    if not points.size:
        return points.reshape(0, 3)
    return points if points.shape[1] == 3 else np.pad(points, [(0, 0), (0, 3 - points.shape[1])])


def _exactly(values, what: str, kind=np.uint32) -> Optional[np.ndarray]:
    """The same numbers in another type, where NumPy would wrap or round in silence."""
    if values is None:
        return None
    values = np.asarray(values)
    if values.dtype == kind:
        return values
    if values.dtype.kind in "iuf":
        with np.errstate(invalid="ignore"):
            cast = values.astype(kind)
            if np.all((cast == values) & (cast.astype(values.dtype) == values) | (cast != cast)):
                return cast
    raise MeshError(f"{what}: not every value can be {np.dtype(kind).name}")


def _storable(values, what: str) -> np.ndarray:
    """The values in a number type that a mesh has, or as strings."""
    values = np.atleast_1d(values)
    if values.dtype.kind == "S":
        values = np.char.decode(values)
    if values.dtype.kind in "UTO" and all(isinstance(value, str) for value in values.flat):
        return values.astype(object)
    wider = {"bool": np.uint8, "float16": np.float32}.get(values.dtype.name)
    if not wider and values.dtype.name not in _NUMBER_TYPES:
        raise MeshError(f"{what} holds {values.dtype.name}; a mesh holds integers, float32, float64 and strings")
    return values.astype(wider or values.dtype.newbyteorder("="), copy=False)


# Sets and corner fields, for the libraries that have only arrays on points and cells. The masks are those that the
# command writes to a .vtu: `set:rim`, `material.3:steel`, `boundary.faces:inlet` with bit k for a cell's face k.

_MASK_NAME = re.compile(r"(set|material|object|smoothing|boundary)(\.faces)?(?:\.(0|-?[1-9]\d{0,14}))?:(.*)", re.S)
_MAX_MASKS = 256


def _plain_fields(mesh: Mesh, masked: List[Set]) -> List[Field]:
    """The fields on points, cells and the mesh under distinct names, with a mask for each set of `masked`."""
    if len(masked) > _MAX_MASKS:
        _lose(f"{len(masked)} sets are too many for a mask each, and are left out; take them as blocks")
        masked = []
    fields = [_on_points(field, mesh) if field.location == "corner" else field for field in mesh.fields]
    named = {}
    for field in filter(None, fields + [_mask(group, mesh) for group in masked]):
        name = _free_name(field.name, named.setdefault(field.location, {}))
        named[field.location][name] = dataclasses.replace(field, name=name, values=_storable(field.values, name))
    return [field for fields in named.values() for field in fields.values()]


def _free_name(name: str, taken) -> str:
    return next(free for n in range(1, len(taken) + 2) if (free := f"{name}_{n}" if n > 1 else name) not in taken)


def _on_points(field: Field, mesh: Mesh) -> Optional[Field]:
    rows = np.arange(len(field.values)) if field.indices is None else field.indices
    has_row = rows < len(field.values)
    points, given = mesh.cells.indices[has_row], field.values[rows[has_row]]
    values = np.full((len(mesh.points), *given.shape[1:]), "" if given.dtype == object else 0, given.dtype)
    values[points] = given
    if not np.all((values[points] == given) | (given != given)):
        return _lose(f"corner field {field.name!r} is left out, because the corners of a point differ in it")
    return dataclasses.replace(field, values=values, location="point", indices=None)


def _mask(group: Set, mesh: Mesh) -> Field:
    location, members = "point" if group.kind == "point" else "cell", np.asarray(group.members, np.int64)
    mask = np.zeros(len(mesh.points if location == "point" else mesh.cells), np.uint8)
    if group.kind == "face":
        cells, faces = members.reshape(-1, 2).T
        if np.any(faces > 7):
            _lose(f"the mask of set {group.name!r} lacks the edges of a polygon after its eighth")
        np.bitwise_or.at(mask, cells[faces < 8], (1 << faces[faces < 8]).astype(np.uint8))
    else:
        mask[members] = 1
    code = "" if group.code is None else f".{group.code}"
    return Field(f"{group.role or 'set'}{'.faces' * (group.kind == 'face')}{code}:{group.name}", mask, location)


def _with_masks_as_sets(mesh: Mesh) -> Mesh:
    for field in list(mesh.fields):
        match, mask = _MASK_NAME.fullmatch(field.name), field.values
        if not match or mask.dtype != np.uint8 or mask.ndim != 1 or field.location == "mesh":
            continue
        role, is_faces, code, name = match.groups()
        if is_faces and field.location == "cell":
            kind, members = "face", np.argwhere(np.unpackbits(mask[:, None], axis=1, bitorder="little"))
        elif not is_faces and np.all(mask < 2):
            kind, members = field.location, np.flatnonzero(mask)
        else:
            continue
        mesh.fields.remove(field)
        mesh.sets.append(Set(name, kind, members, None if role == "set" else role, code and int(code)))
    return mesh


# meshio


def _to_meshio(mesh: Mesh):
    import meshio

    points, blocks, given = _points(mesh), [], mesh.cells.blocks()
    is_mirrored = _has_older_wedges(points, _concat(rows for kind, rows in given if kind == "wedge"))
    for kind, rows in given:
        if kind == "polyhedron":
            kind, rows = f"{kind}{len(np.unique(_concat(rows[0])))}", [[f.astype(int) for f in cell] for cell in rows]
        elif kind in ("pixel", "voxel"):
            kind, rows = "quad" if kind == "pixel" else "hexahedron", rows[:, [0, 1, 3, 2, 4, 5, 7, 6][:rows.shape[1]]]
        elif kind == "wedge" and is_mirrored:
            rows = rows[:, [0, 2, 1, 3, 5, 4]]
        try:
            blocks.append(meshio.CellBlock(str(kind), rows if isinstance(rows, list) else rows.astype(int)))
        except KeyError:
            raise MeshError(f"this meshio has no cells of the type {kind}") from None
    starts = _starts([len(block.data) for block in blocks])
    spans, sets = list(zip(starts, starts[1:])), {"point": {}, "cell": {}}
    for group in (group for group in mesh.sets if group.kind != "face"):
        members = np.asarray(group.members, np.int64)
        if group.kind == "cell":
            members = np.sort(members)
            cuts = np.searchsorted(members, starts)
            members = [members[cuts[i]:cuts[i + 1]] - starts[i] for i in range(len(blocks))]
        sets[group.kind][_free_name(group.name, sets[group.kind])] = members
    plain = Mesh(points, fields=_plain_fields(mesh, [group for group in mesh.sets if group.kind == "face"]))
    cell_data = {name: [values[start:end] for start, end in spans] for name, values in plain.cell_data.items()}
    return meshio.Mesh(points, blocks, dict(plain.point_data), cell_data, dict(plain.field_data), *sets.values())


def _has_older_wedges(points: np.ndarray, wedges: np.ndarray) -> bool:
    """Whether most wedges have their first triangle wound outward, as VTK long had it and meshio does not."""
    corners = points[wedges.reshape(-1, 6)[:, :4]]
    return np.sign(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() < 0


def _from_meshio(given) -> Mesh:
    starts = _starts([len(block.data) for block in given.cells])
    sets = [Set(name, "point", np.asarray(members)) for name, members in given.point_sets.items()]
    for name, parts in given.cell_sets.items():
        # meshio keeps the tags of Gmsh's geometry among its sets, though they are not cells.
        if name == "gmsh:bounding_entities":
            _lose(f"{name} is not a set of cells, and is left out")
            continue
        members = (np.asarray(part, np.int64) + start for part, start in zip(parts, starts) if part is not None)
        sets.append(Set(name, "cell", _concat(members)))
    return Mesh(given.points, [(block.type, block.data) for block in given.cells], sets=sets,
                point_data=given.point_data, field_data=given.field_data,
                cell_data={name: _concat(parts) for name, parts in given.cell_data.items()})


# VTK

#: The array in which VTK and ParaView look for a dataset's time.
_TIME = "TimeValue"
#: VTK's kind of attribute for each role, and the numbers of components that it allows.
_ATTRIBUTES = {"scalar": (0, (1, 2, 3, 4)), "vector": (1, (3,)), "normal": (2, (3,)), "texcoord": (3, (1, 2, 3)),
               "tensor": (4, (6, 9))}


def _vtk():
    """The modules of VTK that are used here. All of `vtk` would take seconds to import."""
    from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkFiltersCore
    from vtkmodules.util import numpy_support

    return vtkCommonCore, vtkCommonDataModel, vtkFiltersCore, numpy_support


def _arrays_of(data) -> dict:
    return {"point": data.GetPointData(), "cell": data.GetCellData(), "mesh": data.GetFieldData()}


def _to_vtk_array(values: np.ndarray):
    core, _, _, support = _vtk()
    rows = values.reshape(len(values), math.prod(values.shape[1:]))
    if values.dtype != object:
        return support.numpy_to_vtk(np.ascontiguousarray(rows), deep=True)
    array = core.vtkStringArray()
    array.SetNumberOfComponents(rows.shape[1])
    for text in rows.flat:
        array.InsertNextValue(text)
    return array


def _to_vtk_ids(values):
    core, _, _, support = _vtk()
    return support.numpy_to_vtk(np.ascontiguousarray(values, np.int64), deep=True, array_type=core.VTK_ID_TYPE)


def _to_vtk_lists(offsets, indices):
    lists = _vtk()[1].vtkCellArray()
    lists.SetData(_to_vtk_ids(offsets), _to_vtk_ids(indices))
    return lists


def _to_vtk(mesh: Mesh, masked: List[Set]):
    data = _to_vtk_grid(mesh) if mesh.grid else _to_vtk_cells(mesh.cells)
    if data.IsA("vtkPointSet"):
        points = _vtk()[0].vtkPoints()
        points.SetData(_to_vtk_array(_points(mesh)))
        data.SetPoints(points)
    time = [] if mesh.time is None else [Field(_TIME, np.array([mesh.time], np.float64), "mesh")]
    for field in _plain_fields(mesh, masked) + time:
        array, arrays = _to_vtk_array(field.values), _arrays_of(data)[field.location]
        array.SetName(field.name)
        for k, name in enumerate(field.component_names or ()):
            array.SetComponentName(k, name)
        place, (attribute, widths) = arrays.AddArray(array), _ATTRIBUTES.get(field.role, (None, ()))
        fits = field.location != "mesh" and array.IsNumeric() and array.GetNumberOfComponents() in widths
        if fits and arrays.GetAttribute(attribute) is None:
            arrays.SetActiveAttribute(place, attribute)
    return data


def _to_vtk_cells(cells: Cells):
    data = _vtk()[1].vtkUnstructuredGrid()
    types, lists = _to_vtk_array(np.asarray(cells.types, np.uint8)), _to_vtk_lists(cells.offsets, cells.indices)
    (polyhedra, faces), is_polyhedron = cells._walk_faces(), cells.types == _POLYHEDRON
    if not len(polyhedra):
        data.SetCells(types, lists)
    elif hasattr(data, "SetPolyhedralCells"):  # Since VTK 9.4
        counts = np.zeros(len(cells), np.int64)
        counts[is_polyhedron] = cells.faces[polyhedra]
        data.SetPolyhedralCells(types, lists, _to_vtk_lists(_starts(counts), np.arange(len(faces))),
                                _to_vtk_lists(_starts(cells.faces[faces]), cells.faces[cells._face_points()]))
    else:
        places = np.full(len(cells), -1)
        places[is_polyhedron] = polyhedra
        data.SetCells(types, lists, _to_vtk_ids(places), _to_vtk_ids(cells.faces))
    return data


def _to_vtk_grid(mesh: Mesh):
    """The grid's own kind of dataset if that gives the points, and else one that lists them."""
    model, (nx, ny, nz), spelling = _vtk()[1], mesh.grid["dimensions"], mesh.extras.get("vtk", {})
    points, (i, j, k) = _points(mesh).reshape(nz, ny, nx, 3), spelling.get("start", (0, 0, 0))
    data, kind = model.vtkStructuredGrid(), mesh.grid["kind"] if points.size else None
    if kind in ("image", "rectilinear"):
        x, y, z = points[0, 0, :, 0], points[0, :, 0, 1], points[:, 0, 0, 2]
        if np.array_equal(points, np.stack(np.meshgrid(z, y, x, indexing="ij")[::-1], -1)):
            data = model.vtkRectilinearGrid()
            for name, axis in zip("XYZ", (x, y, z)):
                getattr(data, f"Set{name}Coordinates")(_to_vtk_array(axis))
    if kind == "image" and "frame" in spelling:
        origin, spacing, direction = (spelling["frame"][name] for name in ("origin", "spacing", "direction"))
        places = np.moveaxis(np.mgrid[k:k + nz, j:j + ny, i:i + nx][::-1], 0, -1) * spacing
        # VTK works an image's points out by itself, so their last bits are its own.
        if np.allclose(places @ np.reshape(direction, (3, 3)).T + origin, points, 0, 1e-12 * np.abs(points).max()):
            data = model.vtkImageData()
            data.SetOrigin(origin)
            data.SetSpacing(spacing)
            data.SetDirectionMatrix(direction)
    data.SetExtent(i, i + nx - 1, j, j + ny - 1, k, k + nz - 1)
    return data


def _to_vtk_blocks(mesh: Mesh):
    mesh = Mesh(mesh.points, mesh.cells, fields=_plain_fields(mesh, []), sets=mesh.sets, time=mesh.time,
                grid=None if mesh.sets else mesh.grid, extras=mesh.extras)
    whole, blocks = _to_vtk(mesh, []), _vtk()[1].vtkMultiBlockDataSet()
    rest = np.setdiff1d(np.arange(len(mesh.cells)), _concat(s.members for s in mesh.sets if s.kind == "cell"))
    parts = [] if len(rest) < len(mesh.cells) else [("mesh", whole)]
    if 0 < len(rest) < len(mesh.cells):
        parts.append(("other cells", _cell_block(whole, rest)))
    for group in mesh.sets:
        members = np.asarray(group.members, np.int64)
        part = _cell_block(whole, members) if group.kind == "cell" else _lower_block(mesh, whole, group.kind, members)
        parts.append((group.name, part))
    for place, (name, part) in enumerate(parts):
        blocks.SetBlock(place, part)
        blocks.GetMetaData(place).Set(blocks.NAME(), name)
    blocks.GetFieldData().ShallowCopy(whole.GetFieldData())
    return blocks


def _cell_block(whole, members: np.ndarray):
    try:
        from vtkmodules.vtkFiltersCore import vtkExtractCells
    except ImportError:  # Older versions have it here.
        from vtkmodules.vtkFiltersExtraction import vtkExtractCells

    extract = vtkExtractCells()
    extract.SetInputData(whole)
    extract.SetCellIds(members, len(members))
    extract.Update()
    extract.GetOutput().GetCellData().RemoveArray("vtkOriginalCellIds")
    return extract.GetOutput()


def _lower_block(mesh: Mesh, whole, kind: str, members: np.ndarray):
    """A vertex for each point, or a cell for each face with the values of the cell that it bounds."""
    if kind == "point":
        cells, rows = Cells.from_blocks({"vertex": members[:, None]}), {}
    else:
        types, nodes, rows = [], [], {"cell": members.reshape(-1, 2)[:, 0]}
        for owner, number in members.reshape(-1, 2).tolist():
            cell = whole.GetCell(owner)
            face = cell.GetFace(number) if cell.GetCellDimension() == 3 else cell.GetEdge(number)
            types.append(face.GetCellType())
            nodes.append([face.GetPointId(k) for k in range(face.GetNumberOfPoints())])
        cells = Cells(np.array(types), _starts([*map(len, nodes)]), _concat(nodes))
    rows["point"], cells.indices = np.unique(cells.indices, return_inverse=True)
    fields = [dataclasses.replace(field, values=field.values[rows[field.location]])
              for field in mesh.fields if field.location in rows]
    return _to_vtk(Mesh(mesh.points[rows["point"]], cells, fields=fields), [])


def _from_vtk(data) -> Mesh:
    if data.IsA("vtkCompositeDataSet"):
        return _from_vtk_blocks(data)
    if not data.IsA("vtkDataSet"):
        raise TypeError(f"expected a dataset with points and cells, found a {data.GetClassName()}")
    _, _, filters, support = _vtk()
    listed, mesh = data, Mesh(np.zeros((0, 3)))
    if not data.IsA("vtkUnstructuredGrid"):
        append = filters.vtkAppendFilter()
        append.SetOutputPointsPrecision(append.DOUBLE_PRECISION)
        append.AddInputData(data)
        append.Update()
        listed = append.GetOutput()
    if data.GetNumberOfPoints():
        mesh.points = support.vtk_to_numpy((data if data.IsA("vtkPointSet") else listed).GetPoints().GetData())
    if listed.GetNumberOfCells():
        mesh.cells = _from_vtk_cells(listed)
    for location, arrays in _arrays_of(data).items():
        for place in range(arrays.GetNumberOfArrays()):
            attribute = None if location == "mesh" else arrays.IsArrayAnAttribute(place)
            role = next((role for role, (number, _) in _ATTRIBUTES.items() if number == attribute), None)
            mesh.fields += _from_vtk_array(arrays.GetAbstractArray(place), location, role)
    if data.IsA("vtkPolyData"):
        mesh.extras["vtk"] = {"dataset": "polydata"}
    kinds = {"vtkImageData": "image", "vtkRectilinearGrid": "rectilinear", "vtkStructuredGrid": "curvilinear"}
    for kind in (kind for name, kind in kinds.items() if data.IsA(name) and data.GetNumberOfPoints()):
        start, end = np.reshape(data.GetExtent(), (3, 2)).T
        mesh.grid, mesh.extras["vtk"] = {"kind": kind, "dimensions": list(end - start + 1)}, {"start": list(start)}
        if kind == "image":
            direction = [data.GetDirectionMatrix().GetElement(*divmod(k, 3)) for k in range(9)]
            mesh.extras["vtk"]["frame"] = dict(origin=data.GetOrigin(), spacing=data.GetSpacing(), direction=direction)
    return _with_time(mesh)


def _with_time(mesh: Mesh) -> Mesh:
    for field in list(mesh.fields):
        if (field.name, field.location, field.values.shape, field.values.dtype) == (_TIME, "mesh", (1,), np.float64):
            mesh.fields.remove(field)
            mesh.time = float(field.values[0])
    return mesh


def _from_vtk_cells(data) -> Cells:
    core, _, _, support = _vtk()
    lists, ids, faces = data.GetCells(), core.vtkIdList(), []
    is_recent = (core.vtkVersion.GetVTKMajorVersion(), core.vtkVersion.GetVTKMinorVersion()) >= (9, 6)
    types = data.GetCellTypes() if is_recent else data.GetCellTypesArray()
    cells = Cells(*map(support.vtk_to_numpy, (types, lists.GetOffsetsArray(), lists.GetConnectivityArray())))
    for cell in np.flatnonzero(cells.types == _POLYHEDRON).tolist():
        data.GetFaceStream(cell, ids)
        faces += map(ids.GetId, range(ids.GetNumberOfIds()))
    cells.faces = np.array(faces) if faces else None
    return cells


def _from_vtk_array(array, location: str, role: Optional[str]) -> List[Field]:
    name, width = array.GetName() or "unnamed", array.GetNumberOfComponents()
    if array.IsA("vtkStringArray") or array.IsA("vtkBitArray"):
        values = np.array([*map(array.GetValue, range(array.GetNumberOfValues()))], "u1" if array.IsNumeric() else "O")
    elif array.IsNumeric():
        values = _vtk()[3].vtk_to_numpy(array)
    else:
        _lose(f"the {array.GetClassName()} {name!r} is left out")
        return []
    names = [array.GetComponentName(k) or "" for k in range(width)] if array.HasAComponentName() else None
    return [Field(name, values.reshape((-1, width) if width > 1 else -1), location, role, names)]


def _from_vtk_blocks(blocks) -> Mesh:
    parts, sets, cursor, points, cells = [], [], blocks.NewIterator(), 0, 0
    if cursor.IsA("vtkDataObjectTreeIterator"):
        cursor.VisitOnlyLeavesOff()
        cursor.TraverseSubTreeOff()
    cursor.InitTraversal()
    while not cursor.IsDoneWithTraversal():
        part = _from_vtk(cursor.GetCurrentDataObject())
        name = cursor.HasCurrentMetaData() and cursor.GetCurrentMetaData().Get(blocks.NAME())
        if name or not part.sets:
            role = None if part.sets else "object"
            part.sets.append(Set(name or f"part {len(parts)}", "cell", np.arange(len(part.cells)), role))
        sets += [dataclasses.replace(group, members=group.members + cells) for group in part.sets]
        part.cells.indices = part.cells.indices.astype(np.int64) + points
        if part.cells.faces is not None:
            part.cells.faces[part.cells._face_points()] += points
        parts.append(part)
        points, cells = points + len(part.points), cells + len(part.cells)
        cursor.GoToNextItem()
    own = blocks.GetFieldData()
    shared = [f for k in range(own.GetNumberOfArrays()) for f in _from_vtk_array(own.GetAbstractArray(k), "mesh", None)]
    return _with_time(Mesh(_concat(part.points for part in parts), _join_cells([part.cells for part in parts]),
                           fields=_join_fields([Mesh([], fields=shared), *parts]), sets=sets,
                           time=next((part.time for part in parts if part.time is not None), None)))


def _join_fields(parts: List[Mesh]) -> List[Field]:
    columns, joined = {}, []
    for place, part in enumerate(parts):
        for field in part.fields:
            key = field.name, field.location, field.values.dtype, field.values.shape[1:]
            columns.setdefault(key, {})[place] = field
    for (name, location, kind, shape), column in columns.items():
        first = next(iter(column.values()))
        if location == "mesh":
            if any(repr(field.values.tolist()) != repr(first.values.tolist()) for field in column.values()):
                _lose(f"the blocks differ in field {name!r}; only the first is kept")
            joined.append(first)
            continue
        counts = [len(part.points if location == "point" else part.cells) for part in parts]
        if sum(counts[place] for place in column) < sum(counts) and not _MASK_NAME.fullmatch(name):
            _lose(f"some blocks lack the {location} field {name!r}, and get zeros")
        rows = [column[place].values if place in column else np.full((count, *shape), "" if kind == object else 0, kind)
                for place, count in enumerate(counts)]
        joined.append(dataclasses.replace(first, values=np.concatenate(rows)))
    return joined


# ParaView, which has imported its own package by the time that it loads a plugin

if "paraview" in sys.modules:
    from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smdomain, smhint, smproperty, smproxy
    from vtkmodules.vtkCommonDataModel import vtkDataObject
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as _Pipeline

    @smproxy.reader(name="MeshpackReader", label="Meshpack Reader", extensions="mpk", file_description="meshpack")
    @smhint.xml('<ReloadFiles property="Refresh"/>')
    class MeshpackReader(VTKPythonAlgorithmBase):
        """Reads a .mpk with its time steps."""

        def __init__(self):
            super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkDataObject")
            self._blocks = False
            self.SetFileName(None)

        @smproperty.stringvector(name="FileName")
        @smdomain.filelist()
        @smhint.filechooser(extensions="mpk", file_description="meshpack")
        def SetFileName(self, path):
            self._path = path
            self.Refresh()

        @smproperty.xml('<Property name="Refresh" command="Refresh" panel_visibility="never"/>')
        def Refresh(self):
            self._times, self._last = None, (None, None)
            self.Modified()

        @smproperty.intvector(name="SetsAsBlocks", label="Sets As Blocks", default_values=0)
        @smdomain.xml('<BooleanDomain name="bool"/>')
        def SetSetsAsBlocks(self, blocks):
            self._blocks, self._last = bool(blocks), (None, None)
            self.Modified()

        @smproperty.doublevector(name="TimestepValues", information_only="1", si_class="vtkSITimeStepsProperty")
        def GetTimestepValues(self):
            """The times of the steps, or their numbers unless the times rise."""
            if self._times is None and self._path:
                times = info(self._path)["times"]
                is_timed = None not in times and all(a < b for a, b in zip(times, times[1:]))
                self._times = times if is_timed else list(range(len(times))) if len(times) > 1 else []
            return self._times

        def _dataset(self, step: int):
            """ParaView asks for a step several times, so the last one is kept."""
            if self._last[0] != step:
                self._last = step, read(self._path, step).to_vtk(self._blocks)
            return self._last[1]

        def RequestDataObject(self, request, inputs, outputs):
            port, first = outputs.GetInformationObject(0), self._dataset(0)
            self._extent = first.GetExtent() if hasattr(first, "GetExtent") else None
            if type(port.Get(vtkDataObject.DATA_OBJECT())) is not type(first):
                port.Set(vtkDataObject.DATA_OBJECT(), first.NewInstance())
            return 1

        def RequestInformation(self, request, inputs, outputs):
            port, times = outputs.GetInformationObject(0), self.GetTimestepValues()
            for key in _Pipeline.TIME_STEPS(), _Pipeline.TIME_RANGE(), _Pipeline.WHOLE_EXTENT():
                port.Remove(key)
            if times:
                port.Set(_Pipeline.TIME_STEPS(), times, len(times))
                port.Set(_Pipeline.TIME_RANGE(), [times[0], times[-1]], 2)
            if self._extent:
                port.Set(_Pipeline.WHOLE_EXTENT(), self._extent, 6)
            return 1

        def RequestData(self, request, inputs, outputs):
            port, output = outputs.GetInformationObject(0), vtkDataObject.GetData(outputs, 0)
            time = port.Get(_Pipeline.UPDATE_TIME_STEP()) if port.Has(_Pipeline.UPDATE_TIME_STEP()) else -math.inf
            step = max(0, bisect.bisect_right(self._times, time) - 1)
            data = self._dataset(step)
            if type(data) is not type(output) or self._extent and data.GetExtent() != self._extent:
                raise MeshError(f"step {step} is another kind of grid than the first; turn on Sets As Blocks")
            output.ShallowCopy(data)
            if self._times:
                output.GetInformation().Set(output.DATA_TIME_STEP(), self._times[step])
            return 1
