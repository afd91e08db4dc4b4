// Makes one mesh of the primitives of each glTF mesh.
import type { Material, Mesh as GltfMesh } from '@gltf-transform/core';
import {
  allocate,
  blockLength,
  concatMeshes,
  countVertices,
  createAttribute,
  findAttribute,
  fullColor,
  gatherAttributes,
  specOf,
  type Attribute,
  type AttributeSpec,
  type Mesh,
} from '@meshpipe/core/internal';
import { joinVertices } from '@meshpipe/repair/internal';
import type { Job } from '@meshpipe/stream/internal';
import { readPrimitive } from './read-primitives.js';
import { MATERIAL } from './semantics.js';

/** Labels every cell, or every vertex if there are no cells. */
export function withLabel(mesh: Mesh, name: string, value: number): Mesh {
  const add = (attributes: readonly Attribute[], count: number): Attribute[] => [
    ...attributes.filter((one) => one.name !== name),
    createAttribute(name, 1, new Int32Array(count).fill(value)),
  ];
  if (mesh.cells.length === 0) {
    return { ...mesh, vertexAttributes: add(mesh.vertexAttributes, countVertices(mesh)) };
  }
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: add(block.cellAttributes, blockLength(block)),
  }));
  return { ...mesh, cells };
}

/** A missing attribute reads as zero, but a missing colour must leave the material as it is. */
function withWhite(mesh: Mesh, color: AttributeSpec | undefined): Mesh {
  if (!color || findAttribute(mesh.vertexAttributes, 'color')) return mesh;
  const values = allocate(color.type, color.size * countVertices(mesh)).fill(fullColor(color.type));
  const white = createAttribute('color', color.size, values);
  return { ...mesh, vertexAttributes: [...mesh.vertexAttributes, white] };
}

export function moveToCorners(mesh: Mesh, names: ReadonlySet<string>): Mesh {
  const moved = mesh.vertexAttributes.filter(({ name }) => names.has(name));
  const cells = mesh.cells.map((block) => ({
    ...block,
    cornerAttributes: [...block.cornerAttributes, ...gatherAttributes(moved, block.indices)],
  }));
  const vertexAttributes = mesh.vertexAttributes.filter((one) => !moved.includes(one));
  return { ...mesh, vertexAttributes, cells };
}

/** Each attribute lies on the vertices in all of the results, or on the corners in all. */
export async function readMeshes(
  job: Job,
  sources: readonly GltfMesh[],
  materials: readonly Material[],
  welds: boolean,
): Promise<Mesh[]> {
  const labelOf = new Map<Material | null, number>(materials.map((one, i) => [one, i + 1]));
  const primitives = sources.flatMap((source) => source.listPrimitives());
  const isCloud = primitives.every((primitive) => primitive.getMode() === 0);
  const parts = sources.map((source) =>
    source.listPrimitives().flatMap((primitive) =>
      readPrimitive(primitive, source.getName(), !welds).map((read) => {
        const part = isCloud ? { ...read, cells: [] } : read;
        const label = labelOf.get(primitive.getMaterial());
        return label ? withLabel(part, MATERIAL, label) : part;
      }),
    ),
  );
  const attributes = parts.flat().flatMap((part) => part.vertexAttributes);
  const color = findAttribute(attributes.map(specOf), 'color');
  const meshes: Mesh[] = [];
  for (const own of parts) {
    const mesh = concatMeshes(own.map((part) => withWhite(part, color)));
    meshes.push(welds && !isCloud ? joinVertices(mesh) : mesh);
    await job.checkpoint();
  }
  const seamed = meshes.flatMap(({ cells }) => cells.at(0)?.cornerAttributes ?? []);
  const names = new Set(seamed.map(({ name }) => name));
  return meshes.map((mesh) => moveToCorners(mesh, names));
}
