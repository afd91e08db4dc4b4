import { NONE, gatherRows, range } from '@meshpipe/core/internal';
import { matchLines, type Edges } from '../edges.js';
import type { Findings } from './findings.js';
import { Relation, type Partition } from './relation.js';
import type { Standing } from './standing.js';

/** The two ends of each distinct line that is no edge of a face, and no single point. */
export function findWires(lines: Uint32Array, edges: Edges): Uint32Array {
  const { edgeOf, isRepeat } = matchLines(edges, lines);
  const isWire = (line: number): boolean =>
    edgeOf[line] === NONE && !isRepeat[line] && lines[2 * line] !== lines[2 * line + 1];
  return gatherRows(lines, 2, range(0, edgeOf.length).filter(isWire));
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

function exposeSeams(relation: Relation, isPresent: Uint8Array, standing: Standing): void {
  for (let vertex = 0; vertex < isPresent.length; vertex++) {
    if (!isPresent[vertex] || !standing.isSeam(vertex)) continue;
    relation.expose(vertex, standing.numbers[vertex]);
  }
}

export function partitionVertices(
  relation: Relation,
  isPresent: Uint8Array,
  standing: Standing,
): Partition {
  exposeSeams(relation, isPresent, standing);
  return relation.partition(isPresent);
}
