import { countCells, countVertices, countWhere, type Mesh } from '@meshpipe/core/internal';
import { sidesOfCell } from './cells.js';
import type { DualParts } from './dual-mesh.js';
import type { DualSettings } from './options.js';

export interface DualReport {
  readonly polygons: number;
  /** The mean, the least and the most over the polygons; 0 without any. */
  readonly edgesPerPolygon: number;
  readonly minEdges: number;
  readonly maxEdges: number;
  readonly hexagons: number;
  /** Vertices of the input on a border, whether closed or dropped. */
  readonly borderVertices: number;
  /** Vertices whose faces form several fans. Each fan gets a cell. */
  readonly pinchedVertices: number;
  /** Vertices that got no cell: dropped at a border, between only two faces, or in no face. */
  readonly droppedVertices: number;
  /** Points, degenerate faces and lines off a closed border, which have no dual. */
  readonly droppedCells: number;
}

/** What parts of a mesh add up. */
export type Tally = {
  -readonly [Key in Exclude<keyof DualReport, 'edgesPerPolygon'> | 'edges']: number;
};

export const EMPTY_TALLY: Readonly<Tally> = {
  polygons: 0,
  edges: 0,
  minEdges: Infinity,
  maxEdges: 0,
  hexagons: 0,
  borderVertices: 0,
  pinchedVertices: 0,
  droppedVertices: 0,
  droppedCells: 0,
};

/** The elements of the input that are to be counted. */
export interface Counted {
  readonly vertices: Uint8Array;
  readonly cellCount: number;
  /** Of those cells, the faces that have a dual and the lines that stay. */
  readonly keptCount: number;
}

function everything(input: Mesh, { primal, keptLines }: DualParts): Counted {
  const vertices = new Uint8Array(countVertices(input)).fill(1);
  const keptCount = primal.places.length + countWhere(keptLines);
  return { vertices, cellCount: countCells(input), keptCount };
}

/** What has been seen at a vertex. */
const HAS_FAN = 1;
const IS_PINCHED = 2;
const IS_ON_BORDER = 4;
const HAS_CELL = 8;

export function tallyDual(
  input: Mesh,
  dual: DualParts,
  settings: DualSettings,
  counted = everything(input, dual),
): Tally {
  const { fans, primal } = dual;
  const tally = { ...EMPTY_TALLY, droppedCells: counted.cellCount - counted.keptCount };
  const seen = new Uint8Array(counted.vertices.length);
  for (let fan = 0; fan < fans.isOpen.length; fan++) {
    const vertex = primal.faces.indices[fans.laths[fans.starts[fan]]];
    if (!counted.vertices[vertex]) continue;
    seen[vertex] |= seen[vertex] & HAS_FAN ? IS_PINCHED : HAS_FAN;
    if (fans.isOpen[fan]) seen[vertex] |= IS_ON_BORDER;
    const sides = sidesOfCell(fans, fan, settings);
    if (sides === 0) continue;
    seen[vertex] |= HAS_CELL;
    tally.polygons++;
    tally.edges += sides;
    tally.minEdges = Math.min(tally.minEdges, sides);
    tally.maxEdges = Math.max(tally.maxEdges, sides);
    if (sides === 6) tally.hexagons++;
  }
  for (let vertex = 0; vertex < seen.length; vertex++) {
    if (seen[vertex] & IS_ON_BORDER) tally.borderVertices++;
    if (seen[vertex] & IS_PINCHED) tally.pinchedVertices++;
    if (counted.vertices[vertex] && !(seen[vertex] & HAS_CELL)) tally.droppedVertices++;
  }
  return tally;
}

export function mergeTallies(a: Readonly<Tally>, b: Readonly<Tally>): Tally {
  const merged = { ...a };
  for (const key of Object.keys(merged) as (keyof Tally)[]) merged[key] += b[key];
  merged.minEdges = Math.min(a.minEdges, b.minEdges);
  merged.maxEdges = Math.max(a.maxEdges, b.maxEdges);
  return merged;
}

export function createDualReport({ polygons, edges, ...rest }: Readonly<Tally>): DualReport {
  if (polygons === 0) return { polygons, edgesPerPolygon: 0, ...rest, minEdges: 0 };
  return { polygons, edgesPerPolygon: edges / polygons, ...rest };
}
