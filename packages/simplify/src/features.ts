import { NONE, allRowsEqual, type Attribute } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  next,
  previous,
  type DirectedEdges,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { seamTest } from '@meshpipe/directed-edge/internal';
import type { Settings } from './options.js';
import type { Surface } from './surface.js';

/** On no feature: it may go anywhere. */
export const FREE = 0;
/** Inside a feature line: it may go along that line. */
export const ON_LINE = 1;
/** Where feature lines end or meet, or pinned. */
export const FIXED = 2;

/**
 * The lines that a simplification keeps: borders, label borders and seams. A line loses vertices
 * only to its own edges, so it never moves off its original vertices, and no two lines merge.
 */
export class Features {
  private readonly topology: DirectedEdges;
  private readonly vertexLabels: readonly Attribute[];
  private readonly hasVertexLabels: boolean;
  /** 1 for both halfedges of each feature edge. */
  private readonly flags: Uint8Array;
  private readonly roles: Uint8Array;

  constructor(surface: Surface, { ignore, lockBorders }: Settings) {
    const { topology } = surface;
    const heeded = (all: readonly Attribute[]) => all.filter(({ name }) => !ignore.includes(name));
    this.topology = topology;
    this.vertexLabels = heeded(surface.vertexAttributes).filter(({ blend }) => blend === 'inherit');
    this.hasVertexLabels = this.vertexLabels.length > 0;
    this.flags = new Uint8Array(3 * topology.faceSlots);
    this.roles = new Uint8Array(topology.vertexSlots);
    this.markBorders();
    this.markSeams(heeded(surface.faceAttributes), heeded(surface.cornerAttributes));
    this.assignRoles(this.countEdgesAtVertices(), lockBorders);
  }

  isFeature(h: Halfedge): boolean {
    return this.flags[h] !== 0;
  }

  isFree(vertex: number): boolean {
    return this.roles[vertex] === FREE;
  }

  /** Whether two vertices may meet anywhere. */
  areFree(a: number, b: number): boolean {
    return (this.roles[a] | this.roles[b]) === FREE && this.haveSameLabels(a, b);
  }

  haveSameLabels(a: number, b: number): boolean {
    return !this.hasVertexLabels || allRowsEqual(this.vertexLabels, a, b);
  }

  /** Whether `vertex`, an end of `h`, may go to the other end. */
  mayRemove(h: Halfedge, vertex: number): boolean {
    if (this.roles[vertex] === FREE && !this.hasVertexLabels) return true;
    if (this.roles[vertex] === FIXED) return false;
    if (this.roles[vertex] === ON_LINE) {
      const twin = this.topology.twin(h);
      const mergesLines = this.mergesLines(h) || (twin !== NO_HALFEDGE && this.mergesLines(twin));
      if (!this.isFeature(h) || mergesLines) return false;
    }
    return this.haveSameLabels(this.topology.origin(h), this.topology.target(h));
  }

  /** The neighbour of a vertex along its line that is not `other`. */
  neighbourOnLine(vertex: number, other: number): number {
    const { topology } = this;
    const first = topology.firstOutgoing(vertex);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      if (this.isFeature(h) && topology.target(h) !== other) return topology.target(h);
      if (this.isFeature(previous(h)) && topology.apex(h) !== other) return topology.apex(h);
    }
    return NONE;
  }

  /** Call before the face of `h` closes up: its other two edges become one. */
  closeFace(h: Halfedge): void {
    if (!this.isFeature(next(h)) && !this.isFeature(previous(h))) return;
    this.mark(next(h));
    this.mark(previous(h));
  }

  /** Call before `flipEdge`, which moves the edge after each halfedge to the other's slot. */
  flip(h: Halfedge): void {
    const { flags } = this;
    const twin = this.topology.twin(h);
    flags[h] = flags[next(twin)];
    flags[twin] = flags[next(h)];
    flags[next(h)] = flags[next(twin)] = 0;
  }

  private mergesLines(h: Halfedge): boolean {
    return this.isFeature(next(h)) && this.isFeature(previous(h));
  }

  private mark(h: Halfedge): void {
    this.flags[h] = 1;
    if (this.topology.twin(h) !== NO_HALFEDGE) this.flags[this.topology.twin(h)] = 1;
  }

  /** A face whose vertices differ in a label lies on that label's border. */
  private straddlesLabels(h: Halfedge): boolean {
    const { topology } = this;
    const apex = topology.apex(h);
    return (
      !this.haveSameLabels(apex, topology.origin(h)) ||
      !this.haveSameLabels(apex, topology.target(h))
    );
  }

  private markBorders(): void {
    const { twins, origins } = this.topology;
    for (let h = twins.indexOf(NO_HALFEDGE); h >= 0; h = twins.indexOf(NO_HALFEDGE, h + 1)) {
      if (origins[h] !== NONE) this.flags[h] = 1;
    }
  }

  private markSeams(onFaces: readonly Attribute[], onCorners: readonly Attribute[]): void {
    const { topology, flags } = this;
    const isSeam = seamTest(onFaces, onCorners);
    if (!isSeam && !this.hasVertexLabels) return;
    const divides = (h: Halfedge, twin: Halfedge): boolean =>
      isSeam?.(h, twin) || this.straddlesLabels(h) !== this.straddlesLabels(twin);
    for (let h = 0 as Halfedge; h < flags.length; h++) {
      if (h < topology.twin(h) && divides(h, topology.twin(h))) this.mark(h);
    }
  }

  private countEdgesAtVertices(): Uint32Array {
    const { topology, flags } = this;
    const edgesAt = new Uint32Array(topology.vertexSlots);
    for (let h = flags.indexOf(1) as Halfedge; h >= 0; h = flags.indexOf(1, h + 1) as Halfedge) {
      if (topology.twin(h) > h) continue;
      edgesAt[topology.origin(h)]++;
      edgesAt[topology.target(h)]++;
    }
    return edgesAt;
  }

  private assignRoles(edgesAt: Uint32Array, lockBorders: boolean): void {
    const { topology, roles } = this;
    for (let vertex = 0; vertex < roles.length; vertex++) {
      const isHeld = topology.isPinned(vertex) || (lockBorders && topology.isOnBorder(vertex));
      if (isHeld) roles[vertex] = FIXED;
      else if (edgesAt[vertex] > 0) roles[vertex] = edgesAt[vertex] === 2 ? ON_LINE : FIXED;
    }
  }
}
