import unittest

import meshio
import meshpack
import numpy as np
from meshpack import Mesh, MeshError
from samples import CUBE, CUBE_FACES, mixed, plain


def cells_of(mesh):
    return [(block.type, np.asarray(block.data).tolist()) for block in mesh.cells]


class WithMeshio(unittest.TestCase):
    def test_a_mesh_is_what_meshio_reads_from_the_commands_files(self):
        cells = [("wedge", [[0, 1, 3, 4, 5, 7]]), ("triangle", [[0, 1, 2], [0, 2, 3]]), ("tetra", [[0, 1, 3, 4]])]
        given = meshio.Mesh(CUBE / 3, cells, {"heat": np.arange(8.0)}, {"zone": [[1], [2, 3], [4]]},
                            point_sets={"top": np.arange(4, 8)}, cell_sets={"some": [None, [1], [0]]})
        meshpack.write("a.mpk", given)
        mesh = meshpack.read("a.mpk")
        found = mesh.to_meshio()
        self.assertEqual(cells_of(found), cells)
        self.assertEqual([part.tolist() for part in found.cell_data["zone"]], [[1], [2, 3], [4]])
        self.assertEqual([part.tolist() for part in found.cell_sets["some"]], [[], [1], [0]])
        meshpack.write("a.inp", Mesh(mesh.points, mesh.cells, sets=mesh.sets[:1]), element_types="S3")
        deck = meshio.read("a.inp")
        self.assertEqual((cells_of(deck), deck.points.tolist()), (cells, found.points.tolist()))
        self.assertEqual(deck.point_sets["top"].tolist(), found.point_sets["top"].tolist())

    def test_wedges_and_voxels_of_vtk_get_meshios_order(self):
        meshio.write_points_cells("a.vtu", CUBE, [("wedge", [[0, 1, 3, 4, 5, 7]])])
        self.assertEqual(cells_of(meshpack.read("a.vtu").to_meshio()), cells_of(meshio.read("a.vtu")))
        voxel = Mesh(CUBE, {"voxel": [[0, 1, 3, 2, 4, 5, 7, 6]]})
        self.assertEqual(cells_of(voxel.to_meshio()), [("hexahedron", [list(range(8))])])
        with self.assertRaisesRegex(MeshError, "no cells of the type triangle_strip"):
            Mesh(CUBE, {"triangle_strip": [[0, 1, 2, 3]]}).to_meshio()

    def test_polyhedra_and_sets_of_faces_come_back(self):
        given = mixed().to_meshio()
        self.assertEqual(cells_of(given)[2], ("polyhedron8", [(CUBE_FACES + 16).tolist()]))
        meshpack.write("a.mpk", given)
        mesh = meshpack.read("a.mpk")
        self.assertEqual(mesh.cells.faces.tolist(), mixed().cells.faces.tolist())
        self.assertEqual([group[:3] for group in plain(mesh.sets)], [group[:3] for group in plain(mixed().sets)])
        self.assertEqual(mesh.cell_data["big"].tolist(), [2**62 + k for k in range(4)])


unittest.main()
