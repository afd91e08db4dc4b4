import { pack } from './pack.js';
import { query } from './query.js';
import { slice } from './slice.js';

export const commands = [pack, query, slice];
