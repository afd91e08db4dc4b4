// Polylla on a piece of a mesh. An edge between two open vertices is undecided: another piece may
// hold a triangle or a constraint on it. The regions at such edges wait, and all others are final.
// A waiting triangle remembers its decided frontiers, so it needs no ghost of what lay across them.
import {
  Growable,
  findAttribute,
  fixedCorners,
  scratchAttribute,
  scratchName,
  selectCells,
  type CellBlock,
} from '@meshpipe/core/internal';
import { faceOf, firstHalfedge } from '@meshpipe/directed-edge';
import { target, type Halfedge } from '@meshpipe/halfedge';
import { FRONTIER, LONGEST, type Labelled } from './edge-classes.js';

const MEMORY = 'decided frontiers';

export class OpenEdges {
  private readonly labelled: Labelled;
  private readonly open: Uint8Array;
  /** The class of each halfedge that an earlier round found to be a frontier, or 0. */
  private readonly remembered: Uint8Array;

  /**
   * Restores the classes that the triangles remember.
   * @param open 1 for each vertex that another piece holds too.
   */
  constructor(labelled: Labelled, triangles: CellBlock, open: Uint8Array) {
    const memory = findAttribute(triangles.cornerAttributes, scratchName(MEMORY));
    this.labelled = labelled;
    this.open = open;
    this.remembered = (memory?.values as Uint8Array) ?? new Uint8Array(triangles.indices.length);
    if (memory) this.remembered.forEach((bits, h) => (labelled.classes[h] |= bits));
  }

  /** The halfedges that have no neighbour in any piece, and that no earlier round has seen so. */
  newBorders(): Uint32Array {
    const { mesh } = this.labelled;
    const borders = new Growable(new Uint32Array(64));
    for (let outer = (3 * mesh.faceSlots) as Halfedge; outer < mesh.halfedgeSlots; outer++) {
      const h = mesh.twin(outer);
      if (!this.remembered[h] && !this.isUndecided(h)) borders.push(h);
    }
    return borders.view();
  }

  /** 1 for each triangle of a region that has an undecided edge. The edges must be labelled. */
  waitingFaces(): Uint8Array {
    const { mesh } = this.labelled;
    const waits = new Uint8Array(mesh.faceSlots);
    if (!this.open.includes(1)) return waits;
    const pending = new Int32Array(mesh.faceSlots);
    for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
      if (this.isUndecided(h) && !waits[faceOf(h)]) this.flagRegion(faceOf(h), waits, pending);
    }
    return waits;
  }

  /** The `waiting` triangles, with their decided frontiers. */
  remembering(triangles: CellBlock, waiting: Uint32Array): CellBlock {
    const { classes } = this.labelled;
    const memory = new Uint8Array(3 * waiting.length);
    for (let corner = 0; corner < memory.length; corner++) {
      const h = (firstHalfedge(waiting[Math.floor(corner / 3)]) + (corner % 3)) as Halfedge;
      if (classes[h] & FRONTIER && !this.isUndecided(h)) memory[corner] = classes[h] & ~LONGEST;
    }
    const block = selectCells(triangles, waiting);
    const others = block.cornerAttributes.filter(({ name }) => name !== scratchName(MEMORY));
    return { ...block, cornerAttributes: [...others, scratchAttribute(MEMORY, 1, memory)] };
  }

  private isUndecided(h: Halfedge): boolean {
    const { mesh } = this.labelled;
    const { open } = this;
    return open[mesh.origin(h)] === 1 && open[target(mesh, h)] === 1 && !this.remembered[h];
  }

  private flagRegion(start: number, flags: Uint8Array, pending: Int32Array): void {
    const { mesh, classes } = this.labelled;
    flags[start] = 1;
    pending[0] = start;
    for (let count = 1; count > 0;) {
      const first = firstHalfedge(pending[--count]);
      for (let h = first; h < first + 3; h++) {
        if (classes[h] & FRONTIER) continue;
        const neighbour = mesh.face(mesh.twin(h));
        if (!flags[neighbour]) pending[count++] = neighbour;
        flags[neighbour] = 1;
      }
    }
  }
}

/** 1 for each line that may lie on an undecided edge, and 0 for a vertex cell. */
export function waitingLines(block: CellBlock, open: Uint8Array): Uint8Array {
  const { indices } = block;
  const corners = fixedCorners(block);
  return new Uint8Array(indices.length / corners).map((_, cell) => {
    let openCount = 0;
    for (let k = 0; k < corners; k++) openCount += open[indices[corners * cell + k]];
    return openCount > 1 ? 1 : 0;
  });
}
