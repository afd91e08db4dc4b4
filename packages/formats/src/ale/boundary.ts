// The boundary of faces of any number: the edges that an odd number of them have. Most edges cancel
// within their page, and the rest in a sort.
import { Growable, KeyIndex, cornerOffsets, type CellBatch } from '@meshpipe/core/internal';
import {
  Sorter,
  defineTask,
  runTasksBorrowing,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { cellSlices } from '../slices.js';

/** Two hash tables and the result, all for each corner. */
const EDGE_EXPANSION = 32;

/** Rows of the lower and the higher vertex of each edge that an odd number of the faces have. */
function findOddEdges(faces: CellBatch): Float64Array {
  const vertices = new KeyIndex(faces.indices.length);
  vertices.addAll(faces.indices);
  const local = vertices.findAll(faces.indices);
  const offsets = cornerOffsets(faces);
  const edges = new KeyIndex(local.length);
  const isOdd = new Uint8Array(local.length);
  for (let face = 0; face + 1 < offsets.length; face++) {
    const end = offsets[face + 1];
    for (let corner = offsets[face], a = local[end - 1]; corner < end; a = local[corner++]) {
      const b = local[corner];
      if (a !== b) isOdd[edges.add(Math.min(a, b) * vertices.size + Math.max(a, b))] ^= 1;
    }
  }
  const numbers = vertices.keys();
  const rows = new Growable(new Float64Array(64));
  edges.keys().forEach((key, edge) => {
    if (!isOdd[edge]) return;
    const a = numbers[Math.floor(key / vertices.size)];
    const b = numbers[key % vertices.size];
    rows.push(Math.min(a, b));
    rows.push(Math.max(a, b));
  });
  return rows.view();
}

export const oddEdges = defineTask(
  import.meta.url,
  'oddEdges',
  findOddEdges,
  (_, bytes) => EDGE_EXPANSION * bytes,
);

/** @param rows Sorted edges, with all copies of each. */
function endsOfOddEdges(rows: Float64Array): Float64Array {
  const ends = new Growable(new Float64Array(64));
  for (let at = 0; at < rows.length; at += 2) {
    const isPair = rows[at] === rows[at + 2] && rows[at + 1] === rows[at + 3];
    if (isPair) at += 2;
    else ends.append(rows.subarray(at, at + 2));
  }
  return ends.view();
}

/** The vertices on every loop of the boundary, ascending and once each, in batches. */
export async function* boundaryVertices(job: Job, faces: Listing): AsyncGenerator<Float64Array> {
  const edges = new Sorter(job, 2, 2);
  for await (const rows of runTasksBorrowing(job, oddEdges, cellSlices(job, faces)))
    edges.add(rows);
  const ends = new Sorter(job, 1);
  for await (const rows of edges.grouped()) ends.add(endsOfOddEdges(rows));
  for await (const vertices of ends.grouped()) {
    yield vertices.filter((vertex, i) => vertex !== vertices[i - 1]);
  }
}
