"""`READER FILE...` saves what VTK finds in each step as FILE.N.vtu. `samples FOLDER` has VTK write files first."""
import sys

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk
from vtk.util.vtkAlgorithm import VTKPythonAlgorithmBase

Pipeline = vtk.vtkStreamingDemandDrivenPipeline


def leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    walk = data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        yield walk.GetCurrentDataObject()
        walk.GoToNextItem()


def save(data, path):
    joined, writer = vtk.vtkAppendFilter(), vtk.vtkXMLUnstructuredGridWriter()
    for leaf in leaves(data):
        joined.AddInputData(leaf)
    writer.SetInputConnection(joined.GetOutputPort())
    writer.SetFileName(path)
    writer.Write()


def convert(name, path):
    reader = getattr(vtk, name)()
    reader.SetFileName(path)
    reader.UpdateInformation()
    for step, time in enumerate(reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or [0]):
        reader.UpdateTimeStep(time)
        save(reader.GetOutputDataObject(0), f"{path}.{step}.vtu")


def array(values, name=""):
    made = numpy_to_vtk(np.array(values, float), deep=True)
    made.SetName(name)
    return made


def output(source):
    source.Update()
    return source.GetOutput()


def sample(kind, time):
    if kind == "parts":
        data = vtk.vtkPartitionedDataSet()
        for part in range(2):
            data.SetPartition(part, sample("polyhedra", time + part))
        return data
    if kind == "collection":
        data = vtk.vtkPartitionedDataSetCollection()
        data.SetPartitionedDataSet(0, sample("parts", time))
        data.SetPartition(1, 0, sample("tets", time))
        return data
    if kind == "tree":
        data, inner = vtk.vtkMultiBlockDataSet(), vtk.vtkMultiBlockDataSet()
        blocks = (inner, 0, "solid", sample("polyhedra", time)), (data, 0, "inner", inner), (data, 1, "skin", sample("square", time))
        for parent, place, name, block in blocks:
            parent.SetBlock(place, block)
            parent.GetMetaData(place).Set(data.NAME(), name)
        return data
    if kind == "image":
        data = vtk.vtkImageData()
        data.SetDimensions(4, 3, 2)
        data.SetOrigin(7, 8, 9)
        data.SetSpacing(1, 2, 3)
    elif kind == "rectilinear":
        data = vtk.vtkRectilinearGrid()
        data.SetDimensions(4, 3, 2)
        data.SetXCoordinates(array([0, 1, 3, 7 + time]))
        data.SetYCoordinates(array([0, 1, 4]))
        data.SetZCoordinates(array([0, 2]))
    elif kind == "curvilinear":
        source = vtk.vtkImageDataToPointSet()
        source.SetInputData(sample("image", time))
        data = output(source)
    elif kind in ("square", "sphere"):
        data = output(vtk.vtkPlaneSource() if kind == "square" else vtk.vtkSphereSource(theta_resolution=4 + time))
    else:
        cell_type = vtk.VTK_POLYHEDRON if kind == "polyhedra" else vtk.VTK_TETRA
        data = output(vtk.vtkCellTypeSource(cell_type=cell_type, blocks_dimensions=(1 + time, 1, 1)))
    for arrays, count in (data.GetPointData(), data.GetNumberOfPoints()), (data.GetCellData(), data.GetNumberOfCells()):
        arrays.Initialize()
        arrays.SetScalars(array(np.arange(count) + time, "s"))
        arrays.SetVectors(array(np.arange(3 * count).reshape(count, 3) * time, "v"))
    return data


class Run(VTKPythonAlgorithmBase):
    def __init__(self, kind):
        self.kind = kind
        super().__init__(0, outputType=sample(kind, 0).GetClassName())

    def RequestInformation(self, request, inputs, outputs):
        info, data = outputs.GetInformationObject(0), sample(self.kind, 0)
        info.Set(Pipeline.TIME_STEPS(), [0, 1, 2], 3)
        info.Set(Pipeline.TIME_RANGE(), [0, 2], 2)
        if hasattr(data, "GetExtent"):
            info.Set(Pipeline.WHOLE_EXTENT(), data.GetExtent(), 6)
        return 1

    def RequestData(self, request, inputs, outputs):
        info = outputs.GetInformationObject(0)
        info.Get(vtk.vtkDataObject.DATA_OBJECT()).ShallowCopy(sample(self.kind, int(info.Get(Pipeline.UPDATE_TIME_STEP()))))
        return 1


def write_samples(folder):
    files = [(kind, "vtkhdf", vtk.vtkHDFWriter) for kind in "image rectilinear curvilinear sphere parts tree collection".split()]
    files += [(kind, "xdmf", vtk.vtkXdmf3Writer) for kind in "image rectilinear curvilinear tets polyhedra".split()]
    files += [(kind, "xmf", vtk.vtkXdmfWriter) for kind in "image rectilinear curvilinear tets".split()]
    for kind, extension, Writer in files:
        path, writer = f"{folder}/{kind}.{extension}", Writer()
        writer.SetFileName(path)
        writer.SetInputData(sample(kind, 1))
        writer.Write()
        save(sample(kind, 1), f"{path}.0.vtu")
    for kind in "image rectilinear sphere parts tree".split():
        path, source = f"{folder}/{kind}_run.vtkhdf", Run(kind)
        writer = vtk.vtkHDFWriter(file_name=path)
        writer.SetInputConnection(source.GetOutputPort())
        writer.Write()
        for time in range(3):
            save(sample(kind, time), f"{path}.{time}.vtu")


if sys.argv[1] == "samples":
    write_samples(sys.argv[2])
else:
    for file in sys.argv[2:]:
        convert(sys.argv[1], file)
