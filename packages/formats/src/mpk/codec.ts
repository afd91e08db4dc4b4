import { openPackedPemb } from '@meshpipe/compact-codecs/internal/stream';
import { MeshpipeError } from '@meshpipe/core';
import { openPackedTable, packChunks } from '@meshpipe/corner-table/internal/packed';
import {
  PagedFile,
  type Chunk,
  type Job,
  type PackedMesh,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { MeshSource, Parts, ReadSettings, WriteSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { randomAccess } from '../io/random-access.js';
import { chunksInPrecision } from '../precision.js';
import { quote } from '../text/characters.js';

type Opener = (job: Job, file: PagedFile) => PackedMesh | Promise<PackedMesh>;

/** By the name in a file's header. */
const STRUCTURES = new Map<string, Opener>([
  ['squad', openPackedTable],
  ['sot', openPackedTable],
  ['pemb', openPackedPemb],
]);

export async function read(job: Job, input: Input, settings: ReadSettings): Promise<MeshSource> {
  const file = await PagedFile.open(job, await randomAccess(job, input), settings.cacheBytes);
  const open = STRUCTURES.get(file.structure);
  if (!open) {
    const fault = `it holds the structure ${quote(file.structure)}, which is not known here`;
    throw new MeshpipeError('input', `${fault}; upgrade meshpipe`);
  }
  const packed = await open(job, file);
  return { listing: packed.listing, packed };
}

export function writeChunks(job: Job, chunks: Sequence<Chunk>, settings: WriteSettings): Parts {
  return packChunks(job, chunksInPrecision(chunks, settings.precision));
}
