// A fragment is what one piece, in one round, finds of a face. Its row holds what adds up.
import { SUM_WIDTH, addSum, addTerm } from '../sums.js';
import { TRAIT } from '../surface.js';
import type { Triangles } from './triangles.js';

const LEADER = 9 + 2 * SUM_WIDTH;

export const FRAGMENT = {
  triangles: 0,
  /** Twice its share of the face's Euler number. */
  euler: 1,
  /** 1 if it cannot be oriented. */
  isTwisted: 2,
  /** Three least coordinates, and three greatest. */
  box: 3,
  /** Twice the area. */
  area: 9,
  /** Six times the volume between it and a level plane. */
  volume: 9 + SUM_WIDTH,
  /** The largest triangle leads. These columns choose it: its negated area, ... */
  leader: LEADER,
  /** ... the sum of its corners, and the numbers of its vertices. */
  center: LEADER + 1,
  normal: LEADER + 7,
  traits: LEADER + 10,
  /** 1 if the leader is wound against the fragment. */
  parity: LEADER + 10 + TRAIT.width,
  width: LEADER + 11 + TRAIT.width,
} as const;

const LEADER_KEY_WIDTH = FRAGMENT.normal - FRAGMENT.leader;

function emptyFragments(count: number): Float64Array {
  const rows = new Float64Array(count * FRAGMENT.width);
  for (let row = 0; row < rows.length; row += FRAGMENT.width) {
    rows.fill(Infinity, row + FRAGMENT.box, row + FRAGMENT.box + 3);
    rows.fill(-Infinity, row + FRAGMENT.box + 3, row + FRAGMENT.box + 6);
    rows[row + FRAGMENT.leader] = Infinity;
  }
  return rows;
}

/** Compares `width` numbers, from places `i` and `j` on. */
// prettier-ignore
export function compareRows(
  a: Float64Array, i: number, b: Float64Array, j: number, width: number,
): number {
  for (let k = 0; k < width; k++) if (a[i + k] !== b[j + k]) return a[i + k] - b[j + k];
  return 0;
}

/** Adds triangles to the rows of their fragments. */
export class FragmentTally {
  readonly rows: Float64Array;
  private readonly triangles: Triangles;
  private readonly vectors: Float64Array;
  private readonly level: number;
  private readonly key = new Float64Array(LEADER_KEY_WIDTH);

  /** @param level The height of the plane from which volumes count. */
  constructor(count: number, triangles: Triangles, vectors: Float64Array, level: number) {
    this.rows = emptyFragments(count);
    this.triangles = triangles;
    this.vectors = vectors;
    this.level = level;
  }

  /** @param fragment Twice the fragment, plus 1 if the triangle is wound against it. */
  add(triangle: number, fragment: number): void {
    const { rows, key, vectors: n, level } = this;
    const { positions: p, origins, vertexNumbers } = this.triangles;
    const row = (fragment >> 1) * FRAGMENT.width;
    const at = 3 * triangle;
    const a = 3 * origins[at];
    const b = 3 * origins[at + 1];
    const c = 3 * origins[at + 2];
    const area = Math.sqrt(n[at] * n[at] + n[at + 1] * n[at + 1] + n[at + 2] * n[at + 2]);
    const volume = n[at + 2] * (p[a + 2] - level + (p[b + 2] - level) + (p[c + 2] - level));
    rows[row + FRAGMENT.triangles]++;
    rows[row + FRAGMENT.euler]--;
    addTerm(rows, row + FRAGMENT.area, area);
    addTerm(rows, row + FRAGMENT.volume, fragment & 1 ? -volume : volume);
    for (let k = 0; k < 3; k++) {
      growBox(rows, row + FRAGMENT.box + k, p[a + k], p[b + k], p[c + k]);
    }
    if (-area > rows[row + FRAGMENT.leader]) return;
    key[0] = -area;
    for (let k = 0; k < 3; k++) key[1 + k] = p[a + k] + p[b + k] + p[c + k];
    for (let k = 0; k < 3; k++) key[4 + k] = vertexNumbers[origins[at + k]];
    if (compareRows(key, 0, rows, row + FRAGMENT.leader, key.length) < 0) {
      this.lead(triangle, fragment);
    }
  }

  private lead(triangle: number, fragment: number): void {
    const { rows, key, vectors } = this;
    const { traits } = this.triangles;
    const row = (fragment >> 1) * FRAGMENT.width;
    for (let k = 0; k < key.length; k++) rows[row + FRAGMENT.leader + k] = key[k];
    for (let k = 0; k < 3; k++) rows[row + FRAGMENT.normal + k] = vectors[3 * triangle + k];
    for (let k = 0; k < TRAIT.width && traits.length > 0; k++) {
      rows[row + FRAGMENT.traits + k] = traits[TRAIT.width * triangle + k];
    }
    rows[row + FRAGMENT.parity] = fragment & 1;
  }
}

/** Widens a box along one axis, whose least value is at `least`, to hold three coordinates. */
function growBox(rows: Float64Array, least: number, a: number, b: number, c: number): void {
  const greatest = least + 3;
  if (a < rows[least] || b < rows[least] || c < rows[least]) rows[least] = Math.min(a, b, c);
  if (a > rows[greatest] || b > rows[greatest] || c > rows[greatest]) {
    rows[greatest] = Math.max(a, b, c);
  }
}

/** Adds the row at `from` to the one at `to`. @param parity 1 if they are wound differently. */
export function mergeFragments(rows: Float64Array, to: number, from: number, parity: number): void {
  const { triangles, euler, isTwisted, box, area, volume, leader, width } = FRAGMENT;
  rows[to + triangles] += rows[from + triangles];
  rows[to + euler] += rows[from + euler];
  rows[to + isTwisted] |= rows[from + isTwisted];
  for (let k = box; k < box + 3; k++) {
    rows[to + k] = Math.min(rows[to + k], rows[from + k]);
    rows[to + k + 3] = Math.max(rows[to + k + 3], rows[from + k + 3]);
  }
  addSum(rows, to + area, from + area);
  addSum(rows, to + volume, from + volume, parity ? -1 : 1);
  if (compareRows(rows, from + leader, rows, to + leader, LEADER_KEY_WIDTH) >= 0) return;
  rows.copyWithin(to + leader, from + leader, from + width);
  rows[to + FRAGMENT.parity] ^= parity;
}
