// Joins the fragments of all pieces into faces.
import {
  Growable,
  KeyIndex,
  NONE,
  boundsOf,
  gatherRows,
  splitParities,
  uniteWithParity,
  type Bounds,
  type Point,
} from '@meshpipe/core/internal';
import { totalOf } from '../sums.js';
import { TRAIT } from '../surface.js';
import { FRAGMENT, compareRows, mergeFragments } from '../survey/fragment-rows.js';
import type { Survey } from '../survey/piece.js';
import { BYTES, checkCount, type Account } from './costs.js';

/** It is wound like its largest triangle. Its sides are 2f, the front, and 2f + 1, the back. */
export interface Face {
  readonly triangles: number;
  readonly area: number;
  /** Its share of the volume behind it. */
  readonly volume: number;
  /** When it is cut open along its edges. */
  readonly euler: number;
  readonly isTwisted: boolean;
  readonly bounds: Bounds;
  /** The centre of its largest triangle, and twice that one's vector area. */
  readonly center: Point;
  readonly normal: Point;
  readonly label: number;
  /** The material at each of its sides. */
  readonly materials: readonly [front: number, back: number];
}

export interface Faces {
  readonly faces: readonly Face[];
  /** For each fragment, twice its face, plus 1 if the two are wound differently. */
  readonly faceOf: Uint32Array;
}

export const faceOfSide = (side: number): number => side >> 1;
export const isBack = (side: number): boolean => (side & 1) === 1;

/** From twice a fragment and a parity to twice its face and a parity. */
export function followFragment(faceOf: Uint32Array, fragment: number): number {
  return faceOf[fragment >> 1] ^ (fragment & 1);
}

function readFace(row: Float64Array): Face {
  const { box, center, normal, traits } = FRAGMENT;
  const volume = totalOf(row, FRAGMENT.volume) / 6;
  return {
    triangles: row[FRAGMENT.triangles],
    area: totalOf(row, FRAGMENT.area) / 2,
    volume: row[FRAGMENT.parity] ? -volume : volume,
    euler: row[FRAGMENT.euler] / 2,
    isTwisted: row[FRAGMENT.isTwisted] === 1,
    bounds: boundsOf(row.subarray(box, box + 6)),
    center: [row[center] / 3, row[center + 1] / 3, row[center + 2] / 3],
    normal: [row[normal], row[normal + 1], row[normal + 2]],
    label: row[traits + TRAIT.label],
    materials: [row[traits + TRAIT.front], row[traits + TRAIT.back]],
  };
}

/** By their boxes, and then by their leaders. */
function compareFaces(rows: Float64Array, a: number, b: number): number {
  const { width, box, leader, normal } = FRAGMENT;
  return (
    compareRows(rows, a * width + box, rows, b * width + box, 6) ||
    compareRows(rows, a * width + leader, rows, b * width + leader, normal - leader)
  );
}

export class FaceJoiner {
  private readonly account: Account;
  private readonly rows = new Growable(new Float64Array(FRAGMENT.width));
  private readonly links = new Growable(new Uint32Array(16));
  private readonly names = new KeyIndex();

  constructor(account: Account) {
    this.account = account;
  }

  /** @returns The number of the survey's first fragment. */
  add({ fragments, names, links }: Survey): number {
    const first = this.names.size;
    this.account(names.length * BYTES.fragment);
    this.names.addAll(names);
    this.rows.append(fragments);
    while (this.links.length < this.names.size) this.links.push(2 * this.links.length);
    for (let at = 0; at < links.length; at += 2) {
      const fragment = first + (links[at] >> 1);
      const earlier = this.names.find(Math.floor(links[at + 1] / 2));
      if (earlier === NONE) throw new Error('a triangle was counted by an unknown fragment');
      const parity = (links[at] + links[at + 1]) % 2;
      if (uniteWithParity(this.links.values, fragment, earlier, parity)) continue;
      this.rows.values[fragment * FRAGMENT.width + FRAGMENT.isTwisted] = 1;
    }
    return first;
  }

  finish(): Faces {
    const { width, parity } = FRAGMENT;
    const rows = this.rows.view();
    const { roots, parities } = splitParities(this.links.view());
    roots.forEach((root, fragment) => {
      if (root !== fragment)
        mergeFragments(rows, root * width, fragment * width, parities[fragment]);
    });
    const order = roots.filter((root, fragment) => root === fragment);
    checkCount('faces', order.length);
    this.account(order.length * BYTES.face);
    order.sort((a, b) => compareFaces(rows, a, b));
    const faceOfRoot = new Uint32Array(roots.length);
    order.forEach((root, face) => (faceOfRoot[root] = 2 * face + rows[root * width + parity]));
    return {
      faces: Array.from(order, (root) => readFace(rows.subarray(root * width, (root + 1) * width))),
      faceOf: gatherRows(faceOfRoot, 1, roots).map((face, fragment) => face ^ parities[fragment]),
    };
  }
}
