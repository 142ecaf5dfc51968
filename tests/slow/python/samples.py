"""Meshes whose measures are plain to see."""

import numpy as np
from meshpack import Field, Mesh, Set

CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], float)
CUBE_FACES = np.array([[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])


def mixed(time=0.5):
    """Cubes of side 1, 2 and 3 along x: a polyhedron, a hexahedron and a polyhedron. Then a triangle on the first."""
    points = np.concatenate([side * CUBE + [10 * side, 0, 0] for side in (1, 2, 3)])
    cells = [("polyhedron", [CUBE_FACES]), ("hexahedron", [range(8, 16)]), ("polyhedron", [CUBE_FACES + 16]),
             ("triangle", [[0, 1, 2]])]
    fields = [Field("flow", (time * points).astype("f4"), role="vector", component_names=["u", "v", "w"]),
              Field("big", 2**62 + np.arange(4), "cell"), Field("notes", np.array(["wär", "b"], object), "mesh")]
    sets = [Set("steel", "cell", [1, 2], "material", 3), Set("tips", "point", [0, 23]),
            Set("inlet", "face", [[1, 0], [1, 5]], "boundary")]
    return Mesh(points, cells, fields=fields, sets=sets, time=time)


def plain(sets):
    return sorted((s.name, s.kind, np.asarray(s.members).tolist(), s.role, s.code) for s in sets)
