import {
  inputNames,
  type Command,
  type FileCommand,
  type Options,
  type ValuesOf,
} from '../command.js';
import { byteSize, count, oneOf, text } from '../values.js';

const INPUT_OPTIONS = {
  from: {
    value: text('FORMAT'),
    describe: 'Format of the input',
    defaultDescription: 'by content, then by extension',
  },
  weld: { negated: true, describe: 'Keep the vertices as stored, where equal ones are joined' },
  followReferences: { describe: 'Let the input point at URLs and outside its folder' },
} as const satisfies Options;

const DESTINATION_OPTIONS = {
  output: {
    alias: 'o',
    value: text('FILE'),
    describe: 'File to write, or - for standard output',
  },
  report: { value: text('FILE'), describe: 'Write the figures to this file as JSON' },
} as const satisfies Options;

export const WRITER_OPTIONS = {
  to: {
    value: text('FORMAT'),
    describe: 'Format of the output',
    defaultDescription: 'by extension; the stream on standard output',
  },
  ascii: { describe: 'Write the text form of the format' },
  bigEndian: { describe: 'Write binary PLY in big-endian byte order' },
  mshVersion: {
    value: oneOf('2.2', '4.1'),
    describe: 'Version of a Gmsh file',
    defaultDescription: '4.1',
  },
  precision: {
    value: oneOf('float32', 'float64'),
    describe: 'Precision of the positions written',
    defaultDescription: "the source's",
  },
  gltfCompression: { value: oneOf('draco', 'meshopt'), describe: 'Compress the meshes of a glTF' },
  gltfInstances: {
    value: oneOf('similar', 'equal'),
    describe: 'Which instances of a glTF share a mesh',
    defaultDescription: 'similar',
  },
  assetFolder: {
    value: text('FOLDER'),
    describe: 'Where to find the materials and textures to embed in a glTF',
    defaultDescription: "the input's folder",
  },
} as const satisfies Options;

const REPORT_OPTIONS = {
  json: { describe: 'Print the report as one JSON object' },
} as const satisfies Options;

/** A chain has one of each, on whichever of its commands it is given. */
export const PROCESS_OPTIONS = {
  threads: { value: count, describe: 'Threads to work on', defaultDescription: 'the cores' },
  memory: {
    value: byteSize,
    describe: 'Ceiling on resident memory, from 256M',
    defaultDescription: 'a quarter of the machine',
  },
  tmpDir: {
    value: text('FOLDER'),
    describe: 'Where to spool what outgrows memory',
    defaultDescription: "the system's temporary folder",
  },
  quiet: { alias: 'q', describe: 'Hide progress, warnings, figures and the summary' },
} as const satisfies Options;

const GENERAL_OPTIONS = {
  chunkSize: {
    value: count,
    describe: 'Most cells, or points of a cloud, in a chunk; from 256',
    defaultDescription: '65536',
  },
  ...PROCESS_OPTIONS,
  help: { alias: 'h', describe: 'Show the help of a command' },
} as const satisfies Options;

export type CommonValues = Partial<
  ValuesOf<
    typeof INPUT_OPTIONS &
      typeof DESTINATION_OPTIONS &
      typeof WRITER_OPTIONS &
      typeof REPORT_OPTIONS &
      typeof GENERAL_OPTIONS
  >
>;

function fileOptions({ formats }: FileCommand): Options {
  const defaultDescription = `by extension, else ${formats[0]}`;
  return { to: { ...WRITER_OPTIONS.to, value: oneOf(...formats), defaultDescription } };
}

/** The options that a command has without declaring them, under their headings in help. */
export function commonOptionGroups(command: Command): Record<string, Options> {
  return {
    Input: inputNames(command).length > 0 ? INPUT_OPTIONS : {},
    Output: {
      ...DESTINATION_OPTIONS,
      ...(command.product === 'report' && REPORT_OPTIONS),
      ...(command.product === 'file' ? fileOptions(command) : WRITER_OPTIONS),
    },
    General: GENERAL_OPTIONS,
  };
}

export function commonOptions(command: Command): Options {
  return Object.fromEntries(Object.values(commonOptionGroups(command)).flatMap(Object.entries));
}

export function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
