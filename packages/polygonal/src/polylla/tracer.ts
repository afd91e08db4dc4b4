// The traversal and repair phases. Every choice follows from a region's seed and its coordinates,
// so its polygons depend on no numbering.
import { Growable, withCapacity } from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/halfedge';
import { middleEdge, optimalAreaEdge, pinchEdge } from './cuts.js';
import {
  BARRIER,
  BORDER,
  FRONTIER,
  PROMOTED,
  addClass,
  canonicalSeed,
  isBefore,
  type Labelled,
} from './edge-classes.js';
import type { Repair } from './options.js';
import { Walk } from './walk.js';

/** Simple, counter-clockwise polygons, each from its least vertex. */
export interface Polygons {
  readonly offsets: Uint32Array;
  readonly indices: Uint32Array;
  /** The halfedge that leaves each corner. */
  readonly sides: Int32Array;
}

/** Enough for random points. A grid has a half. */
const USUAL_POLYGONS_PER_FACE = 0.2;

export class Tracer {
  /** The vertices that had exactly one frontier before the repair. */
  readonly tips = new Growable(new Uint32Array(64));
  mostTipsInRegion = 0;
  pinchCount = 0;
  private readonly labelled: Labelled;
  private readonly walk: Walk;
  private offsets: Uint32Array;
  private indices: Uint32Array;
  private sides: Int32Array;
  private polygonCount = 0;
  /** 1 for each side of a repaired polygon, which several cuts may lead to. */
  private readonly isTraced: Uint8Array;

  constructor(labelled: Labelled) {
    const { faceSlots, halfedgeSlots } = labelled.mesh;
    this.labelled = labelled;
    this.walk = new Walk(labelled);
    const polygons = Math.ceil(USUAL_POLYGONS_PER_FACE * faceSlots);
    this.offsets = new Uint32Array(polygons + 1);
    this.indices = new Uint32Array(faceSlots + 2 * polygons);
    this.sides = new Int32Array(faceSlots + 2 * polygons);
    this.isTraced = new Uint8Array(halfedgeSlots);
  }

  /** Makes a polygon of each simple region, and returns the seeds of the others. */
  traverse(seeds: Int32Array): Int32Array {
    const { walk } = this;
    const others = new Growable(new Int32Array(64));
    for (let i = 0; i < seeds.length; i++) {
      walk.goRound(seeds[i] as Halfedge);
      if (walk.isSimple) this.addPolygon();
      else others.push(seeds[i]);
    }
    return others.view();
  }

  /** Cuts a region until its pieces are simple. That ends, because a triangle is. */
  repair(seed: Halfedge, method: Repair): void {
    const { walk, isTraced } = this;
    walk.goRound(canonicalSeed(this.labelled, seed));
    this.noteBarriers();
    const pending: Halfedge[] = [];
    this.cut(method, pending);
    for (let start = pending.pop(); start !== undefined; start = pending.pop()) {
      if (isTraced[start]) continue;
      walk.goRound(start);
      if (walk.isSimple) {
        this.addPolygon();
        for (let place = 0; place < walk.length; place++) isTraced[walk.sides[place]] = 1;
      } else {
        this.cut(method, pending);
      }
    }
  }

  polygons(): Polygons {
    const corners = this.offsets[this.polygonCount];
    return {
      offsets: this.offsets.subarray(0, this.polygonCount + 1),
      indices: this.indices.subarray(0, corners),
      sides: this.sides.subarray(0, corners),
    };
  }

  /** For one more polygon, which ends before this corner. */
  private makeRoom(cornerCount: number): void {
    if (cornerCount <= this.sides.length && this.polygonCount + 2 <= this.offsets.length) return;
    this.offsets = withCapacity(this.offsets, this.polygonCount + 2);
    this.indices = withCapacity(this.indices, cornerCount);
    this.sides = withCapacity(this.sides, cornerCount);
  }

  private addPolygon(): void {
    const { walk } = this;
    const { length } = walk;
    const start = this.offsets[this.polygonCount];
    this.makeRoom(start + length);
    const { indices, sides } = this;
    let place = walk.leastPlace();
    for (let corner = start; corner < start + length; corner++) {
      const vertex = walk.vertices[place];
      const side = walk.sides[place];
      indices[corner] = vertex;
      sides[corner] = side;
      if (++place === length) place = 0;
    }
    this.offsets[++this.polygonCount] = start + length;
  }

  private tipPlaces(): number[] {
    const { walk } = this;
    const places: number[] = [];
    for (let place = 0; place < walk.length; place++) if (walk.isTip(place)) places.push(place);
    return places;
  }

  /** Records the tips and the barriers of the region that was just walked. */
  private noteBarriers(): void {
    const { mesh, classes } = this.labelled;
    const places = this.tipPlaces();
    for (const place of places) this.tips.push(this.walk.vertices[place]);
    this.mostTipsInRegion = Math.max(this.mostTipsInRegion, places.length);
    // A barrier is a side whose twin is one too.
    const sides = this.walk.sides.subarray(0, this.walk.length);
    for (const h of sides) if (!(classes[h] & BORDER)) classes[h] |= BARRIER;
    for (const h of sides) {
      if (!(classes[mesh.twin(h as Halfedge)] & BARRIER)) classes[h] &= ~BARRIER;
    }
  }

  /** Cuts the piece that was just walked, and adds a halfedge of each part to `pending`. */
  private cut(method: Repair, pending: Halfedge[]): void {
    for (const h of this.chooseCuts(method)) {
      addClass(this.labelled, h, FRONTIER | PROMOTED);
      pending.push(h, this.labelled.mesh.twin(h));
    }
  }

  /** The edges to promote in the piece that was just walked. Two tips may choose the same one. */
  private chooseCuts(method: Repair): Halfedge[] {
    const { labelled, walk } = this;
    const tips = this.tipPlaces();
    if (tips.length === 0) {
      this.pinchCount++;
      return [pinchEdge(labelled, walk)];
    }
    if (method === 'middle') return tips.map((tip) => middleEdge(labelled, walk.sideBefore(tip)));
    const first = tips.reduce((least, tip) =>
      isBefore(labelled.positions, walk.vertices[tip], walk.vertices[least]) ? tip : least,
    );
    return [optimalAreaEdge(labelled, walk.sideBefore(first), tips.length)];
  }
}
