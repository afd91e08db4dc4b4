// Union-find over the cells of a piece, which count block after block.
import {
  Growable,
  NONE,
  blockLength,
  concatArrays,
  cornerOffsets,
  countCells,
  countVertices,
  dimensionOf,
  numberClasses,
  range,
  shiftIndices,
  unite,
  type CellBlock,
  type Mesh,
  type NumberedClasses,
} from '@meshpipe/core/internal';
import { matchLines, type Edges } from '../edges.js';
import { facesOf, facetsOf, plainBlocks } from '../survey/faces.js';
import type { Connection } from './options.js';

export interface Connected extends NumberedClasses {
  /**
   * Rows of a name of two numbers, an open class, and 1 if its cell is a line. The name of an edge
   * starts below 0, and that of a vertex is its key and 0.
   */
  readonly contacts: Float64Array;
}

/** Each block of a mesh, with the place of its first cell. */
type Placed = readonly [block: CellBlock, first: number];

function placeBlocks(mesh: Mesh): Placed[] {
  let end = 0;
  return plainBlocks(mesh).map((block) => [
    block,
    (end += blockLength(block)) - blockLength(block),
  ]);
}

/** The faces of a block of faces or solids, and the cell of each. */
function skinOf([block, first]: Placed): { block: CellBlock; cellOf: Uint32Array } {
  if (dimensionOf(block.type) === 2)
    return { block, cellOf: range(first, first + blockLength(block)) };
  const facets = facetsOf(block);
  return { block: facets.block, cellOf: shiftIndices(facets.solidOf, first) };
}

class Connector {
  private readonly mesh: Mesh;
  private readonly keyOf: Float64Array | undefined;
  private readonly blocks: Placed[];
  private readonly parents: Uint32Array;
  /** 1 for each cell that joins others across edges, and so not at vertices. */
  private readonly hasEdge: Uint8Array;
  private readonly openCells = new Growable(new Uint32Array(64));
  private readonly contacts = new Growable(new Float64Array(64));

  constructor(mesh: Mesh, keyOf?: Float64Array) {
    this.mesh = mesh;
    this.keyOf = keyOf;
    this.blocks = placeBlocks(mesh);
    this.parents = range(0, countCells(mesh));
    this.hasEdge = new Uint8Array(this.parents.length);
  }

  joinAcrossEdges(): void {
    const skins = this.blocks.filter(([{ type }]) => dimensionOf(type) >= 2).map(skinOf);
    const { sides, edges } = facesOf(
      this.mesh,
      skins.map(({ block }) => block),
    );
    const cellOfFace = concatArrays([new Uint32Array(0), ...skins.map(({ cellOf }) => cellOf)]);
    const { starts, members } = edges.sides;
    const cellOfEdge = new Uint32Array(edges.count);
    for (let edge = 0; edge < edges.count; edge++) {
      cellOfEdge[edge] = cellOfFace[sides.cellOf[members[starts[edge]]]];
      for (let at = starts[edge]; at < starts[edge + 1]; at++) {
        const cell = cellOfFace[sides.cellOf[members[at]]];
        this.hasEdge[cell] = 1;
        unite(this.parents, cellOfEdge[edge], cell);
      }
      this.exposeEdge(cellOfEdge[edge], edges.ends[2 * edge], edges.ends[2 * edge + 1], 0);
    }
    for (const [{ type, indices }, first] of this.blocks) {
      if (type === 'line') this.attachLines(indices, first, edges, cellOfEdge);
    }
  }

  joinAtVertices(): void {
    const cellAt = new Int32Array(countVertices(this.mesh)).fill(NONE);
    for (const [block, first] of this.blocks) this.joinCorners(block, first, cellAt);
    const { keyOf = [] } = this;
    for (let vertex = 0; vertex < keyOf.length; vertex++) {
      if (keyOf[vertex] === NONE || cellAt[vertex] === NONE) continue;
      this.expose(cellAt[vertex], keyOf[vertex], 0, 0);
    }
  }

  finish(): Connected {
    const cells = this.openCells.view();
    const classes = numberClasses(this.parents, cells);
    const contacts = this.contacts.view();
    for (let i = 0; i < cells.length; i++) contacts[4 * i + 2] = classes.classOf[cells[i]];
    return { ...classes, contacts };
  }

  /** A line between shared vertices may be along an edge of another piece, so it joins nothing yet. */
  private attachLines(lines: Uint32Array, first: number, edges: Edges, cellOfEdge: Uint32Array) {
    const { keyOf } = this;
    const { edgeOf } = matchLines(edges, lines);
    for (let line = 0, cell = first; line < edgeOf.length; line++, cell++) {
      const a = lines[2 * line];
      const b = lines[2 * line + 1];
      if (edgeOf[line] !== NONE) {
        this.hasEdge[cell] = 1;
        unite(this.parents, cell, cellOfEdge[edgeOf[line]]);
      } else if (keyOf && this.exposeEdge(cell, a, b, 1)) {
        this.hasEdge[cell] = 1;
        this.expose(cell, keyOf[a], 0, 1);
        this.expose(cell, keyOf[b], 0, 1);
      }
    }
  }

  private joinCorners(block: CellBlock, first: number, cellAt: Int32Array): void {
    const { parents, hasEdge } = this;
    const { indices } = block;
    const offsets = cornerOffsets(block);
    for (let i = 1, cell = first; i < offsets.length; i++, cell++) {
      if (hasEdge[cell]) continue;
      for (let at = offsets[i - 1]; at < offsets[i]; at++) {
        if (cellAt[indices[at]] === NONE) cellAt[indices[at]] = cell;
        else unite(parents, cellAt[indices[at]], cell);
      }
    }
  }

  /** False unless both ends are shared. */
  private exposeEdge(cell: number, a: number, b: number, isLine: number): boolean {
    const { keyOf } = this;
    if (!keyOf || keyOf[a] === NONE || keyOf[b] === NONE) return false;
    this.expose(cell, -1 - Math.min(keyOf[a], keyOf[b]), Math.max(keyOf[a], keyOf[b]), isLine);
    return true;
  }

  private expose(cell: number, name: number, surname: number, isLine: number): void {
    this.openCells.push(cell);
    this.contacts.push(name);
    this.contacts.push(surname);
    this.contacts.push(NONE);
    this.contacts.push(isLine);
  }
}

/** @param keyOf The key of each shared vertex, and NONE for the others. */
export function connectCells(
  mesh: Mesh,
  by: Connection = 'vertex',
  keyOf?: Float64Array,
): Connected {
  const connector = new Connector(mesh, keyOf);
  if (by === 'edge') connector.joinAcrossEdges();
  connector.joinAtVertices();
  return connector.finish();
}
