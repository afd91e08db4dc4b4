import { Growable } from '@meshpipe/core/internal';
import { faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { dot } from '../vectors.js';
import type { Sheets } from './sheets.js';

/**
 * The corners round an end of an edge, sheet by sheet. A sector starts in a face on the edge, and
 * runs to the next line, or all the way round.
 */
export class Sectors {
  readonly corners = new Growable(new Int32Array(32));
  /** Sector s is `corners` from `starts[s]` up to `starts[s + 1]`. */
  readonly starts = new Growable(new Int32Array(8));
  private readonly sheets: Sheets;

  constructor(sheets: Sheets) {
    this.sheets = sheets;
    this.clear();
  }

  get count(): number {
    return this.starts.length - 1;
  }

  corner(i: number): Halfedge {
    return this.corners.values[i] as Halfedge;
  }

  clear(): void {
    this.corners.length = this.starts.length = 0;
    this.starts.push(0);
  }

  /** @returns The edge at which the sector ends. */
  add(vertex: number, firstEdge: number, firstWing: number): number {
    const { sheets } = this;
    const { edges } = sheets;
    let edge = firstEdge;
    let wing = firstWing;
    do {
      this.corners.push(sheets.cornerAt(edge, wing, vertex));
      const behind = edges.otherEnd(edge, vertex);
      edge = edges.findEdge(vertex, edges.tip(edge, wing));
      wing = edges.tip(edge, 0) === behind ? 1 : 0;
    } while (edge !== firstEdge && !sheets.isLine(edge));
    this.starts.push(this.corners.length);
    return edge;
  }

  /** Writes the unit mean of the normals at corners `start` up to `end`, or zeros. */
  writeMean(start: number, end: number, mean: Float64Array): void {
    const { normals } = this.sheets;
    mean[0] = mean[1] = mean[2] = 0;
    for (let i = start; i < end; i++) {
      const at = 3 * faceOf(this.corner(i));
      for (let axis = 0; axis < 3; axis++) mean[axis] += normals[at + axis];
    }
    const length = Math.sqrt(dot(mean, mean)) || 1;
    for (let axis = 0; axis < 3; axis++) mean[axis] /= length;
  }

  /** The cosine between a unit vector and the normal of a corner's face; 1 if it has no area. */
  cosineTo(corner: Halfedge, unit: Float64Array): number {
    const { normals } = this.sheets;
    const at = 3 * faceOf(corner);
    const x = normals[at];
    const y = normals[at + 1];
    const z = normals[at + 2];
    return x === 0 && y === 0 && z === 0 ? 1 : x * unit[0] + y * unit[1] + z * unit[2];
  }
}
