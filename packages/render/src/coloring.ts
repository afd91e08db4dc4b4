import { MeshpipeError, isEmptyBounds, type LabelName } from '@meshpipe/core/internal';
import { COORDINATES } from './field.js';
import { NEUTRAL, labelColor, type Color } from './palette.js';
import { MOST_LABELS, mergeValues, type Survey, type Values } from './survey.js';

export interface Ramp {
  readonly kind: 'ramp';
  readonly name: string;
  readonly title: string;
  /** Set when a coordinate is shown. */
  readonly axis?: number;
  readonly least: number;
  readonly greatest: number;
}

export interface Labels {
  readonly kind: 'labels';
  readonly name: string;
  /** Empty when there are too many to list. */
  readonly entries: readonly { value: number; color: Color; text: string }[];
}

/** How values become colours. `own` is the mesh's `color`, or one colour where it has none. */
export type Coloring = { readonly kind: 'own' } | Ramp | Labels;

const NO_RANGE = { least: 0, greatest: 0 };

/** One value may have a name in each dimension. Those that end in it have it once: edge/face 1. */
function joinNames(names: readonly string[], value: number): string {
  const ending = ` ${value}`;
  if (names.length < 2 || !names.every((name) => name.endsWith(ending))) return names.join(' / ');
  return names.map((name) => name.slice(0, -ending.length)).join('/') + ending;
}

function listLabels(name: string, values: readonly number[], names: readonly LabelName[]): Labels {
  const own = names.filter(({ attribute }) => attribute === name);
  const entries = values.map((value, rank) => {
    const texts = new Set(own.filter((label) => label.value === value).map((label) => label.name));
    const isNone = value === 0 && own.length > 0 && texts.size === 0;
    if (isNone) return { value, color: NEUTRAL, text: 'none' };
    return { value, color: labelColor(rank), text: joinNames([...texts], value) || String(value) };
  });
  return { kind: 'labels', name, entries: values.length > MOST_LABELS ? [] : entries };
}

function withGapsAsZero(values: Values): Values {
  if (!values.hasGaps) return values;
  const labels = values.labels.length > 0 ? [0] : [];
  return mergeValues(values, { ...values, least: 0, greatest: 0, labels });
}

/** @throws MeshpipeError when there is no such attribute. */
export function chooseColoring(
  survey: Survey,
  name: string | undefined,
  labelNames: readonly LabelName[] = [],
): Coloring {
  const { bounds, attributes } = survey;
  if (name === undefined || isEmptyBounds(bounds)) return { kind: 'own' };
  if (!attributes.includes(name)) {
    const axis = COORDINATES.indexOf(name);
    if (axis >= 0) {
      const [least, greatest] = [bounds.min[axis], bounds.max[axis]];
      return { kind: 'ramp', name, title: name, axis, least, greatest };
    }
    const known = [...attributes, ...COORDINATES].map((text) => JSON.stringify(text)).join(', ');
    throw new MeshpipeError(
      'usage',
      `--color-by ${JSON.stringify(name)}: the mesh has no such attribute; choose from ${known}`,
    );
  }
  if (name === 'color') return { kind: 'own' };
  const { least, greatest, isVector, labels } = withGapsAsZero(survey.values);
  if (labels.length > 0) return listLabels(name, labels, labelNames);
  const title = isVector ? `|${name}|` : name;
  return { kind: 'ramp', name, title, ...(least <= greatest ? { least, greatest } : NO_RANGE) };
}

/** Where a value lies on the ramp, from 0 to 1. */
export function shareOf({ least, greatest }: Ramp, value: number): number {
  if (value === least && value === greatest) return 0.5;
  return (value / 2 - least / 2) / (greatest / 2 - least / 2);
}
