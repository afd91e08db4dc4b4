// Vertex-pair contraction, and the expansion that undoes it.
import { MeshpipeError, type Point } from '@meshpipe/core/internal';
import { edgeKey } from '../simplices.js';
import {
  byRank,
  byRanks,
  replaceStars,
  starOf,
  triangleOf,
  type Star,
  type Wedge,
} from './stars.js';
import { PARTS, type TriangleSegments } from './triangle-segments.js';

/** Where an edge or a triangle of the expanded vertex goes. */
const TO_FIRST = 0;
const TO_SECOND = 1;
const TO_BOTH = 2;
/** An edge only: to both, with a new triangle between the two. */
const TO_TRIANGLE = 3;

/**
 * How one vertex becomes two. It names no vertex or triangle, so it holds in any mesh that has the
 * same star there, with the same order of ranks.
 */
export interface VertexSplit {
  readonly first: Readonly<Point>;
  readonly second: Readonly<Point>;
  /** Whether an edge joins the two. */
  readonly isJoined: boolean;
  /**
   * For each neighbour, by rank, where its edge goes: 0 to the first, 1 to the second, 2 to both,
   * and 3 to both with a triangle between them.
   */
  readonly edgeFlags: readonly number[];
  /** 0, 1 or 2 for each triangle, by the lower and then the higher rank of its other vertices. */
  readonly triangleFlags: readonly number[];
  /**
   * One for each new triangle. For an edge's 3: whether it is wound second, first, neighbour.
   * Then, for a triangle's 2: whether the second's copy is wound against the first's.
   */
  readonly reversals: readonly boolean[];
}

function pointOf({ positions }: TriangleSegments, vertex: number): Point {
  return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
}

function checkPoint(point: Readonly<Point>): void {
  if (point.length !== 3 || !point.every(Number.isFinite)) {
    throw new MeshpipeError('usage', 'a position must be three finite numbers');
  }
}

function flagOf(isAtFirst: boolean, isAtSecond: boolean): number {
  if (isAtFirst && isAtSecond) return TO_BOTH;
  return isAtFirst ? TO_FIRST : TO_SECOND;
}

const keyOf = ({ low, high }: Wedge): number => edgeKey(low, high);

/** The neighbours and the wedges of one of the pair, without those that reach the other. */
function halfOf({ neighbours, wedges }: Star, other: number) {
  const apart = wedges.filter(({ low, high }) => low !== other && high !== other);
  return {
    neighbours: new Set(neighbours.filter((neighbour) => neighbour !== other)),
    wedges: new Map(apart.map((wedge) => [keyOf(wedge), wedge])),
  };
}

/** For each triangle on the edge to `second`, by its apex: whether it runs from `second`. */
function closingTriangles({ wedges }: Star, second: number): Map<number, boolean> {
  const closing = new Map<number, boolean>();
  for (const { low, high, isReversed } of wedges) {
    if (low === second) closing.set(high, isReversed);
    if (high === second) closing.set(low, !isReversed);
  }
  return closing;
}

/**
 * Merges `second` into `first`, whether an edge joins them or not. Triangles between the two
 * become edges, and edges and triangles that then coincide become one, with the first's winding.
 * @param position Default: halfway.
 * @returns What `expandVertex` needs to undo it.
 */
export function contractPair(
  mesh: TriangleSegments,
  first: number,
  second: number,
  position?: Readonly<Point>,
): VertexSplit {
  if (first === second) throw new MeshpipeError('usage', 'a contraction needs two vertices');
  if (position) checkPoint(position);
  const star = starOf(mesh, first);
  const [a, b] = [halfOf(star, second), halfOf(starOf(mesh, second), first)];
  const closing = closingTriangles(star, second);
  const neighbours = [...new Set([...a.neighbours, ...b.neighbours])].sort(byRank(mesh));
  const wedges = [...new Map([...b.wedges, ...a.wedges]).values()].sort(byRanks(mesh));
  const keys = wedges.map(keyOf);
  const split: VertexSplit = {
    first: pointOf(mesh, first),
    second: pointOf(mesh, second),
    isJoined: star.neighbours.includes(second),
    edgeFlags: neighbours.map((end) =>
      closing.has(end) ? TO_TRIANGLE : flagOf(a.neighbours.has(end), b.neighbours.has(end)),
    ),
    triangleFlags: keys.map((key) => flagOf(a.wedges.has(key), b.wedges.has(key))),
    reversals: [
      ...neighbours.flatMap((end) => closing.get(end) ?? []),
      ...keys
        .filter((key) => a.wedges.has(key) && b.wedges.has(key))
        .map((key) => a.wedges.get(key)?.isReversed !== b.wedges.get(key)?.isReversed),
    ],
  };

  const place = position ?? split.first.map((x, axis) => x / 2 + split.second[axis] / 2);
  mesh.positions.set(place, 3 * first);
  replaceStars(mesh, [first, second], {
    edges: neighbours.map((end) => [first, end]),
    triangles: wedges.map((wedge) => triangleOf(first, wedge)),
  });
  mesh[PARTS].tables.removeVertex(second);
  return split;
}

