// Verifies the plans of docs/records.csv against your copies of their jobs: node scripts/check-records.mjs JOB...
// Copies of a job differ in the order and merging of their rows, so a plan names each piece by its size and value.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readJob, verify } from '../dist/src/index.js';

/** The rules of the published results, which their files do not state. */
const rulesOf = (name) => ({ cuts: name.startsWith('P4') ? 'guillotine' : 'free', rotate: name.startsWith('gcut') });

const lines = readFileSync(new URL('../docs/records.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n');
const rows = lines.slice(1).map((line) => line.split(','));

function placementsOf(name, { pieces }) {
  // Egeblad and Pisinger cut one copy of each gcut piece.
  const left = pieces.map(({ max }) => max ?? 1);
  return rows
    .filter(([job]) => job === name)
    .map((row) => {
      const [length, width, value, x, y, rotated] = row.slice(1).map(Number);
      const isIt = (each) => each.length === length && each.width === width && (each.value ?? length * width) === value;
      const piece = pieces.findIndex((each, index) => left[index] > 0 && isIt(each));
      if (piece < 0) throw new Error(`${name}: no piece of ${length} x ${width} and value ${value} is left`);
      left[piece]--;
      return { piece, x, y, rotated: rotated === 1 };
    });
}

for (const path of process.argv.slice(2)) {
  const name = rows.find(([job]) => basename(path).split('.')[0] === job)?.[0];
  if (name === undefined) throw new Error(`${path}: there is no record for a job of this name`);
  const job = await readJob(path, { objective: 'value', ...rulesOf(name) });
  const layouts = [{ sheet: 0, repeat: 1, placements: placementsOf(name, job) }];
  const { valid, value, faults } = verify(job, { version: 1, layouts });
  console.log(`${name}: ${valid ? `valid, value ${value}` : faults[0]}`);
  if (!valid) process.exitCode = 1;
}
