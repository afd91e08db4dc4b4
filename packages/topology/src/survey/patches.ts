// A patch is a group of faces joined across edges of two. One pass over the edges finds them, and
// edge-connected components and oriented surfaces are then groups of patches, which are few.
import { Growable, NONE, indicesWhere, type Positions } from '@meshpipe/core/internal';
import { normalAlong } from '@meshpipe/geometry/internal';
import { RadialOrder } from '@meshpipe/nonmanifold/internal';
import type { Sides } from '../sides.js';
import type { Findings } from './findings.js';
import { Relation, tallyOf, type Partition, type Tally } from './relation.js';
import type { Surface } from './surface.js';

/** The sides along an edge, without those of repeated faces. */
function listWings({ faces, originalOf }: Surface, edge: number, wings: Growable<Uint32Array>) {
  const { starts, members } = faces.edges.sides;
  wings.length = 0;
  for (let at = starts[edge]; at < starts[edge + 1]; at++) {
    const face = faces.sides.cellOf[members[at]];
    if (originalOf[face] === face) wings.push(members[at]);
  }
}

interface Patches {
  readonly partition: Partition;
  /** The edges of one face, or of three or more. */
  readonly rims: Uint32Array;
  /** The faces that other pieces may have. */
  readonly exposed: Uint32Array;
}

/** The faces with an edge between two seam vertices, even one that is not joined across here. */
function flagExposed({ faces, standing }: Surface, isPresent: Uint8Array): Uint8Array {
  const { count, ends, sides } = faces.edges;
  const isExposed = new Uint8Array(faces.count);
  for (let edge = 0; edge < count; edge++) {
    if (!standing.isSeamEdge(ends[2 * edge], ends[2 * edge + 1])) continue;
    for (let at = sides.starts[edge]; at < sides.starts[edge + 1]; at++) {
      const face = faces.sides.cellOf[sides.members[at]];
      isExposed[face] = isPresent[face];
    }
  }
  return isExposed;
}

/** Unites the faces across each edge of two, and lists the other edges. */
function uniteAcrossEdges(
  { faces, standing, originalOf }: Surface,
  patches: Relation,
  isPresent: Uint8Array,
  rims: Growable<Uint32Array>,
): void {
  const { cellOf, origins } = faces.sides;
  const { count, ends } = faces.edges;
  const { starts, members } = faces.edges.sides;
  for (let edge = 0; edge < count; edge++) {
    if (!standing.joinsAcross(ends[2 * edge], ends[2 * edge + 1])) continue;
    let wings = 0;
    let last = 0;
    let before = 0;
    for (let at = starts[edge], end = starts[edge + 1]; at < end; at++) {
      const side = members[at];
      const face = cellOf[side];
      if (originalOf[face] !== face) continue;
      isPresent[face] = 1;
      before = last;
      last = side;
      wings++;
    }
    if (wings !== 2) rims.push(edge);
    else patches.unite(cellOf[before], cellOf[last], origins[before] === origins[last] ? 1 : 0);
  }
}

function findPatches(surface: Surface): Patches {
  const { count, names } = surface.faces;
  const patches = new Relation(count);
  const isPresent = new Uint8Array(count);
  const rims = new Growable(new Uint32Array(64));
  uniteAcrossEdges(surface, patches, isPresent, rims);
  const exposed = indicesWhere(flagExposed(surface, isPresent));
  for (const face of exposed) patches.expose(face, names[face]);
  return { partition: patches.partition(isPresent), rims: rims.view(), exposed };
}

/** A corner that lies to the left of a side, as the face's inside does even if it is not convex. */
function apexOf({ starts, cellOf, origins, targets }: Sides, side: number, positions: Positions) {
  const [start, end] = [starts[cellOf[side]], starts[cellOf[side] + 1]];
  if (end - start === 3) return origins[start + ((side - start + 2) % 3)];
  const normal = [0, 0, 0];
  for (let at = start; at < end; at++) {
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += normalAlong(positions, origins[start], origins[at], targets[at], axis);
    }
  }
  let apex = NONE;
  let greatest = -Infinity;
  for (let at = start; at < end; at++) {
    let area = 0;
    for (let axis = 0; axis < 3; axis++) {
      area +=
        normal[axis] * normalAlong(positions, origins[side], targets[side], origins[at], axis);
    }
    if (apex === NONE || area > greatest) [apex, greatest] = [origins[at], area];
  }
  return apex;
}

