// Our data structures. A new one is a row here, and a builder in test/structures.test.ts.
import { pembBytes } from '@meshpipe/compact-codecs/internal/pemb';
import type { Size, Trait } from './size.js';

export interface Structure {
  readonly name: string;
  takes(size: Size): boolean;
  /** Of its arrays once it is built, without positions and attributes. */
  bytes(size: Size): number;
  /** What it cuts up, parts or leaves out. */
  readonly changes?: readonly Trait[];
  /** With any of these, `bytes` is only near the truth. */
  readonly blurredBy?: readonly Trait[];
  /** Only a build can tell its exact size. */
  readonly isEstimate?: true;
}

const isSurface = ({ dimension }: Size): boolean => dimension === 2;
const isSurfaceOrWires = ({ dimension }: Size): boolean => dimension === 1 || dimension === 2;
const suitsTetraTable = ({ tetrahedra, has }: Size): boolean =>
  tetrahedra > 0 && !has.nonManifoldFaces;

const SEAMS: readonly Trait[] = ['nonManifold', 'clashingEdges'];
const SURPLUS: readonly Trait[] = ['repeatedFaces', 'collapsedFaces'];
const NO_MANIFOLD: readonly Trait[] = ['innerRings', 'secondOrder', ...SEAMS];

const OF_TRIANGLES = {
  takes: isSurface,
  changes: ['polygons', ...SEAMS, 'collapsedFaces', 'wires'],
} as const;
const OF_MANIFOLDS = {
  takes: isSurface,
  changes: [...NO_MANIFOLD, 'wires'],
  blurredBy: [...NO_MANIFOLD, ...SURPLUS],
} as const;
const IN_CORNER_TABLE = { takes: isSurface, changes: ['polygons', ...SEAMS, 'wires'] } as const;
const IN_QUAD_TABLE = {
  takes: ({ dimension, quads, cells }: Size) => dimension === 2 && quads === cells,
  changes: [...SEAMS, 'wires'],
} as const;
const OF_TETRAHEDRA = {
  takes: suitsTetraTable,
  changes: ['otherSolids', 'looseFaces', 'wires'],
} as const;

/** Gurung et al. report a mean of 2.072 references a triangle, four to a slot. */
const SQUAD_SLOTS_PER_TRIANGLE = 2.072 / 4;

const halfedgesOf = ({ corners, openSides }: Size): number => corners + openSides;
const relationBytes = (rows: number, entries: number): number => 4 * (rows + 1 + entries);

function quarterEdges(level: string, bytesPerEdge: number): Structure {
  return {
    ...OF_MANIFOLDS,
    name: `quarter-edges-${level}`,
    bytes: (size) =>
      (bytesPerEdge / 2) * halfedgesOf(size) +
      4 * (size.vertices + size.cells + size.boundaryLoops),
  };
}

function bytesOfPemb(size: Size): number {
  const { cells: faces, boundaryLoops: holes, patches: components } = size;
  const edges = Math.ceil(halfedgesOf(size) / 2);
  // Euler's formula counts the vertices in use. Faces that are no manifold may break its bounds.
  const treeEdges = Math.min(edges, Math.max(0, components + edges - faces - holes));
  return pembBytes({ vertices: treeEdges + components, edges, faces, holes, components });
}

