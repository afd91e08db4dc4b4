import { Growable, findWithParity, splitParities, uniteWithParity } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { Release } from '../memory/budget.js';
import { mergeRow, type ClassColumn } from './columns.js';

/** A link and a flag in arrays that double; then a root, a leader, a parity and a label. */
const FRAGMENT_BYTES = 27;
/** A value, in an array that doubles. */
const VALUE_BYTES = 16;

/** The open fragments of all pieces, numbered through. They are in memory, which is reserved. */
export class Fragments {
  /** Once merged: the first fragment of each one's class. */
  roots: Uint32Array = new Uint32Array(0);
  /** Once merged: 1 for each that differs from the leader of its class. */
  parities: Uint8Array = new Uint8Array(0);
  private leaders: Uint32Array = new Uint32Array(0);
  private readonly job: Job;
  private readonly columns: readonly ClassColumn[];
  private readonly links = new Growable(new Uint32Array(64));
  private readonly values = new Growable(new Float64Array(64));
  private release: Release | undefined;

  constructor(job: Job, columns: readonly ClassColumn[]) {
    this.job = job;
    this.columns = columns;
  }

  get count(): number {
    return this.links.length;
  }

  add(count: number, values: Float64Array): void {
    const total = this.count + count;
    this.release?.();
    const bytes = total * (FRAGMENT_BYTES + VALUE_BYTES * this.columns.length);
    this.release = this.job.reserve(bytes, 'the list of parts that cross chunks');
    while (this.count < total) this.links.push(2 * this.count);
    this.values.append(values);
  }

  join(a: number, b: number, parity: number): void {
    if (uniteWithParity(this.links.values, a, b, parity)) return;
    const twisted = this.columns.indexOf('twisted');
    if (twisted >= 0) this.values.values[a * this.columns.length + twisted] = 1;
  }

  addTo(fragment: number, column: number, amount: number): void {
    this.values.values[fragment * this.columns.length + column] += amount;
  }

  /** Adds each fragment's values to its leader's. */
  merge(): void {
    const { columns } = this;
    const { values } = this.values;
    const links = this.links.view();
    const { roots, parities } = splitParities(links);
    this.roots = roots;
    this.parities = parities;
    this.leaders = this.findLeaders();
    for (let fragment = 0; fragment < roots.length; fragment++) {
      const leader = this.leaders[roots[fragment]];
      parities[fragment] ^= findWithParity(links, leader) & 1;
      if (fragment === leader) continue;
      const width = columns.length;
      mergeRow(columns, values, leader * width, fragment * width, parities[fragment]);
    }
  }

  /** Once merged: the totals of a fragment's class, not copied. */
  totalsOf(fragment: number): Float64Array {
    const start = this.leaders[this.roots[fragment]] * this.columns.length;
    return this.values.values.subarray(start, start + this.columns.length);
  }

  dispose(): void {
    this.release?.();
  }

  /** The leader of each root's class. */
  private findLeaders(): Uint32Array {
    const { roots, columns } = this;
    const { values } = this.values;
    const leaders = roots.slice();
    const least = columns.indexOf('least');
    if (least < 0) return leaders;
    for (let fragment = 0; fragment < roots.length; fragment++) {
      const best = values[leaders[roots[fragment]] * columns.length + least];
      if (values[fragment * columns.length + least] < best) leaders[roots[fragment]] = fragment;
    }
    return leaders;
  }
}
