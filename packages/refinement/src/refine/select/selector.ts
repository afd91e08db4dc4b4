import { LARGE } from '../draft.js';
import type { Judge } from '../judge.js';
import { REFUSED, type Attempt, type Patch } from '../patch/patch.js';
import { insertCircumcenter } from './circumcenter.js';
import {
  edgeBy1998Rule,
  edgeByTerminalRule,
  makesShorterEdge,
  type RiskTest,
} from './lepp-selectors.js';

/** Inserts what brings the end of a bad face nearer. The face may outlive it. */
export type Selector = (patch: Patch, face: number, judge: Judge) => Attempt;

/**
 * In place of a risky midpoint comes the face's circumcentre. With an angle under 30°, that is
 * further from every vertex than the shortest edge is long.
 */
function terminalEdgeSelector(isRisky: RiskTest): Selector {
  return (patch, face, judge) => {
    const edge = edgeByTerminalRule(patch.mesh, face);
    // A driver that is cut at a depth ends anyway.
    const isSafe =
      patch.settings.depth < Infinity ||
      judge.overshootOf(face) > 1 ||
      !isRisky(patch.mesh, edge, face);
    return isSafe ? patch.split(edge) : insertCircumcenter(patch, face);
  };
}

const SELECTORS = {
  'terminal-edge': terminalEdgeSelector(makesShorterEdge),
  'lepp-1998': (patch, face) => patch.split(edgeBy1998Rule(patch.mesh, face)),
  circumcenter: insertCircumcenter,
} satisfies Record<string, Selector>;

/** For a face whose Lepp ends at a sliver too thin to split: its size at least can be mended. */
function splitInPlace(patch: Patch, face: number): Attempt {
  const { mesh } = patch;
  const h = mesh.longestEdge(face);
  if (patch.trySplit(h, 0.5) === REFUSED) return REFUSED;
  const attempt = patch.split(h);
  if (attempt !== REFUSED) return attempt;
  const x = (mesh.x(mesh.origin(h)) + mesh.x(mesh.target(h)) + mesh.x(mesh.apex(h))) / 3;
  const y = (mesh.y(mesh.origin(h)) + mesh.y(mesh.target(h)) + mesh.y(mesh.apex(h))) / 3;
  return patch.insert(h, x, y);
}

/** The selector of the patch's settings. */
export const selectAndInsert: Selector = (patch, face, judge) => {
  const attempt = SELECTORS[patch.settings.selector](patch, face, judge);
  return attempt === REFUSED && judge.flawOf(face) === LARGE ? splitInPlace(patch, face) : attempt;
};
