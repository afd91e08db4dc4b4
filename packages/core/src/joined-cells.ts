// What a cell that is joined from others takes from them, in any dimension.
//
// It gets its index only when its place in the output is known. Until then it goes by the number of
// its first member, its *leader*, which it carries as an attribute wherever it goes.
import { NONE, numberRange } from './arrays.js';
import { blendRows } from './attribute-rows.js';
import { createAttribute, findAttribute, type Attribute } from './attributes.js';
import { blockLength, type CellBlock, type Mesh } from './mesh.js';
import { gatherRows, type Groups } from './rows.js';
import { isScratch } from './scratch.js';

/** One more than the leader, so that 0 is left for other cells. No file can give this name. */
const LEADER = 'leader\0';

/** What no joined cell may cross: labels, which cannot be blended, and the seams of textures. */
export function guardedOf(
  attributes: readonly Attribute[],
  ignore: readonly string[],
): Attribute[] {
  return attributes
    .filter(({ name, blend }) => blend === 'inherit' || name === 'uv')
    .filter((attribute) => !ignore.includes(attribute.name) && !isScratch(attribute));
}

/** Scales the weights of each group to a sum of 1, unless all are 0. */
function sharesOf(weights: Float64Array, starts: Uint32Array): Float64Array {
  const shares = new Float64Array(weights.length);
  for (let group = 0; group + 1 < starts.length; group++) {
    const end = starts[group + 1];
    let total = 0;
    for (let at = starts[group]; at < end; at++) total += weights[at];
    for (let at = starts[group]; at < end && total > 0; at++) shares[at] = weights[at] / total;
  }
  return shares;
}

/**
 * One row for each group of rows. A label is that of the first.
 * @param weights One for each member.
 */
export function mergeRows(
  attribute: Attribute,
  { starts, members }: Groups,
  weights: Float64Array,
): Attribute {
  const firsts = gatherRows(members, 1, starts.subarray(0, -1));
  const merged = { ...attribute, values: attribute.values.slice() };
  if (attribute.blend !== 'inherit') {
    const rows = new Int32Array(members);
    const shares = sharesOf(weights, starts);
    firsts.forEach((first, group) => {
      const start = starts[group];
      const end = starts[group + 1];
      blendRows(merged, rows.subarray(start, end), shares.subarray(start, end), first);
    });
  }
  return { ...attribute, values: gatherRows(merged.values, attribute.size, firsts) };
}

/** Numbers the cells of each block from 0. */
export function numberEachBlock(mesh: Mesh): Mesh {
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellNumbers: numberRange(0, blockLength(block)),
  }));
  return { ...mesh, cells };
}

export interface LedCells {
  readonly block: CellBlock;
  /** Pairs of a member's number and its leader, which is NONE for one that was left out. */
  readonly memberships: Float64Array;
}

/**
 * @param groups The members of each cell of `block`.
 * @param numbers The number of each member.
 * @param leftOut The numbers of those that are in no cell.
 */
export function withLeaders(
  block: CellBlock,
  { starts, members }: Groups,
  numbers: Float64Array = new Float64Array(0),
  leftOut: Float64Array = new Float64Array(0),
): LedCells {
  const leaders = new Float64Array(blockLength(block));
  const memberships = new Float64Array(2 * (members.length + leftOut.length)).fill(NONE);
  for (let cell = 0; cell < leaders.length; cell++) {
    const leader = numbers[members[starts[cell]]];
    leaders[cell] = leader + 1;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      memberships[2 * at] = numbers[members[at]];
      memberships[2 * at + 1] = leader;
    }
  }
  leftOut.forEach((number, i) => (memberships[2 * (members.length + i)] = number));
  const cellAttributes = [...block.cellAttributes, createAttribute(LEADER, 1, leaders, 'inherit')];
  return { block: { ...block, cellAttributes }, memberships };
}

/** The leader of each cell, or NONE for one that was not joined. */
export function leadersOf(block: CellBlock | undefined): Float64Array {
  if (!block) return new Float64Array(0);
  const stored = findAttribute(block.cellAttributes, LEADER)?.values;
  return new Float64Array(blockLength(block)).map((_, cell) => (stored?.[cell] ?? 0) - 1);
}

export function withoutLeaders(mesh: Mesh): Mesh {
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: block.cellAttributes.filter(({ name }) => name !== LEADER),
  }));
  return { ...mesh, cells };
}

/** For each member, which must be numbered from 0, the index of its cell in `block`, or NONE. */
export function cellOfEachMember(
  block: CellBlock | undefined,
  memberships: Float64Array,
): Int32Array {
  const cellOf = new Int32Array(memberships.length / 2).fill(NONE);
  leadersOf(block).forEach((leader, cell) => {
    if (leader !== NONE) cellOf[leader] = cell;
  });
  for (let at = 0; at < memberships.length; at += 2) {
    if (memberships[at + 1] !== NONE) cellOf[memberships[at]] = cellOf[memberships[at + 1]];
  }
  return cellOf;
}
