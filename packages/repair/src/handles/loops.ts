// Short loops that do not separate the surface. The shortest through a vertex is two shortest paths
// and one edge, so a search from that vertex finds it where two paths with different bits meet.
import { KeyIndex, NONE } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';
import { distance } from '../holes/vectors.js';
import { Paths } from './paths.js';
import type { Signatures } from './signatures.js';

export interface Loop {
  /** In order round it. Their numbers, where it leaves its piece. */
  readonly vertices: number[];
  readonly length: number;
}

/**
 * Vertices that every loop whose bits do not cancel must pass. Sums along a spanning tree explain
 * the bits of all edges but a few lines of them, which cross the handles.
 */
function findSeeds(faces: Faces, { bits, barred }: Signatures): number[] {
  const { starts, members } = faces.stars();
  const sums = new Int32Array(faces.vertexCount);
  const isReached = new Uint8Array(faces.vertexCount);
  const seeds: number[] = [];
  for (let root = 0; root < sums.length; root++) {
    if (isReached[root] || barred[root]) continue;
    isReached[root] = 1;
    const queue = [root];
    for (const vertex of queue) {
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
        const other = faces.target(members[at]);
        if (faces.origins[members[at]] === NONE || barred[other]) continue;
        const sum = sums[vertex] ^ bits[members[at]];
        if (!isReached[other]) {
          isReached[other] = 1;
          sums[other] = sum;
          queue.push(other);
        } else if (sum !== sums[other] && vertex < other && seeds.at(-1) !== vertex) {
          seeds.push(vertex);
        }
      }
    }
  }
  return seeds;
}

class LoopSearch {
  private readonly faces: Faces;
  private readonly bits: Int32Array;
  private readonly barred: Uint8Array;
  private readonly paths: Paths;
  /** The bits along the path to each vertex, and the seed plus one for which that was settled. */
  private readonly sums: Int32Array;
  private readonly settledFor: Uint32Array;

  constructor(faces: Faces, { bits, barred }: Signatures) {
    this.faces = faces;
    this.bits = bits;
    this.barred = barred.slice();
    this.paths = new Paths(faces, this.barred);
    this.sums = new Int32Array(faces.vertexCount);
    this.settledFor = new Uint32Array(faces.vertexCount);
  }

  /** A loop as short as any through the seed, which later searches therefore leave out. */
  from(seed: number, longest: number): Loop | undefined {
    const { faces, paths, bits, sums, settledFor } = this;
    const { starts, members } = faces.stars();
    let [closing, limit] = [NONE, longest];
    paths.start([seed]);
    for (let vertex; (vertex = paths.settleNext(limit / 2)) !== NONE;) {
      const arrival = paths.arrivals[vertex];
      sums[vertex] = arrival === NONE ? 0 : sums[faces.origins[arrival]] ^ bits[arrival];
      settledFor[vertex] = seed + 1;
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
        const corner = members[at];
        const other = faces.target(corner);
        if (faces.origins[corner] === NONE || settledFor[other] !== seed + 1) continue;
        if ((sums[vertex] ^ bits[corner]) === sums[other]) continue;
        const edge = distance(faces.positions, vertex, other);
        const length = paths.distances[vertex] + edge + paths.distances[other];
        if (length <= limit) [closing, limit] = [corner, length];
      }
    }
    this.barred[seed] = 1;
    return closing === NONE ? undefined : this.loopClosedBy(closing, limit);
  }

  private pathTo(end: number): number[] {
    const { arrivals } = this.paths;
    const path = [end];
    for (let at = end; arrivals[at] !== NONE;) path.push((at = this.faces.origins[arrivals[at]]));
    return path.reverse();
  }

  /** Without the stem that both paths share. */
  private loopClosedBy(corner: number, length: number): Loop {
    const out = this.pathTo(this.faces.origins[corner]);
    const back = this.pathTo(this.faces.target(corner));
    let shared = 1;
    while (shared < out.length && out[shared] === back[shared]) shared++;
    return {
      vertices: [...out.slice(shared - 1), ...back.slice(shared).reverse()],
      length: length - 2 * this.paths.distances[out[shared - 1]],
    };
  }
}

/** The loops that touch no shorter one that is kept, the shortest first. */
export function keepDisjoint(loops: readonly Loop[]): Loop[] {
  const used = new KeyIndex();
  return [...loops]
    .sort((a, b) => a.length - b.length)
    .filter(({ vertices }) => {
      if (vertices.some((vertex) => used.has(vertex))) return false;
      for (const vertex of vertices) used.add(vertex);
      return true;
    });
}

/** Disjoint loops of at most this length, none of which separates. Empty only if there is none. */
export function findLoops(faces: Faces, signatures: Signatures, longest: number): Loop[] {
  const search = new LoopSearch(faces, signatures);
  return keepDisjoint(
    findSeeds(faces, signatures).flatMap((seed) => search.from(seed, longest) ?? []),
  );
}
