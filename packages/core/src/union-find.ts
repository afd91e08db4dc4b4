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
