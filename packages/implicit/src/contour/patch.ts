import {
  Growable,
  KeyIndex,
  NONE,
  countVertices,
  createBlock,
  createMesh,
  type Mesh,
} from '@meshpipe/core/internal';

/** The triangles of one block. Patches give a vertex that they share the same key and bits. */
export interface Patch {
  readonly mesh: Mesh;
  /** The vertices that other patches may hold too, ascending. */
  readonly shared: Uint32Array;
  readonly keys: Float64Array;
}

export function joinPatches(patches: Iterable<Patch>): Mesh {
  const positions = new Growable(new Float64Array(64));
  const corners = new Growable(new Uint32Array(64));
  const known = new KeyIndex();
  const vertexOfKey = new Growable(new Uint32Array(64));
  let isFloat32 = false;
  for (const { mesh, shared, keys } of patches) {
    isFloat32 = mesh.positions instanceof Float32Array;
    const renamed = new Uint32Array(countVertices(mesh));
    for (let vertex = 0, next = 0; vertex < renamed.length; vertex++) {
      const key = shared[next] === vertex ? known.add(keys[next++]) : NONE;
      const isNew = key === NONE || key === vertexOfKey.length;
      renamed[vertex] = isNew ? positions.length / 3 : vertexOfKey.values[key];
      if (!isNew) continue;
      if (key !== NONE) vertexOfKey.push(renamed[vertex]);
      for (let axis = 0; axis < 3; axis++) positions.push(mesh.positions[3 * vertex + axis]);
    }
    for (const { indices } of mesh.cells) corners.append(indices.map((vertex) => renamed[vertex]));
  }
  const cells = corners.length > 0 ? [createBlock('triangle', corners.view().slice())] : [];
  return createMesh(
    isFloat32 ? new Float32Array(positions.view()) : positions.view().slice(),
    cells,
  );
}
