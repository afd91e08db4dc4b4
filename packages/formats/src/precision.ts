import {
  MeshpipeError,
  convertArray,
  findNonFinite,
  type Positions,
  type Precision,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Chunk, Sequence } from '@meshpipe/stream/internal';

export function inPrecision<T extends Vertices>(vertices: T, precision: Precision): T {
  const positions = convertArray(vertices.positions, precision) as Positions;
  if (positions !== vertices.positions && findNonFinite(positions) >= 0) {
    const advice = 'scale the mesh, or write it with float64';
    throw new MeshpipeError('input', `a coordinate is too large for float32; ${advice}`);
  }
  return { ...vertices, positions };
}

/** @param precision Default: the one that they have. */
export async function* chunksInPrecision(
  chunks: Sequence<Chunk>,
  precision?: Precision,
): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    yield precision ? { ...chunk, mesh: inPrecision(chunk.mesh, precision) } : chunk;
  }
}
