"""Reads mesh files with VTK, meshio and Gmsh, and prints what each finds as JSON.

The argument is a JSON file of [reader, path, dimension] rows. Each reader's own tables say where a cell's nodes belong.
"""
import contextlib
import json
import sys

import gmsh
import meshio
import numpy as np
from meshio._vtk_common import meshio_to_vtk_type
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOGeometry import vtkSTLReader
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

# By dimension and number of corners: VTK's first-order type, and the corners next to corner 0 in right-handed order.
LINEAR = {(1, 2): (3, [1]), (2, 3): (5, [1, 2]), (2, 4): (9, [1, 3]),
          (3, 4): (10, [1, 2, 3]), (3, 6): (13, [1, 2, 3]), (3, 8): (12, [1, 3, 4])}


def vtk_cell(kind):
    cell = vtkGenericCell()
    cell.SetCellType(kind)
    return cell.GetRepresentativeCell().NewInstance()


def summary(points, blocks, dimension):
    """Counts the elements of each dimension, and finds how far a node is from its place in a straight element."""
    found = {"cells": 0, "faces": 0, "misplaced": 0.0, "nodes": set()}
    for kind, nodes in blocks:
        cell = vtk_cell(kind)
        places = np.reshape(cell.GetParametricCoords(), (-1, 3))
        own = cell.GetCellDimension()
        corners = sum(0.5 not in place for place in places)
        linear, weights = vtk_cell(LINEAR[own, corners][0]), np.zeros((len(places), corners))
        for place, row in zip(places, weights):
            linear.InterpolateFunctions(place, row)
        x = points[nodes]
        gaps = np.linalg.norm(x - weights @ x[:, :corners], axis=2).max(1)
        found["misplaced"] = max(found["misplaced"], (gaps / np.linalg.norm(x[:, 1] - x[:, 0], axis=1)).max())
        found["cells" if own == dimension else "faces"] += len(nodes)
        if own == dimension:
            found["nodes"].add(len(places))
    return {**found, "nodes": sorted(found["nodes"])}


def by_corners(cell):
    """The volume of a prism or a hexahedron by one point of quadrature, with VTK's first-order shape functions."""
    corners, size = {5: (6, 0.5), 6: (8, 1)}[cell.GetNumberOfFaces()]
    linear, centre, slopes = vtk_cell(LINEAR[3, corners][0]), [0, 0, 0], np.zeros(3 * corners)
    linear.GetParametricCenter(centre)
    linear.InterpolateDerivs(centre, slopes)
    return size * np.linalg.det(slopes.reshape(3, -1) @ vtk_to_numpy(cell.GetPoints().GetData())[:corners])


def with_vtk(path, dimension):
    vtkOutputWindow.SetInstance(messages := vtkStringOutputWindow())
    reader = {"vtu": vtkXMLUnstructuredGridReader, "vtk": vtkUnstructuredGridReader, "stl": vtkSTLReader}[path[-3:]]()
    reader.SetFileName(path)
    reader.Update()
    # VTK 9.1 gives wrong volumes even for its own reference cells of 27 and 18 nodes.
    broken = reader.GetOutput().GetCellType(0) in (29, 32)
    sizes = vtkCellSizeFilter()
    sizes.SetComputeVolume(not broken)
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    if messages.GetOutput():
        raise RuntimeError(messages.GetOutput())
    grid = sizes.GetOutput()
    blocks, solid = {}, []
    for i in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(i)
        blocks.setdefault(cell.GetCellType(), []).append([cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())])
        solid.append(cell.GetCellDimension() == dimension)
    found = summary(vtk_to_numpy(grid.GetPoints().GetData()), blocks.items(), dimension)
    if any(solid):
        cells = np.flatnonzero(solid)
        if broken:
            values = np.array([by_corners(grid.GetCell(i)) for i in cells])
        else:
            values = vtk_to_numpy(grid.GetCellData().GetArray("Volume" if dimension == 3 else "Area"))[cells]
        found.update(least=values.min(), size=values.sum())
        found["tags"] = sorted(set(vtk_to_numpy(grid.GetCellData().GetArray("tag"))[np.logical_not(solid)].tolist()))
        found["fields"] = [grid.GetPointData().GetArrayName(i) for i in range(grid.GetPointData().GetNumberOfArrays())]
    return found


def with_meshio(path, dimension):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    found = summary(mesh.points, [(meshio_to_vtk_type[block.type], block.data) for block in mesh.cells], dimension)
    for block in mesh.cells:
        if block.dim == dimension:
            corners = {"tri": 3, "qua": 4, "tet": 4, "wed": 6, "hex": 8}[block.type[:3]]
            x = mesh.points[block.data][:, :, :dimension]
            # SU2's prisms are VTK's, which meshio turns round only when they come from a VTK file.
            if block.type == "wedge" and path.endswith(".su2"):
                x = x[:, [0, 2, 1, 3, 5, 4]]
            least = np.linalg.det(x[:, LINEAR[dimension, corners][1]] - x[:, :1]).min()
            found["least"] = min(found.get("least", least), least)
    return found


def with_gmsh(path, dimension):
    gmsh.clear()
    gmsh.merge(path)
    mesh = gmsh.model.mesh
    found = {"cells": 0, "least": np.inf, "size": 0, "nodes": []}
    for kind in mesh.getElementTypes(dimension):
        places, weights = mesh.getIntegrationPoints(kind, "Gauss6")
        jacobians, _, _ = mesh.getJacobians(kind, places)
        # Gmsh's own determinant of a planar cell has no sign.
        values = np.linalg.det(np.reshape(jacobians, (-1, len(weights), 3, 3))[..., :dimension, :dimension])
        found.update(cells=found["cells"] + len(values), least=min(found["least"], values.min()))
        found["size"] += (values @ weights).sum()
        found["nodes"] = sorted([*found["nodes"], mesh.getElementProperties(kind)[3]])
    found["faces"] = sum(len(tags) for tags in mesh.getElements(dimension - 1)[1])
    return found


def attempt(reader, path, dimension):
    try:
        with contextlib.redirect_stdout(sys.stderr):
            return {"vtk": with_vtk, "meshio": with_meshio, "gmsh": with_gmsh}[reader](path, dimension)
    except (Exception, SystemExit) as error:  # meshio exits on a file that it cannot read
        return {"error": repr(error)}


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
with open(sys.argv[1]) as rows:
    print(json.dumps([attempt(*row) for row in json.load(rows)], default=float))
