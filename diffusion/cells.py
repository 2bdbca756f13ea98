"""The Voronoi cells as a FiPy mesh, and the matrices that FiPy assembles on it.

Importing this module imports FiPy, which is slow, so the rest of the package does it late.
"""

from typing import Any

import fipy
import numpy as np
from fipy.meshes.mesh2D import Mesh2D
from fipy.solvers.scipy import LinearLUSolver
from numpy.typing import NDArray
from scipy.sparse import csr_array

from diffusion.inputs import DiffusionError
from diffusion.mesh import Mesh
from diffusion.shape import cross, left_of


class _Unconstrained(fipy.DiffusionTerm):
    """FiPy would spend most of its assembly on finding that nothing is constrained."""

    def _calcConstraints(self, var: Any) -> None:
        self.constraintL[var] = self.constraintB[var] = np.zeros(len(var))


class VoronoiCells(Mesh2D):
    """One cell round each seed, with the seed as its centre.

    FiPy's flux assumes that the line between two centres is normal to their face, which holds for
    seeds but not for centroids. Faces on the boundary are left out: FiPy passes nothing through
    them, and the seeds on an exposed face are held at its concentration instead.
    """

    def __init__(self, mesh: Mesh) -> None:
        vertices, faces = self._measure_faces(mesh)
        super().__init__(vertices, faces, self._faces_of_cells())

    def _measure_faces(self, mesh: Mesh) -> tuple[NDArray, NDArray]:
        """The ends of the faces, and their two vertex numbers."""
        corners = mesh.points[mesh.triangles]
        to_next, to_last = corners[:, [1, 2, 0]] - corners, corners[:, [2, 0, 1]] - corners
        # From the middle of a side to the circumcentre is half its length times the opposite cotangent.
        half_cotangent = (to_next * to_last).sum(axis=2) / cross(to_next, to_last) / 2
        triangle, side = np.nonzero(mesh.neighbours < np.arange(len(corners))[:, None])
        first, second = mesh.sides(triangle, side)
        other = mesh.neighbours[triangle, side]
        other_side = (mesh.neighbours[np.maximum(other, 0)] == triangle[:, None]).argmax(axis=1)
        shares = np.stack([half_cotangent[triangle, side], half_cotangent[other, other_side] * (other >= 0)])
        if shares.sum(axis=0).min() < -1e-3:
            raise DiffusionError("The section cannot be meshed: a cell has a face of negative length.")
        # Four seeds on one circle leave a face of no length between the diagonal pair.
        real = shares.sum(axis=0) > 1e-7
        first, second, shares = first[real], second[real], shares[:, real]
        self._zones = mesh.zone[np.stack([triangle[real], np.maximum(other[real], 0)])]
        self._shares = shares / shares.sum(axis=0)

        self._seeds, self._pairs = mesh.points, np.stack([first, second])
        span = mesh.points[second] - mesh.points[first]
        middle = (mesh.points[first] + mesh.points[second]) / 2
        self._quarter_kites = shares.sum(axis=0) * (span**2).sum(axis=1) / 4
        vertices = [middle + shares[0, :, None] * left_of(span), middle - shares[1, :, None] * left_of(span)]
        faces = np.arange(2 * len(first)).reshape(2, -1)
        return np.concatenate(vertices).T.copy(), faces

    def _faces_of_cells(self) -> NDArray:
        order = np.argsort(self._pairs.ravel(), kind="stable")
        cell = self._pairs.ravel()[order]
        counts = np.bincount(cell, minlength=len(self._seeds))
        table = np.full((counts.max(), len(counts)), -1, np.int32)
        table[np.arange(len(cell)) - (np.cumsum(counts) - counts)[cell], cell] = order % self._pairs.shape[1]
        return table

    def _calcFaceCellIDs(self) -> Any:
        return np.ma.masked_array(self._pairs, np.zeros(self._pairs.shape, bool))

    def _calcCellCenters(self) -> NDArray:
        return self._seeds.T.copy()

    def _calcCellVolumes(self) -> NDArray:
        return np.bincount(self._pairs.ravel(), np.tile(self._quarter_kites, 2), len(self._seeds))

    def _not_needed(self) -> NDArray:
        return np.empty(0)

    # Diffusion uses none of these tables of cells by faces, which would take most of the memory.
    _calcCellNormals = _calcCellAreas = _calcCellToCellDist = _calcCellToCellIDsFilled = _not_needed

    def face_diffusivity(self, ratios: NDArray) -> Any:
        """D over that of the base concrete. A face across a zone's border conducts through both sides."""
        values = (np.append(ratios, 1.0)[self._zones] * self._shares).sum(axis=0)
        return fipy.FaceVariable(mesh=self, value=values)

    def face_conductances(self, ratios: NDArray) -> tuple[NDArray, NDArray]:
        """The two cells of each face, and FiPy's conductance between them."""
        entries = self.conductance(ratios)[self._pairs[0], self._pairs[1]]
        return self._pairs, -entries

    def zone_shares(self, zone: int) -> NDArray:
        """The share of each face that lies in a zone."""
        return (self._shares * (self._zones == zone)).sum(axis=0)

    def zone_volumes(self, zone: int) -> NDArray:
        """The part of each cell that lies in a zone."""
        inside = self._quarter_kites * self.zone_shares(zone)
        return np.bincount(self._pairs.ravel(), np.tile(inside, 2), len(self._seeds))

    def conductance(self, ratios: NDArray) -> csr_array:
        """FiPy's matrix K in V dC/dτ = -K C, with every face of the section sealed."""
        term = _Unconstrained(coeff=self.face_diffusivity(ratios))
        variable = fipy.CellVariable(mesh=self, value=0.0)
        matrix_type = LinearLUSolver()._matrixClass
        _, matrix, _ = term._buildAndAddMatrices(variable, matrix_type)
        return -csr_array(matrix.matrix)
