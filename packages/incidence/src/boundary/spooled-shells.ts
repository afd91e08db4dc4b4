// Numbers the shells of a stream. Its fragments are united through the edges that chunks share.
import {
  Growable,
  NONE,
  countCells,
  gatherRows,
  range,
  shiftIndices,
  unite,
} from '@meshpipe/core/internal';
import {
  Shelf,
  Sorter,
  defineTask,
  keyOfEachVertex,
  runTasks,
  spoolChunks,
  type Chunk,
  type Job,
} from '@meshpipe/stream/internal';
import { FRAGMENT_ROW, findFragments, numberShells, withShells, type Shells } from './shells.js';

/** A row in an array that doubles, and the arrays of `numberShells`. */
const FRAGMENT_BYTES = 72;
/** Two keys and a fragment. */
const LINK_ROW = 3;

export const fragmentsOfChunk = defineTask(
  import.meta.url,
  'fragmentsOfChunk',
  ({ chunk, apex }: { chunk: Chunk; apex: Float64Array }) => {
    const { fragmentOf, rows, edges, faceOfEdge } = findFragments(chunk.mesh, apex);
    const keyOf = keyOfEachVertex(chunk);
    const links = new Growable(new Float64Array(64));
    for (let edge = 0; edge < faceOfEdge.length; edge++) {
      const a = keyOf[edges[2 * edge]];
      const b = keyOf[edges[2 * edge + 1]];
      if (a === NONE || b === NONE) continue;
      links.push(Math.min(a, b));
      links.push(Math.max(a, b));
      links.push(fragmentOf[faceOfEdge[edge]]);
    }
    return { fragmentOf, rows, links: links.view() };
  },
  (_, inputBytes) => 16 * inputBytes,
);

async function uniteLinked(links: Sorter, parents: Uint32Array): Promise<void> {
  for await (const rows of links.grouped()) {
    for (let at = LINK_ROW; at < rows.length; at += LINK_ROW) {
      const last = at - LINK_ROW;
      const isSameEdge = rows[at] === rows[last] && rows[at + 1] === rows[last + 1];
      if (isSameEdge) unite(parents, rows[last + 2], rows[at + 2]);
    }
  }
}

/** @param skin Has the maps to its parent. */
export async function* withShellsOfChunks(
  job: Job,
  skin: AsyncIterable<Chunk>,
  keepsMaps: boolean,
): AsyncGenerator<Chunk, Omit<Shells, 'numbers'>> {
  const store = await spoolChunks(job, skin);
  const apex = Float64Array.from(store.totals().bounds.min);
  function* inputs() {
    for (const chunk of store.pieces) if (countCells(chunk.mesh) > 0) yield { chunk, apex };
  }
  const fragmentsOfFaces = new Shelf<Uint32Array>(job);
  const links = new Sorter(job, LINK_ROW, 2);
  const rows = new Growable(new Float64Array(64));
  let release = (): void => undefined;
  for await (const found of runTasks(job, fragmentsOfChunk, inputs())) {
    const first = rows.length / FRAGMENT_ROW;
    release();
    release = job.reserve(
      (FRAGMENT_BYTES * (rows.length + found.rows.length)) / FRAGMENT_ROW,
      'the list of shells',
    );
    rows.append(found.rows);
    for (let at = 2; at < found.links.length; at += LINK_ROW) found.links[at] += first;
    links.add(found.links);
    fragmentsOfFaces.push(shiftIndices(found.fragmentOf, first));
  }
  const parents = range(0, rows.length / FRAGMENT_ROW);
  await uniteLinked(links, parents);
  const { numbers, ...counts } = numberShells(rows.view(), parents);

  let index = 0;
  for (const chunk of store) {
    const fragments = countCells(chunk.mesh) > 0 ? fragmentsOfFaces.get(index++) : range(0, 0);
    yield { ...chunk, mesh: withShells(chunk.mesh, gatherRows(numbers, 1, fragments), keepsMaps) };
  }
  release();
  fragmentsOfFaces.dispose();
  store.dispose();
  return counts;
}
