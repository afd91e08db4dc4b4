// STRUCTURED_POINTS in a legacy VTK file. Nothing after the chosen array is read.
import type { Point } from '@meshpipe/core';
import { CUT_SHORT } from '../io/failures.js';
import { quote } from '../text/characters.js';
import type { Cursor } from '../vtk/cursor.js';
import { LegacyScanner } from '../vtk/legacy-scanner.js';
import { fieldHeadings, isAttributeKind, readHeading, specOf } from '../vtk/read-data.js';
import { readHeader } from '../vtk/read.js';
import {
  UNIT_LATTICE,
  cellCentres,
  checkUnturned,
  countSamples,
  type ArrayChoice,
  type Image,
  type Lattice,
} from './image.js';

const LATTICE_KEYWORDS = new Map<string, keyof Lattice>([
  ['DIMENSIONS', 'size'],
  ['ORIGIN', 'origin'],
  ['SPACING', 'spacing'],
  ['ASPECT_RATIO', 'spacing'],
]);

async function readPoint(scanner: LegacyScanner): Promise<Point> {
  return [await scanner.number(), await scanner.number(), await scanner.number()];
}

export async function openLegacyImage(cursor: Cursor, choice: ArrayChoice): Promise<Image> {
  const scanner = new LegacyScanner(cursor);
  const dataset = await readHeader(scanner);
  if (dataset !== 'STRUCTURED_POINTS') {
    throw scanner.fault(`the data set is ${quote(dataset)}, and a volume is STRUCTURED_POINTS`);
  }
  let points = UNIT_LATTICE;
  let section: Lattice | undefined;
  for (let title = await scanner.keyword(); title; title = await scanner.keyword()) {
    const key = LATTICE_KEYWORDS.get(title);
    const count = section ? countSamples(section) : 0;
    if (key) {
      points = { ...points, [key]: await readPoint(scanner) };
    } else if (title === 'DIRECTION') {
      const rows = [await readPoint(scanner), await readPoint(scanner), await readPoint(scanner)];
      checkUnturned(rows.flat());
    } else if (title === 'POINT_DATA' || title === 'CELL_DATA') {
      section = title === 'POINT_DATA' ? points : cellCentres(points);
      if ((await scanner.count()) !== countSamples(section)) {
        throw scanner.fault(`${title} does not agree with DIMENSIONS, so ${CUT_SHORT}`);
      }
    } else if (title === 'FIELD' || (isAttributeKind(title) && title !== 'LOOKUP_TABLE')) {
      const headings =
        title === 'FIELD'
          ? fieldHeadings(scanner)
          : [[await readHeading(scanner, title), count] as const];
      for await (const [heading, rows] of headings) {
        const spec = specOf(scanner, heading);
        if (section && rows === count && choice.takes(heading.name, heading.size)) {
          return { ...section, scalar: spec.scalar, runs: scanner.runs(spec, rows) };
        }
        await scanner.skip(spec, rows * heading.size);
      }
    } else {
      throw scanner.fault(
        `${quote(title)} has no place here in a volume; check the counts before it`,
      );
    }
  }
  throw choice.failure();
}
