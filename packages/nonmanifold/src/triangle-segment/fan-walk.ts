import { Growable, withCapacity } from '@meshpipe/core/internal';
import { faceOf, previous } from '@meshpipe/directed-edge';
import type { Side, Tables } from './tables.js';

/** Collects a vertex's corners fan by fan, without recursion. A triangle has one mark bit. */
export class FanWalk {
  readonly corners = new Growable(new Int32Array(16));
  /** Whether a fan since `clear` has a non-manifold edge at the vertex. */
  isBranched = false;
  private readonly tables: Tables;
  private readonly fans = new Growable(new Int32Array(4));
  private marks = new Uint8Array(0);

  constructor(tables: Tables) {
    this.tables = tables;
    this.clear();
  }

  get byteLength(): number {
    return this.marks.byteLength;
  }

  clear(): void {
    const { values, length } = this.corners;
    for (let i = 0; i < length; i++) this.marks[faceOf(values[i] as Side) >> 3] = 0;
    this.marks = withCapacity(this.marks, Math.ceil(this.tables.triangleSlots / 8));
    this.corners.length = 0;
    this.isBranched = false;
  }

  /** Starts anew with all fans of a vertex, and appends the far ends of its wires to `wires`. */
  collect(vertex: number, wires: Growable<Int32Array>): this {
    const { fans } = this;
    this.clear();
    fans.length = 0;
    this.tables.collectEntries(vertex, fans, wires);
    for (let i = 0; i < fans.length; i++) this.addFan(fans.values[i] as Side);
    return this;
  }

  /** @returns False if the corner's fan is here already. */
  addFan(start: Side): boolean {
    const { corners, tables } = this;
    const vertex = tables.corners[start];
    const first = corners.length;
    this.add(start);
    for (let i = first; i < corners.length; i++) {
      const corner = corners.values[i] as Side;
      this.cross(corner, vertex);
      this.cross(previous(corner), vertex);
    }
    return corners.length > first;
  }

  /** One step always the same way about each edge reaches all its triangles in the end. */
  private cross(side: Side, vertex: number): void {
    const { tables } = this;
    this.isBranched ||= tables.isCrowded(side);
    this.add(tables.cornerAt(tables.turn(side, vertex), vertex));
  }

  private add(corner: Side): void {
    const triangle = faceOf(corner);
    const bit = 1 << (triangle & 7);
    if (this.marks[triangle >> 3] & bit) return;
    this.marks[triangle >> 3] |= bit;
    this.corners.push(corner);
  }
}
