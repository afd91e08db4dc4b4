import {
  KeyIndex,
  NONE,
  countVertices,
  fullColor,
  scalarTypeOf,
  type Attribute,
  type AttributeDomain,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { shareOf, type Coloring, type Labels, type Ramp } from '../coloring.js';
import { findField, scalarAt } from '../field.js';
import {
  blueOf,
  greenOf,
  labelColor,
  packColor,
  rampColor,
  redOf,
  type Color,
} from '../palette.js';
import { tintsOf } from '../volume/polyhedra.js';

/** A tone for each vertex, cell or corner of a block: a colour, or a share of the ramp. */
export interface Paint {
  /** Absent when one tone serves all. */
  readonly domain?: AttributeDomain;
  readonly kind: Coloring['kind'];
  readonly tones: Float64Array;
}

const ZERO: Attribute = { name: '', size: 1, blend: 'inherit', values: new Float64Array(1) };

export function toneAt(
  { domain, tones }: Paint,
  cell: number,
  corner: number,
  vertex: number,
): number {
  if (domain === undefined) return tones[0];
  if (domain === 'vertex') return tones[vertex];
  return tones[domain === 'cell' ? cell : corner];
}

/** The colour at weights `u` for tone `b` and `v` for tone `c`. Labels are never blended. */
// prettier-ignore
export function blendTones(
  kind: Paint['kind'], a: number, b: number, c: number, u: number, v: number,
): Color {
  if (kind === 'ramp') return rampColor(a + u * (b - a) + v * (c - a));
  const w = 1 - u - v;
  if (kind === 'labels') {
    if (w >= u && w >= v) return a;
    return u >= v ? b : c;
  }
  return packColor(
    w * redOf(a) + u * redOf(b) + v * redOf(c),
    w * greenOf(a) + u * greenOf(b) + v * greenOf(c),
    w * blueOf(a) + u * blueOf(b) + v * blueOf(c),
  );
}

function ownTones({ values, size }: Attribute): Float64Array {
  const scale = 255 / fullColor(scalarTypeOf(values));
  const step = size >= 3 ? 1 : 0;
  const tones = new Float64Array(values.length / size);
  for (let row = 0, at = 0; row < tones.length; row++, at += size) {
    tones[row] = packColor(
      Math.max(0, scale * values[at]),
      Math.max(0, scale * values[at + step]),
      Math.max(0, scale * values[at + 2 * step]),
    );
  }
  return tones;
}

function rampTones(attribute: Attribute, ramp: Ramp): Float64Array {
  const tones = new Float64Array(attribute.values.length / attribute.size);
  for (let row = 0; row < tones.length; row++) tones[row] = shareOf(ramp, scalarAt(attribute, row));
  return tones;
}

function labelTones({ values }: Attribute, { entries }: Labels): Float64Array {
  const listed = KeyIndex.of(Float64Array.from(entries, ({ value }) => value));
  const tones = new Float64Array(values.length);
  for (let row = 0; row < tones.length; row++) {
    const entry = listed.find(values[row]);
    tones[row] = entry === NONE ? labelColor(values[row]) : entries[entry].color;
  }
  return tones;
}

function coordinateTones(mesh: Mesh, axis: number, ramp: Ramp): Float64Array {
  const tones = new Float64Array(countVertices(mesh));
  for (let i = 0; i < tones.length; i++) tones[i] = shareOf(ramp, mesh.positions[3 * i + axis]);
  return tones;
}

/**
 * @param block Undefined for the unused vertices.
 * @param plain For a block that has no colour of its own.
 */
export function paintOf(
  mesh: Mesh,
  block: CellBlock | undefined,
  coloring: Coloring,
  plain: Color,
): Paint {
  const { kind } = coloring;
  if (kind === 'ramp' && coloring.axis !== undefined) {
    return { kind, domain: 'vertex', tones: coordinateTones(mesh, coloring.axis, coloring) };
  }
  const field = findField(mesh, block, kind === 'own' ? 'color' : coloring.name);
  const domain = field?.domain;
  if (kind === 'ramp') return { kind, domain, tones: rampTones(field ?? ZERO, coloring) };
  if (kind === 'labels') return { kind, domain, tones: labelTones(field ?? ZERO, coloring) };
  if (field) return { kind, domain, tones: ownTones(field) };
  const tints = block && tintsOf(block);
  if (!tints) return { kind, tones: Float64Array.of(plain) };
  return { kind, domain: 'cell', tones: Float64Array.from(tints).map((tint) => tint || plain) };
}
