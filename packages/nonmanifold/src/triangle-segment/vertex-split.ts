// Vertex-pair contraction, and the expansion that undoes it.
import { MeshpipeError, NONE, type Point } from '@meshpipe/core/internal';
import { FIRST, SECOND, type StarSwap } from './star-swap.js';
import { AT_FIRST, AT_SECOND, CLOSES, CLOSES_REVERSED, type Star } from './star.js';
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

function checkVertex(mesh: TriangleSegments, vertex: number): void {
  if (mesh[PARTS].tables.hasVertex(vertex)) return;
  throw new MeshpipeError('usage', `the mesh has no vertex ${vertex}`);
}

function place({ positions }: TriangleSegments, vertex: number, point: readonly number[]): void {
  for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = point[axis];
}

function edgeFlagOf(ties: number): number {
  if (ties & CLOSES) return TO_TRIANGLE;
  if (ties === AT_FIRST) return TO_FIRST;
  return ties === AT_SECOND ? TO_SECOND : TO_BOTH;
}

/** Whether a wedge of the second vertex lies on the same neighbours as one of the first. */
function isTwin(star: Star, wedge: number): boolean {
  return wedge > 0 && star.rimOf(wedge) === star.rimOf(wedge - 1);
}

function splitOf(star: Star, first: Point, second: Point): VertexSplit {
  const edgeFlags: number[] = [];
  const triangleFlags: number[] = [];
  const reversals: boolean[] = [];
  for (let neighbour = 0; neighbour < star.neighbourCount; neighbour++) {
    const ties = star.ties[neighbour];
    edgeFlags.push(edgeFlagOf(ties));
    if (ties & CLOSES) reversals.push((ties & CLOSES_REVERSED) !== 0);
  }
  for (let wedge = 0; wedge < star.wedgeCount; wedge++) {
    if (isTwin(star, wedge)) {
      triangleFlags[triangleFlags.length - 1] = TO_BOTH;
      reversals.push(star.isReversed(wedge) !== star.isReversed(wedge - 1));
    } else {
      triangleFlags.push(star.isAtSecond(wedge) ? TO_SECOND : TO_FIRST);
    }
  }
  return { first, second, isJoined: star.isJoined, edgeFlags, triangleFlags, reversals };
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
  checkVertex(mesh, first);
  checkVertex(mesh, second);
  const { tables, star, swap } = mesh[PARTS];
  star.read(first, second);
  const split = splitOf(star, pointOf(mesh, first), pointOf(mesh, second));
  place(mesh, first, position ?? split.first.map((x, axis) => x / 2 + split.second[axis] / 2));

  swap.begin(first, second);
  for (let wedge = 0; wedge < star.wedgeCount; wedge++) {
    if (isTwin(star, wedge)) continue;
    swap.addTriangle(FIRST, star.lowOf(wedge), star.highOf(wedge), star.isReversed(wedge));
  }
  for (let neighbour = 0; neighbour < star.neighbourCount; neighbour++) {
    swap.addEdge(FIRST, neighbour);
  }
  swap.finish();
  tables.removeVertex(second);
  return split;
}

const isFlag = (flag: number, most: number): boolean => flag === (flag & 3) && flag <= most;
const leadsTo = (edgeFlag: number, flag: number): boolean =>
  edgeFlag >= TO_BOTH || edgeFlag === flag;

/** Why a split cannot be made of this star, or undefined if it can. */
function misfit(star: Star, split: VertexSplit): string | undefined {
  const { edgeFlags, triangleFlags } = split;
  if (edgeFlags.length !== star.neighbourCount || triangleFlags.length !== star.wedgeCount) {
    return 'the split needs one flag for each edge and triangle there';
  }
  let created = 0;
  for (const flag of edgeFlags) {
    if (!isFlag(flag, TO_TRIANGLE)) return 'a flag is out of range';
    if (flag === TO_TRIANGLE) created++;
  }
  if (created > 0 && !split.isJoined) {
    return 'a triangle between the two needs an edge between them';
  }
  for (let wedge = 0; wedge < star.wedgeCount; wedge++) {
    const flag = triangleFlags[wedge];
    if (!isFlag(flag, TO_BOTH)) return 'a flag is out of range';
    if (flag === TO_BOTH) created++;
    const atLow = edgeFlags[star.lowOf(wedge)];
    const atHigh = edgeFlags[star.highOf(wedge)];
    if (!leadsTo(atLow, flag) || !leadsTo(atHigh, flag)) {
      return 'a triangle would go where its edges do not';
    }
  }
  if (split.reversals.length !== created)
    return 'the split needs one reversal for each new triangle';
  return undefined;
}

function addSimplices(swap: StarSwap, star: Star, split: VertexSplit): void {
  const { edgeFlags, triangleFlags, reversals } = split;
  let created = 0;
  for (let neighbour = 0; neighbour < edgeFlags.length; neighbour++) {
    if (edgeFlags[neighbour] !== TO_TRIANGLE) continue;
    swap.addTriangle(FIRST, SECOND, neighbour, reversals[created++]);
  }
  for (let wedge = 0; wedge < triangleFlags.length; wedge++) {
    const flag = triangleFlags[wedge];
    const low = star.lowOf(wedge);
    const high = star.highOf(wedge);
    const isReversed = star.isReversed(wedge);
    const isTurned = flag === TO_BOTH && reversals[created++];
    if (flag !== TO_SECOND) swap.addTriangle(FIRST, low, high, isReversed);
    if (flag !== TO_FIRST) swap.addTriangle(SECOND, low, high, isReversed !== isTurned);
  }
  if (split.isJoined) swap.addEdge(FIRST, SECOND);
  for (let neighbour = 0; neighbour < edgeFlags.length; neighbour++) {
    if (edgeFlags[neighbour] !== TO_SECOND) swap.addEdge(FIRST, neighbour);
    if (edgeFlags[neighbour] !== TO_FIRST) swap.addEdge(SECOND, neighbour);
  }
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
  checkVertex(mesh, vertex);
  const { tables, star, swap } = mesh[PARTS];
  star.read(vertex, NONE);
  const fault = misfit(star, split);
  if (fault) throw new MeshpipeError('input', `cannot expand vertex ${vertex}: ${fault}`);
  checkPoint(split.first);
  checkPoint(split.second);
  const second = tables.addVertex();
  place(mesh, vertex, split.first);
  place(mesh, second, split.second);
  onSecond?.(second);

  swap.begin(vertex, second);
  addSimplices(swap, star, split);
  swap.finish();
  return second;
}
