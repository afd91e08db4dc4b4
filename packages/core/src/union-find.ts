import { NONE } from './arrays.js';

/** Union-find with path halving. A root is its own parent, and the least member of its set. */
export function findRoot(parents: Uint32Array, member: number): number {
  let at = member;
  while (parents[at] !== at) at = parents[at] = parents[parents[at]];
  return at;
}

export function unite(parents: Uint32Array, a: number, b: number): void {
  const rootA = findRoot(parents, a);
  const rootB = findRoot(parents, b);
  parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
}

/** For union-find with a parity bit. A link is twice the parent, plus 1 if the two differ. */
export function createParityLinks(count: number): Uint32Array {
  const links = new Uint32Array(count);
  for (let member = 0; member < count; member++) links[member] = 2 * member;
  return links;
}

/** Twice the root, which is the least member of the set, plus 1 if `member` differs from it. */
export function findWithParity(links: Uint32Array, member: number): number {
  let at = member;
  let parity = 0;
  while (links[at] >>> 1 !== at) {
    const toGrandparent = links[links[at] >>> 1] ^ (links[at] & 1);
    links[at] = toGrandparent;
    parity ^= toGrandparent & 1;
    at = toGrandparent >>> 1;
  }
  return 2 * at + parity;
}

/**
 * @param parity 1 if `a` and `b` differ.
 * @returns False, and changes nothing, if they were already joined with the other parity.
 */
export function uniteWithParity(links: Uint32Array, a: number, b: number, parity: number): boolean {
  const foundA = findWithParity(links, a);
  const foundB = findWithParity(links, b);
  const rootA = foundA >>> 1;
  const rootB = foundB >>> 1;
  const between = (foundA ^ foundB ^ parity) & 1;
  if (rootA === rootB) return between === 0;
  links[Math.max(rootA, rootB)] = 2 * Math.min(rootA, rootB) + between;
  return true;
}

/** The root of each member, which serves as `parents`, and 1 where the member differs from it. */
export function splitParities(links: Uint32Array): { roots: Uint32Array; parities: Uint8Array } {
  const roots = new Uint32Array(links.length);
  const parities = new Uint8Array(links.length);
  for (let member = 0; member < links.length; member++) {
    const parent = links[member] >>> 1;
    // A parent comes before its children, so it is done.
    roots[member] = parent === member ? member : roots[parent];
    parities[member] = parities[parent] ^ (links[member] & 1);
  }
  return { roots, parities };
}

export interface NumberedClasses {
  /** NONE for a member that is left out. */
  readonly classOf: Int32Array;
  readonly count: number;
  /** The classes below this have an open member. */
  readonly openCount: number;
}

/**
 * Numbers the sets 0, 1, 2, …: first those of `openMembers`, then the rest by their least member.
 * @param isPresent 0 for each member to leave out. It must be alone in its set.
 */
export function numberClasses(
  parents: Uint32Array,
  openMembers: Uint32Array = new Uint32Array(0),
  isPresent?: Uint8Array,
): NumberedClasses {
  const classOf = new Int32Array(parents.length).fill(NONE);
  let count = 0;
  for (let i = 0; i < openMembers.length; i++) {
    const root = findRoot(parents, openMembers[i]);
    if (classOf[root] === NONE && isPresent?.[root] !== 0) classOf[root] = count++;
  }
  const openCount = count;
  for (let member = 0; member < parents.length; member++) {
    if (parents[member] !== member) classOf[member] = classOf[parents[member]];
    else if (classOf[member] === NONE && isPresent?.[member] !== 0) classOf[member] = count++;
  }
  return { classOf, count, openCount };
}
