import { NONE } from '@meshpipe/core/internal';
import { formOf, type LathForm, type StoredLinks } from './forms.js';

/** A vertex, an edge that starts there, and the face that the edge runs along. */
export type Lath = number & { readonly brand: 'Lath' };

export const NO_LATH = NONE as Lath;

/**
 * The five operators, from any two stored links. Every form obeys the same rules:
 *
 *     cv = ec ∘ ccf     ec = cv ∘ cf       ccf = ec ∘ cv
 *     ccv = cf ∘ ec     ec = ccf ∘ ccv     cf = ccv ∘ ec
 *
 * Where none of them leads to a stored link, an operator walks round the face. An operator that
 * would cross a border gives NO_LATH, and every operator gives NO_LATH for NO_LATH.
 */
export class LathLinks {
  readonly form: LathForm;
  readonly length: number;
  protected readonly vertices: Int32Array;
  protected readonly links: StoredLinks;

  constructor(vertices: Int32Array, links: StoredLinks) {
    const { ec, cf, ccf, cv, ccv } = links;
    this.form = formOf(links);
    this.length = vertices.length;
    this.vertices = vertices;
    // One shape for all forms, so that the operators stay monomorphic.
    this.links = { ec, cf, ccf, cv, ccv };
  }

  vertex(lath: Lath): number {
    return this.vertices[lath];
  }

  /** The edge companion: the same edge, with the other vertex and the other face. */
  ec(lath: Lath): Lath {
    const { ec, cv } = this.links;
    if (ec) return follow(ec, lath);
    return cv ? follow(cv, this.cf(lath)) : this.ccf(this.ccv(lath));
  }

  /** The next lath of the face. */
  cf(lath: Lath): Lath {
    const { cf, ccf, ccv } = this.links;
    if (cf) return follow(cf, lath);
    const found = ccv ? follow(ccv, this.ec(lath)) : NO_LATH;
    // Without a link round the face, a lath outside the border is the only one to find none.
    if (found !== NO_LATH || (ccv && !ccf)) return found;
    let before = lath;
    for (let at = this.ccf(lath); at !== lath; at = this.ccf(at)) {
      if (at === NO_LATH) return NO_LATH;
      before = at;
    }
    return before;
  }

  /** The previous lath of the face. */
  ccf(lath: Lath): Lath {
    const { cf, ccf, cv } = this.links;
    if (ccf) return follow(ccf, lath);
    const found = cv ? this.ec(follow(cv, lath)) : NO_LATH;
    if (found !== NO_LATH || (cv && !cf)) return found;
    let before = lath;
    for (let at = this.cf(lath); at !== lath; at = this.cf(at)) {
      if (at === NO_LATH) return NO_LATH;
      before = at;
    }
    return before;
  }

  /** The next lath of the vertex, across the edge by which the face arrives there. */
  cv(lath: Lath): Lath {
    const { cv } = this.links;
    return cv ? follow(cv, lath) : this.ec(this.ccf(lath));
  }

  /** The previous lath of the vertex, across the lath's own edge. */
  ccv(lath: Lath): Lath {
    const { ccv } = this.links;
    return ccv ? follow(ccv, lath) : this.cf(this.ec(lath));
  }

  /** False for the laths that the half-edge forms have outside a border. */
  hasFace(lath: Lath): boolean {
    const { cf, ccf, cv } = this.links;
    if (cf || ccf) return lath !== NO_LATH;
    return (cv ? this.cv(lath) : this.cf(lath)) !== NO_LATH;
  }

  /** Where `cv` must start to meet every lath of the vertex: `lath` itself away from a border. */
  startOfFan(lath: Lath): Lath {
    let start = lath;
    for (let at = this.ccv(lath); at !== NO_LATH; at = this.ccv(at)) {
      if (at === lath) return lath;
      start = at;
    }
    return start;
  }
}

function follow(link: Int32Array, lath: Lath): Lath {
  return lath === NO_LATH ? NO_LATH : (link[lath] as Lath);
}
