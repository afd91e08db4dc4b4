// Turns attributes into the values that glTF allows.
import {
  convertArray,
  findAttribute,
  fullColor,
  scalarTypeOf,
  type Attribute,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import { TANGENT_SIGN, flipV, semanticOf } from './semantics.js';
import type { Indexed } from './split-seams.js';

export interface Column {
  readonly semantic: string;
  readonly size: number;
  readonly values: TypedArray;
  readonly isNormalized?: boolean;
  /** The type of integers that are stored as floats. */
  readonly formerType?: ScalarType;
}

export interface ColumnNeeds {
  /** How many sets of UVs the material samples. */
  readonly uvSets: number;
  /** Whether a primitive may have attributes only because another one has them. */
  readonly dropsBlanks: boolean;
  /** Told of an attribute with values that glTF cannot hold. */
  readonly onChanged: (name: string) => void;
}

const UNIT_SLACK = 1e-4;

/** For each vertex, the sum of the normals of its triangles. */
function areaNormals({ positions: p, indices }: Indexed): Float64Array {
  const sums = new Float64Array(p.length);
  for (let at = 0; at + 2 < indices.length; at += 3) {
    const [a, b, c] = [3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2]];
    for (let k = 0; k < 3; k++) {
      const [i, j] = [(k + 1) % 3, (k + 2) % 3];
      const cross =
        (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) -
        (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
      sums[a + k] += cross;
      sums[b + k] += cross;
      sums[c + k] += cross;
    }
  }
  return sums;
}

/** @param spare Gives the directions for rows that have none. */
function unitVectors(values: TypedArray, spare: () => TypedArray): Float32Array {
  const units = new Float32Array(values.length);
  const lengthAt = (v: TypedArray, at: number) =>
    Math.sqrt(v[at] ** 2 + v[at + 1] ** 2 + v[at + 2] ** 2);
  let spares: TypedArray | undefined;
  for (let at = 0; at < units.length; at += 3) {
    const own = lengthAt(values, at);
    const source = own > 0 && own < Infinity ? values : (spares ??= spare());
    const length = source === values ? own : lengthAt(source, at);
    const divisor = Math.abs(length - 1) < UNIT_SLACK ? 1 : length;
    if (length > 0) for (let k = 0; k < 3; k++) units[at + k] = source[at + k] / divisor;
    else units[at] = 1;
  }
  return units;
}

function tangentsOf(directions: TypedArray, signs: TypedArray | undefined): Float32Array {
  const units = unitVectors(directions, () => new Float32Array(directions.length));
  return new Float32Array((units.length / 3) * 4).map((_, at) => {
    if (at % 4 < 3) return units[at - (at >> 2)];
    return signs && signs[at >> 2] < 0 ? -1 : 1;
  });
}

function finiteFloats({ name, values }: Attribute, needs: ColumnNeeds): Float32Array {
  const floats = convertArray(values, 'float32') as Float32Array;
  const isWide = values instanceof Int32Array || values instanceof Uint32Array;
  const isFinite = floats.every(Number.isFinite);
  if (!isFinite || (isWide && floats.some((value, i) => value !== values[i])))
    needs.onChanged(name);
  return isFinite ? floats : floats.map((value) => (Number.isFinite(value) ? value : 0));
}

function columnOf(attribute: Attribute, part: Indexed, needs: ColumnNeeds): Column {
  const { name, size, values } = attribute;
  const semantic = semanticOf(attribute);
  const type = scalarTypeOf(values);
  const column = { semantic, size, values };
  if (semantic === 'NORMAL') {
    return { ...column, values: unitVectors(values, () => areaNormals(part)) };
  }
  if (semantic === 'TANGENT') {
    const signs = findAttribute(part.vertexAttributes, TANGENT_SIGN)?.values;
    return { semantic, size: 4, values: tangentsOf(values, signs) };
  }
  if (semantic.startsWith('TEXCOORD_')) {
    const flipped = { ...attribute, values: flipV(new Float64Array(values)) };
    return { ...column, values: finiteFloats(flipped, needs) };
  }
  if (semantic.startsWith('COLOR_')) {
    if (fullColor(type) > 1) return { ...column, isNormalized: true };
    const floats = finiteFloats(attribute, needs);
    if (floats.some((value) => value < 0 || value > 1)) needs.onChanged(name);
    return { ...column, values: floats.map((value) => Math.min(1, Math.max(0, value))) };
  }
  if (values.BYTES_PER_ELEMENT < 4) return column;
  const formerType = type.startsWith('float') ? undefined : type;
  return { ...column, values: finiteFloats(attribute, needs), formerType };
}

function isBlank({ name, values }: Attribute, { dropsBlanks }: ColumnNeeds): boolean {
  const blank = name === 'color' ? fullColor(scalarTypeOf(values)) : 0;
  const mayGo = name === 'normal' || (dropsBlanks && /^(color|tangent|uv\d?)$/.test(name));
  return mayGo && !values.some((value) => value !== blank);
}

/** Sets of UVs and of colours must count from 0 with no gap, and the material's must be there. */
function missingSets(columns: readonly Column[], count: number, uvSets: number): Column[] {
  const fill = (prefix: string, least: number, size: number, value: number): Column[] => {
    const sets = columns
      .filter(({ semantic }) => semantic.startsWith(prefix))
      .map(({ semantic }) => Number(semantic.slice(prefix.length)));
    return Array.from({ length: Math.max(least, ...sets) }, (_, set) => set)
      .filter((set) => !sets.includes(set))
      .map((set) => ({
        semantic: prefix + set,
        size,
        values: new Float32Array(size * count).fill(value),
      }));
  };
  return [...fill('TEXCOORD_', uvSets, 2, 0), ...fill('COLOR_', 0, 3, 1)];
}

export function columnsOf(part: Indexed, needs: ColumnNeeds): Column[] {
  const columns = part.vertexAttributes
    .filter((one) => one.name !== TANGENT_SIGN && !isBlank(one, needs))
    .map((one) => columnOf(one, part, needs));
  const position = {
    semantic: 'POSITION',
    size: 3,
    values: convertArray(part.positions, 'float32'),
  };
  return [position, ...columns, ...missingSets(columns, part.positions.length / 3, needs.uvSets)];
}
