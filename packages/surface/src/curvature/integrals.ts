// Curvature summed over the area of each inner vertex. Such sums add up over any region.
import type { Groups } from '@meshpipe/core/internal';
import { VertexKind, type Adjacency } from '../calculus/adjacency.js';
import { areasOf, type AreaKind } from '../calculus/areas.js';
import { dotRows } from '../calculus/face-normals.js';
import {
  angleSums,
  cotangentWeights,
  measureTriangles,
  sumDifferences,
} from '../calculus/triangles.js';

/** The columns of a row of sums. The tensor is xx, yy, zz, xy, yz, xz. */
export const SUM = { area: 0, mean: 1, gaussian: 2, tensor: 3, width: 9 } as const;

export interface TriangleSurface {
  readonly points: Float64Array;
  readonly adjacency: Adjacency;
  readonly faceNormals: Float64Array;
  readonly vertexNormals: Float64Array;
}

function addEdge(sums: Float64Array, vertex: number, weight: number, edge: Float64Array): void {
  const at = SUM.width * vertex + SUM.tensor;
  for (let k = 0; k < 3; k++) {
    sums[at + k] += weight * edge[k] * edge[k];
    sums[at + 3 + k] += weight * edge[k] * edge[(k + 1) % 3];
  }
}

/** Cohen-Steiner and Morvan: an edge gives each end its dihedral angle × |e| / 2 × ē ēᵀ. */
function addTensors({ points, adjacency, faceNormals }: TriangleSurface, sums: Float64Array): void {
  const { vertices, next, faceOf, twins } = adjacency;
  const edge = new Float64Array(3);
  for (let corner = 0; corner < twins.length; corner++) {
    const twin = twins[corner];
    const from = vertices[corner];
    const to = vertices[next[corner]];
    if (twin < corner || vertices[twin] !== to) continue;
    const left = 3 * faceOf[corner];
    const right = 3 * faceOf[twin];
    let sine = 0;
    for (let k = 0; k < 3; k++) {
      const u = (k + 1) % 3;
      const v = (k + 2) % 3;
      edge[k] = points[3 * to + k] - points[3 * from + k];
      sine +=
        edge[k] *
        (faceNormals[left + u] * faceNormals[right + v] -
          faceNormals[left + v] * faceNormals[right + u]);
    }
    if (sine === 0) continue;
    const length = Math.sqrt(dotRows(edge, 0, edge, 0));
    const cosine = dotRows(faceNormals, faceOf[corner], faceNormals, faceOf[twin]);
    const weight = Math.atan2(sine / length, cosine) / (2 * length);
    addEdge(sums, from, weight, edge);
    addEdge(sums, to, weight, edge);
  }
}

/** A row of `SUM` for each vertex. It is zero unless the vertex is an inner one with some area. */
export function integrateCurvature(surface: TriangleSurface, kind: AreaKind): Float64Array {
  const { points, adjacency, vertexNormals } = surface;
  const { vertexCount, vertices, kinds } = adjacency;
  const triangles = measureTriangles(points, vertices);
  const areas = areasOf(triangles, vertexCount, kind);
  const angles = angleSums(triangles, vertexCount);
  const pulls = sumDifferences(vertices, cotangentWeights(triangles), points, 3);
  const sums = new Float64Array(SUM.width * vertexCount);
  addTensors(surface, sums);
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += SUM.width) {
    if (kinds[vertex] !== VertexKind.inner || areas[vertex] <= 0) {
      sums.fill(0, at, at + SUM.width);
      continue;
    }
    // Δx = −2 H n, so it points inwards where the surface is convex.
    const sign = dotRows(pulls, vertex, vertexNormals, vertex) > 0 ? -1 : 1;
    sums[at + SUM.area] = areas[vertex];
    sums[at + SUM.mean] = (sign * Math.sqrt(dotRows(pulls, vertex, pulls, vertex))) / 2;
    sums[at + SUM.gaussian] = 2 * Math.PI - angles[vertex];
  }
  return sums;
}

/** Adds up the sums of the vertices near one. */
export class RegionSums {
  readonly row = new Float64Array(SUM.width);
  private readonly sums: Float64Array;
  private readonly neighbors: Groups;
  private readonly queue: Uint32Array;
  /** The last centre that reached each vertex, plus 1. */
  private readonly reachedFrom: Uint32Array;

  constructor(sums: Float64Array, neighbors: Groups) {
    this.sums = sums;
    this.neighbors = neighbors;
    this.queue = new Uint32Array(sums.length / SUM.width);
    this.reachedFrom = new Uint32Array(this.queue.length);
  }

  /** Sets `row` to the total within `steps` edges of `centre`. Each centre may be asked once. */
  gather(centre: number, steps: number): void {
    const { row, sums, queue } = this;
    const count = this.spread(centre, steps);
    for (let k = 0; k < SUM.width; k++) {
      let total = 0;
      for (let i = 0; i < count; i++) total += sums[SUM.width * queue[i] + k];
      row[k] = total;
    }
  }

  private spread(centre: number, steps: number): number {
    const { queue, reachedFrom } = this;
    const { starts, members } = this.neighbors;
    queue[0] = centre;
    reachedFrom[centre] = centre + 1;
    let count = 1;
    for (let step = 0, head = 0; step < steps; step++) {
      for (const end = count; head < end; head++) {
        for (let at = starts[queue[head]]; at < starts[queue[head] + 1]; at++) {
          if (reachedFrom[members[at]] === centre + 1) continue;
          reachedFrom[members[at]] = centre + 1;
          queue[count++] = members[at];
        }
      }
    }
    return count;
  }
}
