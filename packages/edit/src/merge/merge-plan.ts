import {
  allocate,
  blockLength,
  concatAttributes,
  convertArray,
  countVertices,
  findAttribute,
  gatherAttributes,
  uniteSpecs,
  type AttributeDomain,
  type AttributeSpec,
  type CellBlock,
  type Mesh,
  type Metadata,
  type Positions,
  type Precision,
} from '@meshpipe/core/internal';
import { relabel, type LabelUnion, type Relabeling } from './labels.js';
import { uniteMetadata, type Warn } from './metadata.js';
import type { InputSurvey } from './survey.js';

type Specs = Record<AttributeDomain, readonly AttributeSpec[]>;

/** How the parts of one input become parts of the result. */
export interface Conversion {
  readonly precision: Precision;
  readonly specs: Specs;
  /** The input's vertex attributes that other inputs have on corners. */
  readonly movedSpecs: readonly AttributeSpec[];
  readonly relabelings: readonly Relabeling[];
  /** Absent unless every input has a source order. */
  readonly firstNumbers?: { readonly vertex: number; readonly cell: number };
}

export interface MergePlan {
  readonly metadata: Metadata;
  readonly conversions: readonly Conversion[];
}

function widenedFor(spec: AttributeSpec, moves: readonly Relabeling[]): AttributeSpec {
  const probe = allocate(spec.type, 1);
  const isTooNarrow = moves.some(
    ({ attribute, to }) => attribute === spec.name && probe.fill(to)[0] !== to,
  );
  return isTooNarrow ? { ...spec, type: probe.BYTES_PER_ELEMENT < 4 ? 'int32' : 'float64' } : spec;
}

/** Otherwise the zeros that fill an input's corners would hide the values on its vertices. */
function specsToMove({ specs, cellCount }: InputSurvey, inputs: readonly InputSurvey[]) {
  return specs.vertex.filter(
    ({ name }) =>
      cellCount > 0 &&
      !findAttribute(specs.corner, name) &&
      inputs.some((other) => findAttribute(other.specs.corner, name)),
  );
}

/** @param labelUnion With every input surveyed. */
export function planMerge(
  inputs: readonly InputSurvey[],
  metadataOfInput: readonly Metadata[],
  labelUnion: LabelUnion,
  warn: Warn,
): MergePlan {
  const { labels, relabelings } = labelUnion.resolve();
  const moved = inputs.map((input) => specsToMove(input, inputs));
  const unite = (specsOf: (input: InputSurvey, i: number) => readonly AttributeSpec[]) =>
    inputs
      .map(specsOf)
      .reduce(uniteSpecs, [])
      .map((spec) => widenedFor(spec, relabelings.flat()));
  const specs = {
    vertex: unite(({ specs }, i) => specs.vertex.filter((spec) => !moved[i].includes(spec))),
    cell: unite(({ specs }) => specs.cell),
    corner: unite(({ specs }, i) => [...specs.corner, ...moved[i]]),
  };
  const precisions = new Set(inputs.map((input) => input.precision));
  const precision = precisions.has('float32') && !precisions.has('float64') ? 'float32' : 'float64';
  const isNumbered = inputs.every((input) => input.isNumbered);
  let [vertex, cell] = [0, 0];
  const conversions = inputs.map((input, i): Conversion => {
    const firstNumbers = isNumbered ? { vertex, cell } : undefined;
    vertex += input.vertexNumberCount;
    cell += input.cellCount;
    return { precision, specs, movedSpecs: moved[i], relabelings: relabelings[i], firstNumbers };
  });
  return { metadata: uniteMetadata(metadataOfInput, labels, warn), conversions };
}

export function shifted(numbers: Float64Array, first: number): Float64Array {
  const sums = new Float64Array(numbers.length);
  for (let i = 0; i < sums.length; i++) sums[i] = first + numbers[i];
  return sums;
}

function convertBlock(mesh: Mesh, block: CellBlock, conversion: Conversion): CellBlock {
  const { specs, movedSpecs, firstNumbers } = conversion;
  const { cellNumbers, cellAttributes, indices } = block;
  const moved = mesh.vertexAttributes.filter(({ name }) => findAttribute(movedSpecs, name));
  const onCorners = [...block.cornerAttributes, ...gatherAttributes(moved, indices)];
  return {
    ...block,
    cellNumbers: firstNumbers && cellNumbers && shifted(cellNumbers, firstNumbers.cell),
    cellAttributes: concatAttributes([cellAttributes], [blockLength(block)], specs.cell),
    cornerAttributes: concatAttributes([onCorners], [indices.length], specs.corner),
  };
}

/** A part of an input as a part of the result, without metadata. */
export function convertPart(mesh: Mesh, conversion: Conversion): Mesh {
  const { precision, specs, firstNumbers, relabelings } = conversion;
  const { vertexNumbers, vertexAttributes } = mesh;
  const converted = {
    positions: convertArray(mesh.positions, precision) as Positions,
    vertexAttributes: concatAttributes([vertexAttributes], [countVertices(mesh)], specs.vertex),
    vertexNumbers: firstNumbers && vertexNumbers && shifted(vertexNumbers, firstNumbers.vertex),
    cells: mesh.cells.map((block) => convertBlock(mesh, block, conversion)),
  };
  return relabel(converted, relabelings);
}
