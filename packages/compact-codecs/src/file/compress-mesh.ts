import {
  NONE,
  boundsOf,
  concatArrays,
  validateMesh,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  MPZ,
  PORTABLE_TOOLS,
  StreamPrinter,
  chunkMesh,
  resolveChunkSize,
  withNumbers,
} from '@meshpipe/stream/internal/portable';
import { encodeChunk } from './encode-chunk.js';
import { Linker, type KeyMemory } from './linker.js';
import { resolveCompression, type CompressOptions } from './options.js';
import { planFor } from './plan.js';
import { Account, type CompressReport } from './report.js';
import { AttributeRanges } from './round-attributes.js';

export interface CompressMeshOptions extends CompressOptions {
  /** The most cells, or points of a cloud, that are coded together. From 256. */
  readonly chunkSize?: number;
}

export interface CompressedMesh {
  /** A whole `.mpz` file. */
  readonly bytes: Uint8Array;
  readonly report: CompressReport;
}

function keysInMemory(): KeyMemory {
  const values = new Map<number, number>();
  return {
    recall: (keys) => keys.map((key) => values.get(key) ?? NONE),
    remember: (key, value) => values.set(key, value),
    close: (keys) => keys.forEach((key) => values.delete(key)),
  };
}

/**
 * By default it keeps every bit, but not the order of the vertices and the cells.
 * @example const { bytes } = compressMesh(mesh, { bits: 14 });
 */
export function compressMesh(mesh: Mesh, given: CompressMeshOptions = {}): CompressedMesh {
  const options = resolveCompression(given);
  const chunkSize = resolveChunkSize(given.chunkSize);
  validateMesh(mesh);
  const ranges = new AttributeRanges();
  ranges.add(mesh);
  const plan = planFor(options, boundsOf(mesh.positions), ranges);

  const printer = new StreamPrinter(PORTABLE_TOOLS.crc32);
  const linker = new Linker(keysInMemory());
  const account = new Account();
  const parts = printer.header(MPZ, mesh.metadata);
  const source = options.keepOrder ? withNumbers(mesh) : withoutNumbers(mesh);
  for (const chunk of chunkMesh(source, chunkSize)) {
    const encoded = encodeChunk(chunk, plan);
    const linked = linker.next(encoded, chunk.closes);
    account.add(encoded, linked);
    parts.push(...printer.chunk(linked));
  }
  const bytes = concatArrays([...parts, ...printer.trailer()]);
  return { bytes, report: account.report(plan, bytes.length) };
}
