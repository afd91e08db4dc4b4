// Repair on an adaptive grid (Bischoff, Pavic and Kobbelt: Automatic restoration of polygon
// models). Plugs grow from the rims of holes, the outside floods in up to the soup and the plugs,
// and then takes back as many layers of the plugs as they grew.
import type { Point } from '@meshpipe/core';
import { Growable } from '@meshpipe/core/internal';
import type { Cube } from '../rays.js';
import type { Steps, Storage } from '../storage.js';
import { NodeTree, type LeafVisitor } from './node-tree.js';

// A leaf's flags. The low six are for its faces: whether the soup crosses the edge through each.
const PLUG = 1 << 6;
const OUTSIDE = 1 << 7;

/** Its share of the tree and of a front, with room for arrays that double. */
const BYTES_PER_PLUG = 30;

/** Leaves to go on from: the leaf, its least node and its side. */
class Front {
  readonly rows = new Growable(new Int32Array(64));

  add(leaf: number, x: number, y: number, z: number, side: number): void {
    this.rows.push(leaf);
    this.rows.push(x);
    this.rows.push(y);
    this.rows.push(z);
    this.rows.push(side);
  }
}

export class Flood {
  private readonly tree: NodeTree;
  /** Nodes are shifted by this much in the tree, so that no plug reaches its border. */
  private readonly margin: number;
  private readonly layers: number;

  /** @param gap The width of the widest hole to seal, in cells. */
  constructor(size: Point, gap: number) {
    // Plugs grow along the axes, so a step gains as little as 1 / √3 of a cell.
    this.layers = Math.ceil((Math.sqrt(3) * Math.min(gap, Math.hypot(...size))) / 2);
    this.margin = this.layers + 2;
    this.tree = new NodeTree(Math.max(...size) + 2 * this.margin);
  }

  /** Notes that the soup crosses the edge after a node. */
  addWall([x, y, z]: readonly number[], axis: number): void {
    const { tree, margin } = this;
    for (let end = 0; end < 2; end++) {
      const leaf = tree.isolate(
        x + margin + (axis === 0 ? end : 0),
        y + margin + (axis === 1 ? end : 0),
        z + margin + (axis === 2 ? end : 0),
      );
      tree.flags.values[leaf] |= 1 << (2 * axis + 1 - end);
    }
  }

  /** @param rims Centres of cells. */
  *plug(rims: readonly Point[], storage: Storage): Steps {
    const { tree, margin } = this;
    let next = new Front();
    function add(x: number, y: number, z: number): void {
      const leaf = tree.isolate(x, y, z);
      if (tree.flags.values[leaf] & PLUG) return;
      tree.flags.values[leaf] |= PLUG;
      next.add(leaf, x, y, z, 1);
    }
    for (const centre of rims) {
      const [x, y, z] = centre.map((place) => Math.floor(place) + margin);
      for (let i = 0; i < 8; i++) add(x + (i & 1), y + ((i >> 1) & 1), z + (i >> 2));
    }
    for (let layer = 0; layer < this.layers; layer++) {
      const rows = next.rows.view();
      storage.reserve((BYTES_PER_PLUG * rows.length) / 5, 'a --gap this wide');
      next = new Front();
      for (let at = 0; at < rows.length; at += 5) {
        for (let step = -1; step <= 1; step += 2) {
          add(rows[at + 1] + step, rows[at + 2], rows[at + 3]);
          add(rows[at + 1], rows[at + 2] + step, rows[at + 3]);
          add(rows[at + 1], rows[at + 2], rows[at + 3] + step);
        }
      }
      yield;
    }
  }

  *fill(): Steps {
    const flags = this.tree.flags.view();
    let open = new Front();
    let plugs = new Front();
    let entersOpen = true;
    const enter: LeafVisitor = (leaf, x, y, z, side) => {
      const isPlug = (flags[leaf] & PLUG) !== 0;
      if (flags[leaf] & OUTSIDE || !(isPlug || entersOpen)) return;
      flags[leaf] |= OUTSIDE;
      (isPlug ? plugs : open).add(leaf, x, y, z, side);
    };
    this.tree.visitCube(0, 0, 0, 1, enter);
    while (open.rows.length > 0) {
      const front = open;
      open = new Front();
      this.advance(front, enter);
      yield;
    }
    entersOpen = false;
    for (let layer = 0; layer < this.layers; layer++) {
      const front = plugs;
      plugs = new Front();
      this.advance(front, enter);
      yield;
    }
  }

  insideOf({ first, side }: Cube): Uint8Array | undefined {
    const [left, front, bottom] = first.map((place) => place + this.margin);
    const flags = this.tree.flags.values;
    let inside: Uint8Array | undefined;
    this.tree.visitCube(left, front, bottom, side, (leaf, x, y, z, size) => {
      if (flags[leaf] & OUTSIDE) return;
      inside ??= new Uint8Array(side ** 3);
      const start = Math.max(x - left, 0);
      const end = Math.min(x - left + size, side);
      for (let k = Math.max(z - bottom, 0); k < Math.min(z - bottom + size, side); k++) {
        for (let j = Math.max(y - front, 0); j < Math.min(y - front + size, side); j++) {
          const row = side * (j + side * k);
          inside.fill(1, row + start, row + end);
        }
      }
    });
    return inside;
  }

  private advance(front: Front, enter: LeafVisitor): void {
    const { tree } = this;
    const rows = front.rows.view();
    for (let at = 0; at < rows.length; at += 5) {
      for (let face = 0; face < 6; face++) {
        if (tree.flags.values[rows[at]] & (1 << face)) continue;
        tree.visitBeyond(rows[at + 1], rows[at + 2], rows[at + 3], rows[at + 4], face, enter);
      }
    }
  }
}
