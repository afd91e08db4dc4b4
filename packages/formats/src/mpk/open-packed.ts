import {
  Job,
  type FaceAnswer,
  type StageOptions,
  type VertexAnswer,
} from '@meshpipe/stream/internal';
import type { ReadSettings } from '../format.js';
import { openMesh } from '../open.js';

/** A `.mpk` file that is open for queries. Vertices and faces count from 0. */
export interface PackedFile {
  readonly vertexCount: number;
  readonly faceCount: number;
  /** How often a page of 4 KiB has been read. */
  readonly pagesRead: number;
  vertex(vertex: number): VertexAnswer;
  face(face: number): FaceAnswer;
  close(): void;
}

/** Reads the header alone. Each query then reads the pages that it needs, through a cache. */
export async function openPacked(
  path: string,
  options: Pick<StageOptions, 'engine' | 'signal'> & Pick<ReadSettings, 'cacheBytes'> = {},
): Promise<PackedFile> {
  const job = new Job(options);
  try {
    const { packed } = await openMesh(job, path, { ...options, from: 'mpk' });
    if (!packed) throw new Error('the reader of packed files gave none');
    return {
      vertexCount: packed.listing.vertexCount,
      faceCount: packed.listing.cellCount,
      get pagesRead() {
        return packed.pages().pagesRead;
      },
      vertex: packed.vertex,
      face: packed.face,
      close: () => job.end(new Error(`${path} is closed`)),
    };
  } catch (error) {
    job.end();
    throw error;
  }
}
