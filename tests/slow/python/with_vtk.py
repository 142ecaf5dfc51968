import unittest

import meshpack
import numpy as np
import vtk
from meshpack import Field, Mesh
from samples import CUBE, mixed, plain
from vtk.util.numpy_support import vtk_to_numpy


def output(algorithm, data=None):
    if data:
        algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def sizes(data, name):
    return vtk_to_numpy(output(vtk.vtkCellSizeFilter(), data).GetCellData().GetArray(name)).round(9).tolist()


def contents(data):
    """All that VTK shows of a dataset, by its slowest and plainest calls."""
    ids, found = vtk.vtkIdList(), {"class": data.GetClassName(), "cells": []}
    found["points"] = [data.GetPoint(i) for i in range(data.GetNumberOfPoints())]
    for cell in range(data.GetNumberOfCells()):
        (data.GetFaceStream if data.GetCellType(cell) == 42 else data.GetCellPoints)(cell, ids)
        found["cells"].append([data.GetCellType(cell), *map(ids.GetId, range(ids.GetNumberOfIds()))])
    for place, arrays in enumerate([data.GetPointData(), data.GetCellData(), data.GetFieldData()]):
        for i in range(arrays.GetNumberOfArrays()):
            array = arrays.GetAbstractArray(i)
            found[place, array.GetName()] = (
                [array.GetValue(k) for k in range(array.GetNumberOfValues())],
                place < 2 and arrays.IsArrayAnAttribute(i),
                [array.GetComponentName(k) for k in range(array.GetNumberOfComponents())])
    return found


def through_container(data):
    meshpack.write("a.mpk", data, strict=True)
    return meshpack.read("a.mpk")


class WithVtk(unittest.TestCase):
    def test_a_dataset_is_what_vtk_reads_from_the_commands_vtu(self):
        meshpack.write("a.vtu", mixed())
        reader, data = vtk.vtkXMLUnstructuredGridReader(), through_container(mixed()).to_vtk()
        reader.SetFileName("a.vtu")
        self.assertEqual(contents(data), contents(output(reader)))
        self.assertEqual(sizes(data, "Volume"), [1, 8, 27, 0])

    def test_a_dataset_comes_back_with_its_sets_and_time(self):
        data = mixed().to_vtk()
        mesh = through_container(data)
        self.assertEqual((plain(mesh.sets), mesh.time), (plain(mixed().sets), 0.5))
        self.assertEqual(contents(mesh.to_vtk()), contents(data))

    def test_each_kind_of_dataset_comes_back(self):
        source = vtk.vtkRTAnalyticSource()
        source.SetWholeExtent(-1, 2, 0, 2, 3, 4)
        image = output(source)
        image.SetSpacing(0.1, 0.2, 0.3)
        curvilinear, rectilinear = output(vtk.vtkImageDataToPointSet(), image), vtk.vtkRectilinearGrid()
        image.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
        rectilinear.SetDimensions(3, 1, 1)
        rectilinear.SetXCoordinates(vtk.util.numpy_support.numpy_to_vtk(np.array([0, 0.1, 5]), deep=True))
        for data in image, curvilinear, rectilinear, vtk.vtkUnstructuredGrid():
            self.assertEqual(contents(through_container(data).to_vtk()), contents(data))
        sphere = output(vtk.vtkSphereSource())
        self.assertEqual({**contents(through_container(sphere).to_vtk()), "class": "vtkPolyData"}, contents(sphere))

    def test_each_set_is_a_block(self):
        blocks = mixed().to_vtk(blocks=True)
        places = range(blocks.GetNumberOfBlocks())
        named = {blocks.GetMetaData(i).Get(blocks.NAME()): blocks.GetBlock(i) for i in places}
        self.assertEqual(list(named), ["other cells", "steel", "tips", "inlet"])
        self.assertEqual(sizes(named["other cells"], "Volume"), [1, 0])
        self.assertEqual((sizes(named["steel"], "Volume"), named["steel"].GetNumberOfPoints()), ([8, 27], 16))
        self.assertEqual(contents(named["tips"])["points"], [(10, 0, 0), (30, 3, 3)])
        self.assertEqual(sizes(named["inlet"], "Area"), [4, 4])
        self.assertEqual(contents(named["inlet"])[1, "big"][0], [2**62 + 1] * 2)

    def test_blocks_are_joined_with_a_set_for_each(self):
        blocks, inner = vtk.vtkMultiBlockDataSet(), vtk.vtkMultiBlockDataSet()
        blocks.SetBlock(0, Mesh(CUBE, {"hexahedron": [range(8)]}).to_vtk())
        blocks.SetBlock(2, inner)
        inner.SetBlock(0, mixed().to_vtk())
        inner.GetMetaData(0).Set(inner.NAME(), "cubes")
        blocks.GetMetaData(2).Set(inner.NAME(), "inner")
        with self.assertWarnsRegex(UserWarning, "some blocks lack the point field 'flow'"):
            mesh = through_container(blocks)
        self.assertEqual(sizes(mesh.to_vtk(), "Volume"), [1, 1, 8, 27, 0])
        members = {group.name: group.members.tolist() for group in mesh.sets}
        self.assertEqual(members, {"part 0": [0], "cubes": [1, 2, 3, 4], "inner": [1, 2, 3, 4], "tips": [8, 31],
                                   "steel": [2, 3], "inlet": [[2, 0], [2, 5]]})
        self.assertEqual((mesh.time, mesh.field_data["notes"].tolist()), (0.5, ["wär", "b"]))

    def test_no_field_is_dropped_in_silence(self):
        fields = [Field("a", np.arange(3)), Field("a", np.ones(3)), Field("seam", np.arange(4), "corner"),
                  Field("smooth", np.array([5, 6]), "corner", indices=np.array([0, 1, 1, 0]))]
        with self.assertWarnsRegex(UserWarning, "'seam' is left out"):
            found = contents(Mesh(CUBE[:3], {"line": [[0, 1], [1, 2]]}, fields=fields).to_vtk())
        self.assertEqual([found[0, name][0] for name in ("a", "a_2", "smooth")], [[0, 1, 2], [1, 1, 1], [5, 6, 5]])


unittest.main()
