import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it } from 'vitest';
import { COMMANDS } from '../src/cli/commands/index.js';
import * as library from '../src/index.js';
import { METHODS } from '../src/methods/index.js';
import { parseJob } from '../src/model/job-schema.js';
import { parsePlan } from '../src/model/plan-schema.js';

const read = (path) => readFileSync(path, 'utf8');
const PAGES = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))].filter(
  (path) => path.endsWith('.md'),
);
const FENCE = /^```(\w*)\n([^]*?)^```$/gm;
const blocksOf = (page) => [...read(page).matchAll(FENCE)].map(([, language, code]) => ({ language, code }));
const proseOf = (page) => read(page).replace(FENCE, '');
const flagsOf = ({ flags }) => Object.values(flags).flatMap(Object.keys);

/** Files that examples name as the reader's own. */
const READERS_FILES = {
  'job.json': read('examples/plate.json'),
  'plan.json': JSON.stringify(await library.solve(JSON.parse(read('examples/plate.json')), { epochs: 1, threads: 1 })),
  'order.csv': 'Name,Dim1,Dim2,Grain,Each\nShelf,764,280,oak,5\n',
};

const root = mkdtempSync(join(tmpdir(), 'skerry-docs-'));
afterAll(() => rmSync(root, { recursive: true }));

/** A folder in which Skerry is installed. */
function readersFolder() {
  const folder = mkdtempSync(join(root, 'page-'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/skerry'));
  cpSync('examples', join(folder, 'examples'), { recursive: true });
  for (const [name, text] of Object.entries(READERS_FILES)) writeFileSync(join(folder, name), text);
  return folder;
}

function shell(line, cwd) {
  const skerry = `skerry() { "${process.execPath}" node_modules/skerry/dist/bin/skerry.js "$@"; }`;
  return promisify(exec)(`set -eo pipefail; ${skerry}; ${line}`, { cwd, shell: 'bash' });
}

/** Only Skerry's own commands are run, each with a short limit. One that needs a server has its flags checked. */
async function tryCommand(written, folder) {
  const line = written.replace(/\s+#.*/, '').replace(/^(npm ci && )?npx |^nohup |\s*&$/g, '');
  const bench = /^npm run bench (?:-- )?([\w-]+)/.exec(line);
  if (bench) expect([`bench/${bench[1]}.ts`, `bench/${bench[1]}/index.ts`].some(existsSync), written).toBe(true);
  const name = /(?:^|\| )skerry (\w+)/.exec(line)?.[1];
  if (!name) return;
  if (name === 'worker' || line.includes('--nats')) {
    const used = [...line.matchAll(/ --([\w-]+)/g)].map(([, flag]) => flag);
    expect(flagsOf(COMMANDS.find((each) => each.name === name)), written).toEqual(expect.arrayContaining(used));
    return;
  }
  const unlimited = line.replace(/ --(time|epochs|threads) \S+/g, '');
  await shell(unlimited.replace(/skerry (solve|resume|bench)/, '$& --epochs 1 --threads 1'), folder);
}

const TRY = {
  async sh(code, folder) {
    for (const line of code.replaceAll('\\\n', ' ').split('\n')) await tryCommand(line, folder);
  },
  async js(code, folder) {
    writeFileSync(join(folder, 'example.mjs'), code.replace(/\b(time|epochs): [\w.']+/g, 'epochs: 1, threads: 1'));
    await shell(`"${process.execPath}" example.mjs`, folder);
  },
  json(code) {
    const data = JSON.parse(code);
    if (data.pieces) parseJob(data);
    if (data.layouts) parsePlan(data);
  },
};

describe('the examples', () => {
  const pages = PAGES.filter((page) => blocksOf(page).some(({ language }) => language in TRY));
  it.each(pages)('of %s work', async (page) => {
    const folder = readersFolder();
    for (const { language, code } of blocksOf(page)) await TRY[language]?.(code, folder);
  });
});

describe('links', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-');
  const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  const links = [...PAGES, 'CHANGELOG.md'].flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );

  it('resolve', () => {
    const resolves = ({ target, anchor }) => existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
    expect(links.filter((link) => !resolves(link))).toEqual([]);
  });

  it('lead from the README to every page', () => {
    const reached = new Set(['README.md']);
    for (const from of reached) for (const { page, target } of links) if (page === from) reached.add(target);
    expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
  });
});

describe('the manual describes', () => {
  it('every command and flag', () => {
    const text = read('docs/command-line.md') + read('docs/cluster.md');
    const names = COMMANDS.flatMap((each) => [`skerry ${each.name}`, ...flagsOf(each).map((flag) => `--${flag}`)]);
    expect(names.filter((name) => !new RegExp(`\`${name}[ \`]`).test(text))).toEqual([]);
  });

  it('every export of the library', () => {
    const text = read('docs/library.md');
    expect(Object.keys(library).filter((name) => !text.includes(`\`${name}`))).toEqual([]);
  });

  it.each(METHODS)('the method $name and its settings', ({ name, settings = {} }) => {
    const text = read(`docs/methods/${name}.md`);
    expect(Object.keys(settings).filter((key) => !new RegExp(`\`(${name}\\.)?${key}\``).test(text))).toEqual([]);
  });
});
