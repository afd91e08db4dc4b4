import type { Format } from '../format.js';
import { jsonKindOf } from '../json/recognize.js';

const loadReader: Format['loadReader'] = () => import('./read.js');

export const geojson: Format = {
  name: 'geojson',
  extensions: ['.geojson'],
  recognize: ({ head }) => (jsonKindOf(head) === 'geojson' ? 'sure' : 'no'),
  loadReader,
  loadWriter: async () => (await import('./write.js')).writerOf('collection'),
};

/** A feature on each line. One reader serves all three, so the content needs only one test. */
export const geojsonl: Format = {
  name: 'geojsonl',
  extensions: ['.geojsonl', '.ndjson', '.jsonl'],
  recognize: () => 'no',
  loadReader,
  loadWriter: async () => (await import('./write.js')).writerOf('lines'),
};

/** The same, with the record separators of RFC 8142. */
export const geojsons: Format = {
  name: 'geojsons',
  extensions: ['.geojsons', '.geojsonseq'],
  recognize: () => 'no',
  loadReader,
  loadWriter: async () => (await import('./write.js')).writerOf('sequence'),
};
