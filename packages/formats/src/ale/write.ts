import { blockLength, countVertices } from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { checkNumbersFit, isFlat, positionField } from '../markers.js';
import { storedIndices } from '../number-table.js';
import { cornerField, type Records } from '../records.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { printRecords } from '../text/print-records.js';
import { boundaryVertices } from './boundary.js';

export function capacity(): Capacity {
  return { cells: ['triangle', 'quad', 'polygon'], attribute: () => false };
}

function* nodeRecords(job: Job, listing: Listing): Generator<Records> {
  for (const slice of vertexSlices(job, listing)) {
    yield { count: countVertices(slice), fields: [positionField(slice.positions, 2)] };
  }
}

function* elementRecords(job: Job, listing: Listing): Generator<Records> {
  for (const slice of cellSlices(job, listing)) {
    const corners = cornerField(slice, storedIndices(slice.indices, [0]), 1);
    yield { count: blockLength(slice), fields: [{ ...corners, countType: 'uint32' }] };
  }
}

/** One line of nodes, which is `0` where there are none. */
async function* nodeLine(batches: AsyncIterable<Float64Array>): Parts {
  let separator = '';
  for await (const vertices of batches) {
    yield Buffer.from(separator + vertices.map((vertex) => vertex + 1).join(' '));
    separator = ' ';
  }
  yield Buffer.from(separator ? '\n' : '0\n');
}

function boxRecord({ bounds: { min, max }, vertexCount, precision }: Listing): Records {
  const box = vertexCount > 0 ? [min[0], max[0], min[1], max[1]] : [0, 0, 0, 0];
  const values = precision === 'float32' ? Float32Array.from(box) : Float64Array.from(box);
  return { count: 1, fields: [{ values, size: box.length }] };
}

export async function* write(job: Job, listing: Listing): Parts {
  const { vertexCount, cellCount } = listing;
  checkNumbersFit(vertexCount);
  if (vertexCount > 0 && !isFlat(listing)) job.warn('ALE cannot hold z');
  const print = (records: Iterable<Records>): Parts =>
    runTasksBorrowing(job, printRecords, records);
  yield Buffer.from('# domain type\nCustom\n');
  yield Buffer.from(`# nodal coordinates: their number, then x and y\n${vertexCount}\n`);
  yield* print(nodeRecords(job, listing));
  yield Buffer.from(`# element connectivity: their number, then size and nodes\n${cellCount}\n`);
  yield* print(elementRecords(job, listing));
  yield Buffer.from('# indices of nodes located on the Dirichlet boundary\n');
  yield* nodeLine(boundaryVertices(job, listing));
  yield Buffer.from('# indices of nodes located on the Neumann boundary\n0\n');
  yield Buffer.from('# xmin, xmax, ymin, ymax of the bounding box\n');
  yield* print([boxRecord(listing)]);
}
