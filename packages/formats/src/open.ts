import type { Readable } from 'node:stream';
import type { ReportingOptions } from '@meshpipe/compact-codecs/internal/stream';
import { MeshpipeError } from '@meshpipe/core';
import {
  chunkListing,
  listChunks,
  type Chunk,
  type Job,
  type Listing,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { MeshSource, ReadSettings } from './format.js';
import { blame } from './io/failures.js';
import { nameOfInput, openInput } from './io/input.js';
import { guardPacked } from './mpk/guard.js';
import { formatNamed, formatOfInput } from './registry.js';

export interface OpenOptions extends ReadSettings {
  /** The format's name. Default: what the content says, or else the extension. */
  readonly from?: string;
}

export type OpenedMesh = MeshSource & { readonly format: string };

async function* blaming(name: string, chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
  try {
    yield* chunks;
  } catch (error) {
    throw blame(name, error);
  }
}

/** Reads a file whole into a listing in the spool, or starts to read a stream as chunks. */
export async function openMesh(
  job: Job,
  source: string | Readable,
  options: OpenOptions = {},
): Promise<OpenedMesh> {
  const forced = options.from === undefined ? undefined : formatNamed(options.from, '--from');
  const name = nameOfInput(source);
  try {
    const input = await openInput(job, source);
    const format = formatOfInput(input, forced);
    if (!format.loadReader) {
      throw new MeshpipeError('input', `${format.name} can be written but not read`);
    }
    const reader = await format.loadReader();
    const { listing, chunks, packed, near } = await reader.read(job, input, options);
    if (packed) return { format: format.name, ...guardPacked(name, packed) };
    if (listing) return { format: format.name, listing };
    return {
      format: format.name,
      chunks: blaming(name, chunks),
      near: near && ((box) => blaming(name, near(box))),
    };
  } catch (error) {
    throw blame(name, error);
  }
}

export function asChunks(job: Job, source: MeshSource): Sequence<Chunk> {
  return source.listing ? chunkListing(job, source.listing) : source.chunks;
}

export async function asListing(job: Job, source: MeshSource): Promise<Listing> {
  return source.listing ?? listChunks(job, source.chunks);
}

/** Whether its reader joins equal vertices, as that of STL does. */
export function isWelded(source: MeshSource | OpenedMesh): boolean {
  return 'format' in source && source.format === 'stl';
}

/** With equal vertices joined. */
export async function asWelded(job: Job, source: MeshSource | OpenedMesh): Promise<MeshSource> {
  if (isWelded(source)) return source;
  const { weldListing } = await import('@meshpipe/repair/internal');
  const { listing } = await weldListing(job, await asListing(job, source));
  return { listing };
}

/** As it would come back from a `.mpz` file with these options. */
export async function asCompressed(
  job: Job,
  source: MeshSource,
  options: ReportingOptions,
): Promise<MeshSource> {
  const { throughFile } = await import('./mpz/write.js');
  return throughFile(job, source, options);
}
