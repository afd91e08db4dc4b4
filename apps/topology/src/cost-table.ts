// The report of `structures` for people: a line for each structure, in columns.
import type { StructuresReport } from '@meshpipe/topology';

type Cost = StructuresReport['structures'][number];
type Published = NonNullable<StructuresReport['published']>[number];
type Trait = Cost['changes'][number];

const CHANGES: Readonly<Record<Trait, string>> = {
  polygons: 'triangulates',
  innerRings: 'needs holed faces triangulated',
  secondOrder: 'has no second-order nodes',
  nonManifold: 'parts non-manifold places',
  clashingEdges: 'parts clashing faces',
  repeatedFaces: 'drops repeats',
  collapsedFaces: 'drops collapsed faces',
  handles: 'cuts handles open',
  wires: 'drops wires',
  otherSolids: 'holds only the tetrahedra',
  looseFaces: 'drops faces of no solid',
  nonManifoldFaces: 'refuses faces of three solids',
};

const formatNumber = (count: number): string => count.toLocaleString('en-US');

const remarksOn = ({ withPositions, access }: Published): string[] => [
  ...(withPositions ? ['with positions'] : []),
  ...(access === undefined ? [] : [`access ${access}`]),
];

export function costTable({ structures, published, ...totals }: StructuresReport): object {
  const most = Math.max(...[...structures, ...(published ?? [])].map(({ bytes }) => bytes));
  const width = formatNumber(most).length + 1;
  function line(bytes: number, isExact: boolean, remarks: readonly string[]): string {
    const total = `${isExact ? '' : '~'}${formatNumber(bytes)}`.padStart(width);
    const each = totals.cells > 0 ? `${(bytes / totals.cells).toFixed(1).padStart(7)} a cell` : '';
    return `${total} bytes${each}  ${remarks.join(', ')}`;
  }

  const ours = structures.map(({ name, bytes, exact, changes }) => {
    const remarks = changes.map((trait) => CHANGES[trait]);
    return [name, line(bytes, exact, remarks)] as const;
  });
  const theirs = published?.map((cost) => [cost.name, line(cost.bytes, true, remarksOn(cost))]);
  return {
    ...totals,
    structures: Object.fromEntries(ours),
    published: theirs && (Object.fromEntries(theirs) as object),
  };
}
