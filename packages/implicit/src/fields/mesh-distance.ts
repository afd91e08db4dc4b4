// The distance to triangles that come in tiles. Its bits do not depend on how they are tiled, nor
// on earlier queries: the search is wide enough to meet every triangle that rounding could favour.
import { Growable } from '@meshpipe/core/internal';
import {
  BVH_STACK_SIZE,
  Probe,
  buildBvh,
  squaredGapToBox,
  type Bvh,
  type TriangleTree,
} from '@meshpipe/geometry/internal';
import type { Field } from './field.js';
import { PseudoNormal } from './pseudo-normal.js';

/** The parts of a surface. They have no degenerate triangles, and need not all be in memory. */
export interface Tiles {
  /** Six values a tile, as in a `Bvh`. */
  readonly boxes: Float64Array;
  get(tile: number): TriangleTree;
}

export interface DistanceSettings {
  /** Taken from every distance. */
  readonly offset: number;
  readonly isSigned: boolean;
  /** The size of the whole surface, which sets what counts as a tie. */
  readonly diagonal: number;
}

/** Of the diagonal: far above rounding, and far below any cell. */
const TIE = 1e-12;
/** Within this many ties of the surface, the way to the closest point is noise. */
const ON_SURFACE = 1e4;

export function tilesOf(trees: readonly TriangleTree[]): Tiles {
  const boxes = new Float64Array(6 * trees.length);
  trees.forEach(({ bvh }, tile) => boxes.set(bvh.boxes.subarray(0, 6), 6 * tile));
  return { boxes, get: (tile) => trees[tile] };
}

function precedes(a: Float64Array, b: Float64Array): boolean {
  return (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
}

export class MeshDistance implements Field {
  readonly slope = 1;
  /** Over the boxes of the tiles. */
  readonly bvh: Bvh;
  private readonly tiles: Tiles;
  private readonly settings: DistanceSettings;
  private readonly tie: number;
  private readonly probe = new Probe();
  private readonly side = new PseudoNormal();
  private readonly direction = new Float64Array(3);
  /** The lower half is for the tree of tiles, and the upper for a tile. */
  private readonly nodes = new Uint32Array(2 * BVH_STACK_SIZE);
  private readonly gaps = new Float64Array(2 * BVH_STACK_SIZE);
  /** The triangles that may tie for the closest: a tree, a triangle and a distance each. */
  private readonly nearTrees: TriangleTree[] = [];
  private readonly nearTriangles = new Growable(new Uint32Array(16));
  private readonly nearDistances = new Growable(new Float64Array(16));
  private distance = Infinity;
  /** Nothing beyond the root of this can tie. */
  private squaredReach = Infinity;

  constructor(tiles: Tiles, settings: DistanceSettings) {
    this.tiles = tiles;
    this.settings = settings;
    this.tie = TIE * settings.diagonal;
    this.bvh = buildBvh(tiles.boxes);
    this.probe.moveTo(NaN, NaN, NaN);
  }

  /** Infinity if there are no triangles. */
  distanceTo(x: number, y: number, z: number): number {
    const { probe, nearTriangles } = this;
    if (x === probe.x && y === probe.y && z === probe.z) return this.distance;
    probe.moveTo(x, y, z);
    // The last answer is most often near this one, and bounds the search from its start.
    if (nearTriangles.length > 0) this.measure(this.nearTrees[0], nearTriangles.values[0]);
    this.squaredReach = (Math.sqrt(probe.squaredDistance) + 2 * this.tie) ** 2;
    this.distance = Infinity;
    nearTriangles.length = this.nearDistances.length = 0;
    if (this.bvh.items.length > 0) this.search(this.bvh, 0, undefined);
    return this.distance;
  }

  valueAt(x: number, y: number, z: number): number {
    const distance = this.distanceTo(x, y, z);
    return (this.isInside() ? -distance : distance) - this.settings.offset;
  }

  normalAt(x: number, y: number, z: number, normal: Float64Array): void {
    const { side, direction } = this;
    const distance = this.distanceTo(x, y, z);
    const scale = (this.isInside() ? 1 : -1) / distance;
    side.start(x, y, z);
    normal.fill(Infinity);
    for (let i = 0; i < this.nearTriangles.length; i++) {
      if (this.nearDistances.values[i] > distance) continue;
      side.add(this.nearTrees[i], this.nearTriangles.values[i]);
      direction[0] = scale * side.probe.offsetX;
      direction[1] = scale * side.probe.offsetY;
      direction[2] = scale * side.probe.offsetZ;
      const found = distance > ON_SURFACE * this.tie ? direction : side.normal;
      if (precedes(found, normal)) normal.set(found);
    }
  }

  private isInside(): boolean {
    if (!this.settings.isSigned) return false;
    const { side, probe, nearTriangles } = this;
    side.start(probe.x, probe.y, probe.z);
    for (let i = 0; i < nearTriangles.length; i++) {
      if (this.nearDistances.values[i] > this.distance + this.tie) continue;
      side.add(this.nearTrees[i], nearTriangles.values[i]);
    }
    return side.isInside;
  }

  private measure({ positions, triangles }: TriangleTree, triangle: number): boolean {
    const at = 3 * triangle;
    return this.probe.tryTriangle(positions, triangles[at], triangles[at + 1], triangles[at + 2]);
  }

  private tryTriangle(tree: TriangleTree, triangle: number): void {
    const { probe, nearTriangles, nearDistances } = this;
    probe.squaredDistance = this.squaredReach;
    if (!this.measure(tree, triangle)) return;
    const distance = Math.sqrt(probe.squaredDistance);
    if (distance + 2 * this.tie < this.distance) nearTriangles.length = nearDistances.length = 0;
    this.nearTrees[nearTriangles.length] = tree;
    nearTriangles.push(triangle);
    nearDistances.push(distance);
    if (distance >= this.distance) return;
    this.distance = distance;
    this.squaredReach = Math.min(this.squaredReach, (distance + 2 * this.tie) ** 2);
  }

  private tryTile(tile: number): void {
    const { x, y, z } = this.probe;
    if (squaredGapToBox(this.tiles.boxes, tile, x, y, z) > this.squaredReach) return;
    const tree = this.tiles.get(tile);
    this.search(tree.bvh, BVH_STACK_SIZE, tree);
  }

  /** The items are the triangles of `tree` or, without one, tiles. */
  private search({ boxes, links, items }: Bvh, base: number, tree: TriangleTree | undefined): void {
    const { nodes, gaps } = this;
    const { x, y, z } = this.probe;
    nodes[base] = gaps[base] = 0;
    for (let top = base + 1; top > base;) {
      if (gaps[--top] > this.squaredReach) continue;
      const node = nodes[top];
      const link = links[2 * node];
      const end = link + links[2 * node + 1];
      for (let i = link; i < end; i++) {
        if (tree) this.tryTriangle(tree, items[i]);
        else this.tryTile(items[i]);
      }
      if (end > link) continue;
      const firstGap = squaredGapToBox(boxes, node + 1, x, y, z);
      const secondGap = squaredGapToBox(boxes, link, x, y, z);
      const isFirstNearer = firstGap < secondGap;
      nodes[top] = isFirstNearer ? link : node + 1;
      gaps[top++] = isFirstNearer ? secondGap : firstGap;
      nodes[top] = isFirstNearer ? node + 1 : link;
      gaps[top++] = isFirstNearer ? firstGap : secondGap;
    }
  }
}
