import type { Duplex } from 'node:stream';
import {
  CELL_TYPES,
  MeshpipeError,
  scalarTypeOf,
  type Attribute,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  PAGE_ROWS,
  bytesPerRow,
  createStage,
  encodePagedFile,
  gatherWhole,
  type Chunk,
  type Job,
  type MeshTotals,
  type StageOptions,
  type Table,
} from '@meshpipe/stream/internal';
import { contentOf } from './content.js';
import { STRUCTURE, bitsPerEdge } from './schema.js';

export interface PackPembReport {
  readonly structure: typeof STRUCTURE;
  /** Of the connectivity, with its indexes. 0 without faces. */
  readonly bitsPerEdge: number;
  /** Those that hang together by edges. */
  readonly components: number;
  /** The further fans of pinched vertices, and of those on cuts. */
  readonly vertexCopies: number;
  /** Those along which handles were opened. */
  readonly handleEdges: number;
}

export interface PackPembOptions extends StageOptions {
  /** Keeps the numbers of vertices and cells, and first corners, for 8 or 9 more bytes each. */
  readonly keepOrder?: boolean;
  readonly onReport?: (report: PackPembReport) => void;
}

/** Measured on closed meshes, on meshes with handles, and on loose triangles. */
const BYTES_PER_CORNER = 80;
const BYTES_PER_VERTEX = 128;

function memoryFor({ cornerCount, vertexCount, attributes }: MeshTotals): number {
  const perCorner = BYTES_PER_CORNER + 2 * bytesPerRow(attributes.corner);
  return perCorner * cornerCount + BYTES_PER_VERTEX * vertexCount;
}

function refuseUnfit({ cells }: Mesh): void {
  for (const { type, indices, loopStarts } of cells) {
    const { dimension, linear } = CELL_TYPES[type];
    const hasRings = type === 'polygon' && loopStarts?.includes(1);
    if (indices.length === 0 || (dimension < 3 && linear === type && !hasRings)) continue;
    const fault = `a PEMB cannot hold ${hasRings ? 'polygons with inner rings' : `${type} cells`}`;
    const step = hasRings ? 'triangulate' : dimension === 3 && 'boundary';
    const advice = `${step ? `put ${step} + before pack, or ` : ''}write a .mpipe file`;
    throw new MeshpipeError('input', `${fault}; ${advice}, which holds all`);
  }
}

async function* checked(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    refuseUnfit(chunk.mesh);
    yield chunk;
  }
}

function tableOf({ size, values }: Attribute): Table {
  const length = PAGE_ROWS * size;
  const page: Table['page'] = (index) => values.subarray(index * length, (index + 1) * length);
  return { rows: values.length / size, size, type: scalarTypeOf(values), page };
}

async function* packChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  { keepOrder = false, onReport }: PackPembOptions,
): AsyncGenerator<Uint8Array> {
  const whole = { name: 'building a PEMB of the whole mesh', memory: memoryFor };
  const { mesh, totals, release } = await gatherWhole(job, checked(chunks), whole);
  const { fields, arrays } = contentOf(mesh, totals, keepOrder);
  const sections = new Map(arrays.map((array) => [array.name, tableOf(array)]));
  const { metadata = {} } = mesh;
  yield* encodePagedFile(job, { structure: STRUCTURE, metadata, fields, sections });
  release();
  onReport?.({
    structure: STRUCTURE,
    bitsPerEdge: bitsPerEdge(fields),
    components: fields.embedding.components,
    vertexCopies: fields.copies,
    handleEdges: fields.seams / 2,
  });
}

/**
 * A stage from chunks of faces, lines and points to the bytes of a `.mpk` file that holds a PEMB.
 * It does not stream: it gathers the mesh, or refuses one that would not fit.
 */
export function packPemb(options: PackPembOptions = {}): Duplex {
  return createStage<Chunk, Uint8Array>(options, (chunks, job) => packChunks(job, chunks, options));
}
