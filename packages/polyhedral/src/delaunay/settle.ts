// One step of the out-of-core sweep. A tetrahedron is settled once no point elsewhere can be in its
// sphere. The points of the others are carried, with the rim of the settled space. A face of the
// rim is Delaunay among all points, so it is a face again among the carried ones. What lies behind
// it merely spans the gap that the settled tetrahedra left.
import {
  Growable,
  NONE,
  countVertices,
  countWhere,
  createBlock,
  findBlock,
  flagsAt,
  gatherRows,
  indicesWhere,
  keepSpecimen,
  setFlags,
} from '@meshpipe/core/internal';
import {
  defineCloudSweep,
  type CloudPiece,
  type CloudResult,
  type Shortfall,
  type Surroundings,
} from '@meshpipe/stream/internal';
import { isOutsideClear } from './clearance.js';
import { MOST_TETRAHEDRA, OVERGROWTH_CAUSE, Overgrowth } from './growth.js';
import { findRim } from './rim.js';
import { Circumsphere } from './sphere.js';
import {
  tetrahedraOfPoints,
  tetrahedronBlock,
  type PointTetrahedra,
} from './tetrahedra-of-points.js';
import { firstCorner, secondCorner, thirdCorner } from './tetrahedra.js';
import { findThreatened, hullFaces } from './threats.js';

export interface Settlement {
  readonly tetrahedra: number;
  /** Points that were dropped because another is at the same place. */
  readonly mergedPoints: number;
}

// The states of a tetrahedron.
const SETTLED_NOW = 0;
const OPEN = 1;
const SETTLED_BEFORE = 2;

/** The arrays that it grows in, and three copies of its corners on their way out. */
const BYTES_PER_TETRAHEDRON = 84;
const BYTES_PER_POINT = 11 * BYTES_PER_TETRAHEDRON;
/** A piece that outgrew its memory asks for this many times its forecast. */
const HEADROOM = 1.5;

function floodBehindRim(twins: Int32Array, isRim: Uint8Array, states: Uint8Array): void {
  const pending = new Int32Array(states.length);
  let count = 0;
  for (let face = 0; face < isRim.length; face++) {
    if (isRim[face] && states[face >> 2] === SETTLED_NOW)
      states[(pending[count++] = face >> 2)] = SETTLED_BEFORE;
  }
  while (count > 0) {
    const first = 4 * pending[--count];
    for (let face = first; face < first + 4; face++) {
      const twin = twins[face];
      if (isRim[face] || twin === NONE || states[twin >> 2] === SETTLED_BEFORE) continue;
      states[twin >> 2] = SETTLED_BEFORE;
      pending[count++] = twin >> 2;
    }
  }
}

/** Those of the threatened tetrahedra that do not span a gap. */
function markOpen(threatened: Uint32Array, states: Uint8Array): Uint32Array {
  const open = threatened.filter((tetrahedron) => states[tetrahedron] !== SETTLED_BEFORE);
  for (let i = 0; i < open.length; i++) states[open[i]] = OPEN;
  return open;
}

function addFace(rim: Growable<Uint32Array>, corners: Int32Array, face: number): void {
  rim.push(corners[firstCorner(face)]);
  rim.push(corners[secondCorner(face)]);
  rim.push(corners[thirdCorner(face)]);
}

/** Adds the faces of settled tetrahedra that have an open one behind them. */
function traceInnerRim(
  { corners, twins }: PointTetrahedra,
  open: Uint32Array,
  states: Uint8Array,
  rim: Growable<Uint32Array>,
): void {
  for (let i = 0; i < open.length; i++) {
    for (let face = 4 * open[i], end = face + 4; face < end; face++) {
      const twin = twins[face];
      if (twin !== NONE && states[twin >> 2] !== OPEN) addFace(rim, corners, twin);
    }
  }
}

/** Adds the hull faces of settled tetrahedra that a point elsewhere may see. */
function traceOuterRim(
  { xyz, corners }: PointTetrahedra,
  hull: Uint32Array,
  around: Surroundings,
  states: Uint8Array,
  rim: Growable<Uint32Array>,
): void {
  for (let i = 0; i < hull.length; i++) {
    const face = hull[i];
    if (states[face >> 2] === OPEN) continue;
    const a = corners[firstCorner(face)];
    const b = corners[secondCorner(face)];
    const c = corners[thirdCorner(face)];
    if (!isOutsideClear(xyz, a, b, c, around)) addFace(rim, corners, face);
  }
}

function divide(mesh: PointTetrahedra, piece: CloudPiece): CloudResult<Settlement> {
  const { corners, isKept } = mesh;
  const around = { room: piece.room, elsewhere: piece.elsewhere };
  const oldRim = findBlock(piece.mesh, 'triangle')?.indices ?? new Uint32Array(0);
  const states = new Uint8Array(corners.length / 4);
  const hull = hullFaces(mesh.twins);
  if (oldRim.length > 0) floodBehindRim(mesh.twins, findRim(corners, oldRim), states);
  const open = markOpen(findThreatened(mesh, hull, around), states);

  const rim = new Growable(new Uint32Array(64));
  traceInnerRim(mesh, open, states, rim);
  traceOuterRim(mesh, hull, around, states, rim);
  const isCarried = flagsAt(rim.view(), isKept.length);
  setFlags(isCarried, tetrahedronBlock(gatherRows(corners, 4, open)).indices);
  if (corners.length === 0 && piece.elsewhere.length > 0) {
    // Points in one plane must wait for one that is off it.
    isCarried.set(isKept);
    rim.append(oldRim);
  }
  keepSpecimen(
    () => [new Circumsphere(), { room: new Float64Array(0), elsewhere: new Float64Array(0) }],
    divide,
  );
  const settled = indicesWhere(states, SETTLED_NOW);
  return {
    settled: tetrahedronBlock(gatherRows(corners, 4, settled)),
    isCarried,
    notes: createBlock('triangle', rim.view()),
    summary: { tetrahedra: settled.length, mergedPoints: countWhere(isKept, 0) },
  };
}

function settle(piece: CloudPiece): CloudResult<Settlement> | Shortfall {
  const most = Math.min(MOST_TETRAHEDRA, piece.bytes / BYTES_PER_TETRAHEDRON);
  try {
    return divide(tetrahedraOfPoints(piece.mesh, most), piece);
  } catch (error) {
    if (!(error instanceof Overgrowth) || error.forecast > MOST_TETRAHEDRA) throw error;
    const cause = `${OVERGROWTH_CAUSE}: a piece of ${countVertices(piece.mesh)} points`;
    return { neededBytes: HEADROOM * error.forecast * BYTES_PER_TETRAHEDRON, cause };
  }
}

export const settleTetrahedra = defineCloudSweep(
  import.meta.url,
  'settleTetrahedra',
  settle,
  BYTES_PER_POINT,
);
