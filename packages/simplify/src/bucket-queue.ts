import { NONE } from '@meshpipe/core/internal';

/** The leading bits of the fraction that count: costs within an eighth of an octave are equal. */
const FRACTION_BITS = 3;
const BUCKET_COUNT = 2 ** (11 + FRACTION_BITS);
const NOT_QUEUED = -2;
/** Which half of a Float64 holds its exponent, in this machine's byte order. */
const HIGH_WORD = new Uint32Array(Float64Array.of(1).buffer)[1] === 0 ? 0 : 1;

function firstFilled(heads: Int32Array, from: number): number {
  let bucket = from;
  while (bucket < heads.length && heads[bucket] === NONE) bucket++;
  return bucket;
}

/**
 * Items below a limit, cheapest first to within 9%, in constant time each. A heap would be exact,
 * but its cache misses would cost more than the rest of a collapse.
 *
 * It is lazy: an item stays where it is when its cost changes, and its owner checks the cost when
 * the item comes up. So a cost is never taken to be below that of the last item.
 */
export class BucketQueue {
  private readonly heads = new Int32Array(BUCKET_COUNT).fill(NONE);
  private readonly links: Int32Array;
  private readonly cost = new Float64Array(1);
  private readonly costWords = new Int32Array(this.cost.buffer);
  private current = 0;

  constructor(itemLimit: number) {
    this.links = new Int32Array(itemLimit).fill(NOT_QUEUED);
  }

  /** A number that grows with the cost, which is not negative. */
  bucketOf(cost: number): number {
    this.cost[0] = cost;
    return (this.costWords[HIGH_WORD] >> (20 - FRACTION_BITS)) & (BUCKET_COUNT - 1);
  }

  isDue(bucket: number): boolean {
    return bucket <= this.current;
  }

  has(item: number): boolean {
    return this.links[item] !== NOT_QUEUED;
  }

  /** @param bucket By default the item comes up at once. */
  push(item: number, bucket = 0): void {
    const at = Math.max(bucket, this.current);
    this.links[item] = this.heads[at];
    this.heads[at] = item;
  }

  /** The next item up to `lastBucket`, or NONE. */
  pop(lastBucket: number): number {
    const { heads, links } = this;
    if (heads[this.current] === NONE) this.current = firstFilled(heads, this.current);
    if (this.current > lastBucket) return NONE;
    const item = heads[this.current];
    heads[this.current] = links[item];
    links[item] = NOT_QUEUED;
    return item;
  }
}
