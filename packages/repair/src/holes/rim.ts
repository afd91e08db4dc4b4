import { gatherRows } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { distance, dot, loopArea, meanValueWeight } from './vectors.js';

/** The cosine of the steepest slope, 44°, at which a cone without its base is still a sheet. */
const SHEET_COSINE = 0.72;
/** A share of the mean edge that covers coordinates rounded to six digits. */
const CRACK_SHARE = 1e-3;

/** The width below which a hole is a crack. */
export function crackWidth(faces: Faces, walk: Uint32Array): number {
  const { positions, origins } = faces;
  let perimeter = 0;
  for (const corner of walk)
    perimeter += distance(positions, origins[corner], faces.target(corner));
  return (CRACK_SHARE * perimeter) / walk.length;
}

/**
 * Whether a closed walk is the outer rim of a sheet, whose patch would lie back to back with it.
 * Either sign will do: the faces point against the patch, as on rough terrain; or the rim turns
 * towards the faces by most of a full turn, as on a rolled sheet. Round a hole it turns away.
 */
export function isOuterRim(faces: Faces, walk: Uint32Array): boolean {
  const { positions, origins } = faces;
  const vertices = walk.map((corner) => faces.target(corner));
  const normal = loopArea(positions, vertices);
  const area = Math.hypot(...normal);
  let [turning, agreement, perimeter] = [0, 0, 0];
  for (const corner of walk) {
    const length = distance(positions, origins[corner], faces.target(corner));
    perimeter += length;
    agreement += length * dot(faces.normalAt(corner), 0, normal, 0) || 0;
    turning += Math.PI;
    for (const around of faces.cornersAt(origins[corner])) turning -= faces.angleAt(around);
  }
  // Rounding decides which way the patch of a crack would point.
  const hasWidth = area > crackWidth(faces, walk) * perimeter;
  const pointsBack = hasWidth && agreement < -SHEET_COSINE * perimeter * area;
  return pointsBack || turning > SHEET_COSINE * 2 * Math.PI;
}

/** What a patch must know of its surroundings. Edge i runs from vertex i to the next. */
export class Rim {
  readonly length: number;
  /** The corner of the mesh that runs the other way along each edge. */
  readonly corners: Uint32Array;
  readonly vertices: Uint32Array;
  readonly points: Float64Array;
  /** The unit normal beyond each edge. NaN where the patch need not continue the surface. */
  readonly normals: Float64Array;
  private readonly faces: Faces;
  private readonly stars: number[][];
  private readonly isPinch: Uint32Array;

  /** @param isPinch 1 for each vertex that is on several borders, or was until a cut. */
  constructor(faces: Faces, loop: Uint32Array, isPinch: Uint32Array, isOuter: boolean) {
    this.faces = faces;
    this.isPinch = isPinch;
    this.length = loop.length;
    this.corners = loop;
    this.vertices = loop.map((corner) => faces.target(corner));
    this.points = new Float64Array(gatherRows(faces.positions, 3, this.vertices));
    this.stars = Array.from(this.vertices, (vertex) => faces.cornersAt(vertex));
    this.normals = new Float64Array(3 * loop.length).fill(NaN);
    if (!isOuter) loop.forEach((corner, i) => this.normals.set(faces.normalAt(corner), 3 * i));
  }

  /** Whether an edge joins two vertices, or may once a polygon is cut into triangles. */
  shareFace(i: number, j: number): boolean {
    const { faces, stars } = this;
    for (const a of stars[i]) {
      for (const b of stars[j]) if (faces.faceOf(a) === faces.faceOf(b)) return true;
    }
    return false;
  }

  /** Whether the mesh has this chord, or a patch or a loose face that touches both ends may. */
  isTaken(i: number, j: number): boolean {
    const { isPinch, vertices } = this;
    return isPinch[vertices[i]] + isPinch[vertices[j]] === 2 || this.shareFace(i, j);
  }

  /** Whether one face has all the edges. */
  isOneFace(): boolean {
    const first = this.faces.faceOf(this.corners[0]);
    return this.corners.every((corner) => this.faces.faceOf(corner) === first);
  }

  /** The mean length of the edges at a vertex. */
  spacingAt(i: number): number {
    const { faces } = this;
    let sum = 0;
    for (const corner of this.stars[i]) {
      sum += distance(faces.positions, this.vertices[i], faces.target(corner));
      sum += distance(faces.positions, this.vertices[i], faces.source(corner));
    }
    return sum / (2 * this.stars[i].length);
  }

  /** The part of the Laplacian at a vertex that the faces of the mesh contribute. */
  pullAt(i: number): Float64Array {
    const { faces, points } = this;
    const pull = new Float64Array(3);
    for (const corner of this.stars[i]) {
      const angle = faces.angleAt(corner);
      for (const other of [faces.target(corner), faces.source(corner)]) {
        const weight = meanValueWeight(angle, distance(faces.positions, this.vertices[i], other));
        for (let axis = 0; axis < 3; axis++) {
          pull[axis] += weight * (faces.positions[3 * other + axis] - points[3 * i + axis]);
        }
      }
    }
    return pull;
  }
}
