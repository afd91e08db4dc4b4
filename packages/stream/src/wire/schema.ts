// The fields of each frame, in their order on the wire. The same functions serve both directions:
// a writer gives equal chunks equal bytes, and a reader skips the fields that it does not know.
import {
  KeyIndex,
  MeshpipeError,
  countVertices,
  validateMesh,
  type Attribute,
  type CellBlock,
  type Metadata,
} from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';

export const MAGIC = Buffer.from('\x89MPIPE\r\n', 'latin1');
export const FORMAT_VERSION = 1;
/** The stream ends with the position of its trailer. */
export const FOOTER_BYTES = 8;

export interface HeaderFrame {
  readonly kind: 'header';
  readonly version: number;
  readonly metadata: Metadata;
}

export interface ChunkFrame extends Chunk {
  readonly kind: 'chunk';
}

export interface TrailerFrame {
  readonly kind: 'trailer';
  readonly chunks: number;
  readonly vertices: number;
  readonly cells: number;
  /** Where each chunk's frame starts. */
  readonly offsets: Float64Array;
  /** The least and the greatest x, y, z of each chunk. */
  readonly boxes: Float64Array;
}

export type Frame = HeaderFrame | ChunkFrame | TrailerFrame;

function attributeFields({ name, size, blend, values }: Attribute): Attribute {
  return { name, size, blend, values };
}

function blockFields(block: CellBlock): CellBlock {
  return {
    type: block.type,
    indices: block.indices,
    offsets: block.offsets,
    loopStarts: block.loopStarts,
    cellNumbers: block.cellNumbers,
    cellAttributes: block.cellAttributes.map(attributeFields),
    cornerAttributes: block.cornerAttributes.map(attributeFields),
  };
}

export function chunkFields({ mesh, shared, keys, closes }: Chunk): Chunk {
  const { positions, vertexNumbers } = mesh;
  const vertexAttributes = mesh.vertexAttributes.map(attributeFields);
  const cells = mesh.cells.map(blockFields);
  return { mesh: { positions, vertexNumbers, vertexAttributes, cells }, shared, keys, closes };
}

export function metadataFields(metadata: Metadata = {}): Metadata {
  return {
    units: metadata.units,
    coordinateSystem: metadata.coordinateSystem,
    comments: metadata.comments?.map(String),
    labels: metadata.labels?.map(({ attribute, value, name, dimension }) => {
      return { attribute, value, name, dimension };
    }),
    seeds: metadata.seeds?.map(({ kind, position, label, maxSize }) => {
      return { kind, position, label, maxSize };
    }),
    assets: metadata.assets?.map(({ kind, name, data }) => ({ kind, name, data })),
  };
}

function areKeys(keys: unknown): boolean {
  const isKey = (key: number): boolean => Number.isSafeInteger(key) && key >= 0;
  return (
    keys instanceof Float64Array && keys.every(isKey) && KeyIndex.of(keys).size === keys.length
  );
}

/** @throws MeshpipeError naming the first fault. */
export function validateChunk({ mesh, shared, keys, closes }: Chunk): void {
  validateMesh(mesh);
  const isAscending =
    shared instanceof Uint32Array &&
    shared.every((vertex, i) => vertex < (shared[i + 1] ?? countVertices(mesh)));
  if (!isAscending) throw new MeshpipeError('input', 'shared must list vertices, ascending');
  if (!areKeys(keys) || !areKeys(closes) || keys.length !== shared.length) {
    throw new MeshpipeError('input', 'keys must be distinct integers, one for each shared vertex');
  }
}