/** Why a split cannot be made of this star, or undefined if it can. */
function misfit({ neighbours, wedges }: Star, split: VertexSplit): string | undefined {
  const { edgeFlags, triangleFlags, reversals, isJoined } = split;
  if (edgeFlags.length !== neighbours.length || triangleFlags.length !== wedges.length) {
    return 'the split needs one flag for each edge and triangle there';
  }
  const isUpTo = (most: number) => (flag: number) => flag === (flag & 3) && flag <= most;
  if (!edgeFlags.every(isUpTo(TO_TRIANGLE)) || !triangleFlags.every(isUpTo(TO_BOTH))) {
    return 'a flag is out of range';
  }
  const opened = edgeFlags.filter((flag) => flag === TO_TRIANGLE).length;
  if (opened > 0 && !isJoined) return 'a triangle between the two needs an edge between them';
  if (reversals.length !== opened + triangleFlags.filter((flag) => flag === TO_BOTH).length) {
    return 'the split needs one reversal for each new triangle';
  }
  const flagTo = new Map(neighbours.map((end, i) => [end, Math.min(edgeFlags[i], TO_BOTH)]));
  const follows = (end: number, flag: number) => [flag, TO_BOTH].includes(flagTo.get(end) ?? flag);
  const isWhole = ({ low, high }: Wedge, i: number) =>
    follows(low, triangleFlags[i]) && follows(high, triangleFlags[i]);
  return wedges.every(isWhole) ? undefined : 'a triangle would go where its edges do not';
}

/**
 * Makes two vertices of one: the exact inverse of `contractPair`. `vertex` becomes the first.
 * @param onSecond Told the second's number in time for the caller to give both their ranks.
 * @returns The second. It has the number that a contraction freed last, or else a new one.
 * @throws MeshpipeError if the split does not fit the vertex, and then changes nothing.
 */
export function expandVertex(
  mesh: TriangleSegments,
  vertex: number,
  split: VertexSplit,
  onSecond?: (second: number) => void,
): number {
  const star = starOf(mesh, vertex);
  const fault = misfit(star, split);
  if (fault) throw new MeshpipeError('input', `cannot expand vertex ${vertex}: ${fault}`);
  checkPoint(split.first);
  checkPoint(split.second);
  const second = mesh[PARTS].tables.addVertex();
  mesh.positions.set(split.first, 3 * vertex);
  mesh.positions.set(split.second, 3 * second);
  onSecond?.(second);

  const edges: [number, number][] = split.isJoined ? [[vertex, second]] : [];
  const triangles: number[][] = [];
  let created = 0;
  star.neighbours.forEach((end, i) => {
    const flag = split.edgeFlags[i];
    if (flag !== TO_SECOND) edges.push([vertex, end]);
    if (flag !== TO_FIRST) edges.push([second, end]);
    if (flag !== TO_TRIANGLE) return;
    triangles.push(split.reversals[created++] ? [second, vertex, end] : [vertex, second, end]);
  });
  star.wedges.forEach((wedge, i) => {
    const flag = split.triangleFlags[i];
    const isReversed = wedge.isReversed !== (flag === TO_BOTH && split.reversals[created++]);
    if (flag !== TO_SECOND) triangles.push(triangleOf(vertex, wedge));
    if (flag !== TO_FIRST) triangles.push(triangleOf(second, { ...wedge, isReversed }));
  });
  replaceStars(mesh, [vertex, second], { edges, triangles });
  return second;
}
