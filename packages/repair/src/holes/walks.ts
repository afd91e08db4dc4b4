// A walk goes round a hole as its patch will, against the faces: the border edge of corner c leads
// from target(c) to origin(c). Each step is decided at one vertex, so every chunk takes the same.
import { KeyIndex, NONE, eachGroup, gatherRows } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { addNormal, dot, normalize } from './vectors.js';

export interface WalkLimits {
  /** 1 for each corner that earlier rounds have dealt with. */
  readonly done?: Uint8Array;
  /** 1 for each vertex that may have faces elsewhere. */
  readonly open?: Uint8Array;
  readonly mostEdges: number;
}

export interface Walks {
  /** The corners of each closed walk. */
  readonly closed: Uint32Array[];
  /** The corners of the walks that other pieces may close. */
  readonly pending: number[];
  /** The border edges of walks that are too long, or end where the faces disagree. */
  readonly abandoned: number;
}

/** The border edge that arrives at the far side of the fan which `leaving` starts. */
function endOfFan({ twins, previous }: Faces, leaving: number): number {
  let corner = leaving;
  while (twins[previous[corner]] !== NONE) corner = twins[previous[corner]];
  return previous[corner];
}

/** Edges that leave one vertex, counter-clockwise about its normal. */
function sortAround(faces: Faces, leaving: number[]): number[] {
  const { positions } = faces;
  const vertex = faces.origins[leaving[0]];
  const normal = new Float64Array(3);
  for (const corner of faces.cornersAt(vertex)) {
    addNormal(positions, vertex, faces.target(corner), faces.source(corner), normal);
  }
  normalize(normal);
  leaving.sort((a, b) => faces.compare(faces.target(a), faces.target(b)));
  const edgeOf = (corner: number): Float64Array =>
    normal.map((_, k) => positions[3 * faces.target(corner) + k] - positions[3 * vertex + k]);
  const first = edgeOf(leaving[0]);
  const turns = leaving.map((corner) => {
    const [edge, across] = [edgeOf(corner), new Float64Array(3)];
    addNormal(positions, vertex, faces.target(leaving[0]), faces.target(corner), across);
    const along = dot(first, 0, edge, 0) - dot(first, 0, normal, 0) * dot(edge, 0, normal, 0);
    return { corner, angle: Math.atan2(dot(across, 0, normal, 0), along) || 0 };
  });
  return turns.sort((a, b) => a.angle - b.angle).map(({ corner }) => corner);
}

/** The border edges by their places in `faces.borders`, linked into walks. */
class Steps {
  /** NONE where a walk ends. */
  readonly after: Int32Array;
  readonly before: Int32Array;
  private readonly faces: Faces;
  private readonly places = new KeyIndex();

  constructor(faces: Faces, open?: Uint8Array) {
    const { borders, vertexCount } = faces;
    this.faces = faces;
    this.places.addAll(borders);
    this.after = new Int32Array(borders.length).fill(NONE);
    this.before = new Int32Array(borders.length).fill(NONE);
    const arrivals = new Uint32Array(vertexCount);
    const lastArrival = new Uint32Array(vertexCount);
    for (const corner of borders) {
      arrivals[faces.target(corner)]++;
      lastArrival[faces.target(corner)] = corner;
    }
    const origins = new Uint32Array(gatherRows(faces.origins, 1, borders));
    for (const [vertex, leaving] of eachGroup(origins, vertexCount)) {
      if (open?.[vertex] || arrivals[vertex] !== leaving.length) continue;
      if (leaving.length === 1) this.link(borders[leaving[0]], lastArrival[vertex]);
      else this.linkFans(Array.from(leaving, (place) => borders[place]));
    }
  }

  private link(from: number, to: number): void {
    this.after[this.places.find(from)] = this.places.find(to);
    this.before[this.places.find(to)] = this.places.find(from);
  }

  /** Where holes touch, each lies between two fans. Filled, they make the fans one. */
  private linkFans(leaving: number[]): void {
    const starts = leaving.length > 2 ? sortAround(this.faces, leaving) : leaving;
    const ends = starts.map((start) => endOfFan(this.faces, start));
    if (!ends.every((end) => this.places.has(end))) return;
    starts.forEach((start, fan) => this.link(start, ends[(fan || ends.length) - 1]));
  }
}

/** Starts a closed walk at a place that is the same in every chunk. */
export function fromLeastEdge(faces: Faces, walk: ArrayLike<number>): Uint32Array {
  const { origins } = faces;
  let least = 0;
  for (let i = 1; i < walk.length; i++) {
    const order =
      faces.compare(faces.target(walk[i]), faces.target(walk[least])) ||
      faces.compare(origins[walk[i]], origins[walk[least]]);
    if (order < 0) least = i;
  }
  return new Uint32Array(walk.length).map((_, i) => walk[(least + i) % walk.length]);
}

export function findWalks(faces: Faces, { done, open, mostEdges }: WalkLimits): Walks {
  const { borders, origins } = faces;
  const { after, before } = new Steps(faces, open);
  const isTaken = done ? gatherRows(done, 1, borders) : new Uint8Array(borders.length);
  const isFree = (place: number): boolean => place !== NONE && !isTaken[place];
  function take(start: number): number[] {
    const walk: number[] = [];
    for (let place = start; isFree(place); place = after[place]) {
      isTaken[place] = 1;
      walk.push(borders[place]);
    }
    return walk;
  }

  const closed: Uint32Array[] = [];
  const pending: number[] = [];
  let abandoned = 0;
  for (let place = 0; place < borders.length; place++) {
    if (!isFree(place) || isFree(before[place])) continue;
    const path = take(place);
    const mayClose = open?.[faces.target(path[0])] && open[origins[path[path.length - 1]]];
    // A lone edge between open vertices may turn out to be no border at all.
    if (mayClose && path.length <= Math.max(1, mostEdges)) path.forEach((c) => pending.push(c));
    else abandoned += path.length;
  }
  for (let place = 0; place < borders.length; place++) {
    if (!isFree(place)) continue;
    const walk = take(place);
    if (walk.length <= mostEdges) closed.push(fromLeastEdge(faces, walk));
    else abandoned += walk.length;
  }
  return { closed, pending, abandoned };
}