export const STRUCTURES: readonly Structure[] = [
  { name: 'mesh', takes: () => true, bytes: ({ blockBytes }) => blockBytes },
  {
    ...OF_TRIANGLES,
    name: 'directed-edges',
    bytes: ({ triangles, vertices }) => 24 * triangles + 5 * vertices,
    blurredBy: ['secondOrder'],
  },
  {
    ...OF_TRIANGLES,
    name: 'triangle-halfedges',
    bytes: ({ triangles, vertices, openSides }) => 24 * triangles + 4 * vertices + 12 * openSides,
    blurredBy: ['secondOrder', ...SURPLUS],
  },
  {
    ...IN_CORNER_TABLE,
    name: 'corner-table',
    bytes: ({ triangles, vertices }) => 24 * triangles + 4 * vertices,
    blurredBy: ['secondOrder'],
  },
  {
    ...IN_CORNER_TABLE,
    name: 'sot',
    bytes: ({ triangles, vertices }) => 12 * Math.max(triangles, vertices),
    isEstimate: true,
  },
  {
    ...IN_CORNER_TABLE,
    name: 'squad',
    bytes: ({ triangles, vertices }) =>
      16 * Math.max(Math.ceil(SQUAD_SLOTS_PER_TRIANGLE * triangles), vertices),
    isEstimate: true,
  },
  {
    ...IN_QUAD_TABLE,
    name: 'quad-table',
    bytes: ({ quads, vertices }) => 32 * quads + 4 * vertices,
  },
  {
    ...IN_QUAD_TABLE,
    name: 'sorted-quad-table',
    bytes: ({ quads, vertices }) => 16 * Math.max(quads, vertices),
    isEstimate: true,
  },
  {
    ...OF_MANIFOLDS,
    name: 'polygon-mesh',
    bytes: (size) => 16 * halfedgesOf(size) + 4 * (size.vertices + size.cells),
  },
  { ...OF_MANIFOLDS, name: 'laths', bytes: ({ corners }) => 12 * corners },
  {
    ...OF_MANIFOLDS,
    name: 'laths-half-edge',
    bytes: (size) => 12 * halfedgesOf(size),
  },
  quarterEdges('minimal', 16),
  quarterEdges('indexed', 32),
  quarterEdges('full', 48),
  {
    name: 'pemb',
    takes: isSurface,
    bytes: bytesOfPemb,
    changes: [...OF_MANIFOLDS.changes, 'handles'],
    blurredBy: [...OF_MANIFOLDS.blurredBy, 'handles'],
  },
  {
    name: 'butterfly-edges',
    takes: isSurfaceOrWires,
    bytes: ({ triangleEdges, wires, vertices, wings }) =>
      24 * (triangleEdges + wires) + 4 * (vertices + wings),
    changes: ['polygons', 'collapsedFaces'],
    blurredBy: ['secondOrder', ...SURPLUS],
  },
  {
    name: 'triangle-segments',
    takes: isSurfaceOrWires,
    bytes: ({ distinctTriangles, vertices, wires, fans, wings }) =>
      Math.ceil(24.125 * distinctTriangles) + 4 * vertices + 16 * wires + 8 * (fans + wings),
    changes: ['polygons', ...SURPLUS],
    blurredBy: ['secondOrder', ...SURPLUS],
  },
  {
    name: 'incidence',
    takes: ({ dimension }) => dimension > 0,
    bytes: ({ cells, corners }) => relationBytes(cells, corners),
    changes: ['secondOrder'],
  },
  {
    name: 'incidence-facets',
    takes: ({ dimension }) => dimension > 1,
    bytes: ({ cells, corners, facets }) =>
      relationBytes(cells, corners) +
      relationBytes(cells, facets.uses) +
      relationBytes(facets.count, facets.uses) +
      relationBytes(facets.count, facets.corners),
    changes: ['secondOrder'],
    blurredBy: ['collapsedFaces', 'looseFaces', 'nonManifoldFaces'],
  },
  {
    ...OF_TETRAHEDRA,
    name: 'tetra-vot',
    bytes: ({ tetrahedra, vertices }) => 32 * tetrahedra + 4 * vertices,
  },
  {
    ...OF_TETRAHEDRA,
    name: 'tetra-svot',
    bytes: ({ tetrahedra }) => 32 * tetrahedra,
    blurredBy: ['nonManifold', 'otherSolids'],
  },
  {
    ...OF_TETRAHEDRA,
    name: 'tetra-sot',
    bytes: ({ tetrahedra }) => 16 * tetrahedra,
    blurredBy: ['nonManifold', 'otherSolids'],
  },
];
