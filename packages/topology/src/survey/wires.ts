import { Growable, KeyIndex, flagsAt } from '@meshpipe/core/internal';
import type { Edges } from '../edges.js';
import type { Findings } from './findings.js';
import { Relation, type Partition } from './relation.js';
import type { Standing } from './standing.js';

/** The two ends of each distinct line that is no edge of a face, and no single point. */
export function findWires(lines: Uint32Array, edges: Edges, vertexCount: number): Uint32Array {
  if (lines.length === 0) return lines;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * vertexCount + Math.max(a, b);
  const isOnLine = flagsAt(lines, vertexCount);
  const known = new KeyIndex(lines.length);
  for (let at = 0; at < edges.ends.length; at += 2) {
    const a = edges.ends[at];
    const b = edges.ends[at + 1];
    if (isOnLine[a] && isOnLine[b]) known.add(keyOf(a, b));
  }
  const wires = new Growable(new Uint32Array(lines.length));
  for (let at = 0; at < lines.length; at += 2) {
    const before = known.size;
    if (lines[at] === lines[at + 1] || known.add(keyOf(lines[at], lines[at + 1])) < before)
      continue;
    wires.push(lines[at]);
    wires.push(lines[at + 1]);
  }
  return wires.view();
}

/** Counts the wires, and gives their webs. */
export function surveyWires(wires: Uint32Array, standing: Standing, findings: Findings): Partition {
  const vertexCount = wires.length > 0 ? standing.flags.length : 0;
  const webs = new Relation(vertexCount);
  const isPresent = new Uint8Array(vertexCount);
  for (let at = 0; at < wires.length; at += 2) {
    const a = wires[at];
    const b = wires[at + 1];
    if (standing.countsEdge(a, b)) findings.note('wire', wires, at, at + 2);
    if (!standing.joinsAcross(a, b)) continue;
    isPresent[a] = isPresent[b] = 1;
    webs.unite(a, b);
  }
  return partitionVertices(webs, isPresent, standing);
}

export function partitionVertices(
  relation: Relation,
  isPresent: Uint8Array,
  standing: Standing,
): Partition {
  for (let vertex = 0; vertex < isPresent.length; vertex++) {
    if (!isPresent[vertex] || !standing.isSeam(vertex)) continue;
    relation.expose(vertex, standing.numbers[vertex]);
  }
  return relation.partition(isPresent);
}
