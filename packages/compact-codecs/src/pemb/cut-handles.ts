// Opens a surface into a disc. Its faces, joined along a spanning tree alone, are one. Of the other
// edges, those that end at a vertex with no further cut or border are zipped up again.
import { Growable, NONE } from '@meshpipe/core/internal';
import type { Corners } from '@meshpipe/halfedge/internal';

/** 1 for the corners of the components of `roots` whose edge is not in a tree of the faces. */
function outsideTreeOfFaces({ next, twins }: Corners, roots: readonly number[]): Uint8Array {
  const [isCut, isReached] = [new Uint8Array(next.length), new Uint8Array(next.length)];
  const queue = new Growable(new Int32Array(64));
  function reach(first: number): void {
    for (let corner = first; !isReached[corner]; corner = next[corner]) {
      isReached[corner] = isCut[corner] = 1;
      queue.push(corner);
    }
  }
  roots.forEach(reach);
  for (let head = 0; head < queue.length; head++) {
    const twin = twins[queue.values[head]];
    if (twin === NONE || isReached[twin]) continue;
    reach(twin);
    isCut[twin] = isCut[twins[twin]] = 0;
  }
  return isCut;
}

/** The next cut clockwise from the one at `corner`, which is itself at a loose end. */
function nextCut({ next, twins }: Corners, isCut: Uint8Array, corner: number): number {
  let turned = next[twins[corner]];
  while (!isCut[turned]) turned = next[twins[turned]];
  return turned;
}

/**
 * @param corners Each vertex has one fan.
 * @param roots A corner of each component to open.
 * @returns The same corners, without twins along the cuts.
 */
export function cutHandles(
  corners: Corners,
  roots: readonly number[],
  vertexCount: number,
): Corners {
  const { vertices, twins } = corners;
  const isCut = outsideTreeOfFaces(corners, roots);
  // Counts the halves that leave a vertex. At a border that is one, so a cut to there stays.
  const cutsAt = new Uint32Array(vertexCount);
  for (let corner = 0; corner < twins.length; corner++) cutsAt[vertices[corner]] += isCut[corner];
  for (let first = 0; first < twins.length; first++) {
    let corner = first;
    while (isCut[corner] && twins[corner] !== NONE && cutsAt[vertices[corner]] === 1) {
      const twin = twins[corner];
      isCut[corner] = isCut[twin] = 0;
      cutsAt[vertices[corner]]--;
      if (--cutsAt[vertices[twin]] !== 1) break;
      corner = nextCut(corners, isCut, twin);
    }
  }
  return { ...corners, twins: twins.map((twin, corner) => (isCut[corner] ? NONE : twin)) };
}
