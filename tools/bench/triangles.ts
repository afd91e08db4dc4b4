// The benchmark's own small mesh code. It shares nothing with the product, so that neither the
// inputs nor the checks of a result depend on what is being measured.
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';

export interface Triangles {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

const FACE_BYTES = 13;
const HEADER_END = 'end_header\n';

function plyHeader(vertexCount: number, faceCount: number): string {
  return [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${vertexCount}`,
    ...['x', 'y', 'z'].map((axis) => `property float ${axis}`),
    `element face ${faceCount}`,
    'property list uchar int vertex_indices',
    HEADER_END,
  ].join('\n');
}

export function writePly(path: string, { positions, indices }: Triangles): void {
  const faceCount = indices.length / 3;
  const faces = new DataView(new ArrayBuffer(faceCount * FACE_BYTES));
  for (let face = 0; face < faceCount; face++) {
    faces.setUint8(face * FACE_BYTES, 3);
    for (let corner = 0; corner < 3; corner++) {
      faces.setUint32(face * FACE_BYTES + 1 + 4 * corner, indices[3 * face + corner], true);
    }
  }
  const file = openSync(path, 'w');
  for (const part of [plyHeader(positions.length / 3, faceCount), positions, faces]) {
    writeFileSync(file, part);
  }
  closeSync(file);
}

function splitPly(bytes: Buffer): { vertexCount: number; faceCount: number; body: Buffer } {
  const bodyStart = bytes.indexOf(HEADER_END) + HEADER_END.length;
  const header = bytes.toString('latin1', 0, bodyStart);
  const countOf = (element: string) => Number(header.match(`element ${element} (\\d+)`)?.[1] ?? 0);
  return {
    vertexCount: countOf('vertex'),
    faceCount: countOf('face'),
    body: bytes.subarray(bodyStart),
  };
}

/** Reads a little-endian PLY of float positions and triangles, and nothing else. */
export function readPly(path: string): Triangles {
  const { vertexCount, faceCount, body } = splitPly(readFileSync(path));
  const positions = new Float32Array(3 * vertexCount);
  if (body.length !== positions.byteLength + faceCount * FACE_BYTES) {
    throw new Error(`${path} is not a binary PLY of float positions and triangles`);
  }
  body.copy(new Uint8Array(positions.buffer), 0, 0, positions.byteLength);
  const faces = new DataView(body.buffer, body.byteOffset + positions.byteLength);
  const indices = new Uint32Array(3 * faceCount);
  for (let face = 0; face < faceCount; face++) {
    for (let corner = 0; corner < 3; corner++) {
      indices[3 * face + corner] = faces.getUint32(face * FACE_BYTES + 1 + 4 * corner, true);
    }
  }
  return { positions, indices };
}

/** Parses a text PLY of positions and triangles, and nothing else. */
export function parseTextPly(bytes: Buffer): Triangles {
  const { vertexCount, body } = splitPly(bytes);
  const numbers = body.toString('latin1').trim().split(/\s+/).map(Number);
  const faceRows = numbers.slice(3 * vertexCount);
  return {
    positions: Float32Array.from(numbers.slice(0, 3 * vertexCount)),
    indices: Uint32Array.from(faceRows.filter((_, at) => at % 4 !== 0)),
  };
}

/** Merges equal positions, and drops the faces that then repeat a vertex. */
export function weldExactly({ positions, indices }: Triangles): Triangles {
  const vertexAt = new Map<string, number>();
  const kept: number[] = [];
  const welded = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const position = positions.subarray(3 * vertex, 3 * vertex + 3);
    const key = position.join();
    if (!vertexAt.has(key)) {
      vertexAt.set(key, vertexAt.size);
      kept.push(...position);
    }
    return vertexAt.get(key) ?? 0;
  });
  const faces: number[] = [];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = indices.subarray(at, at + 3).map((vertex) => welded[vertex]);
    if (a !== b && b !== c && c !== a) faces.push(a, b, c);
  }
  return { positions: Float32Array.from(kept), indices: Uint32Array.from(faces) };
}

/** A number that names the undirected edge; exact while there are under 2^26 vertices. */
const edgeKey = (a: number, b: number) => Math.min(a, b) * 2 ** 26 + Math.max(a, b);

/** Splits each triangle into four at the midpoints of its edges. */
export function subdivide({ positions, indices }: Triangles): Triangles {
  const grown = new Float32Array(positions.length + 3 * indices.length);
  grown.set(positions);
  let vertexCount = positions.length / 3;
  const midpoints = new Map<number, number>();

  function midpoint(a: number, b: number): number {
    const known = midpoints.get(edgeKey(a, b));
    if (known !== undefined) return known;
    for (let axis = 0; axis < 3; axis++) {
      grown[3 * vertexCount + axis] = (positions[3 * a + axis] + positions[3 * b + axis]) / 2;
    }
    midpoints.set(edgeKey(a, b), vertexCount);
    return vertexCount++;
  }

  const split = new Uint32Array(4 * indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [indices[at], indices[at + 1], indices[at + 2]];
    const [ab, bc, ca] = [midpoint(a, b), midpoint(b, c), midpoint(c, a)];
    split.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * at);
  }
  return { positions: grown.slice(0, 3 * vertexCount), indices: split };
}

/** Edges with more than two triangles. */
export function countNonManifoldEdges({ indices }: Triangles): number {
  const keys = Float64Array.from(indices, (vertex, corner) =>
    edgeKey(vertex, indices[corner % 3 === 2 ? corner - 2 : corner + 1]),
  ).sort();
  return keys.filter((key, at) => key === keys[at + 2] && key !== keys[at - 1]).length;
}
