import { NONE, cellScratchFlags, hash32, type Mesh, type Positions } from '@meshpipe/core/internal';
import type { Sides } from '../sides.js';
import { FaceShape } from './face-shape.js';
import {
  DIRECTIONS,
  FACES,
  FLOOR,
  ID,
  MARKED,
  PATCH_WIDTH,
  REACH,
  VOLUME,
  VOLUME_NOISE,
  VOTES,
} from './patch-columns.js';

/** The scratch flag of the faces that count as `MARKED`. */
export const MARK = 'mark';

export interface PatchFaces {
  readonly count: number;
  /** For each cell. NONE for a collapsed face, and for a cell that is no face. */
  readonly patchOf: Int32Array;
  /** 1 for each face that is wound against the one of least number in its patch. */
  readonly parities: Uint8Array;
}

const place = new Float64Array(3);
const wordsOfPlace = new Int32Array(place.buffer);

function hashPlace(positions: Positions, vertex: number): number {
  // Adding 0 turns -0 into 0.
  for (let axis = 0; axis < 3; axis++) place[axis] = positions[3 * vertex + axis] + 0;
  let hash = 0;
  for (let word = 0; word < wordsOfPlace.length; word++) hash = hash32(hash ^ wordsOfPlace[word]);
  return hash;
}

/** An integer that depends on the places of the ends, and changes sign with the direction. */
export function sideChecksum(positions: Positions, from: number, to: number): number {
  const a = hashPlace(positions, from);
  const b = hashPlace(positions, to);
  return hash32(hash32(a) ^ b) - hash32(hash32(b) ^ a);
}

/** Sets each patch's id, and makes the parities relative to the face that has that number. */
function leadPatches({ count, patchOf, parities }: PatchFaces, numbers: Float64Array) {
  const values = new Float64Array(count * PATCH_WIDTH);
  const leaders = new Uint8Array(count);
  for (let row = 0; row < values.length; row += PATCH_WIDTH) {
    values[row + ID] = values[row + FLOOR] = Infinity;
    values.fill(-Infinity, row + REACH, row + REACH + DIRECTIONS);
  }
  for (let cell = 0; cell < patchOf.length; cell++) {
    const patch = patchOf[cell];
    if (patch === NONE || numbers[cell] > values[patch * PATCH_WIDTH + ID]) continue;
    values[patch * PATCH_WIDTH + ID] = numbers[cell];
    leaders[patch] = parities[cell];
  }
  for (let cell = 0; cell < patchOf.length; cell++) {
    if (patchOf[cell] !== NONE) parities[cell] ^= leaders[patchOf[cell]];
  }
  return values;
}

function countFaces({ patchOf, parities }: PatchFaces, marks: Uint8Array, values: Float64Array) {
  for (let cell = 0; cell < patchOf.length; cell++) {
    if (patchOf[cell] === NONE) continue;
    const row = patchOf[cell] * PATCH_WIDTH;
    values[row + FACES]++;
    values[row + VOTES] += 1 - 2 * parities[cell];
    values[row + MARKED] += marks[cell];
  }
}

/** The rounding of a sum, as a share of its terms. */
const SUM_NOISE = 1e-13;
/** A few steps of Float32, as a share of a coordinate: a part that thin was flat before rounding. */
const FLOAT32_NOISE = 2 ** -21;

function addShapes(
  shape: FaceShape,
  placeNoise: number,
  { patchOf, parities }: PatchFaces,
  [originX, originY, originZ]: readonly number[],
  values: Float64Array,
): void {
  for (let cell = 0; cell < patchOf.length; cell++) {
    if (patchOf[cell] === NONE) continue;
    const row = patchOf[cell] * PATCH_WIDTH;
    shape.measure(cell);
    const x = (shape.x - originX) * shape.normalX;
    const y = (shape.y - originY) * shape.normalY;
    const z = (shape.z - originZ) * shape.normalZ;
    values[row + VOLUME] += (1 - 2 * parities[cell]) * (x + y + z);
    values[row + VOLUME_NOISE] +=
      SUM_NOISE * (Math.abs(x) + Math.abs(y) + Math.abs(z)) + placeNoise * shape.leverage();
    if (shape.floor < values[row + FLOOR]) values[row + FLOOR] = shape.floor;
    for (let axis = 0, at = row + REACH; axis < 3; axis++, at += 2) {
      const reach = shape.reach(axis);
      if (reach > values[at]) values[at] = reach;
      if (-reach > values[at + 1]) values[at + 1] = -reach;
    }
  }
}

/** A row for each patch, with all that its faces tell. It changes the parities. */
export function measurePatches(
  mesh: Mesh,
  sides: Sides,
  faces: PatchFaces,
  numbers: Float64Array,
  origin?: readonly number[],
): Float64Array {
  const values = leadPatches(faces, numbers);
  countFaces(faces, cellScratchFlags(mesh, MARK), values);
  const placeNoise = mesh.positions instanceof Float32Array ? FLOAT32_NOISE : 0;
  if (origin) addShapes(new FaceShape(mesh.positions, sides), placeNoise, faces, origin, values);
  return values;
}
