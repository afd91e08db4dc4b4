"""Prints what another program finds in mesh files, as JSON: read.py vtk|meshio <file>..."""
import json
import os
import sys

VTK_READERS = {
    '.obj': ('IOGeometry', 'vtkOBJReader'),
    '.ply': ('IOPLY', 'vtkPLYReader'),
    '.pvtu': ('IOXML', 'vtkXMLPUnstructuredGridReader'),
    '.stl': ('IOGeometry', 'vtkSTLReader'),
    '.vtk': ('IOLegacy', 'vtkDataSetReader'),
    '.vtp': ('IOXML', 'vtkXMLPolyDataReader'),
    '.vtu': ('IOXML', 'vtkXMLUnstructuredGridReader'),
}
VTK_POLYHEDRON = 42


def ids(id_list):
    return [id_list.GetId(i) for i in range(id_list.GetNumberOfIds())]


def vtk_arrays(data):
    arrays = (data.GetAbstractArray(i) for i in range(data.GetNumberOfArrays()))
    return {a.GetName(): [a.GetValue(i) for i in range(a.GetNumberOfValues())] for a in arrays}


def enclosed_volume(polyhedron):
    """VTK's own filter for cell sizes fills the hull of a polyhedron that is not convex."""
    from vtkmodules.vtkFiltersCore import vtkMassProperties, vtkTriangleFilter

    triangles = vtkTriangleFilter()
    triangles.SetInputData(polyhedron.GetPolyData())
    mass = vtkMassProperties()
    mass.SetInputConnection(triangles.GetOutputPort())
    mass.Update()
    return mass.GetVolume()


def vtk_cell(cell):
    found = {'type': cell.GetCellType(), 'vertices': ids(cell.GetPointIds())}
    if cell.GetCellType() == VTK_POLYHEDRON:
        found['faces'] = [ids(cell.GetFace(i).GetPointIds()) for i in range(cell.GetNumberOfFaces())]
        found['volume'] = enclosed_volume(cell)
    return found


def read_by_vtk(path):
    from importlib import import_module

    module, name = VTK_READERS[os.path.splitext(path)[1]]
    reader = getattr(import_module(f'vtkmodules.vtk{module}'), name)()
    reader.SetFileName(path)
    # The legacy reader otherwise stops at the first array of each kind.
    for switch in dir(reader):
        if switch.startswith('ReadAll') and switch.endswith('On'):
            getattr(reader, switch)()
    reader.Update()
    mesh = reader.GetOutput()
    return {
        'positions': [x for i in range(mesh.GetNumberOfPoints()) for x in mesh.GetPoint(i)],
        'cells': [vtk_cell(mesh.GetCell(i)) for i in range(mesh.GetNumberOfCells())],
        'vertexData': vtk_arrays(mesh.GetPointData()),
        'cellData': vtk_arrays(mesh.GetCellData()),
        'fieldData': vtk_arrays(mesh.GetFieldData()),
    }


def meshio_cell(kind, cell):
    if not kind.startswith('polyhedron'):
        return {'type': kind, 'vertices': flat(cell)}
    faces = [flat(face) for face in cell]
    return {'type': kind, 'vertices': sorted(set(sum(faces, []))), 'faces': faces}


def flat(array):
    import numpy

    return numpy.ravel(array).tolist()


def read_by_meshio(path):
    import meshio

    # The extension .msh is also that of ANSYS.
    mesh = meshio.read(path, 'gmsh' if path.endswith('.msh') else None)
    return {
        'positions': [x for point in mesh.points.tolist() for x in (point + [0])[:3]],
        'cells': [meshio_cell(block.type, cell) for block in mesh.cells for cell in block.data],
        'vertexData': {name: flat(values) for name, values in mesh.point_data.items()},
        'cellData': {name: sum(map(flat, blocks), []) for name, blocks in mesh.cell_data.items()},
        'fieldData': {name: flat(values) for name, values in mesh.field_data.items()},
    }


def with_counts(mesh):
    return {'vertexCount': len(mesh['positions']) // 3, 'cellCount': len(mesh['cells']), **mesh}


read = {'vtk': read_by_vtk, 'meshio': read_by_meshio}[sys.argv[1]]
# The readers print their remarks, so the answer has a descriptor of its own.
with os.fdopen(3, 'w') as answer:
    json.dump([with_counts(read(path)) for path in sys.argv[2:]], answer)
