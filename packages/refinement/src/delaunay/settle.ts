// One step of the out-of-core triangulation. A triangle is settled once no point elsewhere can be
// in its circle. The points of the other triangles are carried, with the rim of the settled area:
//
//     . . . . . | . . . . .       #  settled, and its inner points gone
//     . +-----+ | +-----+ .       +- the rim
//     . |#####| | |#####| .       .  carried
//     . +-----+ | +-----+ .
//
// A rim edge is Delaunay among all points, so it is an edge again when the carried points are
// triangulated. What lies behind it merely spans the gap that the settled triangles left.
import { Growable, KeyIndex, countWhere, createBlock, findBlock } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, next, type Halfedge } from '@meshpipe/directed-edge';
import {
  defineCloudSweep,
  type CloudPiece,
  type CloudResult,
  type Surroundings,
} from '@meshpipe/stream/internal';
import { isCircleClear, isOutsideClear } from './clearance.js';
import { triangleBlock, trianglesOfPoints, type PointTriangles } from './triangulate-points.js';

export interface Settlement {
  readonly triangles: number;
  readonly mergedPoints: number;
  /** Those of the merged points that were higher than the one that stayed. */
  readonly higherPoints: number;
}

// The states of a triangle.
const OPEN = 0;
const SETTLED_NOW = 1;
const SETTLED_BEFORE = 2;

const BYTES_PER_POINT = 250;

/**
 * 1 for each halfedge of the rim.
 * @param rim Pairs of points, with the settled area on their left.
 */
function findRim({ origins, isKept }: PointTriangles, rim: Uint32Array): Uint8Array {
  const pointCount = isKept.length;
  const edges = new KeyIndex(rim.length);
  for (let at = 0; at < rim.length; at += 2) edges.add(rim[at] * pointCount + rim[at + 1]);
  const isRim = new Uint8Array(origins.length);
  for (let h = 0 as Halfedge; h < origins.length; h++) {
    if (edges.has(origins[h] * pointCount + origins[next(h)])) isRim[h] = 1;
  }
  return isRim;
}

function floodBehindRim(twins: Int32Array, isRim: Uint8Array, states: Uint8Array): void {
  const pending = new Growable(new Int32Array(64));
  for (let h = 0; h < isRim.length; h++) if (isRim[h]) pending.push(h);
  while (pending.length > 0) {
    const face = faceOf(pending.values[--pending.length] as Halfedge);
    if (states[face] === SETTLED_BEFORE) continue;
    states[face] = SETTLED_BEFORE;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      if (!isRim[h] && twins[h] !== NO_HALFEDGE) pending.push(twins[h]);
    }
  }
}

function settleClear({ xy, origins }: PointTriangles, around: Surroundings, states: Uint8Array) {
  for (let face = 0, h = 0; face < states.length; face++, h += 3) {
    if (states[face] !== OPEN) continue;
    if (isCircleClear(xy, origins[h], origins[h + 1], origins[h + 2], around)) {
      states[face] = SETTLED_NOW;
    }
  }
}

function settledOrigins(origins: Int32Array, states: Uint8Array): Int32Array {
  const settled = new Int32Array(3 * countWhere(states, SETTLED_NOW));
  for (let face = 0, at = 0; at < settled.length; face++) {
    if (states[face] !== SETTLED_NOW) continue;
    const a = origins[3 * face];
    const b = origins[3 * face + 1];
    const c = origins[3 * face + 2];
    settled[at++] = a;
    settled[at++] = b;
    settled[at++] = c;
  }
  return settled;
}

/** Flags the points of open triangles and of hull edges that may go, and lists the new rim. */
function traceOpenArea(
  { xy, origins, twins }: PointTriangles,
  around: Surroundings,
  states: Uint8Array,
  isCarried: Uint8Array,
  rim: Growable<Uint32Array>,
): void {
  for (let h = 0 as Halfedge; h < origins.length; h++) {
    const twin = twins[h] as Halfedge;
    const isOpen = states[faceOf(h)] === OPEN;
    if (!isOpen && twin !== NO_HALFEDGE) continue;
    const a = origins[h];
    const b = origins[next(h)];
    const isOpenBeyond =
      twin === NO_HALFEDGE ? !isOutsideClear(xy, a, b, around) : states[faceOf(twin)] === OPEN;
    if (isOpen || isOpenBeyond) isCarried[a] = isCarried[b] = 1;
    if (isOpen === isOpenBeyond) continue;
    rim.push(isOpen ? b : a);
    rim.push(isOpen ? a : b);
  }
}

function settle(piece: CloudPiece): CloudResult<Settlement> {
  const mesh = trianglesOfPoints(piece.mesh);
  const { origins, isKept } = mesh;
  const oldRim = findBlock(piece.mesh, 'line')?.indices ?? new Uint32Array(0);
  const states = new Uint8Array(origins.length / 3);
  if (oldRim.length > 0) floodBehindRim(mesh.twins, findRim(mesh, oldRim), states);
  settleClear(mesh, piece, states);

  const isCarried = new Uint8Array(isKept.length);
  const rim = new Growable(new Uint32Array(64));
  traceOpenArea(mesh, piece, states, isCarried, rim);
  if (origins.length === 0 && piece.elsewhere.length > 0) {
    // Points on one line must wait for one that is off it.
    isCarried.set(isKept);
    rim.append(oldRim);
  }
  const settled = settledOrigins(origins, states);
  return {
    settled: triangleBlock(settled),
    isCarried,
    notes: createBlock('line', rim.view()),
    summary: {
      triangles: settled.length / 3,
      mergedPoints: countWhere(isKept, 0),
      higherPoints: mesh.higherCount,
    },
  };
}

export const settleTriangles = defineCloudSweep(
  import.meta.url,
  'settleTriangles',
  settle,
  BYTES_PER_POINT,
);
