import type { Writable } from 'node:stream';
import { MeshpipeError, type CellType } from '@meshpipe/core';
import {
  Tally,
  VertexCounter,
  type Chunk,
  type Job,
  type MeshTotals,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { Format, MeshSource, Parts, WriteSettings } from './format.js';
import { isGzipName, noFolderToWrite, type Companions } from './io/companions.js';
import { writeOutput } from './io/output.js';
import { asChunks, asListing } from './open.js';
import { formatOfOutput } from './registry.js';

export interface SaveOptions extends WriteSettings {
  /** The format's name, such as `ply` or `ply.gz`. Default: the extension's, or else `mpipe`. */
  readonly to?: string;
}

/** What was written. */
export interface WriteReport {
  readonly vertices: number;
  /** The count of each type that occurs. */
  readonly cells: Readonly<Partial<Record<CellType, number>>>;
}

type Counts = Pick<MeshTotals, 'vertexCount' | 'cellCounts'>;

export function reportOf({ vertexCount, cellCounts }: Counts): WriteReport {
  return { vertices: vertexCount, cells: cellCounts };
}

export interface Destination {
  readonly target: string | Writable;
  readonly formatName: string;
  readonly loadWriter: NonNullable<Format['loadWriter']>;
  readonly isZipped: boolean;
  readonly settings: WriteSettings;
}

/**
 * Checks the options, and touches nothing yet.
 * @param pipeFormat For a target with no name. Default: `mpipe`.
 */
export function destinationOf(
  target: string | Writable,
  options: SaveOptions,
  pipeFormat?: string,
): Destination {
  const { to, ascii, bigEndian, mshVersion, precision, gltfCompression, gltfInstances } = options;
  const path = typeof target === 'string' ? target : undefined;
  const { name, loadWriter, companion, checkSettings } = formatOfOutput(path, to, pipeFormat);
  const refuse = (fault: string): MeshpipeError => new MeshpipeError('usage', fault);
  if (!loadWriter) throw refuse(`${name} can be read but not written; choose another format`);
  if (companion && path === undefined) throw noFolderToWrite(`its ${companion} file`);
  if (precision !== undefined && precision !== 'float32' && precision !== 'float64') {
    throw refuse(`--precision must be float32 or float64, not ${String(precision)}`);
  }
  if (ascii && name === 'mpipe') throw refuse('the stream has no text form; give --ascii a --to');
  if (ascii && name === 'mpk') throw refuse('a packed file has no text form; leave out --ascii');
  if (ascii && name === 'glb') throw refuse('GLB has no text form; write a .gltf');
  if (bigEndian && (ascii || name !== 'ply')) throw refuse('only binary PLY can be big-endian');
  if (mshVersion !== undefined && (name !== 'msh' || !['2.2', '4.1'].includes(mshVersion))) {
    throw refuse('--msh-version must be 2.2 or 4.1, and the output a Gmsh file');
  }
  if ((gltfCompression || gltfInstances) && name !== 'glb' && name !== 'gltf') {
    const flag = gltfCompression ? '--gltf-compression' : '--gltf-instances';
    throw refuse(`${flag} is for glTF and GLB, not ${name}`);
  }
  checkSettings?.(options);
  const isZipped = isGzipName(path ?? '') || isGzipName(to ?? '');
  return { target, formatName: name, loadWriter, isZipped, settings: options };
}

async function* tallying(job: Job, chunks: Sequence<Chunk>, tally: Tally): AsyncGenerator<Chunk> {
  const counter = new VertexCounter(job);
  for await (const chunk of chunks) {
    tally.addMesh(chunk.mesh, counter.next(chunk));
    yield chunk;
  }
}

/** @param open Called once the destination is known to be writable. */
export async function saveMesh(
  job: Job,
  { target, formatName, loadWriter, isZipped, settings }: Destination,
  open: () => MeshSource | Promise<MeshSource>,
): Promise<WriteReport> {
  const tally = new Tally();
  let totals: Counts | undefined;
  async function* parts(companions: Companions): Parts {
    const [usual, opened] = await Promise.all([loadWriter(), open()]);
    const { writer, source } =
      opened.recipe?.format === formatName ? opened.recipe : { writer: usual, source: opened };
    if ('writeChunks' in writer) {
      const chunks = asChunks(job, source);
      totals = source.listing;
      yield* writer.writeChunks(job, totals ? chunks : tallying(job, chunks, tally), settings);
      return;
    }
    const { fitListing } = await import('./capacity.js');
    let whole = await asListing(job, source);
    if (writer.previewsPolyhedra && whole.cellCounts.polyhedron) {
      const { withPolyhedraAsFaces } = await import('./polyhedron-faces.js');
      job.warn(`${formatName.toUpperCase()} cannot hold polyhedra, and gets their faces instead`);
      whole = await withPolyhedraAsFaces(job, whole);
    }
    const capacity = writer.capacity(settings, whole);
    const listing = await fitListing(job, whole, capacity, formatName, settings.precision);
    totals = listing;
    yield* writer.write(job, listing, settings, companions);
  }
  const zip = isZipped ? await import('./io/gzip.js') : undefined;
  await writeOutput(job, target, (companions) =>
    zip ? zip.deflate(job, parts(companions)) : parts(companions),
  );
  return reportOf(totals ?? tally.totals());
}
