import { createMesh, diagonalOf, validateMesh, type Mesh } from '@meshpipe/core/internal';
import { joinPatches } from '../contour/patch.js';
import { contourFields } from '../fields/contour-fields.js';
import type { ScalarField } from '../fields/field.js';
import { MeshDistance, tilesOf } from '../fields/mesh-distance.js';
import {
  planBoolean,
  planOffset,
  type BooleanOptions,
  type OffsetOptions,
  type Planner,
} from './plan.js';
import { checkOutline, keptMetadata, surfaceOf, treesOf } from './surface.js';

function solidOf(mesh: Mesh) {
  validateMesh(mesh);
  const { surface, outline } = surfaceOf(mesh);
  checkOutline(outline);
  return { tiles: tilesOf(treesOf([surface])), outline };
}

function contourSolids(planner: Planner, meshes: readonly Mesh[]): Mesh {
  const solids = meshes.map(solidOf);
  const plan = planner(solids.map(({ outline }) => outline));
  if (!plan) return createMesh();
  const fields = solids.map(({ tiles }, i) => new MeshDistance(tiles, plan.distances[i]));
  const metadata = keptMetadata(meshes[0].metadata);
  return { ...joinPatches(contourFields(plan, fields)), ...(metadata && { metadata }) };
}

/** The closed, manifold surface at a distance from the solid that a mesh bounds. */
export function offsetMesh(mesh: Mesh, options: OffsetOptions): Mesh {
  return contourSolids(planOffset(options), [mesh]);
}

/** The closed, manifold surface of two solids' union, intersection or difference, on a grid. */
export function booleanMesh(a: Mesh, b: Mesh, options: BooleanOptions): Mesh {
  return contourSolids(planBoolean(options), [a, b]);
}

/** The distance to a closed, oriented mesh, which is negative inside it. */
export function signedDistanceField(mesh: Mesh): ScalarField {
  const { tiles, outline } = solidOf(mesh);
  const diagonal = diagonalOf(outline.bounds);
  const field = new MeshDistance(tiles, { offset: 0, isSigned: true, diagonal });
  return (x, y, z) => field.valueAt(x, y, z);
}
