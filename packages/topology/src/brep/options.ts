import { MeshpipeError } from '@meshpipe/core/internal';

export interface BrepOptions {
  /** Triangles whose normals differ by more degrees are parted by an edge. Default: 60. */
  readonly creaseAngle?: number;
  /** An edge ends where it turns by more degrees. Default: 45. */
  readonly cornerAngle?: number;
  /** What parts two faces: a crease, a change of `label`, or either. Default: 'both'. */
  readonly faces?: 'angle' | 'labels' | 'both';
  /** The cell attribute that labels the faces. Default: 'label'. */
  readonly label?: string;
  /** Default: 'labels' for solids and for a surface that has `materials`, and else 'geometry'. */
  readonly regions?: 'labels' | 'geometry';
  /**
   * The cell attributes of a surface with the materials behind and in front of each face. Where
   * they are equal, the outside is in front. Default: 'parentLabel' and 'neighborLabel'.
   */
  readonly materials?: readonly string[];
  /** Finds regions by geometry, and takes those at an even depth for cavities. */
  readonly evenOdd?: boolean;
}

export const LABEL = 'label';
export const MATERIALS = ['parentLabel', 'neighborLabel'] as const;

/** The options, once it is known what the mesh has. */
export interface BrepSettings {
  readonly creaseAngle: number;
  readonly cornerAngle: number;
  /** Absent if no label parts faces. */
  readonly label?: string;
  readonly materials: readonly string[];
  readonly knowsMaterials: boolean;
  readonly evenOdd: boolean;
}

const usage = (message: string): MeshpipeError => new MeshpipeError('usage', message);

function checkAngle(flag: string, degrees: number | undefined): void {
  if (degrees === undefined || (degrees >= 0 && degrees <= 180)) return;
  throw usage(`${flag} must be from 0 to 180 degrees, not ${degrees}`);
}

export function checkBrepOptions(options: BrepOptions): void {
  const { faces, label, regions, materials, evenOdd } = options;
  checkAngle('--crease-angle', options.creaseAngle);
  checkAngle('--corner-angle', options.cornerAngle);
  if (materials && materials.length !== 2) {
    throw usage('--materials needs two attributes: behind a face, and in front of it');
  }
  if (faces === 'angle' && label !== undefined) throw usage('--faces angle reads no --label');
  if (faces === 'labels' && options.creaseAngle !== undefined) {
    throw usage('--faces labels has no --crease-angle; use --faces both');
  }
  if (evenOdd && (regions === 'labels' || materials)) {
    throw usage('--even-odd guesses what the materials would tell; choose one');
  }
}

/**
 * @param attributes The names of the surface's cell attributes.
 * @param isSkin Whether it is the boundary of solids, whose sides are known even without labels.
 */
export function resolveBrepSettings(
  options: BrepOptions,
  attributes: readonly string[],
  isSkin: boolean,
): BrepSettings {
  const { faces = 'both', label = LABEL, materials = MATERIALS, evenOdd = false } = options;
  function demand(name: string, purpose: string): void {
    if (attributes.includes(name)) return;
    const others = attributes.length > 0 ? `they have ${attributes.join(', ')}` : 'they have none';
    const fault = `the faces have no attribute "${name}" to tell ${purpose} apart; ${others}`;
    throw new MeshpipeError('input', fault);
  }
  if (faces === 'labels' || options.label !== undefined) demand(label, 'faces');
  if (options.materials || (options.regions === 'labels' && !isSkin)) {
    for (const name of materials) demand(name, 'regions');
  }
  const hasMaterials = isSkin || materials.every((name) => attributes.includes(name));
  return {
    creaseAngle: faces === 'labels' ? 180 : (options.creaseAngle ?? 60),
    cornerAngle: options.cornerAngle ?? 45,
    label: faces !== 'angle' && attributes.includes(label) ? label : undefined,
    materials,
    knowsMaterials: hasMaterials && !evenOdd && options.regions !== 'geometry',
    evenOdd,
  };
}
