// Values halfway along edges. None depends on an edge's direction, so all who hold it agree.
import {
  allocateLike,
  blendRows,
  copyRow,
  gatherRows,
  type Attribute,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';

const HALVES = Float64Array.of(0.5, 0.5);

/** Row by row, with NaN last. */
export function precedes({ values, size }: Attribute, a: number, b: number): boolean {
  for (let k = 0; k < size; k++) {
    const ofA = values[a * size + k];
    const ofB = values[b * size + k];
    if (ofA !== ofB && !Object.is(ofA, ofB)) return ofA < ofB || Number.isNaN(ofB);
  }
  return true;
}

/** A row for each two of `ends`. A label is not blended: the lesser one is inherited. */
export function blendEnds(attribute: Attribute, ends: Uint32Array): Attribute {
  const pairs = { ...attribute, values: gatherRows(attribute.values, attribute.size, ends) };
  const rows = new Int32Array(2);
  // Row `edge` is written only after the rows of all edges up to it have been read.
  for (let edge = 0; 2 * edge < ends.length; edge++) {
    rows[0] = precedes(pairs, 2 * edge, 2 * edge + 1) ? 2 * edge : 2 * edge + 1;
    rows[1] = rows[0] ^ 1;
    if (attribute.blend === 'inherit') copyRow(pairs, rows[0], edge);
    else blendRows(pairs, rows, HALVES, edge);
  }
  return { ...attribute, values: pairs.values.subarray(0, pairs.values.length / 2) };
}

export function middlePositions(positions: Positions, ends: Uint32Array): Positions {
  const middles = allocateLike(positions, (3 * ends.length) / 2);
  for (let end = 0, at = 0; end < ends.length; end += 2) {
    const a = 3 * ends[end];
    const b = 3 * ends[end + 1];
    for (let k = 0; k < 3; k++) middles[at++] = 0.5 * positions[a + k] + 0.5 * positions[b + k];
  }
  return middles;
}

/** A vertex for each two of `ends`. */
export function midpointsOf(vertices: Vertices, ends: Uint32Array): Vertices {
  return {
    positions: middlePositions(vertices.positions, ends),
    vertexAttributes: vertices.vertexAttributes.map((attribute) => blendEnds(attribute, ends)),
  };
}
