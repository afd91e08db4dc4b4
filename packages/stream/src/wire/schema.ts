// The fields of each frame, in their order on the wire. The same functions serve both directions:
// a writer gives equal chunks equal bytes, and a reader skips the fields that it does not know.
import {
  KeyIndex,
  MeshpipeError,
  countVertices,
  isScratch,
  validateMesh,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';

export interface HeaderFrame {
  readonly kind: 'header';
  readonly metadata: Metadata;
}

export interface Totals {
  readonly chunks: number;
  readonly vertices: number;
  readonly cells: number;
}

export interface TrailerFrame extends Totals {
  readonly kind: 'trailer';
  /** Where each chunk's frame starts. */
  readonly offsets: Float64Array;
  /** The least and the greatest x, y, z of each chunk. */
  readonly boxes: Float64Array;
}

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

const isText = (value: unknown): boolean => typeof value === 'string';
const isNumber = (value: unknown): boolean => typeof value === 'number';
const isIndex = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

function isAbsentOr(test: (value: unknown) => boolean, ...values: unknown[]): boolean {
  return values.every((value) => value === undefined || test(value));
}

/** @throws MeshpipeError if a field has the wrong type. */
export function validateMetadata(metadata: Metadata): void {
  const { units, coordinateSystem, labels = [], seeds = [], assets = [] } = metadata;
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every(isNumber);
  const checks = [
    isAbsentOr(isText, units, coordinateSystem),
    ...labels.map(({ attribute, name }) => isText(attribute) && isText(name)),
    ...labels.map(({ value, dimension }) => isNumber(value) && isAbsentOr(isNumber, dimension)),
    ...seeds.map(({ kind, position }) => ['hole', 'region'].includes(kind) && isPoint(position)),
    ...seeds.map(({ label, maxSize }) => isAbsentOr(isNumber, label, maxSize)),
    ...assets.map(({ kind, name }) => isText(kind) && isText(name)),
    ...assets.map(({ data }) => data === undefined || data instanceof Uint8Array),
  ];
  if (checks.includes(false)) throw new MeshpipeError('input', 'its metadata has a wrong type');
}

function areNumbers(numbers: unknown): boolean {
  if (!(numbers instanceof Float64Array)) return false;
  for (let i = 0; i < numbers.length; i++) if (!isIndex(numbers[i])) return false;
  return true;
}

function areFlags(flags: unknown): boolean {
  if (!(flags instanceof Uint8Array)) return false;
  for (let i = 0; i < flags.length; i++) if (flags[i] > 1) return false;
  return true;
}

/** What the format asks of a mesh beyond `validateMesh`. */
function validateColumns({ vertexNumbers, vertexAttributes, cells }: Mesh): void {
  if (!isAbsentOr(areNumbers, vertexNumbers, ...cells.map((block) => block.cellNumbers))) {
    throw new MeshpipeError('input', 'vertex and cell numbers must be integers from 0, as float64');
  }
  if (!isAbsentOr(areFlags, ...cells.map((block) => block.loopStarts))) {
    throw new MeshpipeError('input', 'loopStarts must be 0 or 1, as uint8');
  }
  const ofCells = cells.flatMap((block) => [...block.cellAttributes, ...block.cornerAttributes]);
  if ([...vertexAttributes, ...ofCells].some(isScratch)) {
    throw new MeshpipeError('input', 'the name of an attribute starts with a zero byte');
  }
}

function areKeys(keys: Float64Array): boolean {
  return areNumbers(keys) && KeyIndex.of(keys).size === keys.length;
}

/** @throws MeshpipeError naming the first fault. */
export function validateChunk({ mesh, shared, keys, closes }: Chunk): void {
  validateMesh(mesh);
  validateColumns(mesh);
  const isAscending =
    shared instanceof Uint32Array &&
    shared.every((vertex, i) => vertex < (shared[i + 1] ?? countVertices(mesh)));
  if (!isAscending) throw new MeshpipeError('input', 'shared must list vertices, ascending');
  if (!areKeys(keys) || !areKeys(closes) || keys.length !== shared.length) {
    throw new MeshpipeError('input', 'keys must be distinct integers, one for each shared vertex');
  }
}
