// ImageData in an XML VTK file. Nothing after the chosen array is read.
import type { TypedArray } from '@meshpipe/core';
import { CUT_SHORT } from '../io/failures.js';
import { quote } from '../text/characters.js';
import type { Cursor } from '../vtk/cursor.js';
import { scalarNamed } from '../vtk/scalars.js';
import { textRuns } from '../vtk/text-runs.js';
import { Base64Source } from '../vtu/base64.js';
import { readBinary, type CountedSpec } from '../vtu/binary.js';
import { countIn } from '../vtu/piece-plan.js';
import { layoutOf, lowerCase, startAppended } from '../vtu/read.js';
import { XmlScanner, type Tag } from '../vtu/xml.js';
import {
  cellCentres,
  checkUnturned,
  countSamples,
  shifted,
  type ArrayChoice,
  type Image,
  type Lattice,
} from './image.js';

function numbersIn(cursor: Cursor, tag: Tag, key: string, absent: number[]): number[] {
  const text = lowerCase(tag, key.toLowerCase());
  const numbers = text?.split(/\s+/).map(Number) ?? absent;
  if (numbers.length === absent.length && numbers.every(Number.isFinite)) return numbers;
  throw cursor.fault(`${key} must be ${absent.length} numbers, not ${quote(text ?? '')}`);
}

function latticeOf(cursor: Cursor, image: Tag, piece: Tag): Lattice {
  const whole = numbersIn(cursor, image, 'WholeExtent', new Array<number>(6).fill(NaN));
  if (numbersIn(cursor, piece, 'Extent', whole).join() !== whole.join()) {
    throw cursor.fault('the volume is in several pieces; save it as one');
  }
  checkUnturned(numbersIn(cursor, image, 'Direction', [1, 0, 0, 0, 1, 0, 0, 0, 1]));
  const [x, y, z] = numbersIn(cursor, image, 'Origin', [0, 0, 0]);
  const [dx, dy, dz] = numbersIn(cursor, image, 'Spacing', [1, 1, 1]);
  const size = [whole[1] - whole[0] + 1, whole[3] - whole[2] + 1, whole[5] - whole[4] + 1] as const;
  return shifted({ size, origin: [x, y, z], spacing: [dx, dy, dz] }, [
    whole[0],
    whole[2],
    whole[4],
  ]);
}

class ImageReader {
  private readonly cursor: Cursor;
  private readonly xml: XmlScanner;
  private readonly root: Tag;

  constructor(cursor: Cursor, xml: XmlScanner, root: Tag) {
    this.cursor = cursor;
    this.xml = xml;
    this.root = root;
  }

  async open(choice: ArrayChoice): Promise<Image> {
    const { cursor, xml } = this;
    const image = await this.childNamed(this.root, 'ImageData');
    const piece = await this.childNamed(image, 'Piece');
    const points = latticeOf(cursor, image, piece);
    for await (const section of xml.children(piece)) {
      const lattice = section.name === 'celldata' ? cellCentres(points) : points;
      for await (const array of xml.children(section)) {
        const name = array.attributes.get('name') ?? '';
        const scalar = scalarNamed(lowerCase(array, 'type') ?? '');
        if (scalar && choice.takes(name, countIn(cursor, array, 'NumberOfComponents', 1))) {
          const title = `the array ${quote(name)}`;
          const spec = { title, scalar, size: 1, count: countSamples(lattice) };
          return { ...lattice, scalar, runs: this.runs(array, spec) };
        }
        await xml.skip(array);
      }
    }
    throw choice.failure();
  }

  private async childNamed(parent: Tag, name: string): Promise<Tag> {
    for await (const tag of this.xml.children(parent)) {
      if (tag.name === name.toLowerCase()) return tag;
      await this.xml.skip(tag);
    }
    throw this.cursor.fault(`${name} is missing; export the file again`);
  }

  private async *runs(array: Tag, spec: CountedSpec): AsyncGenerator<TypedArray> {
    const { cursor, xml } = this;
    const layout = layoutOf(cursor, this.root);
    const format = lowerCase(array, 'format') ?? 'ascii';
    if (format === 'appended') {
      const offset = countIn(cursor, array, 'offset');
      // An element that is skipped as if just opened ends: the array, its section, piece and image.
      for (let open = array.isEmpty ? 3 : 4; open > 0; open--) await xml.skip(this.root);
      const encoding = await startAppended(
        cursor,
        await this.childNamed(this.root, 'AppendedData'),
      );
      if (!(await cursor.skip(offset + 1))) throw cursor.fault(`it ends early, so ${CUT_SHORT}`);
      const source = encoding === 'raw' ? cursor : new Base64Source(cursor);
      yield* readBinary(cursor, source, spec, layout);
      return;
    }
    // VTK's InformationKey elements may come before the values.
    while (!(await xml.hasText())) {
      const child = await xml.nextChild();
      if (!child) return;
      await xml.skip(child);
    }
    if (format === 'ascii') yield* textRuns(cursor, spec);
    else yield* readBinary(cursor, new Base64Source(cursor), spec, layout);
  }
}

export async function openXmlImage(cursor: Cursor, choice: ArrayChoice): Promise<Image> {
  const xml = new XmlScanner(cursor);
  const root = await xml.nextChild();
  if (root?.name !== 'vtkfile' || lowerCase(root, 'type') !== 'imagedata') {
    throw cursor.fault('it is no VTKFile of the type ImageData, so it holds no volume');
  }
  return new ImageReader(cursor, xml, root).open(choice);
}
