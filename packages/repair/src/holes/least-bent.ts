// The triangulation of a loop by dynamic programming, in cubic time. Triangulations are compared
// by their faults, then by their sharpest dihedral angle, then by their area (Liepa).
import type { Growable } from '@meshpipe/core/internal';
import type { Rim } from './rim.js';
import { dot, writeNormal } from './vectors.js';

/** Bends this near are equal, so that in a plane the area decides and not the rounding. */
const SAME_BEND = 1e-6;

/** Entry i * size + j is the best triangulation of corners i to j, closed by the chord ij. */
class Table {
  private readonly rim: Rim;
  private readonly loop: Uint32Array;
  private readonly size: number;
  /** Triangles with no area, and chords that the mesh has. */
  private readonly faults: Uint32Array;
  /** 1 minus the cosine of the sharpest dihedral angle. */
  private readonly bends: Float64Array;
  private readonly areas: Float64Array;
  /** The third corner and the normal of the triangle on the chord. */
  private readonly apexes: Uint32Array;
  private readonly normals: Float64Array;
  private readonly normal = new Float64Array(3);

  constructor(rim: Rim, loop: Uint32Array) {
    const size = loop.length;
    this.rim = rim;
    this.loop = loop;
    this.size = size;
    this.faults = new Uint32Array(size * size);
    this.bends = new Float64Array(size * size);
    this.areas = new Float64Array(size * size);
    this.apexes = new Uint32Array(size * size);
    this.normals = new Float64Array(3 * size * size).fill(NaN);
    // An edge of the loop has the normal of the face beyond it, if it is an edge of the rim.
    for (let i = 0; i < size; i++) {
      const j = (i + 1) % size;
      if (loop[j] !== (loop[i] + 1) % rim.length) continue;
      this.normals.set(rim.normals.subarray(3 * loop[i], 3 * loop[i] + 3), 3 * (i * size + j));
    }
  }

  /** All shorter spans must be solved. */
  solve(i: number, j: number): void {
    const { rim, loop, size, faults, bends, areas, normals, normal } = this;
    const entry = i * size + j;
    let leastFaults = Infinity;
    for (let apex = i + 1; apex < j; apex++) {
      const left = i * size + apex;
      const right = apex * size + j;
      let faultCount = faults[left] + faults[right];
      let bend = Math.max(bends[left], bends[right]);
      if (faultCount > leastFaults) continue;
      if (faultCount === leastFaults && bend > bends[entry] + SAME_BEND) continue;
      let area = areas[left] + areas[right];
      area += writeNormal(rim.points, loop[i], loop[apex], loop[j], normal);
      if (Number.isNaN(normal[0])) faultCount++;
      // Entry (j, i) has a normal only for the edge that closes the loop.
      bend = this.sharper(this.sharper(this.sharper(bend, left), right), j * size + i);
      const gain = leastFaults - faultCount || bends[entry] - bend;
      if (gain < -SAME_BEND || (gain <= SAME_BEND && area >= areas[entry])) continue;
      leastFaults = faultCount;
      bends[entry] = bend;
      areas[entry] = area;
      this.apexes[entry] = apex;
      for (let axis = 0; axis < 3; axis++) normals[3 * entry + axis] = normal[axis];
    }
    faults[entry] = leastFaults + Number(rim.shareFace(loop[i], loop[j]));
  }

  write(i: number, j: number, triangles: Growable<Uint32Array>): void {
    if (j - i < 2) return;
    const apex = this.apexes[i * this.size + j];
    triangles.append([this.loop[i], this.loop[apex], this.loop[j]]);
    this.write(i, apex, triangles);
    this.write(apex, j, triangles);
  }

  private sharper(bend: number, neighbour: number): number {
    const other = 1 - dot(this.normal, 0, this.normals, neighbour);
    return other > bend ? other : bend;
  }
}

/** @param loop Vertices of the rim, in its order. */
export function addLeastBent(rim: Rim, loop: Uint32Array, triangles: Growable<Uint32Array>): void {
  if (loop.length === 3) return triangles.append(loop);
  const table = new Table(rim, loop);
  for (let span = 2; span < loop.length; span++) {
    for (let i = 0; i + span < loop.length; i++) table.solve(i, i + span);
  }
  table.write(0, loop.length - 1, triangles);
}
