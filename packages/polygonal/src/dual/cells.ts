// Each fan gives a cell. An open one is closed like this, where ○ are the centres of its faces:
//
//             ○───────○
//            ╱         ╲
//     ──────◆─────●─────◆──────   border
//       midpoint vertex midpoint
import { Growable, NONE } from '@meshpipe/core/internal';
import type { Lath } from '@meshpipe/halfedge/internal';
import type { Fans, Primal } from './fans.js';
import type { DualSettings } from './options.js';

/** What a vertex of the dual is to its lath: the centre of the face, the edge's middle, the vertex. */
export const CENTER = 0;
export const MIDPOINT = 1;
export const BORDER_VERTEX = 2;

/** The connectivity of the dual. Its vertices are numbered in the order of first use. */
export class DualCells {
  /** For each vertex, its kind and its lath. */
  readonly kinds = new Growable(new Uint8Array(64));
  readonly vertexLaths = new Growable(new Uint32Array(64));
  /** For each corner, its vertex and the lath whose attributes it has. */
  readonly indices = new Growable(new Uint32Array(64));
  readonly cornerLaths = new Growable(new Uint32Array(64));
  /** For each cell, where its corners end, after a leading 0, and the first lath of its fan. */
  readonly offsets = new Growable(new Uint32Array(64));
  readonly cellLaths = new Growable(new Uint32Array(64));
  private readonly primal: Primal;
  private readonly centerOfFace: Int32Array;
  private readonly midpointOfLath: Int32Array;

  constructor(primal: Primal, fans: Fans, settings: DualSettings) {
    this.primal = primal;
    this.centerOfFace = new Int32Array(primal.places.length).fill(NONE);
    this.midpointOfLath = new Int32Array(primal.laths.length).fill(NONE);
    this.offsets.push(0);
    for (let fan = 0; fan < fans.isOpen.length; fan++) {
      if (sidesOfCell(fans, fan, settings) > 0) this.addCell(fans, fan);
    }
  }

  private addCell({ starts, laths, isOpen }: Fans, fan: number): void {
    const first = laths[starts[fan]];
    const last = laths[starts[fan + 1] - 1] as Lath;
    if (isOpen[fan]) {
      this.addCorner(this.addVertex(BORDER_VERTEX, first), first);
      this.addCorner(this.midpointOf(first), first);
    }
    for (let at = starts[fan]; at < starts[fan + 1]; at++) {
      this.addCorner(this.centerOf(laths[at]), laths[at]);
    }
    if (isOpen[fan]) this.addCorner(this.midpointOf(this.primal.laths.ccf(last)), last);
    this.offsets.push(this.indices.length);
    this.cellLaths.push(first);
  }

  private addCorner(vertex: number, lath: number): void {
    this.indices.push(vertex);
    this.cornerLaths.push(lath);
  }

  private addVertex(kind: number, lath: number): number {
    this.kinds.push(kind);
    this.vertexLaths.push(lath);
    return this.kinds.length - 1;
  }

  private centerOf(lath: number): number {
    const face = this.primal.faceOfLath[lath];
    if (this.centerOfFace[face] === NONE) this.centerOfFace[face] = this.addVertex(CENTER, lath);
    return this.centerOfFace[face];
  }

  private midpointOf(lath: number): number {
    const { midpointOfLath } = this;
    if (midpointOfLath[lath] === NONE) midpointOfLath[lath] = this.addVertex(MIDPOINT, lath);
    return midpointOfLath[lath];
  }
}

/** 0 for a fan that gives no cell: a dropped one, or one of only two faces. */
export function sidesOfCell(
  { starts, isOpen }: Fans,
  fan: number,
  { border }: DualSettings,
): number {
  const faces = starts[fan + 1] - starts[fan];
  if (isOpen[fan]) return border === 'close' ? faces + 3 : 0;
  return faces >= 3 ? faces : 0;
}
