// Only the cells near the work that is left go round again. That saves time, and it brings a
// vertex whose long edges cross every cut of the whole mesh into one chunk with its neighbours.
import { blockLength, indicesWhere, type Mesh } from '@meshpipe/core/internal';
import {
  cellsNear,
  divideBesideRest,
  flagMembers,
  starsOf,
  type Divided,
  type Stars,
} from '@meshpipe/stream/internal';
import { FILLING, SINGULAR } from './cells/star.js';
import { blockOf, cornersPerCell, type Layout } from './layout.js';
import { readState } from './state.js';

/** What a mending needs. Three rings of the hull of a Delaunay mesh would take in all its skin. */
const RINGS = 2;

/** 1 for each vertex that is singular or has a filling cell. */
function workOf(mesh: Mesh, layout: Layout): Uint8Array {
  const { marks, labels } = readState(mesh, layout);
  const [{ indices }, size] = [blockOf(mesh, layout), cornersPerCell(layout)];
  const isWork = marks.map((mark) => Number(mark === SINGULAR));
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] !== FILLING) continue;
    for (let k = 0; k < size; k++) isWork[indices[size * cell + k]] = 1;
  }
  return isWork;
}

/** Flags each marked facet or edge that a flagged cell holds, so that it stays with a host. */
function flagConstraints(mesh: Mesh, layout: Layout, stars: Stars, isActive: Uint8Array): void {
  const membersOf = ({ starts, members }: Stars['cells'], group: number): Uint32Array =>
    members.subarray(starts[group], starts[group + 1]);
  let end = 0;
  for (const block of mesh.cells) {
    const start = end;
    end += blockLength(block);
    if (block.type === layout.type) continue;
    for (let cell = start; cell < end; cell++) {
      const corners = membersOf(stars.corners, cell);
      const isActiveHost = (other: number): boolean =>
        isActive[other] === 1 && corners.every((v) => membersOf(stars.corners, other).includes(v));
      if (membersOf(stars.cells, corners[0]).some(isActiveHost)) isActive[cell] = 1;
    }
  }
}

/**
 * Sets aside the cells that no work needs. Those on a border with another active chunk stay, as
 * that chunk may have work beside them.
 * @param isBesideRest From `besideRest`. It is added to.
 */
export function setAside(
  mesh: Mesh,
  layout: Layout,
  locked: Uint8Array,
  isBesideRest: Uint8Array,
): Divided {
  const stars = starsOf(mesh);
  const isActive = cellsNear(stars, workOf(mesh, layout), RINGS);
  const border = indicesWhere(locked).filter((vertex) => !isBesideRest[vertex]);
  flagMembers(stars.cells, border, isActive);
  flagConstraints(mesh, layout, stars, isActive);
  flagMembers(stars.corners, indicesWhere(isActive.map((flag) => 1 - flag)), isBesideRest);
  return divideBesideRest(mesh, locked, isActive, isBesideRest);
}
