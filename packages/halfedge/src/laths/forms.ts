/**
 * The five ways from a lath to another. `cf` follows the winding of the input, which the paper
 * draws clockwise: with counter-clockwise faces, read every turn the other way round.
 */
export type LathLink = 'ec' | 'cf' | 'ccf' | 'cv' | 'ccv';

/** The two links that each form stores. The two other pairs cannot leave a face or a vertex. */
export const LINKS_OF_FORM = {
  'split-edge': ['ec', 'cf'],
  'half-edge': ['ec', 'cv'],
  corner: ['cf', 'cv'],
  'corner*': ['cf', 'ccv'],
  'mirrored split-edge': ['ec', 'ccf'],
  'mirrored half-edge': ['ec', 'ccv'],
  'mirrored corner': ['ccf', 'ccv'],
  'mirrored corner*': ['ccf', 'cv'],
} as const satisfies Record<string, readonly [LathLink, LathLink]>;

export type LathForm = keyof typeof LINKS_OF_FORM;

export type StoredLinks = Readonly<Partial<Record<LathLink, Int32Array>>>;

export const LATH_FORMS = Object.keys(LINKS_OF_FORM) as readonly LathForm[];

export function formOf(links: StoredLinks): LathForm {
  const form = LATH_FORMS.find((name) => LINKS_OF_FORM[name].every((link) => links[link]));
  if (!form) throw new RangeError('these links are no form of laths');
  return form;
}

/** In the dual, the loops round faces go round vertices, and the other way. */
export function dualLinks({ ec, cf, ccf, cv, ccv }: StoredLinks): StoredLinks {
  return { ec, cf: cv, ccf: ccv, cv: cf, ccv: ccf };
}
