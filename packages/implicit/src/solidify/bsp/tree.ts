// A binary partition of space by the planes of faces.
import type { Steps, Storage } from '../storage.js';
import { areaOf, centreOf, split, type Plane, type Polygon } from './polygons.js';

/** A part of a face of the soup, or of a clear sheet across one of its holes. */
export interface Fragment {
  readonly polygon: Polygon;
  /** The whole face's, so that cutting does not tilt it. */
  readonly plane: Plane;
  readonly isOpaque: boolean;
}

/** A child is the number of a later fork, or the complement (~) of the number of a cell. */
export interface Fork {
  readonly plane: Plane;
  /** In front, and behind. */
  readonly children: [number, number];
  /** The fork that it is a child of. */
  readonly parent?: Fork;
  readonly side: number;
  /** The opaque polygons that lie on its plane. */
  readonly walls: Polygon[];
}

export interface Partition {
  /** The first is the root. */
  readonly forks: Fork[];
  readonly cellCount: number;
}

/** With more fragments than this, their own planes would make a chain of a convex part. */
const FEW_FRAGMENTS = 16;
/** A cut across an axis is worth its pieces if each side keeps at most this share. */
const GOOD_SHARE = 0.75;
/** A fork, its fragment, and the entries of the system for its portals. */
const BYTES_PER_FORK = 800;
/** So many for each face are covered by the estimate that the work began with. */
const PAID_FORKS_PER_FRAGMENT = 3;

function divide(fragments: readonly Fragment[], plane: Plane) {
  const sides: [Fragment[], Fragment[]] = [[], []];
  const walls: Polygon[] = [];
  for (const fragment of fragments) {
    const parts = fragment.plane === plane ? [] : split(fragment.polygon, plane);
    parts.forEach((polygon, side) => {
      if (!polygon) return;
      sides[side].push(polygon === fragment.polygon ? fragment : { ...fragment, polygon });
    });
    if (!parts[0] && !parts[1] && fragment.isOpaque) walls.push(fragment.polygon);
  }
  return { plane, sides, walls };
}

function medianPlane(fragments: readonly Fragment[]): Plane {
  const centres = fragments.map(({ polygon }) => centreOf(polygon));
  const places = [0, 1, 2].map((axis) => Float64Array.from(centres, (at) => at[axis]).sort());
  const spans = places.map((sorted) => sorted[sorted.length - 1] - sorted[0]);
  const axis = spans.indexOf(Math.max(...spans));
  return [+(axis === 0), +(axis === 1), +(axis === 2), -places[axis][fragments.length >> 1]];
}

/** Halves many fragments across an axis, and cuts few along the largest. */
function cut(fragments: readonly Fragment[]): ReturnType<typeof divide> {
  if (fragments.length > FEW_FRAGMENTS) {
    const halves = divide(fragments, medianPlane(fragments));
    if (halves.sides.every(({ length }) => length <= GOOD_SHARE * fragments.length)) return halves;
  }
  const areas = fragments.map(({ polygon }) => areaOf(polygon));
  const largest = areas.reduce((best, area, i) => (area > areas[best] ? i : best), 0);
  return divide(fragments, fragments[largest].plane);
}

/** @param all At least one. */
export function* partition(all: readonly Fragment[], storage: Storage): Steps<Partition> {
  const forks: Fork[] = [];
  let cellCount = 0;
  const waiting: { fragments: readonly Fragment[]; parent?: Fork; side: number }[] = [];
  waiting.push({ fragments: all, side: 0 });
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { fragments, parent, side } = next;
    if (parent) parent.children[side] = fragments.length > 0 ? forks.length : ~cellCount++;
    if (fragments.length === 0) continue;
    const { plane, sides, walls } = cut(fragments);
    const fork: Fork = { plane, children: [0, 0], parent, side, walls };
    if (forks.push(fork) > PAID_FORKS_PER_FRAGMENT * all.length) {
      storage.reserve(BYTES_PER_FORK, '--method bsp');
    }
    sides.forEach((rest, i) => waiting.push({ fragments: rest, parent: fork, side: i }));
    if (fragments.length > FEW_FRAGMENTS) yield;
  }
  return { forks, cellCount };
}

export interface Part {
  readonly cell: number;
  readonly polygon: Polygon;
}

/** The parts of a polygon in the cells under a child. */
export function partsUnder({ forks }: Partition, child: number, whole: Polygon): Part[] {
  const parts: Part[] = [];
  const waiting = [{ child, polygon: whole }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { child, polygon } = next;
    if (child < 0) {
      parts.push({ cell: ~child, polygon });
      continue;
    }
    const { plane, children } = forks[child];
    const [front, back] = split(polygon, plane);
    if (back) waiting.push({ child: children[1], polygon: back });
    if (front || !back) waiting.push({ child: children[0], polygon: front ?? polygon });
  }
  return parts;
}
