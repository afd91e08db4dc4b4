import { NONE } from '@meshpipe/core/internal';
import type { EdgeLists } from './edge-lists.js';
import type { WingLists } from './wing-lists.js';

/**
 * The link condition: the links of the two ends meet in the edge's tips and nowhere else. Then a
 * collapse merges nothing but the sides of the faces that it closes.
 */
export function meetsLinkCondition(edges: EdgeLists, wings: WingLists, edge: number): boolean {
  const a = edges.ends[2 * edge];
  const b = edges.ends[2 * edge + 1];
  let commonNeighbours = 0;
  for (let spoke = edges.first(a); spoke !== NONE; spoke = edges.next(spoke, a)) {
    const parallel = spoke === edge ? NONE : edges.find(b, edges.otherEnd(spoke, a));
    if (parallel === NONE) continue;
    if (wings.find(spoke, b) === NONE || haveCommonTip(wings, spoke, parallel)) return false;
    commonNeighbours++;
  }
  // There are fewer only if a face on the edge is repeated.
  return commonNeighbours === wings.count(edge);
}

function haveCommonTip(wings: WingLists, edge: number, other: number): boolean {
  const start = wings.start(edge);
  for (let slot = start; slot < start + wings.count(edge); slot++) {
    if (wings.find(other, wings.tip(slot)) !== NONE) return true;
  }
  return false;
}

/** The two other sides of the face become the one at the kept vertex. */
function closeFace(edges: EdgeLists, wings: WingLists, kept: number, removed: number, tip: number) {
  const staying = edges.find(kept, tip);
  const going = edges.find(removed, tip);
  wings.remove(staying, wings.find(staying, removed));
  wings.remove(going, wings.find(going, kept));
  const isTurned = (edges.ends[2 * staying] === tip) !== (edges.ends[2 * going] === tip);
  wings.append(going, staying, isTurned);
  edges.remove(going);
}

/** A face of the removed vertex is also a wing of the edge opposite to it. */
function renameTips(edges: EdgeLists, wings: WingLists, kept: number, removed: number): void {
  for (let spoke = edges.first(removed); spoke !== NONE; spoke = edges.next(spoke, removed)) {
    const neighbour = edges.otherEnd(spoke, removed);
    if (neighbour === kept) continue;
    const start = wings.start(spoke);
    for (let slot = start; slot < start + wings.count(spoke); slot++) {
      const tip = wings.tip(slot);
      if (tip === kept || tip < neighbour) continue;
      const wing = wings.find(edges.find(neighbour, tip), removed);
      wings.set(wing, kept, wings.isReversed(wing), wings.side(wing));
    }
  }
}

/** `meetsLinkCondition` must hold. */
export function collapseEdge(edges: EdgeLists, wings: WingLists, edge: number, kept: number): void {
  const removed = edges.otherEnd(edge, kept);
  renameTips(edges, wings, kept, removed);
  const start = wings.start(edge);
  for (let slot = start; slot < start + wings.count(edge); slot++) {
    closeFace(edges, wings, kept, removed, wings.tip(slot));
  }
  edges.remove(edge);
  edges.transfer(removed, kept);
}
