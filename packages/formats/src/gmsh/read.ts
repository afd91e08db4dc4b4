import type { Job, Listing } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { MOST_CHARACTERS, MOST_NAMES } from '../labels.js';
import { withoutAttribute } from '../listing-views.js';
import { quote } from '../text/characters.js';
import { Contents, type SectionReader, type Sections } from './contents.js';
import { ENTITY, MOST_GROUPS } from './groups.js';
import { openSource } from './header.js';
import { VERSION_2 } from './read-version2.js';
import { VERSION_4 } from './read-version4.js';
import { needLine, readCountLine, unquote, type Source } from './source.js';

const readNames: SectionReader = async (source, { names }) => {
  const count = await readCountLine(source);
  for (let characters = 0, read = 0; read < count; read++) {
    const line = await needLine(source);
    // Version 2.0 has no dimension.
    const match = /^(?:([0-3])\s+)?(-?\d{1,10})\s+(\S.*)$/s.exec(line);
    if (!match) {
      const fault = `${quote(line)} is not a dimension, a tag and a name`;
      throw faultAt(source.place(), `${fault}; correct that line or the count`);
    }
    if ((characters += line.length) > MOST_CHARACTERS || names.length + count - read > MOST_NAMES) {
      const limit = `${MOST_NAMES} names or ${MOST_CHARACTERS} characters`;
      throw faultAt(source.place(), `the physical names pass ${limit}; export without them`);
    }
    const [, dimension, value, name] = match;
    const label = { attribute: 'label', value: Math.abs(Number(value)), name: unquote(name) };
    names.push(dimension ? { ...label, dimension: Number(dimension) } : label);
  }
};

const IN_EVERY_VERSION: Sections = new Map([
  ['physicalnames', readNames],
  ['nodedata', (source, { fields }) => fields.read(source, 'vertex')],
  ['elementdata', (source, { fields }) => fields.read(source, 'cell')],
]);

/** Sections that say something of the mesh which is not kept. */
const MISSED = /^(periodic|elementnodedata)$/;

async function expectEnd(source: Source, name: string): Promise<void> {
  const line = await needLine(source);
  if (line.toLowerCase().split(' ')[0] === `$end${name.toLowerCase()}`) return;
  const advice = line.startsWith('$') ? CUT_SHORT : COUNT_TOO_LOW;
  throw faultAt(source.place(), `${quote(line)} stands where $End${name} is due; ${advice}`);
}

/** Tells which sections there were. */
async function readSections(source: Source, own: Sections, contents: Contents) {
  const seen = new Set<string>();
  for (let line; (line = await source.line()) !== undefined;) {
    const name = /^\$(?!end)(\S{1,100})/i.exec(line)?.[1];
    if (name === undefined) {
      throw faultAt(source.place(), `${quote(line)} stands outside any section; remove it`);
    }
    const key = name.toLowerCase();
    const readSection = own.get(key) ?? IN_EVERY_VERSION.get(key);
    if (readSection && key.endsWith('entities') && seen.has('elements')) {
      throw faultAt(source.place(), `$${name} comes after $Elements; put it before`);
    }
    if (readSection) {
      await readSection(source, contents);
      await expectEnd(source, name);
    } else if (!(await source.skipPast(`$End${name}`))) {
      throw faultAt(source.place(), `the section ${quote(name)} has no end; ${CUT_SHORT}`);
    }
    if (MISSED.test(key) && !seen.has(key)) contents.job.warn(`Gmsh's $${name} was left out`);
    if (readSection ?? MISSED.test(key)) seen.add(key);
  }
  return seen;
}

async function finish({ job, builder, elements, nodeTags, fields, names }: Contents) {
  await elements.finish();
  let listing: Listing = builder.finish(names.length > 0 ? { labels: names } : {});
  if (!elements.hasFinerEntities) listing = withoutAttribute(listing, 'cell', ENTITY);
  if (elements.hasLostGroups) {
    job.warn(`some elements are in over ${MOST_GROUPS} physical groups; the rest were left out`);
  }
  listing = await fields.attach(listing, 'vertex', nodeTags);
  listing = await fields.attach(listing, 'cell', elements.tags);
  fields.finish();
  nodeTags.dispose();
  elements.tags.dispose();
  return listing;
}

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  const { source, version } = await openSource(job, reader);
  await expectEnd(source, 'MeshFormat');
  const contents = new Contents(job);
  const seen = await readSections(source, version === 2 ? VERSION_2 : VERSION_4, contents);
  if (seen.has('nodes') && seen.has('elements')) return { listing: await finish(contents) };
  const missing = seen.has('nodes') ? '$Elements' : '$Nodes';
  throw faultAt(source.place(), `there is no ${missing}, so it was cut short or holds no mesh`);
}
