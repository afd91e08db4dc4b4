// Checks the JSON against the data, and sizes the scene, before the library allocates anything.
import type { GLTF, JSONDocument } from '@gltf-transform/core';
import { MeshpipeError } from '@meshpipe/core';
import { quote } from '../text/characters.js';
import { DRACO, LIBRARY_BYTES, MESHOPT, core, damaged, isKnownExtension } from './library.js';
import { MOST_BYTES, tooLarge } from './references.js';

export const INSTANCING = 'EXT_mesh_gpu_instancing';

/** Some instances cost no memory here, but each costs time and room in the spool. */
const MOST_SCENE_CORNERS = 3e9;
const MOST_INSTANCES = 100_000;
const BYTES_PER_INSTANCE = 3072;
const MOST_INFLATION = 1000;
const FREE_INFLATED_BYTES = 64 * 2 ** 20;

interface Span {
  readonly buffer: number;
  readonly byteOffset?: number;
  readonly byteLength: number;
}

type PackedSpan = Span & { readonly count: number; readonly byteStride: number };

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function itemOf<T>(list: readonly T[] | undefined, index: number, kind: string): T {
  const item = isCount(index) ? list?.[index] : undefined;
  if (!item) throw damaged(`it uses ${kind} ${quote(String(index))}, which it does not have`);
  return item;
}

function checkViews({ json, resources }: JSONDocument): void {
  json.bufferViews?.forEach((view, index) => {
    const packed = view.extensions?.[MESHOPT] as PackedSpan | undefined;
    const { buffer, byteOffset = 0, byteLength }: Span = packed ?? view;
    const data = resources[itemOf(json.buffers, buffer, 'buffer').uri ?? core.GLB_BUFFER];
    if (
      !isCount(byteOffset) ||
      !isCount(byteLength) ||
      !(byteOffset + byteLength <= data?.length)
    ) {
      throw damaged(`buffer view ${index} ends past the data of buffer ${buffer}`);
    }
    if (packed && packed.count * packed.byteStride !== view.byteLength) {
      throw damaged(`the compressed buffer view ${index} has a wrong count`);
    }
  });
}

function rowBytesOf({ type, componentType }: GLTF.IAccessor): number {
  return core.Accessor.getElementSize(type) * core.Accessor.getComponentSize(componentType);
}

function checkAccessors({ accessors = [], bufferViews }: GLTF.IGLTF): void {
  accessors.forEach((accessor, index) => {
    type Start = { bufferView?: number; byteOffset?: number };
    const checkRows = ({ bufferView, byteOffset = 0 }: Start, count: number, rowBytes: number) => {
      if (!isCount(count)) throw damaged(`accessor ${index} has no valid count`);
      if (bufferView === undefined) return;
      const { byteLength, byteStride = rowBytes } = itemOf(bufferViews, bufferView, 'buffer view');
      const end = byteOffset + (count - 1) * byteStride + rowBytes;
      if (isCount(byteOffset) && byteStride >= rowBytes && end <= byteLength) return;
      throw damaged(`accessor ${index} does not fit buffer view ${bufferView}`);
    };
    const { count, sparse } = accessor;
    checkRows(accessor, count, rowBytesOf(accessor));
    if (!sparse) return;
    const indexBytes = core.Accessor.getComponentSize(sparse.indices.componentType);
    checkRows({ bufferView: -1, ...(sparse.indices as Start) }, sparse.count, indexBytes);
    checkRows({ bufferView: -1, ...(sparse.values as Start) }, sparse.count, rowBytesOf(accessor));
  });
}

function checkHierarchy({ nodes = [], scenes = [], scene }: GLTF.IGLTF): void {
  if (scene !== undefined) itemOf(scenes, scene, 'scene');
  const children = new Set<number>();
  for (const child of nodes.flatMap((node) => node.children ?? [])) {
    itemOf(nodes, child, 'node');
    if (children.has(child)) throw damaged(`node ${child} has two parents`);
    children.add(child);
  }
  const reached = [...nodes.keys()].filter((node) => !children.has(node));
  for (const node of reached) for (const child of nodes[node].children ?? []) reached.push(child);
  if (reached.length < nodes.length) throw damaged('its nodes form a loop');
  for (const root of scenes.flatMap((one) => one.nodes ?? [])) {
    itemOf(nodes, root, 'node');
    if (children.has(root)) throw damaged(`node ${root} is both a root and a child`);
  }
}

