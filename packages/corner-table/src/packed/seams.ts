// Links the corners of shared vertices, which come from several chunks.
import { Growable, KeyIndex, NONE } from '@meshpipe/core/internal';
import { connectFaces, countCutEnds } from '../surface/faces.js';
import { FLAGS, chainFans, linkTo, targetOf } from '../surface/links.js';
import { SEAM_WIDTH, type Census } from './chunk-slots.js';

export interface Patches {
  readonly places: Uint32Array;
  readonly entries: Uint32Array;
}

/**
 * Each corner as a triangle of its vertex and the two beside it, with no vertex in two stars. The
 * rules that join faces in a chunk then join these.
 */
class Stars {
  readonly indices = new Growable(new Uint32Array(1024));
  /** The entry of each triangle's first corner. */
  readonly places = new Growable(new Uint32Array(256));
  readonly vertices = new KeyIndex();
  private count = 0;

  /** @param after NONE, as is `before`, for a corner that joins no other. */
  add(place: number, after: number, before: number): void {
    // A vertex is below 2^29, and NONE names the centre itself.
    const base = this.count * 2 ** 30 + 1;
    this.indices.push(this.vertices.add(base + NONE));
    this.indices.push(this.vertices.add(base + after));
    this.indices.push(this.vertices.add(base + before));
    this.places.push(place);
  }

  /** Ends the star of one vertex. */
  close(): void {
    this.count++;
  }
}

function starsOf(rows: Float64Array, slotSize: number, census: Census): Stars {
  const stars = new Stars();
  for (let at = 0; at < rows.length;) {
    const vertex = rows[at];
    const home = vertex * slotSize;
    let hasHome = false;
    let valence = 0;
    for (; at < rows.length && rows[at] === vertex; at += SEAM_WIDTH) {
      stars.add(rows[at + 1], rows[at + 2], rows[at + 3]);
      hasHome ||= rows[at + 1] === home;
      valence += rows[at + 4];
    }
    if (!hasHome) stars.add(home, NONE, NONE);
    stars.close();
    census.usedVertices++;
    if (valence === 6) census.regularVertices++;
  }
  return stars;
}

/** The final entries of some seam corners. @param rows All those of some vertices, by vertex. */
export function linkSeams(rows: Float64Array, slotSize: number, census: Census): Patches {
  const stars = starsOf(rows, slotSize, census);
  const places = stars.places.view();
  const faces = connectFaces(stars.indices.view(), 3, stars.vertices.size);
  const centres = new Int32Array(places.length);
  const swings = new Int32Array(places.length);
  const isRim = new Uint8Array(faces.vertexCount).fill(1);
  for (let i = 0; i < places.length; i++) {
    const swung = faces.twins[3 * i + 2];
    centres[i] = faces.indices[3 * i];
    swings[i] = swung === NONE ? NONE : swung / 3;
    isRim[centres[i]] = 0;
  }
  census.cutEnds += countCutEnds(faces, isRim);
  const links = chainFans(centres, swings, faces.vertexCount);
  return { places, entries: links.map((link) => linkTo(places[targetOf(link)], link & FLAGS)) };
}
