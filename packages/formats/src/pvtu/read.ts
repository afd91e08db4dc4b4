import { stat } from 'node:fs/promises';
import { MeshpipeError, type Metadata } from '@meshpipe/core';
import { Job, ListingBuilder, eachPage, type Listing } from '@meshpipe/stream/internal';
import type { MeshSource, ReadSettings } from '../format.js';
import { References } from '../gltf/references.js';
import { pathBeside } from '../io/companions.js';
import { blame, systemFailure } from '../io/failures.js';
import { openInput, type Input } from '../io/input.js';
import { quote } from '../text/characters.js';
import { Cursor } from '../vtk/cursor.js';
import * as vtu from '../vtu/read.js';
import { XmlScanner } from '../vtu/xml.js';
import { joinPieces } from './join.js';

async function readSources(job: Job, input: Input): Promise<string[]> {
  const cursor = new Cursor(job, input);
  const xml = new XmlScanner(cursor);
  const root = await xml.nextChild();
  if (root?.name !== 'vtkfile') throw cursor.fault('it is no VTKFile; check the format');
  const sources: string[] = [];
  let hasGrid = false;
  for await (const grid of xml.children(root)) {
    if (grid.name !== 'punstructuredgrid' && grid.name !== 'ppolydata') {
      await xml.skip(grid);
      continue;
    }
    hasGrid = true;
    for await (const tag of xml.children(grid)) {
      const source = tag.attributes.get('source');
      if (tag.name === 'piece' && !source) throw cursor.fault('a Piece has no Source; correct it');
      if (tag.name === 'piece' && source) sources.push(source);
      await xml.skip(tag);
    }
  }
  if (!hasGrid) throw cursor.fault('it has no PUnstructuredGrid; check the format');
  return sources;
}

/** Every piece is found before any is read. */
async function locatePieces(references: References, sources: string[]) {
  const sourceOfPath = new Map<string, string>();
  for (const source of sources) {
    try {
      const path = await references.locate(source);
      if (!(await stat(path)).isFile()) throw new Error('it is not a regular file');
      if (sourceOfPath.has(path)) throw new Error('it is listed twice; remove one Piece');
      sourceOfPath.set(path, source);
    } catch (error) {
      const { message } = systemFailure('read', `the piece ${quote(source)}`, error);
      throw new MeshpipeError('input', message.split('\n')[0], { cause: error });
    }
  }
  return sourceOfPath;
}

async function append(job: Job, piece: Listing, builder: ListingBuilder): Promise<void> {
  const firstVertex = builder.vertexCount;
  for (const page of eachPage(piece.vertexPages)) {
    builder.addVertices(page);
    await job.checkpoint();
  }
  for (const page of eachPage(piece.cellPages)) {
    const indices = builder.vertexCount > 2 ** 32 ? new Float64Array(page.indices) : page.indices;
    builder.addCells({ ...page, indices: indices.map((index) => firstVertex + index) });
    await job.checkpoint();
  }
}

export async function read(job: Job, input: Input, settings: ReadSettings): Promise<MeshSource> {
  const folderOf = (): string => pathBeside(input, '.', 'its pieces');
  const references = new References(job, folderOf, settings.followReferences);
  const pieces = await locatePieces(references, await readSources(job, input));
  const builder = new ListingBuilder(job);
  const warnings = new Set<string>();
  const options = {
    engine: job.engine,
    signal: job.signal,
    onWarning: warnings.add.bind(warnings),
  };
  const advance = job.phase('reading', 'cells');
  let metadata: Metadata | undefined;
  for (const [path, source] of pieces) {
    // A job of its own closes the piece's file, and frees what it has spooled.
    await Job.run(options, async (pieceJob) => {
      const { listing } = await vtu.read(pieceJob, await openInput(pieceJob, path));
      metadata ??= listing.metadata;
      await append(pieceJob, listing, builder);
      advance(listing.cellCount);
    }).catch((error: unknown) => {
      throw blame(quote(source), error);
    });
  }
  for (const message of warnings) job.warn(message);
  return { listing: await joinPieces(job, builder.finish(metadata)) };
}
