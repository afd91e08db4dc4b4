import { Growable } from '@meshpipe/core/internal';

/**
 * The segments of the outline that run along each edge: neighbours share a side, and lines may
 * overlap. An edge's id is the first link of its list, and NO_SEGMENT ends one. Links never change,
 * so the halves of a split edge share theirs.
 */
export class SegmentLists {
  private readonly links = new Growable(new Int32Array(64));

  /** The list of `segment` and then those of `rest`. */
  prepend(segment: number, rest: number): number {
    this.links.push(segment);
    this.links.push(rest);
    return this.links.length - 2;
  }

  segment(link: number): number {
    return this.links.values[link];
  }

  rest(link: number): number {
    return this.links.values[link + 1];
  }
}
