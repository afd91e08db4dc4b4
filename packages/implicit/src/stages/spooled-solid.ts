import { Growable, boundsOf, type Mesh, type Metadata } from '@meshpipe/core/internal';
import { BoxSearch, type TriangleTree } from '@meshpipe/geometry/internal';
import { BoxIndex, runTasks, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import { BLOCK_CELLS, mapAxes, placeOf, type Grid } from '../contour/grid.js';
import { GREY, type BandCube } from '../fields/band.js';
import { MeshDistance, type DistanceSettings, type Tiles } from '../fields/mesh-distance.js';
import { NO_OUTLINE, addOutlines, checkOutline, type Outline } from '../solids/surface.js';
import { tileChunk } from './solid-tasks.js';

/** The tiles of a surface of any size, behind a bounded cache. */
export interface SpooledSolid extends Tiles {
  readonly outline: Outline;
  readonly metadata?: Metadata;
  readonly hasAttributes: boolean;
  dispose(): void;
}

/** So many tiles are found without the cache's bookkeeping, which costs as much as a search. */
const RECENT_TILES = 16;
/** A block asks about the centres of the cubes after it, up to a quarter of a block further on. */
const ASKED_CELLS = 1.25 * BLOCK_CELLS;

export function carriesAttributes({ vertexAttributes, cells }: Mesh): boolean {
  const ofCells = cells.flatMap((block) => [...block.cellAttributes, ...block.cornerAttributes]);
  return vertexAttributes.length + ofCells.length > 0;
}

export async function spoolSolid(job: Job, chunks: Sequence<Chunk>): Promise<SpooledSolid> {
  const index = new BoxIndex<TriangleTree>(job);
  const boxes = new Growable(new Float64Array(6));
  let outline = NO_OUTLINE;
  let metadata: Metadata | undefined;
  let hasAttributes = false;
  async function* meshes() {
    for await (const { mesh } of chunks) {
      metadata ??= mesh.metadata;
      hasAttributes ||= carriesAttributes(mesh);
      yield { ...mesh, metadata: undefined };
    }
  }
  for await (const part of runTasks(job, tileChunk, meshes())) {
    outline = addOutlines(outline, part.outline);
    for (const tree of part.trees) {
      const box = tree.bvh.boxes.subarray(0, 6);
      boxes.append(box);
      index.add(boundsOf(box), tree);
    }
  }
  checkOutline(outline);
  const recentTiles = new Int32Array(RECENT_TILES).fill(-1);
  const recentTrees = new Array<TriangleTree>(RECENT_TILES);
  function get(tile: number): TriangleTree {
    const slot = tile % RECENT_TILES;
    if (recentTiles[slot] !== tile) recentTrees[slot] = index.get((recentTiles[slot] = tile));
    return recentTrees[slot];
  }
  const dispose = (): void => index.dispose();
  return { boxes: boxes.view(), get, outline, metadata, hasAttributes, dispose };
}

/** The distance to a spooled solid, which can also tell what a block needs of it. */
export class SpooledDistance extends MeshDistance {
  private readonly boxSearch: BoxSearch;

  constructor(solid: SpooledSolid, settings: DistanceSettings) {
    super(solid, settings);
    this.boxSearch = new BoxSearch(this.bvh, solid.boxes);
  }

  /** The tiles that may be the closest to a point that a block with these colours asks about. */
  tilesFor(grid: Grid, { first }: BandCube, colors: readonly number[]): number[] {
    if (colors.every((color) => color !== GREY && color === colors[0])) return [];
    const half = (ASKED_CELLS / 2) * grid.spacing[0];
    const centre = mapAxes((axis) => placeOf(grid, axis, first[axis]) + half);
    // No such point is farther from the surface than the centre is, plus the way to the centre.
    const reach = half + this.distanceTo(...centre) + Math.sqrt(3) * half;
    const box = Float64Array.of(...centre.map((x) => x - reach), ...centre.map((x) => x + reach));
    return [...this.boxSearch.find(box, 0).view()];
  }
}
