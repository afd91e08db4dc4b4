// Incremental remeshing (Botsch and Kobbelt 2004) of the part of a mesh that is still pending.
import { createMesh, keepSpecimen, type Mesh } from '@meshpipe/core/internal';
import { Collapser } from './collapse.js';
import { Flipper } from './flip.js';
import { FIXED, PENDING, forecastOf, marksOf } from './marks.js';
import type { Settings } from './options.js';
import { Relaxer } from './relax.js';
import { longestEdge, splitLongEdges } from './split.js';
import { toMesh, type Remeshed } from './transfer.js';
import { shapeOf } from './vectors.js';
import { ACTIVE, LOCKED, LONG, Workpiece } from './workpiece.js';

/** So many rings round a pending vertex are remeshed with it. */
const ACTIVE_RINGS = 3;
const POLISH_STEPS = 4;
/** A smallest angle of 40 degrees. */
const POOR_SHAPE = Math.sin((40 * Math.PI) / 180) ** 2;
/** And of 30 degrees. */
const BAD_SHAPE = 0.25;
/** Some faces cannot be mended, so only the first rounds try again. */
const RETRYING_ROUNDS = 16;

export interface RoundOrder {
  readonly settings: Settings;
  /** How many rounds are done. In round 0 the mesh is the input. */
  readonly index: number;
  /** A mesh that would get more triangles is only split, up to that many, and stays pending. */
  readonly mostFaces: number;
}

function activate({ topology, states }: Workpiece): void {
  for (let vertex = 0; vertex < states.length; vertex++) {
    if (states[vertex] & PENDING && !(states[vertex] & LOCKED)) states[vertex] ^= PENDING | ACTIVE;
  }
  for (let ring = 0; ring < ACTIVE_RINGS; ring++) spread(topology.origins, states.slice(), states);
}

function spread(origins: Int32Array, before: Uint8Array, states: Uint8Array): void {
  for (let h = 0; h < origins.length; h += 3) {
    const a = origins[h];
    const b = origins[h + 1];
    const c = origins[h + 2];
    if (a < 0 || !((before[a] | before[b] | before[c]) & ACTIVE)) continue;
    states[a] |= ACTIVE;
    states[b] |= ACTIVE;
    states[c] |= ACTIVE;
  }
}

/** Leaves only the poor faces of the edited part active. */
function narrowToPoorFaces({ topology, positions, states }: Workpiece): void {
  const { origins, faceSlots, vertexSlots } = topology;
  const isPoor = new Uint8Array(vertexSlots);
  for (let h = 0; h < 3 * faceSlots; h += 3) {
    const a = origins[h];
    const b = origins[h + 1];
    const c = origins[h + 2];
    if (a < 0 || !((states[a] | states[b] | states[c]) & ACTIVE)) continue;
    if (shapeOf(positions, a, b, c) < POOR_SHAPE) isPoor[a] = isPoor[b] = isPoor[c] = 1;
  }
  for (let vertex = 0; vertex < vertexSlots; vertex++) {
    states[vertex] = isPoor[vertex] ? states[vertex] | ACTIVE : states[vertex] & ~ACTIVE;
  }
}

/** A bad face that a locked vertex may have kept from mending gets another round. */
function retryBadFaces({ topology, positions, states }: Workpiece): void {
  const { origins, faceSlots } = topology;
  for (let h = 0; h < 3 * faceSlots; h += 3) {
    const a = origins[h];
    const b = origins[h + 1];
    const c = origins[h + 2];
    if (a < 0 || !((states[a] | states[b] | states[c]) & LOCKED)) continue;
    if (shapeOf(positions, a, b, c) >= BAD_SHAPE) continue;
    for (let k = 0; k < 3; k++) {
      if ((states[origins[h + k]] & (ACTIVE | LOCKED | FIXED)) === ACTIVE)
        states[origins[h + k]] |= PENDING;
    }
  }
}

function toolsFor(work: Workpiece) {
  return { collapser: new Collapser(work), flipper: new Flipper(work), relaxer: new Relaxer(work) };
}

const emptyTools = (): object => toolsFor(new Workpiece(createMesh(), new Uint8Array(0)));

/** @returns False if the work is to be done again in smaller chunks. */
function iterate(work: Workpiece, settings: Settings, room: number): boolean {
  const { collapser, flipper, relaxer } = toolsFor(work);
  let hasRoom = true;
  // Splitting a needle all the way takes the square of its length. So long edges are halved level
  // by level, and what has become too thin goes at once.
  const finest = 2 * LONG * (settings.grading?.minLength ?? settings.length);
  for (let level = longestEdge(work) / 2; hasRoom && level > finest; level /= 2) {
    hasRoom = splitLongEdges(work, level, room);
    collapser.collapseShortEdges(level);
    flipper.improveAngles();
    relaxer.relax('never');
  }
  for (let i = 0; hasRoom && i < settings.iterations; i++) {
    hasRoom = splitLongEdges(work, 0, room);
    if (!hasRoom) break;
    collapser.collapseShortEdges(0);
    flipper.evenValences();
    relaxer.relax('always');
  }
  if (!hasRoom) {
    relaxer.relax('never');
    return false;
  }
  narrowToPoorFaces(work);
  collapser.collapseShortEdges(0);
  for (let i = 0; i < POLISH_STEPS; i++) {
    flipper.improveAngles();
    relaxer.relax('if better');
  }
  return true;
}

/** Whether a round would find anything to do. */
export function hasWork(marked: Mesh, locked: Uint8Array): boolean {
  return marksOf(marked).states.some((state, vertex) => state & PENDING && !locked[vertex]);
}

/** Locked vertices keep their places and their marks. */
export function remeshRound(marked: Mesh, locked: Uint8Array, order: RoundOrder): Remeshed {
  const work = new Workpiece(marked, locked);
  activate(work);
  const { settings, mostFaces } = order;
  // The first splits overshoot, so a mesh that will fit in the end gets more room.
  const room = forecastOf(marked) <= mostFaces ? 2 * mostFaces : mostFaces;
  if (!iterate(work, settings, room)) {
    const isLeft = (state: number): boolean => (state & (ACTIVE | LOCKED)) === ACTIVE;
    work.states = work.states.map((state) => (isLeft(state) ? state | PENDING : state));
  } else if (order.index < RETRYING_ROUNDS) {
    retryBadFaces(work);
  }
  keepSpecimen(emptyTools);
  return toMesh(work, marked, order.index === 0);
}
