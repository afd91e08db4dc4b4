// Installs the repository as its users do, outside of it. This takes minutes and needs the registry,
// so it runs only with CI set.
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { build } from 'rolldown';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { publicEntriesOf, workspacesIn } from '../../tools/dist/workspaces.js';
import { ROOT } from '../cli/sandbox.js';

const LIBRARIES = workspacesIn('packages');
/** They serve the other packages alone, so there is no use of them to show. */
const INTERNAL = LIBRARIES.filter((one) => publicEntriesOf(one).length === 0).map(
  ({ name }) => name,
);
const BINS = workspacesIn('apps').flatMap(({ bin }) => Object.keys(bin));
/** Files, threads and processes are their subject. */
const NODE_ONLY = ['@meshpipe/cli', '@meshpipe/formats', '@meshpipe/stream'];
/** Formats that go through a library which the bundle leaves outside. */
const LIBRARY_OUTPUTS = [
  'out.geojson',
  'draco.glb --gltf-compression draco',
  'meshopt.glb --gltf-compression meshopt',
];
const SLOW = 600_000;

/** What `npm test` adds to the environment would lead npm and the shell back to the repository. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => {
      return !/^(npm_(?!config_)|npm_config_(\w*prefix|omit_lockfile\w*)$|NODE_PATH$)/.test(name);
    }),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

let home;

function folder(name) {
  mkdirSync(join(home, name), { recursive: true });
  return join(home, name);
}

async function shell(cwd, line) {
  const words = ['-eo', 'pipefail', '-c', line];
  const running = promisify(execFile)('bash', words, { cwd, env, maxBuffer: 1 << 26 });
  running.child.stdin.end();
  const { stdout } = await running.catch((error) => expect.fail(error.message + error.stdout));
  return stdout;
}

/**
 * A repository of the working tree, so that what is tested is what is about to be committed. Its
 * branch `compiled` adds the compiler's output, which spares a second install the longest step.
 */
async function snapshot() {
  const source = folder('source');
  const git = 'git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false';
  const commit = async (branch, listing) => {
    const names = (await shell(ROOT, `git ls-files -z ${listing}`)).split('\0');
    for (const name of names.filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, name), join(source, name));
    }
    await shell(source, `git checkout -qb ${branch}; git add -f .; ${git} commit -qm test`);
  };
  await shell(source, 'git init -q');
  await commit('fresh', '--cached --others --exclude-standard');
  await commit('compiled', `--others 'packages/*/dist/*'`);
  return `git+file://${source}`;
}

async function pack(what) {
  const line = `npm pack --json --ignore-scripts --pack-destination ${folder('tarballs')} ${what}`;
  const tarballs = JSON.parse(await shell(ROOT, line));
  const paths = tarballs.map(({ filename }) => join(home, 'tarballs', filename));
  return { tarballs, paths: paths.join(' ') };
}

async function installLocally(name, what) {
  writeFileSync(join(folder(name), 'package.json'), '{ "type": "module" }');
  await shell(folder(name), `npm install ${what}`);
  return { bins: join(home, name, 'node_modules/.bin'), modules: join(home, name, 'node_modules') };
}

async function installGlobally(name, what) {
  await shell(home, `npm install --global --prefix ${folder(name)} ${what}`);
  return { bins: join(home, name, 'bin'), modules: join(home, name, 'lib/node_modules') };
}

/** Loaded first, it notes whether the bundle ran, and how many workers started. */
const WITNESS = `
  const { isMainThread } = require('node:worker_threads');
  const { Script } = require('node:vm');
  const note = (line) => require('node:fs').appendFileSync('seen.txt', line + '\\n');
  const run = Script.prototype.runInThisContext;
  Script.prototype.runInThisContext = function () {
    note('bundle, cache rejected: ' + this.cachedDataRejected);
    return run.call(this);
  };
  if (!isMainThread) note('worker');`;

const MAIN_JOB = 'simplify torus.ply --cells 2000 --chunk-size 10000 --threads 2';

