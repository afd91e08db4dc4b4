"""Slices a PLY with VTK and joins the segments: vtk_slice.py input step output.vtp"""
import math
import sys

from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkFiltersCore import vtkCutter, vtkStripper
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

source, step, target = sys.argv[1], float(sys.argv[2]), sys.argv[3]
reader = vtkPLYReader()
reader.SetFileName(source)
reader.Update()
low, high = reader.GetOutput().GetBounds()[4:]

cutter = vtkCutter()
cutter.SetInputConnection(reader.GetOutputPort())
cutter.SetCutFunction(vtkPlane())
for index, level in enumerate(range(math.ceil(low / step), math.floor(high / step) + 1)):
    cutter.SetValue(index, level * step)
stripper = vtkStripper()
stripper.SetInputConnection(cutter.GetOutputPort())

writer = vtkXMLPolyDataWriter()
writer.SetInputConnection(stripper.GetOutputPort())
writer.SetFileName(target)
writer.SetCompressorTypeToNone()
writer.EncodeAppendedDataOff()
writer.Write()
