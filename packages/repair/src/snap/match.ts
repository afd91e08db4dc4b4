// Whether two border edges are the two sides of one gap, and how their ends meet:
//
//    a---------b        a-------------b
//    c---------d        c------d            d goes into the edge ab
import type { Positions } from '@meshpipe/core';
import { distance, dotAt, squaredDistance } from '../holes/vectors.js';

/** Edges that differ by more than 60° cross; they do not run along each other. */
const LEAST_COSINE = 0.5;

export type Segment = readonly [from: number, to: number];

/** How one end of two edges is closed. */
export interface Joint {
  /** That end of the first edge, and of the second. */
  readonly ends: Segment;
  /** The edge, 0 or 1, that takes the other's end into it. Absent when the ends become one. */
  readonly host?: number;
  readonly gap: number;
}

/** How far along a segment a point lies: 0 at its start, 1 at its end. */
export function shareAlong(points: Positions, point: number, [from, to]: Segment): number {
  return dotAt(points, from, point, to) / squaredDistance(points, from, to);
}

function gapToLine(points: Positions, point: number, [from, to]: Segment, share: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = points[3 * from + axis];
    sum += (points[3 * point + axis] - start - share * (points[3 * to + axis] - start)) ** 2;
  }
  return Math.sqrt(sum);
}

/** The edges point away from the joint. */
function findJoint(points: Positions, edges: readonly Segment[], reach: number): Joint | undefined {
  const ends: Segment = [edges[0][0], edges[1][0]];
  const lengths = edges.map(([from, to]) => distance(points, from, to));
  // Where edges are shorter than the reach, the next vertex along may be the better partner.
  const slack = Math.min(...lengths) / 2;
  const shares = [0, 1].map((host) => shareAlong(points, ends[1 - host], edges[host]));
  const gap = distance(points, ...ends);
  const isAbreast = shares.some((share, host) => Math.abs(share) * lengths[host] <= slack);
  if (gap <= reach && isAbreast) return { ends, gap };

  const host = shares[0] > shares[1] ? 0 : 1;
  const [guest, share] = [ends[1 - host], shares[host]];
  const belongsToFarEnd =
    distance(points, guest, edges[host][1]) <= reach && (1 - share) * lengths[host] <= slack;
  if (!(share > 0 && share < 1) || belongsToFarEnd) return undefined;
  const gapToEdge = gapToLine(points, guest, edges[host], share);
  return gapToEdge <= reach ? { ends, host, gap: gapToEdge } : undefined;
}

/** The joints at both ends, if the edges run along each other within `reach`, in any direction. */
export function matchEdges(
  points: Positions,
  [a, b]: Segment,
  second: Segment,
  reach: number,
): Joint[] | undefined {
  const along = dotAt(points, a, b, second[1]) - dotAt(points, a, b, second[0]);
  const lengths = distance(points, a, b) * distance(points, second[0], second[1]);
  if (!(Math.abs(along) > LEAST_COSINE * lengths)) return undefined;
  const [c, d] = along > 0 ? second : [second[1], second[0]];
  if (a === d || b === c) return undefined;
  // prettier-ignore
  const start = findJoint(points, [[a, b], [c, d]], reach);
  // prettier-ignore
  const end = start && findJoint(points, [[b, a], [d, c]], reach);
  return start && end && [start, end];
}
