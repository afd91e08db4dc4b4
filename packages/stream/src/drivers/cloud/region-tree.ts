// The k-d tree of a partition, as a sweep climbs it. Whatever is not in a node is in the siblings
// of the node and of its ancestors, so a few boxes tell a kernel where all other points are:
//
//     +-------+-------+---------------+
//     | node  |   1   |               |
//     +-------+-------+       3       |
//     |       2       |               |
//     +---------------+---------------+
import { isEmptyBounds, uniteBounds, type Bounds } from '@meshpipe/core/internal';
import type { Partition } from '../../chunks/partition.js';
import type { Surroundings } from './kernel.js';

export interface RegionNode {
  /** The first of its regions. */
  readonly start: number;
  /** Of its points. */
  readonly bounds: Bounds;
  readonly split?: {
    readonly axis: number;
    readonly plane: number;
    readonly halves: readonly [RegionNode, RegionNode];
  };
}

/** @param boundsOfRegion Of the points in each. */
export function buildRegionTree(
  { axes, planes }: Partition,
  boundsOfRegion: readonly Bounds[],
): RegionNode {
  function build(start: number, end: number): RegionNode {
    if (end - start === 1) return { start, bounds: boundsOfRegion[start] };
    const middle = (start + end) >> 1;
    const halves = [build(start, middle), build(middle, end)] as const;
    const bounds = uniteBounds(halves[0].bounds, halves[1].bounds);
    return { start, bounds, split: { axis: axes[middle], plane: planes[middle], halves } };
  }
  return build(0, planes.length);
}

export function surroundingsOf(target: RegionNode, root: RegionNode): Surroundings {
  const room = new Float64Array(6).fill(-Infinity, 0, 3).fill(Infinity, 3);
  const elsewhere: number[] = [];
  for (let node = root; node !== target && node.split;) {
    const { axis, plane, halves } = node.split;
    const isUpper = target.start >= halves[1].start;
    if (isUpper) room[axis] = Math.max(room[axis], plane);
    else room[3 + axis] = Math.min(room[3 + axis], plane);
    const { bounds } = halves[isUpper ? 0 : 1];
    if (!isEmptyBounds(bounds)) elsewhere.push(...bounds.min, ...bounds.max);
    node = halves[isUpper ? 1 : 0];
  }
  return { room, elsewhere: Float64Array.from(elsewhere) };
}

export function leavesOf(node: RegionNode): RegionNode[] {
  return node.split ? node.split.halves.flatMap(leavesOf) : [node];
}

/**
 * The nodes to sweep next: the highest that fit `capacity`, and those whose halves are both swept.
 * @param carriedBy The points that each node swept so far has left.
 */
export function nextJoins(
  root: RegionNode,
  carriedBy: ReadonlyMap<RegionNode, number>,
  capacity: number,
): { node: RegionNode; parts: RegionNode[] }[] {
  const sweptUnder = (node: RegionNode): RegionNode[] =>
    carriedBy.has(node) || !node.split ? [node] : node.split.halves.flatMap(sweptUnder);
  if (carriedBy.has(root) || !root.split) return [];
  const parts = sweptUnder(root);
  const load = parts.reduce((sum, part) => sum + (carriedBy.get(part) ?? 0), 0);
  if (parts.length === 2 || load <= capacity) return [{ node: root, parts }];
  return root.split.halves.flatMap((half) => nextJoins(half, carriedBy, capacity));
}
