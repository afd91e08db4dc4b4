import {
  EMPTY_BOUNDS,
  concatArrays,
  countCells,
  countVertices,
  fixedCorners,
  gatherRows,
  range,
  type Bounds,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import {
  buildTriangleTree,
  triangleArea,
  triangulateBlock,
  type TriangleTree,
} from '@meshpipe/geometry/internal';

/** How many points, how much length and how much area there is: indexed by dimension. */
export type Content = readonly [number, number, number];

/** For each point or segment of a cell, its corners as a degenerate triangle. */
const AS_TRIANGLES: Readonly<Partial<Record<string, readonly number[]>>> = {
  vertex: [0, 0, 0],
  line: [0, 1, 1],
  line3: [0, 2, 2, 2, 1, 1],
};

function repeatPattern(
  indices: Uint32Array,
  width: number,
  pattern: readonly number[],
): Uint32Array {
  const triangles = new Uint32Array((indices.length / width) * pattern.length);
  for (let first = 0, at = 0; first < indices.length; first += width) {
    for (let i = 0; i < pattern.length; i++) triangles[at++] = indices[first + pattern[i]];
  }
  return triangles;
}

function trianglesOf(block: CellBlock, positions: Positions): Uint32Array {
  if (block.type === 'triangle') return block.indices;
  const pattern = AS_TRIANGLES[block.type];
  if (pattern) return repeatPattern(block.indices, fixedCorners(block), pattern);
  return gatherRows(block.indices, 1, triangulateBlock(block, positions).corners);
}

/** What distances are measured on: the cells of a mesh with no solids or, failing those, its points. */
export function shapeOf(mesh: Mesh): TriangleTree {
  const triangles =
    countCells(mesh) > 0
      ? concatArrays(mesh.cells.map((block) => trianglesOf(block, mesh.positions)))
      : repeatPattern(range(0, countVertices(mesh)), 1, [0, 0, 0]);
  return buildTriangleTree(new Float64Array(mesh.positions), triangles);
}

export function boundsOfShape({ bvh: { boxes } }: TriangleTree): Bounds {
  if (boxes.length === 0) return EMPTY_BOUNDS;
  return { min: [boxes[0], boxes[1], boxes[2]], max: [boxes[3], boxes[4], boxes[5]] };
}

/** The content of one triangle in one dimension. A segment is a triangle's first edge. */
export function contentAt(shape: TriangleTree, triangle: number, dimension: number): number {
  const { positions, triangles } = shape;
  const a = triangles[3 * triangle];
  const b = triangles[3 * triangle + 1];
  if (dimension === 2) return triangleArea(positions, a, b, triangles[3 * triangle + 2]);
  if (dimension === 0) return 1;
  const dx = positions[3 * b] - positions[3 * a];
  const dy = positions[3 * b + 1] - positions[3 * a + 1];
  const dz = positions[3 * b + 2] - positions[3 * a + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

export function contentOf(shape: TriangleTree): Content {
  const count = shape.triangles.length / 3;
  let length = 0;
  let area = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    length += contentAt(shape, triangle, 1);
    area += contentAt(shape, triangle, 2);
  }
  return [count, length, area];
}

export function addContents(a: Content, b: Content): Content {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}
