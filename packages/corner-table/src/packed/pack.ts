import type { Duplex } from 'node:stream';
import {
  KeyIndex,
  NONE,
  checkChoice,
  countVertices,
  findBlock,
  hashInteger,
} from '@meshpipe/core/internal';
import {
  DOMAINS,
  Front,
  PAGE_ROWS,
  USUAL_PAGE_BYTES,
  VertexNumbering,
  bytesPerRow,
  createStage,
  encodePagedFile,
  mapChunks,
  reserveForPages,
  runTasksWith,
  spoolChunks,
  valueFieldsOf,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
  type Table,
} from '@meshpipe/stream/internal';
import type { StorageReport } from '../surface/create.js';
import { LAYOUTS } from '../surface/layouts.js';
import { checkEntryCount } from '../surface/links.js';
import { packChunk } from './chunk-slots.js';
import { GlobalTable } from './global-table.js';
import { Payload } from './payload.js';
import { asTriangles, sortVertices } from './prepare.js';
import { STRUCTURES, type PackStructure, type TableFields } from './schema.js';

export interface PackReport extends Omit<StorageReport, 'referencesPerFace'> {
  readonly structure: PackStructure;
  /** Of 32 bits each. 0 without triangles. */
  readonly referencesPerTriangle: number;
}

export interface PackOptions {
  /** Default: `squad`. */
  readonly structure?: PackStructure;
  /** Renumbers the vertices along a curve, so that near ones share a page. */
  readonly sort?: boolean;
  /** Keeps the number and the first corner of each face, for 8 more bytes each. */
  readonly keepOrder?: boolean;
  readonly onReport?: (report: PackReport) => void;
}

/**
 * Chooses the one chunk in which each shared vertex may own a face. Each takes about half of those
 * that are free, since a chunk with all of its border, or none, has many triangles left single.
 */
class Claims {
  private readonly claimed: Front;
  private turn = 0;

  constructor(job: Job) {
    this.claimed = new Front(job);
  }

  /** Call with every chunk, in order. Flags the vertices that are its to match. */
  next({ mesh, shared, keys, closes }: Chunk): Uint8Array {
    const isWanted = new Uint8Array(countVertices(mesh)).fill(1);
    const known = this.claimed.recall(keys);
    const closing = KeyIndex.of(closes);
    const bit = 1 << (this.turn++ & 31);
    for (let i = 0; i < keys.length; i++) {
      const claims = known[i] === NONE && (closing.has(keys[i]) || hashInteger(keys[i]) & bit);
      if (claims) this.claimed.remember(keys[i], 1);
      else isWanted[shared[i]] = 0;
    }
    this.claimed.close(closes);
    return isWanted;
  }
}

function reportOf(structure: PackStructure, table: GlobalTable, triangles: number): PackReport {
  const { cutEnds, collapsedFaces, usedVertices, regularVertices } = table.census;
  return {
    structure,
    referencesPerTriangle: triangles && (table.slotCount * LAYOUTS[structure].slotSize) / triangles,
    ...table.leftovers,
    regularShare: usedVertices && regularVertices / usedVertices,
    cutEdges: cutEnds / 2,
    collapsedFaces,
  };
}

async function fill(
  job: Job,
  chunks: Sequence<Chunk>,
  structure: PackStructure,
  { table, payload, triangles }: { table: GlobalTable; payload: Payload; triangles: number },
): Promise<void> {
  const [claims, numbering] = [new Claims(job), new VertexNumbering(job)];
  const advance = job.phase('packing', 'cells', triangles);
  const outputs = runTasksWith(job, packChunk, chunks, (chunk) => ({
    structure,
    positions: chunk.mesh.positions,
    indices: findBlock(chunk.mesh, 'triangle')?.indices ?? new Uint32Array(0),
    shared: chunk.shared,
    isWanted: claims.next(chunk),
    needsSources: payload.followsFaces,
  }));
  for await (const [chunk, slots] of outputs) {
    const { numbers, owned } = numbering.next(chunk);
    const vertexNumbers = new Uint32Array(chunk.mesh.vertexNumbers ?? numbers);
    payload.addVertices(chunk.mesh, vertexNumbers, owned);
    const slotNumbers = table.add(slots, vertexNumbers);
    const block = findBlock(chunk.mesh, 'triangle');
    if (block && slots.cornerSources) payload.addFaces(block, slots.cornerSources, slotNumbers);
    advance((block?.indices.length ?? 0) / 3);
  }
}

/** The bytes of a packed file. */
export async function* packChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  { structure = 'squad', sort = false, keepOrder = false, onReport }: PackOptions = {},
): AsyncGenerator<Uint8Array> {
  const triangles = asTriangles(job, chunks, keepOrder);
  const ordered = sort ? mapChunks(job, triangles, sortVertices, null) : triangles;
  const store = await spoolChunks(job, ordered);
  const totals = store.totals();
  const layout = LAYOUTS[structure];
  checkEntryCount(totals.vertexCount * layout.slotSize);
  const widestRow = Math.max(...DOMAINS.map((domain) => bytesPerRow(totals.attributes[domain])));
  reserveForPages(job, widestRow * Math.min(PAGE_ROWS, totals.vertexCount) - USUAL_PAGE_BYTES);

  const table = new GlobalTable(job, layout, totals.vertexCount);
  const payload = new Payload(job, layout, totals, keepOrder);
  await fill(job, store, structure, { table, payload, triangles: totals.cellCount });
  store.dispose();
  const sections = new Map<string, Table>([
    ...Object.entries(await table.finish()),
    ...(await payload.finish(table.slotCount)),
  ]);
  const metadata = store.metadata ?? {};
  const fields: TableFields = {
    ...valueFieldsOf(totals, totals.attributes),
    triangles: totals.cellCount,
  };
  yield* encodePagedFile(job, { structure, metadata, fields, sections });
  onReport?.(reportOf(structure, table, totals.cellCount));
}

/** A stage from chunks of faces to the bytes of a `.mpk` file. */
export function pack(options: PackOptions & StageOptions = {}): Duplex {
  checkChoice('structure', options.structure ?? 'squad', STRUCTURES);
  return createStage<Chunk, Uint8Array>(options, (chunks, job) => packChunks(job, chunks, options));
}
