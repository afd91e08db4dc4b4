import { Growable, NONE, withCapacity, type CellBlock, type Mesh } from '@meshpipe/core/internal';
import { NO_HALFEDGE, type Halfedge } from '@meshpipe/directed-edge';
import { planarCoordinates } from '../../delaunay/triangulate-points.js';
import { CavityProbe } from '../../triangulation/cavity.js';
import { Inserter } from '../../triangulation/insert.js';
import { Triangulation } from '../../triangulation/triangulation.js';
import { DOUBTFUL, FROZEN, HELD, SED, SEGMENT, stateOf, isState } from '../draft.js';
import type { Settings } from '../settings.js';
import { addMark, hasMark, isWall, removeMark } from './marked-edges.js';
import { SegmentSplits } from './segment-splits.js';
import { markSharpCorners, shellShare } from './sharp-corners.js';
import { TracedTriangulation } from './traced-triangulation.js';

export const INSERTED = 0;
/** It needs triangles of another chunk, and must wait. */
export const BLOCKED = 1;
/** The edge is too short, or rounding would turn a triangle over. */
export const REFUSED = 2;
export type Attempt = typeof INSERTED | typeof BLOCKED | typeof REFUSED;

function isLevel({ positions }: Mesh): boolean {
  for (let at = 5; at < positions.length; at += 3) if (positions[at] !== positions[2]) return false;
  return true;
}

function triangulationOf(draft: Mesh, { indices, cornerAttributes }: CellBlock): Triangulation {
  const xy = planarCoordinates(draft.positions);
  const hasCornerData = !cornerAttributes.every(isState);
  const hasData = hasCornerData || draft.vertexAttributes.length > 0 || !isLevel(draft);
  return hasData
    ? new TracedTriangulation(xy, indices, hasCornerData)
    : new Triangulation(xy, indices);
}

/**
 * A draft, or a chunk of one, open for editing. An insertion is made only if the whole mesh would
 * make the very same: its cavity must not reach a wall.
 */
export class Patch {
  readonly draft: Mesh;
  readonly triangles: CellBlock;
  readonly settings: Settings;
  readonly mesh: Triangulation;
  readonly inserter: Inserter;
  readonly probe: CavityProbe;
  readonly splits = new SegmentSplits();
  /** The edges that were doubtful, and have both their triangles here. */
  readonly doubts = new Growable(new Int32Array(16));
  readonly hasSharpCorners: boolean;
  /** For each face. An insertion may replace the array, and leaves its new faces to the caller. */
  efforts: Uint8Array;
  /** Called after each insertion, while the inserter's rim tells of it. */
  onInsertion: () => void = () => undefined;
  private hasWalls = false;

  constructor(draft: Mesh, triangles: CellBlock, settings: Settings) {
    this.draft = draft;
    this.triangles = triangles;
    this.settings = settings;
    this.mesh = triangulationOf(draft, triangles);
    this.inserter = new Inserter(this.mesh);
    this.probe = new CavityProbe(this.mesh);
    this.efforts = stateOf(triangles, 'effort').slice();
    this.loadMarks(stateOf(triangles, 'marks'));
    this.hasSharpCorners = markSharpCorners(this.mesh);
  }

  /** Splits an edge in the middle, or a segment at a sharp corner on a shell. */
  split(h: Halfedge): Attempt {
    const { mesh } = this;
    const isOnShell = this.hasSharpCorners && this.settings.shells && hasMark(mesh, h, SEGMENT);
    return this.splitAt(h, isOnShell ? shellShare(mesh, h) : 0.5);
  }

  /** @param share Of the way from the origin of `h`. */
  splitAt(h: Halfedge, share: number): Attempt {
    const { mesh } = this;
    const outlook = this.trySplit(h, share);
    if (outlook !== INSERTED) return outlook;
    const a = mesh.origin(h);
    const b = mesh.target(h);
    const isSegment = hasMark(mesh, h, SEGMENT);
    if (hasMark(mesh, h, HELD)) this.dropSeds(h);
    const vertex = this.inserter.onEdge(h, this.along(h, share, 0), this.along(h, share, 1));
    if (isSegment && vertex !== NONE) this.splits.add(a, b, vertex);
    return this.conclude(vertex);
  }

  /** What `splitAt` would answer, short of rounding. It changes nothing. */
  trySplit(h: Halfedge, share: number): Attempt {
    const { mesh } = this;
    const part = Math.min(share, 1 - share);
    if (part * part * mesh.squaredLength(h) < this.settings.minEdge ** 2) return REFUSED;
    if (!this.hasWalls) return INSERTED;
    if (isWall(mesh, h)) return BLOCKED;
    const x = this.along(h, share, 0);
    const y = this.along(h, share, 1);
    return this.reachesWall(h, true, x, y) ? BLOCKED : INSERTED;
  }

  /** Inserts a point that is inside the face of `h`, or on `h` if that is no segment. */
  insert(h: Halfedge, x: number, y: number): Attempt {
    const { mesh, inserter } = this;
    const isOnEdge = !mesh.isSegment(h) && mesh.sideOf(mesh.origin(h), mesh.target(h), x, y) === 0;
    if (this.hasWalls && this.reachesWall(h, isOnEdge, x, y)) return BLOCKED;
    return this.conclude(isOnEdge ? inserter.onEdge(h, x, y) : inserter.inFace(h, x, y));
  }

  private along(h: Halfedge, share: number, axis: number): number {
    const { mesh } = this;
    const start = mesh.xy[2 * mesh.origin(h) + axis];
    return start + share * (mesh.xy[2 * mesh.target(h) + axis] - start);
  }

  /** No cavity crosses a segment, so a wall along one stops nothing but its own split. */
  private reachesWall(h: Halfedge, isOnEdge: boolean, x: number, y: number): boolean {
    const { mesh } = this;
    const limits = this.probe.limitsAround(h, isOnEdge, x, y);
    for (let i = 0; i < limits.length; i++) {
      const limit = limits.values[i] as Halfedge;
      if (mesh.twin(limit) === NO_HALFEDGE && !hasMark(mesh, limit, SEGMENT)) return true;
    }
    return false;
  }

  private dropSeds(h: Halfedge): void {
    const { mesh } = this;
    removeMark(mesh, h, SED);
    if (mesh.twin(h) !== NO_HALFEDGE) removeMark(mesh, mesh.twin(h), SED);
  }

  private conclude(vertex: number): Attempt {
    if (vertex === NONE) return REFUSED;
    this.efforts = withCapacity(this.efforts, this.mesh.faceSlots);
    this.onInsertion();
    return INSERTED;
  }

  /** The two sides of a former wall may have been marked apart. */
  private loadMarks(marks: Uint8Array): void {
    const { mesh } = this;
    for (let h = 0 as Halfedge; h < marks.length; h++) {
      const twin = mesh.twin(h);
      if (twin === NO_HALFEDGE) {
        addMark(mesh, h, marks[h]);
        this.hasWalls ||= isWall(mesh, h);
      } else if (marks[h] !== 0) {
        const lasting = marks[h] & ~(DOUBTFUL | FROZEN);
        if (lasting !== 0) addMark(mesh, h, lasting);
        if (marks[h] & HELD) addMark(mesh, twin, HELD);
        if (marks[h] & DOUBTFUL) this.doubts.push(h);
      }
    }
  }
}
