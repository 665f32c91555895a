// Installs the last commit as a user would, in empty folders: from `npm pack` and from a git URL. Then the command and
// the library must solve an example, and the types must resolve. It needs the registry, and takes some minutes.
// Name `pack` or `git` as an argument to try only that one.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';

const EXAMPLE = 'node_modules/skerry/examples/plate.json';
const TSC = resolve('node_modules/.bin/tsc');
const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];
const PROGRAM = `
import { createSolver, type Job, type Plan, readJob, render, solve, verify } from 'skerry';
import jobSchema from 'skerry/job.schema.json' with { type: 'json' };
import planSchema from 'skerry/plan.schema.json' with { type: 'json' };

const job: Job = await readJob('${EXAMPLE}');
const plan: Plan = await solve(job, { epochs: 4, onProgress: ({ bound }) => bound.toFixed() });
const solver = createSolver({ threads: 1 });
const stop = new AbortController();
let answers: Promise<{ ok: boolean }[]> | undefined;
const ask = (url: string) => Promise.all(['', 'metrics'].map((path) => fetch(url + path))).finally(() => stop.abort());
await solver.solve(job, { time: 60, method: 'memetic', serve: 0, signal: stop.signal, onServe: (url) => void (answers = ask(url)) });
await solver.close();
if (!(await answers)?.every(({ ok }) => ok)) throw new Error('the live page failed');
const pdf: Uint8Array = await render(job, plan, 'pdf');
// @ts-expect-error: the types are no \`any\`.
void (() => solve(job, { epochs: 'four' }));
const schemas = jobSchema.required.includes('pieces') && planSchema.required.includes('layouts');
if (!verify(job, plan).complete || pdf.length === 0 || !schemas) throw new Error('the library failed');
`;
const STRICT = { strict: true, skipLibCheck: false, module: 'nodenext', target: 'es2022', resolveJsonModule: true };
/** Projects take globals such as `AbortSignal` from either. */
const GLOBALS = [
  { lib: ['es2022', 'dom'], types: [] },
  { lib: ['es2022'], types: ['node'] },
];

/** On Windows npm and the programs that it installs are `.cmd` files, which Node's own `spawn` refuses. */
function run(cwd, program, ...args) {
  const { error, status, stdout } = spawn.sync(program, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (error || status !== 0) throw error ?? new Error(`${[program, ...args].join(' ')} failed:\n${stdout}`);
  return stdout;
}

const root = mkdtempSync(join(tmpdir(), 'skerry-package-'));
const SOURCES = {
  pack() {
    const clone = join(root, 'clone');
    run('.', 'git', 'clone', '--quiet', '.', clone);
    run(clone, 'npm', 'ci', ...QUIET);
    run(clone, 'npx', '--no', 'skerry', 'solve', 'examples/plate.json', '--epochs', '4', '--out', 'plan.svg');
    run(clone, 'npm', 'pack', '--pack-destination', root, ...QUIET);
    const tarball = readdirSync(root).find((name) => name.endsWith('.tgz'));
    return join(root, tarball);
  },
  git: () => `git+${pathToFileURL('.').href}`,
};

function check(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', ...QUIET, source, '@types/node@20');
  const held = readdirSync(join(folder, 'node_modules/skerry')).filter((name) => name !== 'node_modules');
  assert.deepEqual(held.toSorted(), ['CHANGELOG.md', 'LICENSE', 'README.md', 'dist', 'examples', 'package.json']);

  const skerry = (...args) => run(folder, join(folder, 'node_modules/.bin/skerry'), ...args);
  const solved = skerry('solve', EXAMPLE, '--epochs', '4', '--out', 'plan.json', '--checkpoint', 'saved', '--json');
  assert.equal(JSON.parse(solved).stats.warnings, undefined);
  assert.match(skerry('verify', EXAMPLE, 'plan.json'), /^valid: /);
  assert.match(skerry('status', 'saved'), /not running/);
  assert.match(skerry('bench', EXAMPLE, '--epochs', '1'), /1 run/);
  assert.match(skerry('completion'), /--get-yargs-completions/);

  writeFileSync(join(folder, 'main.ts'), PROGRAM);
  for (const globals of GLOBALS) {
    const config = { compilerOptions: { ...STRICT, ...globals }, files: ['main.ts'] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
    run(folder, TSC);
  }
  run(folder, process.execPath, 'main.js');
}

try {
  for (const name of process.argv[2] ? [process.argv[2]] : Object.keys(SOURCES)) {
    check(join(root, name), SOURCES[name]());
    console.log(`${name}: the command, the library and the types work`);
  }
} finally {
  rmSync(root, { recursive: true, force: true });
}
