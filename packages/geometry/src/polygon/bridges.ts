// Joins each hole to the outer ring by a pair of edges, so that one ring is left. The method is
// Eberly's (Triangulation by Ear Clipping), and takes time holes × corners.
import { NONE } from '@meshpipe/core/internal';
import type { Outline } from './outline.js';

/** Whether the way from `node` to `target` starts inside the polygon or along its border. */
function opensTowards(outline: Outline, node: number, target: number): boolean {
  const before = outline.stepAway(node, outline.previous);
  const after = outline.stepAway(node, outline.next);
  const isLeftOfIncoming = outline.side(before, node, target) >= 0;
  const isLeftOfOutgoing = outline.side(node, after, target) >= 0;
  return outline.side(before, node, after) > 0
    ? isLeftOfIncoming && isLeftOfOutgoing
    : isLeftOfIncoming || isLeftOfOutgoing;
}

/** A node of the outer ring that the hole touches with `hole`, or NONE. */
function findTouch(outline: Outline, hole: number): number {
  const onward = outline.stepAway(hole, outline.next);
  let node = 0;
  do {
    const touches = outline.compare(node, hole) === 0;
    if (touches && opensTowards(outline, node, onward)) return node;
    node = outline.next[node];
  } while (node !== 0);
  return NONE;
}

/** The start of the first edge that a ray from `hole` to the left meets from inside, or NONE. */
function castLeft(outline: Outline, hole: number): number {
  const { x, y, next } = outline;
  let nearest = NONE;
  let nearestX = -Infinity;
  let top = 0;
  do {
    const bottom = next[top];
    const spans = y[top] >= y[hole] && y[hole] >= y[bottom] && y[top] > y[bottom];
    if (spans && outline.side(top, bottom, hole) >= 0) {
      const share = (y[top] - y[hole]) / (y[top] - y[bottom]);
      const hitX = x[top] - x[hole] + share * (x[bottom] - x[top]);
      if (hitX > nearestX) {
        nearest = top;
        nearestX = hitX;
      }
    }
    top = bottom;
  } while (top !== 0);
  return nearest;
}

/** The left end of the edge that the ray met or, if nodes hide it, the one nearest the ray. */
function findVisible(outline: Outline, hole: number, top: number): number {
  const { x, y, next } = outline;
  const bottom = next[top];
  const takesTop = y[top] === y[hole] || (y[bottom] !== y[hole] && x[top] < x[bottom]);
  let best = takesTop ? top : bottom;
  const upwards = y[best] >= y[hole] ? 1 : -1;
  let node = 0;
  do {
    const isCandidate =
      x[node] <= x[hole] &&
      upwards * (y[node] - y[hole]) >= 0 &&
      outline.side(top, bottom, node) >= 0 &&
      outline.compare(node, hole) !== 0;
    if (isCandidate && opensTowards(outline, node, hole)) {
      const turn = upwards * outline.side(hole, best, node);
      const isNearer =
        x[node] >= x[best] && Math.abs(y[node] - y[hole]) <= Math.abs(y[best] - y[hole]);
      if (turn > 0 || (turn === 0 && isNearer)) best = node;
    }
    node = next[node];
  } while (node !== 0);
  return best;
}

function findAnchor(outline: Outline, hole: number): number {
  const touch = findTouch(outline, hole);
  if (touch !== NONE) return touch;
  const edge = castLeft(outline, hole);
  return edge === NONE ? NONE : findVisible(outline, hole, edge);
}

/**
 * A hole with no part of the polygon to its left is outside it, and is left out.
 * @param holes The leftmost node of each. Sorted in place.
 */
export function bridgeHoles(outline: Outline, holes: Uint32Array): void {
  holes.sort((a, b) => outline.compare(a, b) || a - b);
  for (const hole of holes) {
    const anchor = findAnchor(outline, hole);
    if (anchor === NONE) continue;
    const holeAgain = outline.duplicate(hole);
    const anchorAgain = outline.duplicate(anchor);
    outline.link(outline.previous[hole], holeAgain);
    outline.link(holeAgain, anchorAgain);
    outline.link(anchorAgain, outline.next[anchor]);
    outline.link(anchor, hole);
  }
}
