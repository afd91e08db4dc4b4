// The forest of containment alternates: an unbounded shell is the parent of the bounded ones of its
// component, and a bounded one of the unbounded ones in it. A region is a bounded shell less those.
import { NONE } from '@meshpipe/core/internal';
import type { BrepSettings } from '../options.js';
import { OUTSIDE } from '../surface.js';
import { volumesOfComponents } from './containment.js';
import { isBounded, type Shell } from './shells.js';

export interface Regions {
  /** Of each shell, or NONE. */
  readonly parents: Int32Array;
  /** Of the space that each shell looks at. That around everything has 0. */
  readonly depths: Uint32Array;
  readonly regionOfShell: Int32Array;
  /** The shells of each region, the bounded one first. */
  readonly regions: readonly (readonly number[])[];
}

/** A component has one unbounded shell, unless it crosses itself. The largest counts then. */
function outerShells(shells: readonly Shell[]): Int32Array {
  const outer = new Int32Array(shells.length).fill(NONE);
  shells.forEach(({ component, volume }, shell) => {
    const known = outer[component];
    if (volume <= 0 && (known === NONE || volume < shells[known].volume)) outer[component] = shell;
  });
  return outer;
}

function depthsOf(shells: readonly Shell[], parents: Int32Array): Uint32Array {
  const volumes = volumesOfComponents(shells);
  const sizeOf = (shell: number): number => volumes[shells[shell].component];
  const rankOf = (shell: number): number => Number(isBounded(shells[shell]));
  const parentsFirst = [...shells.keys()].sort((a, b) => {
    return sizeOf(b) - sizeOf(a) || rankOf(a) - rankOf(b);
  });
  const depths = new Uint32Array(shells.length);
  for (const shell of parentsFirst) {
    depths[shell] = rankOf(shell) + (parents[shell] === NONE ? 0 : depths[parents[shell]]);
  }
  return depths;
}

/** @param holders From `Containment`. */
export function regionsOf(
  shells: readonly Shell[],
  holders: Int32Array,
  { knowsMaterials, evenOdd }: BrepSettings,
): Regions {
  const outer = outerShells(shells);
  const parents = holders.map((holder, shell) => {
    return isBounded(shells[shell]) ? outer[shells[shell].component] : holder;
  });
  const depths = depthsOf(shells, parents);
  const regions: number[][] = [];
  const regionOfShell = new Int32Array(shells.length).fill(NONE);
  shells.forEach((one, shell) => {
    const isVoid = knowsMaterials ? one.material === OUTSIDE : evenOdd && depths[shell] % 2 === 0;
    if (isBounded(one) && !isVoid) regionOfShell[shell] = regions.push([shell]) - 1;
  });
  holders.forEach((holder, shell) => {
    if (holder === NONE || regionOfShell[holder] === NONE) return;
    regionOfShell[shell] = regionOfShell[holder];
    regions[regionOfShell[holder]].push(shell);
  });
  return { parents, depths, regionOfShell, regions };
}
