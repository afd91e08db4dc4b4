// The volume whose label has changed. A cell of the input counts whole or not at all, and one that
// an insertion made is clipped against the cells of the input that had another label.
import { gatherRows, indicesWhere, type Mesh } from '@meshpipe/core/internal';
import { BoxSearch, buildBvh } from '@meshpipe/geometry/internal';
import { Frame } from '../cells/frame.js';
import { CREATED } from '../cells/labelling.js';
import { blockOf, cornersPerCell, labelsOf, type Layout } from '../layout.js';
import { readState } from '../state.js';
import { Overlap, type Cells } from './overlap.js';

/** Cells that share no vertices. */
export interface CreatedCells {
  readonly xyz: Float64Array;
  readonly labels: Float64Array;
}

export interface Changes {
  /** Of the cells of the input that are still there. */
  readonly relabelledCells: number;
  readonly relabelledVolume: number;
  readonly created: CreatedCells;
}

function cellsOf(mesh: Mesh, layout: Layout): Cells {
  const corners = new Int32Array(blockOf(mesh, layout).indices);
  return { xyz: new Float64Array(mesh.positions), corners, size: cornersPerCell(layout) };
}

/** @param mesh With the state of its repair. */
export function findChanges(mesh: Mesh, layout: Layout): Changes {
  const { labels, originals, histories } = readState(mesh, layout);
  const cells = cellsOf(mesh, layout);
  const frame = new Frame();
  let relabelledCells = 0;
  let relabelledVolume = 0;
  for (let cell = 0; cell < labels.length; cell++) {
    if (histories[cell] & CREATED || labels[cell] === originals[cell]) continue;
    relabelledCells++;
    relabelledVolume += frame.load(cells, cell).measure;
  }
  const chosen = indicesWhere(histories.map((bits) => Number((bits & CREATED) !== 0)));
  const vertices = gatherRows(blockOf(mesh, layout).indices, cells.size, chosen);
  const created = {
    xyz: gatherRows(cells.xyz, 3, vertices),
    labels: gatherRows(labels, 1, chosen),
  };
  return { relabelledCells, relabelledVolume, created };
}

function boxesOf({ xyz, corners, size }: Cells): Float64Array {
  const boxes = new Float64Array((6 * corners.length) / size);
  for (let first = 0, at = 0; first < corners.length; first += size, at += 6) {
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let corner = first; corner < first + size; corner++) {
        least = Math.min(least, xyz[3 * corners[corner] + axis]);
        most = Math.max(most, xyz[3 * corners[corner] + axis]);
      }
      boxes[at + axis] = least;
      boxes[at + 3 + axis] = most;
    }
  }
  return boxes;
}

/** How much of the created cells lies in cells of `input` that have another label. */
export function changedWithin(input: Mesh, layout: Layout, created: CreatedCells): number {
  if (created.labels.length === 0) return 0;
  const [holders, labels] = [cellsOf(input, layout), labelsOf(input, layout)];
  const corners = Int32Array.from({ length: created.xyz.length / 3 }, (_, corner) => corner);
  const cells = { xyz: created.xyz, corners, size: holders.size };
  const [boxes, holderBoxes] = [boxesOf(cells), boxesOf(holders)];
  const search = new BoxSearch(buildBvh(boxes), boxes);
  const [overlap, frame] = [new Overlap(), new Frame()];
  let volume = 0;
  for (let holder = 0; holder < labels.length; holder++) {
    const found = search.find(holderBoxes, holder);
    if (found.length === 0 || !overlap.setHolder(holders, holder)) continue;
    for (let i = 0; i < found.length; i++) {
      const cell = found.values[i];
      const share = created.labels[cell] === labels[holder] ? 0 : overlap.shareOf(cells, cell);
      if (share > 0) volume += share * frame.load(cells, cell).measure;
    }
  }
  return volume;
}
