// Names a faulty element by its coordinates, which mean the same in every chunk and every format.
import { MeshpipeError, type Vertices } from '@meshpipe/core/internal';

const MOST_NAMED = 4;

/** Such as "(0, 0, 0), (1, 0, 0)". In order of their coordinates, however the cell lists them. */
export function nameVertices({ positions }: Vertices, vertices: ArrayLike<number>): string {
  const digits = positions instanceof Float32Array ? 7 : 12;
  const names = Array.from(vertices, (vertex) => [
    ...positions.subarray(3 * vertex, 3 * vertex + 3),
  ])
    .sort((p, q) => p[0] - q[0] || p[1] - q[1] || p[2] - q[2])
    .map((point) => `(${point.map((x) => Number(x.toPrecision(digits))).join(', ')})`);
  return [...names.slice(0, MOST_NAMED), ...(names.length > MOST_NAMED ? ['…'] : [])].join(', ');
}

export function crowdedFaceError(mesh: Vertices, face: ArrayLike<number>): MeshpipeError {
  return new MeshpipeError(
    'input',
    `the face at ${nameVertices(mesh, face)} is shared by three cells or more: ` +
      'remove the cells that overlap or repeat',
  );
}
