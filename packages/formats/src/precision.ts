import {
  MeshpipeError,
  convertArray,
  findNonFinite,
  type Positions,
  type Precision,
  type Vertices,
} from '@meshpipe/core/internal';

export function inPrecision<T extends Vertices>(vertices: T, precision: Precision): T {
  const positions = convertArray(vertices.positions, precision) as Positions;
  if (positions !== vertices.positions && findNonFinite(positions) >= 0) {
    const advice = 'scale the mesh, or write it with float64';
    throw new MeshpipeError('input', `a coordinate is too large for float32; ${advice}`);
  }
  return { ...vertices, positions };
}
