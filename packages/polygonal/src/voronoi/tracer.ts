// A cell is the part of a site's fan between two segments, or the whole fan if it has none. Its
// outline is the dual edge of each edge of the fan in turn. Where two of those do not meet, it
// follows a segment, and takes in the corners that the cells on the other side have there.
import { Growable, NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, previous, type Halfedge } from '@meshpipe/directed-edge';
import { precedes, type Triangulation } from '@meshpipe/refinement/internal/kernels';
import type { Diagram } from './diagram.js';

/** For each vertex, the edge to its least neighbour; NO_HALFEDGE if a segment leaves it. */
function startsOfFans(mesh: Triangulation): Int32Array {
  const starts = mesh.outgoing.slice(0, mesh.vertexSlots);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const start = starts[mesh.origin(h)] as Halfedge;
    if (start === NO_HALFEDGE) continue;
    if (mesh.isSegment(h)) starts[mesh.origin(h)] = NO_HALFEDGE;
    else if (precedes(mesh.xy, mesh.target(h), mesh.target(start))) starts[mesh.origin(h)] = h;
  }
  return starts;
}

export class CellTracer {
  /** The cells, as nodes. */
  readonly corners = new Growable(new Uint32Array(64));
  readonly offsets = new Growable(new Uint32Array(16));
  /** For each cell, the halfedge from its site at which it starts. */
  readonly starts = new Growable(new Uint32Array(16));
  /** For each face, how many of its corners have had their cell traced. */
  readonly tracedCorners: Uint8Array;
  private readonly diagram: Diagram;
  private readonly ring = new Growable(new Uint32Array(16));
  private firstNode = NONE;
  private lastNode = NONE;

  constructor(diagram: Diagram) {
    this.diagram = diagram;
    this.tracedCorners = new Uint8Array(diagram.mesh.faceSlots);
    this.offsets.push(0);
  }

  /** Traces the cells that start in the flagged faces. Coordinates decide where a cell starts. */
  traceAll(isOwned: Uint8Array): void {
    const { mesh } = this.diagram;
    const fanStarts = startsOfFans(mesh);
    for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
      if (isOwned[faceOf(h)] && (mesh.isSegment(h) || fanStarts[mesh.origin(h)] === h))
        this.trace(h);
    }
  }

  /** The corners on a segment from one of its ends to the other. Valid until the next call. */
  along(h: Halfedge, from: number, to: number): Uint32Array {
    this.begin();
    this.visit(this.diagram.nodes.endOf(h, from));
    this.visit(this.diagram.nodes.endOf(h, to));
    return this.ring.view();
  }

  private begin(): void {
    this.ring.length = 0;
    this.lastNode = NONE;
  }

  private trace(start: Halfedge): void {
    const { mesh, nodes } = this.diagram;
    const { dualEnds } = nodes;
    const { ring } = this;
    const site = mesh.origin(start);
    this.begin();
    if (mesh.isSegment(start)) {
      this.visit(nodes.endOf(start, site));
      this.followDual(nodes.midpointOf(start), dualEnds[start]);
    } else {
      this.followDual(dualEnds[mesh.twin(start)], dualEnds[start]);
    }
    let back = previous(start);
    for (; !mesh.isSegment(back) && mesh.twin(back) !== start; back = previous(mesh.twin(back))) {
      this.tracedCorners[faceOf(back)]++;
      this.followDual(dualEnds[back], dualEnds[mesh.twin(back)]);
    }
    this.tracedCorners[faceOf(back)]++;
    if (mesh.isSegment(back)) {
      this.followDual(dualEnds[back], nodes.midpointOf(back));
      this.visit(nodes.endOf(back, site));
    } else {
      this.visit(this.firstNode);
    }
    // The ring has come back to its first corner.
    ring.length--;
    if (mesh.isSegment(start) && mesh.twin(back) === start) this.addHalves(start);
    else this.addCell(start, 1, ring.length);
  }

  private followDual(from: number, to: number): void {
    if (from === NONE || to === NONE) return;
    // Off the segments, each dual edge starts where the last one ended.
    if (from !== this.lastNode) this.visit(from);
    this.visit(to);
  }

  private visit(node: number): void {
    const { nodes, stations, placeOf } = this.diagram;
    const segments = nodes.segmentOf.values;
    const last = this.lastNode;
    if (last === NONE) {
      this.firstNode = node;
    } else if (segments[node] !== NONE && segments[node] === segments[last]) {
      const step = Math.sign(placeOf[node] - placeOf[last]);
      for (let at = placeOf[last]; at !== placeOf[node]; at += step) this.addCorner(stations[at]);
    }
    this.addCorner(node);
    this.lastNode = node;
  }

  private addCorner(node: number): void {
    const { ring } = this;
    const corner = this.diagram.cornerOf[node];
    if (ring.length > 0 && ring.values[ring.length - 1] === corner) return;
    if (ring.length === ring.values.length) ring.reserve(1);
    ring.values[ring.length++] = corner;
  }

  /** The ring's first corner, and those from `from` up to `to`. */
  private addCell(start: Halfedge, from: number, to: number): void {
    if (to - from < 2) return;
    const { corners, ring } = this;
    corners.push(ring.values[0]);
    const values = corners.reserve(to - from);
    for (let at = from; at < to; at++) values[corners.length++] = ring.values[at];
    this.offsets.push(corners.length);
    this.starts.push(start);
  }

  /**
   * The cell at the free end of a segment would touch itself, so it is cut opposite the segment.
   */
  private addHalves(start: Halfedge): void {
    const { mesh, nodes } = this.diagram;
    const { ring } = this;
    const site = mesh.origin(start);
    const alongX = mesh.x(mesh.target(start)) - mesh.x(site);
    const alongY = mesh.y(mesh.target(start)) - mesh.y(site);
    let cut = 1;
    let least = Infinity;
    for (let at = 1; at < ring.length; at++) {
      const dx = nodes.xy.values[2 * ring.values[at]] - mesh.x(site);
      const dy = nodes.xy.values[2 * ring.values[at] + 1] - mesh.y(site);
      const onward = (dx * alongX + dy * alongY) / Math.hypot(dx, dy);
      if (onward >= least) continue;
      least = onward;
      cut = at;
    }
    this.addCell(start, 1, cut + 1);
    this.addCell(start, cut, ring.length);
  }
}
