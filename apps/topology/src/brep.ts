import { defineCommand, values } from '@meshpipe/cli';
import type { BrepReport, BrepShell } from '@meshpipe/topology';

/** How many shells and regions the table lists. */
const LISTED = 8;

function verdictOf({ closed, bounded, orientable, manifold }: BrepShell): string {
  const kind = closed ? `closed, ${bounded ? 'bounded' : 'unbounded'}` : 'open';
  return `${kind}${orientable ? '' : ', not orientable'}${manifold ? '' : ', not manifold'}`;
}

function listed<Entity extends { id: number }>(
  kind: string,
  entities: readonly Entity[],
  describe: (entity: Entity) => object,
): object {
  const rows = entities.slice(0, LISTED).map((one) => [`${kind} ${one.id}`, [describe(one)]]);
  const rest = entities.length - LISTED;
  if (rest > 0) rows.push([`more ${kind}s`, `${rest}, which --json lists`]);
  return Object.fromEntries(rows) as object;
}

function abridge(report: object): object {
  const { counts, regionsFrom, triangles, shells, regions } = report as BrepReport;
  return {
    triangles,
    ...counts,
    regionsFrom,
    ...listed('shell', shells, (shell) => {
      const { faces, euler, genus, crossCaps, closed } = shell;
      const boundaryCycles = closed ? undefined : shell.boundaryCycles;
      return {
        is: verdictOf(shell),
        faces: new Set(faces.map(Math.abs)).size,
        euler,
        boundaryCycles,
        genus,
        crossCaps,
      };
    }),
    ...listed('region', regions, ({ label, name, shells, depth, volume }) => {
      return { label, name, shells, depth, volume };
    }),
  };
}

export const brep = defineCommand({
  name: 'brep',
  subject: 'Inspect',
  product: 'report',
  describe: 'Find the faces, edges, vertices, shells and regions of a model',
  details:
    'It takes a surface of any winding, a polygon soup, or solids with their materials. ' +
    '--json lists every entity. -o writes the triangles, feature lines and corner points, ' +
    'labelled by entity; in a .msh file these are physical groups.',
  welds: true,
  options: {
    creaseAngle: {
      value: values.number,
      describe: 'Part faces where normals differ by more degrees',
      defaultDescription: '60',
    },
    cornerAngle: {
      value: values.number,
      describe: 'End an edge where it turns by more degrees',
      defaultDescription: '45',
    },
    faces: {
      value: values.oneOf('angle', 'labels', 'both'),
      describe: 'What parts two faces',
      defaultDescription: 'both',
    },
    label: {
      value: values.text('NAME'),
      describe: 'The cell attribute that labels faces',
      defaultDescription: 'label',
    },
    regions: {
      value: values.oneOf('labels', 'geometry'),
      describe: 'What tells regions',
      defaultDescription: 'labels, if materials are known',
    },
    materials: {
      value: { ...values.names, placeholder: 'BACK,FRONT' },
      describe: 'The attributes with the materials beside a face',
      defaultDescription: 'parentLabel,neighborLabel',
    },
    evenOdd: { describe: 'Take every second nested region for a cavity' },
  },
  examples: [
    ['brep part.stl -o part.msh', 'Recover faces and edges, to remesh in Gmsh'],
    ['brep casting.vtu --json', 'List the entities of a mesh of several materials'],
    ['brep hollow.obj --even-odd --crease-angle 30', 'Tell solids from cavities'],
  ],
  async run(options, input) {
    const { describeBrep } = await import('@meshpipe/topology/stream');
    return describeBrep(input.chunks(), options);
  },
  async mark(options, input) {
    const { brep } = await import('@meshpipe/topology/stream');
    return input.through(brep(options));
  },
  abridge,
});
