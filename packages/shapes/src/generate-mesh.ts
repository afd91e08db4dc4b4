import {
  KeyIndex,
  MeshpipeError,
  concatMeshes,
  countVertices,
  keepVertices,
  range,
  renameVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Blueprint, Shape, Tile } from './blueprint.js';
import { cube } from './shapes/cube.js';
import { gridPoints } from './shapes/grid-points.js';
import { grid, square } from './shapes/grid.js';
import { poissonPoints } from './shapes/poisson-points.js';
import { sphere } from './shapes/sphere.js';
import { terrain } from './shapes/terrain.js';
import { torus } from './shapes/torus.js';
import { uniformPoints } from './shapes/uniform-points.js';

const SHAPES = { sphere, torus, terrain, grid, square, cube } satisfies Record<string, Shape>;
const PATTERNS = {
  uniform: uniformPoints,
  poisson: poissonPoints,
  grid: gridPoints,
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES | 'points';

const SHAPE_NAMES = [...Object.keys(SHAPES), 'points'];

export interface GenerateOptions {
  readonly shape: ShapeName;
  /** The cells, or the points of a cloud, as nearly as the shape allows. Default: 10,000. */
  readonly cells?: number;
  /** Changes `terrain` and `points`. Default: 1. */
  readonly seed?: number;
  /** How `points` lie: at random, at random but apart, or in rows. Default: `uniform`. */
  readonly pattern?: keyof typeof PATTERNS;
  /** Puts `points` in the unit square at z = 0, instead of in the unit cube. */
  readonly planar?: boolean;
}

const MOST_CELLS = 1e12;
/** More would not fit the arrays of one mesh. */
const MOST_CELLS_IN_MEMORY = 2 ** 28;

/** Checks the options, and fills in the defaults. */
export function resolveOptions(options: GenerateOptions): Required<GenerateOptions> {
  const { shape, cells = 10_000, seed = 1, pattern = 'uniform', planar = false } = options;
  if (!SHAPE_NAMES.includes(shape)) {
    const names = SHAPE_NAMES.join(', ');
    throw new MeshpipeError('usage', `the shape must be one of ${names}, not "${shape}"`);
  }
  if (!Number.isInteger(cells) || cells < 1 || cells > MOST_CELLS) {
    throw new MeshpipeError('usage', `--cells must be a whole number from 1 to 1e12, not ${cells}`);
  }
  if (!Number.isSafeInteger(seed)) {
    throw new MeshpipeError('usage', `--seed must be a whole number, not ${seed}`);
  }
  if (!Object.hasOwn(PATTERNS, pattern)) {
    const names = Object.keys(PATTERNS).join(', ');
    throw new MeshpipeError('usage', `--pattern must be one of ${names}, not "${pattern}"`);
  }
  if (shape !== 'points' && (planar || pattern !== 'uniform')) {
    const flag = planar ? '--planar' : '--pattern';
    throw new MeshpipeError('usage', `${flag} is for points, not for the ${shape}`);
  }
  return { shape, cells, seed, pattern, planar };
}

export function blueprintOf(options: GenerateOptions): Blueprint {
  const { shape, cells, seed, pattern, planar } = resolveOptions(options);
  const make: Shape = shape === 'points' ? PATTERNS[pattern] : SHAPES[shape];
  return make(cells, seed, planar ? 2 : 3);
}

function joinTiles(tiles: readonly Tile[]): Mesh {
  const all = concatMeshes(tiles.map(({ mesh }) => mesh));
  const firstCopy = range(0, countVertices(all));
  const isKept = new Uint8Array(firstCopy.length).fill(1);
  const seen = new KeyIndex();
  const vertexOfName: number[] = [];
  let base = 0;
  for (const { mesh, shared, names } of tiles) {
    for (let i = 0; i < shared.length; i++) {
      const vertex = base + shared[i];
      firstCopy[vertex] = vertexOfName[seen.add(names[i])] ??= vertex;
      isKept[vertex] = Number(firstCopy[vertex] === vertex);
    }
    base += countVertices(mesh);
  }
  const cells = all.cells.map((block) => renameVertices(block, firstCopy));
  return keepVertices({ ...all, cells }, isKept).mesh;
}

/**
 * A shape as one mesh in memory.
 * @example generateMesh({ shape: 'terrain', cells: 20_000, seed: 7 })
 */
export function generateMesh(options: GenerateOptions): Mesh {
  const blueprint = blueprintOf(options);
  if (blueprint.elements > MOST_CELLS_IN_MEMORY) {
    throw new MeshpipeError('memory', `one mesh cannot hold ${options.cells} cells; use generate`);
  }
  const tiling = blueprint.cut(Infinity);
  return joinTiles(Array.from({ length: tiling.length }, (_, index) => tiling.tile(index)));
}
