// The cost models that papers print, with pointers and coordinates of 4 bytes.
import type { Size } from './size.js';

export interface PublishedCost {
  readonly name: string;
  readonly source: string;
  readonly bytes: number;
  /** Whether `bytes` has the positions in it. */
  readonly withPositions: boolean;
  /** Of its edges and faces alone, where the paper compares those. */
  readonly edgeAndFaceBytes?: number;
  /** A model of the time for all nine relations: 1 if direct, 2 if indirect, 3 if rebuilt. */
  readonly access?: number;
}

/**
 * Silva and Gomes, tables 1 and 3 to 5. The bytes of a triangle are `fixed + byDegree * k`, and the
 * letters are the relations from a vertex, an edge and a face to those three.
 */
const BY_TRIANGLE = [
  { name: 'triangle-list', fixed: 18, byDegree: 0, access: 'RRR RRR DDR' },
  { name: 'star-vertex', fixed: 10, byDegree: 4, access: 'DDI RRR RRR' },
  { name: 'beds', fixed: 30, byDegree: 2, access: 'IDI DID RRR', faceBytes: 0 },
  { name: 'tri-edge', fixed: 36, byDegree: 0, access: 'RRR RRR DDR' },
  { name: 'directed-edges', fixed: 44, byDegree: 0, access: 'RRR DRD RDI' },
  { name: 'aif', fixed: 42, byDegree: 2, access: 'IDI DID IDI', faceBytes: 12 },
  { name: 'winged-edge', fixed: 60, byDegree: 0, access: 'III DID III' },
];

/** Liu, Tang and Joneja, "Space efficiency and scalability". */
const BY_EDGE = [
  { name: 'dcel', bytes: 24 },
  { name: 'half-edge', bytes: 40 },
  { name: 'half-edge-lean', bytes: 32 },
  { name: 'pder-minimal', bytes: 12, edgeLimit: 65_535 },
  { name: 'pder-lean', bytes: 40 },
  { name: 'pder', bytes: 56 },
  { name: 'pder-full', bytes: 80 },
];

const accessTime = (letters: string): number =>
  [...letters].reduce((sum, letter) => sum + ' DIR'.indexOf(letter), 0);

function byTriangle({ triangles, triangleEdges, vertices }: Size): PublishedCost[] {
  const degree = (2 * triangleEdges) / vertices;
  return BY_TRIANGLE.map(({ name, fixed, byDegree, access, faceBytes }) => ({
    name,
    source: 'Silva and Gomes',
    bytes: Math.round((fixed + byDegree * degree) * triangles),
    withPositions: true,
    ...(faceBytes !== undefined && {
      edgeAndFaceBytes: 16 * triangleEdges + faceBytes * triangles,
    }),
    access: accessTime(access),
  }));
}

function byEdge({ edges }: Size): PublishedCost[] {
  return BY_EDGE.filter(({ edgeLimit = Infinity }) => edges < edgeLimit).map(({ name, bytes }) => ({
    name,
    source: 'Liu, Tang and Joneja',
    bytes: bytes * edges,
    withPositions: false,
  }));
}

function triangleSegments({ vertices, triangles, wires, fans, wings }: Size): PublishedCost {
  const flags = Math.ceil((2 * vertices + 3 * triangles) / 8);
  return {
    name: 'triangle-segments',
    source: 'De Floriani, Magillo, Puppo and Sobrero',
    bytes: 16 * vertices + 24 * (triangles + wires) + 8 * fans + 4 * wings + flags,
    withPositions: true,
  };
}

/** All are models of surfaces. */
export function publishedCosts(size: Size): PublishedCost[] {
  if (size.dimension !== 2) return [];
  return [...byTriangle(size), ...byEdge(size), triangleSegments(size)];
}
