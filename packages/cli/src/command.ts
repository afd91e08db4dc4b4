// What an app declares. A declaration is plain data and a function that imports the work, so that
// help, completion and a mistyped line never load an operation.
import type { Chunk, StageOptions } from '@meshpipe/stream';
import type { MeshFlow } from './run/flow.js';
import type { ValueKind } from './values.js';

/** The headings of help, in their order. */
export const SUBJECTS = [
  'Read and write',
  'Inspect',
  'Edit',
  'Repair',
  'Simplify',
  'Mesh a plane',
  'Mesh a volume',
  'Make dual cells',
  'Prepare for a solver',
] as const;

/** An option's flag is its key in kebab-case: `colorBy` is `--color-by`. */
export interface Option<Value = unknown> {
  readonly describe: string;
  /** Absent for a switch, which `--no-` turns off. */
  readonly value?: ValueKind<Value>;
  readonly alias?: string;
  /** For help alone: the operation knows its own defaults. */
  readonly defaultDescription?: string;
  readonly demandOption?: true;
  /** Given as the first word after the command instead of by a flag. */
  readonly positional?: true;
  /** A switch that is on by default, and is shown with its `--no-`. */
  readonly negated?: true;
}

export type Options = Readonly<Record<string, Option>>;

type ValueOf<O> = O extends { value: ValueKind<infer Value> }
  ? Value
  : 'value' extends keyof O
    ? unknown
    : boolean;

export type ValuesOf<O extends Options> = {
  readonly [Key in keyof O]: ValueOf<O[Key]> | (O[Key] extends Demanded ? never : undefined);
};

type Demanded = { demandOption: true } | { positional: true };

/** A command's own values, with all that a stage takes: ready to pass to an operation. */
export type RunOptions<O extends Options> = ValuesOf<O> &
  StageOptions & {
    readonly onReport: (figures: object) => void;
    /** What the rest of the line says. It may change in any release. */
    readonly line: { readonly keepsVertices: boolean; outputFormat(): string };
  };

interface Declaration<O extends Options, Product> {
  readonly name: string;
  readonly subject: (typeof SUBJECTS)[number];
  /** One short line. */
  readonly describe: string;
  /** A paragraph for the command's own help. */
  readonly details?: string;
  /**
   * The names of its input meshes, `['input']` by default. The last may be left out for standard
   * input. One that ends in `..` stands for any number.
   */
  readonly inputs?: readonly string[];
  /** Whether, with these options, no file and no pipe stand for an empty mesh. */
  needsNoInput?(options: ValuesOf<O>): boolean;
  /** Set it to have equal vertices joined in input of any format, unless `--no-weld` is given. */
  readonly welds?: true;
  readonly options: O;
  /** Words after the program's name, and what they do. The first is shown in the overview. */
  readonly examples: readonly [Example, ...Example[]];
  run(options: RunOptions<O>, ...inputs: MeshFlow[]): Promise<Product>;
  /** Why its report or its figures fail `--check`, if they do. The exit code is then 3. */
  failedCheck?(report: object, options: ValuesOf<O>): string | undefined;
}

type Example = readonly [line: string, describe: string];

export interface MeshCommand<O extends Options = Options> extends Declaration<O, MeshProduct> {
  readonly product: 'mesh';
  /** What a pipe gets in place of the plain stream. */
  readonly pipeFormat?: string;
  /** Its figures in words, a line each, in place of the plain list. */
  tell?(figures: object): readonly string[];
  /** Runs in place of `run` when its own switch `split` is on. Each mesh gets a numbered file. */
  split?(options: RunOptions<O>, ...inputs: MeshFlow[]): Promise<AsyncIterable<MeshProduct>>;
}

export type MeshProduct = MeshFlow | AsyncIterable<Chunk>;

export interface ReportCommand<O extends Options = Options> extends Declaration<O, object> {
  readonly product: 'report';
  /**
   * Runs in place of `run` when a mesh is wanted, which is otherwise the input as it came.
   * It gives the report to `options.onReport`.
   */
  mark?(options: RunOptions<O>, ...inputs: MeshFlow[]): Promise<AsyncIterable<Chunk>>;
  /** What the table shows of a report that is too long for people. */
  abridge?(report: object): object;
}

export interface FileCommand<O extends Options = Options> extends Omit<
  Declaration<O, never>,
  'run'
> {
  readonly product: 'file';
  /** What the file's name may end in, such as `png`. The first is the default. */
  readonly formats: readonly [string, ...string[]];
  /** `format` is the one of `formats` that `--to` or the file's name asks for. */
  run(
    options: RunOptions<O> & { readonly format: string },
    ...inputs: MeshFlow[]
  ): Promise<AsyncIterable<Uint8Array>>;
}

export type Command<O extends Options = Options> =
  MeshCommand<O> | ReportCommand<O> | FileCommand<O>;

/** Checks a declaration, and types the options that its `run` gets. */
export function defineCommand<const O extends Options>(command: Command<O>): Command {
  return command as Command;
}

export function inputNames({ inputs = ['input'] }: Command): readonly string[] {
  return inputs;
}

/** An app's module. */
export interface App {
  readonly commands: readonly Command[];
}

export interface Program {
  /** The name of the bin. */
  readonly name: string;
  /** Its package.json, which has the version and the description. */
  readonly manifest: URL;
  /** Loaded in order, until one has the command that was asked for. */
  readonly apps: readonly (() => Promise<App> | App)[];
}

export async function findCommand({ apps }: Program, name: string): Promise<Command | undefined> {
  for (const load of apps) {
    const found = (await load()).commands.find((command) => command.name === name);
    if (found) return found;
  }
  return undefined;
}

/** In the order of help. */
export async function allCommands({ apps }: Program): Promise<Command[]> {
  const commands = (await Promise.all(apps.map((load) => load()))).flatMap((app) => app.commands);
  return SUBJECTS.flatMap((subject) => commands.filter((command) => command.subject === subject));
}
