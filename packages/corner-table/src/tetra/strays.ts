// A stray is a part of a vertex's star that no walk from the vertex's own corner reaches.
// It is known by its least corner.
import { Growable, NONE, countBelow, gatherRows, range } from '@meshpipe/core/internal';
import { StarWalk } from './star-walk.js';
import type { TetraTable } from './table.js';

/** Pairs of a corner and its vertex, sorted both ways. */
export class Strays {
  private readonly sortedVertices: Uint32Array;
  private readonly cornersByVertex: Uint32Array;

  /** @param corners Ascending. */
  constructor(
    private readonly corners: Uint32Array,
    private readonly vertices: Uint32Array,
  ) {
    const order = range(0, corners.length).sort((a, b) => vertices[a] - vertices[b]);
    this.sortedVertices = gatherRows(vertices, 1, order);
    this.cornersByVertex = gatherRows(corners, 1, order);
  }

  get byteLength(): number {
    return 4 * this.corners.byteLength;
  }

  /** @param corner The least of a stray. */
  vertexAt(corner: number): number {
    return this.vertices[countBelow(this.corners, corner)];
  }

  cornersOf(vertex: number): Uint32Array {
    const start = countBelow(this.sortedVertices, vertex);
    return this.cornersByVertex.subarray(start, countBelow(this.sortedVertices, vertex + 1));
  }
}

export function findStrays(table: TetraTable): Strays {
  const corners = new Growable(new Uint32Array(0));
  const vertices = new Growable(new Uint32Array(0));
  const isSeen = new Uint8Array(4 * table.tetraCount);
  const walk = new StarWalk(table);
  for (let least = 0; least < isSeen.length; least++) {
    if (isSeen[least]) continue;
    const vertex = table.vertex(least);
    const home = table.cornerOf(vertex);
    let isStray = true;
    for (let corner = walk.start(least); corner !== NONE; corner = walk.next()) {
      isSeen[corner] = 1;
      if (corner === home) isStray = false;
    }
    if (!isStray) continue;
    corners.push(least);
    vertices.push(vertex);
  }
  return new Strays(corners.view(), vertices.view());
}
