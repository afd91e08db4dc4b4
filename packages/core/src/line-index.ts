import { NONE } from './arrays.js';
import { KeyIndex } from './key-index.js';
import { blockLength, fixedCorners, type CellBlock } from './mesh.js';

/** The same number for both directions of an edge. */
export function undirectedKey(a: number, b: number, vertexCount: number): number {
  return Math.min(a, b) * vertexCount + Math.max(a, b);
}

/** The corners that are joined, in pairs. The middle of a `line3` comes last. */
const STRAIGHT = [0, 1];
const CURVED = [0, 2, 2, 1];

/** Finds the line cell that runs along an edge, in either direction. */
export class LineIndex {
  private readonly edges: KeyIndex;
  private readonly lineOfEdge: Uint32Array;
  /** Spares most edges the search. */
  private readonly isOnLine: Uint8Array;

  /** @param lines Of type `line` or `line3`. Those without length are passed over. */
  constructor(lines: CellBlock, vertexCount: number) {
    const pairs = lines.type === 'line' ? STRAIGHT : CURVED;
    const corners = fixedCorners(lines);
    this.lineOfEdge = new Uint32Array((blockLength(lines) * pairs.length) / 2);
    this.edges = new KeyIndex(this.lineOfEdge.length);
    this.isOnLine = new Uint8Array(vertexCount);
    for (let line = blockLength(lines) - 1; line >= 0; line--) {
      for (let k = 0; k < pairs.length; k += 2) {
        const a = lines.indices[corners * line + pairs[k]];
        const b = lines.indices[corners * line + pairs[k + 1]];
        if (a === b) continue;
        this.lineOfEdge[this.edges.add(undirectedKey(a, b, vertexCount))] = line;
        this.isOnLine[a] = this.isOnLine[b] = 1;
      }
    }
  }

  /** How many different edges the lines run along. */
  get edgeCount(): number {
    return this.edges.size;
  }

  /** A number below `edgeCount`, or NONE if no line runs there. */
  findEdge(a: number, b: number): number {
    const { isOnLine } = this;
    if (!isOnLine[a] || !isOnLine[b]) return NONE;
    return this.edges.find(undirectedKey(a, b, isOnLine.length));
  }

  /** The first line between two vertices, or NONE. */
  findLine(a: number, b: number): number {
    const edge = this.findEdge(a, b);
    return edge === NONE ? NONE : this.lineOfEdge[edge];
  }
}
