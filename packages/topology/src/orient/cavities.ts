// A solid patch is a cavity if an odd number of others hold it. One holds another if the six faces
// that reach farthest all have their centres in it, so parts that merely overlap do not count.
import { Growable, NONE, type Mesh } from '@meshpipe/core/internal';
import { BVH_STACK_SIZE, buildBvh, squaredGapToBox, type Bvh } from '@meshpipe/geometry/internal';
import { sidesOf, type Sides } from '../sides.js';
import { FaceShape } from './face-shape.js';
import { DIRECTIONS, FLOOR, ID, PATCH_WIDTH, REACH, isSolid } from './patch-columns.js';
import { crossingOfRay } from './rays.js';

/** A mesh or a chunk, with the patch of each cell and the totals of each patch. */
export interface PatchedMesh {
  readonly mesh: Mesh;
  readonly patchOf: Int32Array;
  readonly totals: Float64Array;
}

/** A probe is x, y, z, its patch's id, and the bit of the direction in which it is farthest. */
export const PROBE_WIDTH = 5;
/** A crossing is the ids of a probe's patch and of the one that its ray meets, and that bit. */
export const CROSSING_WIDTH = 3;

const ALL_DIRECTIONS = 2 ** DIRECTIONS - 1;

/**
 * How far outside its patch a probe stands. A part that lies against a wall is then no cavity,
 * whichever way rounding has gone. It is some steps of Float32, but small beside the patch.
 */
function clearanceOf(totals: Float64Array, row: number): number {
  let size = 0;
  let width = 0;
  for (let at = row + REACH; at < row + REACH + DIRECTIONS; at += 2) {
    size = Math.max(size, totals[at], totals[at + 1]);
    width = Math.max(width, totals[at] + totals[at + 1]);
  }
  return Math.min(2 ** -18 * size, 1e-4 * width);
}

/** @param largest The id of the largest solid patch, which none can hold. */
export function findProbes({ mesh, patchOf, totals }: PatchedMesh, largest: number): Float64Array {
  const shape = new FaceShape(mesh.positions, sidesOf(mesh));
  const probes = new Growable(new Float64Array(64));
  for (let cell = 0; cell < patchOf.length; cell++) {
    const row = patchOf[cell] * PATCH_WIDTH;
    if (patchOf[cell] === NONE || totals[row + ID] === largest || !isSolid(totals, row)) continue;
    shape.measure(cell);
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const axis = direction >> 1;
      const sign = direction & 1 ? -1 : 1;
      if (sign * shape.reach(axis) !== totals[row + REACH + direction]) continue;
      const step = sign * clearanceOf(totals, row);
      probes.push(shape.x + (axis === 0 ? step : 0));
      probes.push(shape.y + (axis === 1 ? step : 0));
      probes.push(shape.z + (axis === 2 ? step : 0));
      probes.push(totals[row + ID]);
      probes.push(1 << direction);
    }
  }
  return probes.view();
}

/** The faces of solid patches, and for each the box from it down to its patch's floor. */
function shadowsOf({ mesh, patchOf, totals }: PatchedMesh, { starts, origins }: Sides) {
  const faces = new Growable(new Uint32Array(patchOf.length));
  const boxes = new Float64Array(6 * patchOf.length);
  for (let cell = 0; cell < patchOf.length; cell++) {
    const row = patchOf[cell] * PATCH_WIDTH;
    if (patchOf[cell] === NONE || !isSolid(totals, row)) continue;
    const at = 6 * faces.length;
    faces.push(cell);
    for (let axis = 0; axis < 3; axis++) {
      let least = axis === 2 ? totals[row + FLOOR] : Infinity;
      let greatest = -Infinity;
      for (let side = starts[cell]; side < starts[cell + 1]; side++) {
        least = Math.min(least, mesh.positions[3 * origins[side] + axis]);
        greatest = Math.max(greatest, mesh.positions[3 * origins[side] + axis]);
      }
      boxes[at + axis] = least;
      boxes[at + 3 + axis] = greatest;
    }
  }
  return { faces: faces.view(), boxes: boxes.subarray(0, 6 * faces.length) };
}

/** Finds where the rays of probes cross the solid patches that may hold them. */
export class RayCaster {
  private readonly patched: PatchedMesh;
  private readonly sides: Sides;
  private readonly faces: Uint32Array;
  private readonly boxes: Float64Array;
  private readonly bvh: Bvh;
  private readonly stack = new Uint32Array(BVH_STACK_SIZE);

  constructor(patched: PatchedMesh) {
    this.patched = patched;
    this.sides = sidesOf(patched.mesh);
    ({ faces: this.faces, boxes: this.boxes } = shadowsOf(patched, this.sides));
    this.bvh = buildBvh(this.boxes);
  }

  /** Rows of crossings. */
  cast(probes: Float64Array): Float64Array {
    const crossings = new Growable(new Float64Array(64));
    if (this.faces.length === 0) return crossings.view();
    for (let at = 0; at < probes.length; at += PROBE_WIDTH) this.castOne(probes, at, crossings);
    return crossings.view();
  }

  private castOne(probes: Float64Array, at: number, crossings: Growable<Float64Array>): void {
    const { stack, faces } = this;
    const { boxes, links, items } = this.bvh;
    const { patchOf, totals } = this.patched;
    const x = probes[at];
    const y = probes[at + 1];
    const z = probes[at + 2];
    stack[0] = 0;
    for (let size = 1; size > 0;) {
      const node = stack[--size];
      if (squaredGapToBox(boxes, node, x, y, z) > 0) continue;
      const link = links[2 * node];
      const length = links[2 * node + 1];
      if (length === 0) {
        stack[size++] = node + 1;
        stack[size++] = link;
      }
      for (let i = link; i < link + length; i++) {
        const face = faces[items[i]];
        const id = totals[patchOf[face] * PATCH_WIDTH + ID];
        if (id === probes[at + 3] || squaredGapToBox(this.boxes, items[i], x, y, z) > 0) continue;
        if (!this.crosses(face, x, y, z)) continue;
        crossings.push(probes[at + 3]);
        crossings.push(id);
        crossings.push(probes[at + 4]);
      }
    }
  }

  /** A face counts as a fan from its first corner. Where that overlaps itself, it cancels. */
  private crosses(face: number, x: number, y: number, z: number): boolean {
    const { positions } = this.patched.mesh;
    const { starts, origins, targets } = this.sides;
    const first = origins[starts[face]];
    let sum = 0;
    for (let side = starts[face] + 1; side < starts[face + 1]; side++) {
      sum += crossingOfRay(positions, first, origins[side], targets[side], x, y, z);
    }
    return (sum & 1) === 1;
  }
}

/**
 * The ids of the cavities, ascending.
 * @param crossings All those of some patches, sorted by both ids.
 */
export function cavitiesAmong(crossings: Float64Array): Float64Array {
  const cavities = new Growable(new Float64Array(16));
  for (let at = 0; at < crossings.length;) {
    const patch = crossings[at];
    let holders = 0;
    while (crossings[at] === patch) {
      const other = crossings[at + 1];
      let inside = 0;
      for (; crossings[at] === patch && crossings[at + 1] === other; at += CROSSING_WIDTH) {
        inside ^= crossings[at + 2];
      }
      if (inside === ALL_DIRECTIONS) holders++;
    }
    if (holders % 2 === 1) cavities.push(patch);
  }
  return cavities.view();
}
