import { Growable, KeyIndex, NONE } from '@meshpipe/core/internal';
import { TILE_RAYS, TILE_SIDE, sortHits, type RayTile } from './ray-tile.js';
import { castRays, type Cube, type Direction, type HitSink } from './rays.js';
import type { Lists, Steps, Storage } from './storage.js';

/** What holds for all rays of a sheaf that go through a cube. */
export interface Outlook {
  /** Each has the cube before its first hit or after its last. */
  isClear: boolean;
  /** Each has the cube between its first hit and its last. */
  isCovered: boolean;
  /** Each has an even number of hits. */
  isEven: boolean;
}

interface TileSummary {
  readonly leastFirst: number;
  readonly greatestFirst: number;
  readonly leastLast: number;
  readonly greatestLast: number;
  readonly isEven: boolean;
}

const TILES_IN_ROW = 2 ** 26;
const MOST_PENDING_HITS = 2 ** 16;
const TRIANGLES_PER_STEP = 256;

const keyOf = (column: number, row: number): number =>
  (row + TILES_IN_ROW / 2) * TILES_IN_ROW + column + TILES_IN_ROW / 2;

function summaryOf({ starts, depths }: RayTile): TileSummary {
  let [leastFirst, leastLast] = [Infinity, Infinity];
  let [greatestFirst, greatestLast] = [-Infinity, -Infinity];
  let isEven = true;
  for (let ray = 0; ray < TILE_RAYS; ray++) {
    const count = starts[ray + 1] - starts[ray];
    const first = count > 0 ? depths[starts[ray]] : Infinity;
    const last = count > 0 ? depths[starts[ray + 1] - 1] : -Infinity;
    leastFirst = Math.min(leastFirst, first);
    greatestFirst = Math.max(greatestFirst, first);
    leastLast = Math.min(leastLast, last);
    greatestLast = Math.max(greatestLast, last);
    isEven &&= count % 2 === 0;
  }
  return { leastFirst, greatestFirst, leastLast, greatestLast, isEven };
}

/** The rays of one direction: cast at all triangles, then sealed, then read. */
export class RaySheaf implements HitSink {
  private readonly direction: Direction;
  private readonly hits: Lists<Float64Array>;
  private readonly tiles: Lists<RayTile>;
  /** Numbers the tiles that have hits. */
  private readonly index = new KeyIndex();
  private readonly summaries: TileSummary[] = [];
  /** By tile, the hits that are not yet in `hits`. */
  private readonly pending = new Map<number, Growable<Float64Array>>();
  private pendingCount = 0;

  constructor(direction: Direction, storage: Storage) {
    this.direction = direction;
    this.hits = storage.createLists();
    this.tiles = storage.createLists();
  }

  /** @param corners Nine coordinates for each triangle. */
  *cast(corners: Float64Array): Steps {
    for (let at = 0; at < corners.length; at += 9 * TRIANGLES_PER_STEP) {
      this.castAll(corners.subarray(at, at + 9 * TRIANGLES_PER_STEP));
      yield;
    }
    this.flush();
  }

  addHit(u: number, v: number, depth: number): void {
    const column = Math.floor(u / TILE_SIDE);
    const row = Math.floor(v / TILE_SIDE);
    const tile = this.index.add(keyOf(column, row));
    let hits = this.pending.get(tile);
    if (!hits) this.pending.set(tile, (hits = new Growable(new Float64Array(64))));
    hits.push(u - TILE_SIDE * column + TILE_SIDE * (v - TILE_SIDE * row));
    hits.push(depth);
    if (++this.pendingCount === MOST_PENDING_HITS) this.flush();
  }

  /** @param mergesCopies Whether a face that is there several times counts once. */
  *seal(mergesCopies: boolean): Steps {
    for (const [number, key] of this.index.keys().entries()) {
      const u = TILE_SIDE * ((key % TILES_IN_ROW) - TILES_IN_ROW / 2);
      const v = TILE_SIDE * (Math.floor(key / TILES_IN_ROW) - TILES_IN_ROW / 2);
      const tile = { u, v, ...sortHits(this.hits.read(number), mergesCopies) };
      this.summaries.push(summaryOf(tile));
      this.tiles.add(number, tile);
      yield;
    }
    this.hits.dispose();
  }

  /** It may say false for what is true, since it judges by whole tiles. */
  outlookOn(cube: Cube): Outlook {
    const near = cube.first[this.direction.axis];
    const far = near + cube.side - 1;
    const outlook = { isClear: true, isCovered: true, isEven: true };
    for (const number of this.tileNumbersOf(cube)) {
      outlook.isCovered &&= number !== NONE;
      if (number === NONE) continue;
      const tile = this.summaries[number];
      outlook.isClear &&= far < tile.leastFirst || near > tile.greatestLast;
      outlook.isCovered &&= near > tile.greatestFirst && far < tile.leastLast;
      outlook.isEven &&= tile.isEven;
    }
    return outlook;
  }

  tilesOf(cube: Cube): RayTile[] {
    return this.tileNumbersOf(cube).flatMap((tile) => (tile === NONE ? [] : this.tiles.read(tile)));
  }

  *allTiles(): Generator<RayTile> {
    for (let tile = 0; tile < this.index.size; tile++) yield* this.tiles.read(tile);
  }

  dispose(): void {
    this.tiles.dispose();
  }

  private castAll(corners: Float64Array): void {
    for (let at = 0; at < corners.length; at += 9) castRays(this.direction, corners, at, this);
  }

  private tileNumbersOf({ first, side }: Cube): number[] {
    const { axis, uSlope, vSlope } = this.direction;
    const last = side - 1;
    const [columns, rows] = [uSlope, vSlope].map((slope, i) => {
      const start = first[(axis + 1 + i) % 3] - slope * first[axis];
      const ends = [start - (slope > 0 ? last : 0), start + (slope < 0 ? 2 * last : last)];
      return ends.map((end) => Math.floor(end / TILE_SIDE));
    });
    const numbers: number[] = [];
    for (let row = rows[0]; row <= rows[1]; row++) {
      for (let column = columns[0]; column <= columns[1]; column++) {
        numbers.push(this.index.find(keyOf(column, row)));
      }
    }
    return numbers;
  }

  private flush(): void {
    for (const [tile, hits] of this.pending) this.hits.add(tile, hits.view());
    this.pending.clear();
    this.pendingCount = 0;
  }
}

/** Sealed sheaves, cast at batches of triangles that are read once. */
export function* castSheaves(
  directions: readonly Direction[],
  batches: Iterable<Float64Array>,
  { storage, mergesCopies }: { storage: Storage; mergesCopies: boolean },
): Steps<RaySheaf[]> {
  const sheaves = directions.map((direction) => new RaySheaf(direction, storage));
  for (const corners of batches) for (const sheaf of sheaves) yield* sheaf.cast(corners);
  for (const sheaf of sheaves) yield* sheaf.seal(mergesCopies);
  return sheaves;
}
