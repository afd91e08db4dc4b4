import {
  MeshpipeError,
  countVertices,
  countWhere,
  createBlock,
  keepVertices,
  type CellBlock,
  type CellType,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { chooseSurvivors, flagSurvivors, renameCorners } from '@meshpipe/geometry/internal';
import { delaunay, type Delaunay } from './delaunay.js';

export interface PointTetrahedra extends Pick<Delaunay, 'corners' | 'twins'> {
  readonly xyz: Float64Array;
  /** 0 for each point that gave way to another at its place. */
  readonly isKept: Uint8Array;
}

export function asFloat64(positions: Positions): Float64Array {
  return positions instanceof Float64Array ? positions : new Float64Array(positions);
}

export function tetrahedronBlock({ buffer, byteOffset, length }: Int32Array): CellBlock {
  return createBlock('tetra', new Uint32Array(buffer, byteOffset, length));
}

export function coplanarPoints(): MeshpipeError {
  return new MeshpipeError(
    'input',
    'the points are coplanar, so they make no tetrahedron; triangulate meshes a plane',
  );
}

/** @param product What is to be made of them, in the plural. */
export function needPoints(types: readonly CellType[], product = 'tetrahedra'): void {
  const other = types.find((type) => type !== 'vertex');
  if (!other) return;
  throw new MeshpipeError(
    'input',
    `${product} are made of points, not ${other} cells; convert to .xyz to use the vertices`,
  );
}

export interface Solid {
  readonly mesh: Mesh;
  readonly mergedPoints: number;
}

/** Drops the points that gave way. Vertices past the end of `isKept` stay. */
export function withoutRepeats(mesh: Mesh, isKept: Uint8Array): Solid {
  const mergedPoints = countWhere(isKept, 0);
  if (mergedPoints === 0) return { mesh, mergedPoints };
  const stays = new Uint8Array(countVertices(mesh)).fill(1);
  stays.set(isKept);
  return { mesh: keepVertices(mesh, stays).mesh, mergedPoints };
}

/** The Delaunay tetrahedra on one point of each place. See `delaunay`. */
export function tetrahedraOfPoints(points: Vertices, most?: number): PointTetrahedra {
  const xyz = asFloat64(points.positions);
  const { corners, twins, firstCopies } = delaunay(xyz, most);
  const survivors = chooseSurvivors(points, firstCopies);
  const isKept = new Uint8Array(firstCopies.length);
  flagSurvivors(points.positions, firstCopies, survivors, isKept);
  if (isKept.includes(0)) renameCorners(corners, survivors);
  return { xyz, corners, twins, isKept };
}
