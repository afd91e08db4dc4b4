// Divides points into compact parts of about equal count with a k-d tree. The parts are numbered
// depth first, so they follow a Z curve that adapts to the points' density.
import { hash32, range, type Positions } from '@meshpipe/core/internal';

/**
 * The node over parts `low` up to `high` is stored at `(low + high) >> 1`, the first part of its
 * upper half. Points on a plane belong to the upper half.
 */
export interface Partition {
  readonly axes: Uint8Array;
  readonly planes: Float64Array;
}

export interface PartitionOptions {
  readonly parts: number;
  /** The most points in a part. `parts * capacity` must cover them all. */
  readonly capacity?: number;
  /** From -1 to 1: moves each plane a little off the median. */
  readonly bias?: number;
}

/** How far a full bias moves a plane, as a share of one part's points. */
const LARGEST_SHIFT = 0.15;

const PIVOT_SAMPLES = 128;

function longestAxis(points: Float64Array, ids: Uint32Array, start: number, end: number): number {
  // The shape of a node shows in a few hundred of its points.
  const step = 1 + ((end - start) >> 9);
  let longest = 0;
  let longestExtent = -1;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = start; i < end; i += step) {
      const jittered = Math.min(end - 1, i + (hash32(i) % step));
      const value = points[3 * ids[jittered] + axis];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    if (most - least > longestExtent) {
      longest = axis;
      longestExtent = most - least;
    }
  }
  return longest;
}

function copyAxis(points: Float64Array, axis: number, ids: Uint32Array, keys: Float64Array): void {
  for (let i = 0; i < ids.length; i++) keys[i] = points[3 * ids[i] + axis];
}

function assign(partOf: Uint32Array, ids: Uint32Array, part: number): void {
  for (let i = 0; i < ids.length; i++) partOf[ids[i]] = part;
}

/** Nearly the `nth` key, from a sample, so that the first passes leave little to do. */
function choosePivot(keys: Float64Array, low: number, high: number, nth: number): number {
  const count = high - low + 1;
  if (count < 8 * PIVOT_SAMPLES) return keys[low + (hash32(low + high) % count)];
  const sample = new Float64Array(PIVOT_SAMPLES);
  for (let i = 0; i < PIVOT_SAMPLES; i++) sample[i] = keys[low + (hash32(high + i) % count)];
  const share = (nth - low) / count;
  // Erring towards the middle leaves `nth` in the smaller part.
  return sample.sort()[Math.floor(PIVOT_SAMPLES * (share + (share < 0.5 ? 0.04 : -0.04)))];
}

/** Quickselect: afterwards no key before `nth` is larger than any from `nth` on. */
function select(keys: Float64Array, ids: Uint32Array, start: number, end: number, nth: number) {
  let low = start;
  let high = end - 1;
  while (low < high) {
    const pivot = choosePivot(keys, low, high, nth);
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const id = ids[i];
      keys[i] = keys[j];
      ids[i++] = ids[j];
      keys[j] = key;
      ids[j--] = id;
    }
    if (nth <= j) high = j;
    else if (nth >= i) low = i;
    else return;
  }
}

/** Builds the tree, and tells each point's part. That share is exact, also among equal points. */
export function partitionPoints(
  points: Float64Array,
  { parts, capacity = Infinity, bias = 0 }: PartitionOptions,
): Partition & { readonly partOf: Uint32Array } {
  const ids = range(0, points.length / 3);
  const keys = new Float64Array(ids.length);
  const partOf = new Uint32Array(ids.length);
  const axes = new Uint8Array(parts);
  const planes = new Float64Array(parts);

  function divide(start: number, end: number, low: number, high: number): void {
    if (high - low === 1 || start === end) {
      assign(partOf, ids.subarray(start, end), low);
      return;
    }
    const middle = (low + high) >> 1;
    const count = end - start;
    const wanted = Math.floor((count * (middle - low + bias * LARGEST_SHIFT)) / (high - low));
    const least = count - (high - middle) * capacity;
    const cut = start + Math.min(Math.max(wanted, least), (middle - low) * capacity);
    const axis = longestAxis(points, ids, start, end);
    copyAxis(points, axis, ids.subarray(start, end), keys.subarray(start, end));
    select(keys, ids, start, end, cut);
    axes[middle] = axis;
    planes[middle] = keys[cut];
    divide(start, cut, low, middle);
    divide(cut, end, middle, high);
  }

  divide(0, ids.length, 0, parts);
  return { axes, planes, partOf };
}

/** The part that each point falls in. */
export function locatePoints({ axes, planes }: Partition, points: Positions): Uint32Array {
  const partOf = new Uint32Array(points.length / 3);
  for (let point = 0; point < partOf.length; point++) {
    let low = 0;
    let high = planes.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[3 * point + axes[middle]] < planes[middle]) high = middle;
      else low = middle;
    }
    partOf[point] = low;
  }
  return partOf;
}
