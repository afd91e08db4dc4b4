import { extname } from 'node:path';
import { MeshpipeError } from '@meshpipe/core';
import { ale } from './ale/format.js';
import { dolfin } from './dolfin/format.js';
import type { Format, Likeness } from './format.js';
import { geojson, geojsonl, geojsons } from './geojson/format.js';
import { glb, gltf } from './gltf/format.js';
import { msh } from './gmsh/format.js';
import { withoutGzipSuffix } from './io/companions.js';
import type { Input } from './io/input.js';
import { las } from './las/format.js';
import { medit } from './medit/format.js';
import { meshJson } from './mesh-json/format.js';
import { mpipe } from './mpipe/format.js';
import { mpk } from './mpk/format.js';
import { mpz } from './mpz/format.js';
import { obj } from './obj/format.js';
import { off } from './off/format.js';
import { ply } from './ply/format.js';
import { pvtu } from './pvtu/format.js';
import { stl } from './stl/format.js';
import { svg } from './svg/format.js';
import { latin1 } from './text/characters.js';
import { ele, node, poly } from './triangle/format.js';
import { vtk } from './vtk/format.js';
import { vtu } from './vtu/format.js';
import { csv, pts, xyz } from './xyz/format.js';

/** Where two formats are equally like a file, the earlier one wins. */
const FORMATS: readonly Format[] = [
  mpipe,
  mpk,
  mpz,
  glb,
  gltf,
  ply,
  vtk,
  pvtu,
  vtu,
  dolfin,
  msh,
  medit,
  stl,
  off,
  obj,
  node,
  ele,
  poly,
  ale,
  las,
  geojson,
  geojsonl,
  geojsons,
  meshJson,
  xyz,
  csv,
  pts,
  svg,
];

export const FORMAT_NAMES = FORMATS.filter((format) => format.loadReader).map(({ name }) => name);
const WRITABLE_NAMES = FORMATS.filter((format) => format.loadWriter).map(({ name }) => name);

/** What people get in place of a mesh. */
const IMPOSTORS: readonly (readonly [RegExp, string])[] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not a mesh; fetch the file with git lfs pull'],
  [/^\s*<(!doctype )?html/i, 'a web page, not a mesh; download the raw file'],
  // eslint-disable-next-line no-control-regex
  [/^(PK\x03\x04|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/, 'an archive; unpack it'],
];

function formatOfPath(path: string): Format | undefined {
  const extension = extname(withoutGzipSuffix(path)).toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

export function formatNamed(name: string, flag: '--from' | '--to'): Format {
  const bare = withoutGzipSuffix(name).toLowerCase();
  const format = FORMATS.find((known) => known.name === bare) ?? formatOfPath(`file.${bare}`);
  if (format) return format;
  const names = flag === '--from' ? FORMAT_NAMES : WRITABLE_NAMES;
  throw new MeshpipeError('usage', `${flag} must be one of ${names.join(', ')}, not ${name}`);
}

/** `forced` decides, then the content, then the extension. */
export function formatOfInput(input: Input, forced?: Format): Format {
  if (input.size === 0 && input.path === undefined) {
    throw new MeshpipeError(
      'input',
      'it is empty; the program that should write it may have failed',
    );
  }
  const start = latin1(input.head.subarray(0, 64));
  const impostor = IMPOSTORS.find(([pattern]) => pattern.test(start));
  if (impostor) throw new MeshpipeError('input', `this is ${impostor[1]}`);
  const byContent = (likeness: Likeness): Format | undefined =>
    FORMATS.find((format) => format.recognize(input) === likeness);
  const format =
    forced ?? byContent('sure') ?? formatOfPath(input.path ?? '') ?? byContent('possible');
  if (format) return format;
  throw new MeshpipeError(
    'input',
    `its format is not known; if it is one of ${FORMAT_NAMES.join(', ')}, name it with --from`,
  );
}

/** `to` decides, then the extension. What has no name gets `pipeFormat`. */
export function formatOfOutput(
  path: string | undefined,
  to: string | undefined,
  pipeFormat = 'mpipe',
): Format {
  if (to !== undefined) return formatNamed(to, '--to');
  const isPipe = path === undefined || (path.startsWith('/dev/') && !extname(path));
  const format = isPipe ? formatNamed(pipeFormat, '--to') : formatOfPath(path);
  if (format) return format;
  throw new MeshpipeError(
    'usage',
    `the extension of ${path} names no format; use one of ${WRITABLE_NAMES.join(', ')}, or --to`,
  );
}
