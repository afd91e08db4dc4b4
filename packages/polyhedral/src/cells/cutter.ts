// The repair. A cell is a tree of tetrahedra, in which each but the root adds one vertex to its
// parent's. If all of those are new, k tetrahedra have k + 3 vertices and form a simple ball. If
// one is not, the cell touches itself there: a *pinch*. Each cut adds a cell, so cutting ends.
import { NONE, indicesWhere, type Groups } from '@meshpipe/core/internal';
import { middleOf } from './barriers.js';
import { FRONTIER, PROMOTED, addClass, leadsAcross, type Labelled } from './face-classes.js';
import { listTree } from './regions.js';

export class Cutter {
  pinchCount = 0;
  nonSimpleCount = 0;
  private readonly labelled: Labelled;
  /** 1 for the root of each cell. */
  private readonly isRoot: Uint8Array;
  /** Roots that were made by the cuts of the cell at hand. */
  private readonly pending: number[] = [];
  private readonly members: Uint32Array;
  /** Where each tetrahedron is in `members`. */
  private readonly places: Int32Array;
  /** For each vertex, the last search that met it, and the tetrahedron that brought it. */
  private readonly searchAt: Int32Array;
  private readonly bringers: Int32Array;
  private searchCount = 0;

  constructor(labelled: Labelled, regions: Groups) {
    const { tetraCount, vertexCount } = labelled.table;
    this.labelled = labelled;
    this.isRoot = new Uint8Array(tetraCount);
    this.members = new Uint32Array(regions.members.length + 1);
    this.places = new Int32Array(tetraCount);
    this.searchAt = new Int32Array(vertexCount);
    this.bringers = new Int32Array(vertexCount);
    for (let region = 0; region + 1 < regions.starts.length; region++) {
      this.isRoot[regions.members[regions.starts[region]]] = 1;
    }
  }

  /** Makes a removed face a frontier. Returns the root of the part that it cuts off. */
  promote(face: number): number {
    const { labelled } = this;
    const { table, largest } = labelled;
    const other = table.opposite(face);
    const isTerminal = largest[face >> 2] === face && largest[other >> 2] === other;
    const isChild = isTerminal ? !leadsAcross(labelled, face) : largest[face >> 2] === face;
    const root = (isChild ? face : other) >> 2;
    addClass(labelled, face, FRONTIER | PROMOTED);
    this.isRoot[root] = 1;
    return root;
  }

  /** The tetrahedra of each cell. Call it once. */
  cells(cutsPinches: boolean): Groups {
    const { members, pending } = this;
    const roots = indicesWhere(this.isRoot);
    const starts = new Uint32Array(members.length);
    let count = 0;
    for (let i = 0; i < roots.length; i++) {
      for (let root: number | undefined = roots[i]; root !== undefined; root = pending.pop()) {
        starts[count + 1] = this.listCell(root, starts[count], cutsPinches);
        count++;
      }
    }
    return { starts: starts.subarray(0, count + 1), members: members.subarray(0, -1) };
  }

  private listCell(root: number, start: number, cutsPinches: boolean): number {
    for (;;) {
      const end = listTree(this.labelled, root, this.members, start);
      const pinched = this.findPinch(start, end);
      if (pinched === NONE) return end;
      if (!cutsPinches) {
        this.nonSimpleCount++;
        return end;
      }
      this.pending.push(this.promote(this.middleOfPinch(pinched)));
      this.pinchCount++;
    }
  }

  /** The first tetrahedron that brings a vertex again, or NONE. */
  private findPinch(start: number, end: number): number {
    const { members, places, searchAt, bringers } = this;
    const { table, largest } = this.labelled;
    const search = ++this.searchCount;
    const root = members[start];
    places[root] = start;
    for (let corner = 4 * root; corner < 4 * root + 4; corner++) {
      searchAt[table.vertex(corner)] = search;
      bringers[table.vertex(corner)] = root;
    }
    for (let at = start + 1; at < end; at++) {
      const tetra = members[at];
      const vertex = table.vertex(largest[tetra]);
      places[tetra] = at;
      if (searchAt[vertex] === search) return tetra;
      searchAt[vertex] = search;
      bringers[vertex] = tetra;
    }
    return NONE;
  }

  /** The middle of the tree's path between the two groups of tetrahedra at a pinch. */
  private middleOfPinch(pinched: number): number {
    const { labelled, places } = this;
    const { table, largest } = labelled;
    const vertex = table.vertex(largest[pinched]);
    const fromFirst: number[] = [];
    const fromSecond: number[] = [];
    let first = this.bringers[vertex];
    let second = pinched;
    while (first !== second) {
      if (places[first] > places[second]) {
        fromFirst.push(largest[first]);
        first = table.opposite(largest[first]) >> 2;
      } else {
        const face = largest[second];
        // A face at the vertex is within the first group.
        if (!this.touches(face, vertex)) fromSecond.push(face);
        second = table.opposite(face) >> 2;
      }
    }
    const path = Int32Array.from([...fromFirst, ...fromSecond.reverse()]);
    return middleOf(labelled, path, path.length);
  }

  private touches(face: number, vertex: number): boolean {
    const { vertices } = this.labelled.table;
    return (
      vertices[face ^ 1] === vertex ||
      vertices[face ^ 2] === vertex ||
      vertices[face ^ 3] === vertex
    );
  }
}
