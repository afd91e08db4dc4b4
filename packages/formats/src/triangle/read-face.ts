// TetGen's .face lists triangles of an .ele. Only their markers tell what the elements do not.
import { createBlock, findAttribute, range, selectCells } from '@meshpipe/core/internal';
import type { CellBatch } from '@meshpipe/core/internal';
import type { Job } from '@meshpipe/stream/internal';
import { hasCompanion, readCompanion } from '../io/companions.js';
import type { Input } from '../io/input.js';
import { indicesIn, labelsIn, rowsOf, type Numbering } from '../number-table.js';
import { Lists } from './lists.js';

/** With `-nn`, a row ends with the tetrahedra on its two sides. */
const SIDES = 2;

/**
 * Gives `add` the triangles whose marker is not 0, if there is a .face beside the input.
 * @param nodeCount Of a face: 3, or 6 beside second-order elements.
 */
export async function readMarkedFaces(
  job: Job,
  input: Input,
  numbering: Numbering,
  nodeCount: number,
  add: (triangles: CellBatch) => void,
): Promise<void> {
  if (!hasCompanion(input, '.face')) return;
  await readCompanion(job, input, '.face', async (companion) => {
    const lists = new Lists(job, companion);
    const [count, markers = 0] = await lists.counts('faces', 2);
    const least = 1 + nodeCount + Math.min(1, markers);
    for await (const table of lists.tables('faces', count, { least, most: least + SIDES })) {
      const cellAttributes = markers > 0 ? labelsIn(table, 1 + nodeCount) : [];
      const labels = findAttribute(cellAttributes, 'label')?.values;
      if (!labels) continue;
      const indices = indicesIn(table, 1, [0, 1, 2], numbering);
      const marked = range(0, rowsOf(table)).filter((row) => labels[row] !== 0);
      add(selectCells({ ...createBlock('triangle', []), indices, cellAttributes }, marked));
    }
    await lists.expectEnd();
  });
}
