export { createPemb, type CreatedPemb, type PembOptions } from './create.js';
export type { Pemb } from './pemb.js';
