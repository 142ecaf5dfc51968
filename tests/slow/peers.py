"""Opens mesh files in VTK, Gmsh or meshio, each in a process of its own, and measures what that program finds.

`peers.py extensions` prints the endings that one of them reads. `peers.py LIST` takes a JSON list of paths, and prints
a JSON list of their measures. Cells are measured by their corners, since not every format has curved ones.
With `vtkhdf` after either, it opens VTKHDF alone, which needs a newer VTK and neither of the others.
"""

import json
import os
import re
import signal
import sys
from collections import Counter

import numpy as np
from vtkmodules import vtkCommonCore, vtkIOExodus, vtkIOGeometry, vtkIOLegacy, vtkIOPLY, vtkIOXML

IS_FOR_HDF = sys.argv[2:] == ["vtkhdf"]
if IS_FOR_HDF:
    from vtkmodules import vtkIOHDF
else:
    import gmsh
    import meshio


def rings(text):
    return [[int(digit, 16) for digit in word] for word in text.split()]


# The faces are wound outward in a cell that is not inverted.
SOLIDS = {
    "tetra": rings("021 013 123 203"),
    "voxel": rings("0231 4576 0154 1375 3267 2046"),
    "hexahedron": rings("0321 4567 0154 1265 2376 3047"),
    "wedge": rings("021 345 0143 1254 2035"),
    "pyramid": rings("0321 014 124 234 304"),
    "pentagonalprism": rings("04321 56789 0165 1276 2387 3498 4059"),
    "hexagonalprism": rings("054321 6789ab 0176 1287 2398 34a9 45ba 506b"),
}
SOLIDS["prism"] = SOLIDS["wedge"]
SHEETS = {"triangle": [0, 1, 2], "pixel": [0, 1, 3, 2], "quad": [0, 1, 2, 3]}


class Measure:
    """Adds up cells. A warped face has a range of areas, since programs cut it in different ways."""

    def __init__(self):
        self.volume, self.inverted, self.sheets, self.faces, self.ghost_faces = 0, 0, [], [], []

    def add(self, name, points, ids, is_ghost=False):
        """Takes a cell by the name that any of the programs gives its type."""
        name, nodes = name.lower().replace("quadratic", ""), [(i, tuple(points[i])) for i in ids]
        solid, sheet = (next((table[key] for key in table if key in name), None) for table in (SOLIDS, SHEETS))
        if solid:
            self.add_solid([[nodes[k] for k in face] for face in solid], is_ghost)
        elif is_ghost:
            pass
        elif "strip" in name:
            self.sheets += [nodes[k : k + 3] for k in range(len(nodes) - 2)]
        elif sheet or "polygon" in name:
            self.sheets.append([nodes[k] for k in sheet] if sheet else nodes)

    def add_solid(self, faces, is_ghost, is_wound=True):
        corners = [np.array([point for _, point in face], float) for face in faces]
        centre = np.vstack(corners).mean(axis=0)
        cones = [(ring.mean(axis=0) - centre) @ fan(ring).sum(axis=0) / 3 for ring in corners]
        if not is_ghost:
            self.volume += abs(sum(cones)) if is_wound else sum(map(abs, cones))
        self.inverted += bool(is_wound and sum(cones) < -1e-12)
        (self.ghost_faces if is_ghost else self.faces).extend(faces)

    def result(self):
        key = lambda face: frozenset(i for i, _ in face)
        uses = Counter(map(key, self.faces + self.ghost_faces + self.sheets))
        skin = self.sheets + [face for face in self.faces if uses[key(face)] == 1]
        return {"volume": self.volume, "inverted": self.inverted, "area": area_range(skin)}


def fan(ring):
    """The vector areas of the triangles around a polygon's first corner."""
    a, b = ring[1:-1] - ring[0], ring[2:] - ring[0]
    return (a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]) / 2


def area_range(faces):
    low = high = 0
    for ring in (np.array([point for _, point in face], float) for face in faces if len(face) >= 3):
        low += np.linalg.norm(fan(ring).sum(axis=0))
        turns = range(1 if len(ring) == 3 else len(ring))
        high += max(np.linalg.norm(fan(np.roll(ring, k, axis=0)), axis=1).sum() for k in turns)
    return [low, high]


VTK_READERS = {
    ".vtk": vtkIOLegacy.vtkDataSetReader,
    **dict.fromkeys((".vtu", ".vtp", ".vts", ".vtr", ".vti", ".pvd"), vtkIOXML.vtkXMLGenericDataObjectReader),
    ".obj": vtkIOGeometry.vtkOBJReader,
    ".stl": vtkIOGeometry.vtkSTLReader,
    ".foam": vtkIOGeometry.vtkOpenFOAMReader,
    ".ply": vtkIOPLY.vtkPLYReader,
    **dict.fromkeys((".glb", ".gltf"), vtkIOGeometry.vtkGLTFReader),
    **dict.fromkeys((".e", ".exo"), vtkIOExodus.vtkExodusIIReader),
}


def leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    blocks = data.NewIterator()
    while not blocks.IsDoneWithTraversal():
        yield blocks.GetCurrentDataObject()
        blocks.GoToNextItem()


def by_vtk(path, measure):
    log = vtkCommonCore.vtkStringOutputWindow()
    vtkCommonCore.vtkOutputWindow.SetInstance(log)
    reader = VTK_READERS[os.path.splitext(path)[1]]()
    if path.endswith(".pvd"):  # Only ParaView reads the list itself.
        path = os.path.join(os.path.dirname(path), re.search('file="(.*?)"', open(path).read())[1])
    reader.SetFileName(path)
    reader.Update()
    for data in leaves(reader.GetOutputDataObject(0)):
        points, marks = [data.GetPoint(i) for i in range(data.GetNumberOfPoints())], data.GetCellGhostArray()
        hidden = data.GetPointGhostArray()
        for number in range(data.GetNumberOfCells()):
            cell, is_ghost = data.GetCell(number), bool(marks and marks.GetValue(number) & 1)
            ids = lambda part: [part.GetPointId(k) for k in range(part.GetNumberOfPoints())]
            if hidden and any(hidden.GetValue(i) & 2 for i in ids(cell)):
                continue
            if cell.IsA("vtkPolyhedron"):
                faces = [[(i, points[i]) for i in ids(cell.GetFace(k))] for k in range(cell.GetNumberOfFaces())]
                measure.add_solid(faces, is_ghost, is_wound=False)
            elif path.endswith(".foam") and cell.IsA("vtkWedge"):  # VTK builds these from faces, in its older hand.
                measure.add("wedge", points, [ids(cell)[k] for k in (0, 2, 1, 3, 5, 4)])
            else:
                measure.add(cell.GetClassName(), points, ids(cell), is_ghost)
    if "ERROR" in log.GetOutput():
        raise RuntimeError(log.GetOutput())


def by_gmsh(path, measure):
    gmsh.open(path)
    mesh = gmsh.model.mesh
    tags, coordinates, _ = mesh.getNodes()
    points, inverted = dict(zip(tags, np.reshape(coordinates, (-1, 3)))), 0
    for kind, _, nodes in zip(*mesh.getElements()):
        name, dimension, _, size, *_ = mesh.getElementProperties(kind)
        for ids in np.reshape(nodes, (-1, size)):
            measure.add(name, points, ids)
        if dimension == 3:  # The Jacobian also shows curved cells whose nodes are out of order.
            places, weights = mesh.getIntegrationPoints(kind, "Gauss2")
            inverted += (np.reshape(mesh.getJacobians(kind, places)[1], (-1, len(weights))).min(axis=1) < -1e-12).sum()
    measure.inverted = int(inverted)


def by_meshio(path, measure):
    mesh = meshio.read(path)
    points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1])))
    for block in mesh.cells:
        for ids in block.data:
            measure.add(block.type, points, ids)


if IS_FOR_HDF:
    VTK_READERS, OPENERS = {".vtkhdf": vtkIOHDF.vtkHDFReader}, {".vtkhdf": by_vtk}
else:
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    OPENERS = {
        **dict.fromkeys(meshio.extension_to_filetypes, by_meshio),
        **dict.fromkeys((".msh", ".unv", ".bdf", ".nas"), by_gmsh),
        **dict.fromkeys(VTK_READERS, by_vtk),
    }


def apart(path):
    """The measures of a file, from a child process, so that a crash or a hang is a result too."""
    opener, (reading, writing) = OPENERS[os.path.splitext(path)[1]], os.pipe()
    if (child := os.fork()) == 0:
        signal.alarm(60)
        for stream in 1, 2:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        try:
            opener(path, measure := Measure())
            result = measure.result()
        except BaseException as error:
            result = {"error": f"{opener.__name__}: {error!r}"[:400]}
        os.write(writing, json.dumps(result).replace("NaN", "null").encode())
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        text = pipe.read()
    status = os.waitpid(child, 0)[1]
    return json.loads(text) if text else {"error": f"{opener.__name__}: ended with status {status}"}


if sys.argv[1] == "extensions":
    print(json.dumps(list(OPENERS)))
else:
    print(json.dumps([apart(path) for path in json.load(open(sys.argv[1]))]))
