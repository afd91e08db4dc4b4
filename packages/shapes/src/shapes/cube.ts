import { Growable, createBlock, createMesh, type Point } from '@meshpipe/core/internal';
import type { Blueprint, Tile } from '../blueprint.js';
import { latticePoints } from '../lattice/lattice-points.js';
import { sideFor } from '../lattice/sizes.js';
import { TileGrid, type Block } from '../lattice/tile-grid.js';

/**
 * Kuhn's six tetrahedra round the diagonal from corner 0 to corner 7, all right-handed. Bits 0, 1
 * and 2 of a corner are its x, y and z. Cubes that are all cut this way agree on their faces.
 */
const TETRAHEDRA = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

function tetrahedraOf([width, depth, height]: Point): Uint32Array {
  const vertexAt = (x: number, y: number, z: number): number =>
    x + (width + 1) * (y + (depth + 1) * z);
  const steps = TETRAHEDRA.map((corner) => vertexAt(corner & 1, (corner >> 1) & 1, corner >> 2));
  const indices = new Uint32Array(steps.length * width * depth * height);
  for (let z = 0, at = 0; z < height; z++) {
    for (let y = 0; y < depth; y++) {
      for (let x = 0; x < width; x++) {
        const first = vertexAt(x, y, z);
        for (let i = 0; i < steps.length; i++) indices[at++] = first + steps[i];
      }
    }
  }
  return indices;
}

function sharedVertices(grid: TileGrid, tile: number, { start, size }: Block, side: number) {
  const shared = new Growable(new Uint32Array(64));
  const names = new Growable(new Float64Array(64));
  const isLast = new Growable(new Uint8Array(64));
  for (let k = 0; k <= size[2]; k++) {
    for (let j = 0; j <= size[1]; j++) {
      const step = j % size[1] === 0 || k % size[2] === 0 ? 1 : size[0];
      for (let i = 0; i <= size[0]; i += step) {
        const x = start[0] + i;
        const y = start[1] + j;
        const z = start[2] + k;
        const last = grid.lastHolder(x, y, z);
        if (grid.firstHolder(x, y, z) === last) continue;
        shared.push(i + (size[0] + 1) * (j + (size[1] + 1) * k));
        names.push(x + (side + 1) * (y + (side + 1) * z));
        isLast.push(Number(last === tile));
      }
    }
  }
  return { shared: shared.view(), names: names.view(), isLast: isLast.view() };
}

/** The unit cube as equal cubes of six tetrahedra each. */
export function cube(cells: number): Blueprint {
  const side = sideFor(cells / 6, 3);
  const elements = 6 * side ** 3;

  function tile(grid: TileGrid, index: number): Tile {
    const block = grid.blockOf(index);
    const { start, size } = block;
    const corners: Block = { start, size: [size[0] + 1, size[1] + 1, size[2] + 1] };
    const tetrahedra = createBlock('tetra', tetrahedraOf(size));
    const mesh = createMesh(latticePoints(corners, side, elements), [tetrahedra]);
    return { mesh, ...sharedVertices(grid, index, block, side) };
  }

  return {
    elements,
    cut(size) {
      const grid = new TileGrid([side, side, side], Math.floor(Math.cbrt(size / 6)));
      return { length: grid.length, tile: (index) => tile(grid, index) };
    },
  };
}
