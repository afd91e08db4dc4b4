// A barrier is a frontier with one region on both sides. Its edges with no other frontier are tips.
// Seen along a tip, the faces round it are spokes:
//
//        \   /
//         \ /
//   =======o-------  middle
//  barrier/ \
//        /   \
import { NONE } from '@meshpipe/core/internal';
import { endCorner, mirrorWedge, wedgeBetween } from '@meshpipe/corner-table/internal';
import { BARRIER, FRONTIER, addClass, type Labelled } from './face-classes.js';
import { isLesserFace } from './face-order.js';
import type { Regions } from './regions.js';
import { faceCorner } from './tetrahedra.js';

export interface Barriers {
  readonly faces: Uint32Array;
  readonly regionCount: number;
  /** Two vertices for each tip. */
  readonly tips: Uint32Array;
  /** The middle face at each tip. */
  readonly middles: Uint32Array;
}

/** Of a row of `count` faces. A row has no direction, so of two the lesser is taken. */
export function middleOf(
  { tetrahedra, measure }: Labelled,
  faces: Int32Array,
  count: number,
): number {
  const first = faces[(count - 1) >> 1];
  const second = faces[count >> 1];
  return first === second || isLesserFace(tetrahedra, measure, first, second) ? first : second;
}

/**
 * Walks from a barrier round its edge that avoids the corner `away`, and lists the faces crossed.
 * The walk follows the wedge that crosses the edge, so the handedness of the cells does not matter.
 * @returns Their count if the edge is a tip, and otherwise NONE.
 */
function listRing({ table, classes }: Labelled, barrier: number, away: number, ring: Int32Array) {
  let crossing = wedgeBetween(barrier, away);
  let count = 0;
  while (!(classes[endCorner(crossing)] & FRONTIER)) {
    ring[count++] = endCorner(crossing);
    crossing = mirrorWedge(table.oppositeWedge(crossing));
  }
  return endCorner(crossing) === table.opposite(barrier) ? count : NONE;
}

function listBarriers({ table: { opposites }, classes }: Labelled, regionOf: Int32Array) {
  // A tetrahedron has half of each of its four faces, and one more is written before it is judged.
  const faces = new Uint32Array(2 * regionOf.length + 1);
  let count = 0;
  for (let tetra = 0; tetra < regionOf.length; tetra++) {
    const region = regionOf[tetra];
    if (region === NONE) continue;
    for (let face = 4 * tetra; face < 4 * tetra + 4; face++) {
      const other = opposites[face];
      faces[count] = face;
      count += +(region === regionOf[other >> 2]) & +(other > face) & classes[face] & FRONTIER;
    }
  }
  return faces.subarray(0, count);
}

/** Marks the barriers of the complete regions. */
export function findBarriers(labelled: Labelled, { regionOf, starts }: Regions): Barriers {
  const { vertices } = labelled.table;
  const faces = listBarriers(labelled, regionOf);
  const hasBarrier = new Uint8Array(starts.length);
  const ring = new Int32Array(regionOf.length);
  const tips = new Uint32Array(6 * faces.length);
  const middles = new Uint32Array(3 * faces.length);
  let tipCount = 0;
  let regionCount = 0;
  for (let i = 0; i < faces.length; i++) {
    const barrier = faces[i];
    addClass(labelled, barrier, BARRIER);
    regionCount += 1 - hasBarrier[regionOf[barrier >> 2]];
    hasBarrier[regionOf[barrier >> 2]] = 1;
    for (let k = 0; k < 3; k++) {
      const count = listRing(labelled, barrier, faceCorner(barrier, k), ring);
      if (count === NONE) continue;
      tips[2 * tipCount] = vertices[faceCorner(barrier, k === 0 ? 1 : 0)];
      tips[2 * tipCount + 1] = vertices[faceCorner(barrier, k === 2 ? 1 : 2)];
      middles[tipCount++] = middleOf(labelled, ring, count);
    }
  }
  return {
    faces,
    regionCount,
    tips: tips.subarray(0, 2 * tipCount),
    middles: middles.subarray(0, tipCount),
  };
}
