// Faces over the same ring of vertices. The first of them stays, whichever way the others are wound.
import { NONE, hash32 } from '@meshpipe/core/internal';
import type { Sides } from '@meshpipe/topology/internal';
import { slotsFor } from '../weld/equal-points.js';
import type { Surface } from './surface.js';

export interface Repeats {
  /** 1 for each cell that repeats an earlier face. */
  readonly isRepeat: Uint8Array;
  /** For each face that stays, how its twins are wound: 0 if it has none. */
  readonly twins: Uint8Array;
}

const UNLIKE = 0;
const ALIKE = 1;
const OPPOSITE = 2;

export const twoSidedFlags = (twins: Uint8Array): Uint8Array =>
  twins.map((windings) => (windings & OPPOSITE ? 1 : 0));

/** The same for any first corner and either direction. */
function hashFaces({ starts, origins }: Sides): Int32Array {
  const hashes = new Int32Array(starts.length - 1);
  for (let face = 0; face < hashes.length; face++) {
    let hash = 0;
    for (let side = starts[face]; side < starts[face + 1]; side++) {
      hash = (hash + hash32(origins[side] + 1)) | 0;
    }
    hashes[face] = hash;
  }
  return hashes;
}

/** @param after NONE for each vertex, before and after. */
function compareFaces(
  { starts, origins, targets }: Sides,
  after: Int32Array,
  a: number,
  b: number,
) {
  if (starts[a + 1] - starts[a] !== starts[b + 1] - starts[b]) return UNLIKE;
  for (let side = starts[a]; side < starts[a + 1]; side++) after[origins[side]] = targets[side];
  let isAlike = true;
  let isOpposite = true;
  for (let side = starts[b]; side < starts[b + 1]; side++) {
    isAlike &&= after[origins[side]] === targets[side];
    isOpposite &&= after[targets[side]] === origins[side];
  }
  for (let side = starts[a]; side < starts[a + 1]; side++) after[origins[side]] = NONE;
  if (isAlike) return ALIKE;
  return isOpposite ? OPPOSITE : UNLIKE;
}

/** @param numbers Of the cells, in the whole mesh. */
export function findRepeats(sides: Sides, vertexCount: number, numbers: Float64Array): Repeats {
  const hashes = hashFaces(sides);
  const isRepeat = new Uint8Array(hashes.length);
  const twins = new Uint8Array(hashes.length);
  const after = new Int32Array(vertexCount).fill(NONE);
  // A slot holds a face plus one, or 0.
  const slots = slotsFor(hashes.length);
  const mask = slots.length - 1;
  for (let face = 0; face < hashes.length; face++) {
    if (sides.starts[face] === sides.starts[face + 1]) continue;
    let slot = hashes[face] & mask;
    let likeness = UNLIKE;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (hashes[slots[slot] - 1] !== hashes[face]) continue;
      likeness = compareFaces(sides, after, slots[slot] - 1, face);
      if (likeness !== UNLIKE) break;
    }
    if (likeness === UNLIKE) {
      slots[slot] = face + 1;
      continue;
    }
    const twin = slots[slot] - 1;
    const first = numbers[twin] < numbers[face] ? twin : face;
    isRepeat[twin + face - first] = 1;
    twins[first] = twins[twin] | likeness;
    slots[slot] = first + 1;
  }
  return { isRepeat, twins };
}

/**
 * 1 for each two-sided face that may be a wall between two solids: at each of its edges, the faces
 * with one side could close up without it. A reversed copy of a face in a surface is none.
 */
export function findWalls({ sides, edges }: Surface, isTwoSided: Uint8Array): Uint8Array {
  const { starts, members } = edges.sides;
  const isWall = isTwoSided.slice();
  for (let edge = 0; edge < edges.count; edge++) {
    const start = starts[edge];
    const end = starts[edge + 1];
    let oneSided = 0;
    for (let at = start; at < end; at++) oneSided += 1 - isTwoSided[sides.cellOf[members[at]]];
    const remaining = oneSided > 0 ? oneSided : end - start;
    if (remaining % 2 === 0) continue;
    for (let at = start; at < end; at++) isWall[sides.cellOf[members[at]]] = 0;
  }
  return isWall;
}

/** The sides of faces that had twins, and are now at a border or at an edge that branches. */
export function countTears({ sides, edges, wholeVertices }: Surface, twins: Uint8Array): number {
  const { starts, members } = edges.sides;
  let tears = 0;
  for (let edge = 0; edge < edges.count && edges.ends[2 * edge] < wholeVertices; edge++) {
    if (starts[edge + 1] - starts[edge] === 2) continue;
    for (let at = starts[edge]; at < starts[edge + 1]; at++) {
      if (twins[sides.cellOf[members[at]]] !== UNLIKE) tears++;
    }
  }
  return tears;
}
