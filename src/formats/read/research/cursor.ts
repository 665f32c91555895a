/** Reads the lines of a file of numbers as one layout says. */
import { basename, extname } from 'node:path';
import { InputError, quote } from '../../../model/errors.js';
import type { Job, Piece, Sheet } from '../../../model/job.js';
import type { ObjectiveName } from '../../../model/objective.js';
import { withoutBlanks } from '../blanks.js';
import type { Line } from '../source.js';
import { copiesOf } from './conventions.js';
import { type Field, faultOf, isField } from './fields.js';
import type { Layout } from './layouts.js';

type Numbers = Partial<Record<Field, number>>;

const MOST_SETTINGS = 2;

/** The file does not have this layout. `progress` is how many lines did fit. */
export class Mismatch extends InputError {
  constructor(
    message: string,
    readonly progress: number,
  ) {
    super(message);
  }
}

export interface Reading {
  layout: Layout;
  jobs: Job[];
  /** What was passed over. */
  notes: string[];
}

export const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

class Cursor {
  readonly notes: string[] = [];
  private index = 0;

  constructor(
    private readonly name: string,
    private readonly lines: Line[],
    private readonly layout: Layout,
  ) {}

  get done(): boolean {
    return this.index === this.lines.length;
  }

  take(fields: string[]): Numbers {
    if (this.done) this.fail(`the file ends where "${fields.join(' ')}" should follow`);
    const words = this.words();
    if (words.length !== fields.length) this.fail(`expected "${fields.join(' ')}", not ${quote(words.join(' '))}`);
    const numbers: Numbers = {};
    fields.forEach((field, column) => {
      const word = words[column];
      if (!isField(field)) {
        if (word.toLowerCase() !== field) this.fail(`expected "${field}", not ${quote(word)}`);
        return;
      }
      const fault = faultOf(field, word);
      if (fault) this.fail(`${field} ${fault}`);
      numbers[field] = Number(word);
    });
    const { min = numbers.demand ?? 0, max = numbers.most || Infinity } = numbers;
    if (min > max) this.fail(`min ${min} is above max ${max}`);
    this.index++;
    return numbers;
  }

  takeHead(lines: string[][]): Numbers {
    const isJoined = !this.done && this.words().length === lines.flat().length;
    const head = Object.assign({}, ...(isJoined ? [lines.flat()] : lines).map((fields) => this.take(fields)));
    for (
      let left = this.layout.hasSettings ? MOST_SETTINGS : 0;
      left > 0 && !this.done && this.words().length === 1;
      left--
    ) {
      this.notes.push(`line ${this.lines[this.index].number} holds a lone number, and is skipped`);
      this.take(['unused']);
    }
    return head;
  }

  /** Without a count, to the end of the file. */
  takeRows(fields: string[], count?: number): Numbers[] {
    const rows: Numbers[] = [];
    do rows.push(this.take(fields));
    while (count === undefined ? !this.done : rows.length < count);
    return rows;
  }

  /** Some files end with their name, or with a report of results. */
  finish(): void {
    if (this.done) return;
    if (/^[-+]?\.?\d/.test(this.lines[this.index].text.trim())) this.fail('more rows follow than the file announced');
    this.notes.push(`the text from line ${this.lines[this.index].number} on is skipped`);
  }

  private words(): string[] {
    const { text } = this.lines[this.index];
    return wordsOf(this.layout.isLabelled ? text.replace(/\s[a-z].*/i, '') : text);
  }

  private fail(cause: string): never {
    const place = this.done
      ? `after line ${this.lines[this.index - 1].number}`
      : `line ${this.lines[this.index].number}`;
    throw new Mismatch(`${this.name}: ${place}: ${cause} (in the layout ${this.layout.name})`, this.index);
  }
}

const sheetOf = ({ length, width, count, cost }: Numbers): Sheet =>
  length === undefined
    ? { length: null, width: width!, cost: 1 }
    : withoutBlanks({ length, width: width!, count, cost });

function pieceOf({ id, length, width, value, min, max }: Numbers, { copies }: Layout): Piece {
  return withoutBlanks({
    id: id?.toString(),
    length: length!,
    width: width!,
    value,
    min: min || undefined,
    max: max ?? copies ?? null,
  });
}

/** Where the demand leaves no choice, the job is an order. */
function withDemands(job: Job, rows: Numbers[], asked?: ObjectiveName): Job {
  const demands = rows.map(({ demand = 0, most }) => ({ demand, most }));
  const objective = asked ?? (demands.every(({ demand, most }) => !most || most === demand) ? 'stock' : undefined);
  const copies = copiesOf(demands, objective);
  return withoutBlanks({ ...job, objective, pieces: job.pieces.map((piece, row) => ({ ...piece, ...copies[row] })) });
}

function readProblem(cursor: Cursor, layout: Layout, name: string, asked?: ObjectiveName): Job {
  const head: Numbers = {};
  const rows: Record<string, Numbers[]> = {};
  const waiting: string[][] = [];
  for (const line of layout.lines) {
    const [, kind, fields] = /^(?:(\w+): )?(.*)/.exec(line)!;
    if (kind === undefined) waiting.push(fields.split(' '));
    else {
      if (waiting.length > 0) Object.assign(head, cursor.takeHead(waiting.splice(0)));
      rows[kind] = cursor.takeRows(fields.split(' '), kind === 'sheet' ? head.sheets : head.types);
    }
  }
  const { objective, cuts } = layout;
  const pieces = rows.piece.map((row) => pieceOf(row, layout));
  const job = withoutBlanks({ name, objective, cuts, sheets: (rows.sheet ?? [head]).map(sheetOf), pieces });
  return rows.piece[0].demand === undefined ? job : withDemands(job, rows.piece, asked);
}

export function readAs(layout: Layout, name: string, lines: Line[], asked?: ObjectiveName): Reading | Mismatch {
  const cursor = new Cursor(name, lines, layout);
  const title = basename(name, extname(name));
  const jobs: Job[] = [];
  try {
    const problems = layout.several === 'counted' ? cursor.take(['problems']).problems! : 1;
    while (jobs.length < problems || (layout.several === 'listed' && !cursor.done)) {
      jobs.push(readProblem(cursor, layout, layout.several ? `${title} ${jobs.length + 1}` : title, asked));
    }
    cursor.finish();
    return { layout, jobs, notes: cursor.notes };
  } catch (error) {
    if (error instanceof Mismatch) return error;
    throw error;
  }
}
