import { latin1 } from '../text/characters.js';

const TELLING_KEY =
  /"(positions|cells|features|geometries|coordinates)"\s*:\s*\[|"type"\s*:\s*"(?:Feature|FeatureCollection|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))"/i;

/** Which JSON format a file's first telling key belongs to. */
export function jsonKindOf(head: Uint8Array): 'geojson' | 'mesh' | undefined {
  // eslint-disable-next-line no-control-regex
  if (!/^[\s\x1e]*(\[\s*)?\{\s*"/.test(latin1(head.subarray(0, 1024)))) return undefined;
  const match = TELLING_KEY.exec(latin1(head));
  if (!match) return undefined;
  return match[1] === 'positions' || match[1] === 'cells' ? 'mesh' : 'geojson';
}
