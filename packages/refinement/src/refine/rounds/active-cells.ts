// Which cells of a chunk the next round needs: those near work that is left, and those near a wall,
// since work may be left on its other side.
import {
  KeyIndex,
  blockLength,
  concatArrays,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, firstHalfedge, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { FROZEN, SEGMENT, edgeKey } from '../draft.js';
import { addMark, hasMark, isWall } from '../patch/marked-edges.js';

/** Enough that the work seldom spreads to the cells that rest. If it does, the driver wakes them. */
const RINGS = 4;

function flagLepp(mesh: Triangulation, start: number, isActive: Uint8Array): void {
  for (let face = start; !isActive[face];) {
    isActive[face] = 1;
    const h = mesh.longestEdge(face);
    if (!mesh.isSegment(h)) face = faceOf(mesh.twin(h));
  }
}

function flagWalls(mesh: Triangulation, isActive: Uint8Array): void {
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (isWall(mesh, h) && !hasMark(mesh, h, FROZEN)) isActive[faceOf(h)] = 1;
  }
}

function flagCorners(origins: Int32Array, isActive: Uint8Array, isNear: Uint8Array): void {
  for (let face = 0, h = 0; face < isActive.length; face++, h += 3) {
    if (isActive[face]) isNear[origins[h]] = isNear[origins[h + 1]] = isNear[origins[h + 2]] = 1;
  }
}

function flagFaces(origins: Int32Array, isNear: Uint8Array, isActive: Uint8Array): void {
  for (let face = 0, h = 0; face < isActive.length; face++, h += 3) {
    isActive[face] = isNear[origins[h]] | isNear[origins[h + 1]] | isNear[origins[h + 2]];
  }
}

/** 1 for each active face. */
export function activeFaces(mesh: Triangulation, waiting: Uint32Array): Uint8Array {
  const isActive = new Uint8Array(mesh.faceSlots);
  for (const face of waiting) flagLepp(mesh, face, isActive);
  flagWalls(mesh, isActive);
  const isNear = new Uint8Array(mesh.vertexSlots);
  for (let ring = 0; ring < RINGS; ring++) {
    flagCorners(mesh.origins, isActive, isNear);
    flagFaces(mesh.origins, isNear, isActive);
  }
  return isActive;
}

/**
 * Marks the edges between active faces and the others as frozen.
 * @returns The segments of the active faces.
 */
export function freezeOthers(mesh: Triangulation, isActive: Uint8Array): KeyIndex {
  const segments = new KeyIndex();
  for (let face = 0; face < isActive.length; face++) {
    if (!isActive[face]) continue;
    for (let h = firstHalfedge(face); h < 3 * face + 3; h++) {
      if (hasMark(mesh, h, SEGMENT)) segments.add(edgeKey(mesh.origin(h), mesh.target(h)));
      const twin = mesh.twin(h);
      if (twin === NO_HALFEDGE || isActive[faceOf(twin)]) continue;
      addMark(mesh, h, FROZEN);
      addMark(mesh, twin, FROZEN);
    }
  }
  return segments;
}

/** A flag for each cell of the draft, block after block. A line goes with its triangle. */
export function activeCells(draft: Mesh, isActiveFace: Uint8Array, segments: KeyIndex): Uint8Array {
  function flagsOf(block: CellBlock): Uint8Array {
    if (block.type === 'triangle') return isActiveFace;
    const flags = new Uint8Array(blockLength(block));
    if (block.type !== 'line') return flags;
    const ends = block.indices;
    return flags.map((_, line) =>
      Number(segments.has(edgeKey(ends[2 * line], ends[2 * line + 1]))),
    );
  }
  return concatArrays(draft.cells.map(flagsOf));
}
