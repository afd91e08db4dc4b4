import { boundsOf, type Mesh } from '@meshpipe/core/internal';
import { distance } from '@meshpipe/measure/stream';
import {
  BoxIndex,
  runTasks,
  soleChunk,
  type Chunk,
  type Job,
  type PieceStore,
  type Shelf,
} from '@meshpipe/stream/internal';
import type { Layout } from '../layout.js';
import { changesOfChunk, clipCreated } from '../tasks.js';
import type { CreatedCells } from './changed-volume.js';

/** @param repaired With the state of the repair. */
export async function measureChanges(
  job: Job,
  input: PieceStore<Chunk>,
  repaired: PieceStore<Chunk>,
  layout: Layout,
): Promise<{ relabelledCells: number; changedVolume: number }> {
  const index = new BoxIndex<CreatedCells>(job);
  let [relabelledCells, changedVolume] = [0, 0];
  function* chunks() {
    for (const { mesh } of repaired.pieces.borrow()) yield { mesh, layout };
  }
  for await (const { created, ...changes } of runTasks(job, changesOfChunk, chunks())) {
    relabelledCells += changes.relabelledCells;
    changedVolume += changes.relabelledVolume;
    if (created.labels.length > 0) index.add(boundsOf(created.xyz), created);
  }
  function* pairs() {
    if (index.length === 0) return;
    for (const { mesh } of input.pieces.borrow()) {
      for (const { item } of index.query(boundsOf(mesh.positions))) {
        yield { mesh, layout, created: index.get(item) };
      }
    }
  }
  for await (const volume of runTasks(job, clipCreated, pairs())) changedVolume += volume;
  index.dispose();
  return { relabelledCells, changedVolume };
}

/** The RMS distance between two sets of facets over the diagonal of the first. It consumes them. */
export async function measureDistance(
  { engine, signal, chunkSize }: Job,
  before: Shelf<Mesh>,
  after: Shelf<Mesh>,
): Promise<number> {
  function* chunksOf(borders: Shelf<Mesh>): Generator<Chunk> {
    for (let index = 0; index < borders.length; index++) yield soleChunk(borders.get(index));
    borders.dispose();
  }
  const report = await distance(chunksOf(before), chunksOf(after), { engine, signal, chunkSize });
  return report.relative.rms;
}
