// Entities count from 1, in the order of their lists. A negative id is a reversed use.
import type { Bounds, Point } from '@meshpipe/core';

export interface BrepVertex {
  readonly id: number;
  readonly position: Point;
}

export interface BrepEdge {
  readonly id: number;
  /** From and to. They are the same on a closed edge. */
  readonly vertices: readonly [number, number];
  /** The face of each use, in order about the edge by the right-hand rule. */
  readonly faces: readonly number[];
  readonly segments: number;
  readonly length: number;
}

/** Edges of one face that vertices connect. */
export interface BrepLoop {
  readonly id: number;
  readonly face: number;
  readonly edges: readonly number[];
  /** Closed sequences of edge uses, with the face on their left. */
  readonly walks: readonly (readonly number[])[];
}

export interface BrepFace {
  readonly id: number;
  readonly label?: number;
  readonly name?: string;
  readonly loops: readonly number[];
  /** Behind the face, and in front of it. 0 is no region. */
  readonly regions: readonly [number, number];
  readonly triangles: number;
  readonly area: number;
  readonly orientable: boolean;
  readonly bounds: Bounds;
}

export interface ShellChecks {
  /** Some face is used only once. An open shell is a sheet. */
  readonly closed: boolean;
  readonly orientable: boolean;
  /** It neither branches nor touches itself along an edge. */
  readonly manifold: boolean;
  /** With pinches split. */
  readonly euler: number;
  readonly boundaryCycles: number;
  /** Absent for a sheet that branches or is not orientable. */
  readonly genus?: number;
  /** Only for a sheet that is not orientable and does not branch. */
  readonly crossCaps?: number;
}

/** The sides of faces that one connected space touches, and that edges connect. */
export interface BrepShell extends ShellChecks {
  readonly id: number;
  /** Face uses, which point out of that space. */
  readonly faces: readonly number[];
  /** Whether it encloses the space, or the space surrounds it. */
  readonly bounded: boolean;
  /** Negative for the outside of a body. */
  readonly volume: number;
  /** In the forest of containment. 0 for a root. */
  readonly parent: number;
  readonly region: number;
}

export interface BrepRegion {
  readonly id: number;
  /** Its material, where materials are known. */
  readonly label?: number;
  readonly name?: string;
  /** The outer shell, and then those of its cavities and sheets. */
  readonly shells: readonly number[];
  /** 1, plus the number of bounded shells around it. */
  readonly depth: number;
  readonly volume: number;
}

export interface BrepEntities {
  readonly vertices: readonly BrepVertex[];
  readonly edges: readonly BrepEdge[];
  readonly loops: readonly BrepLoop[];
  readonly faces: readonly BrepFace[];
  readonly shells: readonly BrepShell[];
  readonly regions: readonly BrepRegion[];
}

export interface BrepReport extends BrepEntities {
  readonly counts: Readonly<Record<keyof BrepEntities, number>>;
  readonly regionsFrom: 'labels' | 'geometry';
  readonly triangles: number;
  /** Left out, because an equal triangle is there or two corners are one vertex. */
  readonly droppedTriangles: number;
  /** Left out: lines, points, and faces that lie on no skin or interface of the solids. */
  readonly droppedCells: number;
  /** Triangles that lie on another along an edge, so that their order about it is a guess. */
  readonly overlaps: number;
  /** Shells whose faces do not agree on the material. */
  readonly mixedShells: number;
}
