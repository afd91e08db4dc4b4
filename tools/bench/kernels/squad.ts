// Prints figures of the triangle tables: the references of a random `hull`, the `speed` of swing and
// vertex on a mesh in one form, or the `pages` that a query reads from a packed file.
import { createMesh, type Mesh } from '@meshpipe/core';
import { randomAt } from '@meshpipe/core/internal';
import { createCornerTable, eachCorner, type CornerTable } from '@meshpipe/corner-table';
import { openPacked, readMesh } from '@meshpipe/formats/stream';
import { boundaryMesh } from '@meshpipe/incidence';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { gatherMesh } from '@meshpipe/stream';

const QUERIES = 20_000;
const CACHE_BYTES = 2 ** 24;

/** The hull of random points on a sphere: the least regular mesh that is common. */
function randomHull(count: number): Mesh {
  const positions = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const [z, angle] = [2 * randomAt(1, i) - 1, 2 * Math.PI * randomAt(2, i)];
    const radius = Math.sqrt(1 - z * z);
    positions.set([radius * Math.cos(angle), radius * Math.sin(angle), z], 3 * i);
  }
  return boundaryMesh(tetrahedralizePoints(createMesh(positions))).mesh;
}

function nanosecondsOf(table: CornerTable, operator: 'swing' | 'vertex'): number {
  const corners = Uint32Array.from(eachCorner(table));
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    let sum = 0;
    for (let i = 0; i < corners.length; i++) sum += table[operator](corners[i]);
    return sum > 0 ? performance.now() - start : NaN;
  });
  return (1e6 * Math.min(...times)) / corners.length;
}

async function pagesPerQuery(path: string): Promise<number> {
  const file = await openPacked(path, { cacheBytes: CACHE_BYTES });
  for (let i = 0; i < QUERIES; i++) file.vertex(Math.floor(randomAt(3, i) * file.vertexCount));
  file.close();
  return file.pagesRead / QUERIES;
}

const [job, ...words] = process.argv.slice(2);
if (job === 'hull') {
  console.log(createCornerTable(randomHull(10_000), { form: 'squad' }).report.referencesPerFace);
} else if (job === 'speed') {
  const form = words[1] as 'ct' | 'sot' | 'squad';
  const { table } = createCornerTable(await gatherMesh(readMesh(words[0])), { form });
  console.log(nanosecondsOf(table, 'swing'), nanosecondsOf(table, 'vertex'));
} else {
  console.log(await pagesPerQuery(words[0]));
}
