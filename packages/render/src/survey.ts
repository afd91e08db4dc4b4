// What has to be known of the whole mesh before any of it is drawn. Surveys of parts merge into
// the survey of the whole, exactly.
import {
  CELL_TYPES,
  EMPTY_BOUNDS,
  blockLength,
  boundsOf,
  isScratch,
  uniteBounds,
  unusedVertices,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import { findField, scalarAt, type Field } from './field.js';

/** With more labels than this, a legend lists none. */
export const MOST_LABELS = 256;

export interface Values {
  /** Of the finite values. */
  readonly least: number;
  readonly greatest: number;
  readonly isVector: boolean;
  /** Ascending, and at most `MOST_LABELS + 1`. Empty unless the attribute is a label. */
  readonly labels: readonly number[];
  /** Whether some cells lack the attribute, so that it reads as 0 there. */
  readonly hasGaps: boolean;
}

export interface Survey {
  readonly bounds: Bounds;
  /** Unused vertices count as points. */
  readonly points: number;
  readonly lines: number;
  readonly faces: number;
  readonly attributes: readonly string[];
  /** Of the attribute that is to be shown. */
  readonly values: Values;
}

const NO_VALUES: Values = {
  least: Infinity,
  greatest: -Infinity,
  isVector: false,
  labels: [],
  hasGaps: false,
};

export const EMPTY_SURVEY: Survey = {
  bounds: EMPTY_BOUNDS,
  points: 0,
  lines: 0,
  faces: 0,
  attributes: [],
  values: NO_VALUES,
};

export function mergeValues(a: Values, b: Values): Values {
  const labels = [...new Set([...a.labels, ...b.labels])].sort((p, q) => p - q);
  return {
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    isVector: a.isVector || b.isVector,
    labels: labels.slice(0, MOST_LABELS + 1),
    hasGaps: a.hasGaps || b.hasGaps,
  };
}

export function mergeSurveys(a: Survey, b: Survey): Survey {
  return {
    bounds: uniteBounds(a.bounds, b.bounds),
    points: a.points + b.points,
    lines: a.lines + b.lines,
    faces: a.faces + b.faces,
    attributes: [...new Set([...a.attributes, ...b.attributes])].sort(),
    values: mergeValues(a.values, b.values),
  };
}

/** @param vertices Those at which a vertex attribute is seen. */
function surveyField(field: Field | undefined, vertices: Uint32Array): Values {
  if (vertices.length === 0) return NO_VALUES;
  if (!field) return { ...NO_VALUES, hasGaps: true };
  const isOnVertices = field.domain === 'vertex';
  const count = isOnVertices ? vertices.length : field.values.length / field.size;
  const isLabel = field.blend === 'inherit' && field.size === 1;
  const labels = new Set<number>();
  let { least, greatest } = NO_VALUES;
  for (let i = 0; i < count; i++) {
    const value = scalarAt(field, isOnVertices ? vertices[i] : i);
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (isLabel && labels.size <= MOST_LABELS) labels.add(value);
  }
  return { least, greatest, isVector: field.size > 1, labels: [...labels], hasGaps: false };
}

/** @param mesh Has no solids. */
export function surveyMesh(mesh: Mesh, colorBy?: string): Survey {
  const unused = unusedVertices(mesh);
  const counts = [unused.length, 0, 0];
  for (const block of mesh.cells) counts[CELL_TYPES[block.type].dimension] += blockLength(block);
  const attributes = [
    ...mesh.vertexAttributes,
    ...mesh.cells.flatMap((block) => [...block.cellAttributes, ...block.cornerAttributes]),
  ].filter((attribute) => !isScratch(attribute));
  const fields =
    colorBy === undefined
      ? []
      : [undefined, ...mesh.cells].map((block) =>
          surveyField(findField(mesh, block, colorBy), block?.indices ?? unused),
        );
  return {
    bounds: boundsOf(mesh.positions),
    points: counts[0],
    lines: counts[1],
    faces: counts[2],
    attributes: [...new Set(attributes.map(({ name }) => name))].sort(),
    values: fields.reduce(mergeValues, NO_VALUES),
  };
}
