import { MeshpipeError, checkChoice, type Point } from '@meshpipe/core/internal';

const CRITERIA = ['area', 'inradius', 'squared-lengths'] as const;
const REPAIRS = ['full', 'middle', 'drop', 'none'] as const;

/** The size of a face. It gets the corners in order of x, y and z, and must depend on them alone. */
export type FaceCriterion = (a: Point, b: Point, c: Point) => number;

export type Criterion = (typeof CRITERIA)[number] | FaceCriterion;
export type Repair = (typeof REPAIRS)[number];

export interface PolyhedralizeOptions {
  /**
   * Each tetrahedron joins the one across its largest face: by `area`, which is the default, by
   * `inradius`, by `squared-lengths` as in the authors' program, or by a function.
   */
  readonly criterion?: Criterion;
  /**
   * `full`, the default, cuts regions until every cell is simple. `middle` cuts once at each tip of
   * a barrier, `drop` takes the barriers out, and `none` leaves the regions as they are.
   */
  readonly repair?: Repair;
  /** Attributes whose label borders and seams a polyhedron may cross. */
  readonly ignore?: readonly string[];
  /**
   * Gives the tetrahedra's faces in place of the polyhedra: triangles with a `class` made of the
   * bits of `FACE_CLASS`, and a line at each barrier tip.
   */
  readonly classes?: boolean;
  /** Gives each polyhedron the attributes `convex` and `starShaped`, as 0 or 1. */
  readonly markShapes?: boolean;
  /** Adds the figures that take extra work: edges, the Voronoi dual and the shapes of the cells. */
  readonly stats?: boolean;
  readonly onWarning?: (message: string) => void;
}

export interface Settings extends Required<Omit<PolyhedralizeOptions, 'onWarning'>> {
  readonly map: boolean;
}

export function resolveSettings(options: PolyhedralizeOptions, map: boolean): Settings {
  const { criterion = 'area', repair = 'full', ignore = [] } = options;
  const { classes = false, markShapes = false, stats = false } = options;
  if (typeof criterion !== 'function') checkChoice('--criterion', criterion, CRITERIA);
  checkChoice('--repair', repair, REPAIRS);
  if (classes && (map || markShapes)) {
    const flag = map ? '--map' : '--mark-shapes';
    throw new MeshpipeError('usage', `--classes writes no polyhedra; leave out ${flag}`);
  }
  return { criterion, repair, ignore, classes, markShapes, stats, map };
}

export function nothingToMap(): MeshpipeError {
  const fault = "--map numbers the input's tetrahedra, and it has only points";
  return new MeshpipeError('input', `${fault}; run tetrahedralize first`);
}
