// Makes a stream fit for a table of triangles.
import {
  CELL_TYPES,
  MeshpipeError,
  cellTypesIn,
  invertOrder,
  renameVertices,
  selectVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { sortAlongCurve, triangulateMesh } from '@meshpipe/geometry/internal';
import {
  defineTask,
  type Chunk,
  type Edited,
  type Job,
  type MapInput,
  type Sequence,
} from '@meshpipe/stream/internal';

function refuseOtherCells(mesh: Mesh): void {
  const type = cellTypesIn(mesh).find((known) => CELL_TYPES[known].dimension !== 2);
  if (type === undefined) return;
  const isSolid = CELL_TYPES[type].dimension === 3;
  const advice = isSolid ? 'put boundary + before pack' : 'try --structure pemb';
  const fault = `a packed table holds only triangles, and the ${type} cells would be lost`;
  throw new MeshpipeError('input', `${fault}; ${advice}, or compress, which holds all`);
}

/** The chunks with their faces as triangles. Other cells are refused. */
export async function* asTriangles(
  job: Job,
  chunks: Sequence<Chunk>,
  keepsOrder: boolean,
): AsyncGenerator<Chunk> {
  let hasCut = false;
  for await (const chunk of chunks) {
    refuseOtherCells(chunk.mesh);
    const mesh = triangulateMesh(chunk.mesh);
    if (mesh !== chunk.mesh && keepsOrder) {
      const fault = 'faces that are cut into triangles cannot keep their numbers';
      throw new MeshpipeError('input', `${fault}; leave out --keep-order`);
    }
    hasCut ||= mesh !== chunk.mesh;
    yield { ...chunk, mesh: { ...mesh, vertexNumbers: chunk.mesh.vertexNumbers } };
  }
  if (hasCut) job.warn('a packed table holds only triangles, so other faces are cut into them');
}

/** Puts a chunk's vertices along a Hilbert curve, and forgets their numbers. */
export const sortVertices = defineTask(
  import.meta.url,
  'sortVertices',
  ({ mesh }: MapInput<null>): Edited => {
    const { sources } = sortAlongCurve(new Float64Array(mesh.positions), 3);
    const renamed = invertOrder(sources);
    const cells = mesh.cells.map((block) => renameVertices(block, renamed));
    const vertices = { ...selectVertices(mesh, sources), vertexNumbers: undefined };
    return { mesh: { ...mesh, ...vertices, cells }, sources };
  },
);
