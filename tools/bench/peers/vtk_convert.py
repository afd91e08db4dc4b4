"""Converts with VTK: vtk_convert.py input output. Its STL reader welds equal points."""
import os
import sys

from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkOBJWriter, vtkSTLReader
from vtkmodules.vtkIOPLY import vtkPLYReader, vtkPLYWriter

READERS = {".ply": vtkPLYReader, ".obj": vtkOBJReader, ".stl": vtkSTLReader}
WRITERS = {".ply": vtkPLYWriter, ".obj": vtkOBJWriter}

source, target = sys.argv[1:]
reader = READERS[os.path.splitext(source)[1]]()
reader.SetFileName(source)
reader.Update()
if reader.GetOutput().GetNumberOfCells() == 0:
    sys.exit(f"VTK read no cells from {source}")

writer = WRITERS[os.path.splitext(target)[1]]()
writer.SetFileName(target)
writer.SetInputData(reader.GetOutput())
writer.Write()