/** The corners of a mesh, and the memory that joining and placing it takes. */
function sizeOfMesh(json: GLTF.IGLTF, { primitives }: GLTF.IMesh, welds: boolean) {
  const accessorAt = (index: number): GLTF.IAccessor => itemOf(json.accessors, index, 'accessor');
  let [corners, bytes] = [0, 0];
  for (const { attributes, indices, material, mode = 4, extensions } of primitives) {
    if (material !== undefined) itemOf(json.materials, material, 'material');
    if (!isCount(mode) || mode > 6) throw damaged(`${quote(String(mode))} is no primitive mode`);
    if (extensions?.[DRACO] && !json.extensionsUsed?.includes(DRACO)) {
      throw damaged(`it uses ${DRACO} and does not declare it`);
    }
    const columns = Object.values(attributes).map(accessorAt);
    const stored = columns.at(0)?.count ?? 0;
    const listed = indices === undefined ? stored : accessorAt(indices).count;
    const own = listed * [1, 1, 2, 2, 1, 3, 3][mode];
    const vertices = welds ? Math.min(stored, listed) : stored;
    const width = sum(columns.map(({ type }) => core.Accessor.getElementSize(type)));
    corners += own;
    bytes += vertices * (40 + 20 * width) + own * (20 + 14 * Math.max(0, width - 3));
  }
  return { corners, bytes };
}

function countInstances(json: GLTF.IGLTF, { extensions }: GLTF.INode): number {
  const batch = extensions?.[INSTANCING] as { attributes: Record<string, number> } | undefined;
  const columns = Object.values(batch?.attributes ?? {});
  return Math.max(1, ...columns.map((index) => itemOf(json.accessors, index, 'accessor').count));
}

/** Refuses what is damaged or too large, and returns the memory that reading the rest takes. */
export function inspect(container: JSONDocument, welds: boolean): number {
  const { json, resources } = container;
  const unknown = json.extensionsRequired?.find((name) => !isKnownExtension(name));
  if (unknown !== undefined) {
    throw new MeshpipeError('input', `it needs the extension ${quote(unknown)}; export without it`);
  }
  checkViews(container);
  checkAccessors(json);
  checkHierarchy(json);
  const stored = sum(Object.values(resources).map(({ length }) => length));
  const decoded = sum((json.accessors ?? []).map((one) => one.count * rowBytesOf(one)));
  const unpacked = sum(
    (json.bufferViews ?? []).map((one) => (one.extensions ? one.byteLength : 0)),
  );
  if (Math.max(decoded, unpacked) > FREE_INFLATED_BYTES + MOST_INFLATION * stored) {
    throw damaged(`its counts claim over ${MOST_INFLATION} times its size`);
  }
  if (decoded > MOST_BYTES) throw tooLarge('its decoded data');

  const sizes = (json.meshes ?? []).map((mesh) => sizeOfMesh(json, mesh, welds));
  let [instances, corners] = [0, 0];
  for (const node of json.nodes ?? []) {
    if (node.mesh === undefined) continue;
    instances += countInstances(json, node);
    corners += countInstances(json, node) * itemOf(sizes, node.mesh, 'mesh').corners;
  }
  if (instances > MOST_INSTANCES || corners > MOST_SCENE_CORNERS) {
    const limit = `${MOST_INSTANCES} instances or ${MOST_SCENE_CORNERS / 3} triangles`;
    throw new MeshpipeError('input', `its scene passes ${limit}; split it`);
  }
  const viewBytes = ({ bufferView, uri }: GLTF.IImage): number =>
    bufferView === undefined
      ? resources[uri ?? ''].length
      : itemOf(json.bufferViews, bufferView, 'buffer view').byteLength;
  const images = sum((json.images ?? []).map(viewBytes));
  const decoding = (json.extensionsUsed?.includes(DRACO) ? 6 : 1) * decoded + 2 * unpacked;
  const geometry = sum(sizes.map(({ bytes }) => bytes));
  return LIBRARY_BYTES + decoding + geometry + 4 * images + BYTES_PER_INSTANCE * instances;
}
