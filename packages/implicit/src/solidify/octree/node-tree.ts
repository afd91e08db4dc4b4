import { Growable } from '@meshpipe/core/internal';

/** Gets a leaf, its least node and how many nodes it has along each axis. */
export type LeafVisitor = (leaf: number, x: number, y: number, z: number, side: number) => void;

/** An octree over the nodes from (0, 0, 0), in which chosen nodes are leaves of their own. */
export class NodeTree {
  readonly side: number;
  /** A byte for each cube, which its children start without. */
  readonly flags = new Growable(new Uint8Array(1024));
  /** The first of a cube's eight children, or 0 for a leaf. */
  private readonly children = new Growable(new Uint32Array(1024));
  /** What is being searched: the least node, and the one past the greatest. */
  private readonly box = new Int32Array(6);

  constructor(leastSide: number) {
    this.side = 2 ** Math.ceil(Math.log2(leastSide));
    this.addCubes(1);
  }

  /** The leaf of a single node. It splits cubes to make one. */
  isolate(x: number, y: number, z: number): number {
    let cube = 0;
    for (let half = this.side >> 1; half > 0; half >>= 1) {
      if (this.children.values[cube] === 0) {
        this.children.values[cube] = this.children.length;
        this.addCubes(8);
      }
      const child = (x & half ? 1 : 0) + (y & half ? 2 : 0) + (z & half ? 4 : 0);
      cube = this.children.values[cube] + child;
    }
    return cube;
  }

  /** Visits the leaves that meet a cube of nodes. */
  visitCube(x: number, y: number, z: number, side: number, visit: LeafVisitor): void {
    this.setBox(x, y, z, side);
    this.search(0, 0, 0, 0, this.side, visit);
  }

  /**
   * Visits the leaves that touch a face of a cube.
   * @param face Twice its axis, plus 1 for the far one.
   */
  visitBeyond(
    x: number,
    y: number,
    z: number,
    side: number,
    face: number,
    visit: LeafVisitor,
  ): void {
    const { box } = this;
    const axis = face >> 1;
    this.setBox(x, y, z, side);
    box[axis] += face & 1 ? side : -1;
    box[axis + 3] = box[axis] + 1;
    this.search(0, 0, 0, 0, this.side, visit);
  }

  private setBox(x: number, y: number, z: number, side: number): void {
    const { box } = this;
    box[3] = (box[0] = x) + side;
    box[4] = (box[1] = y) + side;
    box[5] = (box[2] = z) + side;
  }

  private search(cube: number, x: number, y: number, z: number, side: number, visit: LeafVisitor) {
    const { box } = this;
    if (x >= box[3] || y >= box[4] || z >= box[5]) return;
    if (x + side <= box[0] || y + side <= box[1] || z + side <= box[2]) return;
    const first = this.children.values[cube];
    if (first === 0) return visit(cube, x, y, z, side);
    const half = side >> 1;
    for (let k = z + half > box[2] ? 0 : 1; k < (z + half < box[5] ? 2 : 1); k++) {
      for (let j = y + half > box[1] ? 0 : 1; j < (y + half < box[4] ? 2 : 1); j++) {
        for (let i = x + half > box[0] ? 0 : 1; i < (x + half < box[3] ? 2 : 1); i++) {
          const child = first + i + 2 * j + 4 * k;
          this.search(child, x + i * half, y + j * half, z + k * half, half, visit);
        }
      }
    }
  }

  private addCubes(count: number): void {
    for (let cube = 0; cube < count; cube++) {
      this.children.push(0);
      this.flags.push(0);
    }
  }
}
