import { NONE, concatArrays, countCells, keepSpecimen, type Mesh } from '@meshpipe/core/internal';
import { TreeProbe, type TriangleTree } from '@meshpipe/geometry/internal';
import { MIB, defineTask } from '@meshpipe/stream/internal';
import { approach } from './distance.js';
import { routeQueries, type Atlas } from './routing.js';
import { sampleShape, sampleVertices, type Sampling, type Slice } from './sampling.js';
import { boundsOfShape, contentOf, shapeOf } from './shape.js';

/** A tree and the boxes that it is built from, over the bytes of the triangles. */
const TREE_EXPANSION = 12;
/** The input, and the queries of a slice as they are made, grouped and packed. */
const queryMemory = (_: unknown, inputBytes: number): number => 2 * inputBytes + 16 * MIB;

export const indexPart = defineTask(
  import.meta.url,
  'indexPart',
  (mesh: Mesh) => {
    const shape = shapeOf(mesh);
    const hasCells = countCells(mesh) > 0;
    return { shape, hasCells, bounds: boundsOfShape(shape), content: contentOf(shape) };
  },
  (_, inputBytes) => TREE_EXPANSION * inputBytes,
);

export interface SampleInput {
  readonly shape: TriangleTree;
  /** Absent for the vertices. */
  readonly share?: { readonly sampling: Sampling; readonly slice: Slice };
  /** Of the other mesh. */
  readonly atlas: Atlas;
}

export const samplePart = defineTask(
  import.meta.url,
  'samplePart',
  ({ shape, share, atlas }: SampleInput) => {
    const queries = share ? sampleShape(shape, share.sampling, share.slice) : sampleVertices(shape);
    return routeQueries(queries, atlas, NONE);
  },
  queryMemory,
);

export interface VisitInput {
  readonly part: number;
  readonly shape: TriangleTree;
  readonly batches: readonly Float64Array[];
  readonly floor: number;
  readonly atlas: Atlas;
}

const createProbe = (): object => new TreeProbe();

export const visitPart = defineTask(
  import.meta.url,
  'visitPart',
  ({ part, shape, batches, floor, atlas }: VisitInput) => {
    const queries = concatArrays(batches);
    approach(queries, shape, floor);
    keepSpecimen(createProbe);
    return routeQueries(queries, atlas, part);
  },
  queryMemory,
);
