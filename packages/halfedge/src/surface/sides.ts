import { KeyIndex, NONE, groupIndices, nextCorners, type Groups } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';

/** Its two vertices, the lower first. */
export type Edge = readonly [number, number];

/** The corners of some faces, grouped by the edge that each starts. */
export class Sides {
  readonly faces: Faces;
  readonly next: Uint32Array;
  readonly edges: Groups;
  readonly edgeCount: number;
  /** The other corner on an edge of just two, or NONE. */
  readonly partners: Int32Array;

  constructor(faces: Faces, vertexCount: number) {
    this.faces = faces;
    this.next = nextCorners(faces);
    const index = new KeyIndex(faces.indices.length / 2);
    const edgeOf = faces.indices.map((from, corner) => {
      const to = faces.indices[this.next[corner]];
      return index.add(Math.min(from, to) * vertexCount + Math.max(from, to));
    });
    this.edgeCount = index.size;
    this.edges = groupIndices(edgeOf, index.size);
    const { starts, members } = this.edges;
    this.partners = Int32Array.from(edgeOf, (edge, corner) => {
      const start = starts[edge];
      return starts[edge + 1] - start === 2 ? members[start] + members[start + 1] - corner : NONE;
    });
  }

  clashes(corner: number): boolean {
    const partner = this.partners[corner];
    return partner !== NONE && this.faces.indices[partner] === this.faces.indices[corner];
  }

  /** @param test Gets the first corner on the edge, and the number of its faces. */
  edgesWhere(test: (corner: number, faceCount: number) => boolean): Edge[] {
    const { starts, members } = this.edges;
    const found: Edge[] = [];
    for (let edge = 0; edge < this.edgeCount; edge++) {
      const corner = members[starts[edge]];
      if (!test(corner, starts[edge + 1] - starts[edge])) continue;
      const [from, to] = [this.faces.indices[corner], this.faces.indices[this.next[corner]]];
      found.push([Math.min(from, to), Math.max(from, to)]);
    }
    return found;
  }
}
