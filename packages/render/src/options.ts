import { MeshpipeError, type Point } from '@meshpipe/core';

export interface RenderOptions {
  /** `svg` is a drawing without shading, for planar meshes and terrains. Default: `png`. */
  readonly format?: 'png' | 'svg';
  /**
   * Pixels, as `'800x600'`, or the longer side alone, and the picture takes the shape of the mesh.
   * Default: 1200.
   */
  readonly size?: number | string;
  /** Draws the edges of the faces over them. */
  readonly wireframe?: boolean;
  /** An attribute, or `x`, `y` or `z`, to show with a legend. Default: the mesh's own `color`. */
  readonly colorBy?: string;
  /**
   * Where the viewer stands: `front`, `back`, `left`, `right`, `top`, `bottom`, `iso`, or a
   * direction from the mesh such as `'1,2,3'`. Default: above a flat mesh, else a three-quarter view.
   */
  readonly view?: string | Point;
  /** `x`, `y`, `z`, `-x`, `-y` or `-z`. Default: z for volumes, maps and low meshes, else y. */
  readonly up?: string;
  /** Leaves out the cells in front of a plane, to show those inside. The next two imply it. */
  readonly clip?: boolean;
  /**
   * Points to the side that is left out: an axis as for `up`, or a direction such as `'1,0,1'`.
   * Default: the axis that points most nearly at the viewer.
   */
  readonly clipNormal?: string | Point;
  /** Where the plane is: a coordinate, or a share of the way through the mesh. Default: `'50%'`. */
  readonly clipAt?: number | string;
}

/** Towards the viewer: to the right, up, and to the front. */
export const NAMED_VIEWS = {
  front: [0, 0, 1],
  back: [0, 0, -1],
  left: [-1, 0, 0],
  right: [1, 0, 0],
  top: [0, 1, 0],
  bottom: [0, -1, 0],
  iso: [1, 1, 1],
} as const;

const AXES = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  '-x': [-1, 0, 0],
  '-y': [0, -1, 0],
  '-z': [0, 0, -1],
} as const;

export type Size =
  { readonly width: number; readonly height: number } | { readonly longer: number };

export interface Clip {
  /** Of length 1. */
  readonly normal?: Point;
  readonly at: number | { readonly share: number };
}

export interface Settings {
  readonly format: 'png' | 'svg';
  readonly size: Size;
  readonly wireframe: boolean;
  readonly colorBy?: string;
  readonly view?: keyof typeof NAMED_VIEWS | Point;
  readonly up?: Point;
  readonly clip?: Clip;
}

const DEFAULT_SIDE = 1200;
const LEAST_SIDE = 16;
const LARGEST_SIDE = 8192;

function isKeyOf<T extends object>(table: T, key: PropertyKey): key is keyof T {
  return Object.hasOwn(table, key);
}

function parseSize(size: number | string): Size {
  const sides = String(size).split(/x/i).map(Number);
  const fits = (side: number): boolean =>
    Number.isInteger(side) && side >= LEAST_SIDE && side <= LARGEST_SIDE;
  if (sides.length > 2 || !sides.every(fits)) {
    throw new MeshpipeError(
      'usage',
      `--size must be pixels from ${LEAST_SIDE} to ${LARGEST_SIDE}, such as 1200 or 800x600, not "${size}"`,
    );
  }
  return sides.length === 1 ? { longer: sides[0] } : { width: sides[0], height: sides[1] };
}

const parseNumber = (text: string): number => (text.trim() === '' ? NaN : Number(text));

function parseDirection(text: string): Point | undefined {
  const parts = text.split(',').map(parseNumber);
  const isValid =
    parts.length === 3 && parts.every(Number.isFinite) && parts.some((part) => part !== 0);
  return isValid ? [parts[0], parts[1], parts[2]] : undefined;
}

function parseView(view: string | Point): Settings['view'] {
  const text = String(view);
  if (isKeyOf(NAMED_VIEWS, text)) return text;
  const direction = parseDirection(text);
  if (direction) return direction;
  const names = Object.keys(NAMED_VIEWS).join(', ');
  throw new MeshpipeError(
    'usage',
    `--view must be ${names} or a direction such as 1,2,3, not "${text}"`,
  );
}

function parseUp(up: string): Point {
  const axis = up.toLowerCase();
  if (isKeyOf(AXES, axis)) return AXES[axis];
  throw new MeshpipeError('usage', `--up must be x, y, z, -x, -y or -z, not "${up}"`);
}

function parseClipNormal(normal: string | Point): Point {
  const text = String(normal).toLowerCase();
  const direction = isKeyOf(AXES, text) ? AXES[text] : parseDirection(text);
  if (!direction) {
    throw new MeshpipeError(
      'usage',
      `--clip-normal must be x, y, z, -x, -y, -z or a direction such as 1,0,1, not "${text}"`,
    );
  }
  const length = Math.hypot(...direction);
  return [direction[0] / length, direction[1] / length, direction[2] / length];
}

function parseClipAt(at: number | string): Clip['at'] {
  const text = String(at);
  const value = parseNumber(text.replace(/%$/, ''));
  if (!text.endsWith('%') && Number.isFinite(value)) return value;
  if (text.endsWith('%') && value > 0 && value < 100) return { share: value / 100 };
  throw new MeshpipeError(
    'usage',
    `--clip-at must be a coordinate, or a share between 0% and 100%, not "${text}"`,
  );
}

function parseClip({ clip, clipNormal, clipAt }: RenderOptions): Clip | undefined {
  if (!(clip ?? (clipNormal !== undefined || clipAt !== undefined))) return undefined;
  const normal = clipNormal === undefined ? undefined : parseClipNormal(clipNormal);
  return { normal, at: parseClipAt(clipAt ?? '50%') };
}

export function resolveSettings(options: RenderOptions): Settings {
  const { format = 'png', size = DEFAULT_SIDE, wireframe = false, colorBy, view, up } = options;
  if (format !== 'png' && format !== 'svg') {
    throw new MeshpipeError('usage', `the format must be png or svg, not "${String(format)}"`);
  }
  return {
    format,
    size: parseSize(size),
    wireframe,
    colorBy,
    view: view === undefined ? undefined : parseView(view),
    up: up === undefined ? undefined : parseUp(up),
    clip: parseClip(options),
  };
}
