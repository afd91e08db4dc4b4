// Simplifies a PLY with meshoptimizer: node meshoptimizer.js <method> <input> <ratio> <output>
import { MeshoptSimplifier as simplifier } from 'meshoptimizer';
import { readPly, writePly, type Triangles } from '../triangles.js';

/** The whole extent of the mesh, so that only the count stops it. */
const ANY_ERROR = 1;

function simplify(method: string, { positions, indices }: Triangles, target: number): Uint32Array {
  if (method === 'simplify')
    return simplifier.simplify(indices, positions, 3, target, ANY_ERROR)[0];
  const noAttributes = [new Float32Array(0), 0, [] as number[], null] as const;
  const [length] = simplifier.simplifyWithUpdate(
    indices,
    positions,
    3,
    ...noAttributes,
    target,
    ANY_ERROR,
  );
  return indices.slice(0, length);
}

function withoutUnusedVertices({ positions, indices }: Triangles): Triangles {
  const [placeOf, count] = simplifier.compactMesh(indices);
  const kept = new Float32Array(3 * count);
  placeOf.forEach((place, vertex) => {
    if (place < count) kept.set(positions.subarray(3 * vertex, 3 * vertex + 3), 3 * place);
  });
  return { positions: kept, indices };
}

const [method, input, ratio, output] = process.argv.slice(2);
await simplifier.ready;
const mesh = readPly(input);
const target = 3 * Math.round((Number(ratio) * mesh.indices.length) / 3);
const indices = simplify(method, mesh, target);
writePly(output, withoutUnusedVertices({ positions: mesh.positions, indices }));
