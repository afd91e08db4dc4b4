import { Growable, NONE, blockLength, groupIndices, range } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, firstHalfedge, type Halfedge } from '@meshpipe/directed-edge';
import { NO_SEGMENT, type Triangulation } from '../triangulation/triangulation.js';
import type { Outline } from './outline.js';
import type { SegmentLists } from './segment-lists.js';

/** The parts into which segments cut a triangulation. */
export interface Regions {
  readonly regionOf: Int32Array;
  /** 1 for each region that no segment parts from the outside. */
  readonly isOpen: Uint8Array;
}

export function findRegions(mesh: Triangulation): Regions {
  const regionOf = new Int32Array(mesh.faceSlots).fill(NONE);
  const isOpen = new Growable(new Uint8Array(16));
  const stack = new Int32Array(mesh.faceSlots);
  for (let start = 0; start < regionOf.length; start++) {
    if (regionOf[start] !== NONE) continue;
    const region = (regionOf[start] = isOpen.length);
    isOpen.push(0);
    stack[0] = start;
    for (let height = 1; height > 0;) {
      const first = firstHalfedge(stack[--height]);
      for (let h = first; h < first + 3; h++) {
        if (mesh.isSegment(h)) continue;
        const twin = mesh.twin(h);
        if (twin === NO_HALFEDGE) {
          isOpen.values[region] = 1;
        } else if (regionOf[faceOf(twin)] === NONE) {
          regionOf[faceOf(twin)] = region;
          stack[height++] = faceOf(twin);
        }
      }
    }
  }
  return { regionOf, isOpen: isOpen.view() };
}

/** In place of a polygon: no outer ring is round the region. */
export const OUTSIDE = -1;
/** In place of a polygon: an outer ring is round the region, but so is an inner one. */
export const IN_HOLE = -2;

/** The polygons round a moving point: those whose rings it has crossed an odd number of times. */
class Nesting {
  /** The smallest first, and the later of two equal ones. */
  private readonly ranked: Uint32Array;
  private readonly leafOf: Uint32Array;
  /** A tournament: each node has the best rank below it, or the number of polygons for none. */
  private readonly best: Uint32Array;
  private readonly isInOuterRing: Uint8Array;
  private outerRings = 0;

  constructor(areas: Float64Array) {
    const count = areas.length;
    this.ranked = range(0, count).sort((p, q) => Math.abs(areas[p]) - Math.abs(areas[q]) || q - p);
    this.leafOf = new Uint32Array(count);
    this.ranked.forEach((polygon, rank) => (this.leafOf[polygon] = count + rank));
    this.best = new Uint32Array(2 * count).fill(count);
    this.isInOuterRing = new Uint8Array(count);
  }

  cross(polygon: number, isOuter: boolean): void {
    const { best } = this;
    const count = this.ranked.length;
    const leaf = this.leafOf[polygon];
    best[leaf] = best[leaf] === count ? leaf - count : count;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      best[node] = Math.min(best[2 * node], best[2 * node + 1]);
    }
    if (!isOuter) return;
    this.outerRings += this.isInOuterRing[polygon] ? -1 : 1;
    this.isInOuterRing[polygon] ^= 1;
  }

  smallest(): number {
    if (this.best[1] < this.ranked.length) return this.ranked[this.best[1]];
    return this.outerRings > 0 ? IN_HOLE : OUTSIDE;
  }
}

/** The inner segments' halfedges, region by region. */
function bordersOf(mesh: Triangulation, { regionOf, isOpen }: Regions) {
  const halfedges = range(0, 3 * mesh.faceSlots).filter(
    (h) => mesh.segments[h] !== NO_SEGMENT && mesh.twins[h] !== NO_HALFEDGE,
  );
  const regions = halfedges.map((h) => regionOf[faceOf(h as Halfedge)]);
  const { starts, members } = groupIndices(regions, isOpen.length);
  return { starts, halfedges: members.map((member) => halfedges[member]) };
}

/**
 * For each face, the smallest polygon that covers it, or OUTSIDE, or IN_HOLE. One walk visits all
 * regions depth first, and no coordinate is looked at.
 */
export function coveringPolygons(
  mesh: Triangulation,
  lists: SegmentLists,
  { polygons, polygonOf, isOuter }: Outline,
  areas: Float64Array,
): Int32Array {
  if (blockLength(polygons) === 0) return new Int32Array(mesh.faceSlots).fill(OUTSIDE);
  const regions = findRegions(mesh);
  const { regionOf } = regions;
  const { starts, halfedges } = bordersOf(mesh, regions);
  const untried = starts.slice();
  const nesting = new Nesting(areas);
  const coverOf = new Int32Array(regions.isOpen.length);
  const isSeen = new Uint8Array(coverOf.length);
  const entries: Halfedge[] = [];

  function cross(h: Halfedge): void {
    for (let link = mesh.segments[h]; link !== NO_SEGMENT; link = lists.rest(link)) {
      const segment = lists.segment(link);
      if (polygonOf[segment] !== NONE) nesting.cross(polygonOf[segment], isOuter[segment] === 1);
    }
  }
  function enter(h: Halfedge): void {
    const region = regionOf[faceOf(h)];
    if (isSeen[region]) return;
    isSeen[region] = 1;
    cross(h);
    coverOf[region] = nesting.smallest();
    entries.push(h);
  }

  enter(mesh.twins.indexOf(NO_HALFEDGE) as Halfedge);
  while (entries.length > 0) {
    const region = regionOf[faceOf(entries[entries.length - 1])];
    if (untried[region] === starts[region + 1]) cross(entries.pop() as Halfedge);
    else enter(mesh.twin(halfedges[untried[region]++] as Halfedge));
  }
  return regionOf.map((region) => coverOf[region]);
}
