"""Runs in pvpython, and uses the reader only as ParaView's window does."""

import os
import sys

from paraview import servermanager, simple

here = os.path.dirname(os.path.abspath(__file__))
simple.LoadPlugin(os.path.join(here, "../../../integrations/python/meshpack.py"))
sys.path.append(here)

import meshpack
from samples import mixed


def integral(source, name, time):
    total = simple.IntegrateVariables(Input=source)
    total.UpdatePipeline(time)
    return round(total.CellData[name].GetRange()[0], 9)


meshpack.write("run.mpk", (mixed(time) for time in (0.5, 1, 4)))
reader = simple.OpenDataFile(os.path.abspath("run.mpk"))
assert list(reader.TimestepValues) == [0.5, 1, 4], reader.TimestepValues
for time, shown in (4, 4), (0, 0.5), (1, 1), (3, 1):
    reader.UpdatePipeline(time)
    assert reader.PointData["flow"].GetRange(0) == (10 * shown, 33 * shown), time
assert "material.3:steel" in reader.CellData.keys()
assert integral(reader, "Volume", 1) == 36

reader.SetsAsBlocks = 1
assert integral(simple.ExtractBlock(Input=reader, Selectors=["//inlet"]), "Area", 4) == 8

meshpack.write("run.mpk", mixed(9), append=True)
simple.ReloadFiles(reader)
assert list(reader.TimestepValues) == [0.5, 1, 4, 9], reader.TimestepValues

wavelet = simple.Wavelet(WholeExtent=[-2, 2, -2, 2, 0, 3])
meshpack.write("image.mpk", [servermanager.Fetch(wavelet)] * 2)
reader = simple.OpenDataFile(os.path.abspath("image.mpk"))
reader.UpdatePipeline(1)
assert list(reader.TimestepValues) == [0, 1]
assert reader.GetDataInformation().GetDataClassName() == "vtkImageData"
assert reader.PointData["RTData"].GetRange() == wavelet.PointData["RTData"].GetRange()
assert integral(reader, "Volume", 1) == 48