const TYPED_PROGRAM = `
  import { pipeline } from 'node:stream/promises';
  import { countCells, type Mesh } from 'meshpipe/core';
  import { generate } from 'meshpipe/shapes/stream';
  import { simplifyMesh } from 'meshpipe/simplify';
  import { simplify } from 'meshpipe/simplify/stream';
  import { gatherMesh } from 'meshpipe/stream';

  const torus = generate({ shape: 'torus', cells: 20000 });
  const mesh: Mesh = await pipeline(torus, simplify({ cells: 1000 }), gatherMesh);
  console.log(countCells(mesh), simplifyMesh(mesh, { cells: 500 }).report.cellsAfter);
  // @ts-expect-error: a count is a number.
  export const wrong = () => simplify({ cells: 'few' });`;

describe.runIf(process.env.CI)('installed', () => {
  const installs = {};
  let packed;
  let expected;

  beforeAll(async () => {
    home = realpathSync(mkdtempSync(join(tmpdir(), 'meshpipe-install-')));
    const url = await snapshot();
    packed = { whole: await pack(''), libraries: await pack('--workspace packages') };
    const slowest = async () => {
      installs['git, globally'] = await installGlobally('git-global', `${url}#fresh`);
    };
    const others = async () => {
      installs['git, locally'] = await installLocally('git-local', `${url}#compiled`);
      installs['a tarball, locally'] = await installLocally('local', packed.whole.paths);
      installs['a tarball, globally'] = await installGlobally(
        'global',
        `--offline ${packed.whole.paths}`,
      );
      await installLocally('libraries', packed.libraries.paths);
    };
    await Promise.all([slowest(), others()]);

    const own = `node ${ROOT}apps/meshpipe/bin/meshpipe.js`;
    await shell(folder('work'), `${own} generate torus --cells 100k -o torus.ply`);
    await shell(folder('work'), `${own} ${MAIN_JOB} -o expected.ply`);
    expected = readFileSync(join(home, 'work/expected.ply'));
    writeFileSync(join(home, 'work/witness.cjs'), WITNESS);
  }, SLOW);

  afterAll(() => rmSync(home, { recursive: true }));

  describe.each(['a tarball, locally', 'a tarball, globally', 'git, locally', 'git, globally'])(
    'from %s',
    (way) => {
      const run = (line) => shell(folder('work'), `PATH=${installs[way].bins}:$PATH; ${line}`);

      async function witnessMainJob(bin) {
        await run(
          `rm -f seen.txt out.ply; NODE_OPTIONS='-r ./witness.cjs' ${bin} ${MAIN_JOB} -o out.ply`,
        );
        expect(readFileSync(join(home, 'work/out.ply')).equals(expected)).toBe(true);
        return readFileSync(join(home, 'work/seen.txt'), 'utf8');
      }

      test('meshpipe runs the main job from its bundle, with workers', async () => {
        const app = join(installs[way].modules, 'meshpipe/node_modules/@meshpipe/app');
        utimesSync(join(app, 'dist/bundle/sources.json'), 1, 1);
        expect(await witnessMainJob('meshpipe')).toMatch(/^bundle, cache rejected: false\nworker/);
      });

      test("each package's bin is there, and simplify's does the same", async () => {
        expect(await witnessMainJob('meshpipe-simplify')).toContain('worker');
        expect(readdirSync(installs[way].bins)).toEqual(expect.arrayContaining(BINS));
      });
    },
  );

  test.each(BINS)('%s starts', async (bin) => {
    expect(await shell(home, `global/bin/${bin} --version`)).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  test('the libraries that load on use are found', async () => {
    const run = (line) => shell(folder('work'), `${home}/global/bin/meshpipe ${line}`);
    expect(await run('simplify --help')).toContain('--ratio');
    await run('render expected.ply --size 64 -o out.png');
    const { cells } = JSON.parse(await run('info expected.ply --json'));
    for (const output of LIBRARY_OUTPUTS) {
      await run(`convert expected.ply -o ${output}`);
      const read = JSON.parse(await run(`info ${output.split(' ')[0]} --json`));
      expect(Object.values(read.cells), output).toEqual([cells.triangle]);
    }
  });

  test.each(['local', 'git-local'])('a %s install is imported with types', async (name) => {
    const entries = LIBRARIES.flatMap((library) => {
      return publicEntriesOf(library).map((entry) => library.name.slice(1) + entry);
    });
    const imports = entries.map((entry, i) => `export * as entry${i} from '${entry}';`);
    writeFileSync(join(home, name, 'main.ts'), [TYPED_PROGRAM, ...imports].join('\n'));
    const types = `--typeRoots ${ROOT}node_modules/@types --types node`;
    const tsc = `${ROOT}node_modules/.bin/tsc --strict --module nodenext ${types}`;
    expect(await shell(folder(name), `${tsc} main.ts; node main.js`)).toBe('1000 500\n');
  });

  test.each(['core/internal', 'formats/internal', 'app'])(
    'meshpipe/%s is hidden',
    async (entry) => {
      const program = `import('meshpipe/${entry}').catch(({ code }) => console.log(code))`;
      expect(await shell(folder('local'), `node -e "${program}"`)).toBe('ERR_MODULE_NOT_FOUND\n');
    },
  );

  test('the tarball holds nothing but what runs', () => {
    const paths = packed.whole.tarballs[0].files.map(({ path }) => path);
    const allowed = /^(dist\/|node_modules\/|LICENSE$|README.md$|package.json$)/;
    expect(paths.filter((path) => !allowed.test(path))).toEqual([]);
    expect(paths.filter((path) => /@meshpipe\/[^/]+\/(src|test)\//.test(path))).toEqual([]);
    expect(paths.filter((path) => /^node_modules\/(typescript|nx)\//.test(path))).toEqual([]);
  });

  describe.each(LIBRARIES.map(({ name }) => name))('%s', (name) => {
    const read = (file) => readFileSync(join(home, 'libraries/node_modules', name, file), 'utf8');

    test('has the licence, and names every package that it imports', () => {
      expect(read('LICENSE')).toBe(readFileSync(join(ROOT, 'LICENSE'), 'utf8'));
      const { dependencies = {} } = JSON.parse(read('package.json'));
      const { files } = packed.libraries.tarballs.find((tarball) => tarball.name === name);
      const code = files.filter(({ path }) => /\.[jt]s$/.test(path)).map(({ path }) => read(path));
      const statement =
        /(?:^(?:import|export) .* from |\b(?:import|load)\()['"]((?:@[\w-]+\/)?[\w-]+)['"/]/gm;
      const imported = [...code.join('\n').matchAll(statement)].map((match) => match[1]);
      expect(imported.filter((other) => other !== name && !(other in dependencies))).toEqual([]);
    });

    test.skipIf(INTERNAL.includes(name))('has a README whose example runs', async () => {
      const cwd = folder(`libraries/${name}`);
      const [, example] = /```js\n(.*?)```/s.exec(read('README.md'));
      writeFileSync(join(cwd, 'example.js'), example);
      const [, words = ''] = /^node example\.js(.*)$/m.exec(read('README.md')) ?? [];
      writeFileSync(
        join(cwd, 'package.json'),
        '{ "type": "module", "version": "1.0.0", "description": "A tool" }',
      );
      const printed = await shell(cwd, `node example.js ${words}`);
      expect(printed !== '' || readdirSync(cwd).length > 2, 'it prints or writes').toBe(true);
    });

    test.runIf(NODE_ONLY.includes(name))('says that it needs Node', () => {
      expect(read('README.md')).toMatch(/needs\sNode/);
    });

    test.skipIf([...NODE_ONLY, ...INTERNAL].includes(name))('bundles for a browser', async () => {
      const input = join(folder(`libraries/${name}`), 'page.js');
      writeFileSync(input, `export * from '${name}';`);
      const { output } = await build({
        input,
        platform: 'browser',
        write: false,
        onwarn: ({ message }) => expect.fail(message),
        output: { format: 'iife', name: 'library' },
      });
      // No global of Node is here.
      const page = { TextDecoder, TextEncoder };
      runInNewContext(output[0].code, page);
      expect(Object.keys(page.library)).not.toEqual([]);
    });
  });
});
