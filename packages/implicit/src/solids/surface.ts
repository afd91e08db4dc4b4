// The faces of a mesh as triangles to measure distances to, and what is known of them as a whole.
import {
  CELL_TYPES,
  EMPTY_BOUNDS,
  Growable,
  MeshpipeError,
  boundsOf,
  countVertices,
  createBlock,
  createMesh,
  keepVertices,
  uniteBounds,
  usedVertexFlags,
  cellTypesIn,
  type Bounds,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import {
  buildTriangleTree,
  triangleArea,
  triangulateMesh,
  type TriangleTree,
} from '@meshpipe/geometry/internal';

export interface Outline {
  readonly bounds: Bounds;
  readonly area: number;
  /**
   * A sum of hashes, in which an edge cancels one that runs the other way between the same places.
   * It is 0 for a closed, oriented surface, welded or not, and almost never for another.
   */
  readonly openness: number;
  readonly hasVertices: boolean;
  readonly hasSolids: boolean;
  readonly isFloat32: boolean;
}

export const NO_OUTLINE: Outline = {
  bounds: EMPTY_BOUNDS,
  area: 0,
  openness: 0,
  hasVertices: false,
  hasSolids: false,
  isFloat32: true,
};

/** A triangle with less area than this share of its longest edge's square has no sure normal. */
const SLIVER = 1e-9;

export function addOutlines(a: Outline, b: Outline): Outline {
  return {
    bounds: uniteBounds(a.bounds, b.bounds),
    area: a.area + b.area,
    openness: (a.openness + b.openness) | 0,
    hasVertices: a.hasVertices || b.hasVertices,
    hasSolids: a.hasSolids || b.hasSolids,
    isFloat32: a.isFloat32 && b.isFloat32,
  };
}

export function checkOutline({ area, hasVertices, hasSolids }: Outline): void {
  if (hasSolids) {
    throw new MeshpipeError('input', 'the mesh has solid cells; take its skin first with boundary');
  }
  if (hasVertices && area === 0) {
    throw new MeshpipeError('input', 'the mesh has no face with any area, so it bounds no solid');
  }
}

function mix(hash: number, word: number): number {
  const spread = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) ^ (spread >>> 13);
}

function hashPlaces(positions: Float64Array): Int32Array {
  const words = new Int32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
  const hashes = new Int32Array(positions.length / 3).fill(1);
  for (let at = 0; at < words.length; at++) {
    hashes[(at / 6) | 0] = mix(hashes[(at / 6) | 0], words[at]);
  }
  return hashes;
}

function opennessOf(hashes: Int32Array, triangles: Uint32Array): number {
  let sum = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = hashes[triangles[corner]];
    const to = hashes[triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    sum = (sum + mix(mix(1, from), to) - mix(mix(1, to), from)) | 0;
  }
  return sum;
}

function squaredLength(positions: Float64Array, a: number, b: number): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) sum += (positions[3 * a + k] - positions[3 * b + k]) ** 2;
  return sum;
}

function withoutSlivers(positions: Float64Array, triangles: Uint32Array) {
  const kept = new Growable(new Uint32Array(triangles.length));
  let total = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    const area = triangleArea(positions, a, b, c);
    const scale = Math.max(squaredLength(positions, a, b), squaredLength(positions, a, c));
    if (!(area > SLIVER * scale)) continue;
    total += area;
    for (let k = 0; k < 3; k++) kept.push(triangles[at + k]);
  }
  return { indices: kept.view(), area: total };
}

/** The triangles that have a normal, with nothing else. */
export function surfaceOf(source: Mesh): { surface: Mesh; outline: Outline } {
  const block = triangulateMesh(source).cells.find(({ type }) => type === 'triangle');
  const triangles = block?.indices ?? new Uint32Array(0);
  // Adding 0 turns -0 into 0, so equal places have equal hashes.
  const positions = new Float64Array(source.positions).map((value) => value + 0);
  const { indices, area } = withoutSlivers(positions, triangles);
  const all = createMesh(positions, [createBlock('triangle', indices)]);
  const surface = keepVertices(all, usedVertexFlags(all)).mesh;
  const outline = {
    bounds: boundsOf(surface.positions),
    area,
    openness: opennessOf(hashPlaces(positions), triangles),
    hasVertices: countVertices(source) > 0,
    hasSolids: cellTypesIn(source).some((type) => CELL_TYPES[type].dimension === 3),
    isFloat32: countVertices(source) === 0 || source.positions instanceof Float32Array,
  };
  return { surface, outline };
}

/** One tree for each part that has triangles. */
export function treesOf(surfaces: readonly Mesh[]): TriangleTree[] {
  return surfaces
    .filter((surface) => countVertices(surface) > 0)
    .map(({ positions, cells }) =>
      buildTriangleTree(new Float64Array(positions), cells[0].indices),
    );
}

/** What is still true of a new surface in the same space. */
export function keptMetadata({ units, coordinateSystem }: Metadata = {}): Metadata | undefined {
  if (!units && !coordinateSystem) return undefined;
  return { ...(units && { units }), ...(coordinateSystem && { coordinateSystem }) };
}
