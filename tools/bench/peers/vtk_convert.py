"""Reads with VTK, and writes if asked: vtk_convert.py input [output]. Its STL reader welds.
A volume that goes to a format for surfaces is written as its skin."""
import os
import sys
from importlib import import_module

READERS = {
    ".ply": ("IOPLY", "vtkPLYReader"),
    ".obj": ("IOGeometry", "vtkOBJReader"),
    ".stl": ("IOGeometry", "vtkSTLReader"),
    ".vtu": ("IOXML", "vtkXMLUnstructuredGridReader"),
}
WRITERS = {
    ".ply": ("IOPLY", "vtkPLYWriter"),
    ".obj": ("IOGeometry", "vtkOBJWriter"),
    ".vtu": ("IOXML", "vtkXMLUnstructuredGridWriter"),
}


def create(classes, path):
    module, name = classes[os.path.splitext(path)[1]]
    made = getattr(import_module(f"vtkmodules.vtk{module}"), name)()
    made.SetFileName(path)
    return made


def surface(mesh):
    if mesh.IsA("vtkPolyData"):
        return mesh
    skin = import_module("vtkmodules.vtkFiltersGeometry").vtkGeometryFilter()
    skin.SetInputData(mesh)
    skin.Update()
    return skin.GetOutput()


source, *targets = sys.argv[1:]
reader = create(READERS, source)
reader.Update()
if reader.GetOutput().GetNumberOfCells() == 0:
    sys.exit(f"VTK read no cells from {source}")

for target in targets:
    writer = create(WRITERS, target)
    if target.endswith(".vtu"):
        # By default it would also zip and base64-encode, which meshpipe does not.
        writer.SetCompressorTypeToNone()
        writer.EncodeAppendedDataOff()
    writer.SetInputData(reader.GetOutput() if target.endswith(".vtu") else surface(reader.GetOutput()))
    writer.Write()
