// Grow & Fold: a spanning forest of tetrahedra, and how its open faces fold shut. The encoder folds
// as the decoder will, and glues two faces by their numbers when no fold is left.
import { NONE } from '@meshpipe/core/internal';
import type { Coder } from '../../../entropy/coder.js';
import { bitLength } from '../../../entropy/powers.js';
import type { CellEncoder } from '../../codec.js';
import { Arrangement } from '../arrangement.js';
import { cornerOf } from '../halffaces.js';
import { Complex, faceOf, originOf } from './complex.js';
import { codeFolds, codeForest, codeVertices, type Grower } from './strings.js';

/** Each tree starts at a border face, unless its component has none. */
function growerOf(cells: Arrangement): Grower {
  const { twins } = cells;
  let onBorder = 0;
  let anywhere = 0;
  return {
    root() {
      while (onBorder < twins.length && (twins[onBorder] !== NONE || cells.has(onBorder))) {
        onBorder++;
      }
      while (cells.has(anywhere)) anywhere += 4;
      cells.start(onBorder < twins.length ? onBorder : anywhere);
    },
    cross: (halfface) => cells.cross(halfface),
  };
}

/**
 * For each coded halfface, the side of its twin that runs against its first side, or NONE. Twins
 * that turn alike cannot be joined, and are left as borders.
 */
function findPartners(cells: Arrangement): Int32Array {
  const { corners, twins } = cells;
  const coded = new Int32Array(corners.length);
  corners.forEach((corner, place) => (coded[corner] = place));
  return coded.map((_, face) => {
    if (twins[corners[face]] === NONE) return NONE;
    const twin = coded[twins[corners[face]]];
    const from = cells.vertexAt(cornerOf(face, 1));
    let k = 0;
    while (cells.vertexAt(cornerOf(twin, k)) !== from) k++;
    const to = cells.vertexAt(cornerOf(twin, (k + 1) % 3));
    return to === cells.vertexAt(originOf(3 * face)) ? 3 * twin + k : NONE;
  });
}

/** Joins all partners. Fills `folds`, and returns the faces that were glued to theirs. */
function foldAndGlue(complex: Complex, partners: Int32Array, folds: Uint8Array): number[] {
  const isFold = (side: number, mate: number): boolean => {
    const partner = partners[faceOf(side)];
    if (partner === NONE || faceOf(partner) !== faceOf(mate)) return false;
    folds[faceOf(side)] = 1 + (side % 3);
    folds[faceOf(mate)] = 1 + (mate % 3);
    return true;
  };
  const glued: number[] = [];
  complex.foldAll(isFold);
  for (let face = 0; face < partners.length; face++) {
    if (complex.isJoined[face] === 1 || partners[face] === NONE) continue;
    glued.push(face);
    complex.join(3 * face, partners[face]);
    complex.foldAll(isFold);
  }
  return glued;
}

function encodeGlues(encoder: Coder, glued: number[], partners: Int32Array, unfolded: number[]) {
  const places = new Int32Array(partners.length);
  unfolded.forEach((face, place) => (places[face] = place));
  const width = bitLength(unfolded.length);
  encoder.bits(glued.length, width);
  for (const face of glued) {
    encoder.bits(places[face], width);
    encoder.bits(places[faceOf(partners[face])], width);
    encoder.uniform(partners[face] % 3, 3);
  }
}

export const encodeGrowFold: CellEncoder = (encoder, indices, vertexCount) => {
  const cells = new Arrangement(indices, vertexCount);
  const complex = new Complex(indices.length / 4);
  codeForest(encoder, complex, cells.flips, growerOf(cells));

  const isInForest = complex.isJoined.slice();
  const partners = findPartners(cells);
  const folds = new Uint8Array(indices.length);
  const glued = foldAndGlue(complex, partners, folds);
  encodeGlues(encoder, glued, partners, codeFolds(encoder, isInForest, folds));

  const numbers = indices.map((_, corner) => cells.numberAt(corner));
  codeVertices(encoder, complex, numbers, vertexCount);
  return cells.finish();
};
