import type { Document, GLTF, PlatformIO, Primitive } from '@gltf-transform/core';
import { countVertices, selectVertices } from '@meshpipe/core/internal';
import type { WriteSettings } from '../format.js';
import { createIo, extensions, loadDracoEncoder, loadMeshoptEncoder } from './library.js';
import type { MeshoptEncoder } from './library.js';
import type { Indexed } from './split-seams.js';

/** 0 keeps every bit, which labels and measurements need. */
const DRACO_BITS = { POSITION: 16, NORMAL: 10, TEX_COORD: 14, COLOR: 10, GENERIC: 0 };

export interface Codec {
  readonly io: PlatformIO;
  readonly reorder?: (part: Indexed) => Indexed;
  /** Called on the finished document. */
  readonly declare?: (document: Document) => void;
}

function reorderWith(encoder: MeshoptEncoder, part: Indexed): Indexed {
  const indices = part.indices.slice();
  const [renamed] = encoder.reorderMesh(indices, true, true);
  const sources = new Uint32Array(countVertices(part));
  renamed.forEach((vertex, source) => (sources[vertex] = source));
  return { ...selectVertices(part, sources), indices };
}

function primitivesOf(document: Document): Primitive[] {
  return document
    .getRoot()
    .listMeshes()
    .flatMap((mesh) => mesh.listPrimitives());
}

function declareDraco(document: Document): void {
  if (!primitivesOf(document).some((primitive) => primitive.getMode() === 4)) return;
  document
    .createExtension(extensions.KHRDracoMeshCompression)
    .setRequired(true)
    .setEncoderOptions({ quantizationBits: DRACO_BITS, quantizationVolume: 'mesh' });
}

function declareMeshopt(document: Document): void {
  if (document.getRoot().listAccessors().length === 0) return;
  document.createExtension(extensions.EXTMeshoptCompression).setRequired(true);
}

export async function loadCodec(name: WriteSettings['gltfCompression']): Promise<Codec> {
  const io = createIo();
  if (name === undefined) return { io };
  if (name === 'draco') {
    io.registerDependencies({ 'draco3d.encoder': await loadDracoEncoder() });
    return { io, declare: declareDraco };
  }
  const encoder = await loadMeshoptEncoder();
  io.registerDependencies({ 'meshopt.encoder': encoder });
  return { io, declare: declareMeshopt, reorder: (part) => reorderWith(encoder, part) };
}

/** The triangles of the document's meshes that its encoded form lacks. */
export function countDropped(
  document: Document,
  { meshes = [], accessors = [] }: GLTF.IGLTF,
): number {
  const before = primitivesOf(document).map((primitive) => primitive.getIndices()?.getCount() ?? 0);
  const after = meshes
    .flatMap(({ primitives }) => primitives)
    .map(({ indices }) => (indices === undefined ? 0 : accessors[indices].count));
  return before.reduce((sum, count, i) => sum + count - after[i], 0) / 3;
}
