import { NONE } from '@meshpipe/core/internal';
import { cornerOfWay, wayOnto } from './faces.js';

/** So many triangles are tried at one vertex, which keeps the time linear. */
const REACH = 64;

/**
 * Puts triangles in the order that `codeFaces` codes best: first the faces of `cells`, each from
 * the face's first corner, and then the others as they were.
 * @returns For each corner in that order, the corner of `triangles` that it is.
 */
export function arrangeFaces(
  cells: Uint32Array,
  triangles: Uint32Array,
  vertexCount: number,
): Uint32Array {
  const heads = new Int32Array(vertexCount).fill(NONE);
  const links = new Int32Array(triangles.length);
  for (let start = 0; start < triangles.length; start += 3) {
    const greatest = Math.max(triangles[start], triangles[start + 1], triangles[start + 2]);
    links[start] = heads[greatest];
    heads[greatest] = start;
  }

  const corners = new Uint32Array(triangles.length);
  const isPlaced = new Uint8Array(triangles.length);
  let count = 0;
  const place = (start: number, first: number): void => {
    for (let k = 0; k < 3; k++) corners[count++] = start + ((first + k) % 3);
    isPlaced[start] = 1;
  };
  for (let face = 0; face < cells.length; face++) {
    let start = heads[Math.max(cells[face ^ 1], cells[face ^ 2], cells[face ^ 3])];
    for (let left = REACH; start !== NONE && left > 0; left--, start = links[start]) {
      const way = isPlaced[start] === 1 ? NONE : wayOnto(cells, face, triangles, start);
      if (way === NONE) continue;
      let first = 0;
      while (cornerOfWay(way, first) !== 0) first++;
      place(start, first);
      break;
    }
  }
  for (let start = 0; start < triangles.length; start += 3) {
    if (isPlaced[start] === 0) place(start, 0);
  }
  return corners;
}
