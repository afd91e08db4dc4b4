// Each side of a face is in one shell: that of the sides it looks at across its edges.
import {
  EMPTY_BOUNDS,
  eachGroup,
  numberClasses,
  range,
  unite,
  uniteBounds,
  type Bounds,
} from '@meshpipe/core/internal';
import type { Curves, Edge } from './curves.js';
import { faceOfSide, isBack, type Face } from './faces.js';

export interface Shell {
  readonly sides: Uint32Array;
  /** Some face has only one side in it. */
  readonly isClosed: boolean;
  /** Of the space that its sides look at. It is bounded if this is positive. */
  readonly volume: number;
  readonly bounds: Bounds;
  /** The shells whose faces edges connect have the same. */
  readonly component: number;
  /** That of its first side. */
  readonly material: number;
  readonly isMixed: boolean;
}

export interface Shells {
  readonly shells: readonly Shell[];
  readonly shellOfSide: Int32Array;
  /** For each use, the one whose other side its `sideOfUse` is joined to. */
  readonly partners: Uint32Array;
}

export const isBounded = ({ volume }: Shell): boolean => volume > 0;

const materialAt = (faces: readonly Face[], side: number): number =>
  faces[faceOfSide(side)].materials[side & 1];

/** If each material has one wedge at the edge, the materials pair its sides with no geometry. */
function pairByMaterial(faces: readonly Face[], { sideOfUse }: Curves, edge: Edge) {
  const uses = range(edge.firstUse, edge.firstUse + edge.uses);
  const closing = new Map<number, number>();
  for (const use of uses) closing.set(materialAt(faces, sideOfUse[use] ^ 1), use);
  const partners: number[] = [];
  for (const use of uses) {
    const material = materialAt(faces, sideOfUse[use]);
    const partner = closing.get(material);
    if (partner === undefined) return undefined;
    closing.delete(material);
    partners.push(partner);
  }
  return partners;
}

function pairUses(faces: readonly Face[], curves: Curves, knowsMaterials: boolean): Uint32Array {
  const partners = range(1, curves.sideOfUse.length + 1);
  for (const edge of curves.edges) {
    partners[edge.firstUse + edge.uses - 1] = edge.firstUse;
    const known = knowsMaterials && edge.uses > 2 && pairByMaterial(faces, curves, edge);
    if (known) partners.set(known, edge.firstUse);
  }
  return partners;
}

function measureShell(faces: readonly Face[], shellOfSide: Int32Array, sides: Uint32Array) {
  const material = materialAt(faces, sides[0]);
  const shell = { isClosed: false, volume: 0, bounds: EMPTY_BOUNDS, material, isMixed: false };
  for (const side of sides) {
    const { volume, bounds } = faces[faceOfSide(side)];
    shell.bounds = uniteBounds(shell.bounds, bounds);
    shell.isMixed ||= materialAt(faces, side) !== material;
    if (shellOfSide[side] === shellOfSide[side ^ 1]) continue;
    shell.isClosed = true;
    shell.volume += isBack(side) ? volume : -volume;
  }
  return shell;
}

export function shellsOf(faces: readonly Face[], curves: Curves, knowsMaterials: boolean): Shells {
  const { sideOfUse } = curves;
  const partners = pairUses(faces, curves, knowsMaterials);
  const parents = range(0, 2 * faces.length);
  partners.forEach((partner, use) => unite(parents, sideOfUse[use], sideOfUse[partner] ^ 1));
  faces.forEach(({ isTwisted }, face) => isTwisted && unite(parents, 2 * face, 2 * face + 1));
  const { classOf: shellOfSide, count } = numberClasses(parents);

  faces.forEach((_, face) => unite(parents, 2 * face, 2 * face + 1));
  const componentOfSide = numberClasses(parents).classOf;
  const shells = Array.from(eachGroup(new Uint32Array(shellOfSide), count), ([, sides]) => ({
    sides,
    component: componentOfSide[sides[0]],
    ...measureShell(faces, shellOfSide, sides),
  }));
  return { shells, shellOfSide, partners };
}
