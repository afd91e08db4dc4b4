// The triangles of one piece with their edges. Triangle t owns corners and sides 3t to 3t + 2.
import {
  NONE,
  countVertices,
  indicesWhere,
  selectCells,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { edgesOf, type Edges } from '../../edges.js';
import { sidesOf } from '../../sides.js';
import { TRAIT, traitsOf, trianglesOf } from '../surface.js';

export interface Triangles {
  readonly block: CellBlock;
  readonly positions: Positions;
  /** The vertex at each corner, from which its side runs. */
  readonly origins: Uint32Array;
  readonly edges: Edges;
  readonly traits: Float64Array;
  /** Stream-wide. */
  readonly vertexNumbers: Float64Array;
  readonly numbers: Float64Array;
}

export const triangleOf = (side: number): number => (side / 3) | 0;
export const next = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
export const previous = (side: number): number => (side % 3 === 0 ? side + 2 : side - 1);

/** The stream-wide name of a side or a corner. */
export function nameOf({ numbers }: Triangles, side: number): number {
  return 3 * numbers[triangleOf(side)] + (side % 3);
}

/** The other side along an edge that has exactly two, or NONE. */
export function twinOf({ edgeOf, sides }: Edges, side: number): number {
  const start = sides.starts[edgeOf[side]];
  if (sides.starts[edgeOf[side] + 1] - start !== 2) return NONE;
  return sides.members[start] + sides.members[start + 1] - side;
}

/** An order that does not depend on the chunks: by position, and only then by number. */
export function compareVertices(triangles: Triangles, a: number, b: number): number {
  const { positions: p, vertexNumbers } = triangles;
  const byPosition = p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1];
  return byPosition || p[3 * a + 2] - p[3 * b + 2] || vertexNumbers[a] - vertexNumbers[b];
}

/** Decides which of two copies stays. It is the same one, whichever piece they meet in. */
function compareCopies(triangles: Triangles, a: number, b: number): number {
  const { origins, traits, numbers } = triangles;
  for (let k = 0; k < TRAIT.width && traits.length > 0; k++) {
    const [first, second] = [traits[TRAIT.width * a + k], traits[TRAIT.width * b + k]];
    if (first !== second) return first - second;
  }
  return (
    compareVertices(triangles, origins[3 * a], origins[3 * b]) ||
    compareVertices(triangles, origins[3 * a + 1], origins[3 * b + 1]) ||
    numbers[a] - numbers[b]
  );
}

/** Copies of a triangle have the same apex over the same edge. */
function flagRepeats(triangles: Triangles, isDropped: Uint8Array): void {
  const { origins, edges } = triangles;
  const { starts, members } = edges.sides;
  const sideUnder = new Int32Array(triangles.vertexNumbers.length).fill(NONE);
  for (let edge = 0; edge < edges.count; edge++) {
    for (let at = starts[edge]; at < starts[edge + 1]; at++) {
      const side = members[at];
      const apex = origins[previous(side)];
      const rival = sideUnder[apex];
      sideUnder[apex] = side;
      if (rival === NONE || edges.edgeOf[rival] !== edge) continue;
      const isBetter = compareCopies(triangles, triangleOf(side), triangleOf(rival)) < 0;
      isDropped[triangleOf(isBetter ? rival : side)] = 1;
      if (!isBetter) sideUnder[apex] = rival;
    }
  }
}

function flagCollapsed(edgeOf: Int32Array, isDropped: Uint8Array): void {
  for (let triangle = 0; triangle < isDropped.length; triangle++) {
    if (edgeOf[3 * triangle] === NONE) isDropped[triangle] = 1;
  }
}

function connect(mesh: Mesh, block: CellBlock): Triangles {
  const none = new Float64Array(0);
  return {
    block,
    positions: mesh.positions,
    origins: block.indices,
    edges: edgesOf(sidesOf({ ...mesh, cells: [block] }), countVertices(mesh)),
    traits: traitsOf(block),
    vertexNumbers: mesh.vertexNumbers ?? none,
    numbers: block.cellNumbers ?? none,
  };
}

/** The triangles of a numbered piece, without repeated and collapsed ones. */
export function distinctTriangles(mesh: Mesh): Triangles {
  const all = connect(mesh, trianglesOf(mesh));
  const isDropped = new Uint8Array(all.numbers.length);
  flagCollapsed(all.edges.edgeOf, isDropped);
  flagRepeats(all, isDropped);
  if (!isDropped.includes(1)) return all;
  return connect(mesh, selectCells(all.block, indicesWhere(isDropped, 0)));
}