/** The member for the front (0) or the back (1) of a face, among the two sides of each patch. */
function patchSide({ classOf, parities }: Partition, face: number, isBack: number): number {
  return 2 * classOf[face] + (parities[face] ^ isBack);
}

/** Sorts the wings about the edge, seen from its end of lower number. */
function sortWings(
  surface: Surface,
  edge: number,
  wings: Uint32Array,
  radial: RadialOrder,
): number {
  const { faces, positions, standing } = surface;
  const [a, b] = faces.edges.ends.subarray(2 * edge, 2 * edge + 2);
  const [from, to] = standing.numbers[a] < standing.numbers[b] ? [a, b] : [b, a];
  radial.begin(positions, from, to);
  for (const side of wings) {
    radial.add(apexOf(faces.sides, side, positions), faces.names[faces.sides.cellOf[side]]);
  }
  radial.sort();
  return from;
}

/** Unites the patches at each rim, and the sides of them that face each other there. */
function uniteAtRims(surface: Surface, patches: Patches, parts: Relation, skins: Relation): number {
  const { faces, standing } = surface;
  const { cellOf, origins } = faces.sides;
  const { ends } = faces.edges;
  const radial = new RadialOrder();
  const wings = new Growable(new Uint32Array(8));
  let ties = 0;
  for (const edge of patches.rims) {
    listWings(surface, edge, wings);
    if (wings.length === 1) {
      const front = patchSide(patches.partition, cellOf[wings.values[0]], 0);
      skins.unite(front, front ^ 1);
      continue;
    }
    const from = sortWings(surface, edge, wings.view(), radial);
    if (standing.countsEdge(ends[2 * edge], ends[2 * edge + 1])) ties += radial.ties;
    for (let k = 0; k < wings.length; k++) {
      const side = wings.values[radial.order[k]];
      const after = wings.values[radial.order[(k + 1) % wings.length]];
      const facing = patchSide(patches.partition, cellOf[side], origins[side] === from ? 0 : 1);
      const faced = patchSide(patches.partition, cellOf[after], origins[after] === from ? 1 : 0);
      parts.unite(facing >>> 1, faced >>> 1);
      skins.unite(facing, faced);
    }
  }
  return ties;
}

/** Flags each oriented surface that lacks the back of one of its faces, and so is not folded. */
function tallySkins(skins: Partition): Tally {
  const { classOf, openCount, flags } = skins;
  const rivals = new Growable(new Uint32Array(16));
  for (let member = 0; member < classOf.length; member += 2) {
    const [front, back] = [classOf[member], classOf[member + 1]];
    if (front === back) continue;
    if (front < openCount && back < openCount) rivals.append([front, back]);
    else flags[front] = flags[back] = 1;
  }
  return tallyOf(skins, rivals.view());
}

export function surveyPatches(
  surface: Surface,
  findings: Findings,
): Record<'patches' | 'edgeComponents' | 'orientedSurfaces', Tally> {
  const patches = findPatches(surface);
  const parts = new Relation(patches.partition.count);
  const skins = new Relation(2 * patches.partition.count);
  for (const twisted of indicesWhere(patches.partition.flags))
    skins.unite(2 * twisted, 2 * twisted + 1);
  findings.counts.radialTies += uniteAtRims(surface, patches, parts, skins);
  for (const face of patches.exposed) {
    const name = surface.faces.names[face];
    parts.expose(patches.partition.classOf[face], name);
    skins.expose(patchSide(patches.partition, face, 0), name, 0);
    skins.expose(patchSide(patches.partition, face, 1), name, 1);
  }
  return {
    patches: tallyOf(patches.partition),
    edgeComponents: tallyOf(parts.partition()),
    orientedSurfaces: tallySkins(skins.partition()),
  };
}
