import { concatArrays } from './arrays.js';
import { concatAttributes, gatherAttributes, sliceAttributes } from './attributes.js';
import { countVertices, type Vertices } from './mesh.js';
import { gatherRows } from './rows.js';

export function selectVertices(vertices: Vertices, chosen: Uint32Array): Vertices {
  return {
    positions: gatherRows(vertices.positions, 3, chosen),
    vertexAttributes: gatherAttributes(vertices.vertexAttributes, chosen),
    vertexNumbers: vertices.vertexNumbers && gatherRows(vertices.vertexNumbers, 1, chosen),
  };
}

/** Vertices `start` up to `end`, not copied. */
export function sliceVertices(vertices: Vertices, start: number, end: number): Vertices {
  return {
    positions: vertices.positions.subarray(3 * start, 3 * end),
    vertexAttributes: sliceAttributes(vertices.vertexAttributes, start, end),
    vertexNumbers: vertices.vertexNumbers?.subarray(start, end),
  };
}

/** The joined numbers if every part has them. */
export function concatNumbers(
  parts: readonly (Float64Array | undefined)[],
): Float64Array | undefined {
  return parts.every((numbers) => numbers !== undefined) ? concatArrays(parts) : undefined;
}

export function concatVertices(parts: readonly Vertices[]): Vertices {
  if (parts.length === 0) return { positions: new Float64Array(0), vertexAttributes: [] };
  const filled = parts.filter((part) => part.positions.length > 0);
  const joined = filled.length > 0 ? filled : [parts[0]];
  return {
    positions: concatArrays(joined.map((part) => part.positions)),
    vertexAttributes: concatAttributes(
      joined.map((part) => part.vertexAttributes),
      joined.map(countVertices),
    ),
    vertexNumbers: concatNumbers(joined.map((part) => part.vertexNumbers)),
  };
}
