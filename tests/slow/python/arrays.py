import os
import unittest
from unittest import mock

import meshpack
import numpy as np
from meshpack import Mesh, MeshError
from samples import CUBE, CUBE_FACES, mixed


class Arrays(unittest.TestCase):
    def test_arrays_are_those_of_the_file(self):
        with open("-a b.obj", "w") as file:
            file.write("v 0 0 0.1\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\ng lid\nf 1 2 4 3\n")
        mesh = meshpack.read("-a b.obj")
        self.assertEqual(mesh.points.tolist(), [[0, 0, 0.1], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
        blocks = [(kind, rows.tolist()) for kind, rows in mesh.cells.blocks()]
        self.assertEqual(blocks, [("triangle", [[0, 1, 2]]), ("quad", [[0, 1, 3, 2]])])
        self.assertEqual([(group.name, group.members.tolist()) for group in mesh.sets], [("lid", [1])])

    def test_any_step_is_read_and_more_are_appended(self):
        meshpack.write("run.mpk", (mixed(time) for time in range(3)))
        meshpack.write("run.mpk", mixed(7.5), append=True)
        self.assertEqual(meshpack.info("run.mpk")["times"], [0, 1, 2, 7.5])
        last = meshpack.read("run.mpk", -1)
        self.assertEqual((last.time, last.point_data["flow"][0, 0]), (7.5, 75))
        self.assertEqual(np.array(last.cells.blocks()[2][1]).tolist(), [(CUBE_FACES + 16).tolist()])
        with self.assertWarnsRegex(UserWarning, "only the first is read"):
            self.assertEqual(meshpack.read("run.mpk").time, 0)
        with self.assertRaisesRegex(MeshError, "there is no step 4"):
            meshpack.read("run.mpk", 4)

    def test_arrays_of_any_layout_keep_their_values(self):
        data = {"turned": np.arange(24.0).reshape(3, 8).T, "big-endian": np.arange(8, dtype=">i2"),
                "flag": np.arange(8) > 3, "words": np.array(list("abcdefgh")), "tensor": np.arange(72).reshape(8, 3, 3)}
        meshpack.write("a.mpk", Mesh(CUBE[:, :2].astype(int), point_data=data))
        mesh = meshpack.read("a.mpk")
        np.testing.assert_array_equal(mesh.points, CUBE * [1, 1, 0])
        for name, values in data.items():
            self.assertEqual(mesh.point_data[name].tolist(), values.reshape(8, -1).squeeze().tolist(), name)

    def test_a_write_that_fails_leaves_the_old_file(self):
        def failing():
            yield mixed()
            raise ZeroDivisionError

        with open("old.mpk", "w") as file:
            file.write("old")
        for meshes, flags, error, cause in [
            (failing(), {}, ZeroDivisionError, ""),
            (Mesh(CUBE, {"line": [[0, -1]]}), {}, MeshError, "cells.indices: not every value can be uint32"),
            (Mesh(CUBE, {"line": [[0, 8]]}), {}, MeshError, "cell 0 uses point 8"),
            (Mesh(CUBE, point_data={"z": np.ones(8, complex)}), {}, MeshError, "'z' holds complex128"),
            (Mesh(np.zeros((10**5, 3))), {"force": False}, MeshError, "exists"),
            (mixed(), {"levle": "max"}, MeshError, "levle"),
        ]:
            with self.assertRaisesRegex(error, cause):
                meshpack.write("old.mpk", meshes, **flags)
        with open("old.mpk") as file:
            self.assertEqual(file.read(), "old")

    def test_the_commands_messages_arrive(self):
        with self.assertWarnsRegex(UserWarning, "flow"):
            meshpack.write("a.stl", mixed())
        with self.assertRaisesRegex(MeshError, "absent.mpk"):
            meshpack.read("absent.mpk")
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(MeshError, "not on the PATH"):
            meshpack.read("a.stl")

    def test_steps_may_be_left_early_and_damage_is_an_error(self):
        noise = np.random.default_rng(1).random
        meshpack.write("long.mpk", (Mesh(noise((10**4, 3))) for _ in range(5)), level="fast")
        self.assertEqual(len(next(meshpack.steps("long.mpk")).points), 10**4)
        with open("long.mpk", "r+b") as file:
            file.seek(os.path.getsize("long.mpk") // 2)
            file.write(bytes(16))
        with self.assertRaisesRegex(MeshError, "damaged"):
            list(meshpack.steps("long.mpk"))


unittest.main()
