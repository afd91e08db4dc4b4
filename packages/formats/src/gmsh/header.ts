import type { ByteReader, Job } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { HeaderLines } from '../text/header-lines.js';
import { BinarySource } from './binary-source.js';
import { textSource, type Source } from './source.js';

const CONVERT = 'convert it with gmsh -save -format msh41';

async function nextStatement(lines: HeaderLines): Promise<string> {
  for (let line; (line = await lines.next()) !== undefined;) {
    if (line !== '' && !line.startsWith('#')) return line;
  }
  return '';
}

async function passFirstKeyword(lines: HeaderLines): Promise<void> {
  let line = await nextStatement(lines);
  while (/^\$Comments$/i.test(line)) {
    while (line && !/^\$EndComments$/i.test(line)) line = await nextStatement(lines);
    line = await nextStatement(lines);
  }
  if (/^\$NOD$/i.test(line)) throw faultAt(lines.place, `Gmsh 1 is not read; ${CONVERT}`);
  if (/^\$MeshFormat$/i.test(line)) return;
  const fault = line.startsWith('(')
    ? 'this is a Fluent mesh, not a Gmsh one; export it in another format'
    : `a Gmsh file starts with $MeshFormat, and this one with ${quote(line)}; check the format`;
  throw faultAt(lines.place, fault);
}

/** Reads up to the end of the version, and gives the rest of the file. */
export async function openSource(
  job: Job,
  reader: ByteReader,
): Promise<{ source: Source; version: 2 | 4 }> {
  const lines = new HeaderLines(reader);
  await passFirstKeyword(lines);
  const line = await nextStatement(lines);
  const [written, binary, sizeBytes] = line.replace(',', '.').split(/\s+/).map(Number);
  if (!(written >= 2 && written < 3) && written !== 4.1) {
    throw faultAt(lines.place, `version ${quote(line)} is neither 2 nor 4.1; ${CONVERT}`);
  }
  const version = written < 3 ? 2 : 4;
  if (binary === 0) return { source: textSource(job, reader, lines.line + 1), version };
  const one = Buffer.from(await reader.read(4)).toString('hex');
  const isKnown = binary === 1 && (sizeBytes === 8 || (sizeBytes === 4 && version === 4));
  if (!isKnown || (one !== '01000000' && one !== '00000001')) {
    const fault = `${quote(line)} and the bytes after it name no known form of numbers`;
    throw faultAt(lines.place, `${fault}; export the file again`);
  }
  return { source: new BinarySource(reader, one === '01000000', sizeBytes), version };
}
