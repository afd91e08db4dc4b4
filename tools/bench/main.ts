// `npm run bench -- [row..]`: each job beside its peer, as a Markdown table.
import { mkdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import yargs from 'yargs';
import { CACHE } from './inputs.js';
import { HEADINGS, cellsOf, tableLine } from './results.js';
import type { Row } from './row.js';
import { ROWS } from './rows.js';

/** A row's name, or the part before its hyphen for a family of rows. */
function rowsNamed(name: string): Row[] {
  return ROWS.filter((row) => row.name === name || row.name.startsWith(`${name}-`));
}

function runRow(row: Row, runs: number): string[] {
  const scratch = join(CACHE, `scratch-${process.pid}`);
  mkdirSync(scratch, { recursive: true });
  try {
    return cellsOf(row.run({ scratch, runs }));
  } catch (error) {
    console.error(`${row.name}: ${String(error)}`);
    process.exitCode = 1;
    return ['', '', '', '', 'FAILED'];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const { _: names, runs } = yargs(process.argv.slice(2))
  .usage(`npm run bench -- [row..]\n\nRows: ${ROWS.map(({ name }) => name).join(', ')}`)
  .version(false)
  .option('runs', { type: 'number', default: 1, describe: 'Runs of each timed job' })
  .strictOptions()
  .check(({ runs }) => (Number.isInteger(runs) && runs > 0) || '--runs must be a count from 1')
  .check(({ _ }) => _.every((name) => rowsNamed(String(name)).length > 0) || 'There is no such row')
  .parseSync();

// Node would load these as it starts, and so make bare `node` look slow.
delete process.env.NODE_EXTRA_CA_CERTS;

const machine = `${availableParallelism()} cores of ${cpus()[0].model}`;
console.log(`${machine}, Node ${process.version}, load ${loadavg()[0].toFixed(1)} at the start.\n`);
console.log(tableLine(HEADINGS));
console.log(tableLine(HEADINGS.map(() => '---')));
for (const row of names.length > 0 ? names.map(String).flatMap(rowsNamed) : ROWS) {
  console.log(tableLine([row.name, row.job, ...runRow(row, runs)]));
}
